//! Random projects with indirect calls, hooks and data files print the same in swipl before and after `check --fix`.

use std::collections::BTreeMap;

use proptest::prelude::RngExt;
use proptest::test_runner::{RngAlgorithm, TestRng};

use crate::support::Project;

/// The text of each file, by its name.
type Files = BTreeMap<String, String>;

/// Ways to call `NAME/0`, which only the module `base` imports. Each has clauses for `base`, which define `use/0`, and
/// another file, which `main.pl` loads first if its name ends in `.pl`.
const USES: &[(&str, &str, &str)] = &[
    ("use.", "", ""),
    ("use :- NAME.", "", ""),
    ("use :- forall(cfg:action(G), G).", "cfg.pl", ":- module(cfg, []).\naction(NAME).\n"),
    ("use :- atom_codes(N, CODES), G =.. [N], once(G).", "", ""),
    ("use :- atom_codes(A, CODES), term_to_atom(G, A), findall(x, G, _).", "", ""),
    ("use :- atom_codes(G, CODES), format('~@', [G]).", "", ""),
    ("use :- atom_codes(T, `~@`), atom_codes(G, CODES), format(T, [G]).", "", ""),
    ("use :- atom_codes(G, CODES), apply(G, []).", "", ""),
    ("use :- atom_codes(G, CODES), maplist(call, [G]).", "", ""),
    ("use :- atom_codes(G, CODES), assertz((made :- G)), made.\n:- dynamic made/0.", "", ""),
    ("use :- atom_codes(G, CODES), C = (made :- G), assertz(C), made.\n:- dynamic made/0.", "", ""),
    ("use :- atom_codes(G, CODES), phrase(run(G), []).\nrun(G) --> {G}.", "", ""),
    ("use :- outer:go.", "outer.pl", ":- module(outer, []).\ngo :- base:NAME.\n"),
    ("use :- outer:go.", "outer.pl", ":- module(outer, []).\ngo :- M = base, atom_codes(G, CODES), M:G.\n"),
    ("use :- outer:go.", "outer.pl", ":- module(outer, []).\ngo :- atom_codes(G, CODES), T =.. [:, base, G], T.\n"),
    ("use :- outer:go.", "outer.pl", ":- module(outer, []).\ngo :- @(call(NAME), base).\n"),
    ("use :- outer:go.", "outer.pl", ":- module(outer, []).\n:- set_module(base(base)).\ngo :- NAME.\n"),
    ("use :- outer:go.", "outer.pl", ":- module(outer, []).\n:- add_import_module(outer, base, end).\ngo :- NAME.\n"),
    (
        "use :- here.",
        "outer.pl",
        ":- module(outer, [here/0]).\n:- module_transparent here/0.\nhere :- call(NAME), true.\n",
    ),
    ("use :- here(x).", "outer.pl", ":- module(outer, [here/1]).\n:- meta_predicate here(:).\nhere(M:_) :- M:NAME.\n"),
    ("use :- later.", "hook.pl", ":- module(hook, []).\nuser:goal_expansion(later, NAME).\n"),
    ("make_use.", "hook.pl", ":- module(hook, []).\nuser:term_expansion(make_use, (use :- NAME)).\n"),
    ("term_expansion(use(Cs), (use :- G)) :- atom_codes(G, Cs).\nuse(CODES).", "", ""),
    (":- include('use.inc').", "use.inc", "use :- NAME.\n"),
    ("use :- atom_concat(late, '.txt', F), consult(F), late.", "late.txt", "late :- NAME.\n"),
    ("use :- read_file_to_terms('goals.txt', [G], []), G.", "goals.txt", "NAME.\n"),
];

/// What may stand between the clauses of `p/1`, in a file of the module `MODULE`.
const BETWEEN: &[&str] = &[
    "q(N).",
    "q(N).",
    "r(N) :- q(N).",
    "MODULE:p(prefixed(N)).",
    "(MODULE:p(enclosed(N)) :- true).",
    ":- forall(clause(p(X), _), (print(so_far(X)), nl)).",
    ":- set_prolog_flag(double_quotes, codes).",
    ":- meta_predicate twice(0).",
    ":- if(true).\nq(N).\n:- endif.",
];

/// Ways to read the terms of `steps.pl` into `Ts`.
const READERS: &[&str] = &[
    "read_file_to_terms('steps.pl', Ts, [])",
    "F = 'steps.pl', read_file_to_terms(F, Ts, [])",
    "atom_concat(st, 'eps.pl', F), open(F, read, S), findall(T, (between(1, 4, _), read(S, T)), Ts)",
    "expand_file_name('s*s.pl', [F]), see(F), read(A), read(B), read(C), seen, Ts = [A, B, C]",
    "absolute_file_name(steps, F, [extensions([pl])]), read_file_to_string(F, Ts, [])",
];

struct Generator(TestRng);

