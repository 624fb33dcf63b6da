//! A unification, put in words.

use crate::syntax::{Syntax, Writer, quote_atom};
use crate::term::{
    Atom, Clash, Cycle, Outcome, Position, Step, Substitution, Table, Term, Terms, View, atoms, trace, unify,
};

/// A term in a reason or a step is cut after this many bytes, about one line. Each step shows a subterm of an earlier
/// one, so in full the steps of a deep term would take quadratic space.
const LONGEST_PART: usize = 120;

/// How many steps of a path, or bindings of a chain, are spelled out. They make one sentence, which has to stay
/// readable.
const LONGEST_CHAIN: usize = 8;

/// A unifier can be exponentially larger than its inputs, as with `A = g(B, B)`, `B = g(C, C)` and so on. Its values
/// are written in full if they have no more subterms than this, or no more than [`MOST_GROWTH`] times as many as the
/// inputs. Otherwise a bound variable stands for its value.
const MOST_SUBTERMS: usize = 20_000;
const MOST_GROWTH: usize = 10;

#[derive(Debug, Default)]
pub(crate) struct UnificationReport {
    /// `unified`, `clash` or `cyclic`.
    pub outcome: &'static str,
    /// The named variables that get a value.
    pub bindings: Vec<(&'static str, String)>,
    /// What both terms become.
    pub instance: Option<String>,
    /// Whether values are written with bound variables in them, because in full they would be huge.
    pub is_shared: bool,
    pub reason: Option<Vec<Phrase>>,
    /// Each step's name, and what it does.
    pub steps: Vec<(&'static str, Vec<Phrase>)>,
}

/// A part of a sentence. Terms are kept apart, so that each front end can quote them safely.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Phrase {
    Words(String),
    Code(String),
}

pub(crate) fn words(text: impl Into<String>) -> Phrase {
    Phrase::Words(text.into())
}

/// A sentence as plain text.
pub(crate) fn plain(phrases: &[Phrase]) -> String {
    phrases.iter().map(|(Phrase::Words(text) | Phrase::Code(text))| text.as_str()).collect()
}

#[derive(Clone, Copy)]
pub(crate) struct ReportOptions {
    pub spaced: bool,
    /// The length after which values are cut.
    pub limit: usize,
    pub steps: bool,
}

/// A path into a term in words, such as "in argument 2 of f/2, then item 3 of the list".
fn path_in_words(path: &[Position]) -> Vec<Phrase> {
    let mut phrases = Vec::new();
    let (mut positions, mut shown) = (path.iter().peekable(), 0);
    while let Some(position) = positions.next() {
        if shown == LONGEST_CHAIN {
            phrases.push(words(", …"));
            break;
        }
        phrases.push(words(if shown == 0 { "in " } else { ", then " }));
        shown += 1;
        let is_cell = |position: &Position| position.functor == atoms::CONS && position.arity == 2;
        if !is_cell(position) {
            phrases.push(words(format!("argument {} of ", position.argument)));
            phrases.push(Phrase::Code(format!("{}/{}", quote_atom(position.functor), position.arity)));
            continue;
        }
        let (mut last, mut item) = (position, 1);
        while let Some(next) = positions.next_if(|next| last.argument == 2 && is_cell(next)) {
            (last, item) = (next, item + 1);
        }
        phrases.push(words(if last.argument == 1 {
            format!("item {item} of the list")
        } else {
            format!("the list after item {item}")
        }));
    }
    phrases
}

pub(crate) fn clash_reason(terms: &Terms, writer: &Writer, clash: &Clash) -> Vec<Phrase> {
    let mut phrases = path_in_words(&clash.path);
    if !phrases.is_empty() {
        phrases.push(words(": "));
    }
    let show = |term| Phrase::Code(writer.write_operand(term, 999));
    phrases.extend([show(clash.left), words(" clashes with "), show(clash.right)]);
    if let (View::Compound(f, xs), View::Compound(g, ys)) = (terms.view(clash.left), terms.view(clash.right))
        && f == g
        && f != atoms::DICT
    {
        phrases.push(words(format!(" ({} arguments against {})", xs.len(), ys.len())));
    }
    for (n, &(var, value)) in clash.through.iter().take(LONGEST_CHAIN).enumerate() {
        phrases.push(words(if n == 0 { ", because " } else { " and " }));
        phrases.push(Phrase::Code(format!("{} = {}", writer.var_name(var), writer.write_operand(value, 699))));
    }
    phrases
}

pub(crate) fn cycle_reason(writer: &Writer, cycle: &Cycle) -> Vec<Phrase> {
    let mut phrases = vec![Phrase::Code(writer.var_name(cycle.chain[0].0).into()), words(" would contain itself: ")];
    for (n, &(var, value)) in cycle.chain.iter().take(LONGEST_CHAIN).enumerate() {
        if n > 0 {
            phrases.push(words(", "));
        }
        phrases.push(Phrase::Code(format!("{} = {}", writer.var_name(var), writer.write_operand(value, 699))));
    }
    if cycle.chain.len() > LONGEST_CHAIN {
        phrases.push(words(", …"));
    }
    phrases
}

fn describe(terms: &Terms, writer: &Writer, step: Step) -> (&'static str, Vec<Phrase>) {
    let side = |term| writer.write_operand(term, 699);
    let equation = |left, right| Phrase::Code(format!("{} = {}", side(left), side(right)));
    match step {
        Step::Decompose(left, right) => {
            ("decompose", vec![equation(left, right), words(": same name and arity, so unify the arguments")])
        }
        Step::Bind(var, value) => ("bind", vec![equation(terms.var_term(var), value)]),
        Step::Same(term) => ("same", vec![equation(term, term), words(": nothing to do")]),
        Step::Clash(left, right) => ("clash", vec![equation(left, right), words(": these can never be equal")]),
        Step::Occurs(var, value) => {
            ("occurs", vec![equation(terms.var_term(var), value), words(": the variable occurs in its own value")])
        }
    }
}

impl UnificationReport {
    pub fn new(syntax: &Syntax, terms: &mut Terms, left: Term, right: Term, style: ReportOptions) -> UnificationReport {
        let size = terms.len();
        let (outcome, steps) =
            if style.steps { trace(terms, left, right) } else { (unify(terms, left, right), Vec::new()) };
        let instance = if let Outcome::Unified(unifier) = &outcome { Some(unifier.apply(terms, left)) } else { None };
        let terms = &*terms;
        // The inputs are given twice, so that every `_` has a name by which a value can refer to it.
        let writer = Writer::new(syntax, terms).named(&[left, right, left, right]);
        let writer = if style.spaced { writer.spaced() } else { writer }.limited(LONGEST_PART);
        let steps = steps.into_iter().map(|step| describe(terms, &writer, step)).collect();
        let failed =
            |outcome, reason| UnificationReport { outcome, reason: Some(reason), ..UnificationReport::default() };
        let report = match (&outcome, instance) {
            (Outcome::Clash(clash), _) => failed("clash", clash_reason(terms, &writer, clash)),
            (Outcome::Cyclic(cycle), _) => failed("cyclic", cycle_reason(&writer, cycle)),
            (Outcome::Unified(unifier), instance) => {
                UnificationReport::unified(terms, writer.limited(style.limit), unifier, instance.unwrap_or(left), size)
            }
        };
        UnificationReport { steps, ..report }
    }

