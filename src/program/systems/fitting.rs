//! Measuring how well one file fits each Prolog system: the libraries that it loads, the names that it calls
//! and defines, and the clauses that only some systems can read.
//!
//! It is always taken from the same reading, that of SWI-Prolog with no other file at hand. So the
//! choice does not depend on the choice before it.

use rustc_hash::FxHashSet;

use super::fit::{Costs, Fit};
use super::other_text::OtherText;
use crate::program::blind_spots::library_effects;
use crate::program::bodies::control::first_grammar_argument;
use crate::program::bodies::skim;
use crate::program::catalog::tables::{CANDIDATES, Catalog};
use crate::program::files::contents::Home;
use crate::program::files::context::{ReadingContext, standard_operators};
use crate::program::files::file::{File, SCRYER_INIT_FILE};
use crate::program::files::loads::Spec;
use crate::program::files::rule::Neck;
use crate::program::indicator::Key;
use crate::syntax::{Placed, Source, Syntax, System};
use crate::term::{View, atoms};

/// How many clauses with errors are read again as each system would. A dozen outweigh three missing libraries, so more
/// would not change the choice.
const MOST_REREAD: usize = 12;

/// A longer text keeps its fit while it is edited, until its loads change or it is read from disk. Measuring may take
/// another reading of the whole text, which is too slow for each keystroke there.
const LONGEST_REFITTED: usize = 64 << 10;

fn named_system(text: &str) -> Option<System> {
    let line = text.trim_start_matches('\u{feff}').strip_prefix("#!")?.lines().next()?;
    let programs = ["swipl", "scryer", "tpl", "gprolog", "sicstus"];
    programs.iter().zip(CANDIDATES).find(|(program, _)| line.contains(*program)).map(|(_, system)| system)
}

/// The syntax that a system would have in the file, and `with_constraints` if it imported those too.
fn syntax_in(file: &File, system: System, with_constraints: bool) -> Syntax {
    let mut syntax = Catalog::syntax(system);
    let name = if matches!(system, System::Scryer | System::Trealla) { "clpz" } else { "clpfd" };
    let forgotten = with_constraints.then(|| Spec::Alias(atoms::LIBRARY, name.into()));
    let specs = file.loads.iter().map(|load| &load.spec).chain(&forgotten);
    let imported = specs.flat_map(|spec| standard_operators(spec, system)).copied();
    for operator in imported.chain(file.operators.iter().map(|own| own.operator)) {
        operator.apply(&mut syntax);
    }
    syntax
}

/// For each system, how many clauses it cannot read that some other system can, and whether it
/// [lacks only the import of its constraints](Fit::lacks_constraints) for others. That is a slip like any forgotten import.
fn unread(file: &File) -> (Costs, [bool; CANDIDATES.len()]) {
    let (source, mut costs, mut lacks_constraints) = (&file.source, Costs::default(), [false; CANDIDATES.len()]);
    let broken: Vec<&Placed> = source.clauses.iter().filter(|clause| clause.is_broken()).take(MOST_REREAD).collect();
    let in_system = |system| [false, true].map(|with_constraints| syntax_in(file, system, with_constraints));
    let syntaxes = CANDIDATES.map(|system| (!broken.is_empty()).then(|| in_system(system)));
    for clause in broken {
        let text = source.slice(clause.span());
        let text = &text[..text.floor_char_boundary(LONGEST_REFITTED)];
        let fails =
            |syntax: &Syntax| Source::alone(text, syntax.clone()).clauses.first().is_some_and(|own| own.is_broken());
        let failures = Vec::from_iter(syntaxes.iter().flatten().map(|both| both.each_ref().map(fails)));
        if failures.iter().any(|both| both.contains(&false)) {
            for (n, [as_it_is, with_constraints]) in failures.into_iter().enumerate() {
                costs[n] += u32::from(as_it_is && with_constraints);
                lacks_constraints[n] |= as_it_is && !with_constraints;
            }
        }
    }
    let has_dict = |clause: &Placed| {
        let is_dict = |term| matches!(clause.terms.view(term), View::Compound(atoms::DICT | atoms::QUASI, _));
        clause.has_computed_terms && !clause.is_broken() && clause.terms.iter().any(is_dict)
    };
    let swi_only =
        source.clauses.iter().zip(&file.rules).filter(|(clause, rule)| rule.neck.is_single_sided() || has_dict(clause));
    let count = swi_only.take(MOST_REREAD).count() as u32;
    for cost in costs[1..].iter_mut() {
        *cost += count;
    }
    let count = sicstus_constructs(file).take(MOST_REREAD).count() as u32;
    for (cost, _) in costs.iter_mut().zip(CANDIDATES).filter(|&(_, system)| system != System::Sicstus) {
        *cost += count;
    }
    (costs, lacks_constraints)
}

/// The goals of grammar rules that only SICStus expands, and that the file does not define as nonterminals.
fn sicstus_constructs(file: &File) -> impl Iterator<Item = Key> {
    let rules = file.source.clauses.iter().zip(&file.rules).filter(|(_, rule)| rule.neck.is_grammar());
    let keys = rules.flat_map(|(clause, rule)| {
        let goals = rule.body.into_iter().flat_map(|body| skim::goals(&clause.terms, body));
        goals.filter_map(|goal| clause.terms.callable(goal)).map(|(name, args)| Key::new(name, args.len()))
    });
    keys.filter(|&key| first_grammar_argument(key).is_some() && !file.defines(Key { arity: key.arity + 2, ..key }))
}

