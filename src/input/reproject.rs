//! Points, rings and rasters carried from one coordinate system to another.

use super::{crs, formats::Projection, outline::Rings};
use crate::{
    geometry::{Mesh, Point, Raster, Rect, ring_edges, squared_distance},
    support::{Result, error::fail, parallel},
};

/// A straight edge becomes a curve, so an outline gains up to this many vertices.
const ADDED_VERTICES: f64 = 1_024.0;
/// A small raster is resampled on finer cells, up to this many, so that its cells keep their shapes.
const FINE_CELLS: f64 = 250_000.0;
const MOST_CELLS: f64 = 4_000_000.0;

/// Lambert's azimuthal equal-area projection about the middle of `locations`, which are in degrees.
/// Intensities are counts per area, so it is areas that must be kept.
pub fn local_system(mut locations: Vec<Point>) -> String {
    crs::unwrap_longitudes(locations.iter_mut());
    let extent = Rect::around(locations);
    let longitude = (extent.xmin.midpoint(extent.xmax) + 180.0).rem_euclid(360.0) - 180.0;
    format!(
        "+proj=laea +lat_0={:.4} +lon_0={longitude:.4} +datum=WGS84 +units=m",
        extent.ymin.midpoint(extent.ymax)
    )
}

pub struct Reprojection<'a> {
    projection: Projection,
    /// What messages call the layer.
    layer: &'a str,
    from: &'a str,
    from_degrees: bool,
}

impl<'a> Reprojection<'a> {
    pub fn new(layer: &'a str, [from, to]: [&'a str; 2], from_degrees: bool) -> Result<Self> {
        Ok(Self { projection: Projection::new(from, to)?, layer, from, from_degrees })
    }

    /// Whether the two systems are one under different names, as an EPSG code and its WKT are.
    pub fn changes_nothing(&self, extent: &Rect) -> bool {
        let stays = |&corner: &Point| {
            self.projection.forward(corner).is_some_and(|to| squared_distance(corner, to) < 1e-6)
        };
        !self.from_degrees && extent.corners().iter().all(stays)
    }

    pub fn points(&self, points: &[Point]) -> Result<Vec<Point>> {
        let mut converted = Vec::with_capacity(points.len());
        for &point in points {
            let Some(there) = self.projection.forward(point) else {
                fail!(
                    BadArgument,
                    "({}, {}), in {}, cannot be converted from {}. Check its [[crs]], and the order of x and y.",
                    point[0],
                    point[1],
                    self.layer,
                    crs::describe(self.from)
                );
            };
            converted.push(there);
        }
        Ok(converted)
    }

    pub fn rings(&self, mut rings: Rings) -> Result<Rings> {
        if self.from_degrees {
            crs::unwrap_longitudes(rings.iter_mut().flatten());
        }
        let perimeter: f64 = rings.iter().flat_map(|ring| ring_edges(ring)).map(length).sum();
        rings.iter().map(|ring| self.points(&densified(ring, perimeter / ADDED_VERTICES))).collect()
    }

    /// The raster on a new grid, which need not reach beyond `wanted`. Each cell takes the value at its centre.
    /// Without `is_cropped`, the grid covers all of a raster that is not far larger than `wanted`.
    pub fn raster(&self, raster: &Raster, wanted: &Rect, is_cropped: bool) -> Result<Raster> {
        let bounds = raster.bounds();
        let outline = densified(&bounds.corners(), bounds.longer_side() / 64.0);
        let is_global = self.from_degrees && bounds.longer_side() > 90.0;
        let whole = self.points(&outline).ok().filter(|_| !is_global).map(Rect::around);
        let cell =
            self.cell_size(raster, [wanted.xmin.midpoint(wanted.xmax), wanted.ymin.midpoint(wanted.ymax)]);
        let extent = match whole {
            Some(whole) if !is_cropped && whole.area() < 100.0 * wanted.area() => whole,
            Some(whole) => whole.intersection(wanted),
            None => *wanted,
        };
        let Some(cell) = cell.filter(|_| extent.area() > 0.0) else {
            fail!(
                BadRaster,
                "Once projected, {} lies away from the points. Check its [[crs]], and theirs.",
                self.layer
            );
        };
        let cells = extent.area() / (cell[0] * cell[1]);
        let refinement = (FINE_CELLS / cells).sqrt().clamp(1.0, 8.0).min((MOST_CELLS / cells).sqrt());
        let count = |axis: usize| {
            (extent.size()[axis] / cell[axis] * refinement).ceil().clamp(1.0, 20_000.0) as usize
        };
        let mesh = Mesh::regular(&extent, [count(0), count(1)]);
        // A new cell that the old edge cuts takes the value inside, so that a window drawn to that edge loses nothing.
        let reach = bounds.grown(raster.dx.max(raster.dy) / refinement);
        let turns: &[f64] = if self.from_degrees { &[0.0, 360.0, -360.0] } else { &[0.0] };
        let value = |centre: Point| {
            let [x, y] = self.projection.inverse(centre)?;
            let [x, y] = turns.iter().map(|turn| [x + turn, y]).find(|&at| reach.contains(at))?;
            Some(raster.at([x.clamp(bounds.xmin, bounds.xmax), y.clamp(bounds.ymin, bounds.ymax)]))
        };
        let along = |row| {
            let centres = (0..mesh.x.len()).map(|column| mesh.centre(mesh.cell(column, row)));
            centres.map(|centre| value(centre).unwrap_or(f64::NAN)).collect::<Vec<_>>()
        };
        let mut values = Vec::with_capacity(mesh.len());
        parallel::for_each("Projecting a raster", mesh.y.len(), along, |row| values.extend(row));
        Ok(Raster {
            levels: raster.levels.clone(),
            notes: raster.notes.clone(),
            remarks: raster.remarks.clone(),
            ..Raster::on(&mesh, values)
        })
    }

    /// The width and height of the raster's cells near `centre`, in the new system.
    fn cell_size(&self, raster: &Raster, centre: Point) -> Option<[f64; 2]> {
        let [x, y] = self.projection.inverse(centre)?;
        let stretched =
            |to| Some(1e3 * length([centre, self.projection.forward(to)?])).filter(|&size| size > 0.0);
        Some([stretched([x + raster.dx / 1e3, y])?, stretched([x, y - raster.dy.copysign(y) / 1e3])?])
    }
}

fn length([a, b]: [Point; 2]) -> f64 {
    squared_distance(a, b).sqrt()
}

/// `ring` with more vertices, so that no edge is much longer than `step`.
fn densified(ring: &[Point], step: f64) -> Vec<Point> {
    let cut = move |[a, b]: [Point; 2]| {
        let parts = (length([a, b]) / step).ceil().clamp(0.0, ADDED_VERTICES) as usize;
        // The same sum from either end, so that parts which share an edge still do.
        let between = move |i: usize| {
            [0, 1].map(|axis| (a[axis] * (parts - i) as f64 + b[axis] * i as f64) / parts as f64)
        };
        std::iter::once(a).chain((1..parts).map(between))
    };
    ring_edges(ring).flat_map(cut).collect()
}
