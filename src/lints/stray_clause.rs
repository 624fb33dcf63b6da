//! `stray-clause`

use std::cell::OnceCell;

use rustc_hash::FxHashSet;

use super::checked::Checked;
use super::evidence::typos;
use super::lint::{Basis, Check, Diagnostic, Lint, Severity};
use super::searched::Searched;
use crate::program::{ClauseId, Flags, Goal, Key, Neck, PredId, Target};
use crate::syntax::{Edit, Form, Span, quote_atom};
use crate::term::{Term, View, atoms};

pub(super) static LINT: Lint = Lint {
    code: "stray-clause",
    basis: Basis::Likely,
    severity: Severity::Warning,
    marks_unneeded: false,
    checks: &[Check::Searched(check)],
    explanation: r"A clause stands among those of a predicate, but has another arity or spelling, and nothing calls it.

It makes a predicate of its own, so the calls that it was written for never try it.

```prolog
shade(dawn, pink).
shade(noon, white).
shade(grey).
```

Give it the same name and arguments. If it is meant as it is, export it, document it, or set it apart by an empty line.

```prolog
shade(dawn, pink).
shade(noon, white).
shade(dusk, grey).
```

A clause that only hands its arguments on to the other predicate is left alone. This also reports an indented `!.`
or `true.` after a rule, whose full stop was meant as a comma.
",
};

/// What the clauses of a namespace may call: the keys of calls, and names that stand as data.
fn mentioned(checked: Checked) -> FxHashSet<(Key, bool)> {
    let (program, mut all) = (checked.program, FxHashSet::default());
    for &file in program.scope(checked.id).members.iter() {
        for id in (0..program.file(file).rules.len() as u32).map(|index| ClauseId { file, index }) {
            let (terms, mut taken) = (&program.clause(id).terms, Vec::from_iter(program.rule(id).head));
            for call in program.body(id).into_iter().flat_map(Goal::calls) {
                taken.push(call.callee);
                all.extend((call.target.predicate() != program.owner(id)).then_some((call.key, true)));
            }
            taken.sort_unstable();
            let data =
                terms.iter().filter(|term| taken.binary_search(term).is_err()).filter_map(|term| terms.callable(term));
            all.extend(data.map(|(name, args)| (Key::new(name, args.len()), false)));
        }
    }
    all
}

/// Whether no empty line parts a clause from the one before it.
fn touches_previous(checked: Checked, index: u32) -> bool {
    let mut lines = checked.file.source.slice(checked.file.source.gap_before(index as usize)).split('\n');
    lines.next_back();
    lines.skip(1).all(|line| !line.trim().is_empty())
}

fn check(checked: Checked, searched: &Searched, out: &mut Vec<Diagnostic>) {
    let (program, mentions) = (checked.program, OnceCell::new());
    for &id in &searched.clauses {
        let Some(own) = program.owner(id).filter(|&own| program.predicate(own).clauses.len() == 1) else { continue };
        let key = program.predicate(own).key;
        let neighbour = |index: Option<u32>, gap: u32| {
            let other = checked.clause_id(index.filter(|&index| (index as usize) < checked.file.rules.len())?);
            let predicate = program.predicate(program.owner(other)?);
            let is_alike = is_alike(key, predicate.key) && predicate.home == program.predicate(own).home;
            (is_alike && checked.is_whole(other)).then(|| (other, touches_previous(checked, gap)))
        };
        let (before, after) =
            (neighbour(id.index.checked_sub(1), id.index), neighbour(Some(id.index + 1), id.index + 1));
        let is_between = before.zip(after).is_some_and(|(one, other)| program.owner(one.0) == program.owner(other.0));
        let Some((other, _)) = before.into_iter().chain(after).find(|&(_, touches)| touches || is_between) else {
            continue;
        };
        if is_meant(checked, id, own, other) {
            continue;
        }
        let mentions = mentions.get_or_init(|| mentioned(checked));
        let is_used = |key: Key| {
            mentions.contains(&(key, true))
                || (0..=key.arity).any(|arity| mentions.contains(&(Key { arity, ..key }, false)))
        };
        let is_called = match program.owner(other).map(|other| program.predicate(other).key) {
            // The bare name may stand for either.
            Some(other) if other.name == key.name => {
                mentions.contains(&(key, true)) || mentions.contains(&(key, false))
            }
            _ => is_used(key),
        };
        let has_company = program.owner(other).is_some_and(|other| {
            program.predicate(other).clauses.len() > 1
                || is_used(program.predicate(other).key)
                || checked.file.is_exported(program.predicate(other).key)
        });
        if !is_called && has_company && !program.is_reached_from_outside(checked.id, key.name) {
            out.extend(describe(checked, id, other, is_between));
        }
    }
    out.extend(searched.clauses.iter().filter_map(|&id| cut_off(checked, id)));
}

