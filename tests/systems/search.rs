//! `hornlens search` on SWI-Prolog's library.

use std::collections::BTreeMap;

use serde_json::{Value, json};

use crate::reading_samples::runner;
use crate::support::{Project, prolog_files, swi_library};

/// A project with the library's files, and their names.
fn library() -> (Project, Vec<String>) {
    let (project, library) = (Project::new(&[]), swi_library());
    let copy = |path: &std::path::PathBuf| {
        let name = path.strip_prefix(&library).unwrap().display().to_string();
        project.write(&name, std::fs::read(path).unwrap());
        name
    };
    let names = prolog_files(&library).iter().map(copy).collect();
    (project, names)
}

#[test]
fn random_patterns_match_what_subsumes_term_does_and_replacing_them_by_themselves_changes_no_byte() {
    let ((project, names), count) = (library(), runner(40).config().cases.to_string());
    let judge = Project::new(&[("judge.pl", include_str!("search_judge.pl"))]);
    judge.write("reading_scan.pl", include_str!("reading_scan.pl"));
    let script = judge.path("judge.pl").display().to_string();
    let files = names.iter().map(String::as_str);
    let verdict = project.swipl(&Vec::from_iter([&*script, "--", &count].into_iter().chain(files))).json();
    let (files, mut total) = (verdict["files"].as_array().unwrap(), 0);
    assert!(files.len() * 100 >= names.len() * 90);
    // swipl does not read the queries that stand in comments.
    let lines = BTreeMap::from_iter(names.iter().map(|name| {
        let text = String::from_utf8_lossy(&std::fs::read(project.path(name)).unwrap()).into_owned();
        (name.as_str(), Vec::from_iter(text.lines().map(|line| line.trim_start().starts_with('%'))))
    }));
    let is_in_comment =
        |place: &Value| lines[place["file"].as_str().unwrap()][place["line"].as_u64().unwrap() as usize - 1];
    let is_judged = |place: &Value| files.contains(&place["file"]) && !is_in_comment(place);
    for expected in verdict["patterns"].as_array().unwrap() {
        let pattern = expected["pattern"].as_str().unwrap();
        let output = project.hornlens(&["search", "--json", "--write", "--replace", pattern, pattern]);
        let mut counts = BTreeMap::<String, usize>::new();
        for place in output.json().as_array().unwrap().iter().filter(|place| is_judged(place)) {
            *counts.entry(place["file"].as_str().unwrap().into()).or_default() += 1;
            total += 1;
        }
        assert_eq!(json!(counts), expected["matches"], "{pattern}");
        assert!(!output.stderr.contains("left alone"), "{pattern}: {}", output.stderr);
    }
    for name in &names {
        assert!(
            std::fs::read(project.path(name)).unwrap() == std::fs::read(swi_library().join(name)).unwrap(),
            "{name}"
        );
    }
    println!("{count} patterns, {total} matches in {} files", files.len());
    assert!(total > 1000);
}

#[test]
fn replacing_there_and_back_gives_the_same_terms_and_comments() {
    let (project, names) = library();
    let terms = || {
        let output =
            project.hornlens(&Vec::from_iter(["terms", "--json"].into_iter().chain(names.iter().map(String::as_str))));
        Vec::from_iter(output.stdout.lines().map(|line| serde_json::from_str::<Value>(line).unwrap()["term"].take()))
    };
    let marks = || {
        Vec::from_iter(
            names
                .iter()
                .map(|name| std::fs::read(project.path(name)).unwrap().iter().filter(|&&byte| byte == b'%').count()),
        )
    };
    let (before, marks_before) = (terms(), marks());
    let pairs = [
        ("A is B", "there(B, A)"),
        ("\\+ A", "A + there"),
        ("(A -> B ; C)", "there(C, A) * B"),
        ("A - B", "\\+ there(A, B)"),
        ("append(A, B, C)", "there(C), again(A, B)"),
    ];
    for (pattern, template) in pairs {
        for (from, to) in [(pattern, template), (template, pattern)] {
            let output = project.hornlens(&["search", from, "--replace", to, "--write"]);
            assert!(output.status < 2 && !output.stderr.contains("Changed 0"), "{from}: {}", output.stderr);
            println!("{from} to {to}: {}", output.stderr);
        }
        let after = terms();
        assert_eq!(after.len(), before.len());
        before.iter().zip(&after).for_each(|(before, after)| assert_eq!(before, after, "{pattern}"));
    }
    assert_eq!(marks(), marks_before);
}
