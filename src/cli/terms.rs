//! `hornlens terms`

use std::io::Write;
use std::path::PathBuf;

use clap::Args;
use rustc_hash::FxHashMap;
use serde_json::json;

use super::{DialectOption, Status, files, output};
use crate::syntax::{Clause, Writer, chars};
use crate::term::{Literal, View, atoms};

#[derive(Args)]
pub(super) struct TermsOptions {
    /// Prolog files
    #[arg(value_name = "FILE", required = true)]
    files: Vec<PathBuf>,
    /// Print one JSON object a line, with each term as a flat list in prefix order
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    dialect: DialectOption,
}

pub(super) fn run(options: &TermsOptions) -> anyhow::Result<Status> {
    let loaded = files::load(&options.files, options.dialect.get());
    let (mut status, mut out) = (loaded.status, output());
    for &id in &loaded.files {
        let (file, source) = (loaded.name(id), &loaded.snapshot.program().file(id).source);
        for clause in &source.clauses {
            let error = clause.error();
            status = status.max(Status::findings_if(error.is_some()));
            let (line, column) = source.position(error.as_ref().map_or(clause.span(), |error| error.span).start);
            match (error, options.json) {
                (Some(error), true) => {
                    writeln!(out, "{}", json!({"file": file, "line": line, "column": column, "error": error.message}))
                }
                (None, true) => {
                    writeln!(out, "{}", json!({"file": file, "line": line, "column": column, "term": flatten(clause)}))
                }
                (Some(error), false) => writeln!(out, "% {file}:{line}:{column}: syntax error: {error}"),
                (None, false) => {
                    let text = Writer::new(source.syntax_of(clause), &clause.terms).spaced().write(clause.root);
                    writeln!(out, "{text}{}.", if text.ends_with(chars::is_symbol) { " " } else { "" })
                }
            }?;
        }
    }
    out.flush()?;
    Ok(status)
}

/// The subterms of a clause in prefix order, each as a tag and a value, such as `c:2:foo` for a compound `foo/2`.
fn flatten(clause: &Clause) -> Vec<String> {
    let (mut tokens, mut numbers) = (Vec::new(), FxHashMap::default());
    let mut stack = vec![clause.root];
    while let Some(term) = stack.pop() {
        tokens.push(match clause.terms.view(term) {
            View::Var(var) => {
                let next = numbers.len();
                format!("v:{}", numbers.entry(var).or_insert(next))
            }
            View::Atom(atoms::NIL) => "nil".into(),
            View::Atom(name) => format!("a:{name}"),
            View::Literal(Literal::Integer(value)) => format!("i:{value}"),
            View::Literal(Literal::BigInteger(digits)) => format!("i:{digits}"),
            View::Literal(Literal::Rational(text)) => format!("r:{}", text.as_str().replace('r', "/")),
            View::Literal(Literal::Float(bits)) => format!("f:{:?}", f64::from_bits(bits)),
            View::Literal(Literal::String(text)) => format!("s:{text}"),
            View::Compound(atoms::QUASI, _) => "q".into(),
            View::Compound(name, args) => {
                stack.extend(args.iter().rev());
                if name == atoms::DICT { format!("d:{}", args.len() / 2) } else { format!("c:{}:{name}", args.len()) }
            }
        });
    }
    tokens
}
