//! For tables that have used up the budget, the argument that keeps growing.

use super::load::ProgramLoader;
use super::stop::Place;
use crate::engine::{Cell, Heap, Naming, Style, Tried, World, Writer};

/// The length after which a sample is cut short, in bytes.
const LONGEST: usize = 40;

pub(crate) struct GrowingTable {
    /// Otherwise it is calls, each with a table of its own.
    pub is_of_answers: bool,
    /// The first answers or calls.
    pub samples: Vec<String>,
    /// Counted from 1. None if no argument of the last is larger than in all of the first.
    pub argument: Option<usize>,
    /// Of the first clause.
    pub place: Option<Place>,
}

/// A measure by which an endless sequence of different terms must grow: the cells of a term, and the size of its constants.
fn size(heap: &mut Heap, term: Cell) -> Tried<f64> {
    let stored = heap.store_briefly(&[term])?;
    let own = |&cell: &Cell| match cell {
        Cell::Int(value) => (value as f64).abs(),
        Cell::Float(bits) => f64::from_bits(bits).abs(),
        Cell::Big(place) => i64::MAX as f64 * heap.big(place).bits() as f64,
        Cell::Atom(text) | Cell::String(text) => heap.text(text).len() as f64 / LONGEST as f64,
        _ => 0.0,
    };
    Ok(stored.cells.len() as f64 + stored.cells.iter().map(own).sum::<f64>())
}

pub(super) fn of(world: &mut World, loader: &ProgramLoader) -> Tried<Option<GrowingTable>> {
    // The samples need some steps beyond the budget.
    let steps = world.heap.budget.steps;
    world.heap.budget.steps = 2 * steps;
    let growing = describe(world, loader);
    world.heap.budget.steps = steps;
    growing
}

fn describe(world: &mut World, loader: &ProgramLoader) -> Tried<Option<GrowingTable>> {
    let Some(growth) = world.growth()? else { return Ok(None) };
    let (heap, Some((&last, first))) = (&mut world.heap, growth.samples.split_last()) else { return Ok(None) };
    let mut gains = Vec::new();
    for (place, argument) in Vec::from_iter(heap.args(last)).into_iter().enumerate() {
        let earlier = Vec::from_iter(first.iter().filter_map(|&goal| heap.args(goal).nth(place)));
        let largest = earlier.into_iter().try_fold(0.0, |most: f64, term| size(heap, term).map(|own| most.max(own)))?;
        gains.push(size(heap, argument)? - largest);
    }
    let most = (1..).zip(gains).filter(|&(_, gain)| gain >= 1.0).max_by(|a, b| a.1.total_cmp(&b.1));
    let shown = |&goal: &Cell| Writer::new(heap, &world.syntax, Style::shown(LONGEST), Naming::Plain).write(goal);
    let first_clause = world.database.procedures[growth.procedure as usize].clauses().next();
    Ok(Some(GrowingTable {
        is_of_answers: growth.is_of_answers,
        samples: first.iter().map(shown).collect(),
        argument: most.map(|(number, _)| number),
        place: first_clause.and_then(|clause| loader.place(clause.site)),
    }))
}
