//! Whether a call that fits a signature leaves no choice point, and whether it cannot fail.
//!
//! ```prolog
//! total([], 0).
//! total([N|Ns], Sum) :- total(Ns, Rest), Sum is Rest + N.
//! ```
//!
//! The first argument picks one clause, and there is one for every list. Each goal is `det` in turn, if
//! the recursive call is. So all predicates start as `det`, and are lowered until nothing changes. Only
//! cuts and the first argument count, since those are what every system uses. An error is no failure.

use rustc_hash::FxHashMap;

use super::profile::{Profiles, through_call};
use super::signature::{Signature, key};
use super::state::{ArgumentSet, State, argument, holds};
use super::table::{self, ParameterRole};
use super::types::{Type, kind};
use super::walk::{Moment, WalkOptions, is_walked, walk};
use crate::analysis::finding::TermRef;
use crate::analysis::view::ProgramView;
use crate::program::{Arrow, Call, ClauseId, Extra, Goal, GoalKind, Meta, PredId, Runs};
use crate::term::{Shape, Term, View, atoms};

/// How many clauses with a body are read for one signature, the callees' included. It keeps a hover quick in a large
/// program.
const MOST_CLAUSES: usize = 400;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Determinism {
    Det,
    Semidet,
    Open(ChoicePoint),
}

/// Why a call may leave a choice point.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum ChoicePoint {
    /// The heads of two clauses that the first argument does not tell apart, and another argument that would.
    Clauses(TermRef, TermRef, Option<usize>),
    /// A disjunction that is no if-then-else.
    Branches(TermRef),
    /// A goal that is not proved to leave none.
    Goal(TermRef),
    /// The predicate is tabled, or too large.
    Unknown,
}

/// `Ok(true)` for `det`, `Ok(false)` for `semidet`, and otherwise why a choice point may be left.
type Proof = Result<bool, ChoicePoint>;

/// An argument of a goal, as it is when the goal is called.
struct Seen {
    ty: Type,
    ground_if: ArgumentSet,
    unbound_if: ArgumentSet,
}

struct Prover<'a> {
    profiles: &'a dyn Profiles,
    program: &'a ProgramView,
    /// In the order in which they were met, each with what is still believed of it.
    predicates: Vec<(PredId, Option<Signature>, Proof)>,
    seen: FxHashMap<ClauseId, FxHashMap<(Term, Extra), Vec<Seen>>>,
}

/// The signature of a predicate whose clauses are all known; `None` if it never succeeds.
pub(in crate::analysis) fn infer(profiles: &dyn Profiles, id: PredId) -> Option<(Signature, Determinism)> {
    let mut prover =
        Prover { profiles, program: profiles.program(), predicates: Vec::new(), seen: FxHashMap::default() };
    prover.place(id);
    while prover.round() {}
    let (_, signature, proof) = prover.predicates.swap_remove(0);
    let total = |is_total| if is_total { Determinism::Det } else { Determinism::Semidet };
    Some((signature?, proof.map_or_else(Determinism::Open, total)))
}

/// The goals of a clause, without the guard of a `=>` rule.
fn goals_of(program: &ProgramView, id: ClauseId) -> &[Goal] {
    let body = program.body(id).map(|body| match &body.kind {
        GoalKind::If(parts, Arrow::Neck) => &parts[1],
        _ => body,
    });
    body.map_or(&[], Goal::conjuncts)
}

/// The goals of a clause after its last cut, and whether it commits.
fn after_cut(program: &ProgramView, id: ClauseId) -> (&[Goal], bool) {
    let (rule, goals) = (program.rule(id), goals_of(program, id));
    let cut = goals.iter().rposition(|goal| matches!(goal.kind, GoalKind::Cut));
    (&goals[cut.map_or(0, |at| at + 1)..], cut.is_some() || rule.neck.is_single_sided())
}

