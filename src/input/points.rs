//! Points from a table, or from features that have been set out as one.

use super::{
    crs,
    duplicates::{self, Codes},
    excerpt,
    filter::Filter,
    formats,
    groups::{self, Pooling},
    hull::Hull,
    images::{self, Key},
    locations::Walk,
    number::{self, Cell},
    options::{Decimal, ReadOptions},
    pairs, regions,
    source::{Content, Source},
    table::{Row, Table},
};
use crate::{
    geometry::{Labels, Point, Rect, labels::Coder},
    support::{Notes, Result, Topic, error::fail, limits, text},
};

const COUNTS: [&str; 10] = [
    "count",
    "counts",
    "n",
    "freq",
    "frequency",
    "cases",
    "deaths",
    "events",
    "abundance",
    "individualcount",
];

pub struct PointFile {
    pub points: Vec<Point>,
    pub types: Option<Labels>,
    pub images: Option<Labels>,
    pub crs: Option<String>,
    pub unit: Option<String>,
    /// The convex hull of all the rows, or of those in the place that a filter picks, if a filter left some out.
    pub hull: Option<Vec<Point>>,
}

pub fn read(source: &Source, options: &ReadOptions, notes: &mut Notes) -> Result<PointFile> {
    let centroids;
    let table = match &source.content {
        Content::Table(table) => table,
        Content::Polygons(attributes, features) => {
            centroids = formats::centroids(attributes, features, source.format, notes)?;
            &centroids
        }
        _ => fail!(
            BadFile,
            "The file holds {}, not points. Give a table of x and y, or point features.",
            source.holds()
        ),
    };
    let pair = pairs::choose(table, options, 2, notes)?;
    let filter = Filter::new(table, options, notes)?;
    let region = regions::of(&filter, table, pair, options, notes)?;
    let type_column = options.type_column.as_deref().map(|name| table.column(name)).transpose()?;
    let (mut pooling, mut elsewhere) = (Pooling::new(table, &filter, type_column), 0);
    let image_key = options.image_column().map(|name| Key::new(table, name)).transpose()?;
    let ([mut type_coder, mut image_coder], mut codes) = (<[Coder; 2]>::default(), Codes::default());
    let mut homes = images::Homes::default();
    let counts = count_column(table, options, notes)?;
    let room = if options.filter.is_empty() { table.lines().min(limits::POINTS) } else { 0 };
    let (mut points, mut filtered_out, mut kept) = (Vec::with_capacity(room), Hull::default(), 0);
    // Whether the rows straddle the antimeridian is known only at the end.
    let mut filtered_out_eastward = Hull::default();
    let mut walk = Walk::new(table, options);
    walk.each(pair, notes, &mut |walk, row, location| {
        match location {
            None => walk.leave_out(row, "with a missing coordinate"),
            Some([0.0, 0.0]) if pair.is_degrees && options.crs.is_none() => {
                walk.leave_out(row, "at 0° N 0° E, which marks an unknown place")
            }
            Some(_) if !region.keeps(row) => elsewhere += 1,
            Some(point) if !filter.keeps(row) => {
                filtered_out.add(point);
                filtered_out_eastward.add(crs::eastward(point));
            }
            Some(point) => {
                let copies = counts.map_or(Ok(1), |counts| count_in(row, counts, walk))?;
                if copies > limits::POINTS - points.len() {
                    let limit = text::count(limits::POINTS);
                    fail!(
                        TooLarge,
                        "There are more points than the limit of {limit}. Filter them, or take a subset."
                    );
                }
                points.extend(std::iter::repeat_n(point, copies));
                if let Some(label) = type_column.map(|column| row.get(column)) {
                    let code =
                        if number::is_missing_label(label) { f64::NAN } else { type_coder.code(label) };
                    codes.types.extend(std::iter::repeat_n(code, copies));
                }
                let image = image_key.as_ref().map(|key| image_coder.code(&key.of(row)));
                if let Some(code) = image {
                    images::check_count(code as usize + 1)?;
                    homes.add(table, row, code);
                    codes.images.extend(std::iter::repeat_n(code, copies));
                }
                pooling.add(row, point, image.is_none_or(|code| code == 0.0));
                kept += 1;
            }
        }
        Ok(())
    })?;
    let rows = kept + filtered_out.count() + elsewhere;
    walk.finish(rows, notes)?;
    filter.finish(kept, rows, notes)?;

    let [x, y] = pair.columns.map(|column| table.names[column].as_str());
    let unit = pairs::unit(x).filter(|_| !pair.is_degrees).map(str::to_owned);
    let in_unit = unit.as_ref().map_or(String::new(), |unit| format!(", in {unit}"));
    let origin = match &table.place_column {
        Some(name) => format!("column `{}`", excerpt(name)),
        None if table.is_of_features() => "its features".into(),
        None => format!("columns `{}` and `{}`{in_unit}", excerpt(x), excerpt(y)),
    };
    notes.say(Topic::Reading, format!("Read {} from {origin}.", text::counted(points.len(), "point")));
    pooling.report(table, options.image_column(), notes);
    if let (Some(x_unit), Some(y_unit)) = (pairs::unit(x), pairs::unit(y))
        && !x_unit.eq_ignore_ascii_case(y_unit)
    {
        notes.warn(
            Topic::Coordinates,
            format!("x is in {x_unit} but y is in {y_unit}, so distances are wrong. Convert one of them."),
        );
    }
    let mut hull = (kept < rows).then(|| filtered_out.with(points.iter().copied()));
    let extent = Rect::around(hull.as_ref().unwrap_or(&points).iter().copied());
    let crs = source.crs(options, pair.is_degrees, &extent, notes)?;
    if let (Some(hull), Some(crs::LON_LAT)) = (&mut hull, crs.as_deref()) {
        let eastward = filtered_out_eastward.with(points.iter().copied().map(crs::eastward));
        if crs::straddles(hull.iter().chain(&eastward).copied()) {
            *hull = eastward;
        }
    }
    duplicates::treat(&mut points, &mut codes, crs.as_deref(), options, notes)?;
    let labels =
        |coder: Coder, codes| Labels { is_compact: options.compact == Some(true), ..coder.labels(codes) };
    let types = type_column.map(|column| {
        let types = labels(type_coder, codes.types);
        groups::describe(&types, &table.names[column], notes).map(|()| types)
    });
    let images = image_key.map(|key| {
        let images = labels(image_coder, codes.images);
        homes.warn_of_strays(&images, &key.name(table), notes);
        images::describe(&images, &key.name(table), notes);
        images
    });
    Ok(PointFile { points, types: types.transpose()?, images, crs, unit, hull })
}

