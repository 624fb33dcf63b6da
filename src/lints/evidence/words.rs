//! The words of `words.txt`. They are never slips themselves.

use std::sync::LazyLock;

use rustc_hash::FxHashMap;

use super::roles::WordRole;
use crate::program::Key;
use crate::term::Atom;

fn role(text: &str) -> Option<WordRole> {
    let ((name, arity), place) = text.split_once('#').and_then(|(key, place)| Some((key.split_once('/')?, place)))?;
    Some(WordRole::Argument(Key::new(Atom::new(name), arity.parse().ok()?), place.parse::<usize>().ok()? - 1))
}

/// Each word with its roles.
pub(in crate::lints) static KNOWN: LazyLock<FxHashMap<Atom, Vec<WordRole>>> = LazyLock::new(|| {
    let mut known = FxHashMap::<Atom, Vec<WordRole>>::default();
    for line in include_str!("words.txt").lines().filter(|line| !line.starts_with('#')) {
        let (roles, words) = line.split_once(':').expect("each line has a colon");
        let roles: Vec<WordRole> =
            roles.split_whitespace().map(|text| role(text).expect("a role is name/arity#place")).collect();
        for word in words.split_whitespace() {
            known.entry(Atom::new(word)).or_default().extend(&roles);
        }
    }
    known
});
