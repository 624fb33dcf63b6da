//! The headers of PlDoc comments, such as `%! append(?Front, ?Back, ?List) is nondet.`

use rustc_hash::FxHashMap;

use crate::program::indicator::Key;
use crate::syntax::{Source, Span, chars};
use crate::term::Atom;

#[derive(Clone, Debug)]
pub(crate) struct Header {
    pub name: Span,
    /// From the name to the end of its line, or of the line on which its arguments end.
    pub signature: Span,
    pub arguments: Vec<Span>,
}

/// An argument of a header, such as `+Options:list`. What it lacks is empty.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Documented<'a> {
    pub mode: &'a str,
    pub name: &'a str,
    pub ty: &'a str,
}

impl Header {
    /// Counted from 0.
    pub fn argument<'a>(&self, source: &'a Source, n: usize) -> Option<Documented<'a>> {
        let text = source.slice(*self.arguments.get(n)?).trim_start_matches(|c: char| c.is_whitespace() || c == '%');
        let (mode, rest) = text.split_at(text.find(|c| !"+-?:@!".contains(c)).unwrap_or(text.len()));
        let (name, ty) = rest.split_at(rest.find(|c| !chars::is_word(c)).unwrap_or(rest.len()));
        Some(Documented { mode, name, ty: ty.trim_start_matches(':').trim() })
    }

    /// Where the type of an argument stands; the whole argument if it has none.
    pub fn type_span(&self, source: &Source, n: usize) -> Option<Span> {
        let (whole, ty) = (*self.arguments.get(n)?, self.argument(source, n)?.ty);
        let start = source.slice(whole).rfind(ty).filter(|_| !ty.is_empty());
        Some(start.map_or(whole, |start| Span::new(start, start + ty.len()).shifted(whole.start)))
    }

    /// The word after `is`, such as `det`.
    pub fn determinism(&self, source: &Source) -> Option<Span> {
        let after = self.arguments.last().map_or(self.name.end, |last| last.end);
        let (_, rest) = source.slice(Span { start: after, ..self.signature }).split_once(" is ")?;
        let word = rest.trim_start();
        let start = self.signature.end - word.len() as u32;
        Some(Span::new(0, word.find(|c| !chars::is_word(c)).unwrap_or(word.len())).shifted(start))
    }

    /// Whether it is surely meant as a header, and not as a clause that has been commented out.
    pub fn has_claims(&self, source: &Source) -> bool {
        let mut arguments = (0..self.arguments.len()).filter_map(|n| self.argument(source, n));
        self.determinism(source).is_some() || arguments.any(|own| !own.mode.is_empty() && chars::is_variable(own.name))
    }

    /// The block comment that it stands in, or the run of `%` lines.
    fn comment(&self, source: &Source) -> Option<Span> {
        let gap = source.gap_before(source.clauses.partition_point(|clause| clause.span().end <= self.name.start));
        let is_next_line = |above: &Span, below: &Span| {
            [above, below].iter().all(|&&comment| source.slice(comment).starts_with('%'))
                && source.lines().line_of(below.start) == source.lines().line_of(above.end) + 1
        };
        let comments = Vec::from_iter(source.comments(gap));
        let mut runs = comments.chunk_by(is_next_line).map(|run| run[0].to(run[run.len() - 1]));
        runs.find(|run| run.covers(self.name))
    }

    /// Where its comment has the name of a variable, in the headers, the prose and the tags.
    pub fn mentions(&self, source: &Source, name: &str) -> Vec<Span> {
        let Some(comment) = self.comment(source) else { return Vec::new() };
        let text = source.slice(comment);
        let is_the_variable = |&at: &usize| {
            let (before, after) = (&text[..at], &text[at + name.len()..]);
            !before.ends_with(chars::is_word) && !after.starts_with(chars::is_word) && !is_english(before, name, after)
        };
        let starts = text.match_indices(name).map(|(at, _)| at).filter(is_the_variable);
        starts.map(|at| Span::new(at, at + name.len()).shifted(comment.start)).collect()
    }
}

/// Whether `word` is the article that starts a sentence, as in "A list of…", and not a variable, as in "A is a list".
fn is_english(before: &str, word: &str, after: &str) -> bool {
    let last = before.trim_end_matches(|c: char| c.is_whitespace() || matches!(c, '%' | '*'));
    let starts_sentence = last.ends_with(['.', '!', '?']) || before[last.len()..].matches('\n').count() > 1;
    let next = after.strip_prefix(' ').and_then(|rest| rest.split(|c| !chars::is_word(c)).next()).unwrap_or_default();
    word == "A"
        && starts_sentence
        && next.starts_with(char::is_lowercase)
        && !["is", "and", "or", "must", "may", "has"].contains(&next)
}

pub(super) type Headers = FxHashMap<Key, Vec<Header>>;

/// Within how many bytes the arguments of a header must end. That is five full lines; the bound keeps an unclosed
/// bracket from being followed through the file.
const LONGEST: usize = 600;

pub(super) fn headers(source: &Source) -> Headers {
    let (text, mut found) = (source.text(), Headers::default());
    for mark in ["%!", "%%", "/**"] {
        for at in memchr::memmem::find_iter(text.as_bytes(), mark)
            .filter(|&at| at == 0 || text[..at].ends_with(chars::is_newline))
        {
            let rest = &text[at + mark.len()..];
            let start = text.len() - rest.trim_start_matches([' ', '\t']).len();
            // `%%` and `/**` also open ordinary comments, so only a head with arguments counts there.
            let is_header = |(_, header): &(Key, Header)| {
                mark == "%!" || !header.arguments.is_empty() || source.slice(header.signature).contains(" is ")
            };
            if let Some((key, header)) = parse(text, start).filter(is_header) {
                found.entry(key).or_default().push(header);
            }
        }
    }
    found
}

fn parse(text: &str, mut start: usize) -> Option<(Key, Header)> {
    let word_end = |from: usize| text.len() - text[from..].trim_start_matches(chars::is_word).len();
    if text[word_end(start)..].starts_with(':') {
        start = word_end(start) + 1;
    }
    let name = Span::new(start, word_end(start));
    if !chars::is_plain_atom(&text[name.range()]) {
        return None;
    }
    let (mut end, mut arguments) = (name.end as usize, Vec::new());
    if text[end..].starts_with('(') {
        let (mut depth, mut from) = (0, end + 1);
        end += 1 + text[end..].bytes().take(LONGEST).enumerate().position(|(n, byte)| {
            depth += i32::from(matches!(byte, b'(' | b'[' | b'{')) - i32::from(matches!(byte, b')' | b']' | b'}'));
            if depth == 0 || (depth == 1 && byte == b',') {
                arguments.push(Span::new(std::mem::replace(&mut from, end + n + 1), end + n));
            }
            depth == 0
        })?;
    }
    let rest = text[end..].split(chars::is_newline).next().unwrap_or_default();
    // A header such as `%! foo + bar` is about an operator, and `%! foo bar` is prose.
    let tail = rest.trim_start_matches('/').trim_start();
    let is_head = tail.is_empty() || tail.starts_with(['.', '*']) || tail.starts_with("is ");
    let key = Key::new(Atom::new(&text[name.range()]), arguments.len() + if rest.starts_with("//") { 2 } else { 0 });
    is_head.then_some((key, Header { name, signature: Span::new(start, end + rest.trim_end().len()), arguments }))
}
