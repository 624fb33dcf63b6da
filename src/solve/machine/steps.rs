//! The main loop: steps forward, backtracking, and exceptions.

use std::rc::Rc;

use super::state::{Branch, Caller, Choice, Frame, Go, Machine, Next, Point, Visit};
use crate::solve::load::{Code, Fork, HomeId, Op, Site};
use crate::solve::store::{Cell, Naming, Signal, Style, Tried, Writer, label, syms};

/// How many places with a cyclic binding are noted.
const MOST_CYCLES: usize = 8;

impl Machine<'_> {
    /// Sets out to prove a query, whose variables then start at the address that is returned.
    pub fn start(&mut self, code: Rc<Code>) -> u32 {
        let env = self.world.heap.variables_named(&code.stored.names, 0);
        let visit = Visit { serial: 0, site: Site::NONE };
        self.caller = Caller { back: Point { frame: 0, op: 0 }, frame: 0, home: code.home, visit, is_quiet: false };
        self.frames = vec![Frame { code, env, cut: 0, caller: self.caller, catches: false }];
        (self.branch, self.serial, self.furthest, self.cycles) = (Branch::default(), 0, None, Vec::new());
        self.cut_to(0);
        env
    }

    /// Searches for the first answer, or for the next. An error is an exception that nothing caught, or a stop.
    pub fn solve(&mut self, is_first: bool) -> Tried<bool> {
        let mut go = if is_first { Go::On(Point { frame: 0, op: 0 }) } else { Go::Back };
        self.has_answer = false;
        loop {
            let result = match go {
                Go::On(point) => self.step(point),
                Go::Answer => {
                    self.has_answer = true;
                    return Ok(true);
                }
                Go::Back => match self.choices.pop() {
                    Some(choice) => self.retry(choice),
                    None => return Ok(false),
                },
            };
            go = match result {
                Ok(Go::Back) => self.failed(),
                Ok(go) => go,
                Err(signal) => self.raise(*signal)?,
            };
            if self.world.heap.cycle.is_some() {
                self.note_cycle(go);
                if !self.world.heap.is_swi() && !matches!(go, Go::Back) {
                    return Err(Signal::foreign_cycle());
                }
                self.world.heap.has_cycles &= self.world.heap.is_swi();
            }
        }
    }

    fn failed(&mut self) -> Go {
        if !self.caller.is_quiet && self.furthest.is_none_or(|(most, _)| self.branch.progress > most) {
            self.furthest = Some((self.branch.progress, self.caller.visit));
        }
        Go::Back
    }

    #[cold]
    fn note_cycle(&mut self, go: Go) {
        let Some((at, var, value)) = self.world.heap.cycle.take().filter(|_| !matches!(go, Go::Back)) else { return };
        let (heap, visit) = (&self.world.heap, self.caller.visit);
        let is_new = self.cycles.len() < MOST_CYCLES && self.cycles.iter().all(|(other, _)| other.site != visit.site);
        if is_new || self.tracer.is_some() {
            let written = |name: String, naming| {
                let mut writer = Writer::new(heap, self.world.syntax, Style::shown(100), naming);
                writer.names.insert(value, name.clone());
                format!("{name} = {}", writer.write_within(value, 699))
            };
            let text = written(heap.text(var.name).to_string(), Naming::Plain);
            self.tracer
                .iter_mut()
                .for_each(|tracer| tracer.note_cycle(self.branch.node, &written(label(heap, at, var), Naming::Source)));
            self.cycles.extend(is_new.then_some((visit, text)));
        }
    }

    /// Makes the current call one that goes on at `next`.
    fn prepare(&mut self, next: Point, is_quiet: bool) {
        let frame = &self.frames[next.frame as usize];
        let is_last = matches!(frame.code.ops[next.op as usize], Op::Proceed);
        self.caller = Caller {
            back: if is_last { frame.caller.back } else { next },
            frame: next.frame,
            home: if frame.code.home == HomeId::LIBRARY { frame.caller.home } else { frame.code.home },
            visit: frame.caller.visit,
            is_quiet: is_quiet || frame.caller.is_quiet,
        };
    }

    #[inline]
    fn step(&mut self, point: Point) -> Tried<Go> {
        let frame = &self.frames[point.frame as usize];
        let (next, env, is_users) =
            (Point { op: point.op + 1, ..point }, frame.env, frame.code.home != HomeId::LIBRARY);
        let height = |machine: &Self, slot: u32| match machine.world.heap.at(env + slot) {
            Cell::Int(height) => height as usize,
            _ => unreachable!("a slot is set before its condition runs"),
        };
        Ok(match frame.code.ops[point.op as usize] {
            Op::Call { link, goal, site, is_quiet } => {
                let heap = &mut self.world.heap;
                self.args.clear();
                self.args.extend(heap.args(goal));
                for &part in frame.code.stored.args(goal) {
                    self.args.push(heap.build_part(&frame.code.stored.cells, part, env)?);
                }
                self.prepare(next, is_quiet);
                return self.call(link, is_users.then_some(site));
            }
            Op::Try { fork, goal, site, is_quiet, slot, otherwise, end } => {
                self.world.heap.set_slot(env + slot, Cell::count(self.choices.len()));
                self.prepare(Point { op: otherwise, ..point }, is_quiet);
                if is_users && (fork == Fork::Not || self.tracer.is_some()) {
                    self.visit_fork(point, Point { op: end, ..point }, (fork, goal, site))?;
                }
                self.push_choice(Next::Otherwise(fork));
                self.trace_branch(
                    is_users,
                    match fork {
                        Fork::Or => "either",
                        Fork::Not => "",
                        _ => "if",
                    },
                );
                Go::On(next)
            }
            Op::Commit { fork, slot } => {
                let height = height(self, slot);
                let Choice { branch, caller, .. } = self.choices[height];
                self.trace_commit(is_users, fork, height);
                match fork {
                    Fork::SoftIf if height + 1 < self.choices.len() => self.choices[height].next = Next::Spent,
                    _ => self.cut_to(height),
                }
                if fork == Fork::Not {
                    (self.branch, self.caller) = (branch, caller);
                    return Ok(Go::Back);
                }
                Go::On(next)
            }
            Op::Cut { slot, site } => {
                let height = slot.map_or(frame.cut as usize, |slot| height(self, slot) + 1);
                self.trace_cut(is_users.then_some((site, next)), height)?;
                self.cut_to(height);
                Go::On(next)
            }
            Op::Jump(op) => Go::On(Point { op, ..point }),
            Op::Fail => {
                // The condition's own failure has been noted.
                self.caller.is_quiet = true;
                Go::Back
            }
            Op::Proceed => Go::On(frame.caller.back),
            Op::Exit => {
                let back = frame.caller.back;
                self.trace_exit(env);
                Go::On(back)
            }
            Op::Answer => Go::Answer,
        })
    }

    fn retry(&mut self, choice: Choice) -> Tried<Go> {
        self.world.heap.undo(choice.mark);
        self.frames.truncate(choice.frames as usize);
        (self.branch, self.caller) = (choice.branch, choice.caller);
        self.set_boundary();
        self.world.heap.spend(8)?;
        match choice.next {
            Next::Clauses { procedure, goal, candidates, purpose } => {
                self.args.clear();
                self.args.extend(self.world.heap.args(goal));
                self.try_clause(procedure, Some(goal), candidates, purpose)
            }
            Next::Otherwise(fork) => {
                let is_users = self.frames[self.caller.frame as usize].code.home != HomeId::LIBRARY;
                let has_else = || {
                    !matches!(
                        self.frames[self.caller.back.frame as usize].code.ops[self.caller.back.op as usize],
                        Op::Fail
                    )
                };
                let text = match fork {
                    Fork::Or => "or",
                    Fork::Not => "true",
                    _ if has_else() => "else",
                    _ => "",
                };
                self.trace_branch(is_users, text);
                Ok(Go::On(self.caller.back))
            }
            Next::Count { var, next, last } => self.count(var, next, last),
            Next::Spent => {
                self.caller.is_quiet = true;
                Ok(Go::Back)
            }
        }
    }

    /// Goes back to the innermost `catch/3` that is running and may take the exception.
    #[cold]
    fn raise(&mut self, signal: Signal) -> Tried<Go> {
        let ball = match signal {
            Signal::Throw(ball) => ball,
            Signal::Error(formal, _) => self.world.heap.compound(syms::ERROR, &[formal, Cell::Unknown]),
            stop => return Err(Box::new(stop)),
        };
        self.world.heap.require_finite(&[ball])?;
        self.trace_error(ball);
        let mut point = self.caller.back;
        while point.frame > 0 {
            self.world.heap.spend(1)?;
            let frame = &self.frames[point.frame as usize];
            let (height, catcher) = (frame.cut as usize, Cell::Ref(frame.env + 1));
            point = frame.caller.back;
            // SWI-Prolog looks for a catcher before it undoes the bindings.
            if frame.catches && (!self.world.heap.is_swi() || self.world.heap.unifies(catcher, ball)?) {
                self.world.ball = Some(self.world.heap.store(&[ball])?);
                self.cut_to(height + 1);
                return Ok(Go::Back);
            }
        }
        Err(Box::new(Signal::Throw(ball)))
    }
}
