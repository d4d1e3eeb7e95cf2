//! What a build without the `formats` feature has in place of the heavy readers.

use std::convert::Infallible;

use super::{options::ReadOptions, raster::Grid, source::Source};
use crate::{
    geometry::Point,
    support::{Notes, Result, error::fail},
};

fn absent<T>(what: &str) -> Result<T> {
    fail!(NeedsFormats, "{what} needs the `formats` feature. Build Stipple with it.")
}

pub fn decode(_: &[u8], _: &ReadOptions, _: &mut Notes) -> Result<(String, &'static str)> {
    absent("Text that is not UTF-8")
}

pub fn open_archive(_: &[u8], _: &ReadOptions, _: &mut Notes) -> Result<Source<'static>> {
    absent("A workbook or zip archive")
}

pub fn open_geojson(_: &str, _: &ReadOptions, _: &mut Notes) -> Result<Source<'static>> {
    absent("GeoJSON")
}

pub fn open_shapefile(_: &[u8], _: Option<&[u8]>, _: &ReadOptions, _: &mut Notes) -> Result<Source<'static>> {
    absent("A shapefile")
}

pub fn read_geotiff(_: &[u8], _: &ReadOptions, _: &mut Notes) -> Result<Grid> {
    absent("GeoTIFF")
}

pub fn is_geographic(_: &str) -> Result<bool> {
    absent("Looking up a coordinate system")
}

/// Nothing is projected, so no datum matters.
pub fn check_datum(_: &str, _: &mut Notes) {}

pub struct Projection(Infallible);

impl Projection {
    pub fn new(_: &str, _: &str) -> Result<Self> {
        absent("Projecting coordinates")
    }

    pub fn forward(&self, _: Point) -> Option<Point> {
        match self.0 {}
    }

    pub fn inverse(&self, _: Point) -> Option<Point> {
        match self.0 {}
    }
}
