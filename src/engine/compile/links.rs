//! Numbers for the modules, names and places that compiled code refers to. Only the loader knows what a home or a site is.

use rustc_hash::FxHashMap;

use crate::engine::store::Sym;

/// Where a goal's name is looked up: a module, as some text sees it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct HomeId(pub u32);

impl HomeId {
    /// That of the engine's own library, whose goals the user never sees.
    pub const LIBRARY: HomeId = HomeId(u32::MAX);

    /// The numbers from this one on are for other libraries, whose goals the user does not see either.
    pub const FIRST_HIDDEN: u32 = 1 << 31;

    pub fn is_users(self) -> bool {
        self.0 < HomeId::FIRST_HIDDEN
    }
}

/// A place in the user's text, or none.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Site(pub u32);

impl Site {
    pub const NONE: Site = Site(u32::MAX);

    pub fn or(self, other: Site) -> Site {
        if self == Site::NONE { other } else { self }
    }
}

/// A name and arity in a home.
pub(crate) type Link = (HomeId, Sym, u32);

#[derive(Default)]
pub(crate) struct Links {
    links: Vec<Link>,
    numbers: FxHashMap<Link, u32>,
}

impl Links {
    #[inline]
    pub fn find(&self, link: Link) -> Option<u32> {
        self.numbers.get(&link).copied()
    }

    /// The name must be pinned.
    pub fn number(&mut self, link: Link) -> u32 {
        *self.numbers.entry(link).or_insert_with(|| {
            self.links.push(link);
            self.links.len() as u32 - 1
        })
    }

    pub fn link(&self, number: u32) -> Link {
        self.links[number as usize]
    }

    pub fn len(&self) -> usize {
        self.links.len()
    }
}
