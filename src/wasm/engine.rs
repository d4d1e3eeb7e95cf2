//! The functions that the package's worker calls: one line for each operation of `analysis`.

use std::sync::atomic::Ordering;

use js_sys::{Function, Uint8Array};
use serde::Serialize;
use wasm_bindgen::prelude::*;
// It exports `initThreadPool`.
#[cfg(feature = "threads")]
use wasm_bindgen_rayon as _;

use super::{from_js, to_js};
use crate::{Result, support::parallel::ABANDONED, with_progress};

/// Exports an operation under its JavaScript name.
macro_rules! bind {
    ($js_name:ident = $operation:ident(request)) => {
        #[wasm_bindgen(js_name = $js_name, skip_typescript)]
        pub fn $operation(progress: Function, request: JsValue) -> JsValue {
            answer(progress, || crate::$operation(&from_js("request", request)?))
        }
    };
    ($js_name:ident = $operation:ident(bytes, options)) => {
        #[wasm_bindgen(js_name = $js_name, skip_typescript)]
        pub fn $operation(progress: Function, bytes: JsValue, options: JsValue) -> JsValue {
            answer(progress, || crate::$operation(&bytes_of(bytes)?, &from_js("options", options)?))
        }
    };
}

bind!(readPoints = read_points(bytes, options));
bind!(readRaster = read_raster(bytes, options));
bind!(readWindow = read_window(bytes, options));
bind!(inspect = inspect(bytes, options));
bind!(prepare = prepare(request));

bind!(fit = fit(request));
bind!(sumVariance = sum_variance(request));

bind!(kFunction = k_function(request));
bind!(pairCorrelation = pair_correlation(request));
bind!(envelope = envelope(request));

bind!(meanIntensity = mean_intensity(request));
bind!(kernelIntensity = kernel_intensity(request));
bind!(thinningIntervals = thinning_intervals(request));
bind!(sampleIntervals = sample_intervals(request));
bind!(fitAtSites = fit_at_sites(request));

bind!(residualField = residual_field(request));
bind!(lurkingCurve = lurking_curve(request));
bind!(regionCount = region_count(request));

bind!(simulate = simulate(request));
bind!(study = study(request));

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

/// A file is copied whole.
fn bytes_of(value: JsValue) -> Result<Vec<u8>> {
    value.dyn_into::<Uint8Array>().map(|bytes| bytes.to_vec()).or_else(|other| from_js("bytes", other))
}

/// `{ Ok: report }` or `{ Err: { code, message } }`. Anything thrown means that the engine is broken.
fn answer<T: Serialize>(progress: Function, operation: impl FnOnce() -> Result<T>) -> JsValue {
    let observer = move |stage: &str, done: f64| {
        if let Err(error) = progress.call2(&JsValue::NULL, &stage.into(), &done.into()) {
            ABANDONED.store(true, Ordering::Relaxed);
            wasm_bindgen::throw_val(error);
        }
    };
    to_js(&with_progress(observer, operation)).or_else(|error| to_js(&Err::<(), _>(error))).unwrap_throw()
}
