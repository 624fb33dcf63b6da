//! Terms to text that reads back as the same terms.

use rustc_hash::{FxHashMap, FxHashSet};

use super::chars::{is_bare_atom, is_plain_atom, is_symbol, is_variable, would_join};
use super::{Fixity, Operator, Specifier, Syntax};
use crate::term::{Atom, Literal, Term, Terms, Var, View, atoms};

/// Writes the terms of one arena, with one set of variable names.
pub(crate) struct Writer<'a> {
    syntax: &'a Syntax,
    terms: &'a Terms,
    names: FxHashMap<Var, String>,
    /// Subterms that are written as this text, except at the top.
    aliases: FxHashMap<Term, String>,
    spaced: bool,
    limit: usize,
}

#[derive(Clone, Copy)]
enum Task {
    /// An argument or a list item.
    Argument(Term),
    /// An operand and the highest priority that it may have.
    Operand(Term, u16),
    /// What follows an item of a list.
    Tail(Term),
    Name(Atom),
    /// An atom in quotes, whether it needs them or not.
    Quoted(Atom),
    Text(&'static str),
    /// A space if a bracket comes next, which would otherwise hold arguments.
    BeforeOperand,
}

impl<'a> Writer<'a> {
    pub fn new(syntax: &'a Syntax, terms: &'a Terms) -> Writer<'a> {
        Writer {
            syntax,
            terms,
            names: FxHashMap::default(),
            aliases: FxHashMap::default(),
            spaced: false,
            limit: usize::MAX,
        }
    }

    /// Gives distinct names to the variables of `roots`. The oldest keep theirs, and a variable
    /// without a name that occurs once stays `_`.
    pub fn named(mut self, roots: &[Term]) -> Self {
        let mut uses: FxHashMap<Var, usize> = FxHashMap::default();
        for var in self.terms.subterms(roots).filter_map(|term| self.terms.as_var(term)) {
            *uses.entry(var).or_default() += 1;
        }
        // The walk passes over shared subterms of a large term, so its counts hold only for small ones.
        let counts_hold = !self.terms.larger_than(roots, 250);
        let mut vars: Vec<Var> = uses.keys().copied().collect();
        vars.sort();
        let own = |var| Some(self.terms.var_name(var).as_str()).filter(|&name| name != "_" && is_variable(name));
        let mut taken: FxHashSet<String> = FxHashSet::default();
        vars.retain(|&var| !own(var).is_some_and(|name| taken.insert(name.into())));
        let mut counters: FxHashMap<&str, usize> = FxHashMap::default();
        for var in vars {
            let stem = own(var).unwrap_or("_");
            let counter = counters.entry(stem).or_default();
            let name = match stem {
                "_" if counts_hold && uses[&var] == 1 => stem.to_owned(),
                _ => loop {
                    *counter += 1;
                    let name = format!("{stem}{counter}");
                    if taken.insert(name.clone()) {
                        break name;
                    }
                },
            };
            self.names.insert(var, name);
        }
        self
    }

    /// Writes `term` as `text` wherever it is a proper part of what is written.
    pub fn alias(&mut self, term: Term, text: String) {
        self.aliases.insert(term, text);
    }

    /// Puts spaces after commas and around loose operators, as people do.
    pub fn spaced(self) -> Self {
        Writer { spaced: true, ..self }
    }

    /// Stops with `…` after about `bytes`. What is cut short does not read back.
    pub fn limited(self, bytes: usize) -> Self {
        Writer { limit: bytes, ..self }
    }

    pub fn var_name(&self, var: Var) -> &str {
        self.names.get(&var).map_or(self.terms.var_name(var).as_str(), String::as_str)
    }

    pub fn write(&self, term: Term) -> String {
        self.write_operand(term, 1200)
    }

