use std::f64::consts::TAU;

use approx::assert_relative_eq;

use super::{theory::integral, *};
use crate::{
    geometry::{Mesh, Pattern, Point, Rect, Window, squared_distance},
    support::{Code, random, sums::mean_and_spread},
    testing::{holed_window, unit_square},
};

fn known() -> [Process; 7] {
    [
        Process::poisson(200.0),
        Process::thomas(200.0, 40.0, 0.03),
        Process::elongated_thomas(200.0, 40.0, 0.02, 4.0, 30.0),
        Process::matern_cluster(200.0, 25.0, 0.08),
        Process::log_gaussian(200.0, 1.0, 0.05),
        Process::hard_core(300.0, 0.04),
        Process::soft_core(500.0, 0.05),
    ]
}

fn samples(process: &Process, window: &Window, trend: Option<Trend>, count: usize) -> Vec<Pattern> {
    let simulator = Simulator::new(process, window, trend).unwrap();
    (0..count).map(|index| simulator.sample(&mut random::stream(7, index))).collect()
}

#[track_caller]
fn assert_mean(patterns: &[Pattern], statistic: impl Fn(&[Point]) -> f64, expected: f64, process: &Process) {
    let (mean, spread) = mean_and_spread(&patterns.iter().map(|p| statistic(&p.points)).collect::<Vec<_>>());
    let error = spread / (patterns.len() as f64).sqrt();
    assert!((mean - expected).abs() <= 4.0 * error + 1e-6, "{process:?}: {mean} ± {error} for {expected}");
}

fn count_in(points: &[Point], rect: &Rect) -> f64 {
    points.iter().filter(|&&point| rect.contains(point)).count() as f64
}

fn neighbours(points: &[Point], of: Point, r: f64) -> usize {
    points.iter().filter(|&&other| other != of && squared_distance(of, other) < r * r).count()
}

#[test]
fn samples_have_the_true_intensity_and_k_up_to_the_edge() {
    let core = Rect::UNIT.grown(-0.1);
    for process in known() {
        let (patterns, intensity) =
            (samples(&process, &unit_square(), None, 300), process.intensity().unwrap());
        assert_mean(&patterns, |points| points.len() as f64, intensity, &process);
        let rim = Rect::UNIT.grown(-0.02);
        assert_mean(
            &patterns,
            |p| p.len() as f64 - count_in(p, &rim),
            intensity * (1.0 - rim.area()),
            &process,
        );
        for r in [0.03, 0.09] {
            let pairs = |p: &[Point]| {
                p.iter().filter(|&&a| core.contains(a)).map(|&a| neighbours(p, a, r) as f64).sum()
            };
            assert_mean(&patterns, pairs, intensity.powi(2) * core.area() * process.k(r).unwrap(), &process);
        }
    }
}

#[test]
fn counts_in_a_large_window_have_the_true_variance() {
    let window = Window::rectangle(Rect::at([0.0; 2], [2.0; 2])).unwrap();
    for process in known() {
        let counts: Vec<f64> =
            samples(&process, &window, None, 400).iter().map(|p| p.points.len() as f64).collect();
        let ratio = mean_and_spread(&counts).1.powi(2) / 4.0 / process.count_variance().unwrap();
        assert!((0.75..1.25).contains(&ratio), "{process:?}: {ratio}");
    }
}

#[test]
fn k_is_the_integral_of_g() {
    for process in known() {
        let ring = |t: f64| TAU * t * process.g(t).unwrap();
        let sum = integral(ring, 0.0, 0.04) + integral(ring, 0.04, 0.05) + integral(ring, 0.05, 0.13);
        assert_relative_eq!(process.k(0.13).unwrap(), sum, max_relative = 1e-5);
    }
}

#[test]
fn closed_forms_match_prokesova_2011() {
    let hard_core = Process::hard_core(1.0, 0.5);
    assert_relative_eq!(hard_core.intensity().unwrap(), 0.6927, epsilon = 1e-4);
    assert_relative_eq!(hard_core.count_variance().unwrap(), 0.3505, epsilon = 1e-4);
    for process in [Process::thomas(1.0, 0.2, 0.5), Process::matern_cluster(1.0, 0.2, 0.5)] {
        assert_relative_eq!(process.count_variance().unwrap(), 6.0, epsilon = 1e-9);
    }
}

