//! Drawing the search tree while the machine runs. Each hook does nothing without a [`Tracer`].

use std::ops::Range;
use std::rc::Rc;

use super::probe::head_of;
use super::state::{Frame, Machine, Next, Point};
use crate::solve::load::{Candidates, Code, Fork, HomeId, Kind, List, Op, Site};
use crate::solve::store::{Cell, Heap, Mark, Naming, Signal, Style, Sym, Tried, Writer, label, syms};
use crate::solve::tree::{Node, NodeKind};
use crate::term::{Term, Terms};

/// The length after which a term is cut short, in bytes, and in cells where a clash is looked for.
const LONGEST: usize = 100;

/// More clauses in a row than this, all clashing or all pruned, are one node.
const MOST_LISTED: usize = 8;

const MOST_BINDINGS: usize = 12;

/// How many waiting goals are shown with a goal.
const MOST_WAITING: usize = 3;

/// Says why two terms do not unify, if it can.
pub(crate) type Explain<'a> = &'a dyn Fn(&mut Terms, Term, Term) -> Option<String>;

pub(crate) struct Tracer<'a> {
    pub nodes: Vec<Node>,
    /// The heap at each node.
    marks: Vec<Mark>,
    explain: Explain<'a>,
    most_goals: usize,
    goals: usize,
    /// The node of each call of a built-in.
    calls: Vec<u32>,
    /// For each visit that is such a call, its node.
    visits: rustc_hash::FxHashMap<u32, u32>,
    exit: Rc<Code>,
}

impl<'a> Tracer<'a> {
    pub fn new(explain: Explain<'a>, most_goals: usize) -> Tracer<'a> {
        let (nodes, marks, calls, visits) = Default::default();
        Tracer {
            nodes,
            marks,
            explain,
            most_goals,
            goals: 0,
            calls,
            visits,
            exit: Rc::new(Code::of_ops(vec![Op::Exit])),
        }
    }

    pub(super) fn note_cycle(&mut self, node: u32, binding: &str) {
        self.nodes
            .get_mut(node as usize)
            .into_iter()
            .for_each(|node| node.cyclic = format!("builds a cyclic term: {binding}"));
    }
}

fn shortened(mut text: String) -> String {
    if text.len() > 2 * LONGEST {
        text.truncate(text.floor_char_boundary(2 * LONGEST));
        text.push('…');
    }
    text
}

impl Machine<'_> {
    fn shown(&self, term: Cell, priority: u16) -> String {
        Writer::new(&self.world.heap, self.world.syntax, Style::shown(LONGEST), Naming::Source)
            .write_within(term, priority)
    }

    /// Adds a node below `parent`, or at the end of the branch. Returns it, with its number.
    fn add(&mut self, parent: Option<u32>, kind: NodeKind, text: String, site: Site) -> Option<(u32, &mut Node)> {
        let Tracer { nodes, marks, .. } = &mut **self.tracer.as_mut()?;
        marks.push(self.world.heap.mark());
        let parent = parent.or(Some(self.branch.node)).filter(|_| !nodes.is_empty());
        nodes.push(Node { place: self.world.database.links.place(site), ..Node::new(parent, kind, text) });
        Some((nodes.len() as u32 - 1, nodes.last_mut()?))
    }

    /// Adds a node, and goes on from it.
    fn descend(&mut self, kind: NodeKind, text: String, site: Site) -> Option<&mut Node> {
        self.branch.node = self.add(None, kind, text, site)?.0;
        self.tracer.as_mut()?.nodes.last_mut()
    }

    pub fn trace_leaf(&mut self, kind: NodeKind, text: String) {
        self.add(None, kind, shortened(text), Site::NONE);
    }

    /// Runs `look` and frees what it builds.
    fn looking<T>(&mut self, look: impl FnOnce(&mut Self) -> Tried<T>) -> Tried<T> {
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

    fn why_not(&self, left: Cell, right: Cell) -> String {
        let (heap, mut terms) = (&self.world.heap, Terms::new());
        let sides = heap.export(&mut terms, &[left, right], LONGEST, &|at| label(heap, at, heap.var(at)));
        let reason = self.tracer.as_ref().and_then(|tracer| (tracer.explain)(&mut terms, sides[0], sides[1]));
        shortened(reason.unwrap_or_else(|| "they differ further in, or dif/2 keeps them apart".into()))
    }

    /// The bindings that variables from before `mark` have got since, and those of the variables in `own`.
    fn bindings(&self, mark: Mark, own: &[(u32, String)]) -> String {
        let heap = &self.world.heap;
        let older = heap.bound_since(mark).filter(|(_, var)| ({ var.name }) != syms::UNDERSCORE);
        let all = own.iter().cloned().chain(older.map(|(at, var)| (at, label(heap, at, var))));
        let binding = |(at, name): (u32, String)| {
            let mut writer = Writer::new(heap, self.world.syntax, Style::shown(LONGEST), Naming::Source);
            // Only a cyclic term has itself as a part.
            writer.names.extend(matches!(heap.at(at), Cell::Compound(..)).then(|| (heap.at(at), name.clone())));
            format!("{name} = {}", writer.write_within(Cell::Ref(at), 699))
        };
        let bound = all.filter(|&(at, _)| heap.at(at) != Cell::Ref(at)).take(MOST_BINDINGS);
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

    fn name_at(&self, node: u32) -> &str {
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
    fn trace_pruning(&mut self, is_users: bool, height: usize) {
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
                Next::Clauses { procedure, candidates, purpose: super::state::Purpose::Call, .. }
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
        let var = |name| crate::solve::store::Var::named(name, self.branch.level);
        let own: Vec<(u32, String)> = named.map(|(at, &name)| (at, label(&self.world.heap, at, var(name)))).collect();
        let (note, text) = (self.bindings(mark, &own), self.head_text(name, code));
        self.descend(NodeKind::Match, text, code.site).into_iter().for_each(|node| node.note = note.clone());
    }

    pub(super) fn trace_error(&mut self, ball: Cell) {
        if self.tracer.is_some() {
            self.trace_leaf(NodeKind::Error, self.shown(ball, 999));
        }
    }
}
