//! What reading takes from a file's bytes and from other files: encodings, operators, flags, dialects.

use crate::support::Project;

/// The last term of `main.pl` in the form of `terms --json`, or `error`. The file is named alone,
/// and then as a part of its folder, which must make no difference.
fn last_term(files: &[(&str, &str)]) -> String {
    let project = Project::new(files);
    let [alone, in_folder] = ["main.pl", "."].map(|path| {
        let output = project.hornlens(&["terms", "--json", path]).stdout;
        let mut terms = output.lines().map(|line| serde_json::from_str::<serde_json::Value>(line).unwrap());
        let last = terms.rfind(|term| term["file"] == "main.pl").unwrap();
        serde_json::from_value(last["term"].clone()).map_or("error".into(), |tokens: Vec<String>| tokens.join(" "))
    });
    assert_eq!(alone, in_folder, "{files:?}");
    alone
}

#[test]
fn operators_travel_as_they_do_when_files_are_loaded() {
    let others = [
        ("ops.pl", ":- module(ops, [x/0, op(700, xfx, likes)]).\nx.\n"),
        ("private.pl", ":- module(private, []).\n:- op(700, xfx, likes).\n"),
        ("global.pl", ":- module(global, []).\n:- op(700, xfx, user:likes).\n"),
        ("passes.pl", ":- module(passes, [y/0]).\n:- reexport(ops).\ny.\n"),
        ("passes_some.pl", ":- module(passes_some, []).\n:- reexport(ops, [x/0]).\n"),
        ("keeps.pl", ":- module(keeps, []).\n:- use_module(ops).\n"),
        ("plain.pl", ":- op(700, xfx, [hates, likes]).\n"),
        ("twice.pl", ":- use_module(ops, [x/0]).\n:- use_module(ops).\n"),
        ("ring.pl", ":- ensure_loaded([ring, plain]).\n"),
    ];
    for (directive, is_known) in [
        ("true", false),
        ("use_module(ops)", true),
        ("use_module(ops, [x/0])", false),
        ("use_module(ops, [op(_, _, likes)])", true),
        ("use_module(ops, [op(_, _, _)])", true),
        ("use_module(ops, except([x/0]))", true),
        ("use_module(ops, except([op(_, _, likes)]))", false),
        ("autoload(ops)", false),
        ("use_module(private)", false),
        ("use_module(global)", true),
        ("use_module(passes)", true),
        ("use_module(passes, [y/0])", false),
        ("use_module(passes_some)", false),
        ("use_module(keeps)", false),
        ("include(plain)", true),
        ("[plain]", true),
        ("consult(twice)", true),
        ("ensure_loaded(ring)", true),
        ("use_module(ops), op(0, xfx, likes)", false),
    ] {
        let main = format!(":- {directive}.\nann likes tea.\n");
        let found = last_term(&[&others[..], &[("main.pl", &main), ("hornlens.toml", "entry = ['main.pl']")]].concat());
        assert_eq!(found, if is_known { "c:2:likes a:ann a:tea" } else { "error" }, "{directive}");
    }
}

#[test]
fn a_file_has_the_operators_that_its_loader_has_declared_by_then() {
    for (loader, header, is_known) in [
        (":- op(700, xfx, likes).\n:- [main].\n", "", true),
        (":- [main].\n:- op(700, xfx, likes).\n", "", false),
        (":- [plain].\n:- [main].\n", "", true),
        (":- [plain, main].\n", "", true),
        (":- [main, plain].\n", "", false),
        (":- op(700, xfx, likes), consult(main).\n", "", true),
        (":- module(load, []).\n:- op(700, xfx, likes).\n:- include(main).\n", "", true),
        (":- op(700, xfx, likes).\n:- use_module(main).\n", ":- module(main, []).\n", true),
        (":- module(load, []).\n:- op(700, xfx, likes).\n:- use_module(main).\n", ":- module(main, []).\n", false),
    ] {
        let main = format!("{header}ann likes tea.\n");
        let (plain, settings) = (("plain.pl", ":- op(700, xfx, likes).\n"), ("hornlens.toml", "entry = ['load.pl']"));
        let found = last_term(&[("load.pl", loader), plain, settings, ("main.pl", &main)]);
        assert_eq!(found != "error", is_known, "{loader}");
    }
}

