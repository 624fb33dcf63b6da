//! `stray-clause`

use super::checked::CheckedFile;
use super::evidence::typos::{self, Typo};
use super::evidence::vocabulary;
use super::lint::{Basis, Check, Diagnostic, Lint, Severity};
use super::searched::Searched;
use crate::program::{ClauseId, Goal, Key, Neck, PredId, Predicate, PredicateFlags};
use crate::syntax::{Edit, Form, Span, chars, quote_atom};
use crate::term::{Term, atoms};

pub(super) static LINT: Lint = Lint {
    code: "stray-clause",
    basis: Basis::Likely,
    severity: Severity::Warning,
    marks_unneeded: false,
    checks: &[Check::SearchedFile(check)],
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

A clause that only hands its arguments on to the other predicate is left alone. This also reports a goal that
stands indented under a rule, and has become a clause because a full stop was typed for a comma.
",
};

/// For how many clauses of a file the program is searched for a use. Each takes a search of all its files.
const MOST_SUSPECTS: usize = 100;

/// The only clause of a predicate, beside a clause of one that is nearly the same.
struct Stray<'a> {
    checked: CheckedFile<'a>,
    id: ClauseId,
    other: ClauseId,
    own: PredId,
    meant: PredId,
    /// The other predicate has a clause on each side of it.
    is_between: bool,
    /// `None` if only the arity differs.
    typo: Option<Typo>,
}

fn check(checked: CheckedFile, searched: &Searched, out: &mut Vec<Diagnostic>) {
    let suspects = searched.clauses.iter().filter_map(|&id| Stray::at(checked, id)).filter(|stray| !stray.is_meant());
    out.extend(suspects.take(MOST_SUSPECTS).filter(Stray::is_unused).filter_map(|stray| stray.describe()));
    out.extend(searched.clauses.iter().filter_map(|&id| cut_off(checked, id)));
}

/// Whether no empty line parts a clause from the one before it.
fn touches_previous(checked: CheckedFile, id: ClauseId) -> bool {
    let gap = checked.file.source.slice(checked.file.source.gap_before(id.index as usize)).replace("\r\n", "\n");
    let mut lines = gap.split(chars::is_newline);
    lines.next_back();
    lines.skip(1).all(|line| !line.trim().is_empty())
}

/// `None` for two predicates that are not nearly the same.
fn difference(own: Key, other: Key, is_between: bool) -> Option<Option<Typo>> {
    if own.name == other.name || own.arity != other.arity {
        return (own.name == other.name && (1..=2).contains(&own.arity.abs_diff(other.arity))).then_some(None);
    }
    let (written, meant) = (own.name.as_str(), other.name.as_str());
    let differs_at_start = meant.len() >= 8 && (written.get(1..) == Some(meant) || meant.get(1..) == Some(written));
    // One other letter often makes another word, as `lives` is beside `likes`.
    let is_slip = |&typo: &Typo| {
        typo == Typo::Typical || (typo == Typo::Possible && (written.len() != meant.len() || meant.len() >= 8))
    };
    let typo = typos::typo(written, meant).filter(is_slip).or(differs_at_start.then_some(Typo::Possible));
    let is_near = || {
        is_between
            && meant.len() > 3
            && !written.ends_with(|c: char| c.is_ascii_digit())
            && strsim::osa_distance(written, meant) == 1
    };
    typo.or_else(|| is_near().then_some(Typo::Faint)).map(Some)
}

