//! Seeded random edits and requests.

use proptest::prelude::RngExt;
use proptest::test_runner::{RngAlgorithm, TestRng};
use serde_json::{Value, json};

use crate::support::client::{Client, capabilities, offset, position, range};
use crate::support::prolog_files;

const URI: &str = "untitled:one";

const PIECES: &[&str] = &[
    "",
    "(",
    ")",
    "[",
    "]",
    "{",
    "}",
    "'",
    "\"",
    ",",
    ".",
    ". ",
    "\r\n",
    "\n",
    ":-",
    "-->",
    "=>",
    "X",
    "_",
    "p",
    "😀",
    "é",
    "%",
    "/*",
    "0'",
    "|",
    ":",
    "\\+",
    ";",
    "->",
    ">>",
    " = ",
    "%! p(",
    ":- module(m, [p/1]).",
    ":- use_module(library(",
    "% hornlens: ignore",
    "_{a:1}",
    "{|s||",
];

fn rng(seed: u8) -> TestRng {
    TestRng::from_seed(RngAlgorithm::ChaCha, &[seed; 32])
}

/// An offset that is between characters, and not inside a CRLF.
fn place(rng: &mut TestRng, text: &str, near: std::ops::RangeInclusive<usize>) -> usize {
    let at = text.floor_char_boundary(rng.random_range(near));
    at - usize::from(text[..at].ends_with('\r'))
}

fn edit(rng: &mut TestRng, text: &str) -> (std::ops::Range<usize>, &'static str) {
    let start = place(rng, text, 0..=text.len());
    (start..place(rng, text, start..=start + 4), PIECES[rng.random_range(0..PIECES.len())])
}

#[test]
fn a_burst_of_edits_and_requests_ends_in_the_clients_text() {
    for encoding in ["utf-8", "utf-16"] {
        let mut abilities = capabilities();
        abilities["general"] = json!({"positionEncodings": [encoding]});
        let mut client = Client::spawn(&mut Client::command()).initialize(json!({"capabilities": abilities}));
        assert_eq!(client.capabilities["positionEncoding"], encoding);
        let position = |text: &str, at: usize| match encoding {
            "utf-8" => {
                json!({"line": text[..at].matches('\n').count(), "character": at - text[..at].rfind('\n').map_or(0, |end| end + 1)})
            }
            _ => position(text, at),
        };
        // The text is one quoted atom, so that the server can be made to say it back.
        let (mut rng, mut text, mut asked) = (rng(1), "p('start').".to_owned(), Vec::new());
        client.open(URI, &text);
        for version in 2..600 {
            let start = place(&mut rng, &text, 3..=text.len() - 3);
            let bytes = start..place(&mut rng, &text, start..=(start + 5).min(text.len() - 3));
            let piece = ["😀", "\r\n", "é", "ab", "\n", ""][rng.random_range(0..6)];
            client.change(
                URI,
                version,
                json!({"start": position(&text, bytes.start), "end": position(&text, bytes.end)}),
                piece,
            );
            text.replace_range(bytes, piece);
            asked.push(
                client.ask("textDocument/hover", json!({"textDocument": {"uri": URI}, "position": position(&text, 0)})),
            );
        }
        assert!(asked.into_iter().all(|id| client.response(id)["result"].is_object()));
        client.change(URI, 600, json!({"start": position(&text, 0), "end": position(&text, 2)}), "");
        client.change(
            URI,
            601,
            json!({"start": position(&text[2..], text.len() - 4), "end": position(&text[2..], text.len() - 3)}),
            "",
        );
        let name =
            client.request("textDocument/documentSymbol", json!({"textDocument": {"uri": URI}}))[0]["name"].clone();
        assert_eq!(name, format!("{}/0", text[2..text.len() - 2].replace("\r\n", "\n").replace('\n', "\\n")));
    }
}

/// Every position in an answer is a place in the text, and every range runs forward.
fn check(text: &str, answer: &Value) {
    match answer {
        Value::Object(fields) if fields.contains_key("character") => drop(offset(text, answer)),
        Value::Object(fields) if fields.contains_key("start") => {
            assert!(offset(text, &fields["start"]) <= offset(text, &fields["end"]))
        }
        Value::Object(fields) => fields.values().for_each(|value| check(text, value)),
        Value::Array(items) => items.iter().for_each(|item| check(text, item)),
        _ => {}
    }
}

