//! Hovers: on a goal, the clauses that it can match; on `=`, the unifier; on a head, what all the
//! predicate's heads and answers have in common; on a bare name, its arities; and the documentation.

use super::clause_matches::{self, LONGEST_TERM, Viewpoint};
use super::documentation::{self, Documentation};
use super::markdown::{Uris, block, code};
use super::selected_terms::{self, Selection};
use super::symbol::{self, Symbol};
use super::{Cursor, declared, inferred};
use crate::analysis::{Analysis, Answer, Instance};
use crate::program::{ClauseId, FileId, Key, Link, Occurrence, OccurrenceRole, PredId, Program, Target};
use crate::syntax::{Names, Span, Syntax, Writer};
use crate::term::{Atom, Memo, Term, Terms, generalize, match_across};

#[derive(Debug)]
pub(crate) struct Hover {
    pub span: Span,
    pub markdown: String,
}

impl Hover {
    /// One hover with the text of `self` above that of `other`, at the span of `other`.
    pub fn above(self, other: Hover) -> Hover {
        Hover { markdown: format!("{}{RULE}{}", self.markdown, other.markdown), ..other }
    }
}

const RULE: &str = "\n\n---\n\n";

/// This many heads of a predicate always take part in its generalization, because its variables are named after theirs.
/// A later head is copied only if it changes the result, which keeps the hover on a large table quick.
const HEADS_NAMED: usize = 8;

/// How many exports the hover on a file's name lists. A library can have very many, and its description comes after
/// them.
const MOST_EXPORTS: usize = 12;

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
    let is_around = |found: &Occurrence| {
        matches!(found.role, OccurrenceRole::Call(_))
            && !found.is_guess
            && clause.span_of(found.term).touches(cursor.offset)
    };
    let calls = program.likely_occurrences(id).into_iter().filter(is_around);
    let call = calls.min_by_key(|found| clause.span_of(found.term).range().len());
    let head = program.rule(id).head.filter(|&head| clause.span_of(head).touches(cursor.offset));
    let named = if let Some((Symbol::Predicate(_, found), _)) = symbol { Some(found) } else { None };
    let (named, before) = (named.filter(|found| !found.is_guess), sections.len());
    if let Some(call) = call.filter(|call| named.is_none_or(|found| found.term == call.term)) {
        sections.extend(about_call(cursor.analysis, view, id, &call));
        span = span.or(Some(clause.span_of(call.term)));
    } else if let Some(predicate) = named.and_then(|found| found.target.predicate()).or(head.and(program.owner(id))) {
        if named.is_some() || program.clause_count(&program.parts(predicate)) > 1 {
            sections.extend(about_heads(program, view.syntax, predicate));
        }
        span = span.or(head.map(|head| clause.span_of(head)));
    }
    match (symbol, named.filter(|found| found.target != Target::Undefined)) {
        (_, Some(found)) => {
            let is_equation =
                found.key.parts() == ("=", 2) && matches!(found.role, OccurrenceRole::Call(_)) && !sections.is_empty();
            let mut documentation =
                Documentation::of(program, cursor.file().system(), found.target).filter(|_| !is_equation);
            if let Some((documentation, answers)) =
                documentation.as_mut().zip(about_answers(cursor.analysis, view.syntax, id, &found))
            {
                documentation.description = format!("{}\n\n{answers}", documentation.description).trim_start().into();
            }
            let signature = sole_predicate(program, id, &found)
                .and_then(|predicate| inferred::signature(cursor.analysis, predicate));
            if let Some((documentation, signature)) = documentation.as_mut().zip(signature) {
                documentation.description = format!("{}\n\n{signature}", documentation.description).trim_start().into();
            }
            // For a library predicate the documentation comes before the clauses, since what it is for matters more
            // than how it is written.
            let is_own = found
                .target
                .predicate()
                .is_some_and(|own| own.file == id.file || program.file(own.file).library.is_none());
            let place = if is_own { sections.len() } else { before };
            sections.splice(place..place, documentation.map(|documentation| documentation.markdown()));
        }
        (Some((Symbol::File(link), _)), _) => sections = Vec::from_iter(about_file(program, link)),
        (Some((Symbol::Variable(..), at)), _) => {
            let known = clause.term_at(at.start).and_then(|term| inferred::variable(cursor.analysis, id, term));
            sections.splice(before..before, known);
        }
        (Some((Symbol::Setting(setting), _)), _) => {
            sections = Vec::from_iter(declared::about_setting(program, setting))
        }
        (Some((Symbol::Declared(id, term), _)), _) => sections = vec![declared::about_family(program, id, term)],
        (Some((Symbol::Module(_), _)), _) => {}
        _ => {
            let is_name = |&term: &Term| clause.name_span(term).touches(cursor.offset);
            let bare = named
                .map(|found| found.term)
                .or(term.filter(is_name).filter(|&term| clause.terms.as_atom(term).is_some()));
            if let Some((term, text)) = bare.and_then(|term| Some((term, about_name(program, id, term, named)?))) {
                sections.insert(before, text);
                span = Some(clause.name_span(term));
            }
        }
    }
    Some(Hover { span: span?, markdown: sections.join(RULE) }).filter(|_| !sections.is_empty())
}

