//! Running all lints on a file.

use std::sync::OnceLock;

use rayon::prelude::*;
use rustc_hash::FxHashSet;

use super::checked::CheckedFile;
use super::gap::Gap;
use super::lint::{Check, Diagnostic, Lint};
use super::searched::Searched;
use super::usage::Usage;
use super::{
    as_written, bulk, encoding, grouping, interpreted, likely, no_matching_clause, partly_checked, suppression, syntax,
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
    cancelled: &'a (dyn Fn() -> bool + Sync),
}

/// `None` once `cancelled` says to stop.
pub(super) fn check(
    checked: CheckedFile,
    lints: &'static [&'static Lint],
    cancelled: &(dyn Fn() -> bool + Sync),
) -> Option<Report> {
    let run = LintRun { checked, lints, cancelled };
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
        let (proved, others) = rayon::join(|| self.proofs(), || self.text());
        let ((mut diagnostics, mut gaps), proved) = (others?, proved?);
        diagnostics.extend(proved);
        likely::settle(checked, &mut diagnostics);
        gaps.sort_by_key(|gap| gap.clause);
        self.check_as_written(&as_written::doubts(checked, &gaps), &mut diagnostics)?;
        bulk::hold_back(checked, &mut diagnostics);
        self.gaps(&gaps, &mut diagnostics);
        gaps.dedup_by_key(|gap| gap.clause);
        let has_gap = |id: ClauseId| gaps.binary_search_by_key(&id.index, |gap| gap.clause).is_ok();
        let is_partly_checked = |&id: &ClauseId| has_gap(id) || !checked.is_whole(id) || checked.is_garbled(id);
        Some(Report { diagnostics, partly_checked: checked.clauses().filter(is_partly_checked).count() })
    }

    /// Adds what the checks of single clauses find once the `doubts` are set aside.
    fn check_as_written(self, doubts: &[Gap], out: &mut Vec<Diagnostic>) -> Option<()> {
        if doubts.is_empty() {
            return Some(());
        }
        let second = LintRun { checked: CheckedFile::new(self.checked.analysis.as_written(), self.checked.id), ..self };
        let known = FxHashSet::from_iter(out.iter().map(|found| found.span));
        for doubt in doubts {
            let (id, mut found) = (self.checked.clause_id(doubt.clause), Vec::new());
            second.prove(id, &mut found)?;
            for check in self.checks() {
                if let Check::Clause(check) = check {
                    check(second.checked, id, &mut found);
                }
            }
            out.extend(as_written::hints(self.checked, doubt, found, &known));
        }
        Some(())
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

    /// The checks that need the analysis. They take about as long as all the others.
    fn proofs(self) -> Option<Vec<Diagnostic>> {
        let (checked, mut found) = (self.checked, Vec::new());
        for id in checked.clauses().filter(|&id| checked.program.rule(id).body.is_some()) {
            self.prove(id, &mut found)?;
        }
        as_written::weaken_under_assumed_operators(checked, &mut found);
        Some(found)
    }

    fn prove(self, id: ClauseId, found: &mut Vec<Diagnostic>) -> Option<()> {
        if (self.cancelled)() {
            return None;
        }
        let (checked, first) = (self.checked, found.len());
        if checked.is_whole(id) && checked.analysis.has_proofs(id) {
            for check in self.checks() {
                if let Check::Proof(check) = check {
                    check(checked, id, found);
                }
            }
            interpreted::weaken(checked, id, &mut found[first..]);
        }
        Some(())
    }

    fn text(self) -> Option<(Vec<Diagnostic>, Vec<Gap<'a>>)> {
        let (checked, checks): (_, Vec<&Check>) = (self.checked, self.checks().collect());
        let (usage, searched) = (OnceLock::new(), Searched::of(checked));
        let run = |check: &Check| {
            let (mut found, mut gaps) = (Vec::new(), Vec::new());
            match *check {
                _ if (self.cancelled)() => return None,
                Check::Clause(check) => {
                    for id in checked.clauses() {
                        check(checked, id, &mut found);
                    }
                }
                Check::Searched(check) => check(checked, &searched, &mut found),
                Check::Predicate(check) => {
                    for id in checked.predicates() {
                        check(checked, id, &mut found);
                    }
                }
                Check::File(check) => check(checked, &mut found),
                Check::FileWithGaps(check) => check(checked, &mut gaps, &mut found),
                Check::Module(check) => {
                    for usage in usage.get_or_init(|| Usage::of(checked)).iter() {
                        check(checked, usage, &mut found);
                    }
                }
                Check::Proof(_) | Check::Goal(_) | Check::Gaps(_) | Check::Comments(_) => {}
            }
            Some((found, gaps))
        };
        let at_once = if checked.file.rules.len() < LARGE_FILE { checks.len() } else { 1 };
        let (found, gaps): (Vec<_>, Vec<_>) =
            checks.into_par_iter().with_min_len(at_once).map(run).collect::<Option<_>>()?;
        // Of two equally sure reports of one fault the first stays. Its code is what a suppression comment names.
        let found = found.into_iter().flatten().chain(self.goals(&searched));
        Some((found.collect(), gaps.into_iter().flatten().collect()))
    }

    /// The checks of single goals share one pass over the file.
    fn goals(self, searched: &Searched) -> Vec<Diagnostic> {
        let checks = self.checks().filter_map(|check| if let Check::Goal(check) = check { Some(check) } else { None });
        let (checks, mut found) = (Vec::from_iter(checks), Vec::new());
        for goal in searched.goals(self.checked) {
            for check in &checks {
                check(&goal, &mut found);
            }
        }
        found
    }
}
