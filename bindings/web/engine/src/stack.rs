//! New call stacks for deep recursions. Only JavaScript can make one, by calling an export on it.

#![allow(unsafe_code)]

use wasm_bindgen::prelude::wasm_bindgen;

use crate::host;

pub(crate) fn switch(mut work: &mut dyn FnMut()) {
    host::on_new_stack((&raw mut work).expose_provenance());
}

/// Runs the work whose address `switch` gave to the host.
///
/// # Safety
///
/// It may be called only from within that call of the host, and with its argument.
#[wasm_bindgen]
pub unsafe fn resume(address: usize) {
    // SAFETY: `switch` has not returned, so its `work` is alive, and nothing else is using it.
    unsafe { (*std::ptr::with_exposed_provenance_mut::<&mut dyn FnMut()>(address))() };
    host::resumed();
}
