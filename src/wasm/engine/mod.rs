//! The functions that the package's worker calls: one line for each operation of `analysis`.

use js_sys::Function;
use serde::Serialize;
use wasm_bindgen::prelude::*;
// It exports `initThreadPool`.
#[cfg(feature = "threads")]
use wasm_bindgen_rayon as _;

use super::to_js;
use crate::{Result, with_progress};

/// Exports an operation under its JavaScript name: `bind!(kFunction = k_function(request: KRequest));`.
macro_rules! bind {
    ($js_name:ident = $operation:ident($($argument:ident: $type:ty),+)) => {
        #[wasm_bindgen::prelude::wasm_bindgen(js_name = $js_name, skip_typescript)]
        pub fn $operation(
            progress: js_sys::Function,
            $($argument: wasm_bindgen::JsValue),+
        ) -> wasm_bindgen::JsValue {
            use crate::*;
            super::answer(progress, || {
                crate::$operation($(&crate::wasm::from_js::<$type>(stringify!($argument), $argument)?),+)
            })
        }
    };
}

mod clustering;
mod coefficients;
mod diagnostics;
mod intensity;
mod reading;
mod simulation;

#[wasm_bindgen(typescript_custom_section)]
const ALIASES: &str = "
/** A long list of numbers. `NaN` is missing. */
export type Numbers = Float64Array;
/** Rasters, by the names that a formula knows them by. */
export type Covariates = Record<string, Raster>;
";

/// Makes a panic throw its message, which tells it from running out of memory.
#[wasm_bindgen(js_name = reportPanics, skip_typescript)]
pub fn report_panics() {
    std::panic::set_hook(Box::new(|panic| wasm_bindgen::throw_str(&panic.to_string())));
}

/// `{ Ok: report }` or `{ Err: { code, message } }`. Anything thrown means that the engine is broken.
fn answer<T: Serialize>(progress: Function, operation: impl FnOnce() -> Result<T>) -> JsValue {
    let observer = move |stage: &str, done: f64| {
        progress.call2(&JsValue::NULL, &stage.into(), &done.into()).unwrap_throw();
    };
    to_js(&with_progress(observer, operation)).or_else(|error| to_js(&Err::<(), _>(error))).unwrap_throw()
}
