//! The machine's stacks, and what they say of a run.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::watchers::{Probes, Tracer};
use crate::solve::builtins::{Signature, World};
use crate::solve::load::{Candidates, Code, Fork, HomeId, Site};
use crate::solve::store::{Cell, Mark};

/// How deep a recursion must be when the budget ends to be taken for the cause, and to be so before a generator.
const DEEP: (usize, usize) = (40, 500);

/// How many calls of that recursion are looked at.
const SAMPLED: usize = 200;

/// A step of a clause that has been entered.
#[derive(Clone, Copy)]
pub(super) struct Point {
    pub frame: u32,
    pub op: u32,
}

/// What the machine does next.
#[derive(Clone, Copy)]
pub(super) enum Go {
    On(Point),
    Back,
    Answer,
}

/// One call that the user's code makes. A run is the same each time, so another can find it by its number.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Visit {
    pub serial: u32,
    pub site: Site,
}

/// The circumstances of a call.
#[derive(Clone, Copy)]
pub(super) struct Caller {
    /// Where to go on after it.
    pub back: Point,
    pub frame: u32,
    pub home: HomeId,
    /// The call itself, or inside the library the user's call that it serves.
    pub visit: Visit,
    pub is_quiet: bool,
}

/// An entered clause. Only backtracking frees it.
pub(super) struct Frame {
    pub code: Rc<Code>,
    /// The address of its first variable.
    pub env: u32,
    /// How many choices its cut leaves.
    pub cut: u32,
    pub caller: Caller,
    pub catches: bool,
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

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Purpose {
    Call,
    /// `clause/2`; the last argument is the body.
    Read,
    Erase,
}

pub(super) enum Next {
    Clauses {
        procedure: u32,
        goal: Cell,
        candidates: Candidates,
        purpose: Purpose,
    },
    /// Go on where the caller goes back to.
    Otherwise(Fork),
    Count {
        var: Cell,
        next: i64,
        last: i64,
    },
    /// A soft cut has removed it from among the others.
    Spent,
}

pub(super) struct Choice {
    pub next: Next,
    pub mark: Mark,
    pub frames: u32,
    pub branch: Branch,
    pub caller: Caller,
    /// The number of the last visit before it was made.
    pub made: u32,
}

pub(crate) struct Machine<'a> {
    pub world: World<'a>,
    pub(super) frames: Vec<Frame>,
    pub(super) choices: Vec<Choice>,
    /// The dereferenced arguments of the current call.
    pub(super) args: Vec<Cell>,
    pub(super) caller: Caller,
    pub(super) branch: Branch,
    pub(super) serial: u32,
    /// Whether it stands at an answer.
    pub(super) has_answer: bool,
    /// For a system other than SWI-Prolog, how each link may be called.
    pub(super) signatures: FxHashMap<u32, Option<Signature>>,
    /// The failure after the most progress, with that progress.
    pub furthest: Option<(u32, Visit)>,
    /// The first cyclic binding at each place, as text.
    pub cycles: Vec<(Visit, String)>,
    pub probes: Probes,
    pub tracer: Option<Box<Tracer<'a>>>,
}

/// What may have used up the budget.
pub(crate) enum Suspect {
    /// The first calls at the place that most of the open calls were made from, and how many those are.
    Recursion(Vec<u32>, usize),
    /// A call from long ago that is still giving answers.
    Generator(u32),
}

impl<'a> Machine<'a> {
    pub fn new(world: World<'a>) -> Machine<'a> {
        let visit = Visit { serial: 0, site: Site::NONE };
        let caller =
            Caller { back: Point { frame: 0, op: 0 }, frame: 0, home: HomeId::LIBRARY, visit, is_quiet: false };
        let (frames, choices, args, branch, signatures, cycles, probes) = Default::default();
        Machine {
            world,
            frames,
            choices,
            args,
            caller,
            branch,
            serial: 0,
            has_answer: false,
            signatures,
            furthest: None,
            cycles,
            probes,
            tracer: None,
        }
    }

    /// The number of the user's call that raised the last exception, or stopped the run.
    pub fn culprit(&self) -> Option<u32> {
        (!self.has_answer).then_some(self.caller.visit.serial)
    }

    pub(super) fn push_choice(&mut self, next: Next) {
        let (mark, frames) = (self.world.heap.mark(), self.frames.len() as u32);
        self.choices.push(Choice { next, mark, frames, branch: self.branch, caller: self.caller, made: self.serial });
        self.set_boundary();
    }

    /// Keeps the first `count` choices.
    pub(super) fn cut_to(&mut self, count: usize) {
        self.choices.truncate(count);
        self.set_boundary();
    }

    pub(super) fn set_boundary(&mut self) {
        let newest = self.choices.last().map_or(0, |choice| choice.mark.cells as usize);
        // The search tree shows every binding, and reads them off the trail.
        self.world.heap.boundary = if self.tracer.is_some() { usize::MAX } else { newest };
    }

    pub fn suspect(&self) -> Option<Suspect> {
        let (mut by_site, mut at) = (FxHashMap::<Site, Vec<u32>>::default(), self.caller.frame);
        while let Some(Frame { code, caller, .. }) = self.frames.get(at as usize).filter(|_| at > 0) {
            if code.home != HomeId::LIBRARY && code.is_clause {
                by_site.entry(caller.visit.site).or_default().push(caller.visit.serial);
            }
            at = caller.frame;
        }
        let calls = by_site.into_values().max_by_key(|calls| (calls.len(), calls[0])).unwrap_or_default();
        let is_generator = |choice: &&Choice| {
            let (is_old, is_busy) =
                (choice.caller.visit.serial <= self.serial / 2, choice.made >= self.serial - self.serial / 4);
            is_old && is_busy && !matches!(choice.next, Next::Otherwise(_))
        };
        match self.choices.iter().rfind(is_generator) {
            Some(choice) if calls.len() < DEEP.1 => Some(Suspect::Generator(choice.caller.visit.serial)),
            _ => (calls.len() >= DEEP.0)
                .then(|| Suspect::Recursion(calls.iter().rev().take(SAMPLED).copied().collect(), calls.len())),
        }
    }
}
