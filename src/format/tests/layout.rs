//! The style.

use super::*;

#[test]
fn the_style_comes_back_from_unindented_text() {
    restores(SAMPLE);
}

#[test]
fn short_clauses_stay_on_their_line_and_get_spaces() {
    check("foo(X):-bar(X),baz(X).", "foo(X) :- bar(X), baz(X).");
    check("  parent( tom ,bob ) .", "parent(tom, bob).");
    check("max(X,Y,Z):-(X>Y->Z=X;Z=Y).", "max(X, Y, Z) :- (X > Y -> Z = X ; Z = Y).");
    check("s-->np,vp,{a,b}.", "s --> np, vp, {a, b}.");
    check("p(X),X>0=>true.", "p(X), X > 0 => true.");
    check(":-dynamic a/1,b/2.", ":- dynamic a/1, b/2.");
    check("a:- \\+b,m:c(1,2).", "a :- \\+ b, m:c(1, 2).");
}

#[test]
fn data_and_arithmetic_get_no_spaces_but_called_arguments_do() {
    check("p(f(X,Y),[a,b|T]):-Z is X+Y*2,q(a=b,Z,T).", "p(f(X,Y), [a,b|T]) :- Z is X+Y*2, q(a=b, Z, T).");
    check("p(L):-findall(f(X,Y),q(X,Y),L).", "p(L) :- findall(f(X,Y), q(X, Y), L).");
    check("p(f( X ,  Y  +  1 )).", "p(f(X, Y + 1)).");
}

#[test]
fn a_clause_is_short_up_to_80_columns() {
    let name = "n".repeat(71);
    check(&format!("{name}:-a,b."), &format!("{name} :- a, b."));
    check(&format!("{name}x:-a,b."), &format!("{name}x :-\n    a,\n    b."));
}

#[test]
fn a_body_that_spans_lines_gets_a_line_for_each_goal() {
    check("a(X):-b(X),!,\n c(X)\n , d\n.", "a(X) :-\n    b(X), !,\n    c(X),\n    d.");
    check("a\n  :- b.", "a :-\n    b.");
    check(":- a,b,\nc.", ":- a,\n   b,\n   c.");
    check("a :-\nb, c ; d.", "a :-\n    b,\n    c\n    ;   d.");
    check("p(X),\nX<0=>a,b.", "p(X),\n    X < 0 =>\n    a,\n    b.");
}

#[test]
fn branches_are_aligned_however_they_were_written() {
    let aligned = "a :-\n    (   b\n    ->  c,\n        d\n    ;   e\n    ).";
    check("a:-\n(b->c,d;e).", aligned);
    check("a :- (\n\tb ->\n\t\tc, d\n\t;\n\t\te\n).", aligned);
    check("a :-\n  ( b -> c, d ;\n    e ).", aligned);
}

#[test]
fn goals_in_arguments_are_broken_only_if_they_span_lines() {
    keeps("a :-\n    forall((b, c), (d ; e)),\n    \\+ (f, g).");
    check("a :-\n once((b, c,\nd)).", "a :-\n    once(( b,\n           c,\n           d\n         )).");
    restores("a :-\n    forall(b, (\n        c,\n        d\n    )).");
    restores("a(X) :-\n    X = (b, c,\n         d).");
}

#[test]
fn an_export_list_is_under_the_name_or_two_levels_deep() {
    keeps(":- module(m,\n          [ a/1\n          ]).");
    restores(":- module(m,\n        [ a/1\n        ]).");
    restores(":- module(m, [\n    a/1,\n    b/1\n]).");
}

#[test]
fn tables_stay_and_stray_spaces_go() {
    keeps("t(a,    1).\nt(bcdef,22).\nt(g,    3) :-\n    true.");
    keeps("t( 1, a).\nt(10, b).");
    keeps("t(a,\t1).\nt(bc,\t2).");
    keeps("a   --> x.\nbcd --> y.");
    keeps("a(X, Yyy) :-\n    X   = 1,\n    Yyy = 2.");
    keeps("m([[ 1,  2],\n   [10, 20]]).");
    check("t(a,  1).\nt(b,  2).", "t(a, 1).\nt(b, 2).");
    check("t(a,   1).\nt(bcdef,2).", "t(a, 1).\nt(bcdef, 2).");
}

#[test]
fn only_facts_share_a_line() {
    check("e(a,b).  e(b,c). p:-q. r.", "e(a, b).  e(b, c).\np :- q.\nr.");
}

#[test]
fn blank_lines_stay_without_their_blanks() {
    check("a :-  \n  b,\t\n  \n\n  c. \n \n\n\u{c}\nd.", "a :-\n    b,\n\n\n    c.\n\n\n\u{c}\nd.");
}

#[test]
fn comments_stay_with_their_code() {
    check(
        "a :-\n\tb(1,2),    % one\n\t           % more\n\t% two\n%\told,\n\tc.         % three",
        "a :-\n    b(1, 2),   % one\n               % more\n    % two\n%\told,\n    c.         % three",
    );
    check(
        "a :- % why\n( b -> % then\n c ; d ).",
        "a :- % why\n    (   b\n    ->  % then\n        c\n    ;   d\n    ).",
    );
    check("a :-\n b % c\n, d.", "a :-\n    b % c\n    , d.");
    check("a :-\n/* x */ b, /* y */ c.", "a :-\n    /* x */ b, /* y */\n    c.");
    keeps("   % indented  \n  /* block\n     text */\n/* c */ a.");
}

