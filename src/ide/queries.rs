//! The queries of a file: each `?- Goal.`, and each comment `%?- Goal.`

use std::sync::Arc;

use crate::program::{File, Program};
use crate::syntax::lexer::{Kind, Lexer};
use crate::syntax::{Source, Span, Syntax};
use crate::term::{View, atoms};

const MARK: &str = "%?-";

/// A comment line under a query that starts so is typed when the query reads. It is the prompt of SWI-Prolog.
const INPUT_MARK: &str = "%|:";

pub(crate) struct Query {
    /// From `?-` or `%` through the full stop.
    pub span: Span,
    /// The text of the goal, without `?-`, the `%` of each line and the full stop.
    pub goal: String,
    /// The index of a `?-` directive; none for a comment.
    pub clause: Option<u32>,
    /// The lines that are typed when it reads.
    pub input: String,
}

/// The text of the `%|:` lines that come right under the line on which a query ends.
fn input_after(source: &Source, end: u32) -> String {
    let below = source.lines().line_of(end) + 1..;
    let lines = below.map(|line| source.slice(source.lines().span(source.text(), line)));
    let typed = lines.map_while(|line| line.trim_start().strip_prefix(INPUT_MARK));
    typed.flat_map(|text| [text.strip_prefix(' ').unwrap_or(text), "\n"]).collect()
}

/// The queries of a file, in the order of the text. Only the clauses and comments near a `?-` are examined, so a large
/// file without queries costs one search of its text.
pub(crate) fn all(file: &File) -> Vec<Query> {
    let (source, mut found, mut done) = (&file.source, Vec::new(), 0);
    for at in memchr::memmem::find_iter(source.text().as_bytes(), "?-").map(|at| at as u32) {
        if at < done {
            continue;
        }
        let index = source.clauses.partition_point(|clause| clause.span().end <= at);
        let gap = source.gap_before(index);
        done = source.clauses.get(index).map_or(u32::MAX, |clause| clause.span().end);
        found.extend(in_comments(source, gap));
        found.extend(directive(source, index));
    }
    found
}

/// The program in which each `%?-` comment is a clause too, for the changes that must follow every use of a predicate.
/// Its files have the ids and the offsets that they had. `None` if there is no such comment.
pub(crate) fn as_clauses(program: &Program) -> Option<Program> {
    let with_queries = |(id, file): (_, &Arc<File>)| {
        let comments = all(file).into_iter().filter(|query| query.clause.is_none());
        let spans = Vec::from_iter(comments.map(|query| query.span));
        (!spans.is_empty()).then(|| (id, file.with_queries(&spans)))
    };
    let files = Vec::from_iter(program.files().filter_map(with_queries));
    (!files.is_empty()).then(|| program.with_files(files))
}

fn directive(source: &Source, index: usize) -> Option<Query> {
    let clause = source.clauses.get(index).filter(|clause| !clause.is_broken())?;
    let View::Compound(atoms::QUERY, _) = clause.terms.view(clause.root) else { return None };
    let goal = source.slice(clause.outer_span(clause.directive()?)).to_owned();
    Some(Query { span: clause.span(), goal, clause: Some(index as u32), input: input_after(source, clause.span().end) })
}

/// The queries in the comments between two clauses.
fn in_comments(source: &Source, gap: Span) -> Vec<Query> {
    let comments: Vec<Span> = source.comments(gap).collect();
    let goes_on = |above: &Span, below: &Span| {
        let text = source.slice(*below);
        text.starts_with('%')
            && !text.starts_with(MARK)
            && !text.starts_with(INPUT_MARK)
            && source.lines().line_of(below.start) == source.lines().line_of(above.end) + 1
    };
    let marked = |at: &usize| source.slice(comments[*at]).starts_with(MARK);
    let query = |at: usize| {
        let more = comments[at..].windows(2).take_while(|pair| goes_on(&pair[0], &pair[1])).count();
        in_lines(source, &comments[at..=at + more])
    };
    (0..comments.len()).filter(marked).filter_map(query).collect()
}

