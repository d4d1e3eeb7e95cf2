//! Ways to draw replicates from one pattern: thinning, blocks and shifted copies.

pub mod blocks;
pub mod dispersion;
pub mod lumps;
pub mod shifted_copies;
pub mod thinning;
