//! The experiments on thinning, residuals and the variance of a count.

use super::Study;

pub const STUDIES: &[Study] = &[];
