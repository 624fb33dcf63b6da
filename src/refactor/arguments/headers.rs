//! Giving a predicate's PlDoc headers, and the comments beside its exports, their new arguments.

use super::plan::{ArgumentSlot, Plan};
use crate::program::{File, Key};
use crate::syntax::chars::is_variable;
use crate::syntax::{Edit, Source, Span};

fn documented(slot: &ArgumentSlot, old: &[&str]) -> String {
    match slot {
        &ArgumentSlot::Old(n) => old[n].into(),
        ArgumentSlot::New { name, value } => format!("{}{name}", if value == "_" { '?' } else { '+' }),
    }
}

/// The edit for a comment such as `% +Key, -Value` after the export whose name ends at `end`, if that export is the
/// last on its line.
pub(super) fn beside_export(source: &Source, end: u32, plan: &Plan) -> Option<Edit> {
    let rest = Span { start: end, end: source.line_at(end).end };
    let (between, comment) = source.slice(rest).split_once('%')?;
    let comment = comment.trim_start();
    let old = Vec::from_iter(comment.split(',').map(str::trim));
    let is_argument = |text: &&str| is_variable(text.trim_start_matches(['+', '-', '?', ':', '@']));
    let is_alone = between.chars().all(|c| c.is_ascii_digit() || c.is_whitespace() || "/,".contains(c));
    (is_alone && old.len() == plan.old_names.len() && old.iter().all(is_argument)).then_some(())?;
    let new = Vec::from_iter(plan.slots.iter().map(|slot| documented(slot, &old)));
    Some(Edit::new(Span { start: rest.end - comment.len() as u32, ..rest }, new.join(", ")))
}

pub(super) fn edits(file: &File, key: Key, plan: &Plan) -> Vec<Edit> {
    let (source, mut edits) = (&file.source, Vec::new());
    for header in file.doc_headers(key).iter().filter(|header| header.arguments.len() >= plan.old_names.len()) {
        // An argument may start on a comment line of its own.
        let trimmed = |&span: &Span| {
            let rest = source.slice(span).trim_start_matches(|c: char| c.is_whitespace() || c == '%');
            let rest =
                rest.strip_prefix('!').filter(|after| after.starts_with([' ', '\t'])).unwrap_or(rest).trim_start();
            Span::new(0, rest.trim_end().len()).shifted(span.end - rest.len() as u32)
        };
        let old: Vec<Span> = header.arguments.iter().map(trimmed).collect();
        let texts = Vec::from_iter(old.iter().map(|&span| source.slice(span)));
        let rest = (plan.old_names.len()..old.len()).map(ArgumentSlot::Old);
        let new: Vec<String> = plan.slots.iter().cloned().chain(rest).map(|slot| documented(&slot, &texts)).collect();
        match (old.len().min(new.len()), header.arguments.last()) {
            (0, None) => edits.push(Edit::insert(header.name.end, format!("({})", new.join(", ")))),
            (0, Some(last)) => edits.push(Edit::new(Span { start: header.name.end, end: last.end + 1 }, "")),
            (shared, _) => {
                edits.extend(old.iter().zip(&new).map(|(&old, new)| Edit::new(old, new)));
                let added: String = new[shared..].iter().map(|text| format!(", {text}")).collect();
                edits.push(Edit::new(Span { start: old[shared - 1].end, end: old[old.len() - 1].end }, added));
            }
        }
    }
    edits
}
