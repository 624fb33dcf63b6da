//! Diagnostics as SARIF 2.1.0.

use serde_json::{Value, json};

use super::Status;
use super::files::Loaded;
use super::machine::region;
use crate::ide::plain_text;
use crate::lints::{Diagnostic, LINTS, Lint, Severity};
use crate::program::FileId;

const SCHEMA: &str = "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json";

/// A path as a URI reference: relative if the path is.
fn uri(path: &str) -> String {
    const KEPT: &percent_encoding::AsciiSet =
        &percent_encoding::NON_ALPHANUMERIC.remove(b'/').remove(b'.').remove(b'-').remove(b'_');
    let relative = || percent_encoding::utf8_percent_encode(path, KEPT).to_string();
    url::Url::from_file_path(path).map_or_else(|()| relative(), String::from)
}

/// Doubles each brace, because in a SARIF message a single one marks a placeholder.
fn doubled(text: &str) -> String {
    text.replace('{', "{{").replace('}', "}}")
}

/// A SARIF message. There `[a](b)` would be a link, and outside a link brackets cannot be escaped, so a space is put
/// between the two parts.
fn message(text: &str) -> Value {
    json!({"text": doubled(text).replace("](", "] (")})
}

fn level(severity: Severity) -> &'static str {
    if severity == Severity::Hint { "note" } else { severity.name() }
}

fn rule(lint: &Lint) -> Value {
    let prose = plain_text::of(lint.explanation.split("```").next().unwrap_or_default());
    json!({
        "id": lint.code,
        "shortDescription": message(&plain_text::of(lint.summary())),
        "fullDescription": message(&prose.split_whitespace().collect::<Vec<_>>().join(" ")),
        "help": {"text": doubled(&plain_text::of(lint.explanation)), "markdown": doubled(&Lint::unlinked(lint.explanation))},
        "defaultConfiguration": {"level": level(lint.severity)},
    })
}

pub(super) fn log(loaded: &Loaded, all: &[(FileId, &Diagnostic)]) -> Value {
    let location = |file, span| {
        let [line, column, end_line, end_column] = region(loaded, file, span);
        let region = json!({"startLine": line, "startColumn": column, "endLine": end_line, "endColumn": end_column});
        json!({"artifactLocation": {"uri": uri(&loaded.name(file))}, "region": region})
    };
    let results = all.iter().map(|&(file, diagnostic)| {
        let related = diagnostic.related.iter().enumerate().map(|(id, related)| {
            let place = location(related.file, related.span);
            json!({"id": id, "physicalLocation": place, "message": message(&related.message)})
        });
        json!({
            "ruleId": diagnostic.lint.code,
            "level": level(diagnostic.severity),
            "message": message(&diagnostic.message),
            "locations": [{"physicalLocation": location(file, diagnostic.span)}],
            "relatedLocations": related.collect::<Value>(),
        })
    });
    let rules: Value = LINTS.iter().map(|lint| rule(lint)).collect();
    let driver = json!({"name": "hornlens", "version": env!("CARGO_PKG_VERSION"), "rules": rules});
    let run = json!({"tool": {"driver": driver}, "invocations": [{"executionSuccessful": loaded.status != Status::Failed}], "columnKind": "unicodeCodePoints", "results": results.collect::<Value>()});
    json!({"$schema": SCHEMA, "version": "2.1.0", "runs": [run]})
}
