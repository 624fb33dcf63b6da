//! The goals that load other files.

use std::fmt;
use std::path::Path;

use crate::program::catalog::behaviour::{Behaviour, LoadKind};
use crate::program::indicator::{Indicator, Key};
use crate::syntax::Declaration;
use crate::term::{Atom, Literal, Term, Terms, View, atoms};

/// A file as a program names it.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Spec {
    Path(String),
    /// `library(lists)` and the like.
    Alias(Atom, String),
    /// Known only at run time.
    Unknown,
}

/// One item of an import list.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Import {
    pub indicator: Indicator,
    /// The name after `as`, and its term.
    pub alias: Option<(Atom, Term)>,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Imports {
    Only(Vec<Import>),
    /// With no items, everything.
    Except(Vec<Import>),
}

/// One file that a goal loads. A goal with a list of files gives one for each.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Load {
    pub clause: u32,
    pub goal: Term,
    pub spec_term: Term,
    pub spec: Spec,
    pub how: LoadKind,
    pub imports: Imports,
    /// The names in the `op/3` patterns of the import list; `None` stands for any.
    pub(in crate::program) operators: Vec<Option<Atom>>,
    /// Whether it always runs when the file is loaded.
    pub certain: bool,
    /// Whether it stands in a directive, and so runs while the file is loaded if it runs at all.
    pub is_in_directive: bool,
    /// `None` if it loads into the file's own module; otherwise the module that it names, or `Some(None)` for a
    /// computed one.
    pub module: Option<Option<Atom>>,
    /// Whether its `spec` is worked out from other goals, and may be wrong.
    pub is_computed: bool,
}

impl Imports {
    /// The predicates that the list names.
    pub fn items(&self) -> &[Import] {
        let (Imports::Only(items) | Imports::Except(items)) = self;
        items
    }
}

impl fmt::Display for Spec {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Spec::Path(path) => f.write_str(path),
            Spec::Alias(alias, path) => write!(f, "{alias}({path})"),
            Spec::Unknown => f.write_str("_"),
        }
    }
}

/// The text of `a/b/'c d'`.
fn path_text(terms: &Terms, mut term: Term) -> Option<String> {
    let segment = |term| match terms.view(term) {
        View::Atom(text) | View::Literal(Literal::String(text)) => Some(text.as_str()),
        _ => None,
    };
    let mut segments = Vec::new();
    while let View::Compound(atoms::SLASH, &[folder, name]) = terms.view(term) {
        segments.push(segment(name)?);
        term = folder;
    }
    segments.push(segment(term)?);
    segments.reverse();
    Some(segments.join("/"))
}

impl Spec {
    /// The path, without the alias that it may stand under.
    pub fn path(&self) -> Option<&str> {
        match self {
            Spec::Path(path) | Spec::Alias(_, path) => Some(path),
            Spec::Unknown => None,
        }
    }

    pub fn of(terms: &Terms, term: Term) -> Spec {
        let spec = match terms.view(term) {
            View::Compound(alias, &[path]) => path_text(terms, path).map(|path| Spec::Alias(alias, path)),
            _ => path_text(terms, term).map(Spec::Path),
        };
        spec.unwrap_or(Spec::Unknown)
    }

    /// The name inside `library(…)`.
    pub fn library(&self) -> Option<&str> {
        match self {
            Spec::Alias(atoms::LIBRARY, name) => Some(name.strip_suffix(".pl").unwrap_or(name)),
            _ => None,
        }
    }
}

fn import_list(terms: &Terms, list: Option<Term>) -> (Imports, Vec<Option<Atom>>) {
    let (only, list) = match list.map(|list| (list, terms.view(list))) {
        Some((_, View::Compound(name, &[list]))) if name.as_str() == "except" => (false, list),
        Some((list, View::Compound(atoms::CONS, _) | View::Atom(atoms::NIL))) => (true, list),
        _ => return (Imports::Except(Vec::new()), Vec::new()),
    };
    let (mut imports, mut operators) = (Vec::new(), Vec::new());
    for item in terms.list_items(list).0 {
        let (named, alias) = match terms.view(item) {
            View::Compound(atoms::AS, &[named, alias]) => (named, terms.as_atom(alias).map(|name| (name, alias))),
            View::Compound(atoms::OP, &[_, _, name]) => {
                operators.push(terms.as_atom(name));
                continue;
            }
            _ => (item, None),
        };
        imports.extend(Indicator::of(terms, named).map(|indicator| Import { indicator, alias }));
    }
    (if only { Imports::Only(imports) } else { Imports::Except(imports) }, operators)
}

