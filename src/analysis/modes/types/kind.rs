//! The kinds of term. Each term is of exactly one.

/// A set of kinds.
pub type Kinds = u16;

pub const INTEGER: Kinds = 1;
pub const FLOAT: Kinds = 1 << 1;
/// A rational number that is no integer.
pub const FRACTION: Kinds = 1 << 2;
pub const STRING: Kinds = 1 << 3;
pub const NIL: Kinds = 1 << 4;
/// An atom that arithmetic knows, such as `pi`.
pub const CONSTANT: Kinds = 1 << 5;
pub const SYMBOL: Kinds = 1 << 6;
/// A stream, a clause reference or another handle.
pub const BLOB: Kinds = 1 << 7;
/// A proper list of one item.
pub const SINGLE: Kinds = 1 << 8;
/// A proper list of more.
pub const SEVERAL: Kinds = 1 << 9;
/// A list cell whose tails do not end in `[]`.
pub const CELL: Kinds = 1 << 10;
/// A compound whose functor arithmetic knows.
pub const EXPRESSION: Kinds = 1 << 11;
pub const STRUCTURE: Kinds = 1 << 12;
pub const DICT: Kinds = 1 << 13;
/// Only in `ANY`.
pub const VARIABLE: Kinds = 1 << 14;

pub const NUMBER: Kinds = INTEGER | FLOAT | FRACTION;
pub const ATOM: Kinds = CONSTANT | SYMBOL;
pub const FUNCTOR: Kinds = EXPRESSION | STRUCTURE;
pub const ITEMS: Kinds = SINGLE | SEVERAL;
pub const LIST: Kinds = NIL | ITEMS;
pub const ATOMIC: Kinds = NUMBER | STRING | NIL | ATOM | BLOB;
pub const COMPOUND: Kinds = ITEMS | CELL | FUNCTOR | DICT;
/// A string of one character and a list of one item are evaluated too.
pub const EVALUABLE: Kinds = NUMBER | STRING | CONSTANT | SINGLE | EXPRESSION;
/// The kinds of which a type can hold only some names.
pub const NAMED: Kinds = ATOM | FUNCTOR;
pub const BOUND: Kinds = ATOMIC | COMPOUND;
pub const ANY: Kinds = BOUND | VARIABLE;
