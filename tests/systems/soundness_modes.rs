//! Random programs with arithmetic, built-ins, delayed goals and recursion: no report about instantiation, types
//! or loops, and no inferred signature, may be contradicted by swipl.

use std::collections::{BTreeMap, HashSet};

use proptest::prelude::RngExt;
use proptest::test_runner::{RngAlgorithm, TestRng};
use serde_json::json;

use crate::support::Project;
use crate::support::client::{Client, apply, edits_for};

const PREDICATES: usize = 4;
const HEADER: &str = ":- style_check(-singleton), style_check(-no_effect), set_prolog_flag(optimise_unify, false). ";

/// In each, `V` stands for a variable, `T` for a term, `E` for an expression and `P` for a predicate of the program.
const GOALS: &str = r#"V = T; V = T; V = T; V = V; V is E; V is E; V is E; E > E; V > 0; V =:= E; P(V, V); P(V, V); P(T, V); P(V, T); P(T, T)
    P(X, Y); P(X, V); P(V, Y); P(Y, X); P(Z, Y); P(Z, V); call(P(V), T); phrase(P, T); var(V); nonvar(V); integer(V); atom(T); is_list(V); ground(V)
    V == T; V \== T; V \= T; length(V, V); length(V, 1); append(V, T, V); member(V, T); member(V, V); reverse(V, V); nth1(V, V, V); msort(V, V)
    atom_length(T, V); atom_codes(V, V); atom_chars(T, V); atom_concat(T, V, V); atomic_list_concat([V, a], V); succ(V, V)
    between(1, 2, V); V =.. T; functor(V, T, V); arg(1, V, V); copy_term(V, V); sum_list(V, V); pairs_keys(V, V); write(V)
    format("~w~w", T); format("~d", [T]); format("~a~2f", [T, E]); dif(V, T); call(V, V)
    must_be(integer, V); must_be(list(atom), T); pairs_values(T, V); get_dict(a, V, V); get_dict(b, X, V)
    X = _{a:T}; get_dict(c, X, V); put_dict(_{b:T}, V, V)
    !; !; fail; throw(error(x, y))"#;
const CLOSURES: &[&str] = &["P", "P", "succ", "atom_length", "=", "plus(V)"];
const TERMS: &[&str] = &[
    "V", "V", "V", "V", "a", "0", "1", "1.5", "\"s\"", "[]", "[]", "[V|V]", "[V|V]", "[V]", "[1, 2]", "f(V)", "V+1",
    "f(T)", "a-T", "[T]",
];
const EXPRESSIONS: &[&str] =
    &["V", "V", "V + 1", "V - 1", "V + V", "1", "V / 2.0", "V mod 2", "max(V, 1)", "f(V)", "a"];

/// Writes programs with one goal on each line, and beside it a copy that records what each goal does.
struct Generator {
    rng: TestRng,
    program: usize,
    /// Whether `setarg/3` may be called.
    mutates: bool,
    plain: Vec<String>,
    traced: Vec<String>,
    /// Each predicate, with the line of its first head.
    heads: Vec<(String, usize)>,
}

impl Generator {
    fn pick(&mut self, count: usize) -> usize {
        self.rng.random_range(0..count)
    }

    fn filled(&mut self, patterns: &[&str]) -> String {
        let pattern = patterns[self.pick(patterns.len())];
        let fill = |c: char| match c {
            'V' => ["X", "X", "Y", "Y", "Z", "Z", "A", "B"][self.pick(8)].into(),
            'T' => self.filled(TERMS),
            'E' => self.filled(EXPRESSIONS),
            'P' => {
                let callee = self.pick(PREDICATES);
                format!("p{}_{callee}", self.program)
            }
            _ => c.to_string(),
        };
        pattern.chars().map(fill).collect()
    }

    fn line(&mut self, pattern: &str) {
        let text = self.filled(&[pattern]);
        self.plain.push(text.clone());
        self.traced.push(text);
    }