#[test]
fn operators_reach_a_file_however_many_ways_lead_to_it() {
    let declare = ":- op(700, xfx, likes).\n";
    let with = |text: &str| text.replace("OP ", declare);
    for (one, two, is_known) in [
        // The first load counts, unless it may not happen.
        (":- [main].\nOP :- [two].\n", ":- [main].\n", false),
        (":- [two].\nOP :- [main].\n", "later :- consult(main).\n", true),
        // Either program may be the one that is run.
        (":- [main].\n", "OP :- [main].\n", true),
        (
            ":- module(one, []).\n:- include(main).\n:- use_module(two).\n",
            ":- module(two, []).\nOP :- include(main).\n",
            true,
        ),
        // So may any file of a cycle.
        (":- [main, two].\n", "OP :- [one].\n", true),
    ] {
        let found = last_term(&[("one.pl", &with(one)), ("two.pl", &with(two)), ("main.pl", "ann likes tea.\n")]);
        assert_eq!(found != "error", is_known, "{one}{two}");
    }
    // A file's own operator does not come back to it early through a cycle.
    let main = format!(":- [other].\nann likes tea.\n{declare}");
    let project = Project::new(&[("main.pl", &main), ("other.pl", ":- [main].\n")]);
    assert!(
        project
            .hornlens(&["check", "--format", "json"])
            .json()
            .as_array()
            .unwrap()
            .iter()
            .map(|found| &found["line"])
            .eq([2])
    );
}

#[test]
fn the_operators_of_standard_libraries_need_no_installation() {
    for (directive, clause, expected) in [
        ("use_module(library(clpfd))", "X in 1..2", "c:2:in v:0 c:2:.. i:1 i:2"),
        ("use_module(library(chr))", "n @ a <=> b", "c:2:@ a:n c:2:<=> a:a a:b"),
        ("use_module(library(record))", ":- record p", "c:1::- c:1:record a:p"),
        ("use_module(library(pce))", "a(@nil)", "c:1:a c:1:@ a:nil"),
        ("pce_begin_class(c, object)", "m(int*) :-> \"doc\"::b", "c:2::-> c:1:m c:1:* a:int c:2::: s:doc a:b"),
    ] {
        assert_eq!(last_term(&[("main.pl", &format!(":- {directive}.\n{clause}.\n"))]), expected);
    }
    // A copy of the library's source stands in for the library, and shows only some of its operators.
    let source = ("xpce/prolog/lib/pce.pl", ":- module(pce, [op(200, fy, @)]).\n");
    assert_eq!(last_term(&[source, ("main.pl", ":- use_module(library(pce)).\na :-> b.\n")]), "c:2::-> a:a a:b");
}

#[test]
fn reading_flags_hold_in_plain_files_that_are_loaded_and_come_back_from_included_ones() {
    let (set, string, atom) = (":- set_prolog_flag(double_quotes, atom).\n", "c:1:p s:a", "c:1:p a:a");
    for (main, other, expected) in [
        (set, String::new(), atom),
        ("", format!("{set}:- consult(main).\n"), atom),
        ("", format!(":- consult(main).\n{set}"), string),
        (":- module(main, []).\n", format!("{set}:- use_module(main).\n"), string),
        (":- include(other).\n", set.into(), atom),
        (":- consult(other).\n", set.into(), string),
    ] {
        let found = last_term(&[("main.pl", &format!("{main}p(\"a\").\n")), ("other.pl", &other)]);
        assert_eq!(found, expected, "{main}{other}");
    }
}

