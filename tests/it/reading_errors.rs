//! Each kind of syntax error: where it is shown, what it says, and that it harms nothing else.

use serde_json::Value;

use crate::support::Project;

/// A broken clause of `p/1` with `«…»` around the fault, and how the message starts.
const FAULTS: &[(&str, &str)] = &[
    ("p(a«)»", "missing full stop: end the clause with `.`"),
    ("p(X) :-\n    first(X«)»\n", "missing full stop"),
    ("p(X) :-\n    first(X)«,»\n", "the clause stops at this comma"),
    ("p(X) :- first(X)«.»q(X) :- first(X).", "a full stop ends a clause only before a space or a new line"),
    ("p(X) :- X = «+.»", "`+.` is read as one name: put a space before the full stop"),
    ("p(X) :- X = 5«.», first(X).", "this full stop is inside the clause"),
    ("p(X«)»\n    first(X).", "missing full stop or `:-` after this, before `first`"),
    ("p(X) :-\n    first(X«)»\n    first(X).", "missing comma after this, before `first` on the next line"),
    ("p(X) :-\nfirst(X),\nfirst(X«)»\nfirst(X).", "missing comma after this"),
    ("p(X) :- first(X) «first»(X).", "missing comma or operator between `)` and `first`"),
    (
        "p(X) :- first(new «york»).",
        "missing comma or operator between `new` and `york`; if they are one name, put it in quotes",
    ),
    ("p([a«,»]).", "nothing follows this comma"),
    ("p(X) :- X «=» .", "a term is missing after `=`"),
    ("p(X) :- first«(»f(X).", "this `(` is never closed with `)`"),
    ("p(«[»a, b).", "this `[` is never closed with `]`"),
    ("p(«{»a).", "this `{` is never closed with `}`"),
    ("p«(»X", "this `(` is never closed"),
    ("p(X) :- first«(»X,", "this `(` is never closed"),
    ("p(a)«)».", "this `)` closes nothing"),
    ("p(X) :- write(«'»hello), first(X).", "this ' is never closed"),
    ("p(X) :-\n    write(«\"»hello),\n    first(X).", "this \" is never closed"),
    ("p(don«'»t).", "this ' is never closed; an apostrophe is written twice"),
    ("p('it's«'»).", "this ' is never closed; an apostrophe is written twice"),
    ("p('C:«\\d»ir').", "`\\d` is not an escape; write a backslash as `\\\\`"),
    ("p('two\nlines«\\d»').", "`\\d` is not an escape"),
    ("p(«‘»a’).", "typographic quotes do not quote text"),
    ("p(a).\n«/*» see src/*.pl */", "this comment is never closed: in SWI-Prolog, each `/*` inside it needs"),
    ("p(a).\n«*/»", "this `*/` closes no comment"),
    ("p(a).\n«//» a comment", "a Prolog comment starts with `%`"),
    ("p(X) :- first «(»X).", "remove the space between `first` and `(`"),
    ("p(X) :- «X»(a).", "`X` is a variable and cannot have arguments"),
    ("p(X) :- X «<=» 3.", "`<=` is not a Prolog operator: write `=<`"),
    ("p(X) :- X «=>» 3.", "`=>` does not compare: write `>=`"),
    ("p(X) :- X «!=» 3.", "`!=` is not a Prolog operator: write `\\=`"),
    ("p(X) :- first(X) «&&» first(X).", "`&&` is not a Prolog operator: write `,`"),
    ("p(X) :- «not» first(X).", "`not` is not an operator: write `\\+`"),
    ("p(X) :- «if» X > 1 then a else b.", "Prolog has no `if`"),
    ("p(X) :- X«=-»1.", "`=-` is read as one name: put a space between `=` and `-`"),
    ("p(X)«:-\\+»first(X).", "`:-\\+` is read as one name: put a space between `:-` and `\\+`"),
    ("p(X) :- 1 < X «<» 3.", "`<` cannot stand under `<` without parentheses"),
    ("p(«.»5).", "a number needs a digit before its point"),
    ("p(X) :- X «#=» 3.", "`#=` is an operator of library(clpfd), which is not loaded here"),
    ("p(X) :- X «in» 1..3.", "`in` is an operator of library(clpfd)"),
    ("p(ann«@»home).", "`@` is not an operator here"),
    ("p(X) :- X «likes» tea.", "`likes` is not an operator here: declare it with op/3"),
    ("p([a|b«|»c]).", "only one term may follow the `|` of a list"),
    ("p(_{a:1, «a»:2}).", "this key is already in the dict"),
];

