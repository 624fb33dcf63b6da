//! An installed SWI-Prolog, found by looking at folders. It is never run.

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

use dashmap::DashMap;
use rustc_hash::FxHashSet;

use super::{Settings, decode, read_file};
use crate::program::{File, Installed, Key};
use crate::syntax::{Source, Syntax};

#[derive(Default)]
pub(super) struct Installation {
    home: OnceLock<Option<PathBuf>>,
    library_folders: OnceLock<Vec<PathBuf>>,
    sources: DashMap<String, Option<Arc<File>>>,
    index: OnceLock<FxHashSet<Key>>,
    version: OnceLock<Option<[u32; 3]>>,
}

/// What the search depends on, so that tests can stand in for any platform: the environment variables, whether this is
/// Windows, and the root of the file system.
struct Environment<'a> {
    variable: &'a dyn Fn(&str) -> Option<OsString>,
    is_windows: bool,
    root: &'a str,
}

const REAL_ENVIRONMENT: Environment =
    Environment { variable: &|name| std::env::var_os(name), is_windows: cfg!(windows), root: "/" };

/// From 10.1.9, the installer for macOS puts the home in a framework, and the program in an application.
const FRAMEWORK_HOME: &str = "Library/Frameworks/swipl.framework/Versions/A/Resources/swipl";
const FRAMEWORK_PROGRAM: &str = "Applications/swipl-win.app/Contents/MacOS/swipl";

/// Where packages and installers put the home, relative to the root of the file system.
const USUAL_HOMES: &[&str] = &[
    "usr/lib/swi-prolog",
    "usr/lib/swipl",
    "usr/lib64/swipl",
    "usr/local/lib/swipl",
    "snap/swi-prolog/current/usr/lib/swipl",
    "var/lib/flatpak/app/org.swi_prolog.swipl/current/active/files/lib/swipl",
    FRAMEWORK_HOME,
    "Applications/SWI-Prolog.app/Contents/swipl",
    "Applications/SWI-Prolog.app/Contents/Resources/swipl",
    "opt/homebrew/lib/swipl",
    "opt/homebrew/opt/swi-prolog/libexec/lib/swipl",
    "usr/local/opt/swi-prolog/libexec/lib/swipl",
    "opt/local/lib/swipl",
];

/// A program under these folders is built for its sandbox, and is not meant to be started directly.
const SANDBOXES: &[&str] = &["snap", "var/lib/flatpak"];

