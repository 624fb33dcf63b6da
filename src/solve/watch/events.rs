//! Following a run through what the engine tells of it.

use std::num::NonZeroU32;
use std::rc::Rc;

use super::watcher::{Activation, Caller, Choice, Construct, Visit, Watcher};
use crate::engine::{
    Alternatives, Cell, Clause, Definition, Fork, HomeId, Kind, Link, Machine, Mark, Naming, Observer, Site, Step,
    Style, Sym, TableEvent, Tried, Var, Writer, is_constraint, is_labeling, label, syms,
};
use crate::solve::tree::NodeKind;

/// How many places with a cyclic binding are noted.
const MOST_CYCLES: usize = 8;

impl Watcher<'_, '_> {
    fn begin_visit(&mut self, site: Site) {
        self.serial += 1;
        self.branch.progress += 1;
        self.caller.visit = Visit { serial: self.serial, site: site.or(self.caller.visit.site) };
    }

    /// Has the run pay for the most that the watcher's stacks have held.
    fn count_memory(&mut self, machine: &mut Machine) {
        let (bytes, heap) =
            (size_of_val(&self.activations[..]) + size_of_val(&self.choices[..]), &mut machine.world.heap);
        if bytes > self.counted {
            (heap.kept, self.counted) = (heap.kept + bytes - self.counted, bytes);
            heap.budget.make_room(&mut self.activations);
            heap.budget.make_room(&mut self.choices);
        }
    }

    /// Makes the current call one of the clause that is running.
    fn prepare(&mut self, machine: &Machine, is_quiet: bool) {
        let own = NonZeroU32::new(machine.note()).expect("each frame has the number of its activation");
        let outer = self.activation(own).caller;
        self.caller = Caller { is_quiet: is_quiet || outer.is_quiet, parent: Some(own), ..outer };
    }

    /// Gives the frame of a clause its activation.
    fn activate(&mut self, machine: &mut Machine, clause: &Clause) {
        let is_users_clause = clause.is_clause && clause.home.is_users();
        self.activations.push(Activation { caller: self.caller, is_users_clause });
        self.count_memory(machine);
        machine.set_note(self.activations.len() as u32);
    }
}

impl Observer for Watcher<'_, '_> {
    fn step(&mut self, machine: &mut Machine, clause: &Rc<Clause>, index: usize) -> Tried<()> {
        let (step, is_users) = (clause.steps[index], clause.home.is_users());
        match step {
            Step::Call { goal, site, is_quiet, .. } => {
                self.prepare(machine, is_quiet);
                self.next_site = site;
                self.look_ahead(machine, clause, goal)?;
            }
            Step::Try { fork, goal, site, is_quiet, otherwise, end, .. } => {
                self.prepare(machine, is_quiet);
                let has_else = !matches!(clause.steps[otherwise as usize], Step::Fail | Step::FailDeterminate);
                self.next_construct = Some(Construct { fork, is_users, has_else });
                if is_users && fork == Fork::Not {
                    self.begin_visit(site);
                }
                if is_users && self.looks_at_call() && (fork == Fork::Not || self.tracer.is_some()) {
                    let goal = machine.instance(machine.point(), clause, goal)?;
                    self.probe(machine, goal, None)?;
                    self.trace_goal(machine, goal, site, Some(end as usize))?;
                }
            }
            Step::Commit { fork, .. } => {
                let place = machine.height_of(clause, step);
                self.trace_commit(machine, is_users, fork, place);
                if fork == Fork::Not {
                    (self.branch, self.caller) = (self.choices[place].branch, self.choices[place].caller);
                }
            }
            Step::Cut { site, .. } => {
                let height = machine.height_of(clause, step);
                self.trace_cut(machine, is_users.then_some((site, index + 1)), height)?;
            }
            // The condition's own failure has been noted.
            Step::Fail => self.caller.is_quiet = true,
            Step::FailDeterminate | Step::LeaveCatch { .. } | Step::Masked | Step::Jump(_) | Step::Proceed => {}
        }
        Ok(())
    }

    fn call(&mut self, machine: &mut Machine, (home, name, arity): Link, definition: Option<Definition>) -> Tried<()> {
        let site = std::mem::replace(&mut self.next_site, Site::NONE);
        if (home, name) == (HomeId::LIBRARY, syms::CHOICE) && self.tracer.is_some() {
            let choice = machine.arguments(arity)[0];
            self.trace_goal(machine, choice, self.caller.visit.site, None)?;
            return self.trace_built_in(machine, choice);
        } else if !home.is_users() {
            return Ok(());
        }
        self.begin_visit(site);
        let own = match definition {
            Some(Definition::Procedure(id)) if machine.world.database.procedures[id as usize].kind != Kind::Library => {
                Some(id)
            }
            _ => None,
        };
        self.caller.has_clauses =
            own.is_some_and(|id| machine.world.database.procedures[id as usize].clause_count() > 1);
        let text = Some(machine.world.heap.symbols.text(name)).filter(|_| own.is_none());
        self.follow_postings(
            machine,
            text.is_some_and(|text| is_constraint(text, arity)),
            text.is_some_and(|text| is_labeling(text)),
        );
        // What a nonterminal of the user's expects, its own goals say. `phrase/2` begins another parse.
        if own.is_some() || matches!(name, syms::CALL | syms::PHRASE) {
            self.mismatch = None;
            self.caller.parse = if (name, arity) == (syms::PHRASE, 2) { 0 } else { self.caller.parse };
        }
        if let Some(last_calls) = &mut self.last_calls {
            last_calls.insert((name, arity), self.serial);
        }
        if !self.looks_at_call() {
            return Ok(());
        }
        let args = machine.arguments(arity);
        let goal = machine.world.heap.goal(name, &args);
        self.probe(machine, goal, own)?;
        // What `call/N` calls is shown instead of it.
        if name != syms::CALL {
            self.trace_goal(machine, goal, self.caller.visit.site, None)?;
            if own.is_none() {
                self.trace_built_in(machine, goal)?;
            }
        }
        Ok(())
    }

