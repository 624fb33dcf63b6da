//! A run with a goal masked or a clause swapped, and the runs after it.

use std::sync::Arc;

use crate::fixture::Fixture;
use crate::program::ClauseId;
use crate::solve::{Budget, Change, ChangeKind, Question, Solver};
use crate::syntax::Span;

const PROGRAM: &str = "small(X) :- n(X), X < 3, !.\nsmall(0).\nn(5).\nn(1).\nn(2).\n:- dynamic d/1.\nd(1).";

#[test]
fn a_change_holds_for_one_run() {
    let fixture = Fixture::new(PROGRAM);
    let (solver, syntax) = (Solver::new(fixture.program(), fixture.id), fixture.file().source.final_syntax());
    let said = |goal: &str, changes: &[Change]| {
        let (goal, budget) = (&syntax.read_clause(goal).unwrap(), Budget::small(Arc::new(|| false)));
        let found = solver.ask(&Question { limit: 9, changes, ..Question::new(goal, syntax, budget) }).found;
        Vec::from_iter(found.answers.iter().map(|answer| answer.shown.as_str()).chain([found.outcome.name()]))
            .join(" ; ")
    };
    let clause = |index| ClauseId { file: fixture.id, index };
    let mask = |goal: &str| {
        let start = PROGRAM.find(goal).unwrap() as u32;
        Change { clause: clause(0), kind: ChangeKind::Mask(Span { start, end: start + goal.len() as u32 }) }
    };
    let swap =
        |index, text: &str| Change { clause: clause(index), kind: ChangeKind::Swap(syntax.read_clause(text).unwrap()) };
    for _ in 0..2 {
        assert_eq!(said("small(X)", &[]), "X = 1 ; answers");
        assert_eq!(said("small(X)", &[mask("X < 3")]), "X = 5 ; answers");
        assert_eq!(said("small(X)", &[mask("!")]), "X = 1 ; X = 2 ; X = 0 ; answers");
        assert_eq!(said("small(X)", &[mask("X < 3"), mask("!")]), "X = 5 ; X = 1 ; X = 2 ; X = 0 ; answers");
        assert_eq!(said("small(X)", &[mask("n(X)")]), "error");
        assert_eq!(said("small(X)", &[swap(3, "n(X) :- X is 1 - 2")]), "X = -1 ; answers");
        assert_eq!(said("small(X)", &[swap(3, "other(1)")]), "stopped");
        assert_eq!(said("retract(d(1)), assertz((d(X) :- n(X))), d(Y)", &[]), "Y = 5 ; Y = 1 ; Y = 2 ; answers");
        assert_eq!(said("d(X)", &[swap(6, "d(7)")]), "X = 7 ; answers");
        assert_eq!(said("d(X)", &[]), "X = 1 ; answers");
    }
}
