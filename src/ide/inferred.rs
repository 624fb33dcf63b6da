//! What the analysis knows of instantiation and types, in words: of a variable, and as a predicate's signature.

use super::clause_matches::LONGEST_TERM;
use super::documentation::head;
use super::markdown::{block, code};
use crate::analysis::{Analysis, ChoicePoint, Determinism, Known, Mode, Signature, TermRef, Type};
use crate::program::{ClauseId, PredId, Program};
use crate::syntax::Writer;
use crate::term::Term;

fn written(program: &Program, id: ClauseId, term: Term) -> String {
    let clause = program.clause(id);
    Writer::new(program.file(id.file).source.syntax_of(clause), &clause.terms)
        .spaced()
        .limited(LONGEST_TERM)
        .write(term)
}

/// What is known of the variable at `term` before its goal and after it, as a sentence.
pub(super) fn variable(analysis: &Analysis, id: ClauseId, term: Term) -> Option<String> {
    let (found, name) = (analysis.variable(id, term), written(&analysis.program, id, term));
    let shown = |known: Known| {
        code(&match known {
            Known::Unbound => format!("{name}: unbound"),
            Known::Ground => format!("{name}: ground"),
            Known::Typed(ty) => format!("{name}: {}", ty.notation()),
            Known::Equal(value) => format!("{name} = {}", written(&analysis.program, id, value)),
        })
    };
    let goes_wrong = analysis.faults(id).iter().any(|fault| Some(fault.goal) == found.goal);
    Some(match (found.before, found.after.filter(|_| found.after != found.before && !goes_wrong)) {
        (Some(before), Some(after)) => format!("{} here, and {} after this goal.", shown(before), shown(after)),
        (Some(before), None) => format!("{} here.", shown(before)),
        (None, after) if found.goal.is_some() => format!("{} after this goal.", shown(after?)),
        (None, after) => format!("{} when this clause succeeds.", shown(after?)),
    })
}

/// The lines of a signature, as in PlDoc. An argument is `+list`, or `+Name:list` if there are `names`.
pub(super) fn lines(analysis: &Analysis, id: PredId, names: Option<&[String]>) -> Vec<String> {
    let (program, predicate) = (&analysis.program, analysis.program.predicate(id));
    let Some((signature, determinism)) = analysis.signature(id) else { return Vec::new() };
    let are_facts = has_only_facts(program, id);
    let line = |mode: &dyn Fn(usize) -> Mode, suffix: &str| {
        let argument = |(n, ty): (usize, &Type)| {
            // The atoms in a table of facts are data that may change, so the type is `atom` rather than a list of them.
            // The same goes for an argument of either mode, as in a query over such a table.
            let ty = if are_facts || mode(n) == Mode::Either { ty.with_any_atoms() } else { *ty };
            let sign = match (predicate.meta.get(n).and_then(|meta| meta.extra()), mode(n)) {
                (Some(_), _) => ":",
                (_, Mode::In) => "+",
                (_, Mode::Out) => "-",
                (_, Mode::Either) => "?",
            };
            match names.and_then(|names| names.get(n)) {
                Some(name) if ty.is_any() => format!("{sign}{name}"),
                Some(name) => format!("{sign}{name}:{}", ty.in_header()),
                None if sign == ":" => ":goal".into(),
                None => format!("{sign}{}", ty.notation()),
            }
        };
        let arguments: Vec<String> = signature.types.iter().enumerate().map(argument).collect();
        head(predicate.key.name, &arguments, predicate.flags.nonterminal) + suffix
    };
    let general = || line(&|_| Mode::Either, "");
    let moded = |suffix| line(&|n| signature.mode(n), suffix);
    // Facts can be asked in any direction, and so can a predicate that takes nothing as input.
    match determinism {
        _ if are_facts && !has_input(signature) => vec![general()],
        Determinism::Open(_) if are_facts || !has_input(signature) => vec![general()],
        Determinism::Open(_) => vec![moded("")],
        _ if are_facts => vec![general(), moded(" is semidet")],
        Determinism::Det => vec![moded(" is det")],
        Determinism::Semidet => vec![moded(" is semidet")],
    }
}

fn has_only_facts(program: &Program, id: PredId) -> bool {
    program.clauses(id).all(|clause| program.rule(clause).body.is_none())
}

fn has_input(signature: &Signature) -> bool {
    (0..signature.types.len()).any(|n| signature.mode(n) == Mode::In)
}

fn reason(program: &Program, own: PredId, choice: ChoicePoint) -> Option<String> {
    let line =
        |place: TermRef| place.locate(program).map(|(file, span)| program.file(file).source.position(span.start).0);
    Some(match choice {
        ChoicePoint::Clauses(..) if has_only_facts(program, own) => return None,
        ChoicePoint::Clauses(first, second, by) => {
            let lines = match (line(first)?, line(second)?) {
                (first, second) if first == second => format!("two clauses on line {first}"),
                (first, second) => format!("the clauses on lines {first} and {second}"),
            };
            match by.filter(|&n| n > 0) {
                Some(n) => format!("{lines} differ in argument {}, and not every system looks past the first", n + 1),
                None => format!("{lines} can both match, and the first has no cut"),
            }
        }
        ChoicePoint::Branches(place) => format!("the `;` on line {} is no if-then-else", line(place)?),
        ChoicePoint::Goal(place) => {
            let goal = code(&written(program, place.clause(program)?, place.term));
            format!("{goal} on line {} may leave one", line(place)?)
        }
        ChoicePoint::Unknown => return None,
    })
}

/// The inferred signature of a predicate, and why a call may leave a choice point.
pub(super) fn signature(analysis: &Analysis, id: PredId) -> Option<String> {
    let (signature, determinism) = analysis.signature(id)?;
    let why = if let Determinism::Open(choice) = *determinism { reason(&analysis.program, id, choice) } else { None };
    let is_proved = !matches!(determinism, Determinism::Open(_)) && !has_only_facts(&analysis.program, id);
    let is_telling = is_proved || signature.types.iter().any(Type::is_telling);
    let inferred = is_telling.then(|| format!("Inferred:\n{}", block(&lines(analysis, id, None).join("\n"))));
    let parts: Vec<String> =
        inferred.into_iter().chain(why.map(|why| format!("A call may leave a choice point: {why}."))).collect();
    (!parts.is_empty()).then(|| parts.join("\n\n"))
}
