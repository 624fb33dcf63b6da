//! Syntax errors.

use std::ops::Range;

use super::Span;
use crate::term::Atom;

/// Why a text is no term.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{message}")]
pub struct SyntaxError {
    pub(crate) span: Span,
    pub(crate) message: String,
    /// Names that might make the text right if they were declared as operators.
    pub(crate) suspects: Vec<Atom>,
    /// The name that stands where only an operator can, if that is the whole fault.
    pub(crate) unknown_operator: Option<Atom>,
    /// The likely repair: a span and what belongs there.
    pub(crate) repair: Option<(Span, &'static str)>,
}

impl SyntaxError {
    pub(super) fn new(span: Span, message: impl Into<String>) -> SyntaxError {
        SyntaxError { span, message: message.into(), suspects: Vec::new(), unknown_operator: None, repair: None }
    }

    pub(super) fn repaired_by(self, span: Span, text: &'static str) -> SyntaxError {
        SyntaxError { repair: Some((span, text)), ..self }
    }

    pub(super) fn shifted(self, by: u32) -> SyntaxError {
        let repair = self.repair.map(|(span, text)| (span.shifted(by), text));
        SyntaxError { span: self.span.shifted(by), repair, ..self }
    }

    /// The bytes of the token at fault.
    pub fn range(&self) -> Range<usize> {
        self.span.range()
    }
}