    fn ruled_out(&mut self, machine: &mut Machine, count: usize) {
        self.trace_many_clashes(machine, count, Site::NONE);
    }

    fn passed_over(&mut self, machine: &mut Machine, name: Sym, clauses: &[Rc<Clause>]) -> Tried<()> {
        self.trace_clashes(machine, name, clauses)
    }

    fn attempt(&mut self, machine: &mut Machine, name: Sym, clause: &Clause) -> Tried<bool> {
        self.trace_attempt(machine, name, clause)
    }

    fn too_general(&mut self, machine: &mut Machine, name: Sym, clause: &Clause) {
        self.trace_too_general(machine, name, clause);
    }

    fn next_level(&self) -> u32 {
        self.branch.level + 1
    }

    fn matched(&mut self, machine: &mut Machine, name: Sym, clause: &Clause, mark: Mark) {
        self.branch.progress += 1;
        self.branch.level += 1;
        self.trace_match(machine, name, clause, mark);
    }

    fn entered(&mut self, machine: &mut Machine, clause: &Clause) -> Tried<()> {
        if clause.is_clause && clause.home.is_users() && self.caller.has_clauses {
            self.caller.owner = self.caller.visit.serial;
            if self.caller.owner == self.owner && self.owner > 0 {
                self.attempts.push(None);
                self.caller.attempt = self.attempts.len() as u32;
            }
        }
        if let Some(input) = clause.first_list.filter(|_| self.caller.parse == 0 && clause.home.is_users()) {
            self.begin_parse(machine, clause, input)?;
        }
        self.activate(machine, clause);
        Ok(())
    }

    fn resumed(&mut self, machine: &mut Machine, clause: &Clause) {
        self.activate(machine, clause);
    }

    fn tabled(&mut self, machine: &mut Machine, event: TableEvent, call: Cell) {
        // The failure that follows is how a table is filled.
        self.caller.is_quiet |= !matches!(event, TableEvent::Resumed | TableEvent::Read);
        // An answer brings the progress of its proof along, as it would without a table.
        match event {
            TableEvent::Added => self.progress_in_tables = self.progress_in_tables.max(self.branch.progress),
            TableEvent::Resumed => self.branch.progress = self.branch.progress.max(self.progress_in_tables),
            TableEvent::Read => self.branch.progress = self.branch.progress.max(self.progress_in_tables) + 1,
            _ => {}
        }
        self.trace_table(machine, event, call);
    }

    fn exited(&mut self, machine: &mut Machine, call: u32) {
        self.trace_exit(machine, call);
    }

    fn left_choice(&mut self, machine: &mut Machine, place: usize) {
        let construct = self.next_construct.take();
        let activations = self.activations.len() as u32;
        let choice = Choice { branch: self.branch, caller: self.caller, made: self.serial, activations, construct };
        self.choices.resize(place, choice);
        self.choices.push(choice);
        self.count_memory(machine);
        match construct {
            Some(Construct { fork: Fork::Or, is_users, .. }) => self.trace_branch(machine, is_users, "either"),
            Some(Construct { fork: Fork::If | Fork::SoftIf, is_users, .. }) => {
                self.trace_branch(machine, is_users, "if")
            }
            _ => {}
        }
    }

    fn failed(&mut self, machine: &mut Machine) {
        self.trace_conflict(machine);
        self.note_failure();
    }

    fn retried(&mut self, machine: &mut Machine, place: usize) {
        let Choice { branch, caller, construct, activations, .. } = self.choices[place];
        self.activations.truncate(activations as usize);
        (self.branch, self.caller, self.mismatch) = (branch, caller, None);
        match construct.filter(|_| matches!(machine.alternatives(place), Alternatives::Branch)) {
            Some(Construct { fork: Fork::Or, is_users, .. }) => self.trace_branch(machine, is_users, "or"),
            Some(Construct { fork: Fork::Not, is_users, .. }) => self.trace_branch(machine, is_users, "true"),
            Some(Construct { has_else: true, is_users, .. }) => self.trace_branch(machine, is_users, "else"),
            _ => {}
        }
    }

    fn collected(&mut self, machine: &mut Machine) {
        self.trace_branch(machine, true, "collected");
    }

    fn built_cycle(&mut self, machine: &mut Machine, at: u32, var: Var) {
        let (heap, visit) = (&machine.world.heap, self.caller.visit);
        let written = |name: String, naming| {
            let mut writer = Writer::new(heap, &machine.world.syntax, Style::shown(100), naming);
            writer.names.insert(heap.at(at), name.clone());
            format!("{name} = {}", writer.write_within(heap.at(at), 699))
        };
        if self.cycles.len() < MOST_CYCLES && self.cycles.iter().all(|(other, _)| other.site != visit.site) {
            self.cycles.push((visit, written(heap.text(var.name).to_string(), Naming::Plain)));
        }
        if let Some(node) = self.tracer.as_mut().and_then(|tracer| tracer.nodes.get_mut(self.branch.node as usize)) {
            node.cyclic = format!("builds a cyclic term: {}", written(label(heap, at, var), Naming::Source));
        }
    }

    fn thrown(&mut self, machine: &mut Machine, ball: Cell) {
        if self.tracer.is_some() {
            self.trace_leaf(machine, NodeKind::Error, self.shown(machine, ball));
        }
    }
}
