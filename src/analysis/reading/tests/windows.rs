use serde_json::json;

use super::*;

fn window(file: impl AsRef<[u8]>) -> Region {
    read_window(file.as_ref(), &plain()).unwrap()
}

#[test]
fn rings_are_told_apart_by_a_column_a_gap_or_closing() {
    let files = [
        "\"\",x,y,id\n1,0,0,1\n2,10,0,1\n3,10,10,1\n4,0,10,1\n5,2,2,2\n6,2,4,2\n7,4,2,2\n",
        "X,Y,L1,L2\n0,0,1,1\n0,10,1,1\n10,10,1,1\n10,0,1,1\n0,0,1,1\n2,2,2,1\n2,4,2,1\n4,2,2,1\n2,2,2,1\n",
        "x,y\n0,0\n10,0\n10,10\n0,10\nNA,NA\n2,2\n4,2\n2,4\n",
        "id,x,y\n1,0,0\n2,10,0\n3,10,10\n4,0,10\n5,0,0\n6,2,2\n7,4,2\n8,2,4\n",
    ];
    assert_eq!(files.map(|file| area(&window(file))), [98.0; 4]);
}

#[test]
fn rectangles_come_as_limits_corners_or_vertices() {
    for file in ["xmin,ymin,xmax,ymax\n1,2,5,9\n", "x,y\n1,2\n5,9\n", "1 2\n1 9\n5 9\n5 2\n"] {
        assert_eq!(
            Region { notes: Vec::new(), remarks: Vec::new(), ..window(file) },
            Region::rectangle([1.0, 5.0], [2.0, 9.0])
        );
    }
}

#[test]
fn a_raster_gives_its_cells_with_values() {
    let mask =
        "ncols 3\nnrows 3\nxllcorner 0\nyllcorner 0\ncellsize 2\nnodata_value 0\n0 1 1\n1 1 1\n1 1 0\n";
    assert_eq!(area(&window(mask)), 28.0);
}

#[test]
fn geojson_features_are_joined_or_filtered() {
    let square = |at: f64, side: f64| {
        json!([[at, at], [at + side, at], [at + side, at + side], [at, at + side], [at, at]])
    };
    let feature =
        |name, geometry| json!({ "type": "Feature", "properties": { "name": name }, "geometry": geometry });
    let file = json!({
        "type": "FeatureCollection",
        "crs": { "type": "name", "properties": { "name": "urn:ogc:def:crs:EPSG::32617" } },
        "features": [
            feature("west", json!({ "type": "Polygon", "coordinates": [square(500.0, 10.0), square(501.0, 2.0)] })),
            feature("east", json!({ "type": "MultiPolygon", "coordinates": [[square(505.0, 10.0)], [square(530.0, 1.0)]] })),
        ],
    })
    .to_string();
    let both = window(&file);
    assert_eq!((area(&both), both.crs.as_deref()), (96.0 + 100.0 - 25.0 + 1.0, Some("EPSG:32617")));
    assert_eq!(
        area(&read_window(file.as_bytes(), &options(json!({ "filter": { "name": "west" } }))).unwrap()),
        96.0
    );

    let bare =
        |at, side| window(json!({ "type": "Polygon", "coordinates": [square(at, side)] }).to_string()).crs;
    assert_eq!([bare(0.0, 1.0), bare(500.0, 1.0), bare(45.0, 1.0)], [None, None, Some("EPSG:4326".into())]);
}

#[test]
fn faults_are_named() {
    let read = |file: &str| read_window(file.as_bytes(), &plain());
    assert_fails(read("x,y\n0,0\n1,1\n1,0\n0,1\n"), Code::BadWindow, "crosses itself at (0.5, 0.5)");
    assert_fails(read("x,y\n0,0\n1,1\n2,2\n"), Code::BadWindow, "no area");
    assert_fails(read("x,y\n0,0\n1,0\n1,NA\n0,1\n"), Code::BadFile, "Line 4 has `NA`");
    assert_fails(read("{\"type\": \"Polygon\", \"coordinates\": [[[0, 0]"), Code::BadFile, "line 1");
}
