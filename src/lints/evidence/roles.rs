//! The role of a constant or a term: the arguments that it stands in, or is compared with.
//!
//! ```prolog
//! title(Size) :- margin(flush, Size).                 % the first argument of margin/2, and so of indent/2
//! margin(Style, Size) :- indent(Style, Size).
//! wide(Style) :- margin(Style, _), Style == nested.   % the same
//! ```

use super::flow::places;
use super::uses::MOST_HEADS;
use crate::lints::checked::CheckedFile;
use crate::program::{ClauseId, Home, Key, PredId};
use crate::syntax::{Form, Placed};
use crate::term::{Term, Var, atoms};

/// Through how many predicates a role is followed. Further on, most constants of a file would share a role.
const DEEPEST: usize = 3;
/// How many roles are kept for one term. They are compared in pairs.
const MOST_ROLES: usize = 64;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::lints) enum WordRole {
    /// An argument of a functor, or an item of a list there.
    Argument(Key, usize),
    /// What is compared with one variable.
    Value(ClauseId, Var),
    /// A term of one argument in any list.
    Option,
}

/// The term around `term`, past any lists; which argument it is there; and whether a list is between.
pub(in crate::lints) fn parent(clause: &Placed, mut term: Term) -> Option<(Term, usize, bool)> {
    let (terms, start) = (&clause.terms, term);
    for outer in terms.iter().skip(term.index() + 1) {
        match terms.args(outer).iter().position(|&arg| arg == term) {
            Some(n) if terms.callable(outer)?.0 != atoms::CONS => return Some((outer, n, term != start)),
            Some(_) => term = outer,
            None => {}
        }
    }
    None
}

fn seeks_option(name: &str) -> bool {
    matches!(name, "option" | "select_option" | "memberchk" | "member" | "select" | "selectchk")
}

fn relates(name: &str) -> bool {
    matches!(name, "=" | "==" | r"\=" | r"\==" | "dif") || seeks_option(name)
}

/// Adds the arguments that a variable stands in.
fn of_variable(checked: CheckedFile, id: ClauseId, var: Var, roles: &mut Vec<WordRole>) {
    let clause = checked.program.clause(id);
    let arguments = places(clause, clause.root, var).filter_map(|place| {
        let (outer, n, _) = parent(clause, place)?;
        let (name, args) = clause.terms.callable(outer).filter(|(name, _)| !relates(name.as_str()))?;
        Some(WordRole::Argument(Key::new(name, args.len()), n))
    });
    for role in arguments.chain([WordRole::Value(id, var)]) {
        if roles.len() < MOST_ROLES && !roles.contains(&role) {
            roles.push(role);
        }
    }
}

pub(in crate::lints) fn of(checked: CheckedFile, id: ClauseId, term: Term) -> Vec<WordRole> {
    let (program, clause, mut roles) = (checked.program, checked.program.clause(id), Vec::new());
    let terms = &clause.terms;
    let Some((outer, n, is_item)) = parent(clause, term) else { return roles };
    let Some((name, args)) = terms.callable(outer) else { return roles };
    if terms.args(term).len() == 1 && (is_item || seeks_option(name.as_str())) {
        roles.push(WordRole::Option);
    }
    match args.get(usize::from(n == 0)).and_then(|&other| terms.as_var(other)) {
        Some(var) if relates(name.as_str()) => of_variable(checked, id, var, &mut roles),
        // A sign, as in `style_check(-singleton)`, is no role of its own.
        _ if args.len() == 1 && clause.form(outer) == Form::Prefix && matches!(name.as_str(), "+" | "-") => {
            let (around, n, _) = parent(clause, outer).unwrap_or((outer, n, false));
            roles.extend(terms.callable(around).map(|(name, args)| WordRole::Argument(Key::new(name, args.len()), n)));
        }
        _ => roles.push(WordRole::Argument(Key::new(name, args.len()), n)),
    }
    let mut done = 0;
    for _ in 0..DEEPEST {
        for at in std::mem::replace(&mut done, roles.len())..roles.len() {
            let WordRole::Argument(key, n) = roles[at] else { continue };
            let own = [0, 2]
                .into_iter()
                .find_map(|lists| checked.file.find(Home::File, Key { arity: key.arity + lists, ..key }));
            for id in
                own.into_iter().flat_map(|index| program.clauses(PredId { file: id.file, index }).take(MOST_HEADS))
            {
                let var = program.head_args(id).get(n).and_then(|&arg| program.clause(id).terms.as_var(arg));
                if let Some(var) = var {
                    of_variable(checked, id, var, &mut roles);
                }
            }
        }
    }
    roles
}
