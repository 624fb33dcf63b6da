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
use super::uses::{MOST_HEADS, documented};
use crate::lints::checked::Checked;
use crate::program::{ClauseId, Goal, Key, Target};
use crate::syntax::{Form, Placed};
use crate::term::{Literal, Term, View, atoms};

/// Later arguments have no labels.
pub(in crate::lints) const MOST_PLACES: usize = 16;

#[derive(Clone, Copy, Debug, PartialEq, Hash)]
pub(in crate::lints) enum Sort {
    Fresh,
    List,
    Number,
    Atom,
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
pub(in crate::lints) struct Site {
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

/// How often each place has a label, up to 15, in four bits each.
#[derive(Clone, Copy, Default)]
pub(in crate::lints) struct Counts(u64);

impl Counts {
    pub fn at(self, n: usize) -> u32 {
        (self.0 >> (4 * n)) as u32 & 15
    }

    fn add(&mut self, n: usize) {
        self.0 += u64::from(self.at(n) < 15) << (4 * n);
    }

    /// Whether place `n` has it just once, and another has it too.
    pub fn is_stray_at(self, n: usize) -> bool {
        self.at(n) == 1 && self.0 != 1 << (4 * n)
    }
}

#[derive(Default)]
pub(in crate::lints) struct Usual {
    /// Those of the file first.
    pub sites: Vec<Site>,
    labels: Vec<Labels>,
    counts: FxHashMap<Label, Counts>,
    /// The first and the last site of each predicate.
    ends: FxHashMap<Key, (u32, u32)>,
}

fn label(key: Key, what: impl Hash) -> Label {
    FxBuildHasher.hash_one((key, what))
}

pub(in crate::lints) fn of_name(key: Key, name: Name) -> Option<Label> {
    name.is_telling().then(|| label(key, name.stem))
}

/// The variables that follow a bar, as bits. Only the first 64 count.
fn tails(clause: &Placed) -> u64 {
    let tail = |term| match clause.terms.view(term) {
        View::Compound(atoms::CONS, &[_, tail]) => 1u64.checked_shl(clause.terms.as_var(tail)?.index() as u32),
        _ => None,
    };
    clause.terms.iter().filter_map(tail).fold(0, |all, bit| all | bit)
}

fn labels_of(clause: &Placed, site: &Site, tails: u64, arg: Term) -> Labels {
    let (terms, key) = (&clause.terms, site.key);
    let shape = || Some(label(key, terms.shape(arg)));
    let (name, sort) = match terms.view(arg) {
        View::Var(var) => {
            let is_tail = tails.checked_shr(var.index() as u32).is_some_and(|bits| bits & 1 == 1);
            let sort =
                (!site.is_head && is_fresh(clause, arg)).then_some(Sort::Fresh).or(is_tail.then_some(Sort::List));
            (of_name(key, Name::parse(terms.var_name(var).as_str())), sort)
        }
        View::Atom(atoms::NIL) | View::Compound(atoms::CONS, _) => (None, Some(Sort::List)),
        View::Atom(_) => (shape(), Some(Sort::Atom)),
        View::Compound(..) => (shape(), Some(Sort::Compound)),
        View::Literal(Literal::String(_)) => (None, Some(Sort::Text)),
        View::Literal(_) => (None, Some(Sort::Number)),
    };
    Labels { name, sort: sort.map(|sort| (sort, label(key, sort))) }
}

impl Usual {
    pub fn of(checked: Checked, clauses: &[ClauseId]) -> Usual {
        let (program, mut usual) = (checked.program, Usual::default());
        usual.counts.reserve(3 * clauses.len());
        for &id in clauses {
            let tails = tails(program.clause(id));
            usual.add_head(checked, id, tails);
            for call in program.body(id).into_iter().flat_map(Goal::calls) {
                let (term, key, target) = (call.callee, call.key, call.target);
                usual.add(
                    checked,
                    Site { clause: id, term, key, target, is_head: false, labels: (0, 0), next: None },
                    tails,
                );
            }
        }
        let firsts: Vec<Site> = usual.ends.values().map(|&(first, _)| usual.sites[first as usize]).collect();
        firsts.into_iter().for_each(|site| usual.add_callee(checked, site.key, site.target));
        usual
    }

    fn add_head(&mut self, checked: Checked, id: ClauseId, tails: u64) {
        if let Some((predicate, term)) = checked.program.owner(id).zip(checked.program.rule(id).head) {
            let (key, target) = (checked.program.predicate(predicate).key, Target::Defined { predicate, alone: false });
            self.add(checked, Site { clause: id, term, key, target, is_head: true, labels: (0, 0), next: None }, tails);
        }
    }

    fn add(&mut self, checked: Checked, site: Site, tails: u64) {
        let (clause, start) = (checked.program.clause(site.clause), self.labels.len() as u32);
        let args = clause.terms.args(site.term);
        if args.len() < 2 || clause.form(site.term) != Form::Plain {
            return;
        }
        for (n, &arg) in args.iter().enumerate().take(MOST_PLACES) {
            let labels = labels_of(clause, &site, tails, arg);
            labels.name.into_iter().chain(labels.sort_label()).for_each(|label| self.count(label, n));
            self.labels.push(labels);
        }
        let at = self.sites.len() as u32;
        let last = std::mem::replace(&mut self.ends.entry(site.key).or_insert((at, at)).1, at);
        self.sites.get_mut(last as usize).into_iter().for_each(|last| last.next = Some(at));
        self.sites.push(Site { labels: (start, self.labels.len() as u32), ..site });
    }

    fn count(&mut self, label: Label, n: usize) {
        self.counts.entry(label).or_default().add(n);
    }

    /// Adds what is written about a predicate outside the file's clauses. Documentation counts twice.
    fn add_callee(&mut self, checked: Checked, key: Key, target: Target) {
        let program = checked.program;
        let mut document =
            |label: Option<Label>, n| label.into_iter().chain(label).for_each(|label| self.count(label, n));
        match target {
            Target::Builtin(builtin) => {
                let names = builtin.argument_names().into_iter().flatten().take(MOST_PLACES);
                names.enumerate().for_each(|(n, name)| document(of_name(key, Name::parse(name)), n));
            }
            Target::Defined { predicate, .. } => {
                for n in 0..MOST_PLACES.min(key.arity as usize) {
                    for own in documented(checked, predicate, n) {
                        document(of_name(key, Name::parse(own.name)), n);
                        document(matches!(own.mode, "-" | "--" | "?").then(|| label(key, Sort::Fresh)), n);
                    }
                }
                for id in program.clauses(predicate).take(MOST_HEADS).filter(|id| id.file != checked.id) {
                    self.add_head(checked, id, 0);
                }
            }
            Target::Unknown | Target::Undefined => {}
        }
    }

    pub fn sites_of(&self, key: Key) -> impl Iterator<Item = &Site> {
        let first = self.ends.get(&key).map(|&(first, _)| &self.sites[first as usize]);
        std::iter::successors(first, |site| Some(&self.sites[site.next? as usize]))
    }

    pub fn labels(&self, site: &Site) -> &[Labels] {
        &self.labels[site.labels.0 as usize..site.labels.1 as usize]
    }

    pub fn counts(&self, label: Option<Label>) -> Counts {
        label.and_then(|label| self.counts.get(&label).copied()).unwrap_or_default()
    }
}