impl Fit {
    fn of(file: &File) -> Fit {
        if file.is_entry_list() || file.other_text.is_some_and(|text| text != OtherText::MaybeAnswerSet) {
            return Fit::default();
        }
        let named =
            if file.path.ends_with(SCRYER_INIT_FILE) { Some(System::Scryer) } else { named_system(file.source.text()) };
        let (unread, lacks_constraints) = unread(file);
        let mut fit = Fit { named, unread, lacks_constraints, ..Fit::default() };
        let errors = file.source.clauses.iter().filter_map(|clause| clause.error()).take(MOST_REREAD);
        fit.suspects.extend(errors.filter(|_| unread != Costs::default()).flat_map(|error| error.suspects));
        fit.broken = file.broken_clause_count();
        let loads = file.loads.iter().filter(|load| load.certain && file.rules[load.clause as usize].branch == 0);
        fit.libraries.extend(loads.filter_map(|load| load.spec.library()).map(String::from));
        let defined = file.predicates.iter().filter(|own| own.home == Home::File && !own.clauses.is_empty());
        fit.defines.extend(defined.map(|own| own.key).filter(|&key| Catalog::any_has(key)));
        let is_directive = |&(_, is_directive): &(Key, bool)| is_directive;
        // The tables list predicates, and not all that an expansion takes.
        let is_taken = |key: Key| !fit.libraries.is_empty() && library_effects::is_expanded(key.name);
        fit.calls = file.outside_calls().filter(|&(key, _)| Catalog::any_has(key) && !is_taken(key)).collect();
        fit.calls.sort_by_key(|call| (call.0.parts(), !is_directive(call)));
        fit.calls.dedup_by_key(|&mut (key, _)| key);
        fit
    }
}

impl File {
    /// What its rules and directives call and it does not define, each with whether it is a directive.
    /// Grammar rules, meta-arguments and branches of `:- if` are left out.
    fn outside_calls(&self) -> impl Iterator<Item = (Key, bool)> {
        let mut seen = FxHashSet::default();
        let rules =
            self.source.clauses.iter().zip(&self.rules).filter(|(_, rule)| rule.branch == 0 && !rule.neck.is_grammar());
        let calls = rules.flat_map(|(clause, rule)| {
            let goals = rule.body.into_iter().flat_map(|body| skim::goals(&clause.terms, body));
            let keys =
                goals.filter_map(|goal| clause.terms.callable(goal)).map(|(name, args)| Key::new(name, args.len()));
            keys.map(|key| (key, rule.neck == Neck::Directive))
        });
        calls.filter(move |&call| seen.insert(call) && !self.defines(call.0))
    }

    /// Measures the file as it reads from `syntax`, with no other file at hand.
    fn measure_alone<T>(&self, syntax: Syntax, measure: fn(&File) -> T) -> T {
        match ReadingContext::new(syntax) {
            alone if alone == self.context => measure(self),
            alone => measure(&File::read(self.path.clone(), self.source.outline().clone(), alone, None)),
        }
    }

    pub fn measure_fit(&self) {
        self.fit();
    }

    pub(in crate::program) fn fit(&self) -> &Fit {
        self.fit.get_or_init(|| match self.system() {
            System::Xsb => Fit::default(),
            _ => self.measure_alone(Syntax::default(), Fit::of),
        })
    }

    /// How many more clauses a candidate cannot read than SWI-Prolog, up to a few.
    pub(super) fn more_unread(&self, candidate: usize) -> u32 {
        *self.fit().more_unread[candidate].get_or_init(|| {
            let broken = self.measure_alone(Catalog::syntax(CANDIDATES[candidate]), File::broken_clause_count);
            broken.saturating_sub(self.fit().broken).min(MOST_REREAD) as u32
        })
    }

    /// Whether the fit of an earlier state of this file stands for this one too.
    pub(in crate::program) fn keeps_fit_of(&self, old: &File) -> bool {
        let text = self.source.text();
        let is_typed = text.len() > LONGEST_REFITTED
            && self.source.outline().is_edited()
            && old.source.text().len() > LONGEST_REFITTED;
        std::ptr::eq(text, old.source.text()) || (is_typed && self.has_same_linkage(old))
    }

    /// Whether a `later` state of the file speaks for each system as this one does.
    pub fn fits_like(&self, later: &File) -> bool {
        let (own, other) = (self.fit(), later.fit());
        let mut asked = own.more_unread.iter().enumerate().filter_map(|(n, count)| Some((n, *count.get()?)));
        (own.named, &own.libraries, &own.calls, &own.defines, own.unread)
            == (other.named, &other.libraries, &other.calls, &other.defines, other.unread)
            && (&own.suspects, own.lacks_constraints) == (&other.suspects, other.lacks_constraints)
            && asked.all(|(candidate, count)| later.more_unread(candidate) == count)
    }
}
