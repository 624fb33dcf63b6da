//! Small workspaces for tests, written as one text.
//!
//! A line `%- name.pl` starts a file; text before the first is `main.pl`. `$0` marks a cursor, and
//! `$0…$1` a selection.

use std::sync::Arc;

use crate::program::{File, FileId, Program};
use crate::syntax::Span;
use crate::workspace::{Configuration, Snapshot, Workspace, canonical, discover};

pub(crate) struct Fixture {
    pub snapshot: Arc<Snapshot>,
    /// The file with the cursor, or else the first.
    pub id: FileId,
    pub selection: Span,
    _folder: tempfile::TempDir,
}

impl Fixture {
    pub fn new(text: &str) -> Fixture {
        let folder = tempfile::tempdir().unwrap();
        let root = canonical(folder.path());
        std::fs::create_dir(root.join(".git")).unwrap();
        let text = if text.trim_start().starts_with("%- ") {
            text.trim_start().to_owned()
        } else {
            format!("%- main.pl\n{text}")
        };
        let (mut paths, mut cursor) = (Vec::new(), None);
        for part in text["%- ".len()..].split("\n%- ") {
            let (name, text) = part.split_once('\n').unwrap_or((part, ""));
            let path = root.join(name);
            if let Some(start) = text.find("$0") {
                cursor = Some((path.clone(), Span::new(start, text.find("$1").map_or(start, |end| end - 2))));
            }
            std::fs::create_dir_all(path.parent().unwrap()).unwrap();
            std::fs::write(&path, text.replace("$0", "").replace("$1", "")).unwrap();
            if discover::has_prolog_extension(&path) {
                paths.push(path);
            }
        }
        let mut workspace = Workspace::new(Configuration::default());
        assert!(workspace.load(&paths, &|| ()).is_empty());
        let (path, selection) = cursor.unwrap_or((paths[0].clone(), Span::default()));
        Fixture { snapshot: workspace.snapshot(), id: workspace.id(&path).unwrap(), selection, _folder: folder }
    }

    pub fn program(&self) -> &Program {
        self.snapshot.program()
    }

    pub fn file(&self) -> &File {
        self.program().file(self.id)
    }

    pub fn offset(&self) -> u32 {
        self.selection.start
    }
}
