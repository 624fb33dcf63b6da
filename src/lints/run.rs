//! Running all lints on a file.

use std::sync::OnceLock;

use rayon::prelude::*;
use rustc_hash::FxHashSet;

use super::checked::CheckedFile;
use super::gap::Gap;
use super::lint::{Check, Diagnostic, Lint};
use super::local::{Found, LocalChecks, Ranked};
use super::revision::Revision;
use super::searched::Searched;
use super::usage::Usage;
use super::{
    as_written, bulk, encoding, grouping, likely, no_matching_clause, partly_checked, suppression, syntax,
    undefined_predicate,
};
use crate::program::{ClauseId, OtherText};
use crate::syntax::marks;

/// From this many clauses on, the checks of a file are shared out among the cores. For a smaller file, handing them
/// over takes longer than running them.
const LARGE_FILE: usize = 500;

/// What checking a file gives.
#[derive(Debug, Default)]
pub(crate) struct Report {
    /// In the order of the text.
    pub diagnostics: Vec<Diagnostic>,
    /// How many of its clauses have a syntax error, or were not checked in full.
    pub partly_checked: usize,
}

#[derive(Clone, Copy)]
struct LintRun<'a> {
    checked: CheckedFile<'a>,
    lints: &'static [&'static Lint],
    local: &'a LocalChecks,
    cancelled: &'a (dyn Fn() -> bool + Sync),
}

/// What the checks find that may be held back.
#[derive(Default)]
struct WithGaps<'a> {
    diagnostics: Vec<Ranked>,
    /// In the order of the clauses.
    gaps: Vec<Gap<'a>>,
    /// The gaps that leave a rule in doubt, each with what is found if the rule is taken as it is written.
    as_written: Vec<(Gap<'a>, Vec<Diagnostic>)>,
}

/// `None` once `cancelled` says to stop.
pub(super) fn check(
    checked: CheckedFile,
    lints: &'static [&'static Lint],
    cancelled: &(dyn Fn() -> bool + Sync),
) -> Option<Report> {
    let run = LintRun { checked, lints, local: &LocalChecks::of(lints), cancelled };
    let other_text = checked.program.other_text(checked.id);
    let mut report = match other_text {
        Some(text) => run.other_text(text)?,
        None if checked.program.is_data(checked.id) => run.data(),
        None => run.program()?,
    };
    if other_text.is_none() {
        encoding::report_undecoded_bytes(checked, &mut report.diagnostics);
    }
    for check in run.checks() {
        if let Check::Comments(check) = check {
            check(checked, lints, &mut report.diagnostics);
        }
    }
    suppression::apply(&marks::all(&checked.file.source), &mut report.diagnostics);
    report.diagnostics.sort_by_key(|diagnostic| (diagnostic.span, diagnostic.lint.code));
    grouping::group(checked, &mut report.diagnostics);
    Some(report)
}

