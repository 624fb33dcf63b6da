//! Asks the algorithms that were extracted from the proofs. `proofs/oracle.ml` gives the format.

use std::io::{BufWriter, Seek, Write};
use std::process::{Command, Stdio};

use crate::cases::Problem;
use crate::terms_model::{Map, Tree, VARIABLES};

/// The model knows a name by its place here.
const NAMES: [&str; 8] = ["a", "b", "f", "g", "1", "1.0", "\"a\"", "f()"];

fn term(tree: &Tree) -> String {
    match tree {
        Tree::Var(n) => format!("0 {n}"),
        Tree::App(name, args) => {
            format!("1 {} {}", NAMES.iter().position(|own| own == name).unwrap(), list(args.iter().map(term)))
        }
    }
}

fn list(items: impl ExactSizeIterator<Item = String>) -> String {
    std::iter::once(items.len().to_string()).chain(items).collect::<Vec<_>>().join(" ")
}

struct Answer<'a>(std::str::SplitAsciiWhitespace<'a>);

impl Answer<'_> {
    fn number(&mut self) -> usize {
        self.0.next().unwrap().parse().unwrap()
    }

    fn list<T>(&mut self, item: fn(&mut Self) -> T) -> Vec<T> {
        (0..self.number()).map(|_| item(self)).collect()
    }

    fn term(&mut self) -> Tree {
        match (self.number(), self.number()) {
            (0, n) => Tree::Var(n),
            (_, name) => Tree::App(NAMES[name], self.list(Self::term)),
        }
    }

    /// The first binding of a variable counts.
    fn substitution(&mut self) -> Map {
        self.list(|answer| (answer.number(), answer.term())).into_iter().rev().collect()
    }
}

fn ask<T>(questions: impl ExactSizeIterator<Item = String>, read: fn(&mut Answer) -> T) -> Vec<T> {
    let program = std::env::var_os("HORNLENS_ORACLE").expect("HORNLENS_ORACLE is not set; run .ci/proofs");
    let (count, mut file) = (questions.len(), BufWriter::new(tempfile::tempfile().unwrap()));
    questions.for_each(|question| writeln!(file, "{question}").unwrap());
    file.rewind().unwrap();
    let output = Command::new(program).stdin(file.into_inner().unwrap()).stderr(Stdio::inherit()).output().unwrap();
    assert!(output.status.success());
    let text = String::from_utf8(output.stdout).unwrap();
    assert_eq!(text.lines().count(), count);
    text.lines().map(|line| read(&mut Answer(line.split_ascii_whitespace()))).collect()
}

pub fn unify(problems: &[Problem]) -> Vec<Option<Map>> {
    let question = |Problem { given, left, right }: &Problem| {
        let given = list(given.iter().map(|(var, value)| format!("{var} {}", term(value))));
        format!("unify {given} {} {}", term(left), term(right))
    };
    ask(problems.iter().map(question), |answer| answer.list(Answer::substitution).pop())
}

/// The new variables are numbered above `VARIABLES`.
pub fn generalize(all: &[Vec<Tree>]) -> Vec<(Tree, Vec<Map>)> {
    let question = |inputs: &Vec<Tree>| format!("generalize 1 {VARIABLES} {}", list(inputs.iter().map(term)));
    ask(all.iter().map(question), |answer| (answer.term(), answer.list(Answer::substitution)))
}
