//! The search tree's clauses and branches: those that match, clash, or are cut away.

use std::rc::Rc;

use super::probe::head_of;
use super::trace_goals::{looking, shortened};
use super::watcher::{Choice, Construct, LONGEST, Watcher};
use crate::engine::{
    Alternatives, Cell, Clause, Fork, Kind, Machine, Mark, Naming, Site, Sym, TableEvent, Tried, Var, Writer, label,
    syms,
};
use crate::solve::tree::NodeKind;

/// More clauses in a row than this, all clashing or all pruned, are one node.
const MOST_LISTED: usize = 8;

impl Watcher<'_, '_> {
    /// The head of a clause. That of a grammar rule says little, so there it is the start of the rule.
    fn head_text(&self, machine: &mut Machine, name: Sym, clause: &Clause) -> String {
        if let Some(place) = self.loader.place(clause.site).filter(|_| !clause.is_plain)
            && let file = self.loader.loading.program.file(place.file)
            && let Some(index) =
                file.source.clause_at(place.span.end).filter(|&index| file.rules[index].neck.is_grammar())
        {
            let rule = file.source.slice(file.source.clauses[index].span()).trim_end_matches('.');
            let start = &rule[..rule.floor_char_boundary(LONGEST / 2)];
            return start.split_whitespace().collect::<Vec<_>>().join(" ")
                + if start.len() < rule.len() { "…" } else { "" };
        }
        let text = looking(machine, |machine| {
            let head = head_of(&mut machine.world.heap, name, clause, 0)?;
            Ok(Writer::new(&machine.world.heap, &machine.world.syntax, self.style(), Naming::Plain).write(head))
        });
        text.unwrap_or_default()
    }

    pub(super) fn trace_commit(&mut self, machine: &mut Machine, is_users: bool, fork: Fork, place: usize) {
        if self.tracer.is_none() {
            return;
        }
        match fork {
            Fork::Not
                if is_users && let Some(node) = self.descend(machine, NodeKind::Fail, "false".into(), Site::NONE) =>
            {
                node.note = "the negated goal is true".into()
            }
            Fork::If | Fork::SoftIf => self.trace_branch(machine, is_users, "then"),
            _ => {}
        }
        if fork == Fork::If {
            self.trace_pruning(machine, is_users, place);
        }
    }

    /// With a site and the step after it, the cut is the user's.
    pub(super) fn trace_cut(&mut self, machine: &mut Machine, own: Option<(Site, usize)>, height: usize) -> Tried<()> {
        if self.tracer.is_some() {
            own.map_or(Ok(()), |(site, next)| self.trace_goal(machine, Cell::Atom(syms::CUT), site, Some(next)))?;
            self.trace_pruning(machine, own.is_some(), height);
            self.trace_branch(machine, own.is_some(), "true");
        }
        Ok(())
    }

    /// Marks what the choices from `height` on would have tried.
    fn trace_pruning(&mut self, machine: &mut Machine, is_users: bool, height: usize) {
        let (by, mut last_call) = (self.branch.node, None);
        for place in height..machine.choice_count() {
            let Choice { branch, caller, construct, .. } = self.choices[place];
            let mut parent = branch.node;
            let texts: Vec<(String, Site)> = match (machine.alternatives(place), construct) {
                (Alternatives::Nothing, _) => continue,
                (_, Some(Construct { fork, is_users: true, has_else: true })) => {
                    vec![(if fork == Fork::Or { "or" } else { "else" }.into(), Site::NONE)]
                }
                (Alternatives::Clauses(procedure, clauses), _)
                    if let own = &machine.world.database.procedures[procedure as usize]
                        && own.kind != Kind::Library =>
                {
                    let name = own.name;
                    match clauses.len() {
                        count if count > MOST_LISTED => vec![(format!("{count} more clauses"), clauses[0].site)],
                        _ => {
                            clauses.iter().map(|clause| (self.head_text(machine, name, clause), clause.site)).collect()
                        }
                    }
                }
                _ if let Some(&node) =
                    self.tracer.as_ref().and_then(|tracer| tracer.visits.get(&caller.visit.serial))
                    && is_users
                    && self.name_at(node) != "catch"
                    && last_call.replace(node) != Some(node) =>
                {
                    parent = node;
                    vec![("any more answers".into(), Site::NONE)]
                }
                _ => continue,
            };
            for (text, site) in texts {
                if let Some(node) = self.add(machine, Some(parent), NodeKind::Pruned, text, site) {
                    node.by = Some(by);
                }
            }
        }
    }

