//! What each blind spot holds back, what it leaves checked, and what is said about it.

use super::{diagnostics, problems, summary};
use crate::fixture::Fixture;

/// An unmatched call on its first line, and an unknown name on its second.
const FAULTS: &str = "a :- size(huge).\nb :- nowhere(1).\nsize(small).\nsize(large).\n";

/// What is said of the two faults under some lines, and whether there is a notice.
fn under(lines: &str) -> (String, String, bool) {
    let (found, first) = (summary(&format!("{lines}\n{FAULTS}")), lines.lines().count() + 1);
    let at = |line: usize, code: &str| {
        let severity =
            |found: &String| Some(found.strip_prefix(&format!("{line}: "))?.strip_suffix(code)?.trim().to_owned());
        found.iter().find_map(severity).unwrap_or_default()
    };
    let has_notice =
        found.iter().any(|found| found.ends_with("partly-checked") || found.ends_with("unresolved-import"));
    (at(first, "no-matching-clause"), at(first + 1, "undefined-predicate"), has_notice)
}

#[test]
fn a_hook_whose_output_is_unknown_joins_only_predicates_that_may_take_its_clauses() {
    let hook = "term_expansion(table(Name), Clause) :- Clause =.. [Name, huge].";
    let unmatched = |lines: &str| under(&format!("{hook}\n{lines}\nbetween_them.")).0;
    assert_eq!(unmatched("table(colour)."), "warning");
    for lines in [
        "table(size).",
        ":- discontiguous(size/1).\ntable(colour).",
        ":- style_check(-discontiguous).\ntable(colour).",
        "table(colour).\nheader((:- discontiguous(_))).",
    ] {
        assert_eq!(unmatched(lines), "hint", "{lines}");
    }
    let beside = format!("{hook}\na :- size(huge).\nsize(small).\nsize(large).\ntable(colour).\nlast.\n");
    assert_eq!(problems(&beside), [""; 0]);
}

#[test]
fn what_is_bounded_leaves_the_rest_checked() {
    for lines in [
        "term_expansion(:- twin(A), Out) :- findall(twin(A, B), member(B, [x, y]), Out).\n:- twin(a).",
        "term_expansion(:- twin(A), Out) :- ( A = [] -> Out = [] ; maplist(one, A, Out) ).\none(A, twin(A)).\n:- twin([]).",
        "term_expansion(_, _) :- write(seen), fail.",
        "user:term_expansion(_, []) :- prolog_load_context(module, other).",
        "term_expansion(unused(X), X).",
        "goal_expansion(old(X), new(X)).",
        "p(X) :- forall(member(F, [seen(X), heard(X)]), assertz(F)).",
        "p(X) :- F =.. [seen, X], assertz(F).",
        "p(F) :- consult(settings:F).",
        "p(Steps) :- Steps = [consult(_), use_module(_)].",
        ":- use_module(library(chr)).\n:- chr_constraint leq/2.\np :- leq(1, 2).",
        ":- use_module(library(persistency)).\n:- persistent f(x:atom).\np :- assert_f(a), retractall_f(_), f(_).",
        ":- use_module(library(pce)).\np :- send(a, b, c, d, e, f, g, h, i, j, k, l).",
        ":- if(fail).\n:- use_module(gone).\n:- endif.",
    ] {
        assert_eq!(under(lines), ("warning".into(), "warning".into(), false), "{lines}");
    }
}

#[test]
fn what_is_unbounded_turns_warnings_into_hints_and_says_so() {
    for (lines, unmatched) in [
        ("p(F) :- assertz(F).", "warning"),
        ("p(F) :- assertz(F), F = seen(_).", "warning"),
        ("p(F) :- ( F = seen(_) ; true ), assertz(F).", "warning"),
        (":- use_foreign_library(foreign(x)).", "warning"),
        (":- set_prolog_flag(unknown, fail).", "warning"),
        ("p(F) :- consult(F).", "hint"),
        (":- use_module(gone).", "hint"),
        ("term_expansion(make(X), X).\nmake(y).", "warning"),
        ("term_expansion(make(X), X).\nmake(size(_)).", "hint"),
        ("term_expansion(X, Y) :- read(Y), X \\== Y.", "hint"),
        ("goal_expansion(X, Y) :- read(Y), X \\== Y.", "hint"),
    ] {
        assert_eq!(under(lines), (unmatched.into(), "hint".into(), true), "{lines}");
    }
}

