//! Images in files: by a column, as many files, and in a table of their own.

use serde_json::{Value, json};

use super::*;
use crate::{Code, LayerKind, ReadOptions, inspect, read_points, testing::zipped};

fn options(json: Value) -> ReadOptions {
    serde_json::from_value(json).unwrap()
}

/// Six points in each image, all on one frame. `lead` gives an image's first cells.
fn table(head: &str, images: usize, lead: impl Fn(usize) -> String) -> Vec<u8> {
    let row = |point: usize| {
        format!("{},{},{},{}\n", lead(point / 6), point % 6 * 7 % 5, point % 6, ["T", "B"][point % 2])
    };
    format!("{head},x,y,type\n{}", (0..6 * images).map(row).collect::<String>()).into_bytes()
}

fn names(points: &Points) -> &[String] {
    &points.image.as_ref().unwrap().names
}

#[test]
fn a_table_of_cells_gives_its_images_subjects_and_groups() {
    let file = table("Image ID,Patient,condition", 4, |image| {
        format!("A{image},P{},{}", image / 2, ["ill", "well"][image / 2])
    });
    let seen = inspect(&file, &Default::default()).unwrap();
    let columns =
        [&seen.image_column, &seen.subject_column, &seen.group_column].map(|name| name.as_deref().unwrap());
    assert_eq!(
        (seen.kind, seen.has_images, columns),
        (LayerKind::Points, true, ["Image ID", "Patient", "condition"])
    );
    let points = read_points(&file, &options(json!({ "image": "Image ID", "type": "type" }))).unwrap();
    assert_eq!((points.image.as_ref().unwrap().get(6), points.x.len()), (Some("A1"), 24));
    // Neither a pooling nor a repeated location is left to warn of.
    assert!(
        points.remarks.iter().all(|remark| remark.kind == crate::Topic::Reading && remark.options.is_empty()),
        "{:?}",
        points.notes
    );
    let merged = read_points(
        &[&file[..], b"A0,P0,ill,0,0,T\n"].concat(),
        &options(json!({ "image": 1, "duplicates": "merge" })),
    )
    .unwrap();
    assert_eq!((merged.x, merged.image), (points.x, points.image));
    assert_eq!(read_images(&file, &Default::default()).unwrap().images["A2"], ImageEntry::new("P1", "well"));
}

#[test]
fn images_that_are_numbered_within_patients_are_not_pooled() {
    let file = table("patient,roi", 6, |image| format!("P{},{}", image / 2, image % 2));
    assert_eq!(inspect(&file, &Default::default()).unwrap().image_column.unwrap(), "patient + roi");
    assert_eq!(
        names(&read_points(&file, &options(json!({ "image": "patient + roi" }))).unwrap())[5],
        "P2 / 1"
    );
    assert!(
        read_points(&file, &options(json!({ "image": "roi" })))
            .unwrap()
            .notes
            .concat()
            .contains("Set `image` to `roi + patient`")
    );
    let error = read_images(&file, &options(json!({ "image": "roi", "subject": "patient" }))).unwrap_err();
    assert!(error.message.contains("two subjects") && error.message.contains("`patient + roi`"), "{error}");
}

#[test]
fn an_image_in_two_groups_is_refused_and_a_column_of_the_points_is_no_group() {
    let file = table("image,group", 4, |image| format!("A{image},{}", image / 2));
    let error = read_images(&[&file[..], b"A0,1,9,9,T\n"].concat(), &Default::default()).unwrap_err();
    assert!(
        error.code == Code::BadFile && error.message.contains("`A0` has two groups: `0`, and on line 26 `1`"),
        "{error}"
    );
    let trees = String::from_utf8(file).unwrap().replace("group,x,y,type", "block,x,y,condition");
    assert_eq!(inspect(trees.as_bytes(), &Default::default()).unwrap().group_column, None);
}

