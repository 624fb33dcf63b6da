//! Unification and anti-unification of random pairs, judged by SWI-Prolog.

use std::fmt::Write;

use hornlens::term::{Outcome, generalize, unify};
use proptest::strategy::{Strategy, ValueTree};

use crate::reading_samples::runner;
use crate::support::Project;
use crate::terms_model::{Arena, similar_trees};

const JUDGE: &str = "
outcome(A, B, unified(A)) :- unify_with_occurs_check(A, B), !.
outcome(A, B, cyclic) :- A = B, !.
outcome(_, _, clash).

agrees(A, B, Outcome, General) :-
    term_subsumer(A, B, Subsumer), A-B-Subsumer =@= A-B-General,
    copy_term(Outcome, Ours), outcome(A, B, Theirs), Theirs =@= Ours.

main :-
    forall(( pair(A, B, Outcome, General), \\+ agrees(A, B, Outcome, General) ), ( print(A-B), nl )),
    aggregate_all(count, pair(_, _, _, _), Count), format('~d judged~n', [Count]).
";

#[test]
fn random_pairs_agree_with_swipl() {
    let (mut runner, pairs) = (runner(5000), similar_trees(2..3));
    let mut program = format!(":- style_check(-singleton).\n{JUDGE}");
    for _ in 0..runner.config().cases {
        let (pair, mut arena) = (pairs.new_tree(&mut runner).unwrap().current(), Arena::default());
        let (left, right) = (arena.put(&pair[0]), arena.put(&pair[1]));
        let outcome = match unify(&mut arena.terms, left, right) {
            Outcome::Unified(unifier) => format!("unified({:?})", arena.applied(&unifier, &pair[1])),
            Outcome::Cyclic(_) => "cyclic".into(),
            Outcome::Clash(_) => "clash".into(),
        };
        let general = generalize(&mut arena.terms, &[left, right]).unwrap().general;
        writeln!(program, "pair({:?}, {:?}, {outcome}, {:?}).", pair[0], pair[1], arena.get(general)).unwrap();
    }
    let output = Project::new(&[("pairs.pl", &program)]).swipl(&["-g", "main", "-t", "halt", "pairs.pl"]);
    assert_eq!(output.stdout, format!("{} judged\n", runner.config().cases), "{}", output.stderr);
}
