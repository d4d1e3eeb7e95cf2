//! K, L and the pair correlation function, with their intervals and envelopes.
