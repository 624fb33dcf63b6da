//! Choosing and entering the clauses of a procedure, for a call or for `clause/2` and `retract/1`.
//!
//! A small static procedure has a selector, and all its clauses are compiled. The others go through their lists, and their facts
//! are matched as stored terms, so that asserting one compiles nothing. In a watched run all procedures go through their lists.

use std::rc::Rc;

use super::observer::Observer;
use super::state::{Alternative, Machine, Watching};
use crate::engine::builtins::{NATIVES, Purpose, TABLE};
use crate::engine::compile::{Clause, Flavour, HomeId, Inline, Register, Slot, emit, fixed};
use crate::engine::database::{Cursor, KEYED, Keys, Kind, Selector};
use crate::engine::store::{Cell, Signal, Tried, Word, syms};

impl Machine<'_> {
    /// The address of a clause's instructions.
    fn entry(&mut self, clause: &Rc<Clause>) -> Tried<u32> {
        if let Some(entry) = clause.entry.get() {
            return Ok(entry);
        }
        let (heap, links, loader) = (&mut self.world.heap, &self.world.database.links, &self.world.loader);
        let inline_of = |link: u32| {
            let own @ (home, name, arity) = links.link(link);
            let (text, inline) = (heap.symbols.text(name), Inline::named(heap.symbols.text(name), arity)?);
            let row = if home == HomeId::LIBRARY { NATIVES(text, arity) } else { loader.native(heap, own) }?;
            (TABLE[row as usize].0 == &**text).then_some((link, inline))
        };
        let inlined: rustc_hash::FxHashMap<u32, Inline> = clause.links().filter_map(inline_of).collect();
        let built_in = |link| inlined.get(&link).copied();
        let flavour = if self.watching == Watching::Nothing { Flavour::Fast(&built_in) } else { Flavour::Watched };
        let entry = emit(heap, &mut self.code, clause, flavour)?;
        clause.entry.set(Some(entry));
        Ok(entry)
    }

    pub(super) fn make_selector(&mut self, id: u32) -> Tried<()> {
        let procedure = &self.world.database.procedures[id as usize];
        let is_static = matches!(procedure.kind, Kind::Static | Kind::Library);
        if procedure.selector.is_none() && is_static && procedure.clause_count() <= Selector::MOST_CLAUSES {
            let (clauses, is_single_sided) = (Vec::from_iter(procedure.clauses().cloned()), procedure.is_single_sided);
            let entries = clauses.iter().map(|clause| self.entry(clause)).collect::<Tried<_>>()?;
            let selector = Selector::new(&mut self.world.heap, &clauses, entries, is_single_sided);
            self.world.database.procedures[id as usize].selector = Some(selector);
        }
        Ok(())
    }

    /// Gives the caller's module to the meta-arguments in the registers.
    pub(super) fn qualify_arguments(&mut self, id: u32) -> Tried<()> {
        let (heap, procedure) = (&mut self.world.heap, &self.world.database.procedures[id as usize]);
        for (register, _) in self.registers.iter_mut().zip(&procedure.qualified).filter(|&(_, &is_meta)| is_meta) {
            let mut arg = heap.cell(*register);
            while let Some([Cell::Atom(_), inner]) =
                heap.parts(syms::COLON, arg).filter(|[_, inner]| inner.functor() == Some((syms::COLON, 2)))
            {
                heap.step()?;
                arg = inner;
            }
            if arg.functor() != Some((syms::COLON, 2)) {
                let module = heap.atom(self.world.loader.module_of(self.world.home).as_str());
                arg = heap.compound(syms::COLON, &[module, arg]);
            }
            *register = heap.word(arg);
        }
        Ok(())
    }

    /// Runs the clauses of a procedure of any kind on the registers.
    pub(super) fn enter(&mut self, id: u32, observer: &mut dyn Observer) -> Tried<u32> {
        let procedure = &self.world.database.procedures[id as usize];
        if procedure.selector.is_some() { self.select(id) } else { self.call_listed(id, Purpose::Call, observer) }
    }

    /// Enters the first clause that the selector of a procedure leaves, with a choice for the others.
    #[inline(always)]
    pub(super) fn select(&mut self, id: u32) -> Tried<u32> {
        let procedure = &self.world.database.procedures[id as usize];
        let Some(selector) = &procedure.selector else { unreachable!("its target says that it has one") };
        let mut clauses = selector.all;
        for column in &selector.columns {
            if self.indexes_plainly && column.argument > 0 && procedure.kind != Kind::Library {
                break;
            }
            let key = self.world.heap.key(self.value(column.argument));
            if key != Word::NO_KEY {
                clauses &= column.clauses(key);
                if clauses & clauses.wrapping_sub(1) == 0 {
                    break;
                }
            }
        }
        let Some(&entry) = selector.entries.get(clauses.trailing_zeros() as usize) else {
            return if clauses == 0 { Ok(fixed::FAIL) } else { Err(self.no_matching_rule(id)) };
        };
        let others = clauses & (clauses - 1);
        if others != 0 {
            self.push_choice(Alternative::Selected { procedure: id, clauses: others }, procedure.arity as usize);
        }
        Ok(entry)
    }

    /// Enters the first of the `clauses` of the choice at `place`, which is the newest.
    #[inline(always)]
    pub(super) fn retry_selected(&mut self, place: usize, procedure: u32, clauses: u64) -> Tried<u32> {
        self.cut = place as u32;
        match clauses & (clauses - 1) {
            0 => self.cut_to(place),
            others => {
                self.choices[place].alternative = Alternative::Selected { procedure, clauses: others };
                // The head of a `=>` rule that failed has left every binding to be trailed.
                self.restore_boundary();
            }
        }
        let selector = self.world.database.procedures[procedure as usize].selector.as_ref();
        let entry = selector.and_then(|selector| selector.entries.get(clauses.trailing_zeros() as usize)).copied();
        entry.ok_or_else(|| self.no_matching_rule(procedure))
    }

    #[inline]
    fn keys(&self, id: u32) -> Keys {
        let procedure = &self.world.database.procedures[id as usize];
        let most = if self.indexes_plainly && procedure.kind != Kind::Library { 1 } else { KEYED };
        std::array::from_fn(|n| match n < most.min(procedure.arity as usize) {
            true => self.world.heap.key(self.value(n as Register)),
            false => Word::NO_KEY,
        })
    }

    /// Whether a choice is going through the clauses of a procedure.
    fn is_in_use(&self, id: u32) -> bool {
        let oldest = self.choices.get(self.world.database.procedures[id as usize].oldest_choice);
        oldest.is_some_and(
            |choice| matches!(choice.alternative, Alternative::Listed { procedure, .. } if procedure == id),
        )
    }

    fn shows_clashes(&self, id: u32, purpose: Purpose) -> bool {
        let is_users = || self.world.database.procedures[id as usize].kind != Kind::Library;
        self.watching == Watching::Everything && purpose == Purpose::Call && is_users()
    }

    /// Starts on the list of a procedure. For another purpose than a call, the register after the arguments has the body.
    pub(super) fn call_listed(&mut self, id: u32, purpose: Purpose, observer: &mut dyn Observer) -> Tried<u32> {
        let (keys, is_in_use) = (self.keys(id), self.is_in_use(id));
        let (heap, database) = (&mut self.world.heap, &mut self.world.database);
        let procedure = &mut database.procedures[id as usize];
        if procedure.kind == Kind::Undefined && purpose == Purpose::Call {
            return Err(database.existence_error(heap, id));
        } else if procedure.clauses.needs_tidying() && !is_in_use {
            procedure.clauses.tidy(heap)?;
        }
        let cursor = procedure.clauses.candidates(heap, &keys)?;
        if purpose == Purpose::EraseAll {
            return self.erase_all(id, cursor, &keys).map(|()| fixed::PROCEED);
        } else if self.shows_clashes(id, purpose) {
            let clauses = &self.world.database.procedures[id as usize].clauses;
            let count = clauses.len() - clauses.rest(cursor).count();
            self.world.heap.spend(self.world.database.procedures[id as usize].clause_count() - count)?;
            observer.ruled_out(self, count);
        }
        self.try_listed(id, cursor, purpose, observer)
    }

    /// Tries the next clause from a cursor on that may match the registers, with a choice if another may.
    pub(super) fn try_listed(
        &mut self,
        id: u32,
        start: Cursor,
        purpose: Purpose,
        observer: &mut dyn Observer,
    ) -> Tried<u32> {
        let (keys, shows_clashes, mut cursor) = (self.keys(id), self.shows_clashes(id, purpose), start);
        let procedure = &self.world.database.procedures[id as usize];
        let (name, arity, is_users) = (procedure.name, procedure.arity as usize, procedure.kind != Kind::Library);
        let is_single_sided = procedure.is_single_sided && purpose == Purpose::Call;
        let found = procedure.clauses.seek(&mut self.world.heap, &mut cursor, &keys)?;
        if shows_clashes {
            let passed = Vec::from_iter(procedure.clauses.between(start, Some(cursor)).cloned());
            observer.passed_over(self, name, &passed)?;
        }
        let Some(entry) = found else {
            return if is_single_sided { Err(self.no_matching_rule(id)) } else { Ok(fixed::FAIL) };
        };
        let (clauses, mut ahead) = (&self.world.database.procedures[id as usize].clauses, cursor.advanced());
        let (clause, has_more) =
            (clauses.clause(entry).clone(), clauses.seek(&mut self.world.heap, &mut ahead, &keys)?.is_some());
        // Without a look ahead, the clauses that clash come in the tree at their turn.
        let cursor = if shows_clashes { cursor.advanced() } else { ahead };
        self.cut = self.choices.len() as u32;
        if has_more || is_single_sided || (shows_clashes && clauses.rest(cursor).next().is_some()) {
            if !self.is_in_use(id) {
                self.world.database.procedures[id as usize].oldest_choice = self.choices.len();
            }
            let alternative = Alternative::Listed { procedure: id, cursor, purpose, only_clashes: !has_more };
            self.push_choice(alternative, arity + usize::from(purpose != Purpose::Call));
            self.announce_choice(observer);
        }
        match purpose {
            Purpose::Call if self.watching != Watching::Nothing => self.enter_watched(id, &clause, is_users, observer),
            Purpose::Call if !clause.is_fact() => self.entry(&clause),
            Purpose::Call => {
                Ok(if self.match_stored(&clause, clause.head(), 0)?.is_some() { fixed::PROCEED } else { fixed::FAIL })
            }
            _ => self.read_clause(id, entry, &clause, purpose),
        }
    }

    /// Unifies the registers with parts of a clause. Gives the address of its variables, which get a level.
    #[inline]
    fn match_stored(&mut self, clause: &Clause, parts: &[Cell], level: u32) -> Tried<Option<u32>> {
        let heap = &mut self.world.heap;
        heap.spend(clause.stored.names.len())?;
        let env = heap.variables_named(&clause.stored.names, level);
        Ok(heap.unify_stored(&clause.stored, env, parts, &self.registers)?.then_some(env))
    }

    fn enter_watched(
        &mut self,
        id: u32,
        clause: &Rc<Clause>,
        is_users: bool,
        observer: &mut dyn Observer,
    ) -> Tried<u32> {
        let (name, shows_clashes) =
            (self.world.database.procedures[id as usize].name, self.shows_clashes(id, Purpose::Call));
        if clause.is_single_sided && !self.subsumes(clause)? {
            if shows_clashes {
                observer.too_general(self, name, clause);
            }
            return Ok(fixed::FAIL);
        } else if shows_clashes && !observer.attempt(self, name, clause)? {
            return Ok(fixed::FAIL);
        }
        let (mark, level) = (self.world.heap.mark(), if is_users { observer.next_level() } else { 0 });
        let Some(env) = self.match_stored(clause, clause.head(), level)? else { return Ok(fixed::FAIL) };
        if is_users {
            observer.matched(self, name, clause, mark);
        }
        self.set(0, Word::count(env));
        if clause.is_fact() { Ok(fixed::PROCEED) } else { self.entry(clause) }
    }

    /// Enters a query, or the clause of a skeleton. Its head matches the registers.
    pub(super) fn enter_anonymous(&mut self, clause: &Rc<Clause>) -> Tried<u32> {
        self.cut = self.choices.len() as u32;
        if self.watching != Watching::Nothing {
            let env = self.match_stored(clause, clause.head(), 0)?.expect("such a head is made to match");
            self.set(0, Word::count(env));
        }
        self.entry(clause)
    }

    pub(super) fn take_variables(&mut self, count: Slot, rule: u32, observer: &mut dyn Observer) -> Tried<()> {
        let env = self.get(0).int_value() as u32;
        for slot in 0..count {
            self.set_slot(slot, Word::reference(env + u32::from(slot)));
        }
        observer.entered(self, &self.code.rules[rule as usize].clause.clone())
    }

    /// Whether a head matches the registers without binding any of their variables.
    fn subsumes(&mut self, clause: &Clause) -> Tried<bool> {
        self.world.heap.trial(|heap, mark| {
            let env = heap.variables_named(&clause.stored.names, 0);
            Ok(heap.unify_stored(&clause.stored, env, clause.head(), &self.registers)?
                && heap.bound_since(mark).next().is_none())
        })
    }

    fn read_clause(&mut self, id: u32, entry: u32, clause: &Clause, purpose: Purpose) -> Tried<u32> {
        self.world.heap.spend((clause.steps.len() - 1) * clause.stored.cells.len())?;
        if !clause.is_kept_as_written() {
            return Err(Signal::stop("systems differ in the body that they keep for such a clause"));
        } else if self.match_stored(clause, &clause.parts, 0)?.is_none() {
            return Ok(fixed::FAIL);
        } else if purpose == Purpose::Erase && !self.world.database.changing(id).clauses.erase(entry) {
            // Systems differ on a clause that is gone since the call began.
            return Err(Signal::stop("it retracts a clause that is retracted already"));
        }
        Ok(fixed::PROCEED)
    }

    fn erase_all(&mut self, id: u32, mut cursor: Cursor, keys: &Keys) -> Tried<()> {
        let (heap, procedure) = (&mut self.world.heap, self.world.database.changing(id));
        procedure.kind = Kind::Dynamic;
        while let Some(entry) = procedure.clauses.seek(heap, &mut cursor, keys)? {
            heap.spend(4)?;
            let clause = procedure.clauses.clause(entry);
            let matches = heap.trial(|heap, _| {
                let env = heap.variables_named(&clause.stored.names, 0);
                heap.unify_stored(&clause.stored, env, clause.head(), &self.registers)
            });
            if matches? {
                procedure.clauses.erase(entry);
            }
            cursor = cursor.advanced();
        }
        Ok(())
    }

    #[cold]
    fn no_matching_rule(&mut self, id: u32) -> Box<Signal> {
        let procedure = &self.world.database.procedures[id as usize];
        let (name, args) = (procedure.name, self.cells(procedure.arity));
        let heap = &mut self.world.heap;
        let goal = heap.goal(name, &args);
        let culprit = self.world.database.in_module(heap, id, goal);
        culprit.map_or_else(|signal| signal, |culprit| heap.error("existence_error", &["matching_rule"], Some(culprit)))
    }
}
