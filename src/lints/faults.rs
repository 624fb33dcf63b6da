//! What the lints about instantiation and types share: from a fault to a diagnostic.

use super::checked::CheckedFile;
use super::failures::expected_failure;
use super::lint::Diagnostic;
use super::quoting::quote;
use crate::analysis::{Culprit, Ending, Fault, FaultKind, Handling, Part, TermRef, Type, TypeSite};
use crate::program::{Call, ClauseId, Extra, Goal, GoalKind};
use crate::syntax::{Placed, Span};
use crate::term::Term;

/// A fault, with what is needed to put it in words.
pub(super) struct ReportedFault<'a> {
    pub checked: CheckedFile<'a>,
    pub id: ClauseId,
    pub clause: &'a Placed,
    pub goal: &'a Goal,
    pub fault: &'a Fault,
}

/// Reports the faults of a clause that `describe` puts in words.
pub(super) fn report(
    checked: CheckedFile,
    id: ClauseId,
    out: &mut Vec<Diagnostic>,
    describe: impl Fn(&ReportedFault) -> Option<Diagnostic>,
) {
    let (program, clause, rule) = (checked.program, checked.program.clause(id), checked.program.rule(id));
    // A branch that is not loaded is for another system.
    let (is_loaded, findings) = (checked.file.holds(rule.branch) != Some(false), checked.analysis.findings(id));
    let is_news = |fault: &&Fault| is_loaded && findings.iter().all(|finding| finding.goal != fault.goal);
    for fault in checked.analysis.faults(id).iter().filter(is_news) {
        let goals = program.body(id).into_iter().flat_map(Goal::all);
        let Some(goal) = goals.filter(|goal| goal.term == fault.goal).last() else { continue };
        let Some(diagnostic) = describe(&ReportedFault { checked, id, clause, goal, fault }) else { continue };
        let may_only_fail = matches!(
            fault.wrong,
            FaultKind::Type { .. }
                | FaultKind::NoKey { raises: false, .. }
                | FaultKind::Constant { .. }
                | FaultKind::Unbound { ending: Ending::Fails, .. }
        );
        let is_negated = fault.handling == Handling::Negated && may_only_fail;
        let is_about_search = matches!(
            fault.wrong,
            FaultKind::Endless { .. } | FaultKind::NoAnswer(_) | FaultKind::Unbound { ending: Ending::Loops, .. }
        );
        out.extend(match expected_failure(checked, id) {
            _ if is_about_search && program.is_among_answer_sets(id.file) => None,
            Some(_) => None,
            // A test states with `\+` or `catch/3` that a goal goes wrong.
            None if rule.unit.is_some() && fault.handling >= Handling::Negated => None,
            None if is_negated || fault.handling >= Handling::Caught => Some(diagnostic.into_hint()),
            None => Some(diagnostic),
        });
    }
}

impl ReportedFault<'_> {
    pub fn span(&self) -> Span {
        self.clause.span_of(self.goal.term)
    }

    pub fn quote(&self, term: Term) -> String {
        quote(self.checked, self.id, term)
    }

    /// A goal of another clause, quoted, and what adds a pointer to it to a diagnostic.
    pub fn inside(&self, place: TermRef) -> Option<(String, impl Fn(Diagnostic) -> Diagnostic)> {
        let (id, (file, span)) = (place.clause(self.checked.program)?, place.locate(self.checked.program)?);
        let point = move |diagnostic: Diagnostic| diagnostic.related(file, span, "the call leads to this goal");
        Some((quote(self.checked, id, place.term), point))
    }

    /// The predicate that the goal calls, as `name/2` or `name//0`.
    pub fn callee(&self) -> String {
        let shown = |call: &Call| call.key.shown(self.goal.extra == Extra::Lists);
        self.goal.as_call().map_or("this goal".into(), shown)
    }

    /// What to call a term that may not be written in the clause.
    pub fn name(&self, culprit: &Culprit) -> String {
        match (culprit.term, &self.goal.kind, self.goal.extra) {
            (Some(term), ..) => self.quote(term),
            (None, _, Extra::Lists) => "the input".into(),
            (None, GoalKind::Call(_), _) => "the item that it is given".into(),
            (None, ..) => "it".into(),
        }
    }

    /// As "`N` is an integer". Names are given only where they are the point.
    pub fn is(&self, culprit: &Culprit, wanted: &Type) -> String {
        let is_literal = culprit.term.is_some_and(|term| self.clause.terms.as_var(term).is_none());
        let (found, wanted) = culprit.found.down_to_conflict(wanted);
        let is_flat = culprit.term.is_none_or(|term| self.clause.terms.args(term).is_empty()) || found == found.cut(0);
        match (is_literal, is_flat && found.differs_in_kind(&wanted)) {
            (true, false) => format!("{} is not", self.name(culprit)),
            (true, true) if self.name(culprit) == culprit.found.kind_phrase() => {
                format!("{} is not", self.name(culprit))
            }
            // Elsewhere it would be a list.
            (true, true) if self.name(culprit).starts_with("`\"") && culprit.found.kind_phrase() == "a string" => {
                format!("{} is a string in SWI-Prolog", self.name(culprit))
            }
            (true, true) => format!("{} is {}", self.name(culprit), culprit.found.kind_phrase()),
            (false, _) => format!("{} is {}", self.name(culprit), found.phrase()),
        }
    }

    /// A place in the goal, as the subject of a sentence.
    pub fn spot(&self, spot: TypeSite, part: Part) -> String {
        let argument = |n: usize| {
            let written = self.goal.as_call().map_or(0, |call| self.clause.terms.args(call.callee).len());
            let name = match (self.goal.extra, n.checked_sub(written)) {
                (Extra::Lists, Some(0)) => "the input".into(),
                (Extra::Lists, Some(_)) => "the rest of the input".into(),
                _ => format!("argument {}", n + 1),
            };
            format!("{name} of {}", self.callee())
        };
        let text = match spot {
            TypeSite::Argument(n) => argument(n),
            TypeSite::LaterArgument(n) | TypeSite::Related(n) => format!("with the other arguments, {}", argument(n)),
            TypeSite::FirstOf(n) => format!("the first item in {}", argument(n)),
            TypeSite::Option(key) => format!("the value of the option `{}`", key.name),
            TypeSite::Operand(key) => format!("an operand of `{}`", key.name),
            TypeSite::Result => "the result".into(),
            TypeSite::Dict => "what stands before the dot".into(),
            TypeSite::OtherSide => "the other side".into(),
        };
        let text = match (part, spot) {
            (Part::Whole, _) => text,
            (Part::Item, TypeSite::LaterArgument(n) | TypeSite::Related(n)) => format!("each item in {}", argument(n)),
            (Part::Item, TypeSite::OtherSide) => "each item of the other side".into(),
            (Part::Item, _) => format!("each item in {text}"),
            (Part::InnerItem, _) => format!("inside {text}, each item of this list"),
            (Part::Argument(key, n), _) => format!("inside {text}, argument {} of {key}", n + 1),
            (Part::Value(key), _) => format!("inside {text}, the value of `{key}`"),
        };
        text[..1].to_uppercase() + &text[1..]
    }

    /// Points at the goal that gave a term its type.
    pub fn with_cause(&self, diagnostic: Diagnostic, culprit: &Culprit) -> Diagnostic {
        match culprit.cause.filter(|&cause| cause != self.goal.term) {
            Some(cause) => {
                let message = format!("this makes {} {}", self.name(culprit), culprit.found.cut(1).phrase());
                diagnostic.related(self.id.file, self.clause.span_of(cause), message)
            }
            None => diagnostic,
        }
    }
}
