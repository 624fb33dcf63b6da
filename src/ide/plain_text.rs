//! Markdown as plain text, for a client that would show its marks.

use pulldown_cmark::{Event, Options, Parser, Tag, TagEnd};

/// Ends the text so far with this many line breaks, unless it is empty.
fn break_lines(out: &mut String, count: usize) {
    out.truncate(out.trim_end_matches(['\n', ' ']).len());
    out.extend(std::iter::repeat_n('\n', if out.is_empty() { 0 } else { count }));
}

/// A link to the web keeps its address. One to a file has the place in its label.
pub(crate) fn of(markdown: &str) -> String {
    let (mut out, mut address, mut lists) = (String::new(), None, Vec::<Option<u64>>::new());
    for event in Parser::new_ext(markdown, Options::ENABLE_TABLES) {
        match event {
            Event::Text(text) | Event::Code(text) | Event::Html(text) | Event::InlineHtml(text) => out += &text,
            Event::SoftBreak | Event::HardBreak => out.push('\n'),
            Event::Start(Tag::Link { dest_url, .. }) => address = Some(dest_url).filter(|url| url.starts_with("http")),
            Event::End(TagEnd::Link) => {
                let added = address.take().filter(|url| !out.ends_with(&**url));
                out.extend(added.map(|url| format!(": {url}")));
            }
            Event::Start(Tag::List(first)) => {
                break_lines(&mut out, if lists.is_empty() { 2 } else { 1 });
                lists.push(first);
            }
            Event::End(TagEnd::List(_)) => {
                lists.pop();
                break_lines(&mut out, if lists.is_empty() { 2 } else { 1 });
            }
            Event::Start(Tag::Item) => {
                out += &"  ".repeat(lists.len().saturating_sub(1));
                match lists.last_mut() {
                    Some(Some(number)) => out += &format!("{}. ", std::mem::replace(number, *number + 1)),
                    _ => out += "- ",
                }
            }
            Event::Start(Tag::CodeBlock(_)) if !out.ends_with('\n') => break_lines(&mut out, 1),
            Event::Start(Tag::Table(_)) => break_lines(&mut out, 2),
            Event::End(TagEnd::TableCell) => out += "   ",
            Event::End(TagEnd::Item | TagEnd::TableRow | TagEnd::TableHead) => break_lines(&mut out, 1),
            Event::End(TagEnd::Paragraph | TagEnd::Heading(_) | TagEnd::CodeBlock | TagEnd::Table) | Event::Rule => {
                break_lines(&mut out, 2)
            }
            _ => {}
        }
    }
    break_lines(&mut out, 0);
    out
}

#[cfg(test)]
mod tests {
    use super::super::markdown::{block, cell, code, escape};
    use super::of;

    #[test]
    fn the_marks_go_and_the_text_stays() {
        let markdown = "**2 clauses** of `p/1`, at [line 3](file:///a.pl#L3)\n\n---\n\n- one\n  1. inner\n- two\n\n[Manual](https://example.org/p)";
        assert_eq!(
            of(markdown),
            "2 clauses of p/1, at line 3\n\n- one\n  1. inner\n- two\n\nManual: https://example.org/p"
        );
        let text = "[H|_T] = `a` * <b> \\+ **c**";
        for written in [code(text), block(text), escape(text), format!("|{}|\n|-|", cell(text))] {
            assert_eq!(of(&written), text, "{written}");
        }
    }
}
