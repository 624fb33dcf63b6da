//! The command lines that the server gives to editors, run for real. CI runs these with two releases of SWI-Prolog.

use std::io::Write;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use serde_json::{Value, json};

use crate::support::Project;
use crate::support::client::Client;

const AWKWARD: &str = "it's \"a\" dir; é/-l `x` [1]*.pl";
/// Only a hang takes this long.
const PATIENCE: Duration = Duration::from_secs(60);

fn execute(project: &Project, command: &str, argument: Value) -> Value {
    let mut client = Client::start(Some(project.root()));
    // This waits until the workspace is read.
    client.request("workspace/symbol", json!({"query": ""}));
    let id = client.ask("workspace/executeCommand", json!({"command": command, "arguments": [argument]}));
    client.response(id)
}

/// Starts Prolog as an editor does, types `keys`, and gives its standard output and its errors.
fn start(project: &Project, name: &str, mut request: Value, keys: &str) -> (Value, String, String) {
    request["uri"] = project.uri(name).into();
    let line = execute(project, "hornlens.commandLine", request)["result"].take();
    let logs = tempfile::tempdir().unwrap();
    let [output, errors] = ["output", "errors"].map(|name| logs.path().join(name));
    let mut child = Command::new(line["program"].as_str().unwrap())
        .args(line["args"].as_array().unwrap().iter().map(|arg| arg.as_str().unwrap()))
        .current_dir(project.path(name).parent().unwrap())
        .env("LC_ALL", "C.UTF-8")
        .stdin(Stdio::piped())
        .stdout(std::fs::File::create(&output).unwrap())
        .stderr(std::fs::File::create(&errors).unwrap())
        .spawn()
        .unwrap();
    child.stdin.take().unwrap().write_all(keys.as_bytes()).unwrap();
    let deadline = Instant::now() + PATIENCE;
    while child.try_wait().unwrap().is_none() && Instant::now() < deadline {
        std::thread::sleep(Duration::from_millis(10));
    }
    child.kill().unwrap();
    child.wait().unwrap();
    let [output, errors] =
        [output, errors].map(|log| String::from_utf8_lossy(&std::fs::read(log).unwrap()).into_owned());
    assert!(Instant::now() < deadline, "Prolog did not end:\n{output}{errors}");
    (line, output, errors)
}

fn shows(project: &Project, request: Value, keys: &str, expected: &[&str]) {
    let (_, output, errors) = start(project, AWKWARD, request, keys);
    let all = output + &errors;
    expected.iter().for_each(|text| assert!(all.contains(text), "no {text} in:\n{all}"));
}

fn query(goal: &str) -> Value {
    json!({"action": "query", "goal": goal})
}

/// Each result as `unit:test@line outcome message`, and then any warning after a `!`.
fn results(project: &Project, name: &str, unit: Option<&str>, test: Option<&str>) -> Vec<String> {
    let (line, output, _) = start(project, name, json!({"action": "test", "unit": unit, "test": test}), "");
    let shown = |json: &str| {
        let result: Value = serde_json::from_str(json).unwrap();
        let [unit, test, outcome, message] =
            ["unit", "test", "outcome", "message"].map(|key| result[key].as_str().unwrap_or_default());
        assert_eq!(
            result["file"].as_str().is_some_and(|file| std::fs::exists(file).unwrap()),
            !result["line"].is_null()
        );
        let warning = result["warning"].as_str().map_or(String::new(), |text| format!(" ! {text}"));
        format!("{unit}:{test}@{} {outcome} {message}", result["line"]).trim_end().to_owned() + &warning
    };
    output.lines().filter_map(|text| text.strip_prefix(line["marker"].as_str().unwrap())).map(shown).collect()
}

#[test]
fn swipl_answers_at_its_toplevel_in_the_module_of_the_file() {
    let text = ":- module('a b', []).\n:- op(700, xfx, likes).\n:- initialization(halt(3), main).\n\
                ann likes 'it''s'.\nann likes \"é\\\\\".\n";
    let project = Project::new(&[(AWKWARD, text)]);
    let next = "Y is 6 * 7.\n";
    shows(&project, query("?- ann likes X, % why\n X \\== '$HOME ~w'."), ";\n", &["X = 'it\\'s'", "X = \"é\\\\\""]);
    shows(&project, query("ann likes \"é\\\\\""), next, &["true.", "Y = 42"]);
    shows(&project, query("bob likes _"), next, &["false.", "Y = 42"]);
    shows(&project, query("atom_length(_, _)"), next, &["not sufficiently instantiated", "Y = 42"]);
    shows(&project, query("throw(ball)"), next, &["Unhandled exception", "Y = 42"]);
    shows(&project, query("a b'), halt, ('"), next, &["Syntax error", "Y = 42"]);
    shows(&project, json!({"action": "load"}), "once(ann likes X).\n", &["X = 'it\\'s'"]);
}

