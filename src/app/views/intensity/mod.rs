//! The Intensity view.

use crate::app::kit::*;

pub fn view() -> View {
    View::new()
}
