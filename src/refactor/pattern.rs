//! Anti-unification of code: what several pieces of text have in common, and where they differ.
//!
//! Unlike [`crate::term::generalize`], it makes a hole only for a term that has text of its own, so that each value
//! keeps its spelling. And it refuses differences that cannot be passed as data, such as in a goal or inside a lambda.

use rustc_hash::FxHashMap;

use super::site::Site;
use super::text::{Text, abridged};
use crate::syntax::{Edit, Form};
use crate::term::{Shape, Term, Var, View, atoms};

/// A variable of the generalization.
pub(super) struct Hole {
    /// Its occurrences in the first input.
    pub places: Vec<Term>,
    /// What each input has there.
    pub values: Vec<Term>,
    /// Whether the inputs differ here only in the name of a variable: each has a variable that is part of no other
    /// hole.
    pub is_renaming: bool,
}

/// The generalization of some inputs. Its text is that of the first input, with a variable for each hole.
pub(super) struct CommonPattern {
    /// In the order of the first input's text.
    pub holes: Vec<Hole>,
    /// How many atoms, numbers and compounds all inputs share.
    pub shared: usize,
}

/// A clause, and the terms of it that are compared.
pub(super) type PatternInput<'a> = (&'a Site<'a>, Vec<Term>);

/// The functors and variables of a term, in order. Two terms of one clause are identical exactly if these are equal.
fn spelling(site: &Site, term: Term) -> impl Iterator<Item = (Option<Shape>, Option<Var>)> {
    site.terms.subterms(&[term]).map(|term| (site.terms.shape(term), site.terms.as_var(term)))
}

/// How many items of a list are written, and whether a tail is.
fn written_items(site: &Site, mut list: Term) -> (usize, bool) {
    let mut count = 0;
    while let &[_, rest] = site.terms.args(list) {
        count += 1;
        if site.clause.form(rest) != Form::Implied {
            return (count, true);
        }
        list = rest;
    }
    (count, false)
}

/// Whether two terms agree at the top, so that their arguments can be compared one by one. Lists must also have equally
/// many written items, dicts the same keys, and quoted text the same characters.
fn same_frame((site, term): (&Site, Term), (other_site, other): (&Site, Term)) -> bool {
    match site.terms.view(term) {
        _ if site.terms.shape(term) != other_site.terms.shape(other) => false,
        View::Var(_) => false,
        _ if site.is_quoted_list(term) || other_site.is_quoted_list(other) => {
            spelling(site, term).eq(spelling(other_site, other))
        }
        View::Compound(atoms::CONS, _) if site.clause.form(term) != Form::Implied => {
            written_items(site, term) == written_items(other_site, other)
        }
        View::Compound(atoms::DICT, args) => {
            let mut keys = args.iter().zip(other_site.terms.args(other)).skip(1).step_by(2);
            keys.all(|(&key, &other)| site.terms.shape(key) == other_site.terms.shape(other))
        }
        _ => true,
    }
}

impl CommonPattern {
    /// `Err` says why the inputs differ in more than data.
    pub fn of(inputs: &[PatternInput]) -> Result<CommonPattern, String> {
        let mut pattern = CommonPattern { holes: Vec::new(), shared: 0 };
        let (first, mut known, mut columns) = (inputs[0].0, FxHashMap::default(), Vec::new());
        let roots = |n: usize| inputs.iter().map(|(_, roots)| roots[n]).collect();
        let mut stack: Vec<Vec<Term>> = (0..inputs[0].1.len()).rev().map(roots).collect();
        // A column is the subterms that the inputs have at one position. Equal columns get the same hole.
        while let Some(column) = stack.pop() {
            let terms = || inputs.iter().zip(&column).map(|((site, _), &term)| (*site, term));
            if first.terms.as_var(column[0]).is_none()
                && terms().skip(1).all(|other| same_frame((first, column[0]), other))
            {
                pattern.shared += usize::from(first.clause.form(column[0]) != Form::Implied);
                let argument = |n: usize| terms().map(|(site, term)| site.terms.args(term)[n]).collect();
                stack.extend((0..first.terms.args(column[0]).len()).rev().map(argument));
                continue;
            }
            let key: Vec<_> = terms().flat_map(|(site, term)| spelling(site, term)).collect();
            let hole = *known.entry(key).or_insert_with(|| {
                pattern.holes.push(Hole { places: Vec::new(), values: column.clone(), is_renaming: true });
                pattern.holes.len() - 1
            });
            pattern.holes[hole].places.push(column[0]);
            columns.push((hole, column));
        }
        for (n, (site, _)) in inputs.iter().enumerate() {
            pattern.find_renamings(n, site);
        }
        columns.retain(|&(hole, _)| !pattern.holes[hole].is_renaming);
        // Terminals may differ although they are goals, because a variable in a grammar body reads the terminals that
        // it is bound to.
        let are_terminals =
            |column: &[Term]| inputs.iter().zip(column).all(|((site, _), &term)| site.is_terminals(term));
        let columns: Vec<_> = columns.into_iter().map(|(_, column)| (are_terminals(&column), column)).collect();
        pattern.shared += columns.iter().filter(|(are_terminals, _)| *are_terminals).count();
        if columns.is_empty() {
            return Ok(pattern);
        }
        for (n, (site, _)) in inputs.iter().enumerate() {
            let (is_code, rigid) = (site.code(), site.rigid_spans());
            for (is_terminals, term) in columns.iter().map(|(are_terminals, column)| (are_terminals, column[n])) {
                let reason = match site.clause.span_of(term) {
                    _ if is_code[term.index()] && !is_terminals => "which is a goal, not data",
                    span if rigid.iter().any(|rigid| rigid.covers(span)) => "inside a lambda or a call on a dict",
                    _ if site.has_dict_call(term) => "which has a call on a dict",
                    _ => continue,
                };
                return Err(format!("they differ in `{}`, {reason}", abridged(&site.text(term).text)));
            }
        }
        Ok(pattern)
    }

    fn find_renamings(&mut self, input: usize, site: &Site) {
        let mut holes_with: FxHashMap<Var, usize> = FxHashMap::default();
        for var in self.holes.iter().flat_map(|hole| site.terms.variables(&[hole.values[input]])) {
            *holes_with.entry(var).or_default() += 1;
        }
        for hole in &mut self.holes {
            hole.is_renaming &= site.terms.as_var(hole.values[input]).is_some_and(|var| holes_with[&var] == 1);
        }
    }

    /// How many terms are written in the generalization.
    pub fn size(&self) -> usize {
        self.shared + self.holes.iter().map(|hole| hole.places.len()).sum::<usize>()
    }

    /// Edits that write a name for each hole into the first input.
    pub fn edits(&self, first: &Site, names: &[String]) -> Vec<Edit> {
        let places =
            self.holes.iter().zip(names).flat_map(|(hole, name)| hole.places.iter().map(move |&place| (place, name)));
        let edit =
            |(place, name): (Term, &String)| first.replace_spaced(place, first.clause.outer_span(place), name.clone());
        places.filter(|&(place, name)| first.text(place) != Text::primary(name)).map(edit).collect()
    }
}
