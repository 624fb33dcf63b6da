//! Arguments, lists, braces, dicts and parentheses.

use super::{Operand, Parser};
use crate::syntax::advice::unclosed;
use crate::syntax::lexer::{Bracket, Kind, Token};
use crate::syntax::numbers::negated;
use crate::syntax::{Fixity, Form, Span, SyntaxError, System, chars};
use crate::term::{Atom, Literal, Term, atoms};

/// What the parser is inside of: a pair of brackets, or the clause itself.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum GroupKind {
    Clause,
    Parentheses,
    Arguments(Atom, Span),
    List,
    /// A list after its `|`.
    ListTail,
    Braces,
    Dict,
}

impl GroupKind {
    fn bracket(self) -> Option<Bracket> {
        match self {
            GroupKind::Clause => None,
            GroupKind::Parentheses | GroupKind::Arguments(..) => Some(Bracket::Round),
            GroupKind::List | GroupKind::ListTail => Some(Bracket::Square),
            GroupKind::Braces | GroupKind::Dict => Some(Bracket::Curly),
        }
    }

    fn has_items(self) -> bool {
        !matches!(self, GroupKind::Clause | GroupKind::Parentheses | GroupKind::Braces)
    }
}

/// An open group, and the heights of the stacks when it was opened.
#[derive(Clone, Copy)]
pub(super) struct GroupFrame {
    group: GroupKind,
    open: Span,
    pub pending: usize,
    items: usize,
    /// Whether a term stands right before the group, as in `a[1]`.
    follows_term: bool,
}

/// How many of the innermost open groups are searched for the one that a closing bracket matches. A few forgotten
/// brackets are so recovered from, while many stray ones in a deep term do not take quadratic time.
const DEEPEST_MISMATCH: usize = 8;

