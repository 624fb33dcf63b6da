//! The predicates that can go where a goal, a closure, a head or an indicator does.

use rustc_hash::FxHashSet;

use super::super::Cursor;
use super::super::documentation::{self, Documentation};
use super::super::symbol::Definition;
use super::super::symbols::{NameMatch, score};
use super::{Completion, CompletionKind, Expected, MOST_ITEMS, word};
use crate::lints::imports;
use crate::program::{Builtin, ClauseId, Extra, FileId, Home, Key, PredId, Program, Target};
use crate::syntax::lexer::{Bracket, Kind as Token};
use crate::syntax::{Span, chars, quote_atom};
use crate::term::Atom;

/// Which predicate an item stands for. The client sends it back when it wants the item's documentation, so that is
/// worked out only for the items that the user looks at.
#[derive(Debug, serde::Serialize, serde::Deserialize)]
pub(crate) struct DocumentationKey {
    name: String,
    arity: u32,
    file: Option<u32>,
    library: Option<String>,
}

/// With fewer bytes typed, a name must start with the typed letter. One or two letters are in the middle of too many
/// names.
const LEAST_FOR_SUBSTRING: usize = 3;

/// With fewer bytes typed, neither modules nor the library predicates that need an import are offered. One letter would
/// match too many of them.
const LEAST_FOR_LIBRARIES: usize = 2;

/// Where a predicate comes from, in the order in which those that match equally well are offered.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Nearness {
    /// The namespace of the cursor's file, or of the module that is typed before the name.
    Own,
    /// Imported already, or exported by the library module that is typed before the name.
    Imported,
    /// Built in or autoloaded, with a summary in the catalog, and starting with what is typed.
    CommonBuiltin,
    /// Exported by another file of the project. It needs an import.
    OtherFile,
    OtherBuiltin,
    /// Exported by a library. It needs an import.
    Library,
}

/// A predicate that could be completed. Lower ranks come first.
struct Candidate {
    rank: (NameMatch, Nearness),
    key: Key,
    target: Target,
    needs_import: bool,
}

fn candidates(cursor: Cursor, id: Option<ClauseId>, typed: &str, module: Option<Atom>) -> Vec<Candidate> {
    let (program, catalog) = (cursor.program(), cursor.file().catalog());
    let unit = id.and_then(|id| program.rule(id).unit);
    let (mut found, mut seen) = (Vec::new(), FxHashSet::default());
    let mut offer = |nearness: Nearness, key: Key, needs_import: bool, target: &dyn Fn() -> Target| {
        let name = key.name.as_str();
        let starts_alike = name.starts_with(|first: char| {
            first.is_alphabetic() && typed.chars().next().is_none_or(|wanted| wanted == first)
        });
        if (starts_alike || typed.len() >= LEAST_FOR_SUBSTRING)
            && let Some(score) = score(name, typed).filter(|&score| starts_alike || score == NameMatch::Substring)
            // Several libraries may export the same predicate, and the user chooses which to import.
            && (seen.insert(key) || nearness == Nearness::Library)
        {
            found.push(Candidate {
                rank: (score.max(NameMatch::Prefix), nearness),
                key,
                target: target(),
                needs_import,
            });
        }
    };
    let owner = module.map_or(Some(cursor.file), |module| program.module_files(module).first().copied());
    for &member in owner.iter().flat_map(|&owner| program.scope(owner).members.iter()) {
        for (index, predicate) in (0..).zip(&program.file(member).predicates) {
            // The half-typed name may itself have made a predicate, by a declaration or as its only fact.
            let is_being_typed = id.is_some_and(|id| {
                let is_named_here = predicate.clauses.is_empty()
                    && predicate.declared_at.is_some_and(|(at, term)| {
                        at == id.index && member == id.file && program.clause(id).name_span(term).touches(cursor.offset)
                    });
                is_named_here
                    || (member == id.file && predicate.clauses == [id.index] && program.rule(id).body.is_none())
            });
            if predicate.exists()
                && !is_being_typed
                && (predicate.home == Home::File || Some(predicate.home) == unit.map(Home::Unit))
            {
                offer(Nearness::Own, predicate.key, false, &|| Target::Defined {
                    predicate: PredId { file: member, index },
                    alone: false,
                });
            }
        }
    }
    if let Some(module) = module {
        for builtin in catalog.module(module).iter().flat_map(|library| &library.predicates) {
            offer(Nearness::Imported, builtin.key, false, &|| Target::Builtin(builtin));
        }
        return found;
    }
    for &key in program.scope(cursor.file).imports.keys() {
        offer(Nearness::Imported, key, false, &|| program.resolve(cursor.file, unit, None, key));
    }
    for builtin in catalog.predicates().filter(|builtin| builtin.is_at_hand()) {
        let is_common = builtin.key.name.as_str().starts_with(typed) && builtin.summary().is_some();
        let nearness = if is_common { Nearness::CommonBuiltin } else { Nearness::OtherBuiltin };
        offer(nearness, builtin.key, false, &|| Target::Builtin(builtin));
    }
    for (other, file) in
        program.files().filter(|(other, file)| *other != cursor.file && file.library.is_none() && !typed.is_empty())
    {
        for key in file.exports.iter().map(|export| export.indicator.key) {
            offer(Nearness::OtherFile, key, true, &|| program.resolve(other, None, None, key));
        }
    }
    let is_for_programs = |builtin: &&'static Builtin| {
        builtin.library != "user" && !builtin.library.starts_with("dialect/") && !builtin.is_of_xpce()
    };
    for builtin in catalog
        .predicates()
        .filter(|builtin| !builtin.is_at_hand() && typed.len() >= LEAST_FOR_LIBRARIES)
        .filter(is_for_programs)
    {
        offer(Nearness::Library, builtin.key, true, &|| Target::Builtin(builtin));
    }
    // No import is offered for a name and arity that already mean something here.
    found.retain(|candidate| {
        !candidate.needs_import || program.resolve(cursor.file, unit, None, candidate.key) == Target::Undefined
    });
    found
}

