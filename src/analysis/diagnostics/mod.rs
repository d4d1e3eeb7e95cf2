//! Where a fitted model misses.
