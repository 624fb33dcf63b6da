//! Huge, deep and hostile input. Each run is capped in memory and processor time.
#![cfg(target_os = "linux")]

use std::os::unix::fs::PermissionsExt;
use std::os::unix::process::CommandExt;
use std::process::Command;

use serde_json::{Value, json};

use crate::support::client::Client;
use crate::support::{BINARY, Output, Project};

/// `hornlens`, with 3 GB of data, a stack of 1 MB, and two minutes of processor time.
fn capped(project: &Project) -> Command {
    let mut command = Command::new("sh");
    command.args(["-c", "ulimit -d 3000000 && ulimit -s 1024 && ulimit -t 120 && exec \"$@\"", "sh", BINARY]);
    command.current_dir(project.root()).env("SWI_HOME_DIR", "/no-swipl");
    command
}

fn check(project: &Project, path: &str) -> Vec<Value> {
    Output::of(capped(project).args(["check", "--format", "json", path])).json().as_array().unwrap().clone()
}

fn codes(text: &str) -> Vec<Value> {
    check(&Project::new(&[("a.pl", text)]), "a.pl").iter().map(|found| found["code"].clone()).collect()
}

fn nested(open: &str, middle: &str, close: &str) -> String {
    format!("{}{middle}{}", open.repeat(100_000), close.repeat(100_000))
}

#[test]
fn a_list_of_a_million_elements_works() {
    assert_eq!(codes(&format!("p(L) :- L = [{}L].\n", "1,".repeat(1_000_000))), ["occurs-check"]);
}

#[test]
fn a_term_nested_100_000_deep_works_in_the_editor() {
    let text = format!("p(X) :- X = {}.\nq({}).\nr(Y) :- q(Y).\n", nested("f(", "X", ")"), nested("[", "a", "]"));
    let (project, uri) = (Project::new(&[]), "untitled:deep");
    let mut client = Client::spawn(&mut capped(&project)).in_folder(None);
    client.open(uri, &text);
    assert_eq!(client.diagnostics(uri, 1)[0]["code"], "occurs-check");
    for (line, character) in [(0, 10), (0, 200_012), (1, 0), (2, 8)] {
        let at = json!({"line": line, "character": character});
        assert!(
            client.at("hover", uri, at.clone())["contents"]["value"].as_str().is_some_and(|text| text.len() < 3000)
        );
        let params = json!({"textDocument": {"uri": uri}, "position": at, "positions": [at], "range": {"start": at, "end": at}, "context": null});
        for method in ["definition", "completion", "signatureHelp", "selectionRange", "documentHighlight", "inlayHint"]
        {
            client.request(&format!("textDocument/{method}"), params.clone());
        }
        client.actions(uri, params["range"].clone());
    }
    for method in ["semanticTokens/full", "foldingRange", "documentSymbol"] {
        client.request(&format!("textDocument/{method}"), json!({"textDocument": {"uri": uri}}));
    }
}

#[test]
fn a_document_too_large_for_one_tree_keeps_its_errors_folds_and_signatures() {
    let facts = |range: std::ops::Range<usize>| range.map(|n| format!("row({n}, 'a. b').\n")).collect::<String>();
    let rule = "p(X) :-\n    q([X,\n       X]),\n    atom_length(X, ";
    let text = format!("{}{rule}.\nq(_).\n{}", facts(0..30_000), facts(30_000..60_000).replace("row", "more"));
    let project = Project::new(&[("a.pl", &text)]);
    let (mut client, uri) = (Client::spawn(&mut capped(&project)).in_folder(None), project.uri("a.pl"));
    client.open(&uri, &text);
    let lines = |found: &[Value]| Vec::from_iter(found.iter().map(|found| found["range"]["start"]["line"].clone()));
    assert_eq!(lines(&client.diagnostics(&uri, 1)), [30_003]);
    assert!(check(&project, "a.pl").iter().map(|found| &found["line"]).eq([30_004]));
    let end = json!({"line": 30_003, "character": 19});
    let help = client.at("signatureHelp", &uri, end.clone());
    assert!(help["signatures"][0]["label"].as_str().unwrap().starts_with("atom_length("), "{help}");
    assert_eq!(help["activeParameter"], 1);
    let folds = client.request("textDocument/foldingRange", json!({"textDocument": {"uri": uri}}));
    assert!(folds.as_array().unwrap().iter().any(|fold| fold["startLine"] == 30_001 && fold["endLine"] == 30_002));
    let change = json!({"range": {"start": end, "end": end}, "text": "_)"});
    let document = json!({"uri": uri, "version": 2});
    client.notify("textDocument/didChange", json!({"textDocument": document, "contentChanges": [change]}));
    assert!(client.diagnostics(&uri, 2).iter().all(|found| found["code"] != "syntax"));
}

