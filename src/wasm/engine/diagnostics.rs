//! Bindings for `analysis::diagnostics`.
