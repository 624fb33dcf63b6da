//! The likely slips: what is reported, what its fix makes of it, and the idioms that are left alone.

use super::super::lint::Basis;
use super::{diagnostics, fixed, summary};
use crate::syntax::Edit;

/// The likely reports on a text, each as `severity code: the text that it marks`.
fn likely(text: &str) -> Vec<String> {
    let all = diagnostics(text).into_iter().filter(|found| found.lint.basis == Basis::Likely);
    all.map(|found| format!("{} {}: {}", found.severity.name(), found.lint.code, &text[found.span.range()])).collect()
}

/// The text gets just this likely report. Its first fix is unsafe, gives a text with `mended` in it, and ends the report.
#[track_caller]
fn reports(text: &str, report: &str, mended: &str) {
    assert_eq!(likely(text), [report], "{text}");
    for text in [text.to_owned(), text.replace('\n', "\r\n")] {
        let found = diagnostics(&text).into_iter().find(|found| found.lint.basis == Basis::Likely).unwrap();
        let after = Edit::apply(&text, &found.fixes[0].edits).replace("\r\n", "\n");
        assert!(after.contains(mended) && !found.fixes[0].is_safe, "{after}");
        assert_eq!(likely(&after), [""; 0], "{after}");
        assert!(diagnostics(&after).iter().all(|found| found.lint.code != "syntax"), "{after}");
    }
}

#[track_caller]
fn quiet(texts: &[&str]) {
    for text in texts.iter() {
        assert_eq!(likely(text), [""; 0], "{text}");
    }
}

fn message(text: &str) -> String {
    diagnostics(text).into_iter().find(|found| found.lint.basis == Basis::Likely).unwrap().message
}

#[test]
fn arguments_are_swapped_by_heads_documentation_other_calls_and_sorts() {
    let by_head = "send(Host, Port) :- write(Host:Port).\ngo(Host, Port) :- send(Port, Host).\n";
    reports(by_head, "warning swapped-arguments: Port, Host", ":- send(Host, Port)");
    assert_eq!(message(by_head), "`Port` and `Host` are probably swapped. A head of send/2 is `send(Host, Port)`.");
    let by_doc = "%! send(+Host, +Port)\nsend(H, P) :- write(H:P).\ngo(Host, Port) :- send(Port, Host).\n";
    reports(by_doc, "warning swapped-arguments: Port, Host", ":- send(Host, Port)");
    let calls = ":- dynamic log/2.\na(Level, Text) :- log(Level, Text).\nb(Level, Text) :- log(Level, Text).\n";
    reports(
        &format!("{calls}c(Level, Text) :- log(Text, Level).\n"),
        "warning swapped-arguments: Text, Level",
        "log(Level, Text).\n",
    );
    reports("age(ann, 31).\nage(bob, 45).\nage(27, eve).\n", "warning swapped-arguments: 27, eve", "age(eve, 27)");
    reports("has(Item, List) :- member(List, Item).\n", "hint swapped-arguments: List, Item", "member(Item, List)");
    let across = "%- tools.pl\n:- module(tools, [send/2]).\nsend(Host, Port) :- write(Host:Port).\n\
                  %- main.pl\n$0:- use_module(tools).\ngo(Host, Port) :- send(Port, Host).\n";
    assert_eq!(summary(across), ["2: warning swapped-arguments"]);
}

