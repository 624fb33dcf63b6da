//! The diagnostics' examples, messages and fixes. The marked cases run in `tests/it`.

mod blind_spots;
mod declared;
mod learners;
mod modes;
mod slips;
mod systems;
mod typing;

use super::{Diagnostic, LINTS, Severity};
use crate::fixture::Fixture;
use crate::syntax::Edit;

fn diagnostics(text: &str) -> Vec<Diagnostic> {
    let fixture = Fixture::new(text);
    fixture.snapshot.diagnostics(fixture.id).to_vec()
}

/// Each diagnostic of the file with the cursor, as `line: severity code`.
fn summary(text: &str) -> Vec<String> {
    let fixture = Fixture::new(text);
    let line = |found: &Diagnostic| fixture.file().source.position(found.span.start).0;
    let all = fixture.snapshot.diagnostics(fixture.id).iter();
    all.map(|found| format!("{}: {} {}", line(found), found.severity.name(), found.lint.code)).collect()
}

/// As [`summary`], without the hints.
fn problems(text: &str) -> Vec<String> {
    summary(text).into_iter().filter(|line| !line.contains(": hint ")).collect()
}

fn examples(explanation: &str) -> Vec<&str> {
    explanation.split("```prolog\n").skip(1).filter_map(|rest| rest.split("```").next()).collect()
}

/// The text of the file with the cursor after the fix with this title.
fn fixed(text: &str, title: &str) -> String {
    let fixture = Fixture::new(text);
    let fixes: Vec<_> = fixture.snapshot.diagnostics(fixture.id).iter().flat_map(|found| &found.fixes).collect();
    let fix = fixes.iter().find(|fix| fix.title == title).unwrap_or_else(|| panic!("no `{title}` in {fixes:#?}"));
    Edit::apply(fixture.file().source.text(), &fix.edits)
}

#[test]
fn each_first_example_is_reported_and_each_second_is_clean() {
    for lint in LINTS {
        let [bad, good] = examples(lint.explanation)[..] else { panic!("{} needs two examples", lint.code) };
        assert!(diagnostics(bad).iter().any(|found| found.lint.code == lint.code), "{}", lint.code);
        assert_eq!(summary(good), [""; 0], "{}", lint.code);
    }
}

#[test]
fn no_fix_of_an_example_adds_a_syntax_error_and_each_removes_its_diagnostic() {
    for lint in LINTS {
        for text in ["\n", "\r\n"].map(|newline| examples(lint.explanation)[0].replace('\n', newline)) {
            for fix in
                diagnostics(&text).iter().filter(|found| found.lint.code == lint.code).flat_map(|found| &found.fixes)
            {
                let after = Edit::apply(&text, &fix.edits);
                let left: Vec<&str> = diagnostics(&after).iter().map(|found| found.lint.code).collect();
                let before = diagnostics(&text).iter().filter(|found| found.lint.code == lint.code).count();
                let fewer = left.iter().filter(|&&code| code == lint.code).count() < before;
                assert!(fewer && !left.contains(&"syntax"), "{}:\n{after}\n{left:?}", fix.title);
                assert_eq!(
                    after.matches('\r').count(),
                    if text.contains('\r') { after.matches('\n').count() } else { 0 }
                );
            }
        }
    }
}

#[test]
fn the_manual_has_the_same_explanations() {
    const MARK: &str = "<!-- What follows is made from src/lints by `UPDATE_DOCS=1 cargo test manual`. -->\n\n";
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/docs/diagnostics.md");
    let manual = std::fs::read_to_string(path).unwrap().replace("\r\n", "\n");
    let pages: Vec<String> = LINTS.iter().map(|lint| lint.page()).collect();
    let expected = format!("{}{MARK}{}", manual.split_once(MARK).unwrap().0, pages.join("\n"));
    if std::env::var_os("UPDATE_DOCS").is_some() {
        std::fs::write(path, &expected).unwrap();
    }
    assert_eq!(std::fs::read_to_string(path).unwrap().replace("\r\n", "\n"), expected);
}

#[test]
fn a_cycle_is_spelled_out_and_points_at_its_other_part() {
    let text = "link(A, B) :-\n    A = left(B),\n    B = right(A).\n";
    let [cycle] = &diagnostics(text)[..] else { panic!() };
    assert_eq!(
        cycle.message,
        "this goal can succeed only by building a cyclic term: it needs `B = right(left(B))`, so `B` would contain \
         itself, given `A = left(B)`"
    );
    assert_eq!((&text[cycle.span.range()], &text[cycle.related[0].span.range()]), ("B = right(A)", "A = left(B)"));
}

