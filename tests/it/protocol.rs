//! The life of the server, and messages that are wrong.

use serde_json::{Value, json};

use crate::support::client::{Client, position_of};

const URI: &str = "untitled:one";

fn is_alive(client: &mut Client) -> bool {
    client.request("workspace/symbol", json!({"query": "nothing"})) == json!([])
}

fn status(mut client: Client) -> Option<i32> {
    // The input stays open, as an editor leaves it.
    let _input = client.process.stdin.take();
    client.process.wait().unwrap().code()
}

#[test]
fn a_malformed_message_gets_an_error_and_the_next_is_served() {
    let mut client = Client::start(None);
    let deep = format!("{}{}", "[".repeat(100_000), "]".repeat(100_000));
    for (body, code) in
        [("{broken", -32700), ("", -32700), (&deep, -32700), ("[1]", -32600), (r#"{"id": 5, "method": 7}"#, -32600)]
    {
        client.send_body(body);
        assert_eq!(client.wait(|message| message.get("error").is_some())["error"]["code"], code);
        assert!(is_alive(&mut client));
    }
    for frame in [
        "Content-Length: many\r\n\r\n{}",
        "Content-Type: x\r\n\r\n",
        "Content-Length: 2\r\n\r\n{\"too\": \"short\"}",
        "Content-Length: 99999999999\r\n\r\n",
    ] {
        client.send_bytes(frame.as_bytes());
        assert_eq!(client.wait(|message| message.get("error").is_some())["error"]["code"], -32700);
        assert!(is_alive(&mut client), "{frame}");
    }
    for (method, code) in [("no/such", -32601), ("textDocument/hover", -32602)] {
        let id = client.ask(method, json!({}));
        assert_eq!(client.response(id)["error"]["code"], code);
    }
    client.send_body(r#"{"jsonrpc": "2.0", "id": "nobody asked", "result": null}"#);
    assert!(is_alive(&mut client));
}

#[test]
fn lower_case_headers_and_lone_surrogates_are_accepted() {
    let mut client = Client::start(None);
    let body = r#"{"jsonrpc":"2.0","method":"textDocument/didOpen","params":{"textDocument":
        {"uri":"untitled:one","languageId":"prolog","version":1,"text":"p('\ud83d\ud83d\ude00\\\\ud800', X)."}}}"#;
    client.send_bytes(format!("content-length: {}\r\ncontent-type: x\r\n\r\n{body}", body.len()).as_bytes());
    assert_eq!(client.diagnostics(URI, 1)[0]["range"]["start"]["character"], 16);
}

/// Only a debug build has the command that panics.
#[cfg(debug_assertions)]
#[test]
fn a_panic_fails_its_request_alone_and_is_logged() {
    let log = tempfile::NamedTempFile::new().unwrap();
    let mut client = Client::spawn_logging(&mut Client::command(), log.reopen().unwrap().into()).in_folder(None);
    let id = client.ask("workspace/executeCommand", json!({"command": "hornlens.test.panic"}));
    assert_eq!(client.response(id)["error"]["code"], -32603);
    assert!(is_alive(&mut client));
    assert!(std::fs::read_to_string(log.path()).unwrap().contains("asked to panic"));
}

#[test]
fn shutdown_and_exit_follow_the_specification() {
    let mut client = Client::spawn(&mut Client::command());
    let early = client.ask("workspace/symbol", json!({"query": ""}));
    assert_eq!(client.response(early)["error"]["code"], -32002);
    let mut client = client.in_folder(None);
    assert_eq!(client.request("shutdown", Value::Null), Value::Null);
    let late = client.ask("workspace/symbol", json!({"query": ""}));
    assert_eq!(client.response(late)["error"]["code"], -32600);
    client.notify("exit", Value::Null);
    assert_eq!(status(client), Some(0));

    let mut client = Client::start(None);
    client.notify("exit", Value::Null);
    assert_eq!(status(client), Some(1));
}

#[test]
fn the_server_ends_with_its_input() {
    let mut client = Client::start(None);
    drop(client.process.stdin.take());
    assert_eq!(status(client), Some(1));
}

#[cfg(target_os = "linux")]
#[test]
fn the_server_ends_with_its_clients_process() {
    let editor = Client::start(None);
    let client =
        Client::spawn(&mut Client::command()).initialize(json!({"processId": editor.process.id(), "capabilities": {}}));
    drop(editor);
    assert_eq!(status(client), Some(1));
}

#[test]
fn every_request_is_answered_once_however_many_are_cancelled() {
    let text: String = (0..5000).map(|n| format!("f({n}) :- f({n}).\n")).collect();
    let mut client = Client::start(None);
    client.open(URI, &text);
    let ask =
        |client: &mut Client| client.ask("textDocument/semanticTokens/full", json!({"textDocument": {"uri": URI}}));
    let ids: Vec<u64> = (0..20).map(|_| ask(&mut client)).collect();
    ids.iter().for_each(|id| client.notify("$/cancelRequest", json!({"id": id})));
    let codes: Vec<Value> = ids.iter().map(|&id| client.response(id)["error"]["code"].clone()).collect();
    assert!(codes.iter().all(|code| code.is_null() || *code == -32800) && codes.contains(&json!(-32800)));
    assert!(is_alive(&mut client));
}

#[test]
fn unopened_documents_and_positions_out_of_range_do_no_harm() {
    let mut client = Client::start(None);
    client.change("file:///never/opened.pl", 2, Value::Null, "p.");
    client.close("file:///never/opened.pl");
    assert_eq!(client.at("hover", "file:///never/opened.pl", json!({"line": 0, "character": 0})), Value::Null);
    client.open(URI, "p(a).\r\nq(b)");
    let far = |line: u32| json!({"line": line, "character": u32::MAX});
    client.change(URI, 2, json!({"start": far(u32::MAX), "end": far(u32::MAX)}), ".");
    client.change(URI, 3, json!({"start": far(0), "end": far(0)}), " r(X).");
    assert_eq!(client.diagnostics(URI, 3)[0]["range"]["start"], json!({"line": 0, "character": 8}));
    assert_eq!(client.at("definition", URI, far(9)), Value::Null);
}

#[test]
fn a_document_is_one_under_any_spelling_of_its_uri_and_answers_use_the_clients() {
    let (own, other, text) = ("file:///c%3A/My%20Code/a.pl", "file:///C:/My%20Code/a%2Epl", "p :- q.\nq.\n");
    let mut client = Client::start(None);
    client.open(own, "");
    client.change(other, 2, Value::Null, text);
    assert_eq!(client.diagnostics(own, 2).len(), 0);
    assert_eq!(client.at("definition", other, position_of(text, "q"))[0]["uri"], own);
}

#[test]
fn only_lf_and_cr_end_lines() {
    let mut client = Client::start(None);
    client.open(URI, "% \u{c}\u{85}\u{2028}\ra.\n");
    client.change(URI, 2, json!({"start": {"line": 1, "character": 1}, "end": {"line": 1, "character": 1}}), "(X)");
    assert_eq!(client.diagnostics(URI, 2)[0]["range"]["start"], json!({"line": 1, "character": 2}));
}