impl Prover<'_> {
    fn place(&mut self, id: PredId) -> usize {
        self.predicates.iter().position(|(own, ..)| *own == id).unwrap_or_else(|| {
            self.predicates.push((id, Signature::of(self.profiles, id), Ok(true)));
            self.predicates.len() - 1
        })
    }

    /// Checks each proof that still stands, also of the predicates that this meets. Returns whether one was lowered.
    fn round(&mut self) -> bool {
        let (mut n, mut has_changed) = (0, false);
        while let Some((id, signature, before)) =
            self.predicates.get(n).cloned().filter(|_| self.predicates[0].2.is_ok())
        {
            if let Ok(was_total) = before {
                let after = signature.map_or(Ok(false), |signature| self.predicate(id, &signature));
                self.predicates[n].2 = after.map(|is_total| is_total && was_total);
                has_changed |= self.predicates[n].2 != before;
            }
            n += 1;
        }
        has_changed
    }

    fn predicate(&mut self, id: PredId, signature: &Signature) -> Proof {
        let (program, flags) = (self.program, self.program.predicate(id).flags);
        if flags.det {
            return Ok(true);
        } else if flags.tabled || !program.clauses(id).all(|clause| is_walked(program, clause)) {
            return Err(ChoicePoint::Unknown);
        }
        self.choose_clause(id, signature)?;
        let (mut sure, mut is_steady) = (Vec::new(), true);
        for clause in program.clauses(id) {
            if program.rule(clause).body.is_some() {
                self.observe(clause, signature)?;
            }
            self.goals(clause, after_cut(program, clause).0, signature)?;
            let all = goals_of(program, clause);
            let commit =
                if program.rule(clause).neck.is_single_sided() { Some(0) } else { all.iter().position(Goal::has_cut) };
            // A clause that commits and then fails makes the call fail, whatever the others would do.
            is_steady = is_steady && commit.is_none_or(|at| self.goals(clause, &all[at..], signature) == Ok(true));
            if is_steady && self.goals(clause, all, signature) == Ok(true) {
                sure.push(clause);
            }
        }
        let is_single_sided = program.clauses(id).all(|clause| program.rule(clause).neck.is_single_sided());
        Ok(is_steady && (is_single_sided || self.covers(&sure, signature)))
    }

    /// Whether a clause that succeeds leaves no later one to be tried.
    fn choose_clause(&self, id: PredId, signature: &Signature) -> Result<(), ChoicePoint> {
        let program = self.program;
        let is_indexed =
            signature.inputs & 1 != 0 && program.predicate(id).meta.first().is_none_or(|&meta| meta == Meta::Data);
        let head = |id: ClauseId| TermRef::new(program, id, program.rule(id).head.unwrap_or(program.clause(id).root));
        let (mut open, mut first) = (FxHashMap::<Option<Shape>, ClauseId>::default(), None);
        for clause in program.clauses(id) {
            let own = key(program, clause, 0).filter(|_| is_indexed);
            let rival = if own.is_none() { first } else { open.get(&own).or(open.get(&None)).copied() };
            if let Some(rival) = rival {
                let differs =
                    |&n: &usize| key(program, rival, n).zip(key(program, clause, n)).is_some_and(|(a, b)| a != b);
                return Err(ChoicePoint::Clauses(head(rival), head(clause), (0..signature.types.len()).find(differs)));
            } else if !after_cut(program, clause).1 {
                open.insert(own, clause);
                first = first.or(Some(clause));
            }
        }
        Ok(())
    }

    /// Whether every call that fits the signature matches the head of one of the clauses.
    fn covers(&self, clauses: &[ClauseId], signature: &Signature) -> bool {
        let (mut covered, mut is_all) = (Vec::new(), false);
        for &id in clauses {
            let terms = &self.program.clause(id).terms;
            let head = self.program.head_args(id);
            let mut given: Vec<Term> =
                (0..head.len()).filter(|&n| !holds(argument(n), signature.outputs)).map(|n| head[n]).collect();
            let first =
                head.first().copied().filter(|_| signature.inputs & 1 != 0 && key(self.program, id, 0).is_some());
            if let Some(first) = first {
                given.splice(..1, terms.args(first).iter().copied());
            }
            if given.iter().all(|&arg| terms.as_var(arg).is_some()) && terms.variables(&given).len() == given.len() {
                is_all |= first.is_none();
                covered.extend(first.map(|first| terms.view(first)).filter(|view| !matches!(view, View::Literal(_))));
            }
        }
        let Some(top) = signature.types.first().filter(|_| !is_all) else { return is_all };
        let has = |name, arity| {
            covered.iter().any(|view| match *view {
                View::Atom(own) => (own, 0) == (name, arity),
                View::Compound(own, args) => (own, args.len()) == (name, arity) && arity > 0,
                _ => false,
            })
        };
        let lists = if has(atoms::NIL, 0) { kind::NIL } else { 0 }
            | if has(atoms::CONS, 2) { kind::ITEMS | kind::CELL } else { 0 };
        top.is_only(lists | kind::NAMED)
            && top.names().is_some_and(|mut all| all.all(|key| has(key.name, key.arity as usize)))
    }

    fn observe(&mut self, id: ClauseId, signature: &Signature) -> Result<(), ChoicePoint> {
        if self.seen.contains_key(&id) {
            return Ok(());
        } else if self.seen.len() == MOST_CLAUSES {
            return Err(ChoicePoint::Unknown);
        }
        let mut seen = FxHashMap::default();
        let mut watcher = |moment: Moment, state: &State| {
            if let Moment::Before(goal, args) = moment {
                let one = |(n, &arg): (usize, &Term)| Seen {
                    ty: state.type_of(arg),
                    ground_if: state.ground_if(arg),
                    unbound_if: state.unshared_if(args, n),
                };
                seen.insert((goal.term, goal.extra), args.iter().enumerate().map(one).collect());
            }
        };
        let assumed = |(n, &ty): (usize, &Type)| if holds(argument(n), signature.inputs) { ty } else { Type::ANY };
        let assumed: Vec<Type> = signature.types.iter().enumerate().map(assumed).collect();
        let is_forgetful = self.program.owner(id).is_some_and(|owner| self.profiles.profile(owner).is_forgetful);
        let mut state = State::default();
        walk(
            self.profiles,
            id,
            WalkOptions { is_forgetful, assumed: &assumed, watcher: Some(&mut watcher), ..WalkOptions::default() },
            &mut state,
        );
        self.seen.insert(id, seen);
        if state.spend(0) { Ok(()) } else { Err(ChoicePoint::Unknown) }
    }

    fn goals(&mut self, id: ClauseId, goals: &[Goal], signature: &Signature) -> Proof {
        goals.iter().try_fold(true, |is_total, goal| Ok(self.goal(id, goal, signature)? && is_total))
    }

    fn goal(&mut self, id: ClauseId, goal: &Goal, signature: &Signature) -> Proof {
        let place = TermRef::new(self.program, id, goal.term);
        // In a grammar body, even a cut unifies the two lists.
        let is_plain = goal.extra != Extra::Lists;
        match &goal.kind {
            GoalKind::And(goals) => Ok(self.goals(id, goals, signature)? && is_plain),
            GoalKind::Cut => Ok(is_plain),
            GoalKind::Not(_) | GoalKind::Terminals => Ok(false),
            GoalKind::Braces(inner) => self.goal(id, inner, signature).map(|_| false),
            GoalKind::If(parts, Arrow::Hard) => self.goal(id, &parts[1], signature).map(|_| false),
            GoalKind::Or(branches) => {
                let mut is_total = true;
                for (n, branch) in branches.iter().enumerate() {
                    is_total &= match &branch.kind {
                        _ if n + 1 == branches.len() => self.goal(id, branch, signature)?,
                        GoalKind::If(parts, Arrow::Hard) => self.goal(id, &parts[1], signature)?,
                        _ => return Err(ChoicePoint::Branches(place)),
                    };
                }
                Ok(is_total)
            }
            GoalKind::Call(call) => self.call(id, goal, call, signature)?.ok_or(ChoicePoint::Goal(place)),
            GoalKind::If(..) | GoalKind::Lambda(_) | GoalKind::Unknown => Err(ChoicePoint::Goal(place)),
        }
    }

    /// `Ok(None)` if the call itself may leave a choice point.
    fn call(&mut self, id: ClauseId, goal: &Goal, call: &Call, own: &Signature) -> Result<Option<bool>, ChoicePoint> {
        let program = self.program;
        if program.may_be_expanded((id.file, call)) {
            return Ok(None);
        }
        let entry = table::entry(program, id.file, call.target);
        let callee = program.closed(call.target).filter(|_| entry.is_none()).map(|callee| self.place(callee));
        // The walk has not recorded a goal that is never reached.
        let Some(args) = self.seen[&id].get(&(goal.term, goal.extra)) else { return Ok(Some(false)) };
        let are_ground = |given| holds(through_call(given, |n| args[n].ground_if), own.inputs);
        let is_unbound = |n: usize| holds(args[n].unbound_if, own.outputs);
        let name = entry.map(|entry| entry.name).or(call.builtin().map(|(name, _)| name));
        let behaviour = entry.map_or(call.behaviour(), |entry| &entry.behaviour);
        let is_test = behaviour.always_fails() || behaviour.is_type_test || behaviour.compares.is_some();
        Ok(match (behaviour.runs, &call.inner[..], entry, callee) {
            _ if call.is_equation() => Some(is_unbound(0) || is_unbound(1)),
            (_, _, None, _) if is_test => Some(false),
            (Some(Runs::Call), [inner], ..) => Some(self.goal(id, &inner.goal, own)?),
            (Some(Runs::Phrase), [inner], ..) => self.goal(id, &inner.goal, own).map(|_| Some(false))?,
            (_, [inner], ..) if name == Some("maplist") && are_ground(argument(1)) => {
                self.goal(id, &inner.goal, own).map(|_| Some(false))?
            }
            (Some(Runs::Catch), [inner, recovery], ..) => {
                Some(self.goal(id, &inner.goal, own)? & self.goal(id, &recovery.goal, own)?)
            }
            (.., Some(entry), _) if entry.semidet_if.iter().any(|&given| are_ground(given)) => {
                let fits = entry.parameters.iter().enumerate().all(|(n, parameter)| match parameter.role {
                    ParameterRole::Result | ParameterRole::Value if !holds(argument(n), entry.det_if) => is_unbound(n),
                    ParameterRole::Evaluated | ParameterRole::Called => true,
                    _ => args[n].ty.is_within(&parameter.accepted),
                });
                Some(fits && are_ground(entry.det_if))
            }
            (.., Some(at)) => match &self.predicates[at] {
                (_, None, _) => Some(false),
                (_, Some(callee), Ok(is_total)) if are_ground(callee.inputs) => {
                    let fits = callee.types.iter().enumerate().all(|(n, ty)| match argument(n) {
                        bit if holds(bit, callee.inputs) => args[n].ty.is_within(ty),
                        bit => !holds(bit, callee.outputs) || is_unbound(n),
                    });
                    Some(*is_total && fits)
                }
                _ => None,
            },
            _ => None,
        })
    }
}
