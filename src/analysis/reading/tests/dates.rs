//! Filters on ranges of dates.

use serde_json::json;

use super::*;

/// The places among `cells` of those that lie in `range`.
fn kept(cells: &[&str], range: Value, more: Value) -> Result<Vec<f64>> {
    let rows: String =
        cells.iter().enumerate().map(|(i, cell)| format!("{i}\t{}\t{cell}\n", i * i)).collect();
    let mut options = options(more);
    options.filter.insert("date".into(), serde_json::from_value(range).unwrap());
    Ok(read_points(format!("x\ty\tdate\n{rows}").as_bytes(), &options)?.x.to_vec())
}

fn between(min: &str, max: &str) -> Value {
    json!({ "min": min, "max": max })
}

#[test]
fn a_day_is_known_in_its_usual_spellings() {
    let spellings = [
        "2022-01-31",
        "2022/1/31",
        "2022.01.31.",
        "20220131",
        "31/01/2022",
        "1/31/2022",
        "31.1.2022",
        "1/31/22 11:59 PM",
        "31-Jan-22",
        "31JAN2022",
        "31 January 2022",
        "Monday, January 31st, 2022",
        "31. Jänner 2022",
        "31 de enero de 2022",
        "31.i.2022",
        "2022-01-31T23:59:59.999-08:00",
        "2022-01-31 00:00:00+01",
        "2022:01:31 12:00:00",
        "20220131T120000Z",
        "Mon Jan 31 12:00:00 UTC 2022",
        "Mon, 31 Jan 2022 12:00:00 +0100",
        "44592",
        "44592.75",
    ];
    for cell in spellings {
        let found =
            kept(&["2022-01-30", cell, "2022-02-01", "NA"], between("2022-01-31", "2022-01-31"), json!({}));
        assert_eq!(found, Ok(vec![1.0]), "{cell}");
    }
}

#[test]
fn a_day_that_could_be_a_month_is_a_question() {
    let (cells, february) = (["01/02/2022", "02/01/2022", "03/03/2022"], between("2022-02", "2022-02"));
    let error = kept(&cells, february.clone(), json!({})).unwrap_err();
    assert_eq!((error.code, &error.options[..]), (Code::AmbiguousFile, &["dateOrder".to_owned()][..]));
    assert_eq!(kept(&cells, february.clone(), json!({ "dateOrder": "dmy" })), Ok(vec![0.0]));
    assert_eq!(kept(&cells, february.clone(), json!({ "dateOrder": "mdy" })), Ok(vec![1.0]));
    assert_eq!(kept(&["01/02/2022", "02/01/2022", "01/13/2022"], february.clone(), json!({})), Ok(vec![1.0]));
    assert_fails(
        kept(&["15/02/22", "16/02/22"], february.clone(), json!({})),
        Code::AmbiguousFile,
        "`dmy` or `ymd`",
    );
    assert_fails(kept(&["13/02/2022", "02/13/2022"], february, json!({})), Code::BadFile, "line 3");
    assert_fails(kept(&cells, between("01/02/2022", "2023"), json!({})), Code::BadArgument, "`01/02/2022`");
}

#[test]
fn times_count_when_the_range_has_them() {
    let cells =
        ["2022-06-01 11:59", "2022-06-01 12:00 pm", "2022-06-01T13:30+02:00", "2022-06-01T07:30-05:00"];
    assert_eq!(kept(&cells, json!({ "min": "2022-06-01T12:00" }), json!({})), Ok(vec![1.0, 2.0]));
    assert_eq!(kept(&cells, json!({ "min": "2022-06-01T12:00Z" }), json!({})), Ok(vec![1.0, 3.0]));
}

#[test]
fn vague_and_faulty_dates_are_accounted_for() {
    let cells = ["2022", "2022-03", "2022-02-27/2022-03-02", "2022-03-30/2022-03-31", ""];
    let ranges = json!([between("2022-03-01", "2022-03-31"), between("2030", "2031")]);
    assert_eq!(kept(&cells, ranges, json!({})), Ok(vec![1.0, 3.0]));
    let file = b"x,y,d\n1,1,2022\n2,3,2022-03-05\n4,2,NA\n5,5,2021\n";
    let notes =
        read_points(file, &options(json!({ "filter": { "d": { "min": "2022-03" } } }))).unwrap().notes;
    assert_noted(&notes, "1 row with no date");
    assert_noted(&notes, "1 row whose date lies only partly");
    let faulty = ["2022-02-28", "2022-02-30"];
    assert_fails(kept(&faulty, json!({ "min": "2022" }), json!({})), Code::BadFile, "`2022-02-30`");
    assert_eq!(kept(&faulty, json!({ "min": "2022" }), json!({ "skipBadRows": true })), Ok(vec![0.0]));
}

#[test]
fn columns_of_dates_are_pointed_out() {
    let file =
        b"x,y,a,b,c,EventDate,d,e\n1,2,2022-01-31 10:00,31/1/22,31 Jan 2022,20220131,20220131,2010-2011\n";
    let dates: Vec<bool> =
        inspect(file, &plain()).unwrap().columns.iter().map(|column| column.dates).collect();
    assert_eq!(dates, [false, false, true, true, true, true, false, false]);
}
