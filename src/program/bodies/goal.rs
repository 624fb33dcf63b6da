//! A clause's body as a tree of goals, with each call resolved. The depth of the tree is bounded, so recursion over it
//! is safe.

use super::control::Arrow;
use crate::program::catalog::behaviour::{Behaviour, Compares, Runs};
use crate::program::catalog::meta::Extra;
use crate::program::indicator::Key;
use crate::program::modules::target::Target;
use crate::term::{Atom, Term};

#[derive(Debug)]
pub(crate) struct Goal {
    /// Its term in the clause, with any module prefix.
    pub term: Term,
    /// The arguments that it gets besides the written ones, as a closure or a nonterminal.
    pub extra: Extra,
    pub kind: GoalKind,
}

#[derive(Debug)]
pub(crate) enum GoalKind {
    And(Vec<Goal>),
    Or(Vec<Goal>),
    /// A condition and the goal that depends on it. As a branch of `Or`, the later branches are its else.
    If(Box<[Goal; 2]>, Arrow),
    Not(Box<Goal>),
    /// `{Goal}` in a grammar body.
    Braces(Box<Goal>),
    /// The body of a lambda, which may run on a copy of the variables.
    Lambda(Box<Goal>),
    Cut,
    /// A list or a string in a grammar body.
    Terminals,
    Call(Call),
    /// A variable, or something else whose meaning is known only at run time.
    Unknown,
}

#[derive(Debug)]
pub(crate) struct Call {
    /// The atom or compound, without its module.
    pub callee: Term,
    pub module: Option<Atom>,
    /// With the extra arguments counted.
    pub key: Key,
    pub target: Target,
    /// The goals among its arguments.
    pub inner: Vec<Inner>,
}

/// A goal that stands in an argument of a meta-predicate.
#[derive(Debug)]
pub(crate) struct Inner {
    /// Counted from 0.
    pub argument: usize,
    pub usage: Use,
    pub goal: Goal,
}

/// What a predicate does with a goal that it is given.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Use {
    /// It calls it, and the call's bindings are its own: `call/N`, `once/1`, `phrase/2`.
    Direct,
    /// A built-in or library predicate calls it; bindings may or may not stay.
    Called,
    /// It succeeds if the goal fails.
    Negated,
    /// A predicate of the program declares the argument as a goal, and may do anything with it.
    Declared,
    /// It is the body of a clause that is asserted.
    Stored,
    /// It is the condition of `:- if`, which probes the system: it may be meant to fail, or for another Prolog.
    Probe,
}

impl Goal {
    /// The goals that it is made of, or those among its arguments.
    fn parts(&self) -> (&[Goal], &[Inner]) {
        match &self.kind {
            GoalKind::And(goals) | GoalKind::Or(goals) => (goals, &[]),
            GoalKind::If(parts, _) => (&parts[..], &[]),
            GoalKind::Not(goal) | GoalKind::Braces(goal) | GoalKind::Lambda(goal) => (std::slice::from_ref(goal), &[]),
            GoalKind::Call(call) => (&[], &call.inner),
            GoalKind::Cut | GoalKind::Terminals | GoalKind::Unknown => (&[], &[]),
        }
    }

    /// The goals directly inside this one.
    pub fn children(&self) -> impl DoubleEndedIterator<Item = &Goal> {
        let (goals, inner) = self.parts();
        goals.iter().chain(inner.iter().map(|inner| &inner.goal))
    }

    /// This goal and all inside it, in the order of the text.
    pub fn all(&self) -> impl Iterator<Item = &Goal> {
        // Many checks go through all goals of a file. To keep that quick, only a goal with others inside it is pushed
        // on the stack.
        let (mut siblings, mut stack) = (std::slice::from_ref(self), smallvec::SmallVec::<[&[Goal]; 8]>::new());
        std::iter::from_fn(move || {
            while siblings.is_empty() {
                siblings = stack.pop()?;
            }
            let goal = siblings.split_off_first()?;
            let (goals, inner) = goal.parts();
            if !(goals.is_empty() && inner.is_empty()) {
                stack.push(std::mem::replace(&mut siblings, goals));
                for inner in inner.iter().rev() {
                    stack.push(std::slice::from_ref(&inner.goal));
                }
            }
            Some(goal)
        })
    }

    pub fn as_call(&self) -> Option<&Call> {
        if let GoalKind::Call(call) = &self.kind { Some(call) } else { None }
    }

    pub fn calls(&self) -> impl Iterator<Item = &Call> {
        self.all().filter_map(Goal::as_call)
    }

    /// Whether `wanted` is inside this goal, and runs where it stands: not later, and not as a closure.
    pub fn runs_in_place(&self, wanted: &Goal) -> bool {
        match &self.kind {
            _ if matches!(self.extra, Extra::Arguments(_)) => false,
            _ if std::ptr::eq(self, wanted) => true,
            GoalKind::Lambda(_) => false,
            GoalKind::Call(call) if !call.behaviour().runs.is_some_and(Runs::is_in_place) => false,
            _ => self.children().any(|child| child.runs_in_place(wanted)),
        }
    }

    /// Whether there is a cut anywhere in it.
    pub fn has_cut(&self) -> bool {
        self.all().any(|goal| matches!(goal.kind, GoalKind::Cut))
    }

    /// The goals of a conjunction; any other goal by itself.
    pub fn conjuncts(&self) -> &[Goal] {
        if let GoalKind::And(goals) = &self.kind { goals } else { std::slice::from_ref(self) }
    }
}

impl Call {
    /// Whether it calls `=`/2.
    pub fn is_equation(&self) -> bool {
        self.builtin() == Some(("=", 2))
    }

    /// Whether it compares two numbers.
    pub fn compares(&self) -> bool {
        self.behaviour().compares == Some(Compares::Numbers)
    }

    /// Whether it is a comparison of numbers, or `is/2`.
    pub fn evaluates(&self) -> bool {
        self.compares() || self.builtin() == Some(("is", 2))
    }

    /// What it does, if it is a built-in or standard library predicate.
    pub fn behaviour(&self) -> &'static Behaviour {
        if let Target::Builtin(builtin) = self.target { Behaviour::of(builtin.key) } else { Behaviour::none() }
    }

    /// The name and arity, if it is a built-in or standard library predicate.
    pub fn builtin(&self) -> Option<(&'static str, u32)> {
        if let Target::Builtin(builtin) = self.target { Some((builtin.name, builtin.key.arity)) } else { None }
    }
}
