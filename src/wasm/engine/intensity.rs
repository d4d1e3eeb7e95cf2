//! Bindings for `analysis::intensity`.
