//! The pages that diagnostics link to. Each is written to the user's cache folder when it is first
//! needed, so that it opens without a network and describes the release that gave the diagnostic.

use std::io::Write;
use std::sync::LazyLock;

use dashmap::DashMap;
use tower_lsp::lsp_types::{CodeDescription, Url};

use crate::lints::Lint;

fn write(lint: &Lint) -> std::io::Result<Url> {
    let missing = || std::io::Error::other("there is no cache folder");
    let folder = dirs::cache_dir().ok_or_else(missing)?.join("hornlens").join(env!("CARGO_PKG_VERSION"));
    // The VS Code extension opens a file that ends in `.hornlens.md` as a rendered page, and not as source.
    let (path, page) = (folder.join(lint.code).with_extension("hornlens.md"), Lint::unlinked(&lint.page()));
    if !std::fs::read_to_string(&path).is_ok_and(|old| old == page) {
        std::fs::create_dir_all(&folder)?;
        // Another server may be writing it too.
        let mut file = tempfile::NamedTempFile::new_in(&folder)?;
        file.write_all(page.as_bytes())?;
        file.persist(&path)?;
    }
    Url::from_file_path(path).map_err(|()| missing())
}

/// `None` if the page cannot be written.
pub(super) fn link(lint: &Lint) -> Option<CodeDescription> {
    static WRITTEN: LazyLock<DashMap<&str, Option<Url>>> = LazyLock::new(DashMap::new);
    let written = || write(lint).inspect_err(|error| tracing::warn!("no page for {}: {error}", lint.code)).ok();
    let href = WRITTEN.entry(lint.code).or_insert_with(written).clone()?;
    Some(CodeDescription { href })
}