fn is_alike(own: Key, other: Key) -> bool {
    let (name, other_name) = (own.name.as_str(), other.name.as_str());
    let is_misspelt = || {
        let is_long = name.len() >= 8 && name.len().abs_diff(other_name.len()) == 1;
        typos::typo(name, other_name).is_some()
            || (is_long
                && [name, other_name]
                    .iter()
                    .any(|long| long.get(1..).is_some_and(|rest| rest == name || rest == other_name)))
    };
    if own.name == other.name {
        (1..=2).contains(&own.arity.abs_diff(other.arity))
    } else {
        own.arity == other.arity && is_misspelt()
    }
}

/// Whether the clause is declared, documented or a way into the other predicate.
fn is_meant(checked: Checked, id: ClauseId, own: PredId, other: ClauseId) -> bool {
    let (program, predicate) = (checked.program, checked.program.predicate(own));
    let calls = |from: ClauseId, to: ClauseId| {
        program.body(from).is_some_and(|body| body.calls().any(|call| call.target.predicate() == program.owner(to)))
    };
    let is_wrapper =
        calls(id, other) && program.rule(id).head.is_some_and(|head| program.clause(id).terms.is_most_general(head));
    predicate.flags != (Flags { nonterminal: predicate.flags.nonterminal, ..Flags::default() })
        || is_wrapper
        || calls(other, id)
        || !checked.is_plain(id)
        || checked.file.is_exported(predicate.key)
        || !checked.file.doc_headers(predicate.key).is_empty()
        || program.is_hook(own)
}

fn describe(checked: Checked, id: ClauseId, other: ClauseId, is_between: bool) -> Option<Diagnostic> {
    let (program, clause) = (checked.program, checked.program.clause(id));
    let [own, meant] = [program.predicate(program.owner(id)?), program.predicate(program.owner(other)?)];
    let head = program.rule(id).head.filter(|&head| clause.form(head) == Form::Plain)?;
    let message = format!(
        "this clause is probably meant for {}. It defines {}, which nothing calls.",
        meant.shown(),
        own.shown()
    );
    let diagnostic = LINT.at(checked.head_span(id), message).related(
        id.file,
        checked.head_span(other),
        format!("a clause of {}", meant.shown()),
    );
    // In a file that is no module, a query may call anything. Between two clauses, `discontiguous` warns already.
    let is_strong =
        !is_between && meant.clauses.len() > 1 && (checked.file.module.is_some() || own.key.name != meant.key.name);
    let diagnostic = diagnostic.warning_if(is_strong);
    let [neck, usual] = [id, other].map(|id| program.rule(id).neck);
    Some(match (neck, usual) {
        _ if own.key.name != meant.key.name => {
            let name = quote_atom(meant.key.name);
            diagnostic.unsafe_fix(format!("Change to `{name}`"), vec![Edit::new(clause.name_span(head), name)])
        }
        (Neck::Rule, Neck::Grammar) | (Neck::Grammar, Neck::Rule)
            if program.head_args(id).len() == program.head_args(other).len() =>
        {
            let neck = if usual == Neck::Grammar { "-->" } else { ":-" };
            diagnostic.unsafe_fix(format!("Change to `{neck}`"), vec![Edit::new(clause.name_span(clause.root), neck)])
        }
        _ => match fit_arguments(checked, id, head, other) {
            Some((title, edit)) => diagnostic.unsafe_fix(title, vec![edit]),
            None => diagnostic,
        },
    })
}

