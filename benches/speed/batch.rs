//! The command line.

use std::process::Command;

use crate::measure::{Row, in_swipl, process};
use crate::support::{BINARY, Project, prolog_files, swi_library};

/// A project with this many copies of SWI-Prolog's library.
pub fn copies(count: usize) -> Project {
    let (project, library) = (Project::new(&[]), swi_library());
    for file in prolog_files(&library) {
        let (name, bytes) = (file.strip_prefix(&library).unwrap().display(), std::fs::read(&file).unwrap());
        (0..count).for_each(|copy| project.write(&format!("copy{copy}/{name}"), &bytes));
    }
    project
}

pub fn check() -> Vec<Row> {
    let library = swi_library();
    let setup = format!(
        "use_module(library(prolog_xref)), findall(F, directory_member('{}', F, [recursive(true), extensions([pl])]), Fs)",
        library.display()
    );
    let theirs = in_swipl(3, &setup, "forall(member(F, Fs), catch(ignore(xref_source(F, [silent(true)])), _, true))");
    let (time, memory) = process(9, Command::new(BINARY).arg("check").arg(&library));
    let (large_time, large_memory) = process(3, Command::new(BINARY).arg("check").arg(copies(10).root()));
    vec![
        Row::faster("`check` on SWI's library", time, ("`xref_source` on each file", theirs), 10.0),
        Row::under("Its peak memory", memory, 300.0, "MB"),
        Row::grows("`check` on ten copies of it", large_time, ("one", time), 12.0, "ms"),
        Row::grows("Its peak memory", large_memory, ("one", memory), 12.0, "MB"),
    ]
}

/// Two terms whose unifier, written out, has 2^n leaves.
fn doubling(n: usize) -> String {
    let vars = |name: &str| (1..=n).map(|i| format!("{name}{i},")).collect::<String>();
    let pairs = |name: &str| (0..n).map(|i| format!("f({name}{i},{name}{i}),")).collect::<String>();
    format!("h({}{}Y{n}).\nh({}{}X{n}).\n", vars("X"), pairs("Y"), pairs("X"), vars("Y"))
}

pub fn unify() -> Vec<Row> {
    let project = Project::new(&[("small.pl", &doubling(10_000)), ("large.pl", &doubling(100_000))]);
    project.write("both.pl", doubling(10_000).replacen(".\n", " - ", 1));
    let setup = format!("read_file_to_terms('{}', [A - B], [])", project.path("both.pl").display());
    let theirs = in_swipl(3, &setup, "unify_with_occurs_check(A, B)");
    let [small, large] = ["small.pl", "large.pl"]
        .map(|name| process(9, Command::new(BINARY).args(["unify", "--file"]).arg(project.path(name))).0);
    vec![
        Row::faster(
            "`unify --file` on the doubling terms, n = 10,000",
            small,
            ("`unify_with_occurs_check/2`", theirs),
            25.0,
        ),
        Row::grows("The same, n = 100,000", large, ("n = 10,000", small), 15.0, "ms"),
    ]
}
