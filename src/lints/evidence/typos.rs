//! Whether one name is a slip of the finger for another. Most names that are one edit apart are two words.

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(in crate::lints) enum Typo {
    /// As `mah` for `math`. Most such pairs are two words.
    Faint,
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
    (3..64).contains(&name.len()) && name.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_')
}

/// How many letters the word at `at` has, in a name of words with underscores between them.
fn word_length(name: &[u8], at: usize) -> usize {
    let is_letter = |byte: &&u8| byte.is_ascii_alphabetic();
    name[..at].iter().rev().take_while(is_letter).count() + name[at..].iter().take_while(is_letter).count()
}

/// How typical a slip it is that the letter of `longer` at `at` was left out, or added. The shorter the word, the
/// likelier it is that both spellings are real words.
fn of_letter(longer: &[u8], at: usize, is_left_out: bool) -> Option<Typo> {
    let (letter, length) = (longer[at], word_length(longer, at));
    let is_edge = |at: Option<usize>| at.and_then(|at| longer.get(at)).is_none_or(|byte| !byte.is_ascii_lowercase());
    let (is_first, is_last) = (is_edge(at.checked_sub(1)), is_edge(Some(at + 1)));
    // `cats`, `parser` and `parsed` are words of their own, and so are `lshift` and `pprint`.
    let is_ending = is_last && !is_first && (letter == b's' || (longer[at - 1] == b'e' && b"dnr".contains(&letter)));
    Some(match letter {
        b'_' if !is_first && !is_last => Typo::Possible,
        _ if !letter.is_ascii_lowercase() || is_ending || is_first || (at == 1 && longer[0] == letter) => return None,
        _ if longer.len() <= 4 || length < 4 => Typo::Faint,
        _ if longer[at - 1] == letter && length > 4 => Typo::Typical,
        _ if is_last && !(is_left_out && length >= 5) => Typo::Faint,
        _ if !is_last && length >= 7 => Typo::Typical,
        _ => Typo::Possible,
    })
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
            is_plain.then_some(if written.len() >= 4 { Typo::Typical } else { Typo::Faint })
        }
        (&[a, ref rest @ ..], &[b, ref other @ ..]) if rest == other && are_letters(a, b) => {
            let is_first = at == 0 || !written[at - 1].is_ascii_lowercase();
            (!is_first && written.len() >= 4).then_some(if word_length(written, at) >= 5 {
                Typo::Possible
            } else {
                Typo::Faint
            })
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
            [("reservoi", "reservoir"), ("shpe", "shape"), ("filename", "file_name"), ("yellaw", "yellow")]
        {
            assert_eq!(typo(written, meant), Some(Typo::Possible), "{written}");
        }
        assert_eq!([("mah", "math"), ("read", "real")].map(|(one, other)| typo(one, other)), [Some(Typo::Faint); 2]);
        let words = [("cats", "cat"), ("item", "items"), ("get_x", "set_x"), ("utf8", "utf7"), ("parse", "parser")];
        for (one, other) in words.into_iter().chain([("lshift", "shift"), ("North", "north"), ("same", "same")]) {
            assert_eq!((typo(one, other), typo(other, one)), (None, None), "{one}");
        }
    }
}
