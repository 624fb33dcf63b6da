//! The layers of `src`, and that the files of a folder do not import each other in a circle.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

/// For each module of a folder, the others of that folder that it imports. `mod` stands for the folder's own file.
fn imports(folder: &Path) -> BTreeMap<String, BTreeSet<String>> {
    let name = |path: &Path| path.file_stem().unwrap().to_str().unwrap().to_owned();
    let paths: Vec<_> = std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()).collect();
    let modules: BTreeSet<String> = paths.iter().map(|path| name(path)).collect();
    let from_root = format!("crate::{}::", folder.strip_prefix("src").unwrap().display()).replace(['/', '\\'], "::");
    let words = |text: &str| -> Vec<String> {
        text.split(|c: char| !c.is_alphanumeric() && c != '_').filter(|word| !word.is_empty()).map(Into::into).collect()
    };
    let mut all = BTreeMap::<String, BTreeSet<String>>::new();
    for path in paths.iter().filter(|path| name(path) != "tests") {
        let inside = std::fs::read_dir(path).into_iter().flatten().map(|entry| entry.unwrap().path());
        for file in inside.chain([path.clone()]).filter(|file| file.is_file()) {
            let text = std::fs::read_to_string(&file).unwrap();
            // A link in a comment is no import.
            let code = text.split("#[cfg(test)]\nmod tests {").next().unwrap();
            let text = Vec::from_iter(code.lines().filter(|line| !line.trim_start().starts_with("//"))).join("\n");
            let used = all.entry(name(path)).or_default();
            if file == *path && name(path) == "mod" {
                used.extend(modules.iter().filter(|module| text.contains(&format!("{module}::"))).cloned());
                continue;
            }
            for rest in text.split(if file == *path { "super::" } else { &from_root }).skip(1) {
                let mut first = words(rest.split([';', '\n']).next().unwrap());
                first.truncate(if rest.starts_with('{') { usize::MAX } else { 1 });
                // A module inside the file may name what the file itself defines.
                first.retain(|word| !text.contains(&format!("struct {word}(")));
                used.extend(first.into_iter().map(|word| if modules.contains(&word) { word } else { "mod".into() }));
            }
        }
    }
    all
}

/// The modules that are on a circle, or import one that is.
fn in_circles(mut all: BTreeMap<String, BTreeSet<String>>) -> Vec<String> {
    while let Some(leaf) = all.keys().find(|&own| all[own].iter().all(|used| used == own || !all.contains_key(used))) {
        all.remove(&leaf.clone());
    }
    all.into_keys().collect()
}

/// The text and the path of each file under a folder, without the tests.
fn sources(folder: &str) -> Vec<(String, PathBuf)> {
    let paths = ignore::Walk::new(folder).map(|entry| entry.unwrap().into_path());
    let is_test =
        |path: &Path| path.components().any(|part| matches!(part.as_os_str().to_str(), Some("tests" | "tests.rs")));
    paths
        .filter(|path| path.is_file() && !is_test(path))
        .map(|path| (std::fs::read_to_string(&path).unwrap(), path))
        .collect()
}

#[test]
fn these_folders_have_no_import_circles() {
    let folders = "lsp lints lints/evidence analysis analysis/shapes analysis/modes analysis/modes/walk \
                   engine engine/store engine/compile engine/database engine/builtins engine/machine solve solve/load \
                   solve/watch ide/answers \
                   refactor/arguments refactor/fold refactor/repeats refactor/search";
    for folder in folders.split_whitespace() {
        assert_eq!(in_circles(imports(&Path::new("src").join(folder))), [""; 0], "{folder}");
    }
}

/// The folders of `program` use each other, since each adds methods to `Program`. Its files still form no circle.
#[test]
fn the_files_of_program_have_no_import_circle() {
    let name = |path: &Path| path.file_stem().unwrap().to_str().unwrap().to_owned();
    let mut files = sources("src/program");
    files.retain(|(_, path)| path.extension().unwrap() == "rs" && name(path) != "mod");
    let imported = |text: &str| {
        let lines =
            text.lines().filter(|line| line.starts_with("use super::") || line.starts_with("use crate::program::"));
        lines.flat_map(|line| line.split([':', ';']).map(String::from)).collect()
    };
    let mut all =
        BTreeMap::<String, BTreeSet<String>>::from_iter(files.iter().map(|(text, path)| (name(path), imported(text))));
    assert_eq!(all.len(), files.len(), "two files have one name");
    assert_eq!(in_circles(all.clone()), [""; 0]);
    all.get_mut("ids").unwrap().insert("resolve".into());
    assert!(in_circles(all).contains(&"resolve".into()));
}

#[test]
fn the_solver_reaches_nothing_outside_and_check_does_not_reach_it() {
    assert!(sources("src/solve").len() > 15 && sources("src/engine").len() > 30);
    for (text, path) in ["src/solve", "src/engine"].into_iter().flat_map(sources) {
        let outside =
            ["fs::", "io::", "net::", "process::", "env::", "time::", "thread::", "workspace::", "print!", "println!"];
        assert_eq!(outside.iter().find(|name| text.contains(*name)), None, "{path:?}");
    }
    for (text, path) in ["src/analysis", "src/lints", "src/workspace", "src/cli/check.rs"].into_iter().flat_map(sources)
    {
        assert!(
            !text.contains("crate::solve") && !text.contains("crate::engine") && !text.contains("answers::"),
            "{path:?}"
        );
    }
}

#[test]
fn each_folder_uses_only_those_above_it() {
    let order =
        ["term", "syntax", "engine", "program", "format", "analysis", "solve", "lints", "refactor", "ide", "workspace"];
    for (n, folder) in order.iter().enumerate() {
        for (text, path) in sources(&format!("src/{folder}")) {
            let code = text.split("#[cfg(test)]\nmod tests {").next().unwrap();
            let mut below = order[n + 1..].iter().chain(&["lsp", "cli"]);
            assert_eq!(below.find(|other| code.contains(&format!("crate::{other}"))), None, "{path:?}");
        }
    }
}

#[test]
fn a_circle_is_found() {
    let mut all = imports(Path::new("src/lints"));
    all.get_mut("checked").unwrap().insert("lint".into());
    assert!(in_circles(all).contains(&"checked".into()));
}
