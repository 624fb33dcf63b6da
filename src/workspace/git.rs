//! What git knows of a folder: the files that it tracks, and the user's own patterns of files to ignore. Git is never run.

use std::path::{Path, PathBuf};

use gix_config::Source;
use gix_config::file::{Metadata, includes, init};
use gix_hash::Kind;
use gix_index::entry::Mode;

pub(super) struct WorkTree {
    pub root: PathBuf,
    /// Its own git data. In a submodule or a second work tree, `.git` is a file that names this folder.
    git_folder: PathBuf,
}

impl WorkTree {
    /// The work tree that holds a folder, which is given by its real path.
    pub fn around(folder: &Path) -> Option<WorkTree> {
        WorkTree::at(folder.ancestors().find(|above| above.join(".git").exists())?)
    }

    fn at(root: &Path) -> Option<WorkTree> {
        let mark = root.join(".git");
        let git_folder = if mark.is_dir() { mark } else { gix_discover::path::from_gitdir_file(&mark).ok()? };
        Some(WorkTree { root: root.to_owned(), git_folder })
    }

    /// The tracked files under `folder`, with those of submodules, as `git ls-files --recurse-submodules` lists them.
    pub fn tracked_files(&self, folder: &Path) -> Vec<PathBuf> {
        // An index ends in a checksum, so it reads only with the kind of hash that its repository uses.
        let read = |kind| gix_index::File::at(self.git_folder.join("index"), kind, false, Default::default()).ok();
        let Some(index) = [Kind::Sha1, Kind::Sha256].into_iter().find_map(read) else { return Vec::new() };
        let mut files = Vec::new();
        for entry in index.entries() {
            let Ok(name) = std::str::from_utf8(entry.path(&index)) else { continue };
            let path = self.root.join(name);
            if !path.starts_with(folder) || path == self.root {
                continue;
            }
            match entry.mode {
                Mode::COMMIT => files.extend(WorkTree::at(&path).iter().flat_map(|inner| inner.tracked_files(&path))),
                _ => files.push(path),
            }
        }
        files
    }

    /// The file that `core.excludesFile` names, or else git's default for it. The configuration of git's own installation
    /// is left out, since only running git tells where that is.
    pub fn excludes_file(&self) -> Option<PathBuf> {
        let user_file = |source: Source| Some((source, source.storage_location(&mut |name| std::env::var_os(name))?));
        let shared_folder =
            gix_discover::path::from_plain_file(&self.git_folder.join("commondir")).and_then(Result::ok);
        let own_file = self.git_folder.join(shared_folder.unwrap_or_default()).join("config");
        let files = [Source::Git, Source::User].into_iter().filter_map(user_file).chain([(Source::Local, own_file)]);
        let files = files.filter(|(_, path)| path.is_file()).map(|(source, path)| Metadata::from(source).at(path));

        let home = std::env::home_dir();
        let paths = || gix_config::path::interpolate::Context { home_dir: home.as_deref(), ..Default::default() };
        let conditions = includes::conditional::Context { git_dir: Some(&self.git_folder), ..Default::default() };
        let options = init::Options { includes: includes::Options::follow(paths(), conditions), ..Default::default() };
        let configuration = gix_config::File::from_paths_metadata(files, options).ok().flatten();
        let named = configuration.and_then(|all| all.path("core.excludesFile")?.interpolate(paths()).ok());
        let default = || Some(user_file(Source::Git)?.1.with_file_name("ignore"));
        Some(self.root.join(named.or_else(default)?)).filter(|path| path.is_file())
    }
}
