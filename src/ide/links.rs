//! Links on the files that a file loads.

use std::path::PathBuf;

use crate::program::{FileId, Link, LoadKind, Program};
use crate::syntax::Span;

/// `installed` gives the path of a standard library's file without reading it.
pub(crate) fn all(program: &Program, id: FileId, installed: impl Fn(&str) -> Option<PathBuf>) -> Vec<(Span, PathBuf)> {
    let loads = program.loads(id).filter(|(load, _)| load.how != LoadKind::Implied);
    let link = |(load, link): (&crate::program::Load, &Link)| {
        let path = match link {
            Link::File(file) => program.file(*file).path.clone(),
            Link::Library(library) => installed(library.file?)?,
            Link::Missing(_) | Link::Unknown => return None,
        };
        Some((program.file(id).source.clauses[load.clause as usize].span_of(load.spec_term), path))
    };
    loads.filter_map(link).collect()
}
