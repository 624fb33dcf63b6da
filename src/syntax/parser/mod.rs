//! Tokens to a term: operator precedence with explicit stacks.
//!
//! This file takes the tokens one by one, as operands or as operators. `precedence.rs` applies the waiting operators to
//! their operands, `brackets.rs` opens and closes groups such as arguments and lists, and `build.rs` makes the terms.
//!
//! The parser never gives up. It records the first error and goes on with a guess, so that a half-typed clause still
//! has a head, goals and variables.

mod brackets;
mod build;
mod precedence;

use super::advice::StuckParser;
use super::extents::Extents;
use super::lexer::{Bracket, Kind, Token};
use super::numbers::negated;
use super::{Fixity, Form, Operator, Span, Syntax, SyntaxError, System, chars};
use crate::term::{Atom, Table, Term, Terms, Var, atoms};

use brackets::{GroupFrame, GroupKind};

/// A clause with more terms takes the parser's buffers with it. Copying it would be slow and double its memory, and the
/// clauses after it are unlikely to need so much room.
const LARGEST_COPIED_CLAUSE: usize = 10_000;

/// A finished term that waits for its operator.
#[derive(Clone, Copy)]
struct Operand {
    term: Term,
    priority: u16,
}

/// An operator that waits for its right operand.
#[derive(Clone, Copy)]
struct PendingOperator {
    name: Atom,
    span: Span,
    operator: Operator,
}

/// The stacks and results of parsing, kept from one clause to the next to save allocations.
#[derive(Default)]
pub(super) struct Scratch {
    terms: Terms,
    extents: Extents,
    pub has_computed_terms: bool,
    variables: Table<Atom, Var>,
    operands: Vec<Operand>,
    pending: Vec<PendingOperator>,
    /// The finished arguments of all open groups.
    items: Vec<Term>,
    frames: Vec<GroupFrame>,
}

impl Scratch {
    /// The terms of the last clause and their extents. They are usually copied: a copy has no spare capacity, and the
    /// buffers stay for the next clause.
    pub fn take(&mut self) -> (Terms, Extents) {
        if self.terms.len() > LARGEST_COPIED_CLAUSE {
            (std::mem::take(&mut self.terms), std::mem::take(&mut self.extents))
        } else {
            (self.terms.clone(), self.extents.clone())
        }
    }
}

pub(super) struct Parsed {
    pub root: Term,
    /// The first error, and the token at which it was noticed.
    pub error: Option<(SyntaxError, usize)>,
}

struct Parser<'a> {
    text: &'a str,
    tokens: &'a [Token],
    at: usize,
    syntax: &'a Syntax,
    scratch: &'a mut Scratch,
    /// Whether the last thing read was a term, so that an operator must follow.
    after_term: bool,
    error: Option<(SyntaxError, usize)>,
}

/// Parses `tokens`, which hold no comments and at most one full stop, as their last.
pub(super) fn parse(text: &str, tokens: &[Token], syntax: &Syntax, scratch: &mut Scratch) -> Parsed {
    scratch.terms.clear();
    scratch.extents.clear();
    scratch.has_computed_terms = false;
    scratch.variables.clear();
    scratch.terms.reserve(tokens.len());
    scratch.extents.reserve(tokens.len());
    let mut parser = Parser { text, tokens, at: 0, syntax, scratch, after_term: false, error: None };
    parser.open(GroupKind::Clause, Span::default());
    while let Some(&token) = tokens.get(parser.at).filter(|token| token.kind != Kind::End) {
        match token.kind {
            Kind::Close(bracket) => parser.close(bracket, token.span),
            Kind::Comma | Kind::Bar => parser.separator(token),
            _ if parser.after_term => parser.operator(token),
            _ => parser.operand(token),
        }
        parser.at += 1;
    }
    Parsed { root: parser.finish(), error: parser.error }
}