#[test]
fn a_steep_trend_multiplies_the_intensity_in_a_holed_window() {
    let (window, mesh) = (holed_window(), Mesh::regular(&Rect::UNIT, [40, 40]));
    let values: Vec<f64> = mesh.centres().map(|[x, y]| (-6.0 * x - 3.0 * y).exp()).collect();
    let areas = window.cell_areas(&mesh);
    for process in known() {
        let patterns = samples(&process, &window, Trend::new(mesh.clone(), values.clone()).ok(), 400);
        assert!(patterns.iter().flat_map(|p| &p.points).all(|&point| window.contains(point)));
        for part in [Rect::at([0.0; 2], [0.1, 0.2]), Rect::at([0.25, 0.0], [0.75, 1.0])] {
            let mass: f64 = (0..mesh.len())
                .filter(|&i| part.contains(mesh.centre(i)))
                .map(|i| areas[i] * values[i])
                .sum();
            assert_mean(&patterns, |p| count_in(p, &part), mass * process.intensity().unwrap(), &process);
        }
    }
}

#[test]
fn elongated_clusters_lie_along_their_angle() {
    let process = Process::elongated_thomas(1500.0, 30.0, 0.002, 9.0, 45.0);
    let points = &samples(&process, &unit_square(), None, 1)[0].points;
    let close = points.iter().flat_map(|a| points.iter().map(move |b| [a[0] - b[0], a[1] - b[1]]));
    let (rising, falling): (Vec<_>, Vec<_>) =
        close.filter(|h| h[0].hypot(h[1]) < 0.01).partition(|h| h[0] * h[1] > 0.0);
    assert!(rising.len() > 4 * falling.len());
}

/// Georgii, Nguyen and Zessin: the intensity is the mean conditional intensity. Only equilibrium satisfies this.
#[test]
fn strauss_samples_are_in_equilibrium_and_stationary() {
    for (beta, gamma) in [(300.0, 0.4), (1200.0, 0.0)] {
        let process = Process::strauss(beta, gamma, 0.05);
        let (window, core) = (Rect::at([0.0; 2], [0.5; 2]), Rect::at([0.05; 2], [0.4; 2]));
        let patterns = samples(&process, &Window::rectangle(window).unwrap(), None, 150);
        let probes: Vec<Point> = Mesh::regular(&core, [30, 30]).centres().collect();
        let conditional = |p: &[Point]| {
            probes.iter().map(|&u| beta * gamma.powi(neighbours(p, u, 0.05) as i32)).sum::<f64>() / 900.0
        };
        assert_mean(&patterns, |p| count_in(p, &core) / core.area() - conditional(p), 0.0, &process);
        assert_mean(&patterns, |p| count_in(p, &core) / core.area() - p.len() as f64 / 0.25, 0.0, &process);
    }
}

#[test]
fn bad_parameters_and_huge_jobs_are_refused() {
    let refusals = [
        (Process::poisson(f64::NAN), Code::BadArgument, "intensity"),
        (Process::thomas(1.0, 0.0, 1.0), Code::BadArgument, "parentIntensity"),
        (Process::strauss(10.0, 1.5, 0.1), Code::BadArgument, "gamma"),
        (Process::strauss(1e4, 0.5, 0.1), Code::BadArgument, "beta"),
        (Process::poisson(1e12), Code::TooLarge, "limit"),
        (Process::thomas(100.0, 1e-9, 0.1), Code::TooLarge, "limit"),
        (Process::matern_cluster(100.0, 10.0, 1e6), Code::TooLarge, "limit"),
        (Process::log_gaussian(100.0, 1.0, 1e-5), Code::TooLarge, "scale"),
    ];
    for (process, code, word) in refusals {
        let error = Simulator::new(&process, &unit_square(), None).err().unwrap();
        assert!(error.code == code && error.message.contains(word), "{error}");
    }
}

#[test]
fn processes_are_tagged_by_model_and_refuse_unknown_fields() {
    let read = |text: &str| serde_json::from_str::<Process>(text).ok();
    let thomas = r#"{"model":"thomas","intensity":9,"parentIntensity":3,"scale":1}"#;
    assert_eq!(read(thomas), Some(Process::thomas(9.0, 3.0, 1.0)));
    assert_eq!(read(r#"{"model":"poisson","intensity":9,"scale":1}"#), None);
}
