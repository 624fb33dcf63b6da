//! One state of the workspace, for requests to read.

use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

use super::{Configuration, Installation, Settings};
use crate::analysis::Analysis;
use crate::ide::queries;
use crate::lints::{self, CheckHistory, Diagnostic, Report, Severity};
use crate::program::{FileId, Program};
use crate::refactor::repeats::{self, Repeat};

pub(crate) struct Snapshot {
    pub analysis: Analysis,
    configuration: Configuration,
    pub(super) installation: Arc<Installation>,
    reports: Vec<OnceLock<Report>>,
    /// The file whose rules are being edited, with its last check.
    revised: Option<(FileId, Arc<CheckHistory>)>,
    repeats: OnceLock<Vec<Repeat>>,
    with_queries: OnceLock<Option<Analysis>>,
}

impl Snapshot {
    pub(super) fn new(
        analysis: Analysis,
        configuration: Configuration,
        installation: Arc<Installation>,
        last: Option<&Snapshot>,
    ) -> Snapshot {
        let revised = analysis.revised_file.map(|file| match last.and_then(|last| last.revised.clone()) {
            Some(same) if same.0 == file => same,
            _ => (file, Arc::default()),
        });
        let reports = (0..analysis.program.id_limit()).map(|_| OnceLock::new()).collect();
        Snapshot {
            analysis,
            configuration,
            installation,
            reports,
            revised,
            repeats: OnceLock::new(),
            with_queries: OnceLock::new(),
        }
    }

    pub fn program(&self) -> &Program {
        &self.analysis.program
    }

    pub fn configuration(&self) -> &Configuration {
        &self.configuration
    }

    /// Where a standard library's file is installed, given its path under the installation's home.
    pub fn installed_path(&self, relative: &str) -> Option<PathBuf> {
        self.installation.locate(relative)
    }

    /// The executable of the installed SWI-Prolog.
    pub fn installed_program(&self) -> Option<PathBuf> {
        self.installation.program()
    }

    /// Whether a file belongs to the installed Prolog, to a pack, or to a configured library path.
    pub fn is_library_file(&self, path: &Path) -> bool {
        let configured = self.program().files().flat_map(|(id, _)| self.settings(id).library_paths.clone());
        self.installation.library_folders().iter().cloned().chain(configured).any(|folder| path.starts_with(folder))
    }

    pub fn settings(&self, file: FileId) -> Arc<Settings> {
        self.configuration.settings_for(&self.program().file(file).path)
    }

    /// The diagnostics of a file, with the configured severities. Both front ends get them here.
    pub fn diagnostics(&self, file: FileId) -> &[Diagnostic] {
        self.diagnostics_unless(file, &|| false).unwrap_or_default()
    }

    /// As [`Snapshot::diagnostics`]; `None` once `cancelled` says to stop.
    pub fn diagnostics_unless(&self, file: FileId, cancelled: &(dyn Fn() -> bool + Sync)) -> Option<&[Diagnostic]> {
        Some(&self.report(file, cancelled)?.diagnostics)
    }

    /// How many clauses of a file are checked in full, and how many it has.
    pub fn coverage(&self, file: FileId) -> (usize, usize) {
        let count = self.program().file(file).rules.len();
        (count - self.report(file, &|| false).map_or(count, |report| report.partly_checked), count)
    }

    /// The analysis of the program [with its `%?-` comments as clauses](queries::as_clauses).
    pub fn with_queries(&self) -> &Analysis {
        let analyse = || Some(Analysis::new(queries::as_clauses(self.program())?, Arc::default()));
        self.with_queries.get_or_init(analyse).as_ref().unwrap_or(&self.analysis)
    }

    /// The repeats among `files`, which must be the same at each call. `None` once `cancelled` says to stop.
    pub fn repeats(&self, files: &dyn Fn() -> Vec<FileId>, cancelled: &(dyn Fn() -> bool + Sync)) -> Option<&[Repeat]> {
        if self.repeats.get().is_none() && !cancelled() {
            _ = self.repeats.set(repeats::find(self.program(), &files(), cancelled)?);
        }
        self.repeats.get().map(Vec::as_slice)
    }

    fn report(&self, file: FileId, cancelled: &(dyn Fn() -> bool + Sync)) -> Option<&Report> {
        let slot = &self.reports[file.index()];
        if let Some(known) = slot.get() {
            return Some(known);
        }
        let history = self.revised.as_ref().filter(|(revised, _)| *revised == file).map(|(_, history)| &**history);
        let (mut found, settings) = (lints::check(&self.analysis, file, history, cancelled)?, self.settings(file));
        let path = &self.program().file(file).path;
        found.diagnostics.retain_mut(|diagnostic| match settings.severity(diagnostic.lint.code, path) {
            Some(None) => false,
            // A lint gives its doubtful cases as hints. They stay hints, whatever severity the code is set to.
            Some(Some(severity))
                if diagnostic.severity != Severity::Hint || diagnostic.lint.severity == Severity::Hint =>
            {
                diagnostic.severity = severity;
                true
            }
            _ => true,
        });
        Some(slot.get_or_init(|| found))
    }
}