impl Parser<'_> {
    fn fail(&mut self, error: impl FnOnce(&StuckParser) -> SyntaxError) {
        if self.error.is_none() {
            self.error = Some((
                error(&StuckParser { text: self.text, tokens: self.tokens, at: self.at, syntax: self.syntax }),
                self.at,
            ));
        }
    }

    fn next_token(&self) -> Option<Token> {
        self.tokens.get(self.at + 1).copied()
    }

    /// Whether `bracket` opens right after the current token, with nothing between.
    fn touches(&self, bracket: Bracket) -> bool {
        let end = self.tokens[self.at].span.end;
        self.next_token().is_some_and(|next| next.kind == Kind::Open(bracket) && next.span.start == end)
    }

    /// The name of a token that can be an operator. In SWI-Prolog, needless quotes prevent that.
    fn operator_name(&self, token: Token) -> Option<Atom> {
        match token.kind {
            Kind::Name(name) => Some(name),
            Kind::Quoted(name) if self.syntax.is_iso() => {
                let is_trealla = self.syntax.system() == System::Trealla;
                Some(name).filter(|&name| name != atoms::COMMA && (name != atoms::BAR || is_trealla))
            }
            Kind::Quoted(name) => Some(name).filter(|name| !chars::is_bare_atom(name.as_str())),
            _ => None,
        }
    }

    /// Reads a token where an operator should be.
    fn operator(&mut self, token: Token) {
        let name = match token.kind {
            Kind::Quoted(name)
                if !self.syntax.is_iso() && (self.touches(Bracket::Round) || self.touches(Bracket::Curly)) =>
            {
                Some(name)
            }
            _ => self.operator_name(token),
        };
        if name.is_some_and(|name| self.infix_or_postfix(name, token.span))
            || self.block_operator(token)
            || self.application(token)
        {
            return;
        }
        self.fail(|stuck| stuck.missing_operator());
        // Go on as if a comma stood here. If the two parts touch, or one is made of symbols and so may be an unknown
        // operator, the comma joins them into one term. Otherwise it may separate two arguments.
        let (before, gap) = (self.tokens[self.at - 1], Span::at(token.span.start));
        let is_symbol =
            |token: Token| matches!(token.kind, Kind::Name(name) if name.as_str().starts_with(chars::is_symbol));
        if before.span.end == gap.start || is_symbol(before) || is_symbol(token) {
            self.infix_or_postfix(atoms::COMMA, gap);
        } else {
            self.separator(Token { kind: Kind::Comma, span: gap });
        }
        if !self.after_term {
            self.operand(token);
        }
    }

    /// Reads a token where a term should start.
    fn operand(&mut self, token: Token) {
        let span = token.span;
        let term = match token.kind {
            Kind::Name(name) | Kind::Quoted(name) => return self.name(name, token),
            Kind::Open(Bracket::Round) => return self.open(GroupKind::Parentheses, span),
            Kind::Open(bracket) => return self.open_list_or_braces(bracket, span),
            Kind::Variable(name) => {
                let variable = self.variable(name, span);
                if !self.syntax.is_iso() && self.touches(Bracket::Curly) {
                    return self.open_dict(variable);
                }
                variable
            }
            Kind::Number(number) => self.literal(number, span),
            Kind::DoubleQuoted(text) => self.text_term(text, self.syntax.flags.double_quotes, span),
            Kind::BackQuoted(text) => self.text_term(text, self.syntax.flags.back_quotes, span),
            Kind::QuasiQuotation => self.quasi_quotation(span),
            _ => self.variable(atoms::UNDERSCORE, span),
        };
        self.push(term, 0);
    }

    fn name(&mut self, name: Atom, token: Token) {
        let (iso, span) = (self.syntax.is_iso(), token.span);
        if self.touches(Bracket::Round) {
            return self.open_arguments(name, span);
        }
        if let Some(Token { kind: Kind::Number(number), span: digits }) = self.next_token()
            && name == atoms::MINUS
            && (iso || (token.kind == Kind::Name(name) && digits.start == span.end))
        {
            self.at += 1;
            let number = self.literal(negated(number), span.to(digits));
            return self.push(number, 0);
        }
        if !iso && self.touches(Bracket::Curly) && self.starts_dict(token.kind) {
            let tag = self.atom(name, span);
            return self.open_dict(tag);
        }
        let [prefix, infix, postfix] =
            self.operator_name(token).map(|name| self.syntax.definitions(name)).unwrap_or_default();
        // A declaration that only some ISO systems know is an operator only right after `:-`.
        let is_declaration = |operator: Operator| operator.optional && operator.priority > 1000;
        let opens_directive = self.at == 1 && self.tokens[0].kind == Kind::Name(atoms::NECK);
        if let Some(operator) = prefix.filter(|&operator| opens_directive || !is_declaration(operator)) {
            return self.scratch.pending.push(PendingOperator { name, span, operator });
        }
        if [infix, postfix].iter().flatten().any(|operator| !operator.optional) && self.infix_or_postfix(name, span) {
            return;
        }
        self.push_atom(name, span);
    }

    fn push(&mut self, term: Term, priority: u16) {
        self.scratch.operands.push(Operand { term, priority });
        self.after_term = true;
    }

    /// In ISO Prolog, an atom that is an operator cannot be an operand without parentheses.
    fn push_atom(&mut self, name: Atom, span: Span) {
        let is_operator = |name| self.syntax.definitions(name).iter().flatten().any(|operator| !operator.optional);
        let is_strict = self.syntax.is_iso() && !matches!(self.syntax.system(), System::Trealla | System::Sicstus);
        let restricted = is_strict && name != atoms::COMMA && name != atoms::BAR && is_operator(name);
        let atom = self.atom(name, span);
        self.push(atom, if restricted { precedence::OPERATOR_ATOM } else { 0 });
    }

    fn form_of(fixity: Fixity) -> Form {
        match fixity {
            Fixity::Prefix => Form::Prefix,
            Fixity::Infix => Form::Infix,
            Fixity::Postfix => Form::Postfix,
        }
    }
}