impl Environment<'_> {
    fn folder(&self, name: &str) -> Option<PathBuf> {
        (self.variable)(name).filter(|value| !value.is_empty()).map(PathBuf::from)
    }

    fn folders(&self, name: &str, default: &str) -> Vec<PathBuf> {
        let folders = std::env::split_paths(&(self.variable)(name).unwrap_or(default.into())).collect::<Vec<_>>();
        folders.into_iter().filter(|folder| folder.is_absolute()).collect()
    }

    fn under_root(&self, path: &str) -> PathBuf {
        Path::new(self.root).join(path)
    }

    fn program_name(&self) -> &'static str {
        if self.is_windows { "swipl.exe" } else { "swipl" }
    }

    /// The folder that holds the installation's `library`. `SWI_HOME_DIR` decides if it is set. Otherwise it is the
    /// first that has a library of: `SWIPL`, the folders near each `swipl` on the `PATH`, and the usual places.
    fn home(&self) -> Option<PathBuf> {
        let is_home = |folder: &PathBuf| folder.join("library/lists.pl").is_file();
        if let Some(named) = (self.variable)("SWI_HOME_DIR") {
            return Some(super::canonical(Path::new(&named))).filter(is_home);
        }
        let name = self.program_name();
        let programs =
            self.folders("PATH", "").into_iter().filter_map(|folder| dunce::canonicalize(folder.join(name)).ok());
        // A file `swipl.home` near the program holds the way from its own folder to the home.
        let named = |folder: &Path| Some(folder.join(decode::read(&folder.join("swipl.home")).ok()?.text.trim()));
        let near = |program: PathBuf| -> Vec<PathBuf> {
            let under = |folder: &Path| ["", "lib/swipl", "swipl", "Resources/swipl"].map(|path| folder.join(path));
            program
                .ancestors()
                .skip(1)
                .take(3)
                .flat_map(|folder| named(folder).into_iter().chain(under(folder)))
                .chain((program == self.under_root(FRAMEWORK_PROGRAM)).then(|| self.under_root(FRAMEWORK_HOME)))
                .collect()
        };
        let on_windows =
            ["ProgramFiles", "ProgramFiles(x86)"].into_iter().filter_map(|name| Some(self.folder(name)?.join("swipl")));
        let usual = on_windows.chain(USUAL_HOMES.iter().filter(|_| !self.is_windows).map(|home| self.under_root(home)));
        self.folder("SWIPL")
            .into_iter()
            .chain(programs.flat_map(near))
            .chain(usual)
            .find(is_home)
            .map(|home| super::canonical(&home))
    }

    /// The executable that belongs to a home.
    fn program(&self, home: &Path) -> Option<PathBuf> {
        if SANDBOXES.iter().any(|sandbox| home.starts_with(self.under_root(sandbox))) {
            return None;
        }
        // Windows has it in `bin`, and Unix in a folder below that, which is named after the architecture.
        let in_home = std::iter::once(home.join("bin")).chain(subfolders(home.join("bin")));
        // On macOS it is in `Contents/MacOS` of an application that holds the home, or in `bin` of a lone framework.
        let above_home = home.ancestors().skip(1).take(2).map(|folder| folder.join("MacOS"));
        let in_framework = framework(home).map(|folder| folder.join("bin"));
        let of_installer = (home == self.under_root(FRAMEWORK_HOME)).then(|| self.under_root(FRAMEWORK_PROGRAM));
        let folders = in_home.chain(above_home).chain(in_framework);
        folders.map(|folder| folder.join(self.program_name())).chain(of_installer).find(|program| program.is_file())
    }

    /// The folders of the aliases `app_config` and `app_data`, the user's first.
    fn application_folders(&self) -> [Vec<PathBuf>; 2] {
        let home = self.folder("HOME").or_else(|| self.folder("USERPROFILE"));
        let kinds = [
            ("APPDATA", "XDG_CONFIG_HOME", ".config", "XDG_CONFIG_DIRS", "/etc/xdg"),
            ("LOCALAPPDATA", "XDG_DATA_HOME", ".local/share", "XDG_DATA_DIRS", "/usr/local/share:/usr/share"),
        ];
        kinds.map(|(on_windows, own, under_home, common, usual)| {
            let windows = |name| self.folder(name).filter(|_| self.is_windows);
            let own = [
                windows(on_windows),
                self.folder(own),
                home.as_ref().map(|home| home.join(under_home)),
                windows("ProgramData"),
            ];
            own.into_iter()
                .flatten()
                .chain(self.folders(common, usual))
                .map(|folder| folder.join("swi-prolog"))
                .collect()
        })
    }

    fn library_folders(&self, home: &Path) -> Vec<PathBuf> {
        let [configuration, data] = self.application_folders();
        let of_packs = data.iter().map(|data| data.join("pack")).chain([home.join("pack")]);
        let packs = self.folders("SWIPL_PACK_PATH", "").into_iter().chain(of_packs).flat_map(subfolders);
        let own = ["library", "library/clp", "xpce/prolog/lib"].map(|folder| home.join(folder));
        (own.into_iter().chain(subfolders(home.join("library/ext"))))
            .chain(configuration.iter().map(|folder| folder.join("lib")).filter(|folder| folder.is_dir()))
            .chain(packs.map(|pack| pack.join("prolog")))
            .collect()
    }
}

/// The folder `Versions/A` of the macOS framework that holds a home.
fn framework(home: &Path) -> Option<&Path> {
    home.ancestors().nth(2).filter(|_| home.ends_with("Resources/swipl"))
}

/// The version in the C header of an installation, which a framework keeps outside the home.
fn version(home: &Path) -> Option<[u32; 3]> {
    let mut folders = std::iter::once(home.join("include")).chain(framework(home).map(|folder| folder.join("Headers")));
    let header = folders.find_map(|folder| decode::read(&folder.join("SWI-Prolog.h")).ok())?.text;
    let number: u32 = header.lines().find_map(|line| line.strip_prefix("#define PLVERSION ")?.trim().parse().ok())?;
    Some([number / 10_000, number / 100 % 100, number % 100])
}

