//! What the Data view knows, and the step from a plan to the data that the other views analyse.

use std::rc::Rc;

use wasm_bindgen_futures::JsFuture;
use web_sys::File;

use super::{
    loading::{self, Reading},
    plan::{self, Choices, Plan, Role, Source},
};
use crate::{
    EditAction, PrepareReport, PrepareRequest,
    app::{json, kit::*},
    support::text,
};

type Writer<T> = Box<dyn Fn(&mut Source, T)>;

#[derive(Clone, Copy)]
pub struct State {
    pub plan: Signal<Plan>,
    pub readings: Signal<Vec<Reading>>,
    /// The layers as the map shows them.
    pub prepared: Signal<Option<Rc<PrepareReport>>>,
    /// Why the plan has not become the page's data.
    pub obstacle: Signal<Option<String>>,
    /// Whether nothing says what the window is.
    pub is_guess: Signal<bool>,
    /// The covariates whose slopes are on offer.
    pub surfaces: Signal<Vec<String>>,
    /// What the next polygon that is drawn does to the window.
    pub action: Signal<EditAction>,
    /// The data that came from an example, a link or a saved analysis.
    base: Signal<Rc<Data>>,
    /// The plan that the readings are of.
    loaded: Signal<Option<Plan>>,
    /// Whether the data are changing because of this view.
    is_committing: Signal<bool>,
}

impl State {
    pub fn new() -> Self {
        let state = Self {
            plan: create_signal(Plan::default()),
            readings: create_signal(Vec::new()),
            prepared: create_signal(None),
            obstacle: create_signal(None),
            is_guess: create_signal(false),
            surfaces: create_signal(Vec::new()),
            action: create_signal(EditAction::Replace),
            base: create_signal(Rc::default()),
            loaded: create_signal(None),
            is_committing: create_signal(false),
        };
        create_effect(move || {
            let data = data();
            if !state.is_committing.get_untracked() {
                untrack(|| state.start_from(&data));
            }
        });
        let scope = use_current_scope();
        create_effect(move || {
            app().dropped.track();
            let files = app().dropped.take_silent();
            if !files.is_empty() {
                scope.run_in(|| spawn(state.take(files)));
            }
        });
        state
    }

    fn start_from(self, data: &Data) {
        let Choices { plan, made, .. } = Choices::of(data);
        let mut base = data.clone();
        base.covariates.retain(|name, _| !made.contains(name));
        self.base.set(Rc::new(base));
        self.loaded.set(None);
        self.readings.set(Vec::new());
        self.obstacle.set(None);
        self.plan.set(plan);
    }

    async fn take(self, files: Vec<File>) {
        let mut systems = Vec::new();
        for file in files.iter().filter(|file| plan::split_name(&file.name()).1 == "prj" && file.size() < 1e5)
        {
            let system = JsFuture::from(file.text()).await.ok().and_then(|text| text.as_string());
            systems.extend(plan::companion_of(file, &files).zip(system));
        }
        self.plan.update(|plan| {
            plan.add(&files);
            for (name, system) in systems {
                plan.sources
                    .iter_mut()
                    .filter(|source| source.name() == name)
                    .for_each(|source| source.options.crs = Some(system.clone()));
            }
        });
    }

    /// The plan, if it has not been loaded.
    pub fn pending(self) -> Option<Plan> {
        Some(self.plan.get_clone())
            .filter(|plan| self.loaded.with_untracked(|loaded| loaded.as_ref() != Some(plan)))
    }

