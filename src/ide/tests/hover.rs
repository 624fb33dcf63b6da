use super::uri;
use crate::fixture::Fixture;
use crate::ide::selected_terms::{self, Selection};
use crate::ide::{hover, markdown};
use crate::syntax::Span;

fn hover(text: &str) -> String {
    let fixture = Fixture::new(text);
    hover::at(fixture.cursor(), None, &uri).map_or("no hover".into(), |hover| hover.markdown)
}

/// A snapshot that shows each source above its result.
fn shown(cases: &[&str], result: impl Fn(&str) -> String) -> String {
    cases
        .iter()
        .map(|case| format!("{}\n>>>>\n{}\n\n", case.trim_end(), result(case)))
        .collect::<Vec<_>>()
        .join("====\n")
}

const APP: &str = "%! app(?Front, ?Back, ?List) is nondet.\n%\n%  List is Front followed by Back.\n\napp([], L, L).\napp([H|T], L, [H|R]) :- app(T, L, R).\n";

#[test]
fn goals() {
    let cases = [
        &format!("{APP}p(Y, R) :- X = [a], $0app(X, Y, R)."),
        "older(next(Age), Age).\nolder(x, y).\np(Me) :- older(Me, M$0e).",
        "same(X, X).\np :- $0same(a, b).",
        "d(0) --> [].\nd(s(N)) --> [x], d(N).\nq(N) --> $0d(s(N)).",
        ":- dynamic seen/1.\nseen(a).\np :- maplist($0seen, [b]).",
        "size([], N) => N = 0.\np(L, N) :- $0size(L, N).",
        "p(N) :- A = abc, $0atom_length(A, N).",
    ];
    insta::assert_snapshot!(shown(&cases, hover));
}

#[test]
fn equations_and_heads() {
    let cases = [
        "p(X, Y) :- g(a, X) $0= g(Y, f(Y)).",
        "p(X) :- X = [1, 2], X $0= [1, 3].",
        "p(X, Y) :- g(X, X) $0= g(Y, f(Y)).",
        "% The area of a shape.\n$0area(square(S), unit(cm), A) :- A is S * S.\narea(circle(R), unit(cm), A) :- A is pi * R * R.",
        "$0origin(P) :- P = point(0, Y), height(Y).\nheight(1).\nheight(2).",
        ":- use_module($0shapes).\n%- shapes.pl\n:- module(shapes, [side/1]).\n/** <module> Plane shapes\n*/\nside(1).",
        "p :- q. $0 q.",
    ];
    insta::assert_snapshot!(shown(&cases, hover));
}

#[test]
fn a_large_predicate_gets_a_short_hover() {
    let facts: String = (0..20_000).map(|n| format!("f({n}, {}).\n", n % 2)).collect();
    let text = hover(&format!("p(X) :- $0f(X, 1).\n{facts}"));
    assert!(text.starts_with("**10000 of 20000 clauses match**") && text.lines().count() < 30, "{text}");
    assert!(text.contains("9992 more that match") && text.contains("9995 more that do not match"));
    assert!(hover(&format!("$0{facts}")).contains("**20000 clauses**, whose heads generalize to\n```prolog\nf(N, N1)"));
}

#[test]
fn the_users_text_stays_text() {
    let text = hover("% See [this](command:evil) <img src=x> ![a](b)\nf('``` `<b>[x](command:evil)').\np :- $0f(_).");
    assert!(text.contains("````f('``` `<b>[x](command:evil)')````"), "{text}");
    assert!(text.contains(r"See \[this\](command:evil) \<img src=x\> !\[a\](b)"), "{text}");
    assert_eq!(markdown::block("a\n```\nb"), "````prolog\na\n```\nb\n````");
    assert_eq!(markdown::code("`a\nb"), "`` `a b ``");
    assert_eq!(markdown::cell("[H|T]"), r"`[H\|T]`");
}

