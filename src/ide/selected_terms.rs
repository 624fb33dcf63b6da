//! Unifying and generalizing the terms that the user selects or pins.

use rustc_hash::FxHashMap;

use super::clause_matches::{self, Viewpoint};
use super::markdown::{Uris, block, cell, code, sentence};
use super::unification::ReportOptions;
use super::{generalization, unification};
use crate::analysis::Analysis;
use crate::program::{ClauseId, FileId, Key, Program};
use crate::syntax::lexer::Kind;
use crate::syntax::{Names, Span, Syntax, Writer};
use crate::term::{Memo, Term, Terms, atoms};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Selection {
    pub file: FileId,
    pub span: Span,
}

/// A term is cut after this many bytes. The result of a command has a view of its own, with more room than a hover.
const LONGEST_TERM: usize = 400;
/// How many lines a list has, and how many rows and columns a table. A selection may hold thousands of clauses.
const MOST_LINES: usize = 60;

/// The smallest whole term around a selection; or each clause, if it reaches into several.
fn snap(program: &Program, selection: Selection) -> Result<Vec<(ClauseId, Term)>, String> {
    let (file, span) = (program.file(selection.file), selection.span);
    let clauses = &file.source.clauses;
    let first = clauses.partition_point(|clause| clause.span().end <= span.start);
    let touched = match span.is_empty() {
        true => file.source.clause_at(span.start).map_or(0..0, |index| index..index + 1),
        false => first..first + clauses[first..].partition_point(|clause| clause.span().start < span.end),
    };
    let place = |offset| format!("{}:{}", file.name(), file.source.position(offset).0);
    if touched.is_empty() {
        return Err(format!("There is no term at {}.", place(span.start)));
    }
    let one = |index: usize| {
        let clause = &clauses[index];
        if let Some(error) = clause.error() {
            return Err(format!("The clause at {} has a syntax error: {error}.", place(clause.span().start)));
        }
        // Layout, comments, and a comma or full stop at either end are not part of what is meant.
        let tokens = file.source.tokens(clause.span()).filter(|token| {
            token.span.overlaps(span) && !matches!(token.kind, Kind::Comment | Kind::Comma | Kind::End)
        });
        let meant = tokens.map(|token| token.span).reduce(Span::to).unwrap_or(Span::at(span.start));
        let term = clause.path_to(meant).pop().filter(|_| touched.len() == 1).unwrap_or(clause.root);
        Ok((ClauseId { file: selection.file, index: index as u32 }, term))
    };
    touched.clone().map(one).collect()
}

/// The one term that a selection means.
pub(crate) fn snap_one(program: &Program, selection: Selection) -> Result<Selection, String> {
    match snap(program, selection)?[..] {
        [(id, term)] => Ok(Selection { span: program.clause(id).span_of(term), ..selection }),
        _ => Err("Select one term, not several clauses.".into()),
    }
}

/// Copies terms into one arena. Those of one clause share its variables; no others are shared.
fn gather(program: &Program, chosen: &[(ClauseId, Term)]) -> (Terms, Vec<Term>) {
    let (mut terms, mut memos) = (Terms::new(), FxHashMap::<ClauseId, Memo>::default());
    let roots = chosen
        .iter()
        .map(|&(id, term)| terms.copy_from(&program.clause(id).terms, term, memos.entry(id).or_default()))
        .collect::<Vec<_>>();
    let names: Vec<_> = {
        let syntax = Syntax::default();
        let writer = Writer::new(&syntax, &terms).named(&roots);
        terms
            .vars()
            .filter(|&var| terms.var_name(var) != atoms::UNDERSCORE)
            .map(|var| (var, crate::term::Atom::new(writer.var_name(var))))
            .collect()
    };
    for (var, name) in names {
        terms.set_var_name(var, name);
    }
    (terms, roots)
}

fn snap_all(program: &Program, selections: &[Selection]) -> Result<Vec<(ClauseId, Term)>, String> {
    Ok(selections.iter().map(|&selection| snap(program, selection)).collect::<Result<Vec<_>, _>>()?.concat())
}

