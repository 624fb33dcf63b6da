//! The constraints that reason on a graph: `all_distinct/1` and `circuit/1`.
//!
//! Variables can all differ exactly if a *matching* gives each a value of its own. Given one matching, a variable may also
//! take the value of another if that one can move on in turn: to a free value, or round a cycle to the value that the first has
//! given up. All other values are removed. The method is Régin's.

use rustc_hash::FxHashMap;

use super::int::Int;
use super::store::{Failure, Narrowed, Propagate, Status, Store, Variable};

/// The strongly connected components of a directed graph, as a number for each node. It is Kosaraju's two searches.
fn components(successors: &[Vec<usize>]) -> Vec<usize> {
    let count = successors.len();
    let (mut finished, mut is_seen, mut predecessors) = (Vec::new(), vec![false; count], vec![Vec::new(); count]);
    let mut path = Vec::new();
    for start in 0..count {
        path.extend((!std::mem::replace(&mut is_seen[start], true)).then(|| (start, successors[start].iter())));
        while let Some((node, rest)) = path.last_mut() {
            let Some(&next) = rest.next() else {
                finished.push(*node);
                path.pop();
                continue;
            };
            predecessors[next].push(*node);
            path.extend((!std::mem::replace(&mut is_seen[next], true)).then(|| (next, successors[next].iter())));
        }
    }
    let mut component = vec![usize::MAX; count];
    for &start in finished.iter().rev() {
        let mut open = vec![start];
        while let Some(node) = open.pop() {
            if component[node] == usize::MAX {
                component[node] = start;
                open.extend(&predecessors[node]);
            }
        }
    }
    component
}

/// For each value, the variable that a matching of all variables gives it to. `choices` has the values of each variable.
fn matching(choices: &[Vec<usize>], values: usize) -> Option<Vec<Option<usize>>> {
    let (mut owners, mut own_values) = (vec![None; values], vec![None; choices.len()]);
    for start in 0..choices.len() {
        // A search, breadth first, for a chain of variables that each take the value of the next, and the last a free one.
        let (mut takers, mut queue, mut done) = (vec![None; values], vec![start], 0);
        let free = 'search: loop {
            let &var = queue.get(done)?;
            done += 1;
            for &value in &choices[var] {
                if takers[value].is_none() {
                    takers[value] = Some(var);
                    let Some(owner) = owners[value] else { break 'search value };
                    queue.push(owner);
                }
            }
        };
        let mut taken = Some(free);
        while let Some(value) = taken {
            owners[value] = takers[value];
            taken = own_values[takers[value]?].replace(value);
        }
    }
    Some(owners)
}

/// Other propagators remove the values of the fixed variables from the rest, and have done so before this one runs.
pub(super) fn all_distinct<P: Propagate>(store: &mut Store<P>, variables: &[Variable]) -> Narrowed<Status> {
    let open = Vec::from_iter(variables.iter().copied().filter(|&var| store.value(var).is_none()));
    // A variable with as many values as there are variables always finds one, whatever the others take.
    let most = Int::Small(open.len() as i64);
    let (tight, roomy): (Vec<_>, Vec<_>) = open.iter().partition(|&&var| store.domain(var).size() < most);
    let (mut values, mut numbers) = (Vec::new(), FxHashMap::default());
    let mut number = |value: Int| {
        *numbers.entry(value).or_insert_with_key(|value| {
            values.push(value.clone());
            values.len() - 1
        })
    };
    let choices = Vec::from_iter(tight.iter().map(|&var| Vec::from_iter(store.domain(var).values().map(&mut number))));
    store.spend(4 * variables.len() + choices.iter().map(Vec::len).sum::<usize>() * (4 + tight.len() / 16));
    let owners = matching(&choices, values.len()).ok_or(Failure::Conflict)?;
    // An edge leads from a variable to each whose value it could take. A last node stands for the free values. It leads to
    // all variables, so those that can move to a free value share its component.
    let free = tight.len();
    let mut successors = Vec::from_iter(
        choices.iter().map(|own| Vec::from_iter(own.iter().map(|&value| owners[value].unwrap_or(free)))),
    );
    successors.push(Vec::from_iter(0..free));
    let component = components(&successors);
    let held_in = |value: usize| owners[value].map(|owner| component[owner]).filter(|&own| own != component[free]);
    for (n, own) in choices.iter().enumerate() {
        for &value in own.iter().filter(|&&value| held_in(value).is_some_and(|other| other != component[n])) {
            store.remove(tight[n], &values[value])?;
        }
    }
    for &var in &roomy {
        if store.domain(var).is_finite() {
            store.spend(values.len());
            (0..values.len())
                .filter(|&value| held_in(value).is_some())
                .try_for_each(|n| store.remove(var, &values[n]))?;
        }
    }
    Ok(Status::entailed_if(open.len() < 2))
}

/// Each variable is the number, from 1, of the node that follows its own. There is a tour only if each node can reach all others.
pub(super) fn circuit<P: Propagate>(store: &mut Store<P>, variables: &[Variable]) -> Narrowed<Status> {
    let followers = |&var| store.domain(var).values().filter_map(|value| Some(value.small()? as usize - 1)).collect();
    let successors: Vec<Vec<usize>> = variables.iter().map(followers).collect();
    let edges = successors.iter().map(Vec::len).sum::<usize>();
    store.spend(4 * edges);
    match components(&successors).windows(2).all(|pair| pair[0] == pair[1]) {
        true => Ok(Status::entailed_if(edges == variables.len())),
        false => Err(Failure::Conflict),
    }
}
