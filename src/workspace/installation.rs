//! An installed SWI-Prolog, found by looking at folders. It is never run.

use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

use dashmap::DashMap;

use super::{Settings, read_file};
use crate::program::File;

#[derive(Default)]
pub(super) struct Installation {
    home: OnceLock<Option<PathBuf>>,
    library_folders: OnceLock<Vec<PathBuf>>,
    sources: DashMap<String, Option<Arc<File>>>,
}

const USUAL_HOMES: &[&str] = &[
    "/usr/lib/swi-prolog",
    "/usr/lib/swipl",
    "/usr/lib64/swipl",
    "/usr/local/lib/swipl",
    "/Applications/SWI-Prolog.app/Contents/swipl",
    "C:\\Program Files\\swipl",
];

fn find_home() -> Option<PathBuf> {
    let is_home = |folder: &PathBuf| folder.join("library/lists.pl").is_file();
    if let Some(named) = std::env::var_os("SWI_HOME_DIR") {
        return Some(super::canonical(Path::new(&named))).filter(is_home);
    }
    let path = std::env::var_os("PATH").unwrap_or_default();
    let programs = std::env::split_paths(&path)
        .filter_map(|folder| dunce::canonicalize(folder.join(format!("swipl{}", std::env::consts::EXE_SUFFIX))).ok());
    let near = |program: PathBuf| -> Vec<PathBuf> {
        program.ancestors().skip(1).take(3).flat_map(|folder| [folder.to_owned(), folder.join("lib/swipl")]).collect()
    };
    programs
        .flat_map(near)
        .chain(USUAL_HOMES.iter().map(PathBuf::from))
        .find(is_home)
        .map(|home| super::canonical(&home))
}

fn subfolders(folder: PathBuf) -> Vec<PathBuf> {
    let mut found: Vec<PathBuf> = folder.read_dir().into_iter().flatten().flatten().map(|entry| entry.path()).collect();
    found.sort();
    found
}

impl Installation {
    pub fn home(&self) -> Option<&Path> {
        self.home.get_or_init(find_home).as_deref()
    }

    /// Where the installation looks for `library(…)`: its own folders and those of the user's packs.
    pub fn library_folders(&self) -> &[PathBuf] {
        self.library_folders.get_or_init(|| {
            let Some(home) = self.home() else { return Vec::new() };
            let data = std::env::var_os("XDG_DATA_HOME")
                .map(PathBuf::from)
                .or_else(|| Some(std::env::home_dir()?.join(".local/share")));
            let packs = data
                .map(|data| data.join("swi-prolog/pack"))
                .into_iter()
                .chain([home.join("pack")])
                .flat_map(subfolders);
            let own = ["library", "library/clp", "xpce/prolog/lib"].map(|folder| home.join(folder));
            own.into_iter()
                .chain(subfolders(home.join("library/ext")))
                .chain(packs.map(|pack| pack.join("prolog")))
                .collect()
        })
    }

    /// A file by its path under the home of the release that the table was made from. Later
    /// releases keep packages under `library/ext`.
    pub fn locate(&self, relative: &str) -> Option<PathBuf> {
        let moved = relative
            .strip_prefix("library/")
            .into_iter()
            .flat_map(|name| self.library_folders().iter().map(move |folder| folder.join(name)));
        std::iter::once(self.home()?.join(relative)).chain(moved).find(|path| path.is_file())
    }

    pub fn source(&self, relative: &str) -> Option<Arc<File>> {
        if let Some(known) = self.sources.get(relative) {
            return known.clone();
        }
        let file = self.locate(relative).and_then(|path| read_file(&path, &Settings::default()).ok()).map(Arc::new);
        self.sources.insert(relative.to_owned(), file.clone());
        file
    }
}
