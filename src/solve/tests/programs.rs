//! Seeded random programs and the exercises, against the real systems.

use proptest::prelude::RngExt;
use proptest::test_runner::TestRng;

use super::judge::{Real, Trial};
use super::{effort, seeded};

const PREDICATES: usize = 4;

struct Generator {
    rng: TestRng,
    real: Real,
    program: usize,
}

impl Generator {
    fn pick(&mut self, items: &[&str]) -> String {
        items[self.rng.random_range(0..items.len())].into()
    }

    fn var(&mut self) -> String {
        self.pick(&["X", "Y", "Z", "X", "Y", "_"])
    }

    fn term(&mut self, depth: usize) -> String {
        match self.rng.random_range(0..if depth == 0 { 7 } else { 10 }) {
            0..=4 => self.var(),
            5 | 6 => self.pick(&["a", "b", "1", "2", "[]"]),
            7 => format!("f({})", self.term(depth - 1)),
            8 => format!("[{}|{}]", self.term(depth - 1), self.term(depth - 1)),
            _ => format!("g({}, {})", self.term(depth - 1), self.term(depth - 1)),
        }
    }

    /// Mostly a later predicate than `own`, so that most runs end.
    fn callee(&mut self, own: usize) -> String {
        let from = if self.rng.random_bool(0.9) { own + 1 } else { 0 };
        match self.rng.random_range(from..=PREDICATES.max(from)) {
            PREDICATES.. => "d".into(),
            n => format!("p{}_{n}", self.program),
        }
    }

    fn goal(&mut self, own: usize, depth: usize) -> String {
        let [a, b, var] = [self.term(1), self.term(1), self.var()];
        let kind = self.rng.random_range(0..if depth == 0 { 18 } else { 32 });
        let [g, h, i] = [(); 3].map(|()| if kind < 18 { String::new() } else { self.body(own, depth - 1) });
        match kind {
            0..=4 => format!("{}({a}, {b})", self.callee(own)),
            5 | 6 => format!("{var} = {a}"),
            7 => "!".into(),
            8 => format!("member({var}, [{a}, {b}, 1])"),
            9 => format!("write({})", self.pick(&["u", "v", "w"])),
            10 => format!("{a} {} {b}", self.pick(&["==", "\\==", "\\=", "@<"])),
            11 => format!("{}({a})", self.pick(&["var", "nonvar", "atom", "write", "throw"])),
            12 => self.pick(&["true", "fail", "X is Y + 1", "between(1, 2, Z)", "X > 1", "missing", "call(!)"]),
            13 => format!("{}(d({a}, {b}))", self.pick(&["assertz", "asserta", "retract", "retractall"])),
            14 if self.real == Real::Swi => format!("dif({a}, {b})"),
            15 => format!(
                "phrase(n{}({a}), {}, {var})",
                { self.program },
                self.pick(&["[a, b]", "[b]", "[a, a, b]", "Z"])
            ),
            16 => format!("call({}({a}), {b})", self.callee(own)),
            14 | 17 => format!("append({var}, {}, [a, b])", self.var()),
            18 | 19 => format!("( {g} ; {h} )"),
            20 | 21 => format!("( {g} -> {h} ; {i} )"),
            22 => format!("( {g} -> {h} )"),
            23 => format!("( {g} *-> {h} ; {i} )"),
            24 => format!("\\+ ( {g} )"),
            25 => format!("{}(( {g} ))", self.pick(&["call", "once"])),
            26 | 27 => format!("catch(( {g} ), {}, ( {h} ))", self.pick(&["_", "error(Z, _)", "a", "f(X)"])),
            28 => format!("findall({a}, ( {g} ), {var})"),
            29 => format!("{}({a}, {}( {g} ), {var})", self.pick(&["bagof", "setof"]), self.pick(&["", "Y^"])),
            30 => format!("forall(( {g} ), ( {h} ))"),
            _ => format!("assertz((d({a}, {b}) :- {g}))"),
        }
    }

    fn body(&mut self, own: usize, depth: usize) -> String {
        (0..self.rng.random_range(1..4)).map(|_| self.goal(own, depth)).collect::<Vec<_>>().join(", ")
    }

    fn grammar_body(&mut self, depth: usize) -> String {
        let part = |this: &mut Generator| match this.rng.random_range(0..if depth == 0 { 6 } else { 9 }) {
            0..=3 => this.pick(&["[a]", "[b]", "[X]", "[]", "[X, b]", "!"]),
            4 => format!("{{ {} }}", this.goal(PREDICATES, 0).replace("phrase(n", "\\+ phrase(m")),
            5 => format!("m{}({})", { this.program }, this.term(0)),
            6 => format!("( {} ; {} )", this.grammar_body(0), this.grammar_body(0)),
            7 => format!("( {} -> {} ; {} )", this.grammar_body(0), this.grammar_body(0), this.grammar_body(0)),
            _ => format!("\\+ ( {} )", this.grammar_body(0)),
        };
        (0..self.rng.random_range(1..4)).map(|_| part(self)).collect::<Vec<_>>().join(", ")
    }

