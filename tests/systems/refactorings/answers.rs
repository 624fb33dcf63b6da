//! Every offered action leaves a program's answers, their order, its output and its warnings alone.

use std::collections::BTreeMap;
use std::path::Path;

use super::{Applied, Tally, applied, difference, starts, transcripts};
use crate::support::client::Client;
use crate::support::{Project, prolog_files};

/// The different results of the actions at each cursor, for each selection within a clause, and for
/// each selection of a few clauses.
fn results(project: &Project, text: &str) -> Vec<Applied> {
    let (mut client, uri) = (Client::start(None), project.uri("main.pl"));
    client.open(&uri, text);
    let starts = starts(&text[..text.find("\nquery(").unwrap()]);
    let is_head = |&at: &usize| text[..at].ends_with('\n');
    let is_goal = |&at: &usize| text[..at].ends_with([' ', '\t', '(', '{', '^', '>']);
    let mut found = BTreeMap::new();
    for (n, &start) in starts.iter().enumerate() {
        let later = starts[n..].iter().copied();
        let ends: Vec<usize> = match () {
            _ if is_head(&start) => later.filter(is_head).take(5).collect(),
            _ if is_goal(&start) => later.take_while(|at| !is_head(at)).filter(is_goal).collect(),
            _ => Vec::new(),
        };
        for end in ends.into_iter().map(|end| text.ceil_char_boundary(end + 1)).chain([start]) {
            let actions = applied(&mut client, &uri, text, start..end);
            found.extend(actions.into_iter().map(|action| (action.text.clone(), action)));
        }
    }
    found.into_values().collect()
}

#[test]
fn every_action_keeps_answers_and_output() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/systems/refactorings/programs");
    let (mut tally, mut faults) = (Tally::default(), Vec::new());
    for path in prolog_files(&folder) {
        let mut text = std::fs::read_to_string(&path).unwrap().replace("\r\n", "\n");
        if path.ends_with("layout.pl") {
            text = text.replace('\n', "\r\n");
        }
        let files = [("main.pl", &*text), ("other.pl", include_str!("other.pl"))];
        let project = Project::new(&files);
        let results = results(&project, &text);
        let texts: Vec<&str> = std::iter::once(&*text).chain(results.iter().map(|result| &*result.text)).collect();
        let names: Vec<String> = (0..texts.len()).map(|n| format!("variant{n}.prolog")).collect();
        names.iter().zip(&texts).for_each(|(name, text)| project.write(name, text));
        let transcripts = transcripts(&project, &names);
        let expected = &transcripts[0];
        assert!(expected.contains("answer") && !expected.contains("message"), "{}:\n{expected}", path.display());
        for (result, transcript) in results.iter().zip(&transcripts[1..]) {
            tally.add(result);
            let keeps_line_ends = !text.contains('\r') || !result.text.replace("\r\n", "").contains(['\r', '\n']);
            let mut comments = text.lines().filter_map(|line| Some(&line[line.find("% ")?..]));
            if transcript != expected || !keeps_line_ends || !comments.all(|comment| result.text.contains(comment)) {
                let (change, effect) = (difference(&text, &result.text), difference(expected, transcript));
                faults.push(format!("{}: {}\n{change}{effect}", path.display(), result.title));
            }
        }
    }
    assert!(faults.is_empty(), "{} faults:\n{}", faults.len(), faults.join("\n"));
    tally.assert_at_least(20, 500);
}
