//! Go to definition.

use std::sync::Arc;

use super::symbol::{self, Symbol};
use super::{Cursor, Location};
use crate::program::{ClauseId, File, Key, Meta, Program, Target, Trust};
use crate::syntax::Span;
use crate::term::{Atom, View, atoms};

/// How many arguments the caller of a guessed closure may add.
const MOST_EXTRA: usize = 3;

pub(crate) fn at(cursor: Cursor) -> Vec<Location> {
    let program = cursor.program();
    match (symbol::at(cursor), cursor.clause()) {
        (Some((Symbol::Variable(id, var), _)), _) => {
            let clause = program.clause(id);
            vec![Location { file: cursor.file().clone(), span: clause.span_of(clause.terms.var_term(var)) }]
        }
        (Some((Symbol::Predicate(id, found), _)), _) => {
            of_predicate(program, id, found.module, found.key, found.target)
        }
        (Some((Symbol::File(link), _)), _) => Vec::from_iter(symbol::linked_file(program, link).map(top)),
        (Some((Symbol::Module(name), _)), _) => Vec::from_iter(module_file(program, cursor.file(), name).map(top)),
        (None, Some(id)) => guess(cursor, id).unwrap_or_default(),
        (None, None) => Vec::new(),
    }
}

fn top(file: Arc<File>) -> Location {
    let start = file.module_clause.map_or(0, |index| file.source.clauses[index as usize].span().start);
    Location { file, span: Span::at(start) }
}

fn module_file(program: &Program, from: &File, name: Atom) -> Option<Arc<File>> {
    let own =
        from.nearest(program.module_files(name).iter().map(|&id| (program.file(id).clone(), &**program.file(id))));
    own.or_else(|| program.installed(from.catalog().module(name)?.file?))
}

/// The clauses of a predicate; for one without any, as a foreign one is, its place in an export list.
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

/// Where a library decides what is called, as in a CHR rule, an HTTP handler or `html(\part)`, a
/// name probably means the predicate that it could be.
fn guess(cursor: Cursor, id: ClauseId) -> Option<Vec<Location>> {
    let (program, clause) = (cursor.program(), cursor.program().clause(id));
    let path = clause.path_to(Span::at(cursor.offset));
    let (&term, outer) = path.split_last().filter(|&(&term, _)| clause.name_span(term).touches(cursor.offset))?;
    let (name, args) = clause.terms.callable(term)?;
    let is_handed_over = program.body(id).iter().flat_map(|body| body.calls()).any(|call| {
        let mut arguments = clause.terms.args(call.callee).iter().zip(program.meta(call.target));
        arguments.any(|(arg, &meta)| meta == Meta::Module && clause.outer_span(*arg).touches(cursor.offset))
    });
    let extras = match outer.last().map(|&parent| clause.terms.view(parent)) {
        Some(View::Compound(atoms::BACKSLASH, [_])) => 2..=2,
        _ if is_handed_over => 0..=MOST_EXTRA,
        _ if program.trust(id) == Trust::Nothing => 0..=0,
        _ => return None,
    };
    let definitions =
        |key| of_predicate(program, id, None, key, program.resolve(id.file, program.rule(id).unit, None, key));
    extras.map(|extra| definitions(Key::new(name, args.len() + extra))).find(|found| !found.is_empty())
}
