//! Fixing in bulk, counting by code, standard input, and organizing imports.

use serde_json::{Value, json};

use crate::support::Project;
use crate::support::client::{Client, apply, edits_for, range};

const UNTIDY: &str = "\
:- module(m, [p/1, q/1]).
:- use_module(library(lists), [append/3, last/2, reverse/2, member/2]).
p(1).
q(X) :- member(X, [1]).
% The second.
p(2).
q(a).
p(3).
";

const TIDY: &str = "\
:- module(m, [p/1, q/1]).
:- use_module(library(lists), [member/2]).
p(1).
% The second.
p(2).
p(3).
q(X) :- member(X, [1]).
q(a).
";

/// A module that exports a predicate twice, and the same once that is fixed.
const TWICE: &str = ":- module(m, [p/0, p/0]).\np.\n";
const ONCE: &str = ":- module(m, [p/0]).\np.\n";

const SLIP: &str = "size(List, N) :- length(Lsit, N), List = [_|_].\n";

/// The text of a file after `check --fix` with these flags.
fn fixed(text: &str, flags: &[&str]) -> String {
    let project = Project::new(&[("m.pl", text)]);
    let output = project.hornlens(&[&["check", "--fix"], flags].concat());
    assert!(output.status < 2, "{}", output.stderr);
    project.read("m.pl")
}

#[test]
fn safe_fixes_are_applied_until_none_is_left() {
    let project = Project::new(&[("m.pl", UNTIDY)]);
    assert!(project.hornlens(&["check"]).stdout.contains("6 can be fixed with `--fix`."));
    let output = project.hornlens(&["check", "--fix"]);
    assert_eq!((output.status, project.read("m.pl")), (0, TIDY.into()));
    assert!(
        output
            .stdout
            .starts_with("Fixed 5 problems in 1 file: 3 unused-import, 2 discontiguous.\nChecked 1 file: no problems."),
        "{}",
        output.stdout
    );
    assert!(project.hornlens(&["check", "--fix"]).stdout.starts_with("Fixed nothing.\n"));
}

#[test]
fn the_last_import_of_a_list_takes_its_line_along() {
    let text = ":- module(m, []).\n:- use_module(library(lists), [\n    last/2\n]).\n";
    assert_eq!(fixed(text, &[]), text.replace("    last/2\n", ""));
}

#[test]
fn a_fixed_file_is_saved_as_it_was() {
    let project = Project::new(&[]);
    let saved =
        |text: &str| [text.replace('\n', "\r\n").as_bytes(), b":- encoding(iso_latin_1).\r\n% caf\xe9\r\n"].concat();
    project.write("m.pl", saved(UNTIDY));
    project.hornlens(&["check", "--fix"]);
    assert_eq!(std::fs::read(project.path("m.pl")).unwrap(), saved(TIDY));
}

#[test]
fn a_likely_slip_is_mended_on_request_and_never_silenced() {
    assert_eq!(fixed(SLIP, &[]), SLIP);
    assert_eq!(fixed(SLIP, &["--unsafe-fixes"]), SLIP.replace("Lsit", "List"));
    // Each of the two names suggests the other.
    assert_eq!(fixed("same(Items, Itmes).\n", &["--unsafe-fixes"]), "same(Itmes, Itmes).\n");
}

#[test]
fn the_traces_of_a_slip_are_not_tidied_away() {
    for text in [
        "parent(a, b).\ngrandparent(X, Z) :-\n    parent(X, Y).\n    parent(Y, Z).\n",
        "parent(a, b).\ngrandparent(X, Z) :- parent(X, Y), parent(W, Z).\n",
        "double(X, Y) :- Z is X * 2.\n",
        "next(N) :- N is M + 1.\n",
        "male(bob).\nmale(Tom).\n",
        "len([], N).\nlen([_|T], N) :- len(T, M), N is M + 1.\n",
        "greet(Name) :- write(hello).\n",
        "kind(S) :- ( atom(S) -> true ; Type = text ).\n",
        "parent(a, b).\nparent(a, c).\nparnet(b, c).\nparent(c, d).\n",
        // The hook may look at the variable's name.
        "term_expansion(shown(_, _), []).\nshown(X, '@(X) is a bird').\n",
    ] {
        assert_eq!(fixed(text, &[]), text);
    }
    assert_eq!(fixed("first([H|T], H, Rest).\n", &["--unsafe-fixes"]), "first([H|_T], H, _Rest).\n");
}