#[test]
fn queries_and_tests_run_after_the_entries() {
    let project = Project::new(&[
        ("hornlens.toml", "entry = ['paths.pl']\n"),
        ("paths.pl", ":- assertz(user:file_search_path(core, 'src/core')).\n"),
        ("src/core/sums.pl", ":- module(sums, [twice/2]).\ntwice(X, Y) :- Y is 2 * X.\n"),
        ("t/a.pl", ":- use_module(core(sums)).\n:- begin_tests(u).\ntest(t) :- twice(2, 4).\n:- end_tests(u).\n"),
    ]);
    assert_eq!(results(&project, "t/a.pl", None, None), ["u:t@3 passed"]);
    let (_, output, errors) = start(&project, "t/a.pl", query("twice(21, X)"), "");
    assert!(output.contains("X = 42"), "{output}{errors}");
}

#[test]
fn gprolog_answers_at_its_toplevel() {
    let text = ":- op(700, xfx, likes).\nann likes 'it''s'.\nann likes '$HOME \"x\"'.\n";
    let project = Project::new(&[(AWKWARD, text), ("hornlens.toml", "dialect = \"gnu\"\n")]);
    let expected = ["X = 'it''s'", "X = '$HOME \"x\"'", "Y = 42"];
    shows(&project, query("ann likes X, % why\n X \\== '--help'."), ";\nY is 6 * 7.\n", &expected);
    shows(&project, json!({"action": "load"}), "once(ann likes X).\n", &expected[..1]);
}

/// Whether a result is as the pattern says. A `…` stands for any text, such as what plunit's releases word differently.
fn fits(result: &str, pattern: &str) -> bool {
    let Some((start, more)) = pattern.split_once('…') else { return result == pattern };
    let Some(rest) = result.strip_prefix(start) else { return false };
    (0..=rest.len()).filter_map(|at| rest.get(at..)).any(|tail| fits(tail, more))
}

/// Each pattern must fit a result, and no result may be left over. The order differs between releases.
#[track_caller]
fn assert_results(found: &[String], patterns: &[&str]) {
    for pattern in patterns {
        assert!(found.iter().any(|result| fits(result, pattern)), "no {pattern} in {found:#?}");
    }
    assert_eq!(found.len(), patterns.len(), "{found:#?}");
}

/// Runs a file that is given as its lines, each with the pattern of a result, or with none.
#[track_caller]
fn run_lines(lines: &[(&str, &str)]) -> Project {
    let text: String = lines.iter().map(|(clause, _)| format!("{clause}\n")).collect();
    let project = Project::new(&[(AWKWARD, &text)]);
    let patterns: Vec<_> = lines.iter().map(|&(_, pattern)| pattern).filter(|pattern| !pattern.is_empty()).collect();
    assert_results(&results(&project, AWKWARD, None, None), &patterns);
    project
}

const TESTS: &[(&str, &str)] = &[
    (":- begin_tests(u, [setup(nb_setval(n, 0))]).", ""),
    ("test(prints) :- write('no line end'), nl(user_error), nb_setval(n, 1).", "u:prints@2 passed"),
    ("test(shares_the_setup) :- nb_getval(n, 1).", "u:shares_the_setup@3 passed"),
    ("test('é \"it''s\"', X == '\\n') :- X = 1.", "u:é \"it's\"@4 failed test …é \"it…wrong answer…"),
    ("test(twice) :- true.", "u:twice@5 passed"),
    ("test(twice) :- fail.", "u:twice@6 failed test …twice: failed"),
    ("test(b, blocked(later)) :- fail.", "u:b@7 skipped blocked: later"),
    ("test(f, fixme(soon)) :- fail.", "u:f@8 skipped fixme: soon"),
    ("test(some, forall(member(X, [1, 2, 1]))) :- X < 2.", "u:some@9 failed test …some (…forall…2…): failed"),
    ("test(each, forall(member(X, [1, 2]))) :- X < 3.", "u:each@10 passed"),
    ("test(s, setup(fail)) :- true.", "u:s@11 failed …goal…failed…"),
    ("test(c, condition(fail)) :- true.", "u:c@12 skipped Not run: its condition failed."),
    ("test(1) :- atom_length(_, _).", "u:1@13 failed test …1: received error…"),
    ("test(a) :- assertion(1 > 2).", "u:a@14 failed test …a: assertion…"),
    ("test(f(x)) :- true.", ":@15 error …Type error…"),
    ("test(broken :- true.", ":@16 error Syntax error…"),
    (":- end_tests(u).", ""),
    (":- begin_tests(s, [setup(fail)]). test(t) :- true. :- end_tests(s).", "s:t@18 failed …failed…"),
    (":- begin_tests(b, [blocked(no)]). test(t) :- true. :- end_tests(b).", "b:t@19 skipped blocked: no"),
    (":- begin_tests(h). test(t) :- halt. :- end_tests(h).", "h:t@20 failed The test halted Prolog."),
    ("", HALTED),
];

