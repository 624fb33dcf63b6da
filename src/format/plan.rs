//! The layout of a clause and of its operators. A term sets the gaps between its own tokens, and
//! leaves the one before it to the term around it.

use rustc_hash::FxHashSet;

use super::Style;
use super::gap::{Break, Indent, Space, TokenGap};
use super::tokens::Tokens;
use crate::syntax::{Fixity, Form, Placed, Source, Syntax};
use crate::term::{Atom, Term, View, atoms};

/// The priority of `=` and the other comparisons. In a goal, operators from this priority up to that of `\+` get spaces
/// around them; tighter ones, as in `N-1`, get none added.
const COMPARISON: u16 = 700;
/// The priority of `\+`. Operators above it take whole goals as operands.
const NEGATION: u16 = 900;
/// The priority of the comma. Operators above it join or declare goals.
const CONJUNCTION: u16 = 1000;

/// The terms of a clause that are called.
pub(super) type Goals = FxHashSet<Term>;

#[derive(Clone, Copy)]
pub(super) struct ClauseLayout {
    /// Whether the body gets a line for each goal.
    pub is_tall: bool,
    /// Whether the clause is a row of an aligned table.
    pub is_table: bool,
}

/// How much of a term's layout is the formatter's to choose, from least to most.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum TermRole {
    /// Keeps its line breaks, and gets no spaces that it lacks.
    Data,
    /// Spaced as a goal, but keeps its line breaks: a head, a declaration, a CHR rule.
    Phrase,
    /// Gets a line for each goal in it, if it spans lines.
    Goal,
    /// Gets a line for each goal in it.
    Body,
}

/// What becomes of runs of spaces.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Padding {
    Removed,
    /// They stay in a term that spans lines, where they may align something.
    Kept,
    /// In a row of a table, spaces are neither removed nor added.
    Frozen,
}

/// A term that waits for its layout.
#[derive(Clone, Copy)]
pub(super) struct Job {
    pub term: Term,
    pub role: TermRole,
    pub padding: Padding,
    /// Where its further lines start, if not under its first token.
    pub margin: Option<Indent>,
    /// How many blocks of goals are around it.
    pub depth: u32,
}

impl Job {
    /// The job for a subterm, which inherits the padding and the depth.
    pub fn part(self, term: Term, role: TermRole) -> Job {
        Job { term, role, margin: None, ..self }
    }

    /// `wanted`, as far as the padding allows.
    pub fn space(self, wanted: Space) -> Space {
        match (self.padding, wanted) {
            (Padding::Frozen, _) | (Padding::Kept, Space::AtMostOne) => Space::Keep,
            (Padding::Kept, Space::ONE) => Space::AtLeastOne,
            _ => wanted,
        }
    }

    /// One space in a goal; in data, the author's choice of one or none.
    pub fn separation(self) -> Space {
        self.space(if self.role == TermRole::Data { Space::AtMostOne } else { Space::ONE })
    }
}

pub(super) struct Planner<'a> {
    pub clause: &'a Placed,
    pub tokens: &'a Tokens<'a>,
    pub style: Style,
    pub gaps: Vec<TokenGap>,
    pub jobs: Vec<Job>,
    goals: &'a Goals,
    syntax: &'a Syntax,
}

/// The gap before each token of a clause that has no syntax error.
pub(super) fn plan(
    source: &Source,
    clause: &Placed,
    tokens: &Tokens,
    goals: &Goals,
    layout: ClauseLayout,
    style: Style,
) -> Vec<TokenGap> {
    let (gaps, syntax) = (vec![TokenGap::default(); tokens.code.len()], source.syntax_of(clause));
    let mut planner = Planner { clause, tokens, style, gaps, jobs: Vec::new(), goals, syntax };
    planner.whole_clause(layout);
    while let Some(job) = planner.jobs.pop() {
        planner.term(job);
    }
    planner.gaps
}

