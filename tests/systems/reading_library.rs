//! Every term of SWI-Prolog's library is read as SWI-Prolog reads it, by a Hornlens that cannot find
//! the installation.

use std::collections::BTreeMap;

use crate::support::{Project, prolog_files, swi_library};

type ByFile = BTreeMap<String, Vec<Vec<String>>>;

/// The tokens of a term, with every float spelled one way.
fn normal(tokens: &str) -> Vec<String> {
    let float = |token: &str| token.strip_prefix("f:")?.replace("1.0Inf", "inf").replace("1.5NaN", "NaN").parse().ok();
    tokens.split('\x1f').map(|token| float(token).map_or(token.into(), |value: f64| format!("f:{value:?}"))).collect()
}

#[test]
fn all_terms_of_the_library_agree() {
    let files = prolog_files(&swi_library());
    let files: Vec<&str> = files.iter().map(|file| file.to_str().unwrap()).collect();
    let project = Project::new(&[
        ("dump.pl", include_str!("reading_dump.pl")),
        ("reading_scan.pl", include_str!("reading_scan.pl")),
    ]);
    let (mut theirs, mut ours) = (ByFile::new(), ByFile::new());

    let dumped = project.swipl(&[&["dump.pl", "--"], &files[..]].concat());
    assert_eq!(dumped.status, 0, "{}", dumped.stderr);
    for (file, tokens) in dumped.stdout.split("\x1f\x1e").filter_map(|record| record.split_once('\x1f')) {
        theirs.entry(file.into()).or_default().push(normal(tokens));
    }
    for line in project.hornlens(&[&["terms", "--json"], &files[..]].concat()).stdout.lines() {
        let record: serde_json::Value = serde_json::from_str(line).unwrap();
        let tokens: Vec<String> = serde_json::from_value(record["term"].clone()).unwrap_or_default();
        ours.entry(record["file"].as_str().unwrap().into()).or_default().push(normal(&tokens.join("\x1f")));
    }

    // A few files need operators that only running a program would declare.
    theirs.retain(|_, terms| terms.iter().all(|term| term != &["error"]));
    for (file, terms) in &theirs {
        terms.iter().zip(&ours[file]).for_each(|(expected, found)| assert_eq!(found, expected, "{file}"));
        assert_eq!(ours[file].len(), terms.len(), "{file}");
    }
    println!("{} terms in {} of {} files", theirs.values().map(Vec::len).sum::<usize>(), theirs.len(), files.len());
    assert!(theirs.len() * 100 >= files.len() * 95);
}
