//! What the formatter must leave as it is.

use super::*;
use crate::format::verify::reads_the_same;
use crate::syntax::{Source, Span, Syntax};

#[test]
fn white_space_that_has_a_meaning_stays() {
    keeps("a(X) :- X is - 1 + -1 - (1) - -(1) mod 2, X \\== - (1), \\+ (b, c), \\+(b).");
    keeps("a(X, Y) :- X = Y.put(a,1).b, Y = t{a:1}, Y = 1 000.");
    check("a(X) :- X = +  .", "a(X) :- X = + .");
    check("a(X):-X=0' ,b(0'a,0''').", "a(X) :- X = 0' , b(0'a, 0''').");
    check("a(X) :-\n(b ; X = 0' ).", "a(X) :-\n    (   b\n    ;   X = 0' ).");
    check("a(X) :-\n(b ; X = .).", "a(X) :-\n    (   b\n    ;   X = .).");
}

#[test]
fn quoted_text_is_untouched() {
    check(
        "a:-b('x,y  ',\"p:-q  \n  r\"),c({|h(X,Y)||  a,b  \n c|}).",
        "a :-\n    b('x,y  ', \"p:-q  \n  r\"),\n    c({|h(X,Y)||  a,b  \n c|}).",
    );
    keeps("a.\nend_of_file.\nb:-c.  \n");
}

#[test]
fn a_broken_clause_is_left_alone() {
    let (text, reasons) = run("a:-b.\n  c:-d(,  \ne.\nf:-g.\n", Style::default());
    assert_eq!(text, "a :- b.\n  c:-d(,  \ne.\nf :- g.\n");
    assert!(matches!(reasons[0], Reason::SyntaxError(_)), "{reasons:?}");
}

#[test]
fn what_may_be_the_inside_of_quotes_is_left_alone() {
    let text = "a \"one\nb(x,y).  \nc(x,y).\ntwo\" unknown_operator z.\n";
    let (after, reasons) = run(&format!("{text}d(x,y).\n"), Style::default());
    assert!(after.starts_with(text), "{after}");
    assert!(!reasons.is_empty());
    let (after, reasons) = run("a:-b\n\nc(X):-d(X).\ne:-f.\n", Style::default());
    assert_eq!((&after[..], &reasons[1]), ("a:-b\n\nc(X):-d(X).\ne :- f.\n", &Reason::AfterSyntaxError));
}

#[test]
fn fences_are_kept_out_of() {
    let fenced = "% hornlens: format off\n  b:-c.  \n \nbad(.\n% hornlens: format on";
    check(&format!("a:-b.\n{fenced}\nd:-e."), &format!("a :- b.\n{fenced}\nd :- e."));
    keeps("a:-\n% hornlens: format off\nb,c\n% hornlens: format on\n,d.");
    check("a:-b. % hornlens: format off\nc:-d.", "a :- b. % hornlens: format off\nc:-d.");
    check("a('% hornlens: format off').\nb:-c.", "a('% hornlens: format off').\nb :- c.");
}

#[test]
fn a_range_formats_the_clauses_that_it_touches() {
    let range = |text| run(text, Style::default()).0;
    assert_eq!(range("a:-b. \nc:-\nd,$0e$1.\nf(.\ng:-h."), "a:-b. \nc :-\n    d,\n    e.\nf(.\ng:-h.");
    assert_eq!(range("a:-b.\n$0c:-d.\n$1e:-f.\n"), "a:-b.\nc :- d.\ne:-f.\n");
    assert_eq!(range("t(a,  1).\nt(b$0cd,2).\n"), "t(a,  1).\nt(bcd,2).\n");
}

#[test]
fn edits_are_as_small_as_they_can_be() {
    let fixture = Fixture::new("a:-  \n  b,\n      c.\n");
    let edits = format(fixture.program(), fixture.id, None, Style::default()).edits;
    let remove = |start, end| Edit::new(Span::new(start, end), "");
    assert_eq!(edits, [Edit::insert(1, " "), remove(3, 5), Edit::insert(8, "  "), remove(15, 17)]);
}

#[test]
fn the_check_refuses_edits_that_change_a_term_or_a_comment() {
    let accepts = |text: &str, edit| {
        let source = Source::alone(text, Syntax::default());
        reads_the_same(&source, &source.clauses[0], Span::new(0, text.len()), &[edit])
    };
    assert!(accepts("a(1-2).", Edit::insert(3, " ")));
    assert!(!accepts("a(-1).", Edit::insert(3, " ")));
    assert!(!accepts("a:- \\+(b,c).", Edit::insert(6, " ")));
    assert!(!accepts("a(b).", Edit::insert(1, " ")));
    assert!(!accepts("a. % b", Edit::insert(5, " ")));
    assert!(!accepts("a:-b % c\n,d\n.", Edit::new(Span::new(8, 9), " ")));
}

#[test]
fn huge_and_deep_terms_are_formatted() {
    const SIZE: usize = 20_000;
    let nested = |open: &str, close: &str| format!("{}x{}", open.repeat(SIZE), close.repeat(SIZE));
    let bodies = [
        nested("a,", ""),
        nested("a;", ""),
        nested("(a;", ")"),
        nested("f(a,\n", ")"),
        nested("(", ")"),
        nested("\\+ ", ""),
        format!("X=[{}]", nested("1,\n", "")),
        format!("X is {}", nested("1+", "")),
    ];
    for body in bodies {
        let after = formatted(&format!("p:-\n{body}.\n"), Style::default());
        assert!(after.starts_with("p :-\n    ") && after.len() < 250 * SIZE, "{}", &body[..20]);
    }
}
