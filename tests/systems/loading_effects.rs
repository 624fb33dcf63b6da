//! A whole library is reported as unused, and so dropped on saving, only if loading it adds to no hook.

use crate::support::{Project, prolog_files, swi_library};

#[test]
fn a_library_that_counts_as_unused_adds_to_no_hook() {
    let (project, library) = (Project::new(&[]), swi_library());
    let judge = Project::new(&[("judge.pl", include_str!("loading_effects.pl"))]);
    for path in prolog_files(&library) {
        let name = path.strip_prefix(&library).unwrap().with_extension("").display().to_string();
        project
            .write(&format!("{name}.pl"), format!(":- module('of {name}', []).\n:- use_module(library('{name}')).\n"));
    }
    let hooks = |name: &str| {
        let output = judge.swipl(&["judge.pl", "--", name]);
        output.stdout + &output.stderr
    };
    assert!(hooks("prolog_stack").contains("user:prolog_exception_hook/4"));
    let reports = project.hornlens(&["check", "--dialect", "swi", "--format", "json"]).json();
    let unused = reports.as_array().unwrap().iter().filter(|report| report["code"] == "unused-import");
    let names = Vec::from_iter(unused.map(|report| report["file"].as_str().unwrap().trim_end_matches(".pl")));
    assert!(names.len() > 50, "{names:?}");
    // Its expansion only takes its own goals out of optimised code.
    for name in names.into_iter().filter(|&name| name != "debug") {
        assert_eq!(hooks(name), "", "{name}");
    }
}
