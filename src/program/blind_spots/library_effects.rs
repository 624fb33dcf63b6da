//! What the expansions of standard libraries do, from `data/expansions.tsv`.

use std::sync::LazyLock;

use super::spot::{BlindSpot, BlindSpotCause, NameAndArity, NameSet, Origin, Trust};
use crate::program::base::Program;
use crate::program::catalog::tables::Library;
use crate::program::files::file::File;
use crate::program::ids::FileId;
use crate::program::indicator::{Key, strip_module};
use crate::program::modules::link::Link;
use crate::syntax::directive_goals;
use crate::term::{Atom, Term, Terms, View, atoms};

struct EffectRow {
    libraries: &'static str,
    kind: &'static str,
    words: Vec<&'static str>,
}

static ROWS: LazyLock<Vec<EffectRow>> = LazyLock::new(|| {
    let row = |line: &'static str| {
        let [libraries, kind, words] = crate::program::catalog::tables::fields(line);
        EffectRow { libraries, kind, words: words.split(' ').filter(|&word| word != "-").collect() }
    };
    include_str!("../catalog/data/expansions.tsv").lines().filter(|line| !line.starts_with('#')).map(row).collect()
});

impl EffectRow {
    fn is_about(&self, library: &Library) -> bool {
        self.libraries.split(' ').any(|name| match name.strip_suffix('*') {
            _ if name == "xpce" => library.rewrites() && library.file.is_some_and(|file| file.starts_with("xpce/")),
            Some(prefix) => library.name.starts_with(prefix),
            None => library.name == name,
        })
    }

    fn names(&self) -> impl Iterator<Item = NameAndArity> {
        self.words.iter().map(|word| (Atom::new(word), None))
    }
}

/// The names of the indicators or heads in the argument of a declaration.
fn declared(terms: &Terms, argument: Term) -> Vec<Atom> {
    let (mut names, mut open) = (Vec::new(), vec![argument]);
    while let Some(term) = open.pop() {
        match terms.view(strip_module(terms, term).1) {
            View::Compound(atoms::COMMA | atoms::CONS, parts) => open.extend(parts),
            View::Compound(atoms::SLASH | atoms::SLASHES | atoms::AS, &[inner, _]) => open.push(inner),
            View::Compound(name, &[inner, _]) if name.as_str() == "#" => open.push(inner),
            View::Atom(name) | View::Compound(name, _) => names.push(name),
            _ => {}
        }
    }
    names
}

/// The predicates that a file's directives define through `declares` rows.
pub(super) fn declared_names(file: &File, library: &Library) -> Vec<NameAndArity> {
    let mut names = Vec::new();
    for row in ROWS.iter().filter(|row| row.kind == "declares" && row.is_about(library)) {
        for clause in &file.source.clauses {
            let goals = directive_goals(clause).into_iter().filter_map(|goal| clause.terms.callable(goal));
            let arguments = goals.filter(|(name, _)| name.as_str() == row.words[0]).filter_map(|(_, all)| all.first());
            for name in arguments.flat_map(|&argument| declared(&clause.terms, argument)) {
                names.extend(row.words[1..].iter().map(|form| (Atom::new(&form.replace('N', name.as_str())), None)));
            }
        }
    }
    names
}

/// Whether the expansion of some library takes a goal or a directive of this name.
pub(in crate::program) fn is_expanded(name: Atom) -> bool {
    ROWS.iter().any(|row| matches!(row.kind, "defines" | "directive") && row.words.contains(&name.as_str()))
}

/// The blind spot of loading a library, if it has one.
pub(in crate::program) fn blind_spot(library: &'static Library, origin: Origin) -> Option<BlindSpot> {
    if !library.defines() && !library.rewrites() && !library.is_partial() {
        return None;
    }
    let mut spot = BlindSpot::new(BlindSpotCause::Library(library), origin, NameSet::Any);
    let (mut defines, mut opens, mut is_known) = (Vec::new(), Vec::new(), false);
    for row in ROWS.iter().filter(|row| row.is_about(library)) {
        is_known = true;
        match row.kind {
            "defines" => defines.extend(row.names()),
            "goals" => spot.goals.extend(row.names()),
            "notation" => opens.extend(row.names()),
            _ => {}
        }
        spot.has_notation |= row.kind == "notation";
        spot.reads_arguments |= matches!(row.kind, "arguments" | "goals");
    }
    if is_known && !library.is_partial() {
        (spot.defines, spot.opens) = (NameSet::Only(defines), NameSet::Only(opens));
    } else if !is_known && library.rewrites() {
        (spot.trust, spot.opens, spot.has_notation) = (Trust::Control, NameSet::Any, true);
    }
    Some(spot)
}

impl Program {
    /// The standard library that a link leads to, whether or not its source is at hand.
    pub fn library_of(&self, link: &Link) -> Option<&'static Library> {
        match *link {
            Link::Library(library) => Some(library),
            Link::File(loaded) => self.file(loaded).library,
            Link::Missing(_) | Link::Unknown => None,
        }
    }

    /// Whether a library that is in memory with this file handles the directive, imported or not.
    pub fn is_handled_directive(&self, id: FileId, key: Key) -> bool {
        ROWS.iter().filter(|row| row.kind == "directive" && row.words.contains(&key.name.as_str())).any(|row| {
            let links = self.loaded_together(id).flat_map(|file| self.loads(file));
            links.filter_map(|(_, link)| self.library_of(link)).any(|library| row.is_about(library))
        })
    }
}
