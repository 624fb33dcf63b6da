//! Hovers: on a goal, the clauses that it can match; on `=`, the unifier; on a head, what all the
//! predicate's heads and answers have in common; and the predicate's documentation.

use super::Cursor;
use super::clause_matches::{self, LONGEST_TERM, Viewpoint};
use super::documentation::{self, Documentation};
use super::markdown::{Uris, block, code};
use super::selected_terms::{self, Selection};
use super::symbol::{self, Symbol};
use crate::analysis::{Analysis, Answer, Instance};
use crate::program::{Call, ClauseId, FileId, Goal, Link, PredId, Program, Role, Target};
use crate::syntax::{Names, Span, Syntax, Writer};
use crate::term::{Memo, Term, Terms, generalize, match_across};

#[derive(Debug)]
pub(crate) struct Hover {
    pub span: Span,
    pub markdown: String,
}

/// The first heads of a predicate all lend their variables' names to its generalization.
const HEADS_NAMED: usize = 8;

pub(crate) fn at(cursor: Cursor, pin: Option<Selection>, uris: Uris) -> Option<Hover> {
    let (program, id) = (cursor.program(), cursor.clause()?);
    let clause = program.clause(id);
    let view = Viewpoint { file: cursor.file(), syntax: cursor.file().source.syntax_of(clause), uris };
    let (symbol, term) = (symbol::at(cursor), clause.term_at(cursor.offset));
    let mut sections = Vec::new();
    let mut span = symbol.map(|(_, span)| span);
    if let Some(text) = pin.zip(term).and_then(|(pin, term)| selected_terms::against_pin(program, pin, id, term)) {
        sections.push(text);
        span = term.map(|term| clause.span_of(term));
    }
    let covers = |goal: &&Goal| goal.as_call().is_some_and(|call| clause.span_of(call.callee).touches(cursor.offset));
    let goal = program.body(id).and_then(|body| body.all().filter(covers).last());
    let head = program.rule(id).head.filter(|&head| clause.span_of(head).touches(cursor.offset));
    let named = if let Some((Symbol::Predicate(_, found), _)) = symbol { Some(found) } else { None };
    if let Some((goal, call)) = goal
        .and_then(|goal| Some((goal, goal.as_call()?)))
        .filter(|(_, call)| named.is_none_or(|found| found.term == call.callee))
    {
        sections.extend(about_call(cursor.analysis, view, id, goal, call));
        span = span.or(Some(clause.span_of(call.callee)));
    } else if let Some(predicate) = named.and_then(|found| found.target.predicate()).or(head.and(program.owner(id))) {
        let has_others = || program.clause_count(&program.parts(predicate)) > 1;
        sections
            .extend((named.is_some() || has_others()).then(|| about_heads(program, view.syntax, predicate)).flatten());
        span = span.or(head.map(|head| clause.span_of(head)));
    }
    match symbol {
        Some((Symbol::Predicate(_, found), _)) => {
            let is_equation =
                found.key.parts() == ("=", 2) && matches!(found.role, Role::Call(_)) && !sections.is_empty();
            let mut documentation = Documentation::of(program, found.target).filter(|_| !is_equation);
            if let Some((documentation, answers)) =
                documentation.as_mut().zip(about_answers(cursor.analysis, view.syntax, found.target))
            {
                documentation.description = format!("{}\n\n{answers}", documentation.description).trim_start().into();
            }
            sections.extend(documentation.map(|documentation| documentation.markdown()));
        }
        Some((Symbol::File(link), _)) => sections = Vec::from_iter(about_file(program, link)),
        _ => {}
    }
    Some(Hover { span: span?, markdown: sections.join("\n\n---\n\n") }).filter(|_| !sections.is_empty())
}

fn about_call(analysis: &Analysis, view: Viewpoint, id: ClauseId, goal: &Goal, call: &Call) -> Option<String> {
    let program = &analysis.program;
    let mut instance = analysis.instances(id, &|other| std::ptr::eq(other, goal)).pop()?;
    let known = clause_matches::known(view.syntax, &instance);
    match (call.target, &instance.args[..]) {
        (Target::Builtin(builtin), &[left, right])
            if matches!(builtin.key.name.as_str(), "=" | "unify_with_occurs_check") =>
        {
            Some(known + &selected_terms::unification(view.syntax, &mut instance.terms, left, right, false))
        }
        (Target::Defined { predicate, .. }, _) => {
            let parts = program.parts(predicate);
            (program.clause_count(&parts) > 0).then(|| clause_matches::describe(analysis, view, &instance, &parts))
        }
        (Target::Builtin(builtin), _)
            if let Some(text) = in_library(program, view, &instance, call.target).filter(|_| !builtin.is_system()) =>
        {
            Some(text)
        }
        _ => Some(known.trim_end().to_owned()).filter(|text| !text.is_empty()),
    }
}

