//! The file of the project that a load which finds nothing may mean.

use std::path::Path;

use crate::program::base::Program;
use crate::program::files::loads::Spec;
use crate::program::ids::FileId;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Namesake {
    /// The load would find it with another working folder, or another search path.
    Elsewhere(FileId),
    /// Its path differs in letter case, which Windows and macOS ignore.
    OtherCase(FileId),
}

/// Whether `path` ends with `parts`, the last of which may lack its extension.
fn ends_with(path: &Path, parts: &[&str], is_same: fn(&str, &str) -> bool) -> bool {
    let matches = |path: &Path| {
        let mut own = path.iter().rev().map(|part| part.to_string_lossy());
        parts.iter().rev().all(|part| own.next().is_some_and(|own| is_same(&own, part)))
    };
    matches(path) || matches(&path.with_extension(""))
}

impl Program {
    pub fn namesake(&self, id: FileId, spec: &Spec) -> Option<Namesake> {
        let text = spec.path()?;
        let mut parts = Vec::from_iter(text.split(['/', '\\']).filter(|part| !matches!(*part, "" | "." | "..")));
        // An absolute path is that of its author's machine.
        if text.starts_with('/') || parts.first()?.ends_with(':') {
            parts.drain(..parts.len().saturating_sub(1));
        }
        let is_alike = |path: &Path| ends_with(path, &parts, str::eq_ignore_ascii_case);
        let alike = self.files().filter(|(_, file)| !parts.is_empty() && is_alike(&file.path)).map(|(other, _)| other);
        let nearest = *self.by_nearness(id, &Vec::from_iter(alike)).first()?;
        let is_exact = ends_with(&self.file(nearest).path, &parts, |own, part| own == part);
        Some(if is_exact { Namesake::Elsewhere(nearest) } else { Namesake::OtherCase(nearest) })
    }
}
