use serde_json::json;
use tiff::{
    encoder::{Compression, DeflateLevel, colortype::*},
    tags::Tag,
};

use super::{files::*, rasters::assert_is_the_sample, *};

#[test]
fn a_workbook_opens_at_the_sheet_with_coordinates() {
    let notes = sheet("a|b\n7|8");
    let data = sheet("Plot 4\n\n|sp|X|Y\n|oak \"red\"|1.234|2\n|ash, white|3|4,5\n|elm|NA|1\n|oak|5|6");
    let file = workbook(notes.as_bytes(), data.as_bytes());
    let read = points(&file);
    assert_eq!(locations(&read), [[1.234, 2.0], [3.0, 4.5], [5.0, 6.0]]);
    assert_noted(&read.notes, "Read sheet `Data`");
    assert_noted(&read.notes, "(row 6)");
    assert_eq!(read_points(&file, &options(json!({ "sheet": "notes" }))).unwrap().x[..], [7.0]);
}

#[test]
fn geotiffs_of_every_kind_give_the_same_raster() {
    let read = |file: Vec<u8>| read_raster(&file, &plain()).unwrap();
    for compression in [
        Compression::Uncompressed,
        Compression::Lzw,
        Compression::Deflate(DeflateLevel::Fast),
        Compression::Packbits,
    ] {
        let raster = read(geotiff::<Gray32Float>(&[1.0, 2.0, 3.0, 4.0, 99.0, 6.5], compression, &[], ""));
        assert_is_the_sample(&raster);
        assert_eq!(raster.crs.as_deref(), Some("EPSG:32617"));
    }
    let halved = "<GDALMetadata><Item name=\"SCALE\" sample=\"0\" role=\"scale\">0.5</Item></GDALMetadata>";
    assert_is_the_sample(&read(geotiff::<GrayI16>(&[2, 4, 6, 8, 99, 13], Compression::Lzw, &[], halved)));
    for white_is_zero_or_palette in [0, 3] {
        let tags = [(Tag::PhotometricInterpretation, white_is_zero_or_palette)];
        assert_is_the_sample(&read(geotiff::<Gray8>(&[2, 4, 6, 8, 99, 13], Compression::Lzw, &tags, halved)));
    }
}

#[test]
fn overhanging_tiles_from_gdal_are_read() {
    let file = include_bytes!("../../../../tests/reference/tiled.tif");
    let raster = read_raster(file, &options(json!({ "value": "2" }))).unwrap();
    assert_eq!([raster.x0, raster.y0], [747_000.0, 4_308_500.0]);
    let written =
        (0..50).rev().flat_map(|row| (0..70).map(move |column| f64::from((70 * row + column) % 97)));
    assert_eq!(cells(&raster), written.collect::<Vec<_>>());
}

#[test]
fn a_band_must_be_chosen_from_several() {
    let file = geotiff::<RGB8>(&(0..18).collect::<Vec<_>>(), Compression::Lzw, &[], "");
    assert_fails(read_raster(&file, &plain()), Code::AmbiguousFile, "3 bands");
    assert_eq!(
        cells(&read_raster(&file, &options(json!({ "value": "2" }))).unwrap()),
        [10.0, 13.0, 16.0, 1.0, 4.0, 7.0]
    );
}

#[test]
fn zipped_shapefiles_give_windows_and_points() {
    let [shp, dbf] = shapefile(&[(holed_square(), "plot")]);
    let file = zipped(&[
        ("a/plot.shp", &shp),
        ("a/plot.DBF", &dbf),
        ("a/plot.prj", UTM_17N.as_bytes()),
        ("__MACOSX/._plot.shp", b""),
    ]);
    let window = read_window(&file, &plain()).unwrap();
    assert_eq!((area(&window), window.crs.as_deref()), (598.0, Some(UTM_17N)));

    let [shp, dbf] =
        shapefile(&[(shapefile::Point::new(1.0, 2.0), "chêne"), (shapefile::Point::new(3.0, 4.0), "ash")]);
    let file = zipped(&[("trees.shp", &shp), ("trees.dbf", &dbf)]);
    assert_eq!(
        locations(&read_points(&file, &options(json!({ "filter": { "name": "chêne" } }))).unwrap()),
        [[1.0, 2.0]]
    );
    assert_eq!(points(&shp).y[..], [2.0, 4.0]);

    let mut edited = dbf.clone();
    edited[usize::from(dbf[8])] = b'*';
    assert_eq!(points(zipped(&[("trees.shp", &shp), ("trees.dbf", &edited)])).y[..], [4.0]);
}

#[test]
fn a_prj_may_be_utf16_or_empty() {
    let system = |prj: &[u8]| points(zipped(&[("a.csv", b"x,y\n1,2\n"), ("a.prj", prj)])).crs;
    let wide: Vec<u8> = format!("\u{feff}{UTM_17N}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    assert_eq!([system(&wide), system(b"")], [Some(UTM_17N.into()), None]);
}

#[test]
fn geojson_points_keep_their_properties() {
    let feature =
        |sp, geometry| json!({ "type": "Feature", "properties": { "sp": sp, "x": 0 }, "geometry": geometry });
    let at = |x| json!({ "type": "Point", "coordinates": [x, 48.5, 300] });
    let features = [feature("oak", at(2.25)), feature("ash\t\"a\"", at(2.5)), feature("oak", json!(null))];
    let file = json!({ "type": "FeatureCollection", "features": features }).to_string();
    let ash = read_points(file.as_bytes(), &options(json!({ "filter": { "sp": "ash\t\"a\"" } }))).unwrap();
    assert_eq!((locations(&ash), ash.crs.as_deref()), (vec![[2.5, 48.5]], Some("EPSG:4326")));
    assert_noted(&ash.notes, "Left out 1 feature without points.");
}

#[test]
fn an_archive_is_held_to_its_stated_size() {
    let honest = zipped(&[("a.csv", b"x,y\n1,2\n3,4\n5,6\n")]);
    assert_eq!(points(&honest).x.len(), 3);
    let stating = |size: u32| {
        let mut file = honest.clone();
        let entry = file.windows(4).position(|bytes| bytes == b"PK\x01\x02").unwrap();
        file[entry + 24..entry + 28].copy_from_slice(&size.to_le_bytes());
        read_points(&file, &plain())
    };
    assert_fails(stating(2_000_000_000), Code::TooLarge, "Unzipped");
    assert_fails(stating(8), Code::BadFile, "zip archive");
}
