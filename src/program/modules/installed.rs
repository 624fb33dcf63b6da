//! A library of the installed SWI-Prolog, as a program of its own.

use std::sync::Arc;

use super::link::{Link, LinkedFile};
use crate::program::base::Program;
use crate::program::files::loads::Load;
use crate::program::ids::FileId;

impl Program {
    /// The program that has only the library with this path under the installation's home, and its file there. The libraries
    /// that it loads are known from the tables.
    pub fn installed_library(&self, path: &'static str) -> Option<(&Program, FileId)> {
        let known = self.libraries.iter().find(|(_, (own, _))| *own == path).map(|(place, _)| place);
        let place = known.or_else(|| {
            let file = self.installed(path)?;
            let link = |load: &Load| {
                load.spec.library().and_then(|name| file.catalog().library(name)).map_or(Link::Unknown, Link::Library)
            };
            let entry = LinkedFile {
                links: file.loads.iter().map(link).collect(),
                file: file.clone(),
                startup: Default::default(),
            };
            Some(
                self.libraries.push((path, Program::new(vec![Some(entry)], Arc::default(), self.installation.clone()))),
            )
        })?;
        Some((&self.libraries[place].1, FileId(0)))
    }
}
