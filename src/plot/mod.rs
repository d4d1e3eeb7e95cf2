//! Reports drawn with plotters, for any backend.
