//! `--baseline`: the reports that a project has already, so that CI fails only on new ones.
//!
//! An entry has no line number and no message, since edits elsewhere and new releases change those. It names the file,
//! the code, the predicate and the marked text, and counts the reports that have these alike.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use anyhow::{Context, ensure};
use serde::{Deserialize, Serialize};

use super::codes::Codes;
use super::files::Loaded;
use super::replace::replace;
use crate::lints::{Diagnostic, Severity, imports};
use crate::program::{ClauseId, FileId};
use crate::workspace::{canonical, decode};

const VERSION: u32 = 1;

/// How many characters of the marked text are kept. A report may mark a whole clause, and its start tells it from others.
const LONGEST_TEXT: usize = 80;

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
struct Identity {
    /// From the baseline's folder, with slashes.
    file: String,
    code: String,
    /// So that a known hint does not hide the warning that it may become.
    hint: bool,
    /// Empty in a directive, and for a report that stands for many places.
    predicate: String,
    /// Without white space, so that formatting keeps it. For a report that stands for many places, their cause.
    text: String,
}

#[derive(Serialize, Deserialize)]
struct Entry {
    #[serde(flatten)]
    identity: Identity,
    count: usize,
}

#[derive(Serialize, Deserialize)]
struct Stored<Entries> {
    version: u32,
    entries: Entries,
}

pub(super) struct Baseline {
    path: PathBuf,
    counts: BTreeMap<Identity, usize>,
}

/// What a baseline did to the reports of a run.
pub(super) struct Comparison {
    pub known: usize,
    /// The reports that it lists for the checked files and codes, and that are there no longer.
    pub mended: usize,
}

type Report<'a> = (FileId, &'a Diagnostic);

impl Baseline {
    /// A file that is not there is an empty baseline if it `may_be_new`.
    pub fn read(path: &Path, may_be_new: bool) -> anyhow::Result<Baseline> {
        let mut baseline = Baseline { path: canonical(&Path::new(".").join(path)), counts: BTreeMap::new() };
        if !path.exists() {
            ensure!(may_be_new, "there is no baseline {}; --update-baseline writes one", path.display());
            return Ok(baseline);
        }
        let entries = || -> anyhow::Result<Vec<Entry>> {
            let stored: Stored<serde_json::Value> = serde_json::from_str(&decode::read(path)?.text)?;
            ensure!(
                stored.version == VERSION,
                "it has version {}, and this Hornlens knows only {VERSION}",
                stored.version
            );
            Ok(serde_json::from_value(stored.entries)?)
        };
        for entry in entries().with_context(|| format!("cannot read the baseline {}", path.display()))? {
            let count = baseline.counts.entry(entry.identity).or_default();
            *count = count.saturating_add(entry.count);
        }
        Ok(baseline)
    }

    fn folder(&self) -> &Path {
        self.path.parent().unwrap_or(Path::new(""))
    }

    fn name(&self, loaded: &Loaded, file: FileId) -> String {
        imports::relative_path(self.folder(), &loaded.snapshot.program().file(file).path)
    }

    fn identity(&self, loaded: &Loaded, (file, diagnostic): Report) -> Identity {
        let program = loaded.snapshot.program();
        let source = &program.file(file).source;
        let (predicate, text) = match diagnostic.cause {
            Some(cause) => (String::new(), cause.to_string()),
            None => {
                let clause =
                    source.clause_at(diagnostic.span.start).map(|index| ClauseId { file, index: index as u32 });
                let owner = clause.and_then(|clause| program.owner(clause));
                let text = source.slice(diagnostic.span).chars().filter(|c| !c.is_whitespace()).take(LONGEST_TEXT);
                (owner.map_or(String::new(), |owner| program.predicate(owner).shown()), text.collect())
            }
        };
        let hint = diagnostic.severity == Severity::Hint;
        Identity { file: self.name(loaded, file), code: diagnostic.lint.code.into(), hint, predicate, text }
    }

    /// Tells whether this run could have found an entry.
    fn in_run<'a>(&self, loaded: &Loaded, codes: &'a Codes) -> impl Fn(&Identity) -> bool + use<'a> {
        let files = BTreeSet::from_iter(loaded.files.iter().map(|&file| self.name(loaded, file)));
        move |identity| files.contains(&identity.file) && codes.has(&identity.code)
    }

    /// Makes `reports` the entries of the checked files and codes. Those of other files stay while the files exist.
    pub fn update(&mut self, loaded: &Loaded, codes: &Codes, reports: &[Report]) -> anyhow::Result<()> {
        let (is_in_run, folder) = (self.in_run(loaded, codes), self.folder().to_owned());
        self.counts.retain(|identity, _| !is_in_run(identity) && folder.join(&identity.file).exists());
        for &report in reports {
            *self.counts.entry(self.identity(loaded, report)).or_default() += 1;
        }
        let entries = self.counts.iter().map(|(identity, &count)| Entry { identity: identity.clone(), count });
        let text = serde_json::to_string_pretty(&Stored { version: VERSION, entries: Vec::from_iter(entries) })? + "\n";
        let written = match decode::read(&self.path) {
            Ok(old) => replace(&self.path, &old.text, &text),
            Err(_) => std::fs::write(&self.path, text).map_err(Into::into),
        };
        written.with_context(|| format!("cannot write the baseline {}", self.path.display()))
    }

    /// Leaves the reports that are new.
    pub fn subtract(mut self, loaded: &Loaded, codes: &Codes, reports: &mut Vec<Report>) -> Comparison {
        let before = reports.len();
        reports.retain(|&report| {
            let identity = self.identity(loaded, report);
            let Some(count @ 1..) = self.counts.get_mut(&identity) else { return true };
            *count -= 1;
            false
        });
        let is_in_run = self.in_run(loaded, codes);
        let left = self.counts.iter().filter(|(identity, _)| is_in_run(identity)).map(|(_, &count)| count);
        Comparison { known: before - reports.len(), mended: left.fold(0, usize::saturating_add) }
    }
}
