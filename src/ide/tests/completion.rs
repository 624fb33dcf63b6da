use crate::fixture::Fixture;
use crate::ide::{completion, signature_help};
use crate::syntax::Edit;

fn labels(text: &str) -> Vec<String> {
    completion::at(Fixture::new(text).cursor()).items.into_iter().map(|item| item.label).collect()
}

/// The text after the item with this label has been accepted.
fn accepted(text: &str, label: &str) -> String {
    let fixture = Fixture::new(text);
    let completions = completion::at(fixture.cursor());
    let item = completions.items.into_iter().find(|item| item.label == label).unwrap_or_else(|| panic!("no {label}"));
    let arguments = if item.arguments.is_empty() { String::new() } else { format!("({})", item.arguments.join(", ")) };
    let edits: Vec<Edit> =
        item.import.into_iter().chain([Edit::new(completions.span, item.name + &arguments)]).collect();
    Edit::apply(fixture.file().source.text(), &edits)
}

#[test]
fn own_predicates_come_first_even_in_a_half_typed_clause() {
    assert_eq!(labels("atomize(_).\np(X) :- findall(Y, ato$0\n\nq(1).")[..2], ["atomize/1", "atom/1"]);
    assert_eq!(labels("atomize(_).\np :-\n    $0")[0], "atomize/1");
}

#[test]
fn arguments_are_named_from_documentation_or_heads() {
    let defined = "%! near(+From:city, -To) is nondet.\nnear(a, b).\nfar(a, _Goal).\nword(Text) --> [Text].\n";
    let last_line =
        |typed: &str, label| accepted(&format!("{defined}{typed}"), label).lines().last().unwrap().to_owned();
    assert_eq!(last_line("p :- ne$0", "near/2"), "p :- near(From, To)");
    assert_eq!(last_line("p :- fa$0", "far/2"), "p :- far(Arg1, Goal)");
    assert_eq!(last_line("p --> wo$0", "word//1"), "p --> word(Text)");
    assert_eq!(last_line("p :- atom_le$0", "atom_length/2"), "p :- atom_length(Atom, Length)");
    assert_eq!(last_line("p :- maplist(ne$0, []).", "near/2"), "p :- maplist(near(From), []).");
    assert_eq!(last_line("p :- ne$0(a, b).", "near/2"), "p :- near(a, b).");
    assert_eq!(last_line(":- table ne$0", "near/2"), ":- table near/2");
}

#[test]
fn an_import_is_added_only_where_one_is_needed() {
    assert_eq!(
        accepted("p --> blanks_to$0", "blanks_to_nl//0"),
        ":- use_module(library(dcg/basics)).\n\np --> blanks_to_nl"
    );
    assert_eq!(
        accepted("p :- flatt$0\n%- m.pl\n:- module(m, [flatty/0]).\nflatty.", "flatty/0"),
        ":- use_module(m).\n\np :- flatty"
    );
    assert!(accepted("p :- flatt$0", "flatten/2").starts_with("p :- flatten("));
}

#[test]
fn variables_modules_libraries_and_exports() {
    assert_eq!(labels("q(Other).\np(Item, Items, Out) :- member(It$0"), ["It", "Item", "Items"]);
    assert_eq!(labels(":- use_module(library(dcg/ba$0"), ["dcg/basics"]);
    assert!(labels("p :- sha$0\n%- shapes.pl\n:- module(shapes, []).").contains(&"shapes".into()));
    assert_eq!(labels("p :- shapes:$0\n%- shapes.pl\n:- module(shapes, []).\nhidden(_)."), ["hidden/1"]);
    assert_eq!(
        labels(":- use_module(shapes, [ar$0]).\n%- shapes.pl\n:- module(shapes, [area/1, side/1])."),
        ["area/1"]
    );
    assert_eq!(labels(":- use_module(sha$0).\n%- shapes.pl\n"), ["shapes"]);
}

#[test]
fn nothing_is_offered_in_comments_and_quotes() {
    for text in ["% ato$0\np.", "p :- /* ato$0 */ q.", "p :- write('ato$0').", "p :- write(\"ato$0"] {
        assert_eq!(labels(text), [""; 0], "{text}");
    }
}

#[test]
fn signature_help_follows_the_argument_being_typed() {
    let active = |text: &str| {
        let help = signature_help::at(Fixture::new(&format!("near(From, To).\nnear(From, To, Km).\n{text}")).cursor())?;
        let signature = &help.signatures[help.active];
        Some(format!("{} at {}", signature.label, &signature.label[signature.parameters[help.argument].clone()]))
    };
    assert_eq!(active("p :- near($0").unwrap(), "near(From, To) at From");
    assert_eq!(active("p :- near([a, b], $0\n\nq(1, 2).").unwrap(), "near(From, To) at To");
    assert_eq!(active("p :- near(a, city(x, $0), 3).").unwrap(), "near(From, To, Km) at To");
    assert_eq!(active("p :- atom_length(abc, $0).").unwrap(), "atom_length(+Atom, -Length) at -Length");
    assert_eq!(active("p :- near(a, b)$0."), None);
}

