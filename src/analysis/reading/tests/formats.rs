//! The same trees, as GDAL, Arrow and spreadsheet libraries write them: see `tests/fixtures/formats/make.py`.

use std::io::Write;

use approx::assert_relative_eq;
use flate2::{Compression, write::GzEncoder};
use serde_json::json;

use super::{files::*, *};

const TREES: [&str; 12] = [
    "forest.gpkg",
    "forest.kmz",
    "trees.gpx.gz",
    "snappy.parquet",
    "zstd.parquet",
    "int96.parquet",
    "delta.parquet",
    "typed.parquet",
    "geo.parquet",
    "trees.xls",
    "trees.xlsx",
    "trees.ods",
];

fn trees(keeps: impl Fn(i32) -> bool) -> Vec<Point> {
    let place = |i: i32| [8.0 + f64::from(i) / 64.0, 47.0 + f64::from(7 * i % 40) / 128.0];
    (0..150).filter(|&i| keeps(i)).map(place).collect()
}

fn gzipped(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::fast());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

fn with_companions(companions: &[(&str, &[u8])]) -> ReadOptions {
    let companions = companions.iter().map(|&(ending, bytes)| (ending.into(), bytes.to_vec().into()));
    ReadOptions { companions: companions.collect(), ..plain() }
}

#[test]
fn every_format_gives_the_same_trees() {
    for name in TREES {
        let file = format_file(name);
        let kept = |filter| {
            let read = read_points(&file, &options(json!({ "filter": filter })));
            locations(&read.unwrap_or_else(|error| panic!("{name}: {error}")))
        };
        assert_eq!(kept(json!({})), trees(|_| true), "{name}");
        assert_eq!(points(&file).crs.as_deref(), Some("EPSG:4326"), "{name}");
        assert_eq!(kept(json!({ "kind": "chêne" })), trees(|i| i % 3 == 2), "{name}");
        assert_eq!(kept(json!({ "dbh": { "max": 350 } })), trees(|i| i <= 20 && i % 10 != 9), "{name}");
        let january = json!({ "seen": { "min": "2022-01-01", "max": "2022-01-31" } });
        assert_eq!(kept(january), trees(|i| (17..48).contains(&i)), "{name}");
        let seen =
            inspect(&file, &options(json!({ "sheet": name.ends_with("gpkg").then_some("trees") }))).unwrap();
        let dated: Vec<&str> =
            seen.columns.iter().filter(|column| column.dates).map(|c| c.name.as_str()).collect();
        assert_eq!((seen.kind, &dated[..], seen.rows.len()), (LayerKind::Points, &["seen"][..], 8), "{name}");
        assert_eq!(seen.geometry, ["forest", "trees.gpx", "geo"].iter().any(|start| name.starts_with(start)));
    }
}

#[test]
fn the_shared_cases_are_read() {
    let cases = [
        ("places.gpkg", 48.89511),
        ("places.kml", 48.89511),
        ("places.gpx", 48.89511),
        ("cells.csv.gz", 2720.37),
        ("cell_outlines.geojson", 4494.0),
        ("wkt_only.csv", 6532.0),
        ("wkt_two_numbers.csv", 6532.0),
    ];
    for (name, total) in cases {
        for file in [case(name), gzipped(&case(name))].iter().take(if name.ends_with("gz") { 1 } else { 2 }) {
            assert_relative_eq!(points(file).x.iter().sum::<f64>(), total, max_relative = 1e-6);
        }
    }
    let cases = [
        ("cell_outlines.geojson", json!({ "classification": "Tumour" }), 4),
        ("cp1251.zip", json!({ "sp": "дуб" }), 5),
        ("cp1250.zip", json!({ "sp": "Łódź" }), 5),
        ("cp1252_field.zip", json!({ "höhe": { "min": 10 } }), 10),
        ("appledouble.zip", json!({}), 20),
        ("hidden_sheet.xlsx", json!({}), 20),
        ("merged_cells.xlsx", json!({ "sp": "oak" }), 10),
        ("unquoted.tsv", json!({}), 20),
        ("dated.csv", json!({ "date": { "min": "2022-01-01", "max": "2022-12-31" } }), 4),
    ];
    for (name, filter, count) in cases {
        assert_eq!(
            read_points(&case(name), &options(json!({ "filter": filter }))).unwrap().x.len(),
            count,
            "{name}"
        );
    }
    let window = read_window(&case("empty_polygon.geojson"), &options(json!({ "crs": "planar" }))).unwrap();
    assert_eq!(area(&window), 1.0);
    assert_noted(&window.notes, "Left out 1 feature without polygons");
}

