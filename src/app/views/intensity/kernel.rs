//! The kernel intensity, and the maps of its limits.

use std::rc::Rc;

use super::{Panel, replicates::Plan};
use crate::{
    KernelCorrection, KernelIntensityReport, KernelIntensityRequest, KernelInterval, KernelThinningOptions,
    Raster, app::kit::*,
};

const CORRECTIONS: [(KernelCorrection, &str); 3] = [
    (KernelCorrection::Uniform, "Uniform"),
    (KernelCorrection::Diggle, "Diggle"),
    (KernelCorrection::None, "None"),
];
const INTERVALS: [(&str, &str); 3] =
    [("score", "Score"), ("studentised", "Studentised thinning"), ("basic", "Basic thinning")];

const CONTROLS: &[(&str, &str)] = &[
    ("keep", "Chance to keep"),
    ("replicates", "Replicates"),
    ("bandwidth", "Bandwidth"),
    ("resolution", "Cells along the map"),
];

pub fn panel() -> Panel {
    let (bandwidth, resolution) =
        (setting("intensity.bandwidth", None), setting("intensity.resolution", None));
    let correction = setting("intensity.correction", KernelCorrection::Uniform);
    let (interval, plan, level) = (setting("intensity.interval", "score".to_owned()), Plan::new(), level());
    let kernel = job(move || {
        let options = || KernelThinningOptions { keep: plan.keep.get(), replicates: plan.replicates.get() };
        let interval = match interval.get().as_str() {
            "studentised" => Some(KernelInterval::Studentised(options())),
            "basic" => Some(KernelInterval::Basic(options())),
            _ => None,
        };
        Some(KernelIntensityRequest {
            bandwidth: bandwidth.get(),
            correction: Some(correction.get()),
            resolution: resolution.get(),
            level: Some(level.get()),
            seed: interval.as_ref().and_then(|_| plan.seed.get()),
            interval,
            ..data().request()
        })
    });
    let thins = create_selector(move || interval.get() != "score");
    let fields = (
        number_field("Bandwidth", bandwidth, "automatic"),
        choice("Limits", interval, INTERVALS),
        move || thins.get().then(|| plan.fields()),
        method(
            "Gaussian kernel",
            "The limits are pointwise, and for the intensity as smoothed by the kernel. Assumes that points are independent.",
            &[cite::KHALIL],
        ),
        advanced((
            choice("Edge correction", correction, CORRECTIONS),
            number_field("Cells along the map", resolution, "200"),
        )),
    );
    (group("From place to place", fields), kernel.with_controls(CONTROLS).show(maps))
}

fn maps(report: Rc<KernelIntensityReport>) -> View {
    let (points, greatest) =
        (setting("intensity.points", false), report.upper.values.iter().copied().fold(0.0, f64::max));
    let map = |title: &str, layer: fn(&KernelIntensityReport) -> &Raster| {
        let report = report.clone();
        figure(title, move || {
            let (name, raster, factor) = intensity_layer(layer(&report));
            let map =
                map_of(Some(&report.window)).raster(&name, &raster, Shading::Between(0.0, greatest * factor));
            if points.get() { map.points("", &data().points, Ink::Strong) } else { map }
        })
    };
    let estimate = map("Kernel intensity", |report| &report.estimate)
        .above(inline(toggle("Points", points)))
        .caption("This map and those of its limits share one colour scale. If the points cluster, an automatic bandwidth follows the clusters, and the limits then hold for these clusters, not for the trend behind them.")
        .below(notes(&report.remarks));
    (
        estimate,
        columns((map("Lower limit", |report| &report.lower), map("Upper limit", |report| &report.upper))),
    )
        .into()
}
