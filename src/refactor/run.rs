//! Goals that follow one another in a body, and what surrounds them.

use std::mem::discriminant;
use std::rc::Rc;

use super::safety::standard_behaviour;
use super::site::Site;
use crate::program::{Arrow, Call, Extra, Goal, GoalKind, Program, Runs};
use crate::syntax::Span;
use crate::term::{Term, Var, View, atoms};

/// Whether a call groups its answers by the free variables of its goal.
pub(super) fn is_grouper(program: &Program, call: &Call) -> bool {
    standard_behaviour(program, call).runs == Some(Runs::Group)
}

/// One or more consecutive goals of a body.
#[derive(Clone)]
pub(super) struct Run<'a> {
    pub site: Rc<Site<'a>>,
    /// The goals that hold it, from the body inward.
    pub around: Vec<&'a Goal>,
    pub goals: &'a [Goal],
}

/// What the goals around a run do with it.
#[derive(Default)]
pub(super) struct RunSurroundings<'a> {
    /// The calls of `bagof/3` and its kin that it is part of.
    pub groupers: Vec<&'a Call>,
    /// Whether it stands in an argument of another goal.
    pub is_argument: bool,
    /// Whether it stands in the guard of a `=>` rule.
    pub is_guard: bool,
}

/// Whether two goals call the same predicates under the same control.
pub(super) fn alike(one: &Goal, other: &Goal) -> bool {
    let is_same = match (&one.kind, &other.kind) {
        (GoalKind::Call(one), GoalKind::Call(other)) => (one.key, one.module) == (other.key, other.module),
        (GoalKind::If(_, one), GoalKind::If(_, other)) => one == other,
        (one, other) => discriminant(one) == discriminant(other),
    };
    is_same
        && one.extra == other.extra
        && one.children().count() == other.children().count()
        && one.children().zip(other.children()).all(|(one, other)| alike(one, other))
}

/// How many calls and lists of terminals some goals have, at any depth. Control constructs and cuts do not count.
pub(super) fn goal_count(goals: &[Goal]) -> usize {
    goals.iter().flat_map(Goal::all).filter(|goal| matches!(goal.kind, GoalKind::Call(_) | GoalKind::Terminals)).count()
}

/// The goals of each conjunction in a body, and each goal that is in none.
pub(super) fn conjunctions(body: &Goal) -> impl Iterator<Item = &[Goal]> {
    let is_and = |goal: &Goal| matches!(goal.kind, GoalKind::And(_));
    let inner = body.all().filter(move |goal| !is_and(goal)).flat_map(Goal::children);
    let nested = body.all().filter(move |goal| is_and(goal)).flat_map(Goal::children).filter(move |goal| is_and(goal));
    std::iter::once(body).chain(inner).chain(nested).map(Goal::conjuncts)
}

/// The goal directly inside `goal` whose text covers `span`.
fn child_at<'a>(site: &Site, goal: &'a Goal, span: Span) -> Option<&'a Goal> {
    let outer = |child: &Goal| site.clause.outer_span(child.term);
    match &goal.kind {
        GoalKind::And(goals) | GoalKind::Or(goals) => {
            goals.get(goals.partition_point(|child| outer(child).end < span.end))
        }
        _ => goal.children().find(|child| outer(child).covers(span)),
    }
    .filter(|child| outer(child).covers(span))
}

impl<'a> Run<'a> {
    /// The goals that cover `range`: those of a conjunction that it touches, or else the innermost one.
    pub fn selected(site: &Rc<Site<'a>>, range: Span) -> Option<Run<'a>> {
        let outer = |goal: &Goal| site.clause.outer_span(goal.term);
        let body = site.body().filter(|body| outer(body).covers(range) && site.rule.head.is_some())?;
        let mut around: Vec<&Goal> = std::iter::successors(Some(body), |goal| child_at(site, goal, range)).collect();
        while around.pop_if(|goal| matches!(goal.extra, Extra::Arguments(_))).is_some() {}
        let goals = match &around.last().filter(|goal| goal.term != site.clause.root)?.kind {
            GoalKind::And(goals) if !goals.is_empty() => {
                let first = goals.partition_point(|goal| outer(goal).end <= range.start).min(goals.len() - 1);
                &goals[first..goals.partition_point(|goal| outer(goal).start < range.end).max(first + 1)]
            }
            _ => std::slice::from_ref(around.pop()?),
        };
        Some(Run { site: site.clone(), around, goals })
    }

    /// Some goals of the site's body.
    pub fn of(site: &Rc<Site<'a>>, goals: &'a [Goal]) -> Run<'a> {
        let span = site.clause.outer_span(goals[0].term);
        let inward = std::iter::successors(site.body(), |goal| child_at(site, goal, span));
        Run { site: site.clone(), around: inward.take_while(|&goal| !std::ptr::eq(goal, &goals[0])).collect(), goals }
    }