#[test]
fn of_a_huge_table_only_the_part_in_sight_is_highlighted_and_coloured() {
    let (project, uri) = (Project::new(&[]), "untitled:table");
    let mut client = Client::spawn(&mut capped(&project)).in_folder(None);
    client.open(uri, &(0..20_000).map(|n| format!("row({n:05}, '{}').\n", "x".repeat(50))).collect::<String>());
    let at = |line: u32| json!({"line": line, "character": 0});
    let highlights = client.at("documentHighlight", uri, at(15_000));
    let lines = highlights.as_array().unwrap().iter().map(|found| found["range"]["start"]["line"].as_u64().unwrap());
    let lines: Vec<u64> = lines.collect();
    assert!(lines.len() == 2000 && lines.iter().all(|line| line.abs_diff(15_000) <= 1000));
    let params = json!({"textDocument": {"uri": uri}, "range": {"start": at(15_000), "end": at(15_050)}});
    assert_eq!(client.request("textDocument/semanticTokens/full", params.clone()), Value::Null);
    assert_eq!(client.request("textDocument/semanticTokens/range", params)["data"][0], 15_000);
}

#[test]
fn of_too_many_symbols_the_first_are_listed_and_of_too_many_folds_the_largest() {
    let (project, uri) = (Project::new(&[]), "untitled:many");
    let mut client = Client::spawn(&mut capped(&project)).in_folder(None);
    let rules: String = (0..21_000).map(|n| format!("p{n} :-\n    nl.\n")).collect();
    client.open(uri, &format!("{rules}last :-\n    nl,\n    nl.\n"));
    let [symbols, folds] = ["documentSymbol", "foldingRange"]
        .map(|method| client.request(&format!("textDocument/{method}"), json!({"textDocument": {"uri": uri}})));
    assert_eq!([&symbols, &folds].map(|all| all.as_array().unwrap().len()), [20_000; 2]);
    assert_eq!((&symbols[0]["name"], &folds[19_999]["startLine"]), (&json!("p0/0"), &json!(42_000)));
}

#[test]
fn deep_and_long_control_is_cut_off_quietly() {
    let cycle = "q(X) :- X = f(X).\n";
    for body in [
        nested("\\+ ", "q(_)", ""),
        nested("(q(_), ", "true", ")"),
        nested("(", "true", " ; q(_))"),
        nested("call(", "true", ")"),
        nested("q(_) ; ", "true", ""),
    ] {
        assert_eq!(codes(&format!("{cycle}p :- {body}.\n")), ["occurs-check"]);
    }
}

#[test]
fn analysis_stays_within_its_budget() {
    let chain: String = (0..2000).map(|n| format!("p{n}(X) :- p{}(f(X, X)), p{}(X).\n", n + 1, n + 1)).collect();
    assert_eq!(codes(&format!("{chain}p2000(_).\n")), [""; 0]);
    let ring: String = (0..5000).map(|n| format!("p{n}(a).\np{n}(s(X)) :- p{}(X).\n", (n + 1) % 5000)).collect();
    assert_eq!(codes(&ring), [""; 0]);
    let doubling: String = (0..5000).map(|n| format!("X{} = f(X{n}, X{n}), ", n + 1)).collect();
    assert_eq!(codes(&format!("p(X0, X5000) :- {doubling}true.\n")), [""; 0]);
}

#[test]
fn modes_stay_within_their_budget() {
    let repeated = |part: fn(usize) -> String| (0..20_000).map(part).collect::<Vec<_>>().join(", ");
    let sum = vec!["X"; 100_000].join(" + ");
    assert_eq!(codes(&format!("p(X, Y) :- Y is {sum}.\nq(Y) :- p(1, Y).\n")), [""; 0]);
    let wide = repeated(|n| format!("_X{n}"));
    assert_eq!(codes(&format!("p(f({wide}), Y) :- Y > 0.\nq({wide}).\nr(T) :- p(T, 1), q({wide}).\n")), [""; 0]);
    let calls = repeated(|_| "p(X, _)".into());
    assert_eq!(codes(&format!("p(0, 0) :- nl.\np(X, _) :- {calls}.\n")), ["endless-recursion"]);
    let faults = repeated(|_| "_ > 0".into());
    assert_eq!(codes(&format!("p :- {faults}.\n")), ["unbound-argument"; 100]);
}

#[test]
fn cycles_of_imports_and_links_end() {
    let module = |name: &str, other: &str| {
        format!(":- module({name}, [{name}/0]).\n:- reexport({other}).\n{name} :- nl, {other}.\n")
    };
    let project = Project::new(&[
        ("a.pl", &module("a", "b")),
        ("b.pl", &module("b", "a")),
        ("self.pl", ":- include(self).\n:- [self].\np.\n"),
    ]);
    std::os::unix::fs::symlink(project.root(), project.path("loop")).unwrap();
    std::os::unix::fs::symlink("round.pl", project.path("round.pl")).unwrap();
    assert_eq!(check(&project, "."), [Value::Null; 0]);
}

