//! From the paths on the command line to a loaded workspace.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};
use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Status, complain, count, warn};
use crate::program::FileId;
use crate::syntax::System;
use crate::workspace::{Configuration, Snapshot, Workspace, canonical, discover};

/// The files that a command was given.
pub(super) struct Loaded {
    pub snapshot: Arc<Snapshot>,
    /// In the order in which they were named, a folder's in the order of their paths.
    pub files: Vec<FileId>,
    names: FxHashMap<FileId, String>,
    /// For each path that gave no file, why.
    pub empty: Vec<String>,
    /// `Failed` if a file or a setting could not be read.
    pub status: Status,
}

/// A progress bar on standard error. It shows only on a terminal, and only once a run is long.
pub(super) struct Progress {
    bar: ProgressBar,
    started: Instant,
}

impl Progress {
    pub fn new(verb: &'static str, steps: usize) -> Progress {
        let style =
            ProgressStyle::with_template("{msg} [{bar:30}] {pos}/{len} files").unwrap_or(ProgressStyle::default_bar());
        let bar = ProgressBar::with_draw_target(Some(steps as u64), ProgressDrawTarget::hidden());
        Progress { bar: bar.with_style(style.progress_chars("=> ")).with_message(verb), started: Instant::now() }
    }

    pub fn step(&self) {
        if self.started.elapsed() > Duration::from_millis(500) && self.bar.is_hidden() {
            self.bar.set_draw_target(ProgressDrawTarget::stderr());
        }
        self.bar.inc(1);
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        self.bar.finish_and_clear();
    }
}

fn shown(path: &Path) -> String {
    path.strip_prefix(".").unwrap_or(path).to_string_lossy().into_owned()
}

/// Loads the named files and the Prolog files in the named folders; with none, the working folder's.
pub(super) fn load(paths: &[PathBuf], dialect: Option<System>) -> Loaded {
    let mut workspace = Workspace::new(Configuration::for_command_line(dialect));
    let mut status = Status::Fine;
    let (mut named, mut empty): (Vec<(PathBuf, String)>, _) = (Vec::new(), Vec::new());
    let here = [PathBuf::from(".")];
    for path in if paths.is_empty() { &here } else { paths } {
        if path.is_dir() {
            let discover::Found { files: found, problems } = discover::prolog_files(path, &workspace.configuration);
            if found.is_empty() {
                let folder = if path == Path::new(".") { "the working folder".into() } else { path.to_string_lossy() };
                empty.push(format!("In {folder}, {}.", discover::why_none(path, &workspace.configuration)));
            }
            status = problems.iter().map(complain).fold(status, Status::max);
            named.par_extend(found.par_iter().map(|file| (canonical(file), shown(file))));
        } else if let Some(language) = discover::other_language_at(path) {
            eprintln!("note: {} is {language}, not Prolog, and was skipped", path.display());
        } else {
            named.push((canonical(path), path.to_string_lossy().into_owned()));
        }
    }
    let mut seen = FxHashSet::default();
    named.retain(|(path, _)| seen.insert(path.clone()));
    let real: Vec<PathBuf> = named.iter().map(|(path, _)| path.clone()).collect();
    let progress = Progress::new("Reading", real.len());
    let failures = workspace.load(&real, &|| progress.step());
    drop(progress);
    let mut names: FxHashMap<PathBuf, String> = named.into_iter().collect();
    status = failures
        .iter()
        .map(|(path, reason)| complain(format_args!("cannot read {}: {reason}", names[path])))
        .fold(status, Status::max);
    workspace.add_loaders(&real);
    let snapshot = workspace.snapshot();
    status = workspace.configuration.take_problems().iter().map(complain).fold(status, Status::max);
    let found: Vec<(FileId, String)> =
        real.iter().filter_map(|path| Some((workspace.id(path)?, names.remove(path)?))).collect();
    // The process ends soon, so freeing every clause would be wasted work.
    std::mem::forget((workspace, snapshot.clone()));
    Loaded {
        snapshot,
        files: found.iter().map(|(id, _)| *id).collect(),
        names: found.into_iter().collect(),
        empty,
        status,
    }
}

impl Loaded {
    /// How many files were searched, or why there were none.
    pub fn searched(&self) -> String {
        let reasons = self.empty.iter().filter(|_| self.files.is_empty()).map(|reason| format!("{reason} "));
        reasons.collect::<String>() + &format!("Searched {}", count(self.files.len(), "file"))
    }

    /// Names the files in which clauses were left out of a search.
    pub fn warn_of_broken_clauses(&self) {
        for &file in &self.files {
            let broken = self.snapshot.program().file(file).source.clauses.iter().filter(|clause| clause.is_broken());
            if let number @ 1.. = broken.count() {
                warn(format_args!(
                    "{}: a syntax error keeps {} out of the search",
                    self.name(file),
                    count(number, "clause")
                ));
            }
        }
    }

    /// A file's path as the user gave it, or else from the working folder.
    pub fn name(&self, id: FileId) -> String {
        self.names.get(&id).cloned().unwrap_or_else(|| {
            let path = &self.snapshot.program().file(id).path;
            shown(path.strip_prefix(canonical(Path::new("."))).unwrap_or(path))
        })
    }
}
