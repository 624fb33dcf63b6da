//! The state that decides how text is read.

use std::sync::{Arc, LazyLock};

use super::operators::{Definitions, Operators};
use super::{Declaration, Fixity, Operator, Specifier, SyntaxError, System, TermReader, Writer};
use crate::term::{Atom, Term, Terms, atoms};

/// A family of Prolog systems.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Dialect {
    /// SWI-Prolog 7 and later.
    #[default]
    Swi,
    /// The ISO standard, as in Scryer, Trealla, GNU Prolog and SICStus.
    Iso,
}

/// What double or back quotes stand for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Quotes {
    Codes,
    Chars,
    Atom,
    String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct ReadingFlags {
    pub double_quotes: Quotes,
    pub back_quotes: Quotes,
    /// `1/3` is a rational number.
    pub natural_rationals: bool,
    /// Only names that start with `_` are variables.
    pub var_prefix: bool,
    pub character_escapes: bool,
    /// `Foo(a)` is `'Foo'(a)`.
    pub variable_functors: bool,
    /// `f()` is a term.
    pub empty_arguments: bool,
}

/// A dialect with its current operators and reading flags. Cloning is cheap.
#[derive(Clone, Debug)]
pub struct Syntax {
    system: System,
    operators: Arc<Operators>,
    pub(super) flags: ReadingFlags,
}

impl Default for Syntax {
    fn default() -> Syntax {
        Syntax::new(Dialect::Swi)
    }
}

impl PartialEq for Syntax {
    fn eq(&self, other: &Syntax) -> bool {
        (self.system, self.flags, self.operators.fingerprint)
            == (other.system, other.flags, other.operators.fingerprint)
    }
}

impl Syntax {
    /// The syntax in force at the start of a file.
    pub fn new(dialect: Dialect) -> Syntax {
        static SWI: LazyLock<Arc<Operators>> = LazyLock::new(|| Operators::initial(System::Swi).into());
        static ISO: LazyLock<Arc<Operators>> = LazyLock::new(|| Operators::initial(System::Iso).into());
        let (system, operators, double_quotes) = match dialect {
            Dialect::Swi => (System::Swi, SWI.clone(), Quotes::String),
            Dialect::Iso => (System::Iso, ISO.clone(), Quotes::Codes),
        };
        let flags = ReadingFlags {
            double_quotes,
            back_quotes: Quotes::Codes,
            natural_rationals: false,
            var_prefix: false,
            character_escapes: true,
            variable_functors: false,
            empty_arguments: dialect == Dialect::Swi,
        };
        Syntax { system, operators, flags }
    }

    /// The syntax at the start of a file for `system`. `more` are the operators that it has besides the initial ones of
    /// `operators.rs`.
    pub(crate) fn of(system: System, more: &[Declaration]) -> Syntax {
        let mut operators = Operators::initial(system);
        for &Declaration { priority, specifier, name } in more {
            let own = operators.get(name)[specifier.fixity() as usize];
            if own.is_none_or(|own| (own.priority, own.specifier) != (priority, specifier)) {
                operators.set(name, Operator { priority, specifier, optional: system.family() == Dialect::Iso });
            }
        }
        let mut syntax = Syntax { system, operators: operators.into(), ..Syntax::new(system.family()) };
        if system == System::Xsb {
            syntax.flags.double_quotes = Quotes::Codes;
        }
        syntax
    }

    /// The dialect.
    pub fn dialect(&self) -> Dialect {
        self.system.family()
    }

    pub(crate) fn system(&self) -> System {
        self.system
    }

    pub(crate) fn is_iso(&self) -> bool {
        self.dialect() == Dialect::Iso
    }

    /// Does what `op/3` does; priority 0 removes the operator. Returns `false`, and changes
    /// nothing, where the dialect refuses the declaration.
    pub fn set_operator(&mut self, priority: u16, specifier: Specifier, name: &str) -> bool {
        self.declare(priority, specifier, if name == "[]" { atoms::NIL } else { Atom::new(name) })
    }