#[test]
fn an_order_that_is_the_point_is_no_swap() {
    quiet(&[
        "p(X, Y) :- write(X-Y).\nq(X, Y) :- p(Y, X).\n",
        "move(0, _, _, _) :- !.\nmove(N, Source, Target, Spare) :- M is N - 1, move(M, Source, Spare, Target), move(M, Spare, Target, Source).\n",
        "before(First, Second) :- First @< Second.\nafter(First, Second) :- before(Second, First).\n",
        "%! wed(?Husband, ?Wife)\nwed(al, bea).\nspouse(Husband, Wife) :- wed(Husband, Wife) ; wed(Wife, Husband).\n",
        "parent(tom, bob).\nparent(pam, bob).\nparent(bob, ann).\nparent(ann, jim).\nparent(ann, joe).\n",
        "merge([], Right, Right).\nmerge([X|Left], Right, [X|Out]) :- merge(Right, Left, Out).\n",
        "box(Width, Height, Width-Height).\nrotate(Width, Height, Box) :- box(Height, Width, Box).\n",
        "negate(A < B, A >= B).\nnegate(A >= B, A < B).\n",
        "up(File, Top) :- file_directory_name(File, Dir), file_directory_name(Dir, Top).\n",
    ]);
}

#[test]
fn a_proved_report_gets_the_swap_as_its_fix() {
    let text = "second(X) :- nth1([a, b], 2, X).\n";
    assert_eq!(summary(text), ["1: warning wrong-type"]);
    assert_eq!(fixed(text, "Swap `[a, b]` and `2`"), "second(X) :- nth1(2, [a, b], X).\n");
    // It follows the proved report when that is silenced.
    assert_eq!(summary(&text.replace('\n', " % hornlens: ignore wrong-type\n")), [""; 0]);
}

#[test]
fn a_comma_stands_for_a_bar() {
    reports("show([]).\nshow([H, T]) :- write(H), show(T).\n", "warning list-slip: [H, T]", "show([H|T])");
    reports(
        "show([]).\nshow([H, % rest\n T]) :- write(H), show(T).\n",
        "warning list-slip: [H, % rest\n T]",
        "[H| % rest",
    );
    let options = "out(T, Options) :- option(x(_), Options), write_term(T, [quoted(true), Options]).\n";
    assert!(fixed(options, "Write `|` before `Options`").contains("[quoted(true)|Options]"));
    reports("make(Name, Args, T) :- T =.. [Name, Args].\n", "hint list-slip: [Name, Args]", "[Name|Args]");
    reports("kind([], none).\nkind([X, _], X).\nkind([_|T], X) :- kind(T, X).\n", "hint list-slip: [X, _]", "[X|_]");
    reports("rev([], A, A).\nrev([H|T], A, R) :- rev(T, [H, A], R).\n", "hint list-slip: [H, A]", "rev(T, [H|A], R)");
    let lines = "note(N) --> ['~d peers', [N]].\n";
    reports(lines, "warning list-slip: '~d peers', [N]", "['~d peers'-[N]]");
    quiet(&[
        "depth(X, 0) :- atom(X).\ndepth([L, R], D) :- depth(L, A), depth(R, B), D is max(A, B) + 1.\n",
        "eval([neg, X], V) :- eval(X, W), V is -W.\neval([abs, X], V) :- eval(X, W), V is abs(W).\neval(N, N) :- number(N).\n",
        "show(Name, Names) :- length(Names, _), format('~w ~w', [Name, Names]).\n",
        "now(T) :- statistics(runtime, [_, T]).\n",
        "sum([X, Xs], S) :- S is X + Xs.\n",
    ]);
}

#[test]
fn an_item_stands_for_a_list() {
    reports("add(L, N, R) :- M is N + 1, append(L, M, R).\n", "warning list-slip: M", "append(L, [M], R)");
    reports("add(L, Item, R) :- append(L, Item, R).\n", "hint list-slip: Item", "append(L, [Item], R)");
    reports("end(L, R) :- append(L, stop, R).\n", "warning list-slip: stop", "append(L, [stop], R)");
    reports("rev([], []).\nrev([H|T], R) :- rev(T, S), append(S, H, R).\n", "hint list-slip: H", "append(S, [H], R)");
    quiet(&[
        "join([], []).\njoin([H|T], R) :- join(T, S), append(H, S, R).\n",
        "join([], A, A).\njoin([H|T], A, R) :- append(A, H, B), join(T, B, R).\n",
        "append(File, Mode, Text) :- write(File-Mode-Text).\ngo :- append(a, b, c).\n",
    ]);
}