impl Generator {
    fn pick<T: Copy>(&mut self, items: &[T]) -> T {
        items[self.0.random_range(0..items.len())]
    }

    fn scattered_clauses(&mut self, module: &str) -> String {
        let mut text = "p(0).\nq(0).\n".to_owned();
        for n in 1..self.0.random_range(2..5) {
            let between = self.pick(BETWEEN).replace("MODULE", module).replace("(N)", &format!("({n})"));
            let clause = self.pick(&["p(N).", "p(\"N\").", "p(N) :- twice(inner)."]).replace('N', &n.to_string());
            text += &format!("{between}\n{clause}\n");
        }
        let hook = self.pick(&["", "", "goal_expansion(inner, expanded).\nexpanded.\n"]);
        format!("{hook}{text}twice(G) :- print(G), nl.\ninner.\n")
    }

    /// Each way of using an import gets its turn.
    fn project(&mut self, turn: usize) -> Files {
        let (uses, other, other_text) = USES[turn % USES.len()];
        let name = self.pick(&["bye", "wave"]);
        let spelled = |text: &str| text.replace("NAME", name).replace("CODES", &format!("{:?}", name.as_bytes()));
        let imports = ":- use_module(lib, [hello/0, bye/0, wave/0]).\n:- use_module(library(lists), [last/2]).";
        let mut files = Files::from([
            ("lib.pl".into(), ":- module(lib, [hello/0, bye/0, wave/0]).\nhello :- writeln(hello).\nbye :- writeln(bye).\nwave :- writeln(wave).\n".into()),
            ("base.pl".into(), format!(":- module(base, [start/0]).\n{imports}\n{}\nstart :- hello, use.\n", spelled(uses))),
            ("plain.pl".into(), self.scattered_clauses("user")),
            ("inner.pl".into(), format!(":- module(inner, []).\n{}", self.scattered_clauses("inner"))),
        ]);
        let mut goals = "start, forall((p(X) ; inner:p(X) ; q(X)), (print(X), nl))".to_owned();
        let mut loads = vec!["base", "inner", "plain"];
        if !other.is_empty() {
            files.insert(other.into(), spelled(other_text));
        }
        if let Some(stem) = other.strip_suffix(".pl") {
            loads.insert(0, stem);
        }
        if self.0.random_bool(0.5) {
            let step = self.pick(&["turn(left).", "turn(X) :- move(X)."]);
            files.insert("steps.pl".into(), format!("move(1).\n{step}\nmove(2).\n"));
            goals += &format!(", {}, numbervars(Ts, 0, _), print(Ts), nl", self.pick(READERS));
        }
        files.insert("main.pl".into(), format!(":- ensure_loaded([{}]).\ngo :- {goals}.\n", loads.join(", ")));
        files
    }
}

fn written(files: &Files) -> Project {
    Project::new(&Vec::from_iter(files.iter().map(|(name, text)| (name.as_str(), text.as_str()))))
}

/// The files after `check` has run with each of these lists of arguments.
fn after(files: &Files, runs: &[Vec<&str>]) -> Files {
    let project = written(files);
    for arguments in runs {
        let output = project.hornlens(&[&["check"], &arguments[..]].concat());
        assert!(output.status < 2, "{}", output.stderr);
    }
    files.keys().map(|name| (name.clone(), project.read(name))).collect()
}

fn printed(files: &Files) -> String {
    written(files).swipl(&["-q", "-g", "go, writeln(done)", "-t", "halt", "main.pl"]).stdout
}

#[test]
fn fixing_the_folder_or_each_file_keeps_what_swipl_prints() {
    let effort: usize = std::env::var("HORNLENS_EFFORT").map_or(1, |effort| effort.parse().unwrap());
    let mut generator = Generator(TestRng::from_seed(RngAlgorithm::ChaCha, &[7; 32]));
    let (count, mut fixed, mut harmed) = (2 * USES.len() * effort, 0, 0);
    for turn in 0..count {
        let files = generator.project(turn);
        let before = printed(&files);
        assert!(before.ends_with("done\n"), "{files:#?}\n{before}");
        let each_file =
            Vec::from_iter(files.keys().filter(|name| name.ends_with(".pl")).map(|name| vec!["--fix", name]));
        let (together, one_by_one) = (after(&files, &[vec!["--fix"]]), after(&files, &each_file));
        assert_eq!(together, one_by_one, "{files:#?}");
        assert_eq!(printed(&together), before, "{files:#?}\n{together:#?}");
        fixed += usize::from(together != files);
        harmed += usize::from(printed(&after(&files, &[vec!["--fix", "--unsafe-fixes"]])) != before);
    }
    println!("Of {count} projects, --fix changes {fixed}; --unsafe-fixes changes what {harmed} print.");
    // The projects must have fixes that are made, and fixes that would do harm.
    assert!(2 * fixed > count && 4 * harmed > count, "{fixed} and {harmed} of {count}");
}
