//! Renaming a variable or a predicate. A name that would change the program is refused.

use std::collections::BTreeMap;

use super::Cursor;
use super::references::{self, Sought};
use super::symbol::{self, Symbol};
use crate::program::{ClauseId, FileId, Key, Occurrence, Program, Role, Target};
use crate::syntax::{Edit, Fixity, Form, Span, chars, quote_atom};
use crate::term::{Atom, Terms, Var, View, atoms};

pub(crate) type Edits = BTreeMap<FileId, Vec<Edit>>;

fn renamable(cursor: Cursor) -> Result<(Symbol, Span), String> {
    let (symbol, span) = symbol::at(cursor).ok_or("Only a variable or a predicate can be renamed.")?;
    let program = cursor.program();
    match symbol {
        Symbol::Variable(..) => Ok((symbol, span)),
        Symbol::Predicate(_, found) => match found.target {
            Target::Builtin(builtin) if builtin.key.name == found.key.name => {
                Err(format!("{} belongs to the Prolog system.", found.key))
            }
            Target::Unknown if found.role != Role::Alias => {
                Err(format!("{} is defined in a file that Hornlens cannot read.", found.key))
            }
            Target::Defined { .. }
                if program.file(cursor.file).catalog().system(found.key).is_some_and(|builtin| builtin.is_open()) =>
            {
                Err(format!("{} is a hook that the Prolog system calls by name.", found.key))
            }
            _ => Ok((symbol, span)),
        },
        Symbol::File(_) | Symbol::Module(_) => Err("Only a variable or a predicate can be renamed.".into()),
    }
}

/// The name at the cursor, or why it cannot be renamed.
pub(crate) fn prepare(cursor: Cursor) -> Result<Span, String> {
    renamable(cursor).map(|(_, span)| span)
}

pub(crate) fn rename(cursor: Cursor, new_name: &str) -> Result<Edits, String> {
    match renamable(cursor)?.0 {
        Symbol::Variable(id, var) => variable(cursor.program(), id, var, new_name.trim()),
        Symbol::Predicate(id, found) => predicate(cursor.program(), id, found, new_name.trim()),
        Symbol::File(_) | Symbol::Module(_) => Ok(Edits::new()),
    }
}

fn variable(program: &Program, id: ClauseId, var: Var, name: &str) -> Result<Edits, String> {
    let clause = program.clause(id);
    let (terms, spans) = (&clause.terms, references::of_variable(clause, var));
    if !chars::is_variable(name) {
        return Err(format!("`{name}` is not a variable's name: it must start with a capital letter or `_`."));
    } else if name == "_" && spans.len() > 1 {
        return Err("Each `_` is a variable of its own, so the places would no longer be linked.".into());
    } else if name != "_" && terms.vars().any(|other| other != var && terms.var_name(other).as_str() == name) {
        return Err(format!("This clause already has a variable `{name}`, and the two would become one."));
    } else if terms.iter().any(|term| matches!(terms.view(term), View::Compound(atoms::QUASI, _))) {
        return Err("The text of this clause's quasi quotation may use the variable.".into());
    }
    Ok(Edits::from([(id.file, spans.into_iter().map(|span| Edit::new(span, name)).collect())]))
}

fn place(program: &Program, id: ClauseId) -> String {
    let file = program.file(id.file);
    format!("{}:{}", file.name(), file.source.position(program.clause(id).span().start).0)
}

