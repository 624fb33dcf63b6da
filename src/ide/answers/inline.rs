//! The queries of an open file: their answers as inlay hints and in hovers, and their search trees.

use std::sync::{Mutex, MutexGuard, PoisonError};

use super::{tree, why};
use crate::ide::Cursor;
use crate::ide::hover::Hover;
use crate::ide::inlay_hints::Hint;
use crate::ide::markdown::{self, Uris};
use crate::ide::queries::{self, Query};
use crate::ide::unification::{Phrase, plain};
use crate::program::{ClauseId, FileId, Program};
use crate::solve::{Budget, Cancelled, Node, Outcome, Question, Reply, Solver, Stop, StopKind};
use crate::syntax::{Span, Syntax, SyntaxError};

/// How many answers a hint has, and about how many bytes. It shares a line with its query, and the hover has more.
const ANSWERS_IN_HINT: usize = 3;
const BYTES_IN_HINT: usize = 100;

/// How many answers a hover and a search tree have. A query may have endless answers, and this is as many as
/// `hornlens query` gives by default.
const MOST_ANSWERS: usize = 10;

/// An answer in a hover is cut after this many bytes, a few lines, so that one large term does not hide the others.
const LONGEST_ANSWER: usize = 400;

/// How much of a query's output is shown: about a screenful. The bound on bytes is for output with very long lines.
const MOST_OUTPUT_LINES: usize = 40;
const MOST_OUTPUT_BYTES: usize = 4000;

/// In a file with no more queries than this, those out of sight are run too, because they may put a hint about a cyclic
/// term on a goal that is in sight. With more, that would cost too much at each edit, and only those in sight are run.
const FEW_QUERIES: usize = 10;

/// After this many queries of a file have run out of their budget, the steps for the others are divided by
/// [`BUDGET_DIVISOR`]. One endless predicate can make every query endless, and each would delay all the hints.
const MOST_RUNAWAYS: usize = 4;

/// What is left of the budget still answers a small query, and twenty more runaways cost only as much as one before.
const BUDGET_DIVISOR: usize = 20;

/// All runs for the hints of a file may together take so many times the budget of one. Each `?-` directive runs those before
/// it again, so even small queries can add up.
const BUDGETS_FOR_A_FILE: usize = 16;

const HOW_TO_TYPE: &str = "Write each line of input under the query, in a comment that starts with %|:";

/// The requests of a server take turns at the solver. Together they so need one core, and the memory of one budget.
static TURN: Mutex<()> = Mutex::new(());

struct Asker<'a> {
    program: &'a Program,
    file: FileId,
    solver: Solver<'a>,
    budget: Budget,
    /// It comes last, so that the solver's memory is freed before the next request begins.
    _turn: MutexGuard<'static, ()>,
}

