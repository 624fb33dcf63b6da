//! The predicates that `:- record` and `:- persistent` make.
//!
//! ```prolog
//! :- record point(x:integer=0, y:integer=0).      % point_x/2, set_x_of_point/3, make_point/2, ...
//! :- persistent guest(name:atom, age:integer).    % guest/2, assert_guest/2, retract_guest/2, ...
//! ```

use crate::program::catalog::declared_type::DeclaredType;
use crate::program::indicator::{Key, strip_module};
use crate::term::{Atom, Term, Terms, View, atoms};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Generator {
    Record,
    Persistent,
}

/// What a declaration says of a predicate that it makes.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Generated {
    pub generator: Generator,
    /// Its name, with `{R}` for that of the record or the persistent fact, and `{F}` for that of the field.
    pub pattern: &'static str,
    pub record: Key,
    pub field: Option<Atom>,
    pub parameters: Vec<Parameter>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Parameter {
    pub name: Atom,
    pub ty: DeclaredType,
    pub usage: ParameterUse,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum ParameterUse {
    /// The call fails unless it is of its type.
    Matched,
    /// It is given to `must_be/2`.
    Checked,
    /// It is meant to be of its type, but nothing checks that.
    Claimed,
    /// It is a list of terms such as `x(3)`.
    Fields,
    /// It is one such term.
    Field,
    /// It is the name of a field.
    FieldName,
}

/// A predicate that is made, with its module and with the term that it is named after.
pub(super) struct Made {
    pub module: Option<Atom>,
    pub key: Key,
    pub origin: Term,
    pub mutates: bool,
    pub generated: Generated,
}

/// The names that a record gives, each with a letter for each parameter: `r` for a record, `v` for the value of the field
/// and `c` for one that is checked, `s` for a list of fields, `f` for one, `n` for a field's name, and `_` for any term.
const OF_RECORD: &[(&str, &str)] = &[
    ("default_{R}", "r"),
    ("is_{R}", "r"),
    ("make_{R}", "sr"),
    ("make_{R}", "_r_"),
    ("{R}_data", "nr_"),
    ("set_{R}_fields", "s__"),
    ("set_{R}_fields", "____"),
    ("set_{R}_field", "frr"),
];
/// The same for each field, with whether the predicate changes the record in place.
const OF_FIELD: &[(&str, &str, bool)] = &[
    ("{R}_{F}", "rv", false),
    ("set_{F}_of_{R}", "crr", false),
    ("set_{F}_of_{R}", "c_", true),
    ("nb_set_{F}_of_{R}", "c_", true),
];
const OF_PERSISTENT: &[(&str, ParameterUse)] = &[
    ("{R}", ParameterUse::Claimed),
    ("assert_{R}", ParameterUse::Checked),
    ("asserta_{R}", ParameterUse::Checked),
    ("retract_{R}", ParameterUse::Claimed),
    ("retractall_{R}", ParameterUse::Claimed),
];

impl Generator {
    pub fn named(directive: &str) -> Option<Generator> {
        [Generator::Record, Generator::Persistent].into_iter().find(|generator| generator.directive() == directive)
    }

    pub fn directive(self) -> &'static str {
        if self == Generator::Record { "record" } else { "persistent" }
    }
}

impl Generated {
    /// Its name if the record and the field were called so.
    pub fn name_with(&self, record: &str, field: &str) -> String {
        match self.pattern.split_once("{F}") {
            Some((before, after)) => [&before.replace("{R}", record), field, &after.replace("{R}", record)].concat(),
            None => self.pattern.replace("{R}", record),
        }
    }
}

/// A field, as in `x:integer=0`.
pub(crate) struct DeclaredField {
    pub name: Term,
    pub ty: Option<Term>,
    pub default: Option<Term>,
}

impl DeclaredField {
    pub fn of(terms: &Terms, field: Term) -> DeclaredField {
        let split = |term, operator| match terms.view(term) {
            View::Compound(name, &[left, right]) if name == operator => (left, Some(right)),
            _ => (term, None),
        };
        let (typed, default) = split(field, atoms::EQUALS);
        let (name, ty) = split(typed, atoms::COLON);
        DeclaredField { name, ty, default }
    }

    pub fn declared_type(&self, terms: &Terms) -> DeclaredType {
        self.ty.map_or(DeclaredType::Unknown, |ty| DeclaredType::of(terms, ty))
    }
}

/// The records or facts in the argument of such a directive, each with its module.
pub(crate) fn declared_records(terms: &Terms, mut rest: Term) -> Vec<(Option<Atom>, Term)> {
    let mut all = Vec::new();
    while let View::Compound(atoms::COMMA, &[first, more]) = terms.view(rest) {
        all.push(first);
        rest = more;
    }
    let qualified = all.into_iter().chain([rest]).map(|term| strip_module(terms, term));
    // Other libraries have directives of the same name that take indicators.
    let is_record = |term| terms.callable(term).is_some_and(|(name, _)| !matches!(name, atoms::SLASH | atoms::CONS));
    qualified.filter_map(|(module, term)| Some((module.ok()?, term))).filter(|&(_, term)| is_record(term)).collect()
}

pub(super) fn made_by(generator: Generator, terms: &Terms, argument: Term) -> Vec<Made> {
    let mut made = Vec::new();
    for (module, declared) in declared_records(terms, argument) {
        let Some((name, fields)) = terms.callable(declared) else { continue };
        let (record, fields) =
            (Key::new(name, fields.len()), fields.iter().map(|&field| DeclaredField::of(terms, field)));
        let value = |field: &DeclaredField, usage| {
            let name = terms.as_atom(field.name).unwrap_or(Atom::new("value"));
            Parameter { name, ty: field.declared_type(terms), usage }
        };
        let parameters = |letters: &str, field: Option<&DeclaredField>| {
            let untyped = |name, usage| Parameter { name: Atom::new(name), ty: DeclaredType::Unknown, usage };
            let parameter = |letter| match (letter, field) {
                ('r', _) if record.arity > 0 => {
                    Parameter { name, ty: DeclaredType::Record(record), usage: ParameterUse::Matched }
                }
                ('v', Some(field)) => value(field, ParameterUse::Claimed),
                ('c', Some(field)) => value(field, ParameterUse::Checked),
                ('s', _) => untyped("fields", ParameterUse::Fields),
                ('f', _) => untyped("field", ParameterUse::Field),
                ('n', _) => untyped("name", ParameterUse::FieldName),
                _ => untyped("term", ParameterUse::Claimed),
            };
            letters.chars().map(parameter).collect()
        };
        let mut add = |pattern, field: Option<Term>, parameters: Vec<Parameter>, mutates| {
            let generated =
                Generated { generator, pattern, record, field: field.and_then(|name| terms.as_atom(name)), parameters };
            let own = generated.name_with(name.as_str(), generated.field.map_or("", Atom::as_str));
            let key = Key::new(Atom::new(&own), generated.parameters.len());
            made.push(Made { module, key, origin: field.unwrap_or(declared), mutates, generated });
        };
        if generator == Generator::Persistent {
            for &(pattern, usage) in OF_PERSISTENT {
                add(pattern, None, fields.clone().map(|field| value(&field, usage)).collect(), false);
            }
            continue;
        }
        for &(pattern, letters) in OF_RECORD {
            add(pattern, None, parameters(letters, None), false);
        }
        for field in fields.filter(|field| terms.as_atom(field.name).is_some()) {
            for &(pattern, letters, mutates) in OF_FIELD {
                add(pattern, Some(field.name), parameters(letters, Some(&field)), mutates);
            }
        }
    }
    made
}