#[test]
fn a_cycle_within_one_goal_names_each_binding() {
    assert!(
        diagnostics("p(X, Y) :- g(X, X) = g(Y, f(Y)).")[0].message.contains("it needs `X = f(Y)` and `Y = X`, so `X`")
    );
}

#[test]
fn with_the_occurs_check_on_the_goal_is_said_to_fail() {
    let found = diagnostics(":- set_prolog_flag(occurs_check, true).\np(X) :- X = f(X).\n");
    assert!(found[0].message.starts_with("this goal always fails, because the occurs check is on"));
}

#[test]
fn a_miss_names_the_nearest_head_and_the_argument() {
    let found = diagnostics("paint(car, red).\npaint(door, green).\np :- paint(door, gren).\n");
    assert_eq!(
        found[0].message,
        "this call always fails: no clause of paint/2 matches; in argument 2, the nearest head `paint(door, green)` \
         has `green` where the call has `gren` (did you mean `green`?)"
    );
}

#[test]
fn a_miss_is_found_in_a_large_table() {
    let facts: String = (0..3000).map(|n| format!("edge(node({n}), {}).\n", n % 2)).collect();
    let calls = "a :- edge(node(7), 1).\nb :- edge(node(7), 0).\nc :- edge(node(3000), _).\n";
    assert_eq!(summary(&format!("{calls}{facts}")), ["2: warning no-matching-clause", "3: warning no-matching-clause"]);
}

#[test]
fn covered_clauses_are_found_among_few_general_ones_and_among_many() {
    for count in [2, 500] {
        let clauses = |body: &str| (0..count).map(|n| format!("f(k({n}), _){body}.\n")).collect::<String>();
        let last = "f(k(1), a).\nf(k(-1), a).\n";
        assert_eq!(summary(&(clauses("") + last)), [format!("{}: hint subsumed-fact", count + 1)]);
        assert_eq!(summary(&(clauses(" :- !") + last)), [format!("{}: warning unreachable-clause", count + 1)]);
    }
}

#[test]
fn doubtful_failures_are_hints() {
    let text = "c(red).\nc(blue).\nlevel(1).\na :- \\+ c(pink).\nb :- level(2).\nd :- level(L), L = 2.\n";
    assert_eq!(summary(text), ["4: hint no-matching-clause", "5: hint no-matching-clause", "6: hint never-unifies"]);
    assert_eq!(summary("p(_X, _X).\n"), ["1: hint singleton"]);
}

#[test]
fn probes_and_guessed_heads_cause_no_warnings() {
    assert_eq!(summary(":- if(( X = f(X), other_systems(X) )).\n:- endif.\n"), [""; 0]);
    assert_eq!(summary("city(new york).\np :- city(_).\n"), ["1: error syntax"]);
}

#[test]
fn a_file_of_tests_has_the_operators_and_private_predicates_of_its_module() {
    let module = "%- m.pl\n:- module(m, []).\n:- op(700, xfx, likes).\na likes b.\n";
    assert_eq!(summary(&format!("{module}%- m.plt\n$0p :- a likes b, gone.\n")), ["1: warning undefined-predicate"]);
}

#[test]
fn bindings_cross_modules() {
    let shapes = "%- shapes.pl\n:- module(shapes, [origin/1]).\norigin(P) :- P = point(0, 0).\n";
    let main = "%- main.pl\n$0:- use_module(shapes, [origin/1 as zero]).\np :- zero(P), P = point(_).\n";
    assert_eq!(summary(&format!("{shapes}{main}")), ["2: warning never-unifies"]);
}

#[test]
fn exercises_in_one_folder_stay_apart() {
    let files = "%- util.pl\nshared.\n%- one.pl\n:- [util].\nmain :- shared.\nhelper.\ncolour(red).\n";
    let two = "%- two.pl\n$0:- [util].\nmain :- shared, helper.\ncolour(blue).\ncolour(pink).\np :- colour(red).\n";
    assert_eq!(summary(&format!("{files}{two}")), ["2: warning undefined-predicate", "5: warning no-matching-clause"]);
}

#[test]
fn what_another_file_may_add_keeps_a_predicate_open() {
    let part = "%- part.pl\n$0c(red).\nc(blue).\np :- c(pink), from_loader.\n";
    for loader in [":- dynamic c/1.", ":- multifile c/1.", "goal_expansion(c(_), true).", "more :- assertz(c(pink))."] {
        assert_eq!(problems(&format!("{part}%- load.pl\n{loader}\n:- [part].\nfrom_loader.\n")), [""; 0], "{loader}");
    }
    assert_eq!(summary(&format!("{part}%- load.pl\n:- [part].\nfrom_loader.\n")), ["3: warning no-matching-clause"]);
}