#[test]
fn a_table_of_images_gives_their_windows() {
    let area = |file: &str, given: Value| {
        read_images(file.as_bytes(), &options(given)).unwrap().images["b"]
            .window
            .as_ref()
            .map(|window| window.checked().unwrap().area())
    };
    let limits = "plot;xmin;xmax;ymin;ymax;treatment\na;0;1;0;1;dry\nb;1;3,5;0;2;wet\n";
    assert_eq!(inspect(limits.as_bytes(), &Default::default()).unwrap().kind, LayerKind::Images);
    assert_eq!(area(limits, json!({})), Some(5.0));
    assert_eq!(area("image,width,height\na,1,1\nb,4,2\n", json!({})), Some(8.0));
    assert_eq!(area("image,width,height\na,1,1\nb,NA,\n", json!({})), None);
    assert_eq!(
        area("image,x,y\na,0,0\na,9,0\na,0,9\nb,0,0\nb,4,0\nb,0,3\n", json!({ "shapes": true })),
        Some(6.0)
    );
    // Here the limits are those of cells.
    assert_eq!(area("image,xmin,xmax,ymin,ymax\nb,0,1,0,1\nb,4,5,4,5\n", json!({})), None);
    let feature = |name: &str| json!({ "type": "Feature", "properties": { "roi": name }, "geometry": { "type": "Polygon", "coordinates": [[[0, 0], [400, 0], [0, 300], [0, 0]]] } });
    assert_eq!(
        area(
            &json!({ "type": "FeatureCollection", "features": [feature("a"), feature("b")] }).to_string(),
            json!({})
        ),
        Some(6e4)
    );
}

#[test]
fn files_of_one_shape_are_images_loose_or_zipped() {
    let [a, b] = [1, 2].map(|images| table("note", images, |_| "\"left, top\"".into()));
    let others = json!({ "b1.csv": b, "empty.csv": b"note,x,y,type\n" });
    let loose =
        read_points(&a, &options(json!({ "name": "a1.csv", "others": others, "type": "type" }))).unwrap();
    assert_eq!((names(&loose), loose.x.len()), (&["a1.csv".to_owned(), "b1.csv".to_owned()][..], 18));
    assert!(loose.notes.concat().contains("Warning: Left out `empty.csv`, for having no rows"));
    let zip = zipped(&[("a1.csv", &a), ("notes.csv", b"image,group\na,ill\n"), ("b1.csv", &b)]);
    let seen = inspect(&zip, &Default::default()).unwrap();
    assert_eq!((seen.has_images, seen.image_column.as_deref(), seen.sheets.len()), (true, Some("file"), 3));
    let together = read_points(&zip, &options(json!({ "image": "file", "type": "type" }))).unwrap();
    assert!(together.notes.concat().contains("Warning: Left out `notes.csv`"));
    assert_eq!((together.x, together.types, together.image), (loose.x, loose.types, loose.image));
    assert_eq!(read_points(&zip, &Default::default()).unwrap().x.len(), 6);
}

#[test]
fn a_fault_in_one_of_many_files_names_it_and_its_line() {
    let read = |other: &[u8]| {
        read_points(b"x,y\n1,2\n3,4\n", &options(json!({ "name": "a1.csv", "others": { "b1.csv": other } })))
            .unwrap_err()
            .message
    };
    assert!(read(b"# made today\nx,y\n1,2\n\n3,4\n5,oops\n").starts_with("Line 6 of `b1.csv` has `oops`"));
    assert!(
        read(b"x,y,z\n1,2,3\n")
            .starts_with("`b1.csv` differs from `a1.csv` in its columns: only one of them has `z`")
    );
    assert!(read(b"%PDF").starts_with("In `b1.csv`: "));
}

#[test]
fn columns_are_matched_by_name_and_an_image_in_two_files_is_warned_of() {
    let given =
        options(json!({ "name": "a.csv", "image": "roi", "others": { "b.csv": b"Y,ROI,X\n4,1,3\n" } }));
    let points = read_points(b"roi,x,y\n1,1,2\n", &given).unwrap();
    assert_eq!((&points.x[..], &points.y[..]), (&[1.0, 3.0][..], &[2.0, 4.0][..]));
    assert!(points.notes.concat().contains("Warning: The image `1` is in several files"));
}
