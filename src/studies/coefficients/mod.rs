//! Cover of the intervals for coefficients.

use super::Study;

pub const STUDIES: &[Study] = &[];
