//! The terms that `unify` and `generalize` are given.

use std::path::Path;

use anyhow::Context;

use super::snippets;
use crate::syntax::{Source, Syntax, TermReader};
use crate::term::{Term, Terms};
use crate::workspace::{Configuration, canonical, decode};

/// Terms in which a variable's name means the same variable, and the syntax to write them in.
pub(super) struct GivenTerms {
    pub syntax: Syntax,
    pub terms: Terms,
    pub roots: Vec<Term>,
}

/// Reads `texts`, or else the clauses of `file`. `None` once a syntax error has been printed.
pub(super) fn read(
    texts: &[&String],
    file: Option<&Path>,
    dialect: &super::DialectOption,
) -> anyhow::Result<Option<GivenTerms>> {
    let configuration = Configuration::for_command_line(dialect.get());
    let mut syntax = configuration.first_context(&canonical(file.unwrap_or(Path::new("./terms")))).syntax;
    if let Some(problem) = configuration.take_problems().into_iter().next() {
        anyhow::bail!(problem);
    }
    let (mut terms, mut roots) = (Terms::new(), Vec::new());
    let mut reader = TermReader::new(&mut terms);
    for (n, text) in texts.iter().enumerate() {
        match reader.read_one(&syntax, text) {
            Ok(root) => roots.push(root),
            Err(error) => {
                snippets::print_error(&format!("term {}", n + 1), text, error.span, &error.message);
                return Ok(None);
            }
        }
    }
    if let Some(path) = file {
        let decoded = if path == Path::new("-") { decode::read_from(std::io::stdin(), 0) } else { decode::read(path) };
        let source = Source::alone(&decoded.with_context(|| format!("cannot read {}", path.display()))?.text, syntax);
        for clause in &source.clauses {
            if let Some(error) = clause.error() {
                snippets::print_error(&path.to_string_lossy(), source.text(), error.span, &error.message);
                return Ok(None);
            } else if clause.directive().is_none() {
                roots.push(reader.adopt(clause));
            }
        }
        syntax = source.final_syntax().clone();
    }
    Ok(Some(GivenTerms { syntax, terms, roots }))
}
