//! What a file loads, and what happens when it is loaded.

use crate::program::{ClauseId, File, FileId, Home, Library, Link, Load, LoadKind, Neck, Predicate, Program, Target};
use crate::refactor::site::Site;
use crate::syntax::{directive_goals, flag_of};
use crate::term::{Atom, Var};

/// Directives that do nothing outside their own file, besides the loads and declarations.
const LOCAL: &[&str] =
    &["module", "export", "if", "elif", "else", "endif", "encoding", "license", "record", "style_check"];
const LOCAL_FLAGS: &[&str] = &["double_quotes", "generate_debug_info", "optimise"];

/// Whether a load always runs, and loads its file at once rather than on demand.
pub(super) fn is_sure(load: &Load) -> bool {
    load.certain && load.how != LoadKind::Autoload
}

/// The files that are loaded for certain once the directives at the top of `file` have run.
pub(super) fn loaded_at_top(program: &Program, file: FileId) -> Vec<FileId> {
    let header = program.file(file).rules.iter().take_while(|rule| rule.neck == Neck::Directive).count() as u32;
    let first = program.loads(file).filter(|(load, _)| is_sure(load) && load.clause < header);
    program.loaded_from(&Vec::from_iter(first.filter_map(|(_, link)| link.file())), |_, load| is_sure(load))
}

/// Whether loading `from` may load `file`.
pub(super) fn leads_to(program: &Program, from: FileId, file: FileId) -> bool {
    program.loaded_from(&[from], |_, load| load.how != LoadKind::Autoload).contains(&file)
}

/// The directives that run a goal, each with its name.
fn running(file: &File) -> impl Iterator<Item = (u32, &'static str)> {
    (0..).zip(&file.source.clauses).flat_map(move |(index, clause)| {
        let (terms, goals) = (&clause.terms, directive_goals(clause));
        let is_declaration = goals.len() == 1 && file.declarations.iter().any(|named| named.clause == index);
        goals.into_iter().filter_map(move |goal| {
            let name = terms.callable(goal).map_or("", |(name, _)| name.as_str());
            let is_local = LOCAL.contains(&name)
                || (name == "op" && terms.args(goal).last().is_some_and(|&names| terms.as_atom(names).is_some()))
                || flag_of(terms, goal).is_some_and(|(flag, _)| LOCAL_FLAGS.contains(&flag.as_str()));
            let is_load = file.loads.iter().any(|load| (load.clause, load.goal) == (index, goal));
            (!is_declaration && !is_local && !is_load).then_some((index, name))
        })
    })
}

/// Whether no directive can call the clause `user` before `definition` is loaded, if the two are in one file.
pub(super) fn is_defined_in_time(program: &Program, definition: ClauseId, user: ClauseId) -> bool {
    let file = program.file(user.file);
    let waits = |index: u32| {
        file.rules[index as usize].head.is_some() || file.declarations.iter().any(|named| named.clause == index)
    };
    definition.file != user.file || (user.index..definition.index).all(waits)
}

/// The first argument of a directive of that name.
pub(super) fn directive_argument(file: &File, name: &str) -> Option<Atom> {
    file.source.clauses.iter().find_map(|clause| {
        let (own, arguments) = clause.terms.callable(clause.directive()?)?;
        Some(clause.terms.callable(*arguments.first()?)?.0).filter(|_| own.as_str() == name)
    })
}

pub(super) fn has_singleton(site: &Site) -> bool {
    let is_named = |&var: &Var| !site.terms.var_name(var).as_str().starts_with('_');
    site.terms.vars().filter(is_named).any(|var| site.occurrences(var).len() == 1)
}

/// Whether loading a file can be expected to print nothing, and no other file has its module's name.
fn loads_cleanly(program: &Program, id: FileId) -> bool {
    let file = program.file(id);
    let is_rule = |index: u32| file.rules[index as usize].head.is_some();
    let is_together = |own: &Predicate| {
        own.flags.discontiguous || own.clauses.windows(2).all(|pair| !(pair[0] + 1..pair[1]).any(is_rule))
    };
    let mut sites = (0..file.rules.len()).map(|index| Site::nth(program, id, index));
    file.module.is_none_or(|module| program.module_files(module).len() == 1)
        && file.exports.iter().all(|own| program.resolve(id, None, None, own.indicator.key) != Target::Undefined)
        && file.predicates.iter().all(is_together)
        && !sites.any(|site| site.clause.is_broken() || has_singleton(&site))
}

/// Whether `loader` can also load `module`, after the directives at its top, with no visible effect. Each file that
/// this adds must run no goal, add no clauses to others' predicates, and print no warning.
pub(super) fn loads_unnoticed(program: &Program, module: FileId, loader: FileId) -> bool {
    let loaded = loaded_at_top(program, loader);
    let has = |library: &Library| {
        program
            .loads(loader)
            .any(|(load, link)| is_sure(load) && matches!(link, Link::Library(own) if own.name == library.name))
    };
    // The libraries that load on demand are written to do nothing by themselves.
    let is_on_demand = |library: &Library| library.predicates.iter().any(|builtin| builtin.is_at_hand());
    let is_still = |&id: &FileId| {
        let file = program.file(id);
        let adds_clauses = file
            .predicates
            .iter()
            .any(|own| !own.clauses.is_empty() && (own.flags.multifile || own.home != Home::File));
        let is_known = |(load, link): (&Load, &Link)| match link {
            Link::Library(library) => load.how == LoadKind::Autoload || is_on_demand(library) || has(library),
            link => load.how == LoadKind::Autoload || link.file().is_some(),
        };
        loaded.contains(&id)
            || (id != module && file.library.is_some_and(is_on_demand))
            || (running(file).next().is_none()
                && !adds_clauses
                && program.loads(id).all(is_known)
                && loads_cleanly(program, id))
    };
    let is_core = |id: FileId| id != module && program.file(id).library.is_some_and(is_on_demand);
    program
        .loaded_from(&[module], |from, load| {
            load.how != LoadKind::Autoload && !is_core(from) && !loaded.contains(&from)
        })
        .iter()
        .all(is_still)
}
