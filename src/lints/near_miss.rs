//! `near-miss`

use rustc_hash::FxHashMap;

use super::checked::Checked;
use super::evidence::roles;
use super::evidence::typos::{self, Typo};
use super::evidence::words::KNOWN;
use super::faults::quote;
use super::lint::{Basis, Check, Diagnostic, Lint, Severity};
use super::searched::Searched;
use crate::program::{Catalog, ClauseId, Goal, Key, Load};
use crate::syntax::{Edit, Form, System, chars, quote_atom};
use crate::term::{Atom, Term, View, atoms};

pub(super) static LINT: Lint = Lint {
    code: "near-miss",
    basis: Basis::Likely,
    severity: Severity::Warning,
    marks_unneeded: false,
    checks: &[Check::Searched(check)],
    explanation: r"An atom, functor or option occurs once in its file, and is one letter away from one that has the same role.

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

The words of the standard predicates, such as `informational` and `max_depth`, count as used. Plurals, numbered names and
short words are left alone. It is a warning for swapped letters, or for a letter missing inside a long word.
",
};

/// A file with more names is not searched.
const MOST_NAMES: usize = 10_000;

/// So many pairs of a file are looked at closely, and so many occurrences of each.
const MOST_PAIRS: usize = 200;
const MOST_OCCURRENCES: usize = 24;

#[derive(Clone, Copy)]
struct Word {
    name: Atom,
    length: u32,
    letters: u32,
    /// How often the file has it.
    count: u32,
    first: Option<(ClauseId, Term)>,
}

impl Word {
    fn new(name: Atom, count: u32, first: Option<(ClauseId, Term)>) -> Option<Word> {
        let text = name.as_str();
        typos::is_word(text).then(|| Word {
            name,
            length: text.len() as u32,
            letters: typos::letters(text),
            count,
            first,
        })
    }
}

/// The names of the file and the known words, from short to long.
fn vocabulary(checked: Checked, searched: &[ClauseId]) -> Vec<Word> {
    let mut counts = FxHashMap::with_capacity_and_hasher(2 * searched.len().min(MOST_NAMES), Default::default());
    for &id in searched {
        let terms = &checked.program.clause(id).terms;
        for (term, (name, _)) in terms.iter().filter_map(|term| Some((term, terms.callable(term)?))) {
            if !matches!(name, atoms::COMMA | atoms::CONS | atoms::NIL | atoms::NECK) {
                counts.entry(name).or_insert((0, (id, term))).0 += 1;
            }
        }
        if counts.len() > MOST_NAMES {
            return Vec::new();
        }
    }
    let mut words: Vec<Word> =
        counts.into_iter().filter_map(|(name, (count, first))| Word::new(name, count, Some(first))).collect();
    words.sort_unstable_by_key(|word| (word.length, word.first));
    words
}

static STANDARD: std::sync::LazyLock<Vec<Word>> = std::sync::LazyLock::new(|| {
    let mut words: Vec<Word> = KNOWN.iter().filter_map(|&name| Word::new(name, 0, None)).collect();
    words.sort_by_key(|word| (word.length, word.name.as_str()));
    words
});

fn near<'a>(word: &Word, words: &'a [Word]) -> impl Iterator<Item = (&'a Word, Typo)> {
    let [start, end] =
        [word.length - 1, word.length + 2].map(|length| words.partition_point(|own| own.length < length));
    let alike = words[start..end].iter().filter(|other| {
        let differing = other.letters ^ word.letters;
        let rest = differing & differing.wrapping_sub(1);
        rest & rest.wrapping_sub(1) == 0
    });
    alike.filter_map(|other| Some((other, typos::typo(word.name.as_str(), other.name.as_str())?)))
}

/// Where the text has a name as a whole word, comments included.
fn spellings<'a>(checked: Checked<'a>, name: Atom) -> impl Iterator<Item = usize> + 'a {
    let (text, name) = (checked.file.source.text(), name.as_str());
    memchr::memmem::find_iter(text.as_bytes(), name).filter(move |&at| {
        !text[..at].ends_with(chars::is_word) && !text[at + name.len()..].starts_with(chars::is_word)
    })
}

/// Whether a term is no head, no goal, and not the name of a file to load.
fn is_data(checked: Checked, id: ClauseId, term: Term) -> bool {
    let mut calls = checked.program.body(id).into_iter().flat_map(Goal::calls);
    let is_loaded =
        |load: &Load| load.clause == id.index && checked.program.clause(id).terms.occurs_in(term, load.spec_term);
    checked.program.rule(id).head != Some(term)
        && !checked.file.loads.iter().any(is_loaded)
        && checked.program.clause(id).form(term) == Form::Plain
        && !calls.any(|call| call.callee == term)
}

/// The terms of the file with this name and arity.
fn occurrences<'a>(checked: Checked<'a>, key: Key) -> impl Iterator<Item = (ClauseId, Term)> + 'a {
    spellings(checked, key.name).take(MOST_OCCURRENCES).filter_map(move |at| {
        let id = checked.clause_id(checked.file.source.clause_at(at as u32)? as u32);
        let clause = checked.program.clause(id);
        let is_it =
            |&term: &Term| clause.terms.callable(term).is_some_and(|(name, args)| Key::new(name, args.len()) == key);
        Some((id, clause.term_at(at as u32).filter(is_it)?))
    })
}

