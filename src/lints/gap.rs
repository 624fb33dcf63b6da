//! The places where a check is held back, and what holds it back. They become the `partly-checked` notices, and the
//! share of clauses that are checked in full.

use super::checked::CheckedFile;
use crate::program::{BlindSpot, BlindSpotCause, ClauseId, FileId, Neck, PredId, Target, Trust};
use crate::syntax::Span;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum GapCause<'a> {
    Spot(&'a BlindSpot),
    /// A branch of `:- if`, by its number.
    Branch(u32),
    /// A flag that changes how text is read has no certain value.
    Flag,
    /// A rule calls `op/3`.
    Operators,
    /// A meta-interpreter may answer a goal itself, as an expert system does by asking.
    Interpreter,
    /// A predicate is only in this file, which may be loaded by hand.
    Supplier(FileId),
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
    pub reason: GapCause<'a>,
    pub loss: Loss,
}

/// What keeps the analysis from proving things about a clause, if anything does. The lints about names and syntax
/// record their own gaps.
pub(super) fn in_proofs<'a>(checked: CheckedFile<'a>, id: ClauseId) -> Option<Gap<'a>> {
    let (program, file, blind_spots) = (checked.program, checked.file, checked.program.blind_spots(id.file));
    let (clause, rule) = (program.clause(id), program.rule(id));
    let gap = |span, reason, loss| Some(Gap { clause: id.index, span, reason, loss });
    let calls = || program.body(id).into_iter().flat_map(|body| body.calls());
    let calls_own = || calls().any(|call| matches!(call.target, Target::Defined { .. } | Target::Undefined));
    if rule.is_answer || !checked.is_whole(id) {
        return None;
    } else if file.holds(rule.branch) == Some(false) && calls_own() {
        return gap(checked.head_span(id), GapCause::Branch(rule.branch), Loss::Names);
    } else if blind_spots.spots().is_empty() && blind_spots.uncertain_flags.is_empty() && rule.body.is_none() {
        return None;
    }
    match program.rewriter(id) {
        Some((spot, Trust::Nothing)) if rule.neck == Neck::Directive && !(spot.may_define_any() && calls_own()) => {
            return None;
        }
        Some((spot, Trust::Nothing)) => {
            return gap(checked.head_span(id), GapCause::Spot(spot), Loss::Clause);
        }
        Some((spot, _)) if calls_own() => return gap(checked.head_span(id), GapCause::Spot(spot), Loss::Calls),
        _ => {}
    }
    for call in calls().filter(|call| call.builtin().is_none()) {
        let is_own = |callee: PredId| callee.file == id.file || program.file(callee.file).library.is_none();
        let callee = call.target.predicate().filter(|&callee| !program.predicate(callee).is_open() && is_own(callee));
        if let Some(spot) = blind_spots.expander_of(call.key).or_else(|| program.opener(callee?)) {
            return gap(clause.name_span(call.callee), GapCause::Spot(spot), Loss::Calls);
        }
    }
    let mut terms = clause.terms.iter().filter(|_| !blind_spots.uncertain_flags.is_empty());
    gap(clause.span_of(terms.find(|&term| program.may_read_otherwise(id, term))?), GapCause::Flag, Loss::Calls)
}

/// What a blind spot is, as the subject of a sentence.
pub(super) fn name(checked: CheckedFile, spot: &BlindSpot) -> String {
    let file = checked.program.file(spot.origin.file());
    let place = if spot.origin.file() == checked.id { String::new() } else { format!(" in {}", file.name()) };
    match spot.cause {
        BlindSpotCause::Hook => format!("an expansion hook{place}"),
        BlindSpotCause::Library(library) => format!("library({})", library.name),
        BlindSpotCause::MissingFile => format!("an import{place} that was not found"),
        BlindSpotCause::ComputedLoad => format!("a file that is loaded at run time{place}"),
        BlindSpotCause::ComputedClause => format!("a clause that is built at run time{place}"),
        BlindSpotCause::ForeignCode => {
            format!("foreign code that is loaded{}", if place.is_empty() { " here" } else { &place })
        }
        BlindSpotCause::Lookup => format!("a directive{place} that changes how predicates are found"),
        BlindSpotCause::BrokenDirective => format!("a directive with a syntax error{place}"),
        BlindSpotCause::Package(system) => format!("a package of {system}{place}"),
        BlindSpotCause::Xsb => "XSB, for which Hornlens has no table,".into(),
    }
}
