//! What the tree-sitter queries in `queries/` capture.

use std::collections::BTreeMap;
use std::ops::Range;

use tree_sitter::{Language, Parser, Query, QueryCursor, StreamingIterator};
use tree_sitter_language::LanguageFn;

// The library holds the compiled parser.
use hornlens as _;

unsafe extern "C" {
    fn tree_sitter_prolog() -> *const ();
}

fn language() -> Language {
    // SAFETY: the function is the generated parser's entry point, compiled by the build script.
    unsafe { LanguageFn::from_raw(tree_sitter_prolog) }.into()
}

fn query(name: &str) -> Query {
    let path = format!("{}/queries/{name}.scm", env!("CARGO_MANIFEST_DIR"));
    Query::new(&language(), &std::fs::read_to_string(path).unwrap()).unwrap_or_else(|error| panic!("{name}: {error}"))
}

/// Each capture's place and name, by place and then by pattern.
fn captures(name: &str, source: &str) -> Vec<(Range<usize>, String)> {
    let (query, mut parser, mut cursor) = (query(name), Parser::new(), QueryCursor::new());
    parser.set_language(&language()).unwrap();
    let tree = parser.parse(source, None).unwrap();
    let mut found = Vec::new();
    cursor.matches(&query, tree.root_node(), source.as_bytes()).for_each(|hit| {
        for capture in hit.captures() {
            let name = query.capture_names()[capture.index as usize];
            found.push((capture.node.start_byte(), capture.node.end_byte(), hit.pattern_index, name));
        }
    });
    found.retain(|(.., name)| !name.starts_with('_'));
    found.sort();
    found.into_iter().map(|(start, end, _, name)| (start..end, name.to_owned())).collect()
}

fn texts<'a>(query: &str, capture: &str, source: &'a str) -> Vec<&'a str> {
    let mut found = captures(query, source);
    found.retain(|(_, name)| name == capture);
    found.dedup();
    found.into_iter().map(|(range, _)| &source[range]).collect()
}

/// Checks the highlight that wins on each `«text @name»` of a source.
#[track_caller]
fn highlights(marked: &str) {
    let mut parts = marked.split('«');
    let (mut source, mut expected) = (parts.next().unwrap().to_owned(), Vec::new());
    for part in parts {
        let (inner, rest) = part.split_once('»').unwrap();
        let (text, name) = inner.rsplit_once(" @").unwrap();
        expected.push(((source.len(), source.len() + text.len()), text, name));
        source.extend([text, rest]);
    }
    assert!(!expected.is_empty());
    let winners: BTreeMap<_, _> =
        captures("highlights", &source).into_iter().map(|(range, name)| ((range.start, range.end), name)).collect();
    for (place, text, name) in expected {
        assert_eq!(winners.get(&place).map(String::as_str), Some(name), "`{text}` in {source}");
    }
}

