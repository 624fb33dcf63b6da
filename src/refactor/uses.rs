//! What renaming a predicate and changing its arguments both need: all its uses, and the checks that may forbid the
//! change.

use rustc_hash::FxHashSet;

use crate::program::{ClauseId, FileId, Key, Occurrence, OccurrenceRole, Program, Sought, Target, occurrences_named};
use crate::term::Atom;

/// `Err` if something other than the program's own text relies on the name of one of these predicates.
pub(crate) fn check_own(program: &Program, sought: &Sought, key: Key) -> Result<(), String> {
    for part in sought.parts().filter(|&part| program.predicate(part).key == key) {
        let name = program.predicate(part).shown();
        if program.is_hook(part) {
            return Err(format!("{name} is a hook that the Prolog system calls by name."));
        } else if program.predicate(part).flags.generated {
            return Err(format!("{name} is made by a declaration, and has no clauses to change."));
        }
    }
    Ok(())
}

/// `Err` if what an occurrence names is not the program's to change.
pub(crate) fn check_ours(program: &Program, id: ClauseId, found: Occurrence) -> Result<(), String> {
    match found.target {
        Target::Builtin(builtin) if builtin.key.name == found.key.name => {
            Err(format!("{} belongs to the Prolog system.", found.key))
        }
        Target::Unknown if found.role != OccurrenceRole::Alias => {
            Err(format!("{} is defined in a file that Hornlens cannot read.", found.key))
        }
        Target::Undefined
            if program
                .home_of(id.file, found.module)
                .is_some_and(|home| program.blind_spots(home).source_of(found.key).is_some())
                && program.file(id.file).declarations.iter().all(|named| named.indicator.key != found.key) =>
        {
            Err(format!("{} has no definition in sight, and may come from a hook or a library.", found.key))
        }
        _ => check_own(program, &Sought::new(program, id, found), found.key),
    }
}

/// A clause as `file:line`.
pub(crate) fn place(program: &Program, id: ClauseId) -> String {
    let file = program.file(id.file);
    format!("{}:{}", file.name(), file.source.position(program.clause(id).span().start).0)
}

/// All occurrences of the sought predicate. A file that several programs load may mean another predicate in each by the
/// same name. Those predicates must change together, so they are added to `sought` until no more are found.
pub(crate) fn places(program: &Program, sought: &mut Sought, key: Key) -> Result<Vec<(ClauseId, Occurrence)>, String> {
    loop {
        let (places, mut has_grown, mut seen) = (sought.everywhere(program), false, FxHashSet::default());
        let sure = places.iter().filter(|(_, found)| !found.is_guess && found.key.name == key.name);
        for &(id, found) in sure.filter(|(id, found)| seen.insert((id.file, found.module, found.role))) {
            let meanings = program.meanings_of(id, &found);
            if meanings.len() > 1 && meanings.iter().any(|target| matches!(target, Target::Builtin(_))) {
                return Err(format!("{} also reaches the library's {key}, in another program.", place(program, id)));
            }
            has_grown |= sought.extend(program, &meanings);
        }
        if !has_grown {
            return Ok(places);
        }
    }
}

/// `Err` if the new name already means something, or is already used, anywhere that the old one can be seen.
pub(crate) fn check_free(
    program: &Program,
    sought: &Sought,
    places: &[(ClauseId, Occurrence)],
    old: Key,
    new: Key,
) -> Result<(), String> {
    let sees_it = |&(file, _): &(FileId, _)| {
        let target = program.resolve(file, None, None, old);
        target != Target::Undefined && sought.is_target(program, target)
    };
    let mut contexts: Vec<(FileId, Option<Atom>)> =
        program.files().filter(sees_it).map(|(file, _)| (file, None)).collect();
    contexts.extend(
        places.iter().filter(|(_, found)| found.module.is_none()).map(|&(id, _)| (id.file, program.rule(id).unit)),
    );
    let mut seen = FxHashSet::default();
    for (file, unit) in contexts.into_iter().filter(|&context| seen.insert(context)) {
        let name = program.file(file).name();
        match program.resolve(file, unit, None, new) {
            Target::Builtin(builtin) if builtin.is_system() || builtin.is_open() => {
                return Err(format!("{new} is built in."));
            }
            Target::Defined { predicate, .. } => {
                return Err(format!("{new} is already defined in {}.", program.file(predicate.file).name()));
            }
            _ if program.scope(file).imports.contains_key(&new) => {
                return Err(format!("{new} is already imported into {name}."));
            }
            _ => {}
        }
        let uses = occurrences_named(program, file, &[new.name]);
        if let Some(&(id, _)) = uses.iter().find(|(_, found)| found.key == new && found.module.is_none()) {
            return Err(format!("{} already uses {new}, and would then get this predicate.", place(program, id)));
        }
    }
    Ok(())
}
