//! Numbers for the modules, names and places that compiled code refers to.

use rustc_hash::FxHashMap;

use crate::program::FileId;
use crate::solve::store::{Place, Sym};
use crate::term::Atom;

/// Where a goal's name is looked up: in a file, perhaps in a plunit unit or after a module prefix.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Home {
    pub file: FileId,
    pub unit: Option<Atom>,
    pub prefix: Option<Atom>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct HomeId(u32);

impl HomeId {
    /// That of the solver's own library, whose goals the user never sees.
    pub const LIBRARY: HomeId = HomeId(u32::MAX);
}

/// A place in the user's text, or none.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Site(u32);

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
    homes: Vec<Home>,
    links: Vec<Link>,
    numbers: FxHashMap<Link, u32>,
    places: Vec<Place>,
}

impl Links {
    pub fn home_id(&mut self, home: Home) -> HomeId {
        HomeId(self.homes.iter().position(|own| *own == home).unwrap_or_else(|| {
            self.homes.push(home);
            self.homes.len() - 1
        }) as u32)
    }

    pub fn home(&self, id: HomeId) -> Option<Home> {
        self.homes.get(id.0 as usize).copied()
    }

    pub fn number(&mut self, link: Link) -> u32 {
        *self.numbers.entry(link).or_insert_with(|| {
            self.links.push(link);
            self.links.len() as u32 - 1
        })
    }

    pub fn link(&self, number: u32) -> Link {
        self.links[number as usize]
    }

    pub fn site(&mut self, place: Place) -> Site {
        self.places.push(place);
        Site(self.places.len() as u32 - 1)
    }

    pub fn place(&self, site: Site) -> Option<Place> {
        self.places.get(site.0 as usize).copied()
    }
}