fn predicate(program: &Program, id: ClauseId, found: Occurrence, name: &str) -> Result<Edits, String> {
    let mut terms = Terms::new();
    let read = program.file(id.file).source.syntax_of(program.clause(id)).read(&mut terms, name);
    let new = read.ok().and_then(|term| terms.as_atom(term)).filter(|&atom| !matches!(atom, atoms::NIL | atoms::CURLY));
    let new =
        new.ok_or_else(|| format!("`{name}` is not a predicate's name: start it in lower case, or put it in quotes."))?;
    if new == found.key.name {
        return Ok(Edits::new());
    }
    let sought = Sought::new(program, id.file, found);
    // Where an import has given it another name, that name stays.
    let mut places = sought.everywhere(program);
    places.retain(|(_, other)| other.key.name == found.key.name);
    check_free(program, &sought, &places, found.key, Key { name: new, ..found.key })?;
    let (mut edits, text) = (Edits::new(), quote_atom(new));
    for &(id, found) in &places {
        check_spelling(program, id, found, new)?;
        edits.entry(id.file).or_default().push(Edit::new(program.clause(id).name_span(found.term), &text));
    }
    for (&file, edits) in &mut edits {
        let defines =
            places.iter().any(|(id, other)| id.file == file && !matches!(other.role, Role::Call(_) | Role::Import));
        edits.extend(
            program
                .file(file)
                .doc_headers(found.key)
                .iter()
                .filter(|_| defines)
                .map(|header| Edit::new(header.name, &text)),
        );
    }
    Ok(edits)
}

/// Whether the text at one place still reads the same way with the new name.
fn check_spelling(program: &Program, id: ClauseId, found: Occurrence, new: Atom) -> Result<(), String> {
    let clause = program.clause(id);
    let syntax = program.file(id.file).source.syntax_of(clause);
    let fixity = match clause.form(found.term) {
        Form::Prefix => Fixity::Prefix,
        Form::Infix => Fixity::Infix,
        Form::Postfix => Fixity::Postfix,
        _ if clause.terms.args(found.term).is_empty()
            && (syntax.is_operator(new) || new.as_str().ends_with(chars::is_symbol)) =>
        {
            return Err(format!("`{new}` would be read as an operator at {}.", place(program, id)));
        }
        _ => return Ok(()),
    };
    let is_same_kind = chars::is_plain_atom(new.as_str()) == chars::is_plain_atom(found.key.name.as_str());
    match is_same_kind && syntax.operator(new, fixity) == syntax.operator(found.key.name, fixity) {
        true => Ok(()),
        false => Err(format!(
            "It is written as an operator at {}; declare `{new}` as the same kind of operator first.",
            place(program, id)
        )),
    }
}

/// Whether the new name means nothing yet wherever the old one can be seen.
fn check_free(
    program: &Program,
    sought: &Sought,
    places: &[(ClauseId, Occurrence)],
    old: Key,
    new: Key,
) -> Result<(), String> {
    let sees_it = |&(file, _): &(FileId, _)| {
        let target = program.resolve(file, None, None, old);
        target != Target::Undefined && sought.is_target(program, target)
    };
    let mut contexts: Vec<(FileId, Option<Atom>)> =
        program.files().filter(sees_it).map(|(file, _)| (file, None)).collect();
    contexts.extend(
        places.iter().filter(|(_, found)| found.module.is_none()).map(|&(id, _)| (id.file, program.rule(id).unit)),
    );
    let mut seen = rustc_hash::FxHashSet::default();
    for (file, unit) in contexts.into_iter().filter(|&context| seen.insert(context)) {
        let name = program.file(file).name();
        match program.resolve(file, unit, None, new) {
            Target::Builtin(builtin) if builtin.is_system() || builtin.is_open() => {
                return Err(format!("{new} is built in."));
            }
            Target::Defined { predicate, .. } => {
                return Err(format!("{new} is already defined in {}.", program.file(predicate.file).name()));
            }
            _ if program.scope(file).imports.contains_key(&new) => {
                return Err(format!("{new} is already imported into {name}."));
            }
            _ => {}
        }
        let uses = references::occurrences_named(program, file, &[new.name]);
        if let Some(&(id, _)) = uses.iter().find(|(_, found)| found.key == new && found.module.is_none()) {
            return Err(format!("{} already uses {new}, and would then get this predicate.", place(program, id)));
        }
    }
    Ok(())
}