#[test]
fn a_blind_spot_that_makes_no_difference_gets_no_notice() {
    let fixture = Fixture::new("p(F) :- assertz(F).\nq :- p(a).\n");
    assert_eq!((fixture.snapshot.diagnostics(fixture.id).len(), fixture.snapshot.coverage(fixture.id)), (0, (2, 2)));
    let fixture = Fixture::new("p(F) :- assertz(F).\nq :- p(heard), heard.\nr :- a b.\ns.\n");
    assert_eq!(fixture.snapshot.coverage(fixture.id), (2, 4));
}

#[test]
fn what_a_hook_or_a_goal_plainly_makes_is_defined() {
    let made =
        "term_expansion(twins(A), [twin(A), (:- dynamic(seen/1)), (word(A) --> [])]).\ntwins(a).\ntwin(b).\ntwin(c).\n";
    assert_eq!(problems(&format!("{made}p :- twin(a), seen(_), phrase(word(_), []).\n")), [""; 0]);
    assert_eq!(summary(&format!("{made}p :- twin(a, b).\n")).last().unwrap(), "5: warning undefined-predicate");
    assert_eq!(summary("p(X) :- F = seen(X), assertz(F).\nq :- seen(_).\n"), [""; 0]);
}

#[test]
fn what_a_hook_makes_in_an_included_file_is_part_of_the_predicate() {
    for hook in ["term_expansion(more(X), c(X)).", "term_expansion(more(X), Y) :- read(X, Y)."] {
        let text = format!("{hook}\nc(a).\nc(b).\n:- include(part).\np :- c(z).\n%- part.pl\nmore(z).\n");
        assert_eq!(problems(&text), [""; 0], "{hook}");
    }
}

#[test]
fn a_meta_interpreter_may_answer_what_the_program_lists() {
    let prover = "prove(G) :- askable(G) ; clause(G, B), prove(B).\naskable(small(_)).\n";
    assert_eq!(
        summary(&format!("{prover}pet(X) :- small(X),\n    furry(X).\n")),
        ["3: hint partly-checked", "4: warning undefined-predicate"]
    );
}

#[test]
fn evidence_counts_where_a_name_could_come_from_out_of_sight() {
    let open = "p(F) :- assertz(F).\nprice(tea, 3).\n";
    assert_eq!(summary(&format!("{open}q :- price(tea), pirce(tea, _).\n")), ["3: warning undefined-predicate"; 2]);
    assert_eq!(summary(&format!("{open}q :- p(price(tea)), price(tea).\n")), ["1: hint partly-checked"]);
    let foreign = ":- use_foreign_library(foreign(x)).\nopen_it(X) :- open_it(X, []), open_it_(X).\n";
    assert_eq!(problems(foreign), [""; 0]);
    let twice = summary(&format!("{open}q :- other, other.\n"));
    assert_eq!(twice, ["1: hint partly-checked", "3: hint undefined-predicate"]);
}

#[test]
fn a_hook_acts_only_on_what_is_loaded_after_it() {
    let hook = "user:term_expansion(_, Y) :- read(Y).";
    assert_eq!(problems(&format!("a :- c(x).\nc(y).\nc(z).\n{hook}\n")), ["1: warning no-matching-clause"]);
    let files = format!("%- m.pl\n$0:- module(m, []).\n{FAULTS}%- hook.pl\n:- module(hook, []).\n{hook}\n%- main.pl\n");
    assert_eq!(problems(&format!("{files}:- use_module(m).\n:- use_module(hook).\n")).len(), 2);
    for loads in [":- use_module(hook).\n:- use_module(m).", "go :- use_module(m).\n:- use_module(hook)."] {
        assert_eq!(problems(&format!("{files}{loads}\n")), [""; 0], "{loads}");
    }
}

