//! Near spellings.

/// The candidate that `word` is most likely a slip for: one edit away for a short word, two for a
/// long one, or different only in case or underscores. Ties go to the first in the alphabet.
pub(super) fn nearest<'a>(word: &str, candidates: impl Iterator<Item = &'a str>) -> Option<&'a str> {
    let length = word.chars().count();
    let allowed = match length {
        0..=2 | 100.. => 0,
        3..=7 => 1,
        _ => 2,
    };
    let letters = |text: &'_ str| {
        text.bytes().filter(|&c| c != b'_').map(|c| c.to_ascii_lowercase()).collect::<smallvec::SmallVec<[u8; 32]>>()
    };
    let own = letters(word);
    let close = candidates.filter(|&other| other != word && other.len().abs_diff(word.len()) <= 2 && length < 100);
    // Each letter that `word` lacks costs an edit. Counting them is far quicker than the distance.
    let bit = |letter: u8| 1u64 << (letter.to_ascii_lowercase() % 64);
    let known = word.bytes().chain([b'_']).fold(0, |known, letter| known | bit(letter));
    let close =
        close.filter(|other| other.bytes().filter(|&c| c.is_ascii() && known & bit(c) == 0).nth(allowed).is_none());
    let scored = close.map(|other| (if letters(other) == own { 0 } else { strsim::osa_distance(word, other) }, other));
    scored.filter(|&(distance, _)| distance <= allowed).min().map(|(_, other)| other)
}
