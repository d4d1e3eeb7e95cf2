use approx::assert_relative_eq;

use super::*;
use crate::{
    geometry::{Mesh, Point, Rect},
    support::{Code, random},
    testing::{clumps, fit, holed_window},
};

const SIDE: f64 = 0.05;
/// An L, with a gap in its foot.
const CELLS: [[usize; 2]; 5] = [[0, 0], [1, 0], [3, 0], [0, 1], [0, 2]];
const MASSES: [f64; 5] = [0.7, 1.1, -0.4, 2.0, 0.9];

fn setting() -> (Fit, Mesh) {
    (fit(&clumps(200, &holed_window(), 1), "~ x + wave"), Mesh::through([0.0; 2], [SIDE; 2], &Rect::UNIT))
}

/// For each shift at which the region is inside the window, F(x − u) at each point x.
fn shifted_weights(fit: &Fit) -> Vec<Vec<f64>> {
    let cell_at =
        |u: Point, cell: [usize; 2]| Rect::at([0, 1].map(|a| u[a] + SIDE * cell[a] as f64), [SIDE; 2]);
    let shifts = (0..400).map(|i| [f64::from(i % 20) * SIDE, f64::from(i / 20) * SIDE]);
    let is_inside =
        |cell: Rect| Rect::UNIT.grown(1e-9).contains(cell.max()) && fit.pattern.window.contains_rect(&cell);
    let weight =
        |u, x| CELLS.iter().position(|&cell| cell_at(u, cell).contains(x)).map_or(0.0, |cell| MASSES[cell]);
    shifts
        .filter(|&u| CELLS.iter().all(|&cell| is_inside(cell_at(u, cell))))
        .map(|u| fit.pattern.points.iter().map(|&x| weight(u, x) / (SIDE * SIDE)).collect())
        .collect()
}

#[test]
fn both_fast_paths_equal_a_pass_over_all_shifts_and_points() {
    let (fit, mesh) = setting();
    let inverses: Vec<f64> = fit.point_intensity().iter().map(|intensity| intensity.recip()).collect();
    let terms: Vec<Vec<f64>> =
        shifted_weights(&fit).iter().map(|weights| times(weights, &inverses)).collect();
    let centre = terms.iter().flatten().sum::<f64>() / terms.len() as f64;
    let less_own = |terms: &Vec<f64>| (terms.iter().sum::<f64>() - centre).powi(2) - dot(terms, terms);
    let literal = terms.iter().map(less_own).sum::<f64>() / terms.len() as f64;
    let copies = Copies::new(&fit, &mesh, &CELLS, "", "").unwrap();
    assert_eq!(copies.count, terms.len());
    assert_relative_eq!(copies.pair_term(&MASSES), literal, max_relative = 1e-10);
    assert_relative_eq!(copies.form().pair_term(&MASSES), literal, max_relative = 1e-10);
}

#[test]
fn one_thinning_equals_equation_6() {
    let (fit, mesh) = setting();
    let copies = Copies::new(&fit, &mesh, &CELLS, "", "").unwrap();
    let (least, mut rng) = (copies.least_intensity(), random::stream(3, 0));
    let kept: Vec<f64> =
        fit.point_intensity().iter().map(|at| f64::from(rng.random::<f64>() < least / at)).collect();
    let sums: Vec<f64> = shifted_weights(&fit).iter().map(|weights| dot(weights, &kept) / least).collect();
    let literal = [mean(&sums), mean(&times(&sums, &sums))];
    assert_relative_eq!(
        copies.thinned_moments(&MASSES, &mut random::stream(3, 0))[..],
        literal,
        max_relative = 1e-10
    );
}

#[test]
fn a_region_that_fills_the_window_is_refused() {
    let (fit, mesh) = setting();
    let cells: Vec<_> = (0..144).map(|i| [i % 12, i / 12]).collect();
    let error = Copies::new(&fit, &mesh, &cells, "the square", "Shrink it.").err().unwrap();
    assert!(error.code == Code::WindowTooSmall && error.message.contains("the square"), "{error}");
}
