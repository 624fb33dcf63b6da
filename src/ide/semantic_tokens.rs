//! What each token is, as only the reader and the program can tell: a call or data, an operator or
//! an atom.

use rustc_hash::FxHashMap;

use crate::program::{ClauseId, FileId, Neck, OccurrenceRole, Program, Target};
use crate::syntax::lexer::Kind;
use crate::syntax::{Form, Span, chars};
use crate::term::{View, atoms};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum TokenClass {
    /// The name in a clause's head.
    Head,
    Predicate,
    Builtin,
    /// A built-in that is the goal of a directive, a neck or a control construct.
    Keyword,
    Module,
    Variable,
    Number,
    Text,
    Operator,
    Comment,
}

/// The classes of the names in a clause, by where they start. Names that are data get none.
fn names(program: &Program, id: ClauseId) -> FxHashMap<u32, TokenClass> {
    let (clause, mut classes) = (program.clause(id), FxHashMap::default());
    for term in
        clause.terms.iter().filter(|&term| matches!(clause.form(term), Form::Prefix | Form::Infix | Form::Postfix))
    {
        let is_control = matches!(
            clause.terms.callable(term),
            Some((
                atoms::NECK
                    | atoms::QUERY
                    | atoms::GRAMMAR
                    | atoms::SSU
                    | atoms::SSU_GRAMMAR
                    | atoms::SEMICOLON
                    | atoms::ARROW
                    | atoms::SOFT_ARROW
                    | atoms::NOT,
                _
            ))
        );
        classes
            .insert(clause.name_span(term).start, if is_control { TokenClass::Keyword } else { TokenClass::Operator });
        if let View::Compound(atoms::COLON, &[prefix, _]) = clause.terms.view(term)
            && clause.terms.as_atom(prefix).is_some_and(|name| {
                name == atoms::USER
                    || !program.module_files(name).is_empty()
                    || program.file(id.file).catalog().module(name).is_some()
            })
        {
            classes.insert(clause.span_of(prefix).start, TokenClass::Module);
        }
    }
    for found in program.occurrences(id) {
        let is_directive = program.rule(id).neck == Neck::Directive && clause.directive() == Some(found.term);
        let class = match (found.role, found.target) {
            (OccurrenceRole::Head, _) => TokenClass::Head,
            (_, Target::Builtin(_)) if clause.form(found.term) == Form::Infix => TokenClass::Operator,
            (_, Target::Builtin(_) | Target::Unknown) if is_directive => TokenClass::Keyword,
            _ if found.key.name.as_str().starts_with(chars::is_symbol) && clause.form(found.term) != Form::Plain => {
                TokenClass::Operator
            }
            (_, Target::Builtin(_)) => TokenClass::Builtin,
            _ => TokenClass::Predicate,
        };
        classes.insert(clause.name_span(found.term).start, class);
    }
    classes
}

/// The tokens that overlap `range`, in order.
pub(crate) fn within(program: &Program, file: FileId, range: Span) -> Vec<(Span, TokenClass)> {
    let (source, mut tokens) = (&program.file(file).source, Vec::new());
    let first = source.clauses.partition_point(|clause| clause.span().end <= range.start);
    for index in (first..=source.clauses.len()).take_while(|&index| source.gap_before(index).start < range.end) {
        tokens.extend(source.comments(source.gap_before(index)).map(|span| (span, TokenClass::Comment)));
        let Some(clause) = source.clauses.get(index) else { break };
        let names = names(program, ClauseId { file, index: index as u32 });
        tokens.extend(source.tokens(clause.span()).filter_map(|token| {
            let class = match token.kind {
                Kind::Name(atoms::CUT) => TokenClass::Keyword,
                Kind::Name(_) | Kind::Quoted(_) => *names.get(&token.span.start)?,
                Kind::Variable(_) => TokenClass::Variable,
                Kind::Number(_) => TokenClass::Number,
                Kind::DoubleQuoted(_) | Kind::BackQuoted(_) | Kind::QuasiQuotation => TokenClass::Text,
                Kind::Comment => TokenClass::Comment,
                _ => return None,
            };
            Some((token.span, class))
        }));
    }
    tokens.retain(|(span, _)| span.overlaps(range));
    tokens
}
