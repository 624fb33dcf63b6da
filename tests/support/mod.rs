//! What the test targets and the benchmarks share.

// Each target uses its own part of this.
#![allow(dead_code)]

pub mod client;
pub mod edits;

use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

pub const BINARY: &str = env!("CARGO_BIN_EXE_hornlens");

/// A temporary folder of files, in which commands run.
pub struct Project(tempfile::TempDir);

pub struct Output {
    pub status: i32,
    pub stdout: String,
    pub stderr: String,
}

impl Output {
    pub fn of(command: &mut Command) -> Output {
        Output::given(command, Stdio::null())
    }

    fn given(command: &mut Command, input: impl Into<Stdio>) -> Output {
        let name = command.get_program().to_string_lossy().into_owned();
        let output = command.stdin(input).output().unwrap_or_else(|error| panic!("cannot run {name}: {error}"));
        let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
        Output {
            status: output.status.code().unwrap_or(-1),
            stdout: text(&output.stdout),
            stderr: text(&output.stderr),
        }
    }

    pub fn json(&self) -> serde_json::Value {
        serde_json::from_str(&self.stdout).unwrap_or_else(|error| panic!("{error}: {}{}", self.stdout, self.stderr))
    }
}

impl Project {
    pub fn new(files: &[(&str, &str)]) -> Project {
        let project = Project(tempfile::Builder::new().prefix("hornlens").tempdir().unwrap());
        // The mark of a project's root keeps the search for loading files inside the folder.
        std::fs::create_dir(project.path(".git")).unwrap();
        files.iter().for_each(|(name, text)| project.write(name, text));
        project
    }

    pub fn root(&self) -> &Path {
        self.0.path()
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.root().join(name)
    }

    pub fn uri(&self, name: &str) -> String {
        url::Url::from_file_path(self.path(name)).unwrap().into()
    }

    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        std::fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        std::fs::write(self.path(name), contents).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    /// `hornlens` as on a machine without SWI-Prolog.
    pub fn command(&self, arguments: &[&str]) -> Command {
        let mut command = Command::new(BINARY);
        command.args(arguments).current_dir(self.root()).env("SWI_HOME_DIR", self.path("no-swipl"));
        command
    }

    pub fn hornlens(&self, arguments: &[&str]) -> Output {
        Output::of(&mut self.command(arguments))
    }

    /// Runs `hornlens` with a text on standard input.
    pub fn piped(&self, arguments: &[&str], input: &str) -> Output {
        self.write("input", input);
        Output::given(&mut self.command(arguments), std::fs::File::open(self.path("input")).unwrap())
    }

    pub fn swipl(&self, arguments: &[&str]) -> Output {
        Output::of(Command::new("swipl").args(arguments).current_dir(self.root()).env("LC_ALL", "C.UTF-8"))
    }
}

/// The programs in a folder of `tests/cases`: its files, and the `main.pl` of each folder in it.
pub fn cases(kind: &str) -> Vec<PathBuf> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/cases").join(kind);
    let mut files = prolog_files(&folder);
    files.retain(|file| file.parent() == Some(&folder) || file.ends_with("main.pl"));
    files
}

/// The folder of SWI-Prolog's library.
pub fn swi_library() -> PathBuf {
    Path::new(Output::of(Command::new("swipl").arg("--home")).stdout.trim()).join("library")
}

/// The `.pl` files under a folder, sorted.
pub fn prolog_files(folder: &Path) -> Vec<PathBuf> {
    let entries =
        ignore::WalkBuilder::new(folder).standard_filters(false).build().map(|entry| entry.unwrap().into_path());
    let mut files: Vec<PathBuf> =
        entries.filter(|path| path.extension().is_some_and(|extension| extension == "pl")).collect();
    files.sort();
    files
}