impl Planner<'_> {
    /// The first and last token of a term, with its parentheses.
    pub fn ends(&self, term: Term) -> (usize, usize) {
        self.tokens.ends(self.clause.outer_span(term))
    }

    pub fn has_parentheses(&self, term: Term) -> bool {
        self.clause.outer_span(term) != self.clause.span_of(term)
    }

    /// Sets a gap that keeps its line break or its lack of one.
    pub fn set(&mut self, token: usize, space: Space, indent: Indent) {
        self.gaps[token] = TokenGap { space, indent, ..TokenGap::default() };
    }

    /// Adjusts a job to its term: data that is called becomes a goal, and a term that spans lines keeps its padding.
    pub fn refined(&self, job: Job) -> Job {
        let is_called = job.role == TermRole::Data && self.goals.contains(&job.term);
        let least = if self.tokens.span_lines(self.ends(job.term)) { Padding::Kept } else { Padding::Removed };
        Job { role: if is_called { TermRole::Goal } else { job.role }, padding: job.padding.max(least), ..job }
    }

    fn whole_clause(&mut self, layout: ClauseLayout) {
        let (root, margin) = (self.clause.root, Indent::Column(self.style.indent));
        let padding = if layout.is_table { Padding::Frozen } else { Padding::Removed };
        let job = Job { term: root, role: TermRole::Phrase, padding, margin: Some(margin), depth: 0 };
        let body_job = |body| match layout.is_tall {
            true => Job { padding: Padding::Removed, ..job.part(body, TermRole::Body) },
            false => job.part(body, TermRole::Goal),
        };
        self.gaps[self.tokens.code.len() - 1] =
            TokenGap { line: Break::Never, space: Space::NONE, indent: margin, leads: false };
        match (self.clause.form(root), self.clause.terms.view(root)) {
            _ if self.has_parentheses(root) => self.jobs.push(job),
            (Form::Prefix, View::Compound(atoms::NECK | atoms::QUERY, &[goal])) => {
                self.set(1, body_job(goal).space(Space::ONE), margin);
                self.jobs.push(body_job(goal));
            }
            (Form::Infix, View::Compound(name, &[head, body])) if self.is_neck(name) => {
                let neck = self.ends(head).1 + 1;
                let is_padded = layout.is_table && layout.is_tall;
                self.set(neck, if is_padded { Space::AtLeastOne } else { job.space(Space::ONE) }, margin);
                if !(self.is_control(head) && self.tokens.span_lines((0, neck - 1))) {
                    self.gaps[neck].line = Break::Never;
                }
                self.set(neck + 1, job.space(Space::ONE), margin);
                if layout.is_tall && !self.has_neck_cut(neck) {
                    self.gaps[neck + 1].line = Break::Always;
                }
                let margin = Some(margin).filter(|_| !self.tokens.starts_line(neck + 1));
                self.jobs.extend([Job { term: head, ..job }, Job { margin, ..body_job(body) }]);
            }
            _ => self.jobs.push(job),
        }
    }

    /// Whether `name` separates a head from a body. Where CHR is loaded, which its operator `<=>` shows, `==>` is a
    /// propagation rule instead.
    fn is_neck(&self, name: Atom) -> bool {
        matches!(name, atoms::NECK | atoms::GRAMMAR | atoms::SSU)
            || (name == atoms::SSU_GRAMMAR && !self.syntax.is_operator(Atom::new("<=>")))
    }

    fn priority(&self, name: Atom, fixity: Fixity) -> u16 {
        self.syntax.operator(name, fixity).map_or(0, |operator| operator.priority)
    }

    fn term(&mut self, job: Job) {
        let (open, close) = self.ends(job.term);
        if open == close {
            return;
        }
        let (first, last) = self.tokens.ends(self.clause.span_of(job.term));
        let mut job = self.refined(job);
        for layer in 0..first - open {
            self.enclose(job, open + layer, close - layer);
            job.margin = None;
        }
        if self.is_control(job.term) {
            return self.control(job, (open < first).then(|| (first - 1, last + 1)));
        }
        match (self.clause.form(job.term), self.clause.terms.view(job.term)) {
            _ if first == last => {}
            (Form::Infix, View::Compound(name, &[left, right])) => self.infix(job, name, left, right),
            (Form::Prefix, View::Compound(name, &[operand])) => self.prefix(job, name, first, operand),
            (Form::Postfix, View::Compound(_, operands)) => {
                self.jobs.extend(operands.iter().map(|&operand| job.part(operand, TermRole::Data)));
            }
            (_, View::Compound(name, arguments)) => self.bracketed(job, name, arguments, (first, last)),
            _ => {}
        }
    }

    fn infix(&mut self, job: Job, name: Atom, left: Term, right: Term) {
        let ((first, before), priority) = (self.ends(left), self.priority(name, Fixity::Infix));
        let joins_phrases = job.role == TermRole::Phrase && priority > NEGATION;
        let (space, step) = match priority {
            COMPARISON..=NEGATION | CONJUNCTION.. => (job.separation(), self.style.indent),
            _ => (job.space(Space::AtMostOne), 0),
        };
        let indent = job.margin.filter(|_| joins_phrases).unwrap_or(Indent::From(first, step));
        self.set(before + 1, space, indent);
        self.set(before + 2, space, indent);
        self.jobs.extend(match name {
            _ if joins_phrases => [Job { term: left, ..job }, Job { term: right, ..job }],
            atoms::COLON => [job.part(left, TermRole::Data), job.part(right, job.role.min(TermRole::Goal))],
            _ => [job.part(left, TermRole::Data), job.part(right, TermRole::Data)],
        });
    }

    fn prefix(&mut self, job: Job, name: Atom, operator: usize, operand: Term) {
        let (space, role) = match name {
            atoms::NOT => (job.separation(), job.role.min(TermRole::Goal)),
            _ if self.priority(name, Fixity::Prefix) > CONJUNCTION => {
                (job.separation(), job.role.min(TermRole::Phrase))
            }
            _ => (job.space(Space::AtMostOne), TermRole::Data),
        };
        self.set(operator + 1, space, Indent::FromLead(operator, self.style.indent));
        self.jobs.push(job.part(operand, role));
    }
}
