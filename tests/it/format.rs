//! `hornlens fmt`, and formatting through the language server.

use std::fs;

use serde_json::{Value, json};

use crate::support::Project;
use crate::support::client::{Client, apply, position, range_of};

const MESSY: &str = "a(X):-b(X),\nc('é').\n";
const TIDY: &str = "a(X) :-\n    b(X),\n    c('é').\n";

/// The exit status and standard output of `hornlens fmt`, given `input`.
fn piped(project: &Project, arguments: &[&str], input: impl AsRef<[u8]>) -> (i32, Vec<u8>) {
    project.write("input", input);
    let mut command = project.command(&[&["fmt"], arguments].concat());
    let output = command.stdin(fs::File::open(project.path("input")).unwrap()).output().unwrap();
    (output.status.code().unwrap(), output.stdout)
}

#[test]
fn a_folder_is_formatted_and_tidy_files_are_not_written() {
    let project = Project::new(&[("sub/a.pl", MESSY), ("b.pl", TIDY), ("c.txt", MESSY)]);
    let modified = || fs::metadata(project.path("b.pl")).unwrap().modified().unwrap();
    let before = modified();
    let output = project.hornlens(&["fmt"]);
    assert_eq!((output.status, &output.stderr[..]), (0, "Changed 1 of 2 files.\n"));
    assert_eq!([project.read("sub/a.pl"), project.read("c.txt")], [TIDY, MESSY]);
    assert_eq!(modified(), before);
    assert_eq!(fs::read_dir(project.path("sub")).unwrap().count(), 1);
}

#[test]
fn check_prints_a_diff_and_changes_nothing() {
    let project = Project::new(&[("a.pl", "a:-b.\nc.\n"), ("b.pl", TIDY)]);
    let output = project.hornlens(&["fmt", "--check"]);
    assert_eq!(
        (output.status, &output.stdout[..]),
        (1, "--- a.pl\n+++ a.pl\n@@ -1,2 +1,2 @@\n-a:-b.\n+a :- b.\n c.\n")
    );
    assert_eq!(project.read("a.pl"), "a:-b.\nc.\n");
    let output = project.hornlens(&["fmt", "--check", "b.pl"]);
    assert_eq!((output.status, &output.stdout[..]), (0, ""));
}

#[test]
fn standard_input_goes_to_standard_output() {
    let project = Project::new(&[("sub/ops.pl", ":- module(ops, [op(700, xfx, ===)]).\n")]);
    assert_eq!(piped(&project, &["-"], MESSY), (0, TIDY.into()));
    assert_eq!(piped(&project, &["-"], TIDY), (0, TIDY.into()));
    assert_eq!(piped(&project, &["-"], "a:-b.\nc(.\n"), (1, "a :- b.\nc(.\n".into()));
    assert_eq!(piped(&project, &["-", "--check"], TIDY), (0, vec![]));
    assert_eq!(piped(&project, &["-", "--check"], MESSY).0, 1);
    assert_eq!(piped(&project, &["-", "sub"], MESSY), (2, vec![]));
    assert_eq!(piped(&project, &["-"], "use strict;\n"), (2, vec![]));
    let imported = piped(&project, &["--stdin-path", "sub/a.pl"], ":- use_module(ops).\na:-b===c.\n");
    assert_eq!(imported, (0, ":- use_module(ops).\na :- b === c.\n".into()));
}

#[test]
fn the_dialect_decides_what_is_read() {
    let (project, text) = (Project::new(&[]), "/* /* */\na(X):-X#=1.\n");
    assert_eq!(piped(&project, &["-", "--dialect", "iso"], text), (0, "/* /* */\na(X) :- X #= 1.\n".into()));
    assert_eq!(piped(&project, &["-", "--dialect", "swi"], text), (1, text.into()));
}

#[test]
fn a_file_is_saved_as_it_was() {
    let ways: [fn(&str) -> Vec<u8>; 6] = [
        |text| format!("\u{feff}{text}").into(),
        |text| text.replace('\n', "\r\n").into(),
        |text| text.replace('\n', "\r").into(),
        |text| format!(":- encoding(iso_latin_1).\n{text}").chars().map(|c| c as u8).collect(),
        |text| format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect(),
        |text| format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_be_bytes).collect(),
    ];
    for save in ways {
        let project = Project::new(&[]);
        project.write("a.pl", save(MESSY));
        assert_eq!(project.hornlens(&["fmt", "a.pl"]).status, 0);
        assert_eq!(fs::read(project.path("a.pl")).unwrap(), save(TIDY));
        assert_eq!(piped(&project, &["-"], save(MESSY)), (0, save(TIDY)));
    }
}

#[test]
fn the_user_is_told_of_a_broken_clause() {
    let project = Project::new(&[("a.pl", "a:-b.\nc:-d(.\n")]);
    let output = project.hornlens(&["fmt", "a.pl"]);
    assert_eq!((output.status, &project.read("a.pl")[..]), (1, "a :- b.\nc:-d(.\n"));
    assert!(
        output.stderr.contains("a.pl:2: a clause was left alone because it has a syntax error"),
        "{}",
        output.stderr
    );
}

