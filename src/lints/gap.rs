//! The places where a check is held back, and what holds it back. They become the `partly-checked` notices, and the
//! share of clauses that are checked in full.

use super::checked::Checked;
use crate::program::{BlindSpot, Cause, ClauseId, Neck, PredId, Target, Trust};
use crate::syntax::Span;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Reason<'a> {
    Spot(&'a BlindSpot),
    /// A branch of `:- if`, by its number.
    Branch(u32),
    /// A flag that changes how text is read has no certain value.
    Flag,
    /// A rule calls `op/3`.
    Operators,
    /// A meta-interpreter may answer a goal itself, as an expert system does by asking.
    Interpreter,
}

/// What is held back.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Loss {
    Clause,
    Calls,
    Names,
    Syntax,
}

/// A clause that is not checked in full, and the place in it where that shows.
#[derive(Clone, Copy)]
pub(super) struct Gap<'a> {
    pub clause: u32,
    pub span: Span,
    pub reason: Reason<'a>,
    pub loss: Loss,
}

/// What keeps the analysis from proving things about a clause, if anything does. The lints about names and syntax
/// record their own gaps.
pub(super) fn in_proofs<'a>(checked: Checked<'a>, id: ClauseId) -> Option<Gap<'a>> {
    let (program, file, sight) = (checked.program, checked.file, checked.program.sight(id.file));
    let (clause, rule) = (program.clause(id), program.rule(id));
    let gap = |span, reason, loss| Some(Gap { clause: id.index, span, reason, loss });
    let calls = || program.body(id).into_iter().flat_map(|body| body.calls());
    let calls_own = || calls().any(|call| matches!(call.target, Target::Defined { .. } | Target::Undefined));
    if rule.is_answer || !checked.is_whole(id) {
        return None;
    } else if file.holds(rule.branch) == Some(false) && calls_own() {
        return gap(checked.head_span(id), Reason::Branch(rule.branch), Loss::Names);
    } else if sight.spots().is_empty() && sight.doubts.is_empty() && rule.body.is_none() {
        return None;
    }
    match program.rewriter(id) {
        Some((spot, Trust::Nothing)) if rule.neck == Neck::Directive && !(spot.may_define_any() && calls_own()) => {
            return None;
        }
        Some((spot, Trust::Nothing)) => {
            return gap(checked.head_span(id), Reason::Spot(spot), Loss::Clause);
        }
        Some((spot, _)) if calls_own() => return gap(checked.head_span(id), Reason::Spot(spot), Loss::Calls),
        _ => {}
    }
    for call in calls().filter(|call| call.builtin().is_none()) {
        let is_own = |callee: PredId| callee.file == id.file || program.file(callee.file).library.is_none();
        let callee = call.target.predicate().filter(|&callee| !program.predicate(callee).is_open() && is_own(callee));
        if let Some(spot) = sight.expander_of(call.key).or_else(|| program.opener(callee?)) {
            return gap(clause.name_span(call.callee), Reason::Spot(spot), Loss::Calls);
        }
    }
    let mut terms = clause.terms.iter().filter(|_| !sight.doubts.is_empty());
    gap(clause.span_of(terms.find(|&term| program.may_read_otherwise(id, term))?), Reason::Flag, Loss::Calls)
}

/// What a blind spot is, as the subject of a sentence.
pub(super) fn name(checked: Checked, spot: &BlindSpot) -> String {
    let file = checked.program.file(spot.origin.file());
    let place = if spot.origin.file() == checked.id { String::new() } else { format!(" in {}", file.name()) };
    match spot.cause {
        Cause::Hook => format!("an expansion hook{place}"),
        Cause::Library(library) => format!("library({})", library.name),
        Cause::MissingFile => format!("an import{place} that was not found"),
        Cause::ComputedLoad => format!("a file that is loaded at run time{place}"),
        Cause::ComputedClause => format!("a clause that is built at run time{place}"),
        Cause::ForeignCode => format!("foreign code that is loaded{}", if place.is_empty() { " here" } else { &place }),
        Cause::Lookup => format!("a directive{place} that changes how predicates are found"),
        Cause::BrokenDirective => format!("a directive with a syntax error{place}"),
        Cause::Ciao => format!("a package of Ciao Prolog{place}"),
        Cause::Xsb => "XSB, for which Hornlens has no table,".into(),
    }
}
