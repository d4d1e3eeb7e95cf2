//! GPX, as GPS receivers save it: waypoints, and the tracks and routes that were walked.

use super::{
    features::Shapes,
    records::Records,
    sheets,
    xml::{self, Element},
};
use crate::{
    geometry::Point,
    input::{excerpt, kind::LayerKind, options::ReadOptions, source::Source},
    support::{Notes, Result, error::fail},
};

const LAYERS: [&str; 3] = ["waypoints", "tracks", "track points"];

pub fn open(text: &str, options: &ReadOptions, notes: &mut Notes) -> Result<Source<'static>> {
    let mut layers: [Records; 3] = Default::default();
    let (mut line, mut track) = (Vec::new(), Shapes::default());
    xml::each(text, &["wpt", "trkpt", "rtept", "trkseg", "trk", "rte"], &mut |element, _| {
        let mut attributes = Vec::new();
        fields(element, &mut attributes);
        let name = element.name.as_str();
        if name.ends_with("pt") {
            let point = position(element)?;
            line.extend((name != "wpt").then_some(point));
            let shapes = Shapes { points: vec![point], ..Shapes::default() };
            return layers[if name == "wpt" { 0 } else { 2 }].add(shapes, &attributes);
        }
        track.add_line(std::mem::take(&mut line));
        if name == "trkseg" { Ok(()) } else { layers[1].add(std::mem::take(&mut track), &attributes) }
    })?;
    let order = match options.wanted {
        Some(LayerKind::Points) => [0, 2, 1],
        Some(LayerKind::Window | LayerKind::Lines) => [1, 0, 2],
        _ => [0, 1, 2],
    };
    let present = order.into_iter().filter(|&layer| !layers[layer].is_empty());
    let names =
        sheets::choose(present.map(|layer| LAYERS[layer].to_owned()).collect(), "layer", options, notes)?;
    let Some((records, _)) =
        layers.into_iter().zip(LAYERS).find(|layer| names.first().is_some_and(|name| name == layer.1))
    else {
        fail!(BadFile, "The GPX has no waypoints, tracks or routes. Export it again, in full.");
    };
    Ok(Source { sheets: names, ..records.source("GPX", options, notes)? })
}

/// The children that hold text, with those of any extensions.
fn fields<'a>(element: &'a Element, found: &mut Vec<(&'a str, &'a str)>) {
    for child in &element.children {
        match child.text.trim() {
            "" => fields(child, found),
            text => found.push((&child.name, text)),
        }
    }
}

fn position(element: &Element) -> Result<Point> {
    let [longitude, latitude] = ["lon", "lat"].map(|name| {
        let text = element.attribute(name).unwrap_or_default();
        match text.parse::<f64>() {
            Ok(degrees) if degrees.is_finite() => Ok(degrees),
            _ => fail!(
                BadFile,
                "A point of the GPX has `{name}=\"{}\"`. Give degrees, with a decimal point.",
                excerpt(text)
            ),
        }
    });
    Ok([longitude?, latitude?])
}
