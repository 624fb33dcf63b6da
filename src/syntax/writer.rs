//! Terms to text that reads back as the same terms.

use std::borrow::Cow;

use smallvec::SmallVec;

use super::chars::{is_bare_atom, is_plain_atom, is_symbol, is_variable, would_join};
use super::{Fixity, Operator, Specifier, Syntax};
use crate::term::{Atom, Literal, Table, Term, Terms, Var, View, atoms};

/// Up to this many subterms, the occurrences of a variable are counted exactly. It must stay below the 256 steps after
/// which `Terms::subterms` skips shared subterms.
const LARGEST_COUNTED_TERM: usize = 250;

/// Writes the terms of one arena, with one set of variable names.
pub(crate) struct Writer<'a> {
    syntax: &'a Syntax,
    terms: &'a Terms,
    /// The variables that are not written by their own names.
    names: Table<Var, Atom>,
    /// Subterms that are written as this variable, except at the top.
    aliases: Table<Term, Atom>,
    spaced: bool,
    limit: usize,
}

/// Something that is still to be written. A stack of these takes the place of recursion.
#[derive(Clone, Copy)]
enum WriterTask {
    /// An argument or a list item.
    Argument(Term),
    /// An operand and the highest priority that it may have.
    Operand(Term, u16),
    /// What follows an item of a list.
    Tail(Term),
    /// The arguments of a compound that are left once this many are written, with their brackets.
    Arguments(Term, u32),
    Name(Atom),
    /// An atom in quotes, whether it needs them or not.
    Quoted(Atom),
    Text(&'static str),
    /// Follows a prefix operator. It puts a space before a `(` or `{`, which would otherwise open arguments or a dict.
    BeforeOperand,
}

type Tasks = SmallVec<[WriterTask; 16]>;

/// Tokens, with a space between two that would otherwise read as something else.
struct Output {
    text: String,
    before_operand: bool,
}

impl Output {
    fn push(&mut self, token: &str) {
        if let (Some(last), Some(first)) = (self.text.chars().next_back(), token.chars().next())
            && (would_join(last, first) || (self.before_operand && last != ' ' && matches!(first, '(' | '{')))
        {
            self.text.push(' ');
        }
        self.before_operand = false;
        self.text.push_str(token);
    }
}

impl<'a> Writer<'a> {
    pub fn new(syntax: &'a Syntax, terms: &'a Terms) -> Writer<'a> {
        Writer { syntax, terms, names: Table::default(), aliases: Table::default(), spaced: false, limit: usize::MAX }
    }

    /// Gives distinct names to the variables of `roots`. The oldest keep theirs, and a variable
    /// without a name that occurs once stays `_`.
    pub fn named(mut self, roots: &[Term]) -> Self {
        let (mut uses, mut vars) = (Table::<Var, u32>::default(), Vec::new());
        for var in self.terms.subterms(roots).filter_map(|term| self.terms.as_var(term)) {
            if uses.insert(var, uses.get(var).unwrap_or(0) + 1).is_none() {
                vars.push(var);
            }
        }
        let counts_hold = !self.terms.larger_than(roots, LARGEST_COUNTED_TERM);
        vars.sort_unstable();
        let own = |var| {
            Some(self.terms.var_name(var)).filter(|&name| name != atoms::UNDERSCORE && is_variable(name.as_str()))
        };
        let (mut taken, mut counters) = (Table::default(), Table::<Atom, u32>::default());
        vars.retain(|&var| own(var).is_none_or(|name| taken.insert(name, ()).is_some()));
        for var in vars {
            let stem = own(var).unwrap_or(atoms::UNDERSCORE);
            let name = match stem {
                atoms::UNDERSCORE if counts_hold && uses[var] == 1 => stem,
                _ => loop {
                    let number = counters.get(stem).unwrap_or(0) + 1;
                    counters.insert(stem, number);
                    let name = Atom::new(&format!("{stem}{number}"));
                    if taken.insert(name, ()).is_none() {
                        break name;
                    }
                },
            };
            self.names.insert(var, name);
        }
        self
    }

    /// Writes the variables that are called `name` by that name, even if Prolog would not read it as a variable.
    pub fn keeping(mut self, name: &str) -> Self {
        let named = self.terms.vars().filter(|&var| self.terms.var_name(var).as_str() == name);
        for var in named {
            self.names.insert(var, self.terms.var_name(var));
        }
        self
    }

    /// Writes `term` as a variable called `name` wherever it is a proper part of what is written.
    pub fn alias(&mut self, term: Term, name: Atom) {
        self.aliases.insert(term, name);
    }

    /// Puts spaces after commas, and around operators of priority 700 (that of `=`) and above, as people do.
    pub fn spaced(self) -> Self {
        Writer { spaced: true, ..self }
    }

    /// Stops with `…` after about `bytes`. What is cut short does not read back.
    pub fn limited(self, bytes: usize) -> Self {
        Writer { limit: bytes, ..self }
    }

