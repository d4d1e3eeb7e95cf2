//! The mean intensity, and the variance of the count behind its interval.

use std::rc::Rc;

use crate::{
    CountVariance, CountVarianceOptions, MeanIntensityReport, MeanIntensityRequest, app::kit::*,
    support::text,
};

const ESTIMATORS: [(&str, &str); 3] =
    [("kernel", "Kernel"), ("productDensity", "Product density"), ("subsampling", "Subsampling")];

const CONTROLS: &[(&str, &str)] = &[("bandwidth", "Its bandwidth"), ("hypothesis", "Test this intensity")];

pub struct Parts {
    pub settings: View,
    pub answer: View,
    pub curves: View,
}

pub fn panel() -> Parts {
    let (estimator, bandwidth) =
        (setting("intensity.estimator", "kernel".to_owned()), setting("intensity.reach", None));
    let (hypothesis, level) = (setting("intensity.hypothesis", None), level());
    let mean = job(move || {
        let options = CountVarianceOptions { bandwidth: bandwidth.get() };
        let variance = match estimator.get().as_str() {
            "productDensity" => Some(CountVariance::ProductDensity(options)),
            "subsampling" => Some(CountVariance::Subsampling(options)),
            _ => options.bandwidth.is_some().then_some(CountVariance::Kernel(options)),
        };
        Some(MeanIntensityRequest {
            variance,
            hypothesis: hypothesis.get(),
            level: Some(level.get()),
            ..data().request()
        })
    });
    let fields = (
        number_field("Test this intensity", hypothesis, "none"),
        method(
            "Variance of the count",
            "Allows for clustering and regularity at distances up to its bandwidth. Assumes no trend.",
            &[cite::PROKESOVA_2011],
        ),
        advanced((
            choice("Estimator", estimator, ESTIMATORS),
            number_field("Its bandwidth", bandwidth, "automatic"),
        )),
    );
    Parts {
        settings: group("Overall", fields),
        answer: mean.with_controls(CONTROLS).show(|report| answer(&report)),
        curves: View::from(move || mean.current().map(curves)),
    }
}

fn answer(report: &MeanIntensityReport) -> View {
    let [estimate, lower, upper] = [report.estimate, report.lower, report.upper].map(text::number);
    let level = level_in_words(report.level);
    let mut sentences = vec![
        finding(&format!(
            "There are {estimate} points {} ({level} interval {lower} to {upper}).",
            per_area()
        )),
        finding(&report.summary),
    ];
    let mut numbers = Table::default()
        .numbers("Intensity", &[report.estimate])
        .numbers("Std. error", &[report.se])
        .numbers("Lower", &[report.lower])
        .numbers("Upper", &[report.upper])
        .numbers("σ²", &[report.variance])
        .numbers("σ² ÷ Poisson", &[report.ratio]);
    if let Some(test) = &report.test {
        let verdict = if test.p < 1.0 - report.level { "rule out" } else { "are consistent with" };
        sentences
            .push(finding(&format!("The data {verdict} an intensity of {}.", text::number(test.hypothesis))));
        numbers = numbers.numbers("t", &[test.statistic]).p_values("p", &[test.p]);
    }
    (findings(sentences), table("Mean intensity", numbers, notes(&report.remarks))).into()
}

fn curves(report: Rc<MeanIntensityReport>) -> View {
    let draw = move || {
        let (curves, at) = (&report.curves, &report.curves.bandwidth);
        Chart::new("Bandwidth", "σ², the count's variance per unit area")
            .line("Kernel", at, &curves.kernel, Ink::Blue)
            .dashed("Product density", at, &curves.product_density, Ink::Orange)
            .line("Subsampling", at, &curves.subsampling, Ink::Green)
            .horizontal("Poisson", report.estimate, Ink::Muted)
            .vertical("Bandwidth used", report.bandwidth, Ink::Purple)
    };
    figure("Variance against bandwidth", draw)
        .caption("The curves level off once the bandwidth passes the reach of the dependence. A trend keeps them rising. The σ² in the table is a little higher than its curve, as it allows for the mean being estimated.")
        .into()
}