#[test]
fn signs_choose_the_dialect() {
    for (header, other, is_iso) in [
        ("", ("other.pl", ""), false),
        (":- use_module(library(lists)).\n", ("other.pl", ""), false),
        (":- use_module(library(clpfd)).\n", ("other.pl", ""), false),
        (":- use_module(library(clpz)).\n", ("other.pl", ""), true),
        (":- use_module(library(dcgs)).\n", ("other.pl", ""), true),
        (":- use_module(library(lambda)).\n", ("other.pl", ""), false),
        (":- use_module(library(clpz)).\n:- use_module(library(pce)).\n", ("other.pl", ""), false),
        ("#!/usr/bin/env scryer-prolog\n", ("other.pl", ""), true),
        ("q(X) :- fd_domain(X, 1, 2).\n", ("other.pl", ""), true),
        ("", ("other.pl", ":- use_module(library(clpz)).\n:- include(main).\n"), true),
        ("", ("other.pl", ":- use_module(library(clpz)).\n"), false),
        ("", ("hornlens.toml", "dialect = \"iso\"\n"), true),
        (":- use_module(library(clpz)).\n", ("hornlens.toml", "dialect = \"swi\"\n"), false),
    ] {
        let found = last_term(&[("main.pl", &format!("{header}p('[]').\n")), other]);
        assert_eq!(found, if is_iso { "c:1:p nil" } else { "c:1:p a:[]" }, "{header}{other:?}");
    }
}

#[test]
fn however_a_file_is_saved_it_gives_the_same_terms_lines_and_columns() {
    let clean = "% café\np('é', \"two\nlines\", 'one \\\nline'). q(Über) :-\n\tp(0'é).\n\n'ü' r.\nlast.\n";
    let utf16 = |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect::<Vec<u8>>();
    let (marked, crlf) = (format!("\u{feff}{clean}"), clean.replace('\n', "\r\n"));
    let read = |bytes: &[u8]| {
        let project = Project::new(&[]);
        project.write("a.pl", bytes);
        project.hornlens(&["terms", "--json", "a.pl"]).stdout
    };
    let expected = read(clean.as_bytes());
    assert!(expected.contains(r#""line":4,"column":9,"term":["c:2::-","c:1:q","v:0","c:1:p","i:233"]"#), "{expected}");
    assert!(expected.contains(r#""line":7,"column":5,"error""#) && expected.lines().count() == 4, "{expected}");
    for (name, bytes) in [
        ("byte-order mark", marked.clone().into_bytes()),
        ("UTF-16LE", utf16(&marked, u16::to_le_bytes)),
        ("UTF-16BE", utf16(&marked, u16::to_be_bytes)),
        ("CRLF", crlf.clone().into_bytes()),
        ("CR", clean.replace('\n', "\r").into_bytes()),
        ("no final newline", clean.trim_end().into()),
        ("Ctrl-Z", format!("{crlf}\u{1a}").into_bytes()),
        ("Ctrl-Z after the dot", format!("{}\u{1a}", clean.trim_end()).into_bytes()),
    ] {
        assert_eq!(read(&bytes), expected, "{name}");
    }
}

#[test]
fn a_folder_gives_its_prolog_files_and_no_others() {
    let prolog = ["a.pl", "b.pro", "c.prolog", "d.plt", "e.P", "f.yap", "F.PL"].map(|name| (name, "p.\n"));
    let others = [
        ("empty.pl", ""),
        ("g.pl", "#!/usr/bin/env swipl\np.\n"),
        ("h.pl", "% use strict;\nq('my $x;').\n"),
        ("i.pl", "use(a);\nuse(b).\n"),
        ("perl1.pl", "#!/usr/bin/perl -w\nexit;\n"),
        ("perl2.pl", "use strict;\t# always\nmy $x = 1;\n"),
        ("perl3.pl", "# Copies a file.\nopen(IN, '<', 'a') or die;\n"),
        ("perl4.pl", "while (<>) {\n    print $line;\n}\n"),
        ("qt.pro", "QT += core\n"),
        ("notes.txt", "p.\n"),
        ("pascal.p", "p.\n"),
        ("upper.P", "PROGRAM Hello;\nBEGIN\nEND.\n"),
    ];
    let project = Project::new(&[&prolog[..], &others].concat());
    let output = project.hornlens(&["terms", "."]);
    assert_eq!(
        (output.status, &*output.stdout),
        (0, &*format!("{}q('my $x;').\nuse(a) ; use(b).\n", "p.\n".repeat(8)))
    );
    assert!(project.hornlens(&["check", "perl1.pl"]).stderr.contains("perl1.pl is Perl, not Prolog"));

    project.write("image.pl", b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR\0\0");
    let output = project.hornlens(&["check", "image.pl"]);
    assert!(output.status == 2 && output.stderr.contains("image.pl: it is not text"), "{}", output.stderr);
}
