//! Diagnostics for programs: JSON, GitHub annotations, and one line for each.

use serde_json::{Value, json};

use super::files::Loaded;
use crate::lints::{Diagnostic, Severity};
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

/// One line, in the form that Vim's and Emacs's lists of errors read.
pub(super) fn concise(loaded: &Loaded, file: FileId, diagnostic: &Diagnostic) -> String {
    let (place, severity) = (position(loaded, file, diagnostic.span), diagnostic.severity.name());
    format!("{place}: {severity}: {} [{}]", diagnostic.message, diagnostic.lint.code).replace(char::is_control, " ")
}

pub(super) fn github(loaded: &Loaded, file: FileId, diagnostic: &Diagnostic) -> String {
    let data = |text: &str| text.replace('%', "%25").replace('\r', "%0D").replace('\n', "%0A");
    let name = data(&loaded.name(file)).replace(':', "%3A").replace(',', "%2C");
    let level = if diagnostic.severity == Severity::Hint { "notice" } else { diagnostic.severity.name() };
    let [line, column, end_line, end_column] = region(loaded, file, diagnostic.span);
    let place = format!("file={name},line={line},col={column},endLine={end_line},endColumn={end_column}");
    format!("::{level} {place},title=hornlens {}::{}", diagnostic.lint.code, data(&diagnostic.message))
}
