//! Random programs: no goal that is said to fail, or to need a cycle, may do otherwise in swipl.

use proptest::prelude::RngExt;
use proptest::test_runner::{RngAlgorithm, TestRng};

use crate::support::Project;

const PREDICATES: usize = 4;

/// Calls each predicate with general and with special arguments, under each value of the occurs
/// check, and prints the line of each goal that succeeds or raises an error.
const DRIVER: &str = "
:- dynamic seen/1.
passed(Line) :- ( seen(Line) -> true ; assertz(seen(Line)) ).
raised(Line, Error) :- passed(raised-Line), throw(Error).
argument(X) :- member(X, [_, a, b, f(_), f(a), g(_, _), g(Y, Y), [_]]).
failed(occurs_check(_, _)) :- passed(cycle), fail.
run(Mode) :-
    set_prolog_flag(occurs_check, Mode),
    retractall(seen(_)),
    forall(( entry(Name), argument(A), argument(B) ),
           call_with_inference_limit(forall(catch(call(Name, A, B), error(E, _), failed(E)), true), 300, _)),
    forall(seen(Line), format('~w ~w~n', [Mode, Line])).
";

/// What the programs have besides unification, calls and control.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Family {
    /// Destructive assignment, and goals that raise errors.
    Plain,
    /// Terms are only compared, so no run builds a cycle.
    Comparing,
    CompiledLambdas,
    Continuations,
    FlagUnderCondition,
    FlagOfLoadedFile,
    DynamicByLoop,
    ConsultedOver,
}

/// Writes programs with one goal on each line, and beside it a copy that records each success.
struct Generator {
    rng: TestRng,
    family: Family,
    program: usize,
    plain: Vec<String>,
    traced: Vec<String>,
}

impl Generator {
    fn pick(&mut self, count: usize) -> usize {
        self.rng.random_range(0..count)
    }

    fn term_of(&mut self, depth: usize, variables: [&str; 3]) -> String {
        let has_text = matches!(self.family, Family::FlagUnderCondition | Family::FlagOfLoadedFile);
        match self.pick(if depth == 0 { 8 } else { 12 }) {
            n @ 0..6 => variables[n % 3].into(),
            6 => "a".into(),
            7 => if has_text { "\"a\"" } else { "b" }.into(),
            8 | 9 => format!("f({})", self.term_of(depth - 1, variables)),
            10 => {
                let second = if variables[2] == "_" { ["_"; 3] } else { variables };
                format!("g({}, {})", self.term_of(depth - 1, variables), self.term_of(depth - 1, second))
            }
            _ => format!("[{}]", self.term_of(depth - 1, variables)),
        }
    }

    fn term(&mut self, depth: usize) -> String {
        self.term_of(depth, ["X", "Y", "Z"])
    }

    fn line(&mut self, text: &str) {
        self.plain.push(text.into());
        self.traced.push(text.into());
    }

    fn simple_goal(&mut self, choice: usize) -> String {
        let (a, b, callee) = (self.term(1), self.term(2), self.pick(PREDICATES));
        let callee = format!("p{}_{callee}", self.program);
        match (self.family, choice) {
            (Family::Comparing, 0..4 | 14) => format!("{a} == {b}"),
            (Family::Comparing, 4..7) => format!("unify_with_occurs_check({a}, {b})"),
            (Family::CompiledLambdas, 7..10) => format!("maplist([X]>>{callee}(X, {b}), [{a}])"),
            (Family::Continuations, 7..10) => format!("reset({callee}({a}, {b}), k, _)"),
            (Family::Continuations, 17..19) => "shift(k)".into(),
            (_, 0..7) => format!("{a} = {b}"),
            (_, 7..14) => format!("{callee}({a}, {b})"),
            (_, 14) => format!("member({a}, [{b}, {}])", self.term(1)),
            (_, 15) => format!("{a} == {b}"),
            (_, 16) => format!("call({callee}({a}), {b})"),
            (_, 17) => format!("{}({a})", ["var", "atom", "compound"][self.pick(3)]),
            (Family::Plain, 18) if self.program.is_multiple_of(3) => "ignore(( compound(X), setarg(1, X, b) ))".into(),
            (Family::Plain, 18) => format!("atom_length({a}, _)"),
            _ => "!".into(),
        }
    }

    fn goal(&mut self, depth: usize) {
        let parts: &[&str] = match self.pick(if depth == 0 { 20 } else { 27 }) {
            20 | 21 => &["(", ";", ")"],
            22 | 23 => &["(", "->", ";", ")"],
            24 => &["\\+ (", ")"],
            25 => &["findall(X, (", "), _)"],
            26 => &["once((", "))"],
            choice => {
                let (goal, line) = (self.simple_goal(choice), self.plain.len() + 1);
                let watched = format!("catch({goal}, error(E{line}, _), raised({line}, error(E{line}, _)))");
                self.traced.push(format!("{}, passed({line})", if goal.starts_with('p') { &watched } else { &goal }));
                return self.plain.push(goal);
            }
        };
        for part in &parts[..parts.len() - 1] {
            self.line(part);
            self.body(depth - 1);
        }
        self.line(parts[parts.len() - 1]);
    }

    fn body(&mut self, depth: usize) {
        self.goal(depth);
        for _ in 0..self.pick(3) {
            self.line(",");
            self.goal(depth);
        }
    }