#[test]
fn clauses_that_a_system_drops_come_back_only_on_request() {
    let (apart, together) = ("p(1).\nq(X) :- p(X).\np(2).\n", "p(1).\np(2).\nq(X) :- p(X).\n");
    for (dialect, after) in [("swi", together), ("gnu", apart), ("scryer", apart), ("iso", apart)] {
        assert_eq!(fixed(apart, &["--dialect", dialect]), after, "{dialect}");
        assert_eq!(fixed(apart, &["--dialect", dialect, "--unsafe-fixes"]), together, "{dialect}");
    }
}

#[test]
fn a_clause_is_not_moved_above_its_hook() {
    let text = "area(one, 1).\ngoal_expansion(twice(X, Y), Y is 2 * X).\narea(two(S), A) :- twice(S, A).\n";
    assert_eq!(fixed(text, &[]), format!(":- discontiguous(area/2).\n{text}"));
}

#[test]
fn an_import_that_is_used_without_a_call_stays() {
    for (import, clause) in [
        ("library(strings), [string/4]", "p({|string||abc|})."),
        ("library(lists), [last/2]", "p(X) :- atom_concat(la, st, Name), call(Name, [1], X)."),
        ("library(semweb/rdf_prefixes), [(rdf_meta)/1]", ":- rdf_meta(p(r)).\np(_)."),
        ("options, [opt_type/3]", "p(X) :- argv_options([], _, X)."),
    ] {
        let text = format!(":- module(m, [p/1]).\n:- use_module({import}).\n{clause}\n");
        assert_eq!((fixed(&text, &[]), on_save("source.organizeImports", &text)), (text, None));
    }
    let whole = ":- module(m, [p/1]).\n:- use_module(library(strings)).\np({|string||abc|}).\n";
    assert_eq!(fixed(whole, &["--unsafe-fixes"]), whole);
}

#[test]
fn an_import_goes_unasked_only_if_no_computed_goal_could_miss_it() {
    let module = ":- module(m, [p/0]).\n:- use_module(lib, [own/0]).\n:- use_module(library(lists), [last/2]).\np.\n";
    let computes = "run(M, G) :- M:G.\n";
    for (other, kept) in [
        (String::new(), [false, false]),
        (computes.to_owned(), [true, false]),
        (format!("{computes}last(_, mine).\n"), [true, true]),
        (format!("{computes}:- set_prolog_flag(autoload, false).\n"), [true, true]),
    ] {
        let project =
            Project::new(&[("m.pl", module), ("lib.pl", ":- module(lib, [own/0]).\nown.\n"), ("far/other.pl", &other)]);
        project.hornlens(&["check", "--fix", "m.pl"]);
        assert_eq!(["own/0", "last/2"].map(|name| project.read("m.pl").contains(name)), kept, "{other}");
        project.hornlens(&["check", "--fix", "--unsafe-fixes", "m.pl"]);
        assert!(!project.read("m.pl").contains("own/0"));
    }
}

#[test]
fn a_file_is_reordered_unasked_only_if_it_is_known_to_be_code() {
    const FACTS: &str = "p(1).\nq(1).\np(2).\n";
    const RULES: &str = "p(1).\nq(X) :- p(X).\np(2).\n";
    for (text, other, is_fixed) in [
        (FACTS, "", false),
        (FACTS, ":- [m].\n", true),
        (FACTS, ":- [m].\ngo(Ts) :- F = 'm.pl', read_file_to_terms(F, Ts, []).\n", false),
        (RULES, "", true),
        (RULES, "go(F, T) :- open(F, read, S), read(S, T).\n", false),
        (RULES, ":- ['m.pl'].\ngo(F, T) :- open(F, read, S), read(S, T).\n", true),
    ] {
        let project = Project::new(&[("m.pl", text), ("other.pl", other)]);
        project.hornlens(&["check", "--fix"]);
        assert_eq!(project.read("m.pl") != text, is_fixed, "{text}{other}");
    }
}

#[test]
fn a_clause_is_not_moved_above_a_declaration() {
    let text = "p(1).\nq :- p(_).\n:- meta_predicate twice(0).\np(2) :- twice(q).\ntwice(G) :- G, G.\n";
    assert_eq!(fixed(text, &[]), format!(":- discontiguous(p/1).\n{text}"));
}

#[test]
fn code_is_dropped_only_on_request() {
    let text = ":- module(m, [sign/2, later/0]).\nsign(_, any) :- !.\nsign(0, any).\n";
    assert_eq!(fixed(text, &[]), text);
    assert_eq!(fixed(text, &["--unsafe-fixes"]), ":- module(m, [sign/2]).\nsign(_, any) :- !.\n");
}

