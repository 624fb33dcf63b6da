//! What a built-in or standard library predicate does, as far as code outside the solver needs to know.
//!
//! Each fact is a trait on the predicate's row in `builtins.pl`, and a field of [`Behaviour`]. To ask whether a goal
//! loads a file, never succeeds or tests a type, look at its behaviour instead of matching its name:
//!
//! ```text
//! untyped(ensure_loaded, [1], [loads(consult)]).       call.behaviour().loads == Some(How::Consult)
//! ```
//!
//! A behaviour belongs to a name and an arity, whatever the system. So it can be asked before a file's system is chosen
//! and its names are resolved. Where a program may define a predicate of the same name, ask through
//! [`Call::behaviour`](crate::program::Call::behaviour), which has none for the program's own predicates.

use std::sync::LazyLock;

use rustc_hash::FxHashMap;

use super::meta::Extra;
use crate::program::indicator::Key;
use crate::syntax::{Dialect, Source, Syntax};
use crate::term::{Atom, Term, Terms};

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Behaviour {
    /// How it runs the goals that it is given.
    pub runs: Option<Runs>,
    /// What it does instead of succeeding, if it never succeeds.
    pub ends: Option<Ends>,
    /// How it loads the files that it is given.
    pub loads: Option<LoadKind>,
    /// What the system hands to the program's clauses of this name, to have it rewritten while a file is loaded.
    pub expands: Option<Expands>,
    /// Where the system or a library looks for a predicate of this name, to call it.
    pub hook: Option<HookScope>,
    pub compares: Option<Compares>,
    /// An argument, counted from 0, that names predicates although no `meta_predicate` declaration says so.
    pub(in crate::program) names: Option<(usize, NamedAs)>,
    /// Its only job is to test the type of its argument, as `atom/1` and `var/1` do. The trait is `test`.
    pub is_type_test: bool,
    /// It tests how far its argument is instantiated, so a clause that calls it is meant for several modes.
    pub asks_if_bound: bool,
    /// It succeeds once, and does nothing else.
    pub succeeds: bool,
    /// It leaves the clause in the middle, as `shift/1` does.
    pub shifts: bool,
    /// It makes a goal wait on a variable, as `freeze/2` does.
    pub delays: bool,
    /// It changes a term in place, as `setarg/3` does.
    pub destructive: bool,
    /// It adds its first argument to the database.
    pub adds_clause: bool,
    /// It removes the clauses that match its first argument.
    pub removes_clauses: bool,
    /// It looks at the clauses of the predicate that its first argument names.
    pub reads_clauses: bool,
    /// It declares that predicates may get other clauses than the written ones, as `dynamic/1` does.
    pub opens_predicate: bool,
    /// It only writes its arguments.
    pub prints: bool,
    /// It opens the file that it is given.
    pub opens_file: bool,
    /// It reads terms, from a stream or from a text.
    pub reads_terms: bool,
    pub loads_foreign_code: bool,
    /// It `loads` only where it stands as a directive. Elsewhere a term of this name is more likely something else.
    pub only_as_directive: bool,
    /// It is a directive that the loader acts on itself, and no predicate.
    pub for_the_loader: bool,
    /// It gives one answer for each value of this argument, counted from 0.
    pub enumerates: Option<usize>,
    /// The closure that it `names` is called later, and so must exist.
    pub(in crate::program) calls_later: bool,
    /// It looks its first argument up in the list of options that is its second.
    pub reads_option: bool,
    /// Its first argument is the name of a setting of `library(settings)`.
    pub names_setting: bool,
    /// What it does with its variables, if it belongs to a solver for finite domains.
    pub constrains: Option<Constrains>,
    /// It depends on the module that calls it, although it declares no meta-argument.
    pub senses_module: bool,
    /// It looks at the frame or the choice points of the clause that calls it.
    pub senses_frame: bool,
}

