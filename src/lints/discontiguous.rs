//! `discontiguous`

use std::cell::OnceCell;

use rustc_hash::FxHashSet;

use super::checked::CheckedFile;
use super::lint::{Basis, Check, Diagnostic, Lint, Severity};
use crate::program::{BlindSpot, BlindSpotCause, ClauseId, Home, Neck, PredId};
use crate::syntax::{Edit, Span, System};
use crate::term::{Atom, Term, Terms, View, atoms};

pub(super) static LINT: Lint = Lint {
    code: "discontiguous",
    basis: Basis::Proved,
    severity: Severity::Warning,
    marks_unneeded: false,
    checks: &[Check::File(check_all)],
    explanation: r"The clauses of a predicate are not together.

SWI-Prolog warns, GNU Prolog drops the later clauses and Scryer the earlier ones. Trealla keeps all, so
there it is a hint. The clause between them often has a misspelt name or a missing argument.

```prolog
price(tea, 3).
cheap(tea).
price(milk, 2).
```

Move the clause, or declare the predicate with `:- discontiguous`.

```prolog
price(tea, 3).
price(milk, 2).
cheap(tea).
```

A predicate is left alone if a directive calls code that declares it. The fix that moves a clause takes
its comments along, and is not offered across a directive or in a file that an expansion hook may rewrite.
",
};

/// Past this many gaps in one predicate, the only fix is to declare it. Such a file is ordered by something else on
/// purpose, and each move takes a pass over the clauses between.
const MOST_MOVED: usize = 100;

/// How many rules are searched for declarations, starting from the directives. Code that declares predicates is a few
/// calls away, while `:- main.` leads to the whole program.
const MOST_SEARCHED: usize = 1000;

/// The names in calls of `discontiguous/1` and `multifile/1` that the directives of a file lead to.
/// `None` among them stands for a name that is computed. It is worked out when first needed.
#[derive(Default)]
struct DeclaredByCode(OnceCell<FxHashSet<Option<Atom>>>);

impl DeclaredByCode {
    fn has(&self, checked: CheckedFile, name: Atom) -> bool {
        let names = self.0.get_or_init(|| DeclaredByCode::find(checked));
        names.contains(&Some(name)) || names.contains(&None)
    }

    fn find(checked: CheckedFile) -> FxHashSet<Option<Atom>> {
        let program = checked.program;
        let mut clauses: Vec<ClauseId> =
            checked.clauses().filter(|&id| program.rule(id).neck == Neck::Directive).collect();
        let (mut names, mut seen, directives, mut done) =
            (FxHashSet::default(), FxHashSet::default(), clauses.len(), 0);
        while let Some(&id) = clauses.get(done).filter(|_| done < directives + MOST_SEARCHED) {
            let (terms, calls) =
                (&program.clause(id).terms, program.body(id).into_iter().flat_map(|body| body.calls()));
            let callees = calls.filter_map(|call| call.target.predicate()).filter(|&callee| seen.insert(callee));
            clauses.extend(
                callees.flat_map(|callee| program.clauses(callee)).filter(|&id| program.rule(id).body.is_some()),
            );
            // Such a call usually has a variable as its module, and is then no known goal.
            let declared = |term| match terms.view(term) {
                View::Compound(name, &[specs]) if matches!(name.as_str(), "discontiguous" | "multifile") => Some(specs),
                _ => None,
            };
            let is_written_out = |term| program.clause(id).directive() == Some(term);
            let specs: Vec<Term> = terms.iter().filter(|&term| !is_written_out(term)).filter_map(declared).collect();
            names.extend(specs.iter().flat_map(|&specs| named(terms, specs)));
            done += 1;
        }
        names
    }
}

/// The predicate names in a declaration's argument, with `None` for a variable in place of one.
fn named(terms: &Terms, specs: Term) -> Vec<Option<Atom>> {
    let (mut names, mut open) = (Vec::new(), vec![specs]);
    while let Some(term) = open.pop() {
        match terms.view(term) {
            View::Compound(atoms::COLON, &[_, inner]) | View::Compound(atoms::SLASH | atoms::SLASHES, &[inner, _]) => {
                open.push(inner)
            }
            View::Compound(_, parts) => open.extend(parts),
            View::Atom(name) => names.push(Some(name)),
            View::Var(_) => names.push(None),
            View::Literal(_) => {}
        }
    }
    names
}

