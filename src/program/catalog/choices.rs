//! The arguments that take one of some names, or a list of them: options, types, flags and the like.
//!
//! `choices.pl` has those that are edited directly, and explains the rows. `data/swi_options.pl` has what SWI-Prolog's
//! libraries declare. That is much larger, and is read only when it is first needed.

use std::sync::{Arc, LazyLock};

use rustc_hash::{FxHashMap, FxHashSet};

use super::declared_type::DeclaredType;
use super::tables::Builtin;
use crate::program::indicator::{Indicator, Key};
use crate::syntax::{Dialect, Source, Syntax};
use crate::term::{Atom, Term, Terms};

/// A name that can be chosen, with the types of its values, as in `width(integer)`.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Choice {
    pub name: Atom,
    pub values: Vec<DeclaredType>,
}

/// What comes of a name that a set does not have.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Other {
    Raises,
    /// It is taken for something else, without a word.
    Misleads,
    /// The goal fails.
    Fails,
    Ignored,
    /// The set may be incomplete.
    MayExist,
}

#[derive(Clone, Debug)]
pub(crate) struct ChoiceSet {
    /// What one of its choices is called, such as `option of open/4`.
    pub noun: String,
    pub other: Other,
    pub choices: Vec<Choice>,
}

/// How the choices stand in an argument.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Layout {
    One,
    List,
    OneOrList,
    /// One, or a compound that has one in each argument.
    Nested,
    /// The argument is a name, and the next is its value.
    WithValue,
}

/// An argument that takes choices.
#[derive(Clone, Debug)]
pub(crate) struct Takes {
    /// Counted from 0.
    pub argument: usize,
    pub layout: Layout,
    pub set: Arc<ChoiceSet>,
}

impl Choice {
    pub fn of(terms: &Terms, term: Term) -> Option<Choice> {
        let (name, args) = terms.callable(term)?;
        Some(Choice { name, values: args.iter().map(|&arg| DeclaredType::of(terms, arg)).collect() })
    }

    pub fn key(&self) -> Key {
        Key::new(self.name, self.values.len())
    }
}

#[derive(Default)]
struct Table {
    sets: FxHashMap<&'static str, Arc<ChoiceSet>>,
    /// With the module of the predicate.
    takes: FxHashMap<Key, Vec<(Atom, Takes)>>,
    /// The arguments that take the name of a flag, each with whether its value follows.
    takes_flag: FxHashMap<Key, bool>,
    flags: Vec<Atom>,
    messages: FxHashSet<Key>,
}

static WRITTEN: LazyLock<Table> = LazyLock::new(|| Table::read(include_str!("choices.pl")));
static GENERATED: LazyLock<Table> = LazyLock::new(|| Table::read(include_str!("data/swi_options.pl")));

/// The flags by themselves, and with their values.
static FLAGS: LazyLock<[Arc<ChoiceSet>; 2]> = LazyLock::new(|| {
    let mut with_values = ChoiceSet::clone(ChoiceSet::named("flag"));
    let untyped = GENERATED.flags.iter().filter(|&&name| with_values.choices.iter().all(|own| own.name != name));
    let untyped = Vec::from_iter(untyped.map(|&name| Choice { name, values: vec![DeclaredType::Unknown] }));
    with_values.choices.extend(untyped);
    let names = with_values.choices.iter().map(|own| Choice { name: own.name, values: Vec::new() }).collect();
    [Arc::new(ChoiceSet { choices: names, ..with_values.clone() }), Arc::new(with_values)]
});

impl Table {
    fn read(text: &str) -> Table {
        let mut table = Table::default();
        for clause in &Source::alone(text, Syntax::new(Dialect::Swi)).clauses {
            let row = table.add(&clause.terms, clause.root).filter(|()| !clause.is_broken());
            row.unwrap_or_else(|| panic!("a table of choices has the bad row {}", &text[clause.span().range()]));
        }
        table
    }

