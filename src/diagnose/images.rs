//! The meshes on which the diagnostics lay their images.

use crate::geometry::{Mesh, Rect};

/// The regular mesh with cells of `size` that spans `bounds` and has a corner at `anchor`.
pub fn mesh_through(anchor: [f64; 2], size: [f64; 2], bounds: &Rect) -> Mesh {
    let cells = |length: f64, axis: usize| (length / size[axis] - 1e-7).ceil();
    let before = [0, 1].map(|axis| cells(anchor[axis] - bounds.min()[axis], axis));
    let shape = [0, 1].map(|axis| (before[axis] + cells(bounds.max()[axis] - anchor[axis], axis)).max(1.0));
    let corner = [0, 1].map(|axis| anchor[axis] - before[axis] * size[axis]);
    Mesh::regular(
        &Rect::at(corner, [0, 1].map(|axis| shape[axis] * size[axis])),
        shape.map(|count| count as usize),
    )
}
