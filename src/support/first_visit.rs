//! The engine of a first visit is spared code that few jobs need. A job that reaches for any is done again by the
//! whole engine, even if it made light of the failure.

use std::sync::atomic::{AtomicBool, Ordering};

use super::{Code, Error};

static WAS_MISSED: AtomicBool = AtomicBool::new(false);

/// True only in that engine, where the compiler drops whatever this guards.
#[inline(always)]
pub fn lacks_this() -> bool {
    if cfg!(feature = "first-visit") {
        WAS_MISSED.store(true, Ordering::Relaxed);
    }
    cfg!(feature = "first-visit")
}

/// Leaves a function that gives a `Result`, in that engine.
macro_rules! needs_whole_engine {
    () => {
        if $crate::support::first_visit::lacks_this() {
            return Err($crate::support::first_visit::failure());
        }
    };
}
pub(crate) use needs_whole_engine;

pub fn failure() -> Error {
    Code::NeedsFormats.because("This needs the whole engine.")
}

/// The outcome of a job, unless it needed the whole engine.
#[cfg(feature = "engine")]
pub fn unless_missed<T>(outcome: super::Result<T>) -> super::Result<T> {
    if WAS_MISSED.swap(false, Ordering::Relaxed) { Err(failure()) } else { outcome }
}
