//! The server, timed from the client's side.

use std::process::Command;

use serde_json::{Value, json};

use crate::measure::{Row, in_swipl, median, medians, memory, timed};
use crate::support::client::{Client, capabilities, position, position_of, range};
use crate::support::{BINARY, Project, swi_library};

/// One open document.
pub struct Session {
    client: Client,
    uri: String,
    text: String,
    version: i64,
    pub opening: f64,
    _project: Project,
}

impl Session {
    fn new(text: String) -> Session {
        Session::in_project(Project::new(&[]), "edited.pl", text)
    }

    /// Opens a file once the project is indexed.
    pub fn in_project(project: Project, name: &str, text: String) -> Session {
        let (mut client, uri) =
            (Client::spawn(&mut Command::new(BINARY)).in_folder(Some(project.root())), project.uri(name));
        let opening = timed(|| (client.open(&uri, &text), client.diagnostics(&uri, 1)));
        Session { client, uri, text, version: 1, opening, _project: project }
    }

    /// The time from an edit until a diagnostic names the variable that it typed. `clause` makes
    /// the text around the variable, which replaces what the last edit at `offset` typed.
    pub fn edit(&mut self, offset: usize, round: usize, clause: fn(&str) -> String) -> f64 {
        let name = |round: usize| format!("Lonely{round}");
        let old = offset..offset + round.checked_sub(1).map_or(0, |last| clause(&name(last)).len());
        let (replaced, new) = (range(&self.text, old.clone()), clause(&name(round)));
        self.text.replace_range(old, &new);
        self.version += 1;
        timed(|| {
            self.client.change(&self.uri, self.version, replaced, &new);
            let found = self.client.diagnostics(&self.uri, self.version);
            assert!(found.iter().any(|found| found["message"].as_str().unwrap().contains(&name(round))));
        })
    }

    /// The median time of a request that must have an answer.
    fn request(&mut self, method: &str, at: &Value) -> f64 {
        median(101, |_| timed(|| assert!(!self.client.at(method, &self.uri, at.clone()).is_null())))
    }
}

fn clpfd_text() -> String {
    std::fs::read_to_string(swi_library().join("clp/clpfd.pl")).unwrap()
}

/// The start of a rule in the middle of a text.
fn middle_rule(text: &str) -> usize {
    let starts_rule =
        |&at: &usize| text[at..].starts_with(char::is_lowercase) && text[at..].lines().next().unwrap().ends_with(":-");
    text.match_indices(".\n\n").map(|(at, _)| at + 3).filter(|&at| at > text.len() / 2).find(starts_rule).unwrap()
}

/// The median time of an edit in `fd_get/3`, on which much of `clpfd.pl` depends.
fn edit_shared_clause(goal: fn(&str) -> String) -> f64 {
    let text = clpfd_text();
    let head = "\nfd_get(X, Dom, Ps) :-\n";
    let (body, mut session) = (text.find(head).unwrap() + head.len(), Session::new(text));
    median(41, |round| session.edit(body, round, goal))
}

