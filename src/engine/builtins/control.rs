//! Calls, exceptions, and the bags that solutions are collected in.

use super::world::{Flow, Row, World};
use crate::engine::store::{Blame, Caveat, Cell, Signal, Tried, syms};

/// An empty bag, in a list that may have just doubled.
const BAG_BYTES: usize = 2 * size_of::<Vec<Cell>>();

pub(super) const ROWS: &[Row] = &[
    ("true", 0, |_, _| Ok(Flow::Succeed)),
    ("fail", 0, |_, _| Ok(Flow::Fail)),
    ("false", 0, |_, _| Ok(Flow::Fail)),
    ("repeat", 0, |w, _| Ok(Flow::Count(w.heap.fresh(), 0, i64::MAX))),
    ("between", 3, between),
    ("call", 1, call),
    ("call", 2, call),
    ("call", 3, call),
    ("call", 4, call),
    ("call", 5, call),
    ("call", 6, call),
    ("call", 7, call),
    ("call", 8, call),
    ("$apply", 2, |w, a| {
        let more = w.heap.proper_list(a[1])?;
        call(w, &[&a[..1], &more].concat())
    }),
    ("$unwrapped", 2, |w, a| Ok(Flow::Unwrapped(w.integer(a[0])? as u32, a[1]))),
    ("$parse", 3, |w, a| {
        let (home, body) = w.strip(w.home, a[0])?;
        Ok(Flow::Parse(home, [body, a[1], a[2]]))
    }),
    ("throw", 1, |w, a| {
        w.heap.require_unconstrained(a[0])?;
        Err(if a[0].is_var() { w.heap.instantiation_error() } else { Box::new(Signal::Throw(a[0])) })
    }),
    ("$ball", 1, |w, a| {
        let Some(stored) = w.ball.take() else { return Ok(Flow::Fail) };
        w.heap.release(&stored);
        let ball = w.heap.build(&stored)?;
        match w.heap.unifies(a[0], ball)? {
            true => w.unify(a[0], ball),
            false => Err(Box::new(Signal::Throw(ball))),
        }
    }),
    ("$unusual", 0, |_, _| Err(Signal::unusual())),
    ("$stop", 1, |w, a| Err(Signal::stop(&*w.plain_text(a[0])?))),
    ("$in_threads", 0, |w, _| {
        w.heap.note(Caveat::Threads);
        Ok(Flow::Succeed)
    }),
    ("$extended", 0, |w, _| Ok(w.heap.traits.extends_the_standard.into())),
    ("$error", 2, |w, a| {
        let blame = match (w.heap.parts(syms::SLASH, a[1]), a[1]) {
            (Some([Cell::Atom(name), Cell::Int(arity)]), _) => Blame::Named(name, arity as u32),
            (_, Cell::Ref(_)) => Blame::Unknown,
            _ => Blame::Goal,
        };
        Err(Box::new(Signal::Error(a[0], blame)))
    }),
    ("$bag", 1, |w, a| {
        w.bags.push(Vec::new());
        w.heap.kept += BAG_BYTES;
        w.unify(a[0], Cell::count(w.bags.len() - 1))
    }),
    ("$collect", 2, |w, a| keep(w, a[0], a[1]).map(|_| Flow::Collected)),
    ("$tally", 2, |w, a| {
        let count = keep(w, a[0], Cell::NIL)?;
        w.unify(a[1], Cell::count(count))
    }),
    ("$is_new", 2, |w, a| {
        let (bag, _) = (w.integer(a[0])? as usize, keep(w, a[0], a[1])?);
        let Some((new, old)) = w.bags[bag].split_last() else { return Ok(Flow::Fail) };
        w.heap.spend(old.len())?;
        let is_new = old.iter().all(|other| other.cells != new.cells);
        if let Some(repeat) = w.bags[bag].pop_if(|_| !is_new) {
            w.heap.release(&repeat);
        }
        Ok(is_new.into())
    }),
    ("$contents", 3, |w, a| {
        let bag = w.integer(a[0])? as usize;
        // Those above it were left by a cut or an exception.
        let bags = w.bags.split_off(bag);
        let items = bags[0].iter().map(|stored| w.heap.build(stored)).collect::<Tried<Vec<Cell>>>()?;
        let list = w.heap.list_with(&items, a[2])?;
        bags.iter().flatten().for_each(|stored| w.heap.release(stored));
        w.heap.kept -= bags.len() * BAG_BYTES;
        w.unify(a[1], list)
    }),
    ("$witness", 4, witness),
];

/// Adds a copy of a term to a bag, and gives how many that has now.
fn keep(w: &mut World, bag: Cell, term: Cell) -> Tried<usize> {
    w.heap.require_unconstrained(term)?;
    let (bag, stored) = (w.integer(bag)? as usize, w.heap.store(&[term])?);
    w.bags[bag].push(stored);
    Ok(w.bags[bag].len())
}

pub(super) fn call(w: &mut World, a: &[Cell]) -> Tried<Flow> {
    let (home, goal) = w.strip(w.home, a[0])?;
    match goal.functor() {
        _ if goal == Cell::Unknown => Err(Signal::unknown_context()),
        Some((syms::NIL, 0) | (syms::DICT, _)) => Err(Signal::unusual()),
        None => Err(w.heap.expected("callable", goal).blaming(Blame::Unknown)),
        Some(_) if a.len() == 1 => Ok(Flow::Call(home, goal)),
        Some((name, arity)) => {
            w.heap.spend(arity as usize)?;
            let args: smallvec::SmallVec<[Cell; 8]> = w.heap.args(goal).chain(a[1..].iter().copied()).collect();
            let goal = w.heap.goal(name, &args);
            let (home, goal) = w.strip(home, goal)?;
            Ok(Flow::Call(home, goal))
        }
    }
}

fn between(w: &mut World, a: &[Cell]) -> Tried<Flow> {
    let is_endless = matches!(a[1], Cell::Atom(name) if matches!(&*w.heap.text(name), "inf" | "infinite"));
    let (low, high) = (w.integer(a[0])?, if is_endless { i64::MAX } else { w.integer(a[1])? });
    match a[2] {
        // The steps run out long before the largest integer is reached from here.
        Cell::Ref(_) if is_endless && low > i64::MAX / 2 => Err(Signal::unusual()),
        Cell::Ref(_) => Ok(Flow::Count(a[2], low, high)),
        value => Ok((low..=high).contains(&w.integer(value)?).into()),
    }
}

/// `'$witness'(Template, Goal, Free, Inner)`: the goal without its `Var^`, and the variables that `bagof/3` groups by.
fn witness(w: &mut World, a: &[Cell]) -> Tried<Flow> {
    let (mut bound, mut goal, mut module) = (vec![a[0]], a[1], None);
    loop {
        match (w.heap.parts(syms::CARET, goal), w.heap.parts(syms::COLON, goal)) {
            (Some([variables, inner]), _) => (bound.push(variables), goal = inner),
            (_, Some([prefix, inner])) => (module = Some(prefix), goal = inner),
            _ => break,
        };
    }
    let goal = module.map_or(goal, |module| w.heap.compound(syms::COLON, &[module, goal]));
    let bound = w.heap.list(&bound)?;
    let (count, both) = (w.heap.variables(bound)?.len(), w.heap.compound(syms::MINUS, &[bound, goal]));
    let free = w.heap.variables(both)?.split_off(count);
    let free = w.heap.list(&free)?;
    Ok((w.heap.unify(a[2], free)? && w.heap.unify(a[3], goal)?).into())
}
