//! How often `association` calls two independent types associated in tissue with holes, in each kind of window.

use std::f64::consts::TAU;

use rand::RngExt;

use super::{row, shares};
use crate::{
    AssociationRequest, OutlineImagesRequest, Process, Region,
    evidence::{
        Outcome, Run,
        page::table,
        types::{pooled, simulators},
    },
    geometry::{Point, Rect, Window, squared_distance},
    support::{
        Result, parallel,
        random::{self, Rng},
    },
};

struct Setting {
    name: &'static str,
    /// The two types that are tested, and then any other cells.
    processes: Vec<Process>,
    holes: usize,
    radii: [f64; 2],
    /// Whether the tissue is a round core.
    is_round: bool,
    r: f64,
}

fn settings() -> Vec<Setting> {
    let (poisson, thomas) = (Process::poisson, Process::thomas);
    let setting = |name, processes: &[Process], holes, radii| Setting {
        name,
        processes: processes.to_vec(),
        holes,
        radii,
        is_round: false,
        r: 0.035,
    };
    vec![
        setting("900 of each, 3 large holes", &[poisson(900.0); 2], 3, [0.12, 0.2]),
        setting("250 of each, one wide hole", &[poisson(250.0); 2], 1, [0.28, 0.33]),
        setting(
            "200 and 600 among 3,000 others, 12 holes",
            &[poisson(200.0), poisson(600.0), poisson(3000.0)],
            12,
            [0.05, 0.1],
        ),
        setting("2,000 of each, 20 holes", &[poisson(2000.0); 2], 20, [0.04, 0.07]),
        setting(
            "Clustered, among 1,500 others, 5 holes",
            &[thomas(400.0, 80.0, 0.02), thomas(600.0, 50.0, 0.03), poisson(1500.0)],
            5,
            [0.09, 0.16],
        ),
        Setting {
            is_round: true,
            ..setting(
                "Regular, in a round core with 4 holes",
                &[Process::hard_core(1500.0, 0.015); 2],
                4,
                [0.07, 0.12],
            )
        },
        setting(
            "Log-Gaussian and alone, 2 large holes",
            &[Process::log_gaussian(1000.0, 0.6, 0.04); 2],
            2,
            [0.16, 0.22],
        ),
        setting("Clustered and alone, 2 large holes", &[thomas(1000.0, 100.0, 0.03); 2], 2, [0.17, 0.22]),
        setting("Holes too small to see: 40, among 600 of each", &[poisson(600.0); 2], 40, [0.03, 0.04]),
    ]
}

impl Setting {
    fn window(&self, rng: &mut Rng) -> Result<Window> {
        let ring = |([x, y], radius): (Point, f64)| -> Vec<Point> {
            (0..32)
                .map(|i| (TAU * f64::from(i) / 32.0).sin_cos())
                .map(|(sin, cos)| [x + radius * cos, y + radius * sin])
                .collect()
        };
        let mut holes: Vec<(Point, f64)> = Vec::new();
        for _ in 0..2000 {
            let radius = rng.random_range(self.radii[0]..self.radii[1]);
            let centre = [(); 2].map(|()| rng.random_range(radius + 0.01..0.99 - radius));
            let is_apart =
                holes.iter().all(|other| squared_distance(centre, other.0).sqrt() > radius + other.1 + 0.01);
            let is_within = !self.is_round || squared_distance(centre, [0.5; 2]).sqrt() < 0.48 - radius;
            holes.extend((is_apart && is_within && holes.len() < self.holes).then_some((centre, radius)));
        }
        let edge = if self.is_round { ring(([0.5; 2], 0.5)) } else { Rect::UNIT.corners().to_vec() };
        Window::polygon(holes.into_iter().map(ring).chain([edge]).collect())
    }

    /// In the default outline, in the true window, and in the square.
    fn rates(&self, trials: usize, seed: u64) -> Result<[f64; 3]> {
        let square = Window::rectangle(Rect::UNIT)?;
        let simulators = simulators(&self.processes, &square)?;
        let trial = |index: usize| {
            let rng = &mut random::stream(seed, index);
            let window = self.window(rng)?;
            let mut types: Vec<Vec<Point>> =
                simulators.iter().map(|simulator| simulator.sample(rng).points).collect();
            types.iter_mut().for_each(|points| points.retain(|&point| window.contains(point)));
            let mut points = pooled(&types);
            points.image = Some(points.x.iter().map(|_| "image").collect());
            let outline = crate::outline_images(&OutlineImagesRequest { points, ..Default::default() })?
                .images[0]
                .window
                .clone();
            let rejects = |window| {
                let request = AssociationRequest {
                    points: pooled(&types[..2]),
                    window,
                    r: Some(self.r),
                    ..Default::default()
                };
                crate::association(&request).map(|report| report.pairs[0].p <= 0.05)
            };
            Ok([rejects(outline)?, rejects(Some(Region::of(&window)))?, rejects(Some(Region::of(&square)))?])
        };
        Ok(shares(&parallel::map("Simulating", trials, trial).into_iter().collect::<Result<Vec<_>>>()?))
    }
}

pub fn false_associations(run: Run) -> Outcome {
    let rows = (1990..)
        .zip(settings())
        .map(|(seed, setting)| Ok(row(setting.name, &setting.rates(run.replicates, seed)?)));
    let head = ["Tissue", "Default outline", "True window", "Whole frame"];
    run.section("groups.md", "outlines", &table(&head, rows.collect::<Result<Vec<_>>>()?))
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_outline_keeps_holes_from_passing_for_association() {
        let [outline, _, frame] = super::settings()[1].rates(150, 1).unwrap();
        assert!(outline < 0.1 && frame > 0.3, "{outline}, {frame}");
    }
}
