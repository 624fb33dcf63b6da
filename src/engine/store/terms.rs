//! Reading and building terms as [`Cell`]s, and the terms of errors.

use std::rc::Rc;

use num_bigint::BigInt;
use num_traits::ToPrimitive;

use super::cell::{Cell, Var};
use super::constants::Wide;
use super::heap::Heap;
use super::signal::{Blame, Signal, Tried};
use super::symbols::{Sym, syms};
use super::word::{Tag, Word};

impl Heap {
    /// Decodes a term, dereferenced.
    #[inline]
    pub(in crate::engine) fn cell(&self, word: Word) -> Cell {
        let word = self.follow(word);
        match word.tag() {
            Tag::Ref => Cell::Ref(word.address()),
            Tag::Structure | Tag::List => {
                let functor = self.functor_of(word);
                Cell::Compound(functor.name(), functor.arity(), word.address())
            }
            Tag::Int => Cell::Int(word.int_value()),
            Tag::Float => Cell::Float(word.float_bits()),
            _ if word.is_atom() => Cell::Atom(word.name()),
            _ if word.is_string() => Cell::String(word.name()),
            _ if word.is_interned_number() => match *self.numbers.get(word.address()) {
                Wide::Int(value) => Cell::Int(value),
                Wide::Float(bits) => Cell::Float(bits),
                Wide::Big(_) => Cell::Big(word.address()),
            },
            _ => Cell::Unknown,
        }
    }

    /// Encodes a term of the heap, dereferenced.
    #[inline]
    pub(in crate::engine) fn word(&mut self, cell: Cell) -> Word {
        match cell {
            Cell::Ref(at) => self.value_at(at),
            Cell::Atom(name) => Word::atom(name),
            Cell::String(text) => Word::string(text),
            Cell::Int(value) => Word::int(value).unwrap_or_else(|| self.wide(Wide::Int(value))),
            Cell::Float(bits) => Word::float(bits).unwrap_or_else(|| self.wide(Wide::Float(bits))),
            Cell::Big(place) => Word::interned_number(place),
            Cell::Compound(syms::CONS, 2, at) => Word::pointer(Tag::List, at),
            Cell::Compound(_, _, at) => Word::pointer(Tag::Structure, at),
            Cell::Unknown => Word::UNKNOWN,
            Cell::Slot(_) | Cell::Shape(..) => unreachable!("a stored term is built before it is used"),
        }
    }

    #[cold]
    fn wide(&mut self, number: Wide) -> Word {
        Word::interned_number(self.numbers.intern(number))
    }

    /// Encodes an atomic term for compiled code or an index, which the collector does not look at.
    pub(in crate::engine) fn pinned_word(&mut self, cell: Cell) -> Word {
        let word = self.word(cell);
        if word.is_interned_number() {
            self.numbers.pin(word.address());
        } else if word.is_atom() || word.is_string() {
            self.symbols.pin(word.name());
        }
        word
    }

    #[inline]
    pub fn deref(&self, cell: Cell) -> Cell {
        if let Cell::Ref(at) = cell { self.at(at) } else { cell }
    }

    /// The unbound variable at an address.
    pub fn var(&self, at: u32) -> Var {
        self.words[at as usize].var()
    }

    /// The term at an address, dereferenced.
    #[inline]
    pub fn at(&self, address: u32) -> Cell {
        self.cell(Word::reference(address))
    }

    /// The arguments of a compound, dereferenced; none for another term.
    pub fn args(&self, cell: Cell) -> impl DoubleEndedIterator<Item = Cell> + ExactSizeIterator {
        let range = if let Cell::Compound(_, arity, at) = cell { at..at + arity } else { 0..0 };
        range.map(|address| self.at(address))
    }

    /// The arguments of a compound with this name and `N` of them.
    #[inline]
    pub fn parts<const N: usize>(&self, name: Sym, cell: Cell) -> Option<[Cell; N]> {
        let Cell::Compound(own, arity, at) = cell else { return None };
        (own == name && arity as usize == N).then(|| std::array::from_fn(|n| self.at(at + n as u32)))
    }

    /// The items of a finite list, and what ends it: `[]`, a variable or something else.
    pub fn items(&mut self, list: Cell) -> Tried<(Vec<Cell>, Cell)> {
        let mut items = Vec::new();
        let end = self.walk_list(list, |heap, at| {
            items.push(heap.at(at));
            heap.spend_holding(1, size_of_val(&items[..]))
        })?;
        Ok((items, end))
    }

    /// How many items a finite list has, and what ends it.
    pub fn skip_items(&mut self, list: Cell) -> Tried<(usize, Cell)> {
        let mut count = 0;
        let end = self.walk_list(list, |heap, _| {
            count += 1;
            heap.spend(1)
        })?;
        Ok((count, end))
    }