    pub fn roots(&self) -> Vec<Term> {
        self.goals.iter().map(|goal| goal.term).collect()
    }

    pub fn is_grammar(&self) -> bool {
        self.goals[0].extra == Extra::Lists
    }

    /// The conjunction that it is part of, and where in that it starts.
    pub fn conjunction(&self) -> (&'a [Goal], usize) {
        match self.around.last().map(|goal| &goal.kind) {
            Some(GoalKind::And(goals)) => {
                let start = |goal: &Goal| self.site.clause.outer_span(goal.term).start;
                (goals, goals.partition_point(|goal| start(goal) < start(&self.goals[0])))
            }
            _ => (self.goals, 0),
        }
    }

    /// The conjunction, if the run is all of it and it has no module prefix.
    fn whole(&self) -> Option<Term> {
        let is_whole = self.goals.len() > 1 && self.conjunction().0.len() == self.goals.len();
        self.around.last().map(|goal| goal.term).filter(|&term| is_whole && !self.site.is_prefixed(term))
    }

    pub fn span(&self) -> Span {
        let [first, last] = [0, self.goals.len() - 1].map(|n| self.site.clause.outer_span(self.goals[n].term));
        self.whole().map_or(first.to(last), |term| self.site.clause.span_of(term))
    }

    /// The text that a call replaces: the span, with any parentheses around the whole run, unless that would take a
    /// comment along.
    pub fn outer_span(&self) -> Span {
        let comments = |span| self.site.source.comments(span).count();
        let outer = self.whole().map(|term| self.site.clause.outer_span(term));
        outer.filter(|&outer| comments(outer) == comments(self.span())).unwrap_or(self.span())
    }

    /// Whether it is all of a branch that has another after it, where `->` would take that as its else.
    pub fn precedes_else(&self) -> bool {
        matches!(self.around.last().map(|goal| &goal.kind), Some(GoalKind::Or(branches))
            if branches.last().is_some_and(|last| !std::ptr::eq(last, &self.goals[0])))
    }

    /// Each goal around it, with the next one inward.
    fn inward(&self) -> impl Iterator<Item = (&'a Goal, &'a Goal)> {
        self.around.iter().copied().zip(self.around.iter().copied().skip(1).chain([&self.goals[0]]))
    }

    /// Whether a variable of the run occurs anywhere else that one execution of the clause can reach.
    pub fn shares(&self, var: Var) -> bool {
        let outer = |term| self.site.clause.outer_span(term);
        let own = self.span();
        let is_other_branch = |span| {
            self.inward().any(|(goal, branch)| {
                matches!(goal.kind, GoalKind::Or(_))
                    && outer(goal.term).covers(span)
                    && !outer(branch.term).covers(span)
            })
        };
        self.site.occurrences(var).iter().any(|&place| !own.covers(outer(place)) && !is_other_branch(outer(place)))
    }

    /// What the goals around the run do with it. `Err` if other goals with the same answers cannot take its place.
    pub fn surroundings(&self) -> Result<RunSurroundings<'a>, String> {
        let (site, mut surroundings, mut is_copied) = (&self.site, RunSurroundings::default(), false);
        for (goal, next) in self.inward() {
            if site.is_prefixed(goal.term) && goal.term != site.clause.root {
                return Err("it runs in another module".into());
            }
            match &goal.kind {
                GoalKind::Call(call) => {
                    surroundings.is_argument = true;
                    match standard_behaviour(site.program, call).runs {
                        Some(Runs::Group) => surroundings.groupers.push(call),
                        Some(runs) if runs.only_calls_it() => {}
                        _ => return Err(format!("{} may look at the goal that it is given", call.key)),
                    }
                }
                GoalKind::Lambda(_) => {
                    surroundings.is_argument = true;
                    is_copied |= !matches!(site.terms.view(goal.term), View::Compound(atoms::CARET, _));
                    if !is_copied {
                        return Err("it stands after a `^` that is not at the start of a goal of bagof/3".into());
                    }
                }
                GoalKind::If(parts, Arrow::Neck) => surroundings.is_guard = std::ptr::eq(next, &parts[0]),
                _ => {}
            }
            site.keeps_meaning(goal)?;
        }
        if surroundings.is_argument
            && self.around.iter().any(|goal| goal.as_call().is_some() && site.has_dict_call(goal.term))
        {
            return Err("it is part of a goal with a call on a dict, which may be evaluated before it".into());
        }
        Ok(surroundings)
    }
}
