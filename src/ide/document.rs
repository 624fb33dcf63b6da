//! Writing a predicate's inferred signature as its PlDoc header.

use super::symbol::Definition;
use super::{Cursor, documentation, inferred};
use crate::analysis::Type;
use crate::program::Home;
use crate::refactor::{Action, Change};
use crate::syntax::{Names, chars};

pub(crate) const KIND: &str = "refactor.rewrite.document";

/// For a cursor on the name in a head, if the predicate has no header yet.
pub(crate) fn action(cursor: Cursor) -> Option<Action> {
    let (analysis, offset) = (cursor.analysis, cursor.offset);
    let id = cursor.clause().filter(|&id| !cursor.program().clause(id).is_broken())?;
    let (program, file) = (&analysis.program, analysis.program.file(id.file));
    let (owner, head) = (program.owner(id)?, program.rule(id).head?);
    let predicate = program.predicate(owner);
    let is_wanted = program.clause(id).name_span(head).touches(offset) && file.doc_headers(predicate.key).is_empty();
    if !is_wanted || predicate.home != Home::File || !chars::is_plain_atom(predicate.key.name.as_str()) {
        return None;
    }
    let (types, mut taken) = (&analysis.signature(owner)?.0.types, Names::default());
    let parameters = documentation::parameters_of(&Definition { file: file.clone(), index: owner.index });
    // Where no head has a variable, the type gives the name.
    let name = |(n, (name, ty)): (usize, (&String, &Type))| {
        let word = ty.notation().split('(').next().unwrap_or_default().trim_start_matches("non_empty_").to_owned();
        let is_word = chars::is_plain_atom(&word) && word.is_ascii() && !matches!(word.as_str(), "any" | "oneof");
        let is_unnamed = *name == format!("Arg{}", n + 1) && is_word;
        taken.like(&if is_unnamed { word[..1].to_uppercase() + &word[1..] } else { name.clone() }).to_string()
    };
    let names: Vec<String> = parameters.iter().zip(types).enumerate().map(name).collect();
    let mut lines: Vec<String> = inferred::lines(analysis, owner, Some(&names))
        .iter()
        .map(|line| format!("%!  {line}{}", if line.ends_with('/') { "" } else { "." }))
        .collect();
    let (source, first) = (&file.source, predicate.clauses[0] as usize);
    // A comment of `%` lines becomes the description.
    let above = source.comments_above(first);
    let is_description = !above.is_empty()
        && above.iter().all(|&own| source.slice(own).starts_with('%') && !source.slice(own).starts_with("%!"));
    if is_description {
        lines.push("%".into());
    }
    let start = if is_description { above[0].start } else { source.clauses[first].span().start };
    let title = format!("Document {} with its inferred signature", predicate.shown());
    Some(Action {
        title,
        kind: KIND,
        change: Ok(Change::of(id.file, vec![source.lines_before(start, &lines.join("\n"))])),
    })
}
