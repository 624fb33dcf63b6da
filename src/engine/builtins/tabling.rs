//! The built-ins by which `../library/tables.pl` uses the [tables](crate::engine::tables).

use std::rc::Rc;

use super::world::{Flow, Row, TableEvent, World};
use crate::engine::store::{Caveat, Cell, Signal, Stored, Tried};

/// With fewer answers or calls than this when the budget ends, tables are not what has used it up.
const MANY: usize = 40;

/// How many of the first answers or calls of a table that never ends are given, before the last.
const SAMPLES: usize = 3;

const IDLE: Flow = Flow::Table(TableEvent::Idle, Cell::NIL);

pub(super) const ROWS: &[Row] = &[
    ("$table", 6, |w, a| {
        let (procedure, choices) = (w.integer(a[0])? as u32, w.integer(a[1])? as usize);
        let call = stored(w, &a[2..4])?;
        let (number, is_new) = w.tables.open(procedure, call, choices);
        w.heap.of_tables = w.tables.bytes;
        Ok((w.heap.unify(a[4], Cell::count(number))? && w.heap.unify(a[5], Cell::Int(is_new.into()))?).into())
    }),
    ("$earlier_answer", 3, |w, a| {
        let (number, key) = (w.integer(a[0])? as usize, stored(w, &a[1..2])?);
        let Some(answer) = w.tables.answer_for(number, &key) else { return Ok(Flow::Fail) };
        let answer = w.heap.build(&answer)?;
        w.unify(a[2], answer)
    }),
    // The table, the arguments without a mode, the whole answer, and the call.
    ("$add_answer", 4, |w, a| {
        let (number, answer) = (w.integer(a[0])? as usize, Rc::new(stored(w, &a[2..3])?));
        let key = if a[1] == a[2] { answer.clone() } else { Rc::new(stored(w, &a[1..2])?) };
        w.heap.spend(w.tables.consumer_count(number))?;
        let is_new = w.tables.add(number, key, answer);
        w.heap.of_tables = w.tables.bytes;
        Ok(Flow::Table(if is_new { TableEvent::Added } else { TableEvent::Repeated }, a[3]))
    }),
    ("$resume", 1, |w, a| {
        let number = w.integer(a[0])? as usize;
        Ok(w.tables.next_work(number).map_or(IDLE, |(continuation, answer)| Flow::Resume(continuation, answer)))
    }),
    ("$finish", 1, |w, a| {
        w.integer(a[0]).map(|number| if w.tables.finish(number as usize) { Flow::Succeed } else { IDLE })
    }),
    // It fails unless the table has all its answers. A call without variables has at most one.
    ("$answer_count", 3, |w, a| {
        let number = w.integer(a[0])? as usize;
        let count = w.tables.get(number)?.answers.len();
        let is_settled = w.tables.is_complete(number) || (count == 1 && w.heap.is_ground(a[1])?);
        if is_settled { w.unify(a[2], Cell::count(count)) } else { Ok(Flow::Fail) }
    }),
    ("$in_any_order", 0, |_, _| Ok(Flow::InAnyOrder)),
    ("$answer", 4, |w, a| {
        let (number, place) = (w.integer(a[0])? as usize, w.integer(a[1])? as usize - 1);
        let answer = w.tables.get(number)?.answers[place].clone().expect("a complete table has no gaps");
        let answer = w.heap.build(&answer)?;
        Ok(if w.heap.unify(a[2], answer)? { Flow::Table(TableEvent::Read, a[3]) } else { Flow::Fail })
    }),
    ("$suspend", 3, |w, a| Ok(Flow::Suspend { table: w.integer(a[0])? as usize, answer: a[1], call: a[2] })),
    ("$depend_on_order", 0, |w, _| {
        w.depend_on_order_of_evaluation();
        Ok(Flow::Succeed)
    }),
    ("abolish_all_tables", 0, |w, _| {
        if w.tables.is_evaluating() {
            return Err(Signal::stop("it abolishes tables that are not complete"));
        }
        w.tables.abolish();
        w.heap.of_tables = 0;
        Ok(Flow::Succeed)
    }),
];

/// The tables count the memory of what they keep.
fn stored(w: &mut World, terms: &[Cell]) -> Tried<Stored> {
    terms.iter().try_for_each(|&term| w.heap.require_unconstrained(term))?;
    w.heap.store(terms).inspect(|stored| w.heap.release(stored))
}

/// What incomplete tables have got many of.
pub(crate) struct Growth {
    /// Otherwise it is calls, each with a table of its own.
    pub is_of_answers: bool,
    pub procedure: u32,
    /// The first few and the last, as goals.
    pub samples: Vec<Cell>,
}

fn samples<T: Clone>(all: Vec<T>) -> Vec<T> {
    all.iter().take(SAMPLES).chain(all.last()).cloned().collect()
}

impl World<'_> {
    /// Is told of each effect, which happens in another order if the real system evaluates its tables in another.
    pub(in crate::engine) fn depend_on_order_of_evaluation(&mut self) {
        if self.tables.is_evaluating() && self.tables.has_reordered {
            self.heap.note(Caveat::OrderOfAnswers);
        }
    }

    /// For a run that has used up its budget, what its tables were growing by.
    pub fn growth(&mut self) -> Tried<Option<Growth>> {
        let tables = self.tables.incomplete();
        let Some((fullest, newest)) = tables.clone().max_by_key(|own| own.answers.len()).zip(tables.clone().last())
        else {
            return Ok(None);
        };
        let calls = Vec::from_iter(tables.filter(|own| own.procedure == newest.procedure).map(|own| (own, None)));
        let answers = Vec::from_iter(fullest.answers.iter().flatten().map(|answer| (fullest, Some(answer))));
        let is_of_answers = fullest.answers.len() >= calls.len();
        if fullest.answers.len().max(calls.len()) < MANY {
            return Ok(None);
        }
        let procedure = if is_of_answers { fullest.procedure } else { newest.procedure };
        // The run is over, and a few samples take little memory.
        (self.heap.of_tables, self.heap.of_machine) = (0, 0);
        let mut goals = Vec::new();
        for (table, answer) in samples(if is_of_answers { answers } else { calls }) {
            let [call, variables] = self.heap.build_roots(&table.call, 2)?[..] else { unreachable!("it asks for two") };
            if let Some(answer) = answer {
                let answer = self.heap.build(answer)?;
                self.heap.unify(variables, answer)?;
            }
            goals.push(call);
        }
        Ok(Some(Growth { is_of_answers, procedure, samples: goals }))
    }
}
