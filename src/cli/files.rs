//! From the paths on the command line to a loaded workspace.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::{Duration, Instant};

use anyhow::{Context, bail, ensure};
use clap::Args;
use globset::GlobBuilder;
use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};
use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

use super::{DialectOption, Status, complain, count, warn};
use crate::program::{File, FileId};
use crate::syntax::System;
use crate::workspace::decode::{self, Decoded};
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
    has_broken_settings: bool,
    /// If the one file came from standard input, its text and how that was encoded.
    pub stdin: Option<Decoded>,
}

/// The files for a command that editors and commit hooks run too.
#[derive(Args)]
pub(super) struct Inputs {
    /// Files, and folders to search; `-` for standard input [default: the working folder]
    #[arg(value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// The file that standard input stands for, whose settings and imports apply
    #[arg(long, value_name = "FILE", alias = "stdin-filename")]
    stdin_path: Option<PathBuf>,
    /// Leave out what the setting `exclude` names, even if it is named here
    #[arg(long, conflicts_with = "stdin_path")]
    force_exclude: bool,
    #[command(flatten)]
    dialect: DialectOption,
}

impl Inputs {
    pub fn load(&self) -> anyhow::Result<Loaded> {
        let names_input = self.paths.iter().any(|path| path == Path::new("-"));
        if !names_input && self.stdin_path.is_none() {
            return Ok(load_paths(&self.paths, self.dialect.get(), self.force_exclude));
        }
        ensure!(self.paths.len() == usize::from(names_input), "standard input cannot be taken together with files");
        let decoded = decode::read_from(std::io::stdin(), 0).context("cannot read standard input")?;
        if let Some(language) = discover::other_language(&decoded.text) {
            bail!("standard input is {language}, not Prolog");
        }
        let name = self.stdin_path.as_deref().unwrap_or(Path::new("<stdin>"));
        let path = canonical(&Path::new(".").join(name));
        let mut workspace = Workspace::new(Configuration::for_command_line(self.dialect.get()));
        let id = workspace.insert(File::read(
            path.clone(),
            decoded.outline(),
            workspace.configuration.first_context(&path),
            None,
        ));
        let problems = workspace.configuration.take_problems();
        if self.stdin_path.is_some() {
            workspace.add_projects(&[path], &[]);
        }
        let snapshot = workspace.snapshot();
        let status = problems.iter().map(complain).fold(Status::Fine, Status::max);
        let names = FxHashMap::from_iter([(id, name.to_string_lossy().into_owned())]);
        let has_broken_settings = !problems.is_empty();
        Ok(Loaded {
            snapshot,
            files: vec![id],
            names,
            empty: Vec::new(),
            status,
            has_broken_settings,
            stdin: Some(decoded),
        })
    }
}

/// How long a run must have taken before its progress bar appears. In a shorter one the bar would only flash.
const PROGRESS_DELAY: Duration = Duration::from_millis(500);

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
        if self.started.elapsed() > PROGRESS_DELAY && self.bar.is_hidden() {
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

/// The files that a name with `*` or `?` stands for on Windows, whose shells leave that to the program.
fn expanded(path: &Path) -> Vec<PathBuf> {
    let pattern =
        path.file_name().and_then(|name| name.to_str()).filter(|name| cfg!(windows) && name.contains(['*', '?']));
    let glob = pattern.and_then(|pattern| GlobBuilder::new(pattern).case_insensitive(true).build().ok());
    let Some(glob) = glob.map(|glob| glob.compile_matcher()) else { return vec![path.to_owned()] };
    let entries = Path::new(".").join(path.with_file_name("")).read_dir().into_iter().flatten().flatten();
    let names = entries.map(|entry| entry.file_name()).filter(|name| glob.is_match(name));
    let mut found = Vec::from_iter(names.map(|name| path.with_file_name(name)));
    found.sort();
    if found.is_empty() { vec![path.to_owned()] } else { found }
}

/// Loads the named files and the Prolog files in the named folders; with none, the working folder's.
pub(super) fn load(paths: &[PathBuf], dialect: Option<System>) -> Loaded {
    load_paths(paths, dialect, false)
}

fn load_paths(paths: &[PathBuf], dialect: Option<System>, excludes_named: bool) -> Loaded {
    let mut workspace = Workspace::new(Configuration::for_command_line(dialect));
    let mut status = Status::Fine;
    let mut named: Vec<(PathBuf, String)> = Vec::new();
    let (mut empty, mut searched) = (Vec::new(), Vec::new());
    let paths =
        if paths.is_empty() { vec![".".into()] } else { paths.iter().flat_map(|path| expanded(path)).collect() };
    for path in &paths {
        let real = canonical(path);
        if excludes_named && workspace.configuration.settings_for(&real).excludes(&real) {
            empty.push(format!("{} is left out by the setting `exclude`.", path.display()));
        } else if path.is_dir() {
            let discover::DiscoveredFiles { files: found, problems } =
                discover::prolog_files(path, &workspace.configuration);
            if found.is_empty() {
                let folder = if path == Path::new(".") { "the working folder".into() } else { path.to_string_lossy() };
                empty.push(format!("In {folder}, {}.", discover::why_none(path, &workspace.configuration)));
            }
            status = problems.iter().map(complain).fold(status, Status::max);
            named.par_extend(found.par_iter().map(|file| (canonical(file), shown(file))));
            searched.push(real);
        } else if let Some(language) = discover::other_language_at(path) {
            eprintln!("note: {} is {language}, not Prolog, and was skipped", path.display());
        } else {
            named.push((real, path.to_string_lossy().into_owned()));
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
    // The settings of some other folder of the project say nothing about the files that were asked for.
    let problems = workspace.configuration.take_problems();
    workspace.add_projects(&real, &searched);
    let snapshot = workspace.snapshot();
    status = problems.iter().map(complain).fold(status, Status::max);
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
        has_broken_settings: !problems.is_empty(),
        stdin: None,
    }
}

impl Loaded {
    /// `Err` if a setting could not be read. It may be the one that excludes a file, or that says how to read it.
    pub fn ensure_writable(&self) -> anyhow::Result<()> {
        ensure!(!self.has_broken_settings, "nothing was written, because the settings have a fault");
        Ok(())
    }

    /// How many files were searched, or why there were none.
    pub fn searched(&self) -> String {
        let mut text = String::new();
        if self.files.is_empty() {
            text.extend(self.empty.iter().map(|reason| format!("{reason} ")));
        }
        text + &format!("Searched {}", count(self.files.len(), "file"))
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

    /// A file's path as the user gave it, or else from the working folder. It has slashes on Windows too.
    pub fn name(&self, id: FileId) -> String {
        let name = self.names.get(&id).cloned().unwrap_or_else(|| {
            let path = &self.snapshot.program().file(id).path;
            shown(path.strip_prefix(canonical(Path::new("."))).unwrap_or(path))
        });
        name.replace(std::path::MAIN_SEPARATOR, "/")
    }
}
