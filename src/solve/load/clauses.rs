//! The clauses of one predicate, and which of them a call may match.
//!
//! A call holds the list as it was when it began, and a change then works on a copy. That is
//! Prolog's logical update view.

use std::collections::VecDeque;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::code::Code;
use crate::solve::store::{Cell, Heap, Tried};

pub(crate) type List = VecDeque<Rc<Code>>;

type Index = FxHashMap<Cell, Rc<List>>;

/// Up to this many clauses are searched one by one.
const FEW: usize = 12;

/// How many of the first arguments are compared before a clause is tried.
const KEYED: usize = 4;

#[derive(Default)]
pub(crate) struct Clauses {
    pub all: Rc<List>,
    /// For each argument that a call has had bound, the clauses by its key. `None` once a clause has none.
    indexes: [Option<Option<Index>>; KEYED],
}

/// The clauses that a call has yet to try.
#[derive(Clone)]
pub(crate) struct Candidates {
    pub list: Rc<List>,
    pub next: u32,
}

impl Candidates {
    /// Passes over the clauses whose heads plainly clash with `args`, which are dereferenced.
    #[inline]
    pub fn skip_clashes(&mut self, heap: &mut Heap, args: &[Cell]) -> Tried<()> {
        let clashes = |(part, arg): (&Cell, &Cell)| part.key().zip(arg.key()).is_some_and(|(a, b)| a != b);
        while self.first().is_some_and(|code| code.head().iter().zip(args).take(KEYED).any(clashes)) {
            heap.spend(1)?;
            self.next += 1;
        }
        Ok(())
    }

    pub fn first(&self) -> Option<&Rc<Code>> {
        self.list.get(self.next as usize)
    }
}

/// A list that can be changed. Its copy is paid for.
fn own<'a>(list: &'a mut Rc<List>, heap: &mut Heap) -> Tried<&'a mut List> {
    if Rc::strong_count(list) > 1 {
        heap.spend(list.len())?;
    }
    Ok(Rc::make_mut(list))
}

impl Clauses {
    pub fn add(&mut self, heap: &mut Heap, mut code: Code, is_first: bool) -> Tried<()> {
        let neighbour = if is_first { self.all.front() } else { self.all.back() };
        code.order = neighbour.map_or(0, |other| other.order + if is_first { -1 } else { 1 });
        let (code, push) = (Rc::new(code), if is_first { List::push_front } else { List::push_back });
        for (n, slot) in self.indexes.iter_mut().enumerate() {
            let Some(Some(index)) = slot else { continue };
            match code.parts[n].key() {
                Some(key) => push(own(index.entry(key).or_default(), heap)?, code.clone()),
                None => *slot = Some(None),
            }
        }
        push(own(&mut self.all, heap)?, code);
        Ok(())
    }

    pub fn remove(&mut self, heap: &mut Heap, code: &Code) -> Tried<()> {
        if code.is_erased.replace(true) {
            return Ok(());
        }
        heap.release(&code.stored);
        let indexed = self.indexes.iter_mut().zip(&code.parts);
        let buckets = indexed.filter_map(|(index, part)| index.as_mut()?.as_mut()?.get_mut(&part.key()?));
        for list in buckets.chain([&mut self.all]) {
            let list = own(list, heap)?;
            let at = list.partition_point(|other| other.order < code.order);
            heap.spend(at.min(list.len() - at) / 16)?;
            list.remove(at);
        }
        Ok(())
    }

    /// The clauses that a call with these dereferenced arguments may match, and perhaps others.
    pub fn candidates(&mut self, heap: &mut Heap, args: &[Cell]) -> Tried<Candidates> {
        let mut best = self.all.clone();
        for (n, (index, arg)) in self.indexes.iter_mut().zip(args).enumerate() {
            let Some(key) = arg.key().filter(|_| best.len() > FEW) else { continue };
            heap.spend(if index.is_none() { 4 * self.all.len() } else { 0 })?;
            let index = index.get_or_insert_with(|| {
                let mut index = Index::default();
                for code in self.all.iter() {
                    Rc::make_mut(index.entry(code.parts[n].key()?).or_default()).push_back(code.clone());
                }
                Some(index)
            });
            let bucket = index.as_ref().map(|index| index.get(&key).cloned().unwrap_or_default());
            best = bucket.filter(|bucket| bucket.len() < best.len()).unwrap_or(best);
        }
        Ok(Candidates { list: best, next: 0 })
    }
}
