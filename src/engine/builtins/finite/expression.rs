//! Reading arithmetic expressions, and the six comparisons between them.
//!
//! An expression becomes a linear [`Sum`]. A part that is not linear gets a variable for its value, and a propagator.
//! Numbers are worked out at once, so a comparison without variables leaves nothing in the store.

use smallvec::{SmallVec, smallvec};

use super::round::{Round, error, int_of, unusual};
use crate::engine::constraints::{
    Domain, Failure, Function, Int, Linear, Narrowed, Propagator, Relation, Stage, Sum, Variable,
};
use crate::engine::store::{Cell, Signal};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Comparison {
    Equal,
    Unequal,
    Less,
    Greater,
    AtMost,
    AtLeast,
}

impl Comparison {
    const ALL: [Comparison; 6] = {
        use Comparison::*;
        [Equal, Unequal, Less, Greater, AtMost, AtLeast]
    };

    pub fn name(self) -> &'static str {
        ["#=", "#\\=", "#<", "#>", "#=<", "#>="][self as usize]
    }

    pub fn named(name: &str) -> Option<Comparison> {
        Comparison::ALL.into_iter().find(|own| own.name() == name)
    }

    pub fn between(self, left: Sum, right: Sum) -> Linear {
        let (relation, sum) = match self {
            Comparison::Equal => (Relation::Equal, left.minus(right)),
            Comparison::Unequal => (Relation::Unequal, left.minus(right)),
            Comparison::AtMost => (Relation::AtMost, left.minus(right)),
            Comparison::AtLeast => (Relation::AtMost, right.minus(left)),
            Comparison::Less => (Relation::AtMost, left.minus(right).plus(Sum::constant(Int::ONE))),
            Comparison::Greater => (Relation::AtMost, right.minus(left).plus(Sum::constant(Int::ONE))),
        };
        Linear { sum, relation }
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Operation {
    Add,
    Subtract,
    Negate,
    /// `\`, which flips all bits.
    Complement,
    /// A division that must leave no remainder.
    DivideExactly,
    Binary(Function),
    Unary(Function),
}

fn operation(name: &str, arity: u32) -> Option<Operation> {
    use Function::*;
    use Operation::*;
    Some(match (name, arity) {
        ("+", 2) => Add,
        ("-", 2) => Subtract,
        ("-", 1) => Negate,
        ("\\", 1) => Complement,
        ("rdiv", 2) => DivideExactly,
        ("*", 2) => Binary(Times),
        ("//", 2) => Binary(Quotient),
        ("div", 2) => Binary(Div),
        ("mod", 2) => Binary(Mod),
        ("rem", 2) => Binary(Rem),
        ("^", 2) => Binary(Power),
        ("min", 2) => Binary(Min),
        ("max", 2) => Binary(Max),
        ("/\\", 2) => Binary(And),
        ("\\/", 2) => Binary(Or),
        ("xor", 2) => Binary(Xor),
        ("<<", 2) => Binary(ShiftLeft),
        (">>", 2) => Binary(ShiftRight),
        ("abs", 1) => Unary(Abs),
        ("msb", 1) => Unary(Msb),
        ("lsb", 1) => Unary(Lsb),
        ("popcount", 1) => Unary(Popcount),
        _ => return None,
    })
}

enum Task {
    Read(Cell),
    Apply(Operation),
}

/// In a reified constraint, a division by 0 makes the constraint false. This has a truth value for each divisor, which says
/// that it is not 0. Elsewhere there is none, and such a division is a conflict.
pub(super) type Conditions<'a> = Option<&'a mut Vec<Variable>>;

impl Round<'_> {
    pub fn expression(&mut self, term: Cell, mut conditions: Conditions) -> Narrowed<Sum> {
        let mut tasks: SmallVec<[Task; 8]> = smallvec![Task::Read(term)];
        let mut values = SmallVec::<[Sum; 4]>::new();
        while let Some(task) = tasks.pop() {
            self.heap.spend_holding(2, size_of_val(&tasks[..]) + size_of_val(&values[..]))?;
            let value = match task {
                Task::Read(term) => match self.heap.deref(term) {
                    term if let Some(value) = int_of(self.heap, term) => Sum::constant(value),
                    term @ Cell::Ref(_) => Sum::of(self.variable(term)?),
                    Cell::Compound(name, 1, at) if matches!(&**self.heap.symbols.text(name), "#" | "?") => {
                        Sum::of(self.variable(Cell::Ref(at))?)
                    }
                    Cell::Compound(name, arity, at)
                        if let Some(own) = operation(self.heap.symbols.text(name), arity) =>
                    {
                        tasks.push(Task::Apply(own));
                        tasks.extend((at..at + arity).rev().map(|at| Task::Read(Cell::Ref(at))));
                        continue;
                    }
                    term => return Err(error(self.heap, "domain_error", &["clpfd_expression"], Some(term)).into()),
                },
                Task::Apply(operation) => {
                    let mut pop = || values.pop().expect("each argument has left a value");
                    self.apply(operation, &mut pop, conditions.as_deref_mut())?
                }
            };
            values.push(value);
        }
        Ok(values.pop().expect("an expression leaves one value"))
    }

    /// `pop` gives the arguments, the last first.
    fn apply(&mut self, operation: Operation, pop: &mut dyn FnMut() -> Sum, conditions: Conditions) -> Narrowed<Sum> {
        let last = pop();
        self.store.spend(last.terms.len() + last.constant.bits() as usize / 64);
        Ok(match operation {
            Operation::Add => pop().plus(last),
            Operation::Subtract => pop().minus(last),
            Operation::Negate => last.times(&Int::MINUS_ONE),
            Operation::Complement => Sum::constant(Int::MINUS_ONE).minus(last),
            Operation::DivideExactly if conditions.is_some() || !self.heap.traits.extends_the_standard => {
                return Err(Signal::unusual().into());
            }
            Operation::DivideExactly => {
                let (divisor, quotient) = (self.variable_for(last), self.store.variable(Domain::all()));
                self.store.remove(divisor, &Int::ZERO)?;
                let product = self.function(Function::Times, Sum::of(quotient), Sum::of(divisor))?;
                self.store.post(Linear::equation(product, pop()).into());
                Sum::of(quotient)
            }
            Operation::Unary(function) => {
                let only = if last.value().is_some() { last } else { Sum::of(self.variable_for(last)) };
                self.function(function, only.clone(), only)?
            }
            Operation::Binary(function) => {
                let last = match conditions.filter(|_| function.divides()) {
                    Some(conditions) if last.value().is_none_or(|divisor| *divisor == Int::ZERO) => {
                        let is_defined = self.truth_of(Linear { sum: last.clone(), relation: Relation::Unequal });
                        conditions.push(is_defined);
                        // This is the divisor, or 1 in the place of 0.
                        last.plus(Sum::constant(Int::ONE)).minus(Sum::of(is_defined))
                    }
                    _ => last,
                };
                self.function(function, pop(), last)?
            }
        })
    }

    fn function(&mut self, function: Function, left: Sum, right: Sum) -> Narrowed<Sum> {
        self.has_function |= function != Function::Times || left.value().or(right.value()).is_none();
        match (left.value(), right.value()) {
            (Some(x), Some(y)) => return function.value(self.store, x, y).map(Sum::constant),
            (Some(factor), _) if function == Function::Times => return Ok(right.times(factor)),
            (_, Some(factor)) if function == Function::Times => return Ok(left.times(factor)),
            _ => {}
        }
        let variables = [self.variable_for(left), self.variable_for(right), self.store.variable(Domain::all())];
        self.store.post(Propagator::Function(function, variables));
        Ok(Sum::of(variables[2]))
    }

    /// A variable that has the value of a sum.
    fn variable_for(&mut self, sum: Sum) -> Variable {
        match (&sum.terms[..], &sum.constant) {
            ([], constant) => self.store.constant(constant.clone()),
            (&[(Int::ONE, var)], &Int::ZERO) => var,
            _ => {
                let var = self.store.variable(Domain::all());
                self.store.post(Linear::equation(sum, Sum::of(var)).into());
                var
            }
        }
    }

    pub fn truth_of(&mut self, linear: Linear) -> Variable {
        let truth = self.store.variable(Domain::boolean());
        self.store.post(Propagator::Reified { linear, truth });
        truth
    }

    /// With at most one variable, a constraint is done with at once.
    pub fn impose(&mut self, mut linear: Linear) -> Narrowed {
        let open = linear.sum.variables().filter(|&var| self.store.value(var).is_none()).count();
        linear.sum = linear.sum.simplified(self.store);
        // SWI-Prolog adds up the coefficients of a repeated variable only in some forms of constraint.
        if linear.sum.terms.len() < open && (linear.relation == Relation::Unequal || self.has_function) {
            self.store.set_stage(Stage { is_ahead: true, ..self.store.stage() });
        }
        if linear.sum.terms.len() < 2 {
            linear.run(self.store)?;
        } else {
            self.store.post(linear.into());
        }
        Ok(())
    }

    pub fn compare(&mut self, comparison: Comparison, left: Cell, right: Cell) -> Narrowed {
        for (one, other) in [(left, right), (right, left)] {
            match (comparison, one) {
                // As `is/2` would, this leaves nothing in the store if the other side is a number.
                (Comparison::Equal, Cell::Ref(_)) => {
                    let value = self.expression(other, None)?;
                    return match value.value() {
                        Some(value) => self.assign(one, value.clone()),
                        None => self.variable(one).and_then(|var| self.impose(Linear::equation(Sum::of(var), value))),
                    };
                }
                // Two disequations cost nothing until all their variables but one are fixed.
                (Comparison::Unequal, Cell::Compound(name, 1, at))
                    if &**self.heap.symbols.text(name) == "abs"
                        && let Some(distance @ Int::Small(0..)) = int_of(self.heap, other) =>
                {
                    let inner = self.expression(Cell::Ref(at), None)?;
                    self.impose(comparison.between(inner.clone(), Sum::constant(-&distance)))?;
                    return self.impose(comparison.between(inner, Sum::constant(distance)));
                }
                _ => {}
            }
        }
        match (self.expression(left, None), self.expression(right, None)) {
            (Ok(left), Ok(right)) => self.impose(comparison.between(left, right)),
            (Err(Failure::Conflict), Err(Failure::Conflict)) => Err(Failure::Conflict),
            // Which side the real system reads first depends on their form.
            (Err(_), Err(_)) => Err(Signal::unusual().into()),
            (Err(failure), _) | (_, Err(failure)) => Err(failure),
        }
    }

    /// Without factors, each is 1.
    pub fn scalar_product(&mut self, factors: Option<Cell>, terms: Cell, relation: Cell, other: Cell) -> Narrowed {
        let factors = factors.map(|factors| self.integers(factors)).transpose().map_err(unusual)?;
        let variables = self.variables(terms)?;
        let comparison = match relation {
            Cell::Atom(name) if let Some(comparison) = Comparison::named(&self.heap.text(name)) => comparison,
            Cell::Atom(_) if relation != Cell::NIL => {
                return Err(error(self.heap, "domain_error", &["scalar_product_relation"], Some(relation)).into());
            }
            _ => return Err(Signal::unusual().into()),
        };
        let (factors, other) =
            (factors.unwrap_or_else(|| vec![Int::ONE; variables.len()]), self.expression(other, None)?);
        if factors.len() != variables.len() {
            return Err(Failure::Conflict);
        }
        let sum = Sum { terms: factors.into_iter().zip(variables).collect(), constant: Int::ZERO };
        self.impose(comparison.between(sum, other))
    }

    pub fn integers(&mut self, list: Cell) -> Narrowed<Vec<Int>> {
        self.list(list)?.into_iter().map(|term| self.integer(term)).collect()
    }
}
