use proptest::prelude::*;

use super::*;
use crate::testing::{clumps, holed_window, scattered, unit_square};

fn outlined(points: &[Point], looseness: f64) -> Window {
    let tissue = Tissue::new(points).unwrap();
    tissue.outline(&frame(points), looseness * tissue.radius)
}

#[test]
fn it_finds_the_area_of_a_holed_window_and_no_holes_in_a_whole_one() {
    for window in [holed_window(), unit_square()] {
        let outlines: Vec<Window> =
            (0..10).map(|seed| outlined(&scattered(4000, &window, seed), 1.0)).collect();
        let mean = outlines.iter().map(Window::area).sum::<f64>() / 10.0;
        assert!((0.995..1.015).contains(&(mean / window.area())), "{mean} for {}", window.area());
        let has_hole = |outline: &&Window| !outline.contains([0.38, 0.37]);
        assert_eq!(outlines.iter().filter(has_hole).count(), if window.is_rectangle() { 0 } else { 10 });
    }
}

#[test]
fn nests_of_points_do_not_hide_a_hole() {
    let nests = scattered(2000, &unit_square(), 1)
        .into_iter()
        .enumerate()
        .map(|(place, [x, y])| [0.1 * x + 0.2 * (place % 5) as f64, 0.6 + 0.1 * y]);
    assert!(
        !outlined(&[scattered(3000, &holed_window(), 2), nests.collect()].concat(), 1.0)
            .contains([0.38, 0.37])
    );
}

#[test]
fn a_looser_outline_holds_more_and_in_the_end_is_the_frame() {
    let points = scattered(2000, &holed_window(), 1);
    let areas = [0.6, 1.0, 4.0, 1e6].map(|looseness| outlined(&points, looseness).area());
    assert!(areas.is_sorted_by(|a, b| a < b), "{areas:?}");
    approx::assert_relative_eq!(areas[3], frame(&points).area(), epsilon = 1e-9);
}

#[test]
fn few_or_repeated_points_show_no_holes() {
    assert!(Tissue::new(&scattered(20, &unit_square(), 1)).is_none());
    assert!(Tissue::new(&[[0.0, 0.0], [1.0, 1.0], [0.0, 1.0]].repeat(40)).is_none());
    assert!(Tissue::new(&[]).is_none());
}

proptest! {
    #![proptest_config(crate::testing::seeded(48))]

    #[test]
    fn it_is_a_sound_window_round_every_point_in_any_units_and_order(
        seed in 0..1000_u64, count in 60..900_usize, looseness in 0.2..3.0, scale in 1e-3..1e4_f64, shift in -1e3..1e3,
    ) {
        let points = clumps(count, &holed_window(), seed).points;
        let outline = outlined(&points, looseness);
        prop_assert!(points.iter().all(|&point| outline.contains(point)));
        let checked = Window::polygon(outline.rings().to_vec()).unwrap();
        prop_assert!((checked.area() / outline.area() - 1.0).abs() < 1e-9);
        let moved: Vec<Point> = points.iter().rev().map(|point| point.map(|at| scale * (at + shift))).collect();
        prop_assert!((outlined(&moved, looseness).area() / (scale * scale * outline.area()) - 1.0).abs() < 1e-6);
    }
}
