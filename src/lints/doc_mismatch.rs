//! `doc-mismatch`

mod determinism;
mod tags;

use super::cause::Cause;
use super::checked::CheckedFile;
use super::evidence::claims::{self, Contradiction};
use super::lint::{Basis, Check, Diagnostic, Lint, Severity};
use super::spelling;
use crate::analysis::Type;
use crate::program::{ClauseId, Header, Home, Key, Neck, Occurrence, OccurrenceRole, PredId, Sought, Target};
use crate::syntax::{Edit, quote_atom};

pub(super) static LINT: Lint = Lint {
    code: "doc-mismatch",
    basis: Basis::Likely,
    severity: Severity::Hint,
    marks_unneeded: false,
    checks: &[Check::File(check)],
    explanation: r"A PlDoc comment says something else than the clauses below it do.

The header may have another name or arity, or a type that the clauses never have. An `@arg` may name no argument.

```prolog
%!  tripple(+N, -M) is det.
triple(N, M) :- M is 3 * N.
```

Either may be wrong: the comment, or the code. Where both can be changed, both have a fix.

```prolog
%!  triple(+N, -M) is det.
triple(N, M) :- M is 3 * N.
```

The headers of a file that have another arity than their predicates get one report together.

`det` and `semidet` are questioned only where the cause can be named: two clauses answer the same input, the last goal lists the
values of an output, or every clause ends in `fail`. Tests that exclude each other count as one answer, and a choice point
that gives no second answer does not count.
",
};

/// How many directives may stand between a comment and its predicate, as `meta_predicate` and `det` do.
const MOST_DIRECTIVES: usize = 3;

fn check(checked: CheckedFile, out: &mut Vec<Diagnostic>) {
    let (file, headers) = (checked.file, checked.file.all_doc_headers());
    let next_clause = |(_, header): &(Key, &Header)| {
        file.source.clauses.partition_point(|clause| clause.span().end <= header.name.start)
    };
    for group in headers.chunk_by(|a, b| next_clause(a) == next_clause(b)) {
        tags::check(checked, next_clause(&group[0]), group, out);
        out.extend(misnamed(checked, next_clause(&group[0]), group));
        for &(key, header) in group.iter().filter(|(key, _)| file.doc_headers(*key).len() == 1) {
            let own = file.find(Home::File, key).map(|index| PredId { file: checked.id, index });
            if let Some(id) = own.and_then(|id| checked.program.closed(checked.program.target_of(id))) {
                out.extend(arguments(checked, id, header).or_else(|| determinism::check(checked, id, header)));
            }
        }
    }
}

