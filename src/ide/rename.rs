//! Renaming a variable, a predicate, or (in `declared.rs`) what a declaration names. A name that would change the program is refused, and a
//! mention that may or may not mean the predicate is left to the user.

mod declared;

use rustc_hash::FxHashSet;

use super::symbol::{self, Symbol};
use super::{Cursor, references};
use crate::program::{ClauseId, FileId, Key, Occurrence, OccurrenceRole, Program, Sought, mentions};
use crate::refactor::Edits;
use crate::refactor::uses::{check_free, check_ours, check_own, place, places};
use crate::syntax::{Edit, Fixity, Form, Span, chars, quote_atom};
use crate::term::{Atom, Term, Terms, Var, View, atoms};

#[derive(Debug, Default)]
pub(crate) struct Renaming {
    pub edits: Edits,
    /// The other places that may reach the predicate, in the order of the paths.
    pub doubts: Vec<Doubt>,
}

/// A mention of the old name that may or may not mean the renamed predicate.
#[derive(Debug)]
pub(crate) struct Doubt {
    pub file: FileId,
    pub span: Span,
    /// The text to put there if it does mean the predicate; `None` if the user has to edit it by hand.
    pub text: Option<String>,
}

fn renamable(cursor: Cursor) -> Result<(Symbol, Span), String> {
    let (symbol, span) = symbol::at(cursor).ok_or("Only a variable or a predicate can be renamed.")?;
    let program = cursor.program();
    match symbol {
        Symbol::Variable(..) | Symbol::Declared(..) => Ok((symbol, span)),
        Symbol::Setting(setting) if program.declared_settings().any(|own| own.is_same(&setting)) => Ok((symbol, span)),
        Symbol::Setting(setting) => Err(format!("No file of the project declares the setting `{}`.", setting.name)),
        Symbol::Predicate(_, found) if declared::generated(program, found).is_some() => Ok((symbol, span)),
        Symbol::Predicate(id, found) => check_ours(program, id, found).map(|()| (symbol, span)),
        Symbol::File(_) | Symbol::Module(_) => Err("Only a variable or a predicate can be renamed.".into()),
    }
}

/// The name at the cursor, or why it cannot be renamed.
pub(crate) fn prepare(cursor: Cursor) -> Result<Span, String> {
    renamable(cursor).map(|(_, span)| span)
}

