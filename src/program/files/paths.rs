//! The folders and files that a program computes in the usual ways.
//!
//! ```prolog
//! :- prolog_load_context(directory, Here),
//!    directory_file_path(Here, lib, Lib),
//!    asserta(user:file_search_path(app, Lib)).    % app(x) is ./lib/x
//! ```
//!
//! Nothing is run. A variable is followed to the goals of its clause that make it, and a result is
//! only a place to look.

use super::contents::{Contents, Home, SearchPath};
use super::declarations::{Collector, NamedFolder};
use super::loads::Spec;
use crate::program::bodies::skim;
use crate::program::indicator::Key;
use crate::syntax::Source;
use crate::term::{Atom, Term, Terms, View, atoms};

/// Through how many goals a path is followed. It bounds the recursion; real code builds a path in three or four steps.
const DEEPEST: usize = 12;
/// How many goals are tried for one path in all, since the search branches at each level.
const MOST_STEPS: usize = 2000;

/// Stands for the file that is being loaded, of which only the folder matters.
const THIS_FILE: &str = "./this";

fn changed(spec: Spec, change: impl FnOnce(String) -> String) -> Spec {
    match spec {
        Spec::Path(path) => Spec::Path(change(path)),
        Spec::Alias(alias, path) => Spec::Alias(alias, change(path)),
        Spec::Unknown => Spec::Unknown,
    }
}

fn parent(spec: Spec) -> Spec {
    changed(spec, |path| match path.trim_end_matches('/').rsplit_once('/') {
        Some((folder, name)) if !matches!(name, "." | "..") => folder.into(),
        _ => format!("{path}/.."),
    })
}

fn joined(start: Spec, separator: &str, end: Spec) -> Option<Spec> {
    let Spec::Path(end) = end else { return None };
    Some(changed(start, |start| format!("{start}{separator}{end}")))
}

struct PathSearch<'a> {
    source: &'a Source,
    contents: &'a Contents,
    steps: usize,
}

impl PathSearch<'_> {
    /// The path that a term of a clause stands for.
    fn value(&mut self, clause: u32, term: Term, depth: usize) -> Option<Spec> {
        let terms = &self.source.clauses[clause as usize].terms;
        if terms.as_var(term).is_none() {
            return Some(Spec::of(terms, term)).filter(|spec| *spec != Spec::Unknown);
        }
        // Each variable is made by a goal before the one that takes it.
        let goals = skim::goals(terms, self.contents.rules[clause as usize].body?);
        let is_in_head = self.contents.rules[clause as usize].head.is_some_and(|head| term.index() < head.index());
        let mut earlier = goals.into_iter().filter(|goal| is_in_head || goal.index() < term.index());
        earlier.find_map(|goal| {
            self.steps += 1;
            self.made_by(clause, terms, goal, term, depth.checked_sub(1).filter(|_| self.steps < MOST_STEPS)?)
        })
    }

    /// The path that `goal` binds the variable `wanted` to, if it is a goal that builds paths.
    fn made_by(&mut self, clause: u32, terms: &Terms, goal: Term, wanted: Term, depth: usize) -> Option<Spec> {
        let (name, args) = terms.callable(goal)?;
        let is_it = |term: Term| terms.as_var(term) == terms.as_var(wanted);
        let is_in = |term: Term, name: &str| matches!(terms.view(term), View::Compound(own, &[inner]) if own.as_str() == name && is_it(inner));
        let this_file = || Some(Spec::Path(THIS_FILE.into()));
        let mut value = |term| self.value(clause, term, depth);
        match (name.as_str(), args) {
            ("prolog_load_context", &[key, out]) if is_it(out) => match terms.as_atom(key)?.as_str() {
                "directory" => this_file().map(parent),
                "file" | "source" => this_file(),
                _ => None,
            },
            ("source_file", &[_, out]) | ("source_location", &[out, _]) if is_it(out) => this_file(),
            ("module_property", &[_, property]) if is_in(property, "file") => this_file(),
            ("file_directory_name", &[path, out]) if is_it(out) => value(path).map(parent),
            ("directory_file_path", &[folder, name, out]) if is_it(out) => joined(value(folder)?, "/", value(name)?),
            ("relative_file_name", &[out, file, name]) if is_it(out) => joined(parent(value(file)?), "/", value(name)?),
            ("atom_concat" | "string_concat", &[start, end, out]) if is_it(out) => {
                joined(value(start)?, "", value(end)?)
            }
            ("atomic_list_concat" | "concat_atom", &[parts, ref separator @ .., out]) if is_it(out) => {
                let separator = separator.first().map_or(Some(""), |&own| terms.as_atom(own).map(Atom::as_str))?;
                let mut parts = terms.list_items(parts).0.into_iter();
                let first = value(parts.next()?)?;
                parts.try_fold(first, |path, part| joined(path, separator, value(part)?))
            }
            ("format", &[out, template, values]) if is_in(out, "atom") => {
                let (Spec::Path(template), &[folder]) = (value(template)?, &terms.list_items(values).0[..]) else {
                    return None;
                };
                let rest = template.strip_prefix("~w").or(template.strip_prefix("~a"))?;
                joined(value(folder)?, "", Spec::Path(rest.into()))
            }
            ("absolute_file_name", &[path, out, ref options @ ..]) if is_it(out) => {
                let mut options = options.iter().flat_map(|&options| terms.list_items(options).0);
                let base =
                    options.find_map(|option| terms.callable(option).filter(|own| own.0.as_str() == "relative_to"));
                match (value(path)?, base) {
                    (path @ Spec::Path(_), Some((_, &[base]))) => joined(value(base)?, "/", path),
                    (path, _) => Some(path),
                }
            }
            ("file_search_path", &[alias, out]) if is_it(out) => Some(Spec::Alias(terms.as_atom(alias)?, ".".into())),
            ("=", &[out, other]) if is_it(out) => value(other),
            _ => {
                let place = args.iter().position(|&arg| is_it(arg))?;
                let callee = self.contents.find(Home::File, Key::new(name, args.len()))?;
                let first = *self.contents.predicates[callee as usize].clauses.first()?;
                let head = self.contents.rules[first as usize].head?;
                self.value(first, *self.source.clauses[first as usize].terms.args(head).get(place)?, depth)
            }
        }
    }
}

