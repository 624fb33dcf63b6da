//! The command that gives a query's search tree.

use rustc_hash::FxHashMap;
use serde::Deserialize;
use serde_json::{Value, json};
use tower_lsp::lsp_types::{Position, Url};

use super::run::{argument, file};
use super::state::State;
use crate::ide::answers::{drawing, inline, tree};
use crate::ide::queries::{self, Query};
use crate::solve::{Cancelled, Node, Place};
use crate::syntax::Span;

/// The argument of `hornlens.searchTree`: a `goal` to ask in the file, or the `position` of one of its queries.
#[derive(Deserialize)]
struct Wanted {
    uri: Url,
    position: Option<Position>,
    goal: Option<String>,
    /// Lines of text instead of nodes.
    #[serde(default)]
    text: bool,
}

pub(super) fn draw(state: &State, arguments: Vec<Value>, cancelled: Cancelled) -> Result<Option<Value>, String> {
    let Wanted { uri, position, goal, text } = argument(arguments)?;
    let id = file(state, &uri)?;
    let source = &state.program().file(id).source;
    let query = match (goal, position) {
        (Some(goal), _) => {
            let goal = goal.trim().trim_start_matches("?-").trim_start().into();
            Query { span: Span::at(source.text().len() as u32), goal, clause: None, input: String::new() }
        }
        (None, Some(position)) => {
            let (offset, all) = (state.positions(id).offset(position), queries::all(state.program().file(id)));
            let on_line = all.into_iter().filter(|query| query.span.overlaps(source.line_at(offset)));
            on_line
                .min_by_key(|query| !query.span.touches(offset))
                .ok_or("There is no query on this line. Write one as `%?- Goal.`")?
        }
        (None, None) => return Err("The command needs a position or a goal.".into()),
    };
    let (summary, nodes) = inline::search_tree(state.program(), id, &query, cancelled)
        .map_err(|error| format!("The goal has a syntax error: {}.", error.message))?;
    let (mut places, mut numbers) = (Vec::new(), FxHashMap::default());
    let mut place = |node: &Node| {
        // A goal that has no place in a clause is one of the query itself.
        let is_in_query = node.kind == crate::solve::NodeKind::Goal && !query.span.is_empty();
        let place = node.place.or(is_in_query.then_some(Place { file: id, span: query.span }))?;
        let number = *numbers.entry(place).or_insert_with(|| {
            places.push(state.location_in(place.file, place.span)?);
            Some(places.len() - 1)
        });
        Some(("place".to_owned(), json!(number?)))
    };
    let (key, items): (_, Vec<Value>) = match text {
        true => {
            let line = |(line, node): (drawing::TreeLine, &Node)| {
                let fields =
                    [("text", json!(line.text)), ("level", json!(line.level)), ("kind", json!(node.kind.name()))];
                Value::Object(fields.into_iter().map(|(key, value)| (key.into(), value)).chain(place(node)).collect())
            };
            ("lines", drawing::lines(&nodes).into_iter().zip(&nodes).map(line).collect())
        }
        false => (
            "nodes",
            nodes
                .into_iter()
                .map(|node| Value::Object(place(&node).into_iter().chain(tree::node_fields(node)).collect()))
                .collect(),
        ),
    };
    let mut result = json!({"query": query.goal, "summary": summary, "places": places});
    result[key] = items.into();
    Ok(Some(result))
}
