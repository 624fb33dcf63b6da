//! Completion of predicates, variables, modules, libraries and files.

use rustc_hash::FxHashSet;

use super::documentation::{self, Documentation};
use super::symbol::Definition;
use super::symbols::score;
use super::{Cursor, brackets};
use crate::lints::imports;
use crate::program::{Builtin, ClauseId, Extra, FileId, Home, Key, PredId, Program, Target};
use crate::syntax::lexer::{Bracket, Kind as Token};
use crate::syntax::{Edit, Span, chars, quote_atom};
use crate::term::{Atom, atoms};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    Predicate,
    Variable,
    Module,
    File,
}

#[derive(Debug)]
pub(crate) struct Item {
    pub label: String,
    pub kind: Kind,
    pub detail: String,
    /// What is inserted, before any arguments.
    pub name: String,
    /// The names of the arguments to fill in.
    pub arguments: Vec<String>,
    pub import: Option<Edit>,
    pub documented: Option<Documented>,
}

/// Where to find an item's documentation later.
#[derive(Debug, serde::Serialize, serde::Deserialize)]
pub(crate) struct Documented {
    name: String,
    arity: u32,
    file: Option<u32>,
    library: Option<String>,
}

#[derive(Debug, Default)]
pub(crate) struct Completions {
    /// What an item replaces.
    pub span: Span,
    /// Best first.
    pub items: Vec<Item>,
    /// Whether typing on may bring items that are not listed.
    pub is_incomplete: bool,
}

const MOST_ITEMS: usize = 100;

/// A predicate that could be completed. Lower ranks come first.
struct Candidate {
    rank: (u8, u8),
    key: Key,
    target: Target,
    needs_import: bool,
}

fn word(label: String, kind: Kind, detail: &str) -> Item {
    Item {
        name: label.clone(),
        label,
        kind,
        detail: detail.into(),
        arguments: Vec::new(),
        import: None,
        documented: None,
    }
}

pub(crate) fn at(cursor: Cursor) -> Completions {
    let (source, offset) = (&cursor.file().source, cursor.offset);
    let before = &source.text()[..offset as usize];
    let typed = chars::last_word(before);
    let span = Span { start: offset - typed.len() as u32, end: offset };
    // A clause without its full stop goes on to the cursor.
    let index = source.clauses.partition_point(|clause| clause.span().start < offset).checked_sub(1);
    let index = index.filter(|&index| {
        offset < source.clauses[index].span().end || !source.slice(source.clauses[index].span()).ends_with('.')
    });
    let from = index.map_or_else(
        || source.gap_before(source.clauses.partition_point(|clause| clause.span().end <= offset)).start,
        |index| source.clauses[index].span().start,
    );
    let line_end = source.line_at(offset).end.max(offset);
    let last = source
        .tokens(Span { start: from.min(offset), end: line_end })
        .take_while(|token| token.span.start < offset)
        .last();
    let is_in_text = last.is_some_and(|token| match token.kind {
        Token::Comment => {
            offset < token.span.end || (offset == token.span.end && !source.slice(token.span).ends_with("*/"))
        }
        Token::Bad | Token::Number(_) => offset <= token.span.end,
        Token::Quoted(_) | Token::DoubleQuoted(_) | Token::BackQuoted(_) | Token::QuasiQuotation => {
            offset < token.span.end
        }
        _ => false,
    });
    let id = index.map(|index| ClauseId { file: cursor.file, index: index as u32 });
    let mut completions = match () {
        _ if is_in_text => Completions::default(),
        _ if typed.starts_with(chars::starts_variable) => {
            Completions { span, items: variables(cursor, id, span), is_incomplete: false }
        }
        _ if let Some(completions) = loadable(cursor, id, span) => completions,
        _ => predicates(cursor, id, span),
    };
    completions.is_incomplete |= completions.items.len() > MOST_ITEMS;
    completions.items.truncate(MOST_ITEMS);
    completions
}

fn variables(cursor: Cursor, id: Option<ClauseId>, span: Span) -> Vec<Item> {
    let Some(clause) = id.map(|id| cursor.program().clause(id)) else { return Vec::new() };
    let (typed, mut seen) = (cursor.file().source.slice(span), FxHashSet::default());
    let others = clause
        .terms
        .iter()
        .filter(|&term| !clause.span_of(term).touches(cursor.offset))
        .filter_map(|term| clause.terms.as_var(term));
    let names = others
        .map(|var| clause.terms.var_name(var))
        .filter(|&name| name != atoms::UNDERSCORE && score(name.as_str(), typed).is_some() && seen.insert(name));
    names.take(MOST_ITEMS + 1).map(|name| word(name.to_string(), Kind::Variable, "variable")).collect()
}

