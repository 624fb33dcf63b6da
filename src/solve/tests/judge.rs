//! Asks the solver and a real system the same goals, and lists where they differ.

use std::process::{Command, Stdio};

use super::{ask_within, effort};
use crate::fixture::Fixture;
use crate::solve::{Caveat, Found, Outcome, RunCaveat, Solver};

const FAULTY: Caveat = Caveat::OfRun(RunCaveat::NegativeDivisor);

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Real {
    Swi,
    Gnu,
}

/// A program, which has `reset/0` to undo what a goal may have asserted.
pub(super) struct Trial {
    real: Real,
    fixture: Fixture,
    /// The goals that got a verdict.
    pub asked: Vec<(String, Found)>,
    pub stopped: usize,
    /// Whether results with a caveat are compared too.
    takes_caveats: bool,
}

/// Numbers the variables of a text in the order in which they come.
fn renumbered(text: &str) -> String {
    let (mut out, mut names, mut rest) = (String::new(), Vec::new(), text);
    while let Some(at) = rest.find('_') {
        let digits = rest[at + 1..]
            .bytes()
            .take_while(|c| {
                c.is_ascii_digit() && !rest[..at].ends_with(['S', '0', '1', '2', '3', '4', '5', '6', '7', '8', '9'])
            })
            .count();
        let (before, name) = (&rest[..at], &rest[at..at + 1 + digits]);
        names.extend((digits > 0 && !names.contains(&name)).then_some(name));
        out.push_str(before);
        out.push_str(&names.iter().position(|own| *own == name).map_or("_".into(), |n| format!("_{n}")));
        rest = &rest[at + name.len()..];
    }
    out + rest
}

fn agrees(ours: &Found, lines: &[&str], output: &str) -> bool {
    let answer = |answer: &crate::solve::answer::Answer| {
        answer.values.iter().fold("answer".to_owned(), |line, (_, value)| line + "\t" + value)
    };
    let error = if let Outcome::Error { term, .. } = &ours.outcome { Some(format!("error\t{term}")) } else { None };
    let own: Vec<String> = ours.answers.iter().map(answer).chain(error).collect();
    let is_same =
        |(own, real): (&String, &&str)| match own.strip_suffix(",_)").filter(|_| own.starts_with("error\terror(")) {
            // The solver does not know this context.
            Some(formal) => renumbered(real).starts_with(&format!("{},", renumbered(formal))),
            // There are many ways to cut a cyclic term open.
            None if own.matches("S_").count() > 3 => own.matches("@(").count() == real.matches("@(").count(),
            None => renumbered(own) == renumbered(real),
        };
    let masked = |text: &str| {
        renumbered(text)
            .split('_')
            .map(|part| part.trim_start_matches(|c: char| c.is_ascii_digit()))
            .collect::<Vec<_>>()
            .join("_")
    };
    own.len() == lines.len() && own.iter().zip(lines).all(is_same) && masked(&ours.output) == masked(output)
}

impl Trial {
    pub fn new(real: Real, program: &str) -> Trial {
        let dialect = if real == Real::Swi { "swi" } else { "gnu" };
        let fixture = Fixture::new(&format!("%- main.pl\n{program}\n%- hornlens.toml\ndialect = \"{dialect}\"\n"));
        Trial { real, fixture, asked: Vec::new(), stopped: 0, takes_caveats: false }
    }

    /// For goals that are written so that what a caveat leaves open does not show. A fault of the real system still would.
    pub fn despite_caveats(self) -> Trial {
        Trial { takes_caveats: true, ..self }
    }

    /// Asks the solver. Returns the goals that have an answer.
    pub fn ask(&mut self, goals: impl IntoIterator<Item = String>, steps: usize) -> Vec<String> {
        let (solver, mut answered) = (Solver::new(self.fixture.program(), self.fixture.id), Vec::new());
        for goal in goals {
            match ask_within(&self.fixture, &solver, &goal, steps).map(|reply| reply.found) {
                Some(Found { outcome: Outcome::Stopped(_), .. }) => self.stopped += 1,
                // The real system may do otherwise.
                Some(found) if found.caveats.iter().any(|&own| !self.takes_caveats || own == FAULTY) => {
                    self.stopped += 1
                }
                Some(found) => {
                    answered.extend((!found.answers.is_empty()).then(|| goal.clone()));
                    self.asked.push((goal, found));
                }
                None => {}
            }
        }
        answered
    }

