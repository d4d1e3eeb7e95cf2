//! Designs that are faulty or thin.

use super::*;
use crate::Code;

fn changed(change: impl FnOnce(&mut CompareGroupsRequest)) -> crate::Result<CompareGroupsReport> {
    let mut asked = of_pair(&request(&cells(1)), "B", "T");
    change(&mut asked);
    compare_groups(&asked)
}

#[track_caller]
fn assert_warns(report: &CompareGroupsReport, words: &str) {
    assert!(
        report.notes.iter().any(|note| note.starts_with("Warning") && note.contains(words)),
        "{:#?}",
        report.notes
    );
}

#[test]
fn faults_are_named() {
    type Change = fn(&mut CompareGroupsRequest);
    let faults: [(Change, Code, &str); 11] = [
        (
            |asked| asked.images[0].group = Some("odd".into()),
            Code::TooFewPoints,
            "`odd` has one subject, `P0`",
        ),
        (|asked| asked.images.clear(), Code::BadArgument, "No image that has points has a group"),
        (
            |asked| asked.images.retain(|_, entry| entry.group.as_deref() == Some("ill")),
            Code::BadArgument,
            "in the group `ill`",
        ),
        (|asked| asked.points.image = None, Code::BadPoints, "no images"),
        (
            |asked| asked.points.image = Some(["A1"].into_iter().collect()),
            Code::BadPoints,
            "`points.image` one for each",
        ),
        (|asked| asked.to = None, Code::BadArgument, "Give both"),
        (|asked| asked.to = Some("NK".into()), Code::BadArgument, "no point has that type"),
        (|asked| asked.reference = Some("well".into()), Code::BadArgument, "Choose from `control` and `ill`"),
        (|asked| asked.r = Some(0.7), Code::WindowTooSmall, "at most half"),
        (|asked| asked.r = Some(1e-4), Code::TooFewPoints, "neighbours are to be expected"),
        (
            |asked| asked.images[2].window = Some(Region::rectangle([0.0; 2], [0.0, 1.0])),
            Code::BadWindow,
            "In the image `A2`",
        ),
    ];
    for (change, code, words) in faults {
        let error = changed(change).unwrap_err();
        assert!(error.code == code && error.message.contains(words), "{error:?}");
    }
}

#[test]
fn too_many_images_are_refused() {
    let cells: Vec<Cell> =
        (0..20_002).map(|cell| ([f64::from(cell), 0.0], "T".into(), (cell / 2).to_string())).collect();
    let error = compare_groups(&request(&cells)).unwrap_err();
    assert!(error.code == Code::TooLarge && error.message.contains("10,001 images"), "{error}");
}

#[test]
fn doubts_are_warned_of() {
    assert_warns(&changed(|_| {}).unwrap(), "5% is out of reach");
    let unnamed = changed(|asked| asked.images.values_mut().for_each(|entry| entry.subject = None)).unwrap();
    assert_warns(&unnamed, "images are taken to be independent");
    assert!(unnamed.subjects.len() == 12 && !unnamed.notes.concat().contains("out of reach"));
    let misspelt = changed(|asked| {
        _ = asked.images.swap_remove("A1").map(|entry| asked.images.insert("a1".into(), entry))
    })
    .unwrap();
    assert_warns(&misspelt, "lacks `A1`");
    assert_warns(&misspelt, "has `a1`, where there are no points");
    let elsewhere =
        changed(|asked| asked.images[5].window = Some(Region::rectangle([5.0, 6.0], [0.0, 1.0]))).unwrap();
    assert_warns(&elsewhere, "Left out `A5` as empty");
    assert_eq!((misspelt.images.len(), elsewhere.images.len()), (11, 11));
}

#[test]
fn names_match_without_their_extensions_unless_that_is_ambiguous() {
    let rename = |asked: &mut CompareGroupsRequest| {
        asked.images =
            asked.images.drain(..).map(|(name, entry)| (format!("scans/{name}.ome.tif"), entry)).collect();
    };
    assert_eq!(changed(rename).unwrap().p, changed(|_| {}).unwrap().p);
    let twice = changed(|asked| {
        rename(asked);
        asked.images.insert("A0.png".into(), ImageEntry::default());
    });
    assert_warns(&twice.unwrap(), "lacks `A0`");
}