    #[inline]
    fn walk_list(&mut self, list: Cell, mut visit: impl FnMut(&mut Heap, u32) -> Tried<()>) -> Tried<Cell> {
        let mut rest = self.word(list);
        while rest.is(Tag::List) {
            visit(self, rest.address())?;
            rest = self.value_at(rest.address() + 1);
        }
        Ok(self.cell(rest))
    }

    /// The items of an argument that must be a proper list.
    pub fn proper_list(&mut self, list: Cell) -> Tried<Vec<Cell>> {
        match self.items(list)? {
            (items, Cell::NIL) => Ok(items),
            (_, Cell::Ref(_)) => Err(self.instantiation_error()),
            _ => Err(self.type_error("list", list)),
        }
    }

    pub fn text(&self, sym: Sym) -> Rc<str> {
        self.symbols.text(sym).clone()
    }

    pub fn fresh(&mut self) -> Cell {
        Cell::Ref(self.new_variable().address())
    }

    /// Makes a variable for each name, and gives the address of the first.
    #[inline]
    pub fn variables_named(&mut self, names: &[Sym], level: u32) -> u32 {
        let first = self.top();
        self.words.extend(names.iter().map(|&name| Word::unbound(Var { name, level })));
        first
    }

    pub fn compound(&mut self, name: Sym, args: &[Cell]) -> Cell {
        let first = self.open(Word::functor(name, args.len() as u32)).address();
        for &arg in args {
            let arg = self.word(arg);
            let arg = self.hold(arg);
            self.words.push(arg);
        }
        Cell::Compound(name, args.len() as u32, first)
    }

    /// A compound whose arguments are new variables.
    pub fn skeleton(&mut self, name: Sym, arity: u32) -> Tried<Cell> {
        self.spend(arity as usize)?;
        let first = self.open(Word::functor(name, arity)).address();
        self.words.resize(self.words.len() + arity as usize, Word::FRESH_HELD);
        Ok(Cell::Compound(name, arity, first))
    }

    /// A compound, or an atom if there are no arguments.
    pub fn goal(&mut self, name: Sym, args: &[Cell]) -> Cell {
        if args.is_empty() { Cell::Atom(name) } else { self.compound(name, args) }
    }

    pub fn term(&mut self, name: &str, args: &[Cell]) -> Cell {
        let name = self.symbols.of(name);
        self.goal(name, args)
    }

    pub fn atom(&mut self, text: &str) -> Cell {
        Cell::Atom(self.symbols.of(text))
    }

    pub fn string(&mut self, text: &str) -> Cell {
        Cell::String(self.symbols.of(text))
    }

    pub fn list_with(&mut self, items: &[Cell], tail: Cell) -> Tried<Cell> {
        self.spend(2 * items.len())?;
        let first = self.top();
        for &item in items {
            let item = self.word(item);
            let pair = [self.hold(item), Word::pointer(Tag::List, self.top() + 2)];
            self.words.extend(pair);
        }
        if items.is_empty() {
            return Ok(tail);
        }
        let (tail, last) = (self.word(tail), self.words.len() - 1);
        self.words[last] = self.hold(tail);
        Ok(Cell::Compound(syms::CONS, 2, first))
    }

    pub fn list(&mut self, items: &[Cell]) -> Tried<Cell> {
        self.list_with(items, Cell::NIL)
    }

    pub fn integer(&mut self, value: BigInt) -> Cell {
        value.to_i64().map_or_else(|| Cell::Big(self.numbers.intern(Wide::Big(Rc::new(value)))), Cell::Int)
    }

    pub fn big(&self, place: u32) -> &Rc<BigInt> {
        let Wide::Big(value) = self.numbers.get(place) else { unreachable!("only such a number is a Cell::Big") };
        value
    }

    pub fn indicator(&mut self, name: Sym, arity: u32) -> Cell {
        self.compound(syms::SLASH, &[Cell::Atom(name), Cell::Int(arity.into())])
    }

    /// The error `name(Words…, Culprit)`.
    pub fn error(&mut self, name: &str, words: &[&str], culprit: Option<Cell>) -> Box<Signal> {
        let args: Vec<Cell> = words.iter().map(|word| self.atom(word)).chain(culprit).collect();
        Box::new(Signal::Error(self.term(name, &args), Blame::Goal))
    }

    pub fn instantiation_error(&mut self) -> Box<Signal> {
        self.error("instantiation_error", &[], None)
    }

    pub fn type_error(&mut self, kind: &str, culprit: Cell) -> Box<Signal> {
        self.error("type_error", &[kind], Some(culprit))
    }

    /// The error for an argument that had to be of a kind: of instantiation if it is unbound, and else of type.
    pub fn expected(&mut self, kind: &str, culprit: Cell) -> Box<Signal> {
        if culprit.is_var() { self.instantiation_error() } else { self.type_error(kind, culprit) }
    }
}