#[test]
fn a_word_is_near_one_in_the_same_role() {
    let facts = ":- dynamic state/1.\na :- assertz(state(running)).\nb :- state(running).\n";
    reports(&format!("{facts}c :- state(runnign).\n"), "warning near-miss: runnign", "c :- state(running)");
    let options = "a(O) :- option(indent(_), O).\nb :- a([indent(2)]).\nc :- a([indnet(4)]).\n";
    reports(options, "warning near-miss: indnet", "[indent(4)]");
    assert_eq!(
        message(options),
        "`indnet` is probably a slip for `indent`. It occurs only here, and line 1 has `option(indent(_), O)`."
    );
    reports(
        "p :- print_message(informatonal, format(hi, [])).\n",
        "warning near-miss: informatonal",
        "(informational,",
    );
    reports(":- set_prolog_flag(optimize, true).\n", "warning near-miss: optimize", "optimise");
    reports("p(T) :- write_term(T, [max_dept(3)]).\n", "warning near-miss: max_dept", "max_depth(3)");
    reports("p(D, E) :- E = D.out(a, 1).\n", "warning near-miss: out", "D.put(a, 1)");
    quiet(&[
        &format!("{facts}% runnign is what the old server sends\nc :- state(runnign).\n"),
        "pet(cat).\npet(cat, tom).\nkind(cats).\nkind(bat).\nkind(cat).\n",
        "reg(r1).\nreg(r2).\nuse(r1).\nuse(r3).\n",
        "ext(jpeg).\next(jpg).\nname(marty).\nname(morty).\n",
        "noun --> [horse].\nnoun --> [house].\n",
        "a(from).\nb(from).\nc(form).\n",
        "M.out(K, V) := M.put(K, V).\np(D, E) :- E = D.out(a, 1).\n",
    ]);
}

#[test]
fn of_two_rare_spellings_the_one_that_nothing_attests_is_the_slip() {
    let options = |first: &str, second: &str| format!("a :- f([{first}(1)]).\nb :- f([{second}(2)]).\nf(_).\n");
    for (wrong, right) in [("stauts", "status"), ("user_adrdess", "user_address")] {
        reports(&options(wrong, right), &format!("hint near-miss: {wrong}"), &options(right, right));
        reports(&options(right, wrong), &format!("hint near-miss: {wrong}"), &options(right, right));
    }
    let attested = format!("{}%- other.pl\nc(wombats).\n", options("womabts", "wombats"));
    assert!(message(&attested).starts_with("`womabts` is probably a slip for `wombats`"));
    // Nothing tells, or the commoner spelling is the odd one.
    for text in [options("womabts", "wombats"), options("stauts", "status") + "c :- f([stauts(3)]).\n"] {
        assert!(message(&text).contains("are probably one word") && summary(&text) == ["2: hint near-miss"], "{text}");
    }
    let text = options("womabts", "wombats");
    assert_eq!(fixed(&text, "Change `womabts` to `wombats` instead"), options("wombats", "wombats"));
}