const FACTS: &str = "colour(red).\ncolour(green).\nshape(circle(R), round, R).\nshape(square(_), flat, positive).\n";

#[test]
fn an_argument_gets_the_values_of_matching_heads_then_atoms_and_variables() {
    let labels = |typed: &str| labels(&format!("{FACTS}{typed}"));
    assert_eq!(labels("p(X) :- colour($0), q(X)."), ["red", "green", "flat", "positive", "round", "X"]);
    assert_eq!(labels("p :- colour(g$0"), ["green"]);
    assert_eq!(labels("p :- shape($0, flat, _).")[0], "square/1");
    assert_eq!(labels("p :- S = circle(1), shape(S, $0)")[0], "round");
    assert_eq!(labels("p :- findall(X, colour(r$0))"), ["red", "round"]);
    assert!(accepted(&format!("{FACTS}p :- shape(c$0"), "circle/1").ends_with("shape(circle(R)"));
}

#[test]
fn predicates_are_offered_only_where_a_goal_or_closure_goes() {
    for typed in
        ["p :- col$0", "p :- findall(X, col$0)", "p :- maplist(col$0", "p :- forall((a, col$0", "p --> { col$0 }"]
    {
        assert_eq!(labels(&format!("{FACTS}{typed}"))[0], "colour/1", "{typed}");
    }
    assert_eq!(labels(&format!("{FACTS}p :- assertz(col$0)"))[0], "colour/1");
    for typed in ["p :- X = col$0", "p :- write(col$0)", "p([a, col$0", "p :- findall(col$0, q, L)."] {
        assert_eq!(labels(&format!("{FACTS}{typed}")), [""; 0], "{typed}");
    }
    assert_eq!(labels(&format!("{FACTS}col$0")), ["colour/1"]);
    for typed in ["p :- once($0).", "p :- maplist($0)", "p :- findall(X, $0)"] {
        assert!(labels(&format!("{FACTS}{typed}")).contains(&"colour/1".into()), "{typed}");
    }
}

#[test]
fn the_best_item_leaves_a_finished_word_as_it_is() {
    for typed in
        ["p :- L = [red, green$0", "p(S) :- S = pos$0", "p :- true$0", "p(Ys) :- Ys = Y$0", "p :- X is$0", "p :- nl$0"]
    {
        let text = format!("{FACTS}{typed}");
        assert_eq!(accepted(&text, &labels(&text)[0]), text.replace("$0", ""));
    }
}

#[test]
fn a_dot_is_followed_by_the_keys_of_its_dict() {
    let text = |typed: &str| format!("car(_{{seats:4, engine:_{{litres:2}}}}).\np :- car(C), {typed}\n\nq.");
    assert_eq!(labels(&text("print(C.$0")), ["engine", "seats"]);
    assert_eq!(labels(&text("X = C.engine.l$0, print(X).")), ["l", "litres"]);
    let unasked = |typed| completion::after_dot(Fixture::new(&text(typed)).cursor()).items.len();
    assert_eq!([unasked("print(C.$0)."), unasked("X = C.$0"), unasked("nl.$0")], [2, 0, 0]);
}

#[test]
fn options_types_flags_and_settings() {
    let program = ":- setting(port, integer, 80, '').\ndraw(Options) :- option(width(_), Options).\n";
    for (typed, label) in [
        ("p :- draw([$0", "width/1"),
        ("p :- open(f, read, _, [enc$0])", "encoding/1"),
        ("p :- open(f, read, _, [type(b$0)])", "binary"),
        ("p(X) :- must_be(pos$0", "positive_integer"),
        ("p(X) :- must_be(list(ato$0", "atom"),
        (":- set_prolog_flag(double_$0", "double_quotes"),
        (":- set_prolog_flag(double_quotes, cha$0).", "chars"),
        ("p :- setting(po$0", "port"),
        (":- begin_tests(u).\ntest(a, [nond$0", "nondet"),
    ] {
        assert!(labels(&format!("{program}{typed}")).contains(&label.into()), "{typed}");
    }
}

#[test]
fn a_commented_query_is_completed_as_a_goal() {
    assert_eq!(labels("%?- col$0\ncolour(red).\ncolour(green).")[0], "colour/1");
    assert_eq!(labels("colour(red).\ncolour(green).\n%?- colour(g$0"), ["green"]);
}
