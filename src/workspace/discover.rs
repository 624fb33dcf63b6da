//! Which files of a folder are Prolog.

use std::io::Read;
use std::path::{Path, PathBuf};

use super::Configuration;

pub(crate) const EXTENSIONS: &[&str] = &["pl", "pro", "prolog", "plt", "P", "yap"];

const PERL_OPENINGS: &[&str] =
    &["use ", "package ", "my ", "our ", "sub ", "require ", "return ", "print ", "printf ", "$", "@", "+{", "BEGIN"];

pub(crate) fn has_prolog_extension(path: &Path) -> bool {
    path.extension().and_then(|extension| extension.to_str()).is_some_and(|extension| EXTENSIONS.contains(&extension))
}

/// The language of a text that shares an extension with Prolog and plainly is not Prolog.
pub(crate) fn other_language(text: &str) -> Option<&'static str> {
    let start = &text[..text.floor_char_boundary(4096)];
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
    let is_assignment = matches!(code.split_whitespace().nth(1), Some("=" | "+=" | "-="));
    (is_assignment && starts(&["QT", "TEMPLATE", "TARGET", "CONFIG", "SOURCES"])).then_some("qmake")
}

/// As [`other_language`], for the start of a file.
pub(crate) fn other_language_at(path: &Path) -> Option<&'static str> {
    let mut start = Vec::with_capacity(4096);
    path.is_file().then(|| std::fs::File::open(path))?.ok()?.take(4096).read_to_end(&mut start).ok()?;
    other_language(&String::from_utf8_lossy(&start))
}

/// The Prolog files under a folder, sorted, without those that are hidden, ignored by git or
/// excluded by the settings. Links to folders are not followed, so a loop of them does no harm.
pub(crate) fn prolog_files(folder: &Path, configuration: &Configuration) -> (Vec<PathBuf>, Vec<String>) {
    let (root, configuration) = (super::canonical(folder), configuration.clone());
    let real = {
        let folder = folder.to_owned();
        move |path: &Path| root.join(path.strip_prefix(&folder).unwrap_or(path))
    };
    let is_included = move |entry: &ignore::DirEntry| {
        let path = real(entry.path());
        entry.depth() == 0 || !configuration.settings_for(&path).excludes(&path)
    };
    let (mut files, mut problems) = (Vec::new(), Vec::new());
    for entry in ignore::WalkBuilder::new(folder).require_git(false).git_global(false).filter_entry(is_included).build()
    {
        match entry {
            Ok(entry)
                if has_prolog_extension(entry.path())
                    && entry.path().is_file()
                    && other_language_at(entry.path()).is_none() =>
            {
                files.push(entry.into_path())
            }
            Ok(_) => {}
            Err(error) => problems.push(error.to_string()),
        }
    }
    files.sort();
    (files, problems)
}
