//! A repeat as Markdown.

use super::markdown::{Uris, block, cell, named_link};
use crate::program::Program;
use crate::refactor::abridged;
use crate::refactor::repeats::{Repeat, RepeatReport};

/// The pattern, and a table with a row for each place.
pub(crate) fn markdown(program: &Program, repeat: &Repeat, report: &RepeatReport, uris: Uris) -> String {
    let line = |cells: Vec<String>| format!("| {} |\n", cells.join(" | "));
    let heading = ["Place".into(), "In".into()].into_iter().chain(report.variables.iter().map(|name| cell(name)));
    let mut table = line(heading.collect()) + &line(vec!["---".into(); report.variables.len() + 2]);
    for (place, (owner, values)) in repeat.places.iter().zip(&report.rows) {
        let cells = [named_link(uris, program.file(place.id.file), place.span.start), cell(owner)];
        table += &line(cells.into_iter().chain(values.iter().map(|value| cell(&abridged(value)))).collect());
    }
    format!("## {}\n\n{}\n\n{table}", report.title, block(&report.pattern))
}
