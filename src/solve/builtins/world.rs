//! All that a built-in can reach. It holds no file, process, socket or clock.

use rustc_hash::FxHashMap;

use crate::solve::load::{Database, HomeId};
use crate::solve::store::{Cell, Heap, Signal, Stop, StopKind, Stored, Tried};
use crate::syntax::Syntax;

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
        erases: bool,
    },
    /// The calling clause catches what is thrown from now until it leaves.
    EnterCatch,
    LeaveCatch,
    /// A solution has been collected, and the next is wanted.
    Collected,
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
    pub database: Database<'a>,
    pub syntax: &'a Syntax,
    /// Where the goals that are given to the running built-in are looked up.
    pub home: HomeId,
    pub output: Stream,
    /// Their names have another width in the real system, which moves the columns.
    pub(super) has_written_variables: bool,
    /// What is being written into text instead, innermost last.
    pub(super) captures: Vec<Stream>,
    /// The solutions that `findall/3` and its kin have so far.
    pub(super) bags: Vec<Vec<Stored>>,
    /// By kind and key.
    pub(super) globals: FxHashMap<(&'static str, Cell), Stored>,
    /// An exception on its way to a catcher.
    pub ball: Option<Stored>,
}

impl<'a> World<'a> {
    /// Whether a SWI-Prolog is installed that is older than version 10.
    pub(super) fn is_swi_before_10(&self) -> bool {
        let version = self.database.loading.program.installation().and_then(|installed| installed.version());
        version.is_some_and(|[major, ..]| major < 10)
    }

    pub fn new(heap: Heap, database: Database<'a>, syntax: &'a Syntax) -> World<'a> {
        let (output, has_written_variables, captures, bags, globals, ball) = Default::default();
        World {
            heap,
            database,
            syntax,
            home: HomeId::LIBRARY,
            output,
            has_written_variables,
            captures,
            bags,
            globals,
            ball,
        }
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
        let stream = self.stream();
        if stream.text.len() + text.len() > LONGEST_OUTPUT {
            return Err(Stop { kind: StopKind::Budget, reason: "it prints more than 1 MB".into(), cause: None }.into());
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