impl Load {
    /// The loads that `goal` does, as if it were a directive of the first clause.
    pub(in crate::program) fn all(terms: &Terms, goal: Term, is_directive: bool) -> Vec<Load> {
        let View::Compound(name, args @ [first, ..]) = terms.view(goal) else { return Vec::new() };
        let load = |spec_term, spec, how, list| {
            let (imports, operators) = import_list(terms, list);
            let (prefix, inner) = crate::program::indicator::strip_module(terms, *first);
            let module = (inner != *first).then(|| prefix.ok().flatten());
            let (certain, is_in_directive) = (is_directive, is_directive);
            Load {
                clause: 0,
                goal,
                spec_term,
                spec,
                how,
                imports,
                operators,
                certain,
                is_in_directive,
                module,
                is_computed: false,
            }
        };
        let implied = |name: String| vec![load(goal, Spec::Alias(atoms::LIBRARY, name), LoadKind::Implied, None)];
        let behaviour = Behaviour::of_goal(terms, goal);
        let (how, specs, list) = match (name.as_str(), args.len()) {
            _ if let Some(how) = behaviour.loads.filter(|_| is_directive || !behaviour.only_as_directive) => {
                match *args {
                    // `use_module/3` has a module before these two.
                    [.., specs, list] if how.takes_import_list() => (how, specs, Some(list)),
                    _ => (how, *first, None),
                }
            }
            _ if !is_directive => return Vec::new(),
            ("[|]", 2) => (LoadKind::Consult, goal, None),
            ("pce_begin_class" | "pce_extend_class" | "emacs_begin_mode" | "emacs_extend_mode", _) => {
                return implied("pce".into());
            }
            ("expects_dialect", 1) => match terms.as_atom(*first).filter(|dialect| dialect.as_str() != "swi") {
                Some(dialect) => return implied(format!("dialect/{dialect}")),
                None => return Vec::new(),
            },
            _ => return Vec::new(),
        };
        let unqualified = |term| crate::program::indicator::strip_module(terms, term).1;
        let (mut items, tail) = terms.list_items(unqualified(specs));
        if terms.as_atom(tail) != Some(atoms::NIL) {
            items.push(tail);
        }
        items.into_iter().map(unqualified).map(|item| load(item, Spec::of(terms, item), how, list)).collect()
    }

    /// The link from a file of tests to the file that it tests. It stands at `term` of the first clause.
    /// A file that loads it itself, or is a module, needs none unless it is `name.plt`.
    pub(super) fn of_tested_file(path: &Path, term: Term, own: &[Load], is_module: bool) -> Option<Load> {
        let stem = path.file_stem()?.to_str()?;
        let affixed = ["_tests", "_test", "-tests", "-test", ".test"].iter().find_map(|end| stem.strip_suffix(end));
        let affixed = affixed.or(["test_", "tests_", "test-"].iter().find_map(|start| stem.strip_prefix(start)));
        let loads = |name: &str| {
            let is_it = |path: &str| Path::new(path).file_stem().is_some_and(|stem| stem == name);
            own.iter().any(|load| load.spec.path().is_some_and(is_it))
        };
        let name = match affixed {
            Some(name) if !is_module && !loads(name) => name,
            _ if path.extension()? == "plt" => stem,
            _ => return None,
        };
        let (name, imports, operators) = (format!("{name}.pl"), Imports::Except(Vec::new()), Vec::new());
        Some(Load {
            clause: 0,
            goal: term,
            spec_term: term,
            spec: Spec::Path(name),
            how: LoadKind::Implied,
            imports,
            operators,
            certain: false,
            is_in_directive: false,
            module: None,
            is_computed: false,
        })
    }

    pub(in crate::program) fn is_of_tested_file(&self) -> bool {
        self.how == LoadKind::Implied && matches!(self.spec, Spec::Path(_))
    }

    /// Whether the operator, which the loaded module exports, is imported.
    pub(in crate::program) fn imports_operator(&self, operator: &Declaration) -> bool {
        let is_listed = self.operators.iter().any(|name| name.is_none_or(|name| name == operator.name));
        self.how != LoadKind::Autoload && is_listed == matches!(self.imports, Imports::Only(_))
    }

    /// The names under which the exported predicate `key` is imported.
    pub fn imported_as(&self, key: Key) -> impl Iterator<Item = Key> {
        let only = matches!(self.imports, Imports::Only(_));
        let listed = self.imports.items().iter().filter(move |item| item.indicator.key == key);
        let unlisted = (!only && listed.clone().next().is_none()).then_some(key);
        let renamed = move |item: &Import| item.alias.map(|(name, _)| Key { name, ..key }).or(only.then_some(key));
        listed.filter_map(renamed).chain(unlisted)
    }

    /// Whether the two load the same things in the same way, wherever they stand.
    pub(super) fn same_effect(&self, other: &Load) -> bool {
        let manner = |load: &Load| (load.how, load.certain, load.is_in_directive, load.module, load.is_computed);
        (&self.spec, &self.imports, &self.operators, manner(self))
            == (&other.spec, &other.imports, &other.operators, manner(other))
    }
}
