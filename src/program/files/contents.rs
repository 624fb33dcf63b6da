//! What the clauses of one file define, declare and load.

use rustc_hash::FxHashMap;

use super::branches::Branch;
use super::generated::Generated;
use super::loads::{Load, Spec};
use super::misread::Slip;
use super::rule::ClauseParts;
use crate::program::blind_spots::spot::Hidden;
use crate::program::catalog::meta::Meta;
use crate::program::indicator::{Indicator, Key};
use crate::syntax::Declaration;
use crate::term::{Atom, Term};

/// The module that a predicate belongs to, as far as its own file can tell.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Home {
    /// In whatever module the file is loaded into.
    File,
    /// In a plunit unit.
    Unit(Atom),
    /// In the module that its head names.
    Module(Atom),
}

/// What declarations and uses say about a predicate.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct PredicateFlags {
    /// Declared dynamic, or changed by `assert` or `retract` in this file.
    pub dynamic: bool,
    /// Named by `dynamic/1` or `thread_local/1`.
    pub declared_dynamic: bool,
    pub multifile: bool,
    pub discontiguous: bool,
    pub tabled: bool,
    /// Its answers are not just those of its clauses: it is coinductive, tabled with modes, or
    /// named by a declaration that is not understood.
    pub wrapped: bool,
    /// Called from outside in ways that cannot be seen.
    pub public: bool,
    /// Runs in its caller's module.
    pub transparent: bool,
    /// Made by a directive.
    pub generated: bool,
    pub mutates: bool,
    /// It has a clause under `:- if`.
    pub conditional: bool,
    /// Declared `det`, so that it raises an error where it would fail.
    pub det: bool,
    /// It has a clause with a syntax error or with bytes that do not decode, or one that is not read as it is meant.
    pub broken: bool,
    pub nonterminal: bool,
    /// It replaces a built-in on purpose.
    pub redefines: bool,
}

#[derive(Debug)]
pub(crate) struct Predicate {
    pub key: Key,
    pub home: Home,
    pub clauses: Vec<u32>,
    pub flags: PredicateFlags,
    /// Empty unless declared.
    pub meta: Vec<Meta>,
    /// The first place that makes it exist without a clause: a clause's index, and a term in it.
    pub declared_at: Option<(u32, Term)>,
    /// What `:- record` or `:- persistent` has made it.
    pub generated: Option<Box<Generated>>,
}

impl Predicate {
    /// What a declaration has made it, unless it may have other clauses too.
    pub fn only_generated(&self) -> Option<&Generated> {
        self.generated.as_deref().filter(|_| self.clauses.is_empty() && !self.flags.multifile && !self.flags.wrapped)
    }

    /// Whether calling it can do anything but raise an existence error.
    pub fn exists(&self) -> bool {
        !self.clauses.is_empty() || self.declared_at.is_some()
    }

    /// Whether it may have other clauses than those written in this file.
    pub fn is_open(&self) -> bool {
        let PredicateFlags { dynamic, multifile, wrapped, generated, conditional, broken, .. } = self.flags;
        dynamic
            || multifile
            || wrapped
            || generated
            || conditional
            || broken
            || self.clauses.is_empty()
            || matches!(self.home, Home::Module(_))
    }

    pub fn shown(&self) -> String {
        self.key.shown(self.flags.nonterminal)
    }
}

/// A predicate named by an export list or a declaration.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct DeclaredName {
    pub clause: u32,
    pub indicator: Indicator,
}

/// An operator that a file declares.
#[derive(Clone, Copy, Debug)]
pub(in crate::program) struct DeclaredOperator {
    pub clause: u32,
    pub operator: Declaration,
    /// Whether files that load this module get it too.
    pub exported: bool,
    /// Whether it is declared in `user` or `system` by name, and so holds in every module.
    pub is_global: bool,
}

/// A fact of `file_search_path/2`; the folder is unknown if a rule computes it.
#[derive(Clone, Debug)]
pub(crate) struct SearchPath {
    pub alias: Atom,
    pub folder: Spec,
    pub clause: u32,
    /// What stands for the folder in that clause, and whether it spells the folder out.
    pub term: Term,
    pub is_written: bool,
}

impl PartialEq for SearchPath {
    /// Where it stands changes no link.
    fn eq(&self, other: &SearchPath) -> bool {
        (self.alias, &self.folder) == (other.alias, &other.folder)
    }
}

/// Features that a file uses anywhere, and that limit what can be proved of it or of the files loaded with it.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Features {
    /// It has clauses for `term_expansion` or `goal_expansion`.
    pub has_hooks: bool,
    /// It asserts clauses that may have a body.
    pub asserts_rules: bool,
    /// It names a built-in that changes a term in place.
    pub mutates: bool,
    /// It makes goals wait on variables.
    pub suspends: bool,
    /// It calls `clause/2` on a head that is computed.
    pub interprets: bool,
    pub coinductive: bool,
    /// It declares arithmetic functions of its own.
    pub has_functions: bool,
    /// It adds directives to `format/2`.
    pub adds_directives: bool,
    /// It is part of a Prolog system, which may define built-ins: it says so, or calls the system's internals.
    pub is_system_code: bool,
}

