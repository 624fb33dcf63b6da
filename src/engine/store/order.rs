//! The standard order of terms.

use std::cmp::Ordering;

use num_bigint::BigInt;
use num_traits::ToPrimitive;
use rustc_hash::FxHashMap;
use smallvec::{SmallVec, smallvec};

use super::cell::Cell;
use super::heap::Heap;
use super::signal::{Caveat, Signal, Tried};
use super::symbols::syms;

/// Comparing so many bytes of two texts is paid for like the work on one cell.
const BYTES_FOR_A_CELL: usize = 8;

impl Heap {
    /// The first two subterms that differ at their tops, and whether the way there has led into a dict of several keys.
    /// `is_same` says which two variables do not differ.
    fn difference(
        &mut self,
        a: Cell,
        b: Cell,
        mut is_same: impl FnMut(u32, u32) -> bool,
    ) -> Tried<Option<([Cell; 2], bool)>> {
        let mut has_met_keys = false;
        let mut pairs: SmallVec<[(Cell, Cell); 8]> = smallvec![(a, b)];
        while let Some((left, right)) = pairs.pop() {
            self.spend_holding(1, size_of_val(&pairs[..]))?;
            match (self.deref(left), self.deref(right)) {
                (Cell::Ref(a), Cell::Ref(b)) if is_same(a, b) => {}
                (Cell::Unknown, _) | (_, Cell::Unknown) => return Err(Signal::unknown_context()),
                (Cell::Compound(f, arity, a), Cell::Compound(g, other, b)) if (f, arity) == (g, other) => {
                    has_met_keys |= f == syms::DICT && arity > 3;
                    pairs.extend((0..arity).rev().map(|n| (Cell::Ref(a + n), Cell::Ref(b + n))))
                }
                (left, right) if left == right && !left.is_var() => {}
                (left, right) => return Ok(Some(([left, right], has_met_keys))),
            }
        }
        Ok(None)
    }

    pub fn equal(&mut self, left: Cell, right: Cell) -> Tried<bool> {
        Ok(self.difference(left, right, |a, b| a == b)?.is_none())
    }

    pub fn is_variant(&mut self, left: Cell, right: Cell) -> Tried<bool> {
        let (mut there, mut back) = (FxHashMap::default(), FxHashMap::default());
        let is_same = |a, b| *there.entry(a).or_insert(b) == b && *back.entry(b).or_insert(a) == a;
        Ok(self.difference(left, right, is_same)?.is_none())
    }

    pub fn compare(&mut self, left: Cell, right: Cell) -> Tried<Ordering> {
        if let (Cell::Int(a), Cell::Int(b)) = (left, right) {
            return self.spend(1).map(|()| a.cmp(&b));
        }
        let Some(([left, right], has_met_keys)) = self.difference(left, right, |a, b| a == b)? else {
            return Ok(Ordering::Equal);
        };
        if has_met_keys {
            self.note(Caveat::OrderOfKeys);
        }
        if left.is_dict() != right.is_dict() && left.functor().map(|own| own.1) == right.functor().map(|own| own.1) {
            return Err(Signal::unusual());
        }
        if let (Cell::Ref(a), Cell::Ref(b)) = (left, right) {
            self.note(Caveat::OrderOfVariables);
            return Ok(a.cmp(&b));
        }
        if let (Cell::Atom(a), Cell::Atom(b))
        | (Cell::String(a), Cell::String(b))
        | (Cell::Compound(a, ..), Cell::Compound(b, ..)) = (left, right)
        {
            self.spend(self.text(a).len().min(self.text(b).len()) / BYTES_FOR_A_CELL)?;
        }
        let rank = |cell: Cell| match cell {
            Cell::Ref(_) => 0,
            Cell::Float(_) if !self.traits.orders_numbers_by_value => 1,
            Cell::Float(_) | Cell::Int(_) | Cell::Big(_) => 2,
            Cell::String(_) => 3,
            Cell::NIL if self.traits.has_reserved_nil => 4,
            Cell::Atom(_) => 5,
            _ => 6,
        };
        let name = |sym| (sym != syms::NIL || !self.traits.has_reserved_nil, self.symbols.text(sym));
        Ok(match (left, right) {
            _ if rank(left) != rank(right) => rank(left).cmp(&rank(right)),
            (Cell::Int(a), Cell::Int(b)) => a.cmp(&b),
            (Cell::Atom(a), Cell::Atom(b)) | (Cell::String(a), Cell::String(b)) => name(a).cmp(&name(b)),
            (Cell::Compound(f, a, _), Cell::Compound(g, b, _)) => (a, name(f)).cmp(&(b, name(g))),
            _ => self.compare_numbers(left, right).ok_or_else(Signal::unusual)?,
        })
    }

    /// Of two different numbers with one value, the float comes first. `None` where systems may disagree.
    fn compare_numbers(&self, left: Cell, right: Cell) -> Option<Ordering> {
        let whole = |cell| match cell {
            Cell::Int(value) => Some(BigInt::from(value)),
            Cell::Big(place) => Some(BigInt::clone(self.big(place))),
            _ => None,
        };
        if let Some((a, b)) = whole(left).zip(whole(right)) {
            return Some(a.cmp(&b));
        }
        let value =
            |cell| if let Cell::Float(bits) = cell { Some(f64::from_bits(bits)) } else { whole(cell)?.to_f64() };
        let (a, b) = (value(left)?, value(right)?);
        match a.partial_cmp(&b)? {
            Ordering::Equal if a.abs() >= 2f64.powi(53) || left.is_integer() == right.is_integer() => None,
            order => Some(order.then(left.is_integer().cmp(&right.is_integer()))),
        }
    }

    /// Sorts by the first of each pair, and keeps the order of equal ones.
    pub fn sort(&mut self, mut items: Vec<(Cell, Cell)>, is_descending: bool) -> Tried<Vec<(Cell, Cell)>> {
        // A merge sort of our own, because a comparison may stop the run.
        // The caller has the items once more, and will have them in order.
        self.spend_holding(items.len(), 3 * size_of_val(&items[..]) / 2)?;
        let (mut merged, mut width) = (Vec::with_capacity(items.len()), 1);
        let swaps = if is_descending { Ordering::Less } else { Ordering::Greater };
        while width < items.len() {
            for run in items.chunks(2 * width) {
                let (mut left, mut right) = run.split_at(width.min(run.len()));
                while let ([a, ..], [b, ..]) = (left, right) {
                    let side = if self.compare(a.0, b.0)? == swaps { &mut right } else { &mut left };
                    merged.extend(side.split_off_first());
                }
                merged.extend(left.iter().chain(right));
            }
            std::mem::swap(&mut items, &mut merged);
            merged.clear();
            width *= 2;
        }
        Ok(items)
    }
}