    fn add(&mut self, terms: &Terms, row: Term) -> Option<()> {
        let (text, number) =
            (|term| Some(terms.as_atom(term)?.as_str()), |term| Some(terms.as_integer(term)? as usize));
        let choices = |list| terms.list_items(list).0.into_iter().filter_map(|item| Choice::of(terms, item)).collect();
        match (terms.callable(row)?.0.as_str(), terms.args(row)) {
            ("set", &[name, noun, other, list]) => {
                let other = match text(other)? {
                    "raises" => Other::Raises,
                    "misleads" => Other::Misleads,
                    "ignored" => Other::Ignored,
                    "may_exist" => Other::MayExist,
                    _ => return None,
                };
                self.sets.insert(
                    text(name)?,
                    Arc::new(ChoiceSet { noun: text(noun)?.into(), other, choices: choices(list) }),
                );
            }
            ("takes", &[named, _, _, layout, set]) if text(set)? == "flag" => {
                self.takes_flag.insert(Indicator::of(terms, named)?.key, text(layout)? == "with_value");
            }
            ("takes", &[named, module, argument, layout, set]) => {
                let layout = match text(layout)? {
                    "one" => Layout::One,
                    "list" => Layout::List,
                    "nested" => Layout::Nested,
                    _ => return None,
                };
                let takes = Takes { argument: number(argument)? - 1, layout, set: self.sets.get(text(set)?)?.clone() };
                self.takes.entry(Indicator::of(terms, named)?.key).or_default().push((terms.as_atom(module)?, takes));
            }
            ("options", &[module, name, arity, argument, list]) => {
                let key = Key::new(terms.as_atom(name)?, number(arity)?);
                // The libraries' declarations lag behind their code.
                let set =
                    ChoiceSet { noun: format!("option of {key}"), other: Other::MayExist, choices: choices(list) };
                let takes = Takes { argument: number(argument)? - 1, layout: Layout::List, set: Arc::new(set) };
                self.takes.entry(key).or_default().push((terms.as_atom(module)?, takes));
            }
            ("flag", &[name]) => self.flags.push(terms.as_atom(name)?),
            ("message", &[name, arity]) => _ = self.messages.insert(Key::new(terms.as_atom(name)?, number(arity)?)),
            _ => return None,
        }
        Some(())
    }

    fn of(&self, builtin: &Builtin) -> impl Iterator<Item = Takes> {
        // A library that reexports a predicate has it under its own module.
        let is_from =
            |module: &Atom| *module == builtin.module || builtin.is_at_hand() || builtin.library.starts_with("http/");
        let all = self.takes.get(&builtin.key).into_iter().flatten();
        all.filter(move |(module, _)| is_from(module)).map(|(_, takes)| takes.clone())
    }
}

impl ChoiceSet {
    /// A set of `choices.pl`.
    pub fn named(name: &str) -> &'static Arc<ChoiceSet> {
        &WRITTEN.sets[name]
    }

    /// Whether any predicate of SWI-Prolog's libraries declares this option.
    pub fn is_standard_option(key: Key) -> bool {
        GENERATED.takes.values().flatten().any(|(_, takes)| takes.set.get(key).is_some())
    }

    /// Whether SWI-Prolog has a flag of this name before any program makes one.
    pub fn is_standard_flag(name: Atom) -> bool {
        FLAGS[0].choices.iter().any(|flag| flag.name == name)
    }

    pub fn get(&self, key: Key) -> Option<&Choice> {
        self.choices.iter().find(|choice| choice.key() == key)
    }
}

/// The arguments of one of SWI-Prolog's predicates that take choices. The options that its library declares are left out
/// unless the caller `has_options`.
pub(in crate::program) fn of_builtin(builtin: &Builtin, has_options: bool) -> Vec<Takes> {
    if let Some(&has_value) = WRITTEN.takes_flag.get(&builtin.key) {
        let layout = if has_value { Layout::WithValue } else { Layout::One };
        return vec![Takes { argument: 0, layout, set: FLAGS[usize::from(has_value)].clone() }];
    }
    match Vec::from_iter(WRITTEN.of(builtin)) {
        written if written.is_empty() && has_options => GENERATED.of(builtin).collect(),
        written => written,
    }
}

/// Whether SWI-Prolog or one of its libraries has a message with this functor.
pub(crate) fn is_standard_message(key: Key) -> bool {
    GENERATED.messages.contains(&key)
}
