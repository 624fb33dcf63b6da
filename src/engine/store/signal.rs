//! The ways in which a step can end other than by success or failure.

use super::cell::Cell;
use super::symbols::Sym;

pub(crate) type Tried<T> = Result<T, Box<Signal>>;

#[derive(Debug)]
pub(crate) enum Signal {
    /// `error(Formal, Context)` from a built-in. The machine knows which one, and adds the context.
    Error(Cell, Blame),
    Throw(Cell),
    Stop(Stop),
}

/// How SWI-Prolog fills in the context of an error.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Blame {
    /// `context(system:Name/Arity, _)`, of the goal.
    Goal,
    /// The same without the module.
    Bare,
    /// `context(Name/Arity, _)`, of this arithmetic function or predicate.
    Named(Sym, u32),
    Unknown,
}

/// Something that the real system leaves open, and on which the result of a run may depend. The run goes on.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Caveat {
    /// Two unbound variables were ordered, the older first.
    OrderOfVariables,
    /// Two variables were unified that goals of several kinds waited for, and only those of one woke.
    OrderOfWaking,
    /// `setarg/3` replaced an argument that had been a variable of its own.
    AssignedVariable,
    /// The run has looked at domains that constraints might narrow further, or has committed to them.
    Propagation,
    /// An answer has constraints that are not known to have a solution.
    Unlabeled,
    /// A constraint has divided an unknown by what may be negative.
    NegativeDivisor,
    /// The answers of a table were taken in the order in which they were found.
    OrderOfAnswers,
    /// The keys of a dict were written, compared or gone through in their standard order.
    OrderOfKeys,
    /// Goals that the real system runs in threads were run one after the other.
    Threads,
    /// A random number was drawn, from a fixed seed.
    Chance,
}

/// Why the engine cannot say what the real system would do.
#[derive(Clone, Debug)]
pub(crate) struct Stop {
    pub kind: StopKind,
    /// A sentence without its full stop, in plain text.
    pub reason: String,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum StopKind {
    Unknown,
    /// The steps or the memory ran out.
    Budget,
    /// It waits for more to be typed.
    Input,
    Cancelled,
}

impl From<Stop> for Box<Signal> {
    fn from(stop: Stop) -> Box<Signal> {
        Box::new(Signal::Stop(stop))
    }
}

impl Signal {
    pub fn stop(reason: impl Into<String>) -> Box<Signal> {
        Stop { kind: StopKind::Unknown, reason: reason.into() }.into()
    }

    /// For a call that is neither a usual one nor a usual mistake.
    pub fn unusual() -> Box<Signal> {
        Signal::stop("the solver does not know what this built-in does with such arguments")
    }

    pub fn foreign_cycle() -> Box<Signal> {
        Signal::stop("systems differ in what they do with a cyclic term")
    }

    pub fn unknown_context() -> Box<Signal> {
        Signal::stop("it depends on the context of an error, which the solver does not know")
    }

    pub fn blaming(mut self: Box<Signal>, blame: Blame) -> Box<Signal> {
        if let Signal::Error(_, own) = &mut *self {
            *own = blame;
        }
        self
    }
}
