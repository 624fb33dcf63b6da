//! `near-miss`

use super::checked::CheckedFile;
use super::evidence::lexicon::is_attested;
use super::evidence::roles::{self, WordRole};
use super::evidence::typos::Typo;
use super::evidence::vocabulary::{self, FileWords, STANDARD, Word};
use super::evidence::words::KNOWN;
use super::lint::{Basis, Check, Diagnostic, Lint, Severity};
use super::quoting::quote;
use super::searched::Searched;
use crate::program::{ClauseId, File, Goal, Home, Key, Load};
use crate::syntax::{Edit, Form, System, quote_atom};
use crate::term::{Atom, Term, View, atoms};

pub(super) static LINT: Lint = Lint {
    code: "near-miss",
    basis: Basis::Likely,
    severity: Severity::Warning,
    marks_unneeded: false,
    checks: &[Check::SearchedFile(check)],
    explanation: r"An atom, functor or option occurs only once, and is one letter away from another in the same role.

Nothing says that an atom is misspelt: it just matches nothing. Two have the same role if they stand in the same argument,
are compared with what stands there, or are both options.

```prolog
heating(kitchen, on).
heating(bedroom, off).
window(kitchen, open).
draught(Room) :- window(Room, open), heating(Room, on), Room \== kicthen.
```

Correct it. If it is meant, mention it in a comment.

```prolog
heating(kitchen, on).
heating(bedroom, off).
window(kitchen, open).
draught(Room) :- window(Room, open), heating(Room, on), Room \== kitchen.
```

The words of the standard predicates, such as `informational` and `max_depth`, count as used. Plurals and numbered names are
left alone. It is a warning for swapped or doubled letters, a letter missing inside a long word, or a word that a built-in does not take.

Of two spellings that occur once each, the slip is the one that is no English word of the standard libraries and is in no other
file. Where that does not tell, or speaks against the commoner spelling, a hint names both and offers each.
",
};

/// How many pairs of words in a file are looked at closely. Each takes a search of the text.
const MOST_PAIRS: usize = 500;
/// How many occurrences of a word are compared for their role. It needs to find only [`COMMON`] of them.
const MOST_OCCURRENCES: usize = 24;

/// Once a word stands this often in one role, any word that is near it there is suspect. This and the next two were
/// tuned on the code that `docs/measurements.md` names.
const COMMON: usize = 4;

/// Among the names in more facts than this, some are alike by chance, so a table needs stronger evidence.
const TABLE: usize = 100;

/// Two words of this length are seldom one letter apart by chance.
const LONG: usize = 9;

/// A word that occurs once, and one that it is near.
struct NearPair<'a> {
    checked: CheckedFile<'a>,
    id: ClauseId,
    term: Term,
    written: &'a Word,
    meant: &'a Word,
    typo: Typo,
}

fn check(checked: CheckedFile, searched: &Searched, out: &mut Vec<Diagnostic>) {
    let (words, mut budget) = (FileWords::of(checked, &searched.clauses), MOST_PAIRS);
    for (written, (id, term)) in words.lonely().filter_map(|word| Some((word, word.first?))) {
        let is_worth_it = |(meant, typo): &(&Word, Typo)| {
            *typo > Typo::Faint || meant.first.is_none() || meant.count as usize >= COMMON
        };
        let near =
            STANDARD.near(written).chain(words.near(written)).filter(is_worth_it).take(budget).inspect(|_| budget -= 1);
        let found = near.filter_map(|(meant, typo)| NearPair { checked, id, term, written, meant, typo }.judge());
        out.extend(found.min_by_key(|found| (found.severity, found.related.is_empty())));
    }
    let has_dicts =
        |id: &&ClauseId| checked.program.clause(**id).has_computed_terms && checked.file.system() == System::Swi;
    for &id in searched.clauses.iter().filter(has_dicts) {
        dict_functions(checked, id, out);
    }
}

fn report(checked: CheckedFile, id: ClauseId, term: Term, meant: Atom, reason: &str) -> Diagnostic {
    let (span, meant) = (checked.program.clause(id).name_span(term), quote_atom(meant));
    let message = format!("`{}` is probably a slip for `{meant}`. {reason}.", checked.file.source.slice(span));
    LINT.at(span, message).unsafe_fix(format!("Change to `{meant}`"), vec![Edit::new(span, meant)])
}

