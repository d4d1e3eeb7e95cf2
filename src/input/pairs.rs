//! Which two columns of a table are the coordinates.

use indexmap::IndexSet;

use super::{
    crs, excerpt,
    options::ReadOptions,
    some_names,
    table::{Table, squash},
};
use crate::{
    geometry::Rect,
    support::{Notes, Result, Topic, error::fail, order::sorted_by_key},
};

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Pair {
    pub columns: [usize; 2],
    /// Whether the names say longitude and latitude.
    pub is_degrees: bool,
    /// Lower is likelier.
    rank: u8,
}

const DEGREES: [(&str, &str); 8] = [
    ("longitude", "latitude"),
    ("longitud", "latitud"),
    ("longitude", "lat"),
    ("long", "latitude"),
    ("long", "lat"),
    ("lon", "lat"),
    ("lng", "lat"),
    ("länge", "breite"),
];
const PLANAR: [(&str, &str); 5] =
    [("x", "y"), ("easting", "northing"), ("east", "north"), ("utme", "utmn"), ("rechtswert", "hochwert")];
/// Parts of names that mean a position in the whole plot or image.
const GLOBAL: [&str; 10] =
    ["coord", "pos", "cent", "utm", "point", "location", "global", "plot", "decimal", "dd"];
/// Parts of names that mean a position within a quadrat, or no position at all.
const LOCAL: [&str; 9] = ["local", "quad", "min", "max", "err", "sd", "size", "sigma", "width"];
const UNITS: [&str; 17] = [
    "nm", "µm", "μm", "um", "microns", "mm", "cm", "m", "metres", "meters", "km", "ft", "feet", "px",
    "pixel", "pixels", "deg",
];

/// The pairs of names that differ only by x and y or the like, likeliest first.
pub fn named(names: &[String]) -> Vec<Pair> {
    let squashed: Vec<String> = names.iter().map(|name| squash(name)).collect();
    let mut known = IndexSet::<&str>::new();
    let columns: Vec<usize> = (0..names.len()).filter(|&column| known.insert(&squashed[column])).collect();
    let mut pairs = Vec::new();
    for (x, name) in squashed.iter().enumerate().filter(|(_, name)| name.len() <= 80) {
        let twin = |&(x_word, y_word): &(&str, &str)| {
            name.match_indices(x_word).find_map(|(at, _)| {
                let (before, after) = (&name[..at], &name[at + x_word.len()..]);
                let twin = known.get_index_of(format!("{before}{y_word}{after}").as_str())?;
                Some((columns[twin], format!("{before}{after}")))
            })
        };
        let in_degrees = DEGREES.iter().find_map(twin);
        let is_degrees = in_degrees.is_some();
        if let Some((y, stem)) = in_degrees.or_else(|| PLANAR.iter().find_map(twin)) {
            let unit = unit(&names[x]).map(squash).unwrap_or_default();
            let rank = rank(stem.strip_suffix(&unit).unwrap_or(&stem), is_degrees);
            pairs.push(Pair { columns: [x, y], is_degrees, rank });
        }
    }
    // R calls a column of row names `X`, so of two columns called x the one beside y is meant.
    sorted_by_key(&pairs, |pair| (pair.rank, pair.columns[0].abs_diff(pair.columns[1])))
}

/// `stem` is what is left of a name without its axis and unit.
fn rank(stem: &str, is_degrees: bool) -> u8 {
    let has = |words: &[&str]| words.iter().any(|word| stem.contains(word));
    match stem {
        "l" | "q" | "d" | "ma" => 6,
        _ if has(&LOCAL) => 6,
        _ if is_degrees => 3 + 2 * u8::from(!stem.is_empty() && !has(&GLOBAL)),
        "" => 0,
        "g" | "p" => 1,
        _ if has(&GLOBAL) => 2,
        _ => 4,
    }
}

/// The unit at the end of a name such as `x [nm]` or `Centroid X µm`.
pub fn unit(name: &str) -> Option<&str> {
    let mut words = name.rsplit(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty());
    words.next().filter(|last| UNITS.contains(&last.to_lowercase().as_str()) && words.next().is_some())
}