impl<'a> LintRun<'a> {
    fn checks(self) -> impl Iterator<Item = &'static Check> {
        self.lints.iter().flat_map(|lint| lint.checks)
    }

    fn program(self) -> Option<Report> {
        let checked = self.checked;
        let (local, others) = (|| self.local.run(checked, self.cancelled), || (self.with_gaps(), self.whole_file()));
        let (local, (with_gaps, whole_file)) = match self.is_large() {
            true => rayon::join(local, || rayon::join(|| self.with_gaps(), || self.whole_file())),
            false => (local(), others()),
        };
        let (local, with_gaps, whole_file) = (local?, with_gaps?, whole_file?);
        if let Some(revision) = checked.revision {
            self.remember(revision, &local, &with_gaps, &whole_file);
        }
        let WithGaps { diagnostics: mut ranked, mut gaps, as_written } = with_gaps;
        let mut proved = Vec::new();
        ranked.extend(whole_file);
        for found in local {
            ranked.extend(found.others);
            proved.extend(found.proved);
        }
        // Of two equally sure reports of one fault the first stays. Its code is what a suppression comment names.
        ranked.sort_by_key(|&(rank, _)| rank);
        as_written::weaken_under_assumed_operators(checked, &mut proved);
        let mut diagnostics = Vec::from_iter(ranked.into_iter().map(|(_, diagnostic)| diagnostic).chain(proved));
        likely::settle(checked, &mut diagnostics);
        let known = FxHashSet::from_iter(diagnostics.iter().map(|found| found.span));
        for (doubt, found) in as_written {
            diagnostics.extend(as_written::hints(checked, &doubt, found, &known));
        }
        bulk::hold_back(checked, &mut diagnostics);
        self.gaps(&gaps, &mut diagnostics);
        gaps.dedup_by_key(|gap| gap.clause);
        let has_gap = |id: ClauseId| gaps.binary_search_by_key(&id.index, |gap| gap.clause).is_ok();
        let is_partly_checked = |&id: &ClauseId| has_gap(id) || !checked.is_whole(id) || checked.is_garbled(id);
        Some(Report { diagnostics, partly_checked: checked.clauses().filter(is_partly_checked).count() })
    }

    fn gaps(self, gaps: &[Gap], out: &mut Vec<Diagnostic>) {
        for check in self.checks() {
            if let Check::Gaps(check) = check {
                check(self.checked, gaps, out);
            }
        }
    }

    /// The terms of a data file need only be readable.
    fn data(self) -> Report {
        let (checked, mut report, mut gaps) = (self.checked, Report::default(), Vec::new());
        for id in checked.clauses().filter(|&id| checked.program.clause(id).is_broken()) {
            syntax::check_clause(checked, id, &mut gaps, &mut report.diagnostics);
            report.partly_checked += 1;
        }
        self.gaps(&gaps, &mut report.diagnostics);
        report
    }

    /// One notice. In an answer set program too, an atom that no head matches is never true; so where
    /// most of it reads as Prolog, those are hints.
    fn other_text(self, text: OtherText) -> Option<Report> {
        let checked = self.checked;
        let (count, whole) = (checked.file.rules.len(), checked.clauses().filter(|&id| checked.is_whole(id)).count());
        let mut diagnostics = vec![partly_checked::of_other_text(checked, text)];
        if text == OtherText::AnswerSet && 2 * whole >= count {
            let codes = [undefined_predicate::LINT.code, no_matching_clause::LINT.code];
            let found = self.program()?.diagnostics.into_iter().filter(|found| codes.contains(&found.lint.code));
            diagnostics.extend(found.map(|found| Diagnostic { fixes: Vec::new(), ..found.into_hint() }));
        }
        Some(Report { diagnostics, partly_checked: count })
    }

    /// The checks that may be held back by a blind spot, and then the second check of the rules that this leaves in doubt.
    fn with_gaps(self) -> Option<WithGaps<'a>> {
        let checked = self.checked;
        let is_free = |id: ClauseId| {
            checked
                .revision
                .zip(checked.program.owner(id))
                .is_some_and(|(revision, owner)| revision.is_free_of_gaps(owner))
        };
        let (clauses, mut found) = (Vec::from_iter(checked.clauses().filter(|&id| !is_free(id))), WithGaps::default());
        for (rank, check) in self.checks().enumerate() {
            let mut own = Vec::new();
            match *check {
                Check::ClauseWithGaps(check) => {
                    clauses.iter().for_each(|&id| check(checked, id, &mut found.gaps, &mut own))
                }
                Check::FileWithGaps(check) => check(checked, &mut found.gaps, &mut own),
                _ => {}
            }
            found.diagnostics.extend(own.into_iter().map(|diagnostic| (rank, diagnostic)));
        }
        found.gaps.sort_by_key(|gap| gap.clause);
        for doubt in as_written::doubts(checked, &found.gaps) {
            if (self.cancelled)() {
                return None;
            }
            found.as_written.push((doubt, self.check_as_written(checked.clause_id(doubt.clause))));
        }
        Some(found)
    }

    /// What the checks of single clauses find once the doubts are set aside.
    fn check_as_written(self, id: ClauseId) -> Vec<Diagnostic> {
        let (checked, mut found) = (CheckedFile::new(self.checked.analysis.as_written(), id.file), Vec::new());
        self.local.prove(checked, id, &mut found);
        for check in self.checks() {
            if let Check::Clause(check) = check {
                check(checked, id, &mut found);
            }
        }
        found
    }

    /// The checks that compare the parts of the file with each other.
    fn whole_file(self) -> Option<Vec<Ranked>> {
        let (checked, checks) = (self.checked, Vec::from_iter(self.checks().enumerate()));
        let (usage, searched) = (OnceLock::new(), Searched::among(checked, checked.clauses()));
        let run = |(rank, check): (usize, &Check)| {
            let mut found = Vec::new();
            match *check {
                _ if (self.cancelled)() => return None,
                Check::File(check) => check(checked, &mut found),
                Check::SearchedFile(check) => check(checked, &searched, &mut found),
                Check::Module(check) => {
                    for usage in usage.get_or_init(|| Usage::of(checked)).iter() {
                        check(checked, usage, &mut found);
                    }
                }
                _ => {}
            }
            Some(Vec::from_iter(found.into_iter().map(|diagnostic| (rank, diagnostic))))
        };
        let at_once = if self.is_large() { 1 } else { checks.len() };
        let found: Vec<Vec<Ranked>> = checks.into_par_iter().with_min_len(at_once).map(run).collect::<Option<_>>()?;
        Some(found.into_iter().flatten().collect())
    }

    fn is_large(self) -> bool {
        self.checked.file.rules.len() >= LARGE_FILE
    }

    /// Leaves for the next check which checks found something, and where.
    fn remember(self, revision: &Revision, local: &[Found], with_gaps: &WithGaps, whole_file: &[Ranked]) {
        let checked = self.checked;
        let clause_of =
            |(_, found): &Ranked| Some(checked.clause_id(checked.file.source.clause_at(found.span.start)? as u32));
        let mut outcomes = Vec::from_iter(local.iter().map(|found| found.outcome));
        let held_back = with_gaps.gaps.iter().map(|gap| checked.clause_id(gap.clause));
        for owner in held_back
            .chain(with_gaps.diagnostics.iter().filter_map(clause_of))
            .filter_map(|id| checked.program.owner(id))
        {
            outcomes[owner.index as usize].has_gaps = true;
        }
        let mut reported = Vec::from_iter(whole_file.iter().filter_map(clause_of));
        reported.sort_unstable();
        reported.dedup();
        revision.remember(checked.program, outcomes, reported.into_iter());
    }
}
