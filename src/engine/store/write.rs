//! Terms to text, letter for letter as the real system's `write/1` and `writeq/1` give it.
//!
//! `syntax::Writer` has another aim: text that any system reads back.

use std::fmt::Write;

use rustc_hash::FxHashMap;

use super::cell::{Cell, Var};
use super::heap::Heap;
use super::spelling::{float_text, quote};
use super::symbols::{Sym, syms};
use crate::engine::traits::Writing;
use crate::syntax::chars::{is_bare_atom, is_symbol, is_variable, is_word};
use crate::syntax::{Fixity, Operator, Syntax};
use crate::term::Atom;

#[derive(Clone, Copy)]
pub(crate) struct Style {
    pub quoted: bool,
    pub ignores_operators: bool,
    /// `'$VAR'(1)` is written as `B`.
    pub numbers_variables: bool,
    /// With spaces after commas and around loose operators, as people write.
    pub spaced: bool,
    /// A list of printable codes is written in back quotes.
    pub shows_text: bool,
    /// After so many bytes, the text ends in `…`.
    pub limit: usize,
}

impl Style {
    pub const PLAIN: Style = Style {
        quoted: false,
        ignores_operators: false,
        numbers_variables: true,
        spaced: false,
        shows_text: false,
        limit: 1 << 20,
    };
    pub const QUOTED: Style = Style { quoted: true, ..Style::PLAIN };

    pub const fn shown(limit: usize) -> Style {
        Style { spaced: true, limit, ..Style::QUOTED }
    }
}

/// What variables are called.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Naming {
    /// `_123`, by the address.
    Address,
    /// As in its clause, with the level below the line: `X₂`.
    Source,
    /// By its name alone, which may be `_`.
    Plain,
}

/// The name of the variable at `at` under [`Naming::Source`].
pub(crate) fn label(heap: &Heap, at: u32, Var { name, level }: Var) -> String {
    let below = |digit: char| char::from_u32(digit as u32 - '0' as u32 + '₀' as u32).unwrap_or(digit);
    match (name, level) {
        (syms::UNDERSCORE, _) => format!("_{at}"),
        (_, 0) => heap.text(name).to_string(),
        _ => heap.text(name).chars().chain(level.to_string().chars().map(below)).collect(),
    }
}

pub(crate) struct Writer<'a> {
    heap: &'a Heap,
    syntax: &'a Syntax,
    style: Style,
    naming: Naming,
    /// Variables, and compounds below the top, that are written as these names.
    pub names: FxHashMap<Cell, String>,
    /// The names that may be operators or not where the term is written.
    pub doubtful_operators: &'a [Atom],
    text: String,
    /// Whether it has written what the real system may write otherwise.
    pub has_variables: bool,
    pub is_doubtful: bool,
    pub has_unknown: bool,
    /// It stands for a term of the real system that the engine has in another form.
    pub has_opaque: bool,
    /// Whether it has written a dict of several keys.
    pub has_ordered_keys: bool,
    pub is_cut_short: bool,
}

#[derive(Clone, Copy)]
enum Task {
    /// A term, its highest priority, and whether it is an operand.
    Term(Cell, u16, bool),
    Item(Cell),
    /// What follows an item of a list.
    Tail(Cell),
    /// The arguments of a compound from this one on.
    Arguments(Cell, u32),
    Infix(Sym, u16),
    Name(Sym),
    Text(&'static str),
    /// A space if a bracket comes next.
    AfterPrefix,
    /// A space if a round bracket comes next.
    BeforeValue,
}

impl<'a> Writer<'a> {
    pub fn new(heap: &'a Heap, syntax: &'a Syntax, style: Style, naming: Naming) -> Writer<'a> {
        let (names, doubtful_operators, text) = Default::default();
        let [has_variables, is_doubtful, has_unknown, has_opaque, has_ordered_keys, is_cut_short] = [false; 6];
        Writer {
            heap,
            syntax,
            style,
            naming,
            names,
            doubtful_operators,
            text,
            has_variables,
            is_doubtful,
            has_unknown,
            has_opaque,
            has_ordered_keys,
            is_cut_short,
        }
    }

    pub fn write(&mut self, term: Cell) -> String {
        self.write_within(term, 1200)
    }

