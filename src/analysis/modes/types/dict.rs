//! Sets of dicts, by their keys. The tag is ignored.
//!
//! A dict that is written out has exactly its keys, so its type is *closed*. `Car.seats` shows only that `Car` has one
//! key among others, so that type is *open*. The two have nothing in common if the closed one lacks `seats`.

use super::draft::Draft;
use super::{Type, kind};
use crate::term::{Atom, Numbered};

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(in crate::analysis) struct Dict {
    /// In the order of the atoms' numbers.
    pub fields: Vec<Field>,
    /// It has no key besides those of `fields`.
    pub is_closed: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(in crate::analysis) struct Field {
    pub key: Atom,
    /// Of the value, if the key is there. It is empty if the key cannot be there.
    pub value: Type,
    pub is_required: bool,
}

/// A dict with more keys is a table, and counts as any dict.
const MOST_KEYS: usize = 32;

impl Dict {
    pub const ANY: Dict = Dict { fields: Vec::new(), is_closed: false };

    /// The dicts that have all these keys.
    pub fn with(entries: impl Iterator<Item = (Atom, Type)>, is_closed: bool) -> Dict {
        let mut fields = Vec::from_iter(entries.map(|(key, value)| Field { key, value, is_required: true }));
        fields.sort_by_key(|field| field.key.number());
        Dict { fields, is_closed }
    }

    pub fn field(&self, key: Atom) -> Field {
        self.fields.iter().copied().find(|field| field.key == key).unwrap_or(Dict::other_field(key, self.is_closed))
    }

    fn other_field(key: Atom, is_closed: bool) -> Field {
        Field { key, value: if is_closed { Type::EMPTY } else { Type::ANY }, is_required: false }
    }

    /// The fields of both, for each key that either lists.
    pub(super) fn paired(&self, other: &Dict) -> impl Iterator<Item = (Field, Field)> {
        let mut keys = Vec::from_iter(self.fields.iter().chain(&other.fields).map(|field| field.key));
        keys.sort_by_key(|key| key.number());
        keys.dedup();
        keys.into_iter().map(|key| (self.field(key), other.field(key)))
    }

    fn combined(&self, other: &Dict, is_closed: bool, each: impl Fn(Field, Field) -> (Type, bool)) -> Dict {
        let fields = self.paired(other).map(|(own, other)| {
            let (value, is_required) = each(own, other);
            Field { key: own.key, value, is_required }
        });
        Dict { fields: fields.filter(|field| *field != Dict::other_field(field.key, is_closed)).collect(), is_closed }
    }

    pub(super) fn join(&self, other: &Dict) -> Dict {
        let joined = self.combined(other, self.is_closed && other.is_closed, |own, other| {
            (own.value.join(&other.value), own.is_required && other.is_required)
        });
        if joined.fields.len() > MOST_KEYS { Dict::ANY } else { joined }
    }

    /// `None` if no dict is in both.
    pub(super) fn meet(&self, other: &Dict) -> Option<Dict> {
        let met = self.combined(other, self.is_closed || other.is_closed, |own, other| {
            (own.value.meet(&other.value), own.is_required || other.is_required)
        });
        met.fields.iter().all(|field| !(field.is_required && field.value.is_empty())).then_some(met)
    }

    pub(super) fn is_within(&self, other: &Dict) -> bool {
        (self.is_closed || !other.is_closed)
            && self
                .paired(other)
                .all(|(own, other)| own.value.is_within(&other.value) && (own.is_required || !other.is_required))
    }

    /// What `put_dict/3` makes of these dicts and the `new` ones.
    pub fn put(&self, new: &Dict) -> Dict {
        self.combined(new, self.is_closed && new.is_closed, |old, new| match new.is_required {
            true => (new.value, true),
            false => (old.value.join(&new.value), old.is_required),
        })
    }

    pub(super) fn with_values(&self, change: impl Fn(Type) -> Type) -> Dict {
        self.combined(self, self.is_closed, |field, _| (change(field.value), field.is_required))
    }

    pub fn into_type(self) -> Type {
        Draft { dict: Some(self).filter(|dict| dict.fields.len() <= MOST_KEYS), ..Draft::of(kind::DICT) }.finish()
    }
}

static ANY_DICT: Dict = Dict::ANY;

impl Type {
    /// Its dicts; `None` if it has none.
    pub(in crate::analysis) fn dict(&self) -> Option<&'static Dict> {
        self.has(kind::DICT).then(|| self.parts.and_then(|parts| parts.dict()).unwrap_or(&ANY_DICT))
    }

    /// The keys that its dicts are known to have or to allow, in the order of the alphabet, each with its value.
    pub fn keys(&self) -> Vec<(Atom, Type)> {
        let fields = self.dict().into_iter().flat_map(|dict| &dict.fields).filter(|field| !field.value.is_empty());
        let mut keys = Vec::from_iter(fields.map(|field| (field.key, field.value)));
        keys.sort_by_key(|(key, _)| key.as_str());
        keys
    }

    /// A key that all dicts of `wanted` have, and that none of its own can have.
    pub fn lacks_key_of(&self, wanted: &Type) -> Option<Atom> {
        let (own, required) = (self.dict()?, wanted.dict()?.fields.iter().filter(|field| field.is_required));
        required.map(|field| field.key).filter(|&key| own.field(key).value.is_empty()).min_by_key(|key| key.as_str())
    }
}
