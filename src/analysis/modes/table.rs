//! The modes and types of built-ins, from the rows of `program/catalog/builtins.pl`. Its first comment explains them.

use std::sync::LazyLock;

use rustc_hash::FxHashMap;

use super::profile::{ACTS, READS, SideEffects, TESTS, TemplateValues, WRITES};
use super::state::{ALWAYS, ArgumentSet, NEVER, argument};
use super::types::{Type, kind};
use crate::analysis::view::ProgramView;
use crate::program::{Behaviour, Call, Catalog, FileId, Key, Target, TypedRow, typed_rows};
use crate::syntax::System;
use crate::term::{Atom, Term, Terms, View};

/// What a built-in does with an argument.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum ParameterRole {
    Data,
    /// It is a result: it binds it without fail if it is unbound.
    Result,
    /// It does not bind it.
    Kept,
    Evaluated,
    /// The result of evaluating the next argument.
    Value,
    Called,
}

#[derive(Debug)]
pub(super) struct Parameter {
    pub role: ParameterRole,
    pub accepted: Type,
    /// What it becomes if it was unbound.
    pub made: Type,
}

/// How much of an argument must be bound.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum BoundPart {
    Top,
    /// All cells of a list.
    Spine,
    FirstItem,
    Whole,
}

/// How one argument follows from others, as the traits of the same names say.
#[derive(Debug)]
pub(super) enum Relation {
    Item(usize, usize),
    Items(usize, ArgumentSet),
    Ground(usize, ArgumentSet),
    First(usize, Type),
    Options(usize, Atom),
    Indicator(usize),
    Column(usize, usize, usize),
    IfBound(usize, Type),
    Checks(usize, usize),
    Key(usize, usize, usize),
    Puts(usize, usize, usize),
    Selects(usize, usize),
}

/// The modes and types of one built-in.
#[derive(Debug, Default)]
pub(super) struct BuiltinModes {
    pub name: &'static str,
    pub behaviour: Behaviour,
    pub parameters: Vec<Parameter>,
    /// What must be bound in a call. Of the arguments in each inner list, at least one must be.
    pub needs: Vec<Vec<(usize, BoundPart)>>,
    pub flows: Vec<Relation>,
    /// It gives exactly one answer if these arguments are ground, and its results unbound.
    pub det_if: ArgumentSet,
    /// It gives at most one if any one of these sets of arguments is ground.
    pub semidet_if: Vec<ArgumentSet>,
    pub side_effects: SideEffects,
    pub formats: Option<(usize, TemplateValues)>,
    /// The module that it must come from, if it is not autoloaded.
    module: Option<Atom>,
}

impl BuiltinModes {
    /// Whether no call can do without this argument.
    pub fn is_needed(&self, n: usize) -> bool {
        self.needs.iter().any(|any| matches!(any[..], [(own, _)] if own == n))
    }
}

#[derive(Default)]
struct TypedBuiltins {
    /// For SWI-Prolog, for GNU Prolog, and for the others.
    entries: [FxHashMap<Key, BuiltinModes>; 3],
    options: FxHashMap<(Atom, Atom), Type>,
    declared_types: FxHashMap<Atom, Type>,
}

struct RowReader<'a> {
    terms: &'a Terms,
    /// SWI-Prolog takes `[]` for an atom in some built-ins, but turns no text into it.
    is_swi: bool,
    /// The types that rows of `type/2` have named so far.
    named: &'a FxHashMap<&'static str, Type>,
}