const HALTED: &str = ":@null error Prolog halted before all tests had run.";

#[test]
fn each_plunit_test_gets_one_result_at_its_line() {
    let project = run_lines(TESTS);
    // The two errors while loading come first.
    let only = |unit, test| results(&project, AWKWARD, Some(unit), test).split_off(2);
    assert_results(&only("u", Some("twice")), &["u:twice@5 passed", "u:twice@6 failed test …twice: failed"]);
    assert_results(&only("u", Some("é \"it's\"")), &["…@4 failed…"]);
    assert_eq!(only("b", None), ["b:t@19 skipped blocked: no"]);
    assert_eq!(only("u", Some("none")), [":@null error No such test was loaded."]);
}

#[test]
fn an_error_in_a_generator_is_that_of_its_test_and_the_later_tests_run() {
    run_lines(&[
        (":- begin_tests(a).", ""),
        ("test(first) :- true.", "a:first@2 passed"),
        ("test(cases, forall(csae(X))) :- X > 0.", "a:cases@3 error Error in the forall generator: Unknown…csae/1…"),
        ("test(broken) :- fail.", "a:broken@4 failed test …broken: failed"),
        (":- end_tests(a).", ""),
    ]);
}

#[test]
fn a_test_that_something_broken_kept_from_running_is_not_skipped() {
    run_lines(&[
        (":- begin_tests(u, [cleanup(nb_setval(cleaned, true))]).", ""),
        ("test(t, forall((member(X, [1, a]), X > 0))) :- true.", "u:t@2 error Error in the forall generator: …a/0…"),
        ("test(t, [fixme(soon), forall(throw(ball))]) :- true.", "u:t@3 error …generator: Unhandled exception: ball"),
        ("test(t, [blocked(soon), forall(absent)]) :- true.", "u:t@4 skipped blocked: soon"),
        ("test(t, setup(absent)) :- true.", "u:t@5 failed …setup…absent/0…"),
        ("test(t, [forall(member(X, [1, 2])), setup(X < 2)]) :- true.", "u:t@6 failed …goal…failed…"),
        ("test(t, [fixme(soon), setup(absent)]) :- true.", "u:t@7 failed …in setup…absent/0…"),
        ("test(t, [fixme(soon), setup(fail)]) :- true.", "u:t@8 failed …failed…"),
        ("test(t, condition(absent)) :- true.", "u:t@9 failed error in condition…absent/0…"),
        ("test(t, all(X =:= [a])) :- X = 1.", "u:t@10 error =:=/2: Arithmetic…"),
        (":- end_tests(u).", ""),
        (":- begin_tests(after). test(t) :- nb_getval(cleaned, true). :- end_tests(after).", "after:t@12 passed"),
        (":- begin_tests(s, [setup(absent)]). test(t) :- true. :- end_tests(s).", "s:t@13 failed …in setup…absent/0…"),
        (":- begin_tests(c, [condition(absent)]). test(t) :- true. :- end_tests(c).", "c:t@14 failed …in condition…"),
        (
            ":- begin_tests(n, [condition(fail)]). test(t) :- true. :- end_tests(n).",
            "n:t@15 skipped …condition failed.",
        ),
        (":- begin_tests(h). test(t, forall(halt)) :- true. :- end_tests(h).", "h:t@16 failed The test halted Prolog."),
        ("", HALTED),
    ]);
}

