//! The readers whose crates are too heavy for a first page load. `absent.rs` stands in for a build without them.

mod archive;
mod attributes;
mod definitions;
mod encoding;
mod features;
mod geojson;
mod geotiff;
mod projection;
mod shapefile;
mod tiff_cells;
mod workbook;

pub use self::{
    archive::open as open_archive,
    encoding::decode,
    geojson::open as open_geojson,
    geotiff::read as read_geotiff,
    projection::{Projection, check_datum, is_geographic},
    shapefile::open as open_shapefile,
};
use crate::support::{Code, Error};

const UNZIPPED_MEGABYTES: usize = 300;
/// These are held whole, and grow several times over as they are read.
const LEGACY_TEXT_MEGABYTES: usize = 120;
const GEOJSON_MEGABYTES: usize = 40;

/// Turns a crate's complaint about a file of this `format` into an error with a remedy.
fn damaged<E: std::fmt::Display>(format: &'static str) -> impl Fn(E) -> Error {
    move |cause| {
        let cause: String = cause.to_string().chars().take(200).collect();
        Code::BadFile.because(format!("The {format} cannot be read: {cause}. Export it again, in full."))
    }
}