#[test]
fn suppression_comments_reach_one_clause_or_the_file() {
    let (cycle, lonely) = ("a(X) :- X = f(X).", "b(Y).");
    assert_eq!(summary(&format!("% hornlens: ignore occurs-check\n{cycle}\n{lonely}\n")), ["3: warning singleton"]);
    assert_eq!(
        summary(&format!("{cycle} % hornlens: ignore occurs-check, singleton\n{lonely}\n")),
        ["2: warning singleton"]
    );
    assert_eq!(
        summary("a(X, Y) :-\n    /* hornlens: ignore occurs-check -- a ring */\n    X = f(X).\n"),
        ["1: warning singleton"]
    );
    assert_eq!(
        summary(&format!("{lonely}\n{cycle}\n% hornlens: ignore-file singleton\n")),
        ["2: warning occurs-check"]
    );
    assert_eq!(summary(&format!("% hornlens: ignore-file\n{lonely}\n{cycle}\n")), [""; 0]);
    assert_eq!(summary("b(Y, '% hornlens: ignore singleton').\n"), ["1: warning singleton"]);
}

#[test]
fn settings_change_severities() {
    let text = "%- main.pl\nb(Y).\na(X) :- X = f(X).\n%- hornlens.toml\n[severity]\nsingleton = 'off'\noccurs-check = 'error'\n";
    assert_eq!(diagnostics(text).iter().map(|found| found.severity).collect::<Vec<_>>(), [Severity::Error]);
}

#[test]
fn a_new_predicate_generalizes_all_its_calls() {
    let text = "a(Name) :- log(info, user(Name), 1).\nb :- log(info, user(root), 2).\n";
    assert_eq!(
        fixed(text, "Create log/3"),
        "a(Name) :- log(info, user(Name), 1).\n\nlog(info, user(_Name), _).\nb :- log(info, user(root), 2).\n"
    );
}

#[test]
fn imports_go_into_a_list_or_after_the_header() {
    let other = "%- lib/other.pl\n:- module(other, [one/0, two/0]).\none.\ntwo.\n%- main.pl\n$0";
    assert_eq!(
        fixed(&format!("{other}:- module(main, [p/0]).\n\np :- two.\n"), "Import two/0 from 'lib/other'"),
        ":- module(main, [p/0]).\n:- use_module('lib/other').\n\np :- two.\n"
    );
    assert_eq!(
        fixed(&format!("{other}:- use_module(lib/other, [one/0]).\np :- one, two.\n"), "Import two/0 from 'lib/other'"),
        ":- use_module(lib/other, [one/0, two/0]).\np :- one, two.\n"
    );
}

#[test]
fn moving_and_removing_keep_comments() {
    assert_eq!(
        fixed("a(1). % one\nb(1).\na(2). % two\na(3).\nc.\n", "Move it to the other clauses of a/1"),
        "a(1). % one\na(2). % two\na(3).\nb(1).\nc.\n"
    );
    assert_eq!(
        fixed(":- module(m, [a/0, % kept\n    b/0]).\na.\n", "Remove b/0 from the exports"),
        ":- module(m, [a/0 % kept\n]).\na.\n"
    );
}

#[test]
fn a_predicate_that_a_directive_declares_through_code_may_be_discontiguous() {
    for (directive, code, lines) in [
        ("true", "setup :- discontiguous(a/1).", &[4, 5][..]),
        ("setup", "setup :- true.", &[4, 5]),
        ("setup", "setup :- context_module(M), declare(M).\ndeclare(M) :- M:discontiguous((a/1, c/2)).", &[5]),
        ("setup", "setup :- context_module(M), multifile([M:b/1]).", &[4]),
        ("forall(member(P, [a/1, b/1]), discontiguous(P))", "", &[]),
        ("discontiguous(c/1)", "", &[4, 5]),
    ] {
        let found = summary(&format!(":- {directive}.\na(1).\nb(1).\na(2).\nb(2).\n{code}\n"));
        assert_eq!(found, Vec::from_iter(lines.iter().map(|line| format!("{line}: warning discontiguous"))), "{code}");
    }
}

#[test]
fn a_call_is_said_to_fail_only_if_it_cannot_raise() {
    let outcome = |text: &str| diagnostics(text).pop().unwrap().message.split(':').next().unwrap().to_owned();
    assert_eq!(outcome("m(M) :- must_be(atom, M), M = fast.\np :- m(slow).\n"), "this call cannot succeed");
    assert_eq!(outcome("m(X, X).\nm(_, M) :- throw(M), M = c.\np :- m(a, b).\n"), "this call cannot succeed");
    assert_eq!(outcome(":- det(m/1).\nm(a).\nm(b).\np :- m(c).\n"), "this call raises a determinism error");
    assert_eq!(outcome("m(a) => true.\nm(b) => true.\np :- m(c).\n"), "this call raises an existence error");
    assert_eq!(summary("g --> [a].\np :- phrase(g, a).\n"), ["2: warning wrong-type"]);
}

