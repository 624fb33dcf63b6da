//! Terms outside the heap, which backtracking leaves alone: clauses, solutions, exceptions.
//!
//! A copy is stored breadth first, with the cells that it has made as its queue.

use std::hash::{DefaultHasher, Hash, Hasher};

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::cell::Cell;
use super::heap::Heap;
use super::signal::{Signal, Tried};
use super::symbols::{Sym, syms};
use super::word::Word;
use crate::term::{Atom, Literal, Term, Terms, View, atoms};

/// How many characters of an atom, string or number are worth showing.
const LONGEST_TEXT: usize = 200;

/// A term of more cells is not moved to give back its spare room. That was never written, and so takes no memory.
const LARGE: usize = 1 << 12;

/// About how many bytes a stored term takes besides its cells, with its place in a list that may have just doubled.
const OVERHEAD: usize = 2 * size_of::<Stored>() + 16;

/// Cells with `Slot` for a variable and `Shape` for a compound. The first is the root.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Stored {
    pub cells: Vec<Cell>,
    /// The name of each slot.
    pub names: Vec<Sym>,
}

impl Stored {
    pub fn args(&self, cell: Cell) -> &[Cell] {
        if let Cell::Shape(_, arity, at) = cell { &self.cells[at as usize..(at + arity) as usize] } else { &[] }
    }

    /// The numbers of the variables of a part, at each of their places.
    pub fn variables(&self, part: Cell) -> Vec<u32> {
        let (mut all, mut done) = (vec![part], 0);
        while let Some(&cell) = all.get(done) {
            all.extend(self.args(cell));
            done += 1;
        }
        all.into_iter().filter_map(|cell| if let Cell::Slot(var) = cell { Some(var) } else { None }).collect()
    }

    pub fn slot(&mut self, name: Sym) -> Cell {
        self.names.push(name);
        Cell::Slot(self.names.len() as u32 - 1)
    }

    pub fn shape(&mut self, name: Sym, args: &[Cell]) -> Cell {
        self.cells.extend_from_slice(args);
        Cell::Shape(name, args.len() as u32, (self.cells.len() - args.len()) as u32)
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&self.cells[..]) + OVERHEAD
    }
}

impl Heap {
    /// Stores terms that were read, each as one of the first cells. Also gives the term that each cell was.
    pub fn import(&mut self, terms: &Terms, roots: &[Term]) -> Tried<(Stored, Vec<Term>)> {
        let names = terms.vars().map(|var| self.symbols.of_atom(terms.var_name(var))).collect();
        let (mut stored, mut origins) = (Stored { cells: Vec::with_capacity(terms.len()), names }, roots.to_vec());
        self.spend(terms.len())?;
        while let Some(&term) = origins.get(stored.cells.len()) {
            let cell = match terms.view(term) {
                View::Var(var) => Cell::Slot(var.index() as u32),
                View::Atom(name) => Cell::Atom(self.symbols.of_atom(name)),
                View::Literal(Literal::Integer(value)) => Cell::Int(value),
                View::Literal(Literal::BigInteger(digits)) => {
                    self.spend(digits.as_str().len().pow(2) / 1000)?;
                    self.integer(digits.as_str().parse().map_err(|_| Signal::unusual())?)
                }
                View::Literal(Literal::Float(bits)) => Cell::Float(bits),
                View::Literal(Literal::String(text)) => self.string(text.as_str()),
                View::Literal(_) => return Err(Signal::stop("the solver does not know rational numbers")),
                View::Compound(atoms::QUASI, _) => {
                    return Err(Signal::stop("the solver does not know quasi quotations"));
                }
                View::Compound(atoms::DOT, [_, _]) => {
                    return Err(Signal::stop("the solver does not evaluate a dict call here"));
                }
                View::Compound(atoms::DICT, [tag, entries @ ..]) => {
                    let key = |entry: &&[Term]| (terms.as_atom(entry[0]).map(Atom::as_str), terms.as_integer(entry[0]));
                    let mut entries = Vec::from_iter(entries.chunks(2));
                    entries.sort_by_key(key);
                    if entries.first().is_some_and(|first| key(first) == (None, None)) {
                        return Err(Signal::stop("a key of a dict is no atom and no small integer"));
                    }
                    let first = origins.len();
                    origins.extend([*tag].into_iter().chain(entries.concat()));
                    Cell::Shape(syms::DICT, (origins.len() - first) as u32, first as u32)
                }
                View::Compound(name, args) => {
                    origins.extend_from_slice(args);
                    let name =
                        if name == atoms::CONS && args.len() == 2 { syms::CONS } else { self.symbols.of_atom(name) };
                    Cell::Shape(name, args.len() as u32, (origins.len() - args.len()) as u32)
                }
            };
            stored.cells.push(cell);
        }
        Ok((stored, origins))
    }

