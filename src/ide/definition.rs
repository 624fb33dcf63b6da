//! Go to definition.

use std::sync::Arc;

use super::symbol::{self, Symbol};
use super::{Cursor, Location};
use crate::program::{ClauseId, File, Key, Program, Target};
use crate::syntax::Span;
use crate::term::Atom;

pub(crate) fn at(cursor: Cursor) -> Vec<Location> {
    let program = cursor.program();
    match symbol::at(cursor).map(|(symbol, _)| symbol) {
        Some(Symbol::Variable(id, var)) => {
            let clause = program.clause(id);
            vec![Location { file: cursor.file().clone(), span: clause.span_of(clause.terms.var_term(var)) }]
        }
        Some(Symbol::Predicate(id, found)) => {
            let (meanings, mut seen) = (program.meanings_of(id, &found), rustc_hash::FxHashSet::default());
            let all =
                meanings.into_iter().flat_map(|target| of_predicate(program, id, found.module, found.key, target));
            all.filter(|place| seen.insert((Arc::as_ptr(&place.file), place.span))).collect()
        }
        Some(Symbol::File(link)) => Vec::from_iter(symbol::linked_file(program, link).map(start_of_module)),
        Some(Symbol::Module(name)) => Vec::from_iter(module_file(program, cursor.file(), name).map(start_of_module)),
        Some(Symbol::Setting(setting)) => {
            let declarations = program.declared_settings().filter(|own| own.is_same(&setting));
            declarations
                .map(|own| Location {
                    file: program.file(own.clause.file).clone(),
                    span: program.clause(own.clause).span_of(own.term),
                })
                .collect()
        }
        Some(Symbol::Declared(..)) | None => Vec::new(),
    }
}

fn start_of_module(file: Arc<File>) -> Location {
    let start = file.module_clause.map_or(0, |index| file.source.clauses[index as usize].span().start);
    Location { file, span: Span::at(start) }
}

fn module_file(program: &Program, from: &File, name: Atom) -> Option<Arc<File>> {
    let own =
        from.nearest(program.module_files(name).iter().map(|&id| (program.file(id).clone(), &**program.file(id))));
    own.or_else(|| program.installed(from.catalog().module(name)?.file?))
}

/// Where a predicate is defined, in each file that has some of it. For one with no definition in Prolog, such as a
/// foreign predicate, this gives its place in an export list.
fn of_predicate(program: &Program, id: ClauseId, module: Option<Atom>, key: Key, target: Target) -> Vec<Location> {
    let found: Vec<Location> = symbol::definitions(program, target).iter().filter_map(|part| part.location()).collect();
    let export = || {
        let from = program.file(id.file);
        let (file, key) = match (target, module) {
            (Target::Builtin(builtin), _) => (module_file(program, from, builtin.module)?, builtin.key),
            (_, Some(module)) => (module_file(program, from, module)?, key),
            (_, None) => Some(program.exporter(id.file, key)).map(|(file, key)| (program.file(file).clone(), key))?,
        };
        let export = file.exports.iter().find(|export| export.indicator.key == key)?;
        let span = file.source.clauses[export.clause as usize].span_of(export.indicator.named);
        Some(Location { file, span })
    };
    if found.is_empty() { Vec::from_iter(export()) } else { found }
}
