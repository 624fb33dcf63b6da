//! Text that reads as a term, but not as the clause that its author means.
//!
//! ```prolog
//! kin(X, Y) :-            % not finished, so the next fact is read as its body
//! parent(tom, bob).
//!
//! fruit(plum),            % a comma for a full stop
//! nut(pecan).
//!
//! happy(X) : rich(X).     % a colon for a neck
//! ```
//!
//! The term stays as Prolog reads it. The predicates that it was meant to add to count as broken,
//! so that nothing is said of their calls.

use std::cell::OnceCell;

use super::rule::{ClauseParts, Neck};
use crate::program::catalog::tables::Catalog;
use crate::program::indicator::{Key, strip_module};
use crate::syntax::chars::is_newline;
use crate::syntax::{Form, Placed, Source, Span};
use crate::term::{Term, View, atoms};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Slip {
    /// The clause stops after `last`, and takes in the one that starts with `next`.
    Unfinished { last: Span, next: Term },
    /// A conjunction stands where a head belongs.
    Comma(Term),
    /// A colon follows the head. Unless `is_refused`, that makes a fact of another module.
    Colon { term: Term, is_refused: bool },
}

impl Slip {
    /// Whether the clause loads, and may be meant as it is read.
    pub fn may_be_meant(self) -> bool {
        matches!(self, Slip::Colon { is_refused: false, .. })
    }
}

/// A slip, and the heads that were meant.
pub(super) struct Misread {
    pub slip: Slip,
    pub heads: Vec<(Term, Key)>,
}

pub(super) struct Finder<'a> {
    source: &'a Source,
    /// How many rules have an indented body, and how many have one at the margin.
    habit: OnceCell<[usize; 2]>,
}

/// The blanks before `offset`, if nothing else is on its line. [`Source::indent_at`] would index the
/// lines of every file that is read.
fn indentation(source: &Source, offset: u32) -> Option<&str> {
    let before = &source.text()[..offset as usize];
    let (rest, blanks) = before.split_at(before.trim_end_matches([' ', '\t']).len());
    (rest.is_empty() || rest.ends_with(is_newline)).then_some(blanks)
}

/// The operands of a term that is written with a prefix or infix operator and no parentheses.
fn operands(clause: &Placed, term: Term) -> &[Term] {
    let is_open = clause.outer_span(term) == clause.span_of(term);
    if is_open && matches!(clause.form(term), Form::Prefix | Form::Infix) { clause.terms.args(term) } else { &[] }
}

/// The predicate that `term` would add to as a head of this kind.
fn head(clause: &Placed, term: Term, neck: Neck) -> Option<(Term, Key)> {
    let (term, lists) = (strip_module(&clause.terms, term).1, if neck.is_grammar() { 2 } else { 0 });
    let (name, args) = clause.terms.callable(term).filter(|_| clause.form(term) != Form::Brackets)?;
    Some((term, Key::new(name, args.len() + lists)))
}

