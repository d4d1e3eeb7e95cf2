//! Exact integrals over the cells of a regular mesh, for estimators that work on images.

use super::Quadrature;
use crate::geometry::Mesh;

/// A regular mesh over the window's bounds, and the area it shares with each quadrature node.
pub struct Lattice {
    pub mesh: Mesh,
    pieces: Vec<Piece>,
}

/// The part of the window that is in both a node and a cell.
pub struct Piece {
    pub node: usize,
    pub cell: usize,
    pub area: f64,
}

impl Lattice {
    /// A lattice of about `cells` nearly square cells.
    pub fn with_about(cells: usize, quadrature: &Quadrature) -> Self {
        Self::new(Mesh::with_about(cells, &quadrature.window.bounds()), quadrature)
    }

    /// `mesh` must span the quadrature's window.
    pub fn new(mesh: Mesh, quadrature: &Quadrature) -> Self {
        let mut pieces = Vec::with_capacity(overlay(&mesh, &quadrature.mesh).len());
        quadrature.each_piece(&mesh, |piece| pieces.push(piece));
        Self { mesh, pieces }
    }

    /// The integral over the window's part of each cell, of a function given by its value at each node.
    pub fn integrate(&self, density: impl Fn(usize) -> f64) -> Vec<f64> {
        let mut image = vec![0.0; self.mesh.len()];
        self.pieces.iter().for_each(|piece| image[piece.cell] += piece.area * density(piece.node));
        image
    }
}

impl Quadrature {
    /// The pieces of a lattice on `mesh`, for one use, without the memory to keep them.
    pub fn each_piece(&self, mesh: &Mesh, mut visit: impl FnMut(Piece)) {
        let (nodes, overlay) = (&self.mesh, overlay(mesh, &self.mesh));
        let centres = (0..overlay.x.len()).map(|column| overlay.x.centre(column));
        let columns: Vec<_> = centres.map(|x| (nodes.x.locate(x), mesh.x.locate(x))).collect();
        // A rectangle's areas need no table, which would be larger than any covariate.
        let is_whole = self.window.is_rectangle() && self.window.bounds() == overlay.bounds();
        let areas = (!is_whole).then(|| self.window.cell_areas(&overlay));
        for row in 0..overlay.y.len() {
            let [node_row, cell_row] = [nodes, mesh].map(|mesh| mesh.y.locate(overlay.y.centre(row)));
            for (column, &(node_column, cell_column)) in columns.iter().enumerate() {
                let whole = || overlay.x.width(column) * overlay.y.width(row);
                let area = areas.as_ref().map_or_else(whole, |areas| areas[overlay.cell(column, row)]);
                if let Some(node) = self.node(nodes.cell(node_column, node_row)).filter(|_| area > 0.0) {
                    visit(Piece { node, cell: mesh.cell(cell_column, cell_row), area });
                }
            }
        }
    }
}

fn overlay(a: &Mesh, b: &Mesh) -> Mesh {
    Mesh { x: a.x.cut_at(b.x.breaks().iter().copied()), y: a.y.cut_at(b.y.breaks().iter().copied()) }
}
