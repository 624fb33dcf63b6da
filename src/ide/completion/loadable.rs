//! What goes in a directive that loads a file.

use super::super::symbols::score;
use super::super::{Cursor, brackets};
use super::{Completion, CompletionKind, Completions, word};
use crate::lints::imports;
use crate::program::{Behaviour, ClauseId, Key, Link, LoadKind};
use crate::syntax::{Span, chars};
use crate::term::Atom;

/// Inside a load: libraries, files, or the exports of the file that is imported.
pub(super) fn at(cursor: Cursor, id: Option<ClauseId>, span: Span) -> Option<Completions> {
    let (program, file) = (cursor.program(), cursor.file());
    let call = id
        .filter(|&id| program.rule(id).head.is_none())
        .and_then(|_| brackets::open_calls(&file.source, cursor.offset).pop())?;
    let before = &file.source.text()[..cursor.offset as usize];
    let path = Span::new(before.trim_end_matches(|c| chars::is_word(c) || c == '/').len(), before.len());
    let name = file.source.slice(call.name);
    let loads = Behaviour::of(Key::new(Atom::new(name), 1)).loads;
    let (span, mut items): (Span, Vec<Completion>) = match (name, call.argument) {
        ("library", 0) => (
            path,
            file.catalog()
                .libraries()
                .map(|library| word(library.name.into(), CompletionKind::Module, "library"))
                .collect(),
        ),
        (_, 0) if loads.is_some() => {
            let others = program.files().filter(|(_, other)| !other.is_entry_list()).filter(|(other, other_file)| {
                *other != cursor.file && other_file.path.is_absolute() && file.path.is_absolute()
            });
            let files = others
                .map(|(_, other)| word(imports::relative_spec(&file.path, &other.path), CompletionKind::File, "file"));
            (
                path,
                files
                    .chain([Completion {
                        arguments: vec!["Name".into()],
                        ..word("library".into(), CompletionKind::Module, "a library")
                    }])
                    .collect(),
            )
        }
        (_, 1) if loads.is_some_and(LoadKind::takes_import_list) => {
            let (_, link) = program.loads(cursor.file).find(|(load, _)| Some(load.clause) == id.map(|id| id.index))?;
            let exports = match link {
                Link::File(module) => program.exports(*module).iter().map(ToString::to_string).collect(),
                Link::Library(library) => {
                    library.predicates.iter().map(|builtin| builtin.key.shown(builtin.is_nonterminal())).collect()
                }
                _ => Vec::new(),
            };
            (span, exports.into_iter().map(|export| word(export, CompletionKind::Predicate, "export")).collect())
        }
        _ => return None,
    };
    items.retain(|item| score(&item.label, file.source.slice(span)).is_some());
    items.sort_by_cached_key(|item| {
        (score(&item.label, file.source.slice(span)), item.label.contains('/'), item.label.clone())
    });
    Some(Completions { span, items })
}
