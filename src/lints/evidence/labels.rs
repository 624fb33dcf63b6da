//! What usually stands in each argument of a predicate, by its heads, its PlDoc and its calls in one file.
//!
//! An argument has up to two labels. Its *name* is the stem of a variable, or a constant or functor. Its *sort* is
//! coarser: a number, a list, a new variable. For each predicate and label, the places that have it are counted.
//!
//! ```prolog
//! price(tea, 3).                          % 1: `tea`, an atom      2: `3`, a number
//! dear(Item) :- price(Item, Cost), …      % 1: `Item`              2: `Cost`, a new variable
//! ```

use std::hash::{BuildHasher, Hash};

use rustc_hash::{FxBuildHasher, FxHashMap};

use super::flow::is_fresh;
use super::names::Name;
use crate::lints::checked::CheckedFile;
use crate::lints::revision::Mentions;
use crate::program::{ClauseId, Documented, Goal, Key, Target};
use crate::syntax::{Form, Placed};
use crate::term::Atom;
use crate::term::{Literal, Term, View, atoms};

/// Counts stop here, so that each fits in four bits.
pub(in crate::lints) const MOST_COUNTED: u32 = 15;

/// How many heads are read of a predicate in another file. A few show its names, and every file that calls it reads
/// them.
const MOST_FOREIGN_HEADS: usize = 4;

/// Later arguments have no labels. Sixteen counts of four bits fill one word.
const MOST_PLACES: usize = 16;

#[derive(Clone, Copy, Debug, PartialEq, Hash)]
pub(in crate::lints) enum Sort {
    /// A variable at its first occurrence, in a call.
    Fresh,
    /// `S0` in an argument beside one with `S`, and the reverse.
    Earlier,
    Later,
    List,
    Number,
    Atom,
    /// An atom that starts with a capital letter, and is no template.
    Title,
    Text,
    Compound,
}

/// A predicate and a label, hashed together.
pub(in crate::lints) type Label = u64;

#[derive(Clone, Copy, Default)]
pub(in crate::lints) struct Labels {
    pub name: Option<Label>,
    pub sort: Option<(Sort, Label)>,
}

impl Labels {
    pub fn sort_label(self) -> Option<Label> {
        self.sort.map(|(_, label)| label)
    }
}

/// A head or a call.
#[derive(Clone, Copy)]
pub(in crate::lints) struct HeadOrCall {
    pub clause: ClauseId,
    pub term: Term,
    pub key: Key,
    pub target: Target,
    pub is_head: bool,
    /// Where the labels of its arguments are.
    labels: (u32, u32),
    /// The next site of its predicate.
    next: Option<u32>,
}

/// How often each place has a label, in four bits each.
#[derive(Clone, Copy, Default)]
pub(in crate::lints) struct Counts(u64);

impl Counts {
    pub fn at(self, n: usize) -> u32 {
        (self.0 >> (4 * n)) as u32 & MOST_COUNTED
    }

    fn add(&mut self, n: usize) {
        self.0 += u64::from(self.at(n) < MOST_COUNTED) << (4 * n);
    }

    /// Whether place `n` has it just once, and another has it too.
    pub fn is_stray_at(self, n: usize) -> bool {
        self.at(n) == 1 && self.0 != 1 << (4 * n)
    }
}

/// The heads and calls of one file, and how often each argument place of each predicate has each label.
#[derive(Default)]
pub(in crate::lints) struct UsualArguments {
    /// Those of the file first.
    pub sites: Vec<HeadOrCall>,
    labels: Vec<Labels>,
    counts: FxHashMap<Label, Counts>,
    /// The first and the last site of each predicate.
    ends: FxHashMap<Key, (u32, u32)>,
}

/// Such a name, as `=` or `[|]`, is in nearly every clause, and is seldom written before its arguments.
fn is_punctuation(name: Atom) -> bool {
    !name.as_str().contains(char::is_alphabetic) || name.as_str() == "is"
}

fn label(key: Key, what: impl Hash) -> Label {
    FxBuildHasher.hash_one((key, what))
}

/// The stem of a name, hashed, if it says something.
fn stem(name: Name) -> Option<u64> {
    name.is_telling().then(|| FxBuildHasher.hash_one(if name.is_item() { "Item" } else { name.stem }))
}

