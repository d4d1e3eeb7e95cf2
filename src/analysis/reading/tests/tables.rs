use proptest::prelude::*;
use serde_json::json;

use super::*;

const CLEAN: [Point; 3] = [[1.5, 2.0], [30.25, -4.5], [5.0, 60.75]];

#[test]
fn every_dialect_gives_the_clean_points() {
    let files = [
        "x,y\n1.5,2\n30.25,-4.5\n5,60.75\n",
        "\u{feff}x,y\r\n1.5,2\r\n30.25,-4.5\r\n5,60.75",
        "x,y\r1.5,2\r30.25,-4.5\r5,60.75\r",
        "x;y\n1,5;2\n30,25;-4,5\n5;60,75\n",
        "sep=;\nx;y;\n1.5;2;\n30.25;-4.5;\n5;60.75;\n;;\n",
        "x\ty\n1,5\t2\n30,25\t-4,5\n5\t60,75\n",
        "x|y\n1.5|2\n30.25|-4.5\n5|60.75\n",
        "    x      y\n  1.5      2\n30.25 \t-4.5\n    5  60.75\n",
        "x\t\ty\n1.5\t\t2\n30.25\t-4.5\n5\t\t60.75\n",
        "x y\n1,5 2,0\n30,25 -4,5\n5,0 60,75\n",
        "\"x\",\"y\"\n\"1,5\",\"2\"\n\"30,25\",\"-4,5\"\n\"5\",\"60,75\"\n",
        " Y , X \n2, 1.5\n-4.5, 30.25\n60.75, 5\n",
        "id, note, x, y\n1, \"a, b\", 1.5, 2\n2, \"c\", 30.25, -4.5\n3, d, 5, 60.75\n",
        "1.5,2\n30.25,-4.5\n5,60.75\n",
        "1 1.5 2\n2 30.25 -4.5\n3 5 60.75\n",
        "Plot 7, north slope\nSize,100,200\n\nx,y\n1.5,2\n\n  \n30.25,-4.5\n,\n5,60.75\n",
        "Position,\nx,y\nm,m\n1.5,2\n30.25,-4.5\n5,60.75\n",
        "# made in 2020 by a script\n# x y\n1.5e0 2\n3.025e1 -4.5\n# a remark\n5 60.75\n",
        "```csv\nx,y\n1.5,2\n30.25,−4.5\n5,60.75\n```\n",
        "\"\",\"x\",\"y\"\n\"1\",1.5,2\n\"2\",30.25,-4.5\n\"3\",5,60.75\n",
        "\"x\" \"y\"\n\"1\" 1.5 2\n\"2\" 30.25 -4.5\n\"3\" 5 60.75\n",
        "X,x,y\n1,1.5,2\n2,30.25,-4.5\n3,5,60.75\n",
        ",0,1\n0,1.5,2\n1,30.25,-4.5\n2,5,60.75\n",
        "\"id,\"\"x [nm]\"\",\"\"y [nm]\"\"\"\n1,1.5,2\n2,30.25,-4.5\n3,5,60.75\n",
        "\"x,y\"\n\"1.5,2\"\n\"30.25,-4.5\"\n\"5,60.75\"\n",
        "tag,x,y,note\na,1.5,2,\"two\nlines\"\nb,30.25,-4.5\nc,5,60.75,5\" wide\nTotal,36.75,58.25,\n",
        "x,y\n1.5,2\nx,y\n30.25,-4.5\n5,60.75\nSource: a survey\n",
        "\"id,\"\"x\"\",\"\"y\"\"\"\n7;1,5;2\n3;30,25;-4,5\n9;5;60,75\n",
        "along,across\n1.5,2\n30.25,-4.5\n5,60.75\n",
    ];
    for file in files {
        assert_eq!(locations(&points(file)), CLEAN, "{file}");
    }
}

#[test]
fn every_encoding_gives_the_same_names() {
    let text = "Centroid X µm\tCentroid Y µm\n1.5\t2\n30.25\t-4.5\n5\t60.75\n";
    let utf16 =
        |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect::<Vec<_>>();
    let marked = format!("\u{feff}{text}");
    let western = text.chars().map(|c| c as u8).collect();
    for file in [
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        utf16(text, u16::to_le_bytes),
        western,
    ] {
        let points = points(file);
        assert_eq!((locations(&points), points.unit.as_deref()), (CLEAN.to_vec(), Some("µm")));
    }
    let cyrillic =
        encoding_rs::WINDOWS_1251.encode("x;y;порода\n1;2;берёза повислая\n3;4;сосна обыкновенная\n").0;
    assert_eq!(inspect(&cyrillic, &plain()).unwrap().columns[2].name, "порода");
}

#[test]
fn a_mark_that_may_group_thousands_is_a_question() {
    for file in ["x\ty\n1,234\t5\n987\t6\n", "x,y\n\"1,234\",5\n987,6\n", "x;y\n1.234;5\n987;6\n"] {
        assert_fails(
            read_points(file.as_bytes(), &plain()),
            Code::AmbiguousFile,
            "234`, in column `x` on line 2",
        );
    }
    let first =
        |mark| read_points(b"x\ty\n1,234\t5\n987\t6\n", &options(json!({ "decimal": mark }))).unwrap().x[0];
    assert_eq!([first("."), first(",")], [1234.0, 1.234]);
    assert_eq!(points("x;y\n1.234;5\n1.234,5;6\n").x[..], [1234.0, 1234.5]);
    assert_eq!(points("x\ty\n1,234\t5,5\n").x[0], 1.234);
}

