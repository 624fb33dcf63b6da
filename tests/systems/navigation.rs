//! Navigation and rename against SWI-Prolog.

use std::path::Path;

use serde_json::{Value, json};

use crate::support::client::{Client, apply, edits_for, position_of};
use crate::support::{BINARY, Project, prolog_files, swi_library};

fn uri(path: &Value) -> String {
    url::Url::from_file_path(path.as_str().unwrap()).unwrap().into()
}

/// The position of each character of a file.
fn positions(path: &Path) -> Vec<(usize, usize)> {
    let text = String::from_utf8_lossy(&std::fs::read(path).unwrap()).into_owned();
    let step = |at: &mut (usize, usize), c: char| {
        Some(std::mem::replace(at, if c == '\n' { (at.0 + 1, 0) } else { (at.0, at.1 + c.len_utf16()) }))
    };
    text.chars().scan((0, 0), step).collect()
}

/// `cargo test --test systems definitions -- --nocapture` lists the calls that differ.
#[test]
fn definitions_agree_with_the_cross_referencer_on_the_library() {
    let (library, script) = (swi_library(), concat!(env!("CARGO_MANIFEST_DIR"), "/tests/systems/xref_calls.pl"));
    let files = prolog_files(&library);
    let arguments: Vec<&str> =
        [script, "--"].into_iter().chain(files.iter().map(|file| file.to_str().unwrap())).collect();
    let calls: Vec<Value> =
        Project::new(&[]).swipl(&arguments).stdout.lines().filter_map(|line| serde_json::from_str(line).ok()).collect();
    let mut client = Client::spawn(&mut std::process::Command::new(BINARY)).in_folder(Some(&library));
    let (mut same, mut beyond) = (0, 0);
    for run in calls.chunk_by(|a, b| a["file"] == b["file"]) {
        let positions = positions(Path::new(run[0]["file"].as_str().unwrap()));
        for call in run {
            let (line, character) = positions[call["offset"].as_u64().unwrap() as usize];
            let found = client.at("definition", &uri(&call["file"]), json!({"line": line, "character": character}));
            let found: Vec<&Value> = found.as_array().into_iter().flatten().map(|location| &location["uri"]).collect();
            if found.iter().any(|found| **found == uri(&call["defined"])) {
                same += 1;
            } else {
                beyond += usize::from(!found.is_empty());
                println!(
                    "{}:{}: {} is in {}, not {found:?}",
                    call["file"],
                    line + 1,
                    call["predicate"],
                    call["defined"]
                );
            }
        }
    }
    println!("{same} of {} calls agree; {beyond} lead to another file, and the rest nowhere", calls.len());
    assert!(calls.len() > 30_000 && same * 100 >= calls.len() * 99);
}

#[test]
fn a_renamed_predicate_leaves_a_projects_tests_passing() {
    let shapes = ":- module(shapes, [area/2]).\n:- table area/2.\n\n%!  area(+Shape, -Area) is det.\narea(square(S), A) :- A is S * S.\n\
                  area(both(X, Y), A) :- area(X, B), area(Y, C), A is B + C.\n";
    let files = [
        ("shapes.pl", shapes),
        ("all.pl", ":- module(all, []).\n:- reexport(shapes, [area/2]).\n"),
        (
            "sums.pl",
            ":- module(sums, [total/2]).\n:- use_module(all).\ntotal(Shapes, T) :- maplist(area, Shapes, As), sum_list(As, T).\n",
        ),
        (
            "sizes.pl",
            ":- module(sizes, [big/1]).\n:- use_module(shapes, [area/2 as size]).\narea(own, 0).\nbig(S) :- area(own, Z), size(S, A), A > Z.\n",
        ),
        (
            "tests.pl",
            ":- use_module([shapes, sums, sizes]).\nwith(G, X, Y) :- call(G, X, Y).\n:- begin_tests(t).\n\
                      test(a, [setup(area(square(1), _))]) :- shapes:area(square(2), 4), with(area, square(3), 9).\n\
                      test(b) :- total([square(1), both(square(1), square(2))], 6), big(square(1)).\n\
                      test(c) :- maplist([S, A]>>area(S, A), [square(1)], [1]).\n:- end_tests(t).\n",
        ),
    ];
    let project = Project::new(&files);
    let tests_pass =
        || project.swipl(&["--on-error=status", "--on-warning=status", "-g", "run_tests", "-t", "halt", "tests.pl"]);
    assert_eq!(tests_pass().status, 0, "{}", tests_pass().stderr);
    let params = json!({"textDocument": {"uri": project.uri("shapes.pl")}, "position": position_of(shapes, "area(square"), "newName": "surface"});
    let edit = Client::start(Some(project.root())).request("textDocument/rename", params);
    files.iter().for_each(|(name, text)| project.write(name, apply(text, &edits_for(&edit, &project.uri(name)))));
    assert_eq!(project.read("shapes.pl"), shapes.replace("area", "surface"));
    assert!(project.read("sizes.pl").contains("[surface/2 as size]).\narea(own, 0)."));
    assert_eq!(tests_pass().status, 0, "{}", tests_pass().stderr);
}

#[test]
fn an_installed_library_gives_definitions_comments_and_clauses() {
    let (text, uri) = ("p(L) :- append([a], [b], L).\n", "untitled:one");
    let mut client = Client::spawn(&mut std::process::Command::new(BINARY)).in_folder(None);
    client.open(uri, text);
    assert!(
        client.at("definition", uri, position_of(text, "append"))[0]["uri"].as_str().unwrap().ends_with("/lists.pl")
    );
    let hover = client.at("hover", uri, position_of(text, "append"))["contents"]["value"].to_string();
    assert!(
        hover.contains("1 of 2 clauses match") && hover.contains("concatenation") && hover.contains("module `lists`"),
        "{hover}"
    );
}