    pub(crate) fn declare(&mut self, priority: u16, specifier: Specifier, name: Atom) -> bool {
        let is_set = |fixity| self.operator(name, fixity).is_some_and(|operator| !operator.optional);
        let refused = match (name, specifier.fixity()) {
            (atoms::COMMA, _) => true,
            (atoms::BAR, fixity) => fixity != Fixity::Infix || (1..=1000).contains(&priority),
            _ if !self.is_iso() => false,
            _ if matches!(name.as_str(), "[]" | "{}") => true,
            (_, Fixity::Infix) => priority > 0 && is_set(Fixity::Postfix),
            (_, Fixity::Postfix) => priority > 0 && is_set(Fixity::Infix),
            (_, Fixity::Prefix) => false,
        };
        if refused || priority > 1200 {
            return false;
        }
        let optional_infix = self.operator(name, Fixity::Infix).filter(|operator| operator.optional);
        let table = Arc::make_mut(&mut self.operators);
        if let Some(infix) = optional_infix.filter(|_| specifier.fixity() == Fixity::Postfix) {
            table.set(name, Operator { priority: 0, ..infix });
        }
        table.set(name, Operator { priority, specifier, optional: false });
        true
    }

    pub(crate) fn operator(&self, name: Atom, fixity: Fixity) -> Option<Operator> {
        self.operators.get(name)[fixity as usize]
    }

    pub(super) fn definitions(&self, name: Atom) -> Definitions {
        self.operators.get(name)
    }

    /// Whether a valid clause, which this syntax has read as `terms`, would be read the same with `other`.
    pub(crate) fn reads_alike(&self, other: &Syntax, terms: &Terms) -> bool {
        // The operator definitions of these names can affect the reading of a clause whose terms do not hold them.
        static MARKS: LazyLock<[Atom; 9]> = LazyLock::new(|| {
            [
                atoms::COMMA,
                atoms::BAR,
                atoms::BARS,
                atoms::DOT,
                atoms::COLON,
                atoms::MINUS,
                Atom::new("+"),
                atoms::NIL,
                atoms::CURLY,
            ]
        });
        let names = terms.iter().filter_map(|term| Some(terms.callable(term)?.0));
        let is_same = |name: Atom| self.definitions(name) == other.definitions(name);
        self == other || ((self.system, self.flags) == (other.system, other.flags) && names.chain(*MARKS).all(is_same))
    }

    /// How many operators had to be copied to make this from a clone of `earlier`.
    pub(super) fn operators_copied_from(&self, earlier: &Syntax) -> usize {
        if Arc::ptr_eq(&self.operators, &earlier.operators) { 0 } else { self.operators.len() }
    }

    /// The names in this operator table whose definitions differ from those in `other`.
    pub(crate) fn operators_unlike(&self, other: &Syntax) -> Vec<Atom> {
        self.operators.names().filter(|&name| self.definitions(name) != other.definitions(name)).collect()
    }

    pub(crate) fn is_operator(&self, name: Atom) -> bool {
        self.operators.get(name).iter().any(Option::is_some)
    }

    /// Does what `set_prolog_flag/2` does to reading. Other flags and wrong values are ignored.
    pub(crate) fn set_flag(&mut self, flag: &str, value: &str) {
        let swi = !self.is_iso();
        let quotes = match value {
            "codes" => Some(Quotes::Codes),
            "chars" => Some(Quotes::Chars),
            "atom" => Some(Quotes::Atom),
            "string" if swi => Some(Quotes::String),
            _ => None,
        };
        let on = matches!(value, "true" | "on");
        let flags = &mut self.flags;
        match (flag, quotes) {
            ("double_quotes", Some(quotes)) => flags.double_quotes = quotes,
            ("back_quotes", Some(quotes)) => flags.back_quotes = quotes,
            ("rational_syntax", _) if swi => flags.natural_rationals = value == "natural",
            ("empty_args", _) if self.system == System::Trealla => flags.empty_arguments = on,
            ("var_prefix", _) if swi => flags.var_prefix = on,
            ("character_escapes", _) if swi => flags.character_escapes = on,
            ("allow_variable_name_as_functor", _) if swi => flags.variable_functors = on,
            _ => {}
        }
    }

    /// Reads one term, with or without a closing full stop. A named variable is the variable of
    /// that name that `terms` already has, or else a new one.
    pub fn read(&self, terms: &mut Terms, text: &str) -> Result<Term, SyntaxError> {
        TermReader::new(terms).read_one(self, text)
    }

    /// Writes a term so that [`Syntax::read`] gives it back. Variables without a name, and those
    /// that share one, get distinct names.
    pub fn write(&self, terms: &Terms, term: Term) -> String {
        Writer::new(self, terms).named(&[term]).write(term)
    }
}
