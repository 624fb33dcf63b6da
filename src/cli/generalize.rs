//! `hornlens generalize`

use std::io::Write;
use std::path::PathBuf;

use anyhow::Context;
use clap::Args;
use serde_json::{Value, json};

use super::input::{self, GivenTerms};
use super::{DialectOption, Status, output};
use crate::ide::generalization::GeneralizationReport;

#[derive(Args)]
pub(super) struct GeneralizeOptions {
    /// Terms, each in quotes for the shell; a variable's name means the same variable in all
    #[arg(value_name = "TERM", allow_negative_numbers = true, required_unless_present = "file")]
    terms: Vec<String>,
    /// Read the terms from a file, each ended by a full stop; - is standard input
    #[arg(long, value_name = "F", conflicts_with = "terms")]
    file: Option<PathBuf>,
    /// Print JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    dialect: DialectOption,
}

pub(super) fn run(options: &GeneralizeOptions) -> anyhow::Result<Status> {
    let texts: Vec<&String> = options.terms.iter().collect();
    let Some(GivenTerms { syntax, mut terms, roots }) = input::read(&texts, options.file.as_deref(), &options.dialect)?
    else {
        return Ok(Status::Failed);
    };
    let report = GeneralizationReport::new(&syntax, &mut terms, &roots, (!options.json).then_some(usize::MAX))
        .context("the file has no terms to generalize")?;
    let mut out = output();
    if options.json {
        let instance = |row: &Vec<String>| report.variables.iter().cloned().zip(row.iter().cloned()).collect::<Value>();
        writeln!(
            out,
            "{}",
            json!({"general": report.general, "instances": report.rows.iter().map(instance).collect::<Value>()})
        )?;
    } else {
        writeln!(out, "{}", report.general)?;
        for (n, row) in report.rows.iter().enumerate().filter(|(_, row)| !row.is_empty()) {
            let bindings: Vec<String> =
                report.variables.iter().zip(row).map(|(name, value)| format!("{name} = {value}")).collect();
            writeln!(out, "  term {}: {}", n + 1, bindings.join(", "))?;
        }
    }
    out.flush()?;
    Ok(Status::Fine)
}
