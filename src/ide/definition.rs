//! Go to definition.

use super::symbol::{self, Symbol};
use super::{Cursor, Location};
use crate::syntax::Span;

pub(crate) fn at(cursor: Cursor) -> Vec<Location> {
    let program = cursor.program();
    let top = |file: std::sync::Arc<crate::program::File>| {
        let start = file.module_clause.map_or(0, |index| file.source.clauses[index as usize].span().start);
        Location { file, span: Span::at(start) }
    };
    match symbol::at(cursor) {
        None => Vec::new(),
        Some((Symbol::Variable(id, var), _)) => {
            let clause = program.clause(id);
            vec![Location { file: cursor.file().clone(), span: clause.span_of(clause.terms.var_term(var)) }]
        }
        Some((Symbol::Predicate(_, found), _)) => {
            symbol::definitions(program, found.target).iter().filter_map(|part| part.location()).collect()
        }
        Some((Symbol::File(link), _)) => Vec::from_iter(symbol::linked_file(program, link).map(top)),
        Some((Symbol::Module(name), _)) => {
            let installed = || program.installed(cursor.file().catalog().module(name)?.file?);
            let own = cursor
                .file()
                .nearest(program.module_files(name).iter().map(|&id| (program.file(id).clone(), &**program.file(id))));
            Vec::from_iter(own.or_else(installed).map(top))
        }
    }
}
