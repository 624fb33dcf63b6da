//! Variables with attributes, on which all delayed goals are built.
//!
//! The word after such a variable holds `att(Module, Value, More)` or `[]`. Binding the variable only queues it. The machine
//! then calls `wake_/1` of the library, before the next goal or cut.

use rustc_hash::FxHashSet;

use super::cell::Cell;
use super::heap::{Heap, pending};
use super::signal::{Caveat, Signal, Tried};
use super::symbols::{Sym, syms};
use super::word::{Tag, Word};

impl Heap {
    /// The attributes of the unbound variable at an address, in the order in which it got them.
    pub fn attributes(&self, var: u32) -> impl Iterator<Item = (Sym, Cell)> {
        self.chain(self.words[var as usize].is_attributed().then(|| self.at(var + 1)))
    }

    fn chain(&self, first: Option<Cell>) -> impl Iterator<Item = (Sym, Cell)> {
        let all = std::iter::successors(first.and_then(|first| self.parts(syms::ATTRIBUTE, first)), |&[_, _, more]| {
            self.parts(syms::ATTRIBUTE, more)
        });
        all.filter_map(|[module, value, _]| Some((module.functor()?.0, value)))
    }

    pub fn attribute(&self, var: u32, module: Sym) -> Option<Cell> {
        self.attributes(var).find(|&(own, _)| own == module).map(|(_, value)| value)
    }

    /// Sets an attribute of an unbound variable, or without a value removes it. Backtracking undoes that.
    pub fn set_attribute(&mut self, mut var: u32, module: Sym, value: Option<Cell>) -> Tried<()> {
        let mut all = Vec::from_iter(self.attributes(var).map(|(module, value)| (module, Some(value))));
        match all.iter_mut().find(|(own, _)| *own == module) {
            Some(own) => own.1 = value,
            None if value.is_none() => return Ok(()),
            None => all.push((module, value)),
        }
        self.spend(4 * all.len())?;
        let old = self.words[var as usize];
        if !old.is_attributed() {
            self.set(var, Word::reference(self.top()));
            (var, self.has_attributes) = (self.top(), true);
            self.words.extend([old.attributed(), Word::NIL]);
        }
        let kept = all.into_iter().rev().filter_map(|(module, value)| Some((module, value?)));
        let chain = kept.fold(Cell::NIL, |more, (module, value)| {
            self.compound(syms::ATTRIBUTE, &[Cell::Atom(module), value, more])
        });
        let chain = self.word(chain);
        self.set(var + 1, chain);
        Ok(())
    }

    /// A list with `Attributes-Value` for each variable with attributes that has been bound since the last call.
    pub(in crate::engine) fn take_woken(&mut self) -> Tried<Cell> {
        self.pending &= !pending::WAKE;
        let woken = std::mem::take(&mut self.woken);
        if woken.iter().any(|&at| self.depends_on_age(at)) {
            self.note(Caveat::OrderOfWaking);
        }
        let pairs =
            Vec::from_iter(woken.iter().map(|&at| self.compound(syms::MINUS, &[Cell::Ref(at + 1), Cell::Ref(at)])));
        self.list(&pairs)
    }

    /// Whether a variable has been bound to another, and it may matter which of the two was the older. The real `dif/2` and
    /// `when/2` give attributes to several variables at once, in an order that is their own affair.
    fn depends_on_age(&self, bound: u32) -> bool {
        let Cell::Ref(other) = self.at(bound) else { return false };
        let modules = || self.chain(Some(self.at(bound + 1))).chain(self.attributes(other)).map(|(module, _)| module);
        // Constraints have no effects whose order could show.
        let modules = || modules().filter(|&module| module != syms::CLPFD);
        let watches_several = |module: Sym| module == syms::DIF || &**self.symbols.text(module) == "when";
        modules().any(watches_several) && !modules().all(watches_several)
    }

    /// Whether unifying two terms would wake a goal. `None` if they do not unify.
    pub fn would_wake(&mut self, left: Cell, right: Cell) -> Tried<Option<bool>> {
        let before = self.woken.len();
        self.trial(|heap, _| Ok(heap.unify(left, right)?.then_some(heap.woken.len() > before)))
    }