    pub async fn load(self, runner: Runner, plan: Plan) -> Result<(), Failure> {
        let before = self.readings.get_clone_untracked();
        let readings = loading::read_all(&runner, &plan, &before).await;
        let frame = loading::frame(&readings).unwrap_or_else(|| plan.frame.clone());
        let loses_edits = frame != plan.frame && !plan.edits.is_empty();
        let plan = Plan { edits: if loses_edits { Vec::new() } else { plan.edits }, frame, ..plan };
        let request = loading::gather(&plan, &readings, &self.base.get_clone_untracked());
        let failed = readings.iter().filter(|reading| reading.role != Role::Unused && reading.layer.is_err());
        let failed: Vec<&str> = failed.map(|reading| reading.source.name()).collect();
        let prepared = match failed.is_empty() {
            true => {
                runner.call::<PrepareReport>("prepare", &request).await.map_err(|failure| failure.template)
            }
            false => {
                Err(format!("{} could not be read yet. Answer below, or remove it.", text::names(failed)))
            }
        };
        if runner.is_cancelled() {
            return Ok(());
        }
        let obstacle = match &prepared {
            Ok(report) if report.points.x.len() - report.outside.x.len() < 3 => {
                Some("Fewer than 3 points lie in the window. The notes under the map say more.".to_owned())
            }
            other => other.as_ref().err().cloned(),
        };
        self.loaded.set(Some(plan.clone()));
        if let (Ok(report), None) = (&prepared, &obstacle) {
            untrack(|| self.commit(&plan, &readings, &request, report));
        }
        batch(|| {
            let numeric = request.covariates.iter().filter(|(_, raster)| raster.levels.is_none());
            let is_offered = |name: &String| plan.slopes.contains(name) || !sounds_like_a_slope(name);
            self.surfaces.set(numeric.map(|(name, _)| name.clone()).filter(is_offered).collect());
            self.is_guess.set(is_guess(&request));
            self.readings.set(readings);
            self.obstacle.set(obstacle);
            self.prepared.set(prepared.ok().map(Rc::new));
            self.plan.set(plan);
        });
        if loses_edits {
            complain(
                "The window that was drawn or typed belonged to the earlier coordinates, so it was removed.",
            );
        }
        Ok(())
    }

    fn commit(self, plan: &Plan, readings: &[Reading], request: &PrepareRequest, report: &PrepareReport) {
        let last = Choices::of(&data());
        if last.plan == *plan {
            return;
        }
        let base = self.base.get_clone();
        let (name, credit) = match points_of(readings) {
            Some(reading) => (reading.source.title(), None),
            None => (base.name.clone(), base.credit.clone()),
        };

        let points = points_of(readings).map(|reading| reading.source.name().to_owned());
        let has_same_points = points == last.points;
        let is_made = |name: &&String| points.is_some() || !base.covariates.contains_key(*name);
        let made = report.covariates.keys().filter(is_made).cloned().collect();
        let new = Data {
            name,
            credit,
            points: report.points.clone(),
            // Left to guess for themselves, the analyses say in their own notes that the window is a guess.
            window: (!is_guess(request)).then(|| report.window.clone()),
            covariates: report.covariates.clone(),
            files: plan.sources.iter().filter_map(|source| source.file.clone()).collect(),
            choices: json::write(&Choices { plan: plan.clone(), made, points }),
        };
        self.is_committing.set(true);
        if has_same_points {
            edit_data(new)
        } else {
            replace_data(new)
        }
        self.is_committing.set(false);
    }

    /// Whether the layers together have raised a question about their coordinate systems.
    pub fn doubts_systems(self) -> bool {
        let notes = self.prepared.get_clone().map(|report| report.notes.clone()).unwrap_or_default();
        notes.into_iter().chain(self.obstacle.get_clone()).any(|sentence| sentence.contains("`crs`"))
    }

    /// One of the choices about the file with this `id`.
    pub fn choice<T: Clone + PartialEq + Default>(
        self,
        id: u32,
        read: impl Fn(&Source) -> T + 'static,
        write: impl Fn(&mut Source, T) + 'static,
    ) -> Setting<T> {
        self.boxed_choice(id, Box::new(read), Box::new(write))
    }

    fn boxed_choice<T: Clone + PartialEq + Default>(
        self,
        id: u32,
        read: Box<dyn Fn(&Source) -> T>,
        write: Writer<T>,
    ) -> Setting<T> {
        Setting::new(
            move || self.plan.with(|plan| plan.source(id).map(&read).unwrap_or_default()),
            move |value| {
                self.plan.update(|plan| {
                    if let Some(source) = plan.sources.iter_mut().find(|source| source.id == id) {
                        write(source, value)
                    }
                })
            },
        )
    }

    /// A part of what became of the file with this `id`, which changes only when that part does.
    pub fn watch<T: PartialEq>(
        self,
        id: u32,
        part: impl Fn(&Reading) -> T + 'static,
    ) -> ReadSignal<Option<T>> {
        create_selector(move || {
            self.readings.with(|all| all.iter().find(|reading| reading.source.id == id).map(&part))
        })
    }
}

fn sounds_like_a_slope(name: &str) -> bool {
    name.to_ascii_lowercase().split('_').any(|word| ["slope", "grad", "gradient"].contains(&word))
}

fn is_guess(request: &PrepareRequest) -> bool {
    request.window.is_none() && request.outline.is_none() && request.edits.is_empty()
}

pub fn points_of(readings: &[Reading]) -> Option<&Reading> {
    readings.iter().find(|reading| reading.role == Role::Points)
}