/// All that a file says by itself, before it is linked to others.
#[derive(Debug, Default)]
pub(crate) struct Contents {
    pub module: Option<Atom>,
    /// The clause that declares the module.
    pub module_clause: Option<u32>,
    /// One for each clause of the source.
    pub rules: Vec<ClauseParts>,
    pub predicates: Vec<Predicate>,
    pub(in crate::program) by_key: FxHashMap<(Home, Key), u32>,
    /// The predicates whose home is another module.
    pub(in crate::program) qualified: Vec<(Atom, u32)>,
    pub exports: Vec<DeclaredName>,
    pub declarations: Vec<DeclaredName>,
    /// Each `predicate_options/3` directive, as its clause and its goal.
    pub(in crate::program) option_declarations: Vec<(u32, Term)>,
    /// Each `setting/4` directive, likewise.
    pub(in crate::program) setting_declarations: Vec<(u32, Term)>,
    pub loads: Vec<Load>,
    pub(in crate::program) operators: Vec<DeclaredOperator>,
    /// The names in calls of `op/3` that are no directives, and so may or may not run.
    pub computed_operators: Vec<Atom>,
    /// Each `set_prolog_flag/2` directive: how many loads come before it, the flag and the value.
    pub(in crate::program) flags: Vec<(usize, Atom, Atom)>,
    /// The flags that it sets under `:- if`, in a goal that may not run, or to a computed value.
    pub(in crate::program) doubtful_flags: Vec<Atom>,
    /// The predicate names in its calls of `clause/2`, `listing/1` and the like.
    pub(in crate::program) read: Vec<Atom>,
    /// The names that its bodies have after a module prefix; `None` for a computed module.
    pub(in crate::program) prefixed: Vec<(Option<Atom>, Atom)>,
    /// The clauses that are not read as they are meant, in order.
    pub(super) slips: Vec<(u32, Slip)>,
    /// The ids of the rules whose bodies add nothing to these contents, in order. After an edit, they are not searched again.
    pub(super) plain_bodies: Vec<u64>,
    pub search_paths: Vec<SearchPath>,
    /// The goals that may define predicates out of sight.
    pub(in crate::program) hidden: Vec<Hidden>,
    /// The branches of `:- if`; a rule's number is its branch's place here, counted from 1.
    pub branches: Vec<Branch>,
    /// The names of the files that it opens to read.
    pub data_files: Vec<String>,
    /// Whether it may open a file to read, whatever its name.
    pub(in crate::program) opens_files: bool,
    /// The first clause that reads terms from a stream or from a text.
    pub(in crate::program) term_reader: Option<u32>,
    /// Each `style_check/1`, and each directive of another system to the same effect: its clause, the style, and whether it is turned on.
    styles: Vec<(u32, Atom, bool)>,
    pub features: Features,
}

impl Contents {
    pub(super) fn set_style(&mut self, clause: u32, style: Atom, on: bool) {
        self.styles.push((clause, style, on));
    }

    /// Whether the file's last `style_check/1` before a clause turns `style` on; `None` if there is none.
    pub(in crate::program) fn style(&self, style: &str, clause: u32) -> Option<bool> {
        let earlier = &self.styles[..self.styles.partition_point(|&(at, ..)| at < clause)];
        earlier.iter().rfind(|(_, name, _)| name.as_str() == style).map(|&(.., on)| on)
    }

    /// The branch with a rule's number; `None` for a rule outside any.
    pub fn branch(&self, number: u32) -> Option<Branch> {
        Some(self.branches[number.checked_sub(1)? as usize])
    }

    /// Whether a branch of conditional compilation is loaded; `None` if only running can tell.
    pub fn holds(&self, branch: u32) -> Option<bool> {
        self.branch(branch).map_or(Some(true), |branch| branch.holds)
    }

    pub fn slip(&self, clause: u32) -> Option<Slip> {
        Some(self.slips[self.slips.binary_search_by_key(&clause, |&(at, _)| at).ok()?].1)
    }

    pub fn find(&self, home: Home, key: Key) -> Option<u32> {
        self.by_key.get(&(home, key)).copied()
    }

    /// Whether the file makes the predicate exist in the module that it is loaded into.
    pub fn defines(&self, key: Key) -> bool {
        self.find(Home::File, key).is_some_and(|index| self.predicates[index as usize].exists())
    }

    /// The flags that a directive or any other goal may set, each with its value if that is certain.
    pub fn set_flags(&self) -> impl Iterator<Item = (Atom, Option<Atom>)> {
        self.flags
            .iter()
            .map(|&(_, flag, value)| (flag, Some(value)))
            .chain(self.doubtful_flags.iter().map(|&flag| (flag, None)))
    }

    /// Whether the module exports an operator of this name, and declares no other.
    pub fn only_exports_operator(&self, name: Atom) -> bool {
        let mut own = self.operators.iter().filter(|own| own.operator.name == name).peekable();
        own.peek().is_some() && own.all(|own| own.exported)
    }

    pub fn declares_operators(&self) -> bool {
        !self.operators.is_empty()
    }

    pub fn is_exported(&self, key: Key) -> bool {
        self.exports.iter().any(|export| export.indicator.key == key)
    }
}