#[test]
fn a_clause_strays_from_its_predicate() {
    let module = ":- module(m, [size/2]).\nsize(a, 1).\nsize(b, 2).\n";
    reports(&format!("{module}size(c).\n"), "warning stray-clause: size(c)", "size(c, _)");
    reports(&format!("{module}size(c, 3, cm).\n"), "warning stray-clause: size(c, 3, cm)", "size(c, 3).");
    reports(&format!("{module}szie(c, 3).\n"), "warning stray-clause: szie(c, 3)", "size(c, 3)");
    reports("as --> [a], as.\nas --> [b].\nas.\n", "hint stray-clause: as", "as --> [].");
    assert_eq!(summary("size(a, 1).\nsize(b).\nsize(c, 3).\n"), ["2: hint stray-clause", "3: warning discontiguous"]);
    let cut_off = "q(_).\nr(_).\np(X) :-\n    q(X).\n    s(X, X).\n";
    reports(cut_off, "warning stray-clause: s(X, X)", "q(X),\n    s(X, X).");
    quiet(&[
        &format!("{module}\nsize(c).\n"),
        &format!("{module}size(c).\nbig :- size(c).\n"),
        &format!("{module}size(c).\nall(L) :- maplist(size, L).\n"),
        &format!("{module}%! size(+Thing)\nsize(c).\n"),
        "sum(L, S) :- sum(L, 0, S).\nsum([], S, S).\nsum([H|T], A, S) :- B is A + H, sum(T, B, S).\n",
        "uniq([X|T], [X|U]) :- uniq(X, T, U).\nuniq(_, [], []).\nuniq(_, [X|T], [X|U]) :- uniq(X, T, U).\n",
        "likes(a, b).\nlikes(b, c).\nlives(a, rome).\n",
        "p1(a).\np1(b).\np2(c).\n",
    ]);
}

#[test]
fn a_state_is_skipped_or_used_twice() {
    let with = |clause: &str| format!("step(S0, S) :- S is S0 + 1.\n{clause}\n");
    reports(&with("p(S0, S) :- step(S0, S), step(S0, S)."), "warning state-slip: S0", "step(S0, S1), step(S1, S)");
    reports(
        &with("p(S0, S) :- step(S0, S1), S1 < 9, print(S1), step(S0, S)."),
        "warning state-slip: S0",
        "(S1), step(S1, S)",
    );
    reports(&with("p(S0, S) :- step(S0, S1), step(S1, S1), write(S)."), "warning state-slip: S1", "step(S1, S), write");
    let open = with("p(C, S0, S) :- step(S0, S1), ( C == 1 -> step(S1, S) ; true ).");
    reports(&open, "warning state-slip: true", "; S = S1 )");
    let back = "push(S0, S) :- msort([a|S0], S).\np(S0, S) :- push(S0, S1), push(S, S1).\n";
    reports(back, "warning state-slip: S, S1", "push(S1, S).");
    reports(
        "p(A, K) :- put_assoc(K, A, 1, A), write(A).\n",
        "warning state-slip: A",
        "put_assoc(K, A, 1, A1), write(A1)",
    );
    reports(
        "p(T) :- format(atom(T), '~w!', [T]), write(T).\n",
        "warning state-slip: T",
        "atom(T1), '~w!', [T]), write(T1)",
    );
    quiet(&[
        &with("p(S0, S) :- ( step(S0, S) ; step(S0, S1), step(S1, S) )."),
        &with("p(S0, S) :- step(S0, S1), ( S1 > 9 -> step(S0, S) ; step(S1, S) )."),
        &with("p(S0, S) :- ( S0 > 0 -> step(S0, S) ; throw(low) )."),
        "sorted(L) :- msort(L, L).\n",
        "show(D) :- format(D.out, '~w', [D]).\n",
        "%! two(?S0, ?S)\ntwo(S0, S) :- one(S1, S), one(S0, S1).\none([a|S], S).\n",
    ]);
}

#[test]
fn beside_a_proved_warning_a_likely_slip_is_a_hint() {
    let text = "step(S0, S) :- S is S0 + 1.\np(S0, S) :- step(S0, S1), step(S0, S).\n";
    assert_eq!(summary(text), ["2: warning singleton", "2: hint state-slip"]);
}

#[test]
fn only_reports_of_one_fault_are_joined() {
    assert_eq!(summary("t(f(X, Y), X).\nt(X, X).\n"), ["1: hint missing-cut", "1: warning singleton"]);
    let stray = ":- module(m, [size/2]).\nsize(a, 1).\nsize(b, 2).\nszie(c, 3).\n";
    assert_eq!(summary(stray), ["4: warning stray-clause"]);
    let cut_off = "p :-\n    write(a).\n    nl.\n";
    assert_eq!(summary(cut_off), ["3: error redefined-builtin"]);
    assert_eq!(fixed(cut_off, "Change the full stop to a comma"), "p :-\n    write(a),\n    nl.\n");
}

