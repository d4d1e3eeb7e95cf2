//! Polygons as points: the outlines of cells, crowns or buildings.

use geo::{Area, Centroid, LineString, Polygon};

use super::{
    features::{Features, Shapes},
    shapefile,
};
use crate::{
    geometry::{Point, Rect},
    input::{outline::Rings, table::Table},
    support::{Notes, Result, Topic},
};

/// Fewer polygons than this are more likely the parts of a window.
const FEWEST_OBJECTS: usize = 5;

/// A table of each feature's centroid and attributes.
pub fn table(
    attributes: &Table,
    features: &[Vec<Rings>],
    format: &str,
    notes: &mut Notes,
) -> Result<Table<'static>> {
    let (mut points, mut rows, mut areas) = (Features::default(), attributes.rows(), Vec::new());
    for feature in features {
        let Some(row) = rows.next()? else { break };
        let (centre, area) = centroid(feature, format == shapefile::FORMAT);
        points.add(
            Shapes { points: vec![centre], ..Shapes::default() },
            row.cells().skip(1).map(str::to_owned),
        )?;
        areas.push(area);
    }
    notes.say(Topic::Reading, "The features are polygons, so each one's centroid is its point.");
    let largest = areas.iter().copied().fold(0.0, f64::max);
    if areas.len() >= FEWEST_OBJECTS && 2.0 * largest > areas.iter().sum() {
        notes.warn(
            Topic::Reading,
            "One polygon is larger than all the others together. If it outlines them, leave it out with [[filter]].",
        );
    }
    let mut table = points.points(attributes.names[1..].to_vec());
    (table.decimal, table.place_column) = (attributes.decimal, attributes.place_column.clone());
    Ok(table)
}

/// The centre of mass and the area. Holes follow their polygon's first ring, unless the rings are `wound` to tell.
fn centroid(polygons: &[Rings], wound: bool) -> (Point, f64) {
    let (mut moments, mut total) = ([0.0; 2], 0.0);
    let Rect { xmin, xmax, ymin, ymax } = bounds(polygons);
    for (place, ring) in polygons.iter().flat_map(|rings| rings.iter().enumerate()) {
        let ring = Polygon::new(LineString::from(ring.clone()), Vec::new());
        let area = match ring.signed_area() {
            area if wound => area,
            area if place == 0 => area.abs(),
            area => -area.abs(),
        };
        if let Some(centre) = ring.centroid() {
            moments = [moments[0] + area * (centre.x() - xmin), moments[1] + area * (centre.y() - ymin)];
            total += area;
        }
    }
    match total {
        0.0 => ([xmin.midpoint(xmax), ymin.midpoint(ymax)], 0.0),
        _ => ([xmin + moments[0] / total, ymin + moments[1] / total], total.abs()),
    }
}

fn bounds(polygons: &[Rings]) -> Rect {
    Rect::around(polygons.iter().flatten().flatten().copied())
}

/// Whether polygons stand for points: QuPath calls them cells, or they lie apart in a file that `is_named` for points.
pub fn are_objects(attributes: &Table, features: &[Vec<Rings>], is_named: bool) -> bool {
    let are_cells = attributes.find(&["objecttype"]).is_some_and(|column| {
        let cells = attributes.sample.iter().filter(|row| ["cell", "detection"].contains(&row.get(column)));
        2 * cells.count() > attributes.sample.len()
    });
    let lie_apart = || {
        let boxes: Vec<Rect> = features.iter().map(|polygons| bounds(polygons)).collect();
        let whole = Rect::around(boxes.iter().flat_map(|rect| [rect.min(), rect.max()]));
        2.0 * boxes.iter().map(Rect::area).sum::<f64>() < whole.area()
    };
    features.len() >= FEWEST_OBJECTS && (are_cells || (is_named && lie_apart()))
}
