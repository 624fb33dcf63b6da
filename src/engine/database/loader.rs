//! What the engine asks about the program that it runs, and how it keeps the answers for a run.

use super::procedures::{Database, Definition, Procedure};
use crate::engine::compile::{HomeId, Link};
use crate::engine::store::{Heap, Tried};
use crate::term::Atom;

/// A predicate of the real system or of its standard libraries.
#[derive(Clone, Copy)]
pub(crate) struct Standard {
    pub is_system: bool,
    /// It is a hook, or only some versions have it.
    pub is_doubtful: bool,
}

pub(crate) trait Loader {
    /// What a call from the user's code reaches. It is asked once for each link in each run, and adds the procedure to the
    /// database when it first meets it. It stops the run where the real system may do anything else.
    fn resolve(&self, heap: &mut Heap, database: &mut Database, link: Link) -> Tried<Definition>;

    /// The row of the built-in that such a call certainly reaches. Unlike [`Loader::resolve`], it is asked of calls that may
    /// never be made, so it has no effect.
    fn native(&self, heap: &Heap, link: Link) -> Option<u16>;

    /// What the real system has under a name, whether the engine knows it or not.
    fn standard(&self, heap: &Heap, link: Link) -> Option<Standard>;

    fn module_of(&self, home: HomeId) -> Atom;

    /// The home of a goal with a module prefix.
    fn with_prefix(&self, home: HomeId, module: Atom) -> HomeId;

    /// Whether `assertz/1` in a home reaches the procedure that a call there does. It does not reach an inherited one.
    fn may_change(&self, home: HomeId, procedure: &Procedure) -> bool;

    /// Is told before the run looks at a global variable.
    fn use_state(&self) -> Tried<()>;

    /// Whether the program has clauses for a hook of `user`.
    fn has_hook(&self, name: &str, arity: usize) -> bool;

    /// The operators that `write/1` may know or not.
    fn doubtful_operators(&self) -> &[Atom];

    /// Whether a SWI-Prolog is installed that is older than version 10.
    fn is_before_version_10(&self) -> bool;
}

impl Database {
    #[inline]
    pub(in crate::engine) fn definition(
        &mut self,
        heap: &mut Heap,
        loader: &dyn Loader,
        link: u32,
    ) -> Tried<Definition> {
        match self.definitions.get(link as usize) {
            Some(&Some(known)) => Ok(known),
            _ => self.resolve(heap, loader, link),
        }
    }

    #[cold]
    fn resolve(&mut self, heap: &mut Heap, loader: &dyn Loader, link: u32) -> Tried<Definition> {
        let definition = match self.links.link(link) {
            (HomeId::LIBRARY, name, arity) => {
                self.standard(heap, heap.symbols.atom(name), arity)?.expect("the library calls only what it has")
            }
            own => loader.resolve(heap, self, own)?,
        };
        self.definitions.resize(self.definitions.len().max(link as usize + 1), None);
        self.resolved.push(link);
        Ok(*self.definitions[link as usize].insert(definition))
    }

    /// Has each link resolved again at its next use. Gives those that were resolved.
    pub(in crate::engine) fn unlink(&mut self) -> Vec<u32> {
        self.resolved.iter().for_each(|&link| self.definitions[link as usize] = None);
        std::mem::take(&mut self.resolved)
    }
}
