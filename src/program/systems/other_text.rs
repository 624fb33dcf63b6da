//! Files with a Prolog extension that do not read as Prolog, and what they are instead.
//!
//! A beginner's file may have an error in every clause, and must get those errors. So a file counts
//! as something else only by a sign of that thing, or if its broken lines do not even start like clauses.

use std::path::Path;

use crate::syntax::{Placed, Source, System};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum OtherText {
    AnswerSet,
    /// It has errors that an answer set program would have, and a Prolog beginner too.
    MaybeAnswerSet,
    /// Another language, with its article.
    Language(&'static str),
    Unknown,
}

/// The directives of clingo and s(CASP), after their `#`.
const ANSWER_SET_DIRECTIVES: &[&str] = &[
    "show",
    "const",
    "pred",
    "abducible",
    "include",
    "program",
    "external",
    "minimize",
    "maximize",
    "compute",
    "table",
    "defined",
    "hide",
    "domain",
    "script",
    "theory",
];

/// Each language, and how its lines start.
const LANGUAGES: &[(&str, &[&str])] = &[
    ("a gnuplot script", &["set term", "set output", "set xlabel", "set title", "set key", "plot ", "splot "]),
    ("ProGuard rules", &["-keep", "-dont", "-optimiz", "-injars", "-assumenosideeffects", "# Add project specific"]),
    ("a makefile", &[".PHONY:", "ifeq (", "ifneq (", "\t$(", "\t@"]),
    ("a Pascal program", &["program ", "unit ", "procedure "]),
    ("an IDL program", &["pro ", "PRO ", "compile_opt ", "COMPILE_OPT "]),
];

/// A file without a sign of another language needs this many broken clauses to count as one. A first exercise has
/// fewer, and must get its syntax errors.
const FEWEST_UNEXPLAINED: usize = 10;

fn is_answer_set_directive(text: &str) -> bool {
    let Some(rest) = text.strip_prefix('#') else { return text.starts_with(":~") };
    let word = |text: &'_ str| text.split(|c: char| !c.is_ascii_lowercase()).next().unwrap_or_default().to_owned();
    // With a space, it is more often a comment in the manner of another language.
    let is_spaced = word(rest.trim_start()) == "pred" && text.contains("::");
    (ANSWER_SET_DIRECTIVES.contains(&&*word(rest)) || is_spaced) && text.ends_with('.')
}

/// Whether a broken clause has `not` as an operator, or the names or constraints of s(CASP).
fn may_be_answer_set(text: &str) -> bool {
    let text = text.lines().map(|line| line.split('%').next().unwrap_or(line)).collect::<Vec<_>>().join(" ");
    let mut words = text.split_inclusive(|c: char| !c.is_alphanumeric() && c != '_');
    words.any(|word| word == "not " || (word.starts_with('_') && word.ends_with('(')))
        || [" .=", " .<", " .>", "#<>"].iter().any(|operator| text.contains(operator))
}

/// Whether a clause starts with a probability, as `0.3::rain.` does.
fn has_probability(text: &str) -> bool {
    text.split_once("::").is_some_and(|(number, _)| number.contains('.') && number.trim_end().parse::<f64>().is_ok())
}

fn starts_like_a_clause(text: &str) -> bool {
    let rest = text.trim_start_matches(|c: char| c.is_alphanumeric() || c == '_');
    rest.starts_with(['(', '\''])
        || [":-", "?-", "-->"].iter().any(|neck| text.lines().next().is_some_and(|line| line.contains(neck)))
}

impl OtherText {
    pub(in crate::program) fn of(path: &Path, source: &Source) -> Option<OtherText> {
        // An error among bytes that did not decode says nothing about the language.
        let is_broken = |clause: &&Placed| clause.is_broken() && !source.is_garbled(clause.span());
        let broken: Vec<&Placed> = source.clauses.iter().filter(is_broken).collect();
        if broken.is_empty() {
            return None;
        }
        let texts = || broken.iter().map(|clause| source.slice(clause.span()));
        let is_most = |count: usize| 2 * count > broken.len();
        let is_mostly_broken = 2 * broken.len() > source.clauses.len();
        let is_module = source.clauses.first()?.directive().is_some_and(|_| source.text().contains("module("));
        if !is_module && source.final_syntax().system() != System::Xsb && texts().any(is_answer_set_directive) {
            return Some(OtherText::AnswerSet);
        }
        let lines = || texts().flat_map(str::lines);
        let has_section = |name: &str| lines().any(|line| line.trim().eq_ignore_ascii_case(name));
        if has_section("predicates") && ["clauses", "domains", "goal"].into_iter().any(has_section) {
            return Some(OtherText::Language("a program for Turbo or Visual Prolog"));
        }
        if !is_module && texts().any(has_probability) {
            return Some(OtherText::Language("a ProbLog program"));
        }
        let has_sign = |starts: &[&str]| lines().any(|line| starts.iter().any(|start| line.starts_with(start)));
        let is_makefile = path.file_stem().is_some_and(|stem| stem.eq_ignore_ascii_case("makefile"));
        let language =
            LANGUAGES.iter().find(|&&(name, starts)| has_sign(starts) || (is_makefile && name == "a makefile"));
        let is_unlike = is_most(texts().filter(|text| !starts_like_a_clause(text)).count());
        match language {
            Some(&(name, _)) if is_mostly_broken && is_unlike => Some(OtherText::Language(name)),
            _ if !is_module && texts().any(may_be_answer_set) => Some(OtherText::MaybeAnswerSet),
            _ if is_mostly_broken && is_unlike && broken.len() >= FEWEST_UNEXPLAINED => Some(OtherText::Unknown),
            _ => None,
        }
    }
}