fn place(text: &str, mark: char) -> [usize; 2] {
    let before = text.split(mark).next().unwrap().replace('«', "");
    [before.split('\n').count(), before.rsplit('\n').next().unwrap().chars().count() + 1]
}

/// The warnings and errors of a file.
fn problems(all: &Value, file: &str) -> Vec<Value> {
    all.as_array()
        .unwrap()
        .iter()
        .filter(|found| found["file"] == file && found["severity"] != "hint")
        .cloned()
        .collect()
}

#[test]
fn one_fault_gives_one_error_and_its_neighbours_are_read_whole() {
    let texts: Vec<String> = FAULTS
        .iter()
        .map(|(fault, _)| format!("first(1).\n{fault}\nlast(Y) :- p(Y), write('a'), write(\"b\").\n"))
        .collect();
    let project = Project::new(&[]);
    (0..).zip(&texts).for_each(|(n, text)| project.write(&format!("{n}.pl"), text.replace(['«', '»'], "")));
    let (found, terms) =
        (project.hornlens(&["check", "--format", "json"]).json(), project.hornlens(&["terms", "."]).stdout);
    for (n, (text, (_, message))) in texts.iter().zip(FAULTS).enumerate() {
        let [error] = &problems(&found, &format!("{n}.pl"))[..] else {
            panic!("{text}{:#?}", problems(&found, &format!("{n}.pl")))
        };
        assert!(error["code"] == "syntax" && error["message"].as_str().unwrap().starts_with(message), "{text}{error}");
        let range = ["line", "column", "end_line", "end_column"].map(|key| error[key].as_u64().unwrap() as usize);
        assert_eq!(range[..], [place(text, '«'), place(text, '»')].concat(), "{text}");
    }
    for whole in ["first(1).", "last(Y) :- p(Y), write(a), write(\"b\")."] {
        assert_eq!(terms.lines().filter(|&line| line == whole).count(), FAULTS.len(), "{terms}");
    }
}

/// The line and message of each syntax error.
fn errors(text: &str) -> Vec<(u64, String)> {
    let found = Project::new(&[("a.pl", text)]).hornlens(&["check", "--format", "json"]).json();
    let errors = problems(&found, "a.pl").into_iter().filter(|found| found["code"] == "syntax");
    errors.map(|error| (error["line"].as_u64().unwrap(), error["message"].as_str().unwrap().into())).collect()
}

#[test]
fn faults_that_depend_on_their_place() {
    let full_stop = "missing full stop: end the clause with `.` after this";
    for (text, expected) in [
        ("a(1)\na(2)\na(3)", &[(1, full_stop), (2, full_stop), (3, full_stop)][..]),
        ("  a(X) :-\n    b(X)\n  b(1).\n", &[(2, full_stop)]),
        ("a.\n/* open\nb.\n", &[(2, "this comment is never closed with `*/`")]),
        (
            ":- use_module(library(clpfd), [label/1]).\na(X) :- X #= 1.\n",
            &[(2, "`#=` is an operator of library(clpfd), but this file's import leaves it out")],
        ),
        ("a(1).a(2).\n", &[(1, "a full stop ends a clause only before a space or a new line")]),
        ("a('x).\nb.\nc('y).\n", &[(1, "this ' is never closed"), (3, "this ' is never closed")]),
    ] {
        assert_eq!(errors(text).iter().map(|(line, text)| (*line, &**text)).collect::<Vec<_>>(), expected, "{text}");
    }
}

#[test]
fn an_operator_that_may_be_declared_out_of_sight_is_no_error() {
    let uses = "a(X <- b).\na(X <= b).\na(b *).\na(very X).\n";
    assert_eq!(errors(uses).len(), 4);
    assert_eq!(errors(&format!(":- use_module(elsewhere(notation)).\n{uses}")), []);
    assert_eq!(errors(&format!(":- if(current_prolog_flag(dialect, yap)).\n{uses}:- endif.\n")), []);
    assert_eq!(errors("setup :- op(200, fy, very).\n:- setup.\na(very good).\n"), []);
    assert_eq!(errors(":- use_module(elsewhere(notation)).\na(b.\n").len(), 1);
}