/// Adds or removes the one argument without which the two heads are most alike.
fn fit_arguments(checked: Checked, id: ClauseId, head: Term, other: ClauseId) -> Option<(String, Edit)> {
    let (program, source) = (checked.program, &checked.file.source);
    let spans = |id| program.head_args(id).iter().map(|&arg| program.clause(id).outer_span(arg)).collect::<Vec<Span>>();
    let (own, usual) = (spans(id), spans(other));
    let (long, short) = if own.len() > usual.len() { (&own, &usual) } else { (&usual, &own) };
    let likeness = |&skipped: &usize| {
        let rest = long.iter().enumerate().filter(|&(n, _)| n != skipped).map(|(_, &span)| source.slice(span));
        let pairs = rest.zip(short.iter().map(|&span| source.slice(span)));
        pairs.map(|(one, other)| one.bytes().zip(other.bytes()).take_while(|(a, b)| a == b).count()).sum::<usize>()
    };
    let n = (0..long.len()).max_by_key(likeness).filter(|_| long.len() == short.len() + 1)?;
    let end = program.clause(id).span_of(head).end;
    Some(match (own.len() > usual.len(), own.get(n), own.last()) {
        (true, ..) if own.len() == 1 => {
            ("Remove the argument".into(), Edit::new(Span { start: program.clause(id).name_span(head).end, end }, ""))
        }
        (true, ..) => (format!("Remove argument {}", n + 1), source.item_removal(&own, n)),
        (false, Some(next), _) => (format!("Add `_` as argument {}", n + 1), Edit::insert(next.start, "_, ")),
        (false, None, Some(last)) => (format!("Add `_` as argument {}", n + 1), Edit::insert(last.end, ", _")),
        (false, None, None) => ("Add `_` as its argument".into(), Edit::insert(end, "(_)")),
    })
}

/// The last goal of a body that a full stop has made a clause: it is indented like the goal above it, and is a call.
fn cut_off(checked: Checked, id: ClauseId) -> Option<Diagnostic> {
    let (program, source, clause) = (checked.program, &checked.file.source, checked.program.clause(id));
    let previous = checked.clause_id(id.index.checked_sub(1).filter(|_| program.rule(id).neck == Neck::Fact)?);
    let is_indented =
        |offset: u32| source.text()[..offset as usize].ends_with([' ', '\t']) && source.starts_line(offset);
    let (above, start) = (program.clause(previous).span(), clause.span().start);
    if !matches!(program.rule(previous).neck, Neck::Rule | Neck::Ssu | Neck::Grammar)
        || !is_indented(start)
        || is_indented(above.start)
        || !touches_previous(checked, id.index)
        || !checked.is_whole(previous)
        || source.indent_at(above.end) != source.indent_at(start)
    {
        return None;
    }
    let predicate = program.predicate(program.owner(id)?);
    let is_builtin = checked.file.catalog().system(predicate.key).is_some()
        || matches!(clause.terms.view(clause.root), View::Atom(atoms::CUT));
    let names = |id: ClauseId| program.clause(id).terms.vars().map(move |var| program.clause(id).terms.var_name(var));
    let shares_variable = names(id).any(|name| name != atoms::UNDERSCORE && names(previous).any(|other| other == name));
    let is_call =
        is_builtin || shares_variable || program.resolve(id.file, None, None, predicate.key) == Target::Undefined;
    let stop = Span { start: above.end - 1, end: above.end };
    is_call.then(|| {
        LINT.at(
            checked.head_span(id),
            format!(
                "this is probably the last goal of the rule above. The full stop before it makes it a clause of {}.",
                predicate.shown()
            ),
        )
        .related(id.file, stop, "the rule ends here")
        .unsafe_fix("Change the full stop to a comma", vec![Edit::new(stop, ",")])
    })
}
