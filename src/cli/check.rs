//! `hornlens check`

use std::io::Write;
use std::path::PathBuf;

use clap::{Args, ValueEnum};
use rayon::prelude::*;

use super::files::{self, Loaded, Progress};
use super::{DialectOption, Status, count, machine, output, snippets};
use crate::lints::{Diagnostic, Severity};
use crate::program::FileId;

#[derive(Args)]
pub(super) struct Options {
    /// Files, and folders to search [default: the working folder]
    #[arg(value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// How to print the diagnostics
    #[arg(long, value_enum, default_value = "text")]
    format: Format,
    #[command(flatten)]
    dialect: DialectOption,
}

#[derive(Clone, Copy, ValueEnum)]
enum Format {
    Text,
    Json,
    /// Annotations for GitHub Actions
    Github,
    /// SARIF 2.1.0, for code scanning
    Sarif,
}

pub(super) fn run(options: &Options) -> anyhow::Result<Status> {
    let loaded = files::load(&options.paths, options.dialect.get());
    let progress = Progress::new("Checking", loaded.files.len());
    loaded.files.par_iter().with_max_len(1).for_each(|&file| {
        loaded.snapshot.diagnostics(file);
        progress.step();
    });
    drop(progress);
    let of_file = |&file: &FileId| loaded.snapshot.diagnostics(file).iter().map(move |diagnostic| (file, diagnostic));
    let all: Vec<(FileId, &Diagnostic)> = loaded.files.iter().flat_map(of_file).collect();
    let mut out = output();
    match options.format {
        Format::Text => text(&mut out, &loaded, &all)?,
        Format::Json => writeln!(out, "{:#}", machine::json(&loaded, &all))?,
        Format::Github => all
            .iter()
            .try_for_each(|&(file, diagnostic)| writeln!(out, "{}", machine::github(&loaded, file, diagnostic)))?,
        Format::Sarif => writeln!(out, "{:#}", machine::sarif(&loaded, &all))?,
    }
    out.flush()?;
    Ok(loaded.status.max(Status::findings_if(all.iter().any(|(_, diagnostic)| diagnostic.severity != Severity::Hint))))
}

fn text(out: &mut impl Write, loaded: &Loaded, all: &[(FileId, &Diagnostic)]) -> std::io::Result<()> {
    let renderer = snippets::renderer(&std::io::stdout());
    let rendered: Vec<String> =
        all.par_iter().map(|&(file, diagnostic)| snippets::diagnostic(&renderer, loaded, file, diagnostic)).collect();
    rendered.iter().try_for_each(|text| writeln!(out, "{text}\n"))?;
    let tally = |severity: Severity| {
        Some(all.iter().filter(|(_, diagnostic)| diagnostic.severity == severity).count())
            .filter(|&n| n > 0)
            .map(|n| count(n, severity.name()))
    };
    let tallies: Vec<String> =
        [Severity::Error, Severity::Warning, Severity::Hint].into_iter().filter_map(tally).collect();
    let files = count(loaded.files.len(), "file");
    match all.iter().min_by_key(|(_, diagnostic)| diagnostic.severity) {
        None => writeln!(out, "Checked {files}: no problems."),
        Some((_, first)) => writeln!(
            out,
            "Checked {files}: {}. To learn more, try `hornlens explain {}`.",
            tallies.join(", "),
            first.lint.code
        ),
    }
}
