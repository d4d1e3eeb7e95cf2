mod awkward;
#[cfg(feature = "formats")]
mod files;

use std::f64::consts::PI;

use approx::assert_relative_eq;
use proptest::prelude::*;

use super::*;
use crate::{
    AssociationRequest, KRequest, Labels, Points, Region,
    geometry::Point,
    support::parallel::on_threads,
    testing::{clumps, holed_window},
};

type Cell = (Point, String, String);

/// Twelve images of six subjects in two groups, with three types.
fn cells(seed: u64) -> Vec<Cell> {
    let of_image = |image: u64| {
        let points = clumps(200 + 25 * image as usize, &holed_window(), 100 * seed + image).points;
        let kind =
            move |place: usize| ["B", "T", "tumour", "T", "tumour", "tumour", "B"][(place + place / 35) % 7];
        points
            .into_iter()
            .enumerate()
            .map(move |(place, point)| (point, kind(place).to_owned(), format!("A{image}")))
    };
    (0..12).flat_map(of_image).collect()
}

fn request(cells: &[Cell]) -> CompareGroupsRequest {
    let labels = |label: fn(&Cell) -> &String| Some(cells.iter().map(label).collect::<Labels>());
    let locations: Vec<Point> = cells.iter().map(|cell| cell.0).collect();
    let entry = |image: usize| {
        (format!("A{image}"), ImageEntry::new(format!("P{}", image % 6), ["control", "ill"][image % 2]))
    };
    CompareGroupsRequest {
        points: Points {
            types: labels(|cell| &cell.1),
            image: labels(|cell| &cell.2),
            ..Points::of(&locations)
        },
        images: (0..12).map(entry).collect(),
        r: Some(0.06),
        ..Default::default()
    }
}

fn of_pair(request: &CompareGroupsRequest, from: &str, to: &str) -> CompareGroupsRequest {
    CompareGroupsRequest { from: Some(from.into()), to: Some(to.into()), ..request.clone() }
}

#[test]
fn an_images_value_is_that_of_the_single_pattern_in_its_window() {
    let (cells, mut asked) = (cells(1), request(&cells(1)));
    asked.images[3].window = Some(Region::of(&holed_window()));
    asked.images[4].window = Some(Region::rectangle([0.1, 0.9], [0.0, 0.8]));
    let (points, images) = (asked.points.clone(), asked.images.clone());
    let windows = outline_images(&OutlineImagesRequest { points, images, ..Default::default() }).unwrap();
    assert_eq!(windows.outlined.len(), 10);
    let [across, alone] = ["tumour", "T"].map(|to| compare_groups(&of_pair(&asked, "T", to)).unwrap());
    for (across, alone) in across.images.iter().zip(&alone.images) {
        let those = |types: &[&str]| {
            let own = cells.iter().filter(|cell| cell.2 == across.image && types.contains(&&*cell.1));
            request(&own.cloned().collect::<Vec<_>>()).points
        };
        let window = windows.images[&across.image].window.clone();
        let single = AssociationRequest {
            points: those(&["T", "tumour"]),
            window: window.clone(),
            r: asked.r,
            ..Default::default()
        };
        assert_relative_eq!(
            across.ratio.unwrap(),
            crate::association(&single).unwrap().pairs[0].ratio,
            max_relative = 1e-9
        );
        let single =
            KRequest { points: those(&["T"]), window, r: Some(vec![0.06].into()), ..Default::default() };
        assert_relative_eq!(
            alone.ratio.unwrap() * PI * 0.0036,
            crate::k_function(&single).unwrap().estimate[0],
            max_relative = 1e-9
        );
    }
}

#[test]
fn one_pair_has_the_figures_that_it_has_among_all_and_they_follow_from_its_images() {
    let asked = request(&cells(2));
    let every = compare_groups(&asked).unwrap();
    assert_eq!((every.pairs.len(), &every.types[0][..], every.estimate), (6, "tumour", None));
    assert_eq!(
        every.pairs.iter().map(|pair| pair.q.unwrap()).collect::<Vec<_>>(),
        crate::support::false_discovery::q_values(
            &every.pairs.iter().flat_map(|pair| pair.p).collect::<Vec<_>>()
        )
    );
    for pair in &every.pairs {
        let one = compare_groups(&of_pair(&asked, &pair.to, &pair.from)).unwrap();
        let figures =
            [[one.estimate, one.lower, one.upper, one.p], [pair.estimate, pair.lower, pair.upper, pair.p]]
                .map(|all| all.map(Option::unwrap));
        assert_relative_eq!(figures[0][..], figures[1][..], max_relative = 1e-9);
        let mut difference = 0.0;
        for subject in &one.subjects {
            let expected = |image: &ImageValue| {
                (image.counts[0] * (image.counts[1] - usize::from(pair.from == pair.to))) as f64 / image.area
            };
            let own = || one.images.iter().filter(|image| image.subject == subject.subject);
            let ratio = own().map(|image| image.ratio.unwrap() * expected(image)).sum::<f64>()
                / own().map(expected).sum::<f64>();
            assert_relative_eq!(subject.ratio.unwrap(), ratio, max_relative = 1e-9);
            difference += ratio * subject.weight.unwrap() * if subject.group == "ill" { 1.0 } else { -1.0 };
        }
        assert_relative_eq!(one.estimate.unwrap(), difference, epsilon = 1e-9);
        let at_r = |curve: &GroupCurve| curve.estimate[curve.r.iter().position(|&r| r == 0.06).unwrap()];
        assert_relative_eq!(at_r(&one.curves[1]) - at_r(&one.curves[0]), difference, epsilon = 1e-9);
    }
}

