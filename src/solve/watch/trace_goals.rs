//! The search tree's goals, built-ins and control constructs. Each method does nothing without a [`Tracer`].

use super::expectation::Expected;
use super::watcher::{LONGEST, Tracer, Watcher};
use crate::engine::{Cell, Machine, Mark, Naming, Resumption, Signal, Site, Step, Style, Tried, Writer, label, syms};
use crate::solve::tree::{Node, NodeKind};
use crate::term::Terms;

const MOST_BINDINGS: usize = 12;

/// How many waiting goals are shown with a goal.
const MOST_WAITING: usize = 3;

pub(super) fn shortened(mut text: String) -> String {
    if text.len() > 2 * LONGEST {
        text.truncate(text.floor_char_boundary(2 * LONGEST));
        text.push('…');
    }
    text
}

fn shown(machine: &Machine, style: Style, term: Cell) -> String {
    Writer::new(&machine.world.heap, &machine.world.syntax, style, Naming::Source).write_within(term, 999)
}

/// Runs `look` and frees what it builds.
pub(super) fn looking<'a, T>(machine: &mut Machine<'a>, look: impl FnOnce(&mut Machine<'a>) -> Tried<T>) -> Tried<T> {
    let mark = machine.world.heap.mark();
    let result = look(machine)?;
    machine.world.heap.undo(mark);
    Ok(result)
}

/// The goals that wait after the current call, or from a step of the current clause on.
fn waiting_goals(machine: &mut Machine, style: Style, mut step: Option<usize>) -> Tried<String> {
    let (mut goals, mut point) = (Vec::new(), machine.point());
    for _ in 0..20 * MOST_WAITING {
        let (clause, index) = match machine.resumption(point) {
            Resumption::Answer => return Ok(goals.join(", ")),
            Resumption::Internal => {
                point = machine.point_after(point);
                continue;
            }
            Resumption::Step(clause, first) => (clause, step.unwrap_or(first)),
        };
        let goal;
        (goal, step) = match clause.steps[index] {
            // What follows depends on how the condition or the library goes on.
            Step::Commit { .. } | Step::Fail | Step::FailDeterminate | Step::LeaveCatch { .. } => break,
            Step::Proceed => {
                (point, step) = (machine.point_after(point), None);
                continue;
            }
            _ if !clause.home.is_users() => break,
            Step::Call { goal, .. } => (Some(goal), Some(index + 1)),
            Step::Cut { .. } => (Some(Cell::Atom(syms::CUT)), Some(index + 1)),
            Step::Try { goal, end, .. } => (Some(goal), Some(end as usize)),
            Step::Jump(to) => (None, Some(to as usize)),
            Step::Masked => (None, Some(index + 1)),
        };
        if let Some(goal) = goal {
            if goals.len() == MOST_WAITING {
                break;
            }
            let goal = machine.instance(point, &clause, goal)?;
            goals.push(shown(machine, style, goal));
        }
    }
    goals.push("…".into());
    Ok(goals.join(", "))
}

impl Watcher<'_, '_> {
    pub(super) fn style(&self) -> Style {
        self.tracer.as_ref().map_or(Style::shown(LONGEST), |tracer| tracer.style)
    }

    pub(super) fn shown(&self, machine: &Machine, term: Cell) -> String {
        shown(machine, self.style(), term)
    }

    /// The bindings that variables from before `mark` have got since, and those of the variables in `own`.
    pub(super) fn bindings(&self, machine: &Machine, mark: Mark, own: &[(u32, String)]) -> Vec<String> {
        let heap = &machine.world.heap;
        let older = heap.bound_since(mark).filter(|(_, var)| var.name != syms::UNDERSCORE);
        let all = own.iter().cloned().chain(older.map(|(at, var)| (at, label(heap, at, var))));
        let binding = |(at, name): (u32, String)| {
            let mut writer = Writer::new(heap, &machine.world.syntax, self.style(), Naming::Source);
            // Only a cyclic term has itself as a part.
            writer.names.extend(matches!(heap.at(at), Cell::Compound(..)).then(|| (heap.at(at), name.clone())));
            format!("{name} = {}", writer.write_within(Cell::Ref(at), 699))
        };
        let is_itself =
            |at: u32, name: &str| matches!(heap.at(at), Cell::Ref(own) if label(heap, own, heap.var(own)) == name);
        let bound = all.filter(|(at, name)| !is_itself(*at, name)).take(MOST_BINDINGS);
        bound.map(binding).collect()
    }

    /// `X in 1..3` for each variable with a name whose domain has changed since the constraints had a depth.
    fn narrowings(&self, machine: &mut Machine, depth: usize) -> Tried<Vec<String>> {
        let mut narrowed = machine.world.narrowed_since(depth);
        narrowed.retain(|&at| machine.world.heap.var(at).name != syms::UNDERSCORE);
        let goals = narrowed.into_iter().take(MOST_BINDINGS).map(|at| machine.world.domain_goal(at));
        let goals = goals.collect::<Tried<Vec<_>>>()?;
        Ok(goals.into_iter().flatten().map(|goal| self.shown(machine, goal)).collect())
    }

    /// Adds a node below `parent`, or at the end of the branch.
    pub(super) fn add(
        &mut self,
        machine: &Machine,
        parent: Option<u32>,
        kind: NodeKind,
        text: String,
        site: Site,
    ) -> Option<&mut Node> {
        let Tracer { nodes, marks, .. } = self.tracer.as_mut()?;
        marks.push((machine.world.heap.mark(), machine.world.constraint_depth()));
        let parent = parent.or(Some(self.branch.node)).filter(|_| !nodes.is_empty());
        nodes.push(Node { place: self.loader.place(site), ..Node::new(parent, kind, text) });
        nodes.last_mut()
    }

