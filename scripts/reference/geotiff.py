"""Writes tests/reference/tiled.tif with GDAL, through rasterio: two separate bands of LZW tiles that overhang."""

import numpy
import rasterio

cells = (numpy.arange(50 * 70).reshape(50, 70) % 97).astype("float64")
layout = {"tiled": True, "blockxsize": 32, "blockysize": 32, "compress": "lzw", "interleave": "band"}
place = {"crs": "EPSG:32617", "transform": rasterio.Affine(10, 0, 747_000, 0, -10, 4_309_000)}
with rasterio.open("tests/reference/tiled.tif", "w", "GTiff", 70, 50, 2, dtype="float64", **layout, **place) as file:
    file.write(numpy.stack([0 * cells, cells]))
    file.update_tags(AREA_OR_POINT="Point")
