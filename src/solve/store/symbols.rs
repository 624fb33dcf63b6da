//! The texts of one run's atoms and strings.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use crate::term::{Atom, atoms};

/// A text in a run's [`Symbols`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Sym(u32);

macro_rules! known_symbols {
    ($($name:ident = $text:literal,)*) => {
        const KNOWN: &[&str] = &[$($text),*];

        /// Symbols that can stand in a pattern.
        pub(crate) mod syms {
            #[allow(non_camel_case_types, clippy::upper_case_acronyms)]
            enum Id { $($name),* }
            $(pub(crate) const $name: super::Sym = super::Sym(Id::$name as u32);)*
        }
    };
}

known_symbols! {
    NIL = "[]", CONS = "[|]", CURLY = "{}", COMMA = ",", SEMICOLON = ";", BAR = "|", ARROW = "->", SOFT_ARROW = "*->",
    NOT = "\\+", CUT = "!", TRUE = "true", CALL = "call", PHRASE = "phrase", COLON = ":", NECK = ":-",
    EQUALS = "=", PLUS = "+", MINUS = "-", TIMES = "*", SLASH = "/", MOD = "mod", CARET = "^", UNDERSCORE = "_",
    IDENTICAL = "==", DISTINCT = "\\==", NUMBERED = "$VAR", ERROR = "error",
}

pub(crate) struct Symbols {
    texts: Vec<Rc<str>>,
    by_text: FxHashMap<Rc<str>, Sym>,
    pub(super) bytes: usize,
}

impl Symbols {
    /// In SWI-Prolog, no text spells the empty list. Elsewhere a list cell is `'.'/2`.
    pub fn new(is_swi: bool) -> Symbols {
        let mut texts: Vec<Rc<str>> = KNOWN.iter().map(|&text| text.into()).collect();
        if !is_swi {
            texts[syms::CONS.0 as usize] = ".".into();
        }
        let by_text = texts.iter().cloned().zip((0..).map(Sym)).skip(usize::from(is_swi)).collect();
        Symbols { texts, by_text, bytes: 0 }
    }

    pub fn of(&mut self, text: &str) -> Sym {
        if let Some(&known) = self.by_text.get(text) {
            return known;
        }
        let (sym, text) = (Sym(self.texts.len() as u32), Rc::<str>::from(text));
        self.bytes += text.len() + 64;
        self.texts.push(text.clone());
        self.by_text.insert(text, sym);
        sym
    }

    pub fn of_atom(&mut self, atom: Atom) -> Sym {
        if atom == atoms::NIL { syms::NIL } else { self.of(atom.as_str()) }
    }

    pub fn text(&self, sym: Sym) -> &Rc<str> {
        &self.texts[sym.0 as usize]
    }

    /// The atom with this text, which then lasts as long as the process.
    pub fn atom(&self, sym: Sym) -> Atom {
        match sym {
            syms::NIL => atoms::NIL,
            syms::CONS => atoms::CONS,
            _ => Atom::new(self.text(sym)),
        }
    }
}