    fn trace_clash(&mut self, machine: &Machine, text: String, site: Site, note: String) {
        if let Some(node) = self.add(machine, None, NodeKind::Clash, text, site) {
            node.note = note;
        }
    }

    pub(super) fn trace_many_clashes(&mut self, machine: &Machine, count: usize, site: Site) {
        if count > 0 {
            let text = format!("{count} other clause{}", if count == 1 { "" } else { "s" });
            self.trace_clash(machine, text, site, "an argument has another name or value".into());
        }
    }

    pub(super) fn trace_clashes(&mut self, machine: &mut Machine, name: Sym, clauses: &[Rc<Clause>]) -> Tried<()> {
        if clauses.len() > MOST_LISTED {
            self.trace_many_clashes(machine, clauses.len(), clauses[0].site);
            return Ok(());
        }
        clauses.iter().try_for_each(|clause| self.trace_attempt(machine, name, clause).map(drop))
    }

    /// Whether a clause matches the current arguments. If not, it is noted as a clash.
    pub(super) fn trace_attempt(&mut self, machine: &mut Machine, name: Sym, clause: &Clause) -> Tried<bool> {
        let clash = looking(machine, |machine| {
            let (args, heap) = (machine.arguments(clause.head().len() as u32), &mut machine.world.heap);
            let (goal, head) = (heap.goal(name, &args), head_of(heap, name, clause, self.branch.level + 1)?);
            self.why_not(machine, goal, head)
        })?;
        let Some(note) = clash else { return Ok(true) };
        let text = self.head_text(machine, name, clause);
        self.trace_clash(machine, text, clause.site, note);
        Ok(false)
    }

    pub(super) fn trace_too_general(&mut self, machine: &mut Machine, name: Sym, clause: &Clause) {
        if self.trace_attempt(machine, name, clause).unwrap_or(false) {
            let text = self.head_text(machine, name, clause);
            self.trace_clash(machine, text, clause.site, "=> may not bind the call".into());
        }
    }

    /// A clause has matched, and its variables are the first words after `mark`.
    pub(super) fn trace_match(&mut self, machine: &mut Machine, name: Sym, clause: &Clause, mark: Mark) {
        if self.tracer.is_none() {
            return;
        }
        let named = (mark.words..).zip(&clause.stored.names).filter(|&(_, &name)| name != syms::UNDERSCORE);
        let var = |name| Var { name, level: self.branch.level };
        let own: Vec<(u32, String)> =
            named.map(|(at, &name)| (at, label(&machine.world.heap, at, var(name)))).collect();
        let (note, text) = (self.bindings(machine, mark, &own).join(", "), self.head_text(machine, name, clause));
        if let Some(node) = self.descend(machine, NodeKind::Match, text, clause.site) {
            node.note = shortened(note);
        }
    }

    pub(super) fn trace_table(&mut self, machine: &Machine, event: TableEvent, call: Cell) {
        if self.tracer.is_none() {
            return;
        }
        let call = self.shown(machine, call);
        let (kind, text) = match event {
            TableEvent::Idle => return,
            TableEvent::Added => (NodeKind::Match, format!("{call} goes into the table")),
            TableEvent::Repeated => (NodeKind::Fail, format!("{call} adds nothing to the table")),
            TableEvent::Suspended => (NodeKind::Match, "waits for the answers of its table".into()),
            TableEvent::Resumed => (NodeKind::Match, format!("a call that waits gets the answer {call}")),
            TableEvent::Read => (NodeKind::Match, format!("{call} comes from the table")),
        };
        self.descend(machine, kind, text, Site::NONE);
    }
}
