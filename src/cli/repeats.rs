//! `hornlens repeats`

use std::io::Write;
use std::path::PathBuf;

use clap::Args;
use rayon::prelude::*;
use serde_json::{Value, json};
use unicode_width::UnicodeWidthStr;

use super::files::{self, Loaded};
use super::{DialectOption, Status, count, machine, output, warn};
use crate::refactor::abridged;
use crate::refactor::repeats::{self, Repeat, RepeatReport};

#[derive(Args)]
pub(super) struct RepeatsOptions {
    /// Files, and folders to search [default: the working folder]
    #[arg(value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// Print the repeats as JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    dialect: DialectOption,
}

fn json(loaded: &Loaded, repeat: &Repeat, report: &RepeatReport) -> Value {
    let places = repeat.places.iter().zip(&report.rows).map(|(place, (_, values))| {
        let mut place = machine::place(loaded, place.id.file, place.span);
        place["bindings"] = report.variables.iter().zip(values.iter().map(String::as_str)).collect();
        place
    });
    json!({"pattern": report.pattern, "places": places.collect::<Value>()})
}

fn text(out: &mut impl Write, loaded: &Loaded, repeat: &Repeat, report: &RepeatReport) -> std::io::Result<()> {
    let heading = [String::new(), String::new()].into_iter().chain(report.variables.iter().cloned());
    let mut rows: Vec<Vec<String>> = Vec::from_iter((!report.variables.is_empty()).then(|| heading.collect()));
    for (place, (owner, values)) in repeat.places.iter().zip(&report.rows) {
        let cells = [machine::position(loaded, place.id.file, place.span), owner.clone()];
        rows.push(cells.into_iter().chain(values.iter().map(|value| abridged(value))).collect());
    }
    writeln!(out, "{}:\n", report.title)?;
    report.pattern.lines().try_for_each(|line| writeln!(out, "{}", format!("    {line}").trim_end()))?;
    writeln!(out)?;
    let widths = Vec::from_iter((0..rows[0].len()).map(|n| rows.iter().map(|row| row[n].width()).max().unwrap_or(0)));
    for row in &rows {
        let cells =
            row.iter().zip(&widths).map(|(cell, width)| format!("  {cell}{}", " ".repeat(width - cell.width())));
        writeln!(out, "{}", cells.collect::<String>().trim_end())?;
    }
    writeln!(out)
}

pub(super) fn run(options: &RepeatsOptions) -> anyhow::Result<Status> {
    let loaded = files::load(&options.paths, options.dialect.get());
    let program = loaded.snapshot.program();
    let found = repeats::find(program, &loaded.files, &|| false).unwrap_or_default();
    let all: Vec<_> =
        found.par_iter().filter_map(|repeat| Some((repeat, RepeatReport::of(program, repeat)?))).collect();
    let mut out = output();
    match options.json {
        true => {
            writeln!(out, "{:#}", all.iter().map(|(repeat, report)| json(&loaded, repeat, report)).collect::<Value>())?
        }
        false => all.iter().try_for_each(|(repeat, report)| text(&mut out, &loaded, repeat, report))?,
    }
    out.flush()?;
    loaded.warn_of_broken_clauses();
    for &file in &loaded.files {
        if let number @ 1.. = repeats::oversized_clauses(program.file(file)) {
            warn(format_args!(
                "{}: the search leaves out {} for being too large",
                loaded.name(file),
                count(number, "clause")
            ));
        }
    }
    let left_out = match loaded.files.iter().filter(|&&file| repeats::is_left_out(program.file(file))).count() {
        0 => String::new(),
        number => format!(", without {number} of tests or generated code"),
    };
    let order = if all.len() > 1 { ", those that would save the most first" } else { "" };
    eprintln!("{}{left_out}: {}{order}.", loaded.searched(), count(all.len(), "repeat"));
    Ok(loaded.status)
}