/// The named pairs of a table, likeliest first. Those that hold no numbers count only if there are no others.
pub fn offered(table: &Table) -> Vec<Pair> {
    let mut pairs = named(&table.names);
    // A feature is where its geometry says, whatever its attributes do.
    pairs.retain(|pair| !table.is_of_features() || pair.columns == [0, 1]);
    let has_numbers = |pair: &Pair| pair.columns.iter().all(|&column| table.sampled(column).next().is_some());
    if pairs.iter().any(has_numbers) {
        pairs.retain(has_numbers);
    }
    // GIS exports repeat longitude and latitude as X and Y.
    let holds_degrees = |Pair { columns: [x, y], .. }: &Pair| {
        crs::looks_like_degrees(&Rect::around(table.sampled(*x).zip(table.sampled(*y)).map(|(x, y)| [x, y])))
    };
    if pairs.first().is_some_and(holds_degrees) {
        sorted_by_key(&pairs, |pair| !pair.is_degrees)
    } else {
        pairs
    }
}

/// The pair to read. Where names do not tell, it is the first two of at most `numeric_limit` columns of numbers.
pub fn choose(table: &Table, options: &ReadOptions, numeric_limit: usize, notes: &mut Notes) -> Result<Pair> {
    let offered = offered(table);
    let [x, y] =
        [&options.x, &options.y].map(|name| name.as_deref().map(|name| table.column(name)).transpose());
    let (x, y) = (x?, y?);
    let agrees =
        |pair: &&Pair| x.is_none_or(|x| x == pair.columns[0]) && y.is_none_or(|y| y == pair.columns[1]);
    if let Some(pair) = offered.iter().find(agrees) {
        if offered.len() > 1 && x.is_none() && y.is_none() {
            let others = offered[1..].iter().map(|pair| pair.columns.map(|i| &*table.names[i]).join(", "));
            notes.say(
                Topic::Reading,
                format!(
                    "Other columns could be the coordinates: {}. Choose with [[x]] and [[y]].",
                    some_names(others)
                ),
            );
        }
        return Ok(*pair);
    }
    let columns = match (x, y) {
        (Some(x), Some(y)) if x == y => {
            fail!(BadArgument, "[[x]] and [[y]] name the same column. Choose two columns.")
        }
        (Some(x), Some(y)) => [x, y],
        (None, None) => unnamed(table, numeric_limit, notes)?,
        _ => fail!(BadArgument, "Only one of [[x]] and [[y]] is set, and no column pairs with it. Set both."),
    };
    let mentions = |column: usize, word: &str| squash(&table.names[column]).contains(word);
    let is_degrees =
        (mentions(columns[0], "lon") || mentions(columns[0], "lng")) && mentions(columns[1], "lat");
    Ok(Pair { columns, is_degrees, rank: 0 })
}

fn unnamed(table: &Table, numeric_limit: usize, notes: &mut Notes) -> Result<[usize; 2]> {
    let mut numeric: Vec<usize> = (0..table.names.len()).filter(|&column| table.is_numeric(column)).collect();
    let is_id = |column| table.is_unnamed(column) || table.find(&["id"]) == Some(column);
    if numeric.first().is_some_and(|&first| is_id(first) || (numeric.len() > 2 && table.is_counter(first))) {
        numeric.remove(0);
    }
    // With `x` and `dbh`, it is y that is missing.
    let has_lone_axis = table.find(&["x", "y", "gx", "gy", "lon", "lat", "longitude", "latitude"]).is_some();
    match numeric[..] {
        [x, y, ..] if numeric.len() <= numeric_limit && !has_lone_axis => {
            notes.say(
                Topic::Reading,
                "No columns are named like coordinates, so the first two that hold numbers are x and y.",
            );
            Ok([x, y])
        }
        [_, _, ..] => fail!(
            AmbiguousFile,
            "Which columns hold the coordinates? Set [[x]] and [[y]] to two of {}.",
            some_names(numeric.iter().map(|&column| &table.names[column]))
        ),
        _ => fail!(
            BadFile,
            "The table does not have two columns of numbers{}. Give a table with a column of x and a column of y, \
             or set [[separator]].",
            table.sample.first().map_or(String::new(), |row| format!(
                ": {} starts with `{}`",
                table.place(row),
                excerpt(row.get(0))
            ))
        ),
    }
}