/// The last header before a predicate that has none, if no header there is for anything that exists.
fn misnamed(checked: CheckedFile, next: usize, group: &[(Key, &Header)]) -> Option<Diagnostic> {
    let (program, file, &(key, header)) = (checked.program, checked.file, group.last()?);
    let is_for_something = |&(key, _): &(Key, &Header)| {
        file.is_exported(key) || program.resolve(checked.id, None, None, key) != Target::Undefined
    };
    let following = (next..file.rules.len()).take(MOST_DIRECTIVES + 1).map(|index| checked.clause_id(index as u32));
    let (first, id) = following.into_iter().find_map(|id| Some((id, program.owner(id)?)))?;
    let predicate = program.predicate(id);
    if !header.has_claims(&file.source)
        || !file.doc_headers(predicate.key).is_empty()
        || predicate.clauses[0] != first.index
        || predicate.flags.broken
        || !checked.is_plain(first)
        || group.iter().any(is_for_something)
    {
        return None;
    }
    let (name, written) = (quote_atom(predicate.key.name), program.head_args(first).len());
    let message = format!(
        "this header is for {}, and the predicate below it is {}.",
        key.shown(key.arity as usize > header.arguments.len()),
        predicate.shown()
    );
    let diagnostic = LINT.at(header.name, message).related(checked.id, checked.head_span(first), "the predicate");
    if key.name == predicate.key.name {
        let lacks_slashes =
            predicate.flags.nonterminal && key.arity as usize == written && header.arguments.len() == written;
        let end = header.arguments.last().map_or(header.name.end, |last| last.end + 1);
        return Some(if lacks_slashes {
            diagnostic
                .caused_by(Cause::GrammarHeaders)
                .unsafe_fix("Add `//` to the header", vec![Edit::insert(end, "//")])
        } else {
            diagnostic.caused_by(Cause::StaleHeaders)
        });
    }
    let is_spelt_alike = spelling::nearest(key.name.as_str(), [predicate.key.name.as_str()].into_iter()).is_some();
    if !is_spelt_alike && !has_same_variables(checked, header, first) {
        return None;
    }
    let diagnostic =
        diagnostic.possible_fix(format!("Change the header to `{name}`"), vec![Edit::new(header.name, name)]);
    let head = Occurrence {
        term: program.rule(first).head?,
        key: predicate.key,
        module: None,
        role: OccurrenceRole::Head,
        target: program.target_of(id),
        is_guess: false,
    };
    let is_in_module = checked.file.module.is_some() && predicate.home == Home::File;
    let is_public =
        checked.file.is_exported(predicate.key) || program.is_reached_from_outside(checked.id, predicate.key.name);
    if key.arity != predicate.key.arity || (is_in_module && is_public) {
        return Some(diagnostic);
    }
    let sought = Sought::new(program, first, head);
    let uses = match is_in_module {
        true => program.scope(checked.id).members.iter().flat_map(|&file| sought.in_file(program, file)).collect(),
        false => sought.everywhere(program),
    };
    let is_local = uses.iter().all(|(clause, found)| clause.file == checked.id && !found.is_guess);
    let edits = uses
        .iter()
        .map(|&(clause, found)| Edit::new(program.clause(clause).name_span(found.term), quote_atom(key.name)));
    Some(if is_local {
        diagnostic.possible_fix(format!("Rename {} to `{}`", predicate.shown(), key.name), edits.collect())
    } else {
        diagnostic
    })
}

/// Whether the head has the header's variables, in two places or more and in all of them.
fn has_same_variables(checked: CheckedFile, header: &Header, id: ClauseId) -> bool {
    let (terms, args) = (&checked.program.clause(id).terms, checked.program.head_args(id));
    let is_same = |(n, &arg)| {
        terms
            .as_var(arg)
            .zip(header.argument(&checked.file.source, n))
            .is_some_and(|(var, own)| terms.var_name(var).as_str() == own.name)
    };
    args.len() > 1 && args.len() == header.arguments.len() && args.iter().enumerate().all(is_same)
}

/// A type that no answer has, or an output that a `=>` head only compares.
fn arguments(checked: CheckedFile, id: PredId, header: &Header) -> Option<Diagnostic> {
    let (program, source) = (checked.program, &checked.file.source);
    (0..header.arguments.len()).find_map(|n| {
        let documented = header.argument(source, n).filter(|own| own.mode != ":")?;
        let compares = |&clause: &ClauseId| {
            program.rule(clause).neck == Neck::Ssu
                && program.clause(clause).terms.as_var(program.head_args(clause)[n]).is_none()
        };
        if let Some(clause) = program.clauses(id).take_while(|_| documented.mode.starts_with('-')).find(compares) {
            let message = format!(
                "`{}` is documented as an output, and a `=>` head binds nothing. So this rule is skipped.",
                documented.name
            );
            return Some(LINT.at(program.clause(clause).span_of(program.head_args(clause)[n]), message).related(
                checked.id,
                header.signature,
                "the header",
            ));
        }
        let claimed =
            Some(Type::declared(&claims::documented_type(checked.file, documented.ty))).filter(|ty| !ty.is_any())?;
        let found = checked.analysis.answer_type(id, n)?;
        let contradiction = claims::contradiction(&found, &claimed)?;
        // An input of the same family may be what the clauses convert.
        if contradiction == Contradiction::Weak && !documented.mode.starts_with('-') {
            return None;
        }
        let (place, new) = (header.type_span(source, n)?, found.cut(1).in_header());
        let message = format!(
            "`{}` is documented as `{}`, and in every answer it is {}.",
            documented.name,
            documented.ty,
            found.down_to_conflict(&claimed).0.phrase()
        );
        Some(LINT.at(place, message).possible_fix(format!("Change the header to `{new}`"), vec![Edit::new(place, new)]))
    })
}
