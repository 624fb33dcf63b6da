//! The search tree's clauses: those that match, clash, or are cut away.

use std::ops::Range;

use super::probe::head_of;
use super::state::{Machine, Next, Purpose};
use super::trace_goals::LONGEST;
use crate::solve::load::{Candidates, Code, Fork, HomeId, Kind, List, Op, Site};
use crate::solve::store::{Heap, Mark, Naming, Style, Sym, Tried, Var, Writer, label, syms};
use crate::solve::tree::NodeKind;

/// More clauses in a row than this, all clashing or all pruned, are one node.
const MOST_LISTED: usize = 8;

impl Machine<'_> {
    /// The head of a clause. That of a grammar rule says little, so there it is the start of the rule.
    fn head_text(&mut self, name: Sym, code: &Code) -> String {
        let database = &self.world.database;
        if let Some(place) = database.links.place(code.site).filter(|_| !code.is_plain)
            && let file = database.loading.program.file(place.file)
            && let Some(index) =
                file.source.clause_at(place.span.end).filter(|&index| file.rules[index].neck.is_grammar())
        {
            let rule = file.source.slice(file.source.clauses[index].span()).trim_end_matches('.');
            let start = &rule[..rule.floor_char_boundary(LONGEST / 2)];
            return start.split_whitespace().collect::<Vec<_>>().join(" ")
                + if start.len() < rule.len() { "…" } else { "" };
        }
        let text = self.looking(|this| {
            let head = head_of(&mut this.world.heap, name, code, 0)?;
            Ok(Writer::new(&this.world.heap, this.world.syntax, Style::shown(LONGEST), Naming::Plain).write(head))
        });
        text.unwrap_or_default()
    }

    /// Marks what the choices from `height` on would have tried.
    pub(super) fn trace_pruning(&mut self, is_users: bool, height: usize) {
        let (by, mut last_call) = (self.branch.node, None);
        for index in height..self.choices.len() {
            let choice = &self.choices[index];
            let (mut parent, serial) = (choice.branch.node, choice.caller.visit.serial);
            let is_own = self.frames[choice.caller.frame as usize].code.home != HomeId::LIBRARY;
            let is_dead = matches!(
                self.frames[choice.caller.back.frame as usize].code.ops[choice.caller.back.op as usize],
                Op::Fail
            );
            let texts: Vec<(String, Site)> = match &choice.next {
                Next::Spent => continue,
                Next::Otherwise(fork) if is_own && !is_dead => {
                    vec![(if *fork == Fork::Or { "or" } else { "else" }.into(), Site::NONE)]
                }
                Next::Clauses { procedure, candidates, purpose: Purpose::Call, .. }
                    if let own = &self.world.database.procedures[*procedure as usize]
                        && own.kind != Kind::Library =>
                {
                    let (name, Candidates { list, next }) = (own.name, candidates.clone());
                    match list.len() - next as usize {
                        count if count > MOST_LISTED => {
                            vec![(format!("{count} more clauses"), list[next as usize].site)]
                        }
                        _ => list.range(next as usize..).map(|code| (self.head_text(name, code), code.site)).collect(),
                    }
                }
                _ if let Some(&node) = self.tracer.as_ref().and_then(|tracer| tracer.visits.get(&serial))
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
                self.add(Some(parent), NodeKind::Pruned, text, site)
                    .into_iter()
                    .for_each(|(_, node)| node.by = Some(by));
            }
        }
    }

    /// Notes the clauses that an index has left out.
    #[inline]
    pub(super) fn trace_index(&mut self, id: u32, candidates: &Candidates) {
        if self.tracer.is_some() && self.world.database.procedures[id as usize].kind != Kind::Library {
            let count = self.world.database.procedures[id as usize].clauses.all.len() - candidates.list.len();
            self.trace_many_clashes(count, Site::NONE);
        }
    }

    fn trace_many_clashes(&mut self, count: usize, site: Site) {
        if count > 0 {
            let text = format!("{count} other clause{}", if count == 1 { "" } else { "s" });
            self.add(None, NodeKind::Clash, text, site)
                .into_iter()
                .for_each(|(_, node)| node.note = "an argument has another name or value".into());
        }
    }

    pub(super) fn trace_clashes(&mut self, name: Sym, list: &List, range: Range<u32>) -> Tried<()> {
        if range.len() > MOST_LISTED {
            self.trace_many_clashes(range.len(), list[range.start as usize].site);
            return Ok(());
        }
        range.into_iter().try_for_each(|n| self.trace_attempt(name, &list[n as usize]).map(drop))
    }

    /// Whether a clause matches the current arguments. If not, it is noted as a clash.
    pub(super) fn trace_attempt(&mut self, name: Sym, code: &Code) -> Tried<bool> {
        let clash = self.looking(|this| {
            let heap: &mut Heap = &mut this.world.heap;
            let (goal, head) = (heap.goal(name, &this.args), head_of(heap, name, code, this.branch.level + 1)?);
            Ok((!heap.unifies(goal, head)?).then(|| this.why_not(goal, head)))
        })?;
        let Some(note) = clash else { return Ok(true) };
        let text = self.head_text(name, code);
        self.add(None, NodeKind::Clash, text, code.site).into_iter().for_each(|(_, node)| node.note = note.clone());
        Ok(false)
    }

    pub(super) fn trace_too_general(&mut self, name: Sym, code: &Code) {
        if self.tracer.is_some() && self.trace_attempt(name, code).unwrap_or(false) {
            let text = self.head_text(name, code);
            self.add(None, NodeKind::Clash, text, code.site)
                .into_iter()
                .for_each(|(_, node)| node.note = "=> may not bind the call".into());
        }
    }

    /// A clause has matched, and its variables are the first cells after `mark`.
    pub(super) fn trace_match(&mut self, name: Sym, code: &Code, mark: Mark) {
        let named = (mark.cells..).zip(&code.stored.names).filter(|&(_, &name)| name != syms::UNDERSCORE);
        let var = |name| Var::named(name, self.branch.level);
        let own: Vec<(u32, String)> = named.map(|(at, &name)| (at, label(&self.world.heap, at, var(name)))).collect();
        let (note, text) = (self.bindings(mark, &own), self.head_text(name, code));
        self.descend(NodeKind::Match, text, code.site).into_iter().for_each(|node| node.note = note.clone());
    }
}
