//! The plunit units of a file, and their tests.

use crate::program::File;
use crate::syntax::{Placed, Span};
use crate::term::{Atom, Literal, Term, View};

pub(crate) struct TestUnit {
    pub name: Atom,
    /// From `begin_tests` through `end_tests`.
    pub span: Span,
    /// Each name as `write/1` prints it, and its clause.
    pub tests: Vec<(String, Span)>,
}

pub(crate) fn all(file: &File) -> Vec<TestUnit> {
    let (mut units, mut open) = (Vec::<TestUnit>::new(), Vec::<usize>::new());
    for (clause, rule) in file.source.clauses.iter().zip(&file.rules) {
        let terms = &clause.terms;
        let call = clause.directive().or(rule.head).and_then(|term| terms.callable(term));
        for &unit in &open {
            units[unit].span.end = clause.span().end;
        }
        match (call.map(|(name, args)| (name.as_str(), args)), rule.head, open.last()) {
            (Some(("begin_tests", &[unit] | &[unit, _])), None, _) if let Some(name) = terms.as_atom(unit) => {
                open.push(units.len());
                units.push(TestUnit { name, span: clause.span(), tests: Vec::new() });
            }
            (Some(("end_tests", [_])), None, _) => _ = open.pop(),
            (Some(("test", &[name] | &[name, _])), Some(_), Some(&unit)) if !rule.neck.is_grammar() => {
                units[unit].tests.push((written(file, clause, name), clause.span()));
            }
            _ => (),
        }
    }
    units
}

fn written(file: &File, clause: &Placed, name: Term) -> String {
    match clause.terms.view(name) {
        View::Atom(text) | View::Literal(Literal::String(text)) => text.as_str().into(),
        _ => file.source.syntax_of(clause).write(&clause.terms, name),
    }
}
