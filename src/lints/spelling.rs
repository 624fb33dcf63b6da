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
    let scored = close.map(|other| (if letters(other) == own { 0 } else { strsim::osa_distance(word, other) }, other));
    scored.filter(|&(distance, _)| distance <= allowed).min().map(|(_, other)| other)
}
