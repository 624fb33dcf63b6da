//! Two small applications in the style of today's SWI-Prolog, as they are and with one mistake at a time.

use std::collections::BTreeSet;

use crate::support::Project;

const APPLICATIONS: [&str; 2] = ["parcels", "rota"];

/// The codes of the reports, apart from those that only say that something has become unused.
fn codes(project: &Project) -> BTreeSet<String> {
    let found = project.hornlens(&["check", "--format", "json"]).json();
    let codes = found.as_array().unwrap().iter().map(|found| found["code"].as_str().unwrap().to_owned());
    codes.filter(|code| !code.starts_with("unused-")).collect()
}

#[test]
fn the_applications_are_clean_and_most_mistakes_in_them_are_reported() {
    let (mut planted, mut missed) = (0, Vec::new());
    for application in APPLICATIONS {
        let project = Project::new(&[]);
        let folder = format!("{}/tests/cases/applications/{application}", env!("CARGO_MANIFEST_DIR"));
        for entry in std::fs::read_dir(folder).unwrap().map(Result::unwrap) {
            project.write(entry.file_name().to_str().unwrap(), std::fs::read(entry.path()).unwrap());
        }
        assert_eq!(codes(&project), BTreeSet::new(), "{application}");
        for mistake in project.read("mistakes.txt").lines().filter(|line| !line.starts_with('#')) {
            let [file, right, wrong] = Vec::from_iter(mistake.split(" | "))[..] else { panic!("{mistake}") };
            let text = project.read(file);
            assert_eq!(text.matches(right).count(), 1, "{mistake}");
            project.write(file, text.replace(right, wrong));
            planted += 1;
            if codes(&project).is_empty() {
                missed.push(mistake.to_owned());
            }
            project.write(file, text);
        }
    }
    println!("{} of {planted} mistakes are reported. These are not:\n{}", planted - missed.len(), missed.join("\n"));
    assert!(planted == 100 && missed.len() <= 17, "{missed:#?}");
}
