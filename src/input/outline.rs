//! A window from a table of vertices, polygon features or a raster.

use indexmap::{IndexMap, IndexSet};

use super::{
    crs, excerpt,
    filter::Filter,
    formats,
    locations::Walk,
    number::{self, Cell},
    options::ReadOptions,
    overlay, pairs, raster,
    source::{Content, Source},
    table::{Row, Table, squash},
};
use crate::{
    geometry::{Point, Rect, Window},
    support::{Notes, Result, Topic, error::fail, limits, text},
};

/// A ring inside another is a hole in it.
pub type Rings = Vec<Vec<Point>>;

/// Columns that tell rings apart, as spatstat, sf and ggplot2 name them.
const RING_COLUMNS: [&str; 15] = [
    "id",
    "ring",
    "ringid",
    "part",
    "partid",
    "piece",
    "group",
    "subgroup",
    "poly",
    "polygon",
    "polygonid",
    "hole",
    "l1",
    "l2",
    "l3",
];

/// The window and its coordinate system.
pub fn read(source: &Source, options: &ReadOptions, notes: &mut Notes) -> Result<(Window, Option<String>)> {
    let (window, named_degrees) = match &source.content {
        Content::Table(table) => match limits_in(table, notes)? {
            Some(rect) => (Window::rectangle(rect)?, false),
            None => from_vertices(table, options, notes)?,
        },
        Content::Polygons(attributes, features) => {
            (from_features(attributes, features, options, notes)?, false)
        }
        Content::Lines(..) => {
            fail!(BadFile, "The file holds open lines, which bound no area. Close them, or give polygons.")
        }
        Content::Grid(_) | Content::Image(_) => {
            notes.say(Topic::Window, "The window is made of the raster's cells that have a value.");
            let raster = raster::read(source, options, notes)?;
            return Ok((overlay::valid_cells(&Window::rectangle(raster.bounds())?, &raster)?, raster.crs));
        }
    };
    let crs = source.crs(options, named_degrees, &window.bounds(), notes)?;
    let vertices = text::count(window.edges().count());
    notes.say(
        Topic::Window,
        match window.is_rectangle() {
            true => format!("Read a rectangle: {}.", window.bounds()),
            false => format!(
                "Read a polygon of {vertices} vertices in {}.",
                text::counted(window.rings().len(), "ring")
            ),
        },
    );
    Ok((window, crs))
}

/// Whether a table has no columns but two coordinates and those that number its vertices and rings.
pub fn has_only_vertices(table: &Table) -> bool {
    let is_label = |&column: &usize| {
        table.is_unnamed(column)
            || table.is_counter(column)
            || RING_COLUMNS.contains(&squash(&table.names[column]).as_str())
    };
    (0..table.names.len()).filter(|column| !is_label(column)).count() <= 2
}

/// The columns `xmin`, `xmax`, `ymin` and `ymax`.
pub fn limit_columns(table: &Table) -> Option<[usize; 4]> {
    let names = [["xmin", "minx"], ["xmax", "maxx"], ["ymin", "miny"], ["ymax", "maxy"]];
    let [xmin, xmax, ymin, ymax] = names.map(|names| table.find(&names));
    Some([xmin?, xmax?, ymin?, ymax?])
}

/// The rectangle in a table of one row, with a column for each limit.
pub fn limits_in(table: &Table, notes: &mut Notes) -> Result<Option<Rect>> {
    let (Some(columns), [row]) = (limit_columns(table), &table.sample[..]) else { return Ok(None) };
    let [xmin, xmax, ymin, ymax] =
        columns.map(|column| match number::read(row.get(column), table.decimal_of(column, notes)?) {
            Cell::Number(limit) => Ok(limit),
            _ => {
                fail!(BadFile, "`{}` is `{}`. Give a number.", table.names[column], excerpt(row.get(column)))
            }
        });
    Ok(Some(Rect { xmin: xmin?, xmax: xmax?, ymin: ymin?, ymax: ymax? }))
}

/// The window, and whether the columns are named longitude and latitude.
fn from_vertices(table: &Table, options: &ReadOptions, notes: &mut Notes) -> Result<(Window, bool)> {
    let (rings, is_degrees) = rings_by_owner(table, &|_| String::new(), options, notes)?;
    Ok((window_of(rings.into_values().flatten().collect())?, is_degrees))
}

/// Two vertices alone are opposite corners.
pub fn window_of(rings: Rings) -> Result<Window> {
    match &rings[..] {
        [corners] if corners.len() == 2 => Window::rectangle(Rect::around(corners.iter().copied())),
        _ => Window::polygon(rings),
    }
}

