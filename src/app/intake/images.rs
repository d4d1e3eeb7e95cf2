//! Data of many images: the windows that they are given, and one image as data of its own.

use super::{Data, Engine, Plan, Reading, Role, data::Outlines};
use crate::{
    ImageEntry, Images, OutlineImagesReport, OutlineImagesRequest, Points, Region, app::failure::Failure,
    input::some_names, support::text,
};

/// The images of `points`, with what the files or else the `base` say of them. `window` is common to them.
pub async fn outline(
    engine: &impl Engine,
    (points, window): (&Points, Option<&Region>),
    plan: &Plan,
    readings: &[Reading],
    base: &Data,
) -> Result<OutlineImagesReport, Failure> {
    let mut images = Images::new();
    let in_role = |role: Role| readings.iter().filter(move |reading| reading.role == role);
    for (name, entry) in
        in_role(Role::Images).flat_map(|reading| &reading.table).flat_map(|table| &table.images)
    {
        fill(images.entry(name.clone()).or_default(), entry);
    }
    let known = match in_role(Role::Points).next() {
        Some(reading) => reading.table.as_ref().map(|table| table.images.clone()).unwrap_or_default(),
        None => base.images_as_given(),
    };
    // Only the tables of images are joined by the engine, which lists the names that it cannot match.
    for (name, entry) in known.iter().filter(|(_, entry)| entry.window.is_some()) {
        fill(images.entry(name.clone()).or_default(), entry);
    }
    images.values_mut().filter(|_| plan.outline.is_some()).for_each(|entry| entry.window = None);
    let (points, window, outline, looseness) =
        (points.clone(), window.cloned(), plan.outline, plan.looseness);
    let mut report =
        engine.call(&OutlineImagesRequest { points, window, images, outline, looseness }).await?;
    for (name, entry) in &mut report.images {
        known.get(name).into_iter().for_each(|known| fill(entry, known));
    }
    Ok(report)
}

/// Gives `entry` what it lacks.
fn fill(entry: &mut ImageEntry, other: &ImageEntry) {
    let ImageEntry { subject, group, window } = std::mem::take(entry);
    entry.subject = subject.or_else(|| other.subject.clone());
    entry.group = group.or_else(|| other.group.clone());
    entry.window = window.or_else(|| other.window.clone());
}

impl Outlines {
    pub(super) fn of(report: &OutlineImagesReport, plan: &Plan) -> Self {
        Self { images: report.outlined.clone(), outline: plan.outline, looseness: plan.looseness }
    }
}

/// "80 images, from 8 subjects in the groups `a` and `b`".
pub fn in_words(images: &Images) -> String {
    let [subjects, groups] = subjects_and_groups(images);
    let from = if subjects.is_empty() {
        String::new()
    } else {
        format!(", from {}", text::counted(subjects.len(), "subject"))
    };
    let among = match groups.len() {
        0 => String::new(),
        1 => format!(", all in the group {}", some_names(groups)),
        _ => format!(", in the groups {}", some_names(groups)),
    };
    format!("{}{from}{among}", text::counted(images.len(), "image"))
}

/// The different names of each.
pub fn subjects_and_groups(images: &Images) -> [Vec<String>; 2] {
    let distinct = |name: fn(&ImageEntry) -> &Option<String>| {
        images
            .values()
            .map(|entry| name(entry).as_deref().unwrap_or_default())
            .collect::<crate::Labels>()
            .names
    };
    [distinct(|entry| &entry.subject), distinct(|entry| &entry.group)]
}

impl Data {
    /// Without the windows that were made from the points.
    fn images_as_given(&self) -> Images {
        let mut images = self.images.clone();
        for name in self.outlines.iter().flat_map(|outlines| &outlines.images) {
            images.get_mut(name).into_iter().for_each(|entry| entry.window = None);
        }
        images
    }

    /// The points of one image, in its window.
    pub fn in_image(&self, name: &str) -> Self {
        let Some(labels) = &self.points.image else { return self.clone() };
        let code = labels.names.iter().position(|known| known == name).map(|code| code as f64);
        Self {
            name: format!("{}, image {name}", self.name),
            credit: self.credit.clone(),
            points: Points {
                image: None,
                hull: None,
                ..self.points.those(labels, &|other| Some(*other) == code)
            },
            window: self.images.get(name).and_then(|entry| entry.window.clone()),
            covariates: self.covariates.clone(),
            ..Self::default()
        }
    }
}