#[test]
fn a_file_that_cannot_be_read_or_written_does_not_stop_the_others() {
    let project = Project::new(&[("a.pl", MESSY), ("b.pl", MESSY)]);
    let mut permissions = fs::metadata(project.path("a.pl")).unwrap().permissions();
    permissions.set_readonly(true);
    fs::set_permissions(project.path("a.pl"), permissions).unwrap();
    let output = project.hornlens(&["fmt", "a.pl", "missing.pl", "b.pl"]);
    assert_eq!(output.status, 2);
    assert!(output.stderr.contains("cannot write a.pl: it is read-only"), "{}", output.stderr);
    assert!(output.stderr.contains("cannot read missing.pl"), "{}", output.stderr);
    assert_eq!([project.read("a.pl"), project.read("b.pl")], [MESSY, TIDY]);
}

#[cfg(unix)]
#[test]
fn links_and_permissions_stay_and_a_reader_sees_a_whole_file() {
    use std::os::unix::fs::{PermissionsExt, symlink};
    let project = Project::new(&[("real/a.pl", MESSY)]);
    fs::set_permissions(project.path("real/a.pl"), fs::Permissions::from_mode(0o751)).unwrap();
    symlink("real/a.pl", project.path("link.pl")).unwrap();
    let reader = fs::File::open(project.path("link.pl")).unwrap();
    assert_eq!(project.hornlens(&["fmt", "link.pl"]).status, 0);
    assert!(project.path("link.pl").is_symlink());
    assert_eq!(project.read("real/a.pl"), TIDY);
    assert_eq!(fs::metadata(project.path("real/a.pl")).unwrap().permissions().mode() & 0o7777, 0o751);
    assert_eq!(std::io::read_to_string(reader).unwrap(), MESSY);
}

/// The text of a new document after a formatting request with `more` parameters.
fn served(client: &mut Client, method: &str, text: &str, more: Value) -> String {
    let uri = "untitled:format";
    let mut params = json!({"textDocument": {"uri": uri}, "options": {"tabSize": 4, "insertSpaces": true}});
    params.as_object_mut().unwrap().extend(more.as_object().unwrap().clone());
    client.open(uri, text);
    let edits = client.request(&format!("textDocument/{method}"), params);
    client.close(uri);
    apply(text, &edits)
}

#[test]
fn the_server_formats_a_document_or_a_range() {
    let mut client = Client::start(None);
    assert_eq!(client.capabilities["documentFormattingProvider"], true);
    assert_eq!(client.capabilities["documentRangeFormattingProvider"], true);
    assert_eq!(served(&mut client, "formatting", MESSY, json!({})), TIDY);
    let tabs = json!({"options": {"tabSize": 8, "insertSpaces": false}});
    assert_eq!(served(&mut client, "formatting", "a('😀',b):- \r\nc,d.", tabs), "a('😀', b) :-\r\n\tc,\r\n\td.\r\n");
    let text = "a:-b.\nc:-d.\ne:-f.\n";
    let range = json!({"range": range_of(text, "c:-d.\n")});
    assert_eq!(served(&mut client, "rangeFormatting", text, range), "a:-b.\nc :- d.\ne:-f.\n");
}

#[test]
fn the_server_tells_of_clauses_that_it_left_alone() {
    let mut client = Client::start(None);
    assert_eq!(served(&mut client, "formatting", "a:-b.\nc(.\nd(.\n", json!({})), "a :- b.\nc(.\nd(.\n");
    let message = client.wait(|message| message["method"] == "window/showMessage");
    let expected = "Hornlens did not format the clauses at lines 2, 3, because of a syntax error.";
    assert_eq!(message["params"]["message"], expected);
}

#[test]
fn the_server_indents_on_enter() {
    let mut client = Client::start(None);
    assert_eq!(client.capabilities["documentOnTypeFormattingProvider"]["firstTriggerCharacter"], "\n");
    let text = "a :-\n    (   b,\n    ";
    let typed = json!({"position": position(text, text.len()), "ch": "\n"});
    assert_eq!(served(&mut client, "onTypeFormatting", text, typed), format!("{text}    "));
}

#[cfg(unix)]
#[test]
fn hard_links_stay_linked() {
    for paths in [&["fmt", "a.pl"][..], &["fmt"]] {
        let project = Project::new(&[("a.pl", "a:-\n\tb.        \n")]);
        std::fs::hard_link(project.path("a.pl"), project.path("b.pl")).unwrap();
        assert_eq!(project.hornlens(paths).status, 0);
        assert_eq!([project.read("a.pl"), project.read("b.pl")], ["a :-\n\tb.\n"; 2]);
        project.write("a.pl", "c.\n");
        assert_eq!((project.read("b.pl"), std::fs::read_dir(project.root()).unwrap().count()), ("c.\n".into(), 3));
    }
}
