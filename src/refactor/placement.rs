//! Where a new predicate goes: beside the one that calls it, and never between the clauses of another.

use super::site::Site;
use crate::program::{FileId, Neck};
use crate::syntax::{Edit, Span};

/// Inserts `text` after the clauses of the site's predicate, or else before them. The position must have the site's
/// operators and flags, and be loaded whenever the site is.
pub(super) fn beside(site: &Site, text: &str) -> Result<Edit, String> {
    let (rules, source, newline) = (&site.file.rules, site.source, site.source.newline());
    let is_own = |&index: &usize| rules[index].predicate == site.rule.predicate;
    let continues = |index: &usize| is_own(index) || rules[*index].neck == Neck::Directive;
    let first = (0..site.index()).rev().take_while(continues).filter(is_own).last().unwrap_or(site.index());
    let last = (site.index()..rules.len()).take_while(continues).filter(is_own).last().unwrap_or(site.index());
    let suits = |index: usize| {
        [0, site.rule.branch].contains(&rules[index].branch) && source.syntax_of(&source.clauses[index]) == site.syntax
    };
    let (program, key) = (site.program, site.rule.key(site.terms));
    let is_rest = |&other: &FileId| {
        let mut defined = program.file(other).predicates.iter().filter(|own| !own.clauses.is_empty());
        other != site.id.file && program.is_one_text(site.id.file, other) && defined.any(|own| Some(own.key) == key)
    };
    if program.scope(site.id.file).members.iter().any(is_rest) {
        return Err("a new predicate could split one whose clauses go on across an `include/1`".into());
    }
    // A directive between the clauses may call them, and must find the new predicate loaded.
    let is_interrupted = !(site.index()..last).all(|index| is_own(&index));
    if suits(last) && !(is_interrupted && suits(first)) && !source.clauses[last].is_broken() {
        let end = source.end_with_comment(source.clauses[last].span());
        let next_line = source.line_at(source.next_line(end));
        let trail = if end < source.line_at(end).end {
            newline.repeat(2)
        } else if next_line.start > end && !source.slice(next_line).trim().is_empty() {
            newline.into()
        } else {
            String::new()
        };
        Ok(Edit::insert(end, format!("{newline}{newline}{text}{trail}")))
    } else if suits(first) {
        Ok(Edit::new(Span::at(source.start_with_comments(first)), format!("{text}{newline}{newline}")))
    } else {
        Err("there is no place for a new predicate that is loaded with this clause and splits no other".into())
    }
}