/// The rings of each `owner` of some rows, and whether the columns are named longitude and latitude.
pub fn rings_by_owner(
    table: &Table,
    owner: &dyn Fn(&Row) -> String,
    options: &ReadOptions,
    notes: &mut Notes,
) -> Result<(IndexMap<String, Rings>, bool)> {
    let pair = pairs::choose(table, options, 2, notes)?;
    let labels = ring_columns(table, pair.columns, options)?;
    let filter = Filter::new(table, options, notes)?;
    let (mut names, mut groups) = (IndexSet::<String>::new(), Vec::<(String, Vec<Point>)>::new());
    let (mut walk, mut breaks, mut rows, mut kept) = (Walk::new(table, options), 0_usize, 0, 0);
    walk.each(pair, notes, &mut |walk, row, location| {
        rows += usize::from(location.is_some());
        let gaps = pair.columns.map(|column| number::is_missing(row.get(column)));
        match location {
            _ if !filter.keeps(row) => {}
            Some(vertex) => {
                kept += 1;
                limits::check(kept, limits::VERTICES, "or more window vertices", "Simplify the outline.")?;
                let name = labels
                    .iter()
                    .fold(format!("{breaks} {}", owner(row)), |name, &column| name + "\0" + row.get(column));
                let (group, is_new) = names.insert_full(name);
                groups.extend(is_new.then(|| (owner(row), Vec::new())));
                groups[group].1.push(vertex);
            }
            None if gaps == [true; 2]
                || pair.columns.iter().any(|&column| number::is_text(row.get(column))) =>
            {
                // R separates the rings of a polygon with a row of NA.
                breaks += usize::from(labels.is_empty());
                walk.leave_out(row, "without coordinates, where a ring ends");
            }
            None => walk.reject_cell(row, pair.columns[usize::from(gaps[1])], "a number")?,
        }
        Ok(())
    })?;
    walk.finish(rows, notes)?;
    filter.finish(kept, rows, notes)?;
    let mut rings = IndexMap::<String, Rings>::new();
    for (owner, vertices) in groups {
        rings.entry(owner).or_default().extend(split_where_closed(vertices));
    }
    if pair.is_degrees {
        crs::unwrap_longitudes(rings.values_mut().flatten().flatten());
    }
    Ok((rings, pair.is_degrees))
}

fn ring_columns(table: &Table, coordinates: [usize; 2], options: &ReadOptions) -> Result<Vec<usize>> {
    if let Some(name) = &options.ring {
        return Ok(vec![table.column(name)?]);
    }
    // An id that changes on every row numbers the vertices, not the rings.
    let changes =
        |column| table.sample.windows(2).filter(|rows| rows[0].get(column) != rows[1].get(column)).count();
    let named = RING_COLUMNS.iter().filter_map(|name| table.find(&[name]));
    Ok(named
        .filter(|&column| !coordinates.contains(&column) && 2 * changes(column) < table.sample.len())
        .collect())
}

/// A return to its first vertex ends a ring.
fn split_where_closed(vertices: Vec<Point>) -> Rings {
    let mut rings = vec![Vec::new()];
    for vertex in vertices {
        let last = rings.len() - 1;
        if rings[last].len() >= 3 && rings[last][0] == vertex {
            rings.push(Vec::new());
        } else {
            rings[last].push(vertex);
        }
    }
    rings.retain(|ring| !ring.is_empty());
    rings
}

/// The union of the features that the filter keeps.
fn from_features(
    attributes: &Table,
    features: &[Vec<Rings>],
    options: &ReadOptions,
    notes: &mut Notes,
) -> Result<Window> {
    let filter = Filter::new(attributes, options, notes)?;
    let (mut rows, mut kept) = (attributes.rows(), Vec::new());
    for feature in features {
        kept.extend(rows.next()?.is_some_and(|row| filter.keeps(row)).then_some(feature));
    }
    filter.finish(kept.len(), features.len(), notes)?;
    let vertices = kept.iter().copied().flatten().flatten().map(Vec::len).sum();
    limits::check(
        vertices,
        limits::VERTICES,
        "window vertices",
        "Simplify the outline, or filter its features.",
    )?;
    if kept.len() > 1 {
        notes.say(
            Topic::Window,
            format!("The window is the union of {}.", text::counted(kept.len(), "feature")),
        );
    }
    formats::union(&kept.into_iter().flatten().collect::<Vec<_>>(), notes)
}
