//! The goals that still wait for the variables of an answer: its constraints, and the goals that `engine/library/delay.pl`
//! keeps in attributes.

use rustc_hash::FxHashSet;

use crate::engine::{Caveat, Cell, Heap, Tried, World, syms};

/// Each goal once. The domains come first. Constraints are shown as they were posted, also those on variables that the answer
/// does not have. The run gets the caveat that goes with them.
pub(super) fn goals(world: &mut World, answer: Cell) -> Tried<Vec<Cell>> {
    let (constraints, mut goals) = (world.waiting_constraints(), Vec::new());
    let all = world.heap.list(&[&[answer], &constraints[..]].concat())?;
    let constrained = world.heap.list(&constraints)?;
    let constrained = FxHashSet::from_iter(world.heap.variables(constrained)?);
    for var in world.heap.attributed_variables(all)? {
        let Some(goal) = world.domain_goal(var)? else { continue };
        let bounds = world.heap.args(goal).last().and_then(|domain| world.heap.parts(syms::RANGE, domain));
        let says_nothing =
            matches!(bounds, Some([Cell::Atom(_), Cell::Atom(_)])) && constrained.contains(&Cell::Ref(var));
        goals.extend((!says_nothing).then_some(goal));
    }
    match (constraints.is_empty(), goals.is_empty()) {
        (false, _) => world.heap.note(Caveat::Unlabeled),
        (true, false) => world.depend_on_domain(),
        (true, true) => world.depend_on_propagation(),
    }
    goals.extend(constraints.into_iter().chain(delayed_goals(&mut world.heap, all)?));
    Ok(goals)
}

fn delayed_goals(heap: &mut Heap, term: Cell) -> Tried<Vec<Cell>> {
    let (mut difs, mut others, mut shown) = (Vec::new(), Vec::new(), FxHashSet::default());
    for var in heap.attributed_variables(term)? {
        difs.extend(heap.open_difs(var)?.into_iter().filter(|&record| shown.insert(record)));
        let is_delayed = |&(module, _): &(_, Cell)| !matches!(module, syms::DIF | syms::CLPFD | syms::ZCOMPARE);
        for (module, value) in Vec::from_iter(heap.attributes(var).filter(is_delayed)) {
            if !matches!(&*heap.text(module), "freeze" | "when") {
                others.push(heap.term("put_attr", &[Cell::Ref(var), Cell::Atom(module), value]));
                continue;
            }
            let mut open = vec![value];
            while let Some(waiting) = open.pop() {
                heap.step()?;
                let name = waiting.functor().map(|(name, _)| heap.text(name));
                match (name.as_deref(), &Vec::from_iter(heap.args(waiting))[..]) {
                    (Some("both"), &[first, second]) => open.extend([second, first]),
                    (Some("goal"), &[_, goal]) => others.push(heap.term("freeze", &[Cell::Ref(var), goal])),
                    (Some("waiting"), &[Cell::Ref(_), whole, ..]) => open.push(whole),
                    (Some("when"), &[Cell::Ref(_), condition, delayed]) if shown.insert(waiting) => {
                        let goal = heap.args(delayed).last().unwrap_or(delayed);
                        others.push(heap.term("when", &[condition, goal]));
                    }
                    _ => {}
                }
            }
        }
    }
    // A record that was made earlier lies lower on the heap.
    difs.sort_by_key(|&record| if let Cell::Compound(_, _, at) = record { at } else { 0 });
    let sides = Vec::from_iter(difs.into_iter().map(|record| Vec::from_iter(heap.args(record).skip(1))));
    Ok(sides.iter().map(|sides| heap.compound(syms::DIF, sides)).chain(others).collect())
}
