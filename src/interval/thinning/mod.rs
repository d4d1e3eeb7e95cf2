//! Intervals by independent thinning (Khalil).
