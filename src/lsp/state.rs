//! What one request sees: a snapshot, and the means to turn its files, spans and edits into this client's URIs, ranges
//! and workspace edits.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};
use tower_lsp::lsp_types::*;

use super::abilities::Abilities;
use super::documents::{given_path, path_of};
use super::positions::Positions;
use crate::ide::{self, Cursor};
use crate::program::{File, FileId, Program};
use crate::syntax::{Edit, Span, declares_latin_1};
use crate::workspace::decode::HAS_UNDECODED_BYTES;
use crate::workspace::{SETTINGS_FILE, Snapshot};

/// An open document, as of one snapshot.
#[derive(Clone, Debug)]
pub(super) struct OpenDocument {
    pub id: FileId,
    pub uri: Url,
    pub version: i32,
    /// Grows with every change to any document.
    pub serial: u64,
}

/// A workspace folder, by its real path and as the client spells it.
#[derive(Clone, Debug)]
pub(super) struct Root {
    pub real: PathBuf,
    pub given: PathBuf,
    pub uri: Url,
}

#[derive(Clone)]
pub(super) struct State {
    pub snapshot: Arc<Snapshot>,
    pub open: Arc<FxHashMap<PathBuf, OpenDocument>>,
    pub roots: Arc<[Root]>,
    /// The Prolog files under the roots, as of the last indexing.
    pub listed: Arc<FxHashSet<PathBuf>>,
    pub abilities: Abilities,
}

impl State {
    pub fn program(&self) -> &Program {
        self.snapshot.program()
    }

    /// The file that a URI names, if it is open or in the workspace.
    pub fn file(&self, uri: &Url) -> Option<FileId> {
        let spelled_alike = self.open.values().find(|open| open.uri == *uri).map(|open| open.id);
        let same_path = || self.open.get(&given_path(uri)).map(|open| open.id);
        spelled_alike.or_else(same_path).or_else(|| self.program().find(&path_of(uri)))
    }

    /// The files under the roots and the open ones, in the order of their paths, without those of libraries.
    pub fn own_files(&self) -> Vec<FileId> {
        let is_open = |id, path| self.open.contains_key(path) && !self.is_installed(id);
        let own =
            self.program().files().filter(|&(id, file)| self.listed.contains(&file.path) || is_open(id, &file.path));
        let mut files = Vec::from_iter(own.map(|(id, _)| id));
        files.sort_by_key(|&id| self.program().rank(id));
        files
    }

    /// Whether a file is under no root, and belongs to a library.
    fn is_installed(&self, id: FileId) -> bool {
        let path = &self.program().file(id).path;
        !self.roots.iter().any(|root| path.starts_with(&root.real)) && self.snapshot.is_library_file(path)
    }

    /// Whether a file belongs to a library, and the user has not opened it to change it.
    pub fn is_library(&self, id: FileId) -> bool {
        !self.open.contains_key(&self.program().file(id).path) && self.is_installed(id)
    }

    /// A file's path from its root.
    pub fn name(&self, id: FileId) -> String {
        let file = self.program().file(id);
        let short = self.roots.iter().find_map(|root| file.path.strip_prefix(&root.real).ok());
        short.map_or(file.name(), |short| short.to_string_lossy()).replace(std::path::MAIN_SEPARATOR, "/")
    }

    /// A place as `file:line`, for a message. A `](` in the name is broken up, or an editor would make a link of it.
    pub fn line_name(&self, id: FileId, span: Span) -> String {
        format!("{}:{}", self.name(id).replace("](", "] ("), self.program().file(id).source.position(span.start).0)
    }