/// What is known of a variable of the clause at hand.
#[derive(Clone, Copy)]
struct Variable {
    name: Name<'static>,
    stem: Option<u64>,
    /// It follows a bar.
    is_tail: bool,
}

fn read_variables(clause: &Placed, variables: &mut Vec<Variable>) {
    let names = clause.terms.vars().map(|var| Name::parse(clause.terms.var_name(var).as_str()));
    variables.clear();
    variables.extend(names.map(|name| Variable { name, stem: stem(name), is_tail: false }));
    for term in clause.terms.iter() {
        if let View::Compound(atoms::CONS, &[_, tail]) = clause.terms.view(term)
            && let Some(var) = clause.terms.as_var(tail)
        {
            variables[var.index()].is_tail = true;
        }
    }
}

fn labels_of(clause: &Placed, site: &HeadOrCall, variables: &[Variable], arg: Term) -> Labels {
    let (terms, key) = (&clause.terms, site.key);
    let shape = || Some(label(key, terms.shape(arg)));
    let (name, sort) = match terms.view(arg) {
        View::Var(var) => {
            let own = &variables[var.index()];
            let sort =
                (!site.is_head && is_fresh(clause, arg)).then_some(Sort::Fresh).or(own.is_tail.then_some(Sort::List));
            (own.stem.map(|stem| label(key, stem)), sort)
        }
        View::Atom(atoms::NIL) | View::Compound(atoms::CONS, _) => (None, Some(Sort::List)),
        View::Atom(name)
            if name.as_str().starts_with(|c: char| c.is_ascii_uppercase()) && !name.as_str().contains('~') =>
        {
            (shape(), Some(Sort::Title))
        }
        View::Atom(_) => (shape(), Some(Sort::Atom)),
        View::Compound(..) => (shape(), Some(Sort::Compound)),
        View::Literal(Literal::String(_)) => (None, Some(Sort::Text)),
        View::Literal(_) => (None, Some(Sort::Number)),
    };
    Labels { name, sort: sort.map(|sort| (sort, label(key, sort))) }
}

/// Marks each `S0` and the later state beside it.
fn add_order(clause: &Placed, site: &HeadOrCall, variables: &[Variable], labels: &mut [Labels]) {
    let args = &clause.terms.args(site.term)[..labels.len()];
    let name = |arg: Term| clause.terms.as_var(arg).map(|var| variables[var.index()].name);
    for (n, first) in
        args.iter().enumerate().filter_map(|(n, &arg)| Some((n, name(arg).filter(|name| name.number == Some(0))?)))
    {
        let later = args.iter().position(|&arg| name(arg).is_some_and(|name| first.precedes(name)));
        for (n, sort) in later.into_iter().flat_map(|later| [(n, Sort::Earlier), (later, Sort::Later)]) {
            labels[n].sort = Some((sort, label(site.key, sort)));
        }
    }
}

impl UsualArguments {
    /// After an edit, it has only the predicates whose sites may have changed, or were reported.
    pub fn of(checked: CheckedFile, clauses: &[ClauseId]) -> UsualArguments {
        let (program, mut usual, mut variables) = (checked.program, UsualArguments::default(), Vec::new());
        usual.sites.reserve(3 * clauses.len());
        usual.labels.reserve(9 * clauses.len());
        usual.counts.reserve(5 * clauses.len());
        usual.ends.reserve(clauses.len());
        let names = checked.revision.and_then(|revision| revision.revised_names());
        let is_wanted = |key: Key| {
            key.arity > 1 && !is_punctuation(key.name) && names.is_none_or(|names| names.contains(&key.name))
        };
        let names_of_sites = names.map(|names| names.iter().copied().filter(|&name| !is_punctuation(name)).collect());
        let may_have_site = |own: &Mentions| names_of_sites.as_ref().is_none_or(|names| own.has_any(names));
        for &id in clauses.iter().filter(|&&id| checked.may_hold(id, may_have_site)) {
            read_variables(program.clause(id), &mut variables);
            if program.owner(id).is_some_and(|owner| is_wanted(program.predicate(owner).key)) {
                usual.add_head(checked, id, &variables);
            }
            for call in program.body(id).into_iter().flat_map(Goal::calls).filter(|call| is_wanted(call.key)) {
                let (term, key, target) = (call.callee, call.key, call.target);
                usual.add(
                    program.clause(id),
                    HeadOrCall { clause: id, term, key, target, is_head: false, labels: (0, 0), next: None },
                    &variables,
                );
            }
        }
        let firsts: Vec<HeadOrCall> = usual.ends.values().map(|&(first, _)| usual.sites[first as usize]).collect();
        for HeadOrCall { key, target, .. } in firsts {
            usual.add_documentation(checked, key, target);
            let elsewhere = target.predicate().filter(|callee| callee.file != checked.id);
            for id in elsewhere.into_iter().flat_map(|callee| program.clauses(callee).take(MOST_FOREIGN_HEADS)) {
                read_variables(program.clause(id), &mut variables);
                usual.add_head(checked, id, &variables);
            }
        }
        usual
    }