impl<'a> Stray<'a> {
    fn at(checked: CheckedFile<'a>, id: ClauseId) -> Option<Stray<'a>> {
        let program = checked.program;
        let own = program.owner(id).filter(|&own| program.predicate(own).clauses.len() == 1)?;
        let neighbours = [id.index.checked_sub(1), Some(id.index + 1)].map(|index| {
            let other = checked.clause_id(index.filter(|&index| (index as usize) < checked.file.rules.len())?);
            Some((other, program.owner(other)?))
        });
        let is_between = matches!(neighbours, [Some((_, before)), Some((_, after))] if before == after);
        neighbours.into_iter().flatten().find_map(|(other, meant)| {
            let typo = difference(program.predicate(own).key, program.predicate(meant).key, is_between)?;
            let is_beside = program.predicate(own).home == program.predicate(meant).home
                && checked.is_whole(other)
                && (is_between || touches_previous(checked, id.max(other)));
            is_beside.then_some(Stray { checked, id, other, own, meant, is_between, typo })
        })
    }

    fn predicates(&self) -> [&'a Predicate; 2] {
        [self.own, self.meant].map(|id| self.checked.program.predicate(id))
    }

    /// Whether the clause is declared, documented or a way into the other predicate.
    fn is_meant(&self) -> bool {
        let (program, file, [own, _]) = (self.checked.program, self.checked.file, self.predicates());
        let mut calls = program.body(self.id).into_iter().flat_map(Goal::calls);
        let is_general =
            program.rule(self.id).head.is_some_and(|head| program.clause(self.id).terms.is_most_general(head));
        let is_wrapper =
            (is_general || self.id < self.other) && calls.any(|call| call.target.predicate() == Some(self.meant));
        own.flags != (PredicateFlags { nonterminal: own.flags.nonterminal, ..PredicateFlags::default() })
            || (is_wrapper && (is_general || !self.is_between))
            || !self.checked.is_plain(self.id)
            || file.is_exported(own.key)
            || !file.doc_headers(own.key).is_empty()
            || program.is_hook(self.own)
    }

    /// Whether a clause of another predicate calls this one, or has a term that may stand for it.
    fn is_mentioned(&self, id: PredId) -> bool {
        let (program, key) = (self.checked.program, self.checked.program.predicate(id).key);
        let may_name = |clause: ClauseId, term: Term| {
            let mut calls = program.body(clause).into_iter().flat_map(Goal::calls);
            match calls.find(|call| call.callee == term) {
                Some(call) => call.key == key,
                None if program.rule(clause).head == Some(term) => false,
                // With fewer arguments, it may be a closure for the namesake.
                None => self.typo.is_some() || program.clause(clause).terms.args(term).len() == key.arity as usize,
            }
        };
        let members = program.scope(id.file).members.iter();
        let mut places = members.flat_map(|&file| vocabulary::terms_named(program, file, key.name));
        places.any(|(clause, term)| program.owner(clause) != Some(id) && may_name(clause, term))
    }

    fn is_unused(&self) -> bool {
        let [own, meant] = self.predicates();
        (meant.clauses.len() > 1 || self.checked.file.is_exported(meant.key) || self.is_mentioned(self.meant))
            && !self.is_mentioned(self.own)
            && !self.checked.program.is_reached_from_outside(self.id.file, own.key.name)
    }

    fn describe(&self) -> Option<Diagnostic> {
        let (checked, program, [own, meant]) = (self.checked, self.checked.program, self.predicates());
        let clause = program.clause(self.id);
        let head = program.rule(self.id).head.filter(|&head| clause.form(head) == Form::Plain)?;
        // In a file that is no module, a query may call anything. Between two clauses, `discontiguous` warns already.
        let is_strong = !self.is_between
            && meant.clauses.len() > 1
            && (checked.file.module.is_some() || self.typo == Some(Typo::Typical));
        let message = format!(
            "this clause is probably meant for {}. It defines {}, which nothing calls.",
            meant.shown(),
            own.shown()
        );
        let diagnostic = LINT.at(checked.head_span(self.id), message).warning_if(is_strong);
        let diagnostic =
            diagnostic.related(self.id.file, checked.head_span(self.other), format!("a clause of {}", meant.shown()));
        let change = |span, text: &str| Some((format!("Change to `{text}`"), Edit::new(span, text)));
        let has_same_arguments = program.head_args(self.id).len() == program.head_args(self.other).len();
        let fix = match program.rule(self.id).neck {
            _ if self.typo.is_some() => change(clause.name_span(head), &quote_atom(meant.key.name)),
            Neck::Rule if has_same_arguments => change(clause.name_span(clause.root), "-->"),
            Neck::Grammar if has_same_arguments => change(clause.name_span(clause.root), ":-"),
            Neck::Fact if has_same_arguments => {
                Some(("Make it a grammar rule".into(), Edit::insert(clause.outer_span(clause.root).end, " --> []")))
            }
            _ => fit_arguments(checked, self.id, head, self.other),
        };
        Some(fix.into_iter().fold(diagnostic, |all, (title, edit)| all.unsafe_fix(title, vec![edit])))
    }
}

/// Adds or removes the one argument without which the two heads are most alike.
fn fit_arguments(checked: CheckedFile, id: ClauseId, head: Term, other: ClauseId) -> Option<(String, Edit)> {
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
fn cut_off(checked: CheckedFile, id: ClauseId) -> Option<Diagnostic> {
    let (program, source) = (checked.program, &checked.file.source);
    let previous = checked.clause_id(id.index.checked_sub(1).filter(|_| program.rule(id).neck == Neck::Fact)?);
    let is_indented =
        |offset: u32| source.text()[..offset as usize].ends_with([' ', '\t']) && source.starts_line(offset);
    let (above, start) = (program.clause(previous).span(), program.clause(id).span().start);
    let continues_it = matches!(program.rule(previous).neck, Neck::Rule | Neck::Ssu | Neck::Grammar)
        && is_indented(start)
        && !is_indented(above.start)
        && touches_previous(checked, id)
        && checked.is_whole(previous)
        && source.indent_at(above.end) == source.indent_at(start);
    let predicate = program.predicate(program.owner(id).filter(|_| continues_it)?);
    let names = |id: ClauseId| program.clause(id).terms.vars().map(move |var| program.clause(id).terms.var_name(var));
    let shares_variable = names(id).any(|name| name != atoms::UNDERSCORE && names(previous).any(|other| other == name));
    let stop = Span { start: above.end - 1, end: above.end };
    (shares_variable || checked.file.catalog().system(predicate.key).is_some()).then(|| {
        let message = format!(
            "this is probably the last goal of the rule above. The full stop before it makes it a clause of {}.",
            predicate.shown()
        );
        let diagnostic = LINT.at(checked.head_span(id), message).related(id.file, stop, "the rule ends here");
        diagnostic.unsafe_fix("Change the full stop to a comma", vec![Edit::new(stop, ",")])
    })
}