/// The query that starts in the first of these comment lines.
fn in_lines(source: &Source, lines: &[Span]) -> Option<Query> {
    let (start, syntax) = (lines[0].start, source.syntax_at(lines[0].start));
    // The text of the lines, and for each where it starts in that text and in the file.
    let (mut text, mut starts) = (String::new(), Vec::new());
    for line in lines {
        let comment = source.slice(*line);
        let body = comment.strip_prefix(MARK).unwrap_or(comment.trim_start_matches('%'));
        starts.push((text.len() as u32, line.end - body.len() as u32));
        text.extend([body, "\n"]);
    }
    let first = &text[..text.find('\n')?];
    // Prose below a query that has no full stop yet is no part of it.
    let is_whole = |&(goal, stop): &(Span, Option<u32>)| {
        stop.is_some_and(|stop| {
            stop as usize <= first.len() || syntax.read(&mut Default::default(), &text[goal.range()]).is_ok()
        })
    };
    let (goal, stop) = first_goal(&text, syntax).filter(is_whole).or_else(|| first_goal(first, syntax))?;
    let end = stop.unwrap_or(goal.end);
    let (in_text, in_file) = starts[starts.partition_point(|&(at, _)| at < end) - 1];
    let span = Span { start, end: in_file + end - in_text };
    Some(Query { span, goal: text[goal.range()].into(), clause: None, input: input_after(source, span.end) })
}

/// The tokens before the first full stop, if there are any, and where that full stop ends.
pub(super) fn first_goal(text: &str, syntax: &Syntax) -> Option<(Span, Option<u32>)> {
    let mut goal: Option<Span> = None;
    for token in Lexer::new(text, Span::new(0, text.len()), syntax) {
        match token.kind {
            Kind::Comment => (),
            Kind::End => return Some((goal?, Some(token.span.end))),
            _ => goal = Some(goal.unwrap_or(token.span).to(token.span)),
        }
    }
    Some((goal?, None))
}

#[cfg(test)]
mod tests {
    use crate::fixture::Fixture;

    /// The text, the goal and the clause of each query.
    fn check(text: &str, expected: &[(&str, &str, Option<u32>)]) {
        let fixture = Fixture::new(text);
        let (file, all) = (fixture.file(), super::all(fixture.file()));
        let found: Vec<_> =
            all.iter().map(|query| (file.source.slice(query.span), &*query.goal, query.clause)).collect();
        assert_eq!(found, expected, "{text}");
    }

    #[test]
    fn directives_and_comments_come_in_the_order_of_the_text() {
        check(
            "p(1).\n%?- p(X).  % why. not\n?- (p(X) ; q) % or\n.\np(2). %?-p('é. b').",
            &[
                ("%?- p(X).", "p(X)", None),
                ("?- (p(X) ; q) % or\n.", "(p(X) ; q)", Some(1)),
                ("%?-p('é. b').", "p('é. b')", None),
            ],
        );
    }

    #[test]
    fn the_lines_right_under_a_query_are_its_input() {
        let fixture = Fixture::new("%?- a\r\n%|: 1.\r\n  %|:  x \r\n%|:\r\n% no\n%|: 2.\n?- b. % why\n%|: y");
        let all = super::all(fixture.file());
        assert_eq!(
            Vec::from_iter(all.iter().map(|query| (&*query.goal, &*query.input))),
            [("a", "1.\n x \n\n"), ("b", "y\n")]
        );
    }

    #[test]
    fn other_text_is_no_query() {
        check("% ?- a.\n%% %?- a.\n/*\n%?- a.\n*/\n:- a.\np('\n%?- a.').\n?- a(.\n%?-\n%?- .\n", &[]);
        check("p :-\n    %?- a.\n    q.\nend_of_file.\n%?- a.\n?- a.\n", &[]);
    }

    #[test]
    fn a_comment_goes_on_until_its_full_stop() {
        check(
            "%?- a(X), % one\r\n%   b(X).\r\n% c.\r\n",
            &[("%?- a(X), % one\r\n%   b(X).", "a(X), % one\n   b(X)", None)],
        );
        check("%?-\n%% a.\n", &[("%?-\n%% a.", "a", None)]);
    }

    #[test]
    fn a_comment_without_a_full_stop_is_its_first_line() {
        check("%?- a(X) \n%?- b.\n", &[("%?- a(X)", "a(X)", None), ("%?- b.", "b", None)]);
        check("%?- a(X)\n% It has two answers.\n", &[("%?- a(X)", "a(X)", None)]);
        check("%?- a,\n\n% b.\n", &[("%?- a,", "a,", None)]);
        check("%?- a('\n% b.\n", &[("%?- a('", "a('", None)]);
    }
}