/// A column that seems to say how many events each row stands for.
pub fn likely_counts(table: &Table) -> Option<usize> {
    table.find(&COUNTS).filter(|&column| {
        table.sampled(column).all(|count| count >= 0.0 && count.fract() == 0.0)
            && table.sampled(column).any(|count| count != 1.0)
    })
}

fn count_column(table: &Table, options: &ReadOptions, notes: &mut Notes) -> Result<Option<(usize, Decimal)>> {
    let Some(name) = &options.count else {
        if let Some(column) = likely_counts(table) {
            let name = &table.names[column];
            notes.say(
                Topic::Reading,
                format!(
                    "Each row is one point. If `{name}` counts the events in a row, set [[count]] to it."
                ),
            );
        }
        return Ok(None);
    };
    let column = table.column(name)?;
    notes.say(
        Topic::Reading,
        format!("Each row stands for as many points as `{}` says.", excerpt(&table.names[column])),
    );
    Ok(Some((column, table.decimal_of(column, notes)?)))
}

fn count_in(row: &Row, (column, decimal): (usize, Decimal), walk: &mut Walk) -> Result<usize> {
    match number::read(row.get(column), decimal) {
        Cell::Number(count) if count >= 1.0 && count.fract() == 0.0 => return Ok(count as usize),
        Cell::Number(0.0) => walk.leave_out(row, "with a count of 0"),
        Cell::Missing => walk.leave_out(row, "with a missing count"),
        _ => walk.reject_cell(row, column, "a whole number of events")?,
    }
    Ok(0)
}
