//! A process, a window and a trend, prepared once so that each sample is quick.

use rand::RngExt;

use super::{LogGaussianProcess, Process, StraussProcess, Trend, cluster::Clusters, field::Field, regular};
use crate::{
    geometry::{Mesh, Pattern, Point, Rect, Window},
    support::{Result, error::fail, limits, random::Rng, text},
};

/// The most locations that one sample may draw, kept or not.
const MOST_DRAWS: f64 = 4.0 * limits::POINTS as f64;

pub struct Simulator {
    window: Window,
    trend: Trend,
    source: Source,
}

/// What proposes points, each under a ceiling on the trend.
enum Source {
    Poisson { intensity: f64, ceiling: Trend },
    Clusters(Clusters),
    LogGaussian { process: LogGaussianProcess, field: Field, ceiling: Trend },
    Core { intensity: f64, radius: f64, squared_share: fn(&mut Rng) -> f64, region: Rect },
    Strauss { process: StraussProcess, region: Rect },
}

impl Simulator {
    /// The intensity will be the process's times the trend, and g will be the process's.
    /// A process whose points repel can only be thinned, so its trend must not exceed 1.
    pub fn new(process: &Process, window: &Window, trend: Option<Trend>) -> Result<Self> {
        process.check()?;
        let trend = trend.unwrap_or_else(|| Trend::flat(&window.bounds()));
        if process.is_regular() && trend.peak() > 1.0 + 1e-9 {
            fail!(
                BadArgument,
                "The trend rises to {}, but points that repel can only be thinned. Scale it to at most 1.",
                text::number(trend.peak())
            );
        }
        let simulator =
            Self { source: Source::new(process, &window.bounds(), &trend)?, window: window.clone(), trend };
        let draws = simulator.draws();
        if draws.is_nan() || draws > MOST_DRAWS {
            fail!(
                TooLarge,
                "One pattern could take {} random locations, and the limit is {}. Lower the intensity, or use a \
                 smaller window or a smaller scale.",
                text::significant(draws, 2),
                text::count(MOST_DRAWS as usize)
            );
        }
        Ok(simulator)
    }

    /// About how many random numbers or locations a sample draws: its cost, at some 30 ns each.
    pub fn draws(&self) -> f64 {
        match &self.source {
            Source::Poisson { intensity, ceiling } => intensity * ceiling.integral(),
            Source::Clusters(clusters) => clusters.draws(),
            Source::LogGaussian { process, ceiling, .. } => {
                // A field as wide as the window can raise the whole count, here by four of its standard deviations.
                let spread =
                    Process::LogGaussian(*process).excess(f64::INFINITY).unwrap_or(0.0) / self.window.area();
                let variance = spread.ln_1p().min(process.variance);
                process.intensity * ceiling.integral() * (4.0 * variance.sqrt() - variance / 2.0).exp()
                    + ceiling.len() as f64
            }
            Source::Core { intensity, region, .. } => 4.0 * intensity * region.area(),
            Source::Strauss { process, region } => regular::STRAUSS_SWEEPS * process.beta * region.area(),
        }
    }

    pub fn sample(&self, rng: &mut Rng) -> Pattern {
        let (mut points, bounds, is_rectangle) =
            (Vec::new(), self.window.bounds(), self.window.is_rectangle());
        let mut propose = |point: Point, ceiling: f64, rng: &mut Rng| {
            if bounds.contains(point)
                && self.trend.keeps(point, ceiling, rng)
                && (is_rectangle || self.window.contains(point))
            {
                points.push(point);
            }
        };
        match &self.source {
            Source::Poisson { intensity, ceiling } => ceiling.scatter(|_| *intensity, rng, propose),
            Source::Clusters(clusters) => clusters.scatter(rng, propose),
            Source::LogGaussian { process, field, ceiling } => {
                let (values, median) =
                    (field.sample(rng), process.intensity * (-process.variance / 2.0).exp());
                ceiling.scatter(|cell| median * values[cell].exp(), rng, propose);
            }
            Source::Core { intensity, radius, squared_share, region } => {
                for point in regular::survivors(*intensity, *radius, *squared_share, region, rng) {
                    propose(point, 1.0, rng);
                }
            }
            Source::Strauss { process, region } => {
                regular::strauss(process, region, rng).into_iter().for_each(|point| propose(point, 1.0, rng));
            }
        }
        Pattern::new(points, self.window.clone())
    }
}

impl Source {
    fn new(process: &Process, bounds: &Rect, trend: &Trend) -> Result<Self> {
        let core = |intensity, radius, squared_share| Self::Core {
            intensity,
            radius,
            squared_share,
            region: bounds.grown(radius),
        };
        Ok(match *process {
            Process::Poisson(p) => Self::Poisson {
                intensity: p.intensity,
                ceiling: trend.ceiling(Mesh::with_about(trend.len().min(4096), bounds), 0.0),
            },
            Process::Thomas(p) => Self::Clusters(Clusters::thomas(&p, bounds, trend)),
            Process::MaternCluster(p) => Self::Clusters(Clusters::matern(&p, bounds, trend)),
            Process::LogGaussian(process) => {
                let field = Field::new(&process, bounds)?;
                Self::LogGaussian { process, ceiling: trend.ceiling(field.mesh.clone(), 0.0), field }
            }
            Process::HardCore(p) => core(p.proposal_intensity, p.radius, |_| 1.0),
            Process::SoftCore(p) => core(p.proposal_intensity, p.radius, |rng| rng.random()),
            Process::Strauss(process) => {
                Self::Strauss { process, region: bounds.grown(regular::STRAUSS_MARGIN * process.radius) }
            }
        })
    }
}
