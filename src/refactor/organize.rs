//! Organizing a file's imports.
//!
//! ```prolog
//! :- use_module(library(lists), [sum_list/2, last/2]).    % last/2 is unused
//! :- use_module(library(apply)).
//! :- use_module(library(lists), [append/3]).
//! ```
//!
//! becomes `library(apply)`, and then `library(lists), [append/3, sum_list/2]`. Loading a file can do
//! anything, so only the loads of standard libraries are moved, merged or dropped.

use super::change::FixRound;
use super::fixes;
use crate::lints::{Diagnostic, imports};
use crate::program::{File, FileId, Imports, Library, Link, Load, LoadKind, Program, Spec};
use crate::syntax::{Edit, Span};
use crate::term::atoms;

pub(crate) const KIND: &str = "source.organizeImports.hornlens";

/// A directive that imports from a standard library and does nothing else, alone on its lines.
struct LibraryImport<'a> {
    load: &'a Load,
    link: &'a Link,
    library: &'static Library,
    /// With the comment after it.
    span: Span,
}

fn library_imports<'a>(program: &'a Program, id: FileId) -> Vec<LibraryImport<'a>> {
    let file = program.file(id);
    let line = |(load, link): (&'a Load, &'a Link)| {
        let Load { clause: index, goal, how: LoadKind::UseModule | LoadKind::Autoload, module: None, .. } = *load
        else {
            return None;
        };
        let (source, clause) = (&file.source, &file.source.clauses[index as usize]);
        let span = Span { end: source.end_with_comment(clause.span()), ..clause.span() };
        // Another alias, such as `pldoc(doc_html)`, is declared by a library that must be loaded first.
        let is_alone = matches!(load.spec, Spec::Alias(atoms::LIBRARY, _))
            && clause.directive() == Some(goal)
            && !clause.is_broken()
            && clause.terms.args(goal).first() == Some(&load.spec_term)
            && source.starts_line(span.start)
            && span.end >= source.line_at(span.end).end;
        Some(LibraryImport { load, link, library: program.library_of(link).filter(|_| is_alone)?, span })
    };
    program.loads(id).filter_map(line).collect()
}

/// Whether it matters which of the two is loaded first.
fn order_matters(program: &Program, one: &LibraryImport, other: &LibraryImport) -> bool {
    let (first, second) = (one.library, other.library);
    let expands = |library: &Library| library.rewrites() || library.defines() || library.name.contains("macros");
    let names = program.names_from(other.load, other.link);
    let mut shared = program.names_from(one.load, one.link).into_iter().filter(|key| names.contains(key));
    let mut operators = first.operators.iter().flat_map(|own| second.operators.iter().map(move |other| (own, other)));
    first != second
        && (shared.any(|key| first.get(key).is_none() || first.get(key) != second.get(key))
            || operators.any(|(own, other)| own.name == other.name && own != other)
            || (expands(first) && expands(second)))
}

/// Puts the texts at `spans` in the order of their keys.
fn sorted<K: Ord>(file: &File, spans: &[Span], key: impl Fn(usize) -> K) -> Vec<Edit> {
    let mut order = Vec::from_iter(0..spans.len());
    order.sort_by_cached_key(|&n| key(n));
    let moved = order.into_iter().enumerate().filter(|(to, from)| to != from);
    moved.map(|(to, from)| Edit::new(spans[to], file.source.slice(spans[from]))).collect()
}

/// The items of a load's import list; none if a comment in it would be parted from its item.
fn items(file: &File, load: &Load) -> Option<Vec<Span>> {
    let clause = &file.source.clauses[load.clause as usize];
    let (Imports::Only(_), &[_, list]) = (&load.imports, clause.terms.args(load.goal)) else { return None };
    let spans = clause.terms.list_items(list).0.into_iter().map(|item| clause.outer_span(item));
    (!clause.is_broken() && file.source.comments(clause.span()).next().is_none()).then(|| spans.collect())
}

