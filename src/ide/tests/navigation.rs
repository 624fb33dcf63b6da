use crate::fixture::Fixture;
use crate::ide::{call_hierarchy, definition, references};
use crate::program::File;
use crate::syntax::Span;

fn place(file: &File, span: Span) -> String {
    format!("{}:{}", file.name(), file.source.position(span.start).0)
}

fn definitions(text: &str) -> Vec<String> {
    let fixture = Fixture::new(text);
    definition::at(fixture.cursor()).iter().map(|found| place(&found.file, found.span)).collect()
}

const SHAPES: &str =
    "%- shapes.pl\n:- module(shapes, [area/2, side//1]).\narea(_, 1).\nside(_) --> [].\nhidden.\n%- main.pl\n";

#[test]
fn definitions_follow_imports() {
    let cases: &[(&str, &[&str])] = &[
        (":- use_module(shapes).\np :- $0area(_, _).", &["shapes.pl:2"]),
        (":- use_module(shapes).\np :- area$0(_, _).", &["shapes.pl:2"]),
        (":- use_module(shapes).\np :- $0hidden.", &[]),
        (":- use_module(shapes).\np :- shapes:$0hidden.", &["shapes.pl:4"]),
        (":- use_module(shapes).\np :- $0shapes:hidden.", &["shapes.pl:1"]),
        (":- use_module($0shapes).", &["shapes.pl:1"]),
        (":- use_module(shapes, [area/$02]).", &["shapes.pl:2"]),
        (":- use_module(shapes, [area/2 as size]).\np :- $0size(_, _).", &["shapes.pl:2"]),
        (":- use_module(shapes, [area/2 as size]).\np :- $0area(_, _).", &[]),
        (":- use_module(shapes, except([area/2])).\np :- $0area(_, _).", &[]),
        (":- use_module(shapes, except([area/2])).\np --> $0side(_).", &["shapes.pl:3"]),
        (":- autoload(shapes).\np :- phrase($0side(_), []).", &["shapes.pl:3"]),
        (":- use_module(shapes).\np :- $0area(_, _).\narea(own, _).", &["main.pl:3"]),
        (
            ":- use_module(all).\np :- $0area(_, _).\n%- all.pl\n:- module(all, []).\n:- reexport(shapes).",
            &["shapes.pl:2"],
        ),
        ("p :- $0area(_, _).", &[]),
    ];
    for (main, expected) in cases {
        assert_eq!(definitions(&format!("{SHAPES}{main}")), *expected, "{main}");
    }
}

#[test]
fn definitions_see_through_meta_arguments() {
    for goal in [
        "maplist($0q(1), [])",
        "findall(X, $0q(X, _), _)",
        "setof(X, Y^$0q(X, Y), _)",
        "maplist([X]>>$0q(X, _), [])",
        "foldl([_]>>$0q, [], 0, _)",
        "call($0q, 1, 2)",
        "declared($0q(1))",
        "undeclared($0q)",
        "G = $0q(1), call(G, 2)",
        "assertz(( r :- $0q(1, 2) ))",
        "retract($0q(_, _))",
    ] {
        let rest = ":- meta_predicate declared(1).\ndeclared(_).\nundeclared(G) :- call(G, 1, 2).";
        assert_eq!(definitions(&format!("q(_, _).\nq(_).\np :- {goal}.\n{rest}")), ["main.pl:1"], "{goal}");
    }
    assert_eq!(definitions("q(_).\np(X) :- X = $0q(1)."), [""; 0]);
}

