//! What LSP 3.17 and SARIF 2.1.0 ask for, with clients that differ from a current editor.

use serde_json::{Value, json};

use crate::support::Project;
use crate::support::client::{Client, apply, edits_for, position_of, range_of};

const URI: &str = "untitled:one";

fn with(capabilities: Value) -> Client {
    Client::spawn(&mut Client::command()).initialize(json!({"capabilities": capabilities}))
}

#[test]
fn unknown_values_in_the_capabilities_are_ignored() {
    let capabilities = json!({
        "general": {"positionEncodings": ["utf-64", "utf-8"]},
        "workspace": {"workspaceEdit": {"resourceOperations": ["copy"], "failureHandling": "retry"}},
        "textDocument": {"hover": {"contentFormat": ["asciidoc", "markdown"]}, "foldingRange": {"foldingRangeKind": {"valueSet": ["cell"]}}},
    });
    let client =
        Client::spawn(&mut Client::command()).initialize(json!({"capabilities": capabilities, "trace": "compact"}));
    assert_eq!(client.capabilities["positionEncoding"], "utf-8");
}

#[test]
fn a_request_that_starts_with_a_dollar_is_not_found() {
    let mut client = Client::start(None);
    client.notify("$/unknown", json!({}));
    let id = client.ask("$/unknown", json!({}));
    assert_eq!(client.response(id)["error"]["code"], -32601);
}

#[test]
fn plain_text_has_no_markdown() {
    let text = "%!  double(+N, -M) is det.\n%   Makes *twice* `N`, not N**K**2.\ndouble(N, M) :- M is 2 * N.\nmain :- double(1, _), doub";
    for formats in [json!(["plaintext"]), json!(["plaintext", "markdown"])] {
        let mut client = with(json!({"textDocument": {
            "hover": {"contentFormat": formats},
            "completion": {"completionItem": {"documentationFormat": formats}},
            "signatureHelp": {"signatureInformation": {"documentationFormat": formats}},
        }}));
        client.open(URI, text);
        let end = crate::support::client::position(text, text.len());
        let items = client.at("completion", URI, end)["items"].take();
        let item = items.as_array().unwrap().iter().find(|item| item["label"] == "double/2").unwrap().clone();
        for shown in [
            client.at("hover", URI, position_of(text, "double(1"))["contents"].take(),
            client.request("completionItem/resolve", item)["documentation"].take(),
            client.at("signatureHelp", URI, position_of(text, "1, _"))["signatures"][0]["documentation"].take(),
        ] {
            let value = shown["value"].as_str().unwrap().replace(", not N**K**2", "");
            assert!(shown["kind"] == "plaintext" && value.contains("Makes twice N."), "{shown}");
            assert!(["`", "**", "](", "---"].iter().all(|mark| !value.contains(mark)), "{value}");
        }
    }
}

#[test]
fn a_client_without_literals_gets_commands() {
    let text = "p(X).\n";
    let mut client = with(json!({"workspace": {"applyEdit": true}}));
    client.open(URI, text);
    let actions = client.actions(URI, range_of(text, "X"));
    assert!(actions.len() > 1 && actions.iter().all(|action| action["command"].is_string()), "{actions:?}");
    client.request("workspace/executeCommand", actions[0].clone());
    let request = client.wait(|message| message["method"] == "workspace/applyEdit");
    assert_eq!(apply(text, &edits_for(&request["params"]["edit"], URI)), "p(_X).\n");
    client.change(URI, 2, Value::Null, "\np(X).\n");
    assert_eq!(
        client.execute("hornlens.applyEdit", actions[0]["arguments"][0].clone()),
        Err("Content modified".into())
    );

    let mut client = with(json!({}));
    client.open(URI, text);
    assert!(client.actions(URI, range_of(text, "X")).iter().all(|action| action["command"] == "hornlens.pin"));
}

fn severity(code: &str) -> Value {
    json!({"severity": {"singleton": code}})
}

#[test]
fn a_null_configuration_ends_the_settings() {
    for (asks, nothing) in
        [(true, json!(null)), (false, json!(null)), (false, json!({"hornlens": null})), (false, json!({}))]
    {
        let params =
            json!({"capabilities": {"workspace": {"configuration": asks}}, "initializationOptions": severity("hint")});
        let mut client = Client::spawn(&mut Client::command()).initialize(params);
        client.open(URI, "p(X).\n");
        assert_eq!(client.diagnostics(URI, 1)[0]["severity"], 4);
        client.settings = vec![(Value::Null, severity("error"))];
        client.notify(
            "workspace/didChangeConfiguration",
            json!({"settings": if asks { json!(null) } else { severity("error") }}),
        );
        assert_eq!(client.diagnostics(URI, 1)[0]["severity"], 1);
        client.settings.clear();
        client.notify("workspace/didChangeConfiguration", json!({"settings": nothing}));
        assert_eq!(client.diagnostics(URI, 1)[0]["severity"], 4);
    }
}