    pub fn name_of(&self, var: Var) -> Atom {
        self.names.get(var).unwrap_or(self.terms.var_name(var))
    }

    pub fn var_name(&self, var: Var) -> &'static str {
        self.name_of(var).as_str()
    }

    pub fn write(&self, term: Term) -> String {
        self.write_operand(term, 1200)
    }

    /// Writes `term` in parentheses if its priority is above `priority`.
    pub fn write_operand(&self, root: Term, priority: u16) -> String {
        let mut out = Output { text: String::with_capacity(32), before_operand: false };
        let is_lone_atom = priority >= 999 && self.terms.as_atom(root).is_some();
        let mut tasks = Tasks::new();
        tasks.push(if is_lone_atom { WriterTask::Argument(root) } else { WriterTask::Operand(root, priority) });
        while let Some(task) = tasks.pop() {
            let start = out.text.len();
            match task {
                WriterTask::BeforeOperand => out.before_operand = true,
                WriterTask::Text(text) => out.push(text),
                WriterTask::Quoted(name) => out.push(&self.syntax.quoted_text(name)),
                WriterTask::Name(name) => out.push(&self.syntax.atom_text(name)),
                WriterTask::Arguments(term, done) => self.arguments(term, done as usize, &mut out, &mut tasks),
                WriterTask::Argument(term) | WriterTask::Operand(term, _)
                    if let Some(text) = self.token(term, term == root) =>
                {
                    out.push(&text)
                }
                _ => {
                    let height = tasks.len();
                    self.expand(task, &mut tasks);
                    tasks[height..].reverse();
                }
            }
            if out.text.len() > self.limit && (!tasks.is_empty() || out.text.len() - start > self.limit) {
                out.text.truncate(out.text.floor_char_boundary(self.limit));
                out.text.push('…');
                break;
            }
        }
        out.text
    }

    fn comma(&self) -> &'static str {
        if self.spaced { ", " } else { "," }
    }

    /// Writes the arguments of `term` after the first `done`, up to one that is more than a token.
    fn arguments(&self, term: Term, done: usize, out: &mut Output, tasks: &mut Tasks) {
        // Brackets and commas join nothing, so no space is needed around what stands between them.
        for (n, &arg) in self.terms.args(term).iter().enumerate().skip(done) {
            out.text.push_str(if n == 0 { "(" } else { self.comma() });
            match self.token(arg, false) {
                Some(text) if out.text.len() + text.len() <= self.limit => out.text.push_str(&text),
                _ => {
                    return tasks
                        .extend_from_slice(&[WriterTask::Arguments(term, n as u32 + 1), WriterTask::Argument(arg)]);
                }
            }
        }
        out.text.push(')');
    }

    /// The text of a term that is one token and never needs parentheses.
    #[inline(always)]
    fn token(&self, term: Term, is_top: bool) -> Option<Cow<'static, str>> {
        match self.terms.view(term) {
            _ if let Some(name) = self.aliases.get(term).filter(|_| !is_top) => Some(name.as_str().into()),
            View::Var(var) => Some(self.var_name(var).into()),
            View::Literal(literal) => Some(self.syntax.literal_text(literal).into()),
            View::Compound(atoms::QUASI, &[text, ..]) => match self.terms.view(text) {
                View::Literal(Literal::String(text)) => Some(text.as_str().into()),
                _ => None,
            },
            _ => None,
        }
    }

    /// The operator with which `term` is written. Names whose reading would depend on what
    /// follows them are written with their arguments in parentheses instead.
    fn operator(&self, term: Term) -> Option<Operator> {
        let View::Compound(name, args) = self.terms.view(term) else { return None };
        if !self.syntax.is_operator(name) {
            return None;
        }
        // A word that only some systems know as an operator is more likely the program's own name.
        let is_safe = |operator: &Operator| !(operator.optional && is_plain_atom(name.as_str()));
        let [prefix, infix, postfix] = self.syntax.definitions(name).map(|operator| operator.filter(is_safe));
        let is_field = |key| {
            self.terms.as_atom(key).is_some_and(|key| is_plain_atom(key.as_str()) && !self.syntax.is_operator(key))
        };
        match (name, args) {
            (atoms::COMMA | atoms::BAR, [_, _]) => infix,
            (atoms::DOT, &[dict, key]) => infix.filter(|_| self.terms.as_var(dict).is_some() && is_field(key)),
            (atoms::CURLY, _) => None,
            _ if !is_bare_atom(name.as_str()) => None,
            (_, [_, _]) => infix,
            (_, &[operand]) if prefix.is_some() => {
                prefix.filter(|_| name != atoms::MINUS || !self.starts_with_number(operand))
            }
            (_, [_]) => postfix.filter(|_| infix.is_none()),
            _ => None,
        }
    }

    fn starts_with_number(&self, mut term: Term) -> bool {
        while let View::Compound(name, args @ ([first] | [first, _])) = self.terms.view(term) {
            let fixity = if args.len() == 2 { Fixity::Infix } else { Fixity::Postfix };
            if self.syntax.operator(name, fixity).is_none() {
                break;
            }
            term = *first;
        }
        matches!(self.terms.view(term), View::Literal(literal) if !matches!(literal, Literal::String(_)))
    }

    /// Adds the tasks that make up `task`, in the order of writing.
    fn expand(&self, task: WriterTask, tasks: &mut Tasks) {
        use WriterTask::*;
        let comma = Text(self.comma());
        let (term, priority) = match task {
            Argument(term) => (term, 999),
            Operand(term, priority) => (term, priority),
            Tail(term) => {
                return match self.terms.view(term) {
                    View::Atom(atoms::NIL) => tasks.push(Text("]")),
                    View::Compound(atoms::CONS, &[item, rest]) if !self.aliases.has(term) => {
                        tasks.extend([comma, Argument(item), Tail(rest)]);
                    }
                    _ => tasks.extend([Text("|"), Argument(term), Text("]")]),
                };
            }
            _ => return,
        };
        if let Some(operator) = self.operator(term) {
            if operator.priority > priority {
                tasks.push(Text("("));
            }
            self.operation(term, operator, tasks);
            if operator.priority > priority {
                tasks.push(Text(")"));
            }
            return;
        }
        let is_block = |name| self.syntax.operator(name, Fixity::Postfix).is_some();
        match self.terms.view(term) {
            // Right after an operator, these brackets could be read as a postfix operator themselves.
            View::Compound(name @ (atoms::CONS | atoms::CURLY), _)
                if matches!(task, Operand(_, ..1200))
                    && is_block(if name == atoms::CONS { atoms::NIL } else { name }) =>
            {
                tasks.extend([Text("("), Argument(term), Text(")")])
            }
            View::Atom(name) if matches!(task, Operand(..)) && self.syntax.is_operator(name) => {
                tasks.extend([Text("("), Name(name), Text(")")])
            }
            View::Atom(name) => tasks.push(Name(name)),
            View::Compound(atoms::CONS, &[item, rest]) => tasks.extend([Text("["), Argument(item), Tail(rest)]),
            View::Compound(atoms::CURLY, &[inner]) => tasks.extend([Text("{"), Operand(inner, 1200), Text("}")]),
            View::Compound(atoms::DICT, [tag, entries @ ..]) => {
                let name = self.terms.as_atom(*tag).filter(|name| !is_plain_atom(name.as_str()));
                tasks.extend([name.map_or(Argument(*tag), Quoted), Text("{")]);
                for (n, entry) in entries.chunks_exact(2).enumerate() {
                    if n > 0 {
                        tasks.push(comma);
                    }
                    // The value is written as an operand of `:`, whose priority is 600.
                    tasks.extend([Argument(entry[0]), Text(":"), Operand(entry[1], 599)]);
                }
                tasks.push(Text("}"));
            }
            View::Compound(name, []) => tasks.extend([Name(name), Text("()")]),
            View::Compound(name, _) => tasks.extend_from_slice(&[Name(name), Arguments(term, 0)]),
            View::Var(_) | View::Literal(_) => {}
        }
    }

    fn operation(&self, term: Term, operator: Operator, tasks: &mut Tasks) {
        use WriterTask::*;
        let Some((name, args)) = self.terms.callable(term) else { return };
        // An operand of equal priority goes without parentheses only if it nests the same way.
        let operand = |term: Term, limit: u16, nesting: [Specifier; 2]| {
            let nests = self.operator(term).is_none_or(|inner| nesting.contains(&inner.specifier));
            Operand(term, if nests { limit } else { operator.priority - 1 })
        };
        let left = operand(args[0], operator.left(), [Specifier::Yfx, Specifier::Yf]);
        let right = operand(args[args.len() - 1], operator.right(), [Specifier::Xfy, Specifier::Fy]);
        let is_word = !name.as_str().starts_with(|c| is_symbol(c) || c == ';' || c == '|');
        let space = Text(if is_word || (self.spaced && operator.priority >= 700) { " " } else { "" });
        match (operator.specifier.fixity(), name) {
            (Fixity::Infix, atoms::COMMA) => tasks.extend([left, Text(self.comma()), right]),
            (Fixity::Infix, atoms::BAR) => tasks.extend([left, space, Text("|"), space, right]),
            (Fixity::Infix, atoms::DOT) => tasks.extend([left, Text("."), right]),
            (Fixity::Infix, atoms::SLASH) if self.syntax.flags.natural_rationals => {
                tasks.extend([left, Text(" / "), right])
            }
            (Fixity::Infix, _) => tasks.extend([left, space, Name(name), space, right]),
            (Fixity::Prefix, _) => tasks.extend([Name(name), space, BeforeOperand, right]),
            (Fixity::Postfix, _) => tasks.extend([left, space, Name(name)]),
        }
    }
}
