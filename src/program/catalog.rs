//! The built-ins and standard libraries of each dialect, from the tables in `data/`.

use std::path::Path;
use std::sync::{LazyLock, OnceLock};

use rustc_hash::FxHashMap;

use super::{Key, Meta};
use crate::syntax::{Declaration, Dialect, Specifier};
use crate::term::Atom;

/// A predicate that the system or a standard library provides.
#[derive(Debug)]
pub(crate) struct Builtin {
    pub key: Key,
    flags: &'static str,
    pub meta: Vec<Meta>,
    arguments: Option<&'static str>,
    /// Its source, under the installation's home.
    pub file: Option<&'static str>,
    /// The library's name and module; `system` for a built-in.
    pub library: &'static str,
    pub module: Atom,
    /// Whether it may change its arguments destructively.
    pub mutates: bool,
}

#[derive(Debug)]
pub(crate) struct Library {
    /// What goes inside `library(…)`.
    pub name: &'static str,
    pub module: Atom,
    pub file: Option<&'static str>,
    flags: &'static str,
    pub operators: Vec<Declaration>,
    pub predicates: Vec<Builtin>,
}

#[derive(Debug, Default)]
pub(crate) struct Catalog {
    /// The built-ins first.
    sections: Vec<Library>,
    by_name: FxHashMap<&'static str, usize>,
    /// Where each predicate is, as section and row, in the order of the table.
    by_key: FxHashMap<Key, Vec<(usize, usize)>>,
    at_hand: OnceLock<Vec<(Key, bool)>>,
}

impl PartialEq for Library {
    fn eq(&self, other: &Library) -> bool {
        std::ptr::eq(self, other)
    }
}

impl PartialEq for Builtin {
    /// A library that reexports a predicate has a row of its own for it.
    fn eq(&self, other: &Builtin) -> bool {
        self.key == other.key && self.file == other.file && (self.file.is_some() || self.library == other.library)
    }
}

impl Builtin {
    pub fn is_nonterminal(&self) -> bool {
        self.flags.contains('n')
    }

    pub fn is_system(&self) -> bool {
        self.module == crate::term::atoms::SYSTEM
    }

    /// Whether a program may not define a predicate of this name and arity.
    pub fn is_protected(&self) -> bool {
        self.flags.contains('p')
    }

    /// Whether programs add clauses to it, as to a hook.
    pub fn is_open(&self) -> bool {
        self.flags.contains('o')
    }

    pub fn is_autoloaded(&self) -> bool {
        self.flags.contains('a')
    }

    /// Whether it can be called without an import.
    pub fn is_at_hand(&self) -> bool {
        self.is_system() || self.is_autoloaded()
    }

    pub fn argument_names(&self) -> Option<Vec<&'static str>> {
        Some(self.arguments?.split(',').collect())
    }

    /// A signature with modes, and a description in one line.
    pub fn summary(&self) -> Option<(&'static str, &'static str)> {
        type Summaries = FxHashMap<(&'static str, u32), (&'static str, &'static str)>;
        static SUMMARIES: LazyLock<Summaries> = LazyLock::new(|| {
            let rows = include_str!("data/summaries.tsv").lines().map(fields::<4>);
            rows.filter_map(|[name, arity, signature, text]| Some(((name, arity.parse().ok()?), (signature, text))))
                .collect()
        });
        // Another library may have a predicate of the same name that does something else.
        let is_usual = self.file.is_none()
            || Catalog::of(Dialect::Swi).providers(self.key).next() == Some(self)
            || self.is_autoloaded();
        SUMMARIES.get(&self.key.parts()).copied().filter(|_| is_usual)
    }
}

impl Library {
    /// Whether its expansion can change the meaning of a program's own clauses.
    pub fn rewrites(&self) -> bool {
        self.flags.contains("rewrites")
    }

    /// Whether its expansion can make predicates that have no visible head.
    pub fn defines(&self) -> bool {
        // What `library(record)` makes is worked out exactly.
        self.flags.contains("defines") && self.name != "record"
    }

    /// Whether its predicates may change their arguments in place.
    pub fn mutates(&self) -> bool {
        self.flags.contains("mutates")
    }

    pub fn get(&self, key: Key) -> Option<&Builtin> {
        self.predicates.iter().find(|builtin| builtin.key == key)
    }
}

fn fields<const N: usize>(line: &'static str) -> [&'static str; N] {
    let mut fields = line.split('\t');
    std::array::from_fn(|_| fields.next().unwrap_or("-"))
}