impl NearPair<'_> {
    fn arity(&self) -> usize {
        self.checked.program.clause(self.id).terms.args(self.term).len()
    }

    /// Whether it is no head or goal, and names neither a file to load nor a standard predicate.
    fn is_data(&self) -> bool {
        let (program, file, clause) = (self.checked.program, self.checked.file, self.checked.program.clause(self.id));
        let is_loaded = |load: &Load| load.clause == self.id.index && clause.terms.occurs_in(self.term, load.spec_term);
        let is_standard =
            |extra| file.catalog().providers(Key::new(self.written.name, self.arity() + extra)).next().is_some();
        program.rule(self.id).head != Some(self.term)
            && clause.form(self.term) == Form::Plain
            && !program.body(self.id).into_iter().flat_map(Goal::calls).any(|call| call.callee == self.term)
            && !file.loads.iter().any(is_loaded)
            && !(0..4).any(is_standard)
    }

    /// Whether a comment or a test has the word again.
    fn is_mentioned(&self, word: &Word) -> bool {
        vocabulary::spellings(self.checked.file.source.text(), word.name).nth(1).is_some()
    }

    fn differs_in_style(&self) -> bool {
        self.written.name.as_str().replace('_', "") == self.meant.name.as_str().replace('_', "")
    }

    /// Whether the spelling alone makes a slip likely, for a word of at least this length.
    fn is_telling(&self, shortest: usize) -> bool {
        let length = self.meant.name.as_str().len();
        match self.typo {
            Typo::Typical => length >= shortest,
            Typo::Possible => length >= LONG && !self.differs_in_style(),
            Typo::Faint => false,
        }
    }

    fn judge(&self) -> Option<Diagnostic> {
        if !self.is_data() {
            return None;
        }
        let roles = roles::of(self.checked, self.id, self.term);
        let found = if self.meant.first.is_some() { self.against_own(&roles) } else { self.against_standard(&roles) };
        found.filter(|_| !self.is_mentioned(self.written))
    }

    fn against_standard(&self, roles: &[WordRole]) -> Option<Diagnostic> {
        let report = |reason: &str| {
            report(self.checked, self.id, self.term, self.meant.name, &format!("It occurs only here, and {reason}"))
        };
        match KNOWN[&self.meant.name].iter().find(|role| roles.contains(role)) {
            Some(WordRole::Argument(key, _)) => Some(
                report(&format!("{key} takes the other"))
                    .warning_if(self.typo > Typo::Faint && !self.differs_in_style()),
            ),
            _ => self.is_telling(0).then(|| report("the standard predicates know the other").into_hint()),
        }
    }

    fn against_own(&self, roles: &[WordRole]) -> Option<Diagnostic> {
        let (checked, program, id) = (self.checked, self.checked.program, self.id);
        let named = vocabulary::terms_named(program, id.file, self.meant.name).take(MOST_OCCURRENCES);
        let all: Vec<_> =
            named.filter(|&(id, term)| program.clause(id).terms.args(term).len() == self.arity()).collect();
        let shares =
            |&&(id, term): &&(ClauseId, Term)| roles::of(checked, id, term).iter().any(|role| roles.contains(role));
        let peers: Vec<_> = all.iter().filter(shares).take(COMMON).collect();
        let &(at, example) = peers.first().copied().or(all.first())?;
        let (owner, is_fact) = (program.owner(id), program.rule(id).body.is_none());
        let is_in_table = is_fact && owner.is_some_and(|owner| program.predicate(owner).clauses.len() > TABLE);
        let is_tie = self.meant.count == 1 && !KNOWN.contains_key(&self.meant.name) && !self.is_mentioned(self.meant);
        let is_suspect = match peers.len() {
            COMMON => true,
            _ if is_in_table => self.is_telling(6) && self.meant.count > 2,
            _ if self.typo == Typo::Faint => false,
            0 => self.is_telling(6),
            // Two spellings side by side are two things, or both meant.
            _ if is_tie => !(at == id || program.owner(at) == owner || self.differs_in_style()),
            _ => true,
        };
        if !is_suspect {
            return None;
        }
        let (written, meant) = (self.written.name, self.meant.name);
        let is_direction_known = match (is_attested(checked, written, meant), is_attested(checked, meant, written)) {
            // The other is the slip, and gets the report.
            (true, false) if is_tie => return None,
            (true, false) => false,
            (false, true) => true,
            // Nothing tells the two apart, and one report is enough.
            _ if is_tie && self.meant.first > self.written.first => return None,
            _ => !is_tie,
        };
        let around = roles::parent(program.clause(at), example).map_or(example, |(outer, ..)| outer);
        let reason = format!(
            "It occurs only here, and line {} has {}",
            checked.line_of(at, example),
            quote(checked, at, around)
        );
        let diagnostic = if is_direction_known {
            report(checked, id, self.term, meant, &reason)
                .warning_if(!peers.is_empty() && self.typo == Typo::Typical && !is_tie && !is_in_table)
        } else {
            self.either_way(&reason)
        };
        Some(diagnostic.related(at.file, program.clause(at).name_span(example), "the other spelling"))
    }

    /// A hint that does not say which of the two is the slip.
    fn either_way(&self, reason: &str) -> Diagnostic {
        let (program, span) = (self.checked.program, self.checked.program.clause(self.id).name_span(self.term));
        let [written, meant] = [self.written, self.meant].map(|word| quote_atom(word.name));
        let others = vocabulary::terms_named(program, self.id.file, self.meant.name);
        let edits = others.map(|(id, term)| Edit::new(program.clause(id).name_span(term), &written)).collect();
        LINT.at(span, format!("`{written}` and `{meant}` are probably one word, and one of them a slip. {reason}."))
            .into_hint()
            .unsafe_fix(format!("Change to `{meant}`"), vec![Edit::new(span, &meant)])
            .unsafe_fix(format!("Change `{meant}` to `{written}` instead"), edits)
    }
}

/// `Dict.put(…)` and `Dict.get(…)` are the only functions that every dict has.
fn dict_functions(checked: CheckedFile, id: ClauseId, out: &mut Vec<Diagnostic>) {
    let terms = &checked.program.clause(id).terms;
    for term in terms.iter() {
        let View::Compound(atoms::DOT, &[_, function]) = terms.view(term) else { continue };
        let View::Compound(name, [_] | [_, _]) = terms.view(function) else { continue };
        let defines = |file: &File| {
            let own = file.find(Home::File, Key::new(Atom::new(":="), 2)).map(|index| &file.predicates[index as usize]);
            own.is_some_and(|own| {
                own.clauses.iter().any(|&index| file.source.clauses[index as usize].terms.mentions(name))
            })
        };
        let meant = ["put", "get"].into_iter().find(|meant| strsim::osa_distance(name.as_str(), meant) == 1);
        if let Some(meant) = meant.filter(|_| !checked.program.files().any(|(_, file)| defines(file))) {
            out.push(report(checked, id, function, Atom::new(meant), "No file defines such a function on dicts"));
        }
    }
}
