//! All that a built-in can reach. It holds no file, process, socket or clock.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::keyboard::Input;
use crate::engine::compile::HomeId;
use crate::engine::constraints::Store;
use crate::engine::database::{Database, Definition, Loader, Natives};
use crate::engine::store::{Budget, Cell, Heap, Signal, Stop, StopKind, Stored, Sym, Tried, Word, syms};
use crate::engine::tables::{Continuation, Tables};
use crate::syntax::Syntax;
use crate::term::Atom;

const LONGEST_OUTPUT: usize = 1 << 20;

/// A name, an arity, and what a call with these dereferenced arguments does.
pub(crate) type Row = (&'static str, u32, fn(&mut World, &[Cell]) -> Tried<Flow>);

/// What the machine is to do after a built-in.
pub(crate) enum Flow {
    Fail,
    Succeed,
    Call(HomeId, Cell),
    /// A grammar body, its input and its rest.
    Parse(HomeId, [Cell; 3]),
    /// Binds a variable to each integer from the first to the last.
    Count(Cell, i64, i64),
    /// Unifies a head and a body with each clause of a procedure.
    Clauses {
        procedure: u32,
        head: Cell,
        body: Cell,
        purpose: Purpose,
    },
    /// A solution has been collected, and the next is wanted.
    Collected,
    /// Runs the clauses of a procedure on a goal, without its table or its check of determinism.
    Unwrapped(u32, Cell),
    /// Keeps the continuation until a table has instances of `answer`, and fails.
    Suspend {
        table: usize,
        answer: Cell,
        call: Cell,
    },
    /// Goes on with a continuation and an answer.
    Resume(Rc<Continuation>, Rc<Stored>),
    /// Succeeds. Answers follow whose order the real system leaves open.
    InAnyOrder,
    /// Tells the observer what has happened to a tabled call. It succeeds only if that has read an answer.
    Table(TableEvent, Cell),
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum TableEvent {
    Added,
    /// The table has the answer already, or a better one.
    Repeated,
    Suspended,
    Resumed,
    /// The generator looks for more work.
    Idle,
    /// An answer has been read from a complete table.
    Read,
}

/// Why the machine goes through the clauses of a procedure.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Purpose {
    Call,
    Read,
    Erase,
    EraseAll,
}

impl From<bool> for Flow {
    fn from(succeeds: bool) -> Flow {
        if succeeds { Flow::Succeed } else { Flow::Fail }
    }
}

#[derive(Default)]
pub(crate) struct Stream {
    pub text: String,
    pub(super) column: usize,
}

pub(crate) struct World<'a> {
    pub heap: Heap,
    pub database: Database,
    /// They may be behind the heap, which has backtracked. [`World::constraints`] has them catch up.
    pub(in crate::engine) constraints: Store,
    pub(in crate::engine) tables: Tables,
    pub(in crate::engine) loader: Rc<dyn Loader + 'a>,
    pub syntax: Syntax,
    /// Where the goals that are given to the running built-in are looked up.
    pub(in crate::engine) home: HomeId,
    /// The home of the query.
    pub(in crate::engine) root: HomeId,
    pub input: Input,
    pub output: Stream,
    /// Their names have another width in the real system, which moves the columns.
    pub(super) has_written_variables: bool,
    /// What is being written into text instead, innermost last.
    pub(super) captures: Vec<Stream>,
    /// The solutions that `findall/3` and its kin have so far.
    pub(super) bags: Vec<Vec<Stored>>,
    /// The global variables that `b_setval/2` has set.
    pub(super) backtrackable: FxHashSet<Sym>,
    /// Those of `flag/3`. Their values are atomic.
    pub(super) flags: FxHashMap<Sym, Word>,
    /// An exception on its way to a catcher.
    pub(in crate::engine) ball: Option<Stored>,
}

