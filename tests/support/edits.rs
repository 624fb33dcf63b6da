//! The programs in `tests/edits`, each with what is done to it and what must come of that.

use std::path::Path;

use serde_json::{Value, json};

use super::client::{self, Client, position_of};
use super::{Project, prolog_files};

/// What is done at the first place that has a text.
#[derive(Clone, Copy)]
pub enum Step {
    Rename,
    /// The first code action of this kind.
    Act(&'static str),
    Hover,
    Format,
}

#[derive(Clone, Copy)]
pub enum Outcome {
    /// The files then have these texts, and the program does what it did.
    Gives(&'static [&'static str]),
    /// The files then have these texts, on purpose with another meaning.
    Mends(&'static [&'static str]),
    /// The rename is done but for the place that a warning names.
    Warns(&'static str),
    /// Nothing is offered that changes the text; if a reason is given, it has this in it.
    Refused(&'static str),
    /// The hover has the first texts and not the last.
    Shows(&'static [&'static str], &'static str),
    Unchanged,
}

use Outcome::{Gives, Mends, Refused, Shows, Unchanged, Warns};
use Step::{Act, Format, Hover, Rename};

const FIX: Step = Act("quickfix");
const INLINE: Step = Act("refactor.inline");
const MERGE: Step = Act("refactor.rewrite.merge-clauses");

/// The program, the file and the text where the step is taken, the step, and its outcome. The other
/// files of a program have its name in theirs.
pub const CASES: &[(&str, &str, &str, Step, Outcome)] = &[
    ("always_fails_but_throws", "", "set_mode(slow)", Hover, Shows(&["cannot get past `slow = fast`"], "always fails")),
    ("fix_export_wrong_arity", "", "area/2", FIX, Mends(&["[main/0, area/3]"])),
    (
        "fix_move_leaves_comment",
        "",
        "price(milk",
        FIX,
        Gives(&["3).\n% Milk is dearer since March.\nprice(milk, 2).\ncheap(tea).\nmain"]),
    ),
    ("fix_move_over_include", "", "p(3)", FIX, Gives(&[":- discontiguous(p/1).\n", "_more).\np(3)."])),
    ("fix_unreachable_read_by_clause", "", "rule(a)", FIX, Refused("")),
    ("fix_unused_import_qualified", "_api", "helper/1", FIX, Refused("")),
    ("fmt_layout", "", "sign", Format, Unchanged),
    ("hover_redefined", "", "p(X)", Hover, Shows(&["a run has the clauses of only one"], "Every answer")),
    ("hover_shared_driver", "_driver", "size(X)", Hover, Shows(&["`X = 1`", "`X = 2`", "only one"], "Every answer")),
    ("hover_ssu", "", "p(_).", Hover, Shows(&["**1 of 3 clauses match**"], "only if")),
    ("hover_yall_param", "", "size(S, N)", Hover, Shows(&["**2 of 2 clauses match**"], "Here")),
    ("inline_attr_hook_order", "", "pair(A, B)", INLINE, Gives(&["[A, B] = [1, 2]"])),
    ("inline_consulted_at_runtime", "", "size(X)", INLINE, Refused("other clauses")),
    ("inline_dynamic_by_forall", "", "score(X)", INLINE, Refused("is dynamic")),
    ("inline_freeze_other_module", "", "pair(A, B)", INLINE, Gives(&["[A, B] = [1, 2]"])),
    ("inline_setarg_other_module", "", "number_all(count", INLINE, Gives(&["main :- C = count(0),"])),
    ("inline_yall_compiled", "", "scale(K", INLINE, Refused("lambda")),
    ("merge_loses_indexing_det", "", "size(red", MERGE, Refused("")),
    ("merge_loses_indexing_file", "", "size(red", MERGE, Refused("")),
    ("occurs_check_safe_unify", "", "empty(Q)", FIX, Refused("")),
    ("rename_assert_wrapper", "", "fact/1", Rename, Gives(&["remember(renamed(1))"])),
    ("rename_chr_guard", "", "big(X) :-", Rename, Gives(&["<=> renamed(X) | writeln(big)"])),
    ("rename_colon_argument", "", "ok(1).", Rename, Gives(&["must(renamed(1))"])),
    ("rename_dispatch_table", "", "do_go :-", Rename, Warns("rename_dispatch_table.pl:1")),
    ("rename_format_goal", "", "hello :-", Rename, Gives(&["[renamed]"])),
    ("rename_html_part", "", "part -->", Rename, Gives(&["\\renamed"])),
    ("rename_http_handler", "", "say_hi(_", Rename, Gives(&["'/hi', renamed, []"])),
    ("rename_lattice_name", "", "shorter(A", Rename, Gives(&["lattice(renamed)"])),
    ("rename_listing_name", "", "fact/1", Rename, Gives(&["listing(renamed)"])),
    ("rename_main1", "", "main(Argv", Rename, Refused("hook")),
    ("rename_module_variable", "_m", "colour", Rename, Gives(&["M:renamed(X)"])),
    ("rename_prolog_message", "", "message(hi) -->", Rename, Refused("hook")),
    ("rename_shared_driver", "", "task :-", Rename, Gives(&["main :- renamed.", "renamed :- writeln(second)"])),
];

pub fn names() -> Vec<String> {
    let files = prolog_files(&Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/edits"));
    files.iter().map(|file| file.file_name().unwrap().to_string_lossy().into_owned()).collect()
}

/// A copy of one program, with the names of its files.
pub fn project(program: &str) -> (Project, Vec<String>) {
    let (project, mut names) = (Project::new(&[]), names());
    names.retain(|name| name.contains(program));
    for name in &names {
        project
            .write(name, std::fs::read(Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/edits").join(name)).unwrap());
    }
    (project, names)
}

/// What a step brought: the server's words, and whether it gave an edit, which is then applied.
pub struct Done {
    pub words: String,
    pub has_edit: bool,
}

pub fn take(project: &Project, names: &[String], file: &str, needle: &str, step: Step) -> Done {
    let (mut client, uri, text) = (Client::start(Some(project.root())), project.uri(file), project.read(file));
    client.open(&uri, &text);
    let position = position_of(&text, needle);
    let (document, mut words) = (json!({"uri": uri}), String::new());
    let edit = match step {
        Hover => {
            words = client.at("hover", &uri, position)["contents"]["value"].as_str().unwrap().into();
            Value::Null
        }
        Format => {
            let params = json!({"textDocument": document, "options": {"tabSize": 4, "insertSpaces": true}});
            json!({"changes": {&uri: client.request("textDocument/formatting", params)}})
        }
        Act(kind) => {
            let actions = client.actions(&uri, json!({"start": position, "end": position}));
            let action =
                actions.into_iter().find(|action| action["kind"].as_str().is_some_and(|own| own.starts_with(kind)));
            words = action.iter().filter_map(|action| action["disabled"]["reason"].as_str()).collect();
            action.map_or(Value::Null, |action| action["edit"].clone())
        }
        Rename => {
            let id = client.ask(
                "textDocument/rename",
                json!({"textDocument": document, "position": position, "newName": "renamed"}),
            );
            let response = client.response(id);
            words = response["error"]["message"].as_str().map_or_else(|| client.warnings().concat(), String::from);
            response["result"].clone()
        }
    };
    for name in names {
        project.write(name, client::apply(&project.read(name), &client::edits_for(&edit, &project.uri(name))));
    }
    Done { words, has_edit: !edit.is_null() }
}