#[test]
fn a_variable_may_have_no_value() {
    let branch = "p(G, P) :- ( G > 9 -> B = 4, E = 2 ; B = 1 ), P is B + E.\n";
    reports(branch, "warning maybe-unbound: E", "; B = 1, E = 2 )");
    let namesake =
        "walk([]).\nwalk([_|T]) :- walk(T).\np(Opts) :- ( selectchk(a, Opts, Opts1) -> true ; true ), walk(Opts1).\n";
    reports(namesake, "warning maybe-unbound: Opts1", "; Opts1 = Opts )");
    reports(
        "p(L, R) :- findall(X, member(X, L), All), All \\== [], R = f(X).\n",
        "warning maybe-unbound: X",
        "R = f(All)",
    );
    let documented = "%! say(+Name)\nsay(Name) :- write(Name).\np(Name) :- atom(Name), say(Nmae), write(Nmae).\n";
    assert_eq!(likely(documented), ["hint maybe-unbound: Nmae"]);
    assert!(fixed(documented, "Change to `Name`").contains("say(Name), write"));
    quiet(&[
        "p(G, P) :- ( G > 9 -> E = 2 ; true ), ( G > 9 -> P is E ; P = 0 ).\n",
        "p(G, P) :- ( G > 9 -> K = big, E = 2 ; K = small ), K == big, P is E.\n",
        "p(G, P) :- ( G > 9 -> E = 2 ; domain_error(big, G) ), P is E.\n",
        "p(G, L) :- ( G > 9 -> X = a ; true ), member(X, L).\n",
        "p(L, X) :- findall(K-V, member(K-V, L), Pairs), Pairs = [K-X|_].\n",
        "%! name(+Name)\nname(ann).\np :- name(N), write(N).\n",
    ]);
}

#[test]
fn one_of_several_like_clauses_has_another_variable() {
    let clause =
        |name: &str, last: &str| format!("f({name}(A, B), C) :- g(A, X), g(B, Y), h(X, Y, C), h(X, {last}, C).\n");
    let with = |lasts: &[&str]| -> String {
        lasts
            .iter()
            .zip(["a", "b", "c", "d"])
            .map(|(last, name)| clause(name, last))
            .chain([":- dynamic g/2, h/3.\n".into()])
            .collect()
    };
    reports(&with(&["Y", "X", "Y"]), "hint odd-variable: X", &clause("b", "Y"));
    quiet(&[&with(&["Y", "X"]), &with(&["Y", "X", "Y", "X"]), &with(&["Y", "X", "A"])]);
}

#[test]
fn an_error_term_has_another_form() {
    reports(
        "p(X) :- throw(error(type_error(list, X))).\n",
        "warning malformed-error: error(type_error(list, X))",
        "X), _))",
    );
    let catcher = "p(G) :- catch(G, error(existence_error(_, _)), fail).\n";
    reports(catcher, "warning malformed-error: error(existence_error(_, _))", "_), _), fail");
    reports(
        "p :- throw(error(type_error(list), _)).\n",
        "hint malformed-error: type_error(list)",
        "type_error(list, _)",
    );
    let extra = "p(X) :- throw(error(instantiation_error(X), _)).\n";
    reports(extra, "hint malformed-error: instantiation_error(X)", "error(instantiation_error, _)");
    quiet(&["p :- throw(error(oops)).\n", "p :- throw(error(existence_error(key, a, b), _)).\n"]);
}

