//! Finding the clauses and goals that their author has aligned in columns.

use rustc_hash::FxHashMap;

use super::{Style, is_one_line};
use crate::syntax::lexer::Kind;
use crate::syntax::{Form, Placed, Source, Span};
use crate::term::{Term, View, atoms};

/// Two rows show a table only if they are at most this many rows apart. That allows for a few rows between them that
/// lack the column, while tokens of distant rows would line up by chance.
const MOST_ROWS_APART: usize = 4;

/// A row is looked at up to this column. Nobody aligns by hand further right, and a generated fact can be very long.
const WIDEST_ROW: u32 = 200;

/// The head of a rule, the goal of a directive, or else the whole clause.
fn subject(clause: &Placed) -> Term {
    match clause.terms.view(clause.root) {
        View::Compound(atoms::NECK | atoms::QUERY | atoms::GRAMMAR | atoms::SSU, [subject, ..]) => *subject,
        _ => clause.root,
    }
}

/// Whether two neighbours are clauses of one predicate, or one-line rules of one kind on adjacent lines.
pub(super) fn can_share_table(source: &Source, above: &Placed, below: &Placed) -> bool {
    let is_alike = |part: fn(&Placed) -> Term| above.terms.shape(part(above)) == below.terms.shape(part(below));
    let is_short_rule = |clause: &Placed| clause.form(clause.root) != Form::Plain && is_one_line(source, clause);
    let line = |offset| source.lines().line_of(offset);
    let is_adjacent = || line(below.span().start) <= line(above.span().end) + 1;
    let is_sound = !above.is_broken() && !below.is_broken();
    is_sound
        && (is_alike(subject)
            || (is_alike(|clause| clause.root) && is_short_rule(above) && is_short_rule(below) && is_adjacent()))
}

/// Whether these neighbouring clauses are aligned as a table. Of a clause that spans lines, only a head on one line
/// counts as a row.
pub(super) fn is_table_of_clauses(source: &Source, clauses: &[Placed], style: Style) -> bool {
    let row = |clause: &Placed| {
        let head = clause.outer_span(subject(clause));
        let line = |offset| source.lines().line_of(offset);
        match is_one_line(source, clause) {
            true => clause.outer_span(clause.root),
            false if clause.directive().is_none() && line(head.start) == line(head.end) => head,
            false => Span::at(head.start),
        }
    };
    is_table(source, clauses.iter().map(row), style)
}

/// Whether padding makes tokens of two rows line up: they are in the same column and after as many
/// commas, though the spaces before them differ. A number may line up by its end.
pub(super) fn is_table(source: &Source, rows: impl ExactSizeIterator<Item = Span>, style: Style) -> bool {
    if rows.len() < 2 {
        return false;
    }
    // The key is a column, whether a number ends there rather than a token starts, and the commas before it. The value
    // is the last row with such a token, the spaces before that token, and whether they are padding.
    let mut seen: FxHashMap<(u32, bool, u32), (usize, u32, bool)> = FxHashMap::default();
    for (row, span) in rows.enumerate() {
        let (mut column, mut done, mut depth, mut commas, mut follows_bracket) = (0, span.start, 0, 0, false);
        for token in source.tokens(span).take_while(|token| token.kind != Kind::Comment) {
            let start = style.advance(column, source.slice(Span { start: done, end: token.span.start }));
            let (gap, is_number) = (start - column, matches!(token.kind, Kind::Number(_)));
            let is_padded = gap > u32::from(!(is_number && follows_bracket));
            (column, done) = (style.advance(start, source.slice(token.span)), token.span.end);
            if start > WIDEST_ROW {
                break;
            }
            for cell in
                [Some((start, false, commas)), is_number.then_some((column, true, commas))].into_iter().flatten()
            {
                if let Some((other_row, other_gap, was_padded)) = seen.insert(cell, (row, gap, is_padded))
                    && row - other_row <= MOST_ROWS_APART
                    && gap != other_gap
                    && (is_padded || was_padded)
                {
                    return true;
                }
            }
            follows_bracket = matches!(token.kind, Kind::Open(_));
            match token.kind {
                Kind::Open(_) => depth += 1,
                Kind::Close(_) => depth -= 1,
                Kind::Comma if depth <= 1 => commas += 1,
                _ => {}
            }
        }
    }
    false
}