#[test]
fn images_that_lack_a_type_give_no_value_and_a_pair_that_is_too_rare_gives_its_reason() {
    let mut cells = cells(1);
    cells.retain(|cell| cell.1 != "B" || !["A0", "A6", "A1"].contains(&&*cell.2));
    cells[0].1 = "NK".into();
    let one = compare_groups(&of_pair(&request(&cells), "B", "T")).unwrap();
    assert_eq!(
        (&one.pairs[0].subjects[..], one.images[0].ratio, one.subjects[0].ratio),
        (&[2, 3][..], None, None)
    );
    assert!(
        one.notes
            .concat()
            .contains("Left out 3 images with no such pair of points. That leaves no value for `P0`.")
    );
    let every = compare_groups(&request(&cells)).unwrap();
    for pair in &every.pairs {
        let is_rare = pair.from == "NK" || pair.to == "NK";
        assert_eq!((pair.reason.is_some(), pair.q.is_none()), (is_rare, is_rare));
    }
}

#[test]
fn a_subject_in_both_groups_makes_the_design_paired() {
    let paired = changed(|asked| {
        asked
            .images
            .values_mut()
            .enumerate()
            .for_each(|(image, entry)| entry.subject = Some((image / 2).to_string()))
    });
    let paired = paired.unwrap();
    assert_eq!((paired.paired, paired.subjects.len()), (6, 12));
    assert_eq!(
        paired.subjects[0].weight.unwrap() / paired.subjects[1].weight.unwrap(),
        paired.subjects[6].weight.unwrap() / paired.subjects[7].weight.unwrap()
    );
}

#[test]
fn released_functions_ignore_images() {
    let points = request(&cells(1)).points;
    let mean = |points| {
        crate::mean_intensity(&crate::MeanIntensityRequest { points, ..Default::default() }).unwrap()
    };
    assert_eq!(mean(points.clone()), mean(Points { image: None, ..points }));
    let odd: Points = serde_json::from_str(r#"{"x": [1], "y": [2], "image": {"url": "a.png"}}"#).unwrap();
    assert_eq!(odd.image, None);
}

#[test]
fn images_within_a_file_share_its_entry() {
    let entries = [("m1".to_owned(), ImageEntry::new("P1", "ill"))].into_iter().collect();
    let mut notes = crate::support::Notes::default();
    let joined = entries::join(&["m1.csv / 1".into(), "m1.csv / 2".into()], &entries, &mut notes);
    assert!(joined == [entries[0].clone(), entries[0].clone()] && !notes.has_warning());
}

#[test]
fn what_is_left_out_is_said_and_changes_no_other_image() {
    let asked = request(&cells(1));
    let less = CompareGroupsRequest {
        without_images: vec!["A3".into()],
        without_types: vec!["tumour".into()],
        ..asked.clone()
    };
    let [all, some] = [&asked, &less].map(|asked| compare_groups(&of_pair(asked, "B", "T")).unwrap());
    assert_eq!(some.images, [&all.images[..3], &all.images[4..]].concat());
    assert!(
        some.notes.concat().contains("Left out 1 image as asked: `A3`.Left out 1 type as asked: `tumour`.")
    );
    assert_eq!(compare_groups(&less).unwrap().types.len(), 2);
}

#[test]
fn outlines_that_differ_between_the_groups_are_warned_of() {
    let of_image = |image: u64| {
        let points = crate::testing::scattered(900, &crate::testing::unit_square(), image).into_iter();
        let is_tissue = move |&point: &Point| {
            image.is_multiple_of(2) || crate::geometry::squared_distance(point, [0.5; 2]) > 0.06
        };
        points.filter(is_tissue).map(move |point| (point, "T".to_owned(), format!("A{image}")))
    };
    let report = compare_groups(&request(&(0..12).flat_map(of_image).collect::<Vec<_>>())).unwrap();
    assert_warns(&report, "in `ill` of the images' frames");
    let thinned = cells(1)
        .into_iter()
        .enumerate()
        .filter(|(place, cell)| place % 4 == 0 || cell.2.ends_with(['0', '2', '4', '6', '8']));
    let thinned = request(&thinned.map(|kept| kept.1).collect::<Vec<_>>());
    let boxed = CompareGroupsRequest { outline: Some(crate::Outline::Box), ..thinned };
    assert_warns(&compare_groups(&boxed).unwrap(), "drawn round few points");
    let points = request(&cells(1)).points;
    let pooled = crate::association(&AssociationRequest { points, ..Default::default() }).unwrap();
    assert!(pooled.notes.concat().contains("Warning: The points of 12 images were taken as one pattern"));
}
