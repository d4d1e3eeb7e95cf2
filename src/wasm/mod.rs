//! The border with JavaScript: values in, values out, and the engine's bindings.

#[cfg(feature = "engine")]
pub mod engine;
mod incoming;
mod mismatch;

pub use incoming::from_js;
use serde::Serialize;
use wasm_bindgen::JsValue;

use crate::support::{Code, Result, numbers::typed_arrays};

/// `value` as plain JavaScript data, with each `Numbers` as a `Float64Array`.
pub fn to_js(value: &impl Serialize) -> Result<JsValue> {
    let serializer = serde_wasm_bindgen::Serializer::new().serialize_maps_as_objects(true);
    typed_arrays::during(|| value.serialize(&serializer))
        .map_err(|error| Code::BadArgument.because(error.to_string()))
}
