//! Interned text.

use std::fmt;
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

struct Interner {
    ids: DashMap<&'static str, u32, FxBuildHasher>,
    texts: boxcar::Vec<&'static str>,
}

/// The first entries of `KNOWN` are symbols that no text spells.
const RESERVED: usize = 3;

static INTERNER: LazyLock<Interner> = LazyLock::new(|| Interner {
    ids: (0..).zip(KNOWN).skip(RESERVED).map(|(id, text)| (*text, id)).collect(),
    texts: KNOWN.iter().copied().collect(),
});

impl Atom {
    /// The empty list. As in SWI-Prolog, it differs from the atom `'[]'`.
    pub const NIL: Atom = atoms::NIL;
    /// The functor of a list cell, `'[|]'`.
    pub const CONS: Atom = atoms::CONS;

    /// The atom with this text.
    pub fn new(text: &str) -> Atom {
        let interner = &*INTERNER;
        if let Some(id) = interner.ids.get(text) {
            return Atom(*id);
        }
        let text: &'static str = Box::leak(text.into());
        Atom(*interner.ids.entry(text).or_insert_with(|| interner.texts.push(text) as u32))
    }

    /// The text, without quotes.
    pub fn as_str(self) -> &'static str {
        INTERNER.texts[self.0 as usize]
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

macro_rules! known_atoms {
    ($($name:ident = $text:literal,)*) => {
        const KNOWN: &[&str] = &[$($text),*];

        /// Atoms that can stand in a pattern.
        pub(crate) mod atoms {
            #[allow(non_camel_case_types, clippy::upper_case_acronyms)]
            enum Id { $($name),* }
            $(pub(crate) const $name: super::Atom = super::Atom(Id::$name as u32);)*
        }
    };
}

known_atoms! {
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
