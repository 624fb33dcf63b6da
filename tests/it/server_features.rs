//! The features, through the real server.

use serde_json::{Value, json};

use crate::support::client::{Client, apply, capabilities, edits_for, position_of, range, range_of};

const URI: &str = "untitled:one";

fn opened(text: &str) -> Client {
    let mut client = Client::start(None);
    client.open(URI, text);
    client
}

fn hover(client: &mut Client, text: &str, needle: &str) -> String {
    client.at("hover", URI, position_of(text, needle))["contents"]["value"].as_str().unwrap_or_default().into()
}

fn command(client: &mut Client, name: &str, arguments: Value) -> Value {
    let id = client.ask("workspace/executeCommand", json!({"command": name, "arguments": arguments}));
    client.response(id)
}

#[test]
fn a_hover_a_typed_cycle_and_a_generalization() {
    let text = "likes(ann, tea).\nlikes(bob, tea).\np(X) :- likes(bob, X).\n";
    let mut client = opened(text);
    assert_eq!(client.diagnostics(URI, 1), [Value::Null; 0]);
    let shown = hover(&mut client, text, "likes(bob, X)");
    assert!(
        shown.contains("1 of 2 clauses match")
            && shown.contains("`X = tea`")
            && shown.contains("argument 1: `bob` against `ann`"),
        "{shown}"
    );

    client.change(URI, 2, range(text, text.len()..text.len()), "q(A, B) :- A = f(B), B = g(A).\n");
    let [cycle] = &client.diagnostics(URI, 2)[..] else { panic!() };
    assert_eq!(
        (&cycle["code"], &cycle["range"]["start"]),
        (&json!("occurs-check"), &json!({"line": 3, "character": 21}))
    );
    assert_eq!(cycle["relatedInformation"][0]["location"]["range"]["start"]["character"], 11);

    let actions = client.actions(URI, range_of(text, "likes(ann, tea).\nlikes(bob, tea)."));
    let action = actions.iter().find(|action| action["kind"] == "refactor.rewrite.generalize").unwrap();
    assert!(action["title"].as_str().unwrap().contains("more general"));
    let after = apply(text, &edits_for(&action["edit"], URI));
    assert!(
        after.starts_with("likes(_")
            && after.ends_with(", tea).\np(X) :- likes(bob, X).\n")
            && after.lines().count() == 2,
        "{after}"
    );
}

#[test]
fn a_quick_fix_is_offered_only_for_its_kind() {
    let text = "c(red).\nc(green).\np :- c(gren).\n";
    let mut client = opened(text);
    let mut ask = |only: &str| {
        client.request("textDocument/codeAction", json!({"textDocument": {"uri": URI}, "range": range_of(text, "gren"), "context": {"diagnostics": [], "only": [only]}}))
    };
    assert_eq!(apply(text, &edits_for(&ask("quickfix")[0]["edit"], URI)), text.replace("gren", "green"));
    assert!(
        ask("refactor")
            .as_array()
            .unwrap()
            .iter()
            .all(|action| action["kind"].as_str().unwrap().starts_with("refactor."))
    );
}

#[test]
fn selections_are_unified_and_generalized() {
    let text = "p(f(X, a), X).\nq(f(b, X), X).\n";
    let mut client = opened(text);
    let both =
        json!([{"uri": URI, "range": range_of(text, "f(X, a)")}, {"uri": URI, "range": range_of(text, "f(b, X)")}]);
    assert!(
        command(&mut client, "hornlens.unify", both.clone())["result"]["markdown"]
            .as_str()
            .unwrap()
            .contains("X = b\nX1 = a")
    );
    assert!(
        command(&mut client, "hornlens.generalize", both)["result"]["markdown"].as_str().unwrap().contains("f(A, B)")
    );
    assert_eq!(
        command(&mut client, "hornlens.generalize", json!([]))["error"]["message"],
        "Select two or more terms or clauses to generalize."
    );
    assert!(
        command(&mut client, "hornlens.unify", json!([1]))["error"]["message"].as_str().unwrap().contains("Location")
    );
}

