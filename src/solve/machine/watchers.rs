//! What a run can be asked to leave behind: copies of some calls, and its search tree.

use std::rc::Rc;

use crate::solve::load::{Code, Op};
use crate::solve::store::{Mark, Place};
use crate::solve::tree::Node;
use crate::term::{Term, Terms};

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
    pub is_constrained: bool,
    /// Equal for calls that differ only in the names of their variables.
    pub(in crate::solve) variant: Option<u64>,
}

#[derive(Default)]
pub(crate) struct Probes {
    /// The numbers of the wanted calls, the earliest last.
    pub wanted: Vec<u32>,
    pub taken: Vec<Called>,
}

impl Probes {
    #[inline]
    pub(super) fn wants(&self, serial: u32) -> bool {
        self.wanted.last() == Some(&serial)
    }
}

/// Says why two terms do not unify, if it can.
pub(crate) type Explain<'a> = &'a dyn Fn(&mut Terms, Term, Term) -> Option<String>;

pub(crate) struct Tracer<'a> {
    pub nodes: Vec<Node>,
    /// The heap at each node.
    pub(super) marks: Vec<Mark>,
    pub(super) explain: Explain<'a>,
    pub(super) most_goals: usize,
    pub(super) goals: usize,
    /// The node of each call of a built-in.
    pub(super) calls: Vec<u32>,
    /// For each visit that is such a call, its node.
    pub(super) visits: rustc_hash::FxHashMap<u32, u32>,
    pub(super) exit: Rc<Code>,
}

impl<'a> Tracer<'a> {
    pub fn new(explain: Explain<'a>, most_goals: usize) -> Tracer<'a> {
        let (nodes, marks, calls, visits) = Default::default();
        Tracer {
            nodes,
            marks,
            explain,
            most_goals,
            goals: 0,
            calls,
            visits,
            exit: Rc::new(Code::of_ops(vec![Op::Exit])),
        }
    }

    pub(super) fn note_cycle(&mut self, node: u32, binding: &str) {
        self.nodes
            .get_mut(node as usize)
            .into_iter()
            .for_each(|node| node.cyclic = format!("builds a cyclic term: {binding}"));
    }
}
