//! The user's files and choices, from which the data are made.

use serde::{Deserialize, Serialize};
use web_sys::File;

use crate::{
    Outline, ReadOptions, WindowEdit,
    app::{json, kit::Data},
};

/// Files that go with a shapefile or a grid, and are no layers themselves.
const COMPANIONS: [&str; 8] = ["prj", "dbf", "shx", "cpg", "qmd", "sbn", "sbx", "qix"];

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub enum Role {
    Points,
    Covariate,
    Window,
    Distance,
    Unused,
}

/// A file and how to read it.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Source {
    pub id: u32,
    #[serde(skip)]
    pub file: Option<File>,
    /// Of two files that could play one role, that with the later turn does.
    pub turn: u32,
    /// None leaves it to what the file holds.
    pub role: Option<Role>,
    pub options: ReadOptions,
    /// The name of its covariate, if the user gave one.
    pub covariate: Option<String>,
    /// The columns whose filters are in sight.
    pub filters: Vec<String>,
}

impl Source {
    pub fn name(&self) -> &str {
        self.options.name.as_deref().unwrap_or_default()
    }

    /// Its name and filter, so that every view shows which points it has.
    pub fn title(&self) -> String {
        let conditions =
            self.options.filter.iter().map(|(column, condition)| {
                format!(", {column} is {}", condition.describe().replace('`', ""))
            });
        conditions.fold(self.name().to_owned(), |title, condition| title + &condition)
    }
}

#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Plan {
    pub sources: Vec<Source>,
    /// None takes the window from a file, or else guesses it.
    pub outline: Option<Outline>,
    pub edits: Vec<WindowEdit>,
    /// What the coordinates of the edits depend on.
    pub frame: Vec<String>,
    /// The covariates whose slopes are wanted.
    pub slopes: Vec<String>,
}

/// What `Data::choices` holds.
#[derive(Default, Serialize, Deserialize)]
pub struct Choices {
    pub plan: Plan,
    /// The covariates that the plan made, as against those that were there before it.
    pub made: Vec<String>,
    /// The name of the file of points, if they are from one.
    pub points: Option<String>,
}

impl Choices {
    pub fn of(data: &Data) -> Self {
        let mut choices: Self = data.choices.as_deref().and_then(json::read).unwrap_or_default();
        choices
            .plan
            .sources
            .iter_mut()
            .zip(&data.files)
            .for_each(|(source, file)| source.file = Some(file.clone()));
        choices
    }
}

impl Plan {
    pub fn source(&self, id: u32) -> Option<&Source> {
        self.sources.iter().find(|source| source.id == id)
    }

    /// Adds the layers among `files`. A file of a known name is a mended copy, and keeps its choices.
    pub fn add(&mut self, files: &[File]) {
        let first_turn = self.sources.iter().map(|source| source.turn + 1).max().unwrap_or(0);
        for file in files.iter().filter(|file| companion_of(file, files).is_none()) {
            // Of the files of points that come together, the largest is the one to analyse.
            let turn = first_turn + files.iter().filter(|other| other.size() < file.size()).count() as u32;
            let known = self.sources.iter().position(|source| source.name() == file.name());
            let id = self.sources.iter().map(|source| source.id + 1).max().unwrap_or(0);
            let options = ReadOptions { name: Some(file.name()), ..ReadOptions::default() };
            let source =
                known.map_or(Source { id, options, ..Source::default() }, |index| self.sources.remove(index));
            self.sources.push(Source { file: Some(file.clone()), turn, ..source });
        }
    }
}

/// A file's name without its extension, and that extension in lower case.
pub fn split_name(name: &str) -> (&str, String) {
    name.rsplit_once('.').map_or((name, String::new()), |(stem, ending)| (stem, ending.to_ascii_lowercase()))
}

/// The name of the layer among `files` that `file` goes with.
pub fn companion_of(file: &File, files: &[File]) -> Option<String> {
    let name = file.name();
    let (stem, ending) = split_name(&name);
    let is_layer = |other: &String| matches!(split_name(other), (same, ending) if same == stem && !COMPANIONS.contains(&&*ending));
    files.iter().map(File::name).find(is_layer).filter(|_| COMPANIONS.contains(&&*ending))
}