#[test]
fn highlights_tokens() {
    highlights("f(«a @string.special.symbol», «'b c' @string.special.symbol», «X @variable», «_ @variable.builtin»).");
    highlights("f(«12 @number», «0xfe @number», «16'1e @number», «1.5e3 @number.float», «1e9 @number.float»).");
    highlights(r#"f(«0'a @character», «0''' @character», «0'% @character», «0'" @character», «"a%b" @string»)."#);
    highlights("f«( @punctuation.bracket»[H«| @punctuation.delimiter»T])«. @punctuation.delimiter»");
    highlights("f(«{|html||<b>|} @string.special», «`abc` @string»).");
}

#[test]
fn highlights_comments() {
    highlights("«#!/usr/bin/env swipl @keyword.directive»\n«% a @comment»\n«%! f(+X) @comment.documentation»\nf(_).");
    highlights("«/* a */ @comment» «/** b */ @comment.documentation» «/**/ @comment» «/*** c ***/ @comment»");
}

#[test]
fn highlights_heads() {
    highlights("«f @function»(«g @constructor»(X)) «:- @keyword» h(X).");
    highlights("«main @function» :- run. «'a b' @function»(1).");
    highlights("«user @module»:«portray @function»(X) :- print(X).");
    highlights("«f @function»(X), X > 0 «=> @keyword» true.");
    highlights("«john @string.special.symbol» «likes @function» «mary @string.special.symbol».");
    highlights("«peek @function»(X), [X] «--> @keyword» [X].");
}

#[test]
fn highlights_tell_goals_from_data() {
    highlights("p :- «q @function.call»(«r @constructor»(1)), «nl @function.call», «! @keyword», «fail @boolean».");
    highlights("p :- X «= @operator» «f @constructor»(Y), «g @constructor»(Y) = X, Y == «a @string.special.symbol».");
    highlights("p :- X «is @keyword.operator» «max @constructor»(1, 2), «write @function.call»(X).");
    highlights("p :- ( «a @function.call» «-> @keyword.conditional» «b @function.call»(1) ; «c @function.call» ).");
    highlights(r"p :- «a @function.call»(1), «\+ @keyword.conditional» «b @function.call».");
    highlights("p :- «lists @module»:«append @function.call»(_, _, _).");
    highlights("p --> [«a @string.special.symbol»], { «q @function.call»(1) }, «r @function.call».");
    highlights("p :- a, % why\n «b @function.call»(1).");
}

#[test]
fn highlights_directives() {
    highlights(":- «module @keyword.directive»(m, [«f @function»/1, «g @function»//2]).");
    highlights(":- «dynamic @keyword.directive» «f @function»/1, «g @function»/2.");
    highlights(":- «use_module @keyword.import»(library(lists)).");
    highlights(":- «main @function.call». p :- «include @function.call»(a, b, _).");
}

#[test]
fn highlights_outlast_a_fault() {
    highlights("«f @function»(a, [b.\n«g @function»(«'abc) @string».\n«h @function»(«X @variable»).");
}

#[test]
fn locals_are_the_named_variables_of_a_clause() {
    let source = "f(X, _) :- g(X, _Y).\n?- f(Z, 1).";
    assert_eq!(texts("locals", "local.scope", source), ["f(X, _) :- g(X, _Y).", "?- f(Z, 1)."]);
    assert_eq!(texts("locals", "local.definition", source), ["X", "X", "_Y", "Z"]);
    assert_eq!(texts("locals", "local.reference", source), ["X", "X", "_Y", "Z"]);
}

#[test]
fn folds_are_clauses_groups_and_comments() {
    assert_eq!(
        texts("folds", "fold", "/* a\n*/\n:- b.\nf([1,\n2]) :- (c ;\nd). % e"),
        ["/* a\n*/", ":- b.", "f([1,\n2]) :- (c ;\nd).", "[1,\n2]", "(c ;\nd)"]
    );
}

#[test]
fn indents_open_at_a_neck_and_align_in_brackets() {
    let source = "fact. rule :- f([1]), (a). open :-";
    assert_eq!(texts("indents", "indent.begin", source), ["rule :- f([1]), (a).", "open :-"]);
    assert_eq!(texts("indents", "indent.align", source), ["f([1])", "[1]", "(a)"]);
    assert_eq!(texts("indents", "indent.branch", source), ["]", ")", ")"]);
    assert_eq!(texts("indents", "indent.end", source), [".", "."]);
}

#[test]
fn textobjects() {
    let source = "f(X, [1]) :- ( g(h(X)) -> a ; b ), (c ; d). % e";
    let objects = |name| texts("textobjects", name, source);
    assert_eq!(objects("function.outer"), [source.trim_end_matches(" % e")]);
    assert_eq!(objects("function.inner"), ["( g(h(X)) -> a ; b ), (c ; d)"]);
    assert_eq!(objects("call.outer"), ["f(X, [1])", "g(h(X))", "h(X)"]);
    assert_eq!(objects("parameter.inner"), ["X", "[1]", "h(X)", "X"]);
    assert_eq!(objects("conditional.outer"), ["( g(h(X)) -> a ; b )"]);
    assert_eq!(objects("comment.outer"), ["% e"]);
}

#[test]
fn tags_name_definitions() {
    let source = ":- module(m, []).\nf(g(1)).\nmain.\nuser:h(_).\nk(X), X > 0 => true.\nX likes X.";
    assert_eq!(texts("tags", "name", source), ["m", "f", "main", "h", "k", "true", "likes"]);
    assert_eq!(texts("tags", "definition.module", source), [":- module(m, [])."]);
    assert_eq!(texts("tags", "definition.function", source).len(), 5);
}

#[test]
fn tags_name_calls_and_not_their_arguments() {
    let source = r"p :- a(b(1), c), X = d(2), ( e -> f(X) ; \+ g ).";
    assert_eq!(texts("tags", "reference.call", source), ["a(b(1), c)", "e", "f(X)", "g"]);
}

#[test]
fn queries_use_no_predicate_that_only_one_editor_has() {
    for name in ["highlights", "locals", "folds", "indents", "textobjects", "tags"] {
        let query = query(name);
        assert!((0..query.pattern_count()).all(|pattern| query.general_predicates(pattern).is_empty()), "{name}");
    }
}