#[test]
fn a_notice_points_at_its_cause_in_another_file() {
    let found = diagnostics(
        "%- m.pl\n$0:- module(m, [b/0]).\nb :- nowhere.\n%- main.pl\n:- use_module(m).\n:- use_module(gone).\n",
    );
    let notice = found.iter().find(|found| found.lint.code == "partly-checked").unwrap();
    assert!(notice.message.starts_with("an import in main.pl that was not found may define"), "{}", notice.message);
    assert_eq!(notice.related[0].span.range(), 32..36);
}

#[test]
fn what_may_define_names_in_user_excuses_no_export() {
    let module = "%- m.pl\n$0:- module(m, [b/0]).\n";
    assert_eq!(
        summary(&format!("{module}%- main.pl\n:- use_module(m).\np(F) :- assertz(F).\n")),
        ["1: warning undefined-export"]
    );
    assert_eq!(summary(&format!("{module}:- use_foreign_library(m).\n")), ["2: hint partly-checked"]);
}

#[test]
fn what_a_module_imports_into_user_reaches_the_others() {
    for load in ["user:use_module(tools)", "use_module(user:tools)"] {
        let others =
            format!("%- setup.pl\n:- module(setup, []).\n:- {load}.\n%- tools.pl\n:- module(tools, [t/0]).\nt.\n");
        assert_eq!(summary(&format!(":- module(m, [p/0]).\np :- t.\n{others}")), [""; 0], "{load}");
    }
}

#[test]
fn under_a_hook_the_whole_analysis_runs_and_gives_hints() {
    let hook = "term_expansion(Old, New) :- nb_getval(rewriter, Rule), call(Rule, Old, New).\n";
    let code = "loop(L) :- L = [a|L].\nsize(N) :- atom_length(_, N).\n";
    assert_eq!(problems(code), ["1: warning occurs-check", "2: warning unbound-argument"]);
    let found = diagnostics(&format!("{hook}{code}"));
    let doubtful = found.iter().filter(|found| found.message.starts_with("unless an expansion hook changes that, "));
    assert_eq!(Vec::from_iter(doubtful.map(|found| found.lint.code)), ["occurs-check", "unbound-argument"]);
    assert_eq!(problems(&format!("{hook}{code}")), [""; 0]);
}

#[test]
fn a_file_that_may_be_consulted_by_a_computed_name_may_use_what_its_loader_has() {
    let loader = "%- loader.pl\n:- module(loader, [add/1]).\nadd(File) :- consult(File).\nhelper.\n";
    assert_eq!(summary(&format!("p :- helper.\n{loader}")), ["1: hint undefined-predicate"]);
    assert_eq!(summary(&format!("p :- gone.\n{loader}")), ["1: warning undefined-predicate"]);
}

#[test]
fn the_styles_of_other_systems_are_followed() {
    for directive in ["no_style_check(single_var)", "no_style_check(all)", "set_prolog_flag(singleton_warning, off)"] {
        assert_eq!(summary(&format!("p(X).\n%- load.pl\n:- {directive}.\n:- [main].\n")), [""; 0], "{directive}");
    }
}

#[test]
fn a_function_on_dicts_can_be_exported() {
    assert_eq!(
        problems(":- module(point, [size/2, moved/3]).\nP.size() := P.x.\nP.moved(X) := P.put(x, X).\n"),
        [""; 0]
    );
}

#[test]
fn a_suppressed_call_leaves_the_other_calls_of_its_name() {
    let text = "a :- gone. % hornlens: ignore undefined-predicate\nb :- gone.\nc :- gone.\n";
    assert_eq!(summary(text), ["2: warning undefined-predicate"]);
    assert_eq!(diagnostics(text)[0].related.len(), 1);
}

#[test]
fn one_missing_operator_is_one_error() {
    let found = diagnostics(&(0..12).map(|n| format!("p(X) :- X #= {n}.\n")).collect::<String>());
    assert!(matches!(&found[..], [one] if one.message.ends_with("not loaded here (and 11 more places)")), "{found:#?}");
}

#[test]
fn an_answer_set_program_with_few_signs_is_known_by_its_neighbours() {
    let others = |count| (0..count).map(|n| format!("%- {n}.pl\n#show p/{n}.\n")).collect::<String>();
    let (negated, plain) = ("p :- not q.\nq.\n", "a(1).\nb.\na(2).\n");
    assert_eq!(summary(&format!("{negated}{}", others(1))), ["1: hint partly-checked"]);
    assert_eq!(summary(&format!("{plain}{}", others(1))), ["3: warning discontiguous"]);
    assert_eq!(summary(&format!("{plain}{}", others(5))), ["1: hint partly-checked"]);
}

