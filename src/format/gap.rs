//! What belongs before a token.

/// No line is indented further. Otherwise each level of a deeply nested term would add to all lines inside it, and the
/// result could be quadratic in the size of the text. Code that people read stays well to the left of this.
const DEEPEST_INDENT: u32 = 200;

/// The white space that is planned before one token. The default leaves it as it is written.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct TokenGap {
    pub line: Break,
    /// Applies if the token does not start a line.
    pub space: Space,
    /// Applies if the token starts a line.
    pub indent: Indent,
    /// Whether the token *leads* its line even if it is not the first on it, as a goal after `->` does. The first token
    /// of a line always leads. [`Indent::FromLead`] counts from the last token that leads.
    pub leads: bool,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Break {
    #[default]
    Keep,
    Always,
    /// The token joins the line before it, unless a comment is in the way.
    Never,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Space {
    #[default]
    Keep,
    Exactly(u32),
    /// Touching tokens stay so, and others stay apart: `-(1)` is not `- (1)`.
    AtMostOne,
    AtLeastOne,
}

impl Space {
    pub const NONE: Space = Space::Exactly(0);
    pub const ONE: Space = Space::Exactly(1);
}

/// A column. The tokens that it refers to come earlier.
#[derive(Clone, Copy, Debug, Default)]
pub(super) enum Indent {
    #[default]
    Keep,
    Column(u32),
    /// So many columns to the right of a token.
    From(usize, u32),
    /// So many columns to the left of a token.
    Before(usize, u32),
    /// So many columns to the right of the token that leads a token's line.
    FromLead(usize, u32),
}

/// The column of each token so far, and that of the token which leads its line.
#[derive(Default)]
pub(super) struct TokenColumns {
    columns: Vec<u32>,
    leads: Vec<u32>,
}

impl TokenColumns {
    pub fn push(&mut self, column: u32, leads: bool) {
        self.leads.push(if leads { column } else { self.lead() });
        self.columns.push(column);
    }

    /// The column of the last token that leads.
    pub fn lead(&self) -> u32 {
        self.leads.last().copied().unwrap_or(0)
    }

    pub fn resolve(&self, indent: Indent) -> Option<u32> {
        let column = match indent {
            Indent::Keep => return None,
            Indent::Column(column) => column,
            Indent::From(token, more) => self.columns[token] + more,
            Indent::Before(token, less) => self.columns[token].saturating_sub(less),
            Indent::FromLead(token, more) => self.leads[token] + more,
        };
        Some(column.min(DEEPEST_INDENT))
    }
}