/// Inside a load: libraries, files, or the exports of the file that is imported.
fn loadable(cursor: Cursor, id: Option<ClauseId>, span: Span) -> Option<Completions> {
    let (program, file) = (cursor.program(), cursor.file());
    let call = id
        .filter(|&id| program.rule(id).head.is_none())
        .and_then(|_| brackets::open_calls(&file.source, cursor.offset).pop())?;
    let before = &file.source.text()[..cursor.offset as usize];
    let path = Span::new(before.trim_end_matches(|c| chars::is_word(c) || c == '/').len(), before.len());
    let (span, mut items): (Span, Vec<Item>) = match (file.source.slice(call.name), call.argument) {
        ("library", 0) => (
            path,
            file.catalog().libraries().map(|library| word(library.name.into(), Kind::Module, "library")).collect(),
        ),
        ("use_module" | "reexport" | "autoload" | "ensure_loaded" | "consult" | "include", 0) => {
            let others = program.files().filter(|(other, other_file)| {
                *other != cursor.file && other_file.path.is_absolute() && file.path.is_absolute()
            });
            let files =
                others.map(|(_, other)| word(imports::relative_spec(&file.path, &other.path), Kind::File, "file"));
            (
                path,
                files
                    .chain([Item {
                        arguments: vec!["Name".into()],
                        ..word("library".into(), Kind::Module, "a library")
                    }])
                    .collect(),
            )
        }
        ("use_module" | "reexport" | "autoload", 1) => {
            let (_, link) = program.loads(cursor.file).find(|(load, _)| Some(load.clause) == id.map(|id| id.index))?;
            let exports = match link {
                crate::program::Link::File(module) => {
                    program.exports(*module).iter().map(ToString::to_string).collect()
                }
                crate::program::Link::Library(library) => {
                    library.predicates.iter().map(|builtin| builtin.key.shown(builtin.is_nonterminal())).collect()
                }
                _ => Vec::new(),
            };
            (span, exports.into_iter().map(|export| word(export, Kind::Predicate, "export")).collect())
        }
        _ => return None,
    };
    items.retain(|item| score(&item.label, file.source.slice(span)).is_some());
    items.sort_by_cached_key(|item| {
        (score(&item.label, file.source.slice(span)), item.label.contains('/'), item.label.clone())
    });
    Some(Completions { span, items, is_incomplete: false })
}

fn candidates(cursor: Cursor, id: Option<ClauseId>, typed: &str, module: Option<Atom>) -> Vec<Candidate> {
    let (program, catalog) = (cursor.program(), cursor.file().catalog());
    let unit = id.and_then(|id| program.rule(id).unit);
    let (mut found, mut seen) = (Vec::new(), FxHashSet::default());
    let mut offer = |nearness: u8, key: Key, needs_import: bool, target: &dyn Fn() -> Target| {
        let name = key.name.as_str();
        let starts_alike = name.starts_with(|first: char| {
            first.is_alphabetic() && typed.chars().next().is_none_or(|wanted| wanted == first)
        });
        if (starts_alike || typed.len() > 2)
            && let Some(score) = score(name, typed).filter(|&score| starts_alike || score == 2)
            && (seen.insert(key) || nearness == 5)
        {
            found.push(Candidate { rank: (score.max(1), nearness), key, target: target(), needs_import });
        }
    };
    let owner = module.map_or(Some(cursor.file), |module| program.module_files(module).first().copied());
    for &member in owner.iter().flat_map(|&owner| program.scope(owner).members.iter()) {
        for (index, predicate) in (0..).zip(&program.file(member).predicates) {
            let is_being_typed = id.is_some_and(|id| {
                member == id.file && predicate.clauses == [id.index] && program.rule(id).body.is_none()
            });
            if predicate.exists()
                && !is_being_typed
                && (predicate.home == Home::File || Some(predicate.home) == unit.map(Home::Unit))
            {
                offer(0, predicate.key, false, &|| Target::Defined {
                    predicate: PredId { file: member, index },
                    alone: false,
                });
            }
        }
    }
    if let Some(module) = module {
        catalog
            .module(module)
            .iter()
            .flat_map(|library| &library.predicates)
            .for_each(|builtin| offer(1, builtin.key, false, &|| Target::Builtin(builtin)));
        return found;
    }
    for &key in program.scope(cursor.file).imports.keys() {
        offer(1, key, false, &|| program.resolve(cursor.file, unit, None, key));
    }
    for builtin in catalog.predicates().filter(|builtin| builtin.is_at_hand()) {
        let is_common = builtin.key.name.as_str().starts_with(typed) && builtin.summary().is_some();
        offer(if is_common { 2 } else { 4 }, builtin.key, false, &|| Target::Builtin(builtin));
    }
    for (other, file) in
        program.files().filter(|(other, file)| *other != cursor.file && file.library.is_none() && !typed.is_empty())
    {
        for key in file.exports.iter().map(|export| export.indicator.key) {
            offer(3, key, true, &|| program.resolve(other, None, None, key));
        }
    }
    let is_for_programs = |builtin: &&'static Builtin| {
        builtin.library != "user"
            && !builtin.library.starts_with("dialect/")
            && !builtin.file.is_some_and(|file| file.starts_with("xpce/"))
    };
    for builtin in
        catalog.predicates().filter(|builtin| !builtin.is_at_hand() && typed.len() > 1).filter(is_for_programs)
    {
        offer(5, builtin.key, true, &|| Target::Builtin(builtin));
    }
    // What is visible under a name hides what an import would bring.
    found.retain(|candidate| {
        !candidate.needs_import || program.resolve(cursor.file, unit, None, candidate.key) == Target::Undefined
    });
    found
}

