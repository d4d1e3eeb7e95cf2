//! GeoJSON (RFC 7946), and its older form with a `crs` member.

use geojson::{Feature, GeoJson, Geometry, GeometryValue, JsonObject, JsonValue, Position};
use indexmap::IndexSet;

use super::{
    GEOJSON_MEGABYTES, MOST_PROPERTIES, damaged,
    features::{Features, Shapes},
};
use crate::{
    geometry::{Point, Rect},
    input::{crs, limits, options::ReadOptions, source::Source},
    support::{self, Notes, Result, Topic, error::fail},
};

pub fn open(text: &str, options: &ReadOptions, notes: &mut Notes) -> Result<Source<'static>> {
    limits::check_size(
        text.len() as u64,
        GEOJSON_MEGABYTES,
        "The GeoJSON",
        "Export it as CSV or a zipped shapefile.",
    )?;
    // QuPath saves a bare list of features.
    let parsed = match text.trim_start().starts_with('[') {
        true => format!(r#"{{"type":"FeatureCollection","features":{text}}}"#).parse(),
        false => text.parse(),
    };
    let (stated, list) = match parsed.map_err(damaged("GeoJSON"))? {
        GeoJson::FeatureCollection(all) => (stated_crs(&all.foreign_members), all.features),
        GeoJson::Feature(one) => (stated_crs(&one.foreign_members), vec![one]),
        GeoJson::Geometry(bare) => (stated_crs(&bare.foreign_members), vec![Feature::from(bare)]),
    };
    let names: IndexSet<&String> =
        list.iter().flat_map(|feature| feature.properties.iter().flat_map(JsonObject::keys)).collect();
    support::limits::check(names.len(), MOST_PROPERTIES, "properties", "Remove those that are not needed.")?;
    let (mut features, mut extent) = (Features::default(), Rect::around([]));
    for feature in &list {
        let mut shapes = Shapes::default();
        feature.geometry.iter().try_for_each(|geometry| collect(geometry, &mut shapes))?;
        for &[x, y] in shapes.vertices() {
            let Rect { xmin, xmax, ymin, ymax } = extent;
            extent = Rect { xmin: xmin.min(x), xmax: xmax.max(x), ymin: ymin.min(y), ymax: ymax.max(y) };
        }
        let cell = |name: &&String| match feature.property(name) {
            None | Some(JsonValue::Null) => String::new(),
            Some(JsonValue::String(text)) => text.clone(),
            // QuPath's class is an object with a name and a colour.
            Some(other) => other["name"].as_str().map_or_else(|| other.to_string(), str::to_owned),
        };
        features.add(shapes, names.iter().map(cell))?;
    }
    let stated_crs = match options.crs.as_ref().or(stated.as_ref()) {
        Some(name) => Some(crs::canonical(name)?),
        None => implied_crs(&extent, notes),
    };
    features.source(names.into_iter().cloned().collect(), stated_crs, "GeoJSON", options, notes)
}

fn stated_crs(members: &Option<JsonObject>) -> Option<String> {
    let properties = members.as_ref()?.get("crs")?.get("properties")?;
    let code = || properties.get("code").map(|code| code.to_string().replace('"', ""));
    properties.get("name").and_then(JsonValue::as_str).map(str::to_owned).or_else(code)
}

/// The standard says degrees, but plots and microscope images are saved as GeoJSON too.
fn implied_crs(extent: &Rect, notes: &mut Notes) -> Option<String> {
    if !crs::could_be_degrees(extent) {
        notes.say(Topic::Coordinates, "The GeoJSON names no coordinate system and does not look like degrees, so it is planar. If not, set [[crs]].");
        return None;
    }
    if crs::starts_at_origin(extent) {
        notes.warn(Topic::Coordinates, "The GeoJSON starts at (0, 0) as a plot does, so it was not taken for degrees. Set [[crs]] to `planar` or `lonlat`.");
        return None;
    }
    Some(crs::LON_LAT.to_owned())
}

fn collect(geometry: &Geometry, shapes: &mut Shapes) -> Result<()> {
    let rings =
        |rings: &Vec<Vec<Position>>| rings.iter().map(|ring| points(ring)).collect::<Result<Vec<_>>>();
    match &geometry.value {
        GeometryValue::Point { coordinates } => {
            shapes.points.extend(points(std::slice::from_ref(coordinates))?)
        }
        GeometryValue::MultiPoint { coordinates } => shapes.points.extend(points(coordinates)?),
        GeometryValue::LineString { coordinates } => shapes.add_line(points(coordinates)?),
        GeometryValue::MultiLineString { coordinates } => {
            rings(coordinates)?.into_iter().for_each(|line| shapes.add_line(line))
        }
        GeometryValue::Polygon { coordinates } => shapes.polygons.push(rings(coordinates)?),
        GeometryValue::MultiPolygon { coordinates } => {
            shapes.polygons.extend(coordinates.iter().map(rings).collect::<Result<Vec<_>>>()?)
        }
        GeometryValue::GeometryCollection { geometries } => {
            geometries.iter().try_for_each(|part| collect(part, shapes))?
        }
    }
    Ok(())
}

fn points(positions: &[Position]) -> Result<Vec<Point>> {
    let point = |position: &Position| match *position.as_slice() {
        [x, y, ..] => Ok([x, y]),
        ref short => {
            fail!(BadFile, "The GeoJSON has the position {short:?}. Give every position two coordinates.")
        }
    };
    positions.iter().map(point).collect()
}
