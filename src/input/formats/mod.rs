//! The readers whose crates are too heavy for a first page load. `absent.rs` stands in for a build without them.

mod archive;
mod attributes;
mod centroids;
mod code_page;
mod companions;
mod coordinate_pair;
mod dates;
mod definitions;
mod encoding;
mod features;
mod geojson;
mod geopackage;
mod geotiff;
mod gpx;
mod gzip;
mod kml;
mod ods;
mod parquet;
mod places;
mod projection;
mod records;
mod shapefile;
mod sheet;
mod sheets;
mod sql;
mod sqlite;
mod tiff_cells;
mod well_known;
mod workbook;
mod xml;

pub use self::{
    archive::open as open_archive,
    centroids::{are_objects, table as centroids},
    companions::system as companion_system,
    dates::Period,
    encoding::decode,
    geojson::open as open_geojson,
    geopackage::open as open_geopackage,
    geotiff::read as read_geotiff,
    gzip::open as open_gzip,
    parquet::open as open_parquet,
    places::open as open_places,
    projection::{Projection, check_datum, is_geographic},
    shapefile::open as open_shapefile,
    workbook::open_xls,
    xml::open as open_xml,
};
use crate::support::{Code, Error};

const UNZIPPED_MEGABYTES: usize = 300;
/// These are held whole, and grow several times over as they are read.
const LEGACY_TEXT_MEGABYTES: usize = 120;
const GEOJSON_MEGABYTES: usize = 40;
const XML_MEGABYTES: usize = 40;
const MOST_PROPERTIES: usize = 1_000;

/// Turns a crate's complaint about a file of this `format` into an error with a remedy.
fn damaged<E: std::fmt::Display>(format: &'static str) -> impl Fn(E) -> Error {
    move |cause| {
        let cause: String = cause.to_string().chars().take(200).collect();
        Code::BadFile.because(format!("The {format} cannot be read: {cause}. Export it again, in full."))
    }
}
