//! The main loop, and backtracking.

use std::rc::Rc;

use super::observer::Observer;
use super::state::{Alternative, Machine, Watching};
use crate::engine::compile::{Clause, HomeId, Instruction, Register, TypeTest, fixed};
use crate::engine::store::{Cell, Signal, Sym, Tag, Tried, Word, pending, syms};

/// How many words' worth of work it counts as to come back to a choice.
const RETRY: usize = 8;

/// The same for leaving a frame.
const RETURN: usize = 4;

impl Machine<'_> {
    /// Searches for the first answer of a query. `names` are those of the variables that it was compiled to show.
    pub fn solve(&mut self, query: &Rc<Clause>, names: &[Sym], observer: &mut dyn Observer) -> Tried<bool> {
        self.world.home = query.home;
        self.world.root = query.home;
        self.clear_stacks();
        let heap = &mut self.world.heap;
        let first = heap.variables_named(names, 0);
        let variables = heap.compound(syms::QUERY, &Vec::from_iter((first..first + names.len() as u32).map(Cell::Ref)));
        self.query = heap.word(variables);
        self.set(0, self.query);
        let start = self.enter_anonymous(query)?;
        self.search(Ok(Some(start)), observer)
    }

    /// Searches for the next answer. An error is an exception that nothing caught, or a stop.
    pub fn solve_again(&mut self, observer: &mut dyn Observer) -> Tried<bool> {
        let next = self.backtrack(observer);
        self.search(next, observer)
    }

    fn search(&mut self, mut next: Tried<Option<u32>>, observer: &mut dyn Observer) -> Tried<bool> {
        loop {
            let signal = match next.and_then(|next| next.map_or(Ok(false), |start| self.run(start, observer))) {
                Ok(has_answer) => return Ok(has_answer),
                Err(signal) => signal,
            };
            self.unwind(*signal, observer)?;
            next = self.backtrack(observer);
        }
    }

    /// Runs until an answer, until no choice is left, or until a signal.
    fn run(&mut self, mut next: u32, observer: &mut dyn Observer) -> Tried<bool> {
        macro_rules! require {
            ($holds:expr) => {
                require!($holds, fixed::FAIL)
            };
            ($holds:expr, $otherwise:expr) => {
                if !$holds {
                    next = $otherwise
                }
            };
        }
        loop {
            let instruction = &self.code.instructions[next as usize];
            next += 1;
            match *instruction {
                Instruction::Move { to, from } => self.set(to, self.get(from)),
                Instruction::Load { to, slot } => self.set(to, self.slot(slot)),
                Instruction::Store { slot, from } => self.set_slot(slot, self.get(from)),
                Instruction::LoadTwo { to, slots } => {
                    self.set(to[0], self.slot(slots[0]));
                    self.set(to[1], self.slot(slots[1]));
                }
                Instruction::StoreTwo { slots, from } => {
                    self.set_slot(slots[0], self.get(from[0]));
                    self.set_slot(slots[1], self.get(from[1]));
                }
                Instruction::PutVariableInSlot { to, slot } => {
                    let var = self.world.heap.new_variable();
                    self.set(to, var);
                    self.set_slot(slot, var);
                }
                Instruction::PutVariable { to } => {
                    let var = self.world.heap.new_variable();
                    self.set(to, var);
                }
                Instruction::PutConstant { to, constant } => self.set(to, constant),
                Instruction::PutPair { to, head, tail } => {
                    let pair = self.build_pair(head, tail, Word::NIL).0;
                    self.set(to, pair);
                }
                Instruction::PutTerm { to, parts } => {
                    let term = self.build(parts, Word::NIL).0;
                    self.set(to, term);
                }
                Instruction::GetValue { one, other } => {
                    require!(self.world.heap.unify_words(self.get(one), self.get(other))?)
                }
                Instruction::GetConstant { from, constant } => {
                    require!(self.world.heap.unify_constant(self.get(from), constant)?)
                }
                Instruction::GetPair { from, head, tail } => require!(self.match_pair(self.value(from), head, tail)?),
                Instruction::GetTerm { from, parts } => require!(self.match_term(self.value(from), parts)?),
                Instruction::BeginMatch => {
                    (self.before_match, self.world.heap.boundary) = (self.world.heap.mark(), u32::MAX)
                }
                Instruction::EndMatch => {
                    self.restore_boundary();
                    require!(self.world.heap.bound_since(self.before_match).next().is_none());
                }

                Instruction::Compute { function, to, left, right, computation } => {
                    match function.of_words(self.value(left), self.value(right)) {
                        Some(result) => self.set(to, result),
                        None => next = self.compute(computation)?,
                    }
                }
                Instruction::ComputeWith { function, to, left, right, computation } => {
                    match function.of_words(self.value(left), Word::small(right)) {
                        Some(result) => self.set(to, result),
                        None => next = self.compute(computation)?,
                    }
                }
                Instruction::Compare { holds, left, right, computation, otherwise } => {
                    match super::arithmetic::order(self.value(left), self.value(right)) {
                        Some(order) => require!(holds & order != 0, otherwise),
                        None => next = self.compute(computation)?,
                    }
                }
                Instruction::CompareWith { holds, left, right, computation, otherwise } => {
                    match super::arithmetic::order(self.value(left), Word::small(right)) {
                        Some(order) => require!(holds & order != 0, otherwise),
                        None => next = self.compute(computation)?,
                    }
                }
                Instruction::TestType { test, from, otherwise } => {
                    if self.world.constraints.has_approximated {
                        self.world.note_test(self.world.heap.cell(self.get(from)));
                    }
                    require!(self.has_type(self.value(from), test)?, otherwise)
                }
                Instruction::TestIdentity { holds, left, right, otherwise } => {
                    require!(self.are_identical(self.value(left), self.value(right))? == holds, otherwise)
                }

                Instruction::Allocate { slots } => self.push_frame(slots.into(), next),
                Instruction::Deallocate => {
                    // Each answer of a deep recursion comes back through all its frames, with no call to pay for that.
                    self.world.heap.spend(RETURN)?;
                    self.pop_frame();
                }
                Instruction::Call { link, home } => {
                    self.continuation = next;
                    self.take_home(home);
                    next = self.call(link, next - 1, observer)?;
                }
                Instruction::Execute { link, home } => {
                    self.take_home(home);
                    next = self.call(link, next - 1, observer)?;
                }
                Instruction::RestoreHome => self.restore_home(),
                Instruction::Proceed if self.has_news() => next = self.interrupt(&[], fixed::PROCEED, observer)?,
                Instruction::Proceed => next = self.continuation,
                Instruction::Jump(to) => next = to,
                Instruction::Fail => {
                    if self.watching != Watching::Nothing {
                        observer.failed(self);
                    }
                    let Some(retry) = self.backtrack(observer)? else { return Ok(false) };
                    next = retry;
                }
                Instruction::Try { slot, otherwise } => {
                    self.set_slot(slot, Word::count(self.choices.len() as u32));
                    self.push_choice(Alternative::Branch(otherwise), 0);
                    self.announce_choice(observer);
                }
                Instruction::SaveCut { slot } => self.set_slot(slot, Word::count(self.cut)),
                Instruction::NeckCut => self.commit(self.cut as usize),
                Instruction::Cut { slot, more } => self.commit(self.height_in(slot) + more as usize),
                Instruction::SoftCut { slot } => match self.height_in(slot) {
                    height if height + 1 < self.choices.len() => self.choices[height].alternative = Alternative::Spent,
                    height => self.cut_to(height),
                },
                Instruction::RequireNoChoice { slot } => self.require_no_choice_above(self.height_in(slot))?,
                Instruction::FailDeterminate => {
                    return Err(Signal::stop(
                        "a goal fails that must be deterministic, and versions differ in the error for that",
                    ));
                }
                Instruction::IndexPlainly => self.indexes_plainly = true,
                Instruction::LeaveCatch { cut, .. } => {
                    if self.choices.len() == self.height_in(cut) + 1 {
                        self.cut_to(self.choices.len() - 1);
                    }
                }
                Instruction::Wake { live, has_frame } if self.has_news() => {
                    self.continuation = if has_frame { next } else { self.continuation };
                    next = self.interrupt(&self.code.live_registers[live as usize].clone(), next, observer)?;
                }
                Instruction::Wake { .. } => {}
                Instruction::Resume => next = self.resume(),
                Instruction::Spend(words) => self.world.heap.spend(words as usize)?,
                Instruction::Answer => return Ok(true),

                Instruction::TakeVariables { count, rule } => self.take_variables(count, rule, observer)?,
                Instruction::AnnounceStep { rule, step } => {
                    let clause = self.code.rules[rule as usize].clause.clone();
                    self.continuation = next;
                    observer.step(self, &clause, step as usize)?;
                }
                Instruction::AnnounceExit => {
                    let call = self.slot(0).int_value() as u32;
                    self.pop_frame();
                    observer.exited(self, call);
                    next = self.continuation;
                }
            }
        }
    }

    #[inline(always)]
    fn take_home(&mut self, home: HomeId) {
        if home != HomeId::LIBRARY {
            self.world.home = home;
        }
    }

    /// Cuts back to so many choices.
    #[inline(always)]
    fn commit(&mut self, count: usize) {
        if self.world.constraints.has_approximated
            && let Some(oldest) = self.choices.get(count)
        {
            self.world.note_commitment(oldest.mark);
        }
        self.cut_to(count);
    }

    /// Whether a binding has woken a goal or built a cycle.
    #[inline(always)]
    fn has_news(&self) -> bool {
        self.world.heap.pending & pending::BINDINGS != 0
    }

    /// Goes back to the newest choice, and gives the instruction to go on at. `None` if there is no choice.
    #[inline(always)]
    fn backtrack(&mut self, observer: &mut dyn Observer) -> Tried<Option<u32>> {
        if self.has_news() {
            self.world.heap.drop_pending();
        }
        loop {
            let place = self.choices.len() - 1;
            let choice = &self.choices[place];
            let alternative = choice.alternative;
            self.world.heap.undo(choice.mark);
            (self.frame, self.continuation, self.world.home) = (choice.frame, choice.continuation, choice.home);
            for (register, at) in (choice.saved as usize..self.saved.len()).enumerate() {
                self.set(register as Register, self.saved[at]);
            }
            self.world.heap.spend(RETRY)?;
            if self.watching != Watching::Nothing && place > 0 {
                observer.retried(self, place);
            }
            return Ok(Some(match alternative {
                Alternative::Branch(otherwise) => {
                    self.cut_to(place);
                    otherwise
                }
                Alternative::Selected { procedure, clauses } => self.retry_selected(place, procedure, clauses)?,
                Alternative::Listed { procedure, cursor, purpose, .. } => {
                    self.cut_to(place);
                    self.try_listed(procedure, cursor, purpose, observer)?
                }
                Alternative::Count { next, last } => {
                    self.cut_to(place);
                    self.count(next, last, observer)?
                }
                Alternative::Spent => {
                    self.cut_to(place);
                    continue;
                }
                Alternative::Exhausted => return Ok(None),
            }));
        }
    }

    fn require_no_choice_above(&self, place: usize) -> Tried<()> {
        let is_spent =
            |alternative| matches!(alternative, Alternative::Spent | Alternative::Listed { only_clashes: true, .. });
        match self.choices[place + 1..].iter().all(|choice| is_spent(choice.alternative)) {
            true => Ok(()),
            false => Err(Signal::stop("a goal under $, det or a cleanup may leave a choice point")),
        }
    }

    #[inline(always)]
    fn has_type(&self, term: Word, test: TypeTest) -> Tried<bool> {
        if term == Word::UNKNOWN {
            return Err(Signal::unknown_context());
        }
        Ok(match test {
            TypeTest::Var => term.is(Tag::Ref),
            TypeTest::Nonvar => !term.is(Tag::Ref),
            TypeTest::Atom => term.is_atom() && (term != Word::NIL || !self.world.heap.traits.has_reserved_nil),
            TypeTest::Atomic => !term.is_pointer(),
            TypeTest::Integer => {
                term.is(Tag::Int) || (term.is_interned_number() && self.world.heap.cell(term).is_integer())
            }
            TypeTest::Number => term.is(Tag::Int) || term.is(Tag::Float) || term.is_interned_number(),
            TypeTest::Compound => term.is_compound(),
        })
    }

    #[inline(always)]
    fn are_identical(&mut self, left: Word, right: Word) -> Tried<bool> {
        if (left.is_compound() && right.is_compound()) || left == Word::UNKNOWN || right == Word::UNKNOWN {
            let heap = &mut self.world.heap;
            let sides = [heap.cell(left), heap.cell(right)];
            heap.require_finite(&sides)?;
            return heap.equal(sides[0], sides[1]);
        }
        Ok(left == right)
    }
}