#[test]
fn chr_rules_keep_their_line_breaks() {
    let operators = ":- op(1200, xfx, @).\n:- op(1180, xfx, [<=>, ==>]).\n:- op(1100, xfx, \\).\n";
    check(
        &format!("{operators}n@l(X,Y)\\l(X,Y)<=>X==Y|\na,b.\n\nl(X,Y),l(Y,Z)==>\nl(X,Z),c."),
        &format!("{operators}n @ l(X, Y) \\ l(X, Y) <=> X == Y |\n    a, b.\n\nl(X, Y), l(Y, Z) ==>\n    l(X, Z), c."),
    );
}

#[test]
fn wide_characters_take_two_columns() {
    restores("名前(a,\n     b).");
}

#[test]
fn the_editor_chooses_the_indent() {
    let text = "a:-\n(b->c;d).\n";
    assert_eq!(formatted(text, Style::of_editor(2, true)), "a :-\n  (   b\n  ->  c\n  ;   d\n  ).\n");
    assert_eq!(formatted("a:-\nfoo_(b,\nc).\n", Style::of_editor(4, false)), "a :-\n\tfoo_(b,\n\t\t c).\n");
    assert_eq!(formatted("a:-\nb.\n", Style::of_editor(0, false)), "a :-\n\tb.\n");
}

#[test]
fn line_ends_are_those_of_the_text() {
    for end in ["\n", "\r\n", "\r"] {
        let [before, after] =
            ["a:-b, % c\n\nd,e.", "a :-\n    b, % c\n\n    d,\n    e.\n"].map(|t| t.replace('\n', end));
        assert_eq!(formatted(&before, Style::default()), after);
    }
    assert_eq!(formatted("a:-\r\nb,\nc.\r", Style::default()), "a :-\r\n    b,\n    c.\r");
    assert_eq!(formatted("", Style::default()), "");
    assert_eq!(formatted("a.\n  ", Style::default()), "a.\n");
}

#[test]
fn tables_of_cases_stay() {
    keeps("s(X, S) :-\n    (   X < 0 -> S = minus\n    ;            S = zero\n    ).");
    keeps("s(X, S) :-\n    ( X < 0 -> S = a ;\n      X > 0 -> S = b ;\n      S = c ).");
    check("s(X,S):-\n( X<0->S=a\n; S=b\n).", "s(X, S) :-\n    ( X < 0 -> S = a\n    ; S = b\n    ).");
    keeps("small(X) :-\n    X = 1 ;\n    X = 2.");
    keeps("small(X) :-\n    a(X),\n    b(X)\n    ;\n    X = 2.");
}

#[test]
fn cuts_and_output_stay_beside_their_goals() {
    restores("a(X) :- !,\n    b(X), !, fail.");
    restores("a(X) :-\n    write(a), write(X), nl,\n    b(X), nl.");
    check("a(X) :-\n    b(X), write(X), c(X).", "a(X) :-\n    b(X),\n    write(X),\n    c(X).");
}

#[test]
fn a_repeat_loop_stays_indented() {
    keeps(
        "a :-\n    repeat,\n        read(X),\n        (   X == end\n        ->  !\n        ;   fail\n        ),\n    b,\n    c.",
    );
    check("a :-\n  repeat,\n    b, c,\n  !,\n      d.", "a :-\n    repeat,\n      b,\n      c,\n    !,\n    d.");
}

#[test]
fn a_matrix_keeps_its_columns() {
    keeps("m([ 1, 2,\n   10,20]).");
    keeps("m(1,  2,\n  10,20).");
    check("a(M):-\nM=[\n  1,  2,\n100,200\n].", "a(M) :-\n    M = [\n        1,  2,\n      100,200\n    ].");
}

#[test]
fn a_file_keeps_its_tabs() {
    let of_file = |text: &str| formatted(text, Style::of_file(&Fixture::new(text).file().source));
    let tabbed = "a :-\n\t(   b\n\t->  c,\n\t    (   d\n\t    ;   e,\n\t\tf\n\t    )\n\t).\n";
    let hanging = "a :-\n\tb(\n\t    c),\n\td(\n\t\te).\n";
    assert_eq!(of_file(hanging), hanging);
    assert_eq!(of_file(&format!("{tabbed}g:-\n\th,\n  i.\n")), format!("{tabbed}g :-\n\th,\n\ti.\n"));
    let fenced = "a :-\n    b.\n% hornlens: format off\nc :-\n\td.\ne :-\n\tf.\n";
    assert_eq!(of_file(fenced), fenced);
    assert_eq!(of_file("a :-\n    b.\nc :-\n    d.\ne :-\n\tf.\n"), "a :-\n    b.\nc :-\n    d.\ne :-\n    f.\n");
}
