//! `hornlens search`

use std::io::Write;
use std::path::PathBuf;

use clap::Args;
use serde_json::Value;

use super::files::{self, Loaded};
use super::replace::replace;
use super::{DialectOption, Status, complain, count, machine, output, snippets, warn};
use crate::refactor::search::{self, Findings, Hit};
use crate::syntax::{Edit, chars};

#[derive(Args)]
pub(super) struct SearchOptions {
    /// A term. Its variables match anything, and a repeated one the same term; `G1, G2` matches neighbouring goals
    #[arg(allow_hyphen_values = true)]
    pattern: String,
    /// Files, and folders to search [default: the working folder]
    #[arg(value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// Print a diff that puts this term in the place of each match
    #[arg(long, value_name = "TEMPLATE", allow_hyphen_values = true)]
    replace: Option<String>,
    /// Change the files, and print no diff
    #[arg(long, requires = "replace")]
    write: bool,
    /// Print the matches as JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    dialect: DialectOption,
}

fn json(loaded: &Loaded, hit: &Hit) -> Value {
    let mut place = machine::place(loaded, hit.id.file, hit.span);
    place["bindings"] = hit.bindings(&loaded.snapshot.with_queries().program).into_iter().collect();
    place
}

/// Prints or writes the changes to one file.
fn change(
    out: &mut impl Write,
    options: &SearchOptions,
    loaded: &Loaded,
    findings: &Findings,
) -> std::io::Result<Status> {
    let (file, name) = (loaded.snapshot.program().file(findings.file), loaded.name(findings.file));
    let (old, new) = (file.source.text(), Edit::apply(file.source.text(), &findings.edits));
    if options.write
        && let Err(error) = replace(&file.path, old, &new)
    {
        return Ok(complain(format_args!("cannot write {name}: {error:#}")));
    } else if !options.write && !options.json {
        out.write_all(Edit::diff(&name, old, &new).as_bytes())?;
    }
    Ok(Status::Fine)
}

/// No call is suggested for a larger arity. The pattern is then more likely a division, and the call would be too long
/// to show.
const LARGEST_ARITY: usize = 32;

/// For `append/3`, the pattern that finds its calls.
fn as_call(pattern: &str) -> Option<String> {
    let (name, arity) = pattern.trim().split_once('/').filter(|(name, _)| chars::is_plain_atom(name))?;
    let arity = arity.parse().ok().filter(|arity| (0..=LARGEST_ARITY).contains(arity))?;
    Some(if arity == 0 { name.into() } else { format!("{name}({})", vec!["_"; arity].join(", ")) })
}

pub(super) fn run(options: &SearchOptions) -> anyhow::Result<Status> {
    let loaded = files::load(&options.paths, options.dialect.get());
    if options.write {
        loaded.ensure_writable()?;
    }
    let (program, template) = (&loaded.snapshot.with_queries().program, options.replace.as_deref());
    let all = match search::run(program, &loaded.files, &options.pattern, template) {
        Ok(all) => all,
        Err(refusal) => {
            let text = template.filter(|_| refusal.part == "template").unwrap_or(&options.pattern);
            snippets::print_error(refusal.part, text, refusal.span, &refusal.message);
            return Ok(Status::Failed);
        }
    };
    let place = |hit: &Hit| machine::position(&loaded, hit.id.file, hit.span);
    let hits: Vec<&Hit> = all.iter().flat_map(|findings| &findings.hits).collect();
    let (mut out, mut status, mut changed) = (output(), loaded.status.max(Status::findings_if(hits.is_empty())), 0);
    if options.json {
        writeln!(out, "{:#}", hits.iter().map(|hit| json(&loaded, hit)).collect::<Value>())?;
    } else if template.is_none() {
        hits.iter().try_for_each(|hit| writeln!(out, "{}: {}", place(hit), hit.shown(program)))?;
    }
    for findings in all.iter().filter(|findings| !findings.edits.is_empty()) {
        let outcome = change(&mut out, options, &loaded, findings)?;
        (status, changed) = (status.max(outcome), changed + usize::from(outcome == Status::Fine));
    }
    out.flush()?;
    let mut refusals = Vec::from_iter(hits.iter().filter_map(|hit| Some((place(hit), hit.refusal.as_ref()?))));
    refusals.dedup();
    for (place, reason) in refusals {
        status = status.max(warn(format_args!("{place}: a match was left alone because {reason}")));
    }
    loaded.warn_of_broken_clauses();
    let found = if hits.len() == 1 { "1 match".into() } else { format!("{} matches", hits.len()) };
    let verb = if options.write { "Changed" } else { "With --write it would change" };
    let changes = template.map(|_| format!(" {verb} {}.", count(changed, "file"))).unwrap_or_default();
    eprintln!("{}: {found}.{changes}", loaded.searched());
    if let Some(call) = as_call(&options.pattern) {
        eprintln!("note: that finds only the indicator, as in an export; for heads and calls, search for `{call}`");
    }
    Ok(status)
}