/// How a meta-predicate runs its goal.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Runs {
    /// As if it stood in place of the call, with any further arguments added.
    Call,
    /// For its first answer.
    Once,
    /// As a grammar body.
    Phrase,
    /// For its first answer, and it succeeds also if there is none.
    Ignore,
    /// It succeeds if the goal fails.
    Not,
    /// As `$/1`: it raises an error unless the goal succeeds without a choice point.
    Determinate,
    /// As `tnot/1`: negation of a goal that must be a call of a tabled predicate.
    TabledNot,
    /// It runs its second goal for each answer of the first, and keeps no bindings.
    ForAll,
    /// As `findall/3`: it collects copies of all answers, and keeps no bindings.
    Collect,
    /// As `bagof/3`: it collects the answers for each value of the goal's free variables.
    Group,
    /// As `catch/3`: an exception of the goal may be meant.
    Catch,
    /// As `setup_call_cleanup/3`.
    WithCleanup,
    /// As `maplist/3`: it calls a closure on the items of lists.
    OverLists,
    /// At once and without looking at it, under a limit, a lock or the like.
    Wrapped,
    /// As `reset/3`: it may return before the goal has succeeded.
    Resumable,
    /// As `@/2`: in a module that another argument names.
    InModule,
}

impl Runs {
    /// Whether the goal's bindings are gone when the call has succeeded.
    pub fn discards_bindings(self) -> bool {
        matches!(self, Runs::Not | Runs::ForAll | Runs::Collect)
    }

    /// Whether the goal runs right where the call stands, with the variables as they are there.
    pub fn is_in_place(self) -> bool {
        matches!(self, Runs::Call | Runs::Once | Runs::Ignore | Runs::Catch) || self.discards_bindings()
    }

    /// Whether the goal is only called: never taken apart, and never run with bindings that an earlier run has left.
    /// A refactoring may then replace it by any goal with the same answers.
    pub fn only_calls_it(self) -> bool {
        !matches!(self, Runs::Determinate | Runs::TabledNot | Runs::Group | Runs::Resumable | Runs::InModule)
    }
}

/// How a goal ends that never succeeds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Ends {
    Failure,
    Exception,
    /// It ends the program, or returns to the toplevel.
    Exit,
}

/// How a file is loaded.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum LoadKind {
    Include,
    /// `consult/1`, `ensure_loaded/1` and their kin.
    Consult,
    UseModule,
    Reexport,
    Autoload,
    /// Not written as a load: a directive such as `pce_begin_class/2` brings a library with it, and
    /// a file of tests is loaded with the file that it is named after.
    Implied,
}

impl LoadKind {
    /// Whether the goal may have an import list after its file.
    pub fn takes_import_list(self) -> bool {
        matches!(self, LoadKind::UseModule | LoadKind::Reexport | LoadKind::Autoload)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Expands {
    Terms,
    Goals,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum HookScope {
    /// In any module, as `attr_unify_hook/2`.
    AnyModule,
    User,
    /// In `user`, but the name is so common that it counts only with a `user:` prefix or a `multifile` declaration.
    UserIfDeclared,
    /// In the module `prolog`, where it gives the lines of a message.
    Messages,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Compares {
    /// It evaluates both sides.
    Numbers,
    /// It binds neither side.
    Terms,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Constrains {
    /// It gives them a domain.
    Domain,
    /// It relates them, and binds one only if a single value is left.
    Relation,
    /// It searches for their values.
    Labeling,
}

/// How a term names predicates.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::program) enum NamedAs {
    /// It is called, with these further arguments.
    Goal(Extra),
    /// It is a head or a clause, as `assertz/1` takes.
    Clause,
    /// It holds indicators, heads or bare names, as `listing/1` takes.
    Indicators,
}

/// A fact of `builtins.pl` that is for the analysis of modes.
pub(crate) struct TypedRow {
    pub terms: &'static Terms,
    pub fact: Term,
    /// Those of its traits that are no behaviour.
    pub traits: Vec<Term>,
}

#[derive(Default)]
struct BuiltinsTable {
    /// For each name, its arities that have a behaviour.
    behaviours: FxHashMap<Atom, Vec<(u32, Behaviour)>>,
    typed_rows: Vec<TypedRow>,
}

static SOURCE: LazyLock<Source> =
    LazyLock::new(|| Source::alone(include_str!("builtins.pl"), Syntax::new(Dialect::Swi)));
static TABLE: LazyLock<BuiltinsTable> = LazyLock::new(BuiltinsTable::read);
static NONE: LazyLock<Behaviour> = LazyLock::new(Behaviour::default);

pub(crate) fn typed_rows() -> &'static [TypedRow] {
    &TABLE.typed_rows
}

impl Behaviour {
    /// That of a predicate which the table does not have.
    pub fn none() -> &'static Behaviour {
        &NONE
    }

    pub fn of(key: Key) -> &'static Behaviour {
        let mut arities = TABLE.behaviours.get(&key.name).into_iter().flatten();
        arities.find(|(arity, _)| *arity == key.arity).map_or(Behaviour::none(), |(_, behaviour)| behaviour)
    }

    /// That of a term that stands as a goal.
    pub fn of_goal(terms: &Terms, goal: Term) -> &'static Behaviour {
        terms.callable(goal).map_or(Behaviour::none(), |(name, args)| Behaviour::of(Key::new(name, args.len())))
    }