    fn unified(
        terms: &Terms,
        mut writer: Writer,
        unifier: &Substitution,
        instance: Term,
        size: usize,
    ) -> UnificationReport {
        let named: Vec<_> = unifier.iter().filter(|&(var, _)| terms.var_name(var) != atoms::UNDERSCORE).collect();
        let values: Vec<Term> = named.iter().map(|&(_, value)| value).chain([instance]).collect();
        let is_shared = terms.larger_than(&values, MOST_SUBTERMS.max(MOST_GROWTH * size));
        // Each compound value is written once, for the first variable that has it.
        let mut owners = Table::default();
        for &(var, value) in named.iter().filter(|&&(_, value)| is_shared && !terms.args(value).is_empty()) {
            if owners.get_or_insert(value, || var) == var {
                writer.alias(value, writer.name_of(var));
            }
        }
        let binding = |&(var, value): &(_, Term)| match owners.get(value).filter(|&owner| owner != var) {
            Some(owner) => (writer.var_name(var), writer.var_name(owner).to_owned()),
            None => (writer.var_name(var), writer.write_operand(value, 699)),
        };
        UnificationReport {
            outcome: "unified",
            bindings: named.iter().map(binding).collect(),
            instance: Some(writer.write(instance)),
            is_shared,
            ..UnificationReport::default()
        }
    }
}

/// Gives `term` variables of its own. Where one would share a name with a variable of `others`, it
/// gets a number.
pub(crate) fn set_apart(terms: &mut Terms, term: Term, others: &[Term]) -> Term {
    let name = |var| terms.var_name(var);
    let taken: rustc_hash::FxHashSet<Atom> = terms.variables(others).into_iter().map(name).collect();
    let mut names = crate::syntax::Names::avoiding(terms.vars().map(name));
    let copy = crate::term::rename_apart(terms, term);
    for var in terms.variables(&[copy]) {
        let name = terms.var_name(var);
        if name != atoms::UNDERSCORE && taken.contains(&name) {
            terms.set_var_name(var, names.like(name.as_str()));
        }
    }
    copy
}
