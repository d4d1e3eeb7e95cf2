use approx::assert_relative_eq;
use rand::RngExt;
use serde_json::json;

use super::{files::UTM_17N, *};
use crate::{
    geometry::{Mesh, Rect, squared_distance},
    input::crs::metres_per_degree,
    model::Covariates,
    support::random,
};

const PLOT: Rect = Rect { xmin: 0.0, xmax: 4_000.0, ymin: 0.0, ymax: 3_000.0 };

/// The points, window and two covariates of one plot, written out in the coordinates that `place` gives.
fn survey(names: &str, place: impl Fn(Point) -> Point) -> PrepareRequest {
    let surfaces = |[x, y]: Point| [(x / 500.0).sin() + y / 2_000.0, (y / 400.0).cos()];
    let mut rng = random::stream(1, 0);
    let tries = (0..12_000)
        .map(|_| ([rng.random_range(0.0..4_000.0), rng.random_range(0.0..3_000.0)], rng.random::<f64>()));
    let trees = tries
        .filter(|&(at, u)| u.ln() < 0.8 * surfaces(at)[0] - 0.6 * surfaces(at)[1] - 2.6)
        .map(|(at, _)| at);
    let table = |locations: Vec<Point>| {
        let row = |at| format!("{},{},{},{}\n", place(at)[0], place(at)[1], surfaces(at)[0], surfaces(at)[1]);
        format!("{names},a,b\n{}", locations.into_iter().map(row).collect::<String>()).into_bytes()
    };
    let grid = table(Mesh::regular(&PLOT, [40, 30]).centres().collect());
    let covariate =
        |name: &str| (name.to_owned(), read_raster(&grid, &options(json!({ "value": name }))).unwrap());
    PrepareRequest {
        points: points(table(trees.collect())),
        window: Some(read_window(&table(PLOT.corners().into()), &plain()).unwrap()),
        covariates: ["a", "b"].map(covariate).into(),
        ..Default::default()
    }
}

fn in_degrees([longitude, latitude]: Point) -> impl Fn(Point) -> Point {
    let [east, north] = metres_per_degree(latitude);
    move |[x, y]| [longitude + (x - 2_000.0) / east, latitude + (y - 1_500.0) / north]
}

fn coefficients(request: &PrepareRequest) -> (Vec<f64>, Vec<String>) {
    let mut notes = Notes::default();
    let layers = request.layers();
    let fit = layers.fit(None, &mut notes).unwrap();
    (fit.estimate.values().iter().copied().collect(), notes.into())
}

#[test]
fn degrees_give_the_fit_of_their_projected_twin() {
    let (twin, _) = coefficients(&survey("x,y", |at| at));
    for centre in [[-78.1, 38.9], [20.0, -70.0]] {
        let (estimates, notes) = coefficients(&survey("lon,lat", in_degrees(centre)));
        assert_relative_eq!(estimates[..], twin[..], max_relative = 0.01);
        assert_noted(&notes, "from longitude and latitude to local metres");
    }
}

#[test]
fn the_antimeridian_is_crossed() {
    let place = in_degrees([180.0, -17.0]);
    let mut request =
        survey("lon,lat", |at| [place(at)[0] - if place(at)[0] > 180.0 { 360.0 } else { 0.0 }, place(at)[1]]);
    assert_relative_eq!(
        coefficients(&request).0[..],
        coefficients(&survey("x,y", |at| at)).0[..],
        max_relative = 0.01
    );
    let [[west, south], [east, north]] = [PLOT.min(), PLOT.max()].map(place);
    request.window = Some(Region::rectangle([west, east - 360.0], [south, north]));
    assert_relative_eq!(prepare(&request).unwrap().area, PLOT.area(), max_relative = 1e-4);
}

#[test]
fn local_metres_are_metres() {
    // A degree of latitude at 45° is 111,132 m, and one of longitude 78,847 m.
    let request = PrepareRequest {
        points: points("lat,lon\n44°54'N,10\n45°6'N,10\n45,9.9\n45,10.1\n"),
        ..Default::default()
    };
    let at = locations(&prepare(&request).unwrap().points);
    let lengths =
        [squared_distance(at[0], at[1]), squared_distance(at[2], at[3])].map(|squared| 5.0 * squared.sqrt());
    assert_relative_eq!(lengths[..], [111_132.0, 78_847.0], epsilon = 1.0);
}

