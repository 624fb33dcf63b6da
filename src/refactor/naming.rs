//! Names for new predicates and their arguments.

use super::pattern::{CommonPattern, Hole, PatternInput};
use super::site::Site;
use crate::program::{Call, FileId, Goal, Key, PredId, Program, Target};
use crate::syntax::Names;
use crate::syntax::chars::{is_plain_atom, is_variable, is_word};
use crate::term::{Atom, Literal, Term, View, atoms};

/// How many heads of a predicate are searched for the name of an argument. The first few mostly have one if any does,
/// and a table may have thousands.
const HEADS_TRIED: usize = 8;

/// Where `word` stands in `text`, other than as a part of a longer word.
pub(crate) fn find_word<'a>(text: &'a str, word: &'a str) -> impl Iterator<Item = usize> + 'a {
    memchr::memmem::find_iter(text.as_bytes(), word)
        .filter(|&at| !text[..at].ends_with(is_word) && !text[at + word.len()..].starts_with(is_word))
}

/// `stem`, or `stem` with a number, such that no predicate has that name and the module does not
/// use it for anything else.
pub(super) fn free_predicate(site: &Site, stem: &str, arity: usize) -> String {
    free_among(site, stem, arity, &site.program.scope(site.id.file).members)
}

/// As [`free_predicate`], for one that may be exported.
pub(super) fn free_everywhere(site: &Site, stem: &str, arity: usize) -> String {
    free_among(site, stem, arity, &Vec::from_iter(site.program.files().map(|(id, _)| id)))
}

fn free_among(site: &Site, stem: &str, arity: usize, files: &[FileId]) -> String {
    let (program, file) = (site.program, site.id.file);
    let is_free = |name: &String| {
        let key = Key::new(Atom::new(name), arity);
        matches!(program.resolve(file, site.rule.unit, None, key), Target::Undefined | Target::Unknown)
            && site.file.catalog().providers(key).next().is_none()
            && !site.syntax.is_operator(key.name)
            && files.iter().all(|&other| find_word(program.file(other).source.text(), name).next().is_none())
    };
    let numbered = (2..).map(|n| format!("{stem}_{n}"));
    std::iter::once(stem.to_owned()).chain(numbered).find(is_free).unwrap_or_default()
}

/// A predicate's name as a part of another name.
pub(super) fn word(name: Atom) -> Option<&'static str> {
    Some(name.as_str().trim_start_matches('$').trim_end_matches('_')).filter(|word| is_plain_atom(word))
}

/// The name of the site's predicate as a part of another name.
pub(super) fn owner_word(site: &Site) -> Option<&'static str> {
    word(site.rule.key(site.terms)?.name)
}

/// A variable's name as a part of a predicate's name: `FileName0` gives `file_name`. `None` for a name of one or two
/// letters, such as `Xs`, which would say nothing.
pub(super) fn variable_word(name: &str) -> Option<String> {
    let name = name.trim_matches(|c: char| c == '_' || c.is_ascii_digit());
    let mut word = String::new();
    for (c, before) in name.chars().zip(std::iter::once('_').chain(name.chars())) {
        if c.is_uppercase() && before.is_lowercase() {
            word.push('_');
        }
        word.extend(c.to_lowercase());
    }
    Some(word).filter(|word| word.len() > 2 && is_plain_atom(word))
}

/// What a predicate's documentation or heads call an argument.
fn argument_name(program: &Program, id: PredId, argument: usize) -> Option<&str> {
    let source = &program.file(id.file).source;
    let documented = || {
        let first = *program.predicate(id).clauses.first()?;
        let opening = format!("{}(", program.predicate(id).key.name);
        let mut comments = source.comments_above(first as usize).into_iter().map(|comment| source.slice(comment));
        let (arguments, _) = comments.find_map(|comment| comment.split_once(&opening))?.1.split_once(')')?;
        let count = program.rule(program.clauses(id).next()?).written_arity(program.predicate(id).key);
        let name = arguments.split(',').nth(argument).filter(|_| arguments.split(',').count() == count)?;
        name.split(|c| !is_word(c)).find(|name| !name.is_empty()).filter(|name| is_variable(name))
    };
    let in_heads = program.clauses(id).take(HEADS_TRIED).filter_map(|clause| {
        let terms = &program.clause(clause).terms;
        Some(terms.var_name(terms.as_var(*terms.args(program.rule(clause).head?).get(argument)?)?).as_str())
    });
    documented().into_iter().chain(in_heads).map(|name| name.trim_start_matches('_')).find(|name| is_variable(name))
}