#[test]
fn decisions_and_stubs_are_left_to_the_author() {
    for text in [
        "loop(L) :- cell(L, L).\ncell(L, [a|L]).\n",
        "main :- something_to_write(1).\n",
        ":- use_module(not_there).\n",
        // Only a table for the cross-referencer has it.
        "keep(Key) :- bb_put(Key, 1).\n",
        "space.\ngo(Codes) :- phrase(space, Codes).\n",
        "atom_length(a, 1).\n",
        "loop(L) :- L = [a|L].\n",
        "side(square(S), S).\ngo(S) :- side(triangle(1, 2), S).\n",
        "p(X). % hornlens: ignore singleton\n",
    ] {
        assert_eq!(fixed(text, &["--unsafe-fixes"]), text);
    }
}

#[test]
fn a_fix_in_one_file_counts_for_the_others() {
    let files = [
        ("main.pl", ":- module(main, [go/0]).\ngo :- greet(you).\n"),
        ("hi.pl", ":- module(hi, [greet/1]).\ngreet(_).\n"),
        ("start.pl", ":- use_module(main).\n"),
    ];
    let project = Project::new(&files);
    assert_eq!(project.hornlens(&["check", "--fix", "--unsafe-fixes"]).status, 0);
    assert!(project.read("main.pl").contains(":- use_module(hi)."));
    // A plain file may be another program.
    let project = Project::new(&[files[0], ("other/hi.pl", "greet(_).\n:- initialization(halt).\n")]);
    project.hornlens(&["check", "--fix", "--unsafe-fixes"]);
    assert_eq!(project.read("main.pl"), files[0].1);
}

#[test]
fn diff_changes_nothing() {
    let project = Project::new(&[("sub/m.pl", TWICE)]);
    for flags in [&["check", "--diff"][..], &["check", "--fix", "--diff"]] {
        let output = project.hornlens(flags);
        let diff =
            "--- sub/m.pl\n+++ sub/m.pl\n@@ -1,2 +1,2 @@\n-:- module(m, [p/0, p/0]).\n+:- module(m, [p/0]).\n p.\n";
        assert_eq!((output.status, &*output.stdout), (1, diff));
    }
    assert_eq!(project.read("sub/m.pl"), TWICE);
    project.write("sub/m.pl", ONCE);
    assert_eq!(project.hornlens(&["check", "--diff"]).status, 0);
    assert_eq!(project.hornlens(&["check", "--unsafe-fixes"]).stderr, "error: --unsafe-fixes needs --fix or --diff\n");
}

#[test]
fn a_file_that_cannot_be_written_keeps_its_diagnostics() {
    let project = Project::new(&[("a.pl", "p(X).\n"), ("b.pl", "q(X).\n")]);
    let mut permissions = project.path("a.pl").metadata().unwrap().permissions();
    permissions.set_readonly(true);
    std::fs::set_permissions(project.path("a.pl"), permissions).unwrap();
    let output = project.hornlens(&["check", "--fix", "--unsafe-fixes", "--format", "json"]);
    assert_eq!(output.stderr, "error: cannot write a.pl: it is read-only\nFixed 1 problem in 1 file: 1 singleton.\n");
    assert_eq!(
        (output.status, output.json().as_array().unwrap().len(), &output.json()[0]["file"]),
        (2, 1, &json!("a.pl"))
    );
}

#[test]
fn standard_input_is_checked_and_fixed_as_its_file_would_be() {
    let project = Project::new(&[("src/util.pl", "helper.\n"), ("src/main.pl", "on_disk.\n")]);
    let text = ":- ensure_loaded(util).\nmain(X) :- helper.\n";
    let found = |flags: &[&str]| {
        let all = project.piped(&[&["check", "-", "--format", "json"], flags].concat(), text).json();
        Value::from_iter(all.as_array().unwrap().iter().map(|one| json!([one["file"], one["code"]])))
    };
    assert_eq!(found(&["--stdin-path", "src/main.pl"]), json!([["src/main.pl", "singleton"]]));
    assert_eq!(found(&[])[0], json!(["<stdin>", "unresolved-import"]));
    let output = project.piped(&["check", "--fix", "--unsafe-fixes", "--stdin-path", "src/main.pl"], text);
    assert_eq!(
        (output.status, output.stdout, project.read("src/main.pl")),
        (0, text.replace("(X)", "(_X)"), "on_disk.\n".into())
    );
    assert!(output.stderr.starts_with("Fixed 1 problem"));
    assert_eq!(project.piped(&["check", "-", "src"], text).status, 2);
}

