//! One generated program in which every file is linked to the others, at two sizes.

use crate::editor::Session;
use crate::measure::{Row, by_turns, hornlens, median};
use crate::support::Project;

fn path(file: usize) -> String {
    format!("d{}/m{file}.pl", file / 40)
}

/// 25 predicates that call each other and those of four earlier files. It adds to a shared hook.
fn file_text(file: usize, is_module: bool) -> String {
    let used: Vec<usize> = [1, 7, 19, 53].iter().filter_map(|&back| file.checked_sub(back)).collect();
    let mut text = if is_module { format!(":- module(m{file}, [m{file}_p0/2]).\n") } else { String::new() };
    text.extend(used.iter().map(|&other| format!(":- ensure_loaded('../{}').\n", path(other))));
    text += &format!(":- multifile prolog:message//1.\nprolog:message(m{file}(X)) --> [X].\n");
    for n in 0..25 {
        let (name, next) = (format!("m{file}_p{n}"), format!("m{file}_p{}", n + 1));
        let other = used.get(n % 4).map_or("succ".into(), |other| format!("m{other}_p0"));
        let next = if n < 24 { &next } else { "atom_length" };
        text += &format!(
            "\n%! {name}(+List, -Result) is det.\n{name}([], []).\n{name}([X|Xs], [f(Y)|Ys]) :-\n    (   {next}(X, Y)\n    \
             ->  true\n    ;   {other}(X, Y)\n    ),\n    {name}(Xs, Ys).\n"
        );
    }
    text
}

fn program(files: usize, are_modules: bool) -> Project {
    let loads: String = (0..files).map(|file| format!(":- ensure_loaded('{}').\n", path(file))).collect();
    let project = Project::new(&[("load.pl", &format!(":- op(700, xfx, ===>).\n{loads}"))]);
    (0..files).for_each(|file| project.write(&path(file), file_text(file, are_modules)));
    project
}

/// The time of an edit in the last file, from which calls lead to all the others, and of opening it.
fn edit(project: Project, files: usize) -> (f64, f64) {
    let text = project.read(&path(files - 1));
    let body = text.find(":-\n").unwrap() + ":-\n".len();
    let mut session = Session::in_project(project, &path(files - 1), text);
    (median(41, |round| session.edit(body, round, |name| format!("var({name}),\n"))), session.opening)
}

pub fn linked() -> Vec<Row> {
    let mut rows = Vec::new();
    for (kind, are_modules) in [("modules", true), ("plain files", false)] {
        let [small, large] = [450, 4500].map(|files| program(files, are_modules));
        let [one, ten] = by_turns(5, [&small, &large].map(|project| hornlens(&["check"], project.root())));
        rows.push(Row::grows(&format!("`check` on 4,500 linked {kind}"), ten.time, ("450", one.time), 15.0, "ms"));
        rows.push(Row::grows("Its peak memory", ten.memory, ("450", one.memory), 12.0, "MB"));
        let (edit, opening) = edit(small, 450);
        rows.push(Row::faster(&format!("An edit in one of 450 linked {kind}"), edit, ("opening it", opening), 10.0));
    }
    rows
}