/// A name for each written argument of a predicate. Those that are `given` have theirs.
pub(super) fn arguments(program: &Program, id: PredId, given: &[(usize, String)]) -> Vec<String> {
    let (predicate, mut names) =
        (program.predicate(id), Names::avoiding(given.iter().map(|(_, name)| Atom::new(name))));
    let name = |n: usize| {
        let is_list = program.clauses(id).take(HEADS_TRIED).any(|clause| {
            let view = program.head_args(clause).get(n).map(|&argument| program.clause(clause).terms.view(argument));
            matches!(view, Some(View::Atom(atoms::NIL) | View::Compound(atoms::CONS, _)))
        });
        let numbered = format!("Arg{}", n + 1);
        let stem = argument_name(program, id, n).unwrap_or(if is_list { "List" } else { &numbered });
        given.iter().find(|(at, _)| *at == n).map_or_else(|| names.like(stem).to_string(), |(_, name)| name.clone())
    };
    (0..predicate.key.arity as usize - if predicate.flags.nonterminal { 2 } else { 0 }).map(name).collect()
}

/// If the term `place` is an argument of a head or a call, the name that the predicate has for that argument.
pub(super) fn name_by_place<'a>(site: &Site<'a>, place: Term) -> Option<&'a str> {
    let parent = site.parent(place)?;
    let argument = site.terms.args(parent).iter().position(|&arg| arg == place)?;
    if site.rule.head == Some(parent) {
        return argument_name(site.program, site.program.owner(site.id)?, argument);
    }
    let call: &Call = site.body().into_iter().flat_map(Goal::calls).find(|call| call.callee == parent)?;
    match call.target {
        _ if word(call.key.name).is_none() || call.key.name.as_str() == "is" => None,
        Target::Defined { predicate, .. } => argument_name(site.program, predicate, argument),
        Target::Builtin(builtin) => builtin.argument_names()?.get(argument).copied().filter(|name| is_variable(name)),
        _ => None,
    }
}

/// A variable name for a hole, from the kind of term that the inputs have there.
fn name_by_kind(inputs: &[PatternInput], hole: &Hole) -> &'static str {
    let all = |test: fn(View) -> bool| {
        inputs.iter().zip(&hole.values).all(|((site, _), &value)| test(site.terms.view(value)))
    };
    let first = inputs[0].0;
    let is_first_argument = first.rule.head.is_some_and(|head| first.terms.args(head).first() == hole.places.first());
    match () {
        _ if all(|view| matches!(view, View::Literal(Literal::String(_)))) => "Text",
        _ if first.is_quoted_list(hole.values[0]) => "Text",
        _ if all(|view| matches!(view, View::Literal(_))) => "N",
        _ if all(|view| matches!(view, View::Atom(atoms::NIL) | View::Compound(atoms::CONS, _))) => "List",
        _ if all(|view| matches!(view, View::Atom(name) if name.as_str().contains(' '))) => "Text",
        _ if all(|view| matches!(view, View::Atom(_))) && is_first_argument => "Key",
        _ if all(|view| matches!(view, View::Atom(_))) => "Name",
        _ if all(|view| matches!(view, View::Compound(..))) => "Term",
        _ => "Value",
    }
}

/// A name for a hole that stands for data.
pub(super) fn stem(inputs: &[PatternInput], hole: &Hole) -> &'static str {
    let by_place =
        hole.places.iter().filter_map(|&place| name_by_place(inputs[0].0, place)).find(|name| *name != "Var");
    by_place.map_or_else(|| name_by_kind(inputs, hole), |name| Atom::new(name).as_str())
}

/// A variable name for each hole. The first input's variables keep theirs. `is_passed` says which
/// holes get another occurrence, and so cannot be marked as unused.
pub(super) fn holes(inputs: &[PatternInput], pattern: &CommonPattern, is_passed: &[bool]) -> Vec<String> {
    let first = inputs[0].0;
    let name_in = |site: &Site, term| site.terms.as_var(term).map(|var| site.terms.var_name(var));
    let mut taken = rustc_hash::FxHashSet::default();
    let kept: Vec<Option<Atom>> = (pattern.holes.iter().zip(is_passed))
        .map(|(hole, &is_passed)| {
            let name = name_in(first, hole.values[0])?;
            (!is_passed || (!name.as_str().starts_with('_') && taken.insert(name))).then_some(name)
        })
        .collect();
    let mut names = Names::avoiding(kept.iter().flatten().copied());
    // A name that another clause has for the place misleads if this one uses it for something else.
    let is_apt = |name: &&str| *name != "Var" && !taken.contains(&Atom::new(name));
    let mut invent = |hole: &Hole| {
        let written = inputs.iter().zip(&hole.values).filter_map(|((site, _), &value)| name_in(site, value));
        let stem = (written.map(|name| name.as_str().trim_start_matches('_')).find(|name| is_variable(name)))
            .or_else(|| hole.places.iter().filter_map(|&place| name_by_place(first, place)).find(is_apt));
        names.like(stem.unwrap_or_else(|| name_by_kind(inputs, hole)))
    };
    pattern.holes.iter().zip(kept).map(|(hole, kept)| kept.unwrap_or_else(|| invent(hole)).to_string()).collect()
}
