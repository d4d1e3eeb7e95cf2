//! The readers whose crates are too heavy for a first page load. `absent.rs` stands in for a build without them.

mod archive;
mod attributes;
mod biff;
mod centroids;
mod code_page;
mod companions;
mod coordinate_pair;
mod dates;
mod encoding;
mod features;
mod geojson;
mod geopackage;
mod geotiff;
mod gpx;
mod gzip;
mod kml;
mod many_files;
mod ods;
mod parcels;
mod parquet;
mod places;
mod records;
mod reproject;
mod resample;
mod shapefile;
mod shapes;
mod sheet;
mod sheets;
mod sql;
mod sqlite;
mod systems;
mod well_known;
mod workbook;
mod xml;
mod zones;

pub use self::{
    archive::open as open_archive,
    centroids::{are_objects, table as centroids},
    companions::system as companion_system,
    dates::Period,
    encoding::decode,
    geojson::open as open_geojson,
    geopackage::open as open_geopackage,
    geotiff::{band_names, read as read_geotiff, write as write_geotiff},
    gzip::open as open_gzip,
    many_files::open as open_many,
    parcels::union,
    parquet::open as open_parquet,
    places::open as open_places,
    reproject::{Reprojection, densified},
    resample::{Covariate, Sampling},
    shapefile::open as open_shapefile,
    shapes::{distance as distance_to_shapes, read as read_shapes},
    systems::{
        Distortion, Plot, Projection, are_one, check_datum, is_geographic, read_arcinfo, states_datum,
    },
    workbook::open_xls,
    xml::open as open_xml,
    zones::{read as read_zones, value_columns as zone_columns},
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
