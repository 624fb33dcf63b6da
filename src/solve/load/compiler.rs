//! From a body, stored or on the heap, to the steps of a [`Code`].

use super::code::{Code, Fork, Op};
use super::links::{HomeId, Links, Site};
use crate::program::FileId;
use crate::solve::store::{Blame, Cell, Heap, Place, Signal, Stored, Sym, Tried, syms};
use crate::syntax::Placed;
use crate::term::Term;

/// How deep control constructs may nest.
const DEEPEST: usize = 150;

/// A stored term or one of the heap, and the term of the text that it was.
#[derive(Clone, Copy)]
pub(crate) struct Part {
    pub cell: Cell,
    pub(super) origin: Option<Term>,
}

impl From<Cell> for Part {
    fn from(cell: Cell) -> Part {
        Part { cell, origin: None }
    }
}

pub(crate) struct Compiler<'a> {
    pub(super) heap: &'a mut Heap,
    links: &'a mut Links,
    pub(super) code: Code,
    /// The term that each stored cell was, and their clause.
    origins: Vec<Term>,
    text: Option<(FileId, &'a Placed)>,
    /// Of the innermost condition.
    pub(super) condition: Option<u32>,
    is_quiet: bool,
    depth: usize,
    /// How many names a grammar body has tried for its lists.
    pub(super) rests: u32,
}

pub(crate) fn is_control(name: Sym, arity: u32) -> bool {
    matches!(
        (name, arity),
        (syms::COMMA | syms::SEMICOLON | syms::BAR | syms::ARROW | syms::SOFT_ARROW, 2)
            | (syms::NOT, 1)
            | (syms::CUT, 0)
    )
}

/// Compiles one goal of a body that is no control construct, or a whole part of the body.
pub(super) type Inner<'f, 'a> = &'f mut dyn FnMut(&mut Compiler<'a>, Role, Part) -> Tried<()>;

/// What a part is to its control construct.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Role {
    Negated,
    Condition,
    Then,
    Branch,
}

