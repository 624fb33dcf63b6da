//! The part of `undefined-predicate` about a goal that is taken for a nonterminal, or the other way round.

use super::checked::CheckedFile;
use super::lint::{Applicability, Fix};
use crate::program::{Call, ClauseId, Extra, Goal, Key};
use crate::syntax::{Edit, Form, Names, Span};

/// The likely cause and its fix, if the call is such a mix-up.
pub(super) fn find(checked: CheckedFile, id: ClauseId, goal: &Goal, call: &Call) -> Option<(&'static str, Fix)> {
    let (program, clause) = (checked.program, checked.program.clause(id));
    let (span, arguments) = (clause.span_of(goal.term), clause.terms.args(call.callee));
    let target = |arity| program.resolve(id.file, program.rule(id).unit, call.module, Key::new(call.key.name, arity));
    let is_nonterminal = |arity| program.is_nonterminal(target(arity));
    let (count, opening) = (arguments.len(), || Edit::insert(span.start, "phrase("));
    let (cause, title, edits) = match goal.extra {
        // All that `phrase/2` is given is meant to read something.
        Extra::Lists
            if program.body(id)?.calls().flat_map(|call| &call.inner).any(|own| own.goal.term == goal.term) =>
        {
            return None;
        }
        Extra::Lists if is_nonterminal(count) == Some(false) => (
            "in a grammar rule, an ordinary goal goes in braces",
            "Put the goal in braces",
            vec![Edit::insert(span.start, "{ "), Edit::insert(span.end, " }")],
        ),
        Extra::None if clause.form(call.callee) != Form::Plain => return None,
        Extra::None if is_nonterminal(count + 2) == Some(true) => {
            let input = Names::avoiding(clause.terms.vars().map(|var| clause.terms.var_name(var))).like("Input");
            (NEEDS_PHRASE, USE_PHRASE, vec![opening(), Edit::insert(span.end, format!(", {input})"))])
        }
        // The last argument is meant as the input.
        Extra::None if count > 0 && is_nonterminal(count + 1) == Some(true) => {
            let end = clause.outer_span(arguments[count - 1]).start;
            let (start, text) = match arguments[..count - 1].last() {
                Some(&before) => (clause.outer_span(before).end, "), "),
                None => (clause.name_span(call.callee).end, ", "),
            };
            (NEEDS_PHRASE, USE_PHRASE, vec![opening(), Edit::new(Span { start, end }, text)])
        }
        _ => return None,
    };
    Some((cause, Fix { title: title.into(), edits, is_safe: false, bulk: Applicability::OnRequest }))
}

const NEEDS_PHRASE: &str = "a nonterminal is called through phrase/2";
const USE_PHRASE: &str = "Call it through phrase/2";
