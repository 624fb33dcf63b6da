//! Random programs with random white space and comments.

use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;

use super::*;
use crate::format::indent_line;
use crate::syntax::{Source, Syntax};

/// In these texts, a `~` stands for a gap.
fn term() -> impl Strategy<Value = String> {
    const LEAVES: &[&str] = &[
        "a",
        "long_name",
        "X",
        "1",
        "-1",
        "10",
        "0'a",
        "0' ",
        "'q r'",
        "\"s\nt\"",
        "[]",
        "{}",
        "!",
        "(+)",
        "f()",
        "é",
        "X.a",
        "{|a||b\n|}",
        "`c`",
    ];
    const SHAPES: &[&str] = &[
        "f(~@~)",
        "f(~@~,~@~)",
        "findall(~X~,~@~,~@~)",
        "forall(~@~,~@~)",
        "[~@~,~@~]",
        "[~@~|~@~]",
        "{~@~}",
        "{~@~,~@~}",
        "_{~k~:~@~,~b~:~@~}",
        "(~@~)",
        "(~@~,~@~)",
        "(~@~;~@~)",
        "(~@~->~@~;~@~)",
        "(~a~->~@;\n~b~->~@~)",
        "(~a~->~@\n~;~b~->~@~)",
        "(~@~|~@~)",
        "(~@~*->~@~,~@~)",
        "(~@~:-~@~)",
        "@~=~@",
        "@~is~@",
        "@~+~@",
        "m~:~@",
        "\\+~@",
        "-~@",
    ];
    select(LEAVES).prop_map(String::from).prop_recursive(4, 24, 3, |inner| filled(SHAPES, inner))
}

fn filled(shapes: &'static [&str], part: impl Strategy<Value = String>) -> impl Strategy<Value = String> {
    (select(shapes), prop::collection::vec(part, 3))
        .prop_map(|(shape, parts)| parts.iter().fold(shape.to_owned(), |text, part| text.replacen('@', part, 1)))
}

fn program() -> impl Strategy<Value = String> {
    const CLAUSES: &[&str] = &[
        "p(~@~,~@~)~. ~",
        "p(~@~,~@~)~:-~@~.\n~",
        "q~:-~@~,~@~,~@~.\n~",
        "q~:-~@~,~@~;~@~. ~",
        "s~-->~@~,~@~.\n~",
        "p(@)~,~@~=>~@~.\n~",
        ":-~@~,~@~.\n~",
        ":-~dynamic ~@~,~@~.\n~",
        ":-~module(~m~,~@~)~.\n~",
    ];
    const GAPS: &[&str] = &[
        "",
        "",
        " ",
        " ",
        " ",
        "  ",
        "     ",
        "\t",
        "\n",
        "\n    ",
        " \n\n\t",
        " % c\n",
        "    % c\n  ",
        "\n  % c\n  ",
        " /* c */ ",
        "\n /* c\n */",
    ];
    // Each text draws from a few kinds of gap, so that some have tables and some stay on one line.
    let gaps = prop::collection::vec(select(GAPS), 1..6).prop_flat_map(|few| prop::collection::vec(select(few), 61));
    (prop::collection::vec(filled(CLAUSES, term()), 1..5), gaps).prop_map(|(clauses, gaps)| {
        clauses.concat().split('~').zip(gaps.iter().cycle()).flat_map(|(text, gap)| [text, gap]).collect()
    })
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn one_run_is_enough_and_needs_no_safety_check(
        text in program(),
        style in select(vec![Style::default(), Style::of_editor(2, true), Style::of_editor(4, false)]),
    ) {
        let (once, reasons) = run(&text, style);
        prop_assert!(!reasons.contains(&Reason::WouldChange), "{text}");
        let twice = run(&once, style).0;
        prop_assert!(once == twice, "\n{text}\n-----\n{once}\n-----\n{twice}");
    }

    #[test]
    fn enter_changes_only_the_indentation_of_its_line(text in program(), cut in any::<prop::sample::Index>()) {
        let (before, after) = text.split_at(text.floor_char_boundary(cut.index(text.len())));
        for rest in ["", after] {
            let source = Source::alone(&format!("{before}\n{rest}"), Syntax::default());
            let line = before.len() as u32 + 1;
            if let Some(edit) = indent_line(&source, line, Style::default()) {
                prop_assert!(line <= edit.span.start && source.starts_line(edit.span.end));
            }
        }
    }
}