    /// The lines of results and the output of each goal that the real system gets through.
    fn run(&self, asked: &[(String, Found)]) -> Vec<(String, String)> {
        let folder = self.fixture.file().path.parent().unwrap();
        std::fs::write(
            folder.join("goals.txt"),
            asked.iter().map(|(goal, _)| format!("{goal} .\n")).collect::<String>(),
        )
        .unwrap();
        std::fs::write(folder.join("judge.pl"), include_str!("judge.pl")).unwrap();
        let arguments: &[&str] = match self.real {
            // With that flag, version 9.0.4 loses some bindings.
            Real::Swi => &[
                "swipl",
                "-g",
                "set_prolog_flag(optimise_unify, false), consult([judge, main]), '$judge'",
                "-t",
                "halt",
            ],
            Real::Gnu => &["gprolog", "--init-goal", "consult([judge, main]), '$judge'", "--init-goal", "halt"],
        };
        let mut command = Command::new("timeout");
        command.arg((60 * effort()).to_string()).args(arguments).current_dir(folder).stdin(Stdio::null());
        let run = command.env("LC_ALL", "C.UTF-8").env("MAX_ATOM", "1000000").output().unwrap();
        let (printed, errors) = (String::from_utf8_lossy(&run.stdout), String::from_utf8_lossy(&run.stderr));
        let results =
            std::fs::read(folder.join("results.txt")).unwrap_or_else(|_| panic!("{}: {printed}{errors}", arguments[0]));
        let results = format!("\n{}", String::from_utf8_lossy(&results));
        let outputs: Vec<&str> = printed.split("\n<goal>\n").skip(1).collect();
        let done = results.split("\ngoal").skip(1).zip(&outputs[..outputs.len() - 1]);
        let done: Vec<_> = done.map(|(result, output)| (result.to_owned(), output.to_string())).collect();
        assert!(
            done.len() == asked.len() || errors.contains("Segmentation Violation"),
            "{} ended at {:?}: {errors}",
            arguments[0],
            asked[done.len()].0
        );
        done
    }

    /// One line for each goal on which the real system does something else. GNU Prolog crashes on a few.
    pub fn differences(&self) -> Vec<String> {
        let (mut rest, mut differences, mut crashes) = (&self.asked[..], Vec::new(), Vec::new());
        while !rest.is_empty() {
            let done = self.run(rest);
            for ((goal, ours), (result, output)) in rest.iter().zip(&done) {
                let lines: Vec<&str> = result.lines().skip(1).collect();
                let answers: Vec<_> = ours.answers.iter().map(|answer| &answer.values).collect();
                let difference = || {
                    format!("{goal}  OURS {answers:?} {:?} {:?}  REAL {lines:?} {output:?}", ours.outcome, ours.output)
                };
                differences.extend((!agrees(ours, &lines, output)).then(difference));
            }
            crashes.extend(rest.get(done.len()).map(|(goal, _)| goal));
            rest = rest.get(done.len() + 1..).unwrap_or_default();
        }
        crashes.iter().for_each(|goal| println!("the real system crashed on {goal}"));
        assert!(200 * crashes.len() <= self.asked.len());
        differences
    }

    /// Fails unless the real system agrees, on at least so many goals.
    pub fn assert_agreement(&self, what: &str, least: usize) {
        let differences = self.differences();
        println!("{what}: {} goals got a verdict, {} stopped", self.asked.len(), self.stopped);
        assert!(differences.is_empty(), "{} differences:\n{}", differences.len(), differences.join("\n"));
        assert!(self.asked.len() >= least);
    }
}

#[test]
#[ignore = "needs SWI-Prolog and GNU Prolog"]
fn the_judge_notices_each_kind_of_difference() {
    for real in [Real::Swi, Real::Gnu] {
        let mut trial = Trial::new(real, "reset.\np(1).\np(2).");
        let pairs = [
            ("p(X)", "p(X)"),
            ("X = 1", "X = 2"),
            ("p(X)", "member(X, [2, 1])"),
            ("p(X)", "X = 1"),
            ("p(3)", "p(2)"),
            ("write(a)", "write(b)"),
            ("X is 1 / 0", "X is 1 // 0"),
            ("throw(a)", "throw(b)"),
            ("X = f(_, _)", "X = f(_A, _A)"),
            ("q", "r"),
        ];
        trial.ask(pairs.map(|(ours, _)| ours.to_owned()), 1000);
        trial.asked.iter_mut().zip(pairs).for_each(|((goal, _), (_, real))| *goal = real.into());
        // GNU Prolog blames `is/2` for either division.
        assert_eq!(trial.differences().len(), pairs.len() - if real == Real::Swi { 1 } else { 2 });
    }
}
