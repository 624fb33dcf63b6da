//! Where the grammar cuts a text into clauses, kept up to date over edits.
//!
//! A tree takes up to 60 times the size of its text, so a large text never gets one. It is parsed in
//! windows, of which only the cuts are kept. A window that ends inside a comment or a quote gives
//! wrong cuts, but those never change a valid clause.

use std::sync::{Arc, OnceLock};

use ropey::Rope;
use tree_sitter::Tree;

use super::Span;
use super::tree::{self, Unchanged};

/// The longest text that is parsed whole, in bytes. Its tree then takes up to 30 MiB.
const LARGEST_TREE: usize = 512 << 10;

/// How many bytes of a longer text are parsed at a time. An edit reparses at least one window, so it is small; but a
/// window should hold many clauses, since its unfinished last one is parsed again with the next.
const WINDOW: usize = 16 << 10;

/// A text, and where the grammar cuts it into clauses. This does not depend on any operator.
#[derive(Clone, Debug)]
pub(crate) struct Outline {
    pub(super) text: Arc<str>,
    /// The offsets at which clauses end. A text that is being edited always has them, so that its unchanged clauses can
    /// be found. For any other text they are computed on demand, as after a syntax error.
    cuts: Arc<OnceLock<Vec<u32>>>,
    /// Only a text that is being edited keeps it.
    tree: Option<Tree>,
    is_edited: bool,
    has_undecoded_bytes: bool,
}

impl Outline {
    pub fn new(text: &str) -> Outline {
        Outline { text: text.into(), cuts: Arc::default(), tree: None, is_edited: false, has_undecoded_bytes: false }
    }

    pub fn with_undecoded_bytes(self, has_undecoded_bytes: bool) -> Outline {
        Outline { has_undecoded_bytes, ..self }
    }

    /// Whether the file that the text comes from has bytes that do not decode.
    pub fn has_undecoded_bytes(&self) -> bool {
        self.has_undecoded_bytes
    }

    /// The outline of an editor's buffer, reparsed from its `previous` state if there is one.
    pub fn edited(rope: &Rope, previous: Option<&Outline>) -> Outline {
        let text: Arc<str> = String::from(rope).into();
        if text.len() > LARGEST_TREE {
            return Outline::in_windows(text, previous, WINDOW);
        }
        let tree = match previous {
            Some(Outline { tree: Some(tree), text: old, .. }) => tree::reparse(tree, old, &text, rope),
            _ => tree::parse(&text),
        };
        let cuts = Arc::new(tree::cuts(&tree, text.len()).into());
        Outline { text, cuts, tree: Some(tree), is_edited: true, has_undecoded_bytes: false }
    }

    pub(super) fn in_windows(text: Arc<str>, previous: Option<&Outline>, window: usize) -> Outline {
        let cuts = match previous.and_then(|old| Some((&old.text, old.known_cuts()?))) {
            Some((old, cuts)) => cut_again(old, cuts, &text, window),
            None => cut_onward(Vec::new(), &text, window, |_| false),
        };
        Outline { text, cuts: Arc::new(cuts.into()), tree: None, is_edited: true, has_undecoded_bytes: false }
    }

    /// Whether the text is an editor's buffer.
    pub fn is_edited(&self) -> bool {
        self.is_edited
    }

    /// Whether the two have the same text, from the same kind of source.
    pub fn is_same_as(&self, other: &Outline) -> bool {
        (self.is_edited, self.has_undecoded_bytes) == (other.is_edited, other.has_undecoded_bytes)
            && self.text == other.text
    }

    pub(super) fn known_cuts(&self) -> Option<&[u32]> {
        self.cuts.get().map(Vec::as_slice)
    }

    /// Where each clause ends. The last cut is the end of the text.
    pub(super) fn cuts(&self) -> &[u32] {
        self.cuts.get_or_init(|| match self.text.len() {
            ..=LARGEST_TREE => tree::cuts(&tree::parse(&self.text), self.text.len()),
            _ => cut_onward(Vec::new(), &self.text, WINDOW, |_| false),
        })
    }

    /// The text between the two cuts around the byte at `offset`.
    pub fn piece_at(&self, offset: u32) -> Span {
        let cuts = self.cuts();
        let next = cuts.partition_point(|&cut| cut <= offset).min(cuts.len() - 1);
        Span { start: cuts[..next].last().copied().unwrap_or(0), end: cuts[next] }
    }

    /// Trees that cover the `wanted` clauses, each with the offset at which its text starts. In a large text each
    /// clause is parsed by itself, and those that would take the total beyond [`LARGEST_TREE`] are left out.
    pub fn trees(&self, wanted: impl Iterator<Item = Span>) -> Vec<(usize, Tree)> {
        if self.text.len() <= LARGEST_TREE {
            return vec![(0, self.tree.clone().unwrap_or_else(|| tree::parse(&self.text)))];
        }
        let (mut trees, mut room) = (Vec::new(), LARGEST_TREE);
        for span in wanted {
            if span.range().len() <= room {
                room -= span.range().len();
                trees.push((span.start as usize, tree::parse(&self.text[span.range()])));
            }
        }
        trees
    }
}

/// Parses window after window from the last of `cuts`, and adds the cuts that it finds. It stops at the end of the
/// text, or when `is_enough` accepts the last cut of a window.
fn cut_onward(mut cuts: Vec<u32>, text: &str, window: usize, is_enough: impl Fn(u32) -> bool) -> Vec<u32> {
    let mut start = cuts.last().map_or(0, |&cut| cut as usize);
    loop {
        let most = &text[start..text.ceil_char_boundary(start + window)];
        let is_last = start + most.len() == text.len();
        // Few quotes span lines, so a line's end is the safest place to stop.
        let line_end = most.rfind(['\n', '\r']).filter(|&at| !is_last && at > window / 2);
        let part = line_end.map_or(most, |at| &most[..=at]);
        let mut found = tree::cuts(&tree::parse(part), part.len());
        // The last cut is only the end of the window, unless the text ends there too.
        found.truncate(found.len() - usize::from(!is_last));
        cuts.extend(found.iter().map(|cut| start as u32 + cut));
        // If a clause is longer than a window, the next window starts in its middle. The grammar accepts any text.
        start += found.last().map_or(part.len(), |&cut| cut as usize);
        if is_last || (!found.is_empty() && is_enough(start as u32)) {
            return cuts;
        }
    }
}

/// The cuts of `new`, parsed from a little before the edit until they agree with those of `old` again.
fn cut_again(old: &str, old_cuts: &[u32], new: &str, window: usize) -> Vec<u32> {
    let Unchanged { prefix, suffix } = Unchanged::between(old, new);
    let before = &old_cuts[..old_cuts.partition_point(|&cut| cut as usize + window / 2 < prefix)];
    let place_in_old = |cut: u32| {
        let from_end = Some(new.len() - cut as usize).filter(|&from_end| from_end < suffix)?;
        old_cuts.binary_search(&((old.len() - from_end) as u32)).ok()
    };
    let mut cuts = cut_onward(before.to_vec(), new, window, |cut| place_in_old(cut).is_some());
    if let Some(place) = cuts.last().copied().and_then(place_in_old) {
        cuts.extend(old_cuts[place + 1..].iter().map(|&cut| (cut as usize + new.len() - old.len()) as u32));
    }
    cuts
}
