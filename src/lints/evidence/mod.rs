//! What the text suggests that its author meant. Nothing here is proved, so only the likely lints may ask.

pub(super) mod bars;
pub(super) mod claims;
pub(super) mod flow;
pub(super) mod guards;
pub(super) mod inputs;
pub(super) mod labels;
pub(super) mod lexicon;
pub(super) mod misplaced;
pub(super) mod names;
pub(super) mod roles;
pub(super) mod states;
pub(super) mod typos;
pub(super) mod uses;
pub(super) mod vocabulary;
pub(super) mod words;
