//! Interned text.

use std::borrow::Borrow;
use std::cell::Cell;
use std::fmt;
use std::hash::{BuildHasher, Hash, Hasher};
use std::sync::LazyLock;

use dashmap::DashMap;
use rustc_hash::FxBuildHasher;

/// Interned text: the name of an atom, functor or variable. Copying and comparing cost nothing.
///
/// The text is kept until the process ends.
///
/// ```
/// use hornlens::term::Atom;
///
/// assert_eq!(Atom::new("tea"), Atom::new("tea"));
/// assert_eq!(Atom::new("tea").as_str(), "tea");
/// ```
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Atom(u32);

/// The first three entries of `KNOWN` (`NIL`, `DICT` and `QUASI`) are left out of `ATOMS`. So they differ from the
/// atoms that `Atom::new` makes of the same text.
const RESERVED: usize = 3;

static TEXTS: LazyLock<boxcar::Vec<&'static str>> = LazyLock::new(|| KNOWN.iter().copied().collect());

static ATOMS: LazyLock<DashMap<ByText, (), FxBuildHasher>> =
    LazyLock::new(|| (RESERVED..KNOWN.len()).map(|id| (ByText(Atom(id as u32)), ())).collect());

/// An atom as a key of `ATOMS`, hashed and compared by its text. It takes a sixth of the room of an entry that holds
/// both a `&str` and an atom.
struct ByText(Atom);

impl Borrow<str> for ByText {
    fn borrow(&self) -> &str {
        self.0.as_str()
    }
}

impl Hash for ByText {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        self.0.as_str().hash(hasher);
    }
}

impl PartialEq for ByText {
    fn eq(&self, other: &ByText) -> bool {
        self.0.as_str() == other.0.as_str()
    }
}

impl Eq for ByText {}

/// The size of each of the two caches below, in which a new text replaces the one in its slot. More slots would mean
/// fewer collisions, but every thread has its own: these take 40 KiB in all.
const RECENT_SLOTS: usize = 2048;

thread_local! {
    /// Short texts that this thread has asked for, each packed into a number. Most names come again
    /// soon, and are then found without a lock.
    static RECENT: [Cell<(u64, u32, Atom)>; RECENT_SLOTS] =
        const { [const { Cell::new((0, 0, atoms::NIL)) }; RECENT_SLOTS] };
    /// The same for longer texts, by their hash. `[]` marks a free slot, since it is short.
    static RECENT_LONG: [Cell<Atom>; RECENT_SLOTS] = const { [const { Cell::new(atoms::NIL) }; RECENT_SLOTS] };
}

/// Packs a short text into a number that no other text has, and that is not 0. A leading 1 and up to 11 bytes fit in
/// the 96 bits.
fn packed(text: &str) -> Option<(u64, u32)> {
    let number = (text.len() <= 11).then(|| text.bytes().fold(1, |number, byte| number << 8 | u128::from(byte)))?;
    Some((number as u64, (number >> 64) as u32))
}

impl Atom {
    /// The empty list. As in SWI-Prolog, it differs from the atom `'[]'`.
    pub const NIL: Atom = atoms::NIL;
    /// The functor of a list cell, `'[|]'`.
    pub const CONS: Atom = atoms::CONS;

    /// The atom with this text.
    pub fn new(text: &str) -> Atom {
        let Some((low, high)) = packed(text) else { return Atom::long(text) };
        RECENT.with(|recent| {
            let slot = &recent[FxBuildHasher.hash_one((low, high)) as usize % RECENT_SLOTS];
            match slot.get() {
                (a, b, atom) if (a, b) == (low, high) => atom,
                _ => {
                    let atom = Atom::intern(text);
                    slot.set((low, high, atom));
                    atom
                }
            }
        })
    }

    /// The atom with this text, if there is one already.
    pub(crate) fn existing(text: &str) -> Option<Atom> {
        ATOMS.get(text).map(|known| known.key().0)
    }