#[test]
fn a_branch_is_checked_as_far_as_its_condition_is_known() {
    let branches = |condition| summary(&format!(":- if({condition}).\na :- one.\n:- else.\na :- two.\n:- endif.\n"));
    assert_eq!(
        branches("current_prolog_flag(dialect, swi)"),
        ["2: warning undefined-predicate", "3: hint partly-checked"]
    );
    assert_eq!(branches("\\+ true"), ["1: hint partly-checked", "4: warning undefined-predicate"]);
    assert_eq!(branches("current_predicate(one/0)"), ["3: hint partly-checked", "4: hint undefined-predicate"]);
}

#[test]
fn a_test_is_checked_unless_it_is_meant_to_fail_there() {
    let test = |text| summary(&format!("c(a).\nc(b).\n:- begin_tests(u).\n{text}\n:- end_tests(u).\n"));
    assert_eq!(test("test(t, [nondet]) :- c(x)."), ["4: warning no-matching-clause"]);
    assert_eq!(test("test(t, all(X == [a])) :- X = x, c(X)."), ["4: warning no-matching-clause"]);
    assert_eq!(test("test(t, fail) :- c(x), c(a)."), ["4: hint no-matching-clause"]);
    for meant in ["test(t, fail) :- c(a), c(x).", "test(t, all(X == [])) :- X = x, c(X).", "test(t) :- \\+ c(x)."] {
        assert_eq!(test(meant), [""; 0], "{meant}");
    }
}

#[test]
fn a_path_that_is_computed_in_a_usual_way_is_followed() {
    let add = "asserta(user:file_search_path(app, Dir))";
    for lines in [
        format!(":- prolog_load_context(directory, D), atom_concat(D, '/x/lib', Dir), {add}."),
        format!(":- prolog_load_context(file, F), file_directory_name(F, D), atomic_list_concat([D, x, lib], /, Dir), {add}."),
        format!("top(D) :- source_file(top(_), F), relative_file_name(D, F, x).\n:- top(D), directory_file_path(D, lib, Dir), {add}."),
        format!("user:file_search_path(top, x).\n:- absolute_file_name(top(lib), Dir), {add}."),
        "user:file_search_path(app, Dir) :- source_location(F, _), file_directory_name(F, D), format(atom(Dir), '~w/x/lib', [D]).".into(),
    ] {
        let found = summary(&format!("{lines}\n:- use_module(app(m)).\np :- c(x).\n%- x/lib/m.pl\n:- module(m, [c/1]).\nc(a).\nc(b).\n"));
        assert!(matches!(&found[..], [only] if only.ends_with("warning no-matching-clause")), "{lines}: {found:?}");
    }
    let pack = "%- packs/one/prolog/m.pl\n:- module(m, [c/1]).\nc(a).\nc(b).\n";
    let found = summary(&format!(":- attach_packs(packs).\n:- use_module(library(m)).\np :- c(x).\n{pack}"));
    assert_eq!(found, ["3: warning no-matching-clause"]);
    let load = ":- prolog_load_context(directory, D), atom_concat(D, '/part', F), consult(F).\np :- c(x).\n%- part.pl\nc(a).\nc(b).\n";
    assert_eq!(summary(load), ["2: warning no-matching-clause"]);
}

#[test]
fn files_that_are_put_together_by_hand_are_known() {
    for name in ["test_lamp.pl", "lamp_test.pl", "lamp_tests.plt", "lamp.plt"] {
        let found = summary(&format!("%- {name}\nt :- on(c).\n%- lamp.pl\non(a).\non(b).\n"));
        assert_eq!(found, ["1: warning no-matching-clause"], "{name}");
    }
    let found = diagnostics("main :- river(_).\n%- rivers.pl\nriver(rhine).\n");
    assert!(found[0].message.contains("rivers.pl has it") && found[0].severity == super::Severity::Hint);
    assert_eq!(
        summary("%- sub/a.pl\nmain :- river(_).\n%- rivers.pl\nriver(rhine).\n"),
        ["1: hint undefined-predicate"]
    );
    assert_eq!(summary("main :- river(_).\n%- far/rivers.pl\nriver(rhine).\n"), ["1: hint undefined-predicate"]);
    assert_eq!(summary("?- river(_).\n%- far/rivers.pl\nriver(rhine).\n"), ["1: hint undefined-predicate"]);
    assert_eq!(summary("main :- river(_).\n%- other.pl\nmain.\nriver(rhine).\n"), ["1: warning undefined-predicate"]);
    assert_eq!(summary("a(X).\nb.\na(2).\na b.\n%- reader.pl\np :- see('main.pl').\n"), ["4: error syntax"]);
}

