//! Tests of the formatter. Each text that goes through [`formatted`] is also formatted a second time.

mod enter;
mod layout;
mod properties;
mod safety;

use super::{Reason, Style, format};
use crate::fixture::Fixture;
use crate::syntax::Edit;

/// The text after one run over the selection or else all of it, and why clauses were left alone.
fn run(text: &str, style: Style) -> (String, Vec<Reason>) {
    let fixture = Fixture::new(text);
    let source = &fixture.file().source;
    let done = format(fixture.program(), fixture.id, text.contains("$0").then_some(fixture.selection), style);
    for edit in &done.edits {
        assert!(source.slice(edit.span).trim().is_empty() && edit.text.trim().is_empty(), "{edit:?} in {text}");
    }
    (Edit::apply(source.text(), &done.edits), done.left_alone.into_iter().map(|clause| clause.reason).collect())
}

#[test]
fn the_syntax_of_other_systems_is_formatted_too() {
    let hilog = formatted("%- a.P\n#define N 1\ntc(R)(X,Y):-R(X,Z),(R)(Z,\nY).\n", Style::default());
    assert!(hilog.starts_with("#define N 1\ntc(R)(X, Y) :-") && hilog.contains("R(X, Z)"), "{hilog}");
    let bars = formatted("p(T,X):-X=\"ab\"||T.\n%- hornlens.toml\ndialect = 'trealla'\n", Style::default());
    assert!(bars.contains("p(T, X) :-") && bars.contains("\"ab\"||T"), "{bars}");
}

#[track_caller]
fn formatted(text: &str, style: Style) -> String {
    let (once, left_alone) = run(text, style);
    assert_eq!(left_alone, [], "{text}");
    let twice = run(&once, style).0;
    assert!(once == twice, "a second run changes it:\n{text}\n-----\n{once}\n-----\n{twice}");
    once
}

/// A final line end is added to both.
#[track_caller]
fn check(before: &str, after: &str) {
    let result = formatted(&format!("{before}\n"), Style::default());
    assert!(result == format!("{after}\n"), "expected:\n{after}\nfound:\n{result}");
}

#[track_caller]
fn keeps(text: &str) {
    check(text, text);
}

/// Formatting keeps `text`, and gives it back when its indentation is stripped.
#[track_caller]
fn restores(text: &str) {
    keeps(text);
    check(&text.lines().map(str::trim_start).collect::<Vec<_>>().join("\n"), text);
}

/// Most of what the style says, as it says it.
const SAMPLE: &str = r#":- dynamic
    seen/1,                     % Node
    edge/2.
:- dynamic a/1,
           b/2.
:- use_module(library(lists),
              [ append/3,
                member/2
              ]).

walk(Node,
     Path) :-
    % First the checks.
    \+ seen(Node),
    (   edge(Node, Next),
        Next \== Node
    ->  (   leaf(Next)
        *-> true
        ;   fail
        )
    ;   Path = [ Node,
                 stop
               | _
               ]
    ),
    \+ ( member(X, Path),
         bad(X)
       ),
    setup_call_cleanup(
        open(f, read, In),
        read(In, _),
        close(In)
    ),
    Cost is 1 +
            2,
    Dict = _{
        cost: Cost,
        path: Path
    },
    Other =
        other(Dict),
    print(Other).

digits([D|T]) -->
    [D],
    { code_type(D, digit),
      D > 0
    },
    digits(T)."#;
