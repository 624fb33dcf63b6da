//! The clauses of a procedure in lists that can change while calls go through them.
//!
//! A call sees the clauses as they were when it began, which is Prolog's logical update view. So each change counts as a new
//! *generation*, and an erased clause stays in its lists until no call can see it.

use std::collections::VecDeque;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use crate::engine::compile::Clause;
use crate::engine::store::{Cell, Heap, Tried, Word};

/// Up to this many clauses are searched one by one.
const FEW: usize = 12;

/// An argument is not indexed if more clauses have a variable there, since each of them is in the list of every key.
const MOST_UNKEYED: usize = 8;

/// How many of the first arguments are compared before a clause is tried.
pub(crate) const KEYED: usize = 4;

/// About how many bytes a clause takes in the entries, the lists and an index.
const OVERHEAD: usize = 192;

pub(crate) type Keys = [Word; KEYED];

/// What an argument of a head is indexed by.
pub(super) fn key_of(heap: &mut Heap, argument: Cell) -> Word {
    match argument {
        Cell::Slot(_) | Cell::Unknown => Word::NO_KEY,
        Cell::Shape(name, arity, _) => Word::functor(name, arity),
        constant => heap.pinned_word(constant),
    }
}

struct Entry {
    clause: Rc<Clause>,
    keys: Keys,
    /// The generation in which it was added, and that in which it was erased.
    born: u32,
    erased: u32,
}

const NEVER: u32 = u32::MAX;

/// Some of the entries, in the order of the clauses.
#[derive(Clone, Default)]
struct List {
    items: VecDeque<u32>,
    /// The position of the first item. It goes down as clauses are put in front, so that the others keep theirs.
    start: i32,
    /// How many of the first items are known to be erased.
    erased: u32,
}

impl List {
    fn add(&mut self, entry: u32, is_first: bool) {
        if is_first {
            self.items.push_front(entry);
            (self.start, self.erased) = (self.start - 1, 0);
        } else {
            self.items.push_back(entry);
        }
    }
}

#[derive(Default)]
enum Index {
    #[default]
    Unmade,
    Useless,
    /// The list for each key that a clause has, and that for all other keys.
    Lists(FxHashMap<Word, u32>, u32),
}

/// How far a call has come through a list.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Cursor {
    list: u32,
    position: i32,
    generation: u32,
}

pub(crate) struct Clauses {
    entries: Vec<Entry>,
    /// The first has all entries.
    lists: Vec<List>,
    indexes: [Index; KEYED],
    generation: u32,
    erased: usize,
}

impl Default for Clauses {
    fn default() -> Clauses {
        Clauses {
            entries: Vec::new(),
            lists: vec![List::default()],
            indexes: Default::default(),
            generation: 0,
            erased: 0,
        }
    }
}

/// Adds an entry to an index.
fn index(index: &mut Index, lists: &mut Vec<List>, entry: u32, key: Word, is_first: bool) {
    let Index::Lists(by_key, unkeyed) = index else { return };
    if key != Word::NO_KEY {
        let list = *by_key.entry(key).or_insert_with(|| {
            lists.push(lists[*unkeyed as usize].clone());
            lists.len() as u32 - 1
        });
        lists[list as usize].add(entry, is_first);
    } else if lists[*unkeyed as usize].items.len() < MOST_UNKEYED {
        by_key.values().chain([&*unkeyed]).for_each(|&list| lists[list as usize].add(entry, is_first));
    } else {
        *index = Index::Useless;
    }
}

impl Clauses {
    pub fn len(&self) -> usize {
        self.entries.len() - self.erased
    }

    /// Those that are not erased, in order.
    pub fn all(&self) -> impl Iterator<Item = &Rc<Clause>> {
        self.rest(Cursor { list: 0, position: self.lists[0].start, generation: self.generation })
    }

    /// The bytes that a clause takes here.
    pub(super) fn bytes_of(clause: &Clause) -> usize {
        clause.bytes() + OVERHEAD
    }

    pub fn add(&mut self, heap: &mut Heap, clause: Rc<Clause>, is_first: bool) {
        let keys =
            std::array::from_fn(|n| clause.head().get(n).map_or(Word::NO_KEY, |&argument| key_of(heap, argument)));
        self.generation += 1;
        heap.budget.make_room(&mut self.entries);
        self.insert(Entry { clause, keys, born: self.generation, erased: NEVER }, is_first);
    }

    fn insert(&mut self, entry: Entry, is_first: bool) {
        let number = self.entries.len() as u32;
        self.lists[0].add(number, is_first);
        for (own, key) in self.indexes.iter_mut().zip(entry.keys) {
            index(own, &mut self.lists, number, key, is_first);
        }
        self.entries.push(entry);
    }

    pub fn clause(&self, entry: u32) -> &Rc<Clause> {
        &self.entries[entry as usize].clause
    }

