//! What the new arguments are, as read from a signature that the user has edited.

use crate::syntax::{Syntax, Writer, quote_atom};
use crate::term::{Atom, Term, Terms, View, atoms};

/// One argument of the predicate after the change.
#[derive(Clone, Debug, PartialEq)]
pub(super) enum ArgumentSlot {
    /// The argument that was at this place, counted from 0.
    Old(usize),
    /// `value` is what the calls pass.
    New { name: String, value: String },
}

pub(super) struct Plan {
    /// The names of the arguments before the change.
    pub old_names: Vec<String>,
    pub slots: Vec<ArgumentSlot>,
}

impl Plan {
    pub fn read(syntax: &Syntax, signature: &str, name: Atom, old_names: Vec<String>) -> Result<Plan, String> {
        let mut terms = Terms::new();
        let head =
            syntax.read(&mut terms, signature).map_err(|error| format!("The signature cannot be read: {error}."))?;
        if terms.callable(head).is_none_or(|(own, _)| own != name) {
            return Err(format!(
                "The signature must start with {}; rename the predicate in a step of its own.",
                quote_atom(name)
            ));
        }
        let (writer, mut seen) = (Writer::new(syntax, &terms).spaced(), Vec::new());
        let slot = |&argument: &Term| {
            let (variable, value) = match terms.view(argument) {
                View::Compound(atoms::EQUALS, &[variable, value]) => (variable, Some(value)),
                _ => (argument, None),
            };
            let own =
                terms.as_var(variable).map(|var| terms.var_name(var).as_str()).filter(|name| !name.starts_with('_'));
            let own = own.ok_or_else(|| {
                format!("`{}` is no argument: write a name, or `Name = Value` for a new one.", writer.write(argument))
            })?;
            let has_name =
                |value: Term| terms.variables(&[value]).iter().any(|&var| terms.var_name(var) != atoms::UNDERSCORE);
            seen.push(own);
            match (old_names.iter().position(|name| name == own), value) {
                _ if seen[..seen.len() - 1].contains(&own) => Err(format!("`{own}` is there twice.")),
                (Some(_), Some(_)) => {
                    Err(format!("`{own}` is an argument already, and the calls have their values for it."))
                }
                (Some(n), None) => Ok(ArgumentSlot::Old(n)),
                (None, Some(value)) if has_name(value) => {
                    Err(format!("The value of `{own}` can have no variable but `_`."))
                }
                (None, value) => Ok(ArgumentSlot::New {
                    name: own.into(),
                    value: value.map_or("_".into(), |value| writer.write_operand(value, 999)),
                }),
            }
        };
        let slots = terms.args(head).iter().map(slot).collect::<Result<_, _>>()?;
        let plan = Plan { old_names, slots };
        // A name that is mistyped, or meant as a better one, would take its argument away.
        let is_bare = |&(&argument, _): &(&Term, &ArgumentSlot)| terms.as_var(argument).is_some();
        let mut bare = terms.args(head).iter().zip(&plan.slots).filter(is_bare);
        let new = bare.find_map(|(_, slot)| if let ArgumentSlot::New { name, .. } = slot { Some(name) } else { None });
        if let Some((new, gone)) = new.zip(plan.removed().next().map(|n| &plan.old_names[n])) {
            return Err(format!(
                "`{new}` would be new, and `{gone}` would go. If that is meant, write `{new} = Value`."
            ));
        }
        Ok(plan)
    }

    /// Where the argument that was at `old` is now, both counted from 0.
    pub fn position(&self, old: usize) -> Option<usize> {
        self.slots.iter().position(|slot| *slot == ArgumentSlot::Old(old))
    }

    pub fn changes_nothing(&self) -> bool {
        self.slots_for(0).is_some_and(<[ArgumentSlot]>::is_empty)
    }

    pub fn removed(&self) -> impl Iterator<Item = usize> {
        (0..self.old_names.len()).filter(|&n| self.position(n).is_none())
    }

    /// The new arguments of a term that has only the first `shown` of the old ones, as a closure does. `None` if those
    /// that it lacks do not stay the last, in their order.
    pub fn slots_for(&self, shown: usize) -> Option<&[ArgumentSlot]> {
        self.slots.strip_suffix(&Vec::from_iter((shown..self.old_names.len()).map(ArgumentSlot::Old))[..])
    }
}
