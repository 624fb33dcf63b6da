//! The formatter. It changes only the white space between tokens.
//!
//! Each clause goes through these steps:
//!
//! 1. `tokens.rs` lists its tokens, with the columns in which they are written.
//! 2. `plan.rs` walks its term and decides the *gap* before each token (`gap.rs`): a line break and an indent, or
//!    spaces. `control.rs` does this for control constructs, and `brackets.rs` for arguments, lists and dicts.
//!    `kept.rs` and `tables.rs` recognise layout that the author chose on purpose, which the plan keeps.
//! 3. `render.rs` turns the gaps into edits (`blanks.rs`), and places the comments.
//! 4. `verify.rs` reads the result again. If it differs in more than white space, the clause is left alone.
//!
//! `spared.rs` finds the regions that are not formatted at all. `enter.rs` uses steps 1 and 2 to indent a new line.

mod blanks;
mod brackets;
mod control;
mod enter;
mod gap;
mod kept;
mod plan;
mod render;
mod spared;
mod tables;
#[cfg(test)]
mod tests;
mod tokens;
mod verify;

use std::fmt;

pub(crate) use enter::indent_line;

use crate::program::{ClauseId, FileId, Goal, Program};
use crate::syntax::chars::is_newline;
use crate::syntax::lexer::Kind;
use crate::syntax::{Edit, Form, Placed, Source, Span};
use crate::term::{View, atoms};
use blanks::Blanks;
use plan::{ClauseLayout, Goals};
use spared::Spared;
use tokens::Tokens;

/// A rule that is written on one line stays there if it fits in this many columns, the customary width of a line. A
/// longer one gets a line for each goal.
const SHORT_CLAUSE: u32 = 80;

/// An editor may send any number as its tab size. The bound is twice the widest usual size, and keeps columns from
/// overflowing.
const WIDEST_TAB: u32 = 16;

/// How to indent.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Style {
    /// The columns of one level.
    indent: u32,
    tab_width: u32,
    tabs: Tabs,
}

/// Where indentation has tabs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Tabs {
    Never,
    /// Only in lines that have tabs already, and whose indentation is as wide as it should be.
    Kept,
    /// As `Kept`, and new indentation has one tab for its first level. The rest is spaces, so that alignment holds at
    /// any width of a tab.
    FirstLevel,
    Always,
}

impl Default for Style {
    fn default() -> Style {
        Style { indent: 4, tab_width: 8, tabs: Tabs::Never }
    }
}

impl Style {
    /// An editor's style, in which a level is as wide as a tab.
    pub fn of_editor(tab_size: u32, insert_spaces: bool) -> Style {
        let width = if tab_size == 0 { Style::default().indent } else { tab_size.min(WIDEST_TAB) };
        Style { indent: width, tab_width: width, tabs: if insert_spaces { Tabs::Never } else { Tabs::Always } }
    }

    /// The style for a file: with tabs if most of its bodies start after one.
    pub fn of_file(source: &Source) -> Style {
        let (spared, mut votes) = (Spared::of(source), 0);
        for clause in source.clauses.iter().filter(|clause| clause.form(clause.root) == Form::Infix) {
            let View::Compound(atoms::NECK | atoms::GRAMMAR | atoms::SSU, &[_, body]) = clause.terms.view(clause.root)
            else {
                continue;
            };
            let (span, start) = (clause.span(), clause.outer_span(body).start);
            if source.starts_line(start) && !spared.is_fenced(span) && !spared.is_unreadable(span) {
                votes += if source.indent_at(start).starts_with('\t') { 1 } else { -1 };
            }
        }
        let plain = Style { tabs: Tabs::Kept, ..Style::default() };
        if votes > 0 { Style { indent: plain.tab_width, tabs: Tabs::FirstLevel, ..plain } } else { plain }
    }
}

#[derive(Debug, Default)]
pub(crate) struct Formatted {
    /// In the order of the text.
    pub edits: Vec<Edit>,
    pub left_alone: Vec<LeftAlone>,
}

/// A clause that was not formatted, though it is not under `% hornlens: format off`.
#[derive(Debug)]
pub(crate) struct LeftAlone {
    /// The error, or else the clause's start.
    pub offset: u32,
    pub reason: Reason,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Reason {
    SyntaxError(String),
    /// Prolog would read it as part of the broken clause before it.
    AfterSyntaxError,
    /// The formatted clause did not read back as the same term, tokens and comments.
    WouldChange,
}

impl fmt::Display for Reason {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Reason::SyntaxError(message) => write!(f, "it has a syntax error: {message}"),
            Reason::AfterSyntaxError => f.write_str("the syntax error before it runs on into it"),
            Reason::WouldChange => f.write_str("it would read differently once formatted, which is a bug in Hornlens"),
        }
    }
}

