//! The marked-point bootstrap (Loh and Stein 2004): points keep their pairs as marks, and are resampled in blocks.

use super::{
    Band, Job, PairBlockOptions,
    blocks::{self, Piece},
    method,
};
use crate::{
    geometry::Mesh,
    support::{Notes, Result},
};

/// Blocks start at about this many places along each axis, so marks are summed by cell and not kept for each point.
const ORIGINS: usize = 32;

pub fn band(job: Job, options: &PairBlockOptions, notes: &mut Notes) -> Result<Band> {
    let (pairs, replicates) = (job.pairs, method::replicates(options.replicates)?);
    let shape = blocks::shape(options.blocks, 16, &pairs.window.bounds())?;
    blocks::describe(shape, notes);
    let span = shape.map(|blocks| ORIGINS / blocks);
    let mesh = Mesh::regular(&pairs.window.bounds(), [shape[0] * span[0], shape[1] * span[1]]);
    let (bins, width) = (pairs.bins.len(), Piece::HEAD + pairs.bins.len());
    let table = pairs.sum_marks(mesh.len() * width, |table, i, marks| {
        let (row, mass) = (&mut table[mesh.locate(pairs.points()[i]) * width..][1..width], pairs.masses[i]);
        row.iter_mut().zip([mass, mass * mass].iter().chain(marks)).for_each(|(sum, value)| *sum += value);
    });
    let with_area = |(row, area): (&[f64], f64)| Piece([&[area], &row[1..]].concat());
    let cells: Vec<Piece> =
        table.chunks_exact(width).zip(pairs.window.cell_areas(&mesh)).map(with_area).collect();
    let estimate = job.statistic.of_sums(&Piece::total(bins, &cells).0[Piece::HEAD..], pairs.scale());

    // Each cell becomes the block that starts at it, wrapping round the window: along x first, then along y.
    let [columns, rows] = mesh.shape();
    let widen = |pieces: &[Piece], [dx, dy]: [usize; 2], steps: usize| -> Vec<Piece> {
        let shifted = |cell: usize, step: usize| {
            mesh.cell((cell % columns + step * dx) % columns, (cell / columns + step * dy) % rows)
        };
        (0..mesh.len())
            .map(|cell| Piece::total(bins, (0..steps).map(|step| &pieces[shifted(cell, step)])))
            .collect()
    };
    let pool = widen(&widen(&cells, [1, 0], span[0]), [0, 1], span[1]);
    blocks::basic(job, estimate, blocks::draw(job, &pool, shape[0] * shape[1], replicates), notes)
}
