//! Where a system's own manual describes a built-in.

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};

use crate::program::{Builtin, Catalog, Key};
use crate::syntax::{System, quote_atom};

const ESCAPED: &AsciiSet = &NON_ALPHANUMERIC.remove(b'_').remove(b'/').remove(b':');

fn of_swi(builtin: &Builtin) -> Option<String> {
    // The catalog has names for the arguments only where the manual or a PlDoc comment describes the predicate.
    let is_described = builtin.key.arity == 0 || builtin.argument_names().is_some() || builtin.summary().is_some();
    let is_apart = builtin.library.starts_with("dialect/") || builtin.is_of_xpce();
    if !is_described || is_apart || (builtin.name.starts_with('$') && builtin.name != "$") {
        return None;
    }
    // One entry stands for call/2 and all above it.
    let key = if builtin.name == "call" { Key { arity: builtin.key.arity.min(2), ..builtin.key } } else { builtin.key };
    // If another predicate of this name and arity needs no import, the bare name may lead to that one, so the link
    // names the module.
    let mut namesakes = Catalog::of(System::Swi).providers(builtin.key).filter(|own| own.is_at_hand());
    let is_other = !builtin.is_at_hand() && namesakes.any(|own| own != builtin);
    let module = if is_other { format!("{}:", builtin.module) } else { String::new() };
    let object = format!("{module}{}/{}", key.name, key.arity);
    Some(format!("https://www.swi-prolog.org/pldoc/man?predicate={}", utf8_percent_encode(&object, ESCAPED)))
}

fn of_scryer(builtin: &Builtin) -> String {
    let page = if builtin.is_system() || builtin.library == "user" { "builtins" } else { builtin.library };
    // An anchor is the indicator as the module exports it, with an operator in parentheses.
    let Key { name, arity } = builtin.key;
    let exported = Catalog::of(System::Scryer).library(builtin.library).map_or(&[][..], |library| &library.operators);
    let is_operator = Catalog::syntax(System::Scryer).is_operator(name) || exported.iter().any(|own| own.name == name);
    let name = if is_operator { format!("({})", quote_atom(name)) } else { quote_atom(name) };
    let anchor = if builtin.is_nonterminal() { format!("{name}//{}", arity - 2) } else { format!("{name}/{arity}") };
    format!("https://www.scryer.pl/{page}#{}", utf8_percent_encode(&anchor, ESCAPED))
}

/// A link in Markdown. The manuals of other systems have no address for each predicate, so theirs
/// lead to SWI-Prolog's predicate of the same name, and say so.
pub(super) fn link(system: System, builtin: &Builtin) -> Option<String> {
    let (title, address) = match system {
        System::Scryer => ("Scryer Prolog manual", of_scryer(builtin)),
        System::Swi => ("SWI-Prolog manual", of_swi(builtin)?),
        _ => {
            let namesake = Catalog::of(System::Swi).providers(builtin.key).find(|own| own.is_at_hand())?;
            ("As in the SWI-Prolog manual", of_swi(namesake)?)
        }
    };
    Some(format!("[{title}]({address})"))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::term::Atom;

    #[test]
    fn a_link_names_the_predicate_as_its_manual_does() {
        let of = |system, name, arity| {
            let providers = Catalog::of(system).providers(Key::new(Atom::new(name), arity));
            link(system, providers.min_by_key(|own| (!own.is_at_hand(), own.library != "lists")).unwrap())
        };
        let swi =
            |object| Some(format!("[SWI-Prolog manual](https://www.swi-prolog.org/pldoc/man?predicate={object})"));
        assert_eq!(of(System::Swi, "atom_length", 2), swi("atom_length/2"));
        assert_eq!(of(System::Swi, "append", 3), swi("append/3"));
        assert_eq!(of(System::Swi, "\\+", 1), swi("%5C%2B/1"));
        assert_eq!(of(System::Swi, "call", 5), swi("call/2"));
        assert_eq!(
            of(System::Scryer, "append", 3).unwrap(),
            "[Scryer Prolog manual](https://www.scryer.pl/lists#append/3)"
        );
        assert!(of(System::Scryer, "seq", 3).unwrap().ends_with("/dcgs#seq//1)"));
        assert!(of(System::Scryer, "#=", 2).unwrap().ends_with("/clpz#%28%23%3D%29/2)"));
        assert!(of(System::Gnu, "atom_length", 2).unwrap().starts_with("[As in the SWI-Prolog manual]"));
        assert_eq!(of(System::Gnu, "fd_domain", 3), None);
    }
}
