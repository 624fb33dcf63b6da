//! `hornlens unify`

use std::io::Write;
use std::path::PathBuf;

use clap::Args;
use serde_json::{Value, json};

use super::input::{self, GivenTerms};
use super::{DialectOption, Status, count, output};
use crate::ide::unification::{ReportOptions, UnificationReport, plain, set_apart};

#[derive(Args)]
pub(super) struct UnifyOptions {
    /// A term, in quotes for the shell
    #[arg(value_name = "A", allow_hyphen_values = true, required_unless_present = "file")]
    left: Option<String>,
    /// The other term; a variable's name means the same variable in both
    #[arg(value_name = "B", allow_hyphen_values = true, required_unless_present = "file")]
    right: Option<String>,
    /// Read the two terms from a file, each ended by a full stop; - is standard input
    #[arg(long, value_name = "F", conflicts_with_all = ["left", "right"])]
    file: Option<PathBuf>,
    /// Give the second term variables of its own, as a clause head has
    #[arg(long)]
    apart: bool,
    /// Show each step
    #[arg(long)]
    steps: bool,
    /// Print JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    dialect: DialectOption,
}

pub(super) fn run(options: &UnifyOptions) -> anyhow::Result<Status> {
    let texts: Vec<&String> = options.left.iter().chain(&options.right).collect();
    let Some(GivenTerms { syntax, mut terms, roots }) = input::read(&texts, options.file.as_deref(), &options.dialect)?
    else {
        return Ok(Status::Failed);
    };
    let [left, right] = roots[..] else {
        anyhow::bail!("unify needs two terms, but the file has {}", count(roots.len(), "term"))
    };
    let right = if options.apart { set_apart(&mut terms, right, &[left]) } else { right };
    let style = ReportOptions { spaced: !options.json, limit: usize::MAX, steps: options.steps };
    let report = UnificationReport::new(&syntax, &mut terms, left, right, style);
    let (status, mut out) = (Status::findings_if(report.reason.is_some()), output());
    if options.json { writeln!(out, "{}", json(report, options.steps)) } else { text(&mut out, &report) }?;
    out.flush()?;
    Ok(status)
}

fn json(report: UnificationReport, with_steps: bool) -> Value {
    let bindings: serde_json::Map<String, Value> =
        report.bindings.into_iter().map(|(name, value)| (name.into(), value.into())).collect();
    let mut value = json!({"outcome": report.outcome});
    value["bindings"] = bindings.into();
    match report.reason {
        Some(reason) => value["reason"] = plain(&reason).into(),
        None => (value["instance"], value["shared"]) = (report.instance.into(), report.is_shared.into()),
    }
    if with_steps {
        value["steps"] =
            report.steps.iter().map(|(step, phrases)| json!({"step": step, "text": plain(phrases)})).collect();
    }
    value
}

fn text(out: &mut impl Write, report: &UnificationReport) -> std::io::Result<()> {
    for (n, (step, phrases)) in report.steps.iter().enumerate() {
        writeln!(out, "{:>3}. {step:<9}  {}", n + 1, plain(phrases))?;
    }
    if !report.steps.is_empty() {
        writeln!(out)?;
    }
    if let Some(reason) = &report.reason {
        writeln!(out, "{}: {}", report.outcome, plain(reason))?;
        return if report.outcome == "cyclic" {
            writeln!(out, "Prolog's = would build a cyclic term; unify_with_occurs_check/2 fails.")
        } else {
            Ok(())
        };
    }
    writeln!(out, "unified: {}", report.instance.as_deref().unwrap_or_default())?;
    for (name, value) in &report.bindings {
        ["  ", name, " = ", value, "\n"].iter().try_for_each(|part| out.write_all(part.as_bytes()))?;
    }
    if report.is_shared {
        writeln!(out, "In full the values would be huge, so a bound variable stands for its value.")
    } else {
        Ok(())
    }
}
