//! Cover of the intervals and bands for K and g.

use super::Study;

pub const STUDIES: &[Study] = &[];