#[test]
fn what_is_no_ordinary_file_is_refused_with_its_reason() {
    let main = ":- include('/dev/zero').\n:- include(pipe).\n:- include(huge).\n:- include(binary).\n";
    let project = Project::new(&[("main.pl", main), ("binary.pl", "\u{7f}ELF\0\0\0\0\0\0\0\0")]);
    assert!(Command::new("mkfifo").arg(project.path("pipe.pl")).status().unwrap().success());
    std::fs::File::create(project.path("huge.pl")).unwrap().set_len(1 << 33).unwrap();
    let reasons = ["not a regular file", "not a regular file", "larger than the limit of 32 MiB", "not text"];
    let found = check(&project, "main.pl");
    assert!(
        found.len() == 4
            && found.iter().zip(reasons).all(|(found, reason)| found["message"].as_str().unwrap().contains(reason)),
        "{found:?}"
    );
    for (name, reason) in [("pipe.pl", reasons[1]), ("huge.pl", reasons[2])] {
        let output = Output::of(capped(&project).args(["check", name]));
        assert!(output.status == 2 && output.stderr.contains(reason), "{}", output.stderr);
    }
    let mut client = Client::spawn(&mut capped(&project)).in_folder(Some(project.root()));
    client.open(&project.uri("main.pl"), main);
    assert_eq!(client.diagnostics(&project.uri("main.pl"), 1).len(), 4);
}

/// As [`capped`], and without root's right to read everything.
fn unprivileged(project: &Project) -> Command {
    const OVERRIDE_PERMISSIONS: libc::c_ulong = 1;
    const READ_AND_SEARCH: libc::c_ulong = 2;
    let mut command = capped(project);
    // SAFETY: `prctl` is safe between fork and exec. It fails for other users, who lack the rights anyway.
    unsafe {
        command.pre_exec(|| {
            for right in [OVERRIDE_PERMISSIONS, READ_AND_SEARCH] {
                libc::prctl(libc::PR_CAPBSET_DROP, right, 0, 0, 0);
            }
            Ok(())
        });
    }
    command
}

#[test]
fn a_file_or_folder_that_may_not_be_read_is_named_and_the_rest_is_checked() {
    let main = ":- use_module(secret).\n:- use_module(closed/inner).\np(X).\n";
    let project = Project::new(&[("main.pl", main), ("secret.pl", "s.\n"), ("closed/inner.pl", "i.\n")]);
    let allow = |mode| {
        let permissions = std::fs::Permissions::from_mode(mode);
        ["secret.pl", "closed"].map(|name| std::fs::set_permissions(project.path(name), permissions.clone()).unwrap())
    };
    allow(0);
    let output = Output::of(unprivileged(&project).arg("check"));
    let mut client = Client::spawn(&mut unprivileged(&project)).in_folder(Some(project.root()));
    client.open(&project.uri("main.pl"), main);
    let found = client.diagnostics(&project.uri("main.pl"), 1);
    allow(0o700);
    assert_eq!(output.status, 2);
    for name in ["secret.pl", "closed"] {
        let is_named = |line: &str| line.contains(name) && line.contains("Permission denied");
        assert!(output.stderr.lines().any(is_named), "{}", output.stderr);
    }
    assert!(output.stdout.contains("singleton"), "{}", output.stdout);
    assert!(found.iter().map(|found| &found["code"]).eq(["unresolved-import", "unresolved-import", "singleton"]));
    assert!(found[0]["message"].as_str().unwrap().contains("Permission denied"), "{found:?}");
}

#[test]
fn a_document_or_a_message_past_its_limit_is_refused_in_words_and_the_server_goes_on() {
    let project = Project::new(&[]);
    let mut client = Client::spawn(&mut capped(&project)).in_folder(None);
    let mut notice_after = |send: &dyn Fn(&mut Client)| {
        send(&mut client);
        let notice = client.wait(|message| message["method"] == "window/showMessage");
        assert_eq!(client.request("workspace/symbol", json!({"query": "p"})), json!([]));
        notice["params"]["message"].as_str().unwrap().to_owned()
    };
    let notice = notice_after(&|client| client.open("untitled:large", &"p(aaaaaaaaaaaa).".repeat((2 << 20) + 1)));
    assert!(notice.contains("limit of 32 MiB"), "{notice}");
    // The next header then lies across two of the pieces in which a refused body is passed over.
    let notice = notice_after(&|client| client.send_body(&" ".repeat((129 << 20) - 5)));
    assert!(notice.contains("limit of 128 MiB"), "{notice}");
}

#[test]
fn endless_operator_directives_are_refused_once() {
    let directives = |count: usize| (0..count).map(|n| format!(":- op(700, xfx, o{n}).\n")).collect::<String>();
    assert_eq!(codes(&(directives(2700) + "p(a o2699 b).\n")), [""; 0]);
    let found = check(&Project::new(&[("a.pl", &directives(50_000))]), "a.pl");
    assert!(found.len() == 1 && found[0]["message"].as_str().unwrap().contains("more directives than"), "{found:?}");
}

#[test]
fn a_place_far_along_one_line_is_printed_with_its_column() {
    let start = (0..2000).map(|n| format!("é({n}). ")).collect::<String>();
    let project = Project::new(&[("a.pl", &format!("{start}p(Lonely).\n"))]);
    let output = Output::of(capped(&project).args(["check", "a.pl"])).stdout;
    assert!(output.contains(&format!("a.pl:1:{}\n", start.chars().count() + 3)), "{output}");
    assert!(output.contains("p(Lonely)") && output.len() < 1000, "{output}");
}
