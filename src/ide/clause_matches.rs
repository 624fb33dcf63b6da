//! Which clauses a call can match, with what bindings, and where the others clash; as Markdown.

use super::markdown::{self, Uris, code, sentence};
use super::unification::cycle_reason;
use crate::analysis::{Analysis, BodyStop, HeadMatch, Instance, Stopping};
use crate::program::{ClauseId, File, PredId, Program};
use crate::syntax::{Syntax, Writer};
use crate::term::{Failure, Term, Var, atoms};

/// How many clauses that match are listed, and how many that do not. The rest are only counted, so that the hover on a
/// call to a large table still fits on the screen.
const MOST_MATCHES: usize = 8;
const MOST_MISSES: usize = 5;
/// How many bindings one list has. They run on in a sentence, which more would make hard to read.
const MOST_BINDINGS: usize = 8;
/// A term in a hover is cut after this many bytes, about one line of it.
pub(super) const LONGEST_TERM: usize = 80;

/// The file in which a call is shown. It decides with which operators terms are written, and whether a link names its
/// file.
#[derive(Clone, Copy)]
pub(super) struct Viewpoint<'a> {
    pub file: &'a File,
    pub syntax: &'a Syntax,
    pub uris: Uris<'a>,
}

/// A writer that gives each of the instance's variables one name, the same in every line.
pub(super) fn writer<'a>(syntax: &'a Syntax, instance: &'a Instance, more: &[Term]) -> Writer<'a> {
    let known = instance.known.iter().flat_map(|&(var, value)| [instance.terms.var_term(var), value]);
    let roots: Vec<Term> = instance.args.iter().copied().chain(known).chain(more.iter().copied()).collect();
    Writer::new(syntax, &instance.terms).named(&roots).spaced().limited(LONGEST_TERM)
}

pub(super) fn bindings(writer: &Writer, bindings: &[(Var, Term)]) -> String {
    let shown = bindings
        .iter()
        .take(MOST_BINDINGS)
        .map(|&(var, value)| code(&format!("{} = {}", writer.var_name(var), writer.write_operand(value, 699))));
    shown.chain((bindings.len() > MOST_BINDINGS).then(|| "…".into())).collect::<Vec<_>>().join(", ")
}

/// What earlier goals have bound, as a sentence; empty if nothing is known.
pub(super) fn known(syntax: &Syntax, instance: &Instance) -> String {
    let named: Vec<_> =
        instance.known.iter().copied().filter(|&(var, _)| instance.terms.var_name(var) != atoms::UNDERSCORE).collect();
    if named.is_empty() {
        String::new()
    } else {
        format!("Here {}.\n\n", bindings(&writer(syntax, instance, &[]), &named))
    }
}

/// Why a clause whose head matches gives the call no answer, or only a cyclic one, as a phrase that starts with "but".
fn ending(view: Viewpoint, writer: &Writer, stop: &BodyStop) -> String {
    let Some(called) = stop.called.map(|called| code(&writer.write_operand(called, 999))) else {
        return "but none of its answers fits".into();
    };
    let outcome = match stop.how {
        Stopping::Fails => format!("cannot get past {called}, which fails"),
        Stopping::Mismatch => format!("cannot get past {called}, which does not match the input"),
        Stopping::CannotSucceed => format!("cannot get past {called}"),
        Stopping::Cycle => format!("gets past {called} only by building a cyclic term"),
    };
    let further = stop.inside.iter().map(|inside| {
        let writer = Writer::new(view.syntax, &inside.terms).named(&[inside.called]).spaced().limited(LONGEST_TERM);
        format!(", since that leads to {}", code(&writer.write(inside.called)))
    });
    format!("but it {outcome}{}", further.collect::<String>())
}

