//! Inlay hints: how many clauses a call can match. Those for queries are in `answers/inline.rs`.

use crate::analysis::Analysis;
use crate::program::{ClauseId, Extra, FileId, Goal};
use crate::syntax::Span;
use crate::term::atoms;

#[derive(Debug, PartialEq)]
pub(crate) struct Hint {
    pub offset: u32,
    pub label: String,
    pub tooltip: Option<String>,
}

/// Which hints are wanted.
#[derive(Clone, Copy, Debug)]
pub(crate) struct WantedHints {
    pub clause_counts: bool,
    pub answers: bool,
}

/// A call gets no count if indexing leaves more clauses than this. Each would have to be unified with the call, for
/// every call in sight and after every edit.
const MOST_CANDIDATES: usize = 2000;

pub(crate) fn within(analysis: &Analysis, file: FileId, range: Span) -> Vec<Hint> {
    let (clauses, mut hints) = (&analysis.program.file(file).source.clauses, Vec::new());
    let first = clauses.partition_point(|clause| clause.span().end < range.start);
    for (index, clause) in (0..).zip(clauses).skip(first).take_while(|(_, clause)| clause.span().start <= range.end) {
        // In a query, a count of clauses would read as one of answers.
        let is_query = clause.terms.callable(clause.root).is_some_and(|(name, _)| name == atoms::QUERY);
        if !clause.is_broken() && !is_query {
            clause_counts(analysis, ClauseId { file, index }, &mut hints);
        }
    }
    hints.retain(|hint| range.touches(hint.offset));
    hints.sort_by_key(|hint| hint.offset);
    hints
}

fn clause_counts(analysis: &Analysis, id: ClauseId, hints: &mut Vec<Hint>) {
    let program = &analysis.program;
    let predicate = |goal: &Goal| {
        let call = goal.as_call().filter(|call| {
            !matches!(goal.extra, Extra::Arguments(_)) && !program.blind_spots(id.file).may_expand_goal(call.key)
        })?;
        program.closed(call.target).filter(|&predicate| program.predicate(predicate).clauses.len() > 1)
    };
    let goals: rustc_hash::FxHashMap<_, _> = program
        .body(id)
        .iter()
        .flat_map(|body| body.all())
        .filter_map(|goal| Some((goal.term, predicate(goal)?)))
        .collect();
    if goals.is_empty() {
        return;
    }
    for instance in analysis.instances(id, &|goal| goals.contains_key(&goal.term)) {
        let (predicate, offset) = (goals[&instance.goal], program.clause(id).span_of(instance.goal).end);
        if analysis.plausible(predicate, &instance.terms, &instance.args).count() > MOST_CANDIDATES {
            continue;
        }
        let (count, total) = (instance.matching(analysis, predicate).len(), program.predicate(predicate).clauses.len());
        let tooltip = || {
            format!("{count} of the {total} clauses of {} can match this call", program.predicate(predicate).shown())
        };
        if count < total {
            hints.push(Hint { offset, label: format!("{count} of {total}"), tooltip: Some(tooltip()) });
        }
    }
}
