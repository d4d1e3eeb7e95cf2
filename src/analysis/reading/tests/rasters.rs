use serde_json::json;

use super::*;

#[track_caller]
pub fn assert_is_the_sample(raster: &Raster) {
    assert_eq!([raster.x0, raster.y0, raster.dx, raster.dy], [100.0, 200.0, 10.0, 10.0]);
    assert_eq!(([raster.nx, raster.ny], cells(raster)), ([3, 2], vec![4.0, -1.0, 6.5, 1.0, 2.0, 3.0]));
}

#[test]
fn every_form_gives_the_same_raster() {
    let files = [
        "ncols 3\r\nnrows 2\r\nxllcorner 100\r\nyllcorner 200\r\ncellsize 10\r\nNODATA_value -9\r\n1 2 3\r\n4 -9 6.5\r\n",
        "A title\n\nNCOLS\t3\nNROWS\t2\nXLLCENTER\t105\nYLLCENTER\t205\nDX 10\nDY 10\n1 2 3 4\nnan 6.5",
        "ncols 3\nnrows 2\nxllcorner 100,0\nyllcorner 200\ncellsize 10.0\n1 2 3\n4 -9999 6,5\n",
        "node_id,x,y,elev\n\"1,1\",105,205,4\n\"1,2\",105,215,1\n\"2,1\",115,205,NA\n\"2,2\",115,215,2\n\"3,1\",125,205,6.5\n\"3,2\",125,215,3\n",
        "125 215 3\n105 205 4\n125 205 6.5\n105 215 1\n115 215 2\n",
    ];
    files.iter().for_each(|file| assert_is_the_sample(&read_raster(file.as_bytes(), &plain()).unwrap()));
    let placed = options(json!({ "extent": { "xmin": 100, "xmax": 130, "ymin": 200, "ymax": 220 } }));
    for matrix in
        ["1,2,3\n4,,6.5\n", "1;2;3;\n4;NA;6,5;\n", "\"\",\"V1\",\"V2\",\"V3\"\n\"1\",1,2,3\n\"2\",4,NA,6.5\n"]
    {
        assert_is_the_sample(&read_raster(matrix.as_bytes(), &placed).unwrap());
    }
}

#[test]
fn a_matrix_warns_of_the_empty_lines_that_it_leaves_out() {
    let placed = options(json!({ "extent": { "xmin": 0, "xmax": 3, "ymin": 0, "ymax": 3 } }));
    let is_warned = |matrix: &str| {
        read_raster(matrix.as_bytes(), &placed).unwrap().notes.concat().contains("Warning: Empty rows")
    };
    let matrices = [",,\n1,2,3\n4,5,6\n", "1,2,\n4,5,\n7,8,\n", "1,2,3\n\n4,,6\n"];
    assert_eq!(matrices.map(is_warned), [true, true, false]);
}

#[test]
fn rounded_nodes_still_make_a_grid() {
    let rows: String = (0..120)
        .map(|i| {
            format!("{:.4},{:.4},{i}\n", 10.0 + f64::from(i % 40) / 120.0, 50.0 + f64::from(i / 40) / 120.0)
        })
        .collect();
    let raster = read_raster(format!("lon,lat,rain\n{rows}").as_bytes(), &plain()).unwrap();
    assert_eq!((raster.nx, raster.ny, raster.crs.as_deref()), (40, 3, Some("EPSG:4326")));
    assert_eq!(cells(&raster), (0..120).map(f64::from).collect::<Vec<_>>());
}

#[test]
fn codes_and_words_become_categories() {
    let grid = b"ncols 3\nnrows 2\nxllcorner 0\nyllcorner 0\ncellsize 1\n40 10 10\n20 -9999 40\n";
    assert_noted(&read_raster(grid, &plain()).unwrap().notes, "set `categorical`");
    let coded = read_raster(grid, &options(json!({ "categorical": true }))).unwrap();
    assert_eq!(
        (cells(&coded), coded.levels.unwrap()),
        (vec![2.0, -1.0, 3.0, 3.0, 1.0, 1.0], ["10", "20", "40"].map(String::from).into())
    );

    let table = b"x,y,soil,pH\n0,0,sand,5\n1,0,clay,6\n0,1,clay,7\n1,1,sand,8\n";
    assert_fails(read_raster(table, &plain()), Code::AmbiguousFile, "`soil` and `pH`");
    let named = read_raster(table, &options(json!({ "value": "soil" }))).unwrap();
    assert_eq!(
        (cells(&named), named.levels.unwrap()),
        (vec![2.0, 1.0, 1.0, 2.0], vec!["clay".into(), "sand".into()])
    );
}

#[test]
fn faults_are_named() {
    let header = "ncols 2\nnrows 2\nxllcorner 0\nyllcorner 0\ncellsize 1\n";
    let faults = [
        (format!("{header}1 2\n3\n"), Code::BadFile, "which is 4, but the file holds 3"),
        (format!("{header}1 2\n3 4 5\n"), Code::BadFile, "holds 5"),
        (format!("{header}1 2\n3 x4\n"), Code::BadFile, "Line 7 has `x4`"),
        (header.replace("cellsize 1\n", "1 2 3 4"), Code::BadFile, "`cellsize`"),
        ("x,y,z\n0,0,1\n1,0,2\n2.4,1,3\n".into(), Code::BadRaster, "`x` are not evenly spaced"),
        ("x,y,z\n0,0,1\n1,1,2\n0,0,3\n".into(), Code::BadRaster, "second value on line 4"),
        ("1 2 3 4 5 6\n7 8 9 1 2 3\n".into(), Code::AmbiguousFile, "`extent`"),
    ];
    for (file, code, words) in faults {
        assert_fails(read_raster(file.as_bytes(), &plain()), code, words);
    }
}
