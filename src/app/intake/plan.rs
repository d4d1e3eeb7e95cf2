//! The user's files and choices, from which the data are made.

use serde::{Deserialize, Serialize};

use super::{Data, File};
use crate::{Outline, Placement, ReadOptions, WindowEdit};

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
    /// The files that go with it, such as a shapefile's .dbf, each under its extension.
    #[serde(skip)]
    pub companions: Vec<(String, File)>,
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
    pub placement: Option<Placement>,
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
    /// The plan behind `data` with its files, and the data as they were before that plan.
    pub fn resume(self, data: &Data) -> (Plan, Data) {
        let (mut plan, mut base) = (self.plan, data.clone());
        for source in &mut plan.sources {
            source.file = data.files.iter().find(|file| file.name() == source.name()).cloned();
        }
        plan.attach(&data.files);
        base.covariates.retain(|name, _| !self.made.contains(name));
        (plan, base)
    }
}

impl Plan {
    /// Adds the layers among `files`. A file of a known name is a mended copy, and keeps its choices.
    pub fn add(&mut self, files: &[File]) {
        let first_turn = self.sources.iter().map(|source| source.turn + 1).max().unwrap_or(0);
        let names: Vec<String> = files
            .iter()
            .map(File::name)
            .chain(self.sources.iter().map(|source| source.name().to_owned()))
            .collect();
        for file in files.iter().filter(|file| !names.iter().any(|name| accompanies(&file.name(), name))) {
            // Of the files of points that come together, the largest is the one to analyse.
            let turn = first_turn + files.iter().filter(|other| other.size() < file.size()).count() as u32;
            let known = self.sources.iter().position(|source| source.name() == file.name());
            let id = self.sources.iter().map(|source| source.id + 1).max().unwrap_or(0);
            let options = ReadOptions { name: Some(file.name()), ..ReadOptions::default() };
            let source =
                known.map_or(Source { id, options, ..Source::default() }, |index| self.sources.remove(index));
            self.sources.push(Source { file: Some(file.clone()), turn, ..source });
        }
        // A companion that came before its layer stood as a file of its own until now.
        let is_early = |source: &mut Source| names.iter().any(|name| accompanies(source.name(), name));
        let early: Vec<File> =
            self.sources.extract_if(.., is_early).filter_map(|source| source.file).collect();
        self.attach(&early);
        self.attach(files);
    }

    fn attach(&mut self, files: &[File]) {
        for source in &mut self.sources {
            for companion in files {
                if accompanies(&companion.name(), source.name()) {
                    let ending = split_name(&companion.name()).1;
                    source.companions.retain(|known| known.0 != ending);
                    source.companions.push((ending, companion.clone()));
                }
            }
        }
    }

    /// Every file that it reads.
    pub fn files(&self) -> Vec<File> {
        let companions =
            self.sources.iter().flat_map(|source| &source.companions).map(|companion| &companion.1);
        self.sources.iter().flat_map(|source| &source.file).chain(companions).cloned().collect()
    }

    /// Gives a file its part. Any other that was given the part of the points or the window loses it.
    pub fn cast(&mut self, id: u32, role: Role) {
        for source in &mut self.sources {
            let is_rival = source.role == Some(role) && matches!(role, Role::Points | Role::Window);
            source.role = if source.id == id { Some(role) } else { source.role.filter(|_| !is_rival) };
        }
    }
}

/// A file's name without its extension, and that extension in lower case.
pub fn split_name(name: &str) -> (&str, String) {
    name.rsplit_once('.').map_or((name, String::new()), |(stem, ending)| (stem, ending.to_ascii_lowercase()))
}

/// Whether the file called `name` goes with the `layer` of that name.
fn accompanies(name: &str, layer: &str) -> bool {
    let [(stem, ending), (layer_stem, layer_ending)] = [name, layer].map(split_name);
    stem == layer_stem && COMPANIONS.contains(&&*ending) && !COMPANIONS.contains(&&*layer_ending)
}
