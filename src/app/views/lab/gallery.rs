//! The example data sets.

use crate::app::kit::*;

/// Folders of `www/examples/`, with a button's label and a line on each.
const EXAMPLES: [(&str, &str, &str); 7] = [
    ("bei", "Rainforest trees", "Real data: 3,604 clustered trees, with elevation and slope."),
    ("lansing", "Lansing Woods", "Real data: 2,251 trees of six kinds. Which keep apart?"),
    (
        "chorley",
        "Cancer in Chorley",
        "Real data: 58 cases and 978 controls. Does the risk fall with distance?",
    ),
    (
        "island",
        "Island",
        "Simulated: clusters in a polygon with a lake. The true effect of `height` is 0.01.",
    ),
    (
        "biopsies",
        "Biopsies",
        "Simulated: 24 images of 12 patients. `T` cells gather round `tumour` cells in the treated, who also have more `B` cells.",
    ),
    ("soils", "Soils", "Simulated: a factor. The true intensities on its three levels are as 1 to 1 to 3."),
    (
        "territories",
        "Territories",
        "Simulated: points that keep 12 apart, so that Poisson errors are too large.",
    ),
];

pub fn view() -> View {
    let entry = |(name, label, line): (&'static str, &str, &str)| {
        View::from(h::div().children((button(label, move || open_example(name)), hint(line))))
    };
    card(
        "Open an example in place of my data",
        h::div().class("gallery").children(Vec::from(EXAMPLES.map(entry))),
    )
}