impl<'a> World<'a> {
    pub(in crate::engine) fn new(
        heap: Heap,
        natives: Natives,
        loader: Rc<dyn Loader + 'a>,
        syntax: Syntax,
    ) -> World<'a> {
        let (output, has_written_variables, captures, bags, backtrackable, flags, ball) = Default::default();
        let (database, home, root) = (Database::new(natives), HomeId::LIBRARY, HomeId::LIBRARY);
        World {
            heap,
            database,
            constraints: Store::default(),
            tables: Tables::default(),
            loader,
            syntax,
            home,
            root,
            input: Input::default(),
            output,
            has_written_variables,
            captures,
            bags,
            backtrackable,
            flags,
            ball,
        }
    }

    /// Takes back all that a run has done.
    pub(in crate::engine) fn reset(&mut self, budget: Budget, syntax: &Syntax) {
        self.database.restore(&mut self.heap);
        self.heap.reset(budget);
        (self.constraints, self.tables, self.input) = Default::default();
        self.syntax = syntax.clone();
        (
            self.output,
            self.has_written_variables,
            self.captures,
            self.bags,
            self.backtrackable,
            self.flags,
            self.ball,
        ) = Default::default();
    }

    #[inline]
    pub(in crate::engine) fn definition(&mut self, link: u32) -> Tried<Definition> {
        self.database.definition(&mut self.heap, &*self.loader, link)
    }

    pub(in crate::engine) fn constraints(&mut self) -> &mut Store {
        self.constraints.undo_to(self.heap.constraint_depth());
        &mut self.constraints
    }

    /// Takes the module prefixes off a term.
    #[inline]
    pub(super) fn strip(&mut self, mut home: HomeId, mut term: Cell) -> Tried<(HomeId, Cell)> {
        while let Some([module, inner]) = self.heap.parts(syms::COLON, term) {
            self.heap.step()?;
            let (Cell::Atom(module), true) = (module, self.heap.traits.has_modules) else {
                return Err(Signal::stop("the solver does not know this module prefix"));
            };
            let module = Atom::existing(self.heap.symbols.text(module))
                .ok_or_else(|| Signal::stop("it names a module that is not in sight"))?;
            (home, term) = (self.loader.with_prefix(home, module), inner);
        }
        Ok((home, term))
    }

    pub(super) fn unify(&mut self, left: Cell, right: Cell) -> Tried<Flow> {
        self.heap.unify(left, right).map(Flow::from)
    }

    pub(super) fn unify_list(&mut self, term: Cell, items: &[Cell]) -> Tried<Flow> {
        let list = self.heap.list(items)?;
        self.unify(term, list)
    }

    /// The value of an argument that must be an integer.
    pub(super) fn integer(&mut self, cell: Cell) -> Tried<i64> {
        match cell {
            Cell::Int(value) => Ok(value),
            Cell::Big(_) | Cell::Float(_) => Err(Signal::unusual()),
            _ => Err(self.heap.expected("integer", cell)),
        }
    }

    pub(super) fn stream(&mut self) -> &mut Stream {
        self.captures.last_mut().unwrap_or(&mut self.output)
    }

    pub(super) fn print(&mut self, text: &str) -> Tried<Flow> {
        self.heap.spend(text.len())?;
        self.depend_on_order_of_evaluation();
        let stream = self.stream();
        if stream.text.len() + text.len() > LONGEST_OUTPUT {
            return Err(Stop { kind: StopKind::Budget, reason: "it prints more than 1 MB".into() }.into());
        }
        stream.text.push_str(text);
        stream.column = column_after(stream.column, text);
        self.heap.kept += text.len();
        Ok(Flow::Succeed)
    }
}

pub(super) fn column_after(column: usize, text: &str) -> usize {
    text.chars().fold(column, |column, c| match c {
        '\n' | '\r' => 0,
        '\t' => (column | 7) + 1,
        '\x08' => column.saturating_sub(1),
        _ => column + 1,
    })
}