#[test]
fn each_workspace_folder_has_its_own_settings() {
    let uses = ":- use_module(library(mine)).\np(X) :- mine.\n";
    let mine = ":- module(mine, [mine/0]).\nmine.\n";
    let project = Project::new(&[
        ("a/m.pl", uses),
        ("a/lib/mine.pl", mine),
        ("b/m.pl", uses),
        ("b/own/mine.pl", mine),
        ("hornlens.toml", ""),
    ]);
    let mut client = Client::spawn(&mut Client::command());
    let settings = |code, folder| json!({"severity": {"singleton": code}, "library_paths": [folder]});
    client.settings =
        vec![(project.uri("a").into(), settings("error", "lib")), (project.uri("b").into(), settings("hint", "own"))];
    let folder = |name| json!({"uri": project.uri(name), "name": name});
    let capabilities = json!({"workspace": {"configuration": true}});
    let mut client = client.initialize(json!({"capabilities": capabilities, "workspaceFolders": [folder("a")]}));
    let only = |client: &mut Client, name: &str, severity: u8| {
        client.open(&project.uri(name), uses);
        client.wait(|message| {
            let found =
                message["params"]["diagnostics"].as_array().filter(|_| message["params"]["uri"] == project.uri(name));
            found.is_some_and(|found| found.len() == 1 && found[0]["severity"] == severity)
        });
    };
    only(&mut client, "a/m.pl", 1);
    client.notify("workspace/didChangeWorkspaceFolders", json!({"event": {"added": [folder("b")], "removed": []}}));
    only(&mut client, "b/m.pl", 4);
    client.change(&project.uri("a/m.pl"), 2, Value::Null, uses);
    assert_eq!(client.diagnostics(&project.uri("a/m.pl"), 2)[0]["severity"], 1);
}

#[test]
fn refresh_requests_have_no_parameters() {
    let refresh = json!({"refreshSupport": true});
    let mut client = with(json!({"workspace": {"inlayHint": refresh, "codeLens": refresh, "semanticTokens": refresh}}));
    client.open(URI, "p.\n");
    client.diagnostics(URI, 1);
    client.notify("workspace/didChangeConfiguration", json!({"settings": severity("off")}));
    for kind in ["inlayHint", "codeLens", "semanticTokens"] {
        let request = client.wait(|message| message["method"] == format!("workspace/{kind}/refresh"));
        assert!(request.get("params").is_none() && request["id"].is_number(), "{request}");
    }
}

#[test]
fn a_diagnostic_links_to_its_explanation() {
    let project = Project::new(&[]);
    let mut command = Client::command();
    command.env("HOME", project.root()).env("XDG_CACHE_HOME", project.path("cache"));
    let capabilities = json!({"textDocument": {"publishDiagnostics": {"codeDescriptionSupport": true}}});
    let mut client = Client::spawn(&mut command).initialize(json!({"capabilities": capabilities}));
    client.open(URI, "loop(L) :- L = [a|L].\n");
    let link = url::Url::parse(client.diagnostics(URI, 1)[0]["codeDescription"]["href"].as_str().unwrap()).unwrap();
    let page = std::fs::read_to_string(link.to_file_path().unwrap()).unwrap();
    assert_eq!(page, project.hornlens(&["explain", "occurs-check"]).stdout);
}

#[test]
fn sarif_has_what_code_scanning_needs_and_keeps_text_as_text() {
    let project = Project::new(&[("a.pl", "p :- {0} = [a, '[b](c)', '\\\\'].\n")]);
    let sarif = project.hornlens(&["check", "--format", "sarif"]).json();
    assert!(sarif["$schema"].as_str().unwrap().ends_with("/sarif-schema-2.1.0.json"));
    for rule in sarif["runs"][0]["tool"]["driver"]["rules"].as_array().unwrap() {
        let full = rule["fullDescription"]["text"].as_str().unwrap();
        // GitHub takes up to 1,024 characters.
        assert!(full.starts_with(rule["shortDescription"]["text"].as_str().unwrap()) && full.len() <= 1024, "{full}");
        assert!(!rule["help"]["text"].as_str().unwrap().contains("```"));
        assert!(!rule["help"]["markdown"].as_str().unwrap().contains(".md"), "{rule}");
    }
    let failed = project.hornlens(&["check", "--format", "sarif", "missing.pl"]).json();
    assert_eq!([&sarif, &failed].map(|log| &log["runs"][0]["invocations"][0]["executionSuccessful"]), [true, false]);
    let message = sarif["runs"][0]["results"][0]["message"]["text"].as_str().unwrap();
    assert!(message.contains("{{0}}") && message.contains("[a, '[b] (c)', \\]"), "{message}");
}
