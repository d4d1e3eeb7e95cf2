//! Features in degrees that each name their own attributes, so that the columns are known only at the end.

use indexmap::IndexSet;

use super::{
    MOST_PROPERTIES,
    features::{Features, Shapes},
};
use crate::{
    input::{crs, options::ReadOptions, source::Source},
    support::{Notes, Result, limits},
};

#[derive(Default)]
pub struct Records {
    names: IndexSet<String>,
    list: Vec<(Shapes, Vec<(usize, String)>)>,
    bytes: u64,
}

impl Records {
    pub fn add(&mut self, shapes: Shapes, attributes: &[(&str, &str)]) -> Result<()> {
        // A folder's name is copied to each of its features.
        self.bytes += attributes.iter().map(|(_, value)| value.len() as u64).sum::<u64>();
        Features::check_size(self.bytes)?;
        let cell =
            |&(name, value): &(&str, &str)| (self.names.insert_full(name.to_owned()).0, value.to_owned());
        self.list.push((shapes, attributes.iter().map(cell).collect()));
        limits::check(self.names.len(), MOST_PROPERTIES, "properties", "Remove those that are not needed.")
    }

    pub fn is_empty(&self) -> bool {
        self.list.is_empty()
    }

    pub fn source(
        self,
        format: &'static str,
        options: &ReadOptions,
        notes: &mut Notes,
    ) -> Result<Source<'static>> {
        let mut features = Features::default();
        for (shapes, attributes) in self.list {
            let mut cells = vec![String::new(); self.names.len()];
            attributes.into_iter().for_each(|(column, value)| cells[column] = value);
            features.add(shapes, cells.into_iter())?;
        }
        features.source(
            self.names.into_iter().collect(),
            Some(crs::LON_LAT.to_owned()),
            format,
            options,
            notes,
        )
    }
}
