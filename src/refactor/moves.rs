//! The edits that keep loads working when files and folders move.
//!
//! A load names its file from some folder: its own file's, the one that Prolog is started in, or one
//! that an alias stands for. The new name is from that same folder, wherever it goes, and is spelled
//! like the old one.

use std::path::{Component, Path, PathBuf};

use super::change::Edits;
use crate::lints::imports::relative_path;
use crate::program::{Behaviour, File, FileId, Load, LoadKind, Program, Spec};
use crate::syntax::{Edit, Placed, Span, quote_atom};
use crate::term::{Atom, Term, View, atoms};

/// What it takes to follow some moves.
#[derive(Default)]
pub(crate) struct Following {
    pub edits: Edits,
    /// The paths that may break, and that are not written in a way that can be changed.
    pub doubts: Vec<(FileId, Span)>,
}

/// Each old path, with the new one.
struct Moves<'a>(&'a [(PathBuf, PathBuf)]);

impl Moves<'_> {
    /// Where a path is after the moves. The innermost moved folder or file that holds it counts.
    fn of(&self, path: &Path) -> PathBuf {
        let inside = self.0.iter().filter_map(|(old, new)| Some((new, path.strip_prefix(old).ok()?)));
        let nearest = inside.min_by_key(|(_, rest)| rest.as_os_str().len());
        nearest.map_or_else(|| path.to_owned(), |(new, rest)| new.components().chain(rest.components()).collect())
    }
}

fn folder_of(path: &Path) -> &Path {
    path.parent().unwrap_or(path)
}

/// The path that `name` leads to from `folder`. Each `..` is resolved in the text, without regard to symbolic links.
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

/// The name by which to load `new` from `folder`, in the style of `name`, which loaded `old`: absolute or relative, and
/// with or without `./` and the extension.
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

/// Writes `name` in the place of `term`, in the same notation if it can: as a string, an atom or `folder/file`.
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

/// Through how many aliases an alias is followed. Real chains are short, and the bound ends a circle of aliases.
const DEEPEST_ALIAS: usize = 4;

/// The folders that a search path's `spec` in `file` may start from.
fn starts(program: &Program, file: &File, spec: &Spec, depth: usize) -> Vec<PathBuf> {
    let Spec::Alias(alias, _) = spec else { return vec![folder_of(&file.path).to_owned()] };
    if depth >= DEEPEST_ALIAS {
        return Vec::new();
    }
    let mut found = Vec::new();
    for (_, other) in program.files() {
        for path in other.search_paths.iter().filter(|path| path.alias == *alias) {
            let Some(name) = path.folder.path() else { continue };
            found.extend(starts(program, other, &path.folder, depth + 1).iter().map(|start| joined(start, name)));
        }
    }
    found.sort();
    found.dedup();
    found
}

/// Follows the folders that `file_search_path/2` and `library_directory/1` name, and returns their old paths.
fn follow_aliases(program: &Program, moves: &Moves, id: FileId, following: &mut Following) -> Vec<PathBuf> {
    let (file, mut named) = (program.file(id), Vec::new());
    for (path, name) in file.search_paths.iter().filter_map(|path| Some((path, path.folder.path()?))) {
        let (clause, is_alias) = (&file.source.clauses[path.clause as usize], matches!(path.folder, Spec::Alias(..)));
        for start in starts(program, file, &path.folder, 0) {
            // A computed path starts at its file, and a written one at the working folder.
            let is_from_file = !path.is_written && !is_alias;
            let new_start = if is_from_file { folder_of(&moves.of(&file.path)).to_owned() } else { moves.of(&start) };
            let old = joined(&start, name);
            let new = moves.of(&old);
            if new != joined(&new_start, name) && program.files().any(|(_, other)| other.path.starts_with(&old)) {
                let name = if new == new_start { ".".into() } else { renamed(name, &new_start, &old, &new) };
                let term = if is_alias { clause.terms.args(path.term).first().copied() } else { Some(path.term) };
                match term.filter(|_| path.is_written) {
                    Some(term) => following.edits.entry(id).or_default().push(respelled(file, clause, term, &name)),
                    None => following.doubts.push((id, clause.span_of(path.term))),
                }
            }
            named.push(old);
        }
    }
    named
}

/// Follows the names of files that stand outside a load: in `exists_source/1`, and in a directive that
/// may hand them to one.
fn follow_names(program: &Program, moves: &Moves, id: FileId, following: &mut Following) {
    let (file, new_file) = (program.file(id), moves.of(&program.file(id).path));
    let (own, new_own) = (folder_of(&file.path), folder_of(&new_file));
    let directives = || file.source.clauses.iter().filter(|clause| clause.directive().is_some());
    let is_loader = |name: Atom| Behaviour::at_any_arity(name, |own| own.loads.is_some() && !own.only_as_directive);
    let loads_others = file.loads.iter().any(|load| load.spec == Spec::Unknown)
        || directives().any(|clause| clause.terms.iter().any(|term| clause.terms.as_atom(term).is_some_and(is_loader)));
    for clause in directives() {
        for (name, args) in clause.terms.iter().filter_map(|term| clause.terms.callable(term)) {
            let is_test = name.as_str() == "exists_source";
            let may_load = loads_others && !matches!(name.as_str(), "module" | "/" | "//" | ":" | "library");
            if !is_test && !may_load {
                continue;
            }
            for &term in args {
                let Spec::Path(name) = Spec::of(&clause.terms, term) else { continue };
                let path = joined(own, &name);
                let Some(old) = program.find(&path.with_added_extension("pl")).or_else(|| program.find(&path)) else {
                    continue;
                };
                let old = program.file(old);
                let (new, span) = (moves.of(&old.path), clause.span_of(term));
                let edits = following.edits.entry(id).or_default();
                if leads_to(new_own, &name, &new) || edits.iter().any(|edit| edit.span.covers(span)) {
                    continue;
                }
                if is_test {
                    edits.push(respelled(file, clause, term, &renamed(&name, new_own, &old.path, &new)));
                } else {
                    following.doubts.push((id, span));
                }
            }
        }
    }
}