    /// Stores terms of the heap, each as one of the first cells.
    pub fn store(&mut self, roots: &[Cell]) -> Tried<Stored> {
        self.store_briefly(roots).inspect(|stored| self.pin(stored))
    }

    /// The same, for a copy that is dropped before the next call, and so need not keep its texts from the collector.
    pub fn store_briefly(&mut self, roots: &[Cell]) -> Tried<Stored> {
        self.store_as(roots, false)
    }

    /// As [`Heap::store`], but the variables keep their names.
    pub fn store_with_names(&mut self, roots: &[Cell]) -> Tried<Stored> {
        self.store_as(roots, true).inspect(|stored| self.pin(stored))
    }

    fn store_as(&mut self, roots: &[Cell], keeps_names: bool) -> Tried<Stored> {
        self.require_finite(roots)?;
        let (mut stored, mut slots, mut done) =
            (Stored { cells: roots.to_vec(), names: Vec::new() }, FxHashMap::default(), 0);
        while let Some(&cell) = stored.cells.get(done) {
            stored.cells[done] = match self.deref(cell) {
                Cell::Ref(at) => *slots
                    .entry(at)
                    .or_insert_with(|| stored.slot(if keeps_names { self.var(at).name } else { syms::UNDERSCORE })),
                Cell::Compound(name, arity, at) => {
                    self.spend_holding(arity as usize, slots.capacity() * size_of::<(u32, Cell)>())?;
                    self.kept += arity as usize * size_of::<Cell>();
                    self.budget.make_room(&mut stored.cells);
                    stored.cells.extend((at..at + arity).map(Cell::Ref));
                    Cell::Shape(name, arity, stored.cells.len() as u32 - arity)
                }
                constant => constant,
            };
            done += 1;
        }
        self.kept += OVERHEAD + size_of_val(roots);
        if stored.cells.len() < LARGE {
            stored.cells.shrink_to_fit();
        }
        Ok(stored)
    }

    /// A hash that is the same for terms that differ only in the names of their variables. `None` for a term of more than
    /// `limit` cells, which one that is cyclic, or that shares its parts, soon is.
    pub fn variant_hash(&mut self, term: Cell, limit: usize) -> Tried<Option<u64>> {
        let (mut hasher, mut numbers) = (DefaultHasher::new(), FxHashMap::default());
        let (mut open, mut cells) = (vec![term], 1);
        while let Some(cell) = open.pop() {
            let next_number = numbers.len() as u32;
            match self.deref(cell) {
                Cell::Ref(at) => Cell::Slot(*numbers.entry(at).or_insert(next_number)).hash(&mut hasher),
                Cell::Compound(_, arity, _) if cells + arity as usize > limit => return Ok(None),
                Cell::Compound(name, arity, at) => {
                    self.spend(arity as usize)?;
                    cells += arity as usize;
                    open.extend((at..at + arity).map(Cell::Ref));
                    Cell::Shape(name, arity, 0).hash(&mut hasher);
                }
                constant => constant.hash(&mut hasher),
            }
        }
        Ok(Some(hasher.finish()))
    }

    /// Gives back to the budget what [`Heap::store`] took.
    pub fn release(&mut self, stored: &Stored) {
        self.kept = self.kept.saturating_sub(stored.bytes());
    }

    /// Keeps the texts and numbers of a stored term from the collector.
    pub(in crate::engine) fn pin(&mut self, stored: &Stored) {
        for &cell in &stored.cells {
            match cell {
                Cell::Atom(name) | Cell::String(name) | Cell::Shape(name, ..) => _ = self.symbols.pin(name),
                Cell::Big(place) => self.numbers.pin(place),
                _ => {}
            }
        }
        for &name in &stored.names {
            self.symbols.pin(name);
        }
    }

    /// The root of a stored term, with new variables.
    pub fn build(&mut self, stored: &Stored) -> Tried<Cell> {
        let env = self.top();
        self.words.resize(self.words.len() + stored.names.len(), Word::FRESH);
        self.build_part(&stored.cells, stored.cells[0], env)
    }

    /// The same for so many of the first cells.
    pub fn build_roots(&mut self, stored: &Stored, count: usize) -> Tried<Vec<Cell>> {
        let env = self.variables_named(&stored.names, 0);
        stored.cells[..count].iter().map(|&root| self.build_part(&stored.cells, root, env)).collect()
    }

