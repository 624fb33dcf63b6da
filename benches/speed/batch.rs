//! The command line.

use std::collections::HashSet;

use crate::measure::{Row, by_turns, hornlens, in_swipl, medians};
use crate::support::{Project, prolog_files, swi_library};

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
    let cross_reference = "forall(member(F, Fs), catch(ignore(xref_source(F, [silent(true)])), _, true))";
    let [theirs, time, memory] = medians(5, || {
        let [ours] = by_turns(5, [hornlens(&["check"], &library)]);
        [in_swipl(1, &setup, cross_reference), ours.time, ours.memory]
    });
    let projects = [1, 10].map(copies);
    let [one, ten] = by_turns(5, projects.each_ref().map(|project| hornlens(&["check"], project.root())));
    vec![
        Row::faster("`check` on SWI's library", time, ("`xref_source` on each file", theirs), 15.0),
        Row::under("Its peak memory", memory, 300.0, "MB"),
        Row::grows("`check` on ten copies of it", ten.time, ("one copy", one.time), 12.0, "ms"),
        Row::grows("Its peak memory", ten.memory, ("one copy", one.memory), 12.0, "MB"),
    ]
}

/// `text` with a prefix for each name that its file defines, so that its copy is no copy word for word.
fn renamed(text: &str, prefix: &str) -> String {
    let words = || text.split_inclusive(|c: char| !c.is_alphanumeric() && c != '_');
    let starts = text.lines().filter_map(|line| line.split_once('(')).map(|(name, _)| name);
    let defined: HashSet<&str> =
        starts.filter(|name| name.starts_with(char::is_lowercase) && name.contains('_')).collect();
    let is_defined = |word: &str| defined.contains(word.trim_end_matches(|c: char| !c.is_alphanumeric() && c != '_'));
    words().flat_map(|word| [if is_defined(word) { prefix } else { "" }, word]).collect()
}

pub fn repeats() -> Vec<Row> {
    let library = swi_library();
    let [check, repeats] = by_turns(15, ["check", "repeats"].map(|command| hornlens(&[command], &library)));
    let projects = [1, 10].map(|count| {
        let project = copies(count);
        for path in prolog_files(project.root()) {
            let copy = path.strip_prefix(project.root()).unwrap().iter().next().unwrap().display();
            let text = String::from_utf8_lossy(&std::fs::read(&path).unwrap()).into_owned();
            std::fs::write(&path, renamed(&text, &format!("{copy}_"))).unwrap();
        }
        project
    });
    let [one, ten] = by_turns(5, projects.each_ref().map(|project| hornlens(&["repeats"], project.root())));
    vec![
        Row::grows("`repeats` on SWI's library", repeats.time, ("`check`", check.time), 3.0, "ms"),
        Row::grows("`repeats` on ten copies of it, with other names", ten.time, ("one copy", one.time), 12.0, "ms"),
        Row::grows("Its peak memory", ten.memory, ("one copy", one.memory), 12.0, "MB"),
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
    let unify = |name| hornlens(&["unify", "--file"], &project.path(name));
    let [ours, theirs] =
        medians(9, || [by_turns(5, [unify("small.pl")])[0].time, in_swipl(1, &setup, "unify_with_occurs_check(A, B)")]);
    let [small, large] = by_turns(11, ["small.pl", "large.pl"].map(unify)).map(|run| run.time);
    vec![
        Row::faster(
            "`unify --file` on the doubling terms, n = 10,000",
            ours,
            ("`unify_with_occurs_check/2`", theirs),
            25.0,
        ),
        Row::grows("The same, n = 100,000", large, ("n = 10,000", small), 15.0, "ms"),
    ]
}
