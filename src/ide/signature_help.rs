//! The signatures of the call that is being typed.

use super::documentation::{self, Documentation};
use super::{Cursor, brackets, inferred, symbol};
use crate::program::Target;
use crate::syntax::lexer::Kind;
use crate::syntax::quote_atom;
use crate::term::Atom;

#[derive(Debug)]
pub(crate) struct OfferedSignature {
    pub label: String,
    /// The bytes of each parameter in the label.
    pub parameters: Vec<std::ops::Range<usize>>,
    pub markdown: String,
}

#[derive(Debug)]
pub(crate) struct Help {
    pub signatures: Vec<OfferedSignature>,
    pub active: usize,
    pub argument: usize,
}

/// How many of the compounds around the cursor are tried, from the innermost, to find one that is a known predicate.
/// Deeper inside data, the signature of the call around it is of little help.
const MOST_LEVELS: usize = 8;

pub(crate) fn at(cursor: Cursor) -> Option<Help> {
    let source = &cursor.file().source;
    brackets::open_calls(source, cursor.offset).into_iter().rev().take(MOST_LEVELS).find_map(|call| {
        let (Kind::Name(name) | Kind::Quoted(name)) = source.tokens(call.name).next()?.kind else { return None };
        let before = source.text()[..call.name.start as usize].strip_suffix(':');
        let module = before.map(crate::syntax::chars::last_word).filter(|name| !name.is_empty()).map(Atom::new);
        let unit = source.clause_at(call.name.start).and_then(|index| cursor.file().rules[index].unit);
        let targets = cursor.program().arities(cursor.file, unit, module, name).into_iter();
        let signatures: Vec<OfferedSignature> =
            targets.filter_map(|(_, target)| signature(cursor, name, target)).collect();
        let active = signatures
            .iter()
            .position(|signature| signature.parameters.len() >= call.arguments)
            .or(signatures.len().checked_sub(1))?;
        Some(Help { signatures, active, argument: call.argument })
    })
}

fn signature(cursor: Cursor, name: Atom, target: Target) -> Option<OfferedSignature> {
    let names = match target {
        Target::Builtin(builtin) => documentation::parameters_of_builtin(builtin),
        _ => {
            // The head that is being typed is not a signature to offer.
            let definition = symbol::definitions(cursor.program(), target).into_iter().next()?;
            let is_typed = |id: crate::program::ClauseId| {
                definition.file.path == cursor.file().path
                    && definition.predicate().clauses == [id.index]
                    && definition.predicate().flags.broken
            };
            if cursor.clause().is_some_and(is_typed) {
                return None;
            }
            documentation::parameters_of(&definition)
        }
    };
    let mut start = quote_atom(name).len() + "(".len();
    let mut parameters = Vec::new();
    for name in &names {
        parameters.push(start..start + name.len());
        start += name.len() + ", ".len();
    }
    let description = Documentation::of(cursor.program(), cursor.file().system(), target)?.description;
    let inferred = target.predicate().and_then(|predicate| inferred::signature(cursor.analysis, predicate));
    let markdown = format!("{description}\n\n{}", inferred.unwrap_or_default()).trim().to_owned();
    Some(OfferedSignature { label: documentation::head(name, &names, false), parameters, markdown })
        .filter(|_| !names.is_empty())
}
