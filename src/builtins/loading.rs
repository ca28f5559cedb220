//! `load`, whose readers are in `import`.

use crate::error::Result;
use crate::eval::Call;
use crate::value::Value;

pub(super) fn load(call: &mut Call) -> Result<Value> {
    crate::import::load(call, &super::LIBRARY)
}
