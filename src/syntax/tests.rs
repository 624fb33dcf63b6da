//! The grammar and the reader together: random texts and edits, and large broken input.

use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::{Config, RngAlgorithm, TestRng, TestRunner};

use super::invariants::{check_edit, check_in_windows, check_text};
use super::{Dialect, Outline, Source, Specifier, Syntax, tree};

/// Valid SWI-Prolog clauses in which a dot, a quote or a comment mark is not what it seems.
const TRICKY: &[&str] = &[
    "a('one.\ntwo', \"three),\nfour\", `five.\n`).",
    "a('it''s. ', 'back\\\\', '\\x41\\', '\\101\\', 'x\\\n  y. ', \"\\c\n  z\").",
    "a(0'., 0' , 0''', 0'\", 0'`, 0'%, 0'\\', 0'(, 0'\\\\).",
    "a(X) :- X = 0'. .",
    "a(16'ff, 2'101, 36'zz, 0xff, 1.0e10, 1_000, 1.0Inf, 1r3).",
    "a(X) :- X is 0xff div 2.",
    "a /* one. /* two. */ it's. */ :- b.",
    "a :- % it's. \"\n    b.",
    "a({|html(X)||<p>It's. \"100%\n</p>|}).",
    "a(X, Y) :- X =.. Y, Y = [.|_], Z = X.put(k, 1).k, b(Z).",
    "a(+/*, '/*', \"*/\").",
    "'é. '(Ünï, ∀).",
];

/// Valid clauses that the grammar, which has to guess, cuts in two.
const MISLEADING: &[(Dialect, &str)] = &[
    (Dialect::Swi, "a(X) :- X = \"one.\ntwo(\".\nb."),
    (Dialect::Swi, "a(X) :- 'one.\n'is X.\nb."),
    (Dialect::Swi, "a(0'', '% x. y', 'z').\nb."),
    (Dialect::Swi, ":- set_prolog_flag(character_escapes, false).\na('\\', '. ', '\\'). % it's. not\nb."),
    (Dialect::Iso, "/* /* */ a('*/. ').\n% it's. not\nb."),
];

const PIECES: &[&str] = &[
    "a",
    "p(",
    "X",
    "_",
    "(",
    ")",
    "[",
    "]",
    "{",
    "}",
    ",",
    "|",
    ".",
    ". ",
    ".\n",
    ").\n",
    "\n",
    "\r\n",
    "\r",
    " ",
    "    ",
    ":-",
    "-->",
    "-",
    "=",
    "\\",
    "'",
    "\"",
    "`",
    "%",
    "/*",
    "*/",
    "{|",
    "||",
    "|}",
    "0'",
    "16'",
    "1",
    "é",
    "😀",
    "\0",
    "\u{1a}",
    "#!",
    "likes",
    "end_of_file.\n",
    ":- op(700, xfx, likes).\n",
    ":- set_prolog_flag(double_quotes, codes).\n",
    "x likes \"y\".\n",
];

/// `HORNLENS_EFFORT` multiplies the cases.
fn runner(cases: u32) -> TestRunner {
    let cases = cases * std::env::var("HORNLENS_EFFORT").map_or(1, |effort| effort.parse().unwrap());
    let config = Config { cases, failure_persistence: None, ..Config::default() };
    TestRunner::new_with_rng(config, TestRng::deterministic_rng(RngAlgorithm::XorShift))
}

fn text(pieces: usize) -> impl Strategy<Value = String> {
    let clause = select(TRICKY).prop_map(|clause| format!("{clause}\n"));
    let piece = prop_oneof![6 => select(PIECES).prop_map(String::from), 1 => clause];
    prop::collection::vec(piece, 0..pieces).prop_map(|pieces| pieces.concat())
}

#[test]
fn the_grammar_finds_the_end_of_each_tricky_clause() {
    for (first, second) in TRICKY.iter().flat_map(|first| TRICKY.iter().map(move |second| (first, second))) {
        let text = format!("{first}\n{second}");
        assert_eq!(tree::cuts(&tree::parse(&text), text.len()), [first.len() as u32, text.len() as u32], "{text}");
        let source = Source::alone(&text, Syntax::default());
        assert_eq!(source.clauses.iter().map(|clause| clause.error()).collect::<Vec<_>>(), [None, None], "{text}");
    }
}

#[test]
fn a_wrong_cut_breaks_no_valid_clause() {
    for &(dialect, text) in MISLEADING {
        let source = Source::alone(text, Syntax::new(dialect));
        assert_eq!(source.clauses.iter().find_map(|clause| clause.error()), None, "{text}");
        assert_eq!(source.slice(source.clauses.last().unwrap().span()), "b.");
        check_text(text);
    }
}

#[test]
fn any_text_parses_without_error_nodes_and_reads_as_if_uncut() {
    let check = |text: String| {
        check_text(&text);
        Ok(())
    };
    runner(5000).run(&text(25), check).unwrap();
}

#[test]
fn after_random_edits_a_document_equals_a_fresh_reading() {
    let edits = prop::collection::vec((any::<Index>(), 0..12usize, text(3)), 1..12);
    let dialect = select(&[Dialect::Swi, Dialect::Swi, Dialect::Iso][..]);
    let check = |(start, facts, edits, dialect): (String, usize, Vec<(Index, usize, String)>, Dialect)| {
        // Enough clauses fill several of the grammar's blocks and of the rope's chunks.
        let mut text: String = (0..facts).map(|n| format!("fact({n}, x likes 'é').\n")).collect();
        text.insert_str(text.floor_char_boundary(text.len() / 2), &start);
        let mut source = check_edit(None, &text, dialect);
        for (at, removed, typed) in edits {
            let at = text.floor_char_boundary(at.index(text.len() + 1));
            text.replace_range(at..text.floor_char_boundary(at + removed), &typed);
            source = check_edit(Some(&source), &text, dialect);
        }
        Ok(())
    };
    runner(400).run(&(text(30), select(&[0, 0, 5, 150][..]), edits, dialect), check).unwrap();
}

