//! `hornlens check --fix`

use std::collections::BTreeMap;
use std::io::Write;

use anyhow::Context;

use super::codes::Codes;
use super::files::Loaded;
use super::replace::replace;
use super::{Status, complain, count, output};
use crate::lints::{Applicability, Diagnostic};
use crate::program::FileId;
use crate::refactor::fixes;
use crate::syntax::Edit;
use crate::workspace::{Rewritten, rewrite};

fn fixed(loaded: &Loaded, applicability: Applicability, codes: &Codes) -> Rewritten {
    rewrite(&loaded.snapshot, &loaded.files, &|snapshot, file| {
        let selected = snapshot.diagnostics(file).iter().filter(|diagnostic| codes.has(diagnostic.lint.code));
        fixes::step(&snapshot.program().file(file).source, selected, applicability)
    })
}

/// How often each code occurs, the commonest first.
pub(super) fn tally(codes: impl Iterator<Item = &'static str>) -> Vec<(&'static str, usize)> {
    let mut counts = BTreeMap::<_, usize>::new();
    for code in codes {
        *counts.entry(code).or_default() += 1;
    }
    let mut counts = Vec::from_iter(counts);
    counts.sort_by_key(|&(_, number)| std::cmp::Reverse(number));
    counts
}

fn summary(verb: &str, rewritten: &Rewritten) -> String {
    let counts = tally(rewritten.changed.values().flatten().copied());
    let listed = Vec::from_iter(counts.iter().map(|(code, number)| format!("{number} {code}")));
    match counts.iter().map(|(_, number)| number).sum() {
        0 => format!("{verb} nothing."),
        all => format!(
            "{verb} {} in {}: {}.",
            count(all, "problem"),
            count(rewritten.changed.len(), "file"),
            listed.join(", ")
        ),
    }
}

/// Prints what fixing would change.
pub(super) fn diff(loaded: &Loaded, applicability: Applicability, codes: &Codes) -> std::io::Result<Status> {
    let (rewritten, mut out) = (fixed(loaded, applicability, codes), output());
    for &file in rewritten.changed.keys() {
        let old = loaded.snapshot.program().file(file).source.text();
        out.write_all(Edit::diff(&loaded.name(file), old, rewritten.text(file)).as_bytes())?;
    }
    out.flush()?;
    eprintln!("{}", summary("Would fix", &rewritten));
    Ok(loaded.status.max(Status::findings_if(!rewritten.changed.is_empty())))
}

/// Writes the fixed files, or prints the fixed input, and gives `loaded` the snapshot of the new texts. Returns a
/// sentence that says what was fixed.
pub(super) fn apply(loaded: &mut Loaded, applicability: Applicability, codes: &Codes) -> anyhow::Result<String> {
    loaded.ensure_writable()?;
    let (mut rewritten, mut failed) = (fixed(loaded, applicability, codes), Vec::new());
    if let (Some(input), &[file]) = (&loaded.stdin, &loaded.files[..]) {
        std::io::stdout().write_all(&input.encode(rewritten.text(file)).context("cannot write the input back")?)?;
    }
    if loaded.stdin.is_none() {
        for &id in rewritten.changed.keys() {
            let file = loaded.snapshot.program().file(id);
            if let Err(error) = replace(&file.path, file.source.text(), rewritten.text(id)) {
                loaded.status = complain(format_args!("cannot write {}: {error:#}", loaded.name(id)));
                failed.push(id);
            }
        }
    }
    rewritten.undo(&loaded.snapshot, &failed);
    let summary = summary("Fixed", &rewritten);
    loaded.snapshot = rewritten.snapshot;
    Ok(summary)
}

/// Says which flags would fix how many of the diagnostics, if any would.
pub(super) fn advice(all: &[(FileId, &Diagnostic)]) -> Option<String> {
    let fixable =
        |applicability| all.iter().filter(|(_, diagnostic)| fixes::chosen(diagnostic, applicability).is_some()).count();
    const UNSAFE: &str = "`--fix --unsafe-fixes`, which can change what the program does or hide a slip";
    match (fixable(Applicability::Always), fixable(Applicability::OnRequest)) {
        (_, 0) => None,
        (0, any) => Some(format!("{any} can be fixed with {UNSAFE}.")),
        (safe, any) if safe == any => Some(format!("{safe} can be fixed with `--fix`.")),
        (safe, any) => Some(format!("{safe} can be fixed with `--fix`, and {} more with {UNSAFE}.", any - safe)),
    }
}
