//! Files that are not UTF-8: what is reported, and that nothing destroys their bytes.

use serde_json::{Value, json};

use crate::support::Project;
use crate::support::client::{Client, position_of, range};

fn with_bytes(bytes: &[u8]) -> Project {
    let project = Project::new(&[]);
    project.write("a.pl", bytes);
    project
}

/// Each diagnostic as `line:column severity code`.
fn reports(bytes: &[u8]) -> Vec<String> {
    let found = with_bytes(bytes).hornlens(&["check", "--format", "json"]).json();
    let word = |value: &Value| value.as_str().unwrap().to_owned();
    let line =
        |one: &Value| format!("{}:{} {} {}", one["line"], one["column"], word(&one["severity"]), word(&one["code"]));
    found.as_array().unwrap().iter().map(line).collect()
}

#[test]
fn a_file_gets_one_report_at_its_first_byte_that_does_not_decode() {
    for (name, bytes, report) in [
        ("Latin-1 in a comment", &b"p.\n% caf\xe9 cr\xe8me\n"[..], "2:6 hint encoding"),
        ("Latin-1 in a comment and in code", b"% caf\xe9\np('cr\xe8me').\n", "1:6 warning encoding"),
        (
            "facts that differ only in such bytes",
            b"p('\xe9').\np('\xe8').\nq :- '\xe9' \\== '\xe8'.\n",
            "1:4 warning encoding",
        ),
        (
            "a variable with such a letter",
            b"size(Gr\xf6\xdfe, N) :- N is Gr\xf6\xdfe.\nq :- size(1, _).\n",
            "1:8 warning encoding",
        ),
        (
            "Windows-1251",
            &b"\xee\xf2\xe5\xf6(\xe8\xe2\xe0\xed, X) :- \xf1\xfb\xed(X).\n".repeat(20),
            "1:1 warning encoding",
        ),
        ("a Shift-JIS character that ends in a backslash", b"p('\x95\x5c').\nq.\n", "1:4 warning encoding"),
        ("a stray byte after a byte-order mark", b"\xef\xbb\xbfp('\xc3\xa9', '\xe9').\n", "1:9 warning encoding"),
    ] {
        assert_eq!(reports(bytes), [report], "{name}");
    }
}

#[test]
fn the_rest_of_such_a_file_is_checked() {
    let found = reports(b"greet(Name) :- write('h\xe9llo').\nmain :- gret(you).\n");
    assert_eq!(found, ["1:7 warning singleton", "1:24 warning encoding", "2:9 warning undefined-predicate"]);
}

#[test]
fn only_a_real_directive_declares_latin_1() {
    let last_term =
        |bytes: &[u8]| with_bytes(bytes).hornlens(&["terms", "a.pl"]).stdout.lines().last().unwrap().to_owned();
    for directive in
        [":- encoding(iso_latin_1).", ":- module(a, []). :- encoding( 'ISO-8859-1' ).", ":-encoding(octet)."]
    {
        let bytes = [directive.as_bytes(), b"\np('caf\xe9').\n"].concat();
        assert_eq!(last_term(&bytes), "p(café).", "{directive}");
        assert!(reports(&bytes).iter().all(|report| !report.ends_with("encoding")), "{directive}");
    }
    for text in ["% :- encoding(iso_latin_1).", "/*\n:- encoding(iso_latin_1).\n*/", ":- encoding(utf8). q(octet)."] {
        assert_eq!(last_term(format!("{text}\np('café').\n").as_bytes()), "p(café).", "{text}");
    }
}

#[test]
fn a_replacement_character_that_is_saved_as_such_is_text() {
    assert_eq!(reports("p('\u{fffd}').\n".as_bytes()), [""; 0]);
}

#[test]
fn utf_16_without_a_mark_is_refused_with_the_cause() {
    let output = with_bytes(&Vec::from_iter("p(a).\n".encode_utf16().flat_map(u16::to_le_bytes))).hornlens(&["check"]);
    assert!(output.status == 2 && output.stderr.contains("UTF-16 without a byte-order mark"), "{}", output.stderr);
}

const UNTIDY: &[u8] = b":- module(a,[p/1,p/1]).\n% caf\xe9\np(X):-X=1.\n";

#[test]
fn no_command_writes_such_a_file() {
    let project = with_bytes(UNTIDY);
    for command in [&["fmt"][..], &["check", "--fix"], &["search", "X=1", "--replace", "X=2", "--write"]] {
        let output = project.hornlens(command);
        assert!(output.stderr.contains("cannot write a.pl: it has bytes that do not decode"), "{}", output.stderr);
        assert_eq!((output.status, std::fs::read(project.path("a.pl")).unwrap()), (2, UNTIDY.to_vec()));
    }
}

#[test]
fn the_server_reports_it_until_it_is_saved_anew_and_offers_no_edit() {
    let (project, text) = (with_bytes(UNTIDY), String::from_utf8_lossy(UNTIDY).into_owned());
    let (mut client, uri) = (Client::start(Some(project.root())), project.uri("a.pl"));
    client.open(&uri, &text);
    let has_report = |found: &[Value]| found.iter().any(|one| one["code"] == "encoding");
    assert!(has_report(&client.diagnostics(&uri, 1)));
    assert!(client.actions(&uri, range(&text, 0..text.len())).iter().all(|action| action["edit"].is_null()));
    let options = json!({"tabSize": 4, "insertSpaces": true});
    let edits = client.request("textDocument/formatting", json!({"textDocument": {"uri": uri}, "options": options}));
    assert_eq!(edits, json!([]));

    let mended = text.replace('\u{fffd}', "é");
    client.change(&uri, 2, Value::Null, &mended);
    assert!(has_report(&client.diagnostics(&uri, 2)));
    client.forget();
    project.write("a.pl", &mended);
    client.wait(|message| message["params"]["diagnostics"].as_array().is_some_and(|found| !has_report(found)));
}

#[test]
fn a_rename_is_refused_if_the_editor_would_open_a_file_as_utf_8_that_is_not() {
    let main = ":- use_module(a).\ngo :- p(_).\n";
    for bytes in [UNTIDY, b":- encoding(iso_latin_1).\n:- module(a, [p/1]).\np('caf\xe9').\n"] {
        let project = with_bytes(bytes);
        project.write("main.pl", main);
        let mut client = Client::start(Some(project.root()));
        let document = json!({"uri": project.uri("main.pl")});
        let params = json!({"textDocument": document, "position": position_of(main, "p(_)"), "newName": "q"});
        let id = client.ask("textDocument/rename", params);
        let response = client.response(id);
        assert!(response["error"]["message"].as_str().is_some_and(|text| text.contains("a.pl")), "{response}");
    }
}