#[test]
fn layers_go_to_the_projected_system_that_one_has() {
    // The central meridian of zone 17 is 81° W, along which 40° N is 4,429,529.03 m from the equator.
    let raster = Raster {
        crs: Some("epsg:32617".into()),
        ..Raster::new([499e3, 4_427e3], [2e3; 2], [1, 1], vec![1.0])
    };
    let window =
        Region { crs: Some(UTM_17N.into()), ..Region::rectangle([499.5e3, 500.5e3], [4_427e3, 4_428e3]) };
    let request = PrepareRequest {
        points: points("lon,lat\n-81,40\n"),
        window: Some(window.clone()),
        covariates: Covariates::from([("a".into(), raster.clone())]),
        ..Default::default()
    };
    let report = prepare(&request).unwrap();
    let at = locations(&report.points)[0];
    assert_relative_eq!(at[..], [500e3, 0.9996 * 4_429_529.03], epsilon = 0.05);
    assert_eq!((report.window.xmin, &report.covariates["a"].values), (window.xmin, &raster.values));
}

#[test]
fn an_old_datum_is_shifted_or_warned_of() {
    let in_system = |crs: String| {
        let window = Region { crs: Some(crs), ..Region::rectangle([4e5, 5e5], [2e5, 3e5]) };
        prepare(&PrepareRequest {
            points: points("lon,lat\n-1.5,52.5\n"),
            window: Some(window),
            ..Default::default()
        })
        .unwrap()
    };
    let british = r#"PROJCS["British_National_Grid",GEOGCS["GCS",DATUM["D_OSGB_1936",SPHEROID["Airy_1830",6377563.396,299.3249646]],PRIMEM["Greenwich",0.0],UNIT["Degree",0.0174532925199433]],PROJECTION["Transverse_Mercator"],PARAMETER["False_Easting",400000.0],PARAMETER["False_Northing",-100000.0],PARAMETER["Central_Meridian",-2.0],PARAMETER["Scale_Factor",0.9996012717],PARAMETER["Latitude_Of_Origin",49.0],UNIT["Meter",1.0]]"#;
    let [by_name, by_code] = [british, "EPSG:27700"].map(|crs| locations(&in_system(crs.into()).points)[0]);
    assert_relative_eq!(by_name[..], by_code[..], epsilon = 0.01);
    assert_noted(&in_system(british.replace("OSGB", "Other")).notes, "Warning: The datum");
}

#[test]
fn a_garbled_system_is_refused() {
    let points = Points {
        crs: Some("+proj=lcc +lat_1=µ\" +ellps=GRS80".into()),
        ..Points::new(vec![1.0], vec![2.0])
    };
    assert_fails(prepare(&PrepareRequest { points, ..Default::default() }), Code::BadArgument, "can convert");
}

#[test]
fn web_mercator_is_not_taken_for_ground_metres() {
    let y = 6_378_137.0 * 75_f64.to_radians().tan().ln();
    let points = Points { crs: Some("EPSG:3857".into()), ..Points::new(vec![0.0, 1e3], vec![y, y + 1e3]) };
    assert_relative_eq!(
        prepare(&PrepareRequest { points, ..Default::default() }).unwrap().area,
        0.25e6,
        max_relative = 0.01
    );
}

#[test]
fn a_layer_with_no_system_follows_the_others_or_is_named() {
    let mut request = survey("lon,lat", in_degrees([-78.1, 38.9]));
    request.covariates["a"].crs = None;
    assert_noted(&prepare(&request).unwrap().notes, "`a` were taken to be in longitude and latitude");
    request.window = Some(Region::rectangle([0.0, 400.0], [0.0, 640.0]));
    assert_fails(prepare(&request), Code::BadArgument, "those of the window are in no named system");
}

#[test]
fn degrees_are_never_assumed_or_ignored_in_silence() {
    let notes = |file: &str| {
        prepare(&PrepareRequest { points: points(file), ..Default::default() }).unwrap().notes.concat()
    };
    assert!(notes("X,Y\n-78.11,38.81\n-78.12,38.83\n").contains("could be longitude and latitude"));
    assert!(!notes("x,y\n0.11,0.81\n0.92,0.13\n").contains("longitude"));
    assert_eq!(
        points("X,Y,Latitude,Longitude\n-78.1,38.8,38.8,-78.1\n-78.2,38.9,38.9,-78.2\n").crs.unwrap(),
        "EPSG:4326"
    );
    assert_fails(read_points(b"lon,lat\n35.1,139.2\n", &plain()), Code::BadFile, "swap `x` and `y`");
    assert_eq!(points("lon,lat\n-78.1,38.8\n0,0\n").x[..], [-78.1]);
    assert_eq!(points("lon,lat\n747392,4308518\n").crs, None);
}

#[test]
fn slopes_are_per_metre_in_degrees_too() {
    let mut request = survey("lon,lat", in_degrees([20.0, -70.0]));
    request.covariates["a"].values =
        Mesh::regular(&PLOT, [40, 30]).centres().map(|[x, y]| 0.3 * x - 0.4 * y).collect();
    request.slopes.insert("slope".into(), "a".into());
    let slopes = prepare(&request).unwrap().covariates["slope"].values.clone();
    assert!(slopes.iter().filter(|slope| (*slope - 0.5).abs() < 1e-3).count() * 100 > slopes.len() * 99);
}
