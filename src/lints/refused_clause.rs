//! The part of `syntax` about terms that read well, but that no system takes as a clause.

use super::checked::CheckedFile;
use super::lint::{Diagnostic, Lint};
use crate::program::{ClauseId, Neck, Slip};
use crate::syntax::{Edit, Form, Span};
use crate::term::{Term, View, atoms};

pub(super) fn check(lint: &'static Lint, checked: CheckedFile, id: ClauseId) -> Option<Diagnostic> {
    let clause = checked.program.clause(id);
    match checked.file.slip(id.index) {
        // A system defines its own conjunction, as `(A, B) :- …`.
        Some(Slip::Comma(term))
            if checked.file.features.is_system_code && clause.outer_span(term) != clause.span_of(term) =>
        {
            None
        }
        Some(Slip::Comma(term)) => Some(comma(lint, checked, id, term)),
        Some(Slip::Colon { term, is_refused }) => colon(lint, checked, id, term, is_refused),
        Some(Slip::Unfinished { .. }) => None,
        None => impossible_head(lint, checked, id),
    }
}

fn comma(lint: &'static Lint, checked: CheckedFile, id: ClauseId, term: Term) -> Diagnostic {
    let (source, clause) = (&checked.file.source, checked.program.clause(id));
    let (comma, parts) = (clause.name_span(term), clause.terms.args(term));
    let refused = "a clause cannot start with a conjunction, so the system refuses it";
    let indent = |clause: &crate::syntax::Placed| source.indent_at(clause.span().start).len();
    let above = id.index.checked_sub(1).map(|index| checked.clause_id(index));
    let above = above.filter(|&above| indent(checked.program.clause(above)) < indent(clause));
    if let Some(above) = above.filter(|&above| !checked.program.clause(above).is_broken()) {
        let end = checked.program.clause(above).span().end;
        let (stop, text) = (Span { start: end - 1, end }, checked.program.rule(above).body.map_or(" :-", |_| ","));
        let message = format!("{refused}; is the full stop before it meant to be `{}`?", text.trim());
        return lint
            .at(comma, message)
            .unsafe_fix(format!("Write `{}` there", text.trim()), vec![Edit::new(stop, text)]);
    }
    let is_next_deeper = source.indent_at(clause.span_of(parts[1]).start).len() > indent(clause);
    let (stop, neck) = (("Write `.`", "."), ("Write `:-`", " :-"));
    let (meant, fixes) = if is_next_deeper { ("`:-`", [neck, stop]) } else { ("a full stop", [stop, neck]) };
    let diagnostic = lint.at(comma, format!("{refused}; is this comma meant to be {meant}?"));
    let space = if source.text()[comma.end as usize..].starts_with(char::is_whitespace) { "" } else { " " };
    let may_be_neck = checked.program.rule(id).neck == Neck::Fact;
    let fixes = fixes.into_iter().filter(|&fix| fix == stop || may_be_neck);
    fixes.fold(diagnostic, |found, (title, text)| {
        found.unsafe_fix(title, vec![Edit::new(comma, format!("{text}{space}"))])
    })
}

fn colon(lint: &'static Lint, checked: CheckedFile, id: ClauseId, term: Term, is_refused: bool) -> Option<Diagnostic> {
    let (source, clause) = (&checked.file.source, checked.program.clause(id));
    let (colon, parts) = (clause.name_span(term), clause.terms.args(term));
    let is_module = |name| {
        matches!(name, atoms::USER | atoms::SYSTEM)
            || name.as_str() == "prolog"
            || !checked.program.module_files(name).is_empty()
            || checked.file.catalog().module(name).is_some()
    };
    // `: -` is a neck with a space in it.
    let minus = Some(parts[1]).filter(|&body| clause.form(body) == Form::Prefix).map(|body| clause.name_span(body));
    let span = minus.filter(|&minus| source.slice(minus) == "-").map_or(colon, |minus| colon.to(minus));
    let diagnostic = match clause.terms.as_atom(parts[0]) {
        _ if is_refused => lint.at(span, "`:` does not start a body, so the system refuses this clause: write `:-`"),
        Some(module) if !is_module(module) => {
            lint.at(span, format!("this is a fact of a module `{module}`; for a rule, write `:-`")).into_hint()
        }
        _ => return None,
    };
    let space = if source.text()[span.end as usize..].starts_with(char::is_whitespace) { "" } else { " " };
    Some(diagnostic.unsafe_fix("Write `:-`", vec![Edit::new(span, format!(":-{space}"))]))
}

fn impossible_head(lint: &'static Lint, checked: CheckedFile, id: ClauseId) -> Option<Diagnostic> {
    let (clause, neck) = (checked.program.clause(id), checked.program.rule(id).neck);
    let head = if neck == Neck::Fact { clause.root } else { *clause.terms.args(clause.root).first()? };
    match clause.terms.view(head) {
        View::Var(_) | View::Literal(_) => Some(lint.at(
            clause.span_of(head),
            "a clause must start with a name in lower case or in quotes, not with a variable, number or string",
        )),
        View::Compound(atoms::DOT, &[before, _])
            if clause.form(head) == Form::Infix && clause.terms.callable(before).is_some() =>
        {
            let dot = clause.name_span(head);
            let diagnostic = lint.at(dot, "a full stop ends a clause only before a space or a new line");
            Some(diagnostic.unsafe_fix("Add a space", vec![Edit::insert(dot.end, " ")]))
        }
        _ => None,
    }
}