    /// Whether two terms unify without making the two sides of a `dif/2` goal the same. Nothing is bound.
    pub fn unifies_despite_difs(&mut self, left: Cell, right: Cell) -> Tried<bool> {
        let before = self.woken.len();
        self.trial(|heap, _| {
            let mut holds = heap.unify(left, right)?;
            for var in heap.woken.split_off(before) {
                let records = heap.chain(Some(heap.at(var + 1))).find(|&(module, _)| module == syms::DIF);
                for record in heap.items(records.map_or(Cell::NIL, |(_, records)| records))?.0 {
                    holds = holds && heap.watch_dif(record, false)?;
                }
            }
            Ok(holds)
        })
    }

    /// The variables whose binding brings two dereferenced terms closer to being the same. `None` if they do not unify.
    ///
    /// They come in the order in which SWI-Prolog gives them attributes: the last binding first, but two lone variables from left
    /// to right. That order is their age from then on, which decides whose goals wake when they are unified.
    pub fn unifier_variables(&mut self, left: Cell, right: Cell) -> Tried<Option<Vec<u32>>> {
        if let (Cell::Ref(left), Cell::Ref(right)) = (left, right) {
            return Ok(Some(if left == right { Vec::new() } else { vec![left, right] }));
        }
        self.trial(|heap, mark| {
            if !heap.unify(left, right)? {
                return Ok(None);
            }
            let bound = Vec::from_iter(heap.bound_since(mark).map(|(at, _)| at));
            let sides = bound.into_iter().rev().flat_map(|at| [Word::reference(at), heap.words[at as usize]]);
            Ok(Some(sides.filter(|side| side.is(Tag::Ref)).map(Word::address).collect()))
        })
    }

    /// The variables with attributes in a term, and in their attributes.
    pub fn attributed_variables(&mut self, term: Cell) -> Tried<Vec<u32>> {
        let (mut found, mut known, mut done) = (Vec::new(), FxHashSet::default(), 0);
        let mut next = self.has_attributes.then_some(term);
        while let Some(term) = next {
            let addresses = self
                .variables(term)?
                .into_iter()
                .filter_map(|var| if let Cell::Ref(at) = var { Some(at) } else { None });
            found.extend(addresses.filter(|&at| self.attributes(at).next().is_some() && known.insert(at)));
            next = found.get(done).map(|&at| self.at(at + 1));
            done += 1;
        }
        Ok(found)
    }

    /// Makes sure that two terms never become the same; `false` if they are. `record` is `dif(Done, Left, Right)`, and
    /// each variable that could decide it has it in the list that is its attribute `dif`.
    pub fn watch_dif(&mut self, record: Cell, is_new: bool) -> Tried<bool> {
        let Some([done @ Cell::Ref(_), left, right]) = self.parts(syms::DIF, record) else { return Ok(true) };
        let Some(variables) = self.unifier_variables(left, right)? else { return self.unify(done, Cell::NIL) };
        for &var in &variables {
            // Giving it its first attribute moves a variable.
            let Cell::Ref(var) = self.at(var) else { continue };
            let others = self.attribute(var, syms::DIF).unwrap_or(Cell::NIL);
            if is_new || !self.items(others)?.0.contains(&record) {
                let all = self.compound(syms::CONS, &[record, others]);
                self.set_attribute(var, syms::DIF, Some(all))?;
            }
        }
        Ok(!variables.is_empty())
    }

    /// The records of the undecided `dif/2` goals on a variable, the oldest first.
    pub fn open_difs(&mut self, var: u32) -> Tried<Vec<Cell>> {
        let (mut records, _) = self.items(self.attribute(var, syms::DIF).unwrap_or(Cell::NIL))?;
        records.retain(|&record| self.args(record).next().is_some_and(Cell::is_var));
        records.reverse();
        Ok(records)
    }

    /// Whether a goal waits for a variable of the term, or one has any other attribute.
    pub fn is_constrained(&mut self, term: Cell) -> Tried<bool> {
        for var in self.attributed_variables(term)? {
            if self.attributes(var).any(|(module, _)| module != syms::DIF) || !self.open_difs(var)?.is_empty() {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Stops the run where a built-in would copy or notice attributes.
    #[inline]
    pub fn require_unconstrained(&mut self, term: Cell) -> Tried<()> {
        match self.has_attributes && self.is_constrained(term)? {
            true => Err(Signal::stop("a variable here is still constrained, or a goal waits for it")),
            false => Ok(()),
        }
    }
}
