//! The layout of terms that are joined by `,`, `;`, `|`, `->` and `*->`.

use super::gap::{Break, Indent, Space, TokenGap};
use super::kept::ChainOperand;
use super::plan::{Job, Padding, Planner, TermRole};
use super::tables;
use crate::program::Control;
use crate::syntax::Form;
use crate::syntax::lexer::Kind;
use crate::term::Term;

/// The columns from the start of `(`, `->` or `;` to the goal after it, as in SWI-Prolog's library. It leaves one space
/// after the longest of these marks, `*->`.
const BRANCH_INDENT: u32 = 4;

/// Blocks that are nested deeper stay as they are written. At [`BRANCH_INDENT`] columns each, this many reach column
/// 160, near the deepest indent that any line gets.
const DEEPEST_BLOCK: u32 = 40;

/// The tokens that open and close a block.
type Brackets = Option<(usize, usize)>;

impl Planner<'_> {
    pub(super) fn is_control(&self, term: Term) -> bool {
        self.clause.form(term) == Form::Infix && Control::of(&self.clause.terms, term).is_some()
    }

    /// Flattens nested control operators into their operands, from left to right. A term in parentheses is one operand.
    fn chain(&self, root: Term) -> Vec<ChainOperand> {
        let (mut chain, mut stack) = (Vec::new(), vec![root]);
        while let Some(term) = stack.pop() {
            if term == root || (self.is_control(term) && !self.has_parentheses(term)) {
                stack.extend(self.clause.terms.args(term).iter().rev());
            } else {
                chain.push((term, self.ends(term).0));
            }
        }
        chain
    }

    fn follows_comma(&self, token: usize) -> bool {
        self.tokens.code[token - 1].kind == Kind::Comma
    }

    /// Lays out a control construct: as a *block* with one goal on each line, as a table of cases, or with its line
    /// breaks as they are written. The gaps just inside `brackets` have already been set as for any other term.
    pub(super) fn control(&mut self, job: Job, brackets: Brackets) {
        let chain = self.chain(job.term);
        let has_branches = chain[1..].iter().any(|&(_, start)| !self.follows_comma(start));
        let spans_lines = self.tokens.span_lines(brackets.unwrap_or(self.ends(job.term)));
        let is_block = match job.role {
            TermRole::Data => false,
            TermRole::Phrase => spans_lines && has_branches && brackets.is_some(),
            TermRole::Goal => spans_lines,
            TermRole::Body => spans_lines || has_branches || brackets.is_none(),
        };
        if !is_block {
            return self.as_written(job, &chain, brackets);
        } else if job.depth >= DEEPEST_BLOCK {
            return;
        }
        if let Some(rows) = self.case_rows(&chain) {
            self.case_table(job, &chain, &rows, brackets);
        } else {
            if let Some((open, close)) = brackets {
                self.block_brackets(open, close, has_branches);
            }
            self.block(job, &chain, brackets);
        }
    }

    /// Keeps the line breaks, and aligns each line with the branch that it continues.
    fn as_written(&mut self, job: Job, chain: &[ChainOperand], brackets: Brackets) {
        let first = job.margin.unwrap_or(Indent::From(chain[0].1, 0));
        let outside = brackets.map_or(first, |(_, close)| self.gaps[close].indent);
        let mut branch = first;
        for &(_, start) in &chain[1..] {
            if self.follows_comma(start) {
                self.set(start - 1, job.space(Space::NONE), outside);
                self.set(start, job.separation(), branch);
            } else {
                self.set(start - 1, job.separation(), outside);
                self.set(start, job.separation(), first);
                branch = job.margin.unwrap_or(Indent::From(start, 0));
            }
        }
        let role = job.role.min(TermRole::Goal);
        self.jobs.extend(chain.iter().map(|&(term, _)| Job { term, role, ..job }));
    }

    /// Keeps each branch on its line, and the spaces that align its parts.
    fn case_table(&mut self, job: Job, chain: &[ChainOperand], rows: &[(usize, usize)], brackets: Brackets) {
        let padding = if self.is_padded(rows) { Padding::Frozen } else { Padding::Removed };
        let row = Job { role: TermRole::Goal, padding, margin: None, ..job };
        let first = job.margin.filter(|_| brackets.is_none()).unwrap_or(Indent::From(rows[0].0, 0));
        let outside = brackets.map_or(first, |(_, close)| self.gaps[close].indent);
        for &(_, start) in &chain[1..] {
            let before = if self.follows_comma(start) { Space::NONE } else { Space::ONE };
            self.set(start - 1, row.space(before), outside);
            self.set(start, row.space(Space::ONE), first);
        }
        for &(start, _) in &rows[usize::from(brackets.is_none())..] {
            self.gaps[start].space = Space::Keep;
        }
        self.jobs.extend(chain.iter().map(|&(term, _)| Job { term, ..row }));
    }

    fn block_brackets(&mut self, open: usize, close: usize, has_branches: bool) {
        if has_branches || !self.tokens.starts_line(open + 1) {
            // A plain conjunction is as often written `( a,` as `(   a,`.
            let is_wide = has_branches || self.tokens.before(open + 1).starts_with("   ");
            self.gaps[open + 1] = self.after_mark(open, if is_wide { BRANCH_INDENT } else { 2 });
            self.gaps[close].indent = Indent::From(open, 0);
        }
        self.gaps[close].line = Break::Always;
    }

    /// The gap that puts a goal `width` columns after the start of the token before it.
    fn after_mark(&self, mark: usize, width: u32) -> TokenGap {
        let spaces = width.saturating_sub(self.tokens.text(mark).len() as u32).max(1);
        TokenGap { line: Break::Never, space: Space::Exactly(spaces), indent: Indent::From(mark, width), leads: true }
    }

    /// The indent of the later goals of a branch: under its first `goal`, or under a comment that stands in that goal's
    /// place.
    fn under(&self, goal: usize) -> Indent {
        let TokenGap { line, indent, .. } = self.gaps[goal];
        if line != Break::Keep && self.tokens.follows_comment(goal) { indent } else { Indent::From(goal, 0) }
    }

    /// One goal a line, with the operators between branches under the opening bracket.
    fn block(&mut self, job: Job, chain: &[ChainOperand], brackets: Brackets) {
        let mut branch = job.margin.unwrap_or(self.under(chain[0].1));
        let outside = brackets.map_or(branch, |(open, _)| Indent::From(open, 0));
        self.gaps[chain[0].1].leads = true;
        // The `repeat` whose loop is open, and the indent of the last line in that loop.
        let (mut repeat, mut deeper) = (None, None);
        for (&(before, before_start), &(goal, start)) in chain.iter().zip(&chain[1..]) {
            let operator = start - 1;
            if self.follows_comma(start) {
                repeat = repeat.or(self.is_repeat(before).then_some(before_start));
                if self.tokens.starts_line(start) {
                    deeper = repeat.and_then(|repeat| self.in_loop(repeat, start));
                    repeat = repeat.filter(|_| deeper.is_some());
                }
                // If a comment has pushed the comma to the next line, the goal may stay beside that comma.
                let is_held = self.tokens.follows_comment(operator) && self.tokens.starts_line(operator);
                let stays = self.stays_beside(before, (goal, start));
                let (line, indent) =
                    (if is_held || stays { Break::Keep } else { Break::Always }, deeper.unwrap_or(branch));
                self.gaps[operator] = TokenGap { line: Break::Never, space: Space::NONE, indent, leads: false };
                self.gaps[start] = TokenGap { line, space: Space::ONE, indent, leads: !stays };
                continue;
            }
            (repeat, deeper) = (None, None);
            if brackets.is_none() && self.ends_line_with_else(chain, start) {
                self.set(operator, Space::ONE, outside);
                self.gaps[start] = TokenGap { line: Break::Always, space: Space::ONE, indent: outside, leads: true };
                branch = outside;
            } else {
                self.gaps[operator] =
                    TokenGap { line: Break::Always, space: Space::ONE, indent: outside, leads: false };
                self.gaps[start] = self.after_mark(operator, BRANCH_INDENT);
                branch = self.under(start);
            }
        }
        // Neighbouring one-line goals with the same name may be padded into a table, which keeps its spaces.
        let row = |&(term, _): &ChainOperand| {
            let is_row = !self.is_control(term) && !self.tokens.span_lines(self.ends(term));
            self.clause.terms.callable(term).filter(|_| is_row).map(|(name, _)| name)
        };
        let mut jobs = Vec::with_capacity(chain.len());
        for run in chain.chunk_by(|above, below| row(above).is_some_and(|name| row(below) == Some(name))) {
            let rows = run.iter().map(|&(term, _)| self.clause.outer_span(term));
            let is_table = tables::is_table(self.tokens.source, rows, self.style);
            let padding = if is_table { Padding::Frozen } else { Padding::Removed };
            let goal = |&(term, _): &ChainOperand| Job {
                term,
                role: TermRole::Body,
                padding,
                margin: None,
                depth: job.depth + 1,
            };
            jobs.extend(run.iter().map(goal));
        }
        self.jobs.append(&mut jobs);
    }
}
