//! Seeded random streams: one for each replicate, so that threads cannot reorder the draws.

use rand::SeedableRng;

/// A named generator, because saved analyses must give the same digits in later releases.
pub type Rng = rand::rngs::Xoshiro256PlusPlus;

/// The seed of a request that gives none, so that the same request always gives the same result.
pub const DEFAULT_SEED: u64 = 1;

/// The stream of replicate `index` under `seed`.
pub fn stream(seed: u64, index: usize) -> Rng {
    // Scrambling the seed first keeps neighbouring seeds from sharing streams.
    let base = rand::Rng::next_u64(&mut Rng::seed_from_u64(seed));
    Rng::seed_from_u64(base ^ index as u64)
}
