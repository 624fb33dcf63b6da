//! Markdown in which the user's text stays text.

use super::unification::Phrase;
use crate::program::File;

/// Gives the URI of a file, for links.
pub(crate) type Uris<'a> = &'a dyn Fn(&File) -> String;

/// A run of backticks longer than any in `text`, and at least `least` long.
fn fence(text: &str, least: usize) -> String {
    "`".repeat(text.split(|c| c != '`').map(|run| run.len() + 1).fold(least, usize::max))
}

/// Inline code, on one line.
pub(crate) fn code(text: &str) -> String {
    let (fence, pad) =
        (fence(text, 1), if text.starts_with('`') || text.ends_with('`') || text.is_empty() { " " } else { "" });
    format!("{fence}{pad}{}{pad}{fence}", text.replace(['\n', '\r'], " "))
}

/// Inline code for a cell of a table, where even code cannot hold a bare `|`.
pub(crate) fn cell(text: &str) -> String {
    code(text).replace('|', "\\|")
}

pub(crate) fn block(text: &str) -> String {
    block_of("prolog", text)
}

pub(crate) fn block_of(language: &str, text: &str) -> String {
    let fence = fence(text, 3);
    format!("{fence}{language}\n{text}\n{fence}")
}

/// Text that no renderer takes for a link, an image, HTML or emphasis.
pub(crate) fn escape(text: &str) -> String {
    let mut out = String::with_capacity(text.len());
    let mut chars = text.chars().peekable();
    while let Some(c) = chars.next() {
        let is_inside_word =
            out.ends_with(char::is_alphanumeric) && chars.peek().is_some_and(|next| next.is_alphanumeric());
        if matches!(c, '\\' | '`' | '*' | '[' | ']' | '<' | '>' | '&' | '~' | '|' | '#' | '$')
            || (c == '_' && !is_inside_word)
        {
            out.push('\\');
        }
        out.push(c);
    }
    out
}

pub(crate) fn sentence(phrases: &[Phrase]) -> String {
    let one = |phrase: &Phrase| match phrase {
        Phrase::Words(text) => text.clone(),
        Phrase::Code(text) => code(text),
    };
    phrases.iter().map(one).collect()
}

/// A link to the line of `offset`. It names the file too, unless that is `from`.
pub(crate) fn link(uris: Uris, file: &File, offset: u32, from: &File) -> String {
    if file.path == from.path { labelled(uris, file, offset, "line ") } else { named_link(uris, file, offset) }
}

pub(crate) fn named_link(uris: Uris, file: &File, offset: u32) -> String {
    labelled(uris, file, offset, &format!("{}:", escape(&file.name())))
}

fn labelled(uris: Uris, file: &File, offset: u32, prefix: &str) -> String {
    let line = file.source.lines().line_of(offset) + 1;
    let label = format!("{prefix}{line}");
    let uri = uris(file).replace('(', "%28").replace(')', "%29").replace(' ', "%20");
    // An editor's unsaved buffers have URIs of its own, which are not safe to link to.
    if uri.starts_with("file:") { format!("[{label}]({uri}#L{line})") } else { label }
}
