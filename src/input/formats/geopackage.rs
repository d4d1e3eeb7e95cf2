//! The layers of features, and the plain tables, of a GeoPackage (OGC 12-128r19).

use super::{
    damaged,
    features::{Cells, Features, Shapes},
    is_geographic, places, sheets,
    sqlite::{Database, Value},
    well_known,
};
use crate::{
    input::{crs, excerpt, kind::LayerKind, options::ReadOptions, source::Source},
    support::{Notes, Result, Topic, error::fail, limits, order::sorted_by_key},
};

const FORMAT: &str = "GeoPackage";
const MOST_ENTRIES: usize = 20_000;

pub fn open(bytes: &[u8], options: &ReadOptions, notes: &mut Notes) -> Result<Source<'static>> {
    let database = Database::new(bytes)?;
    let wanted = ["table_name", "column_name", "geometry_type_name", "srs_id"];
    let layers =
        sorted_by_key(&select(&database, "gpkg_geometry_columns", wanted)?, |[_, _, geometry, _]| {
            !options.wanted.is_some_and(|kind| holds(geometry, kind))
        });
    let contents = select(&database, "gpkg_contents", ["table_name", "data_type"])?.into_iter();
    let tables = contents.filter(|[name, kind]| kind == "attributes" && name != "layer_styles");
    let names = layers.iter().map(|layer| layer[0].clone()).chain(tables.map(|[name, _]| name));
    let names = sheets::choose(names.collect(), "layer", options, notes)?;
    let Some(name) = names.first() else {
        fail!(
            BadFile,
            "The database is not a GeoPackage with features. Export a raster as GeoTIFF, and a table as CSV."
        );
    };
    let Some(table) = database.table(name) else {
        fail!(BadFile, "`{}` is a view or is missing. Export it as a layer of its own.", excerpt(name));
    };
    if database.has_log() {
        notes.say(
            Topic::Reading,
            "If the GeoPackage is still open in a GIS, its latest edits are not in the file.",
        );
    }
    let mut columns: Vec<String> = table.columns.iter().map(|column| column.name.clone()).collect();
    let Some([_, geometry, _, system]) = layers.iter().find(|layer| layer[0] == *name) else {
        let mut cells = Cells::default();
        database.each_row(&table, &mut |row| cells.add(row.iter().map(Value::text)))?;
        return Ok(Source {
            sheets: names,
            format: FORMAT,
            ..places::or_table(cells.table(columns), options, notes)?
        });
    };
    let geometry =
        table.column(geometry).ok_or_else(|| damaged(FORMAT)("a layer has no column of geometry"))?;
    let mut features = Features::default();
    database.each_row(&table, &mut |row| {
        let Some(shapes) = shapes(&row[geometry]) else {
            fail!(
                BadFile,
                "A feature of `{}` has arcs, or is damaged. Export the layer with straight segments.",
                excerpt(name)
            );
        };
        features.add(shapes, row[..geometry].iter().chain(&row[geometry + 1..]).map(Value::text))
    })?;
    columns.remove(geometry);
    let source = features.source(columns, stated_crs(&database, system)?, FORMAT, options, notes)?;
    Ok(Source { sheets: names, ..source })
}

fn holds(geometry: &str, kind: LayerKind) -> bool {
    let words: &[&str] = match kind {
        LayerKind::Points => &["POINT"],
        LayerKind::Lines => &["LINE"],
        _ => &["POLYGON", "SURFACE"],
    };
    words.iter().any(|word| geometry.to_ascii_uppercase().contains(word))
}

/// Some columns of one of the tables that describe the others.
fn select<const N: usize>(database: &Database, name: &str, columns: [&str; N]) -> Result<Vec<[String; N]>> {
    let Some(table) = database.table(name) else { return Ok(Vec::new()) };
    let (columns, mut rows) = (columns.map(|name| table.column(name)), Vec::new());
    database.each_row(&table, &mut |row| {
        rows.push(columns.map(|column| column.map(|column| row[column].text()).unwrap_or_default()));
        limits::check(rows.len(), MOST_ENTRIES, "or more layers or systems", "Export the one layer alone.")
    })?;
    Ok(rows)
}

/// The EPSG code where it is one that can be looked up, and otherwise the definition.
fn stated_crs(database: &Database, id: &str) -> Result<Option<String>> {
    let wanted = ["srs_id", "organization", "organization_coordsys_id", "definition", "definition_12_063"];
    let systems = select(database, "gpkg_spatial_ref_sys", wanted)?;
    let Some([_, authority, code, older, newer]) = systems.iter().find(|system| system[0] == id) else {
        return Ok(None);
    };
    // GDAL gives longitude and latitude with a height this code.
    let code = if code == "4979" { "4326" } else { code };
    let code = authority.eq_ignore_ascii_case("epsg").then(|| format!("EPSG:{code}"));
    let definition = if older.ends_with(']') { older } else { newer };
    let is_defined = definition.ends_with(']') && !definition.contains("\"Undefined");
    match code {
        Some(code) if !is_defined || is_geographic(&code).is_ok() => crs::canonical(&code).map(Some),
        _ => is_defined.then(|| crs::canonical(definition)).transpose(),
    }
}

/// A geometry is WKB behind a header, whose flags give the size of its envelope.
fn shapes(value: &Value) -> Option<Shapes> {
    match value {
        Value::Null => Some(Shapes::default()),
        Value::Blob([b'G', b'P', _, flags, _, _, _, _, rest @ ..]) => {
            let envelope = [0, 32, 48, 48, 64].get(usize::from(flags >> 1 & 7))?;
            Some(well_known::from_binary(rest.get(*envelope..)?)?.shapes)
        }
        _ => None,
    }
}
