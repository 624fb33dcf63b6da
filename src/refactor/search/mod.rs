//! Search and replace by matching.
//!
//! With the pattern `append(A, [X], B)` and the template `add_last(X, A, B)`,
//! ```prolog
//! push(Item, Old, New) :- append(Old, [item(Item)], New).
//! ```
//! becomes
//! ```prolog
//! push(Item, Old, New) :- add_last(item(Item), Old, New).
//! ```
//!
//! 1. `query.rs` reads the pattern and the template, with the operators of the clause that is searched.
//! 2. `matching.rs` finds the matches in the clause.
//! 3. `rewrite.rs` edits the clause's text.
//! 4. `verify.rs` rewrites the clause's terms separately. The edit is kept only if the new text reads as those terms.

mod matching;
mod query;
mod rewrite;
mod verify;

use rayon::prelude::*;

use super::site::Site;
use super::text::abridged;
use crate::program::{ClauseId, FileId, Program};
use crate::syntax::{Edit, Span};
use crate::term::{Atom, Term};
use query::Queries;
pub(crate) use query::Refusal;

/// How many bytes of a match are read to show it, which is ample for the one line that is shown. Matches may nest, so
/// reading all of each could take minutes.
const MOST_SHOWN: usize = 1000;

/// A place that the pattern matches.
#[derive(Debug)]
pub(crate) struct Hit {
    pub id: ClauseId,
    pub span: Span,
    /// The matching term; `None` if the match is several goals with others after them.
    term: Option<Term>,
    bindings: Vec<(Atom, Term)>,
    /// Why it could not be replaced.
    pub refusal: Option<String>,
}

impl Hit {
    /// What matches, on one line and cut short.
    pub fn shown(&self, program: &Program) -> String {
        let site = Site::new(program, self.id);
        let whole = site.source.slice(self.span);
        let text = match self.term.filter(|_| whole.len() <= MOST_SHOWN) {
            Some(term) => site.text(term).text,
            None => whole[..whole.floor_char_boundary(MOST_SHOWN)].into(),
        };
        abridged(&site.without_comments(&text))
    }

    /// The text that each named variable of the pattern stands for.
    pub fn bindings(&self, program: &Program) -> Vec<(&'static str, String)> {
        let site = Site::new(program, self.id);
        self.bindings.iter().map(|&(name, term)| (name.as_str(), site.text(term).text)).collect()
    }
}

/// What a search gives for one file.
#[derive(Debug)]
pub(crate) struct Findings {
    pub file: FileId,
    /// In the order of the text, each before those inside it.
    pub hits: Vec<Hit>,
    /// One for each clause that changes.
    pub edits: Vec<Edit>,
}

fn in_file<'a>(program: &'a Program, file: FileId, mut queries: Queries<'a>) -> Findings {
    let mut findings = Findings { file, hits: Vec::new(), edits: Vec::new() };
    for index in 0..program.file(file).rules.len() {
        let site = Site::nth(program, file, index);
        if site.clause.is_broken() {
            continue;
        }
        let pattern = queries.pattern(site.syntax);
        let matches = matching::all(&site, &pattern);
        if matches.is_empty() {
            continue;
        }
        let mut refusals = vec![None; matches.len()];
        if let Some(template) = queries.template(site.syntax) {
            let rewritten = template
                .ok_or_else(|| "the template cannot be read with the operators in force here".into())
                .and_then(|template| rewrite::clause(&site, &pattern, &template, &matches, &mut refusals));
            match rewritten {
                Ok(edit) => findings.edits.extend(edit.map(|edit| site.source.as_written(edit))),
                Err(reason) => refusals.fill(Some(reason)),
            }
        }
        findings.hits.extend(matches.iter().zip(refusals).map(|(found, refusal)| {
            let named = pattern.named_variables().map(|(name, var)| (name, found.bindings[&var]));
            let term =
                found.rest.is_none().then_some(found.anchor).or((found.goals.len() == 1).then(|| found.goals[0]));
            Hit { id: site.id, span: found.span, term, bindings: named.collect(), refusal }
        }));
    }
    findings
}

/// Searches `files` for `pattern`, and works out the edits if there is a `template`. Clauses with a
/// syntax error are left out.
pub(crate) fn run(
    program: &Program,
    files: &[FileId],
    pattern: &str,
    template: Option<&str>,
) -> Result<Vec<Findings>, Refusal> {
    let syntaxes = files.iter().map(|&file| &program.file(file).source);
    let syntaxes = syntaxes.flat_map(|source| source.clauses.iter().map(|clause| source.syntax_of(clause)));
    let queries = Queries::new(syntaxes, pattern, template)?;
    Ok(files.par_iter().map(|&file| in_file(program, file, queries.clone())).collect())
}
