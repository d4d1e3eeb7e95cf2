//! Labels, classes and windows that are out of the ordinary.

use super::*;
use crate::geometry::Rect;

#[test]
fn bad_labels_get_a_note_or_an_error() {
    let places = clumps(60, &testing::unit_square(), 1).points;
    let request = |label: &dyn Fn(usize) -> Value| {
        let Points { x, y, .. } = Points::of(&places);
        json!({ "points": { "x": x, "y": y, "type": (0..places.len()).map(label).collect::<Vec<_>>() }, "formula": "~ 1" })
    };
    let outcomes = |request: Value| {
        let said = |notes: Result<Vec<String>>| {
            notes.map_or_else(|error| format!("{:?}: {error}", error.code), |notes| notes.join(" "))
        };
        [
            said(fit_by_type(&with(request.clone(), json!({}))).map(|report| report.notes)),
            said(relative_risk(&with(request.clone(), json!({}))).map(|report| report.notes)),
            said(association(&with(request, json!({}))).map(|report| report.notes)),
        ]
    };
    let expect = |label: &dyn Fn(usize) -> Value, words: [&str; 3]| {
        outcomes(request(label))
            .iter()
            .zip(words)
            .for_each(|(said, words)| assert!(said.contains(words), "{said}"));
    };
    expect(&|_| json!("oak"), ["one fit", "TooFewPoints", "TooFewPoints"]);
    expect(&|i| json!(if i == 0 { 7 } else { i % 2 }), ["no fit for `7`", "Left out `7`", "Left out `7`"]);
    expect(&|i| json!((i > 0).then_some(i)), ["label of its own"; 3]);
    expect(&|_| json!(" "), ["label is missing"; 3]);
    expect(&|i| [json!("a"), json!("b"), json!(null), json!("")][i % 4].clone(), ["points with no type"; 3]);
    expect(&|i| json!(["Red oak", "redoak"][i % 2]), ["Warning: The labels `Red oak` and `redoak`"; 3]);
    expect(&|_| json!({ "a": 1 }), ["BadPoints: The points have no types"; 3]);
    let error = relative_risk(&with(request(&|i| json!(i % 2)), json!({ "reference": 2 }))).unwrap_err();
    assert_eq!((error.code, error.options), (Code::BadArgument, vec!["reference".to_owned()]));
    let apart = request(&|i| json!(places[i][0] > 0.7));
    assert_eq!(
        relative_risk(&with(apart, json!({ "formula": "~ x" }))).unwrap_err().code,
        Code::NotEstimable
    );
}

#[test]
fn a_type_travels_with_its_point_through_filters_counts_and_merges() {
    let file = b"x,y,sp,n,dbh\n1,1,oak,2,9\n1,1,ash,1,9\n2,5,elm,1,1\n,3,elm,1,9\n4,2,NA,1,9\n5,5,Oak,1,9\n";
    let read = |more| {
        read_points(file, &with(json!({ "type": "sp", "count": "n", "filter": { "dbh": 9 } }), more)).unwrap()
    };
    assert_eq!(to_value(read(json!({}))).unwrap()["type"], json!(["oak", "oak", "ash", "", "Oak"]));
    let merged = read(json!({ "duplicates": "merge", "compact": true }));
    assert_eq!(
        to_value(&merged).unwrap()["type"],
        json!({ "names": ["oak", "ash", "Oak"], "codes": [0.0, 1.0, null, 2.0] })
    );
    assert_eq!(merged.x[..], [1.0, 1.0, 4.0, 5.0]);
    assert!(merged.notes.iter().any(|note| note.starts_with("Warning: The labels `oak` and `Oak`")));
}

#[test]
fn a_type_that_is_absent_from_a_class_is_fitted_without_it() {
    let request: FitByTypeRequest = with(woods(), json!({}));
    let labels = request.points.types.as_ref().unwrap();
    let rows = request.points.locations().enumerate().map(|(i, point)| (point, labels.get(i).unwrap()));
    let points = typed(rows.filter(|(point, name)| *name != "oak" || point[1] < 0.75).collect());
    let soil = Raster {
        levels: Some(["a", "b", "c", "d"].map(String::from).into()),
        ..raster([1, 4], |[_, y]| (4.0 * y).ceil())
    };
    let request = with::<Value>(woods(), json!({ "points": points, "covariates": { "soil": soil } }));
    let fits = fit_by_type(&with(request.clone(), json!({}))).unwrap().fits;
    let [TypeFit::Fitted(ash), _, TypeFit::Fitted(oak)] = &fits[..] else { panic!("{fits:?}") };
    let alone = fit(&with(request, json!({ "points": only(&points, "oak") }))).unwrap();
    assert_eq!((ash.terms.len(), oak.not_estimable.len(), &oak.upper), (4, 1, &alone.upper));
}

