//! The open documents and the pinned term, as the client last described them.
//!
//! A document is identified by its URI. The path that the URI spells is its *given* path, and with symbolic links
//! followed it is the *real* path. So two documents can show one file and have different texts. Then one of them stands
//! for the file in the program, and the other is a file of its own, under its given path.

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

/// The path that a URI spells, with no link followed. For a document that is no file, such as an unsaved buffer, the
/// URI itself serves as the path.
pub(super) fn given_path(uri: &Url) -> PathBuf {
    // Clients differ in the case of a drive letter, and in whether they encode its colon.
    let mut uri = uri.clone();
    let path = uri.path().replacen("%3A", ":", 1).replacen("%3a", ":", 1);
    if let [b'/', drive, b':', ..] = path.as_bytes() {
        uri.set_path(&format!("/{}{}", char::from(drive.to_ascii_lowercase()), &path[2..]));
    }
    uri.to_file_path()
        .ok()
        .filter(|_| uri.scheme() == "file")
        .unwrap_or_else(|| uri.as_str().replace('/', "%2F").into())
}

/// The path of the file that a URI leads to.
pub(super) fn path_of(uri: &Url) -> PathBuf {
    let given = given_path(uri);
    if uri.scheme() == "file" { canonical(&given) } else { given }
}

struct TrackedDocument {
    document: Document,
    /// Where its URI led when it was opened.
    real: PathBuf,
    /// The path by which the workspace knows it: the real one, or else the given one.
    path: PathBuf,
}

/// The paths of the workspace that opening or closing a document affects, each with its document from then on; `None`
/// if it is closed.
type PathUpdates = Vec<(PathBuf, Option<Document>)>;

#[derive(Default)]
pub(super) struct Documents {
    /// By their given paths.
    open: DashMap<PathBuf, TrackedDocument>,
    pin: Mutex<Option<(PathBuf, Span)>>,
}

/// Where a span is after `replaced` has become `length` bytes; `None` if all of it is gone.
fn moved(span: Span, replaced: Span, length: usize) -> Option<Span> {
    let new_end = replaced.start + length as u32;
    let after = |offset: u32| offset - replaced.end + new_end;
    if replaced.end <= span.start {
        Some(Span { start: after(span.start), end: after(span.end) })
    } else if replaced.start >= span.end {
        Some(span)
    } else if replaced.covers(span) && (replaced != span || length == 0) {
        None
    } else {
        let end = if span.end > replaced.end { after(span.end) } else { new_end };
        Some(Span { start: span.start.min(replaced.start), end })
    }
}

impl Documents {
    pub fn pin(&self) -> MutexGuard<'_, Option<(PathBuf, Span)>> {
        self.pin.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn version(&self, path: &Path) -> Option<i32> {
        self.open.iter().find(|entry| entry.path == path).map(|entry| entry.document.version)
    }

    pub fn version_at(&self, uri: &Url) -> Option<i32> {
        self.open.get(&given_path(uri)).map(|entry| entry.document.version)
    }

    pub fn open(&self, document: Document) -> PathUpdates {
        let (given, real) = (given_path(&document.uri), path_of(&document.uri));
        let mut changes = PathUpdates::new();
        let path = match self.open.iter_mut().find(|entry| entry.path == real && *entry.key() != given) {
            // The file is open through a link, and is now opened under its real path. The new document takes its place
            // in the program, and the link becomes a file of its own.
            Some(mut link) if given == real => {
                link.path = link.key().clone();
                self.pin().take_if(|(pinned, _)| *pinned == real);
                changes.push((link.path.clone(), Some(link.document.clone())));
                real.clone()
            }
            Some(_) => given.clone(),
            None => real.clone(),
        };
        changes.push((path.clone(), Some(document.clone())));
        self.open.insert(given, TrackedDocument { document, real, path });
        changes
    }

    pub fn close(&self, uri: &Url) -> PathUpdates {
        let Some((_, TrackedDocument { path, .. })) = self.open.remove(&given_path(uri)) else {
            return PathUpdates::new();
        };
        let mut changes = vec![(path.clone(), None)];
        // If the file is still open through a link, that document takes its place in the program.
        if let Some(mut heir) = self.open.iter_mut().find(|entry| entry.real == path) {
            changes.push((std::mem::replace(&mut heir.path, path.clone()), None));
            changes.push((path, Some(heir.document.clone())));
        }
        self.pin().take_if(|(pinned, _)| changes.iter().any(|(path, _)| path == pinned));
        changes
    }

    /// Applies changes in order, and returns the document with its path; `None` if it is not open.
    pub fn change(
        &self,
        uri: &Url,
        version: i32,
        changes: &[TextDocumentContentChangeEvent],
        encoding: Encoding,
    ) -> Option<(PathBuf, Document)> {
        let mut entry = self.open.get_mut(&given_path(uri))?;
        let (path, mut document) = (entry.path.clone(), entry.document.clone());
        let (text, mut pin) = (&mut document.text, self.pin());
        for change in changes {
            let is_pinned = pin.as_ref().is_some_and(|(pinned, _)| *pinned == path);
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
                    // The client has sent the whole text. What differs is needed only to move the pin.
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
        entry.document = document.clone();
        Some((path, document))
    }
}