    fn watched(&mut self, watcher: &str, goal: String) {
        let line = self.plain.len() + 1;
        self.traced.push(if goal == "!" { goal.clone() } else { format!("{watcher}({line}, ({goal}))") });
        self.plain.push(goal);
    }

    fn goal(&mut self, depth: usize) {
        let parts: &[&str] = match self.pick(if depth == 0 { 32 } else { 52 }) {
            0 => {
                let closure = self.filled(CLOSURES);
                self.line("maplist(");
                self.watched("probe", closure);
                return self.line(", T, V)");
            }
            1 if self.mutates => return self.line("ignore(( compound(X), setarg(1, X, b) ))"),
            32 | 33 => &["(", ";", ")"],
            34..37 => &["(", "->", ";", ")"],
            37 => &["\\+ (", ")"],
            38 => &["findall(V, (", "), V)"],
            39 => &["forall((", "), (", "))"],
            40 => &["freeze(V, (", "))"],
            41 => &["when(ground(V), (", "))"],
            42 => &["catch((", "), error(_, _), (", "))"],
            43 => &["maplist([V]>>(", "), T)"],
            44 => &["ignore((", "))"],
            45 => &["setof(V, (", "), V)"],
            46 => &["(", "*->", ";", ")"],
            47 => &["aggregate_all(count, (", "), V)"],
            // The limit on inferences cannot stop a setup or a cleanup.
            48 => &["setup_call_cleanup(V = T, (", "), V = T)"],
            49 => &["foldl([V, V, V]>>(", "), T, V, V)"],
            50 => &["include([V]>>(", "), T, V)"],
            51 => &["once((", "))"],
            _ => {
                let goal = self.filled(&GOALS.split([';', '\n']).map(str::trim).collect::<Vec<_>>());
                return self.watched("probe", goal);
            }
        };
        for part in &parts[..parts.len() - 1] {
            self.line(part);
            self.body(depth - 1, 2);
        }
        self.line(parts[parts.len() - 1]);
    }

    fn body(&mut self, depth: usize, most: usize) {
        for n in 0..=self.pick(most) {
            (n > 0).then(|| self.line(","));
            self.goal(depth);
        }
    }

    fn grammar_body(&mut self) {
        for n in 0..=self.pick(3) {
            (n > 0).then(|| self.line(","));
            if self.pick(3) == 0 {
                self.line("{");
                self.goal(0);
                self.line("}");
            } else {
                let part = self.filled(&["P", "P", "[V]", "[a]", "[]", "!"]);
                self.watched("grammar", part);
            }
        }
    }

    fn predicate(&mut self, name: String) {
        let style = self.pick(16);
        let (is_grammar, neck) = (style < 2, if style == 2 { "=>" } else { ":-" });
        if style == 3 {
            self.line(&format!(":- meta_predicate({name}(:, ?))."));
        }
        self.heads.push((name.clone(), self.plain.len()));
        for _ in 0..=self.pick(3) {
            let arguments =
                self.filled(&["(X, Y)", "(X, Y)", "(T, Y)", "(T, T)", "([], T)", "([X|Z], Y)", "(f(Z), Y)", "(0, T)"]);
            self.line(&format!("{name}{}", if is_grammar { "-->" } else { &arguments }));
            if is_grammar {
                self.grammar_body();
            } else if self.pick(4) > 0 || neck == "=>" {
                self.line(neck);
                if style == 4 {
                    self.line("X = _{a:T, c:T},");
                }
                self.body(2, 4);
            }
            self.line(" .");
        }
    }
}

fn generate(seed: u8, programs: usize) -> Generator {
    let rng = TestRng::from_seed(RngAlgorithm::ChaCha, &[seed; 32]);
    let (plain, traced, heads) = Default::default();
    let mut generator = Generator { rng, program: 0, mutates: seed == 0, plain, traced, heads };
    for program in 0..programs {
        generator.program = program;
        (0..PREDICATES).for_each(|n| generator.predicate(format!("p{program}_{n}")));
    }
    generator
}

