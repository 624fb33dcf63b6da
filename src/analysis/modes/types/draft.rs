//! Building a type, and interning what lies below its root.
//!
//! Interned parts live as long as the process, as atoms do. Each distinct one costs its size once.

use std::hash::{Hash, Hasher};
use std::ops::Deref;
use std::sync::LazyLock;

use dashmap::DashMap;
use rustc_hash::FxBuildHasher;
use smallvec::SmallVec;

use super::{Constructor, Dict, Kinds, Type, kind};
use crate::term::{Atom, Numbered, atoms};

/// A type that is being built.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Draft {
    pub unlisted: Kinds,
    /// The name, kind and arity of each constructor, in the order of [`rank`].
    pub heads: SmallVec<[(Atom, Kinds, u16); 4]>,
    /// The arguments of all constructors, one after the other.
    pub args: SmallVec<[Type; 4]>,
    pub item: Type,
    /// `None` for any dict.
    pub dict: Option<Dict>,
}

/// The interned parts of a type, with what is worked out from them once.
#[derive(Debug)]
pub(super) struct Parts {
    draft: Draft,
    /// How many levels below the root say something.
    pub depth: usize,
    /// How many constructors, keys and inner types it has when it is written out.
    pub size: usize,
    /// Whether its constructors and its lists hold only ground terms.
    pub are_ground: bool,
}

/// Interned parts are equal exactly if they are at the same address.
#[derive(Clone, Copy, Debug)]
pub(super) struct Interned(&'static Parts);

impl PartialEq for Interned {
    fn eq(&self, other: &Interned) -> bool {
        std::ptr::eq(self.0, other.0)
    }
}

impl Eq for Interned {}

impl Hash for Interned {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        std::ptr::hash(self.0, hasher);
    }
}

impl Deref for Interned {
    type Target = Parts;

    fn deref(&self) -> &Parts {
        self.0
    }
}

impl Deref for Parts {
    type Target = Draft;

    fn deref(&self) -> &Draft {
        &self.draft
    }
}

static INTERNED: LazyLock<DashMap<&'static Draft, Interned, FxBuildHasher>> = LazyLock::new(DashMap::default);

impl Interned {
    fn new(draft: Draft) -> Interned {
        if let Some(known) = INTERNED.get(&draft) {
            return *known;
        }
        let inner = || draft.inner().filter(|ty| !ty.is_any());
        let keys = draft.dict.as_ref().map_or(0, |dict| dict.fields.len());
        let depth = inner().map(|ty| 1 + ty.depth()).max().unwrap_or(0);
        let size = draft.heads.len() + keys + inner().map(|ty| 1 + ty.size()).sum::<usize>();
        let are_ground = draft.inner().all(|ty| ty.is_ground());
        let parts: &'static Parts = Box::leak(Box::new(Parts { draft, depth, size, are_ground }));
        // If another thread was quicker, its copy counts.
        *INTERNED.entry(&parts.draft).or_insert(Interned(parts))
    }

    pub fn constructors(self) -> impl Iterator<Item = Constructor> {
        let mut rest: &'static [Type] = &self.0.draft.args;
        self.0.draft.heads.iter().map(move |&(name, kind, arity)| {
            let args;
            (args, rest) = rest.split_at(arity.into());
            Constructor { name, kind, args }
        })
    }

    pub fn dict(self) -> Option<&'static Dict> {
        self.0.draft.dict.as_ref()
    }
}

/// The order of constructors. It makes equal sets equal values.
pub(super) fn rank(name: Atom, arity: usize) -> (usize, usize) {
    (name.number(), arity)
}

impl Draft {
    pub fn of(unlisted: Kinds) -> Draft {
        Draft { unlisted, heads: SmallVec::new(), args: SmallVec::new(), item: Type::ANY, dict: None }
    }

    /// Adds a constructor that ranks after all that it has. It is left out if it holds no term, or none that is new.
    pub fn add(&mut self, name: Atom, kind: Kinds, args: impl Iterator<Item = Type>) {
        if self.unlisted & kind != 0 {
            return;
        }
        let first = self.args.len();
        self.args.extend(args);
        if self.args[first..].iter().any(Type::is_empty) {
            return self.args.truncate(first);
        }
        self.heads.push((name, kind, (self.args.len() - first) as u16));
    }

    fn inner(&self) -> impl Iterator<Item = Type> {
        let values = self.dict.iter().flat_map(|dict| &dict.fields).map(|field| field.value);
        self.args.iter().copied().chain(values).chain((!self.item.is_empty()).then_some(self.item))
    }

    /// The type in its one normal form, [widened](Type::bounded) if it is too large.
    pub fn finish(mut self) -> Type {
        if self.item.is_empty() || self.unlisted & kind::ITEMS == 0 {
            (self.unlisted, self.item) = (self.unlisted & !kind::ITEMS, Type::EMPTY);
        }
        self.dict.take_if(|dict| self.unlisted & kind::DICT == 0 || *dict == Dict::ANY);
        let (unlisted, mut atom) = (self.unlisted, atoms::NIL);
        let kinds = self.heads.iter().fold(unlisted, |all, &(_, kind, _)| all | kind);
        if let [(name, _, 0)] = self.heads[..] {
            atom = name;
            self.heads.clear();
        }
        let says_more = !self.heads.is_empty() || self.dict.is_some() || !(self.item.is_any() || self.item.is_empty());
        // The kinds are in the root, so types that differ only in those share their parts.
        let parts = says_more.then(|| Interned::new(Draft { unlisted: 0, ..self }));
        Type { kinds, unlisted, atom, parts }.bounded()
    }
}

impl Type {
    pub(super) fn depth(&self) -> usize {
        self.parts.map_or(0, |parts| parts.depth)
    }

    pub(super) fn size(&self) -> usize {
        self.parts.map_or(0, |parts| parts.size)
    }

    /// The type with what `change` makes of each argument, of its items and of each value. The kinds of `widened` get all
    /// their names.
    pub(super) fn rebuilt(&self, widened: Kinds, change: impl Fn(Type) -> Type) -> Type {
        let mut draft = Draft::of(self.unlisted | widened);
        for own in self.constructors() {
            draft.add(own.name, own.kind, own.args.iter().map(|&argument| change(argument)));
        }
        draft.item = change(self.item());
        draft.dict = self.dict().map(|dict| dict.with_values(&change));
        draft.finish()
    }
}