/// Drops an item that a list has twice, or else sorts the list.
fn tidy_list(file: &File, load: &Load) -> Vec<Edit> {
    let spans = items(file, load).unwrap_or_default();
    let text = |n: usize| file.source.slice(spans[n]);
    let key = |n: usize| {
        let (name, arity) = text(n).rsplit_once('/').unwrap_or((text(n), ""));
        (name.starts_with("op("), name.trim_matches(['\'', '(', ')', '/']), arity.len(), arity)
    };
    match (1..spans.len()).find(|&n| text(n - 1) == text(n)) {
        Some(twice) => vec![file.source.item_removal(&spans, twice)],
        None => sorted(file, &spans, key),
    }
}

/// Merges two adjacent directives that import from the same library.
fn merged(file: &File, first: &LibraryImport, second: &LibraryImport) -> Option<Vec<Edit>> {
    let source = &file.source;
    let has_comment = source.comments(second.span).next().is_some();
    (first.library == second.library && first.load.how == second.load.how && !has_comment).then_some(())?;
    let mut edits = vec![source.removal(second.span)];
    let is_all = |line: &LibraryImport| source.clauses[line.load.clause as usize].terms.args(line.load.goal).len() == 1;
    if !(is_all(first) && is_all(second)) {
        let added = Vec::from_iter(items(file, second.load)?.into_iter().map(|item| source.slice(item)));
        let has_alias = second.load.imports.items().iter().any(|item| item.alias.is_some());
        if !added.is_empty() && (has_alias || !is_all(first)) {
            edits.extend(imports::add_to(file, first.load, &added.join(", "))?);
        }
    }
    Some(edits)
}

/// Sorts or merges directives that follow each other with no line between them.
fn tidy_run(program: &Program, file: &File, run: &[LibraryImport]) -> Vec<Edit> {
    let is_free = (0..run.len()).all(|n| run[..n].iter().all(|earlier| !order_matters(program, earlier, &run[n])));
    if is_free {
        let spans = Vec::from_iter(run.iter().map(|line| line.span));
        let edits =
            sorted(file, &spans, |n| (run[n].load.spec.path(), matches!(run[n].load.imports, Imports::Only(_))));
        if !edits.is_empty() {
            return edits;
        }
    }
    run.windows(2).find_map(|two| merged(file, &two[0], &two[1])).unwrap_or_default()
}

/// The next step for a file with these `diagnostics`; it has no edits once the imports are in order.
pub(crate) fn step(program: &Program, id: FileId, diagnostics: &[Diagnostic]) -> FixRound {
    if program.may_be_read_term_by_term(id) {
        return FixRound::default();
    }
    let (file, lines) = (program.file(id), library_imports(program, id));
    let unused = diagnostics.iter().filter(|diagnostic| diagnostic.lint.code == "unused-import");
    let removals =
        unused.filter_map(|diagnostic| Some((diagnostic, diagnostic.fixes.first().filter(|fix| fix.is_safe)?)));
    let mut step = fixes::round(&file.source, removals);
    if step.edits.is_empty() {
        let mut loads = Vec::from_iter(file.loads.iter().filter(|load| load.certain));
        loads.dedup_by_key(|load| (load.clause, load.goal));
        step.edits = loads.into_iter().flat_map(|load| tidy_list(file, load)).collect();
    }
    if step.edits.is_empty() {
        // A comment directly above a directive is about that one, so it stays where it is.
        let is_described = |line: &LibraryImport| {
            let above = file.source.comments_above(line.load.clause as usize);
            above.last().is_some_and(|comment| file.source.next_line(comment.end) == line.span.start)
        };
        let follows = |one: &LibraryImport, next: &LibraryImport| {
            file.source.next_line(one.span.end) == file.source.line_at(next.span.start).start && !is_described(one)
        };
        step.edits = lines.chunk_by(follows).flat_map(|run| tidy_run(program, file, run)).collect();
    }
    step
}
