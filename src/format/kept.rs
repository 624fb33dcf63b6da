//! Layout that an author has chosen on purpose, and that the style therefore keeps.
//!
//! ```prolog
//! (   X < 0 -> S = minus      % a table of cases
//! ;            S = plus
//! ),
//! repeat,                     % a loop
//!     read(T), !,             % a goal with its cut
//! M = [ 1,  2,                % a matrix
//!      10, 20]
//! ```

use super::gap::Indent;
use super::plan::Planner;
use crate::program::Behaviour;
use crate::syntax::lexer::Kind;
use crate::term::{Atom, Term, atoms};

/// An operand of a chain of control operators, with its first token. Its operator is the token before that.
pub(super) type ChainOperand = (Term, usize);

impl Planner<'_> {
    fn name_of(&self, term: Term) -> &'static str {
        self.clause.terms.callable(term).map_or("", |(name, _)| name.as_str())
    }

    /// Whether a goal stays on the line of the one before it: `Goal, !`, `!, fail` and `write(X), nl`.
    pub(super) fn stays_beside(&self, before: Term, (goal, start): ChainOperand) -> bool {
        let is_beside = !self.tokens.span_lines((start - 2, start)) && !self.tokens.follows_comment(start);
        let prints = |name: &str| Behaviour::at_any_arity(Atom::new(name), |behaviour| behaviour.prints);
        is_beside
            && match (self.name_of(before), self.name_of(goal)) {
                (_, "!" | "nl") | ("!", "fail" | "false") => true,
                (before, goal_name) => prints(before) && prints(goal_name) && !self.tokens.span_lines(self.ends(goal)),
            }
    }

    /// Whether the body starts with `!,` on the line of its neck, and goes on below.
    pub(super) fn has_neck_cut(&self, neck: usize) -> bool {
        let kind = |token: usize| self.tokens.code.get(token).map(|token| token.kind);
        kind(neck + 1) == Some(Kind::Name(atoms::CUT))
            && kind(neck + 2) == Some(Kind::Comma)
            && !self.tokens.span_lines((neck, neck + 2))
            && self.tokens.starts_line(neck + 3)
    }

    /// The indent that keeps the goal at `start` as far to the right of the token `repeat` as it is written. `None` if
    /// it is not to the right, and so not in the loop.
    pub(super) fn in_loop(&self, repeat: usize, start: usize) -> Option<Indent> {
        let depth = self.tokens.columns[start].checked_sub(self.tokens.columns[repeat]).filter(|&depth| depth > 0)?;
        Some(Indent::From(repeat, depth))
    }

    pub(super) fn is_repeat(&self, goal: Term) -> bool {
        self.clause.terms.as_atom(goal).is_some_and(|name| name.as_str() == "repeat")
    }

    fn is_else(&self, token: usize) -> bool {
        matches!(self.tokens.code[token].kind, Kind::Name(atoms::SEMICOLON) | Kind::Bar)
    }

    fn is_arrow(&self, token: usize) -> bool {
        matches!(self.tokens.code[token].kind, Kind::Name(atoms::ARROW | atoms::SOFT_ARROW))
    }

    /// The first and last token of each branch, if the chain is a table of cases. Each branch is then a line of its
    /// own, and either each `;` starts a line and there is an arrow, or each ends one and there are at least two.
    pub(super) fn case_rows(&self, chain: &[ChainOperand]) -> Option<Vec<(usize, usize)>> {
        let branches = chain.chunk_by(|_, &(_, start)| !self.is_else(start - 1));
        let rows: Vec<_> = branches.map(|branch| (branch[0].1, self.ends(branch[branch.len() - 1].0).1)).collect();
        let arrows = chain[1..].iter().filter(|&&(_, start)| self.is_arrow(start - 1)).count();
        let leads =
            |&(start, _): &(usize, usize)| self.tokens.starts_line(start - 1) && !self.tokens.starts_line(start);
        let trails =
            |&(start, _): &(usize, usize)| !self.tokens.starts_line(start - 1) && self.tokens.starts_line(start);
        let is_table = rows.len() > 1
            && rows.iter().all(|&row| !self.tokens.span_lines(row))
            && ((arrows > 0 && rows[1..].iter().all(leads)) || (arrows > 1 && rows[1..].iter().all(trails)));
        is_table.then_some(rows)
    }

    /// Whether spaces inside these rows, or between a row and the `(` or `;` before it, line something up. The
    /// indentation of a line does not count: the formatter changes it, so a second run could decide differently.
    pub(super) fn is_padded(&self, rows: &[(usize, usize)]) -> bool {
        let mut inner = rows.iter().flat_map(|&(first, last)| first + 1..=last);
        let mut leads =
            rows.iter().filter(|row| !self.tokens.starts_line(row.0)).map(|&(first, _)| self.tokens.before(first));
        let first_lead = leads.next();
        inner.any(|token| self.tokens.before(token).len() > 1) || leads.any(|lead| Some(lead) != first_lead)
    }

    /// Whether a disjunction without brackets or conditions has this `;` at the end of a line.
    pub(super) fn ends_line_with_else(&self, chain: &[ChainOperand], start: usize) -> bool {
        self.tokens.starts_line(start)
            && !self.tokens.follows_comment(start - 1)
            && !chain[1..].iter().any(|&(_, start)| self.is_arrow(start - 1))
    }

    /// Whether these items stand in rows and columns that differing widths have been padded to keep.
    pub(super) fn is_matrix(&self, items: &[Term]) -> bool {
        let (tokens, cells) = (self.tokens, Vec::from_iter(items.iter().map(|&item| self.ends(item))));
        let rows: Vec<_> = cells.chunk_by(|_, &(first, _)| !tokens.starts_line(first)).collect();
        let edges = |&(first, last): &(usize, usize)| {
            (tokens.columns[first], self.style.advance(tokens.columns[last], tokens.text(last)))
        };
        let column = |n: usize| rows.iter().filter_map(move |row| row.get(n)).map(edges);
        let is_aligned = |n: usize| {
            let (start, end) = edges(&rows[0][n]);
            column(n).all(|edges| edges.0 == start) || column(n).all(|edges| edges.1 == end)
        };
        rows.len() > 1
            && rows[0].len() > 1
            && rows.windows(2).all(|pair| pair[1].len() <= pair[0].len() && pair[0].len() == rows[0].len())
            && cells.iter().all(|&cell| !tokens.span_lines(cell))
            && (0..rows[0].len()).all(is_aligned)
            && (0..rows[0].len()).any(|n| column(n).any(|other| other != edges(&rows[0][n])))
    }

    /// Keeps a row of a matrix as far from the first item as it is written.
    pub(super) fn beside_first(&self, first: usize, start: usize) -> Indent {
        let [first_column, column] = [first, start].map(|token| self.tokens.columns[token]);
        column
            .checked_sub(first_column)
            .map_or_else(|| Indent::Before(first, first_column - column), |more| Indent::From(first, more))
    }
}
