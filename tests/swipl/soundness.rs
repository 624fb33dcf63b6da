//! Random programs: no goal that is said to fail, or to need a cycle, may do otherwise in swipl.

use proptest::prelude::RngExt;
use proptest::test_runner::{RngAlgorithm, TestRng};

use crate::support::Project;

const PROGRAMS: usize = 1500;
const PREDICATES: usize = 4;

/// Calls each predicate with general and with special arguments, with and without the occurs check,
/// and prints the line of each goal that succeeds.
const DRIVER: &str = "
:- dynamic seen/1.
passed(Line) :- ( seen(Line) -> true ; assertz(seen(Line)) ).
argument(X) :- member(X, [_, a, b, f(_), f(a), g(_, _), g(Y, Y), [_]]).
run(Mode) :-
    set_prolog_flag(occurs_check, Mode),
    retractall(seen(_)),
    forall(( entry(Name), argument(A), argument(B) ),
           call_with_inference_limit(forall(catch(call(Name, A, B), error(_, _), fail), true), 300, _)),
    forall(seen(Line), format('~w ~w~n', [Mode, Line])).
";

/// Writes programs with one goal on each line, and beside it a copy that records each success.
struct Generator {
    rng: TestRng,
    program: usize,
    plain: Vec<String>,
    traced: Vec<String>,
}

impl Generator {
    fn pick(&mut self, count: usize) -> usize {
        self.rng.random_range(0..count)
    }

    fn term(&mut self, depth: usize) -> String {
        match self.pick(if depth == 0 { 8 } else { 12 }) {
            n @ 0..6 => ["X", "Y", "Z"][n % 3].into(),
            6 => "a".into(),
            7 => "b".into(),
            8 | 9 => format!("f({})", self.term(depth - 1)),
            10 => format!("g({}, {})", self.term(depth - 1), self.term(depth - 1)),
            _ => format!("[{}]", self.term(depth - 1)),
        }
    }

    fn line(&mut self, text: &str) {
        self.plain.push(text.into());
        self.traced.push(text.into());
    }

    fn goal(&mut self, depth: usize) {
        let (a, b, callee) = (self.term(1), self.term(2), self.pick(PREDICATES));
        let callee = format!("p{}_{callee}", self.program);
        let parts: &[&str] = match self.pick(if depth == 0 { 20 } else { 27 }) {
            20 | 21 => &["(", ";", ")"],
            22 | 23 => &["(", "->", ";", ")"],
            24 => &["\\+ (", ")"],
            25 => &["findall(X, (", "), _)"],
            26 => &["once((", "))"],
            n => {
                let goal = match n {
                    0..7 => format!("{a} = {b}"),
                    7..14 => format!("{callee}({a}, {b})"),
                    14 => format!("member({a}, [{b}, {}])", self.term(1)),
                    15 => format!("{a} == {b}"),
                    16 => format!("call({callee}({a}), {b})"),
                    17 => format!("{}({a})", ["var", "atom", "compound"][self.pick(3)]),
                    18 if self.program.is_multiple_of(3) => "ignore(( compound(X), setarg(1, X, b) ))".into(),
                    _ => "!".into(),
                };
                self.traced.push(format!("{goal}, passed({})", self.plain.len() + 1));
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
            let head = format!("{name}({}, {})", self.term(1), self.term(1));
            self.line(&head);
            if self.pick(3) > 0 {
                self.line(":-");
                self.body(1);
            }
            self.line(".");
        }
    }
}

#[test]
fn no_proved_warning_is_contradicted_by_a_run() {
    let rng = TestRng::from_seed(RngAlgorithm::ChaCha, &[5; 32]);
    let (mut generator, mut entries) =
        (Generator { rng, program: 0, plain: Vec::new(), traced: Vec::new() }, String::new());
    for (program, predicate) in
        (0..PROGRAMS).flat_map(|program| (0..PREDICATES).map(move |predicate| (program, predicate)))
    {
        generator.program = program;
        generator.predicate(&format!("p{program}_{predicate}"));
        entries += &format!("entry(p{program}_{predicate}).\n");
    }
    let header = ":- style_check(-singleton), style_check(-no_effect), set_prolog_flag(optimise_unify, false). ";
    let traced = format!("{header}{}\n{entries}{DRIVER}", generator.traced.join("\n"));
    let project =
        Project::new(&[("plain.pl", &format!("{header}{}\n", generator.plain.join("\n"))), ("traced.pl", &traced)]);
    let runs = project.swipl(&["-g", "run(false), run(true)", "-t", "halt", "traced.pl"]);
    let passed: std::collections::HashSet<&str> = runs.stdout.lines().collect();
    let found = project.hornlens(&["check", "--format", "json", "plain.pl"]).json();
    let mut checked = 0;
    for found in found.as_array().unwrap() {
        let modes: &[&str] = match found["code"].as_str().unwrap() {
            "occurs-check" => &["true"],
            "never-unifies" | "no-matching-clause" => &["true", "false"],
            _ => continue,
        };
        let line = found["line"].as_u64().unwrap() as usize;
        let around = generator.plain[line.saturating_sub(25)..line].join(" ");
        assert!(modes.iter().all(|mode| !passed.contains(format!("{mode} {line}").as_str())), "{found}\n{around}");
        checked += 1;
    }
    println!("{checked} reports hold in {PROGRAMS} programs; {} successes of goals were seen", passed.len());
    assert!(runs.status == 0 && checked > 2000 && passed.len() > 5000, "{}", runs.stderr);
}
