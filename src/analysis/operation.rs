//! What follows from declaring an operation in `lib.rs`: its binding, its JavaScript function with its types,
//! and the page's typed job.

#![cfg_attr(not(feature = "page"), allow(dead_code, reason = "the page alone calls operations by name"))]

use serde::{Serialize, de::DeserializeOwned};

use crate::{ReadOptions, Result};

/// A request, tied to the operation that answers it.
pub trait Operation: Serialize + 'static {
    /// As JavaScript knows it.
    const NAME: &str;
    type Report: DeserializeOwned + 'static;

    #[cfg_attr(feature = "page", allow(dead_code, reason = "the page asks its worker"))]
    fn run(&self) -> Result<Self::Report>;
}

/// What a file can be read as, tied to the operation that reads it.
pub trait Readable: DeserializeOwned {
    /// As JavaScript knows it.
    const NAME: &str;

    #[cfg_attr(feature = "page", allow(dead_code, reason = "the page asks its worker"))]
    fn read(bytes: &[u8], options: &ReadOptions) -> Result<Self>;
}

macro_rules! operations {
    ($($(#[doc = $about:literal])+ $name:ident = $function:ident($input:ident) -> $output:ident;)*) => {
        $($crate::analysis::operation::operations!(@one $name $function $input $output $($about)+);)*
    };
    (@one $name:ident $function:ident bytes $layer:ident $($about:literal)+) => {
        impl $crate::analysis::operation::Readable for $layer {
            const NAME: &str = stringify!($name);

            fn read(bytes: &[u8], options: &ReadOptions) -> Result<Self> {
                $function(bytes, options)
            }
        }
        #[cfg(feature = "engine")]
        $crate::wasm::engine::bind!($name, bytes, $layer, $($about)+);
    };
    (@one $name:ident $function:ident $request:ident $report:ident $($about:literal)+) => {
        impl $crate::analysis::operation::Operation for $request {
            const NAME: &str = stringify!($name);
            type Report = $report;

            fn run(&self) -> Result<$report> {
                $function(self)
            }
        }
        #[cfg(feature = "engine")]
        $crate::wasm::engine::bind!($name, $request, $report, $($about)+);
    };
}
pub(crate) use operations;