#[test]
fn windows_of_any_size_change_no_valid_clause() {
    let clauses = prop::collection::vec(select(TRICKY), 0..30).prop_map(|clauses| clauses.join("\n"));
    let edits = prop::collection::vec((any::<Index>(), 0..12usize, text(3)), 1..4);
    let check = |(text, edits, window): (String, Vec<(Index, usize, String)>, usize)| {
        let mut source = check_in_windows(None, &text, Dialect::Swi, window);
        for (at, removed, typed) in edits {
            let (at, mut edited) = (text.floor_char_boundary(at.index(text.len() + 1)), text.clone());
            edited.replace_range(at..text.floor_char_boundary(at + removed), &typed);
            source = check_in_windows(Some(&source), &edited, Dialect::Swi, window);
            source = check_in_windows(Some(&source), &text, Dialect::Swi, window);
        }
        Ok(())
    };
    runner(600).run(&(clauses, edits, 1..200usize), check).unwrap();
}

#[test]
fn windows_cut_a_table_as_one_tree_does_after_each_edit() {
    let lines = ["p(1, 'a. b').\n", "p(2,\n  é). % c.\n", "p(3\n", "p([4).\n", "p(\"5\").\r\n", "/* p(6). */\n", ""];
    let edits = prop::collection::vec((0..60usize, select(lines.to_vec())), 1..20);
    let check = |(edits, window): (Vec<(usize, &str)>, usize)| {
        let (mut table, mut source) = (vec![lines[0]; 60], None);
        for (at, line) in edits {
            table[at] = line;
            let text = table.concat();
            let edited = check_in_windows(source.as_ref(), &text, Dialect::Swi, window);
            assert_eq!(edited.outline().cuts(), tree::cuts(&tree::parse(&text), text.len()), "{text}");
            source = Some(edited);
        }
        Ok(())
    };
    runner(200).run(&(edits, 100..400usize), check).unwrap();
}

#[test]
fn an_edit_rereads_only_the_clauses_that_it_can_change() {
    let reread = |before: &str, after: &str| {
        let old = check_edit(None, before, Dialect::Swi);
        let new = check_edit(Some(&old), after, Dialect::Swi);
        let is_new = |id| old.clauses.iter().all(|clause| clause.id != id);
        new.clauses.iter().map(|clause| is_new(clause.id)).collect::<Vec<_>>()
    };
    assert_eq!(reread("a.\nb(x).\nc.\n", "a.\nb(yy).\nc.\n"), [false, true, false]);
    assert_eq!(reread("a.\n:- op(1, fx, b).\nc(b).\n", "a.\n:- op(2, fx, b).\nc(b).\n"), [false, true, true]);
}

#[test]
fn other_operators_reread_only_the_clauses_that_have_them() {
    let valid = "a(X) :- b(X).\nc(likes).\nd(1 - 2 - 3).\ne(- 1).\n";
    let changes = [
        ("likes", Specifier::Xfx, [0, 1, 0, 0]),
        ("-", Specifier::Xfy, [1, 1, 1, 1]),
        ("other", Specifier::Fy, [0; 4]),
    ];
    // A text with an error is read between cuts, and any other without them.
    for text in [valid.to_owned(), format!("{valid}f :- tom likes tea.\n")] {
        for (name, specifier, expected) in changes {
            let (old, mut syntax) = (Source::alone(&text, Syntax::default()), Syntax::default());
            syntax.set_operator(500, specifier, name);
            let new = Source::read(old.outline().clone(), syntax.clone(), Some(&old), |_, _, _| ());
            let reread = old.clauses.iter().zip(&new.clauses).map(|(old, new)| u8::from(old.id != new.id));
            assert_eq!(reread.take(4).collect::<Vec<_>>(), expected, "{name}");
            let read = |source: &Source| {
                source.clauses.iter().map(|own| (own.terms.clone(), own.is_broken())).collect::<Vec<_>>()
            };
            assert_eq!(read(&new), read(&Source::alone(&text, syntax)));
        }
    }
}

/// Quadratic time would make this run for hours.
#[test]
fn large_broken_texts_are_read_to_their_end() {
    const COPIES: usize = 50_000;
    for (line, clauses) in [
        ("p(a)\n", COPIES),
        ("p(a) :- q\n", COPIES),
        ("p(a.\n", COPIES),
        ("p(a\n", COPIES),
        ("p('a).\n", COPIES),
        ("p(\\').\n", COPIES),
        ("/* /* */ a.\n", 2 * COPIES),
        ("p([a,\n", 1),
        ("\\\"\n", 1),
        ("(", 1),
        ("a :- b,\n  ", 1),
        ("\u{1a} ", 1),
    ] {
        let text = format!("{} .\nlast.", line.repeat(COPIES));
        let source = Source::read(Outline::new(&text), Syntax::default(), None, |_, _, _| ());
        assert!(source.clauses.len().abs_diff(clauses + 1) <= 1, "{line:?}: {}", source.clauses.len());
        assert!(source.clauses[0].is_broken() && !source.clauses.last().unwrap().is_broken(), "{line:?}");
    }
}
