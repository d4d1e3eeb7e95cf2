//! The Intensity view: how dense the pattern is, overall and from place to place.

mod kernel;
mod mean;
mod pasted;
mod replicates;
mod sample;
mod sites;
mod thinning;

use crate::app::kit::*;

/// The settings and the results of one analysis.
type Panel = (View, View);

const TOPICS: [(&str, &str); 4] = [
    ("pattern", "Overall and local intensity"),
    ("thinning", "Thinning intervals"),
    ("sample", "A sample of numbers"),
    ("sites", "Covariates at sample sites"),
];

pub fn view() -> View {
    let topic = setting("intensity.topic", TOPICS[0].0.to_owned());
    let (settings, results) = (create_signal(View::new()), create_signal(View::new()));
    // One effect builds both halves, so that a topic's jobs end when it is left.
    create_effect(move || {
        let topic = topic.get();
        let panel = untrack(|| panel(&topic));
        settings.set(panel.0);
        results.set(panel.1);
    });
    let taken = |half: Signal<View>| {
        move || {
            half.track();
            half.take_silent()
        }
    };
    layout((choice("Analysis", topic, TOPICS), taken(settings), level_field()), taken(results))
}

fn panel(topic: &str) -> Panel {
    match topic {
        "thinning" => thinning::panel(),
        "sample" => sample::panel(),
        "sites" => sites::panel(),
        _ => {
            let (mean, kernel) = (mean::panel(), kernel::panel());
            ((mean.settings, kernel.0).into(), (mean.answer, kernel.1, mean.curves).into())
        }
    }
}