/// What the driver prints after loading `program`.
fn run(project: &Project, program: &str, goal: &str) -> String {
    project.write("run/driver.pl", include_str!("modes_driver.pl"));
    project.write("run/program.pl", program);
    let run = project.swipl(&["--stack-limit=64m", "-g", goal, "-t", "halt", "run/driver.pl", "run/program.pl"]);
    assert_eq!(run.status, 0, "{}", run.stderr);
    run.stdout
}

/// The events that a report rules out for its goal.
fn ruled_out(code: &str, message: &str) -> &'static [&'static str] {
    let says = |words| message.contains(words);
    match code {
        // The judge is version 9.
        _ if says("from SWI-Prolog 10 on") => &[],
        // Such a goal succeeds for the empty list.
        "wrong-type" if says("can succeed only if") => &[],
        "missing-key" => &["passed"],
        "no-matching-clause" if says("`=>`") => &["passed"],
        "unbound-argument" if says("goal raises") => &["passed", "finished"],
        "wrong-type" if says("raises") => &["passed", "finished"],
        "constant-test" if says("always succeeds") => &["failed", "raised"],
        "constant-test" if says("always fails") => &["passed", "raised"],
        "endless-recursion" if says("used up") => &["finished"],
        "endless-recursion" if says("fails, or") => &["passed"],
        "endless-recursion" => &["passed", "finished", "raised"],
        "format-arguments" => &["passed", "finished"],
        "unreachable-goal" => &["entered"],
        "unbound-argument" | "wrong-type" | "constant-test" | "never-succeeds" => &["passed"],
        _ => &[],
    }
}

/// By code: how many reports there are, and of how many the goal was reached.
fn check_reports(seed: u8, counts: &mut BTreeMap<String, (usize, usize)>) {
    let generator = generate(seed, 1000);
    let project = Project::new(&[("plain.pl", &format!("{HEADER}{}\n", generator.plain.join("\n")))]);
    let entries: String = generator.heads.iter().map(|(name, _)| format!("entry({name}).\n")).collect();
    let events = run(&project, &format!("{HEADER}{}\n{entries}", generator.traced.join("\n")), "run");
    let events: HashSet<&str> = events.lines().collect();
    let mut wrong = Vec::new();
    for found in project.hornlens(&["check", "--format", "json", "plain.pl"]).json().as_array().unwrap() {
        let (line, code) = (found["line"].as_u64().unwrap() as usize, found["code"].as_str().unwrap());
        let (never, was) = (ruled_out(code, found["message"].as_str().unwrap()), |event: &str| {
            events.contains(&*format!("{event} {line}"))
        });
        if never.is_empty() || generator.plain[line - 1] == generator.traced[line - 1] {
            continue;
        }
        if let Some(event) = never.iter().find(|event| was(event)) {
            let start = generator.heads.iter().rfind(|(_, first)| *first < line).unwrap().1;
            wrong.push(format!("{event}: {}\n{} <<<", found["message"], generator.plain[start..line].join(" ")));
        }
        let count = counts.entry(code.into()).or_default();
        *count = (count.0 + 1, count.1 + usize::from(was("entered")));
    }
    assert!(wrong.is_empty(), "{} are contradicted:\n{}", wrong.len(), wrong[..wrong.len().min(12)].join("\n"));
}

fn effort() -> u8 {
    std::env::var("HORNLENS_EFFORT").map_or(1, |effort| effort.parse().unwrap())
}

#[test]
fn no_report_about_modes_is_contradicted_by_a_run() {
    let mut counts = BTreeMap::new();
    (0..6 * effort()).for_each(|seed| check_reports(seed, &mut counts));
    let (all, reached) = counts.values().fold((0, 0), |sum, count| (sum.0 + count.0, sum.1 + count.1));
    println!("{all} reports hold, {reached} of them at goals that were reached: {counts:?}");
    assert!(reached >= 10_000 && counts.len() == 9 && counts.values().all(|count| count.0 >= 10));
}

