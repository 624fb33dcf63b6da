//! The places that may reach a predicate though nothing shows that they do: its name as data, a
//! call that leads nowhere, and text from which its name may be built.
//!
//! ```prolog
//! command(go, do_go).                             % data, which another clause may call
//! run(C) :- atom_concat(do_, C, G), call(G).      % a part of the name
//! ```

use rayon::prelude::*;
use rustc_hash::FxHashSet;

use super::sought::Sought;
use crate::program::base::Program;
use crate::program::catalog::conventions::is_inert;
use crate::program::catalog::meta::Extra;
use crate::program::ids::{ClauseId, FileId};
use crate::program::indicator::{Indicator, Key};
use crate::program::modules::target::{Occurrence, OccurrenceRole, Target};
use crate::syntax::{Form, Span};
use crate::term::{Literal, Term, View, atoms};

#[derive(Clone, Copy, Debug)]
pub(crate) struct Mention {
    pub id: ClauseId,
    pub term: Term,
    /// Whether the term bears the name. Otherwise its text holds the name, or a part of it.
    pub is_whole: bool,
}

/// The places that have the name of `key`, and are neither known to mean it nor known to mean something else. They are
/// in the order of the paths.
pub(crate) fn doubtful(program: &Program, sought: &Sought, key: Key) -> Vec<Mention> {
    let homes: FxHashSet<FileId> = sought.parts().map(|part| part.file).collect();
    let relatives: Vec<_> = homes.iter().map(|&home| program.relatives(home)).collect();
    let is_near = |file| relatives.iter().any(|relatives| relatives.has(file));
    let mut files: Vec<FileId> = (program.files())
        .filter(|&(id, file)| {
            file.library.is_none() || homes.iter().any(|&home| home == id || program.file(home).library.is_some())
        })
        .map(|(id, _)| id)
        .collect();
    files.sort_by_key(|&id| program.rank(id));
    let in_file = |&file: &FileId| {
        let target = program.resolve(file, None, None, key);
        let sees_it = sought.is_target(program, target);
        // An unrelated program that has a predicate of this name means its own, unless it calls goals in a computed
        // module.
        let means_its_own = !is_near(file) && target.predicate().is_some() && !computes_a_module(program, file);
        let ids = (0..program.file(file).rules.len() as u32).map(move |index| ClauseId { file, index });
        ids.take_while(move |_| !means_its_own).flat_map(move |id| in_clause(program, id, key, sees_it))
    };
    files.par_iter().flat_map_iter(in_file).collect()
}

fn computes_a_module(program: &Program, id: FileId) -> bool {
    program.file(id).source.clauses.iter().any(|clause| {
        let terms = &clause.terms;
        terms.iter().any(|term| match terms.view(term) {
            View::Compound(atoms::COLON, &[module, _]) => terms.as_var(module).is_some(),
            _ => false,
        })
    })
}

/// Whether `text` may become a call of `name`: as all of it, or as its start or end.
fn may_spell(text: &str, name: &str) -> bool {
    let (start, end) = text.split_once("~w").or(text.split_once("~a")).unwrap_or((text, text));
    let is_start = start.len() > 1 && start.ends_with('_') && name.starts_with(start);
    let is_end = end.len() > 1 && end.starts_with('_') && name.ends_with(end);
    is_start || is_end || text.strip_prefix(name).is_some_and(|rest| rest.is_empty() || rest.starts_with('('))
}