fn check(checked: Checked, searched: &Searched, out: &mut Vec<Diagnostic>) {
    let words = vocabulary(checked, &searched.clauses);
    let lonely = words.iter().filter(|word| word.count == 1 && !KNOWN.contains(&word.name));
    let pairs = lonely
        .flat_map(|word| near(word, &words).chain(near(word, &STANDARD)).map(move |(other, typo)| (word, other, typo)));
    out.extend(pairs.take(MOST_PAIRS).filter_map(|(word, other, typo)| judge(checked, word, other, typo)));
    let has_dicts =
        |id: &&ClauseId| checked.program.clause(**id).has_computed_terms && checked.file.system() == System::Swi;
    searched.clauses.iter().filter(has_dicts).for_each(|&id| dict_functions(checked, id, out));
}

fn report(checked: Checked, (id, term): (ClauseId, Term), meant: Atom, reason: &str) -> Diagnostic {
    let (span, meant) = (checked.program.clause(id).name_span(term), quote_atom(meant));
    let message = format!("`{}` is probably a slip for `{meant}`. {reason}.", checked.file.source.slice(span));
    LINT.at(span, message).unsafe_fix(format!("Change to `{meant}`"), vec![Edit::new(span, meant)])
}

fn judge(checked: Checked, word: &Word, other: &Word, typo: Typo) -> Option<Diagnostic> {
    let (id, term) = word.first?;
    let arity = checked.program.clause(id).terms.args(term).len();
    let is_meant = |name| spellings(checked, name).nth(1).is_some() || KNOWN.contains(&name);
    let catalog: &Catalog = checked.file.catalog();
    let is_predicate = (arity..arity + 4).any(|arity| catalog.providers(Key::new(word.name, arity)).next().is_some());
    // Of two that occur once, nothing tells which is right. The later one is reported.
    let is_tie = other.count == 1 && !is_meant(other.name);
    if !is_data(checked, id, term) || is_predicate || is_meant(word.name) || (is_tie && other.first > word.first) {
        return None;
    }
    let (written, meant) = (word.name.as_str(), other.name.as_str());
    let differs_in_style = written.replace('_', "") == meant.replace('_', "");
    // Two long words are seldom one letter apart by chance.
    let is_telling = typo == Typo::Typical || (meant.len() >= 9 && !differs_in_style);
    if other.first.is_none() {
        let reason = "It occurs only here, and the other is a word of the standard predicates";
        return is_telling.then(|| {
            report(checked, (id, term), other.name, reason).warning_if(typo == Typo::Typical && meant.len() >= 9)
        });
    }
    let own = roles::of(checked, id, term);
    let all: Vec<_> = occurrences(checked, Key::new(other.name, arity)).collect();
    let shares = |&&(id, term): &&(ClauseId, Term)| roles::of(checked, id, term).iter().any(|role| own.contains(role));
    let peer = all.iter().find(shares);
    let &(at, example) = peer.or(all.first())?;
    let is_listed = checked.program.owner(at) == checked.program.owner(id) && (at == id || is_fact(checked, id));
    let is_suspect = match peer {
        _ if is_in_table(checked, id) => is_telling && other.count > 2,
        // Two spellings side by side are two things, or both meant.
        Some(_) if is_tie => !is_listed && !differs_in_style,
        Some(_) => true,
        None => is_telling,
    };
    let clause = checked.program.clause(at);
    let around = roles::parent(clause, example).map_or(example, |(outer, ..)| outer);
    let line = checked.file.source.position(clause.span_of(example).start).0;
    let reason = format!("It occurs only here, and line {line} has {}", quote(checked, at, around));
    let mut diagnostic = report(checked, (id, term), other.name, &reason).related(
        at.file,
        clause.name_span(example),
        "the other spelling",
    );
    diagnostic.message +=
        &format!(" <{}{typo:?}{}>", if peer.is_some() { "R" } else { "N" }, if is_tie { "tie" } else { "" });
    is_suspect
        .then(|| diagnostic.warning_if(peer.is_some() && typo == Typo::Typical && !is_tie && !is_in_table(checked, id)))
}

fn is_fact(checked: Checked, id: ClauseId) -> bool {
    checked.program.rule(id).body.is_none()
}

/// Among so many names, some are alike by chance.
fn is_in_table(checked: Checked, id: ClauseId) -> bool {
    is_fact(checked, id)
        && checked.program.owner(id).is_some_and(|owner| checked.program.predicate(owner).clauses.len() > 100)
}

/// `Dict.put(…)` and `Dict.get(…)` are the only functions that every dict has.
fn dict_functions(checked: Checked, id: ClauseId, out: &mut Vec<Diagnostic>) {
    let terms = &checked.program.clause(id).terms;
    for term in terms.iter() {
        let View::Compound(atoms::DOT, &[_, function]) = terms.view(term) else { continue };
        let View::Compound(name, [_] | [_, _]) = terms.view(function) else { continue };
        let meant = ["put", "get"].into_iter().find(|meant| strsim::osa_distance(name.as_str(), meant) == 1);
        let defines_functions = || {
            checked
                .program
                .files()
                .any(|(_, file)| file.source.text().contains(&format!(".{name}(")) && file.source.text().contains(":="))
        };
        if let Some(meant) = meant.filter(|_| !defines_functions()) {
            out.push(report(checked, (id, function), Atom::new(meant), "No file defines such a function on dicts"));
        }
    }
}
