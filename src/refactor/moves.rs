//! The edits that keep loads working when files and folders move.
//!
//! A load names its file from some folder: its own file's, the one that Prolog is started in, or one
//! that an alias stands for. The new name is from that same folder, wherever it goes, and is spelled
//! like the old one.

use std::path::{Component, Path, PathBuf};

use super::change::Edits;
use crate::lints::imports::relative_path;
use crate::program::{File, FileId, How, Load, Program, Spec};
use crate::syntax::{Edit, Placed, Span, quote_atom};
use crate::term::{Atom, Term, View, atoms};

#[derive(Default)]
pub(crate) struct Following {
    pub edits: Edits,
    /// The loads that may break, and that are not written in a way that can be changed.
    pub doubts: Vec<(FileId, Span)>,
}

/// Each old path, with the new one.
struct Moves<'a>(&'a [(PathBuf, PathBuf)]);

impl Moves<'_> {
    fn of(&self, path: &Path) -> PathBuf {
        let inside = self.0.iter().filter_map(|(old, new)| Some((new, path.strip_prefix(old).ok()?)));
        let nearest = inside.min_by_key(|(_, rest)| rest.as_os_str().len());
        nearest.map_or_else(|| path.to_owned(), |(new, rest)| new.components().chain(rest.components()).collect())
    }
}

fn folder_of(path: &Path) -> &Path {
    path.parent().unwrap_or(path)
}

/// `name` from `folder`, with each `..` taken as it is written.
fn joined(folder: &Path, name: &str) -> PathBuf {
    let mut path = PathBuf::new();
    for part in folder.join(name).components() {
        if part == Component::ParentDir { _ = path.pop() } else { path.push(part) }
    }
    path
}

fn leads_to(folder: &Path, name: &str, target: &Path) -> bool {
    let path = joined(folder, name);
    path == target || path == target.with_extension("")
}

/// The name for `new` from `folder`, where `name` was that for `old`.
fn renamed(name: &str, folder: &Path, old: &Path, new: &Path) -> String {
    let is_short = Path::new(name).file_name() != old.file_name();
    let is_found = new.extension().is_some_and(|own| own == "pl" || Some(own) == old.extension());
    // Some systems add no extension to a name with a dot, and `user` is the keyboard.
    let is_plain = new.file_stem().is_some_and(|stem| stem != "user" && !stem.to_string_lossy().contains('.'));
    let is_same = old.file_name() == new.file_name();
    let new = if is_short && is_found && (is_plain || is_same) { new.with_extension("") } else { new.to_owned() };
    match relative_path(if Path::new(name).is_absolute() { Path::new("") } else { folder }, &new) {
        path if name.starts_with("./") && !path.starts_with("../") => format!("./{path}"),
        path => path,
    }
}

/// Writes `name` in the place of `term`: as a string, an atom or `folder/file`, as that was.
fn respelled(file: &File, clause: &Placed, term: Term, name: &str) -> Edit {
    let (span, quoted) = (clause.span_of(term), quote_atom(Atom::new(name)));
    let is_word = |part: &str| part.starts_with(char::is_lowercase) && quote_atom(Atom::new(part)) == part;
    let is_operator = |part: &str| file.source.syntax_of(clause).is_operator(Atom::new(part));
    let old = file.source.slice(span);
    let text = match clause.terms.view(term) {
        View::Compound(atoms::SLASH, _) if name.split('/').all(|part| is_word(part) && !is_operator(part)) => {
            name.into()
        }
        _ if old.starts_with('"') => format!("\"{}\"", name.replace('\\', "\\\\").replace('"', "\\\"")),
        _ if (old.starts_with('\'') || is_operator(name)) && is_word(name) => format!("'{name}'"),
        _ if quoted.starts_with('\'') || is_word(name) => quoted,
        _ => format!("'{name}'"),
    };
    Edit::new(span, text)
}

/// Rewrites the folders that `file_search_path/2` and `library_directory/1` name, and returns their old paths.
fn follow_aliases(moves: &Moves, file: &File, edits: &mut Vec<Edit>) -> Vec<PathBuf> {
    let (own, mut followed) = (folder_of(&file.path), Vec::new());
    let new_own = moves.of(own);
    for path in &file.search_paths {
        let Spec::Path(name) = &path.folder else { continue };
        let old = joined(own, name);
        let new = moves.of(&old);
        if new == joined(&new_own, name) && (path.term.is_some() || folder_of(&moves.of(&file.path)) == new_own) {
            followed.push(old);
        } else if let Some((clause, term)) = path.term {
            let name = if new == new_own { ".".into() } else { renamed(name, &new_own, &old, &new) };
            edits.push(respelled(file, &file.source.clauses[clause as usize], term, &name));
            followed.push(old);
        }
    }
    followed
}