#[test]
fn a_message_shows_a_goal_as_it_is_called_and_no_hidden_argument_by_number() {
    let family = "parent(tom, bob).\nparent(bob, ann).\ngrand(X, Z) :- parent(X, Y), parent(Y, Z).\n";
    assert!(
        diagnostics(&format!("{family}p :- grand(tom, tom).\n"))[0].message.contains("leads to `parent(bob, tom)`")
    );
    assert!(diagnostics("g --> [a].\np :- phrase(g, [b]).\n")[0].message.contains("; in the input, "));
}

#[test]
fn a_test_builds_no_cycle() {
    let tests = ["e(H-T) :- H == T.", "e(H-T) :- unify_with_occurs_check(H, T).", "e(H-T) :- var(H), H = T."];
    for test in tests.into_iter().chain(["e(H-H) => true.\ne(_) => fail.", "e(Q) :- f(Q).\nf(H-T) :- H == T."]) {
        assert_eq!(summary(&format!("{test}\np :- e([a|T]-T).\n")), [""; 0], "{test}");
    }
    assert_eq!(summary("e(A, B, H-T) :- A == B, H = T.\np(A) :- e(A, _, [a|T]-T).\n"), ["2: warning occurs-check"]);
}

#[test]
fn the_occurs_check_is_taken_to_be_on_only_if_it_surely_is() {
    let on = ":- set_prolog_flag(occurs_check, true).";
    for flag in [format!(":- if(fail).\n{on}\n:- endif."), format!("{on}\nq :- set_prolog_flag(occurs_check, false).")]
    {
        assert!(diagnostics(&format!("{flag}\np(X) :- X = f(X).\n"))[0].message.contains("only by building"));
    }
}

#[test]
fn a_flag_in_doubt_hides_only_what_it_would_change() {
    let calls = "g(\"ab\", 1).\ng(x, 2).\np :- g([a, b], _).\nq :- g(x, 3).\n";
    let setting = "set_prolog_flag(double_quotes, chars)";
    for flag in [format!(":- ( fail -> {setting} ; true )."), format!("s :- {setting}. :- s.")] {
        assert_eq!(
            summary(&format!("{flag}\n{calls}")),
            ["2: hint partly-checked", "5: warning no-matching-clause"],
            "{flag}"
        );
    }
}

#[test]
fn a_predicate_may_only_look_static() {
    for opening in [
        ":- maplist(dynamic, [c/1]).",
        "state(c/1).\n:- forall(state(P), dynamic(P)).",
        "open(Name) :- dynamic(Name/1).\nq :- open(c).",
        "q :- abolish(c/1).",
        "q(File) :- [File].",
        "q :- consult('saved.pl').",
    ] {
        assert_eq!(problems(&format!("{opening}\nc(red).\nc(blue).\np :- c(pink).\n")), [""; 0], "{opening}");
    }
    let other = ":- forall(member(P, [d/1]), dynamic(P)).\nc(red).\nc(blue).\np :- d(_), c(pink).\n";
    assert_eq!(summary(other), ["4: warning no-matching-clause"]);
}

#[test]
fn a_lambda_keeps_the_variables_that_it_declares_free() {
    let text = |free| format!("s(a, 1).\ns(b, 2).\np(L) :- S = c, maplist({free}[N]>>s(S, N), L).\n");
    assert_eq!(summary(&text("")), [""; 0]);
    assert_eq!(summary(&text("{S}/")), ["3: warning no-matching-clause"]);
}

#[test]
fn goals_and_nonterminals_that_are_mixed_up_get_braces_or_phrase() {
    assert_eq!(fixed("g --> [a], write(hi).\n", "Put the goal in braces"), "g --> [a], { write(hi) }.\n");
    let phrase = |call: &str| {
        let text = fixed(&format!("g --> [a].\nh(_) --> [b].\np :- {call}."), "Call it through phrase/2");
        text.rsplit(":- ").next().unwrap().to_owned()
    };
    assert_eq!(
        ["g", "g([a])", "h(1, [b])"].map(phrase),
        ["phrase(g, Input).", "phrase(g, [a]).", "phrase(h(1), [b])."]
    );
}

#[test]
fn a_predicate_that_a_hook_of_the_same_name_calls_is_used() {
    let text = ":- module(m, []).\n:- multifile prolog:message//1.\nprolog:message(m(M)) --> message(M).\nmessage(a) --> [].\n";
    assert_eq!(summary(text), [""; 0]);
}
