//! Where terms are built, and how backtracking takes them back.

use std::rc::Rc;

use num_bigint::BigInt;
use num_traits::ToPrimitive;
use rustc_hash::FxHashMap;

use super::budget::Budget;
use super::cell::{Cell, Var};
use super::signal::{Blame, Signal, Tried};
use super::symbols::{Sym, Symbols, syms};
use crate::syntax::{Dialect, System};

/// How many cells' worth of work a call counts as.
const STEP: usize = 16;

/// After how much work the budget is looked at again.
const BETWEEN_CHECKS: usize = 1 << 15;

/// What becomes of a variable that occurs in its own value.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum OccursCheck {
    /// It is bound, and the term is cyclic.
    Off,
    Fails,
}

/// A `dif/2` goal that is not yet decided. It is replaced by binding the variable at `token`.
#[derive(Clone, Copy)]
pub(super) struct Dif {
    pub sides: [Cell; 2],
    pub token: u32,
}

pub(crate) struct Heap {
    pub system: System,
    pub symbols: Symbols,
    pub(super) cells: Vec<Cell>,
    /// The variables that were changed, with what they were.
    pub(super) trail: Vec<(u32, Var)>,
    /// Variables from this address on are freed by any backtracking, and so need no trail.
    pub boundary: usize,
    bigs: Vec<Rc<BigInt>>,
    big_places: FxHashMap<Rc<BigInt>, u32>,
    /// For the compound at each address, the last search that met it, or `GROUND`.
    pub(super) seen: Vec<u32>,
    pub(super) search: u32,
    /// The compounds that are marked as ground.
    pub(super) grounded: Vec<u32>,
    pub(super) difs: Vec<Dif>,
    /// The cells of the variables' lists of `difs`: an index into those, and the rest of the list.
    pub(super) waiting: Vec<(u32, u32)>,
    /// Whether a cyclic term has been built.
    pub has_cycles: bool,
    /// The binding that closed a cycle, until the machine takes note of it.
    pub cycle: Option<(u32, Var, Cell)>,
    pub occurs_check: OccursCheck,
    pub budget: Budget,
    work: usize,
    next_check: usize,
    /// The bytes of what outlasts backtracking: clauses, solutions, output.
    pub kept: usize,
    /// The bytes of the machine's stacks.
    pub stacks: usize,
}

/// A state of the heap to come back to.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Mark {
    pub cells: u32,
    pub(super) trail: u32,
    grounded: u32,
    difs: u32,
    waiting: u32,
}

impl Heap {
    pub fn new(system: System, budget: Budget) -> Heap {
        Heap {
            system,
            symbols: Symbols::new(system.family() == Dialect::Swi),
            cells: Vec::new(),
            trail: Vec::new(),
            boundary: usize::MAX,
            bigs: Vec::new(),
            big_places: FxHashMap::default(),
            seen: Vec::new(),
            search: 0,
            grounded: Vec::new(),
            difs: Vec::new(),
            waiting: vec![(0, 0)],
            has_cycles: false,
            cycle: None,
            occurs_check: OccursCheck::Off,
            budget,
            work: 0,
            next_check: 0,
            kept: 0,
            stacks: 0,
        }
    }

    pub fn is_swi(&self) -> bool {
        self.system == System::Swi
    }

    /// Pays for work on so many cells. Whatever allocates pays first.
    #[inline]
    pub fn spend(&mut self, cells: usize) -> Tried<()> {
        self.work = self.work.saturating_add(cells);
        if self.work < self.next_check { Ok(()) } else { self.check(cells) }
    }

    pub fn step(&mut self) -> Tried<()> {
        self.spend(STEP)
    }

    pub fn steps(&self) -> usize {
        self.work / STEP
    }

    #[cold]
    fn check(&mut self, coming: usize) -> Tried<()> {
        let own = size_of_val(&self.cells[..]) + size_of_val(&self.trail[..]) + size_of_val(&self.seen[..]);
        let bytes = own + size_of_val(&self.difs[..]) + self.symbols.bytes + self.kept + self.stacks;
        self.budget.check(self.steps(), bytes.saturating_add(coming.saturating_mul(size_of::<Cell>())))?;
        self.budget.make_room(&mut self.cells);
        self.budget.make_room(&mut self.trail);
        self.budget.make_room(&mut self.seen);
        self.next_check = self.work + BETWEEN_CHECKS;
        Ok(())
    }

    pub fn mark(&self) -> Mark {
        let [cells, trail, grounded, difs, waiting] =
            [self.cells.len(), self.trail.len(), self.grounded.len(), self.difs.len(), self.waiting.len()]
                .map(|length| length as u32);
        Mark { cells, trail, grounded, difs, waiting }
    }

    /// Takes back all that came after `mark`, which must be below the boundary.
    pub fn undo(&mut self, mark: Mark) {
        for (at, var) in self.trail.drain(mark.trail as usize..).rev() {
            self.cells[at as usize] = Cell::Unbound(var);
        }
        for at in self.grounded.drain(mark.grounded as usize..) {
            self.seen[at as usize] = 0;
        }
        self.cells.truncate(mark.cells as usize);
        self.difs.truncate(mark.difs as usize);
        self.waiting.truncate(mark.waiting as usize);
    }

    /// Frees all that came after `mark`, when nothing from before it is needed either.
    pub fn forget(&mut self, mark: Mark) {
        self.undo(mark);
        self.has_cycles = false;
    }