pub fn clpfd() -> Vec<Row> {
    let file = swi_library().join("clp/clpfd.pl");
    let cross_reference = format!("xref_source('{}', [silent(true)])", file.display());
    // The first run loads what the cross-referencer needs, and is not counted.
    let setup = format!("{cross_reference}, xref_clean('{}')", file.display());
    let start = median(21, |_| {
        timed(|| Client::spawn(&mut Command::new(BINARY)).initialize(json!({"capabilities": capabilities()})))
    });
    let [theirs, hover, definition, completion, new_clause, shared_clause, changed_types] = medians(7, || {
        let mut session = Session::new(clpfd_text());
        let call = position_of(&session.text, "domain_remove(XD, ");
        let typed = position(&session.text, session.text.find("domain_remove(XD, ").unwrap() + 2);
        let rule = middle_rule(&session.text);
        [
            in_swipl(1, &setup, &cross_reference),
            session.request("hover", &call),
            session.request("definition", &call),
            session.request("completion", &typed),
            median(41, |round| session.edit(rule, round, |name| format!("typed({name}).\n"))),
            edit_shared_clause(|name| format!("var({name}),\n")),
            // Each name is another functor, so each edit changes the types of all that depends on the predicate.
            edit_shared_clause(|name| format!("Ps = '{name}'({name}, _, _),\n")),
        ]
    });
    let theirs = ("`xref_source` on it", theirs);
    vec![
        Row::faster("A new clause in `clpfd.pl`, until its diagnostics arrive", new_clause, theirs, 20.0),
        Row::faster("An edit in its much-used `fd_get/3`", shared_clause, theirs, 20.0),
        Row::faster("An edit there that changes the type of its answers", changed_types, theirs, 10.0),
        Row::under("Start, until `initialize` is answered", start, 20.0, "ms"),
        Row::under("Hover on a call in `clpfd.pl`", hover, 1.0, "ms"),
        Row::under("Definition", definition, 1.0, "ms"),
        Row::under("Completion", completion, 3.0, "ms"),
    ]
}

fn table(kind: &str, fact: fn(usize) -> String, typed: fn(&str) -> String) -> [Row; 2] {
    let text: String = (0..100_000).map(fact).collect();
    let opening = median(5, |_| Session::new(text.clone()).opening);
    let mut session = Session::new(text);
    let middle = session.text.find(&fact(50_000)).unwrap();
    let edit = median(41, |round| session.edit(middle, round, typed));
    [
        Row::faster(&format!("An edit in a file of 100,000 {kind} facts"), edit, ("opening it", opening), 3.0),
        Row::under("Its peak memory", memory(&session.client.process, "VmHWM"), 300.0, "MB"),
    ]
}

pub fn facts() -> Vec<Row> {
    let short = |n| format!("edge(n{n}, n{}, {}).\n", n * 7919 % 100_000, n % 100);
    let long = |n| {
        let date = format!("date({}, {}, {})", 1900 + n % 100, n % 12 + 1, n % 28 + 1);
        format!("person(p{n}, 'Name {n}', {}, [t{}, u{}], {date}).\n", n % 90, n % 7, n % 13)
    };
    let short = table("short", short, |name| format!("edge({name}, n0, 0).\n"));
    short.into_iter().chain(table("long", long, |name| format!("person({name}, '', 0, [], none).\n"))).collect()
}

pub fn endurance() -> Vec<Row> {
    let mut session = Session::new(clpfd_text());
    let rule = middle_rule(&session.text);
    let mut after = |rounds: std::ops::Range<usize>| {
        rounds.for_each(|round| _ = session.edit(rule, round, |name| format!("typed_{name}({name}).\n")));
        memory(&session.client.process, "VmRSS")
    };
    let early = after(0..1000);
    vec![Row::grows("Memory after 10,000 edits in `clpfd.pl`", after(1000..10_000), ("after 1,000", early), 1.2, "MB")]
}

pub fn indexing() -> Vec<Row> {
    let (project, text) = (crate::batch::copies(10), "n(0).\nn(s(X)) :- n(X).\n");
    let params = json!({"rootUri": project.uri(""), "capabilities": capabilities()});
    let mut client = Client::spawn(&mut Command::new(BINARY)).initialize(params);
    let is_progress = |kind: &'static str| move |message: &Value| message["params"]["value"]["kind"] == kind;
    client.wait(is_progress("report"));
    let hover = timed(|| {
        (
            client.open("untitled:one", text),
            assert!(client.at("hover", "untitled:one", position_of(text, "n(X)")).is_object()),
        )
    });
    let rest = timed(|| client.wait(is_progress("end")));
    vec![Row::faster(
        "Opening a file and hovering, while ten copies of the library are indexed",
        hover,
        ("the rest of the indexing", rest),
        10.0,
    )]
}
