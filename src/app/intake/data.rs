//! The layers that every view analyses.

use serde::{Deserialize, Serialize};

use super::File;
use crate::{Covariates, Points, Region, analysis::OnLayers};

#[derive(Debug, Clone, Default, Serialize, Deserialize)]
#[serde(default)]
pub struct Data {
    pub name: String,
    /// Whose data these are.
    pub credit: Option<String>,
    pub points: Points,
    pub window: Option<Region>,
    pub covariates: Covariates,
    /// The files that the layers came from. They outlast a reload, but are in no link or saved analysis.
    #[serde(skip)]
    pub files: Vec<File>,
    /// How the Data view read those files, as JSON.
    pub choices: Option<String>,
}

impl Data {
    /// A request about these layers, with the default of every other field.
    pub fn request<R: OnLayers>(&self) -> R {
        R::on(&self.points, &self.window, &self.covariates)
    }
}
