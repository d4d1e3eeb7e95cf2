//! Windows and covariates that are made from other layers.

use geo::{Coord, convex_hull::graham_hull};
use rstar::RTree;

use crate::{
    geometry::{Mesh, Point, Raster, Rect, Window, squared_distance},
    support::{Result, error::fail, limits, parallel},
};

const DISTANCE_CELLS: usize = 65_536;

/// The convex hull of a stream of points, of which it holds only a few.
#[derive(Default)]
pub struct Hull {
    candidates: Vec<Coord>,
    count: usize,
    next_pruning: usize,
}

impl Hull {
    pub fn add(&mut self, point: Point) {
        self.count += 1;
        self.candidates.push(point.into());
        if self.candidates.len() > self.next_pruning {
            self.prune();
            self.next_pruning = 2 * self.candidates.len() + 1_000;
        }
    }

    /// How many points have been added.
    pub fn count(&self) -> usize {
        self.count
    }

    /// The vertices of the hull, once `points` have been added too.
    pub fn with(mut self, points: impl IntoIterator<Item = Point>) -> Vec<Point> {
        points.into_iter().for_each(|point| self.add(point));
        self.prune();
        self.candidates.into_iter().map(Into::into).collect()
    }

    fn prune(&mut self) {
        if self.candidates.len() > 3 {
            self.candidates = graham_hull(&mut self.candidates, false).0;
            self.candidates.pop();
        }
    }
}

/// The part of `window` in which `raster` has a value.
pub fn valid_cells(window: &Window, raster: &Raster) -> Result<Window> {
    let has_value = |cell: usize| !raster.values[cell].is_nan();
    let changes = (1..raster.values.len()).filter(|&cell| has_value(cell) != has_value(cell - 1)).count();
    limits::check(
        changes,
        limits::VERTICES,
        "edges between cells with and without values",
        "Give a polygon.",
    )?;
    if changes == 0 && has_value(0) && window.bounds().corners().iter().all(|&at| !raster.at(at).is_nan()) {
        return Ok(window.clone());
    }
    let mesh = raster.mesh();
    match window.within_cells(&mesh, |cell| !raster.at(mesh.centre(cell)).is_nan()) {
        Some(window) => Ok(window),
        None => fail!(
            BadRaster,
            "No place has a value in every raster, so they give no window. Check their extents."
        ),
    }
}

/// The length of a degree of longitude, and of latitude, on the WGS 84 ellipsoid.
pub fn metres_per_degree(latitude: f64) -> [f64; 2] {
    const RADIUS: f64 = 6_378_137.0;
    const ECCENTRICITY_SQUARED: f64 = 0.006_694_379_990_14;
    let (sin, cos) = latitude.to_radians().sin_cos();
    let w = (1.0 - ECCENTRICITY_SQUARED * sin * sin).sqrt();
    [RADIUS * cos / w, RADIUS * (1.0 - ECCENTRICITY_SQUARED) / w.powi(3)].map(f64::to_radians)
}

/// Rise over run, by central differences, which are one-sided beside an edge or a missing cell.
pub fn slope(elevation: &Raster, in_degrees: bool) -> Raster {
    let Raster { y0, dx, dy, nx, ny, ref values, .. } = *elevation;
    let derivative = |cell: usize, stride: usize, position: usize, count: usize| {
        let neighbour = |exists: bool, cell: usize| if exists { values[cell] } else { f64::NAN };
        let before = neighbour(position > 0, cell.wrapping_sub(stride));
        let after = neighbour(position + 1 < count, cell + stride);
        let differences = [(after - before) / 2.0, after - values[cell], values[cell] - before];
        differences.into_iter().find(|difference| !difference.is_nan()).unwrap_or(f64::NAN)
    };
    let mut slopes = Vec::with_capacity(values.len());
    for row in 0..ny {
        let [x_unit, y_unit] =
            if in_degrees { metres_per_degree(y0 + dy * (row as f64 + 0.5)) } else { [1.0; 2] };
        slopes.extend((0..nx).map(|column| {
            let cell = row * nx + column;
            let (east, north) = (derivative(cell, 1, column, nx), derivative(cell, nx, row, ny));
            if values[cell].is_nan() { f64::NAN } else { (east / (dx * x_unit)).hypot(north / (dy * y_unit)) }
        }));
    }
    Raster { values: slopes.into(), levels: None, notes: Vec::new(), ..elevation.clone() }
}

/// The distance from the centre of each cell of a fine grid over `bounds` to the nearest of `targets`.
pub fn distance(targets: Vec<Point>, bounds: &Rect) -> Raster {
    let (tree, mesh) = (RTree::bulk_load(targets), Mesh::with_about(DISTANCE_CELLS, bounds));
    let nearest =
        |at: Point| tree.nearest_neighbor(at).map_or(f64::NAN, |&to| squared_distance(at, to).sqrt());
    let rows = parallel::map("Measuring distances", mesh.y.len(), |row| {
        (0..mesh.x.len()).map(|column| nearest(mesh.centre(mesh.cell(column, row)))).collect::<Vec<_>>()
    });
    Raster::on(&mesh, rows.concat())
}
