//! The clauses of the predicates that `:- record` makes.

use crate::program::{ClauseId, DeclaredField, Generated, Generator, PredId, Program, declared_records};
use crate::syntax::{Placed, Syntax, directive_goals};
use crate::term::{Atom, Term, Terms};

/// A record's declaration, in pieces of text.
struct Record<'a> {
    generated: &'a Generated,
    /// The name, the type and the default of each field.
    fields: Vec<(Atom, Option<String>, Option<String>)>,
}

fn quoted(name: &str) -> String {
    let mut terms = Terms::new();
    let atom = terms.atom(Atom::new(name));
    Syntax::default().write(&terms, atom)
}

impl Record<'_> {
    /// The name of one of its predicates.
    fn name(&self, pattern: &'static str, field: &str) -> String {
        quoted(&Generated { pattern, ..self.generated.clone() }.name_with(self.generated.record.name.as_str(), field))
    }

    /// The record, with the text that `argument` gives for each place.
    fn term(&self, argument: impl Fn(usize) -> String) -> String {
        let arguments = Vec::from_iter((0..self.fields.len()).map(argument));
        format!("{}({})", quoted(self.generated.record.name.as_str()), arguments.join(", "))
    }

    /// The record with a variable for each field, and with `own` at one place.
    fn with(&self, place: usize, own: &str) -> String {
        self.term(|other| if other == place { own.into() } else { format!("_Field{other}") })
    }

    fn clauses(&self) -> Option<Vec<String>> {
        let own = self.name(self.generated.pattern, self.generated.field.map_or("", Atom::as_str));
        let [default, make, set_all, set_one] =
            ["default_{R}", "make_{R}", "set_{R}_fields", "set_{R}_field"].map(|pattern| self.name(pattern, ""));
        let fields = self.fields.iter().enumerate().map(|(place, (name, ty, _))| (place, name.as_str(), ty));
        if let Some(field) = self.generated.field {
            let (place, _, ty) = fields.clone().find(|&(_, name, _)| name == field.as_str())?;
            let check = ty.as_ref().map_or("true".into(), |ty| format!("must_be({ty}, Value)"));
            let (old, new) = (self.with(place, "_"), self.with(place, "Value"));
            let assign = if self.generated.pattern.starts_with("nb_") { "nb_setarg" } else { "setarg" };
            return Some(vec![match (self.generated.pattern, self.generated.parameters.len()) {
                ("{R}_{F}", _) => format!("{own}({new}, Value)"),
                (_, 3) => format!("{own}(Value, {old}, {new}) :- {check}"),
                _ => format!("{own}(Value, Record) :- {check}, {assign}({}, Record, Value)", place + 1),
            }]);
        }
        Some(match (self.generated.pattern, self.generated.parameters.len()) {
            ("default_{R}", _) => {
                vec![format!("{own}({})", self.term(|n| self.fields[n].2.clone().unwrap_or("_".into())))]
            }
            ("is_{R}", _) => {
                let checks =
                    fields.filter_map(|(place, _, ty)| Some(format!(", is_of_type({}, _Field{place})", ty.as_ref()?)));
                let checks = String::from_iter(checks);
                vec![format!("{own}(Record) :- nonvar(Record), Record = {}{checks}", self.with(usize::MAX, ""))]
            }
            ("make_{R}", 2) => vec![format!("{own}(Fields, Record) :- {make}(Fields, Record, [])")],
            ("make_{R}", _) => {
                vec![format!(
                    "{own}(Fields, Record, Rest) :- {default}(Default), {set_all}(Fields, Default, Record, Rest)"
                )]
            }
            ("{R}_data", _) => fields
                .map(|(place, name, _)| format!("{own}({}, {}, Value)", quoted(name), self.with(place, "Value")))
                .collect(),
            ("set_{R}_fields", 3) => vec![format!("{own}(Fields, Old, New) :- {own}(Fields, Old, New, [])")],
            ("set_{R}_fields", _) => vec![
                format!("{own}([], Record, Record, [])"),
                format!(
                    "{own}([Field|Fields], Old, New, Rest) :- ( {set_one}(Field, Old, Next) -> {own}(Fields, Next, New, Rest) \
                     ; Rest = [Field|More], {own}(Fields, Old, New, More) )"
                ),
            ],
            _ => {
                let setter = |name| self.name("set_{F}_of_{R}", name);
                fields
                    .map(|(_, name, _)| {
                        format!("{own}({}(Value), Old, New) :- {}(Value, Old, New)", quoted(name), setter(name))
                    })
                    .collect()
            }
        })
    }
}

/// The directive that makes a predicate, and the clauses that it makes. `None` unless that is a record whose fields have names,
/// and types and defaults without variables.
pub(super) fn clauses(program: &Program, id: PredId) -> Option<(ClauseId, Vec<Placed>)> {
    let predicate = program.predicate(id);
    let generated =
        predicate.only_generated().filter(|own| own.generator == Generator::Record && own.record.arity > 0)?;
    let directive = ClauseId { file: id.file, index: predicate.declared_at?.0 };
    let (clause, syntax) = (program.clause(directive), program.file(id.file).source.final_syntax());
    let terms = &clause.terms;
    let goals = directive_goals(clause).into_iter().filter_map(|goal| terms.args(goal).first().copied());
    let is_own = |&(_, term): &(_, Term)| {
        terms
            .callable(term)
            .is_some_and(|(name, args)| (name, args.len() as u32) == (generated.record.name, generated.record.arity))
    };
    let (None, declared) = goals.flat_map(|records| declared_records(terms, records)).find(is_own)? else {
        return None;
    };
    let field = |&term: &Term| {
        let DeclaredField { name, ty, default } = DeclaredField::of(terms, term);
        let text = |part: Option<Term>| part.map(|part| format!("({})", syntax.write(terms, part)));
        Some((terms.as_atom(name).filter(|_| terms.is_ground(term))?, text(ty), text(default)))
    };
    let record = Record { generated, fields: terms.args(declared).iter().map(field).collect::<Option<_>>()? };
    let read = record.clauses()?.iter().map(|text| syntax.read_clause(text).ok()).collect::<Option<_>>()?;
    (program.file(id.file).holds(program.rule(directive).branch) == Some(true)).then_some((directive, read))
}