/// Moves the run of clauses that starts at `after` behind `before`, with its comments.
///
/// It passes only plain clauses of other predicates. A directive may add clauses, depend on those so far, or change how
/// the later ones are compiled, as `meta_predicate/1` does. A head with a module prefix may be one of this very predicate.
fn moving(checked: CheckedFile, id: PredId, before: ClauseId, after: ClauseId) -> Option<Vec<Edit>> {
    let (program, source) = (checked.program, &checked.file.source);
    let [old, new] = [after, before].map(|id| program.clause(id));
    let is_passable = |other: ClauseId| {
        let is_another = |owner| program.predicate(owner).key != program.predicate(id).key;
        checked.is_plain(other) && program.owner(other).is_some_and(is_another)
    };
    let clauses = &program.predicate(id).clauses;
    let run = clauses[clauses.partition_point(|&index| index < after.index)..].iter().zip(after.index..);
    let (_, last) = run.take_while(|&(&index, expected)| index == expected).last()?;
    let end = source.end_with_comment(source.clauses[last as usize].span());
    let span = Span { start: source.start_with_comments(after.index as usize), end };
    // A hook acts on what follows it, with the predicates that are there by then, and may count what it sees.
    let may_expand = |spot: &BlindSpot| matches!(spot.cause, BlindSpotCause::Hook | BlindSpotCause::MissingFile);
    let is_safe = !checked.file.features.has_hooks
        && !program.blind_spots(checked.id).spots().iter().any(may_expand)
        && source.syntax_of(old) == source.syntax_of(new)
        && (before.index + 1..after.index).all(|index| is_passable(checked.clause_id(index)));
    let moved = source.slice(span).replace("\r\n", "\n").replace('\r', "\n");
    is_safe.then(|| vec![source.lines_after(new.span(), &moved), source.removal(span)])
}

fn check_all(checked: CheckedFile, out: &mut Vec<Diagnostic>) {
    let declared = DeclaredByCode::default();
    let several = checked.predicates().filter(|&id| checked.program.predicate(id).clauses.len() > 1);
    for id in several {
        check(checked, id, &declared, out);
    }
}

fn check(checked: CheckedFile, id: PredId, declared: &DeclaredByCode, out: &mut Vec<Diagnostic>) {
    let (program, file, predicate) = (checked.program, checked.file, checked.program.predicate(id));
    let source = &file.source;
    let is_test = matches!(predicate.home, Home::Unit(_)) && predicate.key.name.as_str() == "test";
    let is_allowed = || {
        program
            .parts(id)
            .iter()
            .map(|&part| program.predicate(part).flags)
            .any(|flags| flags.discontiguous || flags.multifile)
    };
    let is_hook = file.catalog().system(predicate.key).is_some();
    let (first, mut declaration) = (out.len(), None);
    for pair in predicate.clauses.windows(2).filter(|pair| pair[1] > pair[0] + 1) {
        let [before, after] = [pair[0], pair[1]].map(|index| checked.clause_id(index));
        let interrupts = |&other: &_| {
            program.rule(other).predicate.is_some() && checked.is_plain(other) && checked.is_loaded_with(other, after)
        };
        let Some(between) = (pair[0] + 1..pair[1]).map(|index| checked.clause_id(index)).find(interrupts) else {
            continue;
        };
        if is_test
            || is_hook
            || matches!(predicate.home, Home::Module(_))
            || checked.may_load_otherwise(id)
            || is_allowed()
            || declared.has(checked, predicate.key.name)
        {
            return;
        }
        if !program.checks_style("discontiguous", after)
            || !checked.is_loaded_with(before, after)
            || !checked.is_plain(after)
            || !checked.is_plain(before)
        {
            continue;
        }
        let name = predicate.shown();
        let message = format!(
            "this clause of {name} is apart from the one on line {}; some systems would drop clauses",
            checked.line(before)
        );
        let mut diagnostic = LINT.at(checked.head_span(after), message).related(
            checked.id,
            checked.head_span(before),
            "the clause before it",
        );
        diagnostic = diagnostic.related(checked.id, checked.head_span(between), "another predicate starts here");
        // Where a system drops some of the clauses, either fix brings them back, and so changes the answers.
        let keeps_all = matches!(file.system(), System::Swi | System::Trealla | System::Sicstus);
        let with_fix = if keeps_all { Diagnostic::safe_fix } else { Diagnostic::unsafe_fix };
        if let Some(edits) = (out.len() - first < MOST_MOVED).then(|| moving(checked, id, before, after)).flatten() {
            diagnostic = with_fix(diagnostic, format!("Move it to the other clauses of {name}"), edits);
        }
        let declaration = declaration.get_or_insert_with(|| {
            let start = source.start_with_comments(predicate.clauses[0] as usize);
            source.lines_before(start, &format!(":- discontiguous({name})."))
        });
        let diagnostic = with_fix(diagnostic, format!("Declare {name} discontiguous"), vec![declaration.clone()]);
        out.push(if file.system() == System::Trealla { diagnostic.into_hint() } else { diagnostic });
    }
}
