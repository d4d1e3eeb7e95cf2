//! From the bytes of a file to points, a raster or a window, with a note on every guess.

pub mod crs;
pub mod derived;
pub mod duplicates;
mod filter;
#[cfg_attr(not(feature = "formats"), path = "formats/absent.rs")]
pub mod formats;
pub mod groups;
pub mod hull;
pub mod images;
pub mod kind;
mod limits;
mod locations;
pub mod number;
pub mod options;
pub mod outline;
pub mod overlay;
pub mod pairs;
pub mod points;
pub mod raster;
mod regions;
pub mod source;
pub mod table;

/// Text from a file, cut short enough to quote in a message.
fn excerpt(text: &str) -> String {
    let mut short: String = text.chars().take(40).map(|c| if c.is_control() { ' ' } else { c }).collect();
    short.extend((text.chars().count() > 40).then_some('…'));
    short
}

/// The first dozen of `names`, as they read in a sentence.
pub fn some_names(names: impl IntoIterator<Item = impl AsRef<str>>) -> String {
    let mut names = names.into_iter();
    let shown = crate::support::text::names(names.by_ref().take(12).map(|name| excerpt(name.as_ref())));
    match names.count() {
        0 => shown,
        more => format!("{} and {more} more", shown.replace("` and `", "`, `")),
    }
}
