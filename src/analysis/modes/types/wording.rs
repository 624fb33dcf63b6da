//! Types as people read them: `list(integer)` in a signature, "a list of integers" in a sentence.

use super::{Constructor, Dict, Kinds, Type, kind};
use crate::syntax::{chars, quote_atom};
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
    (kind::FUNCTOR, "compound", "a compound term", "compound terms"),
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

/// How many keys or alternatives a sentence names.
const MOST_NAMED: usize = 8;

fn is_type_name(name: Atom) -> bool {
    let is_own =
        matches!(name.as_str(), "self" | "dict" | "list" | "empty_list" | "non_empty_list" | "list_or_partial_list");
    is_own || WORDS.iter().any(|&(_, word, ..)| word == name.as_str()) || !chars::is_plain_atom(name.as_str())
}

/// A type that stands inside another, in notation. As an operand it gets parentheses if it has operators itself.
fn inner(ty: &Type, is_operand: bool) -> String {
    match *ty {
        Type::SELF => "self".into(),
        _ if ty.is_any() => "_".into(),
        // One atom is shown as it is written, unless it could be taken for the name of a type.
        _ if ty.parts.is_none() && ty.unlisted == 0 && !is_type_name(ty.atom) => quote_atom(ty.atom),
        _ if is_operand && ty.has_operator() => format!("({})", ty.notation()),
        _ => ty.notation(),
    }
}

fn is_infix(constructor: &Constructor) -> bool {
    matches!(constructor.key().parts(), ("-" | "+" | "*" | "/" | "=" | ":" | ".." | "\\/", 2))
}

fn pattern(constructor: &Constructor) -> String {
    let name = quote_atom(constructor.name);
    match constructor.args {
        [] => name,
        [left, right] if is_infix(constructor) => format!("{}{name}{}", inner(left, true), inner(right, true)),
        args => format!("{name}({})", Vec::from_iter(args.iter().map(|ty| inner(ty, false))).join(",")),
    }
}

fn dicts(ty: &Type, dict: &Dict, style: Phrasing) -> String {
    let (keys, noun) = (ty.keys(), ["dict", "a dict", "dicts"][style as usize]);
    let entry = |(key, value): &(_, Type)| match style {
        Phrasing::Notation => format!("{}:{}", quote_atom(*key), inner(value, true)),
        _ if value.is_any() => format!("`{}`", quote_atom(*key)),
        _ => format!("`{}:{}`", quote_atom(*key), inner(value, true)),
    };
    let entries = Vec::from_iter(keys.iter().map(entry));
    match (style, dict.is_closed) {
        (_, false) if keys.is_empty() => noun.into(),
        (Phrasing::Notation, true) => format!("_{{{}}}", entries.join(",")),
        (Phrasing::Notation, false) => format!("dict([{}])", entries.join(",")),
        (_, true) if keys.is_empty() => format!("{noun} without keys"),
        (_, is_closed) => format!("{noun} with {}{}", if is_closed { "only " } else { "" }, listed(entries, "and")),
    }
}

fn listed(mut parts: Vec<String>, conjunction: &str) -> String {
    if parts.len() > MOST_NAMED + 1 {
        let more = format!("{} more", parts.len() - MOST_NAMED);
        parts.splice(MOST_NAMED.., [more]);
    }
    match &parts[..] {
        [others @ .., last] if !others.is_empty() => format!("{} {conjunction} {last}", others.join(", ")),
        _ => parts.concat(),
    }
}

fn lists(left: Kinds, item: &Type, style: Phrasing) -> Option<String> {
    let of_items = match item.is_any() || item.is_empty() || style == Phrasing::Notation {
        true => String::new(),
        false => format!(" of {}", listed(alternatives(item, Phrasing::Many), "or")),
    };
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
        Phrasing::Notation if item.is_any() => notation.into(),
        Phrasing::Notation => format!("{notation}({})", item.notation()),
        Phrasing::One => format!("{one}{of_items}"),
        Phrasing::Many => format!("{many}{of_items}"),
    })
}

fn alternatives(ty: &Type, style: Phrasing) -> Vec<String> {
    let (mut left, mut parts) = (ty.unlisted, Vec::<String>::new());
    // Handles only come along with atoms.
    left &= if ty.kinds == kind::BLOB { left } else { !kind::BLOB };
    // `Dict.key` also takes a list of pairs, which is too rare to name.
    if left == kind::DICT | kind::LIST && ty.item().is_any() {
        left = kind::DICT;
    }
    // Every test for an atom lets `[]` pass, so it is not worth naming beside all atoms.
    let is_implied = |all: Kinds| all == kind::ATOM && !ty.has(kind::ITEMS | kind::CELL);
    for &(all, notation, one, many) in WORDS {
        // Handles are too rare to keep a type from being called atomic.
        let needed = if all == kind::BLOB { all } else { all & !kind::BLOB };
        let splits_lists = all & kind::LIST == kind::NIL && left & kind::ITEMS != 0;
        if left & needed == needed && !splits_lists {
            left &= !(all | if is_implied(all) { kind::NIL | kind::BLOB } else { 0 });
            parts.push([notation, one, many][style as usize].into());
        }
    }
    parts.extend(lists(left, &ty.item(), style));
    parts.extend(ty.dict().filter(|_| left & kind::DICT != 0).map(|dict| dicts(ty, dict, style)));
    let mut constructors = Vec::from_iter(ty.constructors());
    constructors.sort_by_key(|own| own.key().parts());
    if style == Phrasing::Notation {
        let atoms = Vec::from_iter(constructors.extract_if(.., |own| own.args.is_empty()).map(|own| pattern(&own)));
        if !atoms.is_empty() {
            parts.push(format!("oneof([{}])", atoms.join(",")));
        }
    }
    let quoted = |text| if style == Phrasing::Notation { text } else { format!("`{text}`") };
    parts.extend(constructors.iter().map(pattern).map(quoted));
    parts.dedup();
    if parts.is_empty() { vec!["nothing".into()] } else { parts }
}

impl Type {
    /// What follows the colon in a PlDoc header. PlDoc reads that as one callable term, which a dict is not.
    pub fn in_header(&self) -> String {
        match self.notation() {
            _ if self.kinds == kind::DICT => "dict".into(),
            notation if self.has_operator() => format!("({notation})"),
            notation => notation,
        }
    }

    /// As in a signature.
    pub fn notation(&self) -> String {
        alternatives(self, Phrasing::Notation).join("|")
    }

    /// Whether its notation is a term with an operator at its top.
    fn has_operator(&self) -> bool {
        alternatives(self, Phrasing::Notation).len() > 1 || self.constructors().any(|own| is_infix(&own))
    }

    /// What follows "is" in a sentence.
    pub fn phrase(&self) -> String {
        listed(alternatives(self, Phrasing::One), "or")
    }

    /// As [`Type::phrase`], without naming its atoms and functors.
    pub fn kind_phrase(&self) -> String {
        Type::lists(self.kinds, Type::of(self.item().kinds)).phrase()
    }
}
