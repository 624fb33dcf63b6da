//! The command lines that the server gives to editors, run for real.

use std::io::Write;
use std::process::{Command, Stdio};

use serde_json::{Value, json};

use crate::support::Project;
use crate::support::client::Client;

const AWKWARD: &str = "it's \"a\" dir; é/-l `x` [1]*.pl";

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
    let mut child = Command::new(line["program"].as_str().unwrap())
        .args(line["args"].as_array().unwrap().iter().map(|arg| arg.as_str().unwrap()))
        .current_dir(project.path(name).parent().unwrap())
        .env("LC_ALL", "C.UTF-8")
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    child.stdin.take().unwrap().write_all(keys.as_bytes()).unwrap();
    let output = child.wait_with_output().unwrap();
    (line, String::from_utf8_lossy(&output.stdout).into(), String::from_utf8_lossy(&output.stderr).into())
}

fn shows(project: &Project, request: Value, keys: &str, expected: &[&str]) {
    let (_, output, errors) = start(project, AWKWARD, request, keys);
    let all = output + &errors;
    expected.iter().for_each(|text| assert!(all.contains(text), "no {text} in:\n{all}"));
}

fn query(goal: &str) -> Value {
    json!({"action": "query", "goal": goal})
}

/// Each result as `unit:test@line outcome message`.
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
        format!("{unit}:{test}@{} {outcome} {message}", result["line"]).trim_end().to_owned()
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
#[ignore = "needs GNU Prolog"]
fn gprolog_answers_at_its_toplevel() {
    let text = ":- op(700, xfx, likes).\nann likes 'it''s'.\nann likes '$HOME \"x\"'.\n";
    let project = Project::new(&[(AWKWARD, text), ("hornlens.toml", "dialect = \"gnu\"\n")]);
    let expected = ["X = 'it''s'", "X = '$HOME \"x\"'", "Y = 42"];
    shows(&project, query("ann likes X, % why\n X \\== '--help'."), ";\nY is 6 * 7.\n", &expected);
    shows(&project, json!({"action": "load"}), "once(ann likes X).\n", &expected[..1]);
}

/// Each clause, and the start of its result.
const TESTS: &[(&str, &str)] = &[
    (":- begin_tests(u, [setup(nb_setval(n, 0))]).", ""),
    ("test(prints) :- write('no line end'), nl(user_error), nb_setval(n, 1).", "u:prints@2 passed"),
    ("test(shares_the_setup) :- nb_getval(n, 1).", "u:shares_the_setup@3 passed"),
    ("test('é \"it''s\"', X == '\\n') :- X = 1.", "u:é \"it's\"@4 failed test é \"it's\": wrong answer"),
    ("test(twice) :- true.", "u:twice@5 passed"),
    ("test(twice) :- fail.", "u:twice@6 failed test twice: failed"),
    ("test(b, blocked(later)) :- fail.", "u:b@7 skipped blocked: later"),
    ("test(f, fixme(soon)) :- fail.", "u:f@8 skipped fixme: soon"),
    ("test(some, forall(member(X, [1, 2, 1]))) :- X < 2.", "u:some@9 failed test some (forall bindings = [2])"),
    ("test(each, forall(member(X, [1, 2]))) :- X < 3.", "u:each@10 passed"),
    ("test(s, setup(fail)) :- true.", "u:s@11 failed goal unexpectedly failed"),
    ("test(c, condition(fail)) :- true.", "u:c@12 skipped Not run"),
    ("test(1) :- atom_length(_, _).", "u:1@13 failed test 1: received error"),
    ("test(a) :- assertion(1 > 2).", "u:a@14 failed test a: assertion"),
    ("test(f(x)) :- true.", ":@15 error atomic_list_concat/2: Type error"),
    ("test(broken :- true.", ":@16 error Syntax error"),
    (":- end_tests(u).", ""),
    (":- begin_tests(s, [setup(fail)]). test(t) :- true. :- end_tests(s).", "s:t@18 failed goal unexpectedly failed"),
    (":- begin_tests(b, [blocked(no)]). test(t) :- true. :- end_tests(b).", "b:t@19 skipped blocked: no"),
    (":- begin_tests(h). test(t) :- halt. :- end_tests(h).", "h:t@20 failed The test halted Prolog."),
    ("", ":@null error Prolog halted before all tests had run."),
];

#[test]
fn each_plunit_test_gets_one_result_at_its_line() {
    let text: String = TESTS.iter().map(|(clause, _)| format!("{clause}\n")).collect();
    let project = Project::new(&[(AWKWARD, &text)]);
    let found = results(&project, AWKWARD, None, None);
    let expected: Vec<_> = TESTS.iter().map(|(_, result)| result).filter(|result| !result.is_empty()).collect();
    assert_eq!(found.len(), expected.len(), "{found:#?}");
    for start in expected {
        assert!(found.iter().any(|result| result.starts_with(start)), "no {start} in {found:#?}");
    }
    // The two errors while loading come first.
    let only = |unit, test| results(&project, AWKWARD, Some(unit), test).split_off(2);
    assert_eq!(only("u", Some("twice")), ["u:twice@5 passed", "u:twice@6 failed test twice: failed"]);
    assert!(matches!(&only("u", Some("é \"it's\""))[..], [one] if one.contains("@4 failed")));
    assert_eq!(only("b", None), ["b:t@19 skipped blocked: no"]);
    assert_eq!(only("u", Some("none")), [":@null error No such test was loaded."]);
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