impl<'a> Asker<'a> {
    fn new(program: &'a Program, file: FileId, cancelled: Cancelled) -> Asker<'a> {
        let turn = TURN.lock().unwrap_or_else(PoisonError::into_inner);
        Asker { program, file, solver: Solver::new(program, file), budget: Budget::small(cancelled), _turn: turn }
    }

    fn directive(&self, query: &Query) -> Option<ClauseId> {
        query.clause.map(|index| ClauseId { file: self.file, index })
    }

    fn asks_something(&self, query: &Query) -> bool {
        !self.directive(query).is_some_and(|id| self.solver.only_declares(id))
    }

    /// Runs a query for up to `limit` answers, and gives `then` the reply. A `?-` directive is read with the operators
    /// in force at its place, and a `%?-` comment with those at the end of the file.
    fn ask<T>(&self, query: &Query, limit: usize, then: impl FnOnce(&Question, Reply) -> T) -> Result<T, SyntaxError> {
        let file = self.program.file(self.file);
        let syntax = file.source.syntax_at(query.clause.map_or(file.source.text().len() as u32, |_| query.span.start));
        let next = file.source.clauses.partition_point(|clause| clause.span().end <= query.span.start);
        let (unit, directive) = (file.rules.get(next).and_then(|rule| rule.unit), self.directive(query));
        let goal = &syntax.read_clause(&query.goal)?;
        let question = Question {
            unit,
            directive,
            limit,
            input: &query.input,
            ..Question::new(goal, syntax, self.budget.clone())
        };
        Ok(then(&question, self.solver.ask(&question)))
    }
}

fn stop_of(reply: &Reply) -> Option<StopKind> {
    if let Outcome::Stopped(Stop { kind, .. }) = reply.found.outcome { Some(kind) } else { None }
}

/// The first lines of what a query has printed.
fn first_output(reply: &Reply) -> Option<String> {
    let output = reply.found.screen();
    let lines: usize = output.split_inclusive('\n').take(MOST_OUTPUT_LINES).map(str::len).sum();
    let end = output.floor_char_boundary(lines.min(MOST_OUTPUT_BYTES));
    let text =
        output[..end].trim_end_matches('\n').replace(|c: char| c.is_control() && !matches!(c, '\n' | '\t'), "\u{fffd}");
    (!output.is_empty()).then(|| text + if end < output.len() { "\n…" } else { "" })
}

fn hint(syntax: &Syntax, query: &Query, reply: &Reply) -> Hint {
    let sentences = why::remarks(syntax, reply, HOW_TO_TYPE).into_iter().map(|remark| plain(&remark.phrases));
    let lines: Vec<String> = sentences.chain(first_output(reply).map(|text| format!("It prints:\n{text}"))).collect();
    let label = why::summary(syntax, reply, ANSWERS_IN_HINT, BYTES_IN_HINT);
    Hint { offset: query.span.end, label, tooltip: (!lines.is_empty()).then(|| lines.join("\n")) }
}

/// The answer after each query, and a note at each goal that builds a cyclic term. `None` if it was cancelled.
pub(crate) fn hints(program: &Program, file: FileId, range: Span, cancelled: Cancelled) -> Option<Vec<Hint>> {
    let (source, mut all) = (&program.file(file).source, queries::all(program.file(file)));
    if all.len() > FEW_QUERIES {
        all.retain(|query| range.touches(query.span.end));
    }
    if all.is_empty() {
        return Some(Vec::new());
    }
    let (mut asker, mut hints, mut runaways) = (Asker::new(program, file, cancelled), Vec::<Hint>::new(), 0);
    all.retain(|query| asker.asks_something(query));
    let most_steps = BUDGETS_FOR_A_FILE * asker.budget.steps;
    for query in &all {
        if asker.solver.steps() > most_steps {
            let tooltip = "The queries above have used up the steps for this file. Hover on this one to run it".into();
            hints.push(Hint { offset: query.span.end, label: "not run".into(), tooltip: Some(tooltip) });
            continue;
        }
        let asked = asker.ask(query, ANSWERS_IN_HINT, |question, reply| (hint(question.syntax, query, &reply), reply));
        let (own, reply) = match asked {
            Ok(both) => both,
            Err(error) => {
                hints.push(Hint { offset: query.span.end, label: "syntax error".into(), tooltip: Some(error.message) });
                continue;
            }
        };
        match stop_of(&reply) {
            Some(StopKind::Cancelled) => return None,
            Some(StopKind::Budget) => runaways += 1,
            _ => {}
        }
        if runaways == MOST_RUNAWAYS {
            (runaways, asker.budget.steps) = (runaways + 1, asker.budget.steps / BUDGET_DIVISOR);
        }
        hints.push(own);
        for (place, binding) in &reply.cycles {
            let Some(offset) = place.filter(|place| place.file == file).map(|place| place.span.end) else { continue };
            let line = source.position(query.span.start).0;
            let tooltip =
                format!("For the query on line {line}, this goal binds {binding}. The occurs check would refuse that");
            let is_new = hints.iter().all(|other| other.offset != offset);
            if is_new {
                hints.push(Hint { offset, label: "builds a cyclic term".into(), tooltip: Some(tooltip) });
            }
        }
    }
    hints.retain(|hint| range.touches(hint.offset));
    Some(hints)
}

/// The answers of the query at the cursor, what it prints, and why it fails or stops.
pub(crate) fn hover(cursor: Cursor, uris: Uris, cancelled: Cancelled) -> Option<Hover> {
    let query = queries::all(cursor.file()).into_iter().find(|query| query.span.touches(cursor.offset))?;
    let asker = Asker::new(cursor.program(), cursor.file, cancelled);
    if !asker.asks_something(&query) {
        return None;
    }
    let describe = |question: &Question, reply: Reply| {
        let mut text = markdown::block(&why::transcript(&reply.found, LONGEST_ANSWER).join("\n"));
        for why::Remark { phrases, place, is_item } in why::remarks(question.syntax, &reply, HOW_TO_TYPE) {
            // A reason may quote the user's names.
            let escaped = |phrase: &Phrase| match phrase {
                Phrase::Words(words) => markdown::escape(words),
                Phrase::Code(code) => markdown::code(code),
            };
            text += if is_item { "\n- " } else { "\n\n" };
            text.extend(phrases.iter().map(escaped));
            if let Some(place) = place {
                let link = markdown::link(uris, cursor.program().file(place.file), place.span.start, cursor.file());
                text += &format!(" ({link})");
            }
        }
        if let Some(output) = first_output(&reply) {
            text += &format!("\n\nIt prints:\n{}", markdown::block_of("text", &output));
        }
        text
    };
    let text = asker.ask(&query, MOST_ANSWERS, describe);
    let markdown = text.unwrap_or_else(|error| format!("Syntax error: {}", markdown::escape(&error.message)));
    Some(Hover { span: query.span, markdown })
}

/// The search tree of a query, with its outcome on one line.
pub(crate) fn search_tree(
    program: &Program,
    file: FileId,
    query: &Query,
    cancelled: Cancelled,
) -> Result<(String, Vec<Node>), SyntaxError> {
    let asker = Asker::new(program, file, cancelled);
    asker.ask(query, MOST_ANSWERS, |question, reply| {
        (
            why::summary(question.syntax, &reply, MOST_ANSWERS, 2 * BYTES_IN_HINT),
            tree::of(&asker.solver, question, &reply),
        )
    })
}