    /// Writes the term in parentheses if its priority is higher.
    pub fn write_within(&mut self, root: Cell, priority: u16) -> String {
        let (mut tasks, mut is_top, mut wants_space) = (vec![Task::Term(root, priority, false)], true, None);
        while let Some(task) = tasks.pop() {
            let (height, start) = (tasks.len(), self.text.len());
            match task {
                Task::AfterPrefix | Task::BeforeValue => wants_space = Some(task),
                Task::Text(text) => self.text.push_str(text),
                Task::Name(name) => _ = self.token(&self.atom_text(name)),
                Task::Infix(name, priority) => self.infix(name, priority),
                Task::Item(Cell::Int(code @ 33..127)) if self.style.shows_text && !b"'\\".contains(&(code as u8)) => {
                    _ = write!(self.text, "0'{}", char::from(code as u8))
                }
                Task::Item(item) => tasks.push(Task::Term(item, 999, false)),
                Task::Tail(rest) => self.tail(self.heap.deref(rest), &mut tasks),
                Task::Arguments(Cell::Compound(_, arity, at), n) if n < arity => tasks.extend([
                    Task::Text(if n == 0 { "" } else { self.comma() }),
                    Task::Term(Cell::Ref(at + n), 999, false),
                    Task::Arguments(Cell::Compound(syms::NIL, arity, at), n + 1),
                ]),
                Task::Arguments(..) => self.text.push(')'),
                Task::Term(term, priority, is_operand) => match self.heap.deref(term) {
                    term if let Some(name) = self.names.get(&term).filter(|_| !is_top || term.is_var()) => {
                        _ = self.token(&name.clone())
                    }
                    term => self.term(term, priority, is_operand, &mut tasks),
                },
            }
            tasks[height..].reverse();
            is_top = false;
            if self.text.len() > start
                && let Some(reason) = wants_space.take()
            {
                let next = &self.text[start..];
                let brackets: &[char] = match self.is_terse() {
                    _ if matches!(reason, Task::BeforeValue) => &['('],
                    true => &['(', '{'],
                    false if self.text[..start].ends_with(is_word) => &['(', '{', '['],
                    false => &['('],
                };
                if next.starts_with(brackets) {
                    self.text.insert(start, ' ');
                }
            }
            if self.text.len() > self.style.limit {
                self.text.truncate(self.text.floor_char_boundary(self.style.limit));
                self.text.push('…');
                self.is_cut_short = true;
                break;
            }
        }
        std::mem::take(&mut self.text)
    }

    fn is_terse(&self) -> bool {
        self.heap.traits.writing == Writing::Shortest
    }