#[test]
fn definitions_know_other_ways_to_load_and_define() {
    let cases: &[(&str, &[&str])] = &[
        (":- include(part).\np :- $0q.\n%- part.pl\nq.", &["part.pl:1"]),
        ("%- part.pl\np :- $0q.\n%- load.pl\n:- ensure_loaded([part, other]).\n%- other.pro\nq.", &["other.pro:1"]),
        (
            "user:file_search_path(app, src).\n:- use_module(app(m)).\np :- $0q.\n%- src/m.pl\n:- module(m, [q/0]).\nq.",
            &["m.pl:2"],
        ),
        (
            ":- use_module(library(m)).\np :- $0q.\n%- hornlens.toml\nlibrary_paths = ['lib']\n%- lib/m.pl\n:- module(m, [q/0]).\nq.",
            &["m.pl:2"],
        ),
        ("%- m.pl\n:- module(m, []).\np :- $0q.\n%- load.pl\n:- use_module(m).\nq.", &["load.pl:2"]),
        ("q.\n:- begin_tests(t).\nq.\ntest(a) :- $0q.\n:- end_tests(t).", &["main.pl:3"]),
        ("q.\n:- begin_tests(t).\nq.\n:- end_tests(t).\np :- $0q.", &["main.pl:1"]),
        ("q.\n:- begin_tests(t).\ntest(a, [setup($0q)]) :- true.\n:- end_tests(t).", &["main.pl:1"]),
        ("%- m.plt\ntest(a) :- $0hidden.\n%- m.pl\n:- module(m, []).\nhidden.", &["m.pl:2"]),
        (
            ":- prolog_load_context(directory, D), atom_concat(D, '/src', S), asserta(user:file_search_path(app, S)).\n\
             :- use_module(app(m)).\np :- $0q.\n%- src/m.pl\n:- module(m, [q/0]).\nq.",
            &["m.pl:2"],
        ),
        (
            ":- use_module(m).\np :- $0q.\n%- m.pl\n:- module(m, [\nq/0]).\n:- use_foreign_library(foreign(m)).",
            &["m.pl:2"],
        ),
        (":- use_module(library(chr)).\na <=> $0q(1).\nq(_).", &["main.pl:3"]),
        (":- use_module(library(http/html_write)).\np --> html(b(\\$0q(1))).\nq(_) --> [].", &["main.pl:3"]),
        (":- use_module(library(http/http_dispatch)).\n:- http_handler(/, $0q, []).\nq(_).", &["main.pl:3"]),
        (":- predicate_options($0q/1, 1, []).\nq(_).", &["main.pl:2"]),
        (":- dynamic seen/1.\np :- $0seen(_).", &["main.pl:1"]),
        (":- use_module(library(record)).\n:- record pen(\nwidth:integer=1).\np :- $0pen_width(_, _).", &["main.pl:3"]),
        (
            ":- multifile m:h/0.\nm:h.\np :- m:$0h.\n%- m.pl\n:- module(m, []).\n:- multifile h/0.\nh.",
            &["m.pl:3", "main.pl:2"],
        ),
        ("q(a), true => true.\np :- $0q(a).", &["main.pl:1"]),
        ("q(X) :- atom(X\np :- $0q(a).", &["main.pl:1"]),
        ("p(X,\n  Y) :-\n  q(X, $0Y).", &["main.pl:2"]),
    ];
    for (text, expected) in cases {
        let mut found = definitions(text);
        found.sort();
        assert_eq!(found, *expected, "{text}");
    }
}

#[test]
fn references_cross_files_and_aliases_but_not_programs() {
    let main =
        ":- use_module(shapes, [area/2 as size]).\np :- $0size(_, _).\n%- other.pl\narea(_, _).\nq :- area(_, _).";
    let fixture = Fixture::new(&format!("{SHAPES}{main}"));
    let found = |all| -> Vec<String> {
        references::at(fixture.cursor(), all)
            .iter()
            .map(|found| place(fixture.program().file(found.file), found.span))
            .collect()
    };
    assert_eq!(found(true), ["main.pl:1", "main.pl:1", "main.pl:2", "shapes.pl:1", "shapes.pl:2"]);
    assert_eq!(found(false), ["main.pl:1", "main.pl:1", "main.pl:2"]);
}

#[test]
fn the_call_hierarchy_groups_calls_by_predicate() {
    let fixture = Fixture::new("a :- b, b.\na :- b.\n$0b :- c, maplist(d, []).\nc.\nd(_).\n:- b.\n");
    let shown = |calls: call_hierarchy::Calls| -> Vec<_> {
        calls.into_iter().map(|(item, spans)| format!("{} ×{}", item.name, spans.len())).collect()
    };
    assert_eq!(call_hierarchy::prepare(fixture.cursor()).unwrap().name, "b/0");
    assert_eq!(shown(call_hierarchy::incoming(fixture.cursor())), ["a/0 ×3", "directive on line 6 ×1"]);
    assert!(
        shown(call_hierarchy::outgoing(fixture.cursor()))
            .iter()
            .filter(|call| !call.starts_with("maplist"))
            .eq(["c/0 ×1", "d/1 ×1"])
    );
}
