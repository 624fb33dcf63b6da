//! A map whose keys are terms, variables or atoms.

use std::hash::Hash;

use rustc_hash::FxHashMap;

/// A key that is a small number, as a place in an arena is.
pub(crate) trait Numbered: Copy + Eq + Hash {
    fn number(self) -> usize;
}

/// Low keys index a vector, which is several times faster than hashing; the others are hashed. The vector's length
/// stays in proportion to the number of entries, so a few keys of a huge arena take little memory.
#[derive(Debug)]
pub(crate) struct Table<K, V> {
    low: Vec<Option<V>>,
    high: FxHashMap<K, V>,
    len: usize,
}

/// The vector grows to hold a key only if the key is below `FREE_SLOTS`, plus this many for each entry. A higher value
/// would hash fewer keys, and leave more slots empty.
const SLOTS_PER_ENTRY: usize = 32;
/// Keys below this always go into the vector, so that the terms of a clause of ordinary size are never hashed.
const FREE_SLOTS: usize = 256;

impl<K, V> Default for Table<K, V> {
    fn default() -> Self {
        Table { low: Vec::new(), high: FxHashMap::default(), len: 0 }
    }
}

impl<K: Numbered, V: Copy> Table<K, V> {
    pub fn len(&self) -> usize {
        self.len
    }

    #[inline]
    pub fn get(&self, key: K) -> Option<V> {
        match self.low.get(key.number()) {
            Some(&slot) => slot,
            None => self.high.get(&key).copied(),
        }
    }

    pub fn has(&self, key: K) -> bool {
        self.get(key).is_some()
    }

    /// Returns the value that `key` had.
    #[inline]
    pub fn insert(&mut self, key: K, value: V) -> Option<V> {
        let old = match self.low.get_mut(key.number()) {
            Some(slot) => slot.replace(value),
            None => self.insert_high(key, value),
        };
        self.len += usize::from(old.is_none());
        old
    }

    fn insert_high(&mut self, key: K, value: V) -> Option<V> {
        if key.number() >= FREE_SLOTS + self.len * SLOTS_PER_ENTRY {
            return self.high.insert(key, value);
        }
        // Each growth moves the hashed keys that then fit into the vector. Doubling keeps the number of such passes
        // logarithmic.
        self.low.resize((key.number() + 1).next_power_of_two().max(32), None);
        let low = &mut self.low;
        self.high.retain(|key, value| low.get_mut(key.number()).map(|slot| *slot = Some(*value)).is_none());
        self.low[key.number()].replace(value)
    }

    /// The value of `key`, which `make` gives if there is none yet.
    pub fn get_or_insert(&mut self, key: K, make: impl FnOnce() -> V) -> V {
        self.get(key).unwrap_or_else(|| {
            let value = make();
            self.insert(key, value);
            value
        })
    }

    pub fn remove(&mut self, key: K) {
        let old = match self.low.get_mut(key.number()) {
            Some(slot) => slot.take(),
            None => self.high.remove(&key),
        };
        self.len -= usize::from(old.is_some());
    }

    /// Takes constant time, however large the table has been.
    pub fn clear(&mut self) {
        self.low.clear();
        self.len = 0;
        if self.high.capacity() > FREE_SLOTS { self.high = FxHashMap::default() } else { self.high.clear() }
    }
}

impl<K: Numbered, V: Copy> std::ops::Index<K> for Table<K, V> {
    type Output = V;

    fn index(&self, key: K) -> &V {
        self.low.get(key.number()).map_or_else(|| self.high.get(&key), Option::as_ref).expect("the key is in the table")
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::RngExt;
    use proptest::test_runner::{RngAlgorithm, TestRng};

    use super::*;

    impl Numbered for usize {
        fn number(self) -> usize {
            self
        }
    }

    #[test]
    fn it_agrees_with_a_hash_map_while_keys_move_into_the_vector() {
        let (mut rng, mut table) = (TestRng::from_seed(RngAlgorithm::ChaCha, &[3; 32]), Table::default());
        for range in [10, 50_000, 1000, 10_000_000] {
            let mut model = FxHashMap::default();
            let keys: Vec<usize> = (0..5000).map(|_| rng.random_range(0..range)).collect();
            for (step, &key) in keys.iter().enumerate() {
                assert_eq!(table.insert(key, step), model.insert(key, step));
                let earlier = keys[rng.random_range(0..=step)];
                assert_eq!((table.get(earlier), table.len()), (model.get(&earlier).copied(), model.len()));
                if step % 3 == 0 {
                    table.remove(earlier);
                    model.remove(&earlier);
                }
            }
            assert!(model.iter().all(|(&key, &value)| table[key] == value));
            table.clear();
            assert!(keys.iter().all(|&key| !table.has(key)));
        }
    }

    #[test]
    fn a_high_key_takes_no_more_room_than_a_low_one() {
        let mut table = Table::default();
        (0..100).chain([4_000_000_000]).for_each(|key: usize| _ = table.insert(key, ()));
        assert!(table.has(4_000_000_000) && table.low.len() <= FREE_SLOTS);
    }
}
