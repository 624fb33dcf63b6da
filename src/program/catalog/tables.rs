//! Which built-ins, libraries and operators each Prolog system has. The tables in `data/` are printed from the real
//! systems by the scripts in `scripts/`.

use std::path::Path;
use std::sync::{LazyLock, OnceLock};

use rustc_hash::FxHashMap;

use super::meta::Meta;
use crate::program::indicator::Key;
use crate::syntax::{Declaration, Specifier, Syntax, System};
use crate::term::Atom;

/// A predicate that the system or a standard library provides.
#[derive(Debug)]
pub(crate) struct Builtin {
    pub key: Key,
    /// The text of its name, which is matched against at almost every call.
    pub name: &'static str,
    flags: &'static str,
    is_built_in: bool,
    pub meta: Vec<Meta>,
    arguments: Option<&'static str>,
    /// Its source, under the installation's home.
    pub file: Option<&'static str>,
    /// The library's name and module; `system` for a built-in.
    pub library: &'static str,
    pub module: Atom,
    /// Whether it may change its arguments destructively.
    pub mutates: bool,
    /// SWI-Prolog 10 has it, and 9.0 does not.
    pub is_new: bool,
}

#[derive(Debug)]
pub(crate) struct Library {
    /// What goes inside `library(…)`.
    pub name: &'static str,
    pub module: Atom,
    pub file: Option<&'static str>,
    flags: &'static str,
    /// SWI-Prolog 10 has it, and 9.0 does not.
    pub is_new: bool,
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
    /// The same for the built-ins and the hooks of `user` alone, which every call is looked up in.
    system: FxHashMap<Key, (u32, u32)>,
    at_hand: OnceLock<Vec<(Key, bool)>>,
    double_quotes: Option<&'static str>,
}

/// The systems that a file may be found to be for.
pub(in crate::program) const CANDIDATES: [System; 5] =
    [System::Swi, System::Scryer, System::Trealla, System::Gnu, System::Sicstus];

const SWI: &str = include_str!("data/swi.tsv");
const SWI_10: &str = include_str!("data/swi10.tsv");
const SWI_EXTRA: &str = include_str!("data/swi_extra.tsv");
const ISO: &str = include_str!("data/iso.tsv");
const SCRYER: &str = include_str!("data/scryer.tsv");
const TREALLA: &str = include_str!("data/trealla.tsv");
const GNU: &str = include_str!("data/gnu.tsv");
const SICSTUS: &str = include_str!("data/sicstus.tsv");

impl PartialEq for Library {
    fn eq(&self, other: &Library) -> bool {
        std::ptr::eq(self, other)
    }
}

