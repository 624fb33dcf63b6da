//! Indentation on Enter.

use super::*;
use crate::format::indent_line;
use crate::syntax::{Source, Syntax};

/// The line with the cursor, once it is indented.
fn line(text: &str) -> String {
    let source = Source::alone(&text.replace("$0", ""), Syntax::default());
    let offset = text.find("$0").unwrap() as u32;
    let after = Edit::apply(source.text(), indent_line(&source, offset, Style::default()).as_slice());
    after[source.line_at(offset).start as usize..].split(['\n', '\r']).next().unwrap().to_owned()
}

#[track_caller]
fn column(typed: &str, expected: usize) {
    for after in ["", "\n\nnext(X) :-\n    more(X).\n", "\nfact(1).\n"] {
        for end in ["\n", "\r\n", "\r"] {
            let text = format!("first.\n{typed}\n  $0{after}").replace('\n', end);
            assert_eq!(line(&text), " ".repeat(expected), "{text:?}");
        }
    }
}

#[test]
fn a_half_typed_clause_is_indented() {
    column("a(X) :-", 4);
    column("a(X) -->", 4);
    column("a(X) => % why", 4);
    column("a(X) :- !,", 4);
    column("a :-\n        b,", 8);
    column("a :-\n    b", 4);
    column("a :-\n    (   b,", 8);
    column("a :-\n    (   b", 4);
    column("a :-\n    (   b\n    ->", 8);
    column("a :-\n    (   b\n    ->  c,", 8);
    column("a :-\n    (   b\n    ;   c\n    ),", 4);
    column("a :-\n    (", 8);
    column("a :-\n    foo(b,", 8);
    column("a :-\n    foo(b,\n        c),", 4);
    column("a :-\n    catch(", 8);
    column("a :-\n    X = [ b,", 10);
    column("a :-\n    X = _{b:1,", 10);
    column("a :-\n    X is", 8);
    column("a -->\n    { b,", 6);
    column(":- dynamic", 4);
    column(":- dynamic a/1,", 11);
    column(":- module(m,", 8);
}

#[test]
fn a_full_stop_returns_to_the_margin() {
    column("a :-\n    b.", 0);
    column("a :-\n    b. % done", 0);
}

#[test]
fn a_clause_with_an_error_follows_the_line_above() {
    column("a :-\n      b c,", 6);
}

#[test]
fn what_follows_the_cursor_counts() {
    assert_eq!(line("a :-\n    (   b\n$0; c)."), "    ; c).");
    assert_eq!(line("a :-\n    foo(\n$0)"), "    )");
    assert_eq!(line("a :-\n    X = [\n$0]"), "    ]");
    assert_eq!(line("a :-\n    foo(b,\n$0 c)."), "        c).");
    assert_eq!(line("a :-\n    foo(b,\n$0 -1)."), "        -1).");
}

#[test]
fn quotes_comments_and_fences_are_left_alone() {
    assert_eq!(line("a :- b(\"x\n  $0y\")."), "  y\").");
    assert_eq!(line("/* x\n  $0\n*/"), "  ");
    assert_eq!(line("/* x\n  $0"), "  ");
    assert_eq!(line("% hornlens: format off\na :-\n  $0"), "  ");
}

#[test]
fn it_agrees_with_the_formatter() {
    let mut start = 0;
    for expected in SAMPLE.split('\n') {
        let typed = format!("{}$0{}", &SAMPLE[..start], expected.trim_start());
        assert_eq!(line(&typed), expected, "{typed}");
        start += expected.len() + 1;
    }
}
