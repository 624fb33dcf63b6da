//! Anti-unification.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::classes::Classes;
use super::{Substitution, Term, Terms, Var, View, atoms};

/// The least general generalization of some terms.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Generalization {
    /// The most specific term of which each input is an instance.
    pub general: Term,
    /// Its new variables, left to right. Each is named `_`.
    pub variables: Vec<Var>,
    /// For each input, the substitution that turns `general` back into it.
    pub instances: Vec<Substitution>,
}

/// The subterms that stand at one position of all the inputs.
type Column = SmallVec<[Term; 4]>;

/// Generalizes `inputs`; `None` if there are none. Wherever the inputs differ in the same way, the
/// result has the same variable. Dicts with different keys differ as a whole.
///
/// ```
/// use hornlens::syntax::Syntax;
/// use hornlens::term::{Terms, generalize, is_variant};
///
/// let (syntax, mut terms) = (Syntax::default(), Terms::new());
/// let [one, two, expected] =
///     ["f(1, 1, a)", "f(2, 2, a)", "f(N, N, a)"].map(|text| syntax.read(&mut terms, text).unwrap());
/// let result = generalize(&mut terms, &[one, two]).unwrap();
/// assert!(is_variant(&terms, result.general, expected));
///
/// let back = result.instances[1].apply(&mut terms, result.general);
/// assert!(terms.equal(back, two));
/// ```
pub fn generalize(terms: &mut Terms, inputs: &[Term]) -> Option<Generalization> {
    enum Task {
        Visit(Column),
        Build(Column, Term),
    }
    let mut classes = Classes::default();
    let mut done: FxHashMap<Column, Term> = FxHashMap::with_capacity_and_hasher(14, Default::default());
    let mut variables = Vec::new();
    let mut instances = vec![Substitution::new(); inputs.len()];
    let mut results: SmallVec<[Term; 16]> = SmallVec::new();
    let mut tasks: SmallVec<[Task; 16]> = SmallVec::new();
    tasks.push(Task::Visit(inputs.into()));
    while let Some(task) = tasks.pop() {
        let (key, result) = match task {
            Task::Build(key, model) => {
                let (name, args) = terms.callable(model)?;
                let first = results.len() - args.len();
                let built = terms.compound(name, &results[first..]);
                results.truncate(first);
                (key, built)
            }
            Task::Visit(column) => {
                let first = *column.first()?;
                let key: Column = column.iter().map(|&term| classes.of(terms, term)).collect();
                if key.iter().all(|&class| class == key[0]) {
                    results.push(first);
                    continue;
                } else if let Some(&known) = done.get(&key) {
                    results.push(known);
                    continue;
                } else if column.iter().all(|&term| same_frame(terms, first, term)) {
                    tasks.push(Task::Build(key, first));
                    let argument = |n: usize| Task::Visit(column.iter().map(|&term| terms.args(term)[n]).collect());
                    tasks.extend((0..terms.args(first).len()).rev().map(argument));
                    continue;
                }
                let hole = terms.fresh(atoms::UNDERSCORE);
                let var = terms.as_var(hole)?;
                variables.push(var);
                for (instance, &value) in instances.iter_mut().zip(&column) {
                    instance.bind(terms, var, value);
                }
                (key, hole)
            }
        };
        done.insert(key, result);
        results.push(result);
    }
    Some(Generalization { general: results.pop()?, variables, instances })
}

/// Whether the two are compounds that can be generalized argument by argument: they have the same functor, and are
/// neither quasi quotations nor dicts with different keys.
fn same_frame(terms: &Terms, left: Term, right: Term) -> bool {
    match (terms.view(left), terms.view(right)) {
        (View::Compound(f, xs), View::Compound(g, ys)) if f == g && xs.len() == ys.len() => {
            let mut keys = xs.iter().zip(ys).skip(1).step_by(2);
            f != atoms::QUASI && (f != atoms::DICT || keys.all(|(&x, &y)| terms.equal(x, y)))
        }
        _ => false,
    }
}
