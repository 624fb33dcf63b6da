//! Diagnostics for programs: JSON, GitHub annotations and SARIF.

use serde_json::{Value, json};

use super::files::Loaded;
use crate::lints::{Diagnostic, LINTS, Severity};
use crate::program::FileId;
use crate::syntax::Span;

/// Line, column, end line and end column, counted from 1. Columns count characters.
pub(super) fn region(loaded: &Loaded, file: FileId, span: Span) -> [usize; 4] {
    let source = &loaded.snapshot.program().file(file).source;
    let ((line, column), (end_line, end_column)) = (source.position(span.start), source.position(span.end));
    [line, column, end_line, end_column]
}

/// The start of a place, as `file:line:column`.
pub(super) fn position(loaded: &Loaded, file: FileId, span: Span) -> String {
    let [line, column, ..] = region(loaded, file, span);
    format!("{}:{line}:{column}", loaded.name(file))
}

/// A place as all JSON output gives it.
pub(super) fn place(loaded: &Loaded, file: FileId, span: Span) -> Value {
    let [line, column, end_line, end_column] = region(loaded, file, span);
    json!({"file": loaded.name(file), "line": line, "column": column, "end_line": end_line, "end_column": end_column})
}

pub(super) fn json(loaded: &Loaded, all: &[(FileId, &Diagnostic)]) -> Value {
    let place = |file, span, message: &str| {
        let mut value = place(loaded, file, span);
        value["message"] = message.into();
        value
    };
    let one = |&(file, diagnostic): &(FileId, &Diagnostic)| {
        let mut value = place(file, diagnostic.span, &diagnostic.message);
        value["severity"] = diagnostic.severity.name().into();
        value["code"] = diagnostic.lint.code.into();
        value["related"] =
            diagnostic.related.iter().map(|related| place(related.file, related.span, &related.message)).collect();
        value
    };
    all.iter().map(one).collect()
}

pub(super) fn github(loaded: &Loaded, file: FileId, diagnostic: &Diagnostic) -> String {
    let data = |text: &str| text.replace('%', "%25").replace('\r', "%0D").replace('\n', "%0A");
    let name = data(&loaded.name(file)).replace(':', "%3A").replace(',', "%2C");
    let level = if diagnostic.severity == Severity::Hint { "notice" } else { diagnostic.severity.name() };
    let [line, column, end_line, end_column] = region(loaded, file, diagnostic.span);
    let place = format!("file={name},line={line},col={column},endLine={end_line},endColumn={end_column}");
    format!("::{level} {place},title=hornlens {}::{}", diagnostic.lint.code, data(&diagnostic.message))
}

/// A path as a URI reference: relative if the path is.
fn uri(path: &str) -> String {
    const KEPT: &percent_encoding::AsciiSet =
        &percent_encoding::NON_ALPHANUMERIC.remove(b'/').remove(b'.').remove(b'-').remove(b'_');
    let relative =
        || percent_encoding::utf8_percent_encode(&path.replace(std::path::MAIN_SEPARATOR, "/"), KEPT).to_string();
    url::Url::from_file_path(path).map_or_else(|()| relative(), String::from)
}

pub(super) fn sarif(loaded: &Loaded, all: &[(FileId, &Diagnostic)]) -> Value {
    let level = |severity: Severity| if severity == Severity::Hint { "note" } else { severity.name() };
    let location = |file, span| {
        let [line, column, end_line, end_column] = region(loaded, file, span);
        let region = json!({"startLine": line, "startColumn": column, "endLine": end_line, "endColumn": end_column});
        json!({"artifactLocation": {"uri": uri(&loaded.name(file))}, "region": region})
    };
    // Brackets in a SARIF message would make a link.
    let message = |text: &str| json!({"text": text.replace('\\', "\\\\").replace('[', "\\[").replace(']', "\\]")});
    let rules = LINTS.iter().map(|lint| {
        json!({
            "id": lint.code,
            "shortDescription": {"text": lint.summary()},
            "help": {"text": lint.explanation, "markdown": lint.explanation},
            "defaultConfiguration": {"level": level(lint.severity)},
        })
    });
    let results = all.iter().map(|&(file, diagnostic)| {
        let related = diagnostic.related.iter().enumerate();
        let related = related.map(|(id, related)| json!({"id": id, "physicalLocation": location(related.file, related.span), "message": message(&related.message)}));
        json!({
            "ruleId": diagnostic.lint.code,
            "level": level(diagnostic.severity),
            "message": message(&diagnostic.message),
            "locations": [{"physicalLocation": location(file, diagnostic.span)}],
            "relatedLocations": related.collect::<Value>(),
        })
    });
    let driver = json!({"name": "hornlens", "version": env!("CARGO_PKG_VERSION"), "rules": rules.collect::<Value>()});
    json!({"version": "2.1.0", "runs": [{"tool": {"driver": driver}, "columnKind": "unicodeCodePoints", "results": results.collect::<Value>()}]})
}
