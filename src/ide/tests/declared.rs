//! Records, persistent facts and settings in the editor.

use crate::fixture::Fixture;
use crate::ide::{definition, hover, rename};
use crate::syntax::Edit;

const PROGRAM: &str = ":- use_module(library(record)), use_module(library(persistency)).
:- record point(x:integer=0, y).
:- persistent guest(name:atom).
:- setting(port, integer, 80, 'Where to listen').
p(X) :- make_point([x(1)], P), point_x(P, X), assert_guest(a), guest(_), setting(port, X).
";

/// The program with the cursor at the start of `text`.
fn at(text: &str) -> Fixture {
    Fixture::new(&PROGRAM.replacen(text, &format!("$0{text}"), 1))
}

#[test]
fn a_rename_takes_along_all_that_is_named_after_a_declaration() {
    for (place, new, changes) in [
        ("point_x", "point_left", &[("(x:", "(left:"), ("[x(", "[left("), ("point_x", "point_left")][..]),
        ("x:integer", "left", &[("(x:", "(left:"), ("[x(", "[left("), ("point_x", "point_left")]),
        ("make_point", "make_spot", &[("point", "spot")]),
        ("assert_guest", "assert_visitor", &[("guest", "visitor")]),
        ("port, X", "socket", &[("port", "socket")]),
    ] {
        let fixture = at(place);
        let renaming = rename::rename(fixture.cursor(), new).unwrap();
        let wanted = changes.iter().fold(PROGRAM.to_owned(), |text, (old, new)| text.replace(old, new));
        assert_eq!(Edit::apply(PROGRAM, &renaming.edits[&fixture.id]), wanted, "{place}");
    }
    assert!(rename::rename(at("point_x").cursor(), "abscissa").unwrap_err().contains("`NAME_FIELD`"));
    assert!(rename::rename(at("x:integer").cursor(), "y").unwrap_err().contains("already defined"));
}

#[test]
fn hover_and_definition_lead_to_the_declaration() {
    for (place, shown, declared) in [
        ("point_x", "point_x(Point:point, X:integer)", "x:integer"),
        ("assert_guest", "assert_guest(Name:atom)", "guest(name"),
        ("port, X", "Where to listen", "port, integer"),
    ] {
        let fixture = at(place);
        assert!(hover::at(fixture.cursor(), None, &super::uri).unwrap().markdown.contains(shown), "{place}");
        assert!(PROGRAM[definition::at(fixture.cursor())[0].span.start as usize..].starts_with(declared), "{place}");
    }
}