#[test]
fn a_choice_point_a_broken_cleanup_and_an_empty_generator_are_told() {
    run_lines(&[
        (":- begin_tests(u, [cleanup(absent)]).", ":@1 error Error in cleanup: Unknown procedure: …absent/0…"),
        ("test(t) :- member(_, [1, 2]).", "u:t@2 passed ! The test succeeded with a choice point.…"),
        ("test(t, nondet) :- member(_, [1, 2]).", "u:t@3 passed"),
        ("test(t, forall(member(X, [1, 2]))) :- between(X, 2, _).", "u:t@4 passed ! …choice point…"),
        ("test(t, cleanup(absent)) :- true.", "u:t@5 passed ! Error in cleanup: …absent/0…"),
        ("test(t, cleanup(1 > 2)) :- fail.", "u:t@6 failed …failed ! Error in cleanup: 1>2 failed."),
        ("test(t, forall(member(_, []))) :- true.", "u:t@7 skipped … ! The forall generator has no solutions…"),
        ("test(t) :- print_message(warning, format(meant, [])).", "u:t@8 passed"),
        (":- end_tests(u).", ""),
    ]);
}

#[test]
fn errors_of_loading_are_told_also_after_a_file_has_run_its_own_tests() {
    run_lines(&[
        (":- begin_tests(u).", ""),
        ("test(t) :- fail.", "u:t@2 failed test …t: failed"),
        ("test(t, unheard_of) :- true.", ":@3 error …unheard_of…"),
        (":- end_tests(u).", ""),
        (":- ignore(run_tests).", ""),
        (":- use_module(absent).", ":@6 error …absent…"),
    ]);
}

/// A halt hangs only now and then, and the more often the more alarms are set.
#[test]
fn the_run_ends_when_a_test_halts() {
    let alarms = "use_module(library(time)), forall(between(1, 5000, _), alarm(600, true, _)), ";
    for before in ["", alarms] {
        run_lines(&[
            (":- begin_tests(f).", ""),
            (&format!("test(halts) :- {before}halt."), "f:halts@2 failed The test halted Prolog."),
            (":- end_tests(f).", HALTED),
        ]);
    }
}

#[test]
fn a_test_runs_without_an_alarm_of_plunit() {
    run_lines(&[
        (":- use_module(library(time)).", ""),
        (":- begin_tests(u). test(t, fail) :- current_alarm(_, _:_, _, _). :- end_tests(u).", "u:t@2 passed"),
    ]);
}

#[test]
fn a_plt_file_runs_with_its_code_and_without_the_units_that_it_loads() {
    let unit = |name: &str, goal: &str| format!(":- begin_tests({name}).\ntest(t) :- {goal}.\n:- end_tests({name}).\n");
    let project = Project::new(&[
        ("code.pl", ":- module(code, [p/0]).\n:- ensure_loaded(other).\n:- initialization(halt(3), main).\np.\n"),
        ("code.plt", &unit("code", "p")),
        ("other.pl", &unit("other", "true")),
        ("all.pl", ":- ensure_loaded(other).\n"),
    ]);
    assert_eq!(results(&project, "code.pl", None, None), ["code:t@2 passed"]);
    assert_eq!(results(&project, "code.plt", None, None), ["code:t@2 passed"]);
    assert_eq!(results(&project, "all.pl", None, None), ["other:t@2 passed"]);

    let range = |from, to, end| json!({"start": {"line": from, "character": 0}, "end": {"line": to, "character": end}});
    let tests = json!([{"name": "t", "range": range(1, 1, 13)}]);
    let listed = json!([{"uri": project.uri("code.plt"), "unit": "code", "range": range(0, 2, 19), "tests": tests}]);
    assert_eq!(execute(&project, "hornlens.tests", json!({"uri": project.uri("code.plt")}))["result"], listed);
    assert_eq!(execute(&project, "hornlens.tests", json!({}))["result"].as_array().unwrap().len(), 2);
}

#[test]
fn a_bad_request_is_refused_with_its_cause() {
    let project = Project::new(&[("a.pl", "p.\n")]);
    for (request, cause) in [
        (json!({"action": "load"}), "missing field `uri`"),
        (json!({"uri": project.uri("b.pl"), "action": "load"}), "neither open nor in the workspace"),
        (json!({"uri": project.uri("a.pl"), "action": "debug"}), "no action debug"),
        (json!({"uri": project.uri("a.pl"), "action": "query"}), "no goal"),
    ] {
        let response = execute(&project, "hornlens.commandLine", request);
        assert!(response["error"]["message"].as_str().unwrap().contains(cause), "{response}");
    }
}
