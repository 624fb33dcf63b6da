//! Making a call: finding what its name means, and running it if it is a built-in.

use std::rc::Rc;

use super::state::{Frame, Go, Machine, Next, Point, Purpose, Visit};
use crate::solve::builtins::{Flow, TABLE, signature, takes_cycles};
use crate::solve::load::{Code, Compiler, Definition, Fork, HomeId, Kind, Op, Site, is_control};
use crate::solve::store::{Blame, Cell, Signal, Stored, Tried, syms};
use crate::syntax::System;

impl Machine<'_> {
    fn begin_visit(&mut self, site: Site) {
        self.serial += 1;
        self.branch.progress += 1;
        self.caller.visit = Visit { serial: self.serial, site: site.or(self.caller.visit.site) };
    }

    /// The user's code starts a control construct at `point`, which ends at `end`.
    pub(super) fn visit_fork(&mut self, point: Point, end: Point, (fork, goal, site): (Fork, Cell, Site)) -> Tried<()> {
        if fork == Fork::Not {
            self.begin_visit(site);
        }
        if self.tracer.is_some() || self.probes.wants(self.serial) {
            let frame = &self.frames[point.frame as usize];
            let goal = self.world.heap.build_part(&frame.code.stored.cells, goal, frame.env)?;
            self.probe(goal, None)?;
            self.trace_goal(goal, site, end)?;
        }
        Ok(())
    }

    /// Calls a link on the current arguments. With a site, the user's code makes the call.
    #[inline]
    pub(super) fn call(&mut self, link: u32, site: Option<Site>) -> Tried<Go> {
        let heap = &mut self.world.heap;
        heap.stacks = size_of_val(&self.frames[..]) + size_of_val(&self.choices[..]);
        heap.budget.make_room(&mut self.frames);
        heap.budget.make_room(&mut self.choices);
        heap.step()?;
        let definition = self.world.database.definition(heap, link);
        if let Some(site) = site {
            self.begin_visit(site);
            if self.tracer.is_some() || self.probes.wants(self.serial) {
                self.watch(link, definition.as_ref().ok().copied())?;
            }
            if let (false, &Ok(definition)) = (self.world.heap.is_swi(), &definition) {
                self.check_signature(link, definition)?;
            }
        }
        match definition? {
            Definition::Procedure(id) => self.enter(id),
            Definition::Native(row) => {
                let (name, arity, run) = TABLE[row as usize];
                if self.world.heap.has_cycles && !takes_cycles(name) {
                    self.world.heap.require_finite(&self.args)?;
                }
                self.world.home = self.caller.home;
                match run(&mut self.world, &self.args) {
                    Ok(Flow::Succeed) => Ok(Go::On(self.caller.back)),
                    Ok(Flow::Fail) => Ok(Go::Back),
                    Ok(flow) => self.follow(flow),
                    Err(signal) => Err(self.with_context(*signal, (name, arity), site.is_some())),
                }
            }
        }
    }

    #[cold]
    fn watch(&mut self, link: u32, definition: Option<Definition>) -> Tried<()> {
        let (_, name, _) = self.world.database.links.link(link);
        let goal = self.world.heap.goal(name, &self.args);
        let own = definition.and_then(|definition| self.users_procedure(definition));
        self.probe(goal, own)?;
        // What `call/N` calls is shown instead of it.
        if name != syms::CALL {
            self.trace_goal(goal, self.caller.visit.site, self.caller.back)?;
            self.trace_call(goal, own)?;
        }
        Ok(())
    }

    /// `None` for a built-in, and for a predicate of the solver's library.
    fn users_procedure(&self, definition: Definition) -> Option<u32> {
        let Definition::Procedure(id) = definition else { return None };
        (self.world.database.procedures[id as usize].kind != Kind::Library).then_some(id)
    }

    fn check_signature(&mut self, link: u32, definition: Definition) -> Tried<()> {
        let (_, name, arity) = self.world.database.links.link(link);
        let text = self.world.heap.text(name);
        let is_users = self.users_procedure(definition).is_some();
        let Some(signature) =
            *self.signatures.entry(link).or_insert_with(|| signature(&text, arity).filter(|_| !is_users))
        else {
            return Ok(());
        };
        signature
            .check(&mut self.world, &text, &self.args)
            .map_err(|signal| self.with_context(*signal, (&text, arity), true))
    }

    /// Makes an exception of a built-in's error.
    #[cold]
    fn with_context(&mut self, signal: Signal, (name, arity): (&str, u32), is_users: bool) -> Box<Signal> {
        let is_inlined = name == "is" && self.frames[self.caller.frame as usize].code.adds_constant();
        let (heap, Signal::Error(formal, blame)) = (&mut self.world.heap, &signal) else { return Box::new(signal) };
        let name = heap.symbols.of(name);
        let goal = heap.indicator(name, arity);
        let culprit = match *blame {
            Blame::Unknown => None,
            // The library's own calls are not those that another system makes.
            _ if !heap.is_swi() && !is_users => return Signal::unusual(),
            _ if !heap.is_swi() => {
                Some(goal).filter(|_| heap.system == System::Gnu && heap.text(name).as_ref() != "throw")
            }
            Blame::Named(name, arity) => Some(heap.indicator(name, arity)),
            Blame::Bare => Some(goal),
            Blame::Goal if heap.text(name).starts_with('$') || is_inlined => None,
            Blame::Goal => {
                let system = heap.atom("system");
                Some(heap.compound(syms::COLON, &[system, goal]))
            }
        };
        let context = match culprit {
            Some(culprit) if heap.is_swi() => {
                let more = heap.fresh();
                heap.term("context", &[culprit, more])
            }
            culprit => culprit.unwrap_or(Cell::Unknown),
        };
        Box::new(Signal::Throw(heap.compound(syms::ERROR, &[*formal, context])))
    }

    fn follow(&mut self, flow: Flow) -> Tried<Go> {
        let frame = self.caller.frame as usize;
        match flow {
            Flow::Succeed => {}
            Flow::Fail => return Ok(Go::Back),
            Flow::Collected => {
                self.trace_branch(true, "collected");
                return Ok(Go::Back);
            }
            Flow::Call(home, goal) => return self.call_term(home, goal),
            Flow::Parse(home, [body, input, rest]) => {
                let mut compiler =
                    Compiler::new(&mut self.world.heap, &mut self.world.database.links, home, Stored::default());
                compiler
                    .grammar(body.into(), input, Some(rest))
                    .map_err(|signal| if matches!(*signal, Signal::Error(..)) { Signal::unusual() } else { signal })?;
                let code = compiler.finish(None, body, Op::Proceed);
                return Ok(self.enter_code(code));
            }
            Flow::Count(var, first, last) => return self.count(var, first, last),
            Flow::Clauses { procedure, head, body, erases } => {
                self.args.clear();
                self.args.extend(self.world.heap.args(head));
                let candidates = self.world.database.procedures[procedure as usize]
                    .clauses
                    .candidates(&mut self.world.heap, &self.args)?;
                self.args.push(body);
                return self.try_clause(
                    procedure,
                    None,
                    candidates,
                    if erases { Purpose::Erase } else { Purpose::Read },
                );
            }
            Flow::EnterCatch => self.frames[frame].catches = true,
            Flow::LeaveCatch if self.choices.len() == self.frames[frame].cut as usize + 1 => {
                self.cut_to(self.choices.len() - 1)
            }
            Flow::LeaveCatch => {}
        }
        Ok(Go::On(self.caller.back))
    }

    fn call_term(&mut self, home: HomeId, goal: Cell) -> Tried<Go> {
        let (name, arity) = goal.functor().expect("call/N has looked at it");
        // `call(call(…))` is compiled too, so that this does not recurse.
        if !is_control(name, arity) && name != syms::CALL {
            self.args.clear();
            self.args.extend(self.world.heap.args(goal));
            self.caller.home = home;
            let link = self.world.database.links.number((home, name, arity));
            return self.call(link, Some(Site::NONE));
        }
        let mut compiler = Compiler::new(&mut self.world.heap, &mut self.world.database.links, home, Stored::default());
        match compiler.body(goal.into()) {
            Ok(()) => {
                let code = compiler.finish(None, goal, Op::Proceed);
                Ok(self.enter_code(code))
            }
            Err(signal) if matches!(*signal, Signal::Error(..)) && !self.world.heap.is_swi() => Err(Signal::unusual()),
            Err(signal) if matches!(*signal, Signal::Error(..)) => Err(self.world.heap.type_error("callable", goal)),
            Err(signal) => Err(signal),
        }
    }

    /// Runs code that was compiled for this one call.
    pub(super) fn enter_code(&mut self, code: Code) -> Go {
        let env = self.world.heap.variables_named(&code.stored.names, 0);
        // The code is freed with its frame, as these cells are, and is paid for by them.
        self.world.heap.variables_named(&vec![syms::UNDERSCORE; 16 + 3 * code.ops.len()], 0);
        self.push_frame(Rc::new(code), env, self.choices.len())
    }

    pub(super) fn push_frame(&mut self, code: Rc<Code>, env: u32, cut: usize) -> Go {
        self.frames.push(Frame { code, env, cut: cut as u32, caller: self.caller, catches: false });
        Go::On(Point { frame: self.frames.len() as u32 - 1, op: 0 })
    }

    pub(super) fn count(&mut self, var: Cell, next: i64, last: i64) -> Tried<Go> {
        if next < last {
            self.push_choice(Next::Count { var, next: next + 1, last });
        }
        Ok(if next <= last && self.world.heap.unify(var, Cell::Int(next))? {
            Go::On(self.caller.back)
        } else {
            Go::Back
        })
    }
}