impl<'a> Compiler<'a> {
    pub fn new(heap: &'a mut Heap, links: &'a mut Links, home: HomeId, stored: Stored) -> Compiler<'a> {
        let code = Code { stored, home, ..Code::of_ops(Vec::new()) };
        Compiler {
            heap,
            links,
            code,
            origins: Vec::new(),
            text: None,
            condition: None,
            is_quiet: false,
            depth: 0,
            rests: 0,
        }
    }

    /// Starts on terms of a clause, which become the first stored cells. With a `file`, goals get their places.
    pub fn of_text(
        heap: &'a mut Heap,
        links: &'a mut Links,
        home: HomeId,
        (file, clause): (Option<FileId>, &'a Placed),
        roots: &[Term],
    ) -> Tried<Compiler<'a>> {
        let (stored, origins) = heap.import(&clause.terms, roots)?;
        heap.kept += 2 * stored.bytes();
        Ok(Compiler { origins, text: file.map(|file| (file, clause)), ..Compiler::new(heap, links, home, stored) })
    }

    /// The stored cell at this place.
    pub fn part(&self, at: u32) -> Part {
        Part { cell: self.code.stored.cells[at as usize], origin: self.origins.get(at as usize).copied() }
    }

    pub(super) fn args(&self, part: Part) -> Vec<Part> {
        match part.cell {
            Cell::Shape(_, arity, at) => (at..at + arity).map(|at| self.part(at)).collect(),
            cell => self.heap.args(cell).map(Part::from).collect(),
        }
    }

    pub(super) fn site(&mut self, part: Part) -> Site {
        let place = self.text.zip(part.origin).map(|((file, clause), term)| Place { file, span: clause.span_of(term) });
        place.map_or(Site::NONE, |place| self.links.site(place))
    }

    /// Ends the code with `last`. `head` and `body` are what `clause/2` gives.
    pub fn finish(mut self, head: Option<Part>, body: Cell, last: Op) -> Code {
        if let Some(head) = head {
            (self.code.site, self.code.is_clause) = (self.site(head), true);
            self.code.parts = self.args(head).iter().map(|arg| arg.cell).collect();
        }
        self.code.parts.push(body);
        self.code.ops.push(last);
        // A call that is followed by the end then needs no frame to come back to.
        for at in (0..self.code.ops.len()).rev() {
            if matches!(self.code.ops[at], Op::Jump(to) if matches!(self.code.ops[to as usize], Op::Proceed)) {
                self.code.ops[at] = Op::Proceed;
            }
        }
        self.code
    }

    /// Calls `name` on `args`, at the place of `written`.
    pub(super) fn call(&mut self, written: Part, name: Sym, args: &[Cell]) {
        let goal = if args.is_empty() { Cell::Atom(name) } else { self.code.stored.shape(name, args) };
        self.call_goal(written, goal, name, args.len() as u32)
    }

    fn call_goal(&mut self, written: Part, goal: Cell, name: Sym, arity: u32) {
        let (link, site) = (self.links.number((self.code.home, name, arity)), self.site(written));
        self.code.ops.push(Op::Call { link, goal, site, is_quiet: self.is_quiet });
    }

    /// Drops what is compiled so far, and leaves the goal to `call/1`.
    pub(super) fn only_call(&mut self, goal: Part) {
        (self.code.ops, self.is_quiet) = (Vec::new(), false);
        self.call(goal, syms::CALL, &[goal.cell]);
    }

    pub(super) fn cut(&mut self, written: Part) {
        let site = self.site(written);
        self.code.ops.push(Op::Cut { slot: self.condition, site });
    }

    /// Runs `compile` one level deeper.
    pub(super) fn nested(&mut self, compile: impl FnOnce(&mut Self) -> Tried<()>) -> Tried<()> {
        if self.depth == DEEPEST {
            return Err(Signal::stop("its control constructs are nested too deeply"));
        }
        self.depth += 1;
        compile(self)?;
        self.depth -= 1;
        Ok(())
    }

    /// Fails with a type error, whose culprit the caller knows, if a goal cannot be called.
    pub fn body(&mut self, mut goal: Part) -> Tried<()> {
        while goal.cell.functor() == Some((syms::COMMA, 2)) {
            self.heap.spend(4)?;
            let args = self.args(goal);
            self.code.is_plain &= args[0].cell.functor() != Some((syms::COMMA, 2));
            self.nested(|this| this.body(args[0]))?;
            goal = args[1];
        }
        match (goal.cell, goal.cell.functor()) {
            (Cell::Ref(_) | Cell::Slot(_), _) => {
                self.code.is_plain = false;
                self.call(goal, syms::CALL, &[goal.cell])
            }
            (Cell::Atom(syms::TRUE), _) => {}
            (Cell::Atom(syms::CUT), _) => self.cut(goal),
            (Cell::Unknown, _) => return Err(Signal::unknown_context()),
            (_, Some((syms::COLON, 2))) => self.qualified(goal, &[])?,
            (_, Some((name, arity @ 1..))) if is_control(name, arity) => {
                self.control(goal, &mut |this, _, part| this.body(part))?
            }
            (_, Some((name, arity))) => self.call_goal(goal, goal.cell, name, arity),
            _ => return Err(Box::new(Signal::Error(Cell::NIL, Blame::Unknown))),
        }
        Ok(())
    }

    pub(super) fn qualified(&mut self, goal: Part, more: &[Cell]) -> Tried<()> {
        let is_plain = |(name, arity)| {
            !is_control(name, arity) && (more.is_empty() || ![syms::CONS, syms::NIL, syms::CURLY].contains(&name))
        };
        if !self.args(goal)[1].cell.functor().is_none_or(is_plain) {
            return Err(Signal::stop("the solver does not know control constructs after a module prefix"));
        }
        self.code.is_plain = false;
        self.call(goal, syms::CALL, &[&[goal.cell], more].concat());
        Ok(())
    }

    /// Compiles a disjunction, an if-then-else or a negation, with `inner` for its parts.
    pub(super) fn control(&mut self, goal: Part, inner: Inner<'_, 'a>) -> Tried<()> {
        self.heap.spend(4)?;
        let conditional = |part: Part| match part.cell.functor() {
            Some((syms::ARROW, 2)) => Some(Fork::If),
            Some((syms::SOFT_ARROW, 2)) => Some(Fork::SoftIf),
            _ => None,
        };
        self.code.is_plain &= goal.cell.functor() != Some((syms::BAR, 2));
        let (fork, condition, first, second) = match self.args(goal)[..] {
            [negated] => (Fork::Not, Some(negated), None, None),
            [condition, then] if let Some(fork) = conditional(goal) => (fork, Some(condition), Some(then), None),
            [first, second] if let Some(fork) = conditional(first) => {
                (fork, Some(self.args(first)[0]), Some(self.args(first)[1]), Some(second))
            }
            ref both => (Fork::Or, None, both.first().copied(), both.get(1).copied()),
        };
        let (start, slot, site) = (self.code.ops.len(), self.code.stored.names.len() as u32, self.site(goal));
        self.code.stored.slot(syms::UNDERSCORE);
        self.code.ops.push(Op::Fail);
        if let Some(condition) = condition {
            let outer = (self.condition.replace(slot), self.is_quiet);
            self.is_quiet |= fork == Fork::Not || second.is_some();
            let role = if fork == Fork::Not { Role::Negated } else { Role::Condition };
            self.nested(|this| inner(this, role, condition))?;
            (self.condition, self.is_quiet) = outer;
            self.code.ops.push(Op::Commit { fork, slot });
        }
        if let Some(first) = first {
            self.nested(|this| inner(this, if fork == Fork::Or { Role::Branch } else { Role::Then }, first))?;
        }
        let jump = self.code.ops.len();
        self.code.ops.push(Op::Fail);
        match second {
            Some(second) => self.nested(|this| inner(this, Role::Branch, second))?,
            None => self.code.ops.extend((fork != Fork::Not).then_some(Op::Fail)),
        }
        let (otherwise, end, is_quiet) = (jump as u32 + 1, self.code.ops.len() as u32, self.is_quiet);
        self.code.ops[jump] = Op::Jump(end);
        self.code.ops[start] = Op::Try { fork, goal: goal.cell, site, is_quiet, slot, otherwise, end };
        Ok(())
    }
}
