//! What goes where a predicate takes one of some names: options and their values, types, flags and settings.

use super::super::Cursor;
use super::super::brackets::{self, OpenCall};
use super::{Completion, CompletionKind, patched, word};
use crate::analysis::Type;
use crate::program::{Behaviour, Choice, ChoiceSet, ClauseId, DeclaredType, Key, Layout, Takes};
use crate::syntax::{Span, quote_atom};
use crate::term::Atom;

fn item(set: &ChoiceSet, choice: &Choice, has_values: bool) -> Completion {
    let (name, values) = (quote_atom(choice.name), if has_values { &choice.values[..] } else { &[] });
    let label = if values.is_empty() { name.clone() } else { format!("{name}/{}", values.len()) };
    let types = Vec::from_iter(values.iter().map(ToString::to_string));
    let detail =
        if values.is_empty() { set.noun.clone() } else { format!("{name}({}), {}", types.join(", "), set.noun) };
    Completion { name, arguments: vec!["Value".into(); values.len()], ..word(label, CompletionKind::Value, &detail) }
}

/// What the open argument of a call takes, at whichever arity the call will have.
fn taken(cursor: Cursor, id: ClauseId, call: &OpenCall, argument: usize) -> Option<Takes> {
    let (program, rule) = (cursor.program(), cursor.program().rule(id));
    let name = Atom::new(cursor.file().source.slice(call.name));
    if rule.unit.is_some()
        && call.name.start == program.clause(id).span().start
        && (name.as_str(), argument) == ("test", 1)
    {
        return Some(Takes { argument, layout: Layout::OneOrList, set: ChoiceSet::named("test").clone() });
    }
    let targets = program
        .arities(id.file, rule.unit, None, name)
        .into_iter()
        .filter(|(key, _)| key.arity as usize >= call.arguments);
    targets
        .flat_map(|(_, target)| program.choices(id.file, target, &[argument]))
        .find(|takes| takes.argument == argument)
}

fn values(set: &ChoiceSet, name: &str, n: usize) -> Option<Vec<Completion>> {
    let ty =
        set.choices.iter().filter(|choice| choice.name.as_str() == name).find_map(|choice| choice.values.get(n))?;
    if *ty == DeclaredType::Named(Atom::new("type")) {
        return Some(set.choices.iter().map(|choice| item(set, choice, true)).collect());
    }
    let (ty, detail) = (Type::declared(ty), format!("value of {name}"));
    Some(
        ty.atoms()
            .chain(ty.item().atoms())
            .map(|atom| word(quote_atom(atom), CompletionKind::Value, &detail))
            .collect(),
    )
}

fn offered(cursor: Cursor, id: ClauseId, span: Span) -> Option<Vec<Completion>> {
    let (program, source, mut calls) =
        (cursor.program(), &cursor.file().source, brackets::open_calls(&cursor.file().source, cursor.offset));
    let call = calls.pop()?;
    let (name, closers) =
        (source.slice(call.name), patched::closers(cursor, Span { start: call.name.end, end: span.start }));
    if call.argument == 0 && call.arguments <= 2 && Behaviour::of(Key::new(Atom::new(name), 2)).names_setting {
        let module = program.scope(id.file).module_name();
        let label = |own: crate::program::Setting| {
            if own.module == module {
                quote_atom(own.name)
            } else {
                format!("{}:{}", quote_atom(own.module), quote_atom(own.name))
            }
        };
        return Some(
            program.declared_settings().map(|own| word(label(own), CompletionKind::Value, "setting")).collect(),
        );
    }
    if let Some(Takes { layout, set, .. }) = taken(cursor, id, &call, call.argument) {
        let is_in_place = match layout {
            Layout::List => closers == "])",
            Layout::OneOrList => closers == "])" || closers == ")",
            Layout::One | Layout::Nested | Layout::WithValue => closers == ")",
        };
        return is_in_place
            .then(|| set.choices.iter().map(|choice| item(&set, choice, layout != Layout::WithValue)).collect());
    }
    if let Some(flags) =
        taken(cursor, id, &call, 0).filter(|takes| takes.layout == Layout::WithValue && call.argument == 1)
    {
        let flag = source.slice(Span { start: call.name.end + 1, end: span.start }).split(',').next()?;
        return values(&flags.set, flag.trim(), 0);
    }
    let outer = calls.pop()?;
    values(&taken(cursor, id, &outer, outer.argument)?.set, name, call.argument)
}

/// `None` if the cursor is at no such place, or nothing starts with what is typed.
pub(super) fn at(cursor: Cursor, id: ClauseId, span: Span) -> Option<Vec<Completion>> {
    let (typed, mut items) = (cursor.file().source.slice(span), offered(cursor, id, span)?);
    let is_word = |name: &str| name.starts_with(char::is_alphabetic);
    items.retain(|item| is_word(&item.name) && item.name.rsplit(':').take(2).any(|part| part.starts_with(typed)));
    items.sort_by(|a, b| a.label.cmp(&b.label));
    (!items.is_empty()).then(|| super::values::after_typed(items, typed))
}
