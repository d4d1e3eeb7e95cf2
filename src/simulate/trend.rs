//! A factor on a process's intensity, and the local bounds on it that keep thinning cheap.

use rand::RngExt;
use rand_distr::Exp1;

use crate::{
    geometry::{Axis, Mesh, Pattern, Point, Rect, Window},
    model::Quadrature,
    support::{Result, error::fail, random::Rng},
};

/// A non-negative function that is constant on each cell of a mesh.
#[derive(Debug, Clone)]
pub struct Trend {
    mesh: Mesh,
    values: Vec<f64>,
}

impl Trend {
    /// `mesh` must span the window.
    pub fn new(mesh: Mesh, values: Vec<f64>) -> Result<Self> {
        if !values.iter().all(|value| (0.0..f64::INFINITY).contains(value)) {
            fail!(
                BadArgument,
                "The trend is infinite or undefined in part of the window. Use smaller coefficients."
            );
        }
        Ok(Self { mesh, values })
    }

    /// The trend with one of `values` on each node, such as a fit's `node_intensity`.
    pub fn on_nodes(quadrature: &Quadrature, values: &[f64]) -> Result<Self> {
        let cells =
            (0..quadrature.mesh.len()).map(|cell| quadrature.node(cell).map_or(0.0, |node| values[node]));
        Self::new(quadrature.mesh.clone(), cells.collect())
    }

    pub(super) fn flat(bounds: &Rect) -> Self {
        Self { mesh: Mesh::regular(bounds, [1, 1]), values: vec![1.0] }
    }

    pub(super) fn len(&self) -> usize {
        self.values.len()
    }

    pub(super) fn at(&self, point: Point) -> f64 {
        if let [value] = self.values[..] { value } else { self.values[self.mesh.locate(point)] }
    }

    pub(super) fn peak(&self) -> f64 {
        self.values.iter().copied().fold(0.0, f64::max)
    }

    pub(super) fn integral(&self) -> f64 {
        self.cells().map(|(_, [width, height], value)| width * height * value).sum()
    }

    /// Whether a point that was proposed as if the trend were `ceiling` is kept.
    pub(super) fn keeps(&self, point: Point, ceiling: f64, rng: &mut Rng) -> bool {
        let value = self.at(point);
        value >= ceiling || rng.random::<f64>() * ceiling < value
    }

    /// On each cell of `mesh`, the greatest value within `reach` of the cell along both axes.
    pub(super) fn ceiling(&self, mesh: Mesh, reach: f64) -> Self {
        let spans = |coarse: &Axis, fine: &Axis| -> Vec<_> {
            let span = |ends: &[f64]| fine.locate(ends[0] - reach)..fine.locate(ends[1] + reach) + 1;
            coarse.breaks().windows(2).map(span).collect()
        };
        let (columns, rows) = (spans(&mesh.x, &self.mesh.x), spans(&mesh.y, &self.mesh.y));
        let along_rows: Vec<Vec<f64>> = (self.values.chunks(self.mesh.x.len()))
            .map(|row| {
                columns.iter().map(|span| row[span.clone()].iter().copied().fold(0.0, f64::max)).collect()
            })
            .collect();
        let greatest = |span: &std::ops::Range<usize>, column: usize| {
            along_rows[span.clone()].iter().map(|row| row[column]).fold(0.0, f64::max)
        };
        let values =
            rows.iter().flat_map(|span| (0..columns.len()).map(move |column| greatest(span, column)));
        Self { values: values.collect(), mesh }
    }

    /// Proposes the points of a Poisson process whose intensity is this trend times `factor` of the cell.
    /// Each comes with the trend's value.
    pub(super) fn scatter(
        &self,
        factor: impl Fn(usize) -> f64,
        rng: &mut Rng,
        mut propose: impl FnMut(Point, f64, &mut Rng),
    ) {
        // One Poisson process runs through the cells' masses end to end, so an empty cell costs no draw.
        let mut wait: f64 = rng.sample(Exp1);
        for (cell, (corner, size, value)) in self.cells().enumerate() {
            wait -= size[0] * size[1] * value * factor(cell);
            while wait < 0.0 {
                propose(uniform(&Rect::at(corner, size), rng), value, rng);
                wait += rng.sample::<f64, _>(Exp1);
            }
        }
    }

    /// Each cell's lower-left corner, size and value.
    fn cells(&self) -> impl Iterator<Item = (Point, [f64; 2], f64)> {
        let rows = self.mesh.y.breaks().windows(2).zip(self.values.chunks(self.mesh.x.len()));
        rows.flat_map(|(y, row)| {
            let columns = self.mesh.x.breaks().windows(2).zip(row);
            columns.map(move |(x, &value)| ([x[0], y[0]], [x[1] - x[0], y[1] - y[0]], value))
        })
    }
}

/// Exactly `count` independent, uniform points.
pub fn binomial(count: usize, window: &Window, rng: &mut Rng) -> Pattern {
    let proposals = std::iter::repeat_with(|| uniform(&window.bounds(), rng));
    Pattern::new(proposals.filter(|&point| window.contains(point)).take(count).collect(), window.clone())
}

pub(super) fn uniform(rect: &Rect, rng: &mut Rng) -> Point {
    let [width, height] = rect.size();
    [rect.xmin + width * rng.random::<f64>(), rect.ymin + height * rng.random::<f64>()]
}

/// A Poisson count.
pub(super) fn count(mean: f64, rng: &mut Rng) -> usize {
    rand_distr::Poisson::new(mean).map_or(0, |poisson| rng.sample::<f64, _>(poisson) as usize)
}
