//! Inlay hints: how many clauses a call can match, and the answer to `?- A = B.`

use super::unification::{Report, Style, plain};
use crate::analysis::Analysis;
use crate::program::{ClauseId, Extra, FileId, Goal, Program};
use crate::syntax::Span;
use crate::term::{Memo, Terms, atoms};

#[derive(Debug, PartialEq)]
pub(crate) struct Hint {
    pub offset: u32,
    pub label: String,
    pub tooltip: Option<String>,
}

/// Which hints are wanted.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Kinds {
    pub clause_counts: bool,
    pub answers: bool,
}

/// A call with more candidate clauses than this gets no count.
const MOST_CANDIDATES: usize = 2000;
const LONGEST_ANSWER: usize = 100;

pub(crate) fn within(analysis: &Analysis, file: FileId, range: Span, kinds: Kinds) -> Vec<Hint> {
    let (clauses, mut hints) = (&analysis.program.file(file).source.clauses, Vec::new());
    let first = clauses.partition_point(|clause| clause.span().end < range.start);
    for index in (first..clauses.len())
        .take_while(|&index| clauses[index].span().start <= range.end)
        .filter(|&index| !clauses[index].is_broken())
    {
        let id = ClauseId { file, index: index as u32 };
        if kinds.clause_counts {
            clause_counts(analysis, id, &mut hints);
        }
        hints.extend(kinds.answers.then(|| answer(&analysis.program, id)).flatten());
    }
    hints.retain(|hint| range.touches(hint.offset));
    hints.sort_by_key(|hint| hint.offset);
    hints
}

fn clause_counts(analysis: &Analysis, id: ClauseId, hints: &mut Vec<Hint>) {
    let program = &analysis.program;
    let predicate = |goal: &Goal| {
        let call = goal.as_call().filter(|call| {
            !matches!(goal.extra, Extra::Arguments(_)) && !program.sight(id.file).may_expand_goal(call.key)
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
        hints.extend((count < total).then(|| Hint {
            offset,
            label: format!("{count} of {total}"),
            tooltip: Some(tooltip()),
        }));
    }
}

/// The answer to a query that consists of unifications.
fn answer(program: &Program, id: ClauseId) -> Option<Hint> {
    let clause = program.clause(id);
    // A call on a dict would have to be evaluated.
    let is_evaluated = clause.has_computed_terms
        && clause.terms.iter().any(|term| matches!(clause.terms.callable(term), Some((atoms::DOT | atoms::QUASI, _))));
    clause.terms.callable(clause.root).filter(|&(name, _)| name == atoms::QUERY && !is_evaluated)?;
    let (mut terms, mut memo, mut sides) = (Terms::new(), Memo::default(), [Vec::new(), Vec::new()]);
    for goal in program.body(id)?.conjuncts() {
        let call = goal.as_call().filter(|call| call.is_equation())?;
        sides
            .iter_mut()
            .zip(clause.terms.args(call.callee))
            .for_each(|(side, &arg)| side.push(terms.copy_from(&clause.terms, arg, &mut memo)));
    }
    let [left, right] = sides
        .map(|side| if let [only] = side[..] { only } else { terms.compound(crate::term::Atom::new("goals"), &side) });
    let style = Style { spaced: true, limit: LONGEST_ANSWER, steps: false };
    let report = Report::new(program.file(id.file).source.syntax_of(clause), &mut terms, left, right, style);
    let mut label = match report.outcome {
        "clash" => "false".into(),
        "cyclic" => "a cyclic term".into(),
        _ if report.bindings.is_empty() => "true".into(),
        _ => report
            .bindings
            .iter()
            .take(LONGEST_ANSWER)
            .map(|(name, value)| format!("{name} = {value}"))
            .collect::<Vec<_>>()
            .join(", "),
    };
    if label.len() > LONGEST_ANSWER {
        label = format!("{}…", &label[..label.floor_char_boundary(LONGEST_ANSWER)]);
    }
    Some(Hint { offset: clause.span().end, label, tooltip: report.reason.map(|reason| plain(&reason)) })
}
