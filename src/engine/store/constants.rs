//! A table of interned values, from which the collector frees those that nothing refers to.

use std::borrow::Borrow;
use std::hash::Hash;
use std::rc::Rc;

use num_bigint::BigInt;
use rustc_hash::FxHashMap;

use super::marks::Marks;

/// About how many bytes the tables and the allocator take for one value, besides the value itself.
const OVERHEAD: usize = 112;

pub(super) trait Constant: Clone + Eq + Hash {
    fn bytes(&self) -> usize;
}

impl Constant for Rc<str> {
    fn bytes(&self) -> usize {
        self.len()
    }
}

/// A number that does not fit into a word.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Wide {
    Int(i64),
    Big(Rc<BigInt>),
    Float(u64),
}

impl Constant for Wide {
    fn bytes(&self) -> usize {
        if let Wide::Big(value) = self { value.bits() as usize / 8 + size_of::<BigInt>() } else { 0 }
    }
}

pub(super) struct Constants<T> {
    /// Each with whether it is pinned.
    values: Vec<Option<(T, bool)>>,
    places: FxHashMap<T, u32>,
    free: Vec<u32>,
    pub bytes: usize,
}

impl<T> Default for Constants<T> {
    fn default() -> Self {
        Constants { values: Vec::new(), places: FxHashMap::default(), free: Vec::new(), bytes: 0 }
    }
}

impl<T: Constant> Constants<T> {
    pub fn len(&self) -> usize {
        self.values.len()
    }

    pub fn find<Key: Eq + Hash + ?Sized>(&self, value: &Key) -> Option<u32>
    where
        T: Borrow<Key>,
    {
        self.places.get(value).copied()
    }

    pub fn intern(&mut self, value: T) -> u32 {
        *self.places.entry(value).or_insert_with_key(|value| {
            self.bytes += value.bytes() + OVERHEAD;
            let place = self.free.pop().unwrap_or_else(|| {
                self.values.push(None);
                self.values.len() as u32 - 1
            });
            self.values[place as usize] = Some((value.clone(), false));
            place
        })
    }

    /// Makes the place of a value one that [`Constants::find`] does not give.
    pub fn hide(&mut self, value: &T) {
        self.places.remove(value);
    }

    #[inline]
    pub fn get(&self, place: u32) -> &T {
        &self.values[place as usize].as_ref().expect("what a term refers to is not freed").0
    }

    /// Keeps a value for good. Whatever refers to one from outside the heap pins it, since the collector does not look there.
    #[inline]
    pub fn pin(&mut self, place: u32) {
        if let Some((_, is_pinned)) = &mut self.values[place as usize] {
            *is_pinned = true;
        }
    }

    /// Frees the values that are neither marked nor pinned.
    pub fn sweep(&mut self, used: &Marks) {
        for (place, slot) in (0..).zip(&mut self.values) {
            if let Some((value, _)) = slot.take_if(|(_, is_pinned)| !*is_pinned && !used.has(place)) {
                self.bytes -= value.bytes() + OVERHEAD;
                self.places.remove(&value);
                self.free.push(place);
            }
        }
    }
}
