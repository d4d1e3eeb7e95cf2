//! Exact integrals over the cells of a regular mesh, for estimators that work on images.

use super::Quadrature;
use crate::geometry::Mesh;

/// A regular mesh over the window's bounds, and the area it shares with each quadrature node.
pub struct Lattice {
    pub mesh: Mesh,
    pieces: Vec<Piece>,
}

struct Piece {
    node: u32,
    cell: u32,
    area: f64,
}

impl Lattice {
    /// A lattice of about `cells` nearly square cells.
    pub fn with_about(cells: usize, quadrature: &Quadrature) -> Self {
        Self::new(Mesh::with_about(cells, &quadrature.window.bounds()), quadrature)
    }

    /// `mesh` must span the quadrature's window.
    pub fn new(mesh: Mesh, quadrature: &Quadrature) -> Self {
        let nodes = &quadrature.mesh;
        let overlay = Mesh {
            x: mesh.x.cut_at(nodes.x.breaks().iter().copied()),
            y: mesh.y.cut_at(nodes.y.breaks().iter().copied()),
        };
        let columns: Vec<_> = (0..overlay.x.len())
            .map(|i| overlay.x.centre(i))
            .map(|x| (nodes.x.locate(x), mesh.x.locate(x)))
            .collect();
        let mut pieces = Vec::with_capacity(overlay.len());
        for (row, areas) in quadrature.window.cell_areas(&overlay).chunks(columns.len()).enumerate() {
            let (node_row, cell_row) =
                (nodes.y.locate(overlay.y.centre(row)), mesh.y.locate(overlay.y.centre(row)));
            for (&(node_column, cell_column), &area) in
                columns.iter().zip(areas).filter(|(_, area)| **area > 0.0)
            {
                if let Some(node) = quadrature.node(nodes.cell(node_column, node_row)) {
                    pieces.push(Piece {
                        node: node as u32,
                        cell: mesh.cell(cell_column, cell_row) as u32,
                        area,
                    });
                }
            }
        }
        Self { mesh, pieces }
    }

    /// The integral over the window's part of each cell, of a function given by its value at each node.
    pub fn integrate(&self, density: impl Fn(usize) -> f64) -> Vec<f64> {
        let mut image = vec![0.0; self.mesh.len()];
        for piece in &self.pieces {
            image[piece.cell as usize] += piece.area * density(piece.node as usize);
        }
        image
    }
}