    /// Writes `term` in parentheses if its priority is above `priority`.
    pub fn write_operand(&self, root: Term, priority: u16) -> String {
        let mut out = String::new();
        let is_lone_atom = priority >= 999 && self.terms.as_atom(root).is_some();
        let mut tasks = vec![if is_lone_atom { Task::Argument(root) } else { Task::Operand(root, priority) }];
        let mut before_operand = false;
        while let Some(task) = tasks.pop() {
            let text = match task {
                Task::BeforeOperand => {
                    before_operand = true;
                    continue;
                }
                Task::Text(text) => text.into(),
                Task::Quoted(name) => self.syntax.quoted_text(name).into(),
                Task::Name(name) => std::borrow::Cow::from(self.syntax.atom_text(name)),
                Task::Argument(term) | Task::Operand(term, _) if term != root && self.aliases.contains_key(&term) => {
                    self.aliases[&term].as_str().into()
                }
                Task::Argument(term) | Task::Operand(term, _) if let Some(text) = self.token(term) => text.into(),
                _ => {
                    let height = tasks.len();
                    self.expand(task, &mut tasks);
                    tasks[height..].reverse();
                    continue;
                }
            };
            if let (Some(last), Some(first)) = (out.chars().next_back(), text.chars().next())
                && (would_join(last, first) || (before_operand && last != ' ' && matches!(first, '(' | '{')))
            {
                out.push(' ');
            }
            before_operand = false;
            out.push_str(&text);
            if out.len() > self.limit && (!tasks.is_empty() || text.len() > self.limit) {
                out.truncate(out.floor_char_boundary(self.limit));
                out.push('…');
                break;
            }
        }
        out
    }

    /// The text of a term that is one token and never needs parentheses.
    fn token(&self, term: Term) -> Option<String> {
        match self.terms.view(term) {
            View::Var(var) => Some(self.var_name(var).into()),
            View::Literal(literal) => Some(self.syntax.literal_text(literal)),
            View::Compound(atoms::QUASI, &[text, ..]) => match self.terms.view(text) {
                View::Literal(Literal::String(text)) => Some(text.to_string()),
                _ => None,
            },
            _ => None,
        }
    }

    /// The operator with which `term` is written. Names whose reading would depend on what
    /// follows them are written with their arguments in parentheses instead.
    fn operator(&self, term: Term) -> Option<Operator> {
        let View::Compound(name, args) = self.terms.view(term) else { return None };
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
    fn expand(&self, task: Task, tasks: &mut Vec<Task>) {
        use Task::*;
        let comma = Text(if self.spaced { ", " } else { "," });
        let (term, priority) = match task {
            Argument(term) => (term, 999),
            Operand(term, priority) => (term, priority),
            Tail(term) => {
                return match self.terms.view(term) {
                    View::Atom(atoms::NIL) => tasks.push(Text("]")),
                    View::Compound(atoms::CONS, &[item, rest]) if !self.aliases.contains_key(&term) => {
                        tasks.extend([comma, Argument(item), Tail(rest)]);
                    }
                    _ => tasks.extend([Text("|"), Argument(term), Text("]")]),
                };
            }
            _ => return,
        };
        if let Some(operator) = self.operator(term) {
            tasks.extend((operator.priority > priority).then_some(Text("(")));
            self.operation(term, operator, tasks);
            return tasks.extend((operator.priority > priority).then_some(Text(")")));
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
                    tasks.extend((n > 0).then_some(comma));
                    tasks.extend([Argument(entry[0]), Text(":"), Operand(entry[1], 599)]);
                }
                tasks.push(Text("}"));
            }
            View::Compound(name, args) => {
                tasks.extend([Name(name), Text("(")]);
                for (n, &arg) in args.iter().take(self.limit).enumerate() {
                    tasks.extend((n > 0).then_some(comma));
                    tasks.push(Argument(arg));
                }
                tasks.push(Text(")"));
            }
            View::Var(_) | View::Literal(_) => {}
        }
    }

    fn operation(&self, term: Term, operator: Operator, tasks: &mut Vec<Task>) {
        use Task::*;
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
            (Fixity::Infix, atoms::COMMA) => tasks.extend([left, Text(if self.spaced { ", " } else { "," }), right]),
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
