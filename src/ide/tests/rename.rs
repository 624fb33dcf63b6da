use crate::fixture::Fixture;
use crate::ide::rename::rename;
use crate::ide::{Cursor, definition, references};
use crate::syntax::Edit;

/// The changed files, one after the other.
fn renamed(text: &str, name: &str) -> Result<String, String> {
    let fixture = Fixture::new(text);
    let edits = rename(Cursor { analysis: fixture.snapshot.with_queries(), ..fixture.cursor() }, name)?.edits;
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
fn a_variable_of_the_head_is_renamed_in_its_documentation() {
    let doc = "%!  size(+VAR, -N) is det.\n%!  size(+VAR, +Unit, -N) is det.\n%\n%   N counts VAR, not Lists.\n%\n%   @arg VAR any list.\n";
    let text = format!("% The List below.\n\n{doc}\nsize(VAR, N) :- length(VAR, N).\n");
    let cursor = text.replace("size(VAR", "size($0VAR").replace("VAR", "List");
    assert_eq!(renamed(&cursor, "Items").unwrap(), text.replace("VAR", "Items"));
    assert_eq!(
        renamed("/** p(+A) is det.\n\n A list is taken. A is its first item.\n*/\np([$0A|_]).", "First").unwrap(),
        "/** p(+First) is det.\n\n A list is taken. First is its first item.\n*/\np([First|_])."
    );
    // The name is taken, only marks the variable as unused, or is that of another argument.
    for (clause, name) in [("p($0In, _).", "Out"), ("p($0In, _).", "_In"), ("p(_, $0In).", "New")] {
        assert!(renamed(&format!("%! p(+In, -Out) is det.\n{clause}"), name).unwrap().starts_with("%! p(+In, -Out)"));
    }
}

#[test]
fn a_rename_follows_the_queries_in_comments() {
    let text = "NAME(1).\n%?- NAME(X), maplist(NAME, [X]),\n%   NAME(2), write(old(3)).\n%?- NAME(_)\n% old(4).\n\
                %- user.pl\n:- [main].\n%?- NAME(_).\n";
    for cursor in ["$0old(1)", "old(1).\n%?- $0"] {
        let before = text.replace("NAME", "old").replacen(&cursor.replace("$0", ""), cursor, 1);
        let apart = "\n%- apart.pl\nold(2).\n%?- old(_).";
        assert_eq!(renamed(&(before + apart), "new").unwrap(), text.replace("%- user.pl\n", "").replace("NAME", "new"));
    }
    assert_eq!(renamed("p(X, X).\n%?- p($0X, f(X)).", "Y").unwrap(), "p(X, X).\n%?- p(Y, f(Y)).");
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

/// Checks a rename of the name `old`. In `text`, it is written `NEW` where it must change, and
/// `ASK` where the user must be told.
#[track_caller]
fn check(text: &str) {
    let fixture = Fixture::new(&text.replace("NEW", "old").replace("ASK", "old"));
    let (done, mut marked) = (rename(fixture.cursor(), "new").unwrap(), String::new());
    for (id, file) in fixture.program().files() {
        let sure = done.edits.get(&id).into_iter().flatten().map(|edit| Edit::new(edit.span, "NEW"));
        let asked = done.doubts.iter().filter(|doubt| doubt.file == id).map(|doubt| Edit::new(doubt.span, "ASK"));
        marked += &format!("{}\n", Edit::apply(file.source.text(), &sure.chain(asked).collect::<Vec<_>>()));
    }
    let wanted: String =
        text.lines().filter(|line| !line.starts_with("%- ")).map(|line| line.replace("$0", "") + "\n").collect();
    assert_eq!(marked, wanted);
}

#[test]
fn goals_are_followed_to_where_they_are_called_or_stored() {
    check("$0NEW(_).\n:- meta_predicate m(:).\nm(M:G) :- call(M:G).\np :- m((NEW(1), m(NEW(2)))).");
    check("$0NEW(_).\n:- meta_predicate m(:).\nm(G) :- strip_module(G, M, H), M:H.\np :- m(NEW(1)).");
    check("$0NEW(_, _).\ncors(G, R) :- call(G, get, R).\n:- http_handler(root(old), cors(NEW), []).");
    check("$0NEW(_, _).\n:- meta_predicate wrong(1).\nwrong(G) :- call(G, a, b).\np :- wrong(NEW).");
    check("$0NEW(_) --> [].\np --> html(div([\\NEW(1), old(1, 2, 3, 4)])).");
    check("$0NEW.\np :- format(\"~`-t~*c~w~@~a\", [1, 2, a, NEW, b]), format('~@', NEW), format('~w', [old]).");
    check("$0NEW(_, _).\n:- table t(_, po(NEW)), u(po(NEW/2)).\np :- apply(NEW(a), [b]), G = NEW(a), call(G, b).");
    check(
        ":- dynamic $0NEW/1.\nset(F) :- retractall(F), add(F).\nadd(F) :- assertz(F).\np :- set(NEW(1)), add((NEW(X) :- NEW(X))).",
    );
    check("$0NEW.\n:- begin_tests(old, [setup(NEW)]).\ntest(old, [cleanup(NEW)]) :- NEW.\n:- end_tests(old).");
    check(
        ":- use_module(library(chr)).\n:- chr_constraint $0NEW/1, b/1.\nr @ NEW(X) \\ b(X) <=> NEW(1).\nb(X), NEW(X) ==> X > 0 | NEW(2).",
    );
}

#[test]
fn an_undeclared_closure_is_called_in_the_module_of_the_predicate_that_calls_it() {
    check(
        "%- m.pl\n:- module(m, [run/1]).\n$0NEW.\nrun(G) :- G.\n%- n.pl\n:- module(n, []).\n:- use_module(m).\nold.\np :- run(NEW), old.",
    );
}

#[test]
fn what_may_be_a_call_is_left_to_the_user() {
    check("$0NEW(_).\nstep(ASK).\nstep(ASK(1)).\nstep(old(1, 2)).\np(M) :- M:ASK(1), G =.. [ASK, 1], G, throw(ASK/1).");
    check("$0NEW(_).\nNEW(_).\nold(_, _).\np :- listing(ASK), old(a, b), maplist(old, [], []).");
    check("$0NEW(_).\nold.\nboth(G) :- call(G), call(G, 1).\np :- both(ASK).");
    check(":- module(old, [NEW/0]).\n$0NEW.\np(D) :- write(old), _ = _{old: D.old}, old:p(D).");
    check("%- a.pl\n$0NEW(_).\n%- by_hand.pl\np :- ASK(1).\n%- apart.pl\nold(_).\nq(old).");
    check(
        "%- driver.pl\n:- module(driver, []).\n$0NEW(_).\n%- front.pl\n:- module(front, []).\nold(M) :- M:ASK(1), in(M, ASK(2)), old(M).\nin(M, G) :- M:G.",
    );
    let fixture = Fixture::new(
        "$0do_go.\np(C) :- atom_concat(do_, C, G), G.\nq(C) :- format(atom(G), 'do_~w', C), G.\nr(undo_).\ns :- atom_concat(do_, a, A), write(A).",
    );
    let doubts = rename(fixture.cursor(), "go").unwrap().doubts;
    assert_eq!(Vec::from_iter(doubts.iter().map(|doubt| fixture.file().source.slice(doubt.span))), ["do_", "'do_~w'"]);
    assert!(doubts.iter().all(|doubt| doubt.text.is_none()));
}

#[test]
fn a_name_that_others_rely_on_is_refused() {
    for text in [
        ":- module(m, []).\n$0attr_unify_hook(_, _).",
        ":- initialization(main, main).\n$0main(_).",
        ":- multifile http:location/3.\nhttp:$0location(a, b, []).",
        ":- begin_tests(u).\n$0test(a).\n:- end_tests(u).",
        ":- record pen(width).\np(W) :- $0pen_width(_, W).",
        ":- use_module(library(persistency)).\n:- persistent f(x:atom).\np :- $0assert_f(a).",
    ] {
        assert!(renamed(text, "other").is_err(), "{text}");
    }
    assert_eq!(renamed("main :- main(1).\n$0main(_).", "go").unwrap(), "main :- go(1).\ngo(_).");
    assert_eq!(renamed("$0head([H|_], H, _).", "first").unwrap(), "first([H|_], H, _).");
}

#[test]
fn whatever_definition_resolves_references_lists() {
    let text =
        "$0h(_).\n:- setting(h, a, b, c).\np :- prolog_listen(x, h), X = user:h(1), throw(h/1-X).\nq --> html(\\h).";
    let fixture = Fixture::new(text);
    let listed: Vec<u32> = references::at(fixture.cursor(), true).iter().map(|found| found.span.start).collect();
    let is_resolved =
        |&offset: &u32| definition::at(Cursor { offset, ..fixture.cursor() }).iter().any(|to| to.span.start == 0);
    let names = fixture.file().source.text().match_indices('h').map(|(at, _)| at as u32);
    let starts = names.filter(|&at| !fixture.file().source.text()[..at as usize].ends_with(char::is_alphabetic));
    assert_eq!(starts.filter(is_resolved).collect::<Vec<_>>(), listed);
    assert_eq!(listed.len(), 5);
}