fn in_clause(program: &Program, id: ClauseId, key: Key, sees_it: bool) -> Vec<Mention> {
    let (clause, terms) = (program.clause(id), &program.clause(id).terms);
    let mention = |term| {
        let is_whole = match terms.view(term) {
            _ if clause.form(term) == Form::Implied => return None,
            _ if let Some((_, args)) = terms.callable(term).filter(|&(name, _)| name == key.name) => {
                Some(true).filter(|_| args.len() <= key.arity as usize)?
            }
            View::Atom(text) | View::Literal(Literal::String(text)) if sees_it => {
                may_spell(text.as_str(), key.name.as_str()).then_some(false)?
            }
            _ => return None,
        };
        Some(Mention { id, term, is_whole })
    };
    let mut mentions: Vec<Mention> = terms.iter().filter_map(mention).collect();
    if mentions.is_empty() {
        return mentions;
    }
    let found = program.likely_occurrences(id);
    let inert = inert_spans(program, id, &found);
    let is_settled = |found: &&Occurrence| match (found.target, found.role) {
        _ if found.is_guess => false,
        (Target::Unknown | Target::Undefined, OccurrenceRole::Call(Extra::None)) => found.key != key,
        (Target::Unknown | Target::Undefined, _) => found.key.arity > key.arity,
        _ => true,
    };
    let mut settled: FxHashSet<Term> = found.iter().filter(is_settled).map(|found| found.term).collect();
    for term in terms.iter() {
        match terms.view(term) {
            View::Compound(atoms::DICT, parts) => settled.extend(parts[..1].iter().chain(parts[1..].iter().step_by(2))),
            View::Compound(atoms::DOT, &[_, name]) if terms.args(name).is_empty() => drop(settled.insert(name)),
            View::Compound(atoms::COLON, &[module, _]) if terms.args(module).is_empty() => drop(settled.insert(module)),
            _ => settled.extend(Indicator::of(terms, term).filter(|it| it.key.arity > key.arity).map(|it| it.named)),
        }
    }
    let is_inert = |mention: &Mention| {
        let span = clause.span_of(mention.term);
        inert.iter().any(|&(inert, builds_text)| inert.covers(span) && (mention.is_whole || !builds_text))
    };
    mentions.retain(|mention| !settled.contains(&mention.term) && !is_inert(mention));
    mentions.retain(|mention| mention.is_whole || may_become_a_goal(program, id, mention.term));
    mentions.sort_by_key(|mention| clause.name_span(mention.term));
    mentions
}

/// Whether what is made of a text may be called: by its clause, or by one that gets it from there.
fn may_become_a_goal(program: &Program, id: ClauseId, text: Term) -> bool {
    let (clause, (found, called)) = (program.clause(id), program.typed_occurrences(id));
    let (terms, head) = (&clause.terms, program.rule(id).head);
    let around = found.iter().filter(|found| clause.span_of(found.term).covers(clause.span_of(text)));
    let Some(maker) = around.max_by_key(|found| clause.span_of(found.term).start) else { return true };
    let args = terms.args(maker.term);
    let result = if maker.key.parts() == ("format", 3) { args.first() } else { args.last() };
    let is_returned = |var| terms.variables(head.as_slice()).contains(&var);
    !called.is_empty()
        || maker.role == OccurrenceRole::Head
        || found.iter().any(|found| matches!(found.key.name.as_str(), "=.." | "functor" | "compound_name_arguments"))
        || result.is_some_and(|&result| terms.variables(&[result]).into_iter().any(is_returned))
}

/// The parts of a clause in which nothing is called, each with whether it may build a name: the
/// names of files and tests, and what is only written.
fn inert_spans(program: &Program, id: ClauseId, found: &[Occurrence]) -> Vec<(Span, bool)> {
    let (clause, rule) = (program.clause(id), program.rule(id));
    let terms = &clause.terms;
    let loads = program.loads(id.file).filter(|(load, _)| load.clause == id.index && load.spec_term != load.goal);
    let test = rule.head.filter(|_| rule.unit.is_some()).and_then(|head| terms.callable(head));
    let test = test.filter(|(name, _)| name.as_str() == "test").and_then(|(_, args)| args.first().copied());
    let mut inert: Vec<(Term, bool)> =
        loads.map(|(load, _)| load.spec_term).chain(test).map(|it| (it, false)).collect();
    let calls = found.iter().filter(|found| matches!(found.role, OccurrenceRole::Call(_)));
    for call in calls.filter(|call| call.target.predicate().is_none_or(|id| program.file(id.file).library.is_some())) {
        let args = terms.args(call.term);
        let builds_text =
            call.key.parts() == ("format", 3) && args.first().is_some_and(|&to| !terms.args(to).is_empty());
        let places = args.iter().enumerate().filter(|&(n, _)| is_inert(terms, call.term, call.key, n));
        inert.extend(places.filter(|&(n, _)| !builds_text || n < 2).map(|(_, &arg)| (arg, builds_text)));
    }
    inert.into_iter().map(|(term, builds_text)| (clause.span_of(term), builds_text)).collect()
}