/// Independent uniform types in the unit square, each between two values of x, on three strips of soil.
fn strips(types: &[(&str, usize, [f64; 2])]) -> Value {
    let mut rng = random::stream(7, 0);
    let mut rows = Vec::new();
    for &(name, count, [from, to]) in types {
        rows.extend((0..count).map(|_| ([rng.random_range(from..to), rng.random()], name)));
    }
    let levels = Some(["clay", "loam", "sand"].map(String::from).to_vec());
    let soil = Raster { levels, ..raster([3, 1], |[x, _]| (3.0 * x).ceil()) };
    json!({ "points": typed(rows), "window": Region::rectangle([0.0, 1.0], [0.0, 1.0]), "covariates": { "soil": soil } })
}

fn is_warned(notes: &[String], words: &str) -> bool {
    notes.iter().any(|note| note.starts_with("Warning") && note.contains(words))
}

#[test]
fn effects_against_another_baseline_are_kept_apart() {
    let request = strips(&[("all", 600, [0.0, 1.0]), ("dry", 400, [0.34, 1.0]), ("wet", 400, [0.0, 0.66])]);
    let report = fit_by_type(&with(request.clone(), json!({ "formula": "~ soil + y" }))).unwrap();
    assert_eq!(report.rebased, [vec![], vec!["(Intercept)", "soilsand"], vec![]]);
    assert!(is_warned(&report.notes, "`dry`"));
    let crossed = fit_by_type(&with(request, json!({ "formula": "~ soil * y" }))).unwrap();
    assert_eq!(crossed.rebased[1], ["(Intercept)", "soilsand", "y", "soilsand:y"]);
}

#[test]
fn types_that_lack_different_classes_are_paired_where_both_may_be() {
    let request = strips(&[("dry", 3000, [1.0 / 3.0, 1.0]), ("wet", 3000, [0.0, 2.0 / 3.0])]);
    let k = k_function(&with(request, json!({ "from": "dry", "to": "wet", "r": [0.05] }))).unwrap();
    assert_relative_eq!(k.estimate[0], std::f64::consts::PI * 0.0025, max_relative = 0.04);
}

#[test]
fn a_type_that_lacks_a_class_does_not_stop_the_odds_of_the_others() {
    let request = strips(&[("all", 600, [0.0, 1.0]), ("few", 200, [0.0, 1.0]), ("wet", 50, [0.0, 0.66])]);
    let report = relative_risk(&with(request, json!({}))).unwrap();
    assert_eq!(report.types, ["few"]);
    assert!(report.notes.iter().any(|note| note.starts_with("Left out `wet`")));
}

#[test]
fn a_short_distance_is_tested_at_that_distance_or_with_a_warning() {
    let mut rng = random::stream(8, 0);
    let mut rows: Vec<(Point, &str)> = (0..4000).map(|i| (rng.random(), ["a", "b"][i % 2])).collect();
    let twins: Vec<_> = rows.iter().step_by(2).take(70).map(|&([x, y], _)| ([x + 1e-4, y], "b")).collect();
    rows.extend(twins);
    let at =
        |r: f64| association(&with(json!({ "points": typed(rows.clone()) }), json!({ "r": r }))).unwrap();
    let (resolved, blurred) = (at(0.003), at(0.0005));
    assert!(resolved.pairs[0].p < 0.001 && !is_warned(&resolved.notes, "p-values"), "{resolved:?}");
    assert!(is_warned(&blurred.notes, "neighbours within 0.0026"), "{:?}", blurred.notes);
}

#[test]
fn plots_too_far_apart_to_shift_are_refused() {
    let plot = |at: f64| Rect::at([at, at], [1.0; 2]).corners().to_vec();
    let mut request: AssociationRequest =
        with(strips(&[("a", 50, [0.0, 1.0]), ("b", 50, [0.0, 1.0])]), json!({ "covariates": {}, "r": 0.1 }));
    request.window = Some(Region::polygon(vec![plot(0.0), plot(500.0)]));
    assert_eq!(association(&request).unwrap_err().code, Code::WindowTooSmall);
    request.window = Some(Region::polygon(vec![plot(0.0), plot(40.0)]));
    assert!(is_warned(&association(&request).unwrap().notes, "shifts leave"));
}

#[test]
fn a_minus_sign_and_none_are_labels() {
    let options = from_value(json!({ "type": 3 })).unwrap();
    let labels = read_points(b"x,y,cd8\n1,1,+\n2,3,-\n3,2,None\n4,4,NA\n", &options).unwrap().types.unwrap();
    assert_eq!([0, 1, 2, 3].map(|point| labels.get(point)), [Some("+"), Some("-"), Some("None"), None]);
}