    pub fn positions(&self, id: FileId) -> Positions<'_> {
        Positions::new(&self.program().file(id).source, self.abilities.encoding)
    }

    pub fn cursor(&self, uri: &Url, position: Position) -> Option<Cursor<'_>> {
        let file = self.file(uri)?;
        Some(Cursor { analysis: &self.snapshot.analysis, file, offset: self.positions(file).offset(position) })
    }

    pub fn cursor_at(&self, params: &TextDocumentPositionParams) -> Option<Cursor<'_>> {
        self.cursor(&params.text_document.uri, params.position)
    }

    /// As [`State::cursor_at`], in the program whose `%?-` comments are clauses too.
    pub fn cursor_among_queries(&self, params: &TextDocumentPositionParams) -> Option<Cursor<'_>> {
        Some(Cursor { analysis: self.snapshot.with_queries(), ..self.cursor_at(params)? })
    }

    /// The client's own URI for an open document; for another file, one under its workspace folder.
    pub fn uri(&self, path: &Path) -> Option<Url> {
        self.open.get(path).map(|open| open.uri.clone()).or_else(|| self.uri_on_disk(path))
    }

    /// The URI that a file has when it is not open.
    pub fn uri_on_disk(&self, path: &Path) -> Option<Url> {
        let under_root = self.roots.iter().find_map(|root| Some(root.given.join(path.strip_prefix(&root.real).ok()?)));
        Url::from_file_path(under_root.as_deref().unwrap_or(path)).ok()
    }

    /// The target for a link in Markdown; empty if the client should get none.
    pub fn uri_text(&self, file: &File) -> String {
        self.uri(&file.path).filter(|_| self.abilities.links).map(String::from).unwrap_or_default()
    }

    pub fn location(&self, location: &ide::Location) -> Option<Location> {
        Some(Location::new(
            self.uri(&location.file.path)?,
            Positions::new(&location.file.source, self.abilities.encoding).range(location.span),
        ))
    }

    pub fn location_in(&self, file: FileId, span: Span) -> Option<Location> {
        self.location(&ide::Location { file: self.program().file(file).clone(), span })
    }

    pub fn versioned(&self, id: FileId) -> Option<OptionalVersionedTextDocumentIdentifier> {
        let path = &self.program().file(id).path;
        let version = self.open.get(path).map(|open| open.version);
        Some(OptionalVersionedTextDocumentIdentifier { uri: self.uri(path)?, version })
    }

    /// `Err` says why the editor must not be asked to change a file.
    pub fn check_writable(&self, id: FileId) -> Result<(), String> {
        let file = self.program().file(id);
        let text = file.source.text();
        // An editor does not heed `:- encoding`. It takes the file for UTF-8, and saves U+FFFD for what is not.
        let is_misread = || match self.open.contains_key(&file.path) {
            true => text.contains(char::REPLACEMENT_CHARACTER) && declares_latin_1(text),
            false => !text.is_ascii() && declares_latin_1(text),
        };
        let reason = if self.snapshot.settings(id).are_broken {
            format!("its {SETTINGS_FILE} has a fault")
        } else if file.source.is_lossy() {
            HAS_UNDECODED_BYTES.into()
        } else if is_misread() {
            "it is in Latin-1; open it with that encoding first".into()
        } else {
            return Ok(());
        };
        Err(format!("{} is left as it is, because {reason}", self.name(id).replace("](", "] (")))
    }

    /// The edits of several files as one step to undo. They carry the documents' versions if the client takes those, so
    /// that it refuses them if a document has changed since.
    pub fn workspace_edit<'a>(
        &self,
        files: impl IntoIterator<Item = (FileId, &'a [Edit])>,
    ) -> Result<WorkspaceEdit, String> {
        let files = Vec::from_iter(files);
        files.iter().try_for_each(|&(id, _)| self.check_writable(id))?;
        let converted =
            files.into_iter().filter_map(|(id, edits)| Some((self.versioned(id)?, self.positions(id).edits(edits))));
        if !self.abilities.versioned_edits {
            return Ok(WorkspaceEdit::new(converted.map(|(document, edits)| (document.uri, edits)).collect()));
        }
        let versioned = |(text_document, edits): (_, Vec<_>)| TextDocumentEdit {
            text_document,
            edits: edits.into_iter().map(OneOf::Left).collect(),
        };
        let document_changes = Some(DocumentChanges::Edits(converted.map(versioned).collect()));
        Ok(WorkspaceEdit { document_changes, ..Default::default() })
    }
}

/// Markdown as it is, or as plain text for a client that wants that.
pub(super) fn markup(markdown: String, is_wanted: bool) -> MarkupContent {
    match is_wanted {
        true => MarkupContent { kind: MarkupKind::Markdown, value: markdown },
        false => MarkupContent { kind: MarkupKind::PlainText, value: ide::plain_text::of(&markdown) },
    }
}
