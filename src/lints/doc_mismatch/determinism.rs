//! A `det` or `semidet` that cannot hold, for a cause that can be named.

use super::LINT;
use crate::lints::checked::CheckedFile;
use crate::lints::evidence::flow;
use crate::lints::evidence::guards::{self, Comparison, Operand};
use crate::lints::lint::Diagnostic;
use crate::lints::missing_cut;
use crate::lints::quoting::quote;
use crate::program::{ClauseId, Header, PredId};
use crate::syntax::Edit;

/// Every two clauses are compared, so a predicate with more is left alone.
const MOST_CLAUSES: usize = 16;

pub(super) fn check(checked: CheckedFile, id: PredId, header: &Header) -> Option<Diagnostic> {
    let (program, source, predicate) = (checked.program, &checked.file.source, checked.program.predicate(id));
    let word = header.determinism(source).filter(|&word| matches!(source.slice(word), "det" | "semidet"))?;
    let clauses = Vec::from_iter(program.clauses(id).take(MOST_CLAUSES + 1));
    let modes = Vec::from_iter((0..header.arguments.len()).filter_map(|n| Some(header.argument(source, n)?.mode)));
    if clauses.len() > MOST_CLAUSES
        || predicate.flags.tabled
        || program.head_args(clauses[0]).len() != predicate.key.arity as usize
        || modes.len() != predicate.key.arity as usize
    {
        return None;
    }
    let claim = format!("{} is documented as `{}`", predicate.shown(), source.slice(word));
    let last_call = |clause: ClauseId| program.body(clause)?.conjuncts().last()?.as_call();
    if source.slice(word) == "det"
        && clauses.iter().all(|&clause| last_call(clause).is_some_and(|call| call.behaviour().always_fails()))
    {
        let diagnostic = LINT.at(word, format!("{claim}, and every clause ends in `fail`."));
        return Some(diagnostic.possible_fix("Change the header to `failure`", vec![Edit::new(word, "failure")]));
    }
    let diagnostic = clauses.iter().enumerate().find_map(|(at, &clause)| {
        lists_output(checked, clause, &modes, &claim)
            .or_else(|| clauses[at + 1..].iter().find_map(|&later| overlap(checked, [clause, later], &modes, &claim)))
    })?;
    Some(
        diagnostic
            .related(checked.id, header.signature, "the header")
            .possible_fix("Change the header to `nondet`", vec![Edit::new(word, "nondet")]),
    )
}

/// A clause whose last goal gives each value of an output in turn.
fn lists_output(checked: CheckedFile, id: ClauseId, modes: &[&str], claim: &str) -> Option<Diagnostic> {
    let (program, clause) = (checked.program, checked.program.clause(id));
    let (body, terms) = (program.body(id)?, &clause.terms);
    let call = body.conjuncts().last()?.as_call()?;
    let listed = *terms.args(call.callee).get(call.behaviour().enumerates?)?;
    let (var, head) = (terms.as_var(listed)?, program.head_args(id));
    let is_output = head.iter().zip(modes).any(|(&arg, mode)| terms.as_var(arg) == Some(var) && mode.starts_with('-'));
    (is_output && flow::places(clause, clause.root, var).count() == 2).then(|| {
        let message =
            format!("{claim}, and this goal gives an answer for each value of {}.", quote(checked, id, listed));
        LINT.at(clause.span_of(call.callee), message)
            .possible_fix("Keep the first answer", vec![Edit::insert(clause.outer_span(call.callee).end, ", !")])
    })
}

/// Two clauses that surely both answer some input: each only compares integers, and then gives its results.
fn overlap(
    checked: CheckedFile,
    clauses @ [earlier, later]: [ClauseId; 2],
    modes: &[&str],
    claim: &str,
) -> Option<Diagnostic> {
    let (program, mut all) = (checked.program, Vec::new());
    let is_input = |n: usize| !modes[n].starts_with('-');
    for id in clauses {
        let ((guard, rest), terms, head) =
            (guards::split(program, id), &program.clause(id).terms, program.head_args(id));
        let is_result = |goal: &crate::program::Goal| {
            let left = terms.args(goal.term).first().and_then(|&left| terms.as_var(left));
            left.is_some() && (0..head.len()).any(|n| !is_input(n) && terms.as_var(head[n]) == left)
        };
        if program.rule(id).neck.is_single_sided() || !guards::only_give_results(rest) || !rest.iter().all(is_result) {
            return None;
        }
        all.extend(guard);
        for (n, &arg) in head.iter().enumerate().filter(|&(n, _)| is_input(n)) {
            let twin = (0..n)
                .find(|&m| is_input(m) && terms.as_var(arg).is_some() && terms.as_var(head[m]) == terms.as_var(arg));
            let value = terms.as_integer(arg).map(Operand::Integer).or(twin.map(|m| Operand::Place(vec![m])));
            all.extend(value.map(|value| Comparison::equal(n, value)));
        }
    }
    let (own, other) = (&program.clause(earlier).terms, &program.clause(later).terms);
    let is_compared = |n: usize| {
        all.iter()
            .flat_map(|comparison| &comparison.operands)
            .any(|operand| matches!(operand, Operand::Place(place) if place[0] == n))
    };
    let may_be_same = |(n, (&a, &b)): (usize, (&crate::term::Term, &crate::term::Term))| {
        let is_number =
            |terms: &crate::term::Terms, term| terms.as_var(term).is_some() || terms.as_integer(term).is_some();
        let is_free = other.as_var(b).is_some() || (own.args(a).is_empty() && own.shape(a) == other.shape(b));
        !is_input(n) || (is_number(own, a) && is_number(other, b)) || (is_free && !is_compared(n))
    };
    let has_output = (0..modes.len()).any(|n| !is_input(n));
    if !has_output || !program.head_args(earlier).iter().zip(program.head_args(later)).enumerate().all(may_be_same) {
        return None;
    }
    let values = Vec::from_iter(
        guards::witness(&all)?.iter().map(|(place, value)| format!("argument {} is {value}", place[0] + 1)),
    );
    let example = if values.is_empty() { String::new() } else { format!(" where {}", values.join(" and ")) };
    let message = format!("{claim}, and both this clause and line {} answer{example}.", checked.line(later));
    Some(
        LINT.at(checked.head_span(earlier), message)
            .possible_fix("Add a cut", vec![missing_cut::cut(checked, earlier)]),
    )
}