pub(super) fn subfolders(folder: PathBuf) -> Vec<PathBuf> {
    let mut found: Vec<PathBuf> = folder.read_dir().into_iter().flatten().flatten().map(|entry| entry.path()).collect();
    found.sort();
    found
}

/// The predicates in an `INDEX.pl`: `index(Name, Arity, Module, File)`, or later `index(Head, Module, File)`.
fn indexed(folder: &Path) -> Vec<Key> {
    let text = decode::read(&folder.join("INDEX.pl")).map(|decoded| decoded.text).unwrap_or_default();
    let key = |clause: &crate::syntax::Placed| match *clause.terms.args(clause.root) {
        [name, arity, _, _] => {
            Some(Key::new(clause.terms.as_atom(name)?, clause.terms.as_integer(arity)?.try_into().ok()?))
        }
        [head, _, _] => clause.terms.callable(head).map(|(name, args)| Key::new(name, args.len())),
        _ => None,
    };
    Source::alone(&text, Syntax::default()).clauses.iter().filter_map(key).collect()
}

impl Installed for Installation {
    fn source(&self, relative: &str) -> Option<Arc<File>> {
        if let Some(known) = self.sources.get(relative) {
            return known.clone();
        }
        let file = self.locate(relative).and_then(|path| read_file(&path, &Settings::default()).ok()).map(Arc::new);
        self.sources.insert(relative.to_owned(), file.clone());
        file
    }

    fn autoloads(&self, key: Key) -> bool {
        self.index
            .get_or_init(|| self.library_folders().iter().flat_map(|folder| indexed(folder)).collect())
            .contains(&key)
    }

    fn version(&self) -> Option<[u32; 3]> {
        *self.version.get_or_init(|| version(self.home()?))
    }
}

impl Installation {
    pub fn home(&self) -> Option<&Path> {
        self.home.get_or_init(|| REAL_ENVIRONMENT.home()).as_deref()
    }

    /// The executable `swipl`. If no home was found, it searches again, since the user may just have installed one.
    pub fn program(&self) -> Option<PathBuf> {
        REAL_ENVIRONMENT.program(&self.home().map(Path::to_owned).or_else(|| REAL_ENVIRONMENT.home())?)
    }

    /// Where the installation looks for `library(…)`: its own folders and those of the user's packs.
    pub fn library_folders(&self) -> &[PathBuf] {
        self.library_folders
            .get_or_init(|| self.home().map_or(Vec::new(), |home| REAL_ENVIRONMENT.library_folders(home)))
    }

