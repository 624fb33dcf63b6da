//! The open documents and the pinned term, as the client last described them.

use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

use dashmap::DashMap;
use ropey::Rope;
use tower_lsp::lsp_types::{TextDocumentContentChangeEvent, Url};

use super::positions::Encoding;
use crate::syntax::Span;
use crate::syntax::tree::Unchanged;
use crate::workspace::canonical;

#[derive(Clone, Debug)]
pub(super) struct Document {
    /// As the client spells it.
    pub uri: Url,
    pub version: i32,
    pub text: Rope,
}

/// The path by which a document is known. One that is no file is known by its URI.
pub(super) fn path_of(uri: &Url) -> PathBuf {
    // Clients differ in the case of a drive letter, and in whether they encode its colon.
    let mut uri = uri.clone();
    let path = uri.path().replacen("%3A", ":", 1).replacen("%3a", ":", 1);
    if let [b'/', drive, b':', ..] = path.as_bytes() {
        uri.set_path(&format!("/{}{}", char::from(drive.to_ascii_lowercase()), &path[2..]));
    }
    uri.to_file_path()
        .ok()
        .filter(|_| uri.scheme() == "file")
        .map_or_else(|| uri.as_str().replace('/', "%2F").into(), |path| canonical(&path))
}

#[derive(Default)]
pub(super) struct Documents {
    open: DashMap<PathBuf, Document>,
    pin: Mutex<Option<(PathBuf, Span)>>,
}

/// Where a span is after `replaced` has become `length` bytes; `None` if all of it is gone.
fn moved(span: Span, replaced: Span, length: usize) -> Option<Span> {
    let new_end = replaced.start + length as u32;
    let after = |offset: u32| offset - replaced.end + new_end;
    match () {
        _ if replaced.end <= span.start => Some(Span { start: after(span.start), end: after(span.end) }),
        _ if replaced.start >= span.end => Some(span),
        _ if replaced.covers(span) && (replaced != span || length == 0) => None,
        _ => Some(Span {
            start: span.start.min(replaced.start),
            end: if span.end > replaced.end { after(span.end) } else { new_end },
        }),
    }
}

impl Documents {
    pub fn pin(&self) -> MutexGuard<'_, Option<(PathBuf, Span)>> {
        self.pin.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn version(&self, path: &Path) -> Option<i32> {
        self.open.get(path).map(|document| document.version)
    }

    pub fn open(&self, path: PathBuf, document: Document) {
        self.open.insert(path, document);
    }

    pub fn close(&self, path: &Path) {
        self.pin().take_if(|(pinned, _)| pinned == path);
        self.open.remove(path);
    }

    /// Applies changes in order, and returns the document; `None` if it is not open.
    pub fn change(
        &self,
        path: &Path,
        version: i32,
        changes: &[TextDocumentContentChangeEvent],
        encoding: Encoding,
    ) -> Option<Document> {
        let mut document = self.open.get(path)?.clone();
        let (text, mut pin) = (&mut document.text, self.pin());
        for change in changes {
            let is_pinned = pin.as_ref().is_some_and(|(pinned, _)| pinned == path);
            let (replaced, length) = match change.range {
                Some(range) => {
                    let [start, end] = [range.start, range.end].map(|position| encoding.char_index(text, position));
                    let chars = start.min(end)..start.max(end);
                    let replaced = Span::new(text.char_to_byte(chars.start), text.char_to_byte(chars.end));
                    text.remove(chars.clone());
                    text.insert(chars.start, &change.text);
                    (replaced, change.text.len())
                }
                None => {
                    let old = std::mem::replace(text, Rope::from_str(&change.text));
                    let Unchanged { prefix, suffix } =
                        Unchanged::between(&if is_pinned { String::from(&old) } else { String::new() }, &change.text);
                    (Span::new(prefix, old.len_bytes() - suffix), change.text.len() - prefix - suffix)
                }
            };
            if is_pinned {
                *pin = pin.take().and_then(|(path, span)| Some((path, moved(span, replaced, length)?)));
            }
        }
        document.version = version;
        self.open.insert(path.to_owned(), document.clone());
        Some(document)
    }
}
