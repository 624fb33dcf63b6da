//! The uses of one predicate, in all files.

use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::program::base::Program;
use crate::program::ids::{ClauseId, FileId, PredId};
use crate::program::modules::target::{Occurrence, OccurrenceRole, Target};
use crate::syntax::Placed;
use crate::term::Atom;

impl Program {
    /// All that an occurrence may mean, in the programs that load its file.
    pub fn meanings_of(&self, id: ClauseId, found: &Occurrence) -> Vec<Target> {
        match found.role {
            OccurrenceRole::Import | OccurrenceRole::Alias => vec![found.target],
            _ => {
                let mut all = self.meanings(id.file, self.rule(id).unit, found.module, found.key);
                // The clause of a protected built-in, or an option of a plunit unit, is not what its name means.
                if all[0].predicate() != found.target.predicate() {
                    all = vec![found.target];
                }
                all
            }
        }
    }
}

/// A predicate whose uses are searched for, with all its parts and all names under which it is imported.
pub(crate) struct Sought {
    origin: (FileId, Occurrence),
    parts: FxHashSet<PredId>,
    /// Its own name, and those that imports give it.
    names: Vec<Atom>,
}

impl Sought {
    pub fn new(program: &Program, id: ClauseId, found: Occurrence) -> Sought {
        let own = match found.target {
            Target::Defined { predicate, .. } => program.predicate(predicate).key.name,
            Target::Builtin(builtin) => builtin.key.name,
            _ => found.key.name,
        };
        let mut names = vec![own, found.key.name];
        let imports = program.files().flat_map(|(_, file)| &file.loads).flat_map(|load| load.imports.items());
        names.extend(imports.filter(|item| item.indicator.key.name == own).filter_map(|item| Some(item.alias?.0)));
        names.dedup();
        let mut sought = Sought { origin: (id.file, found), parts: FxHashSet::default(), names };
        sought.extend(program, &program.meanings_of(id, &found));
        sought
    }

    /// Seeks these predicates too. Returns whether one is new.
    pub fn extend(&mut self, program: &Program, targets: &[Target]) -> bool {
        let before = self.parts.len();
        for id in targets.iter().filter_map(|target| target.predicate()) {
            self.parts.extend(program.parts(id).iter());
        }
        self.parts.len() > before
    }

    pub fn parts(&self) -> impl Iterator<Item = PredId> {
        self.parts.iter().copied()
    }

    pub fn is_target(&self, program: &Program, target: Target) -> bool {
        match target {
            Target::Defined { predicate, alone: true } => self.parts.contains(&predicate),
            Target::Defined { predicate, .. } => {
                self.parts.contains(&predicate)
                    || (self.names.contains(&program.predicate(predicate).key.name)
                        && program.parts(predicate).iter().any(|part| self.parts.contains(part)))
            }
            _ => target == self.origin.1.target,
        }
    }

    fn matches(&self, program: &Program, id: ClauseId, found: &Occurrence) -> bool {
        let (origin, wanted) = self.origin;
        // Names that lead nowhere are the same only within one namespace.
        let is_same_name = || {
            (found.key, found.module) == (wanted.key, wanted.module) && program.scope(origin).members.contains(&id.file)
        };
        found.key.arity == wanted.key.arity
            && self.names.contains(&found.key.name)
            && program.meanings_of(id, found).iter().any(|&target| self.is_target(program, target))
            && (!matches!(found.target, Target::Unknown | Target::Undefined) || is_same_name())
    }

    pub fn in_file(&self, program: &Program, file: FileId) -> Vec<(ClauseId, Occurrence)> {
        let mut found = occurrences_named(program, file, &self.names);
        // A table has many heads, and they all mean the same.
        let mut known = FxHashMap::default();
        found.retain(|&(id, ref found)| {
            let alike = (found.key, found.module, program.rule(id).unit, found.target.predicate(), found.role);
            *known.entry(alike).or_insert_with(|| self.matches(program, id, found))
        });
        found
    }

    /// In the order of the files' paths.
    pub fn everywhere(&self, program: &Program) -> Vec<(ClauseId, Occurrence)> {
        let mut files: Vec<_> = program.files().collect();
        files.sort_by_key(|(_, file)| file.path.as_os_str());
        files.par_iter().flat_map_iter(|&(id, _)| self.in_file(program, id)).collect()
    }
}

/// The places in a file that name a predicate by one of `names`, in the order of the text.
pub(crate) fn occurrences_named(program: &Program, file: FileId, names: &[Atom]) -> Vec<(ClauseId, Occurrence)> {
    let mentions = |clause: &Placed| {
        clause.terms.iter().any(|term| clause.terms.callable(term).is_some_and(|(name, _)| names.contains(&name)))
    };
    let clauses = (0..)
        .zip(&program.file(file).source.clauses)
        .filter(|(_, clause)| mentions(clause))
        .map(|(index, _)| ClauseId { file, index });
    let mut found: Vec<_> =
        clauses.flat_map(|id| program.likely_occurrences(id).into_iter().map(move |found| (id, found))).collect();
    found.retain(|(_, occurrence)| names.contains(&occurrence.key.name));
    found.sort_by_key(|(id, found)| (program.clause(*id).name_span(found.term), found.key.arity, found.is_guess));
    found.dedup_by_key(|(id, found)| (*id, found.term, found.key));
    found
}
