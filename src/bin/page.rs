//! The page's WebAssembly module. Its entry points are in `stipple::app`.

use stipple as _;

fn main() {}
