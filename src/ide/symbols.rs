//! The outline of a file, and the search for predicates by name.

use super::Location;
use super::symbol::Definition;
use crate::program::{File, Home, Program};
use crate::syntax::{Span, quote_atom};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum OutlineKind {
    Module,
    Predicate,
    Test,
}

#[derive(Debug)]
pub(crate) struct OutlineEntry {
    pub name: String,
    pub kind: OutlineKind,
    pub detail: String,
    pub span: Span,
    pub name_span: Span,
}

/// How many matches a search gives. A short query matches nearly every predicate, and the editor asks again as it
/// grows.
const MOST_FOUND: usize = 500;

/// The module, each run of clauses of a predicate, each test, and the predicates that are only declared.
pub(crate) fn outline(file: &File) -> Vec<OutlineEntry> {
    let (source, mut symbols) = (&file.source, Vec::new());
    if let Some((name, index)) = file.module.zip(file.module_clause) {
        let span = source.clauses[index as usize].span();
        symbols.push(OutlineEntry {
            name: quote_atom(name),
            kind: OutlineKind::Module,
            detail: "module".into(),
            span,
            name_span: span,
        });
    }
    for predicate in &file.predicates {
        let is_test = matches!(predicate.home, Home::Unit(_)) && predicate.key.name.as_str() == "test";
        let prefix =
            if let Home::Module(module) = predicate.home { format!("{}:", quote_atom(module)) } else { String::new() };
        let traits = [
            (file.is_exported(predicate.key), "exported"),
            (predicate.flags.dynamic, "dynamic"),
            (predicate.flags.multifile, "multifile"),
        ];
        let detail = traits.iter().filter(|(has, _)| *has).map(|(_, name)| *name).collect::<Vec<_>>().join(", ");
        let mut add = |name, kind, span, name_span| {
            symbols.push(OutlineEntry { name, kind, detail: detail.clone(), span, name_span })
        };
        for run in predicate.clauses.chunk_by(|a, b| a + 1 == *b && !is_test) {
            let (first, last) = (&source.clauses[run[0] as usize], &source.clauses[run[run.len() - 1] as usize]);
            let Some(head) = file.rules[run[0] as usize].head else { continue };
            let (name, kind) = match first
                .terms
                .args(head)
                .first()
                .map(|&name| source.slice(first.span_of(name)))
                .filter(|name| is_test && !name.is_empty())
            {
                Some(name) => (name.to_owned(), OutlineKind::Test),
                None => (format!("{prefix}{}", predicate.shown()), OutlineKind::Predicate),
            };
            add(name, kind, first.span().to(last.span()), first.name_span(head));
        }
        if let Some((index, term)) = predicate.declared_at.filter(|&(index, _)| {
            predicate.clauses.is_empty() && !predicate.flags.generated && file.rules[index as usize].head.is_none()
        }) {
            let span = source.clauses[index as usize].name_span(term);
            add(format!("{prefix}{}", predicate.shown()), OutlineKind::Predicate, span, span);
        }
    }
    symbols.sort_by_key(|symbol| symbol.span);
    symbols
}

/// How well a name matches what was typed, best first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum NameMatch {
    Exact,
    Prefix,
    Substring,
    /// It has the typed letters in their order, but apart or in another case.
    Scattered,
}

/// `None` unless `name` has the typed letters in their order, in either case.
pub(super) fn score(name: &str, typed: &str) -> Option<NameMatch> {
    let mut letters = name.bytes();
    typed.bytes().all(|wanted| letters.any(|letter| letter.eq_ignore_ascii_case(&wanted))).then(|| {
        match name.find(typed) {
            Some(0) if name.len() == typed.len() => NameMatch::Exact,
            Some(0) => NameMatch::Prefix,
            Some(_) => NameMatch::Substring,
            None => NameMatch::Scattered,
        }
    })
}

/// The predicates that match a query such as `app` or `append/3`, best first, each with its module.
pub(crate) fn search(program: &Program, query: &str) -> Vec<(String, Option<String>, Location)> {
    let name = query.split('/').next().unwrap_or(query);
    let mut found = Vec::new();
    for (_, file) in program.files() {
        for (index, predicate) in (0..).zip(&file.predicates).filter(|(_, predicate)| predicate.exists()) {
            let score = score(predicate.key.name.as_str(), name)
                .filter(|_| name == query || score(&predicate.shown(), query).is_some());
            found.extend(score.map(|score| (score, predicate.key.parts(), file, index)));
        }
    }
    found.sort_by_key(|&(score, key, file, _)| (score, key, file.path.as_os_str()));
    let describe = |(_, _, file, index): (_, _, &std::sync::Arc<File>, u32)| {
        let definition = Definition { file: file.clone(), index };
        Some((definition.predicate().shown(), file.module.map(quote_atom), definition.location()?))
    };
    found.into_iter().take(MOST_FOUND).filter_map(describe).collect()
}