    /// Overwrites a cell that no term refers to.
    pub fn set_slot(&mut self, at: u32, value: Cell) {
        self.cells[at as usize] = value;
    }

    /// Runs `test`, and takes back what it does.
    pub fn trial<T>(&mut self, test: impl FnOnce(&mut Heap, Mark) -> Tried<T>) -> Tried<T> {
        let (mark, boundary) = (self.mark(), std::mem::replace(&mut self.boundary, usize::MAX));
        let cycles = (self.has_cycles, self.cycle);
        let result = test(self, mark);
        (self.boundary, (self.has_cycles, self.cycle)) = (boundary, cycles);
        // An error's term may be among the new cells.
        if result.is_ok() {
            self.undo(mark);
        }
        result
    }

    /// The variables from before `mark` that have been bound since, if all were trailed.
    pub fn bound_since(&self, mark: Mark) -> impl Iterator<Item = (u32, Var)> {
        let is_bound = move |at: u32| at < mark.cells && !matches!(self.cells[at as usize], Cell::Unbound(_));
        self.trail[mark.trail as usize..].iter().copied().filter(move |&(at, _)| is_bound(at))
    }

    #[inline]
    pub fn deref(&self, mut cell: Cell) -> Cell {
        while let Cell::Ref(at) = cell {
            match self.cells[at as usize] {
                Cell::Unbound(_) => break,
                value => cell = value,
            }
        }
        cell
    }

    /// The unbound variable at an address.
    pub fn var(&self, at: u32) -> Var {
        let Cell::Unbound(var) = self.cells[at as usize] else {
            unreachable!("only dereferenced cells are asked about")
        };
        var
    }

    /// The cell at an address, dereferenced.
    #[inline]
    pub fn at(&self, address: u32) -> Cell {
        self.deref(Cell::Ref(address))
    }

    /// The arguments of a compound, dereferenced; none for another term.
    pub fn args(&self, cell: Cell) -> impl DoubleEndedIterator<Item = Cell> + ExactSizeIterator {
        let range = if let Cell::Compound(_, arity, at) = cell { at..at + arity } else { 0..0 };
        range.map(|address| self.at(address))
    }

    /// The arguments of a compound with this name and `N` of them.
    pub fn parts<const N: usize>(&self, name: Sym, cell: Cell) -> Option<[Cell; N]> {
        let Cell::Compound(own, arity, at) = cell else { return None };
        (own == name && arity as usize == N).then(|| std::array::from_fn(|n| self.at(at + n as u32)))
    }

    pub fn text(&self, sym: Sym) -> Rc<str> {
        self.symbols.text(sym).clone()
    }

    pub fn fresh(&mut self) -> Cell {
        Cell::Ref(self.variables_named(&[syms::UNDERSCORE], 0))
    }

    /// Makes a variable for each name, and gives the address of the first.
    #[inline]
    pub fn variables_named(&mut self, names: &[Sym], level: u32) -> u32 {
        let first = self.cells.len() as u32;
        self.cells.extend(names.iter().map(|&name| Cell::Unbound(Var::named(name, level))));
        first
    }

    /// A cell as it goes into a compound.
    #[inline]
    pub(super) fn held(&mut self, cell: Cell) -> Cell {
        let cell = self.deref(cell);
        if let Cell::Ref(at) = cell
            && let Cell::Unbound(var) = &mut self.cells[at as usize]
        {
            var.is_held = true;
        }
        cell
    }

    pub fn compound(&mut self, name: Sym, args: &[Cell]) -> Cell {
        let first = self.cells.len() as u32;
        for &arg in args {
            let arg = self.held(arg);
            self.cells.push(arg);
        }
        Cell::Compound(name, args.len() as u32, first)
    }

    /// A goal that is only read. No variable may be bound to it.
    pub fn goal(&mut self, name: Sym, args: &[Cell]) -> Cell {
        self.cells.extend_from_slice(args);
        if args.is_empty() {
            Cell::Atom(name)
        } else {
            Cell::Compound(name, args.len() as u32, (self.cells.len() - args.len()) as u32)
        }
    }

    /// A compound, or an atom if there are no arguments.
    pub fn term(&mut self, name: &str, args: &[Cell]) -> Cell {
        let name = self.symbols.of(name);
        if args.is_empty() { Cell::Atom(name) } else { self.compound(name, args) }
    }

    pub fn atom(&mut self, text: &str) -> Cell {
        Cell::Atom(self.symbols.of(text))
    }

    pub fn string(&mut self, text: &str) -> Cell {
        Cell::String(self.symbols.of(text))
    }

    pub fn list_with(&mut self, items: &[Cell], tail: Cell) -> Tried<Cell> {
        self.spend(2 * items.len())?;
        Ok(items.iter().rev().fold(tail, |rest, &item| self.compound(syms::CONS, &[item, rest])))
    }

    pub fn list(&mut self, items: &[Cell]) -> Tried<Cell> {
        self.list_with(items, Cell::NIL)
    }

    pub fn integer(&mut self, value: BigInt) -> Cell {
        if let Some(small) = value.to_i64() {
            return Cell::Int(small);
        }
        let value = Rc::new(value);
        Cell::Big(*self.big_places.entry(value.clone()).or_insert_with(|| {
            self.kept += value.bits() as usize / 8 + 96;
            self.bigs.push(value);
            self.bigs.len() as u32 - 1
        }))
    }

    pub fn big(&self, place: u32) -> &BigInt {
        &self.bigs[place as usize]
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
