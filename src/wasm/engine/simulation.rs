//! Bindings for `analysis::simulation`.
