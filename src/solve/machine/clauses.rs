//! Trying the clauses of a predicate, for a call or for `clause/2` and `retract/1`.

use super::state::{Go, Machine, Next, Purpose};
use crate::solve::load::{Candidates, Code, HomeId, Kind};
use crate::solve::store::{Cell, Signal, Sym, Tried, syms};

impl Machine<'_> {
    #[inline]
    pub(super) fn enter(&mut self, id: u32) -> Tried<Go> {
        let (heap, database) = (&mut self.world.heap, &mut self.world.database);
        if database.procedures[id as usize].kind == Kind::Undefined {
            return Err(database.existence_error(heap, id));
        }
        for (arg, _) in
            self.args.iter_mut().zip(&database.procedures[id as usize].qualified).filter(|&(_, &is_meta)| is_meta)
        {
            while let Some([Cell::Atom(_), inner]) =
                heap.parts(syms::COLON, *arg).filter(|[_, inner]| inner.functor() == Some((syms::COLON, 2)))
            {
                heap.step()?;
                *arg = inner;
            }
            if arg.functor() != Some((syms::COLON, 2)) {
                let module = heap.atom(database.module_of(self.caller.home).as_str());
                *arg = heap.compound(syms::COLON, &[module, *arg]);
            }
        }
        let candidates = database.procedures[id as usize].clauses.candidates(heap, &self.args)?;
        self.trace_index(id, &candidates);
        self.try_clause(id, None, candidates, Purpose::Call)
    }

    /// Tries the next clause that may match the current arguments, which `saved` holds if it is given.
    #[inline]
    pub(super) fn try_clause(
        &mut self,
        id: u32,
        saved: Option<Cell>,
        mut candidates: Candidates,
        purpose: Purpose,
    ) -> Tried<Go> {
        let procedure = &self.world.database.procedures[id as usize];
        let (name, is_single_sided) = (procedure.name, procedure.is_single_sided && purpose == Purpose::Call);
        let is_traced = self.tracer.is_some() && procedure.kind != Kind::Library && purpose == Purpose::Call;
        let first = candidates.next;
        candidates.skip_clashes(&mut self.world.heap, &self.args)?;
        if is_traced {
            self.trace_clashes(name, &candidates.list, first..candidates.next)?;
        }
        let Some(code) = candidates.first().cloned() else {
            return if is_single_sided { Err(self.no_matching_rule(id, name)) } else { Ok(Go::Back) };
        };
        candidates.next += 1;
        // Without a look ahead, the clauses that clash come in the tree at their turn.
        if !is_traced {
            candidates.skip_clashes(&mut self.world.heap, &self.args)?;
        }
        let cut = self.choices.len();
        if candidates.first().is_some() || is_single_sided {
            let goal = saved.unwrap_or_else(|| self.world.heap.goal(name, &self.args));
            self.push_choice(Next::Clauses { procedure: id, goal, candidates, purpose });
        }
        let is_users = code.home != HomeId::LIBRARY && purpose == Purpose::Call;
        if (is_single_sided && !self.subsumes(name, &code)?) || (is_traced && !self.trace_attempt(name, &code)?) {
            return Ok(Go::Back);
        } else if purpose != Purpose::Call && !self.is_readable(&code)? {
            return Err(Signal::stop("systems differ in the body that they keep for such a clause"));
        }
        let heap = &mut self.world.heap;
        heap.spend(code.stored.names.len())?;
        let mark = heap.mark();
        let env = heap.variables_named(&code.stored.names, if is_users { self.branch.level + 1 } else { 0 });
        if !heap.unify_stored(&code.stored, env, &code.parts, &self.args)? {
            return Ok(Go::Back);
        }
        if is_users {
            self.branch.progress += 1;
            self.branch.level += 1;
        }
        if is_traced {
            self.trace_match(name, &code, mark);
        }
        match purpose {
            Purpose::Call if code.ops.len() > 1 => return Ok(self.push_frame(code, env, cut)),
            // Systems differ on a clause that is gone since the call began.
            Purpose::Erase if code.is_erased.get() => {
                return Err(Signal::stop("it retracts a clause that is retracted already"));
            }
            Purpose::Erase => {
                self.world.database.procedures[id as usize].clauses.remove(&mut self.world.heap, &code)?
            }
            _ => {}
        }
        Ok(Go::On(self.caller.back))
    }

    fn is_readable(&mut self, code: &Code) -> Tried<bool> {
        self.world.heap.spend((code.ops.len() - 1) * code.stored.cells.len())?;
        Ok(code.is_kept_as_written())
    }

    /// Whether a head matches the current arguments without binding any of their variables.
    fn subsumes(&mut self, name: Sym, code: &Code) -> Tried<bool> {
        let holds = self.world.heap.trial(|heap, mark| {
            let env = heap.variables_named(&code.stored.names, 0);
            Ok(heap.unify_stored(&code.stored, env, code.head(), &self.args)?
                && heap.bound_since(mark).next().is_none())
        })?;
        if !holds {
            self.trace_too_general(name, code);
        }
        Ok(holds)
    }

    #[cold]
    fn no_matching_rule(&mut self, id: u32, name: Sym) -> Box<Signal> {
        let heap = &mut self.world.heap;
        let goal = if self.args.is_empty() { Cell::Atom(name) } else { heap.compound(name, &self.args) };
        let culprit = self.world.database.in_module(heap, id, goal);
        culprit.map_or_else(|signal| signal, |culprit| heap.error("existence_error", &["matching_rule"], Some(culprit)))
    }
}
