//! The framing of messages: a `Content-Length` header, and then that many bytes of JSON. After a bad frame, reading
//! goes on with the next one.

use std::io::{BufRead, Read, Write};

use serde_json::Value;

/// The largest message that is read, in bytes. It is four times the largest file, which leaves room for JSON's escapes,
/// and it keeps a wrong length from taking all memory.
const LARGEST_MESSAGE: u64 = 128 << 20;
/// A header line is read in pieces of this many bytes. The body of a refused message is skipped as if it were such a
/// line, and must not be held in memory whole.
const LONGEST_HEADER: u64 = 1 << 16;
/// How many bytes of one piece are kept for the next: enough for a `Content-Length` header that is split between them.
const HEADER_OVERLAP: usize = 64;

#[derive(Debug, thiserror::Error)]
pub(super) enum FrameError {
    #[error("the message has no valid Content-Length header")]
    NoLength,
    #[error("the message has {0} bytes, above the limit of {limit} MiB", limit = LARGEST_MESSAGE >> 20)]
    TooLarge(u64),
    #[error("the message is not valid JSON: {0}")]
    NotJson(#[from] serde_json::Error),
}

/// The next line, or only its end if it is long; `None` at the end of the input.
fn header_line(input: &mut impl BufRead) -> Option<String> {
    let mut line = Vec::new();
    while !line.ends_with(b"\n") {
        line.drain(..line.len().saturating_sub(HEADER_OVERLAP));
        input.take(LONGEST_HEADER).read_until(b'\n', &mut line).ok().filter(|&count| count > 0)?;
    }
    Some(String::from_utf8_lossy(&line).trim().to_ascii_lowercase())
}

/// The next message, or what is wrong with it; `None` at the end of the input.
pub(super) fn read(input: &mut impl BufRead) -> Option<Result<Value, FrameError>> {
    const NAME: &str = "content-length:";
    let (mut length, mut has_header) = (None, false);
    loop {
        let line = header_line(input)?;
        // After a frame with a wrong or refused length, the next header follows the rest of its body.
        if let Some(at) = line.rfind(NAME) {
            length = line[at + NAME.len()..].trim().parse::<u64>().ok();
        } else if line.is_empty() && has_header {
            break;
        }
        has_header |= !line.is_empty();
    }
    let Some(length) = length else { return Some(Err(FrameError::NoLength)) };
    if length > LARGEST_MESSAGE {
        return Some(Err(FrameError::TooLarge(length)));
    }
    let mut body = Vec::with_capacity(length as usize);
    input.take(length).read_to_end(&mut body).ok().filter(|&count| count as u64 == length)?;
    let parsed = serde_json::from_slice(&body)
        .or_else(|_| serde_json::from_str(&without_lone_surrogates(&String::from_utf8_lossy(&body))));
    Some(parsed.map_err(FrameError::from))
}

/// Replaces each escape of half a surrogate pair by U+FFFD, which is as long in UTF-16, so that
/// the document stays in step with the editor's.
fn without_lone_surrogates(json: &str) -> String {
    let unit = |text: &str| u16::from_str_radix(text.strip_prefix("\\u")?.get(..4)?, 16).ok();
    let (mut out, mut rest) = (String::with_capacity(json.len()), json);
    while let Some(at) = rest.find('\\') {
        let (before, escape) = rest.split_at(at);
        let (length, replacement) = match unit(escape) {
            Some(0xD800..=0xDBFF) if matches!(unit(&escape[6..]), Some(0xDC00..=0xDFFF)) => (12, None),
            Some(0xD800..=0xDFFF) => (6, Some("\\uFFFD")),
            _ => (escape.ceil_char_boundary(2), None),
        };
        out.extend([before, replacement.unwrap_or(&escape[..length])]);
        rest = &escape[length..];
    }
    out + rest
}

pub(super) fn write(message: &impl serde::Serialize) -> std::io::Result<()> {
    let body = serde_json::to_vec(message)?;
    let frame = [format!("Content-Length: {}\r\n\r\n", body.len()).as_bytes(), &body].concat();
    let mut out = std::io::stdout().lock();
    out.write_all(&frame)?;
    out.flush()
}