    /// Finds an installed file by the path under the home that the catalog records for it. Later releases keep packages
    /// under `library/ext`, so the other library folders are searched too.
    pub fn locate(&self, relative: &str) -> Option<PathBuf> {
        let moved = relative
            .strip_prefix("library/")
            .into_iter()
            .flat_map(|name| self.library_folders().iter().map(move |folder| folder.join(name)));
        std::iter::once(self.home()?.join(relative)).chain(moved).find(|path| path.is_file())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_home_and_packs_are_found_where_each_platform_keeps_them() {
        let temporary = tempfile::tempdir().unwrap();
        let root = super::super::canonical(temporary.path());
        let make = |path: &str, text: &str| {
            std::fs::create_dir_all(root.join(path).parent().unwrap()).unwrap();
            std::fs::write(root.join(path), text).unwrap();
        };
        let files = ["App/Contents/MacOS/swipl", "unix/bin/swipl", "user/.local/share/swi-prolog/pack/a/pack.pl"];
        for path in files.iter() {
            make(path, "");
        }
        for home in ["App/Contents/swipl", "elsewhere", "Programs/swipl"].iter() {
            make(&format!("{home}/library/lists.pl"), "");
        }
        for path in ["Local/swi-prolog/pack/b/pack.pl", "shared/swi-prolog/pack/c/pack.pl"].iter() {
            make(path, "");
        }
        make("unix/swipl.home", "../elsewhere\n");
        for (variables, is_windows, home, pack) in [
            (
                [("PATH", "App/Contents/MacOS"), ("HOME", "user")],
                false,
                "App/Contents/swipl",
                "user/.local/share/swi-prolog/pack/a",
            ),
            ([("PATH", "unix/bin"), ("XDG_DATA_DIRS", "shared")], false, "elsewhere", "shared/swi-prolog/pack/c"),
            (
                [("ProgramFiles", "Programs"), ("LOCALAPPDATA", "Local")],
                true,
                "Programs/swipl",
                "Local/swi-prolog/pack/b",
            ),
        ] {
            let variable = |name: &str| Some(root.join(variables.iter().find(|own| own.0 == name)?.1).into());
            let environment = Environment { variable: &variable, is_windows, root: root.to_str().unwrap() };
            assert_eq!(environment.home(), Some(root.join(home)));
            assert!(environment.library_folders(&root.join(home)).contains(&root.join(pack).join("prolog")), "{pack}");
        }
    }

    /// A file system of its own, with these files and the library of `home`.
    fn machine(home: &str, files: &[(&str, &str)]) -> (tempfile::TempDir, PathBuf) {
        let temporary = tempfile::tempdir().unwrap();
        let root = super::super::canonical(temporary.path());
        for (path, text) in files.iter().chain(&[(&*format!("{home}/library/lists.pl"), "")]) {
            std::fs::create_dir_all(root.join(path).parent().unwrap()).unwrap();
            std::fs::write(root.join(path), text).unwrap();
        }
        (temporary, root)
    }

    #[test]
    fn the_program_is_found_where_each_installer_puts_it() {
        let old_application = "Applications/SWI-Prolog.app/Contents/MacOS/swipl";
        for (home, program) in [
            ("Programs/swipl", "Programs/swipl/bin/swipl.exe"),
            (
                "Library/Frameworks/swipl.framework/Versions/A/Resources/swipl",
                "Applications/swipl-win.app/Contents/MacOS/swipl",
            ),
            (FRAMEWORK_HOME, "Library/Frameworks/swipl.framework/Versions/A/bin/swipl"),
            ("Applications/SWI-Prolog.app/Contents/swipl", old_application),
            ("Applications/SWI-Prolog.app/Contents/Resources/swipl", old_application),
            ("opt/homebrew/lib/swipl", "opt/homebrew/lib/swipl/bin/arm64-darwin/swipl"),
        ] {
            let (_kept, root) = machine(home, &[(program, "")]);
            let variable = |name: &str| (name == "ProgramFiles").then(|| root.join("Programs").into());
            let is_windows = program.ends_with(".exe");
            let environment = Environment { variable: &variable, is_windows, root: root.to_str().unwrap() };
            assert_eq!(environment.home(), Some(root.join(home)));
            assert_eq!(environment.program(&root.join(home)), Some(root.join(program)));
            std::fs::remove_file(root.join(program)).unwrap();
            assert_eq!(environment.program(&root.join(home)), None);
        }
    }

    #[test]
    fn the_program_of_a_sandbox_is_not_offered() {
        let home = "snap/swi-prolog/current/usr/lib/swipl";
        let (_kept, root) = machine(home, &[(&format!("{home}/bin/x86_64-linux/swipl"), "")]);
        let environment = Environment { variable: &|_| None, is_windows: false, root: root.to_str().unwrap() };
        assert_eq!(environment.home(), Some(root.join(home)));
        assert_eq!(environment.program(&root.join(home)), None);
    }

    #[test]
    fn the_macos_application_on_the_path_leads_to_its_framework_and_version() {
        let files = [
            (FRAMEWORK_PROGRAM, ""),
            ("Library/Frameworks/swipl.framework/Versions/A/Headers/SWI-Prolog.h", "#define PLVERSION 100109\n"),
            ("usr/local/lib/swipl/library/lists.pl", ""),
        ];
        let (_kept, root) = machine(FRAMEWORK_HOME, &files);
        let variable = |name: &str| (name == "PATH").then(|| root.join(FRAMEWORK_PROGRAM).parent().unwrap().into());
        let environment = Environment { variable: &variable, is_windows: false, root: root.to_str().unwrap() };
        assert_eq!(environment.home(), Some(root.join(FRAMEWORK_HOME)));
        assert_eq!(version(&root.join(FRAMEWORK_HOME)), Some([10, 1, 9]));
    }
}
