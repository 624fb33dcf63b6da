//! Whether goals mean the same in another module, and whether two modules mean the same by a name.

use super::safety::standard_behaviour;
use super::safety::standard_name;
use super::site::Site;
use crate::program::{Call, Goal, GoalKind, Meta, PredId, Program, Target, compiled_lambda};
use crate::term::{Term, match_across};

/// How many pairs of predicates [`twins`] compares for one call. That covers a copied helper with its own helpers, and
/// keeps one call from comparing two whole modules. Beyond it, the two count as different.
const MOST_TWINS: usize = 24;

/// Whether a lambda has variables of its clause that it would lose if it were compiled.
pub(super) fn shares_variables(site: &Site, lambda: &Goal) -> bool {
    let Some(free) = compiled_lambda(site.terms, lambda.term) else { return false };
    let (declared, span) = (site.terms.variables(free.as_slice()), site.clause.span_of(lambda.term));
    let others = site.terms.variables(&[lambda.term]).into_iter().filter(|var| !declared.contains(var));
    others.flat_map(|var| site.occurrences(var)).any(|&place| !span.covers(site.clause.span_of(place)))
}

/// Whether the text of a format has `~@`, with any argument between the two.
fn calls_a_goal(format: &str) -> bool {
    format.match_indices('~').map(|(at, _)| &format[at + 1..]).any(|rest| match rest.strip_prefix('`') {
        Some(fill) => fill.contains('@'),
        None => rest.trim_start_matches(|c: char| c.is_ascii_digit() || "*:".contains(c)).starts_with('@'),
    })
}

/// Whether what a call does may depend on the module from which it is made, as it does for `assertz/1`.
pub(super) fn senses_module(site: &Site, call: &Call) -> bool {
    let name = standard_name(site.program, call);
    // The arguments of a format need a module only for `~@`.
    let is_plain_format = matches!(name, Some("format" | "debug"))
        && site
            .terms
            .args(call.callee)
            .iter()
            .rev()
            .nth(1)
            .is_some_and(|&format| site.terms.is_ground(format) && !calls_a_goal(&site.text(format).text));
    match call.target {
        Target::Unknown | Target::Undefined => true,
        Target::Defined { predicate, .. } if site.program.predicate(predicate).flags.transparent => true,
        _ if standard_behaviour(site.program, call).senses_module => true,
        target => {
            // An argument that is not written is not known to have a prefix.
            let is_prefixed = |n: usize| site.terms.args(call.callee).get(n).is_some_and(|&arg| site.is_prefixed(arg));
            let mut metas = site.program.meta(target).iter().enumerate();
            metas.any(|(n, &meta)| meta == Meta::Module && !is_prefixed(n)) && !is_plain_format
        }
    }
}

/// `Err` if the goals depend on the module in which they run, apart from the predicates that they name.
/// `has_module` says whether a variable brings its module along.
pub(super) fn runs_anywhere(site: &Site, goals: &[Goal], has_module: &dyn Fn(Term) -> bool) -> Result<(), String> {
    let blind_spots = site.program.blind_spots(site.id.file);
    if blind_spots.reads_arguments() || blind_spots.has_functions {
        return Err(format!("a library may rewrite the terms of {} when it is loaded", site.file.name()));
    }
    let is_optimised = site.file.set_flags().any(|(flag, _)| flag.as_str() == "optimise");
    goals.iter().flat_map(Goal::all).try_for_each(|goal| match &goal.kind {
        GoalKind::Unknown if !site.is_prefixed(goal.term) && !has_module(goal.term) => {
            Err("it calls a variable, which would run in another module".into())
        }
        GoalKind::Lambda(_) if shares_variables(site, goal) => {
            Err("it has a lambda that shares variables with its clause, and may be compiled otherwise elsewhere".into())
        }
        GoalKind::Call(call) if matches!(call.target, Target::Unknown | Target::Undefined) && call.module.is_none() => {
            Err(format!("it calls {}, whose definition is not in sight", call.key))
        }
        GoalKind::Call(call) if call.module.is_none() && senses_module(site, call) => {
            Err(format!("it calls {}, which depends on its module", call.key))
        }
        GoalKind::Call(call)
            if is_optimised && matches!(call.key.name.as_str(), "debug" | "debugging" | "assertion") =>
        {
            Err(format!("the flag `optimise` takes {} out of {}", call.key, site.file.name()))
        }
        _ => Ok(()),
    })
}

impl Site<'_> {
    /// As [`runs_anywhere`], for the whole clause.
    pub fn runs_anywhere(&self) -> Result<(), String> {
        let metas = self.program.owner(self.id).map_or(&[][..], |owner| &self.program.predicate(owner).meta);
        let arguments = self.program.head_args(self.id).iter().zip(metas).filter(|(_, meta)| **meta != Meta::Data);
        let has_module = |term| arguments.clone().any(|(&argument, _)| self.terms.equal(argument, term));
        runs_anywhere(self, self.body().map_or(&[], std::slice::from_ref), &has_module)
    }
}

/// Whether two targets are one predicate, though one may be seen in its source and the other in a table.
pub(super) fn is_same(program: &Program, one: Target, other: Target) -> bool {
    let origin = |target| match target {
        Target::Builtin(builtin) => Some((builtin.module, builtin.key)),
        Target::Defined { predicate, .. } => {
            Some((program.file(predicate.file).library?.module, program.predicate(predicate).key))
        }
        Target::Unknown | Target::Undefined => None,
    };
    one == other
        || one.predicate().is_some_and(|id| other.predicate() == Some(id))
        || origin(one).is_some_and(|own| origin(other) == Some(own))
}

/// Proves that calls of two targets do the same: they are one predicate, or word-for-word copies whose own calls do the
/// same in turn. It gives the pairs of copies (*twins*), which are none for one predicate. `None` if they may differ.
pub(super) fn twins(program: &Program, one: Target, other: Target) -> Option<Vec<(PredId, PredId)>> {
    let (mut pending, mut pairs) = (vec![(one, other)], Vec::new());
    while let Some((one, other)) = pending.pop() {
        if is_same(program, one, other) {
            continue;
        }
        let pair = (program.closed(one)?, program.closed(other)?);
        if pairs.contains(&pair) {
            continue;
        }
        pairs.push(pair);
        let (one, other) = (program.predicate(pair.0), program.predicate(pair.1));
        let is_alike = (one.flags, &one.meta, one.clauses.len()) == (other.flags, &other.meta, other.clauses.len());
        if !is_alike || one.flags.tabled || pairs.len() > MOST_TWINS {
            return None;
        }
        for (one, other) in program.clauses(pair.0).zip(program.clauses(pair.1)) {
            let [one, other] = [one, other].map(|id| Site::new(program, id));
            let (left, right) = ((one.terms, one.clause.root), (other.terms, other.clause.root));
            (one.clause.variant_hash() == other.clause.variant_hash()).then_some(())?;
            match_across(left, right).and(match_across(right, left))?;
            for site in [&one, &other] {
                site.is_plain().and_then(|()| site.runs_anywhere()).ok()?;
                site.goals().try_for_each(|goal| site.keeps_meaning(goal)).ok()?;
            }
            let targets = |site: &Site| Vec::from_iter(site.goals().filter_map(Goal::as_call).map(|call| call.target));
            let (ours, theirs) = (targets(&one), targets(&other));
            if ours.len() != theirs.len() {
                return None;
            }
            pending.extend(ours.into_iter().zip(theirs));
        }
    }
    Some(pairs)
}
