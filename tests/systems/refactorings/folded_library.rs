//! After a fold in a copy of SWI-Prolog's library, the changed files load, with no new warning or undefined call.

use std::collections::BTreeSet;
use std::path::Path;
use std::process::Command;

use super::{difference, folds};
use crate::reading_samples::runner;
use crate::support::client::{Client, edited_files};
use crate::support::{BINARY, Output, Project, swi_library};

/// About how many repeats the library has.
const REPEATS: usize = 700;

#[test]
fn the_library_loads_after_a_sample_of_folds() {
    let project = Project::new(&[("loads.pl", include_str!("loads.pl"))]);
    let home = project.path("home");
    assert_eq!(Output::of(Command::new("cp").arg("-RL").arg(swi_library().parent().unwrap()).arg(&home)).status, 0);
    let mut client =
        Client::spawn(Command::new(BINARY).env("SWI_HOME_DIR", &home)).in_folder(Some(&home.join("library")));
    let report = |files: &[&Path]| {
        let mut swipl = Command::new("swipl");
        let output = Output::of(swipl.env("SWI_HOME_DIR", &home).arg(project.path("loads.pl")).arg("--").args(files));
        BTreeSet::from_iter(output.stdout.lines().map(String::from))
    };
    let (mut judged, mut faults) = (0, Vec::new());
    for fold in folds(&mut client, REPEATS.div_ceil(runner(60).config().cases as usize)) {
        let paths = fold["edit"]["documentChanges"].as_array().unwrap().iter();
        let mut paths = paths
            .filter_map(|change| url::Url::parse(change["textDocument"]["uri"].as_str()?).ok()?.to_file_path().ok());
        // The few files in other encodings are left out.
        if paths.any(|path| path.exists() && std::fs::read_to_string(path).is_err()) {
            continue;
        }
        let edited = edited_files(&fold["edit"]);
        let old = Vec::from_iter(edited.keys().map(|path| std::fs::read_to_string(path).ok()));
        let all = Vec::from_iter(edited.keys().map(|path| &**path));
        let before = report(&Vec::from_iter(all.iter().copied().filter(|path| path.exists())));
        edited.iter().for_each(|(path, text)| std::fs::write(path, text).unwrap());
        let after = report(&all);
        let mut changes = String::new();
        for ((path, text), old) in edited.iter().zip(old) {
            changes += &format!("{}\n{}", path.display(), difference(old.as_deref().unwrap_or_default(), text));
            old.map_or_else(|| std::fs::remove_file(path), |old| std::fs::write(path, old)).unwrap();
        }
        judged += usize::from(before.contains("loaded"));
        if !after.is_subset(&before) || after.contains("loaded") != before.contains("loaded") {
            faults.push(format!("{}: {:?}\n{changes}", fold["title"], after.symmetric_difference(&before)));
        }
    }
    println!("{judged} folds");
    assert!(faults.is_empty(), "{} faults:\n{}", faults.len(), faults.join("\n"));
    assert!(judged >= 40);
}
