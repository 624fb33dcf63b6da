//! Which clauses of a small, static procedure a call may match.
//!
//! A set of clauses is one word, with a bit for each. Each argument that tells clauses apart maps its key to a set, and a call
//! intersects these until at most one clause is left. So a choice is left only if another clause fits all those arguments.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::clauses::key_of;
use crate::engine::compile::{Clause, Register};
use crate::engine::store::{Heap, Word};

/// How many of the first arguments may tell clauses apart. A call looks at each, unless an earlier one has decided.
const MOST_COLUMNS: usize = 8;

/// Up to so many keys are searched one by one, which is quicker than hashing.
const FEW_KEYS: usize = 8;

pub(crate) struct Column {
    pub argument: Register,
    /// The clauses that have a variable there.
    unkeyed: u64,
    few: Vec<(Word, u64)>,
    many: FxHashMap<Word, u64>,
}

impl Column {
    /// The clauses that an argument with a key may match.
    #[inline(always)]
    pub fn clauses(&self, key: Word) -> u64 {
        if let Some(&(_, clauses)) = self.few.iter().find(|&&(own, _)| own == key) {
            return clauses;
        }
        if self.few.is_empty() { self.many.get(&key).copied().unwrap_or(self.unkeyed) } else { self.unkeyed }
    }
}

#[derive(Default)]
pub(crate) struct Selector {
    /// The address of each clause. For `=>` rules the sets have one more bit, which stands for the error when none matches.
    pub entries: Vec<u32>,
    pub all: u64,
    pub columns: Vec<Column>,
}

impl Selector {
    pub const MOST_CLAUSES: usize = u64::BITS as usize - 1;

    pub fn new(heap: &mut Heap, clauses: &[Rc<Clause>], entries: Vec<u32>, is_single_sided: bool) -> Selector {
        let error = u64::from(is_single_sided) << clauses.len();
        let arity = clauses.first().filter(|_| clauses.len() > 1).map_or(0, |clause| clause.head().len());
        let column = |argument: usize| {
            let mut many = FxHashMap::<Word, u64>::default();
            for (n, clause) in clauses.iter().enumerate() {
                *many.entry(key_of(heap, clause.head()[argument])).or_default() |= 1 << n;
            }
            let unkeyed = many.remove(&Word::NO_KEY).unwrap_or(0) | error;
            many.values_mut().for_each(|clauses| *clauses |= unkeyed);
            let few = if many.len() <= FEW_KEYS { Vec::from_iter(many.drain()) } else { Vec::new() };
            (few.len() + many.len() > 0).then_some(Column { argument: argument as Register, unkeyed, few, many })
        };
        let columns = (0..arity.min(MOST_COLUMNS)).filter_map(column).collect();
        Selector { entries, all: ((1 << clauses.len()) - 1) | error, columns }
    }

    /// The address of the only clause that a call can match whose first argument is a list cell.
    pub fn only_for_list(&self) -> Option<u32> {
        let clauses = self.columns.first().filter(|column| column.argument == 0)?.clauses(Word::CONS);
        self.entries.get(clauses.trailing_zeros() as usize).copied().filter(|_| clauses.is_power_of_two())
    }
}
