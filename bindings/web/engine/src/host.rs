//! What the engine asks of JavaScript: the methods of the object `host` in page/worker.js.

use serde_json::Value as Json;
use wasm_bindgen::prelude::wasm_bindgen;

#[wasm_bindgen(js_namespace = host)]
extern "C" {
    #[wasm_bindgen(js_name = send)]
    fn send_text(json: &str);

    /// Offers a file to the user.
    pub(crate) fn save(name: &str, bytes: &[u8]);

    /// Tells why the instance is about to trap.
    pub(crate) fn panic(message: &str);

    /// Calls the export `resume` with this argument, on a new call stack if the browser has them.
    #[wasm_bindgen(js_name = onNewStack)]
    pub(crate) fn on_new_stack(argument: usize);

    /// Tells that `resume` has come to its end. A trap on another stack would pass unseen.
    pub(crate) fn resumed();
}

/// Sends a message to the page.
pub(crate) fn send(message: &Json) {
    send_text(&message.to_string());
}
