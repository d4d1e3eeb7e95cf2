//! Bindings for `analysis::reading`.

bind!(readPoints = read_points(bytes: Vec<u8>, options: ReadOptions));
bind!(readRaster = read_raster(bytes: Vec<u8>, options: ReadOptions));
bind!(readWindow = read_window(bytes: Vec<u8>, options: ReadOptions));
bind!(inspect = inspect(bytes: Vec<u8>, options: ReadOptions));
bind!(prepare = prepare(request: PrepareRequest));
