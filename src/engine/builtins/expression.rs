//! Evaluating and comparing expressions, of any depth.

use std::cmp::Ordering;

use smallvec::SmallVec;

use super::arithmetic::{binary, constant, is_function, unary};
use super::number::Number;
use super::world::{Flow, Row, World};
use crate::engine::compile::Function;
use crate::engine::store::{Cell, Heap, Signal, Sym, Tried, Word, syms};

pub(super) const ROWS: &[Row] = &[
    ("is", 2, |w, a| {
        let value = evaluate(&mut w.heap, a[1])?.cell(&mut w.heap);
        w.unify(a[0], value)
    }),
    ("=:=", 2, |w, a| compare(w, a, Ordering::is_eq)),
    ("=\\=", 2, |w, a| compare(w, a, Ordering::is_ne)),
    ("<", 2, |w, a| compare(w, a, Ordering::is_lt)),
    (">", 2, |w, a| compare(w, a, Ordering::is_gt)),
    ("=<", 2, |w, a| compare(w, a, Ordering::is_le)),
    (">=", 2, |w, a| compare(w, a, Ordering::is_ge)),
];

fn compare(w: &mut World, a: &[Cell], holds: fn(Ordering) -> bool) -> Tried<Flow> {
    Ok(holds(compare_values(&mut w.heap, [a[0], a[1]])?).into())
}

pub(in crate::engine) fn compare_values(heap: &mut Heap, [left, right]: [Cell; 2]) -> Tried<Ordering> {
    let sides = [evaluate(heap, left), evaluate(heap, right)];
    let [left, right] = both(heap, sides, true)?;
    left.compare(&right)
}

/// Of two errors, SWI-Prolog raises the left one in a comparison, and the right one in an expression.
fn both(heap: &mut Heap, sides: [Tried<Number>; 2], is_comparison: bool) -> Tried<[Number; 2]> {
    match sides {
        [Ok(left), Ok(right)] => Ok([left, right]),
        [Err(left), Err(right)] => Err(match (&*left, &*right) {
            (Signal::Stop(_), _) => left,
            (_, Signal::Stop(_)) => right,
            _ if heap.traits.extends_the_standard && is_comparison => left,
            _ if heap.traits.extends_the_standard => right,
            (&Signal::Error(a, _), &Signal::Error(b, _)) if heap.equal(a, b)? => left,
            _ => Signal::unusual(),
        }),
        [Err(signal), _] | [_, Err(signal)] => Err(signal),
    }
}

enum Task {
    /// Pushes the value of the term at an address.
    Evaluate(u32),
    /// Replaces the values of so many arguments by that of a function.
    Apply(Sym, u32),
    /// The same for a name that is no function.
    Refuse(Sym, u32),
}

#[derive(Default)]
struct Evaluation {
    tasks: SmallVec<[Task; 16]>,
    /// An error waits here like a value, since which of two is raised depends on the other.
    values: SmallVec<[Tried<Number>; 4]>,
}

pub(in crate::engine) fn evaluate(heap: &mut Heap, term: Cell) -> Tried<Number> {
    let mut evaluation = Evaluation::default();
    evaluation.start(heap, term)?;
    while let Some(task) = evaluation.tasks.pop() {
        match task {
            Task::Evaluate(at) => evaluation.start(heap, heap.at(at))?,
            Task::Apply(name, arity) => evaluation.apply(heap, name, arity)?,
            Task::Refuse(name, arity) => {
                // A system may look at the arguments before the name.
                if evaluation.values.drain(evaluation.values.len() - arity as usize..).any(|value| value.is_err()) {
                    return Err(Signal::unusual());
                }
                let indicator = heap.indicator(name, arity);
                evaluation.values.push(Err(heap.type_error("evaluable", indicator)));
            }
        }
    }
    evaluation.values.pop().expect("an expression leaves one value")
}

impl Evaluation {
    /// Pushes the value of a term, or the tasks that will. Only a stop is given back at once.
    #[inline]
    fn start(&mut self, heap: &mut Heap, term: Cell) -> Tried<()> {
        heap.spend_holding(1, size_of_val(&self.tasks[..]) + size_of_val(&self.values[..]))?;
        let value = match term {
            _ if let Some(number) = Number::of(heap, term) => Ok(number),
            Cell::Ref(_) => Err(heap.instantiation_error()),
            Cell::String(text) if let Ok(c) = heap.text(text).parse::<char>() => Ok(Number::Int(c as i64)),
            _ if let Some([Cell::Int(code @ 1..128), Cell::NIL]) = heap.parts(syms::CONS, term) => {
                Ok(Number::Int(code))
            }
            Cell::Atom(name) => {
                self.tasks.push(if is_function(heap, name, 0)? { Task::Apply(name, 0) } else { Task::Refuse(name, 0) });
                return Ok(());
            }
            Cell::Compound(name, arity @ 1.., at) if name != syms::DICT => {
                let is_usual = arity == 2 && matches!(name, syms::PLUS | syms::MINUS | syms::TIMES | syms::MOD);
                let is_known = is_usual || is_function(heap, name, arity as usize)?;
                self.tasks.push(if is_known { Task::Apply(name, arity) } else { Task::Refuse(name, arity) });
                self.tasks.extend((at..at + arity).rev().map(Task::Evaluate));
                return Ok(());
            }
            _ => return Err(Signal::unusual()),
        };
        self.values.push(value);
        Ok(())
    }

    #[inline]
    fn apply(&mut self, heap: &mut Heap, name: Sym, arity: u32) -> Tried<()> {
        if let ([.., Ok(Number::Int(left)), Ok(Number::Int(right))], 2) = (&mut self.values[..], arity)
            && let Some(result) =
                Function::named(heap.symbols.text(name)).and_then(|function| function.of_integers(*left, *right))
            && Word::int(result).is_some()
        {
            *left = result;
            self.values.pop();
            return Ok(());
        }
        let mut pop = || self.values.pop().expect("each argument has left a value");
        let result = match arity {
            0 => Ok(constant(heap, name)),
            1 => pop().and_then(|only| unary(heap, name, only)),
            _ => {
                let (right, left) = (pop(), pop());
                both(heap, [left, right], false).and_then(|args| binary(heap, name, args))
            }
        };
        let may_wrap = |number: &Number| match *number {
            Number::Int(value) => value.unsigned_abs() >= 1 << 60,
            ref other => !other.is_float(),
        };
        match result {
            Ok(number) if heap.traits.has_bounded_integers && may_wrap(&number) => {
                return Err(Signal::stop("an integer is too large for GNU Prolog"));
            }
            Err(signal) if matches!(*signal, Signal::Stop(_)) => return Err(signal),
            result => self.values.push(result),
        }
        Ok(())
    }
}
