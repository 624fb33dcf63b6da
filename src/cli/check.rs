//! `hornlens check`

use std::collections::BTreeMap;
use std::io::Write;
use std::path::PathBuf;

use anyhow::ensure;
use clap::{Args, ValueEnum};
use rayon::prelude::*;
use serde_json::{Value, json};

use super::baseline::{Baseline, Comparison};
use super::codes::Codes;
use super::files::{Inputs, Loaded, Progress};
use super::{Status, count, fix, machine, output, sarif, snippets};
use crate::lints::{self, Applicability, Diagnostic, Severity};
use crate::program::FileId;

#[derive(Args)]
pub(super) struct CheckOptions {
    /// How to print the diagnostics
    #[arg(long, value_enum, default_value = "text")]
    format: Format,
    /// Apply the fixes that keep what the program does, and report what is left
    #[arg(long)]
    fix: bool,
    /// With --fix or --diff: also apply the fixes that may change what the program does, or hide a slip
    #[arg(long)]
    unsafe_fixes: bool,
    /// Change nothing: print what --fix would change, and exit with 1 if there is anything
    #[arg(long, conflicts_with_all = ["format", "statistics"])]
    diff: bool,
    /// Print how many diagnostics each code has, instead of each one
    #[arg(long)]
    statistics: bool,
    /// Leave out the reports that this file lists, so that only new ones count
    #[arg(long, value_name = "FILE", conflicts_with = "diff")]
    baseline: Option<PathBuf>,
    /// Write the present reports to the baseline
    #[arg(long, requires = "baseline")]
    update_baseline: bool,
    /// Exit with 0 whatever is reported; 2 still means that the check could not be done
    #[arg(long)]
    exit_zero: bool,
    #[command(flatten)]
    codes: Codes,
    #[command(flatten)]
    inputs: Inputs,
}

#[derive(Clone, Copy, ValueEnum)]
enum Format {
    Text,
    /// One line for each report
    Concise,
    Json,
    /// Annotations for GitHub Actions
    Github,
    /// SARIF 2.1.0, for code scanning
    Sarif,
}

pub(super) fn run(options: &CheckOptions) -> anyhow::Result<Status> {
    let status = check(options)?;
    Ok(if options.exit_zero && status == Status::Findings { Status::Fine } else { status })
}

fn check(options: &CheckOptions) -> anyhow::Result<Status> {
    let (is_text, codes) = (matches!(options.format, Format::Text), &options.codes);
    ensure!(
        !options.statistics || is_text || matches!(options.format, Format::Json),
        "--statistics prints only text or json"
    );
    ensure!(!options.unsafe_fixes || options.fix || options.diff, "--unsafe-fixes needs --fix or --diff");
    let baseline = options.baseline.as_ref().map(|path| Baseline::read(path, options.update_baseline)).transpose()?;
    let (mut loaded, applicability) =
        (options.inputs.load()?, if options.unsafe_fixes { Applicability::OnRequest } else { Applicability::Always });
    if loaded.files.is_empty() && (options.diff || !is_text) {
        eprintln!("{}", nothing_checked(&loaded));
    }
    if options.diff {
        return Ok(fix::diff(&loaded, applicability, codes)?);
    }
    let fixed = options.fix.then(|| fix::apply(&mut loaded, applicability, codes)).transpose()?;
    let progress = Progress::new("Checking", loaded.files.len());
    loaded.files.par_iter().with_max_len(1).for_each(|&file| {
        loaded.snapshot.diagnostics(file);
        progress.step();
    });
    drop(progress);
    let of_file = |&file: &FileId| loaded.snapshot.diagnostics(file).iter().map(move |diagnostic| (file, diagnostic));
    let mut all: Vec<(FileId, &Diagnostic)> = loaded.files.iter().flat_map(of_file).collect();
    all.retain(|(_, diagnostic)| codes.has(diagnostic.lint.code));
    let mut comparison = None;
    if let Some(mut baseline) = baseline {
        if options.update_baseline {
            loaded.ensure_writable()?;
            baseline.update(&loaded, codes, &all)?;
        }
        comparison = Some(baseline.subtract(&loaded, codes, &mut all));
    }
    // When standard input is fixed, the fixed text goes to standard output, so the diagnostics go to standard error.
    let is_stdout_taken = options.fix && loaded.stdin.is_some();
    let mut out: Box<dyn Write> = if is_stdout_taken { Box::new(std::io::stderr()) } else { Box::new(output()) };
    let renderer =
        if is_stdout_taken { snippets::renderer(&std::io::stderr()) } else { snippets::renderer(&std::io::stdout()) };
    let counts = || fix::tally(all.iter().map(|(_, diagnostic)| diagnostic.lint.code)).into_iter();
    match options.format {
        Format::Text if options.statistics => {
            for (code, number) in counts() {
                writeln!(out, "{number:>6}  {code:<22} {}", lints::named(code).map_or("", |lint| lint.summary()))?;
            }
        }
        Format::Json if options.statistics => writeln!(
            out,
            "{:#}",
            counts().map(|(code, count)| json!({"code": code, "count": count})).collect::<Value>()
        )?,
        Format::Text => {
            let one = |&(file, diagnostic): &(FileId, &Diagnostic)| {
                snippets::diagnostic(&renderer, &loaded, file, diagnostic)
            };
            for text in all.par_iter().map(one).collect::<Vec<_>>() {
                writeln!(out, "{text}\n")?;
            }
        }
        Format::Json => writeln!(out, "{:#}", machine::json(&loaded, &all))?,
        Format::Concise => {
            for &(file, diagnostic) in &all {
                writeln!(out, "{}", machine::concise(&loaded, file, diagnostic))?;
            }
        }
        Format::Github => {
            for &(file, diagnostic) in &all {
                writeln!(out, "{}", machine::github(&loaded, file, diagnostic))?;
            }
        }
        Format::Sarif => writeln!(out, "{:#}", sarif::log(&loaded, &all))?,
    }
    match fixed {
        fixed if is_text => summary(&mut out, &loaded, &all, fixed, comparison, codes)?,
        Some(fixed) if !is_stdout_taken => eprintln!("{fixed}"),
        _ => {}
    }
    out.flush()?;
    Ok(loaded.status.max(Status::findings_if(all.iter().any(|(_, diagnostic)| diagnostic.severity != Severity::Hint))))
}

