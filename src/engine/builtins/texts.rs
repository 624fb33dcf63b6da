//! Between terms and the texts that they stand for.

use std::rc::Rc;

use super::world::World;
use crate::engine::store::{Caveat, Cell, Naming, Signal, Style, Tried, Writer, float_text, syms};
use crate::engine::traits::Writing;
use crate::term::Terms;

/// The longest text that a run may make, in bytes.
const LONGEST: usize = 1 << 22;

/// The longest text that is read as a term. Its names last as long as the process.
const LONGEST_TERM: usize = 2000;

/// A way to hold a text.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Holder {
    Atom,
    String,
    Codes,
    Chars,
}

impl Holder {
    pub fn named(name: &str) -> Option<Holder> {
        let all =
            [("atom", Holder::Atom), ("string", Holder::String), ("codes", Holder::Codes), ("chars", Holder::Chars)];
        all.into_iter().find(|&(own, _)| own == name).map(|(_, holder)| holder)
    }
}

impl World<'_> {
    /// The text of an atom, a string or a number. An unbound argument is an error.
    pub(super) fn plain_text(&mut self, cell: Cell) -> Tried<Rc<str>> {
        let text = match cell {
            Cell::Ref(_) => return Err(self.heap.instantiation_error()),
            Cell::Atom(text) if self.is_atom(cell) => self.heap.text(text),
            Cell::String(text) => self.heap.text(text),
            Cell::Int(value) => value.to_string().into(),
            Cell::Big(place) => {
                let bits = self.heap.big(place).bits();
                super::number::afford(&mut self.heap, bits)?;
                self.heap.big(place).to_string().into()
            }
            Cell::Float(bits) if self.heap.traits.writing != Writing::Standard => {
                float_text(f64::from_bits(bits), self.heap.traits.writing).into()
            }
            _ => return Err(Signal::unusual()),
        };
        // The other systems differ in what a character is.
        if !self.heap.traits.has_unicode && !text.is_ascii() {
            return Err(Signal::stop("the solver knows only ASCII text for this system"));
        }
        self.heap.spend(text.len() / 8).map(|()| text)
    }

    /// The same, or the text of a list of codes or of characters.
    pub(super) fn any_text(&mut self, cell: Cell) -> Tried<Rc<str>> {
        if cell.functor().is_none_or(|functor| !matches!(functor, (syms::NIL, 0) | (syms::CONS, 2))) {
            return self.plain_text(cell);
        }
        let (items, tail) = self.heap.items(cell)?;
        let has_codes = matches!(items.first(), Some(Cell::Int(_)));
        let character = |&item: &Cell| {
            self.character(item)
                .filter(|_| matches!(item, Cell::Int(_)) == has_codes && !matches!(item, Cell::String(_)))
        };
        match items.iter().map(character).collect::<Option<String>>() {
            Some(text) if tail == Cell::NIL => Ok(text.into()),
            _ => Err(Signal::unusual()),
        }
    }

    /// The text of an argument that should be a list of codes or of characters.
    pub(super) fn listed_text(&mut self, cell: Cell) -> Tried<Rc<str>> {
        match self.heap.items(cell)? {
            (items, Cell::Ref(_)) if items.len() < 2 && items.iter().all(|&item| self.character(item).is_some()) => {
                Err(self.heap.instantiation_error())
            }
            (_, Cell::NIL | Cell::String(_)) => self.any_text(cell),
            _ => Err(Signal::unusual()),
        }
    }

    /// Stops the run unless a term is a list, or may become one.
    pub(super) fn require_open_list(&mut self, cell: Cell) -> Tried<()> {
        if matches!(self.heap.skip_items(cell)?.1, Cell::NIL | Cell::Ref(_)) { Ok(()) } else { Err(Signal::unusual()) }
    }

    /// What a code, or an atom or string of one character, stands for.
    pub(super) fn character(&self, cell: Cell) -> Option<char> {
        let c = match cell {
            Cell::Int(code) => char::from_u32(code.try_into().ok()?)?,
            Cell::Atom(text) | Cell::String(text) => self.heap.symbols.text(text).parse().ok()?,
            _ => return None,
        };
        (self.heap.traits.has_unicode || (c.is_ascii() && c != '\0')).then_some(c)
    }

    pub(super) fn char_atom(&mut self, c: char) -> Cell {
        self.heap.atom(c.encode_utf8(&mut [0; 4]))
    }

    pub(super) fn holding(&mut self, holder: Holder, text: &str) -> Tried<Cell> {
        if text.len() > LONGEST {
            return Err(Signal::stop("it makes a text of more than 4 MB"));
        }
        self.heap.spend(text.len() / 4)?;
        let items: Vec<Cell> = match holder {
            Holder::Atom => return Ok(self.heap.atom(text)),
            Holder::String => return Ok(self.heap.string(text)),
            Holder::Codes => text.chars().map(|c| Cell::Int(c as i64)).collect(),
            Holder::Chars => text.chars().map(|c| self.char_atom(c)).collect(),
        };
        self.heap.list(&items)
    }

    /// The holder that an atom such as `codes` names.
    pub(super) fn holder(&mut self, name: Cell) -> Tried<Holder> {
        Holder::named(&self.plain_text(name)?).ok_or_else(Signal::unusual)
    }

    /// Binds a variable to a text. What is bound already must be a text of that holder: systems
    /// are lenient with other kinds in ways that differ from one built-in to the next.
    pub(super) fn give(&mut self, cell: Cell, holder: Holder, text: &str) -> Tried<bool> {
        let (cell, made) = (self.heap.deref(cell), self.holding(holder, text)?);
        let is_list = |cell: Cell| matches!(cell.functor(), Some((syms::NIL, 0) | (syms::CONS, 2)));
        let is_of_kind = match (holder, cell) {
            (_, Cell::Ref(_)) | (Holder::String, Cell::String(_)) => true,
            (Holder::Atom, _) => self.is_atom(cell),
            (Holder::Codes | Holder::Chars, _) if is_list(cell) => {
                let (items, tail) = self.heap.items(cell)?;
                let fits = |&item: &Cell| {
                    item.is_var() || (self.character(item).is_some() && item.is_integer() == (holder == Holder::Codes))
                };
                items.iter().all(fits) && matches!(tail, Cell::NIL | Cell::Ref(_))
            }
            _ => false,
        };
        if is_of_kind { self.heap.unify(cell, made) } else { Err(Signal::unusual()) }
    }

    /// `None` if it has a syntax error.
    pub(super) fn term_of_text(&mut self, text: &str) -> Tried<Option<Cell>> {
        self.heap.spend(64 * text.len())?;
        if text.len() > LONGEST_TERM {
            return Err(Signal::unusual());
        }
        let mut terms = Terms::new();
        let Ok(root) = self.syntax.read(&mut terms, text) else { return Ok(None) };
        let (stored, _) = self.heap.import(&terms, &[root])?;
        self.heap.build(&stored).map(Some)
    }

    /// The text that the real system writes for a term.
    pub(super) fn written(&mut self, term: Cell, style: Style) -> Tried<String> {
        let mut writer = Writer::new(&self.heap, &self.syntax, style, Naming::Address);
        writer.doubtful_operators = self.loader.doubtful_operators();
        let text = writer.write(term);
        self.has_written_variables |= writer.has_variables;
        Err(match () {
            _ if writer.has_unknown => Signal::unknown_context(),
            _ if writer.is_cut_short => Signal::stop("it writes a term of more than 1 MB"),
            _ if writer.is_doubtful || writer.has_opaque => {
                Signal::stop("how this term is written depends on the system or the module")
            }
            _ if writer.has_variables && !self.captures.is_empty() => {
                Signal::stop("the name of an unbound variable depends on where the system keeps it")
            }
            _ => {
                if writer.has_ordered_keys {
                    self.heap.note(Caveat::OrderOfKeys);
                }
                return self.heap.spend(4 * text.len()).map(|()| text);
            }
        })
    }

    /// What `print/1` writes.
    pub(super) fn portrayed(&mut self, term: Cell) -> Tried<String> {
        if self.loader.has_hook("portray", 1) {
            return Err(Signal::stop("the hook portray/1 may write it"));
        }
        let text = self.written(term, Style::QUOTED)?;
        if text.contains("\\x") { Err(Signal::unusual()) } else { Ok(text) }
    }
}