/// The list item for one clause: a mark, a link, the head, and what unifying it with the call gives.
fn row(analysis: &Analysis, view: Viewpoint, instance: &Instance, id: ClauseId) -> Option<String> {
    let (program, mut instance) = (&analysis.program, instance.clone());
    // The call's variables come first in the arena. `try_clause` adds those of the clause after them.
    let own_vars = instance.terms.vars().len();
    let (head, mut verdict) = instance.try_clause(analysis, id);
    let (clause, written) = (program.clause(id), program.rule(id).head?);
    let mut roots = vec![head.offset.term(written)];
    let stop = matches!(verdict, HeadMatch::Matches(_)).then(|| instance.stop(analysis, id, &head)).flatten();
    let (rule, key) = (program.rule(id), program.rule(id).key(&clause.terms)?);
    if let HeadMatch::Matches(unifier) = &mut verdict {
        // That a variable of the clause is bound to a `_` of the call is not worth showing, unless that `_` links it to
        // another.
        let (terms, values) = (&instance.terms, Vec::from_iter(unifier.iter().map(|&(_, value)| value)));
        let is_void = |value: Term| {
            terms.as_var(value).is_some_and(|var| {
                terms.var_name(var) == atoms::UNDERSCORE
                    && terms.subterms(&values).filter(|&term| terms.as_var(term) == Some(var)).count() == 1
            })
        };
        unifier.retain(|&(var, value)| var.index() < own_vars || !is_void(value));
        roots.extend(
            unifier
                .iter()
                .filter(|&&(var, _)| instance.terms.var_name(var) != atoms::UNDERSCORE)
                .map(|&(_, value)| value),
        );
    }
    roots.extend(stop.as_ref().and_then(|stop| stop.called));
    roots.extend(&head.args[clause.terms.args(written).len()..]);
    let (terms, mut writer) = (&instance.terms, writer(view.syntax, &instance, &roots));
    let (mark, outcome) = match verdict {
        HeadMatch::Matches(mut unifier) => {
            let is_conditional = rule.neck.is_single_sided()
                && unifier.iter().any(|&(var, _)| instance.has(var) && !rule.neck.is_grammar());
            // The two lists of a grammar rule are not the user's variables.
            let is_written = |var: Var| var.index() < own_vars + clause.terms.vars().len();
            unifier.retain(|&(var, _)| terms.var_name(var) != atoms::UNDERSCORE && is_written(var));
            // Where a variable is only bound to another of the same name, the head shows it under that name, and the
            // binding (`X₁ = X`) is left out.
            let meets_namesake = |&mut (var, value): &mut (Var, Term)| {
                terms.as_var(value).is_some_and(|other| terms.var_name(other) == terms.var_name(var))
            };
            for (var, _) in unifier.extract_if(.., meets_namesake) {
                let places = terms.subterms(&roots[..1]).filter(|&term| terms.as_var(term) == Some(var));
                for term in places {
                    writer.alias(term, terms.var_name(var));
                }
            }
            let (ours, theirs) = unifier.split_at(unifier.partition_point(|(var, _)| var.index() < own_vars));
            let mut text = match (bindings(&writer, ours), bindings(&writer, theirs)) {
                (ours, _) if rule.neck.is_single_sided() && !ours.is_empty() => format!(" only if already {ours}"),
                _ if is_conditional => " only if the arguments already have this form".into(),
                (ours, theirs) if ours.is_empty() && theirs.is_empty() => String::new(),
                (ours, theirs) if ours.is_empty() => format!(" with {theirs}"),
                (ours, theirs) if theirs.is_empty() => format!(" gives {ours}"),
                (ours, theirs) => format!(" gives {ours}; in the clause, {theirs}"),
            };
            if let Some(stop) = &stop {
                text += if text.is_empty() { " " } else { "; " };
                text += &ending(view, &writer, stop);
            }
            ("✓", text)
        }
        HeadMatch::Unbound(var) => {
            ("✗", format!(" {} is unbound here, and `=>` does not bind it", code(writer.var_name(var))))
        }
        HeadMatch::Fails(Failure::Cycle(cycle), _) if rule.neck.is_single_sided() => {
            ("✗", format!(" {}", sentence(&cycle_reason(&writer, &cycle))))
        }
        HeadMatch::Fails(Failure::Cycle(cycle), _) => {
            ("⟳", format!(" matches only as a cyclic term: {}", sentence(&cycle_reason(&writer, &cycle))))
        }
        HeadMatch::Fails(Failure::Clash(clash), argument) => {
            let [ours, theirs] = [clash.left, clash.right].map(|term| code(&writer.write_operand(term, 999)));
            let through = if clash.through.is_empty() {
                String::new()
            } else {
                format!(", since {}", bindings(&writer, &clash.through))
            };
            ("✗", format!(" {}: {ours} against {theirs}{through}", rule.argument_name(key, argument)))
        }
    };
    let link = markdown::link(view.uris, program.file(id.file), clause.span().start, view.file);
    let dash = if outcome.is_empty() { "" } else { " —" };
    Some(format!("- {mark} {link} {}{dash}{outcome}", code(&writer.write(roots[0]))))
}

/// Why the clauses that are listed may not be those of a run.
fn caveat(program: &Program, parts: &[PredId]) -> &'static str {
    let mut files = parts.iter().filter(|&&part| !program.predicate(part).clauses.is_empty()).map(|part| part.file);
    let is_shared = parts.iter().any(|&part| program.predicate(part).flags.multifile);
    match files.next() {
        Some(first) if !is_shared && files.any(|other| !program.is_one_text(first, other)) => {
            " · several files define it, and a run has the clauses of only one"
        }
        _ if parts.iter().any(|&part| program.is_opaque(part)) => " · it may have other clauses when it runs",
        _ => "",
    }
}

/// How many clauses match a call, and a list of the first that do and that do not. `parts` are the pieces of the called
/// predicate, one for each file that has some of it.
pub(super) fn describe(analysis: &Analysis, view: Viewpoint, instance: &Instance, parts: &[PredId]) -> String {
    let program = &analysis.program;
    let matching: Vec<ClauseId> = parts.iter().flat_map(|&part| instance.matching(analysis, part)).collect();
    let total = program.clause_count(parts);
    let others = parts.iter().flat_map(|&part| program.clauses(part)).filter(|id| {
        // `matching` has the clauses of each file together and in order, so that run can be searched by bisection.
        let of_file = &matching[matching.iter().position(|other| other.file == id.file).unwrap_or(0)..];
        let of_file = &of_file[..of_file.partition_point(|other| other.file == id.file)];
        of_file.binary_search(id).is_err()
    });
    let mut shown: Vec<ClauseId> = matching
        .iter()
        .copied()
        .take(MOST_MATCHES)
        .chain(others.take(MOST_MISSES.min(total - matching.len())))
        .collect();
    shown.sort_by_key(|id| (parts.iter().position(|part| part.file == id.file), id.index));
    let mut text =
        format!("**{} of {total} {}**", matching.len(), if total == 1 { "clause matches" } else { "clauses match" });
    text += caveat(program, parts);
    text += "\n\n";
    text += &known(view.syntax, instance);
    text += &shown.iter().filter_map(|&id| row(analysis, view, instance, id)).collect::<Vec<_>>().join("\n");
    let left_out = [
        (matching.len().saturating_sub(MOST_MATCHES), "match"),
        ((total - matching.len()).saturating_sub(MOST_MISSES), "do not match"),
    ];
    for (count, verb) in left_out.into_iter().filter(|(count, _)| *count > 0) {
        text += &format!("\n- … and {count} more that {verb}");
    }
    text
}