impl Parser<'_> {
    pub(super) fn frame(&self) -> GroupFrame {
        self.scratch.frames[self.scratch.frames.len() - 1]
    }

    pub(super) fn open(&mut self, group: GroupKind, open: Span) {
        let (pending, items) = (self.scratch.pending.len(), self.scratch.items.len());
        self.scratch.frames.push(GroupFrame { group, open, pending, items, follows_term: self.after_term });
        self.after_term = false;
    }

    /// Moves on to the next token if it closes `bracket`.
    fn take_close(&mut self, bracket: Bracket) -> Option<Span> {
        let close = self.next_token().filter(|next| next.kind == Kind::Close(bracket))?;
        self.at += 1;
        Some(close.span)
    }

    pub(super) fn open_arguments(&mut self, name: Atom, span: Span) {
        self.at += 1;
        if self.syntax.flags.empty_arguments
            && let Some(close) = self.take_close(Bracket::Round)
        {
            let term = self.compound(name, &[], span.to(close), span, Form::Plain);
            return self.push(term, 0);
        }
        self.open(GroupKind::Arguments(name, span), self.tokens[self.at].span);
    }

    pub(super) fn open_list_or_braces(&mut self, bracket: Bracket, open: Span) {
        let (group, empty) =
            if bracket == Bracket::Square { (GroupKind::List, atoms::NIL) } else { (GroupKind::Braces, atoms::CURLY) };
        match self.take_close(bracket) {
            None => self.open(group, open),
            Some(close) if !self.after_term && self.touches(Bracket::Round) => {
                self.open_arguments(empty, open.to(close))
            }
            Some(close) => {
                let atom = self.atom(empty, open.to(close));
                self.push_brackets(atom, empty);
            }
        }
    }

    /// Opens a `[` or `{` that follows a term, if `[]` or `{}` is declared as a postfix operator. These are the block
    /// operators of SWI-Prolog, as in `a[1]`.
    pub(super) fn block_operator(&mut self, token: Token) -> bool {
        let (bracket, name) = match token.kind {
            Kind::Open(Bracket::Square) => (Bracket::Square, atoms::NIL),
            Kind::Open(Bracket::Curly) => (Bracket::Curly, atoms::CURLY),
            _ => return false,
        };
        if self.syntax.operator(name, Fixity::Postfix).is_none() {
            return false;
        }
        self.open_list_or_braces(bracket, token.span);
        true
    }

    /// Opens the arguments that XSB's HiLog lets any term have: `F(X)` is `'$apply'(F, X)`.
    pub(super) fn application(&mut self, token: Token) -> bool {
        let is_application = token.kind == Kind::Open(Bracket::Round)
            && self.syntax.system() == System::Xsb
            && self.tokens[self.at - 1].span.end == token.span.start;
        if !is_application {
            return false;
        }
        let Some(Operand { term, .. }) = self.scratch.operands.pop() else { return false };
        self.after_term = false;
        self.open(GroupKind::Arguments(atoms::APPLY, self.extent(term).outer), token.span);
        self.scratch.items.push(term);
        true
    }

    /// Takes a list or a term in braces as an operand, or as the postfix operator `name`.
    fn push_brackets(&mut self, brackets: Term, name: Atom) {
        let Some(operator) = self.syntax.operator(name, Fixity::Postfix) else { return self.push(brackets, 0) };
        self.reinterpret_last_operator(operator.left());
        if !self.after_term {
            return self.push(brackets, 0);
        }
        self.reduce_for(operator);
        let Some(Operand { term: left, .. }) = self.scratch.operands.pop() else { return };
        let (before, extent) = (self.extent(left).outer, self.extent(brackets));
        let args = if self.scratch.terms.as_atom(brackets).is_some() { &[left][..] } else { &[brackets, left] };
        let term = self.compound(name, args, before.to(extent.span), extent.name, Form::Postfix);
        self.push(term, operator.priority);
    }

    /// Whether `name{` opens a dict. After symbols, as in `\+{a}`, only a key makes it one.
    pub(super) fn starts_dict(&self, tag: Kind) -> bool {
        let kind = |ahead: usize| self.tokens.get(self.at + ahead).map(|token| token.kind);
        match tag {
            Kind::Name(name) if name.as_str().starts_with(chars::is_solo) => false,
            Kind::Name(name) if name.as_str().starts_with(chars::is_symbol) => {
                kind(2) == Some(Kind::Close(Bracket::Curly)) || kind(3) == Some(Kind::Name(atoms::COLON))
            }
            _ => true,
        }
    }

    pub(super) fn open_dict(&mut self, tag: Term) {
        self.at += 1;
        let open = self.tokens[self.at].span;
        if let Some(close) = self.take_close(Bracket::Curly) {
            let dict = self.dict(&[tag], open, close);
            return self.push(dict, 0);
        }
        self.open(GroupKind::Dict, open);
        self.scratch.items.push(tag);
        self.dict_key();
    }

    /// Reads `Key:` after the current token.
    fn dict_key(&mut self) {
        let kinds: Vec<Kind> = self.tokens[self.at + 1..].iter().take(3).map(|token| token.kind).collect();
        let span = self.next_token().map_or(Span::at(self.tokens[self.at].span.end), |token| token.span);
        let (key, length) = match kinds[..] {
            [Kind::Name(name) | Kind::Quoted(name), Kind::Name(atoms::COLON), ..] => (self.atom(name, span), 2),
            [Kind::Number(key @ Literal::Integer(_)), Kind::Name(atoms::COLON), ..] => (self.literal(key, span), 2),
            [Kind::Open(open), Kind::Close(close), Kind::Name(atoms::COLON)]
                if open == close && open != Bracket::Round =>
            {
                let name = if open == Bracket::Square { atoms::NIL } else { atoms::CURLY };
                (self.atom(name, span.to(self.tokens[self.at + 2].span)), 3)
            }
            [Kind::Name(atoms::MINUS), Kind::Number(key @ Literal::Integer(_)), Kind::Name(atoms::COLON)] => {
                (self.literal(negated(key), span.to(self.tokens[self.at + 2].span)), 3)
            }
            _ => {
                let message = "a dict needs `Key: Value` here, with an atom or integer as key; if this is no dict, put a space before `{`";
                self.fail(|_| SyntaxError::new(span, message));
                (self.variable(atoms::UNDERSCORE, Span::at(span.start)), 0)
            }
        };
        self.at += length;
        self.scratch.items.push(key);
    }

    /// Reads a comma or a bar.
    pub(super) fn separator(&mut self, token: Token) {
        let group = self.frame().group;
        let is_comma = token.kind == Kind::Comma;
        let ends_item =
            if is_comma { group.has_items() } else { matches!(group, GroupKind::List | GroupKind::ListTail) };
        if ends_item {
            let item = self.finish_term(true);
            self.scratch.items.push(item);
            match group {
                GroupKind::ListTail => {
                    self.fail(|_| SyntaxError::new(token.span, "only one term may follow the `|` of a list"))
                }
                GroupKind::List if !is_comma => {
                    if let Some(frame) = self.scratch.frames.last_mut() {
                        frame.group = GroupKind::ListTail;
                    }
                }
                GroupKind::Dict => self.dict_key(),
                _ => {}
            }
            return;
        }
        let name = if is_comma { atoms::COMMA } else { atoms::BAR };
        if self.infix_or_postfix(name, token.span) {
            return;
        }
        self.require_term();
        if !self.infix_or_postfix(name, token.span) {
            self.fail(|_| SyntaxError::new(token.span, "`|` is not an operator here: write `;`"));
        }
    }

    pub(super) fn close(&mut self, bracket: Bracket, span: Span) {
        let groups = self.scratch.frames.iter().rev().take(DEEPEST_MISMATCH).map(|frame| frame.group.bracket());
        let Some(depth) = groups.into_iter().position(|open| open == Some(bracket)) else {
            let frame = self.frame();
            return self.fail(|_| match frame.group.bracket() {
                Some(open) => unclosed(open, frame.open),
                None => {
                    SyntaxError::new(span, format!("this `{}` closes nothing", bracket.closer())).repaired_by(span, "")
                }
            });
        };
        for _ in 0..depth {
            self.abandon();
        }
        self.close_frame(span);
    }

    /// Closes a group whose closing bracket is missing.
    fn abandon(&mut self) {
        let frame = self.frame();
        if let Some(bracket) = frame.group.bracket() {
            self.fail(|_| unclosed(bracket, frame.open));
        }
        self.close_frame(Span::at(self.tokens[self.at - 1].span.end));
    }

    fn close_frame(&mut self, close: Span) {
        let frame = self.frame();
        let last = self.finish_term(frame.group.has_items());
        self.scratch.frames.pop();
        let mut items = std::mem::take(&mut self.scratch.items);
        items.push(last);
        let (args, whole) = (&items[frame.items..], frame.open.to(close).to(self.extent(last).outer));
        let term = match frame.group {
            GroupKind::Clause | GroupKind::Parentheses => {
                self.scratch.extents[last].outer = whole;
                last
            }
            // In HiLog the first argument stands where the name would, and the name is not written.
            GroupKind::Arguments(name, span) if self.extent(args[0]).outer == span => {
                self.compound(name, args, span.to(whole), Span::at(span.end), Form::Plain)
            }
            GroupKind::Arguments(name, span) => self.compound(name, args, span.to(whole), span, Form::Plain),
            GroupKind::Braces => self.compound(atoms::CURLY, args, whole, frame.open, Form::Brackets),
            GroupKind::Dict => self.dict(args, frame.open, whole),
            GroupKind::List => self.list(args, None, frame.open, whole),
            GroupKind::ListTail => self.list(&args[..args.len() - 1], Some(last), frame.open, whole),
        };
        items.truncate(frame.items);
        self.scratch.items = items;
        self.after_term = frame.follows_term;
        match frame.group {
            GroupKind::List | GroupKind::ListTail => self.push_brackets(term, atoms::NIL),
            GroupKind::Braces => self.push_brackets(term, atoms::CURLY),
            _ => self.push(term, 0),
        }
    }

    /// Closes what is still open at the end of the clause.
    pub(super) fn finish(&mut self) -> Term {
        while self.frame().group != GroupKind::Clause {
            self.abandon();
        }
        let root = self.finish_term(false);
        self.scratch.frames.clear();
        root
    }
}