/// A line such as `p(+list(number), -integer) is det`, as a fact for the driver.
fn claim(line: &str) -> Option<String> {
    let (head, claim) = line.split_once(" is ").unwrap_or((line, "open"));
    let (name, arguments) = head.strip_suffix(')')?.split_once('(')?;
    let moded = |argument: &str| format!("({})-({})", &argument[..1], &argument[1..]);
    let (first, second) = arguments.split_once(", ")?;
    Some(format!("claim({name}, {}, {}, {claim}).\n", moded(first), moded(second)))
}

#[test]
fn no_inferred_signature_is_contradicted_by_a_run() {
    let mut counts = BTreeMap::<String, HashSet<String>>::new();
    for seed in 0..3 * effort() {
        let generator = generate(100 + seed, 1000);
        let (text, project) = (format!("{HEADER}\n{}\n", generator.plain.join("\n")), Project::new(&[]));
        let (mut client, mut claims) = (Client::start(None), String::new());
        client.open("untitled:programs", &text);
        for (_, line) in &generator.heads {
            let hover = client.at("hover", "untitled:programs", json!({"line": line + 1, "character": 1}));
            let inferred =
                hover["contents"]["value"].as_str().and_then(|text| text.split_once("Inferred:\n```prolog\n"));
            claims.extend(
                inferred
                    .into_iter()
                    .flat_map(|(_, rest)| rest.lines().take_while(|&line| line != "```"))
                    .filter_map(claim),
            );
        }
        let mut wrong = Vec::new();
        for (claim, name) in
            run(&project, &format!("{text}{claims}"), "claims").lines().filter_map(|line| line.split_once(' '))
        {
            let own = name.split('(').next().unwrap();
            if counts.entry(claim.into()).or_default().insert(format!("{seed} {own}")) && claim == "wrong" {
                let at = generator.heads.iter().position(|(other, _)| other == own).unwrap();
                let end = generator.heads.get(at + 1).map_or(generator.plain.len(), |next| next.1);
                let claimed: String = claims.lines().filter(|line| line.contains(&format!("({own},"))).collect();
                wrong.push(format!("{name}: {claimed}\n{}", generator.plain[generator.heads[at].1..end].join(" ")));
            }
        }
        assert!(wrong.is_empty(), "{} are contradicted:\n{}", wrong.len(), wrong[..wrong.len().min(12)].join("\n"));
    }
    let counts: BTreeMap<_, _> = counts.iter().map(|(claim, names)| (claim.as_str(), names.len())).collect();
    println!("signatures that hold: {counts:?}");
    assert!(counts["det"] >= 100 && counts["semidet"] >= 300 && counts["open"] >= 300);
}

#[test]
fn pldoc_reads_each_header_that_is_written() {
    let (generator, mut client) = (generate(200, 150), Client::start(None));
    let text = format!("{HEADER}:- doc_collect(true).\n{}\n", generator.plain.join("\n"));
    client.open("untitled:programs", &text);
    let mut edits = Vec::new();
    for (_, line) in &generator.heads {
        let at = json!({"line": line + 1, "character": 1});
        let actions = client.actions("untitled:programs", json!({"start": at, "end": at}));
        let action = actions.iter().find(|action| action["kind"] == "refactor.rewrite.document");
        edits.extend(action.map(|action| edits_for(&action["edit"], "untitled:programs")[0].clone()));
    }
    let project = Project::new(&[("main.pl", &apply(&text, &json!(edits)))]);
    let goal = "aggregate_all(count, ( doc_comment(_, File:_, _, _), file_base_name(File, 'main.pl') ), N), print(N)";
    let run = project.swipl(&["-g", "use_module(library(pldoc/doc_process))", "-g", goal, "-t", "halt", "main.pl"]);
    assert!(edits.len() > 500 && !run.stderr.contains("PlDoc"), "{}", run.stderr);
    assert_eq!(run.stdout, edits.len().to_string());
}
