//! A term as built-ins see it: decoded from its word, or a part of a stored term.

use super::symbols::{Sym, syms};

/// Two cells that are no variables and no compounds are equal exactly if they unify.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Cell {
    /// The variable at this address of the heap. Once dereferenced, it is an unbound one.
    Ref(u32),
    Atom(Sym),
    String(Sym),
    Int(i64),
    /// An integer beyond 64 bits, by its place in the heap's table.
    Big(u32),
    /// As `f64::to_bits` gives it.
    Float(u64),
    /// The name, the arity, and the address of the first argument.
    Compound(Sym, u32, u32),
    /// The context of an error, where the real system's is not known. To look at it stops the run.
    Unknown,
    /// A variable of a stored term.
    Slot(u32),
    /// A compound of a stored term, whose arguments are stored too.
    Shape(Sym, u32, u32),
}

/// What an unbound variable is called. Only the variables of the query and of a watched run have names.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Var {
    pub name: Sym,
    /// How many of the user's clauses had been entered on the way to its own; 0 in the query.
    pub level: u32,
}

impl Cell {
    pub const NIL: Cell = Cell::Atom(syms::NIL);

    pub fn float(value: f64) -> Cell {
        Cell::Float(value.to_bits())
    }

    pub fn count(value: usize) -> Cell {
        Cell::Int(value as i64)
    }

    pub fn is_var(self) -> bool {
        matches!(self, Cell::Ref(_))
    }

    pub fn is_dict(self) -> bool {
        matches!(self, Cell::Compound(syms::DICT, ..))
    }

    pub fn is_integer(self) -> bool {
        matches!(self, Cell::Int(_) | Cell::Big(_))
    }

    pub fn is_number(self) -> bool {
        matches!(self, Cell::Int(_) | Cell::Big(_) | Cell::Float(_))
    }

    pub fn is_atomic(self) -> bool {
        self.is_number() || matches!(self, Cell::Atom(_) | Cell::String(_))
    }

    /// The name and arity of an atom or a compound.
    pub fn functor(self) -> Option<(Sym, u32)> {
        match self {
            Cell::Atom(name) => Some((name, 0)),
            Cell::Compound(name, arity, _) | Cell::Shape(name, arity, _) => Some((name, arity)),
            _ => None,
        }
    }
}