    fn add_head(&mut self, checked: CheckedFile, id: ClauseId, variables: &[Variable]) {
        if let Some((predicate, term)) = checked.program.owner(id).zip(checked.program.rule(id).head) {
            let (key, target) = (checked.program.predicate(predicate).key, Target::Defined { predicate, alone: false });
            self.add(
                checked.program.clause(id),
                HeadOrCall { clause: id, term, key, target, is_head: true, labels: (0, 0), next: None },
                variables,
            );
        }
    }

    fn add(&mut self, clause: &Placed, site: HeadOrCall, variables: &[Variable]) {
        let (args, start, at) = (clause.terms.args(site.term), self.labels.len(), self.sites.len() as u32);
        if args.len() < 2 || clause.form(site.term) != Form::Plain {
            return;
        }
        self.labels.extend(args.iter().take(MOST_PLACES).map(|&arg| labels_of(clause, &site, variables, arg)));
        add_order(clause, &site, variables, &mut self.labels[start..]);
        for n in 0..self.labels.len() - start {
            let labels = self.labels[start + n];
            self.count(labels.name, n);
            self.count(labels.sort_label(), n);
        }
        let last = std::mem::replace(&mut self.ends.entry(site.key).or_insert((at, at)).1, at);
        if let Some(last) = self.sites.get_mut(last as usize) {
            last.next = Some(at);
        }
        self.sites.push(HeadOrCall { labels: (start as u32, self.labels.len() as u32), ..site });
    }

    fn count(&mut self, label: Option<Label>, n: usize) {
        if let Some(label) = label {
            self.counts.entry(label).or_default().add(n);
        }
    }

    /// Counts the labels of a predicate's PlDoc, or of a built-in's argument names. They count twice, since they state
    /// what is meant.
    fn add_documentation(&mut self, checked: CheckedFile, key: Key, target: Target) {
        let mut add = |own: Documented, n: usize| {
            let name = Name::parse(own.name);
            let order =
                if name.number == Some(0) { Some(Sort::Earlier) } else { (own.mode == "-").then_some(Sort::Later) };
            let sorts = [order, matches!(own.mode, "-" | "--" | "?").then_some(Sort::Fresh)]
                .map(|sort| Some(label(key, sort?)));
            for label in sorts.into_iter().chain([stem(name).map(|stem| label(key, stem))]) {
                for _ in 0..2 {
                    self.count(label, n);
                }
            }
        };
        match target {
            Target::Builtin(builtin) => {
                let names = builtin.argument_names().into_iter().flatten().take(MOST_PLACES);
                for (n, name) in names.enumerate() {
                    add(Documented { mode: "", name, ty: "" }, n);
                }
            }
            Target::Defined { predicate, .. } => {
                let file = checked.program.file(predicate.file);
                for header in file.doc_headers(checked.program.predicate(predicate).key) {
                    for (own, n) in (0..MOST_PLACES).map_while(|n| Some((header.argument(&file.source, n)?, n))) {
                        add(own, n);
                    }
                }
            }
            Target::Unknown | Target::Undefined => {}
        }
    }

    pub fn sites_of(&self, key: Key) -> impl Iterator<Item = &HeadOrCall> {
        let first = self.ends.get(&key).map(|&(first, _)| &self.sites[first as usize]);
        std::iter::successors(first, |site| Some(&self.sites[site.next? as usize]))
    }

    pub fn labels(&self, site: &HeadOrCall) -> &[Labels] {
        &self.labels[site.labels.0 as usize..site.labels.1 as usize]
    }

    pub fn counts(&self, label: Option<Label>) -> Counts {
        label.and_then(|label| self.counts.get(&label).copied()).unwrap_or_default()
    }
}
