//! Unions, differences and intersections of windows, with each other and with the cells of rasters.

use geo::{BooleanOps, LineString, MultiPolygon, OpType, Polygon, Winding};

use crate::{
    geometry::{Axis, Raster, Rect, Window},
    support::{Result, error::fail, limits},
};

pub fn combine(window: &Window, other: &Window, operation: OpType) -> Result<Window> {
    restore(&polygon(window).boolean_op(&polygon(other), operation), &[window.clone(), other.clone()])
}

pub fn union(parts: &[Window]) -> Result<Window> {
    restore(&geo::unary_union(&parts.iter().map(polygon).collect::<Vec<_>>()), parts)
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

/// geo fills by winding or by crossings, so a window's other parts can be passed along with its holes.
fn polygon(window: &Window) -> Polygon {
    let mut rings: Vec<LineString> = window.rings().iter().cloned().map(LineString::from).collect();
    rings.iter_mut().for_each(LineString::close);
    let outer = rings.iter().position(Winding::is_ccw).unwrap_or(0);
    Polygon::new(rings.remove(outer), rings)
}

/// Overlaying rounds vertices to a fine lattice. They go back to the coordinates of the `inputs`, so that
/// points on the boundary stay inside.
fn restore(result: &MultiPolygon, inputs: &[Window]) -> Result<Window> {
    if result.0.is_empty() {
        fail!(BadWindow, "The change leaves nothing of the window. Undo it, or draw another shape.");
    }
    let vertices = || inputs.iter().flat_map(|window| window.rings().iter().flatten().copied());
    let bounds = Rect::around(vertices());
    let [xs, ys] =
        [0, 1].map(|i| Axis::new(bounds.min()[i], bounds.max()[i], vertices().map(|vertex| vertex[i])));
    let snap = |axis: &Axis, value: f64| axis.snap(value, 1e-8 * bounds.longer_side());
    let rings = result.iter().flat_map(|part| std::iter::once(part.exterior()).chain(part.interiors()));
    Window::polygon(
        rings.map(|ring| ring.coords().map(|at| [snap(&xs, at.x), snap(&ys, at.y)]).collect()).collect(),
    )
}
