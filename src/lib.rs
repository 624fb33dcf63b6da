//! Hornlens.
