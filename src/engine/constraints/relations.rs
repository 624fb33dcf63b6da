//! The constraints that choose from a list: `element/3` and `tuples_in/2`.

use super::domain::Domain;
use super::int::Int;
use super::linear::{Linear, Sum};
use super::store::{Narrowed, Propagate, Status, Store, Variable};

/// `value` is the item whose number, from 1, is `index`.
pub(super) fn element<P: Propagate>(
    store: &mut Store<P>,
    index: Variable,
    items: &[Variable],
    value: Variable,
) -> Narrowed<Status> {
    let item = |number: &Int| items[number.small().expect("the index is within the list") as usize - 1];
    let mut possible = Vec::new();
    for number in Vec::from_iter(store.domain(index).values()) {
        if Linear::equation(Sum::of(item(&number)), Sum::of(value)).truth(store) == Some(false) {
            store.remove(index, &number)?;
        } else {
            possible.extend_from_slice(store.domain(item(&number)).intervals());
        }
    }
    match store.value(index) {
        Some(number) => store.merge(item(number), value).map(|()| Status::Entailed),
        None => store.restrict(value, &Domain::union_of(possible)).map(|()| Status::Waiting),
    }
}

/// The variables have the values of one of the rows.
pub(super) fn table<P: Propagate>(store: &mut Store<P>, variables: &[Variable], rows: &[Vec<Int>]) -> Narrowed<Status> {
    store.spend(rows.len() * variables.len());
    let fits = |row: &&Vec<Int>| variables.iter().zip(*row).all(|(&var, value)| store.domain(var).contains(value));
    let rows = Vec::from_iter(rows.iter().filter(fits));
    let open = variables.iter().filter(|&&var| store.value(var).is_none()).count();
    if open > 1 {
        store.reason_further();
    }
    for (n, &var) in variables.iter().enumerate() {
        store.restrict(var, &Domain::of_values(rows.iter().map(|row| row[n].clone())))?;
    }
    Ok(Status::entailed_if(open < 2))
}
