//! Random programs whose files load each other and declare operators, against loading them in swipl.

use std::collections::BTreeSet;

use proptest::prelude::RngExt;
use proptest::test_runner::{RngAlgorithm, TestRng};

use crate::support::Project;

fn random_file(rng: &mut TestRng, number: usize, count: usize) -> String {
    let operator = |rng: &mut TestRng| format!("op(700, xfx, o{})", rng.random_range(0..3));
    let mut lines = Vec::new();
    if number > 0 && rng.random_bool(0.4) {
        lines
            .push(format!(":- module(f{number}, [{}]).", if rng.random_bool(0.4) { operator(rng) } else { "".into() }));
    }
    for _ in 0..rng.random_range(2..7) {
        // Most loads go forward, and a few make cycles.
        let first = if number + 1 == count || rng.random_bool(0.2) { 1 } else { number + 1 };
        lines.push(match rng.random_range(0..20) {
            0..3 => format!(":- {}.", operator(rng)),
            3..12 => format!(":- ensure_loaded(f{}).", rng.random_range(first..count)),
            _ => format!("t{number}_{}(a o{} b).", lines.len(), rng.random_range(0..3)),
        });
    }
    format!("{}\n:- writeln('f{number}.pl').\n", lines.join("\n"))
}

#[test]
fn no_syntax_error_is_reported_that_loading_does_not_give() {
    let (mut rng, mut agreed, mut missed) = (TestRng::from_seed(RngAlgorithm::ChaCha, &[5; 32]), 0, 0);
    for _ in 0..300 {
        let (project, count) = (Project::new(&[]), rng.random_range(3..8));
        let files: Vec<_> = (0..count).map(|n| (format!("f{n}.pl"), random_file(&mut rng, n, count))).collect();
        files.iter().for_each(|(name, text)| project.write(name, text));
        let loading = project.swipl(&["-q", "-g", "halt", "f0.pl"]);
        // swipl refuses to load one plain file into two modules.
        if loading.stderr.contains("permission") {
            continue;
        }
        let unloaded = files.iter().filter(|(name, _)| !loading.stdout.contains(name));
        unloaded.for_each(|(name, _)| project.write(name, ""));
        let errors = loading.stderr.lines().filter_map(|line| line.split_once(": Syntax error")?.0.rsplit_once(':'));
        let theirs: BTreeSet<String> = errors.filter_map(|(place, _)| Some(place.rsplit_once('/')?.1.into())).collect();
        project.write("hornlens.toml", "entry = ['f0.pl']\n");
        let found = project.hornlens(&["check", "--format", "json"]).json();
        let errors = found.as_array().unwrap().iter().filter(|found| found["code"] == "syntax");
        let places = errors.flat_map(|found| found["related"].as_array().unwrap().iter().chain([found]));
        let ours = places.map(|found| format!("{}:{}", found["file"].as_str().unwrap(), found["line"])).collect();
        assert!(theirs.is_superset(&ours), "{ours:?} against {theirs:?} in {files:#?}");
        (agreed, missed) = (agreed + ours.len(), missed + theirs.len() - ours.len());
    }
    println!("{agreed} of swipl's {} syntax errors, and no other", agreed + missed);
    assert!(agreed > 500 && missed * 20 < agreed);
}