pub(super) fn at(cursor: Cursor, id: Option<ClauseId>, span: Span, expected: Expected) -> Vec<Completion> {
    let (program, file) = (cursor.program(), cursor.file());
    let (typed, before) = (file.source.slice(span), &file.source.text()[..span.start as usize]);
    let prefix = before.strip_suffix(':').map(chars::last_word);
    if prefix.is_some_and(|prefix| !chars::is_plain_atom(prefix) && typed.is_empty()) {
        return Vec::new();
    }
    let module = prefix.filter(|prefix| chars::is_plain_atom(prefix)).map(Atom::new);
    let mut found = candidates(cursor, id, typed, module);
    // A clause or a declaration is about the program's own predicates.
    found.retain(|candidate| matches!(expected, Expected::Goal(_)) || candidate.rank.1 == Nearness::Own);
    found.sort_by_cached_key(|candidate| (candidate.key.name.as_str() != typed, candidate.rank, candidate.key.parts()));
    let line_end = file.source.line_at(span.end).end.max(span.end);
    let has_arguments = file
        .source
        .tokens(Span { start: span.end, end: line_end })
        .next()
        .is_some_and(|next| next.span.start == span.end && next.kind == Token::Open(Bracket::Round));
    let describe = |candidate: &Candidate| {
        let mut item = predicate_item(
            cursor,
            id,
            candidate,
            if let Expected::Goal(extra) = expected { extra } else { Extra::None },
        )?;
        if expected == Expected::Indicator {
            item.name = item.label.clone();
        }
        if has_arguments || expected == Expected::Indicator {
            item.arguments.clear();
        }
        Some(item)
    };
    let mut items: Vec<Completion> = found.iter().filter_map(describe).take(MOST_ITEMS).collect();
    if module.is_none() && typed.len() >= LEAST_FOR_LIBRARIES && expected != Expected::Indicator {
        let own = program.files().filter_map(|(_, file)| file.module);
        let mut modules: Vec<&str> = own
            .chain(file.catalog().libraries().map(|library| library.module))
            .map(Atom::as_str)
            .filter(|name| name.starts_with(typed))
            .collect();
        modules.sort_unstable();
        modules.dedup();
        items.extend(
            modules.into_iter().map(|name| word(quote_atom(Atom::new(name)), CompletionKind::Module, "module")),
        );
    }
    items
}

fn predicate_item(cursor: Cursor, id: Option<ClauseId>, candidate: &Candidate, extra: Extra) -> Option<Completion> {
    let (program, file, key) = (cursor.program(), cursor.file(), candidate.key);
    let documentation_key =
        |key: Key, file, library| DocumentationKey { name: key.name.to_string(), arity: key.arity, file, library };
    let (parameters, is_nonterminal, spec, documentation_key) = match candidate.target {
        Target::Builtin(builtin) => {
            let spec = format!("library({})", builtin.library);
            (
                documentation::parameters_of_builtin(builtin),
                builtin.is_nonterminal(),
                spec,
                documentation_key(builtin.key, None, Some(builtin.library.into())),
            )
        }
        target => {
            let own = target.predicate()?;
            let definition = Definition { file: program.file(own.file).clone(), index: own.index };
            let spec = if candidate.needs_import {
                imports::relative_spec(&file.path, &definition.file.path)
            } else {
                String::new()
            };
            (
                documentation::parameters_of(&definition),
                definition.predicate().flags.nonterminal,
                spec,
                documentation_key(definition.predicate().key, Some(own.file.0), None),
            )
        }
    };
    let (label, mut arguments) = (key.shown(is_nonterminal), documentation::placeholders(&parameters));
    if let Extra::Arguments(count) = extra {
        arguments.truncate((key.arity as usize).checked_sub(count.into())?);
    }
    let import = candidate
        .needs_import
        .then(|| imports::add(file, &spec, Some(&label), id.map_or(file.rules.len() as u32, |id| id.index)));
    let head = documentation::head(key.name, &parameters, is_nonterminal);
    let detail = if candidate.needs_import { format!("{head}, imports {spec}") } else { head };
    Some(Completion {
        label,
        kind: CompletionKind::Predicate,
        detail,
        name: quote_atom(key.name),
        arguments,
        import,
        documentation_key: Some(documentation_key),
    })
}

/// The documentation of an item that was offered in `file`, as Markdown.
pub(crate) fn documentation(program: &Program, file: FileId, item: &DocumentationKey) -> Option<String> {
    let key = Key { name: Atom::new(&item.name), arity: item.arity };
    let target = match (item.file, &item.library) {
        (Some(own), _) => program.resolve(program.files().map(|(id, _)| id).find(|id| id.0 == own)?, None, None, key),
        (None, library) => Target::Builtin(
            program.file(file).catalog().providers(key).find(|builtin| Some(builtin.library) == library.as_deref())?,
        ),
    };
    Some(Documentation::of(program, program.file(file).system(), target)?.markdown())
}