impl Collector {
    /// Takes in a head that the file defines or asserts, if it adds a folder to an alias.
    pub(super) fn search_path(&mut self, terms: &Terms, head: Term) {
        let (alias, folder) = match terms.callable(head) {
            Some((atoms::FILE_SEARCH_PATH, &[alias, folder])) => (terms.as_atom(alias), folder),
            Some((atoms::LIBRARY_DIRECTORY, &[folder])) => (Some(atoms::LIBRARY), folder),
            _ => return,
        };
        self.folders.extend(alias.map(|alias| NamedFolder { clause: self.clause, alias, folder, suffix: "" }));
    }

    /// Takes in the folder of a pack that a goal attaches, or a folder of such folders.
    pub(super) fn packs(&mut self, folder: Term, are_many: bool) {
        let suffix = if are_many { "/*/prolog" } else { "/prolog" };
        self.folders.push(NamedFolder { clause: self.clause, alias: atoms::LIBRARY, folder, suffix });
    }

    /// Works out the folders of aliases and the files of loads, once all predicates of the file are known.
    pub(super) fn follow_paths(&mut self, source: &Source) {
        let value =
            |contents: &Contents, clause, term| PathSearch { source, contents, steps: 0 }.value(clause, term, DEEPEST);
        for NamedFolder { clause, alias, folder, suffix } in std::mem::take(&mut self.folders) {
            let (terms, rule) = (&source.clauses[clause as usize].terms, self.contents.rules[clause as usize]);
            let found = value(&self.contents, clause, folder);
            let is_certain = terms.is_ground(folder)
                && suffix.is_empty()
                && (rule.body.is_none() || folder.index() > rule.head.map_or(0, Term::index));
            // A folder that is not certain is usually the file's own, or one under it that the clause names.
            let texts = terms.iter().filter(|&term| terms.args(term).is_empty()).map(|term| Spec::of(terms, term));
            let names = texts.filter_map(|spec| if let Spec::Path(name) = spec { Some(name) } else { None }).take(16);
            let guesses = names.chain([".".into()]).map(|name| Spec::Path(name.trim_start_matches('/').into()));
            let guesses = guesses.filter(|_| !is_certain);
            let folders = found.clone().into_iter().chain(guesses).map(|spec| changed(spec, |path| path + suffix));
            let folders = folders.chain((!is_certain || found.is_none()).then_some(Spec::Unknown));
            let path = |spec| SearchPath { alias, folder: spec, clause, term: folder, is_written: is_certain };
            self.contents.search_paths.extend(folders.map(path));
        }
        for index in 0..self.contents.loads.len() {
            let load = &self.contents.loads[index];
            if load.spec == Spec::Unknown
                && let Some(spec) = value(&self.contents, load.clause, load.spec_term)
            {
                let load = &mut self.contents.loads[index];
                (load.spec, load.is_computed) = (spec, true);
            }
        }
    }
}
