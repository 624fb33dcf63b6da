//! Folds and changed arguments in projects of several files leave their answers, output and warnings alone.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use serde_json::json;

use super::{difference, folds, transcripts};
use crate::support::client::{Client, edited_files, position};
use crate::support::{Project, prolog_files};

/// The text of each file, by its path in the project.
type Files = BTreeMap<String, String>;

fn name_in(folder: &Path, path: &Path) -> String {
    path.strip_prefix(folder).unwrap().display().to_string()
}

fn projects() -> Vec<Files> {
    let all = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/systems/refactorings/projects");
    let files = |folder: PathBuf| {
        prolog_files(&folder)
            .iter()
            .map(|path| (name_in(&folder, path), std::fs::read_to_string(path).unwrap()))
            .collect()
    };
    std::fs::read_dir(all).unwrap().map(|entry| files(entry.unwrap().path())).collect()
}

/// A server on a copy of the files.
struct Opened<'a> {
    files: &'a Files,
    project: Project,
    client: Client,
}

impl Opened<'_> {
    fn new(files: &Files) -> Opened<'_> {
        let project = Project::new(&Vec::from_iter(files.iter().map(|(name, text)| (&**name, &**text))));
        Opened { files, client: Client::start(Some(project.root())), project }
    }

    fn after(&self, edit: &serde_json::Value) -> Files {
        let edited = edited_files(edit).into_iter().map(|(path, text)| (name_in(self.project.root(), &path), text));
        self.files.clone().into_iter().chain(edited).collect()
    }

    fn folded(&mut self) -> Vec<(String, Files)> {
        folds(&mut self.client, 1).iter().map(|fold| (fold["title"].to_string(), self.after(&fold["edit"]))).collect()
    }
}

fn assert_same(original: &Files, variants: &[(String, Files)]) {
    let (project, all) = (Project::new(&[]), [original].into_iter().chain(variants.iter().map(|(_, files)| files)));
    all.enumerate()
        .for_each(|(n, files)| files.iter().for_each(|(name, text)| project.write(&format!("{n}/{name}"), text)));
    let transcripts = transcripts(&project, &Vec::from_iter((0..=variants.len()).map(|n| format!("{n}/main.pl"))));
    assert!(transcripts[0].contains("answer") && !transcripts[0].contains("message"), "{}", transcripts[0]);
    for ((title, files), transcript) in variants.iter().zip(&transcripts[1..]) {
        let change = |(name, text): (&String, &String)| difference(original.get(name).map_or("", |old| old), text);
        let changes: String = files.iter().map(change).collect();
        assert!(*transcript == transcripts[0], "{title}\n{changes}{}", difference(&transcripts[0], transcript));
        let mut comments =
            original.values().flat_map(|text| text.lines()).filter_map(|line| Some(&line[line.find("% ")?..]));
        assert!(comments.all(|comment| files.values().any(|text| text.contains(comment))), "{title}\n{changes}");
    }
}

#[test]
fn every_fold_keeps_answers_and_output_and_so_do_all_in_turn() {
    let (mut alone, mut in_turn) = (0, 0);
    for files in projects() {
        let mut variants = Opened::new(&files).folded();
        let mut next = variants.first().cloned();
        assert!(next.is_some(), "{:?}", files.keys());
        alone += variants.len();
        while let Some((title, after)) = next {
            next = Opened::new(&after).folded().into_iter().next();
            variants.push((format!("In turn: {title}"), after));
            in_turn += 1;
            assert!(variants.len() < 100, "folding does not end: {title}");
        }
        assert_same(&files, &variants);
    }
    println!("{alone} folds alone, and {in_turn} in turn");
    assert!(alone >= 25);
}

#[test]
fn reversed_and_added_arguments_keep_answers_and_output() {
    let mut count = 0;
    for files in projects() {
        let (mut opened, mut variants) = (Opened::new(&files), Vec::new());
        // The queries of main.pl are data, which names its own predicates.
        for (name, text) in files.iter().filter(|(name, _)| *name != "main.pl") {
            let heads =
                text.match_indices('\n').map(|(at, _)| at + 1).filter(|&at| text[at..].starts_with(char::is_lowercase));
            for at in heads {
                let mut argument = json!({"uri": opened.project.uri(name), "position": position(text, at)});
                let Ok(result) = opened.client.execute("hornlens.changeArguments", argument.clone()) else { continue };
                let Some((functor, rest)) = result["signature"].as_str().unwrap().split_once('(') else { continue };
                let old = rest.trim_end_matches(')');
                let reversed = Vec::from_iter(old.rsplit(", ")).join(", ");
                for new in [reversed, format!("Added = 1, {old}"), format!("{old}, Added")] {
                    argument["signature"] = format!("{functor}({new})").into();
                    let result = opened.client.execute("hornlens.changeArguments", argument.clone());
                    let sure = result.ok().filter(|result| result["notice"].is_null());
                    let after = sure.map(|result| opened.after(&result["edit"])).filter(|after| *after != files);
                    let after = after.filter(|after| variants.iter().all(|(_, known)| known != after));
                    variants.extend(after.map(|after| (argument["signature"].to_string(), after)));
                }
            }
        }
        assert_same(&files, &variants);
        count += variants.len();
    }
    println!("{count} changes of arguments");
    assert!(count >= 200);
}
