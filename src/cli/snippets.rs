//! Messages with the source lines that they are about, as rustc prints them.

use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};

use super::files::Loaded;
use crate::lints::{Diagnostic, Severity};
use crate::program::FileId;
use crate::syntax::{Lines, Span};

/// Places this many lines apart or fewer share one snippet.
const NEAR: usize = 40;

/// How much of a long line is kept on each side of a place.
const MARGIN: u32 = 2000;

/// Colours only where `stream` is a terminal that wants them.
pub(super) fn renderer(stream: &impl anstream::stream::RawStream) -> Renderer {
    if anstream::AutoStream::choice(stream) == anstream::ColorChoice::Never {
        Renderer::plain()
    } else {
        Renderer::styled()
    }
}

type Label<'a> = (AnnotationKind, Span, Option<&'a str>);

fn snippet<'a>(
    name: String,
    text: &'a str,
    lines: &Lines,
    labels: &[Label<'a>],
) -> Snippet<'a, annotate_snippets::Annotation<'a>> {
    let whole = labels.iter().map(|label| label.1).reduce(Span::to).unwrap_or_default();
    let [first, last] = [whole.start, whole.end].map(|offset| lines.line_of(offset));
    let start = lines.span(text, first).start;
    let end = text.floor_char_boundary(lines.span(text, last).end.clamp(whole.end, whole.end + MARGIN) as usize);
    // A lone CR ends a line too, and is as long as the LF that the renderer knows.
    let source = &text[start as usize..end];
    let source = if source.contains('\r') && !source.contains('\n') {
        source.replace('\r', "\n").into()
    } else {
        std::borrow::Cow::from(source)
    };
    let annotation = |&(kind, span, label): &Label<'a>| {
        kind.span((span.start - start) as usize..(span.end - start) as usize).label(label)
    };
    Snippet::source(source).path(name).line_start(first + 1).fold(true).annotations(labels.iter().map(annotation))
}

pub(super) fn diagnostic(renderer: &Renderer, loaded: &Loaded, file: FileId, diagnostic: &Diagnostic) -> String {
    let source = |file| &loaded.snapshot.program().file(file).source;
    let line = |file, span: Span| source(file).lines().line_of(span.start);
    let mut places: Vec<(FileId, Vec<Label>)> = vec![(file, vec![(AnnotationKind::Primary, diagnostic.span, None)])];
    for related in &diagnostic.related {
        let label = (AnnotationKind::Context, related.span, Some(related.message.as_str()));
        match related.file == file && line(file, related.span).abs_diff(line(file, diagnostic.span)) <= NEAR {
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
        .map(|(file, labels)| snippet(loaded.name(*file), source(*file).text(), source(*file).lines(), labels));
    renderer.render(&[
        Group::with_title(level.primary_title(&diagnostic.message).id(diagnostic.lint.code)).elements(snippets)
    ])
}

/// Prints an error about a text that is no file of the workspace.
pub(super) fn print_error(name: &str, text: &str, span: Span, message: &str) {
    let snippet = snippet(name.into(), text, &Lines::new(text), &[(AnnotationKind::Primary, span, None)]);
    eprintln!("{}", renderer(&std::io::stderr()).render(&[Level::ERROR.primary_title(message).element(snippet)]));
}