fn syntax_of(program: &Program, id: ClauseId) -> &Syntax {
    program.file(id.file).source.syntax_of(program.clause(id))
}

fn bounded(lines: impl ExactSizeIterator<Item = String>) -> String {
    let more = lines.len().checked_sub(MOST_LINES).filter(|&more| more > 0).map(|more| format!("\n… and {more} more"));
    lines.take(MOST_LINES).chain(more).collect::<Vec<_>>().join("\n")
}

/// A code block with the chosen terms, whose variables have the names that the result uses.
fn listing(syntax: &Syntax, terms: &Terms, roots: &[Term], chosen: &[(ClauseId, Term)]) -> String {
    let writer = Writer::new(syntax, terms).spaced().limited(LONGEST_TERM);
    let is_apart = chosen.iter().any(|(id, _)| *id != chosen[0].0) && terms.vars().len() > 1;
    let note = if is_apart {
        "\n\nVariables of different clauses are kept apart; a number marks those whose name was taken."
    } else {
        ""
    };
    format!("{}{note}", block(&bounded(roots.iter().map(|&root| writer.write(root)))))
}

/// The unifier and the common instance, or the reason why there is none.
pub(super) fn unification(syntax: &Syntax, terms: &mut Terms, left: Term, right: Term, in_full: bool) -> String {
    let style = ReportOptions {
        spaced: true,
        limit: if in_full { LONGEST_TERM } else { clause_matches::LONGEST_TERM },
        steps: in_full,
    };
    let report = unification::UnificationReport::new(syntax, terms, left, right, style);
    let bindings = report.bindings.iter().map(|(name, value)| format!("{name} = {value}"));
    let mut text = match (&report.reason, report.outcome) {
        (Some(reason), "clash") => format!("**Does not unify** (a clash): {}.", sentence(reason)),
        (Some(reason), _) => {
            format!("**Unifies only as a cyclic term** (the occurs check fails): {}.", sentence(reason))
        }
        (None, _) if report.bindings.is_empty() => "**Unifies**, and binds no named variable.".into(),
        (None, _) => format!("**Unifies** with\n{}", block(&bounded(bindings))),
    };
    if let Some(instance) = report.instance.filter(|_| !report.bindings.is_empty()) {
        text += &format!("\n\nThe common instance is {}.", code(&instance));
    }
    if report.is_shared {
        text += " In full the values would be huge, so a bound variable stands for its value.";
    }
    if in_full {
        let steps = report
            .steps
            .iter()
            .enumerate()
            .map(|(n, (step, phrases))| format!("{}. *{step}* {}", n + 1, sentence(phrases)));
        text += &format!("\n\n### Steps\n\n{}", bounded(steps));
    }
    text
}

/// `hornlens.unify`. One term is tried against the heads of its predicate; more than two are all
/// made equal to the first.
pub(crate) fn unify(analysis: &Analysis, selections: &[Selection], uris: Uris) -> Result<String, String> {
    let (program, chosen) = (&analysis.program, snap_all(&analysis.program, selections)?);
    let syntax = syntax_of(program, chosen.first().ok_or("Select a goal, or two or more terms, to unify.")?.0);
    let (mut terms, roots) = gather(program, &chosen);
    let listing = listing(syntax, &terms, &roots, &chosen);
    let result = match roots[..] {
        [_] => against_heads(analysis, chosen[0], uris)?,
        [left, right] => unification(syntax, &mut terms, left, right, true),
        _ => {
            let nil = terms.atom(atoms::NIL);
            let (firsts, others) = (terms.list(&vec![roots[0]; roots.len() - 1], nil), terms.list(&roots[1..], nil));
            let mut text =
                String::from("The first term is unified with each of the others, as a list with a list.\n\n");
            text += &unification(syntax, &mut terms, firsts, others, true);
            text
        }
    };
    Ok(format!("## Unify\n\n{listing}\n\n{result}\n"))
}

