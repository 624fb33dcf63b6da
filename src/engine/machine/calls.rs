//! Making a call: finding what its name means, and running it if it is a built-in.

use smallvec::SmallVec;

use super::observer::Observer;
use super::state::{Alternative, Machine, Target, Watching};
use crate::engine::builtins::{Flow, Purpose, TABLE, TableEvent, signature, takes_cycles};
use crate::engine::compile::{HomeId, Link, MOST_ARGUMENTS, Register, fixed, is_control};
use crate::engine::database::{Definition, Kind};
use crate::engine::store::{Cell, Signal, Sym, Tag, Tried, Word, syms};

/// What comes after a built-in.
enum Next {
    Instruction(u32),
    /// The call of another link, whose arguments are in the registers.
    Call(u32),
}

/// Whether a goal is compiled in place, and so has no procedure to be called.
fn is_construct(name: Sym, arity: u32) -> bool {
    is_control(name, arity) || (name, arity) == (syms::DOLLAR, 1)
}

impl Machine<'_> {
    #[inline(always)]
    fn target(&self, link: u32) -> Target {
        self.targets.get(link as usize).copied().unwrap_or(Target::General)
    }

    /// Calls a link on the registers, for the instruction `at`. Gives the instruction to go on at.
    #[inline(always)]
    pub(super) fn call(&mut self, link: u32, at: u32, observer: &mut dyn Observer) -> Tried<u32> {
        self.world.heap.step()?;
        if self.world.heap.pending != 0 {
            return self.call_after_pending(link, at, observer);
        }
        match self.target(link) {
            Target::Clause(entry) => {
                self.cut = self.choices.len() as u32;
                Ok(entry)
            }
            Target::Selected { procedure, on_list } => {
                self.cut = self.choices.len() as u32;
                if on_list != 0 && self.value(0).is(Tag::List) { Ok(on_list) } else { self.select(procedure) }
            }
            _ => self.call_any(link, at, observer),
        }
    }

    /// Does what [`Machine::call`] does, for any target, and without looking at what is pending.
    #[inline(never)]
    pub(super) fn call_any(&mut self, mut link: u32, at: u32, observer: &mut dyn Observer) -> Tried<u32> {
        loop {
            self.cut = self.choices.len() as u32;
            let next = match self.target(link) {
                Target::Clause(entry) => return Ok(entry),
                Target::Selected { procedure, .. } => return self.select(procedure),
                Target::Listed(procedure) => return self.call_listed(procedure, Purpose::Call, observer),
                Target::Native(row) => self.call_native(row, link, at, observer)?,
                Target::Closure(more) if let Some(callee) = self.apply_closure(more.into()) => Next::Call(callee),
                Target::Functor if let Some(next) = self.functor()? => return Ok(next),
                Target::Argument if let Some(next) = self.argument()? => return Ok(next),
                _ => self.call_generally(link, at, observer)?,
            };
            match next {
                Next::Instruction(next) => return Ok(next),
                Next::Call(callee) => link = callee,
            }
            self.world.heap.step()?;
        }
    }

    pub(super) fn cells(&self, count: u32) -> SmallVec<[Cell; 8]> {
        self.registers[..count as usize].iter().map(|&word| self.world.heap.cell(word)).collect()
    }

    fn call_generally(&mut self, link: u32, at: u32, observer: &mut dyn Observer) -> Tried<Next> {
        let (own @ (home, name, arity), definition) =
            (self.world.database.links.link(link), self.world.definition(link));
        if self.watching != Watching::Nothing {
            observer.call(self, own, definition.as_ref().ok().copied())?;
        }
        let definition = definition?;
        let is_users = matches!(definition, Definition::Procedure(id) if self.world.database.procedures[id as usize].kind != Kind::Library);
        let is_checked = !self.world.heap.traits.extends_the_standard && home != HomeId::LIBRARY && !is_users;
        let text = self.world.heap.text(name);
        if let Some(signature) = is_checked.then(|| signature(&text, arity)).flatten() {
            let args = self.cells(arity);
            signature
                .check(&mut self.world, &text, &args)
                .map_err(|signal| self.with_context(*signal, (&text, arity), at, true))?;
        } else if self.watching == Watching::Nothing && matches!(self.target(link), Target::General) {
            let target = self.direct_target(definition)?;
            self.targets.resize(self.targets.len().max(link as usize + 1), Target::General);
            self.targets[link as usize] = target;
        }
        match definition {
            Definition::Procedure(id) => {
                self.qualify_arguments(id)?;
                match self.wrapped_call(id)? {
                    Some(link) => Ok(Next::Call(link)),
                    None => self.enter(id, observer).map(Next::Instruction),
                }
            }
            Definition::Native(row) => self.call_native(row, link, at, observer),
        }
    }

    /// For a procedure whose clauses the library runs, loads the arguments of that call and gives its link.
    fn wrapped_call(&mut self, id: u32) -> Tried<Option<u32>> {
        let procedure = &self.world.database.procedures[id as usize];
        if procedure.table.is_none() && !procedure.is_determinate {
            return Ok(None);
        }
        let (args, heap, number) = (self.cells(procedure.arity), &mut self.world.heap, Cell::Int(id.into()));
        let goal = heap.goal(procedure.name, &args);
        let (name, args) = match &procedure.table {
            Some(declared) => {
                let home = procedure.clauses().next().map_or(self.world.home, |first| first.home);
                let choices = Cell::count(self.choices.len());
                (syms::TABLED, vec![goal, heap.build(declared)?, number, Cell::Int(home.0.into()), choices])
            }
            None => (syms::DETERMINATE, vec![goal, number]),
        };
        let link = self.world.database.link(heap, (HomeId::LIBRARY, name, args.len() as u32));
        self.load_arguments(args);
        Ok(Some(link))
    }

    /// Where the later calls of a definition can go, without the checks that the first one has passed.
    fn direct_target(&mut self, definition: Definition) -> Tried<Target> {
        let id = match definition {
            Definition::Procedure(id) => id,
            Definition::Native(row) => {
                return Ok(match TABLE[row as usize] {
                    ("call", arity, _) => Target::Closure(arity as u8 - 1),
                    ("functor", ..) => Target::Functor,
                    _ => Target::Native(row),
                });
            }
        };
        self.make_selector(id)?;
        let procedure = &self.world.database.procedures[id as usize];
        Ok(match &procedure.selector {
            _ if !procedure.qualified.is_empty() || procedure.table.is_some() || procedure.is_determinate => {
                Target::General
            }
            _ if procedure.kind == Kind::Library && &**self.world.heap.symbols.text(procedure.name) == "arg" => {
                Target::Argument
            }
            Some(selector) if selector.all == 1 && selector.entries.len() == 1 => Target::Clause(selector.entries[0]),
            Some(selector) => Target::Selected { procedure: id, on_list: selector.only_for_list().unwrap_or(0) },
            None => Target::Listed(id),
        })
    }

    #[inline]
    fn call_native(&mut self, row: u16, link: u32, at: u32, observer: &mut dyn Observer) -> Tried<Next> {
        let (name, arity, run) = TABLE[row as usize];
        let args = self.cells(arity);
        if self.world.heap.has_cycles && !takes_cycles(row) {
            self.world.heap.require_finite(&args)?;
        }
        match run(&mut self.world, &args) {
            Ok(Flow::Succeed) => Ok(Next::Instruction(fixed::PROCEED)),
            Ok(Flow::Fail) => Ok(Next::Instruction(fixed::FAIL)),
            Ok(flow) => self.follow(flow, observer),
            Err(signal) => {
                let is_users = self.world.database.links.link(link).0 != HomeId::LIBRARY;
                Err(self.with_context(*signal, (name, arity), at, is_users))
            }
        }
    }

    /// Puts terms into the first registers.
    fn load_arguments(&mut self, args: impl IntoIterator<Item = Cell>) {
        for (register, arg) in (0..).zip(args) {
            let word = self.world.heap.word(arg);
            self.set(register, word);
        }
    }

    /// Puts the arguments of a goal into the first registers.
    fn load_goal(&mut self, goal: Cell) -> Tried<()> {
        match goal {
            Cell::Compound(_, arity, _) if arity as usize > MOST_ARGUMENTS => {
                return Err(Signal::stop(format!("a goal has more than {MOST_ARGUMENTS} arguments")));
            }
            Cell::Compound(_, arity, at) => self.load_arguments((at..at + arity).map(Cell::Ref)),
            _ => {}
        }
        Ok(())
    }

    fn follow(&mut self, flow: Flow, observer: &mut dyn Observer) -> Tried<Next> {
        Ok(Next::Instruction(match flow {
            Flow::Succeed => fixed::PROCEED,
            Flow::Fail => fixed::FAIL,
            Flow::Collected => {
                if self.watching != Watching::Nothing {
                    observer.collected(self);
                }
                fixed::FAIL
            }
            Flow::Unwrapped(procedure, goal) => {
                self.load_goal(goal)?;
                self.enter(procedure, observer)?
            }
            Flow::Suspend { table, answer, call } => {
                self.suspend(table, answer, call)?;
                self.announce_table(TableEvent::Suspended, call, observer);
                fixed::FAIL
            }
            Flow::Resume(continuation, answer) => self.resume_with(&continuation, &answer, observer)?,
            Flow::InAnyOrder => self.note_any_order().map(|()| fixed::PROCEED)?,
            Flow::Table(event, call) => {
                self.announce_table(event, call, observer);
                if event == TableEvent::Read { fixed::PROCEED } else { fixed::FAIL }
            }
            Flow::Call(home, goal) => return self.call_term(home, goal),
            Flow::Parse(home, terms @ [body, ..]) => {
                let (heap, links) = (&mut self.world.heap, &mut self.world.database.links);
                let clause = self.skeletons.clause(heap, links, home, body, true);
                let clause = clause
                    .map_err(|signal| if matches!(*signal, Signal::Error(..)) { Signal::unusual() } else { signal })?;
                self.load_arguments(terms);
                self.enter_anonymous(&clause)?
            }
            Flow::Count(var, first, last) => {
                self.load_arguments([var]);
                self.count(first, last, observer)?
            }
            Flow::Clauses { procedure, head, body, purpose } => {
                self.load_goal(head)?;
                let body = self.world.heap.word(body);
                self.set(self.world.database.procedures[procedure as usize].arity as Register, body);
                self.call_listed(procedure, purpose, observer)?
            }
        }))
    }

    fn call_term(&mut self, home: HomeId, goal: Cell) -> Tried<Next> {
        let (name, arity) = goal.functor().expect("call/N has looked at it");
        let (heap, database) = (&mut self.world.heap, &mut self.world.database);
        if !is_construct(name, arity) || (name == syms::DOLLAR && !heap.traits.extends_the_standard) {
            let link = database.link(heap, (home, name, arity));
            self.world.home = home;
            return self.load_goal(goal).map(|()| Next::Call(link));
        }
        match self.skeletons.clause(heap, &mut database.links, home, goal, false) {
            Ok(clause) => {
                self.load_arguments([goal]);
                self.enter_anonymous(&clause).map(Next::Instruction)
            }
            Err(signal) if !matches!(*signal, Signal::Error(..)) => Err(signal),
            Err(_) if heap.traits.extends_the_standard => Err(heap.type_error("callable", goal)),
            Err(_) => Err(Signal::unusual()),
        }
    }

    /// The usual case of `call/N`, which builds no goal: puts the closure's arguments before the `more` others, and gives
    /// the link. `None` unless such a call has been made before.
    #[inline]
    fn apply_closure(&mut self, more: u32) -> Option<u32> {
        let (heap, closure) = (&self.world.heap, self.value(0));
        let (name, own) = match closure.tag() {
            Tag::Structure => (heap.functor_of(closure).name(), heap.functor_of(closure).arity()),
            _ if closure.is_atom() && closure != Word::NIL => (closure.name(), 0),
            _ => return None,
        };
        let link: Link = (self.world.home, name, own + more);
        let is_plain =
            name != syms::COLON && !is_construct(name, own + more) && (own + more) as usize <= MOST_ARGUMENTS;
        let link = self.world.database.links.find(link).filter(|_| is_plain)?;
        self.registers.copy_within(1..=more as usize, own as usize);
        for n in 0..own {
            self.registers[n as usize] = heap.load(closure.address() + n);
        }
        Some(link)
    }

    /// Binds the first register to `next`, and leaves a choice for the integers up to `last`.
    pub(super) fn count(&mut self, next: i64, last: i64, observer: &mut dyn Observer) -> Tried<u32> {
        if next < last {
            self.push_choice(Alternative::Count { next: next + 1, last }, 1);
            self.announce_choice(observer);
        }
        let value = self.world.heap.word(Cell::Int(next));
        Ok(if next <= last && self.world.heap.unify_constant(self.get(0), value)? {
            fixed::PROCEED
        } else {
            fixed::FAIL
        })
    }
}
