//! The texts of atoms and strings.

use std::rc::Rc;

use super::constants::Constants;
use crate::term::{Atom, atoms, known_names};

/// A text in a heap's [`Symbols`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Sym(pub(super) u32);

// `_` comes first, so that a variable without a name needs no bits for one.
known_names! {
    /// Symbols that can stand in a pattern.
    mod syms: Sym;
    UNDERSCORE = "_", NIL = "[]", CONS = "[|]", CURLY = "{}", COMMA = ",", SEMICOLON = ";", BAR = "|", ARROW = "->",
    SOFT_ARROW = "*->", NOT = "\\+", CUT = "!", TRUE = "true", CALL = "call", PHRASE = "phrase", COLON = ":", NECK = ":-",
    EQUALS = "=", PLUS = "+", MINUS = "-", TIMES = "*", SLASH = "/", MOD = "mod", CARET = "^", IDENTICAL = "==",
    DISTINCT = "\\==", NUMBERED = "$VAR", ERROR = "error", LESS = "<", GREATER = ">", DOLLAR = "$", ATTRIBUTE = "att",
    DIF = "dif", WAKE = "wake_", LEAVE_CATCH = "$leave_catch", SINGLE_SIDED = "=>", GRAMMAR = "-->", QUERY = "?-",
    CLPFD = "clpfd", ZCOMPARE = "zcompare", RANGE = "..", UNION = "\\/", CHOICE = "choice_", TABLED = "tabled_",
    DETERMINATE = "determinate_",
    ADD_ANSWER = "$add_answer", DICT = "C'dict'",
}

pub(crate) struct Symbols {
    pub(super) texts: Constants<Rc<str>>,
}

impl Symbols {
    /// With a reserved `[]`, no text spells the empty list. Otherwise a list cell is `'.'/2`.
    pub fn new(has_reserved_nil: bool) -> Symbols {
        let mut texts = Constants::<Rc<str>>::default();
        for &text in KNOWN {
            let place = texts.intern(if text == "[|]" && !has_reserved_nil { "." } else { text }.into());
            texts.pin(place);
        }
        if has_reserved_nil {
            texts.hide(&"[]".into());
        }
        texts.hide(&KNOWN[syms::DICT.0 as usize].into());
        Symbols { texts }
    }

    pub fn of(&mut self, text: &str) -> Sym {
        Sym(self.texts.find(text).unwrap_or_else(|| self.texts.intern(text.into())))
    }

    pub fn of_atom(&mut self, atom: Atom) -> Sym {
        match atom {
            atoms::NIL => syms::NIL,
            atoms::DICT => syms::DICT,
            _ => self.of(atom.as_str()),
        }
    }

    /// Keeps a symbol from the collector for good.
    pub fn pin(&mut self, sym: Sym) -> Sym {
        self.texts.pin(sym.0);
        sym
    }

    #[inline]
    pub fn text(&self, sym: Sym) -> &Rc<str> {
        self.texts.get(sym.0)
    }

    /// The atom with this text, which then lasts as long as the process.
    pub fn atom(&self, sym: Sym) -> Atom {
        match sym {
            syms::NIL => atoms::NIL,
            syms::CONS => atoms::CONS,
            syms::DICT => atoms::DICT,
            _ => Atom::new(self.text(sym)),
        }
    }
}