    pub fn copy(&mut self, term: Cell) -> Tried<Cell> {
        let stored = self.store_briefly(&[term])?;
        self.build(&stored).inspect(|_| self.release(&stored))
    }

    /// A part of a stored term whose variables start at `env`, dereferenced.
    #[inline]
    pub fn build_part(&mut self, stored: &[Cell], part: Cell, env: u32) -> Tried<Cell> {
        self.build_word(stored, part, env).map(|word| self.cell(word))
    }

    #[inline]
    pub(super) fn build_word(&mut self, stored: &[Cell], part: Cell, env: u32) -> Tried<Word> {
        match part {
            Cell::Slot(n) => Ok(self.value_at(env + n)),
            Cell::Shape(..) => self.build_shape(stored, part, &|heap, n| heap.load(env + n)),
            constant => Ok(self.word(constant)),
        }
    }

    /// Builds a stored compound, with the terms that `variable` gives for its slots.
    pub(in crate::engine) fn build_shape(
        &mut self,
        stored: &[Cell],
        shape: Cell,
        variable: &dyn Fn(&Heap, u32) -> Word,
    ) -> Tried<Word> {
        // A compound that is still to be built, and the address of the word that will lead to it.
        let (mut open, mut root) = (SmallVec::<[(Cell, Option<u32>); 8]>::from_elem((shape, None), 1), Word::NIL);
        while let Some((Cell::Shape(name, arity, first), holder)) = open.pop() {
            self.spend_holding(arity as usize, size_of_val(&open[..]))?;
            let compound = self.open(Word::functor(name, arity));
            *holder.map_or(&mut root, |at| &mut self.words[at as usize]) = compound;
            for &arg in &stored[first as usize..(first + arity) as usize] {
                let word = match arg {
                    Cell::Slot(n) => self.hold(variable(self, n)),
                    Cell::Shape(..) => {
                        open.push((arg, Some(self.top())));
                        Word::NIL
                    }
                    constant => self.word(constant),
                };
                self.words.push(word);
            }
        }
        Ok(root)
    }

    /// Copies terms into an arena, for `term::unify` and the other explanations. What is beyond the
    /// first `limit` cells of each, or may be a cycle, becomes a variable called `…`, and so clashes with nothing.
    pub fn export(&self, terms: &mut Terms, roots: &[Cell], limit: usize, name: &dyn Fn(u32) -> String) -> Vec<Term> {
        let mut vars = FxHashMap::default();
        let mut one = |root| {
            // Each cell, with the place of its first argument if it has any here.
            let (mut cells, mut done) = (vec![(self.deref(root), None)], 0);
            let mut met = rustc_hash::FxHashSet::default();
            while let Some(&(cell, _)) = cells.get(done) {
                let fits = matches!(cell, Cell::Compound(_, arity, _) if cells.len() + arity as usize <= limit);
                if fits && (!self.has_cycles || met.insert(cell)) {
                    cells[done].1 = Some(cells.len());
                    cells.extend(self.args(cell).map(|arg| (arg, None)));
                }
                done += 1;
            }
            let mut made: Vec<Term> = Vec::with_capacity(cells.len());
            let is_short = |sym| self.symbols.text(sym).len() <= LONGEST_TEXT;
            // The older of two namesakes keeps its name when they are written.
            for &(cell, _) in &cells {
                if let Cell::Ref(at) = cell {
                    vars.entry(at).or_insert_with(|| terms.fresh(Atom::new(&name(at))));
                }
            }
            for &(cell, first) in cells.iter().rev() {
                made.push(match (cell, first) {
                    (Cell::Ref(at), _) => vars[&at],
                    (Cell::Atom(name), _) if is_short(name) => terms.atom(self.symbols.atom(name)),
                    (Cell::String(text), _) if is_short(text) => {
                        terms.literal(Literal::String(self.symbols.atom(text)))
                    }
                    (Cell::Int(value), _) => terms.literal(Literal::Integer(value)),
                    (Cell::Float(bits), _) => terms.literal(Literal::Float(bits)),
                    (Cell::Big(place), _) if self.big(place).bits() < 3 * LONGEST_TEXT as u64 => {
                        terms.literal(Literal::BigInteger(Atom::new(&self.big(place).to_string())))
                    }
                    (Cell::Compound(name, arity, _), Some(first)) if is_short(name) => {
                        let args: Vec<Term> =
                            (first..first + arity as usize).map(|n| made[cells.len() - 1 - n]).collect();
                        terms.compound(self.symbols.atom(name), &args)
                    }
                    _ => terms.fresh(Atom::new("…")),
                });
            }
            made[made.len() - 1]
        };
        roots.iter().map(|&root| one(root)).collect()
    }
}
