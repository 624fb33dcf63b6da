//! Copies of chosen calls, as they were made. A first run finds their numbers, and a second takes them.

use super::watcher::{Called, Watcher};
use crate::engine::{Cell, Clause, Heap, Machine, Signal, Sym, Tried, syms};
use crate::term::Terms;

/// How many cells of a call or a head are copied.
const MOST_CELLS: usize = 2000;

/// A larger call is not compared with the others. Up to 200 are, and that must fit into the budget of the second run.
const MOST_COMPARED_CELLS: usize = 200_000;

/// How many heads come with a call, and among how many of the first they are chosen.
const MOST_HEADS: (usize, usize) = (4, 2000);

/// Of more calls than this, which are those of a recursion, only the last come with their heads.
const MOST_WITH_HEADS: usize = 3;

/// The head of a clause, with new variables at `level`.
pub(super) fn head_of(heap: &mut Heap, name: Sym, clause: &Clause, level: u32) -> Tried<Cell> {
    let env = heap.variables_named(&clause.stored.names, level);
    let args = clause
        .head()
        .iter()
        .map(|&part| heap.build_part(&clause.stored.cells, part, env))
        .collect::<Tried<Vec<Cell>>>()?;
    Ok(heap.goal(name, &args))
}

impl Watcher<'_, '_> {
    /// Takes the current call, if it is wanted. After the last one, the run is ended.
    pub(super) fn probe(&mut self, machine: &mut Machine, goal: Cell, procedure: Option<u32>) -> Tried<()> {
        if self.wanted.pop_if(|&mut serial| serial == self.serial).is_none() {
            return Ok(());
        }
        let (heap, database) = (&mut machine.world.heap, &machine.world.database);
        let procedure = procedure.map(|id| &database.procedures[id as usize]);
        let (mut terms, mut heads) = (Terms::new(), Vec::new());
        let roots = heap.trial(|heap, _| {
            for (clause, name) in
                procedure.iter().flat_map(|own| own.clauses().take(MOST_HEADS.1).zip(std::iter::repeat(own.name)))
            {
                let head = head_of(heap, name, clause, 0)?;
                let pairs: Vec<(Cell, Cell)> = heap.args(goal).zip(heap.args(head)).collect();
                let agreement = pairs.into_iter().map(|(a, b)| heap.unifies(a, b)).collect::<Tried<Vec<bool>>>()?;
                heads.push((
                    agreement.iter().filter(|&&agrees| !agrees).count(),
                    agreement,
                    head,
                    self.loader.place(clause.site),
                ));
                if self.wanted.len() > MOST_WITH_HEADS {
                    break;
                }
            }
            // Of two that clash as often, the one that clashes later is the nearer.
            heads.sort_by(|a, b| a.0.cmp(&b.0).then(b.1.cmp(&a.1)));
            heads.truncate(MOST_HEADS.0);
            let roots: Vec<Cell> = [goal].into_iter().chain(heads.iter().map(|head| head.2)).collect();
            let name = |at| heap.text(heap.var(at).name).to_string();
            Ok(heap.export(&mut terms, &roots, MOST_CELLS, &name))
        })?;
        let attributed = heap.attributed_variables(goal)?;
        let modules = Vec::from_iter(attributed.iter().flat_map(|&var| heap.attributes(var)).map(|(module, _)| module));
        let (has_dif, has_domain) = (modules.contains(&syms::DIF), modules.contains(&syms::CLPFD));
        let has_delayed_goal = modules.iter().any(|module| ![syms::DIF, syms::CLPFD].contains(module));
        // Two calls that look alike may differ in their domains.
        let variant = heap.variant_hash(goal, MOST_COMPARED_CELLS)?.filter(|_| !has_domain);
        self.taken.push(Called {
            terms,
            goal: roots[0],
            place: self.loader.place(self.caller.visit.site),
            clause_count: procedure.map(|own| own.clause_count()),
            heads: roots[1..].iter().zip(heads).map(|(&head, (.., place))| (head, place)).collect(),
            has_dif,
            has_delayed_goal,
            has_domain,
            is_tabled: procedure.is_some_and(|own| own.table.is_some()),
            variant,
        });
        if self.wanted.is_empty() { Err(Signal::stop("all wanted calls are taken")) } else { Ok(()) }
    }
}