    fn long(text: &str) -> Atom {
        RECENT_LONG.with(|recent| {
            let slot = &recent[FxBuildHasher.hash_one(text) as usize % RECENT_SLOTS];
            if slot.get().as_str() != text {
                slot.set(Atom::intern(text));
            }
            slot.get()
        })
    }

    fn intern(text: &str) -> Atom {
        if let Some(known) = ATOMS.get(text) {
            return known.key().0;
        }
        // If another thread adds the same text meanwhile, its atom is the one, and this is never used.
        let new = Atom(TEXTS.push(Box::leak(text.into())) as u32);
        ATOMS.entry(ByText(new)).or_insert(()).key().0
    }

    /// The text, without quotes.
    #[inline]
    pub fn as_str(self) -> &'static str {
        TEXTS[self.0 as usize]
    }
}

impl super::table::Numbered for Atom {
    fn number(self) -> usize {
        self.0 as usize
    }
}

impl fmt::Debug for Atom {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Debug::fmt(self.as_str(), f)
    }
}

impl fmt::Display for Atom {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.as_str())
    }
}

/// Defines `KNOWN`, the texts that an interner must begin with, and a module with a constant for the number of each.
macro_rules! known_names {
    ($(#[$doc:meta])* mod $module:ident: $kind:ident; $($name:ident = $text:literal,)*) => {
        const KNOWN: &[&str] = &[$($text),*];

        $(#[$doc])*
        pub(crate) mod $module {
            #[allow(non_camel_case_types, clippy::upper_case_acronyms)]
            enum Id { $($name),* }
            $(pub(crate) const $name: super::$kind = super::$kind(Id::$name as u32);)*
        }
    };
}
pub(crate) use known_names;

known_names! {
    /// Atoms that are constants, so that Rust code can `match` on them.
    mod atoms: Atom;
    NIL = "[]",
    // A dict is a compound of its tag, then each key and value, with the keys in a fixed order.
    DICT = "dict",
    // A quasi quotation is a compound of its syntax term and its raw text.
    QUASI = "quasi_quotation",
    CONS = "[|]",
    CURLY = "{}",
    COMMA = ",",
    SEMICOLON = ";",
    BAR = "|",
    BARS = "||",
    APPLY = "$apply",
    NECK = ":-",
    QUERY = "?-",
    GRAMMAR = "-->",
    SSU = "=>",
    SSU_GRAMMAR = "==>",
    ARROW = "->",
    SOFT_ARROW = "*->",
    NOT = "\\+",
    CUT = "!",
    COLON = ":",
    DOT = ".",
    EQUALS = "=",
    MINUS = "-",
    SLASH = "/",
    SLASHES = "//",
    CARET = "^",
    LAMBDA = ">>",
    BACKSLASH = "\\",
    UNDERSCORE = "_",
    TRUE = "true",
    CALL = "call",
    USER = "user",
    SYSTEM = "system",
    LIBRARY = "library",
    OP = "op",
    AS = "as",
    FILE_SEARCH_PATH = "file_search_path",
    LIBRARY_DIRECTORY = "library_directory",
    END_OF_FILE = "end_of_file",
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn threads_agree_on_atoms_and_each_keeps_its_text() {
        let similar = (0..14).flat_map(|length| ["\0", "\u{1}", "a"].map(|piece| piece.repeat(length)));
        let texts: Vec<String> = similar.chain((0..20_000).map(|n| format!("{n}_suffix"))).collect();
        let intern = || texts.iter().chain(&texts).map(|text| Atom::new(text)).collect::<Vec<Atom>>();
        let (ours, theirs) = std::thread::scope(|scope| {
            let other = scope.spawn(intern);
            (intern(), other.join().unwrap())
        });
        assert!(ours == theirs);
        assert!(ours.iter().zip(texts.iter().cycle()).all(|(atom, text)| atom.as_str() == text));
    }
}
