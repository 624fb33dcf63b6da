//! Formatting a document or a range, and indentation on Enter.

use tower_lsp::lsp_types::*;

use super::state::State;
use crate::format::{self, LeftAlone, Reason, Style};
use crate::syntax::Source;

/// How many line numbers one message names. It appears in a small pop-up, so the rest are only counted.
const MOST_LINES: usize = 5;

fn style(options: &FormattingOptions) -> Style {
    Style::of_editor(options.tab_size, options.insert_spaces)
}

/// The edits, and what to tell the user about clauses that were left alone.
pub(super) fn format(
    state: &State,
    uri: &Url,
    range: Option<Range>,
    options: &FormattingOptions,
) -> Option<(Vec<TextEdit>, Option<String>)> {
    let id = state.file(uri)?;
    if let Err(reason) = state.check_writable(id) {
        return Some((Vec::new(), Some(format!("Hornlens did not format: {reason}."))));
    }
    let (source, positions) = (&state.program().file(id).source, state.positions(id));
    let done = format::format(state.program(), id, range.map(|range| positions.span(range)), style(options));
    let (unsafe_ones, broken): (Vec<_>, Vec<_>) =
        done.left_alone.iter().partition(|clause| clause.reason == Reason::WouldChange);
    let notices = [(broken, "of a syntax error".to_owned()), (unsafe_ones, Reason::WouldChange.to_string())];
    let notices: Vec<String> = notices.iter().filter_map(|(clauses, cause)| notice(source, clauses, cause)).collect();
    Some((positions.edits(&done.edits), (!notices.is_empty()).then(|| notices.join(" "))))
}

/// Says which clauses were left alone. It quotes none of their text, because an editor would turn `[a](b)` in a message
/// into a link.
fn notice(source: &Source, clauses: &[&LeftAlone], cause: &str) -> Option<String> {
    let line = |clause: &&LeftAlone| (source.lines().line_of(clause.offset) + 1).to_string();
    let lines = clauses.iter().take(MOST_LINES).map(line).collect::<Vec<_>>().join(", ");
    let which = match clauses.len() {
        0 => return None,
        1 => format!("the clause at line {lines}"),
        2..=MOST_LINES => format!("the clauses at lines {lines}"),
        count => format!("the clauses at lines {lines} and {} more", count - MOST_LINES),
    };
    Some(format!("Hornlens did not format {which}, because {cause}."))
}

pub(super) fn on_type(state: &State, params: DocumentOnTypeFormattingParams) -> Option<Vec<TextEdit>> {
    let cursor = state.cursor_at(&params.text_document_position).filter(|_| params.ch == "\n")?;
    let edit = format::indent_line(&state.program().file(cursor.file).source, cursor.offset, style(&params.options));
    Some(state.positions(cursor.file).edits(edit.as_slice()))
}
