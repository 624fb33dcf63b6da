//! Taking a predicate's clauses out. No comment is lost: those that the shared text lacks stay.

use std::rc::Rc;

use crate::program::{
    DeclaredName, FileId, Indicator, OccurrenceRole, PredId, PredicateFlags, Program, Sought, mentions,
};
use crate::refactor::layout;
use crate::refactor::likeness::{owner, sites_of};
use crate::refactor::site::Site;
use crate::syntax::{Edit, Source, Span, directive_goals, quote_atom};

/// `Err` if a declaration or a hook makes the predicate do more than its clauses say, or they cannot be replaced.
pub(super) fn check_plain(sites: &[Rc<Site>]) -> Result<(), String> {
    let (program, id) = (sites[0].program, owner(&sites[0]));
    let (flags, name) = (program.predicate(id).flags, program.predicate(id).shown());
    for site in sites {
        site.can_change()?;
        site.goals().try_for_each(|goal| site.keeps_meaning(goal))?;
    }
    let reason = match () {
        _ if flags.tabled => "is tabled",
        _ if flags.det => "is declared det",
        _ if program.closed(program.target_of(id)).is_none() => "may have other clauses than those that can be seen",
        _ if flags != (PredicateFlags { nonterminal: flags.nonterminal, ..PredicateFlags::default() }) => {
            "has a declaration that would no longer fit"
        }
        _ if sites.iter().any(|site| site.rule.neck.is_grammar() != flags.nonterminal) => {
            "has grammar rules among other clauses"
        }
        _ if sites.windows(2).any(|pair| pair[0].index() + 1 != pair[1].index()) => "has other clauses among its own",
        _ if sites[0].may_expand(program.predicate(id).key) => "may be rewritten by goal expansion",
        _ => return Ok(()),
    };
    Err(format!("{name} {reason}"))
}

fn clauses(sites: &[Rc<Site>]) -> Span {
    let last = &sites[sites.len() - 1];
    Span { start: sites[0].clause.span().start, end: last.source.end_with_comment(last.clause.span()) }
}

/// The clauses, with the comments that belong to them.
pub(super) fn extent(sites: &[Rc<Site>]) -> Span {
    Span { start: sites[0].source.start_with_comments(sites[0].index()), ..clauses(sites) }
}

/// A line for each comment among the clauses that is not in `kept`.
fn other_comments(sites: &[Rc<Site>], kept: &str) -> String {
    let kept = sites[0].comments_in(kept);
    let comments = sites[0].comment_texts(clauses(sites)).into_iter().filter(|comment| !kept.contains(comment));
    comments.map(|comment| format!("{comment}{}", sites[0].source.newline())).collect()
}

/// Puts one clause in the place of all, whose head has `variables` and whose body is `call`.
pub(super) fn replacement(sites: &[Rc<Site>], variables: &[String], call: &str, kept: &str) -> Edit {
    let site = &sites[0];
    let head = site.call_text(&quote_atom(site.program.predicate(owner(site)).key.name), variables);
    let opening = format!("{head} {}", if site.rule.neck.is_grammar() { "-->" } else { ":-" });
    let gap = match sites.iter().find_map(|site| Some(site.break_to(site.body_column()?))) {
        None if layout::width(&opening) + layout::width(call) + 2 <= layout::LINE_WIDTH => " ".into(),
        gap => gap.unwrap_or_else(|| site.break_to(layout::DEFAULT_INDENT)),
    };
    Edit::new(clauses(sites), format!("{}{opening}{gap}{call}.", other_comments(sites, kept)))
}

/// `edit` with the `predicates` that are not empty after its text, set off by blank lines.
pub(super) fn followed_by(mut edit: Edit, source: &Source, predicates: &[&str]) -> Edit {
    let added = predicates.iter().filter(|text| !text.is_empty()).map(|text| format!("{0}{0}{text}", source.newline()));
    let (added, next) = (String::from_iter(added), source.next_line(edit.span.end));
    let is_tight = !added.is_empty() && next > edit.span.end && !source.slice(source.line_at(next)).trim().is_empty();
    edit.text += &(added + if is_tight { source.newline() } else { "" });
    edit
}

