//! The ties between what is asked and what is answered, which the catalogue in `lib.rs` makes.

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