    /// Whether the name has such a behaviour at some arity. That is the question for a term which may be a closure, and so
    /// lacks an unknown number of arguments.
    pub fn at_any_arity(name: Atom, test: impl Fn(&Behaviour) -> bool) -> bool {
        TABLE.behaviours.get(&name).is_some_and(|arities| arities.iter().any(|(_, behaviour)| test(behaviour)))
    }

    /// Whether it adds or removes clauses of its first argument's predicate.
    pub fn changes_clauses(&self) -> bool {
        self.adds_clause || self.removes_clauses
    }

    pub fn always_fails(&self) -> bool {
        self.ends == Some(Ends::Failure)
    }

    /// Sets the field that a trait stands for. Returns `false` if it is no trait of behaviour.
    fn set(&mut self, terms: &Terms, term: Term) -> bool {
        match parts(terms, term) {
            ("runs", &[how]) => self.runs = Some(variant(terms, how, RUNS)),
            ("ends", &[how]) => self.ends = Some(variant(terms, how, ENDS)),
            ("loads", &[how]) => self.loads = Some(variant(terms, how, LOADS)),
            ("expands", &[what]) => self.expands = Some(variant(terms, what, EXPANDS)),
            ("hook", &[scope]) => self.hook = Some(variant(terms, scope, HOOK_SCOPES)),
            ("compares", &[what]) => self.compares = Some(variant(terms, what, COMPARES)),
            ("names", &[argument, how]) => {
                let taken = match parts(terms, how) {
                    ("closure", &[added]) => NamedAs::Goal(Extra::adding(number(terms, added))),
                    _ => variant(terms, how, &[("clause", NamedAs::Clause), ("indicators", NamedAs::Indicators)]),
                };
                self.names = Some((number(terms, argument) - 1, taken));
            }
            ("enumerates", &[argument]) => self.enumerates = Some(number(terms, argument) - 1),
            ("constrains", &[how]) => self.constrains = Some(variant(terms, how, CONSTRAINS)),
            ("calls_later", []) => self.calls_later = true,
            ("reads_option", []) => self.reads_option = true,
            ("names_setting", []) => self.names_setting = true,
            ("test", []) => self.is_type_test = true,
            ("asks_if_bound", []) => self.asks_if_bound = true,
            ("succeeds", []) => self.succeeds = true,
            ("shifts", []) => self.shifts = true,
            ("delays", []) => self.delays = true,
            ("destructive", []) => self.destructive = true,
            ("adds_clause", []) => self.adds_clause = true,
            ("removes_clauses", []) => self.removes_clauses = true,
            ("reads_clauses", []) => self.reads_clauses = true,
            ("opens_predicate", []) => self.opens_predicate = true,
            ("prints", []) => self.prints = true,
            ("opens_file", []) => self.opens_file = true,
            ("reads_terms", []) => self.reads_terms = true,
            ("loads_foreign_code", []) => self.loads_foreign_code = true,
            ("only_as_directive", []) => self.only_as_directive = true,
            ("for_the_loader", []) => self.for_the_loader = true,
            ("senses_module", []) => self.senses_module = true,
            ("senses_frame", []) => self.senses_frame = true,
            _ => return false,
        }
        true
    }
}

