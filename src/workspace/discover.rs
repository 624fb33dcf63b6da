//! Which files of a folder are Prolog.

use std::io::Read;
use std::path::{Path, PathBuf};

use rayon::prelude::*;

use super::Configuration;
use super::git::WorkTree;

pub(crate) const EXTENSIONS: &[&str] = &["pl", "pro", "prolog", "plt", "P", "yap", "PL", "PRO"];

/// How many bytes at the start of a file decide its language. That usually reaches past a licence header to the first
/// line of code, and is little to read for every file of a folder.
const SAMPLE_LENGTH: usize = 4096;

/// How the first statement of a Perl file often starts.
const PERL_OPENINGS: &[&str] =
    &["use ", "package ", "my ", "our ", "sub ", "require ", "return ", "print ", "printf ", "$", "@", "+{", "BEGIN"];

pub(crate) fn has_prolog_extension(path: &Path) -> bool {
    path.extension().and_then(|extension| extension.to_str()).is_some_and(|extension| EXTENSIONS.contains(&extension))
}

/// The language of a text that shares an extension with Prolog and plainly is not Prolog.
pub(crate) fn other_language(text: &str) -> Option<&'static str> {
    let start = &text[..text.floor_char_boundary(SAMPLE_LENGTH)];
    let lines =
        || start.trim_start_matches('\u{feff}').split(['\n', '\r']).map(str::trim).filter(|line| !line.is_empty());
    let first = lines().next()?;
    if first.starts_with("#!") {
        return first.contains("perl").then_some("Perl");
    }
    // The first line of code decides, so that Prolog which quotes Perl stays Prolog.
    let code = lines().find(|line| !line.starts_with('#'))?;
    let starts = |prefixes: &[&str]| prefixes.iter().any(|prefix| code.starts_with(prefix));
    let uncommented = code.split(" #").flat_map(|code| code.split("\t#")).next().unwrap_or(code).trim_end();
    let has_neck = |line: &str| line.contains(":-") || line.contains("-->");
    let is_statement = uncommented.ends_with([';', '{', '(']) && !has_neck(code) && !starts(&["%", "/*"]);
    let has_variable = || start.as_bytes().windows(2).any(|pair| pair[0] == b'$' && pair[1].is_ascii_lowercase());
    let has_clause = || lines().any(|line| !line.starts_with('#') && (has_neck(line) || line.ends_with(").")));
    if starts(&["=pod", "=head1"])
        || (is_statement && starts(PERL_OPENINGS))
        || (is_statement && (first.starts_with('#') || has_variable()) && !has_clause())
    {
        return Some("Perl");
    }
    let words: Vec<String> = code.split([' ', '(', ';']).take(2).map(str::to_ascii_lowercase).collect();
    if is_statement
        && matches!(&words[..], [first, name] if ["program", "unit"].contains(&&**first) && !name.is_empty() && code[first.len()..].starts_with(' '))
    {
        return Some("Pascal");
    }
    let is_assignment = matches!(code.split_whitespace().nth(1), Some("=" | "+=" | "-="));
    (is_assignment && starts(&["QT", "TEMPLATE", "TARGET", "CONFIG", "SOURCES"])).then_some("qmake")
}

/// As [`other_language`], for the start of a file.
pub(crate) fn other_language_at(path: &Path) -> Option<&'static str> {
    let mut start = Vec::with_capacity(SAMPLE_LENGTH);
    path.is_file().then(|| std::fs::File::open(path))?.ok()?.take(SAMPLE_LENGTH as u64).read_to_end(&mut start).ok()?;
    other_language(&String::from_utf8_lossy(&start))
}

pub(crate) fn is_hidden(relative_path: &Path) -> bool {
    relative_path.iter().any(|part| part.as_encoded_bytes().starts_with(b"."))
}

/// What a folder holds.
#[derive(Default)]
pub(crate) struct DiscoveredFiles {
    /// Sorted.
    pub files: Vec<PathBuf>,
    pub problems: Vec<String>,
}

/// The Prolog files under a folder, without those that are excluded by the settings, hidden, or
/// ignored and not tracked by git. Outside a work tree nothing is ignored: an archive holds only
/// tracked files. Links to folders are not followed, so a loop of them does no harm.
pub(crate) fn prolog_files(folder: &Path, configuration: &Configuration) -> DiscoveredFiles {
    let (root, configuration) = (super::canonical(folder), configuration.clone());
    let work_tree = WorkTree::around(&root);
    let tracked = work_tree.iter().flat_map(|work_tree| work_tree.tracked_files(&root));
    let mut tracked = Vec::from_iter(tracked.filter_map(|path| Some(path.strip_prefix(&root).ok()?.to_owned())));
    tracked.retain(|path| has_prolog_extension(path) && !is_hidden(path));
    let is_included = move |real: &Path| !configuration.settings_for(real).excludes(real);
    let mut found = DiscoveredFiles::default();
    found.files.extend(tracked.iter().filter(|path| is_included(&root.join(path))).map(|path| folder.join(path)));
    let mut walk = ignore::WalkBuilder::new(&root);
    walk.git_global(false).filter_entry(move |entry| entry.depth() == 0 || is_included(entry.path()));
    if let Some((work_tree, patterns)) = work_tree.and_then(|own| own.excludes_file().map(|file| (own, file))) {
        found.problems.extend(walk.current_dir(work_tree.root).add_ignore(patterns).map(|error| error.to_string()));
    }
    for entry in walk.build() {
        match entry {
            Ok(entry) if has_prolog_extension(entry.path()) => {
                found.files.extend(entry.path().strip_prefix(&root).map(|inside| folder.join(inside)))
            }
            Ok(_) => {}
            Err(error) => found.problems.push(error.to_string()),
        }
    }
    found.files.sort();
    found.files.dedup();
    found.files =
        found.files.into_par_iter().filter(|path| path.is_file() && other_language_at(path).is_none()).collect();
    found
}

/// Why a folder gave no Prolog file.
pub(crate) fn why_none(folder: &Path, configuration: &Configuration) -> String {
    let walk = ignore::WalkBuilder::new(folder)
        .standard_filters(false)
        .filter_entry(|entry| entry.file_name() != ".git")
        .build();
    let mut files =
        walk.flatten().map(ignore::DirEntry::into_path).filter(|path| has_prolog_extension(path) && path.is_file());
    let Some(path) = files.next() else {
        let extensions: Vec<String> = EXTENSIONS.iter().map(|extension| format!(".{extension}")).collect();
        return format!("no file's name ends in one of {}", extensions.join(" "));
    };
    let (real, shown) = (super::canonical(&path), path.strip_prefix(folder).unwrap_or(&path));
    let reason = match other_language_at(&path) {
        Some(language) => format!("is {language}"),
        None if configuration.settings_for(&real).excludes(&real) => "is left out by the setting `exclude`".into(),
        None if is_hidden(shown) => "is hidden".into(),
        None => "is ignored by a .gitignore or .ignore file, or by git's core.excludesFile".into(),
    };
    format!(
        "{} {reason}{}",
        shown.display(),
        if files.next().is_some() { ", and the others are passed over too" } else { "" }
    )
}
