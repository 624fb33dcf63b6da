//! The hashes that stand for equality when the analysis decides what an edit has left unchanged.
//!
//! A collision would keep a stale result, and so give a false warning. With 128 bits of SipHash, as the Rust compiler
//! uses for the same job, that is too unlikely to matter. The quick hash of the hash tables is not good enough for it.

use std::hash::Hash;

use rustc_stable_hash::{FromStableHash, SipHasher128Hash, StableSipHasher128};

pub(super) type Hasher = StableSipHasher128;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Digest([u64; 2]);

impl FromStableHash for Digest {
    type Hash = SipHasher128Hash;

    fn from(hash: SipHasher128Hash) -> Digest {
        Digest(hash.0)
    }
}

impl Digest {
    pub fn of(value: impl Hash) -> Digest {
        let mut hasher = Hasher::new();
        value.hash(&mut hasher);
        hasher.finish()
    }
}
