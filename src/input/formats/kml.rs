//! The placemarks of KML (OGC 12-007r2), as Google Earth saves them.

use super::{
    features::Shapes,
    records::Records,
    xml::{self, Element},
};
use crate::{
    geometry::Point,
    input::{excerpt, options::ReadOptions, source::Source},
    support::{Notes, Result, Topic, error::fail},
};

pub fn open(text: &str, options: &ReadOptions, notes: &mut Notes) -> Result<Source<'static>> {
    let mut records = Records::default();
    xml::each(text, &["Placemark", "NetworkLink", "Style"], &mut |element, round| {
        if element.name == "NetworkLink" {
            notes.warn(
                Topic::LeftOut,
                "The KML links to other files, which were not read. Save their places in it.",
            );
        }
        if element.name != "Placemark" {
            return Ok(());
        }
        let mut shapes = Shapes::default();
        collect(element, &mut shapes)?;
        records.add(shapes, &attributes(element, round))
    })?;
    if records.is_empty() {
        fail!(BadFile, "The KML has no placemarks. Save the places themselves, not a link or an overlay.");
    }
    records.source("KML", options, notes)
}

fn attributes<'a>(placemark: &'a Element, round: &'a [Element]) -> Vec<(&'a str, &'a str)> {
    let folder = round.last().filter(|parent| parent.name == "Folder");
    let times = || placemark.all("TimeStamp").chain(placemark.all("TimeSpan"));
    let own = [
        ("name", placemark.text_of("name")),
        ("description", placemark.text_of("description")),
        (
            "folder",
            folder
                .and_then(|folder| folder.children.iter().take(20).find(|c| c.name == "name"))
                .map(|name| name.text.trim()),
        ),
        ("time", times().find_map(|time| time.text_of("when").or(time.text_of("begin")))),
    ];
    let data = || placemark.all("ExtendedData");
    let untyped = data().flat_map(|data| data.all("Data")).map(|field| (field, field.text_of("value")));
    let typed = data().flat_map(|data| data.all("SchemaData")).flat_map(|schema| schema.all("SimpleData"));
    let fields = untyped.chain(typed.map(|field| (field, Some(field.text.trim()))));
    let fields = fields.filter_map(|(field, value)| Some((field.attribute("name")?, value)));
    own.into_iter().chain(fields).filter_map(|(name, value)| Some((name, value?))).collect()
}

fn collect(parent: &Element, shapes: &mut Shapes) -> Result<()> {
    let vertices = |element: &Element| tuples(element.text_of("coordinates").unwrap_or_default());
    for element in &parent.children {
        match element.name.as_str() {
            "Point" => shapes.points.extend(vertices(element)?),
            "LineString" | "LinearRing" => shapes.add_line(vertices(element)?),
            "Polygon" => {
                let boundaries = element.all("outerBoundaryIs").chain(element.all("innerBoundaryIs"));
                let rings = boundaries.flat_map(|boundary| boundary.all("LinearRing"));
                shapes.polygons.push(rings.map(vertices).collect::<Result<_>>()?);
            }
            "Track" => {
                let fixes = element.all("coord").filter(|fix| !fix.text.trim().is_empty());
                let fixes =
                    fixes.map(|fix| tuple(&fix.text.split_whitespace().collect::<Vec<_>>().join(",")));
                shapes.add_line(fixes.collect::<Result<_>>()?);
            }
            "MultiGeometry" | "MultiTrack" => collect(element, shapes)?,
            _ => {}
        }
    }
    Ok(())
}

/// Spaces part one position from the next, unless they stand beside a comma.
fn tuples(text: &str) -> Result<Vec<Point>> {
    text.split(',').map(str::trim).collect::<Vec<_>>().join(",").split_whitespace().map(tuple).collect()
}

fn tuple(text: &str) -> Result<Point> {
    let number = |part: &str| part.parse().ok().filter(|value: &f64| value.is_finite());
    match text.trim_end_matches(',').split(',').map(number).collect::<Option<Vec<f64>>>().as_deref() {
        Some(&[longitude, latitude] | &[longitude, latitude, _]) => Ok([longitude, latitude]),
        _ => fail!(
            BadFile,
            "The KML has the position `{}`. Give longitude, latitude and perhaps height, with decimal points.",
            excerpt(text)
        ),
    }
}
