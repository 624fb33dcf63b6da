//! Where the next clause starts when a full stop is missing. The layout of the lines decides.

use super::advice::is_neck;
use super::chars::is_newline;
use super::lexer::{Kind, Token};
use crate::term::atoms;

/// How many lines of a broken clause are tried as the start of the next one. Each try may parse all the tokens after
/// it, so trying every line would take quadratic time.
const LINES_TRIED: usize = 16;

/// The tokens from the start of a broken clause to the next full stop.
pub(super) struct Recovery<'a> {
    pub text: &'a str,
    pub tokens: &'a [Token],
}

impl Recovery<'_> {
    /// How far a token is indented, if it is the first of its line. A tab counts as eight.
    fn indentation(&self, at: usize) -> Option<usize> {
        let before = &self.text[..self.tokens[at].span.start as usize];
        let (rest, blanks) = before.split_at(before.trim_end_matches([' ', '\t']).len());
        (rest.is_empty() || rest.ends_with(is_newline)).then(|| blanks.len() + 7 * blanks.matches('\t').count())
    }

    /// The tokens that could start a clause, on lines that are indented no more than the first.
    fn starts(&self) -> impl Iterator<Item = usize> {
        let margin = self.indentation(0).unwrap_or(0);
        (1..self.tokens.len()).filter(move |&at| {
            let is_start = match self.tokens[at].kind {
                Kind::Name(name) => {
                    matches!(name, atoms::NECK | atoms::QUERY) || name.as_str().starts_with(char::is_alphabetic)
                }
                Kind::Quoted(_) => true,
                _ => false,
            };
            is_start && self.indentation(at).is_some_and(|width| width <= margin)
        })
    }

    /// Whether the token before `at` looks like the end of a term, so that a full stop could be missing after it.
    fn follows_term(&self, at: usize) -> bool {
        match self.tokens[at - 1].kind {
            Kind::Name(name) => name == atoms::CUT || name.as_str().starts_with(char::is_alphabetic),
            Kind::Comma | Kind::Bar | Kind::Open(_) => false,
            _ => true,
        }
    }

    fn follows_blank_line(&self, at: usize) -> bool {
        let gap = &self.text[self.tokens[at - 1].span.end as usize..self.tokens[at].span.start as usize];
        gap.matches('\n').count().max(gap.matches('\r').count()) > 1
    }

    /// The first line that could start a clause and follows the end of a term. Once one full stop was missing, the
    /// reader parses only up to here, which keeps a long run of such clauses from taking quadratic time.
    pub fn next_line(&self) -> Option<usize> {
        self.starts().find(|&at| self.follows_term(at))
    }

    /// Where the next clause starts, given that the error was noticed at token `noticed`.
    pub fn next_clause(&self, noticed: usize, mut is_clause: impl FnMut(&[Token]) -> bool) -> Option<usize> {
        let starts: Vec<usize> = self.starts().take(LINES_TRIED).collect();
        // If the goals of a clause are not indented, any of them looks like the start of a clause. A line then counts
        // only if it follows a blank line or has a neck.
        let is_unindented = starts.len() > 1 && !self.follows_term(starts[0]);
        let line = |n: usize| &self.tokens[starts[n]..starts.get(n + 1).copied().unwrap_or(self.tokens.len())];
        let is_likely =
            |&n: &usize| !is_unindented || self.follows_blank_line(starts[n]) || line(n).iter().any(is_neck);
        let mut likely = (0..starts.len()).filter(is_likely).map(|n| starts[n]);
        likely.find(|&at| (at >= noticed && self.follows_term(at)) || is_clause(&self.tokens[at..]))
    }
}
