//! From a body to the steps of a [`Clause`].

use super::clause::{Clause, Fork, Step};
use super::links::{HomeId, Links, Site};
use crate::engine::store::{Blame, Cell, Heap, Signal, Stored, Sym, Tried, syms};
use crate::term::{Term, Terms};

/// How deep control constructs may nest.
const DEEPEST: usize = 150;

/// A stored term, and the term of the text that it was.
#[derive(Clone, Copy)]
pub(crate) struct Part {
    pub cell: Cell,
    pub(super) origin: Option<Term>,
}

/// Gives the place of a term of the clause that is compiled.
pub(crate) type SiteOf<'a> = &'a dyn Fn(Term) -> Site;

pub(crate) struct Compiler<'a> {
    pub(super) heap: &'a mut Heap,
    links: &'a mut Links,
    pub(super) clause: Clause,
    /// The term that each stored cell was.
    origins: Vec<Term>,
    site_of: Option<SiteOf<'a>>,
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
        Compiler {
            heap,
            links,
            clause: Clause::new(home, stored),
            origins: Vec::new(),
            site_of: None,
            condition: None,
            is_quiet: false,
            depth: 0,
            rests: 0,
        }
    }

    /// Starts on terms of a clause, which become the first stored cells.
    pub fn of_text(
        heap: &'a mut Heap,
        links: &'a mut Links,
        home: HomeId,
        (terms, roots): (&Terms, &[Term]),
        site_of: SiteOf<'a>,
    ) -> Tried<Compiler<'a>> {
        let (stored, origins) = heap.import(terms, roots)?;
        Ok(Compiler { origins, site_of: Some(site_of), ..Compiler::new(heap, links, home, stored) })
    }

    /// The stored cell at this place.
    pub fn part(&self, at: u32) -> Part {
        Part { cell: self.clause.stored.cells[at as usize], origin: self.origins.get(at as usize).copied() }
    }

    pub(super) fn args(&self, part: Part) -> Vec<Part> {
        let Cell::Shape(_, arity, at) = part.cell else { return Vec::new() };
        (at..at + arity).map(|at| self.part(at)).collect()
    }

    pub(super) fn site(&mut self, part: Part) -> Site {
        self.site_of.zip(part.origin).map_or(Site::NONE, |(site_of, term)| site_of(term))
    }

    /// `head` and `body` are what `clause/2` gives.
    pub fn finish(mut self, head: Option<Part>, body: Cell) -> Clause {
        if let Some(head) = head {
            (self.clause.site, self.clause.is_clause) = (self.site(head), true);
            self.clause.parts = self.clause.stored.args(head.cell).into();
        }
        self.clause.parts.push(body);
        self.clause.steps.push(Step::Proceed);
        self.clause.steps.shrink_to_fit();
        self.heap.pin(&self.clause.stored);
        // A call that is followed by the end then needs no frame to come back to.
        for at in (0..self.clause.steps.len()).rev() {
            if matches!(self.clause.steps[at], Step::Jump(to) if matches!(self.clause.steps[to as usize], Step::Proceed))
            {
                self.clause.steps[at] = Step::Proceed;
            }
        }
        self.clause
    }

    /// Calls `name` on `args`, at the place of `written`.
    pub(super) fn call(&mut self, written: Part, name: Sym, args: &[Cell]) {
        let goal = if args.is_empty() { Cell::Atom(name) } else { self.clause.stored.shape(name, args) };
        self.call_goal(written, goal, name, args.len() as u32)
    }

    fn call_goal(&mut self, written: Part, goal: Cell, name: Sym, arity: u32) {
        if let (HomeId::LIBRARY, syms::LEAVE_CATCH, &[Cell::Slot(catcher)]) =
            (self.clause.home, name, self.clause.stored.args(goal))
        {
            return self.clause.steps.push(Step::LeaveCatch { catcher });
        }
        let (link, site) =
            (self.links.number((self.clause.home, self.heap.symbols.pin(name), arity)), self.site(written));
        self.clause.steps.push(Step::Call { link, goal, site, is_quiet: self.is_quiet });
    }

    /// Drops what is compiled so far, and leaves the goal to `call/1`.
    pub(super) fn only_call(&mut self, goal: Part) {
        (self.clause.steps, self.is_quiet) = Default::default();
        self.call(goal, syms::CALL, &[goal.cell]);
    }

    pub(super) fn cut(&mut self, written: Part) {
        let site = self.site(written);
        self.clause.steps.push(Step::Cut { slot: self.condition, site });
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

    /// A body that is all of a clause. There `$/0` is a cut, after which the rest of the clause must succeed just once.
    pub fn whole_body(&mut self, mut goal: Part) -> Tried<()> {
        while goal.cell.functor() == Some((syms::COMMA, 2)) {
            self.heap.spend(4)?;
            let args = self.args(goal);
            self.clause.is_plain &= args[0].cell.functor() != Some((syms::COMMA, 2));
            if args[0].cell == Cell::Atom(syms::DOLLAR) && self.heap.traits.extends_the_standard {
                self.cut(args[0]);
                return self.determinate(args[0], args[1]);
            }
            self.nested(|this| this.body(args[0]))?;
            goal = args[1];
        }
        self.body(goal)
    }

    fn determinate(&mut self, written: Part, goal: Part) -> Tried<()> {
        self.clause.is_plain = false;
        self.fork(written, (Fork::Determinate, Some(goal), None, None), &mut |this, _, part| this.whole_body(part))
    }

    /// Fails with a type error, whose culprit the caller knows, if a goal cannot be called.
    pub fn body(&mut self, mut goal: Part) -> Tried<()> {
        while goal.cell.functor() == Some((syms::COMMA, 2)) {
            self.heap.spend(4)?;
            let args = self.args(goal);
            self.clause.is_plain &= args[0].cell.functor() != Some((syms::COMMA, 2));
            self.nested(|this| this.body(args[0]))?;
            goal = args[1];
        }
        match (goal.cell, goal.cell.functor()) {
            (Cell::Slot(_), _) => {
                self.clause.is_plain = false;
                self.call(goal, syms::CALL, &[goal.cell])
            }
            (Cell::Atom(syms::TRUE), _) => {}
            (Cell::Atom(syms::CUT), _) => self.cut(goal),
            (Cell::Unknown, _) => return Err(Signal::unknown_context()),
            (_, Some((syms::DOLLAR, 1))) if self.heap.traits.extends_the_standard => {
                self.determinate(goal, self.args(goal)[0])?
            }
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
        self.clause.is_plain = false;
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
        self.clause.is_plain &= goal.cell.functor() != Some((syms::BAR, 2));
        let parts = match self.args(goal)[..] {
            [negated] => (Fork::Not, Some(negated), None, None),
            [condition, then] if let Some(fork) = conditional(goal) => (fork, Some(condition), Some(then), None),
            [first, second] if let Some(fork) = conditional(first) => {
                (fork, Some(self.args(first)[0]), Some(self.args(first)[1]), Some(second))
            }
            ref both => (Fork::Or, None, both.first().copied(), both.get(1).copied()),
        };
        self.fork(goal, parts, inner)
    }

    /// Compiles a construct from its kind, its condition and its two branches.
    fn fork(
        &mut self,
        goal: Part,
        parts: (Fork, Option<Part>, Option<Part>, Option<Part>),
        inner: Inner<'_, 'a>,
    ) -> Tried<()> {
        let (fork, condition, first, second) = parts;
        let (start, slot, site) = (self.clause.steps.len(), self.clause.stored.names.len() as u32, self.site(goal));
        self.clause.stored.slot(syms::UNDERSCORE);
        self.clause.steps.push(Step::Fail);
        if let Some(condition) = condition {
            let outer = (self.condition.replace(slot), self.is_quiet);
            self.is_quiet |= fork == Fork::Not || second.is_some();
            let role = if fork == Fork::Not { Role::Negated } else { Role::Condition };
            self.nested(|this| inner(this, role, condition))?;
            (self.condition, self.is_quiet) = outer;
            self.clause.steps.push(Step::Commit { fork, slot });
        }
        if let Some(first) = first {
            self.nested(|this| inner(this, if fork == Fork::Or { Role::Branch } else { Role::Then }, first))?;
        }
        let jump = self.clause.steps.len();
        self.clause.steps.push(Step::Fail);
        match second {
            Some(second) => self.nested(|this| inner(this, Role::Branch, second))?,
            None if fork == Fork::Not => {}
            None => self.clause.steps.push(if fork == Fork::Determinate { Step::FailDeterminate } else { Step::Fail }),
        }
        let (otherwise, end, is_quiet) = (jump as u32 + 1, self.clause.steps.len() as u32, self.is_quiet);
        self.clause.steps[jump] = Step::Jump(end);
        self.clause.steps[start] = Step::Try { fork, goal: goal.cell, site, is_quiet, slot, otherwise, end };
        Ok(())
    }
}
