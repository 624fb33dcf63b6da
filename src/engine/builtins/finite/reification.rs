//! Formulas of constraints, such as `X #> 3 #==> Y in 1..2`. Each part gets a variable for its truth.

use super::expression::Comparison;
use super::round::{Round, error, in_round, int_of, unusual};
use crate::engine::builtins::world::{Flow, World};
use crate::engine::constraints::{Connective, Domain, Int, Linear, Narrowed, Propagator, Sum, Variable};
use crate::engine::store::{Cell, Signal, Tried};

enum Task {
    Read(Cell),
    Negate,
    Join(Connective),
}

/// Runs a goal that is a formula.
pub(super) fn assert(w: &mut World, name: &str, args: &[Cell]) -> Tried<Flow> {
    let formula = w.heap.term(name, args);
    in_round(w, (name, args), |round| match round.choice_of_values(formula)? {
        Some((term, values)) => round.variable(term).and_then(|var| round.store.restrict(var, &values)),
        None => {
            // SWI-Prolog rewrites these two first, and its errors show that.
            let is_rewritten = matches!((name, args.len()), ("#/\\" | "#\\", 2));
            let truth =
                round.formula(formula).map_err(|failure| if is_rewritten { unusual(failure) } else { failure })?;
            round.store.fix(truth, Int::ONE)
        }
    })
}

impl Round<'_> {
    /// The variable and the values of a formula like `X #= 1 #\/ X #= 3`, which is a domain in other words.
    fn choice_of_values(&mut self, formula: Cell) -> Narrowed<Option<(Cell, Domain)>> {
        let (mut open, mut values, mut subject) = (vec![formula], Vec::new(), None);
        while let Some(part) = open.pop() {
            self.heap.step()?;
            let Cell::Compound(name, 2, at) = part else { return Ok(None) };
            match (&*self.heap.text(name), self.heap.at(at), self.heap.at(at + 1)) {
                ("#\\/", left, right) => open.extend([left, right]),
                ("#=", var @ Cell::Ref(_), value) | ("#=", value, var @ Cell::Ref(_))
                    if *subject.get_or_insert(var) == var
                        && let Some(value) = int_of(self.heap, value) =>
                {
                    values.push(value)
                }
                _ => return Ok(None),
            }
        }
        Ok(subject.map(|var| (var, Domain::of_values(values))))
    }

    fn formula(&mut self, whole: Cell) -> Narrowed<Variable> {
        let (mut tasks, mut truths) = (vec![Task::Read(whole)], Vec::new());
        while let Some(task) = tasks.pop() {
            self.heap.spend_holding(4, size_of_val(&tasks[..]))?;
            let mut pop = || truths.pop().expect("each operand has left its truth");
            let truth = match task {
                Task::Negate => {
                    let truth = self.store.variable(Domain::boolean());
                    self.store
                        .post(Linear::equation(Sum::of(truth).plus(Sum::of(pop())), Sum::constant(Int::ONE)).into());
                    truth
                }
                Task::Join(connective) => {
                    let (right, left) = (pop(), pop());
                    self.join(connective, left, right)
                }
                Task::Read(part) => {
                    let part = self.heap.deref(part);
                    let name = part.functor().map(|(name, _)| self.heap.text(name)).unwrap_or_default();
                    let join =
                        |connective, left, right| vec![Task::Join(connective), Task::Read(right), Task::Read(left)];
                    tasks.extend(match (&*name, &Vec::from_iter(self.heap.args(part))[..]) {
                        ("#\\", &[negated]) => vec![Task::Negate, Task::Read(negated)],
                        ("#\\", &[left, right]) => join(Connective::Xor, left, right),
                        ("#/\\", &[left, right]) => join(Connective::And, left, right),
                        ("#\\/", &[left, right]) => join(Connective::Or, left, right),
                        ("#==>", &[left, right]) | ("#<==", &[right, left]) => join(Connective::Implies, left, right),
                        ("#<==>", &[left, right]) => join(Connective::Equivalent, left, right),
                        (name, args) => {
                            truths.push(self.atomic_formula(part, name, args)?);
                            continue;
                        }
                    });
                    continue;
                }
            };
            truths.push(truth);
        }
        Ok(truths[0])
    }

    fn join(&mut self, connective: Connective, left: Variable, right: Variable) -> Variable {
        let truth = self.store.variable(Domain::boolean());
        self.store.post(Propagator::Connective(connective, [left, right, truth]));
        truth
    }

    fn atomic_formula(&mut self, part: Cell, name: &str, args: &[Cell]) -> Narrowed<Variable> {
        match (part, name, args) {
            (truth @ (Cell::Ref(_) | Cell::Int(0 | 1)), ..)
            | (_, "#" | "?", &[truth @ (Cell::Ref(_) | Cell::Int(0 | 1))]) => {
                let truth = self.variable(truth)?;
                self.store.restrict(truth, &Domain::boolean()).map(|()| truth)
            }
            (_, _, &[left, right]) if let Some(comparison) = Comparison::named(name) => {
                let mut conditions = Vec::new();
                let left = self.expression(left, Some(&mut conditions))?;
                let right = self.expression(right, Some(&mut conditions))?;
                let holds = self.truth_of(comparison.between(left, right));
                Ok(conditions.into_iter().fold(holds, |truth, condition| self.join(Connective::And, truth, condition)))
            }
            (_, "in", &[term @ (Cell::Ref(_) | Cell::Int(_) | Cell::Big(_)), domain])
                if self.heap.is_ground(domain)? =>
            {
                let (var, domain) = (self.variable(term)?, self.domain(domain)?);
                let truth = self.store.variable(Domain::boolean());
                self.store.post(Propagator::Membership { var, domain, truth });
                Ok(truth)
            }
            (_, "in" | "in_set" | "tuples_in" | "finite_domain" | "#" | "?", [_, ..]) => Err(Signal::unusual().into()),
            _ => Err(error(self.heap, "domain_error", &["clpfd_reifiable_expression"], Some(part)).into()),
        }
    }
}