impl std::hash::Hash for Library {
    fn hash<H: std::hash::Hasher>(&self, hasher: &mut H) {
        std::ptr::hash(self, hasher);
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
        self.is_built_in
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

    /// Whether it can be called without an import, because it is built in or autoloaded.
    pub fn is_at_hand(&self) -> bool {
        self.is_system() || self.is_autoloaded()
    }

    /// Whether it is a part of XPCE, SWI-Prolog's graphical toolkit.
    pub fn is_of_xpce(&self) -> bool {
        self.file.is_some_and(|file| file.starts_with("xpce/"))
    }

    pub fn argument_names(&self) -> Option<Vec<&'static str>> {
        let standard = || Catalog::of(System::Iso).providers(self.key).find_map(|other| other.arguments);
        Some(self.arguments.or_else(|| self.file.is_none().then(standard)?)?.split(',').collect())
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
            || Catalog::of(System::Swi).providers(self.key).next() == Some(self)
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

    /// Whether the table may lack some of its exports.
    pub fn is_partial(&self) -> bool {
        self.flags.contains("partial")
    }

    /// Whether its predicates may change their arguments in place.
    pub fn mutates(&self) -> bool {
        self.flags.contains("mutates")
    }

    pub fn get(&self, key: Key) -> Option<&Builtin> {
        self.predicates.iter().find(|builtin| builtin.key == key)
    }
}

pub(in crate::program) fn fields<const N: usize>(line: &'static str) -> [&'static str; N] {
    let mut fields = line.split('\t');
    std::array::from_fn(|_| fields.next().unwrap_or("-"))
}

fn present(field: &'static str) -> Option<&'static str> {
    Some(field).filter(|&field| field != "-")
}

impl Catalog {
    pub fn of(system: System) -> &'static Catalog {
        static CATALOGS: [OnceLock<Catalog>; 6] = [const { OnceLock::new() }; 6];
        let (index, tables): (usize, &[&str]) = match system {
            System::Swi | System::Xsb => (0, &[SWI, SWI_10, SWI_EXTRA]),
            System::Scryer => (1, &[SCRYER]),
            System::Trealla => (2, &[TREALLA]),
            System::Gnu => (3, &[GNU]),
            System::Sicstus => (4, &[SICSTUS]),
            System::Iso => (5, &[ISO, SCRYER, TREALLA, GNU, SICSTUS]),
        };
        CATALOGS[index].get_or_init(|| {
            let mut catalog = Catalog::default();
            for (n, table) in tables.iter().enumerate() {
                catalog.add(table, system == System::Iso && n > 0, system != System::Iso && n == 1);
            }
            catalog
        })
    }

    /// Whether any system has the predicate, built in or in a library.
    pub fn any_has(key: Key) -> bool {
        CANDIDATES.iter().any(|&system| Catalog::of(system).by_key.contains_key(&key))
    }

    /// The syntax at the start of a file.
    pub fn syntax(system: System) -> Syntax {
        static SYNTAXES: [OnceLock<Syntax>; 7] = [const { OnceLock::new() }; 7];
        let of_table = || {
            let catalog = Catalog::of(system);
            let mut syntax = Syntax::of(system, &catalog.sections[0].operators);
            if let Some(value) = catalog.double_quotes {
                syntax.set_flag("double_quotes", value);
            }
            syntax
        };
        match system {
            System::Swi | System::Iso => Syntax::new(system.family()),
            _ => SYNTAXES[system as usize].get_or_init(of_table).clone(),
        }
    }

    /// The section for a `library` row, which an earlier table may have opened.
    fn section(
        &mut self,
        [_, names, module, file, flags, ..]: [&'static str; 7],
        opens_table: bool,
        is_new: bool,
    ) -> usize {
        let (name, module) = (names.split(',').next().unwrap_or(names), Atom::new(present(module).unwrap_or("user")));
        let is_library = !opens_table && module != crate::term::atoms::USER;
        let known = match is_library {
            true => self.by_name.get(name).copied(),
            false => self.sections.iter().position(|own| (own.name, own.module) == (name, module)),
        };
        let section = known.unwrap_or_else(|| {
            let (operators, predicates) = (Vec::new(), Vec::new());
            self.sections.push(Library { name, module, file: present(file), flags, is_new, operators, predicates });
            self.sections.len() - 1
        });
        for name in names.split(',').filter(|_| is_library) {
            self.by_name.entry(name).or_insert(section);
        }
        section
    }

    /// Adds the rows of a table that are not there yet.
    ///
    /// The dialect `iso` is the union of several systems' tables. One of those (`is_one_of_several`) cannot say that a
    /// predicate is protected in them all. `is_all_new` marks the table of what SWI-Prolog 10 has added.
    fn add(&mut self, table: &'static str, is_one_of_several: bool, is_all_new: bool) {
        let (mut section, mut opens_table, is_first) = (0, true, self.sections.is_empty());
        let mut is_new = is_all_new;
        for row in table.lines().map(fields::<7>) {
            match row {
                ["library", _, _, _, flags, ..] => {
                    is_new = is_all_new || flags.contains("new");
                    section = self.section(row, std::mem::take(&mut opens_table), is_new);
                }
                ["flag", "double_quotes", value, ..] => self.double_quotes = Some(value),
                ["op", priority, specifier, name, ..] => {
                    if let (Ok(priority), Some(specifier)) = (priority.parse(), Specifier::parse(specifier)) {
                        let name = if name == "[]" { Atom::NIL } else { Atom::new(name) };
                        let operators = &mut self.sections[section].operators;
                        let is_known =
                            |own: &Declaration| own.name == name && own.specifier.fixity() == specifier.fixity();
                        if is_first || !operators.iter().any(is_known) {
                            operators.push(Declaration { priority, specifier, name });
                        }
                    }
                }
                ["pred", name, arity, flags, meta, arguments, file] => {
                    let key = Key { name: Atom::new(name), arity: arity.parse().unwrap_or(0) };
                    let (places, library) = (self.by_key.entry(key).or_default(), &mut self.sections[section]);
                    let known =
                        places.iter().find(|place| place.0 == section).map(|&(_, row)| &library.predicates[row]);
                    if known.is_some_and(|known| known.is_autoloaded() || !flags.contains('a')) {
                        continue;
                    }
                    places.push((section, library.predicates.len()));
                    if section == 0 || library.name == "user" {
                        self.system.entry(key).or_insert((section as u32, library.predicates.len() as u32));
                    }
                    library.predicates.push(Builtin {
                        key,
                        name,
                        flags: if is_one_of_several && flags.contains('p') { "-" } else { flags },
                        meta: present(meta).map_or(Vec::new(), |meta| meta.split(',').map(Meta::parse).collect()),
                        arguments: present(arguments),
                        file: present(file).or(library.file),
                        library: library.name,
                        module: library.module,
                        mutates: library.mutates(),
                        is_built_in: section == 0,
                        is_new,
                    });
                }
                _ => {}
            }
        }
    }

    pub fn library(&self, name: &str) -> Option<&Library> {
        Some(&self.sections[*self.by_name.get(name)?])
    }

    pub fn libraries(&self) -> impl Iterator<Item = &Library> {
        self.sections.iter().filter(|library| self.library(library.name) == Some(library))
    }

    /// The standard library whose source is the file at `path`, which declares `module`. A file of the same name that
    /// exports mostly other predicates is the user's own.
    pub fn library_at(&self, path: &Path, module: Atom, exports: &[Key]) -> Option<&Library> {
        let is_source = |file: &str| path.ends_with(file.strip_prefix("library/").unwrap_or(file));
        let is_alike =
            |library: &&Library| 2 * exports.iter().filter(|&&key| library.get(key).is_some()).count() >= exports.len();
        let mut namesakes = self.sections.iter().filter(|own| own.module == module && own.file.is_some_and(is_source));
        namesakes.find(is_alike)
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
        let &(section, row) = self.system.get(&key)?;
        Some(&self.sections[section as usize].predicates[row as usize])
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
