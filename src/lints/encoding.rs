//! `encoding`

use std::char::REPLACEMENT_CHARACTER;

use super::checked::CheckedFile;
use super::lint::{Basis, Check, Diagnostic, Lint, Severity};
use crate::program::ClauseId;
use crate::syntax::lexer::{Kind, Token};
use crate::syntax::{Edit, Span, System, is_encoding};
use crate::term::View;

pub(super) static LINT: Lint = Lint {
    code: "encoding",
    basis: Basis::Proved,
    severity: Severity::Warning,
    marks_unneeded: false,
    checks: &[Check::Clause(check_directive)],
    explanation: r"A file has bytes that are not UTF-8, or declares an encoding that SWI-Prolog does not have.

```prolog
:- encoding('utf-8').
drink(café).
```

Save the file as UTF-8: reopen it in your editor with the encoding that it has, such as Windows-1251 or GBK, and save it
with the new one. A file in Latin-1 can instead start with `:- encoding(iso_latin_1).`

```prolog
:- encoding(utf8).
drink(café).
```

A file gets one report, at the first byte that does not decode. It is a hint if all such bytes are in comments. The rest of the
file is still checked, but no command writes it, since those bytes would be lost.
",
};

fn check_directive(checked: CheckedFile, id: ClauseId, out: &mut Vec<Diagnostic>) {
    let clause = checked.program.clause(id);
    if let Some(View::Compound(directive, &[argument])) = clause.directive().map(|goal| clause.terms.view(goal))
        && directive.as_str() == "encoding"
        && checked.file.system() == System::Swi
        && checked.file.holds(checked.program.rule(id).branch) == Some(true)
        && let Some(name) = clause.terms.as_atom(argument).filter(|name| !is_encoding(name.as_str()))
    {
        let span = clause.span_of(argument);
        let message = format!(
            "SWI-Prolog has no encoding `{}`, so loading stops here; it has `utf8` and `iso_latin_1`",
            checked.file.source.slice(span)
        );
        let diagnostic = LINT.at(span, message);
        out.push(match name.as_str().to_lowercase().replace(['-', '_'], "").as_str() {
            "utf8" => diagnostic.unsafe_fix("Change to `utf8`", vec![Edit::new(span, "utf8")]),
            _ => diagnostic,
        });
    }
}

/// Gives a file with bytes that do not decode its one report, in the place of those that merely follow from them.
pub(super) fn report_undecoded_bytes(checked: CheckedFile, diagnostics: &mut Vec<Diagnostic>) {
    let source = &checked.file.source;
    if !source.outline().has_undecoded_bytes() {
        return;
    }
    // An editor may have decoded the bytes by a guess of its own. They are then its characters beyond ASCII.
    let is_lossy = source.is_lossy();
    let is_undecoded = |c: char| if is_lossy { c == REPLACEMENT_CHARACTER } else { !c.is_ascii() };
    let Some((at, first)) = source.text().match_indices(is_undecoded).next() else { return };
    let is_in_code = |token: Token| token.kind != Kind::Comment && source.slice(token.span).contains(is_undecoded);
    let has_code = source.clauses.iter().any(|clause| source.tokens(clause.span()).any(is_in_code));
    let message = format!(
        "this file is not valid UTF-8, so {}. Save it as UTF-8; if it is Latin-1, you can instead start it with \
         `:- encoding(iso_latin_1).`",
        if has_code { "its text from here on may be misread" } else { "some of its comments cannot be read" }
    );
    diagnostics.retain(|found| !follows_from_undecoded_bytes(checked, found.span));
    diagnostics.push(LINT.at(Span::new(at, at + first.len()), message).warning_if(has_code));
}

/// Between quotes, the bytes leave the rest of their clause as it is meant. Anywhere else, nothing in it can be trusted.
fn follows_from_undecoded_bytes(checked: CheckedFile, span: Span) -> bool {
    let source = &checked.file.source;
    let Some(clause) = source.clause_at(span.start).map(|index| &source.clauses[index]) else { return false };
    source.garbled_tokens(clause.span()).any(|token| {
        let is_quoted = matches!(token.kind, Kind::Quoted(_) | Kind::DoubleQuoted(_) | Kind::BackQuoted(_));
        clause.is_broken() || !is_quoted || token.span.overlaps(span)
    })
}