pub(crate) fn rename(cursor: Cursor, new_name: &str) -> Result<Renaming, String> {
    match renamable(cursor)?.0 {
        Symbol::Variable(id, var) => {
            Ok(Renaming { edits: variable(cursor.program(), id, var, new_name.trim())?, doubts: Vec::new() })
        }
        Symbol::Predicate(id, found) => {
            let new = read_name(cursor, new_name)?;
            match declared::generated(cursor.program(), found) {
                Some(own) => declared::through_predicate(cursor.program(), own, new),
                None => predicate(cursor.program(), id, found, new),
            }
        }
        Symbol::Declared(id, term) => declared::family(cursor.program(), id, term, read_name(cursor, new_name)?),
        Symbol::Setting(setting) => declared::setting(cursor.program(), setting, read_name(cursor, new_name)?),
        Symbol::File(_) | Symbol::Module(_) => Ok(Renaming::default()),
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
    let spans = documented(program, id, var, name).into_iter().chain(spans);
    Ok(Edits::from([(id.file, spans.map(|span| Edit::new(span, name)).collect())]))
}

/// The places in the predicate's PlDoc comment to rename along with a variable of its head. A comment is changed only
/// if its header has the variable's name for an argument in which the variable occurs. It is left alone if it has the
/// `new` name already, or if that starts with `_` and so only marks the variable as unused.
fn documented(program: &Program, id: ClauseId, var: Var, new: &str) -> Vec<Span> {
    let (file, terms) = (program.file(id.file), &program.clause(id).terms);
    let Some(owner) = program.owner(id).filter(|_| !new.starts_with('_')) else { return Vec::new() };
    let old = terms.var_name(var).as_str();
    let mut spans = Vec::new();
    for header in file.doc_headers(program.predicate(owner).key) {
        let names_it = |(n, &argument): (usize, &Term)| {
            header.argument(&file.source, n).is_some_and(|documented| documented.name == old)
                && terms.variables(&[argument]).contains(&var)
        };
        if program.head_args(id).iter().enumerate().any(names_it) && header.mentions(&file.source, new).is_empty() {
            spans.extend(header.mentions(&file.source, old));
        }
    }
    // Several headers may share one comment.
    spans.sort();
    spans.dedup();
    spans
}

fn read_name(cursor: Cursor, name: &str) -> Result<Atom, String> {
    let (mut terms, name) = (Terms::new(), name.trim());
    let read = cursor.file().source.syntax_at(cursor.offset).read(&mut terms, name);
    let new = read.ok().and_then(|term| terms.as_atom(term)).filter(|&atom| !matches!(atom, atoms::NIL | atoms::CURLY));
    new.ok_or_else(|| format!("`{name}` is not a predicate's name: start it in lower case, or put it in quotes."))
}

fn predicate(program: &Program, id: ClauseId, found: Occurrence, new: Atom) -> Result<Renaming, String> {
    if new == found.key.name {
        return Ok(Renaming::default());
    }
    let mut sought = Sought::new(program, id, found);
    let mut places = places(program, &mut sought, found.key)?;
    // Where an import has given it another name, that name stays.
    places.retain(|(_, place)| place.key.name == found.key.name);
    // A place that only may mean the predicate is not renamed, unless the user has started the rename on it.
    places.retain(|&(other, place)| !place.is_guess || (other, place.term) == (id, found.term));
    if declared::generated(program, found).is_none() {
        check_own(program, &sought, found.key)?;
    }
    check_free(program, &sought, &places, found.key, Key { name: new, ..found.key })?;
    let (mut edits, text) = (Edits::new(), quote_atom(new));
    for &(id, found) in &places {
        check_spelling(program, id, found.term, found.key.name, new)?;
        edits.entry(id.file).or_default().push(Edit::new(program.clause(id).name_span(found.term), &text));
    }
    for (&file, edits) in &mut edits {
        let defines = places.iter().any(|(id, other)| {
            id.file == file && !matches!(other.role, OccurrenceRole::Call(_) | OccurrenceRole::Import)
        });
        if defines {
            edits.extend(program.file(file).doc_headers(found.key).iter().map(|header| Edit::new(header.name, &text)));
        }
    }
    let renamed: FxHashSet<(ClauseId, Term)> = places.iter().map(|&(id, found)| (id, found.term)).collect();
    let mentions = mentions::doubtful(program, &sought, found.key).into_iter();
    let doubts = mentions.filter(|mention| !renamed.contains(&(mention.id, mention.term))).map(|mention| {
        let can_edit =
            mention.is_whole && check_spelling(program, mention.id, mention.term, found.key.name, new).is_ok();
        let span = program.clause(mention.id).name_span(mention.term);
        Doubt { file: mention.id.file, span, text: can_edit.then(|| text.clone()) }
    });
    Ok(Renaming { edits, doubts: doubts.collect() })
}

/// Whether the text at one place still reads the same way with the new name.
fn check_spelling(program: &Program, id: ClauseId, term: Term, old: Atom, new: Atom) -> Result<(), String> {
    let clause = program.clause(id);
    let syntax = program.file(id.file).source.syntax_of(clause);
    let fixity = match clause.form(term) {
        Form::Prefix => Fixity::Prefix,
        Form::Infix => Fixity::Infix,
        Form::Postfix => Fixity::Postfix,
        _ if clause.terms.args(term).is_empty()
            && (syntax.is_operator(new) || new.as_str().ends_with(chars::is_symbol)) =>
        {
            return Err(format!("`{new}` would be read as an operator at {}.", place(program, id)));
        }
        _ => return Ok(()),
    };
    let is_same_kind = chars::is_plain_atom(new.as_str()) == chars::is_plain_atom(old.as_str());
    match is_same_kind && syntax.operator(new, fixity) == syntax.operator(old, fixity) {
        true => Ok(()),
        false => Err(format!(
            "It is written as an operator at {}; declare `{new}` as the same kind of operator first.",
            place(program, id)
        )),
    }
}