const RUNS: &[(&str, Runs)] = &[
    ("call", Runs::Call),
    ("once", Runs::Once),
    ("phrase", Runs::Phrase),
    ("ignore", Runs::Ignore),
    ("not", Runs::Not),
    ("determinate", Runs::Determinate),
    ("tabled_not", Runs::TabledNot),
    ("forall", Runs::ForAll),
    ("collect", Runs::Collect),
    ("group", Runs::Group),
    ("catch", Runs::Catch),
    ("with_cleanup", Runs::WithCleanup),
    ("over_lists", Runs::OverLists),
    ("wrapped", Runs::Wrapped),
    ("resumable", Runs::Resumable),
    ("in_module", Runs::InModule),
];
const ENDS: &[(&str, Ends)] = &[("failure", Ends::Failure), ("exception", Ends::Exception), ("exit", Ends::Exit)];
const LOADS: &[(&str, LoadKind)] = &[
    ("include", LoadKind::Include),
    ("consult", LoadKind::Consult),
    ("use_module", LoadKind::UseModule),
    ("reexport", LoadKind::Reexport),
    ("autoload", LoadKind::Autoload),
];
const EXPANDS: &[(&str, Expands)] = &[("terms", Expands::Terms), ("goals", Expands::Goals)];
const HOOK_SCOPES: &[(&str, HookScope)] = &[
    ("any_module", HookScope::AnyModule),
    ("user", HookScope::User),
    ("user_if_declared", HookScope::UserIfDeclared),
    ("messages", HookScope::Messages),
];
const CONSTRAINS: &[(&str, Constrains)] =
    &[("domain", Constrains::Domain), ("relation", Constrains::Relation), ("labeling", Constrains::Labeling)];
const COMPARES: &[(&str, Compares)] = &[("numbers", Compares::Numbers), ("terms", Compares::Terms)];

fn parts(terms: &Terms, term: Term) -> (&'static str, &[Term]) {
    terms.callable(term).map_or(("", &[]), |(name, args)| (name.as_str(), args))
}

fn number(terms: &Terms, term: Term) -> usize {
    terms.as_integer(term).expect("builtins.pl has a number here") as usize
}

fn variant<T: Copy>(terms: &Terms, term: Term, variants: &[(&str, T)]) -> T {
    let (name, _) = parts(terms, term);
    let found = variants.iter().find(|(own, _)| *own == name);
    found.unwrap_or_else(|| panic!("builtins.pl has the unknown value `{name}`")).1
}

impl BuiltinsTable {
    fn read() -> BuiltinsTable {
        let mut table = BuiltinsTable::default();
        for clause in SOURCE.clauses.iter().filter(|clause| clause.directive().is_none()) {
            assert!(!clause.is_broken(), "builtins.pl has a syntax error: {:?}", clause.error());
            let (terms, fact) = (&clause.terms, clause.root);
            match parts(terms, fact) {
                ("untyped", &[name, arities, traits]) => {
                    let name = terms.as_atom(name).expect("an untyped row starts with a name");
                    for arity in terms.list_items(arities).0 {
                        let others = table.add(Key::new(name, number(terms, arity)), terms, traits);
                        assert!(others.is_empty(), "the untyped row of {name} has a trait that is no behaviour");
                    }
                }
                ("all" | "swi" | "gnu", &[head, traits]) => {
                    let (name, args) = terms.callable(head).expect("a typed row starts with a head");
                    let traits = table.add(Key::new(name, args.len()), terms, traits);
                    table.typed_rows.push(TypedRow { terms, fact, traits });
                }
                _ => table.typed_rows.push(TypedRow { terms, fact, traits: Vec::new() }),
            }
        }
        table
    }

    /// Gives a predicate the traits of behaviour in a list, and returns the other traits.
    fn add(&mut self, key: Key, terms: &Terms, traits: Term) -> Vec<Term> {
        let arities = self.behaviours.entry(key.name).or_default();
        let at = arities.iter().position(|(arity, _)| *arity == key.arity).unwrap_or_else(|| {
            arities.push((key.arity, Behaviour::default()));
            arities.len() - 1
        });
        let mut traits = terms.list_items(traits).0;
        traits.retain(|&term| !arities[at].1.set(terms, term));
        traits
    }
}