#[test]
fn faults_are_named_by_line_and_value() {
    let faults = [
        ("x,y\r\n1,2\r\n\r\n3,about 4\r\n5,6", "Line 4 has `about 4` in column `y`"),
        ("x,y\r1,2\r3,inf\r5,6", "Line 3 has `inf`"),
        ("x,y\n1o,2\n3,4\n5,6\n", "Line 2 has `1o`"),
        ("1o,2\n3,4\n5,6\n", "Line 1 has `1o`"),
        ("x,y\n1,5,2,5\n3,5,4,5\n", "Line 2 has 4 cells for 2 columns"),
        ("sp,x,y\noak,1,2\nash,7,3,4\nelm,5,6\n", "Line 3 has 4 cells"),
        ("id x y z\n1 1 2 9\n3 4 9\n3 5 6 9\n", "Line 3 has 3 cells"),
        ("x,y,note\n1,2,\"tall\n3,4,\n5,6,short\"\n", "quotation mark on line 2"),
        ("x;y\n1,5;2\n3.25;4\n", "Line 3 has `3.25`"),
        ("x,y\n", "no rows with coordinates"),
        (" \n", "empty"),
        ("Dear reader,\nhello.\n", "two columns of numbers"),
        ("\"\",x\n1,5.5\n2,6.5\n", "two columns of numbers"),
        ("%PDF-1.7", "PDF"),
        ("```json\n{\"type\": \"Point\", \"coordinates\": [1, 2]}\n```", "outside its braces"),
    ];
    for (file, words) in faults {
        assert_fails(read_points(file.as_bytes(), &plain()), Code::BadFile, words);
    }
    let rest = read_points(b"x,y\n1,2\n3,four\n5,6\n", &options(json!({ "skipBadRows": true }))).unwrap();
    assert_eq!(rest.x[..], [1.0, 5.0]);
    assert_noted(&rest.notes, "Left out 1 row that could not be read (line 3).");
}

#[test]
fn each_guess_can_be_overridden() {
    let told = options(json!({ "separator": ":", "header": 2, "x": "2", "y": "A", "encoding": "latin1" }));
    assert_eq!(locations(&read_points(b"x:y\na:b\n1:2\n", &told).unwrap()), [[2.0, 1.0]]);
    assert_fails(
        read_points(b"x,y\n1,2\n", &options(json!({ "x": "gx" }))),
        Code::BadArgument,
        "`x` and `y`",
    );
}

#[test]
fn input_past_a_limit_is_refused() {
    let wide = "1,".repeat(30_000) + "\n";
    assert_fails(read_points(wide.as_bytes(), &plain()), Code::TooLarge, "columns");
    assert_fails(read_points(&vec![0; 300_000_001], &plain()), Code::TooLarge, "300 MB");
    assert_fails(
        read_points(b"x,y,n\n1,2,5000001\n", &options(json!({ "count": "n" }))),
        Code::TooLarge,
        "5,000,000",
    );
    let grid = b"ncols 5000\nnrows 4000\nxllcorner 0\nyllcorner 0\ncellsize 1\n1";
    assert_fails(read_raster(grid, &plain()), Code::TooLarge, "16,000,000");
}

proptest! {
    #![proptest_config(crate::testing::seeded(400))]

    #[test]
    fn a_resaved_table_is_read_the_same_or_asked_about(
        rows in prop::collection::vec([-99_999..99_999, -99_999..99_999], 3..20),
        decimals in 0..5_usize,
        separator in prop::sample::select(vec![",", ";", "\t", " ", ", "]),
        line_end in prop::sample::select(vec!["\n", "\r\n", "\r", "\n\n"]),
        title in prop::sample::select(vec!["", "Survey of 2019, plot 4", "# exported"]),
        header in prop::sample::select(vec![None, Some(["x", "y", "sp"]), Some(["GX", "GY", "Species"])]),
        (commas, quotes) in any::<(bool, bool)>(),
    ) {
        let write = |value: i32| format!("{:.decimals$}", f64::from(value) / 10_f64.powi(decimals as i32));
        let quotes = quotes || (commas && separator.contains(','));
        let line = |cells: [&str; 3]| cells.map(|cell| if quotes { format!("\"{cell}\"") } else { cell.into() }).join(separator);
        let mut lines: Vec<String> = [title.to_owned()].into_iter().chain(header.map(line)).collect();
        for row in &rows {
            let [x, y] = row.map(|value| write(value).replace('.', if commas { "," } else { "." }));
            lines.push(line([&x, &y, "oak"]));
        }
        match read_points(lines.join(line_end).as_bytes(), &plain()) {
            Ok(read) => {
                let clean: Vec<Point> = rows.iter().map(|row| row.map(|value| write(value).parse().unwrap())).collect();
                prop_assert_eq!(locations(&read), clean);
            }
            Err(error) => prop_assert!(error.code == Code::AmbiguousFile && commas && decimals == 3, "{}", error),
        }
    }
}
