//! Bytes to text and back.
//!
//! A file is UTF-8, unless a byte-order mark or its own `:- encoding` directive says otherwise. Nothing is guessed: text
//! that is read in the wrong encoding still looks like text, and a fix would then rewrite it into another program.

use std::io::Read;
use std::path::Path;

use anyhow::ensure;
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, mem};

use crate::syntax::{Outline, declares_latin_1};

/// The largest file that is read, in bytes. Its terms take many times the size of its text, so without a bound one
/// generated file could use up the memory.
pub(crate) const LARGEST_FILE: usize = 32 << 20;

/// How many bytes at the start of a text are searched for zeros. A binary file usually shows them in its header.
const SAMPLE_LENGTH: usize = 1024;

/// A zero byte or two may stand in quoted text. With more in the sample, the file is taken to be binary, or UTF-16
/// without a byte-order mark.
const MOST_ZEROS: usize = 2;

/// Why a file with bytes that do not decode is never written: they would be lost.
pub(crate) const HAS_UNDECODED_BYTES: &str =
    "it has bytes that do not decode; save it as UTF-8, or declare its encoding";

#[derive(Debug, thiserror::Error)]
pub(crate) enum Unreadable {
    #[error("{0}")]
    Io(#[from] std::io::Error),
    #[error("it is not a regular file")]
    NotRegular,
    #[error("it is larger than the limit of {} MiB", LARGEST_FILE >> 20)]
    TooLarge,
    #[error("it is not text, or is UTF-16 without a byte-order mark; if so, save it as UTF-8")]
    NotText,
}

#[derive(Clone, Copy, Debug)]
enum SavedAs {
    Utf8,
    Latin1,
    /// UTF-8 or UTF-16, after a byte-order mark.
    Marked(&'static Encoding),
}

/// A file's text, without a byte-order mark, and how it was saved.
#[derive(Debug)]
pub(crate) struct Decoded {
    pub text: String,
    /// Whether the text has U+FFFD in the place of bytes that do not decode.
    pub has_undecoded_bytes: bool,
    saved_as: SavedAs,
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
    if bytes.len() > LARGEST_FILE {
        return Err(Unreadable::TooLarge);
    }
    let decoded = decode(&bytes);
    let zeros = decoded.text.bytes().take(SAMPLE_LENGTH).filter(|&byte| byte == 0).count();
    if zeros > MOST_ZEROS { Err(Unreadable::NotText) } else { Ok(decoded) }
}

fn decode(bytes: &[u8]) -> Decoded {
    let (text, encoding, has_undecoded_bytes) = UTF_8.decode(bytes);
    if Encoding::for_bom(bytes).is_some() {
        Decoded { text: text.into(), has_undecoded_bytes, saved_as: SavedAs::Marked(encoding) }
    } else if declares_latin_1(&text) {
        Decoded { text: mem::decode_latin1(bytes).into(), has_undecoded_bytes: false, saved_as: SavedAs::Latin1 }
    } else {
        Decoded { text: text.into(), has_undecoded_bytes, saved_as: SavedAs::Utf8 }
    }
}

impl Decoded {
    pub fn outline(&self) -> Outline {
        Outline::new(&self.text).with_undecoded_bytes(self.has_undecoded_bytes)
    }

    /// `text`, saved as this file was. `Err` if something of the file or of `text` would be lost.
    pub fn encode(&self, text: &str) -> anyhow::Result<Vec<u8>> {
        ensure!(!self.has_undecoded_bytes, HAS_UNDECODED_BYTES);
        let marked = || format!("\u{feff}{text}");
        Ok(match self.saved_as {
            SavedAs::Utf8 => text.into(),
            SavedAs::Latin1 => {
                ensure!(mem::is_str_latin1(text), "its encoding cannot hold the new text; save it as UTF-8 first");
                mem::encode_latin1_lossy(text).into()
            }
            SavedAs::Marked(own) if own == UTF_16LE => marked().encode_utf16().flat_map(u16::to_le_bytes).collect(),
            SavedAs::Marked(own) if own == UTF_16BE => marked().encode_utf16().flat_map(u16::to_be_bytes).collect(),
            SavedAs::Marked(_) => marked().into(),
        })
    }
}
