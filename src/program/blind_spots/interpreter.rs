//! Telling a meta-interpreter from code that only looks at clauses.
//!
//! ```prolog
//! solve(Goal) :- rule_for(Goal, Body), solve(Body).       % runs the bodies that it reads
//! rule_for(Goal, Body) :- clause(Goal, Body).
//! list_all(Head) :- forall(clause(Head, Body), print(Head-Body)).     % does not
//! ```
//!
//! An interpreter comes back to `clause/2` for the goals of each body that it has read. So the read is made by a
//! recursive predicate, or by one that such a predicate calls.

use rustc_hash::FxHashSet;

use crate::program::base::Program;
use crate::program::bodies::goal::{Call, Goal};
use crate::program::ids::{ClauseId, FileId};
use crate::program::indicator::strip_module;
use crate::term::atoms;

impl Program {
    /// Whether some recursion of the file reads the bodies of clauses whose heads are computed.
    pub fn has_interpreter(&self, id: FileId) -> bool {
        let find = || self.file(id).features.interprets && self.recursion_reads_bodies(id);
        *self.derived[id.index()].has_interpreter.get_or_init(find)
    }

    fn reads_body(&self, id: ClauseId, call: &Call) -> bool {
        let terms = &self.clause(id).terms;
        let (Some(("clause", 2 | 3)), &[head, body, ..]) = (call.builtin(), terms.args(call.callee)) else {
            return false;
        };
        let is_ignored = terms.as_var(body).is_some_and(|var| terms.var_name(var) == atoms::UNDERSCORE);
        terms.as_var(strip_module(terms, head).1).is_some() && !is_ignored
    }

    fn recursion_reads_bodies(&self, file: FileId) -> bool {
        let count = self.file(file).predicates.len();
        let (mut callers, mut readers) = (vec![Vec::new(); count], Vec::new());
        for id in (0..self.file(file).rules.len() as u32).map(|index| ClauseId { file, index }) {
            let Some(owner) = self.owner(id) else { continue };
            for call in self.body(id).into_iter().flat_map(Goal::calls) {
                match call.target.predicate() {
                    Some(callee) if callee.file == file => callers[callee.index as usize].push(owner.index as usize),
                    _ if self.reads_body(id, call) => readers.push(owner.index as usize),
                    _ => {}
                }
            }
        }
        leads_to_a_cycle(&callers, readers)
    }
}

/// A depth-first search from `starts`, which meets a cycle when it comes to a node that is still on its path.
fn leads_to_a_cycle(edges: &[Vec<usize>], starts: Vec<usize>) -> bool {
    let (mut seen, mut on_path) = (FxHashSet::default(), FxHashSet::default());
    let mut path = vec![(None, starts.iter())];
    while let Some((node, rest)) = path.last_mut() {
        match rest.next() {
            Some(next) if on_path.contains(next) => return true,
            Some(&next) if seen.insert(next) => {
                on_path.insert(next);
                path.push((Some(next), edges[next].iter()));
            }
            Some(_) => {}
            None => {
                if let Some(node) = node {
                    on_path.remove(node);
                }
                path.pop();
            }
        }
    }
    false
}