fn check_tokens(text: &str, data: &[Value]) {
    let (mut line, mut character) = (0, 0);
    for token in data.chunks(5).map(|token| [0, 1, 2].map(|n| token[n].as_u64().unwrap())) {
        (line, character) = (line + token[0], token[1] + if token[0] == 0 { character } else { 0 });
        [0, token[2]]
            .iter()
            .for_each(|length| _ = offset(text, &json!({"line": line, "character": character + length})));
    }
}

const REQUESTS: &[&str] = &[
    "hover",
    "definition",
    "references",
    "documentHighlight",
    "documentLink",
    "documentSymbol",
    "prepareCallHierarchy",
    "completion",
    "signatureHelp",
    "prepareRename",
    "rename",
    "codeAction",
    "foldingRange",
    "selectionRange",
    "inlayHint",
    "semanticTokens/full",
    "semanticTokens/range",
    "formatting",
    "rangeFormatting",
    "onTypeFormatting",
];

/// The diagnostics after edits are also those of the same text, opened afresh. `HORNLENS_ROUNDS` makes the search longer.
#[test]
fn every_request_in_a_damaged_file_gets_valid_ranges() {
    let rounds = std::env::var("HORNLENS_ROUNDS").map_or(6, |rounds| rounds.parse().unwrap());
    let (mut rng, mut client, mut fresh) = (rng(2), Client::start(None), Client::start(None));
    for case in prolog_files(&std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/cases")) {
        let original = String::from_utf8_lossy(&std::fs::read(case).unwrap()).into_owned();
        let mut text = original.clone();
        client.open(URI, &text);
        for version in 2..2 + rounds {
            let (bytes, piece) =
                if version % 8 == 0 { (0..text.len(), original.as_str()) } else { edit(&mut rng, &text) };
            client.change(URI, version, range(&text, bytes.clone()), piece);
            text.replace_range(bytes, piece);
            let edited = client.diagnostics(URI, version);
            check(&text, &edited.clone().into());
            let copy = format!("untitled:{version}");
            fresh.open(&copy, &text);
            assert_eq!(
                json!(fresh.diagnostics(&copy, 1)).to_string().replace(&copy, URI),
                json!(edited).to_string(),
                "{text}"
            );
            fresh.close(&copy);
            let start = place(&mut rng, &text, 0..=text.len());
            let (at, span) = (position(&text, start), range(&text, start..place(&mut rng, &text, start..=start + 80)));
            let params = json!({
                "textDocument": {"uri": URI}, "position": at, "positions": [at], "range": span, "newName": "renamed", "ch": "\n",
                "options": {"tabSize": 4, "insertSpaces": true},
                "context": {"includeDeclaration": true, "diagnostics": [], "triggerKind": 1, "isRetrigger": false},
            });
            let mut ids: Vec<u64> =
                REQUESTS.iter().map(|method| client.ask(&format!("textDocument/{method}"), params.clone())).collect();
            let places = json!([{"uri": URI, "range": span}, {"uri": URI, "range": range(&text, 0..0)}]);
            ids.extend(["unify", "generalize"].map(|name| {
                client.ask(
                    "workspace/executeCommand",
                    json!({"command": format!("hornlens.{name}"), "arguments": places}),
                )
            }));
            for (n, id) in ids.into_iter().enumerate() {
                let response = client.response(id);
                assert!(
                    response.get("error").is_none_or(|error| error["code"] == -32803),
                    "{:?} at {span} in\n{text}\n{response}",
                    REQUESTS.get(n)
                );
                check(&text, &response["result"]);
                check_tokens(&text, response["result"]["data"].as_array().map_or(&[], Vec::as_slice));
            }
        }
        client.close(URI);
        client.wait(|message| {
            message["method"] == "textDocument/publishDiagnostics" && message["params"].get("version").is_none()
        });
        client.forget();
    }
}
