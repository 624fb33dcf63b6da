//! Random texts under random operator tables: what a Prolog system reads, we read as the same term,
//! and what we write, it reads back.

use std::collections::BTreeMap;
use std::fmt::Write;
use std::process::Command;

use hornlens::syntax::{Dialect, Specifier, Syntax};
use hornlens::term::{Term, Terms, View};
use proptest::prelude::*;
use proptest::sample::select;
use proptest::strategy::ValueTree;

use crate::reading_samples::{Table, runner, syntax_with, table};
use crate::support::{Output, Project};

const OPERATORS: &str = r"p q r p q r - - + * = # \+ ; ! , | :- ^ : is '-' 'p' ','";
const OPERANDS: &str = r#"a b X _ 1 -1 2.5 "s" [] {} 'A' f(a)"#;
const BRACKETS: &str = "( ) ( ) [ ] { } f(";
const CHARACTERS: &str =
    r#"0 0 1 2 7 9 ' ' ' 0' 16' 0x 0o 0b " ` \ \ . . _ e E a d f x n c s u r Inf - + / * /* */ % ( ) { } :"#;

fn words(words: &'static str) -> impl Strategy<Value = String> + Clone {
    select(words.split(' ').map(String::from).collect::<Vec<_>>())
}

fn joined(part: impl Strategy<Value = String>, longest: usize) -> impl Strategy<Value = String> {
    let gap = select(&[" ", " ", " ", ""][..]);
    prop::collection::vec((part, gap), 1..=longest)
        .prop_map(|parts| parts.into_iter().map(|(part, gap)| part + gap).collect::<String>().trim_end().to_owned())
}

/// Tokens in any order, tokens in balanced brackets, or pieces of tokens.
fn text() -> impl Strategy<Value = String> {
    let token = prop_oneof![3 => words(OPERATORS), 2 => words(OPERANDS)];
    let nested = token.clone().prop_recursive(2, 12, 4, |inner| {
        let brackets = select(&[("", ""), ("", ""), ("(", ")"), ("f(", ")"), ("[", "]"), ("{", "}")][..]);
        (brackets, joined(inner, 4)).prop_map(|((open, close), inside)| format!("{open}{inside}{close}"))
    });
    let piece = prop_oneof![12 => words(CHARACTERS), 1 => Just(" ".to_owned()), 1 => Just("\n".to_owned())];
    prop_oneof![
        joined(token.clone(), 6),
        joined(prop_oneof![3 => token, 1 => words(BRACKETS)], 7),
        nested,
        prop::collection::vec(piece, 1..7).prop_map(|pieces| pieces.concat()),
    ]
}

/// A term without operators.
fn canonical(syntax: &Syntax, terms: &mut Terms, term: Term) -> String {
    let View::Compound(name, args) = terms.view(term) else { return syntax.write(terms, term) };
    let args = args.to_vec();
    let parts: Vec<String> = args.iter().map(|&arg| canonical(syntax, terms, arg)).collect();
    match (name.as_str(), &parts[..]) {
        ("[|]", [head, tail]) => format!("[{head}|{tail}]"),
        ("dict", [tag, entries @ ..]) => {
            let entries: Vec<String> = entries.chunks(2).map(|entry| format!("{} :({})", entry[0], entry[1])).collect();
            format!("{tag}{{{}}}", entries.join(","))
        }
        _ => {
            let name = terms.atom(name);
            format!("{}({})", syntax.write(terms, name), parts.join(","))
        }
    }
}

/// GNU Prolog reads back quotes, `','` as an operator, and `[] 1`; the standard does not.
fn is_gnu_extension(text: &str) -> bool {
    let packed = text.replace(' ', "");
    text.contains('`') || text.contains("','") || ["[]1", "[]2", "{}1", "{}2"].iter().any(|part| packed.contains(part))
}

/// The judge's verdict on each text.
fn verdicts(dialect: Dialect, table: &mut Table, texts: &[String]) -> Vec<String> {
    let codes = |text: &str| format!("{:?}", text.chars().map(u32::from).collect::<Vec<_>>());
    let (syntax, mut cases) = (syntax_with(dialect, table), String::new());
    for (priority, specifier, name) in table {
        writeln!(cases, "op({priority},{},{}).", format!("{specifier:?}").to_lowercase(), codes(name)).unwrap();
    }
    for text in texts {
        let mut terms = Terms::new();
        match syntax.read(&mut terms, &format!("{text}\n.\n")) {
            Ok(term) => {
                let [canonical, written] =
                    [canonical(&syntax, &mut terms, term), syntax.write(&terms, term)].map(|text| codes(&text));
                writeln!(cases, "read({},{canonical},{written}).", codes(text))
            }
            Err(_) => writeln!(cases, "refused({}).", codes(text)),
        }
        .unwrap();
    }
    let project = Project::new(&[("judge.pl", include_str!("reading_judge.pl")), ("cases.txt", &cases)]);
    let output = match dialect {
        Dialect::Swi => project.swipl(&["-g", "main", "-t", "halt", "judge.pl"]),
        _ => Output::of(
            Command::new("gprolog").args(["--init-goal", "consult('judge.pl'),main,halt"]).current_dir(project.root()),
        ),
    };
    let verdicts: Vec<String> = project.read("verdicts.txt").lines().map(String::from).collect();
    assert_eq!(verdicts.len(), texts.len(), "{}{}", output.stdout, output.stderr);
    verdicts
}

fn compare(dialect: Dialect) {
    let (mut runner, text) = (runner(12), text());
    let mut found: BTreeMap<String, Vec<String>> = BTreeMap::new();
    for round in 0..runner.config().cases {
        let mut table = if round % 4 == 0 { Vec::new() } else { table().new_tree(&mut runner).unwrap().current() };
        let mut texts: Vec<String> = (0..3000).map(|_| text.new_tree(&mut runner).unwrap().current()).collect();
        if dialect == Dialect::Iso {
            table.retain(|&(_, _, name)| name != ";");
            table.extend([(450, Specifier::Xfx, ".."), (201, Specifier::Xfx, "+\\")]);
            texts.retain(|text| !is_gnu_extension(text));
        }
        for (verdict, text) in verdicts(dialect, &mut table, &texts).into_iter().zip(&texts) {
            found.entry(verdict).or_default().push(format!("{text:?} with {table:?}"));
        }
    }
    for (verdict, cases) in &mut found {
        cases.sort_by_key(|case| (case.find("\" with"), case.len(), case.clone()));
        println!("{verdict}: {}", cases.len());
        if verdict != "same" && verdict != "agreed" {
            cases.dedup();
            cases.iter().take(10).for_each(|case| println!("    {case}"));
        }
    }
    assert!(found["same"].len() > 5000);
    assert!(["valid", "different", "miswritten"].iter().all(|&verdict| !found.contains_key(verdict)));
}

#[test]
fn swi_dialect_agrees_with_swipl() {
    compare(Dialect::Swi);
}

#[test]
fn iso_dialect_agrees_with_gprolog() {
    compare(Dialect::Iso);
}
