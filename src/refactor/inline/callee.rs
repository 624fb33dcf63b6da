//! The one clause that a call runs, if its body means the same in the caller's place.

use super::super::portable::{senses_module, shares_variables};
use super::super::site::Site;
use crate::analysis::{Analysis, Instance};
use crate::program::{Call, ClauseId, Extra, Goal, GoalKind, Meta, PredId};
use crate::term::{Atom, Memo, Term, Terms, is_variant, match_across};

fn check_predicate(analysis: &Analysis, call: &Call, id: PredId) -> Result<(), String> {
    let program = &analysis.program;
    let flags = program.predicate(id).flags;
    let reason = match () {
        _ if flags.dynamic => "is dynamic",
        _ if flags.multifile => "is multifile",
        _ if flags.tabled || flags.wrapped => "is tabled or wrapped",
        _ if flags.conditional => "is compiled conditionally",
        _ if flags.broken => "has a syntax error",
        _ if program.closed(call.target).is_none() => "may have other clauses than those that can be seen",
        _ if flags.det => "is declared det, and that check would be lost",
        _ => return Ok(()),
    };
    Err(format!("{} {reason}", program.predicate(id).shown()))
}

/// The clauses whose heads unify with the call as it is written.
fn matching(analysis: &Analysis, site: &Site, goal: &Goal, call: &Call, id: PredId) -> Vec<ClauseId> {
    let (mut terms, mut memo) = (Terms::new(), Memo::default());
    let metas = analysis.program.meta(call.target);
    let written = site.terms.args(call.callee);
    // A meta-argument arrives with a module, and ISO systems differ in what quoted text stands for.
    let is_known = |n: usize| {
        let is_quoted = |term| site.syntax.system() == crate::syntax::System::Iso && site.is_quoted_list(term);
        n < written.len()
            && metas.get(n).is_none_or(|&meta| meta == Meta::Data)
            && !site.terms.subterms(&[written[n]]).any(is_quoted)
    };
    let argument =
        |n| if is_known(n) { terms.copy_from(site.terms, written[n], &mut memo) } else { terms.fresh(Atom::new("_")) };
    let args = (0..call.key.arity as usize).map(argument).collect();
    Instance::new(goal.term, terms, args, &[]).matching(analysis, id)
}

/// The clause that the call runs.
pub(super) fn find<'a>(
    analysis: &'a Analysis,
    site: &Site,
    goal: &Goal,
    call: &Call,
    id: PredId,
) -> Result<Site<'a>, String> {
    check_predicate(analysis, call, id)?;
    if site.has_dict_call(call.callee) {
        return Err("an argument has a call on a dict, which is evaluated before the goal".into());
    }
    let clauses = matching(analysis, site, goal, call, id);
    let callee = Site::new(&analysis.program, *clauses.first().ok_or("no clause matches the call")?);
    callee.is_plain()?;
    let (rule, head) = (callee.rule, callee.rule.head.ok_or("the clause has no head")?);
    let always_matches = match_across((callee.terms, head), (site.terms, call.callee)).is_some();
    let starts_with_cut =
        callee.body().and_then(|body| body.conjuncts().first()).is_some_and(|goal| matches!(goal.kind, GoalKind::Cut));
    let commits = always_matches && (rule.neck.is_single_sided() || starts_with_cut);
    Err(match () {
        _ if clauses.len() > 1 && !commits => return Err(format!("the call can match {} clauses", clauses.len())),
        _ if rule.guard.is_some() => "the clause has a guard or pushes input back",
        _ if rule.neck.is_single_sided() && !always_matches => {
            "whether the `=>` head matches is known only at run time"
        }
        _ if rule.neck.is_grammar() != (goal.extra == Extra::Lists) => "only one of the two is a grammar rule",
        _ if callee.has_dict_call(head) => "the head has a call on a dict",
        _ => return check_portable(site, call, &callee).map(|()| callee),
    }
    .into())
}

/// `Err` if the callee's text would be read or resolved otherwise in the caller's clause.
fn check_portable(site: &Site, call: &Call, callee: &Site) -> Result<(), String> {
    let program = site.program;
    if site.syntax != callee.syntax {
        let mut terms = Terms::new();
        let reread = site.syntax.read(&mut terms, callee.source.slice(callee.clause.span()));
        let own = terms.copy_from(callee.terms, callee.clause.root, &mut Memo::default());
        if !reread.is_ok_and(|reread| is_variant(&terms, own, reread)) {
            return Err("the clause is written with other operators or flags than those in force here".into());
        }
    }
    let metas = program.meta(call.target);
    let arguments = callee.rule.head.map_or(&[][..], |head| callee.terms.args(head));
    let declared: Vec<Term> =
        arguments.iter().zip(metas).filter(|(_, meta)| **meta != Meta::Data).map(|(&term, _)| term).collect();
    let goals: Vec<&Goal> = callee.goals().collect();
    let is_only_called = |&argument: &Term| {
        let places = callee.terms.as_var(argument).map(|var| callee.occurrences(var));
        places.is_some_and(|places| {
            places.iter().all(|&place| place == argument || goals.iter().any(|goal| goal.term == place))
        })
    };
    if !declared.iter().all(is_only_called) || (!declared.is_empty() && call.module.is_some()) {
        return Err("the clause sees the module of its meta-argument".into());
    }
    let home = |site: &Site| (program.scope(site.id.file).module_name(), site.rule.unit);
    let is_foreign = home(site) != home(callee);
    for goal in goals {
        site.keeps_meaning(goal).and(callee.keeps_meaning(goal))?;
        match &goal.kind {
            GoalKind::Unknown
                if is_foreign && !declared.iter().any(|&argument| callee.terms.equal(argument, goal.term)) =>
            {
                return Err("the clause calls a variable, which would run in another module".into());
            }
            GoalKind::Lambda(_) if shares_variables(callee, goal) && !is_compiled_alike(site, callee) => {
                return Err(
                    "the clause has a lambda that shares variables with it, and may be compiled otherwise here".into(),
                );
            }
            GoalKind::Call(inner)
                if program.resolve(site.id.file, site.rule.unit, inner.module, inner.key) != inner.target
                    && inner.key.name.as_str() != "call" =>
            {
                return Err(format!("the clause calls {}, which is not the same predicate here", inner.key));
            }
            GoalKind::Call(inner) if is_foreign && inner.module.is_none() && senses_module(callee, inner) => {
                return Err(format!("the clause calls {}, which depends on its module", inner.key));
            }
            _ => {}
        }
    }
    Ok(())
}

/// Whether the same libraries are loaded when the two clauses are read.
fn is_compiled_alike(site: &Site, other: &Site) -> bool {
    let between = site.id.index.min(other.id.index)..site.id.index.max(other.id.index);
    site.id.file == other.id.file && !site.file.loads.iter().any(|load| between.contains(&load.clause))
}