/// The clauses of a library predicate, from its installed source.
fn in_library(program: &Program, view: Viewpoint, instance: &Instance, target: Target) -> Option<String> {
    let definition = symbol::definitions(program, target)
        .pop()
        .filter(|definition| definition.predicate().clauses.len() > 1 && definition.predicate().meta.is_empty())?;
    let library = Analysis::new(Program::alone(definition.file), Default::default());
    Some(clause_matches::describe(&library, view, instance, &[PredId { file: FileId(0), index: definition.index }]))
}

fn is_most_general(terms: &Terms, head: Term) -> bool {
    let args = terms.args(head);
    args.iter().all(|&arg| terms.as_var(arg).is_some()) && terms.variables(args).len() == args.len()
}

fn about_heads(program: &Program, syntax: &Syntax, predicate: PredId) -> Option<String> {
    let parts = program.parts(predicate);
    let count = program.clause_count(&parts);
    let (mut terms, mut heads, mut general) = (Terms::new(), Vec::new(), None);
    // A head that the generalization so far covers cannot change it.
    for id in parts.iter().flat_map(|&part| program.clauses(part)) {
        let (own, head) = (&program.clause(id).terms, program.rule(id).head?);
        match general.filter(|_| heads.len() >= HEADS_NAMED) {
            Some(general) if is_most_general(&terms, general) => break,
            Some(general) if match_across((&terms, general), (own, head)).is_some() => continue,
            _ => heads.push(terms.copy_from(own, head, &mut Memo::default())),
        }
        let pair: Vec<Term> = general.into_iter().chain(heads.last().copied()).collect();
        general = generalize(&mut terms, &pair).map(|result| result.general);
    }
    let result = generalize(&mut terms, &heads).filter(|result| !terms.args(result.general).is_empty())?;
    Names::label(&mut terms, &result);
    let text =
        Writer::new(syntax, &terms).named(&[result.general]).spaced().limited(3 * LONGEST_TERM).write(result.general);
    let title = if count == 1 {
        "**1 clause**, with the head".into()
    } else {
        format!("**{count} clauses**, whose heads generalize to")
    };
    Some(format!("{title}\n{}", block(&text)))
}

fn about_answers(analysis: &Analysis, syntax: &Syntax, target: Target) -> Option<String> {
    let predicate = analysis.program.closed(analysis.program.target_of(target.predicate()?))?;
    match analysis.answer(predicate) {
        Answer::Never => Some("It never succeeds: every clause fails or loops.".into()),
        Answer::Anything => None,
        Answer::Shape(terms, head) => {
            let mut terms = Terms::clone(terms);
            Names::mark_singletons(&mut terms, *head);
            Some(format!(
                "Every answer has the form {}.",
                code(&Writer::new(syntax, &terms).spaced().limited(2 * LONGEST_TERM).write(*head))
            ))
        }
    }
}

fn about_file(program: &Program, link: &Link) -> Option<String> {
    let file = symbol::linked_file(program, link);
    let (module, exports): (_, Vec<String>) = match link {
        Link::Library(library) => (
            Some(library.module),
            library.predicates.iter().map(|builtin| builtin.key.shown(builtin.is_nonterminal())).collect(),
        ),
        Link::File(id) => (program.file(*id).module, program.exports(*id).iter().map(ToString::to_string).collect()),
        Link::Missing(_) | Link::Unknown => return None,
    };
    let mut listed: Vec<String> = exports.iter().take(12).map(|export| code(export)).collect();
    listed.extend((exports.len() > listed.len()).then(|| format!("and {} more", exports.len() - listed.len())));
    let title = match module {
        Some(module) => format!(
            "Module {} exports {}.",
            code(module.as_str()),
            if listed.is_empty() { "nothing".into() } else { listed.join(", ") }
        ),
        None => format!("{} is not a module.", code(&file.as_ref()?.name())),
    };
    Some(
        [Some(title), file.and_then(|file| documentation::module_comment(&file))]
            .into_iter()
            .flatten()
            .collect::<Vec<_>>()
            .join("\n\n"),
    )
}