impl RowReader<'_> {
    fn parts(&self, term: Term) -> (&'static str, &[Term]) {
        self.terms.callable(term).map_or(("", &[]), |(name, args)| (name.as_str(), args))
    }

    fn place(&self, term: Term) -> usize {
        self.terms.as_integer(term).expect("the table counts arguments by numbers") as usize - 1
    }

    fn places(&self, list: Term) -> ArgumentSet {
        self.terms.list_items(list).0.into_iter().fold(ALWAYS, |all, n| all | argument(self.place(n)))
    }

    fn ty(&self, term: Term, is_made: bool) -> Type {
        Type::of(match self.parts(term) {
            ("any" | "goal" | "value", []) => kind::ANY,
            ("nonvar", []) => kind::BOUND,
            ("integer", []) => kind::INTEGER,
            ("float", []) => kind::FLOAT,
            ("rational", []) => kind::INTEGER | kind::FRACTION,
            ("number", []) => kind::NUMBER,
            ("atom", []) if is_made && self.is_swi => kind::ATOM,
            ("atom", []) => kind::ATOM | kind::NIL | kind::BLOB,
            ("string", []) => kind::STRING,
            ("atomic", []) => kind::ATOMIC,
            ("compound", []) => kind::COMPOUND,
            ("callable", []) => kind::ATOM | kind::NIL | kind::BLOB | kind::COMPOUND,
            ("text", []) => kind::ATOMIC | kind::ITEMS,
            ("cell", []) => kind::ITEMS | kind::CELL,
            ("list", []) => kind::LIST,
            ("expr", []) => kind::EVALUABLE,
            ("dict", []) => kind::DICT,
            ("self", []) => return Type::SELF,
            ("one_of", &[list]) => {
                let each = self.terms.list_items(list).0.into_iter().map(|name| Type::of_view(self.terms.view(name)));
                return each.fold(Type::EMPTY, |all, one| all.or(&one));
            }
            ("term", &[pattern]) if let Some((name, args)) = self.terms.callable(pattern) => {
                return Type::compound(name, args.iter().map(|&arg| self.ty(arg, is_made)));
            }
            ("list", &[item]) => return Type::list(self.ty(item, is_made)),
            ("/", &[one, other]) => return self.ty(one, is_made).or(&self.ty(other, is_made)),
            (name, _) => return *self.named.get(name).unwrap_or_else(|| panic!("the table has no type {name}")),
        })
    }

    fn parameter(&self, n: usize, term: Term, entry: &mut BuiltinModes) {
        let (mode, types) = self.parts(term);
        let (made, accepted) = (types[0], types[types.len() - 1]);
        let role = match (mode, self.parts(made).0) {
            (_, "expr") => ParameterRole::Evaluated,
            (_, "value") => ParameterRole::Value,
            (_, "goal") => ParameterRole::Called,
            ("-", _) => ParameterRole::Result,
            ("@", _) => ParameterRole::Kept,
            _ => ParameterRole::Data,
        };
        match mode {
            "+" if role == ParameterRole::Data && self.parts(made).0 == "list" => {
                entry.needs.push(vec![(n, BoundPart::Spine)])
            }
            "+" if role != ParameterRole::Evaluated => entry.needs.push(vec![(n, BoundPart::Top)]),
            "++" => entry.needs.push(vec![(n, BoundPart::Whole)]),
            _ => {}
        }
        let made = self.ty(made, role == ParameterRole::Result);
        entry.parameters.push(Parameter { role, accepted: self.ty(accepted, false), made });
    }

    fn entry(&self, head: Term, traits: &[Term]) -> BuiltinModes {
        let behaviour = *Behaviour::of_goal(self.terms, head);
        let mut entry = BuiltinModes { name: self.parts(head).0, behaviour, det_if: NEVER, ..BuiltinModes::default() };
        if behaviour.is_type_test {
            (entry.side_effects, entry.semidet_if) = (TESTS, vec![ALWAYS]);
        }
        for (n, &term) in self.terms.args(head).iter().enumerate() {
            self.parameter(n, term, &mut entry);
        }
        let need = |term| match self.parts(term) {
            ("first", &[n]) => (self.place(n), BoundPart::FirstItem),
            ("all", &[n]) => (self.place(n), BoundPart::Whole),
            _ => (self.place(term), BoundPart::Top),
        };
        for &term in traits {
            match self.parts(term) {
                (name @ ("det" | "semidet"), given) => {
                    let given = given.first().map_or(ALWAYS, |&given| self.places(given));
                    entry.semidet_if.push(given);
                    entry.det_if = if name == "det" { given } else { entry.det_if };
                }
                ("tests", []) => entry.side_effects |= TESTS,
                ("reads", []) => entry.side_effects |= READS,
                ("writes", []) => entry.side_effects |= WRITES,
                ("acts", []) => entry.side_effects |= ACTS,
                ("needs", &[any]) => entry.needs.push(self.terms.list_items(any).0.into_iter().map(need).collect()),
                ("item", &[n, m]) => entry.flows.push(Relation::Item(self.place(n), self.place(m))),
                ("items", &[n, ms]) => entry.flows.push(Relation::Items(self.place(n), self.places(ms))),
                ("ground", &[n, ms]) => entry.flows.push(Relation::Ground(self.place(n), self.places(ms))),
                ("first", &[n, ty]) => entry.flows.push(Relation::First(self.place(n), self.ty(ty, false))),
                ("options", &[n, set]) => {
                    entry.flows.push(Relation::Options(self.place(n), Atom::new(self.parts(set).0)))
                }
                ("indicator", &[n]) => entry.flows.push(Relation::Indicator(self.place(n))),
                ("column", &[n, m, k]) => {
                    entry.flows.push(Relation::Column(self.place(n), self.place(m), self.place(k)))
                }
                ("if_bound", &[n, ty]) => entry.flows.push(Relation::IfBound(self.place(n), self.ty(ty, false))),
                ("checks", &[ty, n]) => entry.flows.push(Relation::Checks(self.place(ty), self.place(n))),
                ("key", &[k, d, v]) => entry.flows.push(Relation::Key(self.place(k), self.place(d), self.place(v))),
                ("puts", &[new, d, n]) => {
                    entry.flows.push(Relation::Puts(self.place(new), self.place(d), self.place(n)))
                }
                ("selects", &[n, d]) => entry.flows.push(Relation::Selects(self.place(n), self.place(d))),
                ("from", &[module]) => entry.module = self.terms.as_atom(module),
                ("format", &[n]) => entry.formats = Some((self.place(n), TemplateValues::Count(0))),
                ("format", &[n, m]) => entry.formats = Some((self.place(n), TemplateValues::Argument(self.place(m)))),
                (name, _) => unreachable!("the table has no trait {name}"),
            }
        }
        entry
    }
}

