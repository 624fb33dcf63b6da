//! `hornlens explain`

use std::io::Write;

use clap::Args;

use super::{Status, output};
use crate::lints::{LINTS, Lint};

#[derive(Args)]
pub(super) struct ExplainOptions {
    /// A code such as occurs-check
    code: Option<String>,
}

pub(super) fn run(options: &ExplainOptions) -> anyhow::Result<Status> {
    let mut out = output();
    match &options.code {
        Some(code) => {
            write!(out, "{}", Lint::unlinked(&crate::lints::named(code).map_err(anyhow::Error::msg)?.page()))?
        }
        None => LINTS
            .iter()
            .try_for_each(|lint| writeln!(out, "{:<22} {} ({})", lint.code, lint.summary(), lint.basis.name()))?,
    }
    out.flush()?;
    Ok(Status::Fine)
}