/// Lists the predicates with the name of `term`, which is an atom that stands as data, or else the `undefined` call.
fn about_name(program: &Program, id: ClauseId, term: Term, undefined: Option<Occurrence>) -> Option<String> {
    let (name, _) = program.clause(id).terms.callable(term)?;
    let arities = program.arities(id.file, program.rule(id).unit, undefined.and_then(|found| found.module), name);
    let shown = |(key, target): (Key, Target)| match target {
        Target::Builtin(builtin) => undefined.map(|_| code(&builtin.key.shown(builtin.is_nonterminal()))),
        _ => Some(code(&key.shown(program.is_nonterminal(target)?))),
    };
    let listed: Vec<String> = arities.into_iter().filter_map(shown).collect();
    (!listed.is_empty()).then(|| {
        format!("With this name there {} {}.", if listed.len() == 1 { "is" } else { "are" }, listed.join(", "))
    })
}

fn about_call(analysis: &Analysis, view: Viewpoint, id: ClauseId, call: &Occurrence) -> Option<String> {
    let program = &analysis.program;
    let mut instance = analysis.instance(id, call.term, call.key, call.target);
    let known = clause_matches::known(view.syntax, &instance);
    match (call.target, &instance.args[..]) {
        (Target::Builtin(builtin), &[left, right])
            if matches!(builtin.key.name.as_str(), "=" | "unify_with_occurs_check") =>
        {
            Some(known + &selected_terms::unification(view.syntax, &mut instance.terms, left, right, false))
        }
        (Target::Defined { .. }, _) => {
            let meanings = program.meanings_of(id, call).into_iter().filter_map(Target::predicate);
            let mut parts: Vec<PredId> = meanings.flat_map(|meaning| program.parts(meaning).to_vec()).collect();
            parts.sort_by_key(|part| (program.rank(part.file), part.index));
            parts.dedup();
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

fn about_heads(program: &Program, syntax: &Syntax, predicate: PredId) -> Option<String> {
    let parts = program.parts(predicate);
    let count = program.clause_count(&parts);
    let (mut terms, mut heads, mut general) = (Terms::new(), Vec::new(), None);
    // A head that the generalization so far covers cannot change it.
    for id in parts.iter().flat_map(|&part| program.clauses(part)) {
        let (own, head) = (&program.clause(id).terms, program.rule(id).head?);
        match general.filter(|_| heads.len() >= HEADS_NAMED) {
            Some(general) if terms.is_most_general(general) => break,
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

/// The one predicate that an occurrence means, if all its clauses are known.
fn sole_predicate(program: &Program, id: ClauseId, found: &Occurrence) -> Option<PredId> {
    let is_sole = program.meanings_of(id, found).len() == 1;
    program.closed(program.target_of(found.target.predicate().filter(|_| is_sole)?))
}

fn about_answers(analysis: &Analysis, syntax: &Syntax, id: ClauseId, found: &Occurrence) -> Option<String> {
    let program = &analysis.program;
    let predicate = sole_predicate(program, id, found)?;
    match analysis.answer(predicate) {
        Answer::Never => Some("It never succeeds: every clause fails, raises an error or loops.".into()),
        Answer::Anything => None,
        Answer::Shape(terms, head) => {
            let (mut terms, mut head) = (Terms::clone(terms), *head);
            if let Some((name, [shown @ .., input, rest])) =
                terms.callable(head).filter(|_| program.predicate(predicate).flags.nonterminal)
            {
                let (shown, input, rest) = (shown.to_vec(), *input, *rest);
                let body = if shown.is_empty() { terms.atom(name) } else { terms.compound(name, &shown) };
                head = terms.compound(Atom::new("phrase"), &[body, input, rest]);
            }
            Names::mark_singletons(&mut terms, head);
            Some(format!(
                "Every answer has the form {}.",
                code(&Writer::new(syntax, &terms).spaced().limited(2 * LONGEST_TERM).write(head))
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
    let mut listed: Vec<String> = exports.iter().take(MOST_EXPORTS).map(|export| code(export)).collect();
    if exports.len() > listed.len() {
        listed.push(format!("and {} more", exports.len() - listed.len()));
    }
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