    /// Returns `false` if it was erased already.
    pub fn erase(&mut self, entry: u32) -> bool {
        let is_there = self.entries[entry as usize].erased == NEVER;
        if is_there {
            (self.generation, self.erased) = (self.generation + 1, self.erased + 1);
            self.entries[entry as usize].erased = self.generation;
        }
        is_there
    }

    /// Whether most entries are erased. Freeing them only then takes constant time for each.
    #[inline]
    pub fn needs_tidying(&self) -> bool {
        self.erased > FEW && self.erased > self.len()
    }

    /// Frees the erased clauses. No call may be going through the lists.
    pub fn tidy(&mut self, heap: &mut Heap) -> Tried<()> {
        heap.spend(self.entries.len())?;
        let Clauses { entries, lists, generation, .. } = std::mem::take(self);
        let mut entries = Vec::from_iter(entries.into_iter().map(Some));
        self.generation = generation;
        for entry in lists[0].items.iter().filter_map(|&number| entries[number as usize].take()) {
            if entry.erased == NEVER {
                self.insert(entry, false);
            } else if entry.clause.is_transient {
                heap.kept = heap.kept.saturating_sub(Clauses::bytes_of(&entry.clause));
            }
        }
        Ok(())
    }

    /// The start of the shortest list that has all clauses which a call with these keys may match.
    pub fn candidates(&mut self, heap: &mut Heap, keys: &Keys) -> Tried<Cursor> {
        let (mut best, length) = (0, |lists: &[List], list: u32| lists[list as usize].items.len());
        for (n, &key) in keys.iter().enumerate().filter(|&(_, &key)| key != Word::NO_KEY) {
            if length(&self.lists, best) <= FEW {
                break;
            } else if matches!(self.indexes[n], Index::Unmade) {
                self.make_index(heap, n)?;
            }
            if let Index::Lists(by_key, unkeyed) = &self.indexes[n] {
                let list = *by_key.get(&key).unwrap_or(unkeyed);
                best = if length(&self.lists, list) < length(&self.lists, best) { list } else { best };
            }
        }
        let list = &mut self.lists[best as usize];
        while list.items.get(list.erased as usize).is_some_and(|&entry| self.entries[entry as usize].erased != NEVER) {
            list.erased += 1;
        }
        Ok(Cursor { list: best, position: list.start + list.erased as i32, generation: self.generation })
    }

    fn make_index(&mut self, heap: &mut Heap, argument: usize) -> Tried<()> {
        heap.spend(4 * self.entries.len())?;
        self.indexes[argument] = Index::Lists(FxHashMap::default(), self.lists.len() as u32);
        self.lists.push(List::default());
        for at in 0..self.entries.len() {
            let number = self.lists[0].items[at];
            let Entry { keys, erased, .. } = self.entries[number as usize];
            if erased == NEVER {
                index(&mut self.indexes[argument], &mut self.lists, number, keys[argument], false);
            }
        }
        Ok(())
    }

    fn is_visible(&self, entry: u32, cursor: Cursor) -> bool {
        let Entry { born, erased, .. } = self.entries[entry as usize];
        (born..erased).contains(&cursor.generation)
    }

    /// Moves a cursor on to the next clause whose keys do not clash with these, and gives its entry.
    #[inline]
    pub fn seek(&self, heap: &mut Heap, cursor: &mut Cursor, keys: &Keys) -> Tried<Option<u32>> {
        let (list, first) = (&self.lists[cursor.list as usize], cursor.position);
        let agrees = |(&own, &given): (&Word, &Word)| own == given || own == Word::NO_KEY || given == Word::NO_KEY;
        let found = loop {
            match list.items.get((cursor.position - list.start) as usize) {
                Some(&entry)
                    if !(self.entries[entry as usize].keys.iter().zip(keys).all(agrees)
                        && self.is_visible(entry, *cursor)) =>
                {
                    cursor.position += 1
                }
                found => break found.copied(),
            }
        };
        heap.spend((cursor.position - first) as usize).map(|()| found)
    }

    /// The clauses that a call has yet to come to.
    pub fn rest(&self, cursor: Cursor) -> impl Iterator<Item = &Rc<Clause>> {
        self.between(cursor, None)
    }

    /// The clauses from one cursor up to a later one of the same call.
    pub fn between(&self, from: Cursor, to: Option<Cursor>) -> impl Iterator<Item = &Rc<Clause>> {
        let list = &self.lists[from.list as usize];
        let end = to.map_or(list.items.len(), |to| (to.position - list.start) as usize);
        let items = list.items.range((from.position - list.start) as usize..end);
        items.filter(move |&&entry| self.is_visible(entry, from)).map(|&entry| self.clause(entry))
    }
}

impl Cursor {
    pub fn advanced(self) -> Cursor {
        Cursor { position: self.position + 1, ..self }
    }
}
