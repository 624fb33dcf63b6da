//! What `unify`, `generalize` and `terms` print for people, and their exit statuses.

use crate::support::Project;

fn transcript(commands: &[&[&str]]) -> String {
    let project = Project::new(&[
        ("two.pl", ":- op(700, xfx, likes).\nX likes tea.\nann likes Y.\n"),
        ("bad.pl", "f(a).\ng(b c).\n"),
    ]);
    let one = |arguments: &&[&str]| {
        let output = project.hornlens(arguments);
        format!("$ hornlens {}\n{}{}[{}]\n", arguments.join(" "), output.stdout, output.stderr, output.status)
    };
    commands.iter().map(one).collect::<Vec<_>>().join("\n")
}

#[test]
fn term_commands() {
    insta::assert_snapshot!(transcript(&[
        &["unify", "g(a,X)", "g(Y,f(Y))", "--steps"],
        &["unify", "g(a,b)", "g(X,X)"],
        &["unify", "g(X,X)", "g(Y,f(Y))"],
        &["unify", "X", "f(X)", "--apart"],
        &["unify", "-1", "- 1"],
        &["unify", "--file", "two.pl"],
        &["unify", "f(X", "a"],
        &["unify", "--file", "bad.pl"],
        &["generalize", "f(c,X,g(c,X))", "f(d,X,g(d,Y))"],
        &["terms", "bad.pl"],
    ]));
}

#[test]
fn help_version_and_usage_errors() {
    let project = Project::new(&[]);
    assert_eq!(project.hornlens(&["--version"]).stdout, format!("hornlens {}\n", env!("CARGO_PKG_VERSION")));
    assert!(project.hornlens(&["--help"]).stdout.contains("generalize"));
    assert_eq!(project.hornlens(&["unify", "a"]).status, 2);
}
