//! Control constructs and grammar bodies that are called as terms.
//!
//! ```text
//! call((p(1), \+ q(X)))        is a call of        '$call'((p(A), \+ q(B))) :- p(A), \+ q(B).
//! ```
//!
//! The clause is compiled from the term's *skeleton*: its control constructs and the functors of its goals, with a variable for
//! each argument. A program has few skeletons however often it calls them, so a loop neither compiles again nor grows the code.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::body::{Compiler, is_control};
use super::clause::Clause;
use super::links::{HomeId, Links};
use crate::engine::store::{Cell, Heap, Signal, Stored, Tried, syms};

/// A larger skeleton is most likely that of a cyclic term.
const MOST_CELLS: usize = 200_000;

/// What a part of a called term is taken as.
#[derive(Clone, Copy, PartialEq)]
enum Role {
    Goal,
    GrammarBody,
    /// The rest of a list of terminals.
    Terminals,
    /// What follows a module prefix. Only its functor matters.
    Qualified,
    Argument,
}

#[derive(Default)]
pub(crate) struct Skeletons {
    /// By home, by whether it is a grammar body, and by the cells of the skeleton.
    clauses: FxHashMap<(HomeId, bool, Vec<Cell>), Rc<Clause>>,
    pub bytes: usize,
}

/// The skeleton of a term, as a stored term. It is made breadth first, with the cells that it has as its queue.
fn skeleton(heap: &mut Heap, term: Cell, role: Role) -> Tried<Stored> {
    let (mut stored, mut roles) = (Stored { cells: Vec::with_capacity(16), names: Vec::new() }, Vec::with_capacity(16));
    stored.cells.push(term);
    roles.push(role);
    let mut done = 0;
    while let Some(&cell) = stored.cells.get(done) {
        let role = roles[done];
        stored.cells[done] = match if role == Role::Argument { cell } else { heap.deref(cell) } {
            Cell::Ref(_) => stored.slot(syms::UNDERSCORE),
            Cell::Compound(name, arity, at) => {
                heap.spend(4 * arity as usize)?;
                if stored.cells.len() > MOST_CELLS {
                    return Err(Signal::stop("its control constructs are nested too deeply"));
                }
                stored.cells.extend((at..at + arity).map(Cell::Ref));
                roles.extend((0..arity).map(|n| match (role, name, arity) {
                    (Role::Goal | Role::GrammarBody, syms::COLON, 2) if n == 1 => Role::Qualified,
                    (Role::Goal | Role::GrammarBody, ..) if is_control(name, arity) => role,
                    (Role::GrammarBody, syms::CURLY, 1) => Role::Goal,
                    (Role::GrammarBody | Role::Terminals, syms::CONS, 2) if n == 1 => Role::Terminals,
                    _ => Role::Argument,
                }));
                Cell::Shape(name, arity, stored.cells.len() as u32 - arity)
            }
            Cell::Unknown => return Err(Signal::unknown_context()),
            constant => constant,
        };
        done += 1;
    }
    Ok(stored)
}

impl Skeletons {
    /// The clause for a goal, which takes it as its argument. That for a grammar body takes its two lists as well.
    pub fn clause(
        &mut self,
        heap: &mut Heap,
        links: &mut Links,
        home: HomeId,
        term: Cell,
        is_grammar: bool,
    ) -> Tried<Rc<Clause>> {
        let Stored { cells, names } = skeleton(heap, term, if is_grammar { Role::GrammarBody } else { Role::Goal })?;
        let key = (home, is_grammar, cells);
        if let Some(known) = self.clauses.get(&key) {
            return Ok(known.clone());
        }
        let mut compiler = Compiler::new(heap, links, home, Stored { cells: key.2.clone(), names });
        let body = compiler.part(0);
        compiler.clause.parts.push(body.cell);
        if is_grammar {
            compiler.clause.first_list = Some(compiler.clause.stored.names.len() as u32);
            let [input, rest] = [(); 2].map(|()| compiler.clause.stored.slot(syms::UNDERSCORE));
            compiler.clause.parts.extend([input, rest]);
            compiler.grammar(body, input, Some(rest))?;
        } else {
            compiler.whole_body(body)?;
        }
        let clause = Rc::new(compiler.finish(None, body.cell));
        self.bytes += 2 * clause.bytes();
        self.clauses.insert(key, clause.clone());
        Ok(clause)
    }
}