/// Formats a file, or the clauses that `range` touches.
pub(crate) fn format(program: &Program, file: FileId, range: Option<Span>, style: Style) -> Formatted {
    let source = &program.file(file).source;
    let range = range.unwrap_or(Span::new(0, source.text().len()));
    let is_wanted = |span: Span| span.overlaps(range) || (range.is_empty() && span.touches(range.start));
    let mut formatter = Formatter { source, style, spared: Spared::of(source), done: Formatted::default() };
    let mut first = 0;
    for run in source.clauses.chunk_by(|above, below| tables::can_share_table(source, above, below)) {
        if is_wanted(run[0].span().to(run[run.len() - 1].span())) {
            let is_table = tables::is_table_of_clauses(source, run, style);
            for index in (first..first + run.len()).filter(|&index| is_wanted(source.clauses[index].span())) {
                let body = program.body(ClauseId { file, index: index as u32 });
                let goals = body.into_iter().flat_map(Goal::all).map(|goal| goal.term).collect();
                formatter.clause(index, &goals, is_table);
            }
        }
        first += run.len();
    }
    for index in 0..=source.clauses.len() {
        formatter.between_clauses(index, range);
    }
    formatter.done.edits.sort_by_key(|edit| edit.span);
    formatter.done
}

/// Whether a clause stands on one line, wherever its full stop is.
fn is_one_line(source: &Source, clause: &Placed) -> bool {
    !source.slice(clause.outer_span(clause.root)).contains(is_newline)
}

struct Formatter<'a> {
    source: &'a Source,
    style: Style,
    spared: Spared,
    done: Formatted,
}

impl<'a> Formatter<'a> {
    fn blanks(&self) -> Blanks<'a> {
        Blanks::new(self.source, self.style)
    }

    fn clause(&mut self, index: usize, goals: &Goals, is_table: bool) {
        let (source, clause) = (self.source, &self.source.clauses[index]);
        let mut leave_alone = |offset, reason| self.done.left_alone.push(LeftAlone { offset, reason });
        if self.spared.is_fenced(clause.span()) {
            return;
        } else if let Some(error) = clause.error() {
            return leave_alone(error.span.start, Reason::SyntaxError(error.message));
        } else if self.spared.is_unreadable(clause.span()) {
            return leave_alone(clause.span().start, Reason::AfterSyntaxError);
        }
        let mut start = self.blanks();
        let [old_column, new_column] = self.move_to_margin(index, &mut start);
        let tokens = Tokens::new(source, self.with_trailing_comment(index), old_column, self.style);
        let lay_out = |is_tall| {
            let gaps = plan::plan(source, clause, &tokens, goals, ClauseLayout { is_tall, is_table }, self.style);
            render::render(&tokens, &gaps, new_column, self.blanks())
        };
        let flat = is_one_line(source, clause).then(|| lay_out(false));
        let edits = flat.filter(|flat| is_table || flat.width <= SHORT_CLAUSE).unwrap_or_else(|| lay_out(true)).edits;
        if edits.is_empty() || verify::reads_the_same(source, clause, tokens.span, &edits) {
            self.done.edits.extend(start.edits.into_iter().chain(edits));
        } else {
            self.done.left_alone.push(LeftAlone { offset: clause.span().start, reason: Reason::WouldChange });
        }
    }

    fn with_trailing_comment(&self, index: usize) -> Span {
        let span = self.source.clauses[index].span();
        let next = self.source.tokens(self.source.gap_before(index + 1)).next();
        let is_beside = |start| !self.source.slice(Span { start: span.end, end: start }).contains(is_newline);
        next.filter(|next| next.kind == Kind::Comment && is_beside(next.span.start))
            .map_or(span, |comment| span.to(comment.span))
    }

    /// Moves a clause to the left margin, on a line of its own unless it is a fact that follows another on its line.
    /// Returns the column of its start before and after the move; both are 0 if it shared a line with the clause before
    /// it.
    fn move_to_margin(&self, index: usize, blanks: &mut Blanks) -> [u32; 2] {
        let (source, gap) = (self.source, self.source.gap_before(index));
        let before = source.slice(gap);
        let indentation = Span { start: gap.start + before.trim_end_matches([' ', '\t']).len() as u32, end: gap.end };
        if index > 0 && !before.contains(is_newline) {
            let is_fact = |clause: &Placed| clause.form(clause.root) == Form::Plain && is_one_line(source, clause);
            if !source.clauses[index - 1..=index].iter().all(is_fact) {
                blanks.break_line(indentation, 0);
            }
            return [0, 0];
        }
        let column = self.style.advance(0, before);
        if !source.starts_line(gap.end) {
            return [column, column];
        }
        blanks.replace(indentation, "");
        [column, 0]
    }

    /// Removes the blanks at the ends of lines before a clause, and ends the last line of the text.
    fn between_clauses(&mut self, index: usize, range: Span) {
        let (source, gap) = (self.source, self.source.gap_before(index));
        if gap.end < range.start || range.end < gap.start {
            return;
        }
        let (mut blanks, mut start, mut end) = (self.blanks(), gap.start, gap.end);
        for token in source.tokens(gap) {
            if token.kind != Kind::Comment {
                end = token.span.start;
                break;
            }
            blanks.trim_line_ends(Span { start, end: token.span.start });
            start = token.span.end;
        }
        let last_line = blanks.trim_line_ends(Span { start, end });
        if end as usize == source.text().len() && source.slice(last_line).trim_start_matches([' ', '\t']).is_empty() {
            blanks.replace(last_line, if source.starts_line(last_line.start) { "" } else { source.newline() });
        }
        let is_free = |span: Span| !self.spared.is_fenced(span) && !self.spared.is_unreadable(span);
        self.done.edits.extend(blanks.edits.into_iter().filter(|edit| range.covers(edit.span) && is_free(edit.span)));
    }
}
