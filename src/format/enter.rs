//! The indentation of a new line.
//!
//! The clause is usually half typed. What stands before the line is completed to a whole clause,
//! and the formatter's plan for that says where the line starts.

use super::Style;
use super::blanks::Blanks;
use super::gap::TokenColumns;
use super::plan::{self, ClauseLayout, Goals};
use super::spared::Spared;
use super::tokens::Tokens;
use crate::syntax::lexer::{Bracket, Kind, Token};
use crate::syntax::{Edit, Fixity, Source, Span};

/// Indents the line that holds `offset`. None if it is right as it is, or starts inside quotes, a
/// comment or a fence.
pub(crate) fn indent_line(source: &Source, offset: u32, style: Style) -> Option<Edit> {
    let line = source.line_at(offset);
    let code = source.slice(line).trim_start_matches([' ', '\t']);
    let indentation = Span { start: line.start, end: line.end - code.len() as u32 };
    if Spared::of(source).is_fenced(indentation) {
        return None;
    }
    let last = source.clauses.partition_point(|clause| clause.span().start < line.start).checked_sub(1);
    let start = last.map_or(0, |last| source.clauses[last].span().start);
    let (mut before, mut next) = (Vec::new(), None);
    for token in source.tokens(Span::new(start as usize, source.text().len())) {
        if token.span.start >= line.start {
            next = Some(token).filter(|token| token.span.start < line.end);
            break;
        } else if token.span.end >= line.start {
            return None;
        }
        if token.kind != Kind::Comment {
            before.push(token);
        }
    }
    let column = match before.last() {
        None | Some(Token { kind: Kind::End, .. }) => 0,
        Some(last) => planned_column(source, &before, line.start, next, style).unwrap_or_else(|| {
            let above = style.advance(0, source.indent_at(last.span.start));
            above.max(style.indent)
        }),
    };
    let mut blanks = Blanks::new(source, style);
    blanks.indent(indentation, column);
    blanks.edits.pop()
}

/// The column for the line that starts at offset `line`; `None` if the tokens `before` it cannot be completed to a
/// clause. `next` is the first token on that line.
fn planned_column(source: &Source, before: &[Token], line: u32, next: Option<Token>, style: Style) -> Option<u32> {
    let start = before[0].span.start;
    let (syntax, typed) = (source.syntax_at(start), source.slice(Span { start, end: line }));
    let mut closers = Vec::new();
    for token in before {
        match token.kind {
            Kind::Open(Bracket::Round) => closers.push(')'),
            Kind::Open(Bracket::Square) => closers.push(']'),
            Kind::Open(Bracket::Curly) => closers.push('}'),
            Kind::Close(_) => _ = closers.pop(),
            _ => {}
        }
    }
    let closers: String = closers.iter().rev().collect();
    let written = next.and_then(|next| match next.kind {
        Kind::Close(_) | Kind::End => Some(String::new()),
        Kind::Name(name) if syntax.operator(name, Fixity::Infix).is_none() => None,
        Kind::Name(_) | Kind::Comma | Kind::Bar => Some(format!("{} x", source.slice(next.span))),
        _ => None,
    });
    let margin = style.advance(0, source.slice(Span { start: source.line_at(start).start, end: start }));
    // Try what the line itself starts with, then a term, then an entry of a dict, then only the closing brackets.
    written.as_deref().into_iter().chain(["x", "x:x", ""]).find_map(|guess| {
        let completed = Source::alone(&format!("{typed}{guess}{closers} ."), syntax.clone());
        let [clause] = &completed.clauses[..] else { return None };
        if clause.is_broken() {
            return None;
        }
        let tokens = Tokens::new(&completed, clause.span(), margin, style);
        let layout = ClauseLayout { is_tall: true, is_table: false };
        let gaps = plan::plan(&completed, clause, &tokens, &Goals::default(), layout, style);
        let (mut positions, first) = (TokenColumns::default(), tokens.at(typed.len() as u32));
        for (n, gap) in gaps.iter().enumerate().take(first) {
            positions.push(tokens.columns[n], gap.leads || tokens.starts_line(n));
        }
        // Empty brackets are one atom, and have no plan.
        let is_empty = matches!(tokens.code[first - 1].kind, Kind::Open(_)) && guess.is_empty();
        if is_empty { Some(positions.lead()) } else { positions.resolve(gaps[first].indent) }
    })
}
