//! Bytes to points, rasters and windows, with notes on what was understood.
