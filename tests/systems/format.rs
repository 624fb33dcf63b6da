//! The formatter on copies of SWI-Prolog's library. `--nocapture` shows the figures.

use std::fs;

use similar::{ChangeTag, TextDiff};

use crate::support::{Project, prolog_files, swi_library};

/// Each byte as one character, since not every file is in UTF-8.
fn read(path: &std::path::Path) -> String {
    fs::read(path).unwrap().into_iter().map(char::from).collect()
}

/// A copy of the library with `change` made to each file, and the names of the files.
fn copy(change: impl Fn(&str) -> String) -> (Project, Vec<String>) {
    let (project, library) = (Project::new(&[]), swi_library());
    let mut names = Vec::new();
    for path in prolog_files(&library) {
        let name = path.strip_prefix(&library).unwrap().to_str().unwrap();
        project.write(name, change(&read(&path)).chars().map(|c| c as u8).collect::<Vec<u8>>());
        names.push(name.to_owned());
    }
    assert!(names.len() > 100, "{} has too few files", library.display());
    (project, names)
}

/// Formats a project, and checks that the safety check stayed out and that one run was enough.
fn format(project: &Project) {
    let first = project.hornlens(&["fmt"]);
    assert!(first.status < 2, "{}", first.stderr);
    let left_alone: Vec<&str> = first.stderr.lines().filter(|line| line.contains("left alone")).collect();
    assert!(
        left_alone.iter().all(|line| line.contains("syntax error")),
        "the safety check stepped in: {left_alone:#?}"
    );
    println!("{} Left alone for syntax errors: {}.", first.stderr.lines().last().unwrap(), left_alone.len());
    let second = project.hornlens(&["fmt", "--check"]);
    assert!(second.status < 2 && second.stdout.is_empty(), "a second run changes:\n{}", second.stdout);
}

fn expand_tabs(text: &str) -> String {
    let (mut out, mut column) = (String::new(), 0);
    for c in text.chars() {
        let width = if c == '\t' { 8 - column % 8 } else { 1 };
        out.extend(std::iter::repeat_n(if c == '\t' { ' ' } else { c }, width));
        column = if c == '\n' { 0 } else { column + width };
    }
    out
}

fn unindent(text: &str) -> String {
    text.split_inclusive('\n').map(|line| line.trim_start_matches([' ', '\t'])).collect()
}

/// How many lines of `old` are missing in `new`, and how many of `new` are missing in `old`.
fn changed_lines(old: &str, new: &str) -> [usize; 2] {
    let diff = TextDiff::from_lines(old, new);
    [ChangeTag::Delete, ChangeTag::Insert].map(|tag| diff.iter_all_changes().filter(|line| line.tag() == tag).count())
}

#[test]
fn swipl_reads_the_same_terms_and_comments_afterwards() {
    let (project, names) = copy(str::to_owned);
    let script = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/systems/print_terms.pl");
    let arguments: Vec<&str> = [script, "--"].into_iter().chain(names.iter().map(String::as_str)).collect();
    let (before, lists) = (project.swipl(&arguments).stdout, project.read("lists.pl"));
    format(&project);
    let after = project.swipl(&arguments).stdout;
    let count = |kind: &str| before.lines().filter(|line| line.starts_with(kind)).count();
    println!("{} files, {} terms, {} errors", count("file "), count("term "), count("error "));
    assert!(count("file ") == names.len() && count("term ") > 100 * count("error "));
    assert_ne!(project.read("lists.pl"), lists);
    assert_eq!(before.lines().zip(after.lines()).find(|(old, new)| old != new), None);
    assert_eq!(before.len(), after.len());
}

#[test]
fn few_lines_change_at_the_top_level() {
    let (project, mut names) = copy(expand_tabs);
    names.retain(|name| !name.contains(std::path::is_separator));
    let texts = || names.iter().map(|name| read(&project.path(name))).collect::<Vec<_>>();
    let before = texts();
    format(&project);
    let lines: usize = before.iter().map(|text| text.lines().count()).sum();
    let changes = before.iter().zip(texts()).map(|(old, new)| changed_lines(old, &new));
    let [changed, written] = changes.fold([0, 0], |sum, file| [sum[0] + file[0], sum[1] + file[1]]);
    println!("{changed} of {lines} lines in {} files change, and become {written}", names.len());
    assert!(changed.max(written) * 100 <= lines * 5);
}

#[test]
fn stripped_indentation_comes_back() {
    let code_lines = |text: &str| {
        let mut in_comment = false;
        let is_code = |line: &&str| {
            let line = line.trim();
            let is_comment = in_comment || line.starts_with("/*");
            in_comment = is_comment && !line.ends_with("*/");
            !is_comment && !line.is_empty() && !line.starts_with('%')
        };
        expand_tabs(text).split_inclusive('\n').filter(is_code).collect::<String>()
    };
    let (project, _) = copy(unindent);
    format(&project);
    let original = code_lines(&read(&swi_library().join("lists.pl")));
    let (lines, [lost, _]) =
        (original.lines().count(), changed_lines(&original, &code_lines(&project.read("lists.pl"))));
    println!("{} of the {lines} code lines of lists.pl come back", lines - lost);
    assert!(lines > 100 && lost * 100 <= lines * 10);
}
