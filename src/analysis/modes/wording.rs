//! Types as people read them: `list(integer)` in a signature, "a list of integers" in a sentence.

use super::types::{Kinds, Level, Type, kind};
use crate::syntax::quote_atom;
use crate::term::Atom;

/// Sets of kinds, widest first, each in notation, in the singular and in the plural. Whatever
/// arithmetic can evaluate is called a number, as in the manuals of Prolog systems.
const WORDS: &[(Kinds, &str, &str, &str)] = &[
    (kind::ANY, "any", "any term", "terms"),
    (kind::BOUND, "nonvar", "bound", "bound terms"),
    (kind::NUMBER | kind::STRING | kind::ATOM | kind::LIST, "text", "text", "texts"),
    (kind::EVALUABLE, "number", "a number", "numbers"),
    (kind::EVALUABLE & !kind::FLOAT, "integer", "an integer", "integers"),
    (kind::ATOMIC, "atomic", "atomic", "atomic terms"),
    (kind::ATOM | kind::NIL | kind::COMPOUND, "callable", "callable", "callable terms"),
    (kind::COMPOUND, "compound", "a compound term", "compound terms"),
    (kind::NUMBER, "number", "a number", "numbers"),
    (kind::INTEGER | kind::FRACTION, "rational", "a rational number", "rational numbers"),
    (kind::INTEGER, "integer", "an integer", "integers"),
    (kind::FLOAT, "float", "a float", "floats"),
    (kind::FRACTION, "rational", "a rational number", "rational numbers"),
    (kind::STRING, "string", "a string", "strings"),
    (kind::ATOM, "atom", "an atom", "atoms"),
    (kind::SYMBOL, "atom", "an atom", "atoms"),
    (kind::CONSTANT, "atom", "an atom", "atoms"),
    (kind::EXPRESSION | kind::STRUCTURE, "compound", "a compound term", "compound terms"),
    (kind::STRUCTURE, "compound", "a compound term", "compound terms"),
    (kind::EXPRESSION, "compound", "an unevaluated expression", "unevaluated expressions"),
    (kind::BLOB, "blob", "a handle", "handles"),
];

#[derive(Clone, Copy, PartialEq)]
enum Phrasing {
    Notation,
    One,
    Many,
}

fn pattern((name, arity): (Atom, usize)) -> String {
    match (name.as_str(), arity) {
        (_, 0) => quote_atom(name),
        (operator @ ("-" | "+" | "*" | "/" | "=" | ":"), 2) => format!("_{operator}_"),
        _ => format!("{}({})", quote_atom(name), vec!["_"; arity].join(",")),
    }
}

fn lists(left: Kinds, item: &Level, style: Phrasing) -> Option<String> {
    let items = |style| (item.kinds() != kind::ANY).then(|| alternatives(item, &Level::ANY, style));
    let [notation, one, many] = match (left & kind::NIL != 0, left & kind::ITEMS != 0, left & kind::CELL != 0) {
        (false, false, false) => return None,
        (true, false, false) => return Some(if style == Phrasing::Notation { "empty_list" } else { "`[]`" }.into()),
        (true, _, true) => ["list_or_partial_list", "a list", "lists"],
        (false, _, true) => ["[_|_]", "a list with a first item", "lists with a first item"],
        (true, true, false) => ["list", "a list", "lists"],
        (false, true, false) => ["non_empty_list", "a non-empty list", "non-empty lists"],
    };
    Some(match style {
        _ if left & kind::CELL != 0 => [notation, one, many][style as usize].into(),
        Phrasing::Notation => items(style).map_or(notation.into(), |items| format!("{notation}({items})")),
        Phrasing::One => items(Phrasing::Many).map_or(one.into(), |items| format!("{one} of {items}")),
        Phrasing::Many => many.into(),
    })
}

fn alternatives(level: &Level, item: &Level, style: Phrasing) -> String {
    let (mut left, mut parts) = (level.kinds(), Vec::<String>::new());
    let mut names: Vec<(Atom, usize)> = level.names().into_iter().flatten().collect();
    names.sort_by_key(|&(name, arity)| (name.as_str(), arity));
    // Handles only come along with atoms.
    left &= if left == kind::BLOB { left } else { !kind::BLOB };
    if !names.is_empty() {
        left &= !kind::NAMED;
    }
    // Every test for an atom lets `[]` pass, so it is not worth naming beside all atoms.
    let is_implied = |all: Kinds| all == kind::ATOM && !level.has(kind::ITEMS | kind::CELL);
    for &(all, notation, one, many) in WORDS {
        // Handles are too rare to keep a type from being called atomic.
        let needed = if all == kind::BLOB { all } else { all & !kind::BLOB };
        let splits_lists = all & kind::LIST == kind::NIL && left & kind::ITEMS != 0;
        if left & needed == needed && !splits_lists {
            left &= !(all | if is_implied(all) { kind::NIL | kind::BLOB } else { 0 });
            parts.push([notation, one, many][style as usize].into());
        }
    }
    parts.extend(lists(left, item, style));
    if style == Phrasing::Notation {
        let atoms: Vec<String> = names.extract_if(.., |&mut (_, arity)| arity == 0).map(pattern).collect();
        if !atoms.is_empty() {
            parts.push(format!("oneof([{}])", atoms.join(",")));
        }
    }
    parts.extend(
        names.into_iter().map(pattern).map(|name| if style == Phrasing::Notation { name } else { format!("`{name}`") }),
    );
    parts.dedup();
    match (style, &parts[..]) {
        (_, []) => "nothing".into(),
        (Phrasing::Notation, _) | (_, [_]) => parts.join("|"),
        (_, [others @ .., last]) => format!("{} or {last}", others.join(", ")),
    }
}

impl Type {
    /// As in a PlDoc header.
    pub fn notation(&self) -> String {
        alternatives(self.top(), self.item(), Phrasing::Notation)
    }

    /// What follows "is" in a sentence.
    pub fn phrase(&self) -> String {
        alternatives(self.top(), self.item(), Phrasing::One)
    }

    /// As [`Type::phrase`], without naming its atoms and functors.
    pub fn kind_phrase(&self) -> String {
        alternatives(&Level::of(self.top().kinds()), &Level::of(self.item().kinds()), Phrasing::One)
    }

    /// The atoms that it is limited to.
    pub fn atoms(&self) -> impl Iterator<Item = Atom> {
        self.top().names().into_iter().flatten().filter(|&(_, arity)| arity == 0).map(|(name, _)| name)
    }
}