    fn predicate(&mut self, name: &str) {
        for _ in 0..=self.pick(3) {
            // A head without a repeated variable builds no cycle.
            let [a, b] = match self.family {
                Family::Comparing => [["X", "X", "_"], ["Y", "Y", "_"]].map(|variables| self.term_of(1, variables)),
                _ => [self.term(1), self.term(1)],
            };
            self.line(&format!("{name}({a}, {b})"));
            if self.pick(3) > 0 {
                self.line(":-");
                self.body(1);
            }
            self.line(".");
        }
    }
}

/// What stands before the programs, all on their first line, and what the run does first.
fn setting(family: Family, programs: usize) -> (String, String) {
    let each =
        |text: &str| Vec::from_iter((0..programs).map(|program| text.replace('#', &program.to_string()))).join(", ");
    let quotes = |value| format!(":- set_prolog_flag(double_quotes, {value}).");
    let before = match family {
        Family::CompiledLambdas => ":- use_module(library(yall)), use_module(library(apply)).".into(),
        Family::FlagUnderCondition => {
            format!(":- if(true). {} :- else. {} :- endif.", quotes("chars"), quotes("codes"))
        }
        Family::FlagOfLoadedFile => ":- [flags].".into(),
        Family::DynamicByLoop => {
            format!(":- forall(member(P, [{}]), dynamic(P)). add(F) :- assertz(F).", each("p#_0/2"))
        }
        Family::ConsultedOver => "load(File) :- consult(File).".into(),
        Family::Plain | Family::Comparing | Family::Continuations => String::new(),
    };
    let first = match family {
        Family::DynamicByLoop => format!("maplist(add, [{}])", each("p#_0(_, _)")),
        Family::ConsultedOver => "load(over)".into(),
        _ => "true".into(),
    };
    (
        format!(
            ":- style_check(-singleton), style_check(-no_effect), set_prolog_flag(optimise_unify, false). {before} "
        ),
        first,
    )
}

fn is_conditional(found: &serde_json::Value) -> bool {
    let message = found["message"].as_str().unwrap();
    found["severity"] == "hint" && message.starts_with("unless a file that is loaded at run time changes that")
}

fn check(family: Family, programs: usize) {
    let rng = TestRng::from_seed(RngAlgorithm::ChaCha, &[5; 32]);
    let mut generator = Generator { rng, family, program: 0, plain: Vec::new(), traced: Vec::new() };
    let (mut entries, mut over) = (String::new(), String::new());
    for program in 0..programs {
        generator.program = program;
        for name in (0..PREDICATES).map(|predicate| format!("p{program}_{predicate}")) {
            generator.predicate(&name);
            entries += &format!("entry({name}).\n");
        }
        over += &format!("p{program}_0(_, _).\n");
    }
    let (header, first) = setting(family, programs);
    let project = Project::new(&[
        ("plain.pl", &format!("{header}{}\n", generator.plain.join("\n"))),
        ("run/traced.pl", &format!("{header}{}\n{entries}{DRIVER}", generator.traced.join("\n"))),
        ("over.pl", &over),
    ]);
    for name in ["flags.pl", "run/flags.pl"] {
        project.write(name, ":- set_prolog_flag(double_quotes, chars).\n");
    }
    let goal =
        format!("{first}, run(false), run(true){}", if family == Family::Comparing { ", run(error)" } else { "" });
    let runs = project.swipl(&["-g", &goal, "-t", "halt", "run/traced.pl"]);
    let seen: std::collections::HashSet<&str> = runs.stdout.lines().collect();
    let has_cycles = family != Family::Comparing || seen.contains("error cycle");
    let found = project.hornlens(&["check", "--format", "json", "plain.pl"]).json();
    let mut checked = 0;
    for found in found.as_array().unwrap() {
        let (line, message) = (found["line"].as_u64().unwrap() as usize, found["message"].as_str().unwrap());
        let never = |what: &str| !seen.contains(format!("{what}{line}").as_str());
        let holds = match found["code"].as_str().unwrap() {
            // This hint names the very doubt that the runs make true, so it is no proof.
            _ if family == Family::ConsultedOver && is_conditional(found) => continue,
            "occurs-check" => never("true ") && has_cycles,
            "never-unifies" | "no-matching-clause" => {
                never("true ") && never("false ") && (!message.contains("always fails") || never("false raised-"))
            }
            _ => continue,
        };
        assert!(holds, "{found}\n{}", generator.plain[line.saturating_sub(25)..line].join(" "));
        checked += 1;
    }
    println!("{family:?}: {checked} reports hold in {programs} programs; {} events were seen", seen.len());
    assert!(runs.status == 0 && checked > programs && seen.len() > 3 * programs, "{}", runs.stderr);
}

#[test]
fn no_proved_warning_is_contradicted_by_a_run() {
    check(Family::Plain, 1500);
}

#[test]
fn nor_where_terms_are_only_compared() {
    check(Family::Comparing, 500);
}

#[test]
fn nor_in_compiled_lambdas() {
    check(Family::CompiledLambdas, 500);
}

#[test]
fn nor_with_continuations() {
    check(Family::Continuations, 500);
}

#[test]
fn nor_under_a_flag_that_is_set_under_a_condition() {
    check(Family::FlagUnderCondition, 500);
}

#[test]
fn nor_under_a_flag_that_a_loaded_file_sets() {
    check(Family::FlagOfLoadedFile, 500);
}

#[test]
fn nor_for_predicates_that_a_loop_declares_dynamic() {
    check(Family::DynamicByLoop, 500);
}

#[test]
fn nor_for_predicates_that_a_consult_replaces() {
    check(Family::ConsultedOver, 500);
}
