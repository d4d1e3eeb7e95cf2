//! The functions that the package's worker calls.

use std::sync::atomic::Ordering;

use js_sys::{Function, Uint8Array};
use serde::{Serialize, de::DeserializeOwned};
use wasm_bindgen::prelude::*;
// It exports `initThreadPool`.
#[cfg(feature = "threads")]
use wasm_bindgen_rayon as _;

use super::{from_js, to_js};
use crate::{
    Result,
    analysis::operation::{Operation, Readable},
    support::{first_visit::unless_missed, parallel::ABANDONED},
    with_progress,
};

/// Exports an operation under its JavaScript name, with the signature from which `scripts/package.js` writes the
/// package's function.
macro_rules! bind {
    ($when:tt, $name:ident, bytes, $layer:ident, $($about:literal)+) => {
        $crate::wasm::engine::bind!(@export $when, $name, read::<$layer>(bytes, options),
            concat!("bytes: Bytes, options?: Given<ReadOptions>"), $layer, $($about)+);
    };
    ($when:tt, $name:ident, $request:ident, $report:ident, $($about:literal)+) => {
        $crate::wasm::engine::bind!(@export $when, $name, run::<$request>(request),
            concat!("request: Given<", stringify!($request), ">"), $report, $($about)+);
    };
    (@export [$($wanted:tt)*], $name:ident, $how:ident::<$on:ident>($($input:ident),+), $inputs:expr, $output:ident, $($about:literal)+) => {
        const _: () = {
            use wasm_bindgen::prelude::*;

            #[cfg($($wanted)*)]
            #[wasm_bindgen(js_name = $name, skip_typescript)]
            pub fn exported(progress: js_sys::Function, $($input: JsValue),+) -> JsValue {
                $crate::wasm::engine::$how::<$on>(progress, $($input),+)
            }

            #[wasm_bindgen(typescript_custom_section)]
            const SIGNATURE: &str = concat!(
                "/**", $($about,)+ " */\nexport declare function ", stringify!($name),
                "(", $inputs, ", control?: Control): Promise<", stringify!($output), ">;"
            );
        };
    };
}
pub(crate) use bind;

pub fn run<R: Operation<Report: Serialize> + DeserializeOwned>(
    progress: Function,
    request: JsValue,
) -> JsValue {
    answer(progress, || from_js::<R>("request", request)?.run())
}

pub fn read<T: Readable + Serialize>(progress: Function, bytes: JsValue, options: JsValue) -> JsValue {
    answer(progress, || T::read(&bytes_of(bytes)?, &from_js("options", options)?))
}

#[wasm_bindgen(typescript_custom_section)]
const ALIASES: &str = "
/** A long list of numbers. `NaN` is missing. */
export type Numbers = Float64Array;
/** A label for each point, or compactly each point's place in `names`. An empty label or `NaN` is missing. */
export type Labels = (string | number | boolean | null)[] | { names: string[]; codes: Numbers };
/** Rasters, by the names that a formula knows them by. */
export type Covariates = Record<string, Raster>;
";

/// Makes a panic throw its message, which tells it from running out of memory.
#[wasm_bindgen(js_name = reportPanics, skip_typescript)]
pub fn report_panics() {
    std::panic::set_hook(Box::new(|panic| wasm_bindgen::throw_str(&panic.to_string())));
}

/// A file is copied whole.
fn bytes_of(value: JsValue) -> Result<Vec<u8>> {
    value.dyn_into::<Uint8Array>().map(|bytes| bytes.to_vec()).or_else(|other| from_js("bytes", other))
}

/// `{ Ok: report }` or `{ Err: error }`. Anything thrown means that the engine is broken.
fn answer<T: Serialize>(progress: Function, operation: impl FnOnce() -> Result<T>) -> JsValue {
    let observer = move |stage: &str, done: f64| {
        if let Err(error) = progress.call2(&JsValue::NULL, &stage.into(), &done.into()) {
            ABANDONED.store(true, Ordering::Relaxed);
            wasm_bindgen::throw_val(error);
        }
    };
    to_js(&unless_missed(with_progress(observer, operation)))
        .or_else(|error| to_js(&Err::<(), _>(error)))
        .unwrap_throw()
}
