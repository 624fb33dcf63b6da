//! What a watcher knows of a run, and what it can be asked to leave behind.

use std::num::NonZeroU32;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::expectation::{Mismatch, Parse};
use crate::engine::{Fork, Mark, Site, Style, Sym};
use crate::solve::load::ProgramLoader;
use crate::solve::stop::Place;
use crate::solve::tree::Node;
use crate::term::{Term, Terms};

/// The length after which a term of the search tree is cut short, in bytes, and in cells where a clash is looked for.
pub(super) const LONGEST: usize = 100;

/// One call that the user's code makes. A run is the same each time, so another can find it by its number.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Visit {
    pub serial: u32,
    pub site: Site,
}

/// The circumstances of a call.
#[derive(Clone, Copy)]
pub(crate) struct Caller {
    /// The call itself, or inside the library the user's call that it serves.
    pub visit: Visit,
    /// Whether its failure is an answer in itself, as under `\+`.
    pub is_quiet: bool,
    /// The activation that makes it; none before the query.
    pub parent: Option<NonZeroU32>,
    /// Whether its predicate has several clauses.
    pub has_clauses: bool,
    /// The number of the nearest such call that it serves, or 0.
    pub owner: u32,
    /// The number of the outermost call of a grammar that it serves, or 0.
    pub parse: u32,
    /// Which of the [`Watcher::attempts`] it belongs to, counted from 1, or 0.
    pub attempt: u32,
}

/// A clause that has been entered. Unlike its frame, this outlasts its last call, so the calls that are open can be told.
/// Only backtracking frees it.
#[derive(Clone, Copy)]
pub(super) struct Activation {
    pub caller: Caller,
    pub is_users_clause: bool,
}

/// How far the way from the query has come.
#[derive(Clone, Copy, Default)]
pub(super) struct Branch {
    /// The user's calls and clauses on it.
    pub progress: u32,
    /// The clauses alone.
    pub level: u32,
    /// Its last node in the search tree.
    pub node: u32,
}

/// A control construct that has left a choice.
#[derive(Clone, Copy)]
pub(super) struct Construct {
    pub fork: Fork,
    pub is_users: bool,
    /// Whether the choice leads to more than failure.
    pub has_else: bool,
}

/// The state of the watcher when a choice was left.
#[derive(Clone, Copy)]
pub(super) struct Choice {
    pub branch: Branch,
    pub caller: Caller,
    /// The number of the last visit before it.
    pub made: u32,
    /// How many activations there were.
    pub activations: u32,
    pub construct: Option<Construct>,
}

/// The failure after the most progress.
#[derive(Clone, Copy)]
pub(crate) struct Furthest {
    pub progress: u32,
    pub caller: Caller,
    /// Whether it is a goal of a grammar that has not found its terminals.
    pub is_mismatch: bool,
    pub is_in_constraint: bool,
}

/// The call of a constraint or of labeling.
#[derive(Clone, Copy)]
pub(super) struct Posting {
    pub serial: u32,
    /// None for labeling, and where failure is expected.
    pub site: Option<Site>,
    /// Of the constraints before it.
    pub depth: usize,
}

/// A call, in an arena for `term::unify`.
pub(crate) struct Called {
    pub terms: Terms,
    pub goal: Term,
    /// `None` in the query itself.
    pub place: Option<Place>,
    /// For a predicate of the user's, how many clauses it has.
    pub clause_count: Option<usize>,
    /// The heads that agree with the call in the most arguments.
    pub heads: Vec<(Term, Option<Place>)>,
    /// Whether a `dif/2` goal constrains one of its variables.
    pub has_dif: bool,
    /// Whether any other goal waits for one.
    pub has_delayed_goal: bool,
    /// Whether one has a domain of integers.
    pub has_domain: bool,
    pub is_tabled: bool,
    /// Equal for calls that differ only in the names of their variables.
    pub(in crate::solve) variant: Option<u64>,
}

/// Says why two terms do not unify, if it can.
pub(crate) type Explain<'a> = &'a dyn Fn(&mut Terms, Term, Term) -> Option<String>;

pub(crate) struct Tracer<'a> {
    pub nodes: Vec<Node>,
    /// The heap at each node, and the depth of the constraints.
    pub(super) marks: Vec<(Mark, usize)>,
    pub(super) style: Style,
    pub(super) explain: Explain<'a>,
    pub(super) most_goals: usize,
    pub(super) goals: usize,
    /// For each visit that is a call of a built-in, its node.
    pub(super) visits: FxHashMap<u32, u32>,
}

