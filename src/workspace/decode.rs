//! Bytes to text and back: the one place that knows how people save files.

use std::io::Read;
use std::path::Path;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

/// The largest file that is read, in bytes.
pub(crate) const LARGEST_FILE: usize = 32 << 20;

#[derive(Debug, thiserror::Error)]
pub(crate) enum Unreadable {
    #[error("{0}")]
    Io(#[from] std::io::Error),
    #[error("it is not a regular file")]
    NotRegular,
    #[error("it is larger than the limit of {} MiB", LARGEST_FILE >> 20)]
    TooLarge,
    #[error("it is not text, or not in UTF-8, UTF-16 or Windows-1252")]
    NotText,
}

/// A file's text, without a byte-order mark, and how it was saved.
#[derive(Debug)]
pub(crate) struct Decoded {
    pub text: String,
    encoding: &'static Encoding,
    has_mark: bool,
    /// In UTF-8 text, the characters that were saved as one byte of Windows-1252: their places among
    /// those that are not ASCII, in order.
    strays: Vec<usize>,
}

pub(crate) fn read(path: &Path) -> Result<Decoded, Unreadable> {
    // Opening a pipe would wait for a writer, so the kind of file is looked at first.
    let metadata = std::fs::metadata(path)?;
    if !metadata.is_file() {
        return Err(Unreadable::NotRegular);
    } else if metadata.len() > LARGEST_FILE as u64 {
        return Err(Unreadable::TooLarge);
    }
    read_from(std::fs::File::open(path)?, metadata.len() as usize)
}

/// Reads a stream that is expected to hold about `length` bytes.
pub(crate) fn read_from(stream: impl Read, length: usize) -> Result<Decoded, Unreadable> {
    let mut bytes = Vec::with_capacity(length + 1);
    stream.take(LARGEST_FILE as u64 + 1).read_to_end(&mut bytes)?;
    if bytes.len() > LARGEST_FILE { Err(Unreadable::TooLarge) } else { decode(bytes) }
}

/// Whether a line starts with `:- encoding(iso_latin_1)`.
fn declares_latin_1(bytes: &[u8]) -> bool {
    memchr::memmem::find_iter(bytes, b"encoding(iso_latin_1)").any(|at| {
        let line = memchr::memrchr2(b'\n', b'\r', &bytes[..at]).map_or(0, |end| end + 1);
        bytes[line..at].trim_ascii() == b":-"
    })
}

/// UTF-16 without a mark shows by the zero bytes of its ASCII characters.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let sample = &bytes[..bytes.len().min(512)];
    let zeros = |parity: usize| sample.iter().skip(parity).step_by(2).filter(|&&byte| byte == 0).count();
    [(UTF_16BE, 0), (UTF_16LE, 1)]
        .into_iter()
        .find(|&(_, parity)| zeros(parity) * 4 > sample.len() && zeros(1 - parity) * 16 < sample.len())
        .map(|(encoding, _)| encoding)
}

/// UTF-8 with a few bytes of Windows-1252 in it, as pasting leaves them. Text in Windows-1252 has next
/// to no sequences that are valid UTF-8, so it is enough that those are not outnumbered.
fn mostly_utf8(bytes: &[u8], has_mark: bool) -> Option<Decoded> {
    let (mut text, mut strays, mut count) = (String::with_capacity(bytes.len()), Vec::new(), 0);
    for chunk in bytes.utf8_chunks() {
        text += chunk.valid();
        count += chunk.valid().chars().filter(|c| !c.is_ascii()).count();
        text += &WINDOWS_1252.decode_without_bom_handling(chunk.invalid()).0;
        strays.extend(count..count + chunk.invalid().len());
        count += chunk.invalid().len();
    }
    (count + usize::from(has_mark) >= 2 * strays.len()).then_some(Decoded { text, encoding: UTF_8, has_mark, strays })
}

fn decode(mut bytes: Vec<u8>) -> Result<Decoded, Unreadable> {
    let mark = Encoding::for_bom(&bytes);
    bytes.drain(..mark.map_or(0, |(_, length)| length));
    let known = mark.map(|(encoding, _)| encoding).or_else(|| unmarked_utf16(&bytes));
    let encoding = match known.filter(|&encoding| encoding != UTF_8) {
        Some(encoding) => encoding,
        None if known.is_none() && declares_latin_1(&bytes) => WINDOWS_1252,
        None => match String::from_utf8(bytes) {
            Ok(text) => {
                return text_only(Decoded { text, encoding: UTF_8, has_mark: mark.is_some(), strays: Vec::new() });
            }
            Err(error) if let Some(decoded) = mostly_utf8(error.as_bytes(), mark.is_some()) => {
                return text_only(decoded);
            }
            Err(_) if mark.is_some() => return Err(Unreadable::NotText),
            // Windows-1252 holds the letters of Latin-1, and gives back every byte as it was.
            Err(error) => {
                bytes = error.into_bytes();
                WINDOWS_1252
            }
        },
    };
    let text = encoding.decode_without_bom_handling_and_without_replacement(&bytes).ok_or(Unreadable::NotText)?;
    text_only(Decoded { text: text.into_owned(), encoding, has_mark: mark.is_some(), strays: Vec::new() })
}

/// One zero may stand in quoted text; a file that starts with several is binary.
fn text_only(decoded: Decoded) -> Result<Decoded, Unreadable> {
    if decoded.text.bytes().take(1024).filter(|&byte| byte == 0).count() > 2 {
        Err(Unreadable::NotText)
    } else {
        Ok(decoded)
    }
}

impl Decoded {
    /// Whether [`Decoded::encode`] can save `text` without loss.
    pub fn can_hold(&self, text: &str) -> bool {
        let is_wide = |character: &char| !character.is_ascii();
        match self.strays.is_empty() {
            true => !self.encoding.encode(text).2,
            false => text.chars().filter(is_wide).eq(self.text.chars().filter(is_wide)),
        }
    }

    /// `text`, saved as this file was. Apart from ASCII it must have the file's characters, in order.
    pub fn encode(&self, text: &str) -> Vec<u8> {
        let text = if self.has_mark { format!("\u{feff}{text}") } else { text.to_owned() };
        match self.encoding {
            encoding if encoding == UTF_16LE => text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            encoding if encoding == UTF_16BE => text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            _ if !self.strays.is_empty() => {
                let (mut bytes, mut count) = (Vec::with_capacity(text.len()), 0);
                for (at, character) in text.char_indices() {
                    let is_counted = !character.is_ascii() && (at > 0 || !self.has_mark);
                    let is_stray = is_counted && self.strays.binary_search(&count).is_ok();
                    let own = &text[at..at + character.len_utf8()];
                    bytes.extend(&*if is_stray { WINDOWS_1252 } else { UTF_8 }.encode(own).0);
                    count += usize::from(is_counted);
                }
                bytes
            }
            encoding => encoding.encode(&text).0.into_owned(),
        }
    }
}