#[test]
fn a_clause_falls_through_or_a_countdown_runs_on() {
    let siblings =
        "k(X, word) :- atom(X), !.\nk(X, big) :- number(X), X > 9, write(X).\nk(_, other).\nkind(X, K) :- k(X, K).\n";
    reports(siblings, "hint missing-cut: k(X, big)", "X > 9, !, write(X)");
    reports("t(a, 1).\nt(b, 2).\nt(X, X).\n", "hint missing-cut: t(a, 1)", "t(a, 1) :- !.\nt(b, 2) :- !.");
    reports("t(f(X), Y) :- X = Y ; Y = 0.\nt(X, X).\n", "hint missing-cut: t(f(X), Y)", ":- !, ( X = Y ; Y = 0 ).");
    let down = "f(0, 1).\nf(N, F) :-\n    M is N - 1,\n    f(M, G),\n    F is N * G.\n";
    reports(down, "hint missing-cut: f(N, F)", "    N > 0,\n    M is N - 1");
    quiet(&[
        &format!("%! k(+X, -Kind) is multi.\n{siblings}"),
        "k(X, word) :- atom(X).\nk(X, big) :- number(X).\nk(_, thing).\n",
        "in(X, [X|_]).\nin(X, [_|T]) :- in(X, T).\n",
        "f(0, 1) :- !.\nf(N, F) :- M is N - 1, f(M, G), F is N * G.\n",
        "nth(0, [X|_], X).\nnth(N, [_|T], X) :- M is N - 1, nth(M, T, X).\n",
        "all(L, _) :- member(X, L), write(X), fail.\nall(L, L).\n",
    ]);
}

#[test]
fn an_exported_predicate_calls_its_argument() {
    let text = ":- module(m, [each/2]).\neach(G, L) :- each_(L, G).\n\neach_([], _).\neach_([H|T], G) :- call(G, H), each_(T, G).\n";
    reports(text, "hint missing-meta-predicate: each(G, L)", ":- meta_predicate each(1, ?).");
    let wrong = text.replace("each(G, L) :-", ":- meta_predicate each(0, ?).\neach(G, L) :-");
    assert_eq!(summary(&wrong), ["2: warning bad-declaration"]);
    quiet(&[
        "run(G) :- call(G).\n",
        ":- module(m, [go/0]).\ngo :- run(true).\nrun(G) :- call(G).\n",
        ":- module(m, [run/2]).\nrun(M, G) :- call(M:G).\n",
        ":- module(m, [run/1]).\n:- module_transparent run/1.\nrun(G) :- call(G).\n",
    ]);
}

#[test]
fn a_clause_hides_an_import() {
    let rest = "last(a, b).\np(L) :- sumlist(L, _), last(L, _).\n";
    reports(
        &format!(":- use_module(library(lists)).\n{rest}"),
        "hint overrides-import: last(a, b)",
        "except([last/2])",
    );
    let listed = format!(":- use_module(library(lists), [last/2, sumlist/2]).\n{rest}");
    reports(&listed, "warning overrides-import: last(a, b)", "[sumlist/2]");
    quiet(&[rest, &format!(":- autoload(library(lists)).\n{rest}")]);
}

#[test]
fn tests_and_broken_clauses_are_not_searched() {
    let slip = "throw(error(type_error(list, a)))";
    quiet(&[&format!(":- begin_tests(t).\ntest(a) :- {slip}.\n:- end_tests(t).\n"), &format!("p :- {slip} q.\n")]);
}

#[test]
fn what_a_blind_spot_keeps_from_being_proved_still_gets_a_hint() {
    let text = ":- use_module(library(no_such_pack)).\np(X) :- format('~w ~w', [X]).\n";
    assert!(summary(text).contains(&"2: hint format-arguments".into()), "{:?}", summary(text));
}

#[test]
fn a_dash_for_an_underscore_and_a_head_for_an_indicator_are_named() {
    let text = "read_all(_).\np(X) :- read-all(X).\n";
    assert_eq!(fixed(text, "Change `-` to `_`"), "read_all(_).\np(X) :- read_all(X).\n");
    assert_eq!(summary("p :- current_predicate(user:q(_)).\n"), ["1: warning wrong-type"]);
    assert_eq!(
        summary("p(M, N) :- current_predicate(M:N/1), current_predicate(M:(q//0)), current_predicate(M:_).\n"),
        [""; 0]
    );
}