impl<'a> Tracer<'a> {
    pub fn new(explain: Explain<'a>, most_goals: usize, shows_text: bool) -> Tracer<'a> {
        let (nodes, marks, visits) = Default::default();
        let style = Style { shows_text, ..Style::shown(LONGEST) };
        Tracer { nodes, marks, style, explain, most_goals, goals: 0, visits }
    }
}

pub(crate) struct Watcher<'a, 'e> {
    pub(super) loader: Rc<ProgramLoader<'a>>,
    pub(super) caller: Caller,
    pub(super) branch: Branch,
    pub(super) serial: u32,
    /// The place of the goal whose call comes next.
    pub(super) next_site: Site,
    /// The construct whose choice comes next.
    pub(super) next_construct: Option<Construct>,
    /// They are numbered from 1.
    pub(super) activations: Vec<Activation>,
    /// By the place of the machine's choice.
    pub(super) choices: Vec<Choice>,
    /// The bytes of those two that the run has paid for.
    pub(super) counted: usize,
    /// If it is wanted, the number of the last call of each name and arity.
    pub last_calls: Option<FxHashMap<(Sym, u32), u32>>,
    pub furthest: Option<Furthest>,
    /// The number of a call whose clauses are to be told apart, or 0.
    pub owner: u32,
    /// For each clause that it has entered, the progress and the number of the call that has failed furthest on.
    pub(super) attempts: Vec<Option<(u32, u32)>>,
    pub parse: Option<Parse>,
    /// The most progress by which an answer has come into a table.
    pub(super) progress_in_tables: u32,
    /// What the current call expects of the input of a grammar.
    pub(super) mismatch: Option<Mismatch>,
    /// The user's last call, if it is of a constraint or of labeling.
    pub(super) posting: Option<Posting>,
    /// The goals that have left a constraint in the store, or have failed to.
    pub(super) posted: Vec<Site>,
    /// Whether any has left one.
    pub(super) has_constrained: bool,
    /// The first cyclic binding at each place, as text.
    pub(super) cycles: Vec<(Visit, String)>,
    /// The numbers of the calls that are still to be copied, the earliest last.
    pub wanted: Vec<u32>,
    pub taken: Vec<Called>,
    pub tracer: Option<Tracer<'e>>,
}

impl<'a, 'e> Watcher<'a, 'e> {
    pub fn new(loader: Rc<ProgramLoader<'a>>) -> Watcher<'a, 'e> {
        let visit = Visit { serial: 0, site: Site::NONE };
        let caller =
            Caller { visit, is_quiet: false, parent: None, has_clauses: false, owner: 0, parse: 0, attempt: 0 };
        let (owner, attempts, parse, mismatch, posting, posted, has_constrained) = Default::default();
        let (branch, serial, next_construct, choices, furthest, cycles, wanted, taken, tracer) = Default::default();
        let (next_site, activations) = (Site::NONE, Vec::new());
        Watcher {
            loader,
            caller,
            branch,
            serial,
            next_site,
            next_construct,
            activations,
            choices,
            counted: 0,
            last_calls: None,
            furthest,
            owner,
            attempts,
            progress_in_tables: 0,
            parse,
            mismatch,
            posting,
            posted,
            has_constrained,
            cycles,
            wanted,
            taken,
            tracer,
        }
    }

    pub fn cycles_with_places(&self) -> Vec<(Option<Place>, String)> {
        self.cycles.iter().map(|(visit, text)| (self.loader.place(visit.site), text.clone())).collect()
    }

    /// The number of the user's call that raised the last exception, or stopped the run.
    pub fn current_call(&self) -> u32 {
        self.caller.visit.serial
    }

    /// Says that the run stands at an answer, so that no call is to blame if it stops.
    pub fn leave_calls(&mut self) {
        self.caller.visit.serial = 0;
    }

    pub(super) fn activation(&self, number: NonZeroU32) -> Activation {
        self.activations[number.get() as usize - 1]
    }

    /// Whether the current call is to be drawn or copied.
    pub(super) fn looks_at_call(&self) -> bool {
        self.tracer.is_some() || self.wanted.last() == Some(&self.serial)
    }
}
