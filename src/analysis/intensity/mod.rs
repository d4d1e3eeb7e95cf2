//! How dense a pattern is, overall and from place to place.
