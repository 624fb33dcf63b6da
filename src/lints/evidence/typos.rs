//! Whether one name is a slip of the finger for another. Most names that are one edit apart are two words.

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(in crate::lints) enum Typo {
    /// As `reservoi` for `reservoir`. Such a pair may well be two words.
    Possible,
    /// As `flsuh` for `flush`.
    Typical,
}

/// The letters of a name, as bits. One edit changes at most two.
pub(in crate::lints) fn letters(name: &str) -> u32 {
    name.bytes().fold(0, |all, byte| all | 1 << (byte % 32))
}

/// Whether a name is made of words, as a symbol, a path or a sentence is not.
pub(in crate::lints) fn is_word(name: &str) -> bool {
    (4..64).contains(&name.len()) && name.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_')
}

/// How many letters the word at `at` has, in a name of words with underscores between them.
fn word_length(name: &[u8], at: usize) -> usize {
    let is_letter = |byte: &&u8| byte.is_ascii_alphabetic();
    name[..at].iter().rev().take_while(is_letter).count() + name[at..].iter().take_while(is_letter).count()
}

/// A letter is left out of `longer` at `at`, or added there.
fn of_letter(longer: &[u8], at: usize, is_left_out: bool) -> Option<Typo> {
    let (letter, length) = (longer[at], word_length(longer, at));
    let is_edge = |at: Option<usize>| at.and_then(|at| longer.get(at)).is_none_or(|byte| !byte.is_ascii_lowercase());
    let (is_first, is_last) = (is_edge(at.checked_sub(1)), is_edge(Some(at + 1)));
    match letter {
        b'_' => (!is_first && !is_last).then_some(Typo::Possible),
        _ if !letter.is_ascii_lowercase() || length < 4 => None,
        // `pprint` is a word of its own.
        _ if at > 1 && longer[at - 1] == letter => Some(if length > 4 { Typo::Typical } else { Typo::Possible }),
        _ if at == 1 && longer[0] == letter => None,
        // `parser`, `parsed`, `lshift` and `async` are words of their own.
        _ if is_last && !is_first => {
            let is_ending = letter == b's' || (longer[at - 1] == b'e' && b"dnr".contains(&letter));
            (is_left_out && length >= 5 && !is_ending).then_some(Typo::Possible)
        }
        _ if is_first => None,
        _ => Some(if length >= 7 { Typo::Typical } else { Typo::Possible }),
    }
}

pub(in crate::lints) fn typo(written: &str, meant: &str) -> Option<Typo> {
    let (written, meant) = (written.as_bytes(), meant.as_bytes());
    let at = written.iter().zip(meant).take_while(|(one, other)| one == other).count();
    let are_letters = |one: u8, other: u8| one.is_ascii_lowercase() && other.is_ascii_lowercase();
    match (&written[at..], &meant[at..]) {
        (rest, [_, other @ ..]) if rest == other => of_letter(meant, at, true),
        ([_, rest @ ..], other) if rest == other => of_letter(written, at, false),
        (&[a, b, ref rest @ ..], &[c, d, ref other @ ..]) if (a, b) == (d, c) && rest == other => {
            let is_plain = [a, b].iter().all(|&byte| byte == b'_' || byte.is_ascii_lowercase());
            (is_plain && written.len() >= 4).then_some(Typo::Typical)
        }
        (&[a, ref rest @ ..], &[b, ref other @ ..]) if rest == other && are_letters(a, b) => {
            let is_first = at == 0 || !written[at - 1].is_ascii_lowercase();
            (!is_first && word_length(written, at) >= 5).then_some(Typo::Possible)
        }
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn slips_are_told_from_other_words() {
        for (written, meant) in [("flsuh", "flush"), ("noident", "noindent"), ("widdth", "width"), ("ture", "true")] {
            assert_eq!(typo(written, meant), Some(Typo::Typical), "{written}");
        }
        for (written, meant) in
            [("reservoi", "reservoir"), ("gren", "green"), ("filename", "file_name"), ("yellaw", "yellow")]
        {
            assert_eq!(typo(written, meant), Some(Typo::Possible), "{written}");
        }
        let words = [("cats", "cat"), ("item", "items"), ("get_x", "set_x"), ("utf8", "utf7"), ("parse", "parser")];
        for (one, other) in
            words.into_iter().chain([("lshift", "shift"), ("read", "real"), ("North", "north"), ("same", "same")])
        {
            assert_eq!((typo(one, other), typo(other, one)), (None, None), "{one}");
        }
    }
}
