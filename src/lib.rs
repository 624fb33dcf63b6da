//! Hornlens is a Prolog language server. This library is the part of it that other programs may
//! use: [terms and their algorithms](term), and [reading and writing them](syntax).

mod analysis;
#[doc(hidden)]
pub mod benchmarks;
mod cli;
mod engine;
#[cfg(test)]
mod fixture;
mod format;
mod ide;
mod lints;
mod lsp;
mod program;
mod refactor;
mod solve;
pub mod syntax;
pub mod term;
mod workspace;

/// The entry point of the binary. It is no part of the library's interface.
#[doc(hidden)]
pub fn run() -> std::process::ExitCode {
    cli::run(lsp::serve)
}