fn nothing_checked(loaded: &Loaded) -> String {
    let reasons = loaded.empty.iter().map(String::as_str);
    ["No Prolog file was checked."].into_iter().chain(reasons).collect::<Vec<_>>().join(" ")
}

/// Which systems the files were checked for, the commonest first, and how many clauses in full.
fn coverage_sentence(loaded: &Loaded) -> String {
    let mut systems = BTreeMap::<_, usize>::new();
    let (mut whole, mut all) = (0, 0);
    for &file in &loaded.files {
        *systems.entry(loaded.snapshot.program().file(file).system()).or_default() += 1;
        let coverage = loaded.snapshot.coverage(file);
        (whole, all) = (whole + coverage.0, all + coverage.1);
    }
    let mut systems = Vec::from_iter(systems);
    systems.sort_by_key(|&(_, files)| std::cmp::Reverse(files));
    let named = systems.iter().map(|&(system, files)| match systems.len() {
        1 => system.title().to_owned(),
        _ => format!("{} ({})", system.title(), count(files, "file")),
    });
    // Rounded down, so that 100% means all.
    let share = (100 * whole).checked_div(all).unwrap_or(100);
    format!(
        "Read as {}; {whole} of {} checked in full ({share}%).",
        named.collect::<Vec<_>>().join(", "),
        count(all, "clause")
    )
}

/// The last lines of the text. `fixed` says what `--fix` did.
fn summary(
    out: &mut impl Write,
    loaded: &Loaded,
    all: &[(FileId, &Diagnostic)],
    fixed: Option<String>,
    comparison: Option<Comparison>,
    codes: &Codes,
) -> std::io::Result<()> {
    if loaded.files.is_empty() {
        return writeln!(out, "{}", nothing_checked(loaded));
    }
    let tally = |severity: Severity| {
        Some(all.iter().filter(|(_, diagnostic)| diagnostic.severity == severity).count())
            .filter(|&n| n > 0)
            .map(|n| count(n, severity.name()))
    };
    let tallies: Vec<String> =
        [Severity::Error, Severity::Warning, Severity::Hint].into_iter().filter_map(tally).collect();
    let files = count(loaded.files.len(), "file");
    if let Some((_, first)) = all.iter().min_by_key(|(_, diagnostic)| diagnostic.severity) {
        writeln!(out, "To learn more, try `hornlens explain {}`.", first.lint.code)?;
    }
    fixed.into_iter().chain(fix::advice(all)).try_for_each(|line| writeln!(out, "{line}"))?;
    let none = if comparison.is_some() { "no new problems" } else { "no problems" };
    if let Some(Comparison { known, mended }) = comparison {
        let gone =
            if mended > 0 { format!(" {mended} more can be taken out with `--update-baseline`.") } else { "".into() };
        writeln!(out, "The baseline hides {}.{gone}", count(known, "report"))?;
    }
    let found = if tallies.is_empty() { none.into() } else { tallies.join(", ") };
    let scope = if codes.is_all() { "" } else { " for the chosen codes" };
    writeln!(out, "Checked {files}{scope}: {found}. {}", coverage_sentence(loaded))
}