/// Runs a command on the parts of a text that stand between `«` and `»`.
fn command(text: &str, unify: bool) -> String {
    let (mut selections, mut plain) = (Vec::new(), String::new());
    for (n, part) in text.split(['«', '»']).enumerate() {
        if n % 2 == 1 {
            selections.push(Span::new(plain.len(), plain.len() + part.len()));
        }
        plain += part;
    }
    let fixture = Fixture::new(&plain);
    let selections: Vec<Selection> = selections.into_iter().map(|span| Selection { file: fixture.id, span }).collect();
    let result = match unify {
        true => selected_terms::unify(&fixture.snapshot.analysis, &selections, &uri),
        false => selected_terms::generalize(fixture.program(), &selections),
    };
    result.unwrap_or_else(|reason| format!("refused: {reason}"))
}

#[test]
fn unifying_selections() {
    let cases = [
        "p(«f(X, a)», «f(g(X), Y)», Y).",
        "p(«f(X, a»), X).\nq(X) :- r(«f(g(X), _)»).",
        "n(0).\nn(s(X)) :- n(X).\np :- «n(s(0))».",
        "p(«X», X).",
        "p(«a b»).\nq(«a»).",
    ];
    insta::assert_snapshot!(shown(&cases, |case| command(case, true)));
}

#[test]
fn generalizing_selections() {
    let cases =
        ["«likes(ann, [tea|T], ann) :- t(T).\nlikes(bob, [], bob) :- t([]).»", "p(«f(X, 1)», «f(X, 2),» c).", "«a»."];
    insta::assert_snapshot!(shown(&cases, |case| command(case, false)));
}

#[test]
fn a_pinned_term_is_compared_with_the_hovered_one() {
    let fixture = Fixture::new("p(f(X, a), X).\nq($0f(b, X), X).");
    let pin = Selection { file: fixture.id, span: Span::new(2, 9) };
    insta::assert_snapshot!(hover::at(fixture.cursor(), Some(pin), &uri).unwrap().markdown);
}

#[test]
fn what_follows_a_head() {
    let family = "parent(tom, bob).\nparent(bob, ann).\ngrand(X, Z) :- parent(X, Y), parent(Y, Z).\n";
    let cases = [
        &format!("{family}p :- $0grand(tom, tom)."),
        &format!("{family}q(A) :- grand(A, _).\np :- $0q(bob)."),
        "wrap(X, Y) :- X = f(Y).\np(A) :- $0wrap(A, A).",
        "greeting --> [hello], [world].\np :- phrase($0greeting, [hello, there]).",
        "word([a|S], S).\np :- phrase($0word, [b]).",
        "same(X, X) => true.\nsame(a, _) => true.\nsame(_, _) => true.\np(X) :- $0same(X, Y), write(Y).",
    ];
    insta::assert_snapshot!(shown(&cases, hover));
}

#[test]
fn goals_that_are_handed_over() {
    let cases = [
        "% Runs it twice.\n:- meta_predicate twice(0).\ntwice(Goal) :- Goal, Goal.\np :- $0twice(write(a)).",
        "c(red).\nc(blue).\nmust(G) :- G.\np :- must(c(r$0ed)).",
        "c(red).\nc(red, dark).\np :- listing($0c).",
        "c(red).\np :- $0c.",
    ];
    insta::assert_snapshot!(shown(&cases, hover));
}

#[test]
fn the_marks_of_pldoc_are_translated() {
    let comment = "%! f(-X)\n%\n%  Is _very_ *fast*, see =|g(X)|= and =h=; a _|long\n%  phrase|_, _Var and A*B*C.\n%\n\
                   %  ---++ Options\n%\n%    $ fast : Hurry.\n%\n%  | a | `b|c` |\n%\n%  ==\n%  f(1).\n%  ==\n%\n\
                   %  @arg X The result.\n%  @see [the page](https://example.org)\n";
    insta::assert_snapshot!(hover(&format!("{comment}$0f(_).")));
}