/// What a move does to one load.
enum Outcome {
    Kept,
    Edited(Edit),
    Doubtful,
}

fn follow_load(moves: &Moves, followed: &[PathBuf], file: &File, load: &Load, old: &Path) -> Outcome {
    let (new, new_file) = (moves.of(old), moves.of(&file.path));
    let (own, new_own) = (folder_of(&file.path), folder_of(&new_file));
    let Some(name) = load.spec.path().filter(|_| new != old || new_file != file.path) else { return Outcome::Kept };
    let clause = &file.source.clauses[load.clause as usize];
    let edit = |term, folder: &Path| Outcome::Edited(respelled(file, clause, term, &renamed(name, folder, old, &new)));
    if load.how == How::Implied {
        // A file of tests is found by its name and place, which no edit changes.
        let is_parted = new_own != folder_of(&new)
            || (new.file_stem() == old.file_stem()) != (new_file.file_stem() == file.path.file_stem());
        return if is_parted && matches!(load.spec, Spec::Path(_)) { Outcome::Doubtful } else { Outcome::Kept };
    }
    if let Spec::Alias(..) = load.spec {
        let Some(folder) = old.ancestors().skip(1).find(|folder| leads_to(folder, name, old)) else {
            return if new == old { Outcome::Kept } else { Outcome::Doubtful };
        };
        let new_folder = moves.of(folder);
        let is_pack = folder.ends_with("prolog") && new_folder == moves.of(folder_of(folder)).join("prolog");
        let is_lost = new_folder != folder && !is_pack && !followed.iter().any(|own| own == folder);
        return match *clause.terms.args(load.spec_term) {
            _ if is_lost => Outcome::Doubtful,
            _ if leads_to(&new_folder, name, &new) => Outcome::Kept,
            [path] if !load.is_computed && new.starts_with(&new_folder) => edit(path, &new_folder),
            [_] if !load.is_computed && load.is_in_directive => edit(load.spec_term, new_own),
            _ => Outcome::Doubtful,
        };
    }
    // A load that runs later starts from the working folder, which stays where it is if only the file moves.
    let folder = match own.ancestors().find(|folder| leads_to(folder, name, old)) {
        Some(folder) if folder != own || !(load.is_in_directive || load.is_computed) => Some(moves.of(folder)),
        Some(_) => None,
        None if new == old && new_own == own => return Outcome::Kept,
        None => None,
    };
    let folder = folder.filter(|folder| new_own.starts_with(folder)).unwrap_or_else(|| new_own.to_owned());
    let is_found = new.extension() == old.extension() || new.extension().is_some_and(|own| own == "pl");
    match () {
        _ if leads_to(&folder, name, &new) && is_found => Outcome::Kept,
        _ if load.is_computed => Outcome::Doubtful,
        _ => edit(load.spec_term, &folder),
    }
}

/// The edits to make before each of `moves`, from an old path to a new one, is made.
pub(crate) fn follow(program: &Program, moves: &[(PathBuf, PathBuf)]) -> Following {
    let (moves, mut following, mut followed) = (Moves(moves), Following::default(), Vec::new());
    for (id, file) in program.files() {
        followed.extend(follow_aliases(&moves, file, following.edits.entry(id).or_default()));
    }
    for (id, file) in program.files() {
        for (load, target) in program.loads(id).filter_map(|(load, link)| Some((load, link.file()?))) {
            match follow_load(&moves, &followed, file, load, &program.file(target).path) {
                Outcome::Kept => {}
                Outcome::Edited(edit) => following.edits.entry(id).or_default().push(edit),
                Outcome::Doubtful => {
                    following.doubts.push((id, file.source.clauses[load.clause as usize].span_of(load.spec_term)))
                }
            }
        }
    }
    following.edits.retain(|_, edits| {
        edits.sort_by_key(|edit| edit.span);
        edits.dedup_by_key(|edit| edit.span);
        !edits.is_empty()
    });
    following
}
