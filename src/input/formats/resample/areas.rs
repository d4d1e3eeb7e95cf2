//! The true areas, inside a window, of the cells of a covariate in another system.

use std::collections::{HashMap, HashSet};

use super::Covariate;
use crate::{
    geometry::{Mesh, Point, Window, signed_area},
    support::parallel,
};

/// Of source cells smaller than this many new ones, some are missed. The rest keep the area that they are given.
pub const LEAST_CELLS: f64 = 2.0;
/// The most vertices of the window, summed over the cells that its boundary cuts, for those to be clipped.
const MOST_CLIPPING: usize = 500_000;

/// In cells of `mesh`. `sampled` has about that for each source cell, and `cut` those known to reach out of `window`.
pub fn in_window(
    source: &Covariate,
    sampled: &[(u32, f64)],
    cut: &HashSet<u32>,
    mesh: &Mesh,
    window: &Window,
) -> HashMap<u32, f64> {
    let [width, height] = mesh.cell_size();
    let reach = mesh.bounds().grown(0.01 * width.min(height));
    let size = |rings: &[Vec<Point>]| {
        rings.iter().map(|ring| signed_area(ring)).sum::<f64>().abs() / (width * height)
    };
    let whole = |&(cell, count): &(u32, f64)| {
        let rings = (!cut.contains(&cell)).then(|| source.outline(cell as usize, count))??;
        rings.iter().flatten().all(|&at| reach.contains(at)).then(|| size(&rings))
    };
    let clipped = |&(cell, count): &(u32, f64)| {
        let rings = source.outline(cell as usize, count)?;
        Some(size(window.within_rings(&rings)?.rings()))
    };
    let each = |cells: &[(u32, f64)], area: &(dyn Fn(&(u32, f64)) -> Option<f64> + Sync)| {
        let areas =
            parallel::map_chunks(cells.len(), 256, |range| cells[range].iter().map(area).collect::<Vec<_>>());
        // An outline that is far from its samples is torn by the edge of the map, and is no measure.
        let is_sound = |area: f64, count: f64| area >= LEAST_CELLS && (area - count).abs() < count + 4.0;
        let known = cells
            .iter()
            .zip(areas.concat())
            .filter_map(|(&(cell, count), area)| Some((cell, area.filter(|&area| is_sound(area, count))?)));
        known.collect::<HashMap<_, _>>()
    };
    let mut areas = each(sampled, &whole);
    let rest: Vec<(u32, f64)> =
        sampled.iter().copied().filter(|(cell, _)| !areas.contains_key(cell)).collect();
    if rest.len().saturating_mul(window.edges().count() + 50) <= MOST_CLIPPING {
        areas.extend(each(&rest, &clipped));
    }
    areas
}
