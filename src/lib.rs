//! Hornlens is a Prolog language server. This library is the part of it that other programs may
//! use: [terms and their algorithms](term), and [reading and writing them](syntax).

mod analysis;
mod program;
pub mod syntax;
pub mod term;