fn predicates(cursor: Cursor, id: Option<ClauseId>, span: Span) -> Completions {
    let (program, file) = (cursor.program(), cursor.file());
    let (typed, before) = (file.source.slice(span), &file.source.text()[..span.start as usize]);
    let prefix = before.strip_suffix(':').map(chars::last_word);
    if prefix.is_some_and(|prefix| !chars::is_plain_atom(prefix) && typed.is_empty()) {
        return Completions::default();
    }
    let module = prefix.filter(|prefix| chars::is_plain_atom(prefix)).map(Atom::new);
    let mut found = candidates(cursor, id, typed, module);
    found.sort_by_cached_key(|candidate| (candidate.rank, candidate.key.name.as_str() != typed, candidate.key.parts()));
    // A closure leaves out the arguments that its caller adds.
    let is_here = |goal: &&crate::program::Goal| {
        id.is_some_and(|id| program.clause(id).span_of(goal.term).touches(cursor.offset))
    };
    let extra = id.and_then(|id| program.body(id)?.all().filter(is_here).last()).map_or(Extra::None, |goal| goal.extra);
    let line_end = file.source.line_at(span.end).end.max(span.end);
    let has_arguments = file
        .source
        .tokens(Span { start: span.end, end: line_end })
        .next()
        .is_some_and(|next| next.span.start == span.end && next.kind == Token::Open(Bracket::Round));
    let in_list = id.is_some_and(|id| program.rule(id).head.is_none() && names_predicates(cursor, id));
    let describe = |candidate: &Candidate| {
        let mut item = predicate_item(cursor, id, candidate, extra)?;
        if in_list {
            item.name = item.label.clone();
        }
        item.arguments.retain(|_| !has_arguments && !in_list);
        Some(item)
    };
    let mut items = if typed.is_empty() && module.is_none() { variables(cursor, id, span) } else { Vec::new() };
    items.extend(found.iter().filter_map(describe).take(MOST_ITEMS + 1));
    if module.is_none() && typed.len() > 1 {
        let own = program.files().filter_map(|(_, file)| file.module);
        let mut modules: Vec<&str> = own
            .chain(file.catalog().libraries().map(|library| library.module))
            .map(Atom::as_str)
            .filter(|name| name.starts_with(typed))
            .collect();
        modules.sort_unstable();
        modules.dedup();
        items.extend(modules.into_iter().map(|name| word(quote_atom(Atom::new(name)), Kind::Module, "module")));
    }
    Completions { span, items, is_incomplete: typed.len() < 3 }
}

/// Whether a directive takes predicate indicators.
fn names_predicates(cursor: Cursor, id: ClauseId) -> bool {
    let clause = cursor.program().clause(id);
    let name = clause
        .directive()
        .and_then(|goal| clause.terms.callable(goal).filter(|_| !clause.name_span(goal).touches(cursor.offset)));
    name.is_some_and(|(name, _)| {
        matches!(name.as_str(), "module" | "dynamic" | "discontiguous" | "multifile" | "table" | "public")
    })
}

fn predicate_item(cursor: Cursor, id: Option<ClauseId>, candidate: &Candidate, extra: Extra) -> Option<Item> {
    let (program, file, key) = (cursor.program(), cursor.file(), candidate.key);
    let documented =
        |key: Key, file, library| Documented { name: key.name.to_string(), arity: key.arity, file, library };
    let (parameters, is_nonterminal, spec, documented) = match candidate.target {
        Target::Builtin(builtin) => {
            let spec = format!("library({})", builtin.library);
            (
                documentation::parameters_of_builtin(builtin),
                builtin.is_nonterminal(),
                spec,
                documented(builtin.key, None, Some(builtin.library.into())),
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
                documented(definition.predicate().key, Some(own.file.0), None),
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
    Some(Item {
        label,
        kind: Kind::Predicate,
        detail,
        name: quote_atom(key.name),
        arguments,
        import,
        documented: Some(documented),
    })
}

/// The documentation of an item that was offered in `file`, as Markdown.
pub(crate) fn documentation(program: &Program, file: FileId, item: &Documented) -> Option<String> {
    let key = Key { name: Atom::new(&item.name), arity: item.arity };
    let target = match (item.file, &item.library) {
        (Some(own), _) => program.resolve(program.files().map(|(id, _)| id).find(|id| id.0 == own)?, None, None, key),
        (None, library) => Target::Builtin(
            program.file(file).catalog().providers(key).find(|builtin| Some(builtin.library) == library.as_deref())?,
        ),
    };
    Some(Documentation::of(program, target)?.markdown())
}
