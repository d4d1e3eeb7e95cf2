//! `make study`: runs the long simulation studies.

fn main() -> Result<(), Box<dyn std::error::Error>> {
    stipple::evidence::main(&std::env::args().skip(1).collect::<Vec<_>>())
}
