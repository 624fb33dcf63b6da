//! The prose of a comment as Markdown. PlDoc's marks are translated, and all else stays text.
//!
//! `@see =|sort/2|=, which is _not_ stable` becomes ``- **See also** `sort/2`, which is *not* stable``.

use super::markdown::{block, code, escape};
use crate::syntax::chars::is_word;

/// After this many lines of a comment, about a screenful, no new paragraph or block is begun. One that is under way may
/// go on to twice as many.
const LONGEST_COMMENT: usize = 40;

/// Each pair of marks, longest first, with the Markdown emphasis that it stands for; none for code.
const MARKS: &[(&str, &str, Option<&str>)] = &[
    ("``", "``", None),
    ("=|", "|=", None),
    ("_|", "|_", Some("*")),
    ("*|", "|*", Some("**")),
    ("__", "__", Some("**")),
    ("**", "**", Some("**")),
    ("[[", "]]", None),
    ("`", "`", None),
    ("=", "=", None),
    ("_", "_", Some("*")),
    ("*", "*", Some("**")),
];

/// The marked text that `text` starts with, as Markdown, and what follows it.
fn marked(text: &str) -> Option<(String, &str)> {
    let link = text.strip_prefix('[').and_then(|rest| rest.split_once("](")).filter(|(label, _)| !label.contains(']'));
    if let Some((label, (target, after))) = link.and_then(|(label, rest)| Some((label, rest.split_once(')')?)))
        && (target.starts_with("http") || target.starts_with('#') || target.starts_with("<#"))
    {
        let address = if target.starts_with("http") { format!(" ({})", escape(target)) } else { String::new() };
        return Some((escape(label) + &address, after));
    }
    MARKS.iter().find_map(|&(open, close, emphasis)| {
        let rest = text.strip_prefix(open)?;
        // A single `=`, `_` or `*` is common in plain text, so it closes only at the end of a word.
        let is_tight = open.len() == 1 && open != "`";
        let ends_word = |&(at, _): &(usize, &str)| !is_tight || !rest[at + 1..].starts_with(is_word);
        let (at, _) = rest.match_indices(close).find(ends_word)?;
        let (inner, after) = (&rest[..at], &rest[at + close.len()..]);
        // Most marks also have a meaning in Prolog, so what they enclose must look like marked text.
        let is_marked = match open {
            "=" => inner.chars().all(|c| is_word(c) || "/.-".contains(c)),
            // `_Name` is a variable, and `*` multiplies.
            "_" | "*" => {
                inner.starts_with(char::is_alphabetic)
                    && inner.ends_with(char::is_alphanumeric)
                    && inner.chars().all(|c| is_word(c) || " -'".contains(c))
            }
            "[[" => !inner.contains([',', '[', ']', '|']),
            _ => true,
        };
        let shown = emphasis.map_or_else(|| code(inner.trim()), |mark| format!("{mark}{}{mark}", escape(inner.trim())));
        let apart = if after.starts_with(['`', '=', '*']) { " " } else { "" };
        (is_marked && !inner.trim().is_empty()).then(|| (shown + apart, after))
    })
}

fn inline(text: &str) -> String {
    let (mut out, mut done) = (String::new(), 0);
    for (at, mark) in text.match_indices(['`', '=', '_', '*', '[']) {
        let may_open = at >= done && (mark == "`" || !text[..at].trim_end_matches('*').ends_with(is_word));
        if let Some((shown, after)) = may_open.then(|| marked(&text[at..])).flatten() {
            out += &(escape(&text[done..at]) + &shown);
            done = text.len() - after.len();
        }
    }
    out + &escape(&text[done..])
}

fn tag(name: &str, text: &str) -> String {
    let title = match name {
        "arg" | "param" if let Some((argument, rest)) = text.split_once(' ') => {
            return format!("- {}: {}", code(argument), inline(rest));
        }
        "see" => "See also".into(),
        "tbd" => "To be done".into(),
        "compat" => "Compatibility".into(),
        "error" | "throws" => "Raises".into(),
        _ => name.chars().take(1).flat_map(char::to_uppercase).chain(name.chars().skip(1)).collect::<String>(),
    };
    format!("- **{}** {}", escape(&title), inline(text))
}