#[test]
fn a_pin_follows_edits_until_it_is_unpinned_or_deleted() {
    let mut text = "p(f(X, a), X).\nq(f(b, c)).\n".to_owned();
    let mut client = opened(&text);
    let run = |client: &mut Client, text: &str, name: &str| {
        let actions = client.actions(URI, range_of(text, "f(X"));
        let offered = &actions.iter().find(|action| action["command"]["command"] == name).unwrap()["command"];
        assert_eq!(
            command(client, name, offered.get("arguments").cloned().unwrap_or(json!([])))["result"],
            Value::Null
        );
    };
    run(&mut client, &text, "hornlens.pin");
    assert!(hover(&mut client, &text, "f(b").contains("Does not unify"));

    client.change(URI, 2, range_of(&text, "a"), "c");
    client.change(URI, 3, range(&text, 0..0), "% 😀\n");
    text = format!("% 😀\n{}", text.replace('a', "c"));
    assert!(hover(&mut client, &text, "f(b").contains("X = b"));
    text = format!("first.\n{text}");
    client.change(URI, 4, Value::Null, &text);
    assert!(hover(&mut client, &text, "f(b").contains("With the pinned `f(X, c)`"));

    run(&mut client, &text, "hornlens.unpin");
    assert!(!hover(&mut client, &text, "f(b").contains("pinned"));
    run(&mut client, &text, "hornlens.pin");
    client.change(URI, 5, range_of(&text, "p(f(X, c), X).\n"), "");
    assert!(!hover(&mut client, &text.replace("p(f(X, c), X).\n", ""), "f(b").contains("pinned"));
}

#[test]
fn snippets_keep_names_as_text_and_documentation_comes_on_demand() {
    let text = "% Costs money.\n'price${1}\\\\'(Item) :- atom(Item).\np :- pri";
    let mut client = opened(text);
    let list = client.at("completion", URI, json!({"line": 2, "character": 8}));
    assert_eq!(list["items"][0]["textEdit"]["newText"], r"'price\${1\}\\\\'(${1:Item})");
    let resolved = client.request("completionItem/resolve", list["items"][0].clone());
    assert!(resolved["documentation"]["value"].as_str().unwrap().ends_with("Costs money."));
}

#[test]
fn a_plain_client_gets_plain_answers() {
    let text = "near(From, To) :- near(To, From).\np :- nea";
    let mut client = Client::spawn(&mut Client::command()).initialize(json!({"capabilities": {}}));
    client.open(URI, text);
    assert_eq!(
        client.at("completion", URI, json!({"line": 1, "character": 8}))["items"][0]["textEdit"]["newText"],
        "near"
    );
    assert_eq!(
        client.request("textDocument/documentSymbol", json!({"textDocument": {"uri": URI}}))[0]["location"]["uri"],
        URI
    );
    let edit = client.request(
        "textDocument/rename",
        json!({"textDocument": {"uri": URI}, "position": position_of(text, "near"), "newName": "far"}),
    );
    assert_eq!(apply(text, &edit["changes"][URI]), text.replace("near", "far"));
}

#[test]
fn tokens_that_span_lines_are_split() {
    let mut client = opened("/* 😀\r\nb */ p.");
    let tokens = client.request("textDocument/semanticTokens/full", json!({"textDocument": {"uri": URI}}));
    assert_eq!(tokens["data"], json!([0, 0, 5, 7, 0, 1, 0, 4, 7, 0, 0, 5, 1, 0, 1]));
}

#[test]
fn editor_settings_apply_at_once_and_wrong_ones_are_named() {
    let options = json!({"severity": {"singleton": "error"}, "server": {"path": ""}});
    let mut client = Client::spawn(&mut Client::command())
        .initialize(json!({"capabilities": capabilities(), "initializationOptions": options}));
    client.open(URI, "p(X).\n?- a = a.\n");
    assert_eq!(client.diagnostics(URI, 1)[0]["severity"], 1);
    let hints = |client: &mut Client| {
        client.request("textDocument/inlayHint", json!({"textDocument": {"uri": URI}, "range": range("\n\n", 0..2)}))
    };
    assert_eq!(hints(&mut client)[0]["label"], "true");

    let settings =
        json!({"hornlens": {"severity": {"singleton": "hint"}, "inlay_hints": {"answers": false}, "dialect": 3}});
    client.notify("workspace/didChangeConfiguration", json!({"settings": settings}));
    assert_eq!(client.diagnostics(URI, 1)[0]["severity"], 4);
    assert_eq!(hints(&mut client), json!([]));
    assert!(
        client.wait(|message| message["method"] == "window/showMessage")["params"]["message"]
            .as_str()
            .unwrap()
            .contains("`dialect`")
    );
}

#[test]
fn a_perl_file_gets_one_notice_and_no_diagnostics() {
    let mut client = opened("use strict;\nmy $x = 1;\n");
    assert!(
        client.wait(|message| message["method"] == "window/showMessage")["params"]["message"]
            .as_str()
            .unwrap()
            .contains("Perl")
    );
    client.change(URI, 2, Value::Null, "use strict;\nmy $y = 2;\n");
    assert_eq!(client.diagnostics(URI, 2), [Value::Null; 0]);
    client.change(URI, 3, Value::Null, "p(X).");
    let next = client.wait(|message| message["method"] == "window/showMessage" || message["params"]["version"] == 3);
    assert_eq!(next["params"]["diagnostics"][0]["code"], "singleton");
}