#[test]
fn statistics_count_by_code() {
    let project = Project::new(&[("m.pl", UNTIDY)]);
    let counts = [("discontiguous", 3), ("unused-import", 3)];
    let output = project.hornlens(&["check", "--statistics", "--format", "json"]);
    assert_eq!(output.json(), Value::from_iter(counts.map(|(code, count)| json!({"code": code, "count": count}))));
    let output = project.hornlens(&["check", "--statistics"]);
    assert!(output.status == 1 && output.stdout.starts_with("     3  discontiguous "), "{}", output.stdout);
    assert_eq!(project.hornlens(&["check", "--statistics", "--format", "sarif"]).status, 2);
}

#[test]
fn a_hook_leaves_excluded_files_alone() {
    let project = Project::new(&[("hornlens.toml", "exclude = ['vendor']"), ("vendor/a.pl", "p(X):-q.\n")]);
    for command in ["check", "fmt"] {
        assert_eq!(project.hornlens(&[command, "--force-exclude", "vendor/a.pl"]).status, 0);
    }
    assert_eq!(project.read("vendor/a.pl"), "p(X):-q.\n");
}

/// `text` after the one action of this kind, if there is one.
fn on_save(kind: &str, text: &str) -> Option<String> {
    let project = Project::new(&[("own.pl", ":- module(own, [own/0]).\nown.\n"), ("also.pl", "also.\n")]);
    let (mut client, uri) = (Client::start(Some(project.root())), project.uri("m.pl"));
    client.open(&uri, text);
    let context = json!({"diagnostics": [], "only": [kind], "triggerKind": 2});
    let params = json!({"textDocument": {"uri": uri}, "range": range(text, 0..0), "context": context});
    let actions = client.request("textDocument/codeAction", params);
    assert!(actions.as_array().unwrap().len() <= 1);
    Some(apply(text, &edits_for(&actions.get(0)?["edit"], &uri)))
}

#[test]
fn saving_applies_what_the_command_line_does() {
    assert_eq!(on_save("source.fixAll", UNTIDY).as_deref(), Some(TIDY));
    assert_eq!(on_save("source.fixAll.hornlens", &UNTIDY.replace('\n', "\r\n")), Some(TIDY.replace('\n', "\r\n")));
    assert_eq!((on_save("source.fixAll", TIDY), on_save("source.fixAll", SLIP)), (None, None));
}

#[test]
fn imports_are_dropped_merged_and_sorted() {
    let module = |imports: &str| {
        format!(":- module(m, [p/1]).\n{imports}\np(X) :- sum_list([], X), append(_, _, _), maplist(p, []).\n")
    };
    let before = "\
:- use_module(library(lists), [sum_list/2, last/2]).
:- use_module(library(pairs)).
:- use_module(library(apply)). % maplist
:- use_module(library(lists), [append/3, sum_list/2]).
:- use_module(library(apply)).
";
    let after =
        module(":- use_module(library(apply)). % maplist\n:- use_module(library(lists), [append/3, sum_list/2]).\n");
    assert_eq!(on_save("source.organizeImports", &module(before)).as_ref(), Some(&after));
    assert_eq!(on_save("source.organizeImports", &after), None);
}

#[test]
fn imports_whose_order_may_matter_stay() {
    for imports in [
        ":- use_module(own).\n:- ensure_loaded(also).\n",
        ":- use_module(library(lists)).\n:- use_module(own).\n:- use_module(library(apply)).\n",
        ":- use_module(library(lists)).\n\n:- use_module(library(apply)).\n",
        "% For append/3.\n:- use_module(library(lists)).\n:- use_module(library(apply)).\n",
        // The first declares the alias of the second.
        ":- use_module(library(pldoc)).\n:- use_module(pldoc(doc_html)).\n",
        // It is loaded for what it adds to a hook.
        ":- module(m, []).\n:- use_module(library(prolog_stack)).\n",
        // Each has its own {}/1.
        ":- use_module(library(clpr)).\n:- use_module(library(clpq)).\n",
        ":- use_module(library(lists), [member/2, % used\n append/3]).\n",
    ] {
        assert_eq!(on_save("source.organizeImports", &format!("{imports}p :- true.\n")), None, "{imports}");
    }
}
