//! Runs an experiment a few patterns at a time, so that its intervals can be shown as they arrive.

use std::rc::Rc;

use super::{knobs::Knobs, question::Question};
use crate::{
    app::kit::*,
    support::{quantile::Level, random::DEFAULT_SEED},
    *,
};

const BATCH: usize = 4;
const MOST_PATTERNS: usize = 1000;
const K_DISTANCE: f64 = 0.1;

/// One method's intervals for one quantity. `None` is a pattern for which it gave none.
#[derive(Clone)]
pub struct Track {
    pub method: &'static str,
    pub quantity: String,
    /// The quantity in full, to stand under a figure.
    pub axis: String,
    pub truth: f64,
    pub intervals: Vec<Option<Interval>>,
}

/// The estimate, and its lower and upper limits.
pub type Interval = [f64; 3];
type Outcome<T> = std::result::Result<T, Failure>;

pub struct Plan {
    pub knobs: Knobs,
    pub level: f64,
    pub seed: Option<u64>,
    pub formula: Option<String>,
    pub data: Rc<Data>,
}

impl Plan {
    /// Gives the notes on the first patterns.
    pub async fn run(self, runner: Runner, show: impl Fn(&[Track])) -> Outcome<Vec<Remark>> {
        let (mut tracks, mut notes, mut done) = (Vec::<Track>::new(), Vec::new(), 0);
        let wanted = support::error::count_in("lab.replicates", self.knobs.replicates, 1..=MOST_PATTERNS)?;
        while done < wanted {
            let seed =
                Some(self.seed.unwrap_or(DEFAULT_SEED) % (1 << 32) * MOST_PATTERNS as u64 + done as u64);
            let batch = match self.knobs.question {
                Question::Slope | Question::Mine => {
                    self.coefficients(&runner, seed, BATCH.min(wanted - done), &mut notes).await?
                }
                _ => self.summaries(&runner, seed).await?,
            };
            done += batch.first().map_or(wanted, |track| track.intervals.len());
            if tracks.is_empty() {
                tracks = batch;
            } else {
                tracks.iter_mut().zip(batch).for_each(|(track, more)| track.intervals.extend(more.intervals));
            }
            runner.report("Simulating", done as f64 / wanted as f64);
            show(&tracks);
        }
        Ok(notes)
    }

    async fn coefficients(
        &self,
        runner: &Runner,
        seed: Option<u64>,
        count: usize,
        notes: &mut Vec<Remark>,
    ) -> Outcome<Vec<Track>> {
        let methods = [
            ("Adaptive", Variance::default()),
            ("Overlapping blocks", Variance::Blocks(BlockOptions { size: None, origins: Some([10, 10]) })),
            ("Separate blocks", Variance::Blocks(BlockOptions::default())),
            ("Poisson", Variance::Poisson(PoissonOptions {})),
        ];
        let SimulateRequest { process, formula, slopes, .. } = self.knobs.request(seed);
        let Data { points, window, covariates, .. } = &*self.data;
        let truth = match self.knobs.question {
            Question::Mine => StudyRequest {
                points: Some(points.clone()),
                window: window.clone(),
                covariates: covariates.clone(),
                formula: self.formula.clone(),
                ..Default::default()
            },
            _ => StudyRequest {
                process,
                formula,
                slopes,
                window: Some(Region::rectangle([0.0, 1.0], [0.0, 1.0])),
                ..Default::default()
            },
        };
        let variances = methods.iter().map(|method| method.1.clone()).collect();
        let request = StudyRequest {
            methods: variances,
            replicates: Some(BATCH),
            level: Some(self.level),
            seed,
            ..truth
        };
        let report = runner.call(&request).await?;
        if notes.is_empty() {
            *notes = report.remarks;
        }
        let terms = report.results.len() / methods.len();
        let track = |(place, result): (usize, &StudyResult)| {
            let interval = |i: usize| {
                Some([result.estimate[i], result.lower[i], result.upper[i]])
                    .filter(|values| !values[0].is_nan())
            };
            let (method, intervals) = (methods[place / terms].0, (0..count).map(interval).collect());
            let (quantity, axis) = match self.knobs.question {
                Question::Mine => (result.term.clone(), format!("Coefficient of {}", result.term)),
                _ => ("Slope".into(), "Slope of the log intensity in x".into()),
            };
            Some(Track { method, quantity, axis, truth: result.truth?, intervals })
        };
        Ok(report
            .results
            .iter()
            .enumerate()
            .filter(|(place, _)| terms == 1 || place % terms > 0)
            .filter_map(track)
            .collect())
    }

    /// One pattern's intervals, for the questions that are not about coefficients.
    async fn summaries(&self, runner: &Runner, seed: Option<u64>) -> Outcome<Vec<Track>> {
        let question = self.knobs.question;
        let r = if question == Question::K {
            vec![K_DISTANCE]
        } else {
            (2..=12).map(|step| f64::from(step) / 100.0).collect()
        };
        let report = runner.call(&SimulateRequest { r: r.clone(), ..self.knobs.request(seed) }).await?;
        let unknown = || {
            Code::BadArgument.because("This process has no formula for the true value. Choose another process, or another thing to estimate.")
        };
        let sample = super::analyses::Sample {
            runner,
            points: &report.points,
            window: &report.window,
            level: Level::new(Some(self.level))?,
            seed,
        };
        let (quantity, truth, intervals) = match question {
            Question::Intensity => {
                ("Points per unit area", report.intensity.ok_or_else(unknown)?, sample.intensity().await)
            }
            Question::K => ("K(0.1)", report.k.as_ref().ok_or_else(unknown)?[0], sample.k(K_DISTANCE).await),
            Question::Association => {
                let other = runner.call(&self.knobs.request(seed.map(|seed| seed + (1 << 45)))).await?;
                ("Evidence of association, in standard errors", 0.0, sample.association(&other.points).await)
            }
            Question::G => ("Band ÷ true g", 1.0, sample.g(&r, report.g.as_ref().ok_or_else(unknown)?).await),
            _ => ("Observed less expected", 0.0, sample.region().await),
        };
        Ok(intervals
            .into_iter()
            .map(|(method, interval)| Track {
                method,
                quantity: quantity.into(),
                axis: quantity.into(),
                truth,
                intervals: vec![interval],
            })
            .collect())
    }
}
