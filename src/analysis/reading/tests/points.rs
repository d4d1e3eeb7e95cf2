use serde_json::json;

use super::*;

const CENSUS: &[u8] = b"tag,sp,status,dbh,lx,ly,gx,gy,NAD83_X,NAD83_Y,lat,lon
1,oak,A,10.5,1,2,21,42,747021,4308042,38.81,-78.11
2,ash,A,20,3,4,63,4,747063,4308004,38.82,-78.12
3,oak,D,30,NA,NA,NA,NA,NA,NA,NA,NA
4,oak,D,NA,5,6,5,86,747005,4308086,38.83,-78.13
5,elm,A,50,7,8,97,98,747097,4308098,38.84,-78.14
";

#[test]
fn coordinates_are_found_under_their_usual_names() {
    let planar =
        ["PX,PY", "gx,gy", "Easting,Northing", "Cell X Position,Cell Y Position", "POINT_X,POINT_Y", "XM,YM"];
    for (names, crs) in planar.map(|names| (names, None)).into_iter().chain(
        ["Longitude,Latitude", "decimalLongitude,decimalLatitude", "lng,LAT"]
            .map(|names| (names, Some("EPSG:4326"))),
    ) {
        let (x, y) = names.split_once(',').unwrap();
        let read = points(format!("size,{y},{x}\n9,2,1\n8,4,3\n"));
        assert_eq!((locations(&read), read.crs.as_deref()), (vec![[1.0, 2.0], [3.0, 4.0]], crs), "{names}");
    }
    assert_fails(read_points(b"a,b,c\n4,2,3\n9,5,6\n", &plain()), Code::AmbiguousFile, "`a`, `b` and `c`");
    assert_fails(read_points(b"x,dbh\n4,2\n9,5\n", &plain()), Code::AmbiguousFile, "Which columns");
}

#[test]
fn plot_coordinates_are_chosen_and_the_others_offered() {
    let read = points(CENSUS);
    assert_eq!(read.x[..], [21.0, 63.0, 5.0, 97.0]);
    assert_noted(&read.notes, "Left out 1 row with a missing coordinate (line 4).");
    assert_noted(&read.notes, "`lon, lat`, `NAD83_X, NAD83_Y` and `lx, ly`");
    let seen = inspect(CENSUS, &plain()).unwrap();
    assert_eq!((seen.coordinates.len(), seen.separator, seen.header), (4, Some(','), Some(1)));
    assert_eq!(seen.columns[1].values, [("oak".into(), 3), ("ash".into(), 1), ("elm".into(), 1)]);
    assert_eq!(read_points(CENSUS, &options(json!({ "x": "lon" }))).unwrap().y[0], 38.81);
}

#[test]
fn filters_take_values_lists_and_ranges() {
    let kept =
        |filter| read_points(CENSUS, &options(json!({ "filter": filter }))).map(|points| points.x.to_vec());
    assert_eq!(kept(json!({ "sp": "oak" })).unwrap(), [21.0, 5.0]);
    assert_eq!(kept(json!({ "SP": ["oak", "elm"], "status": "A" })).unwrap(), [21.0, 97.0]);
    assert_eq!(kept(json!({ "dbh": { "min": 20 } })).unwrap(), [63.0, 97.0]);
    assert_eq!(kept(json!({ "dbh": 10.5 })).unwrap(), [21.0]);
    assert_fails(kept(json!({ "sp": "yew" })), Code::BadArgument, "`oak`, `ash` and `elm`");
    assert!(serde_json::from_value::<Condition>(json!({ "least": 20 })).is_err());
}

#[test]
fn a_count_column_is_offered_and_expands() {
    let file = b"x,y,Count\n1,2,3\n4,5,0\n6,7,1\n";
    assert_noted(&points(file).notes, "If `Count` counts");
    let expanded = read_points(file, &options(json!({ "count": "Count" }))).unwrap();
    assert_eq!(expanded.x[..], [1.0, 1.0, 1.0, 6.0]);
    assert_fails(
        read_points(b"x,y,n\n1,2,1.5\n", &options(json!({ "count": "n" }))),
        Code::BadFile,
        "whole number",
    );
}

#[test]
fn duplicates_are_kept_merged_or_jittered() {
    let file = b"x,y\n0,0\n10,0\n0,10\n10,10\n0,0\n0,0\n10,10\n";
    let read = |json| read_points(file, &options(json)).unwrap();
    assert_noted(&points(file).notes, "Warning: The 7 points lie at 4 places");
    assert_eq!(read(json!({ "duplicates": "merge" })).x[..], [0.0, 10.0, 0.0, 10.0]);
    let jittered = read(json!({ "duplicates": "jitter" }));
    assert_noted(&jittered.notes, "Jittered 3 repeated points by up to 5.");
    for (index, (moved, was)) in locations(&jittered).into_iter().zip(locations(&points(file))).enumerate() {
        let distance = crate::geometry::squared_distance(moved, was).sqrt();
        assert!(distance <= 5.0 && (distance > 0.0) == (index >= 4));
        assert!(moved.iter().all(|at| (0.0..=10.0).contains(at)));
    }
    assert_ne!(jittered.x, read(json!({ "duplicates": "jitter", "seed": 2 })).x);
}

#[test]
fn dropped_files_are_told_apart() {
    let kind = |file: &[u8], name: &str| inspect(file, &options(json!({ "name": name }))).unwrap().kind;
    let kinds =
        ["trees.csv", "elev.asc", "window.csv"].map(|name| kind(&crate::testing::bei_file(name), "data"));
    assert_eq!(kinds, [LayerKind::Points, LayerKind::Raster, LayerKind::Window]);
    assert_eq!(kind(b"x,y,z\n0,0,1\n0,5,2\n5,0,3\n5,5,4\n10,0,5\n10,5,6\n", ""), LayerKind::Raster);
    assert_eq!(kind(b"xmin,xmax,ymin,ymax\n0,1,0,1\n", ""), LayerKind::Window);
    assert_eq!(kind(b"x,y\n0,0\n9,9\n", "plot boundary.csv"), LayerKind::Window);
    assert_eq!(kind(b"x,y\n0,0\n9,0\n9,9\n0,9\n", "nests.csv"), LayerKind::Points);
}
