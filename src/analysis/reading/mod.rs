//! Files to points, rasters and windows.
