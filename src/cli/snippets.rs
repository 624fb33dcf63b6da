//! Messages with the source lines that they are about, as rustc prints them.

use annotate_snippets::{AnnotationKind, Element, Group, Level, Origin, Renderer, Snippet};

use super::files::Loaded;
use crate::lints::{Diagnostic, Severity};
use crate::program::FileId;
use crate::syntax::{Lines, Span};

/// A related place shares the snippet of its diagnostic if it is no more lines and bytes away than this. The renderer
/// is given all the text between them, so a place that is further away gets a snippet of its own.
const NEAR_LINES: usize = 40;
const NEAR_BYTES: u32 = 8000;

/// How many bytes of a long line are kept on each side of a place. It is more than a terminal shows, and it spares the
/// renderer a generated line of megabytes for each diagnostic on it.
const MARGIN: u32 = 500;

/// How many of the other places of one cause are shown. That is enough to see what they have in common.
const MOST_REPEATS: usize = 5;

/// Colours only where `stream` is a terminal that wants them.
pub(super) fn renderer(stream: &impl anstream::stream::RawStream) -> Renderer {
    if anstream::AutoStream::choice(stream) == anstream::ColorChoice::Never {
        Renderer::plain()
    } else {
        Renderer::styled()
    }
}

type Label<'a> = (AnnotationKind, Span, Option<&'a str>);

fn snippet<'a>(name: String, text: &'a str, lines: &Lines, labels: &[Label<'a>]) -> Vec<Element<'a>> {
    let whole = labels.iter().map(|label| label.1).reduce(Span::to).unwrap_or_default();
    let [first, last] = [whole.start, whole.end].map(|offset| lines.line_of(offset));
    let line_start = lines.span(text, first).start;
    let start = line_start.max(text.ceil_char_boundary(whole.start.saturating_sub(MARGIN) as usize) as u32);
    let end = text.floor_char_boundary(lines.span(text, last).end.clamp(whole.end, whole.end + MARGIN) as usize);
    // The renderer knows only LF as a line end. A lone CR has the same length, so replacing it keeps the spans right.
    let source = &text[start as usize..end];
    let source = if source.contains('\r') && !source.contains('\n') {
        source.replace('\r', "\n").into()
    } else {
        std::borrow::Cow::from(source)
    };
    let annotation = |&(kind, span, label): &Label<'a>| {
        kind.span((span.start - start) as usize..(span.end - start) as usize).label(label)
    };
    let snippet = Snippet::source(source).line_start(first + 1).fold(true).annotations(labels.iter().map(annotation));
    if start == line_start {
        return vec![snippet.path(name).into()];
    }
    // The renderer would count the column from where the line was cut.
    let place = labels.first().map_or(whole.start, |label| label.1.start);
    let origin = Origin::path(name).line(lines.line_of(place) + 1).char_column(lines.column_of(text, place) + 1);
    vec![origin.into(), snippet.into()]
}

pub(super) fn diagnostic(renderer: &Renderer, loaded: &Loaded, file: FileId, diagnostic: &Diagnostic) -> String {
    let source = |file| &loaded.snapshot.program().file(file).source;
    let line = |file, span: Span| source(file).lines().line_of(span.start);
    let mut places: Vec<(FileId, Vec<Label>)> = vec![(file, vec![(AnnotationKind::Primary, diagnostic.span, None)])];
    // The message says how many places there are in all.
    let shown = if diagnostic.repeats.is_empty() { usize::MAX } else { MOST_REPEATS };
    for related in diagnostic.related.iter().take(shown) {
        let label = (AnnotationKind::Context, related.span, Some(related.message.as_str()));
        let is_near = related.file == file
            && line(file, related.span).abs_diff(line(file, diagnostic.span)) <= NEAR_LINES
            && related.span.start.abs_diff(diagnostic.span.start) <= NEAR_BYTES;
        match is_near {
            true => places[0].1.push(label),
            false => places.push((related.file, vec![label])),
        }
    }
    let level = match diagnostic.severity {
        Severity::Error => Level::ERROR,
        Severity::Warning => Level::WARNING,
        Severity::Hint => Level::HELP.with_name("hint"),
    };
    let snippets = places
        .iter()
        .flat_map(|(file, labels)| snippet(loaded.name(*file), source(*file).text(), source(*file).lines(), labels));
    renderer.render(&[
        Group::with_title(level.primary_title(&diagnostic.message).id(diagnostic.lint.code)).elements(snippets)
    ])
}

/// Prints an error about a text that is no file of the workspace.
pub(super) fn print_error(name: &str, text: &str, span: Span, message: &str) {
    let snippet = snippet(name.into(), text, &Lines::new(text), &[(AnnotationKind::Primary, span, None)]);
    eprintln!("{}", renderer(&std::io::stderr()).render(&[Level::ERROR.primary_title(message).elements(snippet)]));
}