impl<'a> Finder<'a> {
    pub fn new(source: &'a Source) -> Finder<'a> {
        Finder { source, habit: OnceCell::new() }
    }

    pub fn find(&self, index: usize, rule: &ClauseParts) -> Option<Misread> {
        let clause = &self.source.clauses[index];
        if clause.is_broken() || rule.is_answer || operands(clause, clause.root).is_empty() {
            return None;
        }
        let Some(mut misread) = self.colon(clause, rule).or_else(|| self.comma(index, rule)) else {
            return self.unfinished(index, rule);
        };
        match self.unfinished(index, rule) {
            Some(unfinished) if misread.slip.may_be_meant() => return Some(unfinished),
            Some(unfinished) => misread.heads.extend(unfinished.heads),
            None => {}
        }
        Some(misread)
    }

    fn is_refused(&self, clause: &Placed, key: Key) -> bool {
        let builtin = Catalog::of(self.source.syntax_of(clause).system()).system(key);
        key.parts() == (",", 2) || builtin.is_some_and(|builtin| builtin.is_protected())
    }

    /// Whether `term` starts a line, no deeper than its clause does.
    fn is_at_margin(&self, clause: &Placed, offset: u32) -> bool {
        let width = |offset| indentation(self.source, offset).map(|text| text.len() + 7 * text.matches('\t').count());
        offset > clause.span().start && width(offset).is_some_and(|own| own <= width(clause.span().start).unwrap_or(0))
    }

    fn colon(&self, clause: &Placed, rule: &ClauseParts) -> Option<Misread> {
        let terms = &clause.terms;
        let mut leftmost = std::iter::successors(Some(clause.root), |&term| operands(clause, term).first().copied());
        let is_colon = |&term: &Term| matches!(terms.view(term), View::Compound(atoms::COLON, [_, _]));
        let term = leftmost.find(is_colon)?;
        let &[left, _] = operands(clause, term) else { return None };
        let meant = head(clause, left, Neck::Fact).filter(|_| clause.form(left) == Form::Plain)?;
        let whole = if rule.neck == Neck::Fact { clause.root } else { terms.args(clause.root)[0] };
        let is_builtin = rule.neck == Neck::Fact
            && head(clause, whole, Neck::Fact).is_some_and(|(_, key)| self.is_refused(clause, key));
        let (colon, has_arguments) = (clause.name_span(term), meant.1.arity > 0);
        let after = &self.source.text()[colon.end as usize..];
        let is_spaced = after.starts_with(char::is_whitespace);
        let is_refused = is_builtin || (has_arguments && term == whole && rule.neck != Neck::Directive);
        (if is_refused { has_arguments || is_spaced } else { is_spaced && term == clause.root })
            .then(|| Misread { slip: Slip::Colon { term, is_refused }, heads: vec![meant] })
    }

    /// Whether a term that follows a query, or its answers, is an expected answer. Scryer and Trealla
    /// take it so. It is indented under the query, or it could be no clause.
    pub fn is_answer(&self, index: usize, rule: &ClauseParts, query: usize) -> bool {
        let (clause, query) = (&self.source.clauses[index], &self.source.clauses[query]);
        let width = |clause: &Placed| indentation(self.source, clause.span().start).map_or(usize::MAX, str::len);
        let is_no_clause = || {
            let key = rule.key(&clause.terms);
            key.is_none_or(|key| matches!(key.parts(), ("," | ";" | "|" | "=", 2) | ("true" | "false", 0)))
        };
        let is_indented = width(clause) > width(query) && (width(clause) < usize::MAX || is_no_clause());
        rule.neck == Neck::Fact && (is_indented || (self.source.syntax_of(clause).is_iso() && is_no_clause()))
    }

    fn comma(&self, index: usize, rule: &ClauseParts) -> Option<Misread> {
        let (clause, terms) = (&self.source.clauses[index], &self.source.clauses[index].terms);
        let term = if rule.neck == Neck::Fact { clause.root } else { *terms.args(clause.root).first()? };
        let View::Compound(atoms::COMMA, [_, _]) = terms.view(term) else { return None };
        // Before other necks, what follows the comma is a pushback or a guard.
        if !matches!(rule.neck, Neck::Fact | Neck::Rule) || clause.form(term) != Form::Infix {
            return None;
        }
        let (mut heads, mut rest) = (Vec::new(), term);
        while let View::Compound(atoms::COMMA, &[first, more]) = terms.view(rest) {
            heads.extend(head(clause, first, Neck::Fact));
            rest = more;
        }
        heads.extend(head(clause, rest, rule.neck));
        Some(Misread { slip: Slip::Comma(term), heads })
    }

    /// The last part of `term` that starts a line at the margin, with the operator before it.
    fn last_line(&self, clause: &Placed, mut term: Term) -> Option<(Span, Term)> {
        let mut found = None;
        while let Some(&right) = operands(clause, term).last() {
            if self.is_at_margin(clause, clause.outer_span(right).start) {
                found = Some((clause.name_span(term), right));
            }
            term = right;
        }
        found
    }

    /// For each line of a clause that starts with a token before `end`, whether it is at the margin.
    fn margins(&self, clause: &'a Placed, end: u32) -> impl Iterator<Item = bool> {
        let tokens = self.source.tokens(Span { end, ..clause.span() }).skip(1);
        let code = tokens.filter(|token| !self.source.slice(token.span).starts_with(['%', '/', ')', ']', '}']));
        let starts = code.map(|token| token.span.start).filter(|&start| indentation(self.source, start).is_some());
        starts.map(|start| self.is_at_margin(clause, start))
    }

    fn habit(&self) -> [usize; 2] {
        *self.habit.get_or_init(|| {
            let mut counts = [0, 0];
            for clause in self.source.clauses.iter().filter(|clause| clause.form(clause.root) == Form::Infix) {
                let first = self.margins(clause, clause.span().end).next();
                if let Some(is_at_margin) = first {
                    counts[usize::from(is_at_margin)] += 1;
                }
            }
            counts
        })
    }

    /// Finds a clause that lacks its end, and so takes in the next. The sign is a goal at the margin. Some people write
    /// bodies there on purpose, so the layout of the file's other rules and the variables decide.
    fn unfinished(&self, index: usize, rule: &ClauseParts) -> Option<Misread> {
        let (source, clause) = (self.source, &self.source.clauses[index]);
        let terms = &clause.terms;
        let in_head = rule.head.and(rule.body).and_then(|_| self.last_line(clause, terms.args(clause.root)[0]));
        // The guard of `=>` is often written at the margin.
        let in_head = in_head.filter(|_| rule.guard.is_none() || !rule.neck.is_single_sided());
        let (last, next) = in_head.or_else(|| self.last_line(clause, clause.root))?;
        let meant = head(clause, next, if in_head.is_some() { rule.neck } else { Neck::Fact })?;
        let start = clause.outer_span(next).start;
        if self.is_refused(clause, meant.1) || !source.text()[start as usize..].starts_with(|c| c != '"' && c != '(') {
            return None;
        }
        let (mut uses, mut is_shared) = (vec![0; terms.vars().len()], false);
        let places = || terms.iter().filter_map(|term| Some((clause.span_of(term).start < start, terms.as_var(term)?)));
        for (_, var) in places().filter(|&(is_before, _)| is_before) {
            uses[var.index()] += 1;
        }
        for (_, var) in places().filter(|&(is_before, _)| !is_before) {
            is_shared |= std::mem::take(&mut uses[var.index()]) > 0;
        }
        let has_singleton = terms.vars().any(|var| uses[var.index()] == 1 && terms.var_name(var) != atoms::UNDERSCORE);
        let mut gap = source.slice(Span { start: last.end, end: start }).split('\n').skip(1).peekable();
        let follows_blank_line =
            std::iter::from_fn(|| gap.next().filter(|_| gap.peek().is_some())).any(|line| line.trim().is_empty());
        let has_sibling =
            source.clauses.get(index + 1).and_then(|next| ClauseParts::of(next).key(&next.terms)) == Some(meant.1);
        let margins: Vec<bool> = self.margins(clause, start).collect();
        let [indented, flush] = self.habit();
        let others_flush = flush.saturating_sub(usize::from(margins.first() != Some(&false)));
        let is_unfinished = match () {
            _ if margins.contains(&true) || others_flush > indented => follows_blank_line && has_sibling && !is_shared,
            _ if follows_blank_line => true,
            _ if indented > 0 || !margins.is_empty() => has_sibling || has_singleton || !is_shared,
            _ => (has_sibling && (has_singleton || !is_shared)) || (has_singleton && !is_shared),
        };
        let before = rule.guard.and(rule.head).and_then(|first| head(clause, first, Neck::Fact));
        let heads = [meant].into_iter().chain(before.filter(|_| in_head.is_some())).collect();
        is_unfinished.then_some(Misread { slip: Slip::Unfinished { last, next }, heads })
    }
}
