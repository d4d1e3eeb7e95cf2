//! Bindings for `analysis::clustering`.