fn present(field: &'static str) -> Option<&'static str> {
    Some(field).filter(|&field| field != "-")
}

impl Catalog {
    pub fn of(dialect: Dialect) -> &'static Catalog {
        static SWI: LazyLock<Catalog> = LazyLock::new(|| Catalog::parse(include_str!("data/swi.tsv")));
        static ISO: LazyLock<Catalog> = LazyLock::new(|| Catalog::parse(include_str!("data/iso.tsv")));
        if dialect == Dialect::Iso { &ISO } else { &SWI }
    }

    fn parse(table: &'static str) -> Catalog {
        let mut catalog = Catalog::default();
        for line in table.lines() {
            let section = catalog.sections.len();
            match (fields::<7>(line), catalog.sections.last_mut()) {
                (["library", names, module, file, flags, ..], _) => {
                    let is_library = section > 0 && module != "user";
                    catalog.by_name.extend(names.split(',').filter(|_| is_library).map(|name| (name, section)));
                    let (name, module) =
                        (names.split(',').next().unwrap_or(names), Atom::new(present(module).unwrap_or("user")));
                    catalog.sections.push(Library {
                        name,
                        module,
                        file: present(file),
                        flags,
                        operators: vec![],
                        predicates: vec![],
                    });
                }
                (["op", priority, specifier, name, ..], Some(library)) => {
                    if let (Ok(priority), Some(specifier)) = (priority.parse(), Specifier::parse(specifier)) {
                        let name = if name == "[]" { Atom::NIL } else { Atom::new(name) };
                        library.operators.push(Declaration { priority, specifier, name });
                    }
                }
                (["pred", name, arity, flags, meta, arguments, file], Some(library)) => {
                    let key = Key { name: Atom::new(name), arity: arity.parse().unwrap_or(0) };
                    catalog.by_key.entry(key).or_default().push((section - 1, library.predicates.len()));
                    library.predicates.push(Builtin {
                        key,
                        flags,
                        meta: present(meta).map_or(Vec::new(), |meta| meta.split(',').map(Meta::parse).collect()),
                        arguments: present(arguments),
                        file: present(file).or(library.file),
                        library: library.name,
                        module: library.module,
                        mutates: library.mutates(),
                    });
                }
                _ => {}
            }
        }
        catalog
    }

    pub fn library(&self, name: &str) -> Option<&Library> {
        Some(&self.sections[*self.by_name.get(name)?])
    }

    pub fn libraries(&self) -> impl Iterator<Item = &Library> {
        self.sections.iter().filter(|library| self.library(library.name) == Some(library))
    }

    /// The standard library that the file at `path`, which declares `module`, is the source of.
    pub fn library_at(&self, path: &Path, module: Atom) -> Option<&Library> {
        let is_source = |file: &str| path.ends_with(file.strip_prefix("library/").unwrap_or(file));
        self.sections.iter().find(|library| library.module == module && library.file.is_some_and(is_source))
    }

    pub fn module(&self, module: Atom) -> Option<&Library> {
        self.sections[1..].iter().find(|library| library.module == module)
    }

    /// The built-in and the library predicates with this name and arity.
    pub fn providers(&self, key: Key) -> impl Iterator<Item = &Builtin> {
        self.by_key.get(&key).into_iter().flatten().map(|&(section, row)| &self.sections[section].predicates[row])
    }

    /// The built-in, or the hook that every program has.
    pub fn system(&self, key: Key) -> Option<&Builtin> {
        let &(section, row) = self.by_key.get(&key)?.first()?;
        let library = &self.sections[section];
        (section == 0 || library.name == "user").then(|| &library.predicates[row])
    }

    pub fn autoloaded(&self, key: Key) -> Option<&Builtin> {
        self.providers(key).find(|builtin| builtin.is_autoloaded())
    }

    /// What can be called without an import, each with whether it is a nonterminal.
    pub fn at_hand(&self) -> &[(Key, bool)] {
        self.at_hand.get_or_init(|| {
            let at_hand = self.predicates().filter(|builtin| builtin.is_at_hand());
            at_hand.map(|builtin| (builtin.key, builtin.is_nonterminal())).collect()
        })
    }

    pub fn predicates(&self) -> impl Iterator<Item = &Builtin> {
        self.sections.iter().flat_map(|library| &library.predicates)
    }
}