#[test]
fn a_geopackage_gives_the_layer_that_is_wanted() {
    let file = format_file("forest.gpkg");
    assert_eq!(area(&read_window(&file, &plain()).unwrap()), 2.75);
    assert_eq!(area(&read_window(&format_file("plot.kml"), &plain()).unwrap()), 2.75);
    let plot = inspect(&file, &plain()).unwrap();
    assert_eq!(plot.sheets, ["plot", "trees", "streams", "utm"]);
    assert_eq!((plot.columns[2].name.as_str(), &plot.rows[0][2]), ("a \"long\", name", &"x".repeat(2_000)));
    let layer = |name: &str| options(json!({ "sheet": name }));
    assert_eq!(inspect(&zipped(&[("a.gpkg", &file)]), &layer("streams")).unwrap().kind, LayerKind::Lines);
    assert_fails(read_points(&file, &layer("streams")), Code::BadFile, "holds lines");
    assert_eq!(read_points(&file, &layer("utm")).unwrap().crs.as_deref(), Some("EPSG:32632"));
    // `crew` was added after the rows, and `fid` is their id.
    let last = read_points(&file, &options(json!({ "filter": { "crew": "north", "fid": 150 } }))).unwrap();
    assert_eq!(locations(&last), trees(|i| i == 149));
    assert_fails(read_points(&file[..file.len() / 2], &plain()), Code::BadFile, "cut short");
}

#[test]
fn parquet_has_structs_and_leaves_out_lists() {
    let file = format_file("typed.parquet");
    let dead = read_points(&file, &options(json!({ "filter": { "stem.alive": "false" } }))).unwrap();
    assert_eq!(locations(&dead), trees(|i| i % 4 == 2));
    assert_noted(&dead.notes, "hold lists: `tags`");
    assert_fails(read_points(&file[..file.len() - 9], &plain()), Code::BadFile, "cut short");
}

#[test]
fn workbooks_fill_merged_cells_and_keep_their_times() {
    for file in ["trees.xls", "trees.xlsx"].map(format_file) {
        let kept = |filter| locations(&read_points(&file, &options(json!({ "filter": filter }))).unwrap());
        assert_eq!(kept(json!({ "crew": "crew 14" })), trees(|i| i >= 140));
        assert_eq!(kept(json!({ "seen": "2021-12-16" })), trees(|i| i == 1));
        assert_eq!(kept(json!({ "seen": { "max": "2021-12-17T18:00" } })), trees(|i| i < 2));
        assert_noted(&read_points(&file, &options(json!({ "sheet": "stale" }))).unwrap().notes, "is hidden");
    }
    let file = open_document(ODS_CONTENT.as_bytes());
    let oaks = read_points(&file, &options(json!({ "filter": { "sp": "red oak" } }))).unwrap();
    assert_eq!(locations(&oaks), [[1.234, 1.234], [3.0, 3.0], [3.0, 3.0]]);
    assert_eq!(inspect(&file, &plain()).unwrap().sheets, ["new", "old"]);
}

#[test]
fn an_xls_record_that_is_cut_short_is_refused() {
    let mut file = format_file("trees.xls");
    let merged = file.windows(6).position(|bytes| bytes == [0xe5, 0, 122, 0, 15, 0]).unwrap();
    file[merged + 4] += 1;
    assert_fails(read_points(&file, &plain()), Code::BadFile, "damaged");
}

#[test]
fn kml_and_gpx_give_lines_windows_and_attributes() {
    let kept =
        read_points(KML.as_bytes(), &options(json!({ "filter": { "folder": "R&D", "n": 2 } }))).unwrap();
    assert_eq!(locations(&kept), [[8.5, 47.25], [8.75, 47.5]]);
    assert_eq!(area(&read_window(KML.as_bytes(), &plain()).unwrap()), 0.5);
    let polish = KML.replace("UTF-8", "ISO-8859-2").replace("R&amp;D", "Łódź");
    let legacy = encoding_rs::ISO_8859_2.encode(&polish).0;
    assert!(read_points(&legacy, &options(json!({ "filter": { "folder": "Łódź" } }))).is_ok());
    assert_fails(
        read_points(KML.replace("8.5,", "8,5,").as_bytes(), &plain()),
        Code::BadFile,
        "decimal points",
    );
    assert_fails(read_points(&KML.as_bytes()[..KML.len() - 8], &plain()), Code::BadFile, "cut short");

    assert_eq!(locations(&points(GPX)), [[8.5, 47.25]]);
    assert_eq!(area(&read_window(GPX.as_bytes(), &plain()).unwrap()), 0.5);
    assert_eq!(read_points(GPX.as_bytes(), &options(json!({ "sheet": "track points" }))).unwrap().x.len(), 4);
    assert_fails(read_points(b"<?xml version='1.0'?><svg/>", &plain()), Code::BadFile, "not KML or GPX");
}

