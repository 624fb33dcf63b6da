//! The goals that still wait for the variables of an answer, from the attributes that `engine/library/delay.pl` gives them.

use crate::engine::{Cell, Heap, Tried, syms};

/// Each goal once, as a toplevel shows it.
pub(super) fn goals(heap: &mut Heap, term: Cell) -> Tried<Vec<Cell>> {
    let (mut difs, mut others, mut shown) = (Vec::new(), Vec::new(), rustc_hash::FxHashSet::default());
    for var in heap.attributed_variables(term)? {
        difs.extend(heap.open_difs(var)?.into_iter().filter(|&record| shown.insert(record)));
        for (module, value) in
            Vec::from_iter(heap.attributes(var)).into_iter().filter(|&(module, _)| module != syms::DIF)
        {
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
