//! The refactorings that keep answers, judged by SWI-Prolog and on its library.

mod answers;
mod folded_library;
mod library;
mod modules;

use std::collections::BTreeMap;
use std::ops::Range;

use serde_json::{Value, json};

use crate::support::Project;
use crate::support::client::{Client, apply, edits_for, range};

const KINDS: [&str; 3] = ["refactor.extract.predicate", "refactor.inline.goal", "refactor.rewrite.merge-clauses"];

/// An offered action, applied.
struct Applied {
    kind: &'static str,
    title: String,
    text: String,
}

/// The enabled actions of the three kinds for a selection.
fn applied(client: &mut Client, uri: &str, text: &str, selection: Range<usize>) -> Vec<Applied> {
    let actions = client.actions(uri, range(text, selection)).into_iter();
    let enabled = actions.filter(|action| action.get("disabled").is_none()).filter_map(|action| {
        Some(Applied {
            kind: KINDS.into_iter().find(|&kind| action["kind"] == kind)?,
            title: action["title"].as_str().unwrap().into(),
            text: apply(text, &edits_for(&action["edit"], uri)),
        })
    });
    enabled.collect()
}

/// Where a name or a bracket starts, outside line comments: the places that are worth a cursor.
fn starts(text: &str) -> Vec<usize> {
    let (mut before, mut in_comment) = (' ', false);
    let is_start = |&(_, c): &(usize, char)| {
        let is_word = |c: char| c.is_alphanumeric() || c == '_';
        in_comment = c == '%' || (in_comment && c != '\n');
        let is_first = !is_word(std::mem::replace(&mut before, c));
        is_first && !in_comment && (is_word(c) || "([{\"!\\".contains(c))
    };
    text.char_indices().filter(is_start).map(|(at, _)| at).collect()
}

/// What each of these files of the project does in SWI-Prolog.
fn transcripts(project: &Project, names: &[String]) -> Vec<String> {
    project.write("judge.prolog", include_str!("judge.pl"));
    let arguments = ["-q", "--no-threads", "-g", "judge:main", "-t", "halt", "judge.prolog", "--"];
    let output = project.swipl(&arguments.into_iter().chain(names.iter().map(String::as_str)).collect::<Vec<_>>());
    assert_eq!(output.status, 0, "{:?} {}", output.stdout.lines().last(), output.stderr);
    let transcripts: Vec<String> = output.stdout.split_terminator('\u{c}').map(String::from).collect();
    assert_eq!(transcripts.len(), names.len(), "{}", output.stderr);
    transcripts
}

/// The offered folds of each `step`th repeat of the workspace, as seen from its first place.
fn folds(client: &mut Client, step: usize) -> Vec<Value> {
    let repeats = client.execute("hornlens.repeats", json!({})).unwrap();
    let of_repeat = |repeat: &Value| {
        let (uri, range) = (&repeat["places"][0]["uri"], &repeat["places"][0]["range"]);
        let found =
            client.execute("hornlens.repeats", json!({"uri": uri, "position": range["start"], "end": range["end"]}));
        assert_eq!(found.as_ref().unwrap()[0]["places"], repeat["places"]);
        found.unwrap()[0]["folds"].as_array().unwrap().clone()
    };
    repeats
        .as_array()
        .unwrap()
        .iter()
        .step_by(step)
        .flat_map(of_repeat)
        .filter(|fold| fold["edit"].is_object())
        .collect()
}

fn difference(before: &str, after: &str) -> String {
    similar::TextDiff::from_lines(before, after).unified_diff().context_radius(4).to_string()
}

/// How many actions of each kind have been judged.
#[derive(Debug, Default)]
struct Tally(BTreeMap<&'static str, usize>);

impl Tally {
    fn add(&mut self, action: &Applied) {
        *self.0.entry(action.kind).or_default() += 1;
    }

    fn assert_at_least(&self, each: usize, total: usize) {
        let sum: usize = self.0.values().sum();
        println!("{sum} actions: {:?}", self.0);
        assert!(sum >= total && KINDS.iter().all(|kind| self.0.get(kind) >= Some(&each)), "too few: {self:?}");
    }
}