    fn program(&mut self) -> String {
        let mut text = format!("m{0}(X) --> [X].\nm{0}(b), [a] --> [b].\n", self.program);
        for _ in 0..2 {
            text += &format!("n{}({}) --> {}.\n", { self.program }, self.term(1), self.grammar_body(1));
        }
        for own in 0..PREDICATES {
            let neck = if self.real == Real::Swi && self.rng.random_bool(0.1) { "=>" } else { ":-" };
            for _ in 0..self.rng.random_range(1..4) {
                let body =
                    if self.rng.random_bool(0.3) { "true".into() } else { self.body(own, 1 + usize::from(own == 0)) };
                // Where a last call has a variable twice that only a branch or an equation with `_` has had, swipl 9.0.4 makes two of it.
                let may_split = body.contains(['\\', ';']) || body.contains("= _") || body.contains("_ =");
                let end = if self.real == Real::Swi && may_split { ", true" } else { "" };
                text +=
                    &format!("p{}_{own}({}, {}) {neck} {body}{end}.\n", { self.program }, self.term(1), self.term(1));
            }
        }
        text
    }
}

/// The text of each program in `tests/exercises`, with its queries.
fn exercises() -> Vec<(String, Vec<String>)> {
    let folder = std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/exercises")).unwrap();
    let queries = |text: &str| {
        text.lines().filter_map(|line| Some(line.strip_prefix("%?- ")?.strip_suffix('.')?.to_owned())).collect()
    };
    folder
        .map(|entry| std::fs::read_to_string(entry.unwrap().path()).unwrap())
        .map(|text| (text.clone() + "reset.\n", queries(&text)))
        .collect()
}

#[test]
fn the_tests_of_exercises_pass() {
    let all = exercises();
    assert_eq!(all.len(), 30);
    for (text, queries) in &all {
        let answered = Trial::new(Real::Swi, text).despite_caveats().ask(queries.clone(), 2_000_000);
        assert_eq!(answered, *queries, "{text}");
    }
}

#[test]
#[ignore = "needs SWI-Prolog"]
fn exercises_run_as_in_swipl() {
    for (text, queries) in exercises() {
        // One at a time, since a query may leave clauses behind.
        for query in queries {
            let mut trial = Trial::new(Real::Swi, &text);
            trial.ask([query], 2_000_000);
            assert_eq!(trial.differences(), [""; 0]);
        }
    }
}

fn random_programs(real: Real) {
    let (mut generator, mut counts) = (Generator { rng: seeded(4), real, program: 0 }, [0; 4]);
    for _ in 0..4 * effort() {
        let mut text =
            ":- dynamic(d/2).\nd(a, 1).\nd(b, 2).\nreset :- retractall(d(_, _)), assertz(d(a, 1)), assertz(d(b, 2)).\n"
                .to_owned();
        let mut goals = Vec::new();
        for program in 0..250 {
            generator.program = program;
            text += &generator.program();
            goals.extend((0..PREDICATES).map(|n| format!("p{program}_{n}(X, Y)")));
            goals.extend((real == Real::Swi).then(|| format!("clause(p{program}_3(X, Y), Z)")));
            goals.extend((0..4).map(|_| generator.body(0, 1)));
        }
        let mut trial = Trial::new(real, &text);
        trial.ask(goals, 5000);
        let failing = trial.differences();
        let lines_of = |difference: &String| {
            let number =
                difference.split(['p', 'n']).find_map(|part| part.split(['_', '(']).next()?.parse::<usize>().ok());
            let own = |line: &&str| {
                number.is_some_and(|n| [format!("p{n}_"), format!("n{n}(")].iter().any(|start| line.starts_with(start)))
            };
            format!("{difference}\n{}", text.lines().filter(own).collect::<Vec<_>>().join("\n"))
        };
        assert!(failing.is_empty(), "{}", failing.iter().map(lines_of).collect::<Vec<_>>().join("\n\n"));
        for (count, name) in counts.iter_mut().zip(["answers", "false", "error"]) {
            *count += trial.asked.iter().filter(|(_, found)| found.outcome.name() == name).count();
        }
        counts[3] += trial.stopped;
    }
    println!("random programs: {counts:?} goals had answers, were false, raised an error, and stopped");
    assert!(counts[..3].iter().all(|&count| count > 500) && 4 * counts[3] < counts.iter().sum());
}

#[test]
#[ignore = "needs SWI-Prolog"]
fn random_programs_run_as_in_swipl() {
    random_programs(Real::Swi);
}

#[test]
#[ignore = "needs GNU Prolog"]
fn random_programs_run_as_in_gprolog() {
    random_programs(Real::Gnu);
}
