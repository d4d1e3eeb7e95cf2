//! The fit of an intensity model, with intervals for its coefficients.