#[test]
fn the_reference_turns_the_difference_round_and_a_control_is_the_usual_one() {
    let mut asked = of_pair(&request(&cells(3)), "B", "T");
    let usual = compare_groups(&asked).unwrap();
    asked
        .images
        .values_mut()
        .for_each(|entry| entry.group = entry.group.take().map(|name| name.replace("ill", "acute")));
    assert_eq!(compare_groups(&asked).unwrap().groups, ["control", "acute"]);
    let turned = compare_groups(&CompareGroupsRequest { reference: Some("acute".into()), ..asked }).unwrap();
    assert_relative_eq!(
        [-turned.upper.unwrap(), turned.p.unwrap()][..],
        [usual.lower.unwrap(), usual.p.unwrap()],
        epsilon = 1e-12
    );
}

#[test]
fn more_images_of_the_same_subjects_are_no_more_subjects() {
    let (cells, mut asked) = (cells(4), of_pair(&request(&cells(4)), "B", "T"));
    asked.window = Some(Region::of(&holed_window()));
    let copies = cells.iter().map(|(point, kind, image)| (*point, kind.clone(), format!("{image} again")));
    let again = asked.images.iter().map(|(name, entry)| (format!("{name} again"), entry.clone()));
    let (points, images) = (
        request(&[cells.clone(), copies.collect()].concat()).points,
        asked.images.clone().into_iter().chain(again).collect(),
    );
    let [once, twice] = [asked.clone(), CompareGroupsRequest { points, images, ..asked }]
        .map(|asked| compare_groups(&asked).unwrap());
    assert_eq!((twice.images.len(), twice.subjects.len()), (24, 6));
    assert_relative_eq!(once.p.unwrap(), twice.p.unwrap(), max_relative = 1e-9);
}

#[test]
#[cfg(feature = "formats")]
fn plots_in_degrees_are_compared_in_metres_with_their_windows() {
    let mut asked = of_pair(&request(&cells(5)), "B", "T");
    asked.images.values_mut().for_each(|entry| entry.window = Some(Region::of(&holed_window())));
    let flat = compare_groups(&asked).unwrap();
    // A unit is 100 m, at 50° N.
    let per_degree = crate::input::crs::metres_per_degree(50.0);
    let degrees = |[x, y]: Point| [10.0 + 100.0 * x / per_degree[0], 50.0 + 100.0 * y / per_degree[1]];
    let Points { x, y, .. } = Points::of(&asked.points.locations().map(degrees).collect::<Vec<_>>());
    (asked.points.x, asked.points.y, asked.points.crs, asked.r) = (x, y, Some("lonlat".into()), Some(6.0));
    for window in asked.images.values_mut().flat_map(|entry| &mut entry.window) {
        window.rings.iter_mut().flatten().flatten().for_each(|vertex| *vertex = degrees(*vertex));
    }
    let mapped = compare_groups(&asked).unwrap();
    assert_relative_eq!(mapped.images[0].area, 1e4 * holed_window().area(), max_relative = 0.01);
    assert_relative_eq!(mapped.pairs[0].means[..], flat.pairs[0].means[..], max_relative = 0.01);
}

proptest! {
    #![proptest_config(crate::testing::seeded(6))]

    #[test]
    fn units_place_order_and_threads_change_nothing(seed in 0..1000_u64, scale in 1e-2..1e4_f64, shift in -1e3..1e3_f64) {
        let (cells, asked) = (cells(seed), request(&cells(seed)));
        let first = on_threads(1, || compare_groups(&asked).unwrap());
        prop_assert_eq!(&first, &on_threads(3, || compare_groups(&asked).unwrap()));
        // Each image may have an origin of its own.
        let moved = |(point, kind, image): &Cell| (point.map(|at| scale * (at + shift * image.len() as f64)), kind.clone(), image.clone());
        let mut other = CompareGroupsRequest { r: Some(0.06 * scale), ..request(&cells.iter().rev().map(moved).collect::<Vec<_>>()) };
        other.images.reverse();
        for (a, b) in first.pairs.iter().zip(compare_groups(&other).unwrap().pairs) {
            prop_assert_eq!(&a.from, &b.from);
            prop_assert!((a.p.unwrap() - b.p.unwrap()).abs() < 1e-5 && (a.lower.unwrap() - b.lower.unwrap()).abs() < 1e-5);
        }
    }
}
