use crate::fixture::Fixture;
use crate::ide::rename::rename;
use crate::syntax::Edit;

/// The changed files, one after the other.
fn renamed(text: &str, name: &str) -> Result<String, String> {
    let fixture = Fixture::new(text);
    let edits = rename(fixture.cursor(), name)?.edits;
    Ok(edits
        .iter()
        .map(|(&file, edits)| Edit::apply(fixture.program().file(file).source.text(), edits))
        .collect::<Vec<_>>()
        .join("\n"))
}

#[test]
fn a_variable_is_renamed_in_its_clause() {
    assert_eq!(renamed("p($0X, Y) :- q(X, Y).\nq(X, X).", "In").unwrap(), "p(In, Y) :- q(In, Y).\nq(X, X).");
    for (name, reason) in
        [("Y", "already has a variable"), ("in", "not a variable's name"), ("_", "no longer be linked")]
    {
        assert!(renamed("p($0X, Y) :- q(X, Y).", name).unwrap_err().contains(reason), "{name}");
    }
}

#[test]
fn a_predicate_is_renamed_wherever_it_is_named() {
    let module = ":- module(m, [NAME/2]).\n:- dynamic NAME/2.\n:- meta_predicate NAME(0, ?).\n\n%!  NAME(:G, -N) is det.\n\
                  NAME(_, old).\nold(1).\np :- maplist(NAME(true), []), assertz(NAME(a, b)), old(_), write(old(1, 2)).";
    let users = ":- use_module(m, [NAME/2]).\nq :- NAME(_, _), m:NAME(_, _).\n%- alias.pl\n:- use_module(m, [NAME/2 as mine]).\nr :- mine(_, _).";
    let text = format!("%- m.pl\n{module}\n%- user.pl\n{users}\n%- apart.pl\nold(_, _).")
        .replacen("NAME", "$0old", 1)
        .replace("NAME", "old");
    assert_eq!(
        renamed(&text, "new").unwrap(),
        format!("{module}\n{}", users.replace("%- alias.pl\n", "")).replace("NAME", "new")
    );
}

#[test]
fn nonterminals_aliases_and_quotes() {
    assert_eq!(
        renamed("%! a// is det.\n$0a --> [].\nb --> a.\nc :- a(_, _).", "'x y'").unwrap(),
        "%! 'x y'// is det.\n'x y' --> [].\nb --> 'x y'.\nc :- 'x y'(_, _)."
    );
    let text = ":- use_module(library(lists), [append/3 as app]).\np :- $0app(_, _, _), append(_, _, _).";
    assert_eq!(
        renamed(text, "cat").unwrap(),
        ":- use_module(library(lists), [append/3 as cat]).\np :- cat(_, _, _), append(_, _, _)."
    );
}

#[test]
fn a_name_that_would_change_the_program_is_refused() {
    let importer = "%- m.pl\n:- module(m, [a/1]).\n$0a(_).\n%- user.pl\n:- use_module(m).\n";
    let cases = [
        ("$0a(_).\nb(_).", "b", "b/1 is already defined in main.pl."),
        ("$0a(_).", "atom", "atom/1 is built in."),
        ("$0a(_, _).\np :- last(_, _).", "last", "main.pl:2 already uses last/2, and would then get this predicate."),
        ("$0a(_).\np :- b(_).", "b", "main.pl:2 already uses b/1, and would then get this predicate."),
        (&format!("{importer}b(_)."), "b", "b/1 is already defined in user.pl."),
        (":- use_module(library(lists)).\n$0a(_, _).", "last", "last/2 is already imported into main.pl."),
        ("$0a(_).", "B", "`B` is not a predicate's name: start it in lower case, or put it in quotes."),
        ("$0a.", "dynamic", "`dynamic` would be read as an operator at main.pl:1."),
        ("p :- $0atom(a).", "b", "atom/1 belongs to the Prolog system."),
        ("$0portray(_).", "b", "portray/1 is a hook that the Prolog system calls by name."),
        (
            ":- op(700, xfx, likes).\na $0likes b.",
            "loves",
            "It is written as an operator at main.pl:2; declare `loves` as the same kind of operator first.",
        ),
        ("p($0a).", "b", "Only a variable or a predicate can be renamed."),
    ];
    for (text, name, reason) in cases {
        assert_eq!(renamed(text, name), Err(reason.into()), "{text}");
    }
}