    fn comma(&self) -> &'static str {
        if self.style.spaced { ", " } else { "," }
    }

    /// Adds a token, after a space if it would run into the last. Returns whether it did.
    fn token(&mut self, token: &str) -> bool {
        let joins = |(last, first): (char, char)| {
            (is_word(last) && is_word(first))
                || (is_symbol(last) && is_symbol(first))
                || (first == '\'' && (last.is_ascii_digit() || last == '\''))
                || (first == '"' && last == '"')
        };
        let is_spaced = self.text.chars().next_back().zip(token.chars().next()).is_some_and(joins);
        self.text.extend(is_spaced.then_some(' '));
        self.text.push_str(token);
        is_spaced
    }

    fn infix(&mut self, name: Sym, priority: u16) {
        let text = if name == syms::BAR { "|".into() } else { self.atom_text(name) };
        let is_loose = (self.style.spaced && priority >= 700) || (!self.is_terse() && text.starts_with(is_word));
        if name == syms::COMMA {
            self.text.push_str(self.comma());
        } else if is_loose {
            _ = write!(self.text, " {text} ");
        } else if self.token(&text) && self.is_terse() {
            self.text.push(' ');
        }
    }

    fn atom_text(&self, name: Sym) -> String {
        let text = self.heap.symbols.text(name);
        if !self.style.quoted || name == syms::NIL || is_bare_atom(text) || matches!(text.parse(), Ok('¡'..='¿')) {
            text.to_string()
        } else {
            quote(text, '\'', self.heap.traits.writing)
        }
    }

    fn operator(&self, name: Sym, fixity: Fixity) -> Option<Operator> {
        self.syntax.operator(Atom::existing(self.heap.symbols.text(name))?, fixity)
    }

    fn is_operator(&self, name: Sym) -> bool {
        [Fixity::Prefix, Fixity::Infix, Fixity::Postfix].into_iter().any(|fixity| self.operator(name, fixity).is_some())
    }

    fn tail(&mut self, rest: Cell, tasks: &mut Vec<Task>) {
        match self.heap.parts(syms::CONS, rest).filter(|_| !self.names.contains_key(&rest)) {
            Some([item, rest]) => tasks.extend([Task::Text(self.comma()), Task::Item(item), Task::Tail(rest)]),
            None if rest == Cell::NIL => self.text.push(']'),
            None => tasks.extend([Task::Text("|"), Task::Term(rest, 999, false), Task::Text("]")]),
        }
    }

    /// The name that `'$VAR'(argument)` stands for.
    fn numbered(&self, argument: Cell) -> Option<String> {
        match argument {
            Cell::Int(n @ 0..26) => Some(char::from(b'A' + n as u8).into()),
            Cell::Int(n @ 26..) => Some(format!("{}{}", char::from(b'A' + (n % 26) as u8), n / 26)),
            Cell::Int(n) if self.is_terse() => Some(format!("S_{}", n.unsigned_abs())),
            Cell::Atom(name) if self.is_terse() => {
                Some(self.heap.text(name).to_string()).filter(|name| is_variable(name))
            }
            _ => None,
        }
    }

    fn term(&mut self, term: Cell, priority: u16, is_operand: bool, tasks: &mut Vec<Task>) {
        let (heap, is_judged) = (self.heap, self.heap.traits.writing != Writing::Standard);
        if let Some((name, ..=2)) = term.functor().filter(|&(_, arity)| arity > 0 || is_operand) {
            self.is_doubtful |= self.doubtful_operators.iter().any(|own| own.as_str() == &**heap.symbols.text(name));
        }
        let token = match term {
            Cell::Ref(at) => {
                self.has_variables = true;
                match self.naming {
                    Naming::Address => format!("_{at}"),
                    Naming::Source => label(heap, at, heap.var(at)),
                    Naming::Plain => heap.text(heap.var(at).name).to_string(),
                }
            }
            Cell::Atom(name) if is_operand && self.is_operator(name) => {
                return tasks.extend([Task::Text("("), Task::Name(name), Task::Text(")")]);
            }
            Cell::Atom(name) => {
                self.is_doubtful |= is_operand && !self.is_terse() && heap.text(name).is_empty();
                self.atom_text(name)
            }
            Cell::String(text) if self.style.quoted => quote(heap.symbols.text(text), '"', heap.traits.writing),
            Cell::String(text) => return self.text.push_str(heap.symbols.text(text)),
            Cell::Int(value) => value.to_string(),
            // To find the digits of a huge number takes long, and few of them would be shown.
            Cell::Big(place) if heap.big(place).bits() as usize > 40 * self.style.limit => {
                format!("<about {} digits>", heap.big(place).bits() * 30103 / 100_000)
            }
            Cell::Big(place) => heap.big(place).to_string(),
            Cell::Float(bits) => {
                self.is_doubtful |= !is_judged;
                float_text(f64::from_bits(bits), heap.traits.writing)
            }
            _ if let Some(name) = heap
                .parts(syms::NUMBERED, term)
                .filter(|_| self.style.numbers_variables)
                .and_then(|[n]| self.numbered(n)) =>
            {
                name
            }
            _ if let Some(text) = self.text_of_codes(term) => quote(&text, '`', Writing::Shortest),
            Cell::Compound(syms::DICT, ..) => return self.dict(term, tasks),
            Cell::Compound(name, ..) if matches!(&**heap.symbols.text(name), "$stream" | "$nb_set") => {
                self.has_opaque = true;
                format!("<{}>", &heap.text(name)[1..])
            }
            Cell::Compound(name, ..) => return self.compound(name, term, priority, tasks),
            _ => {
                self.has_unknown = true;
                "_".into()
            }
        };
        self.token(&token);
    }

    /// If it is to be shown as text. A text that is longer than the limit is given only so far.
    fn text_of_codes(&self, mut list: Cell) -> Option<String> {
        let mut text = String::new();
        while self.style.shows_text && text.len() <= self.style.limit && list != Cell::NIL {
            let [Cell::Int(code), rest] = self.heap.parts(syms::CONS, list)? else { return None };
            text.push(char::from_u32(code.try_into().ok()?).filter(|c| !c.is_control() || c.is_whitespace())?);
            list = rest;
        }
        (!text.is_empty()).then_some(text)
    }

    fn dict(&mut self, dict: Cell, tasks: &mut Vec<Task>) {
        let (tag, entries) =
            (self.heap.args(dict).next().unwrap_or(dict), Vec::from_iter(self.heap.args(dict).skip(1)));
        self.has_ordered_keys |= entries.len() > 2;
        self.is_doubtful |= self.style.ignores_operators || !matches!(tag, Cell::Ref(_) | Cell::Atom(_));
        let is_anonymous =
            tag.is_var() && self.style.spaced && self.names.get(&tag).is_none_or(|name| name.starts_with('_'));
        if is_anonymous {
            self.token("_");
        } else {
            tasks.push(Task::Term(tag, 0, false));
        }
        tasks.push(Task::Text("{"));
        for (n, entry) in entries.chunks(2).enumerate() {
            let comma = Task::Text(if n == 0 { "" } else { self.comma() });
            let value = [Task::BeforeValue, Task::Term(entry[1], 599, false)];
            tasks.extend([comma, Task::Term(entry[0], 0, false), Task::Text(":")].into_iter().chain(value));
        }
        tasks.push(Task::Text("}"));
    }

    fn starts_with_number(&self, mut term: Cell, priority: u16) -> bool {
        while let Cell::Compound(name, 2, at) = term
            && self.operator(name, Fixity::Infix).is_some_and(|operator| operator.priority <= priority)
        {
            term = self.heap.at(at);
        }
        match term {
            Cell::Int(value) => value >= 0,
            Cell::Float(bits) => f64::from_bits(bits).is_sign_positive(),
            Cell::Big(place) => self.heap.big(place).sign() != num_bigint::Sign::Minus,
            _ => false,
        }
    }

    fn compound(&mut self, name: Sym, term: Cell, priority: u16, tasks: &mut Vec<Task>) {
        use Task::*;
        let (heap, uses_operators) = (self.heap, !self.style.ignores_operators);
        let is_judged = heap.traits.writing != Writing::Standard;
        let operator = |fixity| self.operator(name, fixity).filter(|_| uses_operators);
        let mut args = heap.args(term);
        let (own, parts) = match (name, args.len(), args.next(), args.next()) {
            (syms::CONS, 2, Some(item), Some(rest)) if uses_operators || self.is_terse() => {
                // Some systems write a list of characters in double quotes.
                self.is_doubtful |= !is_judged && matches!(item, Cell::Atom(c) if heap.text(c).chars().count() == 1);
                (0, vec![Text("["), Item(item), Tail(rest)])
            }
            (syms::CURLY, 1, Some(inner), _) if uses_operators => {
                (0, vec![Text("{"), Term(inner, 1200, false), Text("}")])
            }
            (_, 2, Some(left), Some(right)) if let Some(operator) = operator(Fixity::Infix) => {
                self.is_doubtful |= !is_judged && (operator.optional || heap.text(name).starts_with(is_word));
                let (left, right) = (Term(left, operator.left(), true), Term(right, operator.right(), true));
                (operator.priority, vec![left, Infix(name, operator.priority), right])
            }
            (_, 1, Some(operand), _) if let Some(operator) = operator(Fixity::Prefix) => {
                self.is_doubtful |= !is_judged;
                let inner = Term(operand, operator.right(), true);
                let parts = match name == syms::MINUS && self.starts_with_number(operand, operator.right()) {
                    true if self.is_terse() => vec![Name(name), Text(" "), inner],
                    true => vec![Name(name), Text(" ("), inner, Text(")")],
                    false if name == syms::NOT && self.style.spaced => vec![Name(name), Text(" "), inner],
                    false => vec![Name(name), AfterPrefix, inner],
                };
                (operator.priority, parts)
            }
            (_, 1, Some(operand), _) if let Some(operator) = operator(Fixity::Postfix) => {
                self.is_doubtful |= !is_judged;
                (operator.priority, vec![Term(operand, operator.left(), true), Name(name)])
            }
            _ => (0, vec![Name(name), Text("("), Arguments(term, 0)]),
        };
        tasks.extend(
            (own > priority).then_some(Text("(")).into_iter().chain(parts).chain((own > priority).then_some(Text(")"))),
        );
    }
}
