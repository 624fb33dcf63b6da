//! Which predicates of a file can get clauses from a hook whose output is not known.
//!
//! ```prolog
//! size(small).                        % cannot: a clause made below would be apart from this one
//! term_expansion(table, Clauses) :- make_table(Clauses).
//! colour(red).                        % can
//! table.
//! ```
//!
//! SWI-Prolog warns of a clause that is apart from the others of its predicate. A program is taken to
//! load without that warning, unless its text names the predicate where the hook acts.

use super::spot::{NameAndArity, NameSet, Origin};
use crate::program::base::Program;
use crate::program::files::rule::Neck;
use crate::program::ids::{ClauseId, FileId};
use crate::syntax::{Placed, System};
use crate::term::Atom;

/// If hooks rewrite more clauses of a file, any of its predicates may get clauses from them. With so many, nearly each
/// has a rewritten neighbour anyway.
const MOST_REWRITTEN: usize = 64;

/// Whether nothing in the file lets a hook's output stand apart from its predicate. `rewritten` are the
/// indexes of all clauses that hooks may take.
pub(super) fn keeps_clauses_together(program: &Program, id: FileId, rewritten: &[u32]) -> bool {
    let file = program.file(id);
    let is_checked = |&index: &u32| program.checks_style("discontiguous", ClauseId { file: id, index });
    // The output may bring its own declaration. Searching the text spares a look at every term.
    let words = ["discontiguous", "multifile", "dynamic"];
    let places = words.iter().flat_map(|word| memchr::memmem::find_iter(file.source.text().as_bytes(), word));
    let mut clauses = places.filter_map(|at| Some(&file.source.clauses[file.source.clause_at(at as u32)?]));
    let declares = |clause: &Placed| {
        clause.directive().is_none() && words.iter().any(|word| clause.terms.mentions(Atom::new(word)))
    };
    file.system() == System::Swi
        && rewritten.len() <= MOST_REWRITTEN
        && rewritten.iter().all(is_checked)
        && !clauses.any(declares)
}

/// The predicates that may get clauses from `hook`: those next to a rewritten clause, those declared `discontiguous`,
/// and those that the hook or its input names.
pub(in crate::program) fn joinable(program: &Program, id: FileId, hook: Origin, rewritten: &[u32]) -> NameSet {
    let file = program.file(id);
    let Origin::Hook(home, hook) = hook else { return NameSet::Any };
    let Some(hook) = file.clause_with_id(hook).filter(|_| home == id) else { return NameSet::Any };
    let is_written = |index: &u32| file.rules[*index as usize].neck != Neck::Directive && !rewritten.contains(index);
    let count = file.rules.len() as u32;
    // A hook for the start or the end of the file acts there.
    let ends = [("begin_of_file", 0), ("end_of_file", count)].into_iter();
    let ends = ends.filter(|(name, _)| file.source.text().contains(name)).map(|(_, at)| at);
    let neighbours =
        rewritten.iter().copied().chain(ends).flat_map(|at| [(0..at).rfind(is_written), (at..count).find(is_written)]);
    let neighbours = neighbours.flatten().filter_map(|index| file.rules[index as usize].predicate);
    let declared = (0..).zip(&file.predicates).filter(|(_, own)| own.flags.discontiguous).map(|(index, _)| index);
    let keys = neighbours.chain(declared).map(|index| file.predicates[index as usize].key);
    let named = rewritten.iter().chain([&hook]).flat_map(|&index| {
        let terms = &file.source.clauses[index as usize].terms;
        terms
            .iter()
            .filter_map(|term| terms.callable(term))
            .map(|(name, _): (Atom, _)| -> NameAndArity { (name, None) })
    });
    NameSet::Only(keys.map(|key| (key.name, Some(key.arity))).chain(named).collect())
}
