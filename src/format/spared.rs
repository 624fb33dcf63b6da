//! The parts of a text that the formatter keeps out of.

use crate::syntax::lexer::Kind;
use crate::syntax::{Source, Span, marks};

pub(super) struct Spared {
    fenced: Vec<Span>,
    unreadable: Vec<Span>,
}

impl Spared {
    pub fn of(source: &Source) -> Spared {
        Spared { fenced: fences(source), unreadable: unreadable(source) }
    }

    /// Whether some of `span` is between `% hornlens: format off` and `on`.
    pub fn is_fenced(&self, span: Span) -> bool {
        overlaps_any(&self.fenced, span)
    }

    /// Whether Prolog would read some of `span` as part of a clause with a syntax error.
    pub fn is_unreadable(&self, span: Span) -> bool {
        overlaps_any(&self.unreadable, span)
    }
}

fn overlaps_any(sorted: &[Span], span: Span) -> bool {
    sorted.get(sorted.partition_point(|region| region.end <= span.start)).is_some_and(|region| region.start < span.end)
}

/// The regions from `% hornlens: format off` to `on`. One that is never closed reaches beyond the end of the text.
fn fences(source: &Source) -> Vec<Span> {
    let mut fences: Vec<Span> = Vec::new();
    for comment in marks::all(source).iter().filter(|comment| comment.verb == "format") {
        match (&comment.codes[..], fences.last_mut().filter(|fence| fence.end == u32::MAX)) {
            (["off"], None) => fences.push(Span { start: comment.comment.end - 1, end: u32::MAX }),
            (["on"], Some(open)) => open.end = comment.comment.start,
            _ => {}
        }
    }
    fences
}

/// The regions that start with a broken clause. The reader only guesses where such a clause ends, and may take the
/// inside of quotes for code. So each region goes on to a full stop that the lexer finds by itself, and at which the
/// reader also ends a clause.
fn unreadable(source: &Source) -> Vec<Span> {
    let ends_clause = |end| source.clauses.binary_search_by_key(&end, |clause| clause.span().end).is_ok();
    let mut regions: Vec<Span> = Vec::new();
    for start in source.clauses.iter().filter(|clause| clause.is_broken()).map(|clause| clause.span().start) {
        if regions.last().is_none_or(|last| last.end <= start) {
            let mut tokens = source.tokens(Span::new(start as usize, source.text().len()));
            let stop = tokens.find(|token| token.kind == Kind::End && ends_clause(token.span.end));
            regions.push(Span { start, end: stop.map_or(u32::MAX, |stop| stop.span.end) });
        }
    }
    regions
}