#[test]
fn loose_files_are_read_as_if_zipped() {
    let [shp, mut dbf] =
        shapefile(&[(shapefile::Point::new(1.0, 2.0), "?ak"), (shapefile::Point::new(3.0, 4.0), "ash")]);
    let at = dbf.iter().rposition(|&byte| byte == b'?').unwrap();
    dbf[at] = 0xe8;
    let name = |cpg: &str, dbf: &[u8]| {
        inspect(&shp, &with_companions(&[("dbf", dbf), ("cpg", cpg.as_bytes())])).unwrap().rows[0][2].clone()
    };
    let names = ["1250", "ANSI 1251", "88597", "windows-1252\r\n", "UTF-8", ""].map(|cpg| name(cpg, &dbf));
    assert_eq!(names, ["čak", "иak", "θak", "èak", "èak", "èak"]);
    dbf[29] = 0xc8;
    assert_eq!(name("", &dbf), "čak");
    let prj = with_companions(&[("prj", UTM_17N.as_bytes()), ("shx", b"")]);
    let grid = read_raster(b"ncols 2\nnrows 1\nxllcorner 0\nyllcorner 0\ncellsize 1\n1 2\n", &prj).unwrap();
    assert_eq!(
        [read_points(&shp, &prj).unwrap().crs, grid.crs],
        [Some(UTM_17N.into()), Some(UTM_17N.into())]
    );
    assert_fails(read_points(&shp, &with_companions(&[("PRJ", b"")])), Code::BadArgument, "`prj`");
    assert_eq!(options(json!({ "companions": { "cpg": [49] } })), with_companions(&[("cpg", b"1")]));
}

#[test]
fn lines_are_a_kind_of_layer() {
    let line = |vertices: &[[f64; 2]]| {
        (shapefile::Polyline::new(vertices.iter().map(|&[x, y]| shapefile::Point::new(x, y)).collect()), "")
    };
    let ring = [[0.0, 0.0], [2.0, 0.0], [2.0, 2.0], [0.0, 0.0]];
    let [shp, _] = shapefile(&[line(&ring[..2]), line(&ring), line(&ring[1..])]);
    let source = Source::open(&shp[..], &plain(), &mut Notes::default()).unwrap();
    let crate::input::source::Content::Lines(_, lines) = source.content else { panic!("no lines") };
    assert_eq!(lines, [[&ring[..2]], [&ring[..]], [&ring[1..]]]);
    assert_eq!(area(&read_window(&shp, &plain()).unwrap()), 2.0);
}

#[test]
fn a_centroid_allows_for_holes_and_parts() {
    // 600 at (115, 210), less 2 at a third of the way across the hole.
    let centre = [(600.0 * 115.0 - 2.0 * 332.0 / 3.0) / 598.0, (600.0 * 210.0 - 2.0 * 617.0 / 3.0) / 598.0];
    let text =
        "WKT\n\"POLYGON ((100 200,130 200,130 220,100 220,100 200),(110 205,112 205,110 207,110 205))\"";
    for file in [&shapefile(&[(holed_square(), "")])[0], text.as_bytes()] {
        assert_relative_eq!(locations(&points(file))[0][..], centre[..], max_relative = 1e-12);
    }
    let parts = "WKT\n\"MULTIPOLYGON (((0 0,1 0,1 1,0 1,0 0)),((4 0,4 1,7 1,7 0,4 0)))\"";
    assert_eq!(locations(&points(parts)), [[4.25, 0.5]]);
    let cells: serde_json::Value = serde_json::from_slice(&case("cell_outlines.geojson")).unwrap();
    assert_eq!(inspect(cells["features"].to_string().as_bytes(), &plain()).unwrap().kind, LayerKind::Points);
}

#[test]
fn bombs_are_refused() {
    let refuses = |file: &[u8], words| assert_fails(read_points(file, &plain()), Code::TooLarge, words);
    refuses(&gzipped(&[b' '; 1_000_000]).repeat(2_000), "limit of 300 MB");
    let repeated = ODS_CONTENT.replace("rows-repeated=\"2\"", "rows-repeated=\"4000000000\"");
    refuses(
        &open_document(repeated.replace(">3<", &format!(">#{}<", "3".repeat(9_000))).as_bytes()),
        "limit of 100 MB",
    );
    refuses(format!("<kml>{}", "<Folder>".repeat(100_000)).as_bytes(), "levels");
    refuses(format!("<gpx>{}</gpx>", " ".repeat(40_000_000)).as_bytes(), "limit of 40 MB");
    refuses(&[&format_file("trees.xls")[..], &vec![0; 50_000_000]].concat(), "limit of 50 MB");
    refuses(&format_file("too_long.parquet"), "5,000,000");
    assert_fails(read_points(&gzipped(&gzipped(b"x,y")), &plain()), Code::BadFile, "another archive");
    let nested = format!(
        "WKT\nPOINT (1 2)\nPOINT (1 2)\n{}POINT(1 2){}",
        "GEOMETRYCOLLECTION(".repeat(50_000),
        ")".repeat(50_000)
    );
    assert_fails(read_points(nested.as_bytes(), &plain()), Code::BadFile, "Line 4");
}
