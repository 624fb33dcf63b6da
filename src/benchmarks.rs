//! What `cargo bench` needs of the library's insides. It is no part of the library's interface.

use std::sync::Arc;

use crate::program::{ClauseId, File, FileId, Goal, Program, ReadingContext};
use crate::solve::{Budget, Change, ChangeKind, Question, Solver};
use crate::syntax::{Outline, Syntax};

/// Runs a query once, and gives its number of steps.
pub type Run<'a> = &'a dyn Fn() -> usize;

/// Gives `visit` a run of the query for each goal of the program masked, and for each clause swapped for itself. It is told
/// which of the two a run is.
pub fn each_variant(text: &str, goal: &str, mut visit: impl FnMut(bool, Run)) {
    let file = File::read("main.pl".into(), Outline::new(text), ReadingContext::new(Syntax::default()), None);
    let (program, file) = (Program::alone(Arc::new(file)), FileId(0));
    let (solver, syntax) = (Solver::new(&program, file), program.file(file).source.final_syntax());
    let goal = &syntax.read_clause(goal).expect("the goal of a benchmark can be read");
    // A program that lacks a goal may not end, and a search for a fault would not wait long for it.
    let budget = Budget { steps: 5000, ..Budget::small(Arc::new(|| false)) };
    let clauses = (0..program.file(file).rules.len() as u32).map(|index| ClauseId { file, index });
    for clause in clauses.filter(|&id| program.owner(id).is_some()) {
        let goals =
            program.body(clause).map_or(&[][..], Goal::conjuncts).iter().filter(|goal| goal.as_call().is_some());
        let masks = goals.map(|goal| ChangeKind::Mask(program.clause(clause).span_of(goal.term)));
        for kind in masks.chain([ChangeKind::Swap(program.clause(clause).clone())]) {
            let (is_mask, changes) = (matches!(kind, ChangeKind::Mask(_)), &[Change { clause, kind }]);
            let question = Question { changes, ..Question::new(goal, syntax, budget.clone()) };
            visit(is_mask, &|| {
                let before = solver.steps();
                solver.run(&question);
                solver.steps() - before
            });
        }
    }
}