/// Removes the items of declarations that name the predicate.
fn declarations(site: &Site) -> Result<Vec<Edit>, String> {
    let key = site.program.predicate(owner(site)).key;
    let named =
        site.file.declarations.iter().filter(|named| named.indicator.key == key && named.indicator.module.is_none());
    let removal = |named: &DeclaredName| {
        let clause = &site.source.clauses[named.clause as usize];
        site.comment_texts(clause.span()).is_empty().then_some(())?;
        let [goal] = directive_goals(clause)[..] else { return None };
        let &[list] = clause.terms.args(goal) else { return None };
        let items =
            Vec::from_iter(Indicator::all(&clause.terms, list, true).iter().map(|item| clause.outer_span(item.term)));
        let index = items.iter().position(|item| item.covers(clause.span_of(named.indicator.term)))?;
        Some(if items.len() == 1 {
            site.source.removal(clause.span())
        } else {
            site.source.item_removal(&items, index)
        })
    };
    named
        .map(removal)
        .collect::<Option<_>>()
        .ok_or_else(|| format!("a declaration of {key} in {} cannot be removed", site.file.name()))
}

/// Removes a predicate with its declarations. If the text `kept` has all its comments, they go too, with the blank
/// lines after it. Otherwise the comments above it stay, and so do those inside it that `kept` lacks.
pub(super) fn predicate(sites: &[Rc<Site>], kept: &str) -> Result<Vec<Edit>, String> {
    let (source, whole) = (sites[0].source, extent(sites));
    let (left, kept) = (other_comments(sites, kept), sites[0].comments_in(kept));
    let is_said = left.is_empty() && sites[0].comment_texts(whole).iter().all(|comment| kept.contains(comment));
    let mut span = source.removal(if is_said { whole } else { clauses(sites) }).span;
    let is_blank = |offset: u32| source.slice(source.line_at(offset)).trim().is_empty();
    let follows_blank = span.start == 0 || (source.starts_line(span.start) && is_blank(span.start - 1));
    while is_said && follows_blank && source.next_line(span.end) > span.end && is_blank(span.end) {
        span.end = source.next_line(span.end);
    }
    Ok(declarations(&sites[0])?.into_iter().chain([Edit::new(span, left)]).collect())
}

/// Whether its module builds its name from text, or another file that may be loaded into that module names it.
fn may_be_called(program: &Program, id: PredId) -> bool {
    let Some(first) = program.clauses(id).next() else { return true };
    let Some(head) = program.occurrences(first).into_iter().find(|found| found.role == OccurrenceRole::Head) else {
        return true;
    };
    let sought = Sought::new(program, first, head);
    let is_near = |file: FileId, is_whole: bool| (file == id.file && !is_whole) || program.file(file).module.is_none();
    sought.everywhere(program).iter().any(|(user, _)| user.file != id.file)
        || mentions::doubtful(program, &sought, head.key).iter().any(|own| is_near(own.id.file, own.is_whole))
}

/// Those of `helpers` that can be removed, because they are named only by each other and by the text that is `gone`.
pub(super) fn unused(program: &Program, helpers: &[PredId], gone: &[(FileId, Span)]) -> Vec<PredId> {
    let sites = |id: PredId| sites_of(program, id);
    let mut helpers = helpers.to_vec();
    helpers.sort();
    helpers.dedup();
    // Anybody may call the predicates of a plain file.
    helpers.retain(|&id| {
        let (file, predicate) = (program.file(id.file), program.predicate(id));
        let is_replaced = gone.iter().any(|&(own, span)| own == id.file && span.covers(sites(id)[0].clause.span()));
        let is_together = predicate.clauses.windows(2).all(|pair| pair[0] + 1 == pair[1]);
        file.module.is_some()
            && is_together
            && !is_replaced
            && !program.is_hook(id)
            && !program.is_reached_from_outside(id.file, predicate.key.name)
            && !may_be_called(program, id)
    });
    loop {
        let spans = Vec::from_iter(helpers.iter().map(|&id| (id.file, extent(&sites(id)))).chain(gone.iter().copied()));
        let is_named = |id: &PredId| {
            let name = program.predicate(*id).key.name;
            program.scope(id.file).members.iter().any(|&file| {
                program.file(file).source.clauses.iter().any(|clause| {
                    let is_gone =
                        |term| spans.iter().any(|&(own, span)| own == file && span.covers(clause.span_of(term)));
                    clause
                        .terms
                        .iter()
                        .any(|term| clause.terms.callable(term).is_some_and(|(own, _)| own == name) && !is_gone(term))
                })
            })
        };
        let Some(named) = helpers.iter().position(is_named) else { break };
        helpers.remove(named);
    }
    helpers
}