static TABLE: LazyLock<TypedBuiltins> = LazyLock::new(|| {
    let (mut table, mut named) = (TypedBuiltins::default(), FxHashMap::default());
    for &TypedRow { terms, fact, ref traits } in typed_rows() {
        let reader = |is_swi| RowReader { terms, is_swi, named: &named };
        let plain = reader(false);
        match plain.parts(fact) {
            ("option", &[set, name, ty]) => {
                let [set, name] = [set, name].map(|term| Atom::new(plain.parts(term).0));
                table.options.insert((set, name), plain.ty(ty, false));
            }
            ("type", &[name, ty]) => {
                let (name, ty) = (plain.parts(name).0, plain.ty(ty, false));
                named.insert(name, ty);
            }
            ("declared", &[names, ty]) => {
                let names = terms.list_items(names).0.into_iter().filter_map(|name| terms.as_atom(name));
                table.declared_types.extend(names.map(|name| (name, reader(true).ty(ty, true))));
            }
            // A row for one system stands after that for all.
            (systems, args) => {
                let (name, parameters) = plain.parts(args[0]);
                let tables = table.entries.iter_mut().zip(["swi", "gnu", "all"]);
                for (entries, own) in tables.filter(|(_, own)| [own, "all"].contains(&systems)) {
                    let entry = reader(own == "swi").entry(args[0], traits);
                    entries.insert(Key::new(Atom::new(name), parameters.len()), entry);
                }
            }
        }
    }
    table
});

/// The libraries of other systems whose predicates mean what those of SWI-Prolog do.
const COMMON_LIBRARIES: &[&str] = &[
    "lists", "apply", "pairs", "between", "format", "dif", "freeze", "ordsets", "iso_ext", "error", "dcgs", "builtins",
];

/// The row for what a call in `file` reaches. A standard library counts even if its source is at hand.
pub(super) fn entry(program: &ProgramView, file: FileId, target: Target) -> Option<&'static BuiltinModes> {
    let builtin = match target {
        Target::Builtin(builtin) => builtin,
        Target::Defined { predicate, .. } => {
            let (library, key) = (program.library(predicate.file)?, program.predicate(predicate).key);
            let is_listed = TABLE.entries[0].contains_key(&key);
            is_listed.then(|| library.get(key))??
        }
        Target::Unknown | Target::Undefined => return None,
    };
    let system = program.system(file);
    let entry = TABLE.entries[match system {
        System::Swi => 0,
        System::Gnu => 1,
        _ => 2,
    }]
    .get(&builtin.key)?;
    let is_usual = || match system {
        _ if let Some(module) = entry.module => builtin.module == module,
        System::Swi => builtin.is_autoloaded() || Catalog::of(system).autoloaded(builtin.key) == Some(builtin),
        _ => COMMON_LIBRARIES.contains(&builtin.library),
    };
    (builtin.is_system() || is_usual()).then_some(entry)
}

/// Whether a call may be what gives a variable in this argument its value.
pub(in crate::analysis) fn may_bind(program: &ProgramView, file: FileId, call: &Call, n: usize) -> bool {
    match entry(program, file, call.target) {
        Some(entry) => {
            let is_read = matches!(entry.parameters[n].role, ParameterRole::Kept | ParameterRole::Evaluated);
            !entry.is_needed(n) && !is_read && entry.formats.is_none()
        }
        None => !call.behaviour().is_type_test && call.behaviour().compares.is_none(),
    }
}

/// Whether a type test can succeed for a term that is no variable, judged by the top of the term.
pub(in crate::analysis) fn may_pass_type_test(program: &ProgramView, file: FileId, call: &Call, term: View) -> bool {
    match entry(program, file, call.target) {
        Some(entry) => entry.parameters[0].accepted.admits(term),
        None => call.builtin() != Some(("var", 1)),
    }
}

/// The values that an option can have.
pub(super) fn option(set: Atom, name: Atom) -> Option<&'static Type> {
    TABLE.options.get(&(set, name))
}

/// What `must_be/2` takes by this name.
pub(super) fn declared_type(name: Atom) -> Option<Type> {
    TABLE.declared_types.get(&name).copied()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_row_names_a_predicate_of_some_system() {
        let mut keys: Vec<Key> = TABLE.entries.iter().flat_map(FxHashMap::keys).copied().collect();
        assert!(TABLE.entries[0].len() > 400);
        keys.retain(|&key| !Catalog::any_has(key));
        assert_eq!(keys, []);
    }
}
