//! The requests that describe a document: symbols, folds, selections, tokens and hints.

use tower_lsp::lsp_types::*;

use super::state::State;
use crate::ide::semantic_tokens::TokenClass;
use crate::ide::{self, symbols};
use crate::solve::Cancelled;
use crate::syntax::{Span, chars};

/// How many symbols, and how many folds, are sent for one document. An editor asks for them after every edit, and each
/// takes about 2 KB of memory while it is sent.
const MOST_LISTED: usize = 20_000;

#[allow(deprecated, reason = "the protocol's struct still has the field `deprecated`")]
fn information(
    name: String,
    kind: SymbolKind,
    location: Location,
    container_name: Option<String>,
) -> SymbolInformation {
    SymbolInformation { name, kind, tags: None, deprecated: None, location, container_name }
}

#[allow(deprecated, reason = "the protocol's struct still has the field `deprecated`")]
pub(super) fn document_symbols(state: &State, params: DocumentSymbolParams) -> Option<DocumentSymbolResponse> {
    let (uri, file) = (&params.text_document.uri, state.file(&params.text_document.uri)?);
    let positions = state.positions(file);
    let symbols =
        symbols::outline(state.program().file(file)).into_iter().take(MOST_LISTED).map(|symbol| DocumentSymbol {
            kind: match symbol.kind {
                symbols::OutlineKind::Module => SymbolKind::MODULE,
                symbols::OutlineKind::Predicate => SymbolKind::FUNCTION,
                symbols::OutlineKind::Test => SymbolKind::METHOD,
            },
            name: symbol.name,
            detail: Some(symbol.detail).filter(|detail| !detail.is_empty()),
            range: positions.range(symbol.span),
            selection_range: positions.range(symbol.name_span),
            tags: None,
            deprecated: None,
            children: None,
        });
    Some(match state.abilities.nested_symbols {
        true => DocumentSymbolResponse::Nested(symbols.collect()),
        false => DocumentSymbolResponse::Flat(
            symbols
                .map(|symbol| information(symbol.name, symbol.kind, Location::new(uri.clone(), symbol.range), None))
                .collect(),
        ),
    })
}

pub(super) fn workspace_symbols(state: &State, params: WorkspaceSymbolParams) -> Option<Vec<SymbolInformation>> {
    let found = symbols::search(state.program(), &params.query).into_iter();
    Some(
        found
            .filter_map(|(name, module, location)| {
                Some(information(name, SymbolKind::FUNCTION, state.location(&location)?, module))
            })
            .collect(),
    )
}

pub(super) fn folds(state: &State, params: FoldingRangeParams) -> Option<Vec<FoldingRange>> {
    let mut folds = ide::folding::all(state.program().file(state.file(&params.text_document.uri)?));
    if folds.len() > MOST_LISTED {
        folds.sort_by_key(|fold| std::cmp::Reverse(fold.last_line - fold.first_line));
        folds.truncate(MOST_LISTED);
        folds.sort();
    }
    let convert = |fold: ide::folding::FoldRegion| FoldingRange {
        start_line: fold.first_line as u32,
        end_line: fold.last_line as u32,
        kind: fold.is_comment.then_some(FoldingRangeKind::Comment),
        ..Default::default()
    };
    Some(folds.into_iter().map(convert).collect())
}

pub(super) fn selection_ranges(state: &State, params: SelectionRangeParams) -> Option<Vec<SelectionRange>> {
    let file = state.file(&params.text_document.uri)?;
    let positions = state.positions(file);
    let nested = |&position: &Position| {
        let spans = ide::selection_ranges::at(state.program().file(file), positions.offset(position));
        spans.into_iter().rev().fold(None, |parent, span| {
            Some(SelectionRange { range: positions.range(span), parent: parent.map(Box::new) })
        })
    };
    params.positions.iter().map(nested).collect()
}

const TYPES: [SemanticTokenType; 8] = [
    SemanticTokenType::FUNCTION,
    SemanticTokenType::KEYWORD,
    SemanticTokenType::NAMESPACE,
    SemanticTokenType::VARIABLE,
    SemanticTokenType::NUMBER,
    SemanticTokenType::STRING,
    SemanticTokenType::OPERATOR,
    SemanticTokenType::COMMENT,
];

pub(super) fn legend() -> SemanticTokensLegend {
    SemanticTokensLegend {
        token_types: TYPES.into(),
        token_modifiers: vec![SemanticTokenModifier::DEFINITION, SemanticTokenModifier::DEFAULT_LIBRARY],
    }
}

/// The index into the legend's types, and the bits of its modifiers.
fn encoded(class: TokenClass) -> (u32, u32) {
    match class {
        TokenClass::Predicate => (0, 0),
        TokenClass::Head => (0, 1),
        TokenClass::Builtin => (0, 2),
        TokenClass::Keyword => (1, 0),
        TokenClass::Module => (2, 0),
        TokenClass::Variable => (3, 0),
        TokenClass::Number => (4, 0),
        TokenClass::Text => (5, 0),
        TokenClass::Operator => (6, 0),
        TokenClass::Comment => (7, 0),
    }
}

/// Tokens are given for at most this many bytes at once. An editor asks for those of a whole document
/// after every edit; without them, it goes on asking for the lines in sight.
const MOST_COLOURED: usize = 1 << 20;

pub(super) fn semantic_tokens(state: &State, uri: &Url, range: Option<Range>) -> Option<SemanticTokens> {
    let file = state.file(uri)?;
    let (positions, source) = (state.positions(file), &state.program().file(file).source);
    let range = range.map_or(Span::new(0, source.text().len()), |range| positions.span(range));
    if range.range().len() > MOST_COLOURED {
        return None;
    }
    let (mut data, mut last) = (Vec::new(), Position::default());
    for (span, class) in ide::semantic_tokens::within(state.program(), file, range) {
        let ((token_type, token_modifiers_bitset), mut start) = (encoded(class), span.start);
        // Not every client takes a token that spans lines.
        for line in source.slice(span).split(chars::is_newline) {
            if !line.is_empty() {
                let (at, length) = (positions.position(start), state.abilities.encoding.width(line) as u32);
                let delta_start = at.character - if at.line == last.line { last.character } else { 0 };
                data.push(SemanticToken {
                    delta_line: at.line - last.line,
                    delta_start,
                    length,
                    token_type,
                    token_modifiers_bitset,
                });
                last = at;
            }
            start += line.len() as u32 + 1;
        }
    }
    Some(SemanticTokens { result_id: None, data })
}

/// `None` also once `cancelled` says to stop.
pub(super) fn inlay_hints(state: &State, params: InlayHintParams, cancelled: Cancelled) -> Option<Vec<InlayHint>> {
    let file = state.file(&params.text_document.uri)?;
    let (positions, wanted) = (state.positions(file), state.snapshot.settings(file).inlay_hints);
    let (range, mut hints) = (positions.span(params.range), Vec::new());
    if wanted.clause_counts {
        hints = ide::inlay_hints::within(&state.snapshot.analysis, file, range);
    }
    if wanted.answers {
        hints.extend(ide::answers::inline::hints(state.program(), file, range, cancelled)?);
        hints.sort_by_key(|hint| hint.offset);
    }
    let convert = |hint: ide::inlay_hints::Hint| InlayHint {
        position: positions.position(hint.offset),
        label: hint.label.into(),
        tooltip: hint.tooltip.map(Into::into),
        padding_left: Some(true),
        padding_right: None,
        kind: None,
        text_edits: None,
        data: None,
    };
    Some(hints.into_iter().map(convert).collect())
}