/// What a move does to one load.
enum LoadOutcome {
    Kept,
    Edited(Edit),
    Doubtful,
}

/// What becomes of a load of the file `old`. `followed` are the old paths of the folders that the project's own aliases
/// name.
fn follow_load(moves: &Moves, followed: &[PathBuf], file: &File, load: &Load, old: &Path) -> LoadOutcome {
    let (new, new_file) = (moves.of(old), moves.of(&file.path));
    let (own, new_own) = (folder_of(&file.path), folder_of(&new_file));
    let Some(name) = load.spec.path().filter(|_| new != old || new_file != file.path) else { return LoadOutcome::Kept };
    let clause = &file.source.clauses[load.clause as usize];
    let edit =
        |term, folder: &Path| LoadOutcome::Edited(respelled(file, clause, term, &renamed(name, folder, old, &new)));
    if load.how == LoadKind::Implied {
        // A file of tests is found by its name and place, which no edit changes.
        let is_parted = new_own != folder_of(&new)
            || (new.file_stem() == old.file_stem()) != (new_file.file_stem() == file.path.file_stem());
        return if is_parted && matches!(load.spec, Spec::Path(_)) { LoadOutcome::Doubtful } else { LoadOutcome::Kept };
    }
    if let Spec::Alias(..) = load.spec {
        let Some(folder) = old.ancestors().skip(1).find(|folder| leads_to(folder, name, old)) else {
            return if new == old { LoadOutcome::Kept } else { LoadOutcome::Doubtful };
        };
        let new_folder = moves.of(folder);
        let is_pack = folder.ends_with("prolog") && new_folder == moves.of(folder_of(folder)).join("prolog");
        let is_lost = new_folder != folder && !is_pack && !followed.iter().any(|own| own == folder);
        return match *clause.terms.args(load.spec_term) {
            _ if is_lost => LoadOutcome::Doubtful,
            _ if leads_to(&new_folder, name, &new) => LoadOutcome::Kept,
            [path] if !load.is_computed && new.starts_with(&new_folder) => edit(path, &new_folder),
            [_] if !load.is_computed && load.is_in_directive => edit(load.spec_term, new_own),
            _ => LoadOutcome::Doubtful,
        };
    }
    // A load that runs later starts from the working folder, which stays where it is if only the file moves.
    let outermost = clause.directive().and_then(|goal| clause.terms.callable(goal));
    let is_later = !load.is_in_directive
        || outermost.is_some_and(|(name, args)| (name.as_str(), args.len()) == ("initialization", 1));
    let folder = match own.ancestors().find(|folder| leads_to(folder, name, old)) {
        Some(folder) if folder != own || (is_later && !load.is_computed) => Some(moves.of(folder)),
        Some(_) => None,
        None if new == old && new_own == own => return LoadOutcome::Kept,
        None => None,
    };
    let folder = folder.filter(|folder| new_own.starts_with(folder)).unwrap_or_else(|| new_own.to_owned());
    let is_found = new.extension() == old.extension() || new.extension().is_some_and(|own| own == "pl");
    if leads_to(&folder, name, &new) && is_found {
        LoadOutcome::Kept
    } else if load.is_computed {
        LoadOutcome::Doubtful
    } else {
        edit(load.spec_term, &folder)
    }
}

/// The edits to make before each of `moves`, from an old path to a new one, is made.
pub(crate) fn follow(program: &Program, moves: &[(PathBuf, PathBuf)]) -> Following {
    let (moves, mut following, mut followed) = (Moves(moves), Following::default(), Vec::new());
    for (id, _) in program.files() {
        followed.extend(follow_aliases(program, &moves, id, &mut following));
    }
    for (id, file) in program.files() {
        for (load, target) in program.loads(id).filter_map(|(load, link)| Some((load, link.file()?))) {
            match follow_load(&moves, &followed, file, load, &program.file(target).path) {
                LoadOutcome::Kept => {}
                LoadOutcome::Edited(edit) if !file.is_entry_list() => following.edits.entry(id).or_default().push(edit),
                LoadOutcome::Edited(_) | LoadOutcome::Doubtful => {
                    following.doubts.push((id, file.source.clauses[load.clause as usize].span_of(load.spec_term)))
                }
            }
        }
        follow_names(program, &moves, id, &mut following);
    }
    following.edits.retain(|_, edits| {
        edits.sort_by_key(|edit| edit.span);
        edits.dedup_by_key(|edit| edit.span);
        !edits.is_empty()
    });
    following
}