    /// Adds a node, and goes on from it.
    pub(super) fn descend(&mut self, machine: &Machine, kind: NodeKind, text: String, site: Site) -> Option<&mut Node> {
        self.add(machine, None, kind, text, site)?;
        let nodes = &mut self.tracer.as_mut()?.nodes;
        self.branch.node = nodes.len() as u32 - 1;
        nodes.last_mut()
    }

    pub fn trace_leaf(&mut self, machine: &Machine, kind: NodeKind, text: String) {
        self.add(machine, None, kind, shortened(text), Site::NONE);
    }

    /// `next` is the step of the current clause that follows the goal, unless that is a call.
    pub(super) fn trace_goal(
        &mut self,
        machine: &mut Machine,
        goal: Cell,
        site: Site,
        next: Option<usize>,
    ) -> Tried<()> {
        let Some(tracer) = &mut self.tracer else { return Ok(()) };
        if tracer.goals == tracer.most_goals {
            return Err(Signal::stop(format!("the tree ends here, after {} goals", tracer.goals)));
        }
        tracer.goals += 1;
        let (text, rest) =
            (self.shown(machine, goal), looking(machine, |machine| waiting_goals(machine, self.style(), next))?);
        if let Some(node) = self.descend(machine, NodeKind::Goal, text, site) {
            node.rest = shortened(rest);
        }
        Ok(())
    }

    /// Has each answer of the built-in that is about to be called noted.
    pub(super) fn trace_built_in(&mut self, machine: &mut Machine, goal: Cell) -> Tried<()> {
        let Some(tracer) = &mut self.tracer else { return Ok(()) };
        tracer.visits.insert(self.serial, self.branch.node);
        machine.bracket_call(self.branch.node);
        let note = match (machine.world.heap.parts(syms::EQUALS, goal), self.mismatch.as_ref().map(|own| &own.expected))
        {
            (None, _) => None,
            (Some(_), Some(Expected::Text(text))) => Some(format!("expected {text}")),
            (Some(_), Some(Expected::More)) => Some("expected more input".into()),
            (Some(_), Some(Expected::End)) => Some("expected the end of the input".into()),
            (Some([left, right]), None) => self.why_not(machine, left, right)?,
        };
        self.trace_failure(machine, note);
        Ok(())
    }

    fn trace_failure(&mut self, machine: &Machine, note: Option<String>) {
        if let Some(note) = note
            && let Some(node) = self.add(machine, None, NodeKind::Fail, "false".into(), Site::NONE)
        {
            node.note = shortened(note);
        }
    }

    /// The current goal has failed, perhaps because of an earlier constraint.
    pub(super) fn trace_conflict(&mut self, machine: &mut Machine) {
        let conflict = machine.world.take_conflict().filter(|_| self.tracer.is_some());
        self.trace_failure(machine, conflict.map(|goal| format!("then {} cannot hold", self.shown(machine, goal))));
    }

    /// Why two terms do not unify, or why `dif/2` would not let them. `None` if they do.
    pub(super) fn why_not(&self, machine: &mut Machine, left: Cell, right: Cell) -> Tried<Option<String>> {
        let (heap, mut terms) = (&mut machine.world.heap, Terms::new());
        if heap.unifies_despite_difs(left, right)? {
            return Ok(None);
        }
        let sides = heap.export(&mut terms, &[left, right], LONGEST, &|at| label(heap, at, heap.var(at)));
        let reason = self.tracer.as_ref().and_then(|tracer| (tracer.explain)(&mut terms, sides[0], sides[1]));
        Ok(Some(shortened(reason.unwrap_or_else(|| "they differ further in, or dif/2 keeps them apart".into()))))
    }

    /// The built-in of a node has given an answer.
    pub(super) fn trace_exit(&mut self, machine: &mut Machine, node: u32) {
        let Some(tracer) = &self.tracer else { return };
        // What was bound before the last node is shown there.
        let (mut mark, depth) = tracer.marks[self.branch.node as usize];
        mark.words = tracer.marks[node as usize].0.words;
        let narrowings = looking(machine, |machine| self.narrowings(machine, depth)).unwrap_or_default();
        let note = shortened([self.bindings(machine, mark, &[]), narrowings].concat().join(", "));
        let (Some(tracer), is_direct) = (&mut self.tracer, node == self.branch.node) else { return };
        // Where it has called the user's goals, the way goes on from those.
        if is_direct || !note.is_empty() {
            let cyclic = std::mem::take(&mut tracer.nodes[node as usize].cyclic);
            let text = if is_direct { "true".into() } else { format!("{} is done", self.name_at(node)) };
            if let Some(node) = self.descend(machine, NodeKind::Match, text, Site::NONE) {
                (node.note, node.cyclic) = (note, cyclic);
            }
        }
    }

    pub(super) fn name_at(&self, node: u32) -> &str {
        self.tracer.as_ref().map_or("", |tracer| tracer.nodes[node as usize].text.split('(').next().unwrap_or_default())
    }

    pub(super) fn trace_branch(&mut self, machine: &Machine, is_users: bool, text: &str) {
        if self.tracer.is_some() && is_users {
            self.descend(machine, NodeKind::Match, text.into(), Site::NONE);
        }
    }
}
