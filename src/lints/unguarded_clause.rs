//! `unguarded-clause`

use super::checked::CheckedFile;
use super::evidence::flow;
use super::lint::{Basis, Check, Diagnostic, Lint, Severity};
use super::missing_cut;
use super::quoting::quote;
use super::searched::Searched;
use crate::program::{Call, ClauseId, Goal, Neck, PredId};
use crate::syntax::Edit;
use crate::term::{Term, View, atoms};

pub(super) static LINT: Lint = Lint {
    code: "unguarded-clause",
    basis: Basis::Likely,
    severity: Severity::Warning,
    marks_unneeded: false,
    checks: &[Check::Searched(check)],
    explanation: r"One clause tests an item of a list, and the clause for the other items tests nothing.

On backtracking, an item that has passed the test is taken as one that has not. So the first answer is right, and wrong ones follow.

```prolog
positives([], []).
positives([N|Ns], [N|Ps]) :- N > 0, positives(Ns, Ps).
positives([_|Ns], Ps) :- positives(Ns, Ps).
```

Give that clause the opposite test, or commit after the first.

```prolog
positives([], []).
positives([N|Ns], [N|Ps]) :- N > 0, positives(Ns, Ps).
positives([N|Ns], Ps) :- N =< 0, positives(Ns, Ps).
```

A search that uses something up, such as the room in a bag, is left alone, and so is a predicate whose PlDoc says `nondet` or
`multi`. It is a hint where the test calls one of the program's predicates.
",
};

/// A clause that takes the first item off the list in one argument, and recurses on the rest.
struct Step<'a> {
    id: ClauseId,
    item: Term,
    recursion: &'a Call,
    /// The goals before the recursive call.
    before: &'a [Goal],
    /// The recursive call is the whole body.
    is_bare: bool,
}

fn step(checked: CheckedFile<'_>, id: ClauseId, n: usize) -> Option<Step<'_>> {
    let (program, terms) = (checked.program, &checked.program.clause(id).terms);
    let View::Compound(atoms::CONS, &[item, tail]) = terms.view(*program.head_args(id).get(n)?) else { return None };
    let goals = program.body(id).filter(|body| program.rule(id).neck == Neck::Rule && !body.has_cut())?.conjuncts();
    let at = goals
        .iter()
        .position(|goal| goal.as_call().is_some_and(|call| call.target.predicate() == program.owner(id)))?;
    let recursion = goals[at].as_call()?;
    (terms.as_var(terms.args(recursion.callee)[n])? == terms.as_var(tail)?).then_some(Step {
        id,
        item,
        recursion,
        before: &goals[..at],
        is_bare: goals.len() == 1,
    })
}

fn check(checked: CheckedFile, searched: &Searched, out: &mut Vec<Diagnostic>) {
    let program = checked.program;
    for (id, clauses) in searched.small_predicates(checked).filter(|(_, clauses)| clauses.len() == 3) {
        let ends = |clause: ClauseId, n: usize| {
            program
                .head_args(clause)
                .get(n)
                .is_some_and(|&arg| program.clause(clause).terms.as_atom(arg) == Some(atoms::NIL))
        };
        let on_argument = |n: usize| {
            let mut steps = clauses.iter().filter(|&&clause| !ends(clause, n)).map(|&clause| step(checked, clause, n));
            let (Some(Some(first)), Some(Some(second)), None) = (steps.next(), steps.next(), steps.next()) else {
                return None;
            };
            compare(checked, id, &first, &second).or_else(|| compare(checked, id, &second, &first))
        };
        out.extend((0..program.head_args(clauses[0]).len()).find_map(on_argument));
    }
}

/// Whether the item stands as another whole argument too, as in `remove(X, [X|Xs], Ys)`.
fn is_matched(checked: CheckedFile, step: &Step) -> bool {
    let terms = &checked.program.clause(step.id).terms;
    terms.as_var(step.item).is_some()
        && checked.program.head_args(step.id).iter().any(|&arg| terms.as_var(arg) == terms.as_var(step.item))
}

fn compare(checked: CheckedFile, id: PredId, guarded: &Step, other: &Step) -> Option<Diagnostic> {
    let (program, clause) = (checked.program, checked.program.clause(guarded.id));
    let (terms, head) = (&clause.terms, program.head_args(guarded.id));
    let has_item =
        |goal: &&Goal| terms.variables(&[guarded.item]).into_iter().any(|var| flow::mentions(clause, goal.term, var));
    let has_no_new_variable = |goal: &Goal| !terms.subterms(&[goal.term]).any(|term| flow::is_fresh(clause, term));
    let is_own_test =
        |goal: &Goal| goal.as_call().is_some_and(|call| call.target.predicate().is_some() && call.key.arity == 1);
    let is_member = |goal: &Goal| goal.as_call().is_some_and(|call| call.builtin() == Some(("member", 2)));
    let test = guarded.before.first().filter(has_item).filter(|goal| {
        has_no_new_variable(goal) && (missing_cut::is_test(goal) || is_member(goal) || is_own_test(goal))
    });
    // An argument that is tested and then changed is a resource.
    let is_used_up = |(&own, &passed): (&Term, &Term)| {
        terms.as_var(own).is_some_and(|var| {
            test.is_some_and(|test| flow::mentions(clause, test.term, var)) && terms.as_var(passed) != Some(var)
        })
    };
    let other_terms = &program.clause(other.id).terms;
    let is_open = |&arg: &Term| {
        other_terms.subterms(&[arg]).all(|part| {
            matches!(other_terms.view(part), View::Var(_)) || (part == arg && other_terms.args(part).len() == 2)
        })
    };
    let takes_all = other.is_bare && !is_matched(checked, other) && program.head_args(other.id).iter().all(is_open);
    if !takes_all
        || !(test.is_some() || is_matched(checked, guarded))
        || head.iter().zip(terms.args(guarded.recursion.callee)).any(is_used_up)
        || missing_cut::is_documented_as_nondeterministic(checked, id)
    {
        return None;
    }
    let condition = test.map_or("the head".into(), |test| quote(checked, guarded.id, test.term));
    let message = format!(
        "this clause also takes the items that pass {condition} on line {}, and so gives further answers.",
        checked.line(guarded.id)
    );
    let diagnostic = LINT.at(checked.head_span(other.id), message).related(
        id.file,
        checked.head_span(guarded.id),
        "the clause with the test",
    );
    let diagnostic = diagnostic.warning_if(!test.is_some_and(is_own_test));
    let cut = match test {
        Some(test) => Edit::insert(clause.outer_span(test.term).end, ", !"),
        None => Edit::insert(clause.outer_span(program.body(guarded.id)?.conjuncts()[0].term).start, "!, "),
    };
    let title = format!("Add a cut on line {}", checked.line(guarded.id));
    Some(if guarded.id < other.id { diagnostic.unsafe_fix(title, vec![cut]) } else { diagnostic })
}
