//! Readable names for the variables that anti-unification makes.

use rustc_hash::FxHashSet;

use super::chars::is_variable;
use crate::term::{Atom, Generalization, Literal, Term, Terms, View, atoms};

/// Hands out variable names that are not in use.
#[derive(Default)]
pub(crate) struct Names {
    taken: FxHashSet<Atom>,
    /// How many plain letters have been tried.
    letters: usize,
}

impl Names {
    pub fn avoiding(taken: impl IntoIterator<Item = Atom>) -> Names {
        Names { taken: taken.into_iter().collect(), letters: 0 }
    }

    /// `stem` if that is free, and else `stem` with the first free number after it.
    pub fn like(&mut self, stem: &str) -> Atom {
        let base = stem.trim_end_matches(|c: char| c.is_ascii_digit());
        let mut names = std::iter::once(stem.to_owned()).chain((1..).map(|n| format!("{base}{n}")));
        names
            .find_map(|name| Some(Atom::new(&name)).filter(|&name| self.taken.insert(name)))
            .unwrap_or(atoms::UNDERSCORE)
    }

    /// The next free one of `A` to `Z`, `A1` to `Z1`, and so on.
    pub fn letter(&mut self) -> Atom {
        loop {
            let (letter, round) = (char::from(b'A' + (self.letters % 26) as u8), self.letters / 26);
            self.letters += 1;
            let name = Atom::new(&if round == 0 { letter.to_string() } else { format!("{letter}{round}") });
            if self.taken.insert(name) {
                return name;
            }
        }
    }

    /// A name for a variable that stands for each of `values`: the name of a variable among them,
    /// or else one that says what kind of term they are, or else a letter.
    pub fn for_values(&mut self, terms: &Terms, values: &[Term]) -> Atom {
        let own = values
            .iter()
            .filter_map(|&value| Some(terms.var_name(terms.as_var(value)?).as_str().trim_start_matches('_')));
        let all = |test: fn(View) -> bool| values.iter().all(|&value| test(terms.view(value)));
        match own.into_iter().find(|name| is_variable(name)) {
            Some(name) => self.like(name),
            None if all(|view| matches!(view, View::Literal(Literal::String(_)))) => self.like("Text"),
            None if all(|view| matches!(view, View::Literal(_))) => self.like("N"),
            None if all(|view| matches!(view, View::Atom(atoms::NIL) | View::Compound(atoms::CONS, _))) => {
                self.like("List")
            }
            None => self.letter(),
        }
    }

    /// Puts `_` before the name of each variable that occurs once in `root`, and takes it off the others.
    pub fn mark_singletons(terms: &mut Terms, root: Term) {
        let mut uses = vec![0u32; terms.vars().len()];
        let mut stack = vec![root];
        while let Some(term) = stack.pop() {
            if let Some(var) = terms.as_var(term) {
                uses[var.index()] += 1;
            }
            stack.extend(terms.args(term));
        }
        let mut names = Names::default();
        for var in terms.variables(&[root]) {
            let name = match (terms.var_name(var).as_str().trim_start_matches('_'), uses[var.index()]) {
                (stem, 1) if stem.len() <= 1 => atoms::UNDERSCORE,
                (stem, 1) => names.like(&format!("_{stem}")),
                (stem, _) if is_variable(stem) => names.like(stem),
                _ => names.letter(),
            };
            terms.set_var_name(var, name);
        }
    }

    /// Names the new variables of a generalization by what they stand for.
    pub fn label(terms: &mut Terms, generalization: &Generalization) {
        let kept = terms.variables(&[generalization.general]).into_iter().map(|var| terms.var_name(var));
        let mut names = Names::avoiding(kept);
        let values = |&var| {
            (var, generalization.instances.iter().filter_map(|instance| instance.get(var)).collect::<Vec<Term>>())
        };
        let mut holes: Vec<_> = generalization.variables.iter().map(values).collect();
        // The user's own names are handed out first.
        holes.sort_by_key(|(_, values)| values.iter().all(|&value| terms.as_var(value).is_none()));
        for (var, values) in holes {
            let name = names.for_values(terms, &values);
            terms.set_var_name(var, name);
        }
    }
}
