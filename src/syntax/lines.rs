//! Lines of a text. A line ends at LF, CRLF or a lone CR.

use super::Span;

/// Where each line starts. Lines are counted from 0.
#[derive(Debug)]
pub(crate) struct Lines {
    starts: Vec<u32>,
    /// How many characters come before each block of bytes, for columns in very long lines.
    characters: Vec<u32>,
}

/// Finding a column counts the characters of at most two blocks, however long the line is. Each block costs four bytes,
/// so at this size the table is under 1% of the text.
const BLOCK: usize = 512;

/// Counts the characters of UTF-8, as the bytes that do not continue one.
fn characters(bytes: &[u8]) -> usize {
    bytes.iter().filter(|&&byte| byte & 0xC0 != 0x80).count()
}

impl Lines {
    pub fn new(text: &str) -> Lines {
        let bytes = text.as_bytes();
        let ends = memchr::memchr2_iter(b'\n', b'\r', bytes)
            .filter(|&at| bytes[at] == b'\n' || bytes.get(at + 1) != Some(&b'\n'));
        let totals = bytes.chunks_exact(BLOCK).scan(0, |total, block| {
            *total += characters(block) as u32;
            Some(*total)
        });
        Lines {
            starts: std::iter::once(0).chain(ends.map(|at| at as u32 + 1)).collect(),
            characters: std::iter::once(0).chain(totals).collect(),
        }
    }

    /// How many characters of its line come before `offset`.
    pub fn column_of(&self, text: &str, offset: u32) -> usize {
        let before =
            |at: usize| self.characters[at / BLOCK] as usize + characters(&text.as_bytes()[at - at % BLOCK..at]);
        before(offset as usize) - before(self.starts[self.line_of(offset)] as usize)
    }

    pub fn line_of(&self, offset: u32) -> usize {
        self.starts.partition_point(|&start| start <= offset) - 1
    }

    /// The line without its line end; empty and at the end of `text` if there is no such line.
    pub fn span(&self, text: &str, line: usize) -> Span {
        let [start, next] = [line, line + 1].map(|n| self.starts.get(n).map_or(text.len(), |&at| at as usize));
        Span::new(start, start + text[start..next].trim_end_matches(['\n', '\r']).len())
    }
}
