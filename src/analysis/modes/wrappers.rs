//! The predicates that hand a template and its values on to `format/2,3`.
//!
//! ```prolog
//! log(Template, Values) :- ( verbose -> format(user_error, Template, Values) ; true ).
//! ```
//!
//! One counts only if it does nothing else with the two, so that a call can mean nothing else by them.

use super::profile::{Profiles, TemplateValues};
use super::table;
use crate::program::{Call, ClauseId, PredId};
use crate::term::{Term, atoms};

type Formats = (usize, TemplateValues);

/// The template of a call and its values, as they are written.
fn printed(profiles: &dyn Profiles, id: ClauseId, call: &Call) -> Option<(Term, Result<Term, usize>)> {
    let (program, terms) = (profiles.program(), &profiles.program().clause(id).terms);
    let mut args = terms.args(call.callee);
    let formats = match table::entry(program, id.file, call.target) {
        Some(entry) if entry.name == "print_message" => {
            args = terms.callable(*args.get(1)?).filter(|(name, args)| (name.as_str(), args.len()) == ("format", 2))?.1;
            Some((0, TemplateValues::Argument(1)))
        }
        Some(entry) => entry.formats,
        None => profiles.profile(program.closed(call.target)?).formats,
    };
    Some(match formats? {
        (template, TemplateValues::Argument(n)) => (*args.get(template)?, Ok(*args.get(n)?)),
        (template, TemplateValues::Count(count)) => (*args.get(template)?, Err(count)),
    })
}

/// How a clause prints its own arguments, and in how many calls.
fn of_clause(profiles: &dyn Profiles, id: ClauseId) -> Vec<Formats> {
    let (program, terms) = (profiles.program(), &profiles.program().clause(id).terms);
    let head = program.head_args(id);
    let place =
        |term| head.iter().position(|&arg| terms.as_var(arg).is_some() && terms.as_var(arg) == terms.as_var(term));
    let formats = |(template, values): (Term, Result<Term, usize>)| {
        let values = match values.map(|values| (place(values), terms.list_items(values))) {
            Ok((Some(n), _)) => TemplateValues::Argument(n),
            Ok((None, (items, tail))) => {
                terms.as_atom(tail).filter(|&end| end == atoms::NIL).map(|_| TemplateValues::Count(items.len()))?
            }
            Err(count) => TemplateValues::Count(count),
        };
        Some((place(template)?, values))
    };
    let calls = program.body(id).into_iter().flat_map(|body| body.calls());
    calls.filter_map(|call| formats(printed(profiles, id, call)?)).collect()
}

pub(super) fn formats(profiles: &dyn Profiles, id: PredId) -> Option<Formats> {
    let program = profiles.program();
    let each: Vec<Vec<Formats>> = program.clauses(id).map(|clause| of_clause(profiles, clause)).collect();
    let formats @ (template, values) = *each.iter().flatten().next()?;
    let places = [Some(template), if let TemplateValues::Argument(n) = values { Some(n) } else { None }];
    let only_prints = |(clause, own): (ClauseId, &Vec<Formats>)| {
        let terms = &program.clause(clause).terms;
        let head = program.head_args(clause);
        let is_only_printed = |n: &usize| {
            head.get(*n).is_some_and(|&arg| terms.occurrences(arg, &[program.clause(clause).root]) == own.len() + 1)
        };
        own.iter().all(|&one| one == formats) && places.iter().flatten().all(is_only_printed)
    };
    program.clauses(id).zip(&each).all(only_prints).then_some(formats)
}