fn against_heads(analysis: &Analysis, (id, mut term): (ClauseId, Term), uris: Uris) -> Result<String, String> {
    let (program, clause, rule) = (&analysis.program, analysis.program.clause(id), analysis.program.rule(id));
    if term == clause.root {
        term = rule.head.or(clause.directive()).unwrap_or(term);
    }
    let view = Viewpoint { file: program.file(id.file), syntax: syntax_of(program, id), uris };
    let (name, args) =
        clause.terms.callable(term).ok_or("With one selection, select a goal or a head; or select two terms.")?;
    let found = program.occurrences(id).into_iter().find(|found| found.term == term);
    let key = found.map_or(Key::new(name, args.len()), |found| found.key);
    let target = found.map_or_else(|| program.resolve(id.file, rule.unit, None, key), |found| found.target);
    let parts =
        target.predicate().map(|predicate| program.parts(predicate)).filter(|parts| program.clause_count(parts) > 0);
    let parts = parts
        .ok_or_else(|| format!("{key} has no clauses in the workspace to try; select a second term to unify with."))?;
    Ok(clause_matches::describe(analysis, view, &analysis.instance(id, term, key, target), &parts))
}

/// `hornlens.pattern`: the generalization of the selected terms, or the one term, to search for.
pub(crate) fn pattern(program: &Program, selections: &[Selection]) -> Result<String, String> {
    let chosen = snap_all(program, selections)?;
    let (mut terms, roots) = gather(program, &chosen);
    let general = crate::term::generalize(&mut terms, &roots).ok_or("Select a term to search for.")?;
    Names::label(&mut terms, &general);
    Ok(Writer::new(syntax_of(program, chosen[0].0), &terms).named(&[general.general]).spaced().write(general.general))
}

/// `hornlens.generalize`.
pub(crate) fn generalize(program: &Program, selections: &[Selection]) -> Result<String, String> {
    let chosen = snap_all(program, selections)?;
    let syntax = syntax_of(
        program,
        chosen.first().filter(|_| chosen.len() > 1).ok_or("Select two or more terms or clauses to generalize.")?.0,
    );
    let (mut terms, roots) = gather(program, &chosen);
    let listing = listing(syntax, &terms, &roots, &chosen);
    let report = generalization::GeneralizationReport::new(syntax, &mut terms, &roots, Some(LONGEST_TERM))
        .ok_or("There is nothing to generalize.")?;
    let line = |first: String, cells: &[String]| {
        format!(
            "| {first} | {} |",
            cells.iter().take(MOST_LINES).map(|text| cell(text)).collect::<Vec<_>>().join(" | ")
        )
    };
    let rows = report.rows.iter().enumerate().map(|(n, row)| line((n + 1).to_string(), row));
    let table = match report.variables.len().min(MOST_LINES) {
        0 => "The terms do not differ.".into(),
        columns => format!(
            "What differs:\n\n{}\n|{}\n{}",
            line("Term".into(), &report.variables),
            "---|".repeat(columns + 1),
            bounded(rows)
        ),
    };
    Ok(format!(
        "## Generalize\n\n{listing}\n\n**The least general generalization** is\n{}\n\n{table}\n",
        block(&report.general)
    ))
}

/// The unifier and the generalization of a term with the pinned one.
pub(super) fn against_pin(program: &Program, pin: Selection, id: ClauseId, term: Term) -> Option<String> {
    let pinned = snap(program, pin).ok()?.pop().filter(|_| !program.clause(id).is_broken())?;
    if pinned == (id, term) {
        return Some("**Pinned.** Hover on another term to unify and generalize it with this one.".into());
    }
    let (syntax, (mut terms, roots)) = (syntax_of(program, id), gather(program, &[(id, term), pinned]));
    let shown = Writer::new(syntax, &terms).spaced().limited(clause_matches::LONGEST_TERM).write(roots[1]);
    let unifier = unification(syntax, &mut terms, roots[0], roots[1], false);
    let general =
        generalization::GeneralizationReport::new(syntax, &mut terms, &roots, Some(clause_matches::LONGEST_TERM))?
            .general;
    Some(format!("With the pinned {}:\n\n{unifier}\n\nTheir generalization is {}.", code(&shown), code(&general)))
}
