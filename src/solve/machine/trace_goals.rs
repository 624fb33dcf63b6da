//! The search tree's goals, built-ins and control constructs. Each hook does nothing without a [`Tracer`].

use super::state::{Frame, Machine, Point};
use super::watchers::Tracer;
use crate::solve::load::{Fork, HomeId, Op, Site};
use crate::solve::store::{Cell, Mark, Naming, Signal, Style, Tried, Writer, label, syms};
use crate::solve::tree::{Node, NodeKind};
use crate::term::Terms;

/// The length after which a term is cut short, in bytes, and in cells where a clash is looked for.
pub(super) const LONGEST: usize = 100;

const MOST_BINDINGS: usize = 12;

/// How many waiting goals are shown with a goal.
const MOST_WAITING: usize = 3;

fn shortened(mut text: String) -> String {
    if text.len() > 2 * LONGEST {
        text.truncate(text.floor_char_boundary(2 * LONGEST));
        text.push('…');
    }
    text
}

impl Machine<'_> {
    pub(super) fn shown(&self, term: Cell, priority: u16) -> String {
        Writer::new(&self.world.heap, self.world.syntax, Style::shown(LONGEST), Naming::Source)
            .write_within(term, priority)
    }

    /// Adds a node below `parent`, or at the end of the branch. Returns it, with its number.
    pub(super) fn add(
        &mut self,
        parent: Option<u32>,
        kind: NodeKind,
        text: String,
        site: Site,
    ) -> Option<(u32, &mut Node)> {
        let Tracer { nodes, marks, .. } = &mut **self.tracer.as_mut()?;
        marks.push(self.world.heap.mark());
        let parent = parent.or(Some(self.branch.node)).filter(|_| !nodes.is_empty());
        nodes.push(Node { place: self.world.database.links.place(site), ..Node::new(parent, kind, text) });
        Some((nodes.len() as u32 - 1, nodes.last_mut()?))
    }

    /// Adds a node, and goes on from it.
    pub(super) fn descend(&mut self, kind: NodeKind, text: String, site: Site) -> Option<&mut Node> {
        self.branch.node = self.add(None, kind, text, site)?.0;
        self.tracer.as_mut()?.nodes.last_mut()
    }

    pub fn trace_leaf(&mut self, kind: NodeKind, text: String) {
        self.add(None, kind, shortened(text), Site::NONE);
    }

    /// Runs `look` and frees what it builds.
    pub(super) fn looking<T>(&mut self, look: impl FnOnce(&mut Self) -> Tried<T>) -> Tried<T> {
        let mark = self.world.heap.mark();
        let result = look(self)?;
        self.world.heap.undo(mark);
        Ok(result)
    }

    fn waiting_goals(&mut self, mut point: Point) -> Tried<String> {
        let mut goals = Vec::new();
        for _ in 0..20 * MOST_WAITING {
            let Frame { code, env, caller, .. } = &self.frames[point.frame as usize];
            let (goal, next) = match code.ops[point.op as usize] {
                Op::Answer => return Ok(goals.join(", ")),
                // What follows depends on how the condition or the library goes on.
                Op::Commit { .. } | Op::Fail => break,
                Op::Proceed | Op::Exit => (None, caller.back),
                _ if code.home == HomeId::LIBRARY => break,
                Op::Call { goal, .. } => (Some(goal), Point { op: point.op + 1, ..point }),
                Op::Cut { .. } => (Some(Cell::Atom(syms::CUT)), Point { op: point.op + 1, ..point }),
                Op::Try { goal, end, .. } => (Some(goal), Point { op: end, ..point }),
                Op::Jump(op) => (None, Point { op, ..point }),
            };
            if let Some(goal) = goal {
                if goals.len() == MOST_WAITING {
                    break;
                }
                let goal = self.world.heap.build_part(&code.stored.cells, goal, *env)?;
                goals.push(self.shown(goal, 999));
            }
            point = next;
        }
        goals.push("…".into());
        Ok(goals.join(", "))
    }

    pub(super) fn trace_goal(&mut self, goal: Cell, site: Site, next: Point) -> Tried<()> {
        let Some(tracer) = &mut self.tracer else { return Ok(()) };
        if tracer.goals == tracer.most_goals {
            return Err(Signal::stop(format!("the tree ends here, after {} goals", tracer.goals)));
        }
        tracer.goals += 1;
        let (text, rest) = (self.shown(goal, 999), self.looking(|this| this.waiting_goals(next))?);
        self.descend(NodeKind::Goal, text, site).into_iter().for_each(|node| node.rest = shortened(rest.clone()));
        Ok(())
    }

    /// A call of a built-in goes back through a frame that notes each of its answers.
    pub(super) fn trace_call(&mut self, goal: Cell, procedure: Option<u32>) -> Tried<()> {
        let Some(tracer) = self.tracer.as_mut().filter(|_| procedure.is_none()) else { return Ok(()) };
        let (code, env) = (tracer.exit.clone(), tracer.calls.len() as u32);
        tracer.calls.push(self.branch.node);
        tracer.visits.insert(self.serial, self.branch.node);
        self.frames.push(Frame { code, env, cut: 0, caller: self.caller, catches: false });
        self.caller.back = Point { frame: self.frames.len() as u32 - 1, op: 0 };
        if let Some([left, right]) = self.world.heap.parts(syms::EQUALS, goal)
            && !self.world.heap.unifies(left, right)?
        {
            let note = self.why_not(left, right);
            self.add(None, NodeKind::Fail, "false".into(), Site::NONE)
                .into_iter()
                .for_each(|(_, node)| node.note = note.clone());
        }
        Ok(())
    }

    pub(super) fn why_not(&self, left: Cell, right: Cell) -> String {
        let (heap, mut terms) = (&self.world.heap, Terms::new());
        let sides = heap.export(&mut terms, &[left, right], LONGEST, &|at| label(heap, at, heap.var(at)));
        let reason = self.tracer.as_ref().and_then(|tracer| (tracer.explain)(&mut terms, sides[0], sides[1]));
        shortened(reason.unwrap_or_else(|| "they differ further in, or dif/2 keeps them apart".into()))
    }

    /// The bindings that variables from before `mark` have got since, and those of the variables in `own`.
    pub(super) fn bindings(&self, mark: Mark, own: &[(u32, String)]) -> String {
        let heap = &self.world.heap;
        let older = heap.bound_since(mark).filter(|(_, var)| ({ var.name }) != syms::UNDERSCORE);
        let all = own.iter().cloned().chain(older.map(|(at, var)| (at, label(heap, at, var))));
        let binding = |(at, name): (u32, String)| {
            let mut writer = Writer::new(heap, self.world.syntax, Style::shown(LONGEST), Naming::Source);
            // Only a cyclic term has itself as a part.
            writer.names.extend(matches!(heap.at(at), Cell::Compound(..)).then(|| (heap.at(at), name.clone())));
            format!("{name} = {}", writer.write_within(Cell::Ref(at), 699))
        };
        let is_itself =
            |at: u32, name: &str| matches!(heap.at(at), Cell::Ref(own) if label(heap, own, heap.var(own)) == name);
        let bound = all.filter(|(at, name)| !is_itself(*at, name)).take(MOST_BINDINGS);
        shortened(bound.map(binding).collect::<Vec<_>>().join(", "))
    }

    pub(super) fn trace_exit(&mut self, call: u32) {
        let Some(tracer) = &self.tracer else { return };
        // What was bound before the last node is shown there.
        let (node, mut mark) = (tracer.calls[call as usize], tracer.marks[self.branch.node as usize]);
        mark.cells = tracer.marks[node as usize].cells;
        let (note, is_direct) = (self.bindings(mark, &[]), node == self.branch.node);
        // Where it has called the user's goals, the way goes on from those.
        if is_direct || !note.is_empty() {
            let cyclic = self
                .tracer
                .as_mut()
                .map(|tracer| std::mem::take(&mut tracer.nodes[node as usize].cyclic))
                .unwrap_or_default();
            let text = if is_direct { "true".into() } else { format!("{} is done", self.name_at(node)) };
            if let Some(node) = self.descend(NodeKind::Match, text, Site::NONE) {
                (node.note, node.cyclic) = (note, cyclic);
            }
        }
    }

    pub(super) fn name_at(&self, node: u32) -> &str {
        self.tracer.as_ref().map_or("", |tracer| tracer.nodes[node as usize].text.split('(').next().unwrap_or_default())
    }

    #[inline]
    pub(super) fn trace_branch(&mut self, is_users: bool, text: &str) {
        if self.tracer.is_some() && is_users && !text.is_empty() {
            self.descend(NodeKind::Match, text.into(), Site::NONE);
        }
    }

    #[inline]
    pub(super) fn trace_commit(&mut self, is_users: bool, fork: Fork, height: usize) {
        if self.tracer.is_none() {
            return;
        } else if fork == Fork::Not && is_users {
            self.descend(NodeKind::Fail, "false".into(), Site::NONE)
                .into_iter()
                .for_each(|node| node.note = "the negated goal is true".into());
        } else {
            self.trace_branch(is_users, "then");
        }
        if fork == Fork::If {
            self.trace_pruning(is_users, height);
        }
    }

    /// With a site and the point after it, the cut is the user's.
    #[inline]
    pub(super) fn trace_cut(&mut self, own: Option<(Site, Point)>, height: usize) -> Tried<()> {
        if self.tracer.is_some() {
            own.map_or(Ok(()), |(site, next)| self.trace_goal(Cell::Atom(syms::CUT), site, next))?;
            self.trace_pruning(own.is_some(), height);
            self.trace_branch(own.is_some(), "true");
        }
        Ok(())
    }

    pub(super) fn trace_error(&mut self, ball: Cell) {
        if self.tracer.is_some() {
            self.trace_leaf(NodeKind::Error, self.shown(ball, 999));
        }
    }
}