#[test]
fn a_file_that_is_no_prolog_gets_one_notice_and_a_beginner_gets_errors() {
    for (text, cause) in [
        ("#show p/1.\n{ p(1..3) }.\n:- p(X), not q(X).\n", "an answer set program"),
        ("set terminal png\nplot \"d.dat\" using 1:2\n", "a gnuplot script"),
        ("-keep class a.** { *; }\n", "ProGuard rules"),
        ("all:\n\t$(MAKE) -C src\n", "a makefile"),
        ("predicates\n  likes(symbol)\nclauses\n  likes(tea).\n  likes(X) if hot(X).\n", "Turbo or Visual Prolog"),
        (&"Some words, and more words.\n".repeat(12), "another language"),
    ] {
        let found = diagnostics(text);
        assert!(
            matches!(&found[..], [one] if one.message.contains(cause) && one.lint.code == "partly-checked"),
            "{text}{found:#?}"
        );
    }
    for text in [
        "# show the facts\nlikes(a, b).\n",
        "küçük(a b).\nküçük(c d).\nküçük(e f).\n",
        "p(X) :- not q(X).\nq(a).\n",
        &"likes(ann b).\n".repeat(30),
    ] {
        assert!(summary(text).iter().all(|line| line.ends_with("error syntax")) && !summary(text).is_empty(), "{text}");
    }
}

#[test]
fn an_interpreter_leaves_nothing_proved_from_the_first_call_that_it_could_answer() {
    let program = "solve(G) :- G == true ; clause(G, B), solve(B).\ncolour(red).\ncolour(green).\n";
    for header in ["", ":- module(m, [solve/1, p/0]). "] {
        for (body, report) in [
            ("colour(blue)", "4: hint no-matching-clause"),
            ("colour(X), Y is X + 1, print(Y)", "4: hint wrong-type"),
            ("atom_length(_, _), colour(red)", "4: warning unbound-argument"),
        ] {
            assert_eq!(summary(&format!("{header}{program}p :- {body}.\n")), [report], "{header}{body}");
        }
    }
}

#[test]
fn a_module_is_an_interpreter_only_if_a_recursion_reads_bodies() {
    for (code, severity) in [
        ("go(G) :- rule(G, B), maplist(go, B). rule(G, [B]) :- clause(G, B).", "hint"),
        ("go(G) :- forall(clause(G, B), print(B)).", "warning"),
        ("go([]). go([G|Gs]) :- clause(G, _), go(Gs).", "warning"),
    ] {
        let text = format!(":- module(m, [go/1, p/0]).\n{code}\ncolour(red). colour(green).\np :- colour(blue).\n");
        assert_eq!(summary(&text), [format!("4: {severity} no-matching-clause")], "{code}");
    }
}

#[test]
fn a_duplicate_is_proved_idle_only_without_effects() {
    for (text, reports) in [
        ("p(X) :- q(X).\np(X) :- q(X).\nq(1).\n", &["2: warning duplicate-clause"][..]),
        ("p :- q.\np :- q.\nq :- write(a).\n", &["2: hint duplicate-clause"]),
        ("p(f(a)) :- !, write(a).\np(f(a)) :- !, write(a).\n", &["2: warning duplicate-clause"]),
        ("p :- q.\np :- assertz(q), fail.\np :- q.\n:- dynamic q/0.\n", &["3: hint duplicate-clause"]),
        (":- table p(_, sum).\np(k, 1).\np(k, 1).\n", &[]),
    ] {
        assert_eq!(summary(text), reports, "{text}");
    }
}
