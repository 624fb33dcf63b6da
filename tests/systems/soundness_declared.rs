//! Random programs with `:- det`, `$/1` and lambdas: swipl must raise the errors that are reported.

use std::collections::HashSet;

use proptest::prelude::RngExt;
use proptest::test_runner::{RngAlgorithm, TestRng};

use crate::support::Project;

fn pick<'a>(rng: &mut TestRng, choices: &[&'a str]) -> &'a str {
    choices[rng.random_range(0..choices.len())]
}

/// The line and the message of each report with `code` in main.pl.
fn reports(project: &Project, code: &str) -> Vec<(usize, String)> {
    let found = project.hornlens(&["check", "--select", code, "--format", "json", "main.pl"]).json();
    let report = |one: &serde_json::Value| (one["line"].as_u64().unwrap() as usize, one["message"].to_string());
    found.as_array().unwrap().iter().map(report).collect()
}

/// The lines that `goal` prints once main.pl is loaded.
fn printed(project: &Project, goal: &str) -> HashSet<String> {
    let run = project.swipl(&["-g", goal, "-t", "halt", "main.pl"]);
    assert_eq!(run.status, 0, "{}", run.stderr);
    run.stdout.lines().map(Into::into).collect()
}

#[test]
fn a_clause_that_is_said_to_break_determinism_never_answers() {
    const ARGUMENTS: &[&str] = &["X", "X", "_", "_", "a", "b", "1", "[]", "[_|_]", "f(X)", "f(a)"];
    const GUARDS: &[&str] =
        &["true", "true", "true", "atom(X)", "X == a", "X = a", "!", "fail", "( X = a -> ! ; true )"];
    let mut rng = TestRng::from_seed(RngAlgorithm::ChaCha, &[1; 32]);
    let mut lines = vec![":- style_check(-singleton), style_check(-no_effect), discontiguous(entry/2).".to_owned()];
    for n in 0..1500 {
        let is_declared = n % 2 == 0;
        lines.extend(is_declared.then(|| format!(":- det(p{n}/2).")));
        // Each clause notes its own line when it succeeds.
        for _ in 0..rng.random_range(1..4) {
            let [first, second, guard] = [ARGUMENTS, ARGUMENTS, GUARDS].map(|choices| pick(&mut rng, choices));
            lines.push(format!("p{n}({first}, {second}) :- {guard}, nb_setval(line, {}).", lines.len() + 1));
        }
        let call = format!("p{n}({}, {})", pick(&mut rng, &["A", "_", "a"]), pick(&mut rng, &["B", "_", "[]"]));
        lines.push(format!("c{n}(A, B) :- {}.", if is_declared { call } else { format!("$({call})") }));
        lines.push(format!("entry(c{n}, {}). entry(p{n}, any).", lines.len()));
    }
    let project = Project::new(&[("main.pl", &(lines.join("\n") + "\n"))]);
    let answers = printed(
        &project,
        "Terms = [_, a, b, 1, [], [a], f(a), f(b)],
         forall(( entry(Name, Caller), member(A0, Terms), member(B0, Terms), copy_term(A0, A), copy_term(B0, B),
                  catch(once(call(Name, A, B)), _, fail) ),
                ( nb_getval(line, Line), format('~w ~w~n', [Caller, Line]) ))",
    );
    let (mut at_clauses, mut at_calls) = (0, 0);
    for (line, message) in reports(&project, "determinism-error") {
        let answer = match message.split_once("the clause on line ") {
            Some((_, rest)) => {
                at_calls += 1;
                format!("{line} {}", rest.split(' ').next().unwrap())
            }
            None => {
                at_clauses += 1;
                format!("any {line}")
            }
        };
        assert!(!answers.contains(&answer), "{message}\n{}", lines[line.saturating_sub(5)..line + 2].join("\n"));
    }
    println!("{at_clauses} reports at clauses and {at_calls} at calls hold");
    assert!(at_clauses >= 30 && at_calls >= 100 && answers.len() >= 1000);
}

#[test]
fn a_lambda_is_reported_exactly_where_it_raises_for_its_parameters() {
    let callers =
        ["maplist(L, [1])", "maplist(L, [1], _)", "foldl(L, [1], 0, _)", "include(L, [1], _)", "call(L, 1, 2)"];
    let parameters = ["[]", "[_]", "[_, _]", "[_, _, _]", "[_, _, _, _]", "{_}/[_, _]"];
    let mut lines = vec!["ok. ok(_). ok(_, _). ok(_, _, _).".to_owned()];
    for caller in callers {
        for closure in parameters.iter().map(|list| format!("{list}>>ok")).chain(["[_]".into()]) {
            lines.push(format!("try({}) :- {}.", lines.len() + 1, caller.replace('L', &closure)));
        }
    }
    let project = Project::new(&[("main.pl", &(lines.join("\n") + "\n"))]);
    let raising =
        printed(&project, "forall(( clause(try(Line), Body), catch(( Body, fail ), _, true) ), writeln(Line))");
    let reported: HashSet<_> = reports(&project, "bad-lambda").iter().map(|(line, _)| line.to_string()).collect();
    assert!(raising.len() >= 15);
    assert_eq!(reported, raising);
}