/// Whether a line, without its indentation, starts something other than running text.
fn starts_item(line: &str) -> bool {
    let first = line.split_whitespace().next().unwrap_or_default();
    let is_number = first.strip_suffix('.').is_some_and(|number| number.len() < 3 && number.parse::<u8>().is_ok());
    is_number || is_heading(first) || matches!(first, "*" | "-" | "$") || first.starts_with('@')
}

fn is_heading(word: &str) -> bool {
    word.starts_with("---+") || (!word.is_empty() && word.len() < 5 && word.chars().all(|c| c == '#'))
}

/// A paragraph, an item or a heading.
fn paragraph(text: &str) -> String {
    match text.split_once(' ') {
        Some(("*" | "-", item)) => format!("- {}", inline(item)),
        Some(("$", item)) => format!("- {}", inline(&item.replacen(" :", ":", 1))),
        Some((mark, title)) if is_heading(mark) => {
            format!("**{}**\n", escape(title.split(" {#").next().unwrap_or(title).trim_end_matches(['#', ' '])))
        }
        Some((name, rest)) if let Some(name) = name.strip_prefix('@').filter(|name| name.chars().all(is_word)) => {
            tag(name, rest)
        }
        _ => inline(text),
    }
}

fn indentation(line: &str) -> usize {
    line.len() - line.trim_start_matches([' ', '\t']).len()
}

fn listing(lines: &[&str]) -> String {
    let indent = lines.iter().filter(|line| !line.trim().is_empty()).map(|line| indentation(line)).min().unwrap_or(0);
    block(&lines.iter().map(|line| line.get(indent..).unwrap_or("")).collect::<Vec<_>>().join("\n"))
}

fn table(rows: &[&str]) -> String {
    let cells = |row: &str| -> Vec<String> {
        let inner = row.trim().trim_matches('|');
        inner.split(" | ").map(|cell| inline(cell.trim()).replace("\\|", "|").replace('|', "\\|")).collect()
    };
    let rows: Vec<Vec<String>> =
        rows.iter().filter(|row| !row.chars().all(|c| "|-: \t".contains(c))).map(|row| cells(row)).collect();
    let width = rows.iter().map(Vec::len).max().unwrap_or(0);
    let lines = rows.iter().map(|row| format!("| {} |", row.join(" | ")));
    format!("\n|{}\n|{}\n{}\n", " |".repeat(width), "---|".repeat(width), lines.collect::<Vec<_>>().join("\n"))
}

pub(super) fn to_markdown(all: &[&str]) -> String {
    let is_fence = |line: &&str| line.trim() == "==" || ["```", "~~~"].iter().any(|mark| line.trim().starts_with(mark));
    let is_row = |line: &&str| line.trim().starts_with("| ") || line.trim().starts_with("|-");
    let (mut out, mut done) = (Vec::new(), 0);
    while let Some(first) = all.get(done).filter(|_| done < LONGEST_COMMENT) {
        let rest = &all[done + 1..all.len().min(2 * LONGEST_COMMENT)];
        let run =
            |goes_on: &dyn Fn(&&str) -> bool| &all[done..=done + rest.iter().take_while(|line| goes_on(line)).count()];
        let (count, text) = if first.trim().is_empty() {
            (1, String::new())
        } else if is_fence(first) {
            let lines = run(&|line| !is_fence(line));
            (lines.len() + 1, listing(&lines[1..]))
        } else if is_row(first) && first.trim_end().ends_with('|') {
            (run(&is_row).len(), table(run(&is_row)))
        } else {
            let is_title = first.split_whitespace().next().is_some_and(is_heading);
            let lines = run(&|line| {
                !(is_title || line.trim().is_empty() || is_fence(line) || is_row(line) || starts_item(line))
            });
            (
                lines.len(),
                paragraph(&lines.iter().flat_map(|line| line.split_whitespace()).collect::<Vec<_>>().join(" ")),
            )
        };
        out.push(text);
        done += count;
    }
    if done < all.len() {
        out.push("\n…".into());
    }
    out.join("\n").trim().into()
}
