//! A predicate's signature, the names of its arguments, and its comment as Markdown.

use super::markdown::{block, code, escape};
use super::symbol::{self, Definition};
use super::wiki::to_markdown;
use super::{declared, manual};
use crate::program::{Builtin, File, Home, Key, Program, Target};
use crate::syntax::{Names, Span, System, chars, quote_atom};
use crate::term::Atom;

/// How many heads are read to find names for the arguments. Completion does this for every item, so it must not read
/// all of a large table.
const HEADS_READ: usize = 8;

/// How many PlDoc headers of a predicate are shown. Each takes a line, above the description.
const MOST_HEADERS: usize = 6;

/// The text of a header's part, which may run over several comment lines, on one line.
fn one_line(text: &str) -> String {
    text.split_whitespace().filter(|word| !matches!(*word, "%" | "%!" | "%%" | "*/")).collect::<Vec<_>>().join(" ")
}

/// The variable in an argument such as `+List:list`.
fn variable_in(argument: &str) -> Option<&str> {
    argument.split(|c| !chars::is_word(c)).find(|word| chars::is_variable(word))
}

/// The written arguments of a predicate: those of its PlDoc header, or else names from its heads.
pub(super) fn parameters_of(definition: &Definition) -> Vec<String> {
    let (file, predicate) = (&definition.file, definition.predicate());
    if let Some(header) = file.doc_headers(predicate.key).first() {
        return header.arguments.iter().map(|&argument| one_line(file.source.slice(argument))).collect();
    }
    if let Some(generated) = &predicate.generated {
        return declared::parameters(generated);
    }
    let mut names = Names::default();
    let name = |n: usize| {
        let written = predicate.clauses.iter().take(HEADS_READ).filter_map(|&index| {
            let terms = &file.source.clauses[index as usize].terms;
            let var = terms.as_var(*terms.args(file.rules[index as usize].head?).get(n)?)?;
            Some(terms.var_name(var).as_str().trim_start_matches('_')).filter(|name| chars::is_variable(name))
        });
        names
            .like(&written.rev().max_by_key(|name| name.len()).map_or_else(|| format!("Arg{}", n + 1), String::from))
            .to_string()
    };
    (0..(predicate.key.arity as usize).saturating_sub(if predicate.flags.nonterminal { 2 } else { 0 }))
        .map(name)
        .collect()
}

pub(super) fn parameters_of_builtin(builtin: &Builtin) -> Vec<String> {
    let count = (builtin.key.arity as usize).saturating_sub(if builtin.is_nonterminal() { 2 } else { 0 });
    let summed_up = builtin.summary().and_then(|(signature, _)| {
        signature.strip_prefix(builtin.key.name.as_str())?.strip_prefix('(')?.rsplit_once(')')
    });
    let listed = summed_up.map(|(arguments, _)| arguments.split(", ").collect()).or(builtin.argument_names());
    match listed.filter(|names: &Vec<&str>| names.len() >= count) {
        Some(names) => names[..count].iter().map(|&name| name.into()).collect(),
        None => (1..=count).map(|n| format!("Arg{n}")).collect(),
    }
}

/// Names for a snippet's placeholders.
pub(super) fn placeholders(parameters: &[String]) -> Vec<String> {
    let mut names = Names::default();
    parameters.iter().map(|parameter| names.like(variable_in(parameter).unwrap_or("Arg")).to_string()).collect()
}

pub(super) fn head(name: Atom, parameters: &[String], is_nonterminal: bool) -> String {
    let arguments = if parameters.is_empty() { String::new() } else { format!("({})", parameters.join(", ")) };
    format!("{}{arguments}{}", quote_atom(name), if is_nonterminal { "//" } else { "" })
}

/// What there is to say about a predicate.
#[derive(Debug, Default)]
pub(super) struct Documentation {
    /// Prolog text, one line for each mode; empty if nobody has written one.
    pub signature: String,
    /// Markdown: the indicator, the module and the declarations.
    pub origin: String,
    /// Markdown.
    pub description: String,
    /// Markdown: a link to the manual of the system.
    manual: String,
}

impl Documentation {
    /// For a reader whose code is for `system`.
    pub fn of(program: &Program, system: System, target: Target) -> Option<Documentation> {
        let definitions = symbol::definitions(program, target);
        let comment = definitions.iter().find_map(|definition| comment(&definition.file, definition));
        let own = |definition: &Definition| {
            let headers = definition.file.doc_headers(definition.predicate().key).iter().take(MOST_HEADERS);
            if headers.len() == 0 && definition.predicate().generated.is_some() {
                return head(definition.predicate().key.name, &parameters_of(definition), false);
            }
            headers
                .map(|header| one_line(definition.file.source.slice(header.signature)))
                .collect::<Vec<_>>()
                .join("\n")
        };
        Some(match target {
            Target::Builtin(builtin) => {
                let summary = builtin.summary();
                let documented = definitions
                    .first()
                    .filter(|definition| !definition.file.doc_headers(builtin.key).is_empty() && !builtin.is_system());
                let signature = documented.map(own).or(summary.map(|(signature, _)| signature.into()));
                let summary = summary.map(|(_, text)| escape(text));
                let place = if builtin.is_system() || builtin.library == "user" {
                    "built in".into()
                } else {
                    format!(
                        "module {} of {}",
                        code(builtin.module.as_str()),
                        code(&format!("library({})", builtin.library))
                    )
                };
                Documentation {
                    signature: signature.unwrap_or_else(|| {
                        head(builtin.key.name, &parameters_of_builtin(builtin), builtin.is_nonterminal())
                    }),
                    origin: format!("{} · {place}", code(&builtin.key.shown(builtin.is_nonterminal()))),
                    description: if builtin.is_system() { summary.or(comment) } else { comment.or(summary) }
                        .unwrap_or_default(),
                    manual: manual::link(system, builtin).unwrap_or_default(),
                }
            }
            _ => Documentation {
                signature: own(definitions.first()?),
                origin: origin(program, target, &definitions)?,
                description: comment.unwrap_or_default(),
                manual: String::new(),
            },
        })
    }

    pub fn markdown(&self) -> String {
        let signature = if self.signature.is_empty() { String::new() } else { block(&self.signature) };
        [&self.origin, &signature, &self.description, &self.manual]
            .into_iter()
            .filter(|part| !part.is_empty())
            .cloned()
            .collect::<Vec<_>>()
            .join("\n\n")
    }
}

fn origin(program: &Program, target: Target, definitions: &[Definition]) -> Option<String> {
    let (id, first) = (target.predicate()?, definitions.first()?.predicate());
    let mut parts = vec![code(&first.shown())];
    parts.push(match first.home {
        Home::File => format!("module {}", code(&quote_atom(program.scope(id.file).module_name()))),
        Home::Module(module) => format!("module {}", code(&quote_atom(module))),
        Home::Unit(unit) => format!("test unit {}", code(&quote_atom(unit))),
    });
    let any = |has: fn(&crate::program::PredicateFlags) -> bool| {
        definitions.iter().any(|definition| has(&definition.predicate().flags))
    };
    let traits = [
        (any(|flags| flags.dynamic), "dynamic"),
        (any(|flags| flags.multifile), "multifile"),
        (any(|flags| flags.tabled), "tabled"),
    ];
    parts.extend(traits.into_iter().filter(|(has, _)| *has).map(|(_, name)| name.to_owned()));
    parts.extend(first.generated.as_ref().map(|generated| format!("made by `:- {}`", generated.generator.directive())));
    Some(parts.join(" · "))
}

/// The comment that holds the predicate's PlDoc header, or else the one above its first clause or its declaration.
fn comment(file: &File, definition: &Definition) -> Option<String> {
    let (source, predicate) = (&file.source, definition.predicate());
    let line = |offset| source.lines().line_of(offset);
    let comments = match file.doc_headers(predicate.key).first() {
        Some(header) => {
            let gap =
                source.gap_before(source.clauses.partition_point(|clause| clause.span().end <= header.name.start));
            let all: Vec<Span> = source.comments(gap).skip_while(|comment| comment.end <= header.name.start).collect();
            all.chunk_by(|a, b| line(a.end) + 1 == line(b.start)).next()?.to_vec()
        }
        None => {
            let declared = predicate
                .declared_at
                .map(|(index, _)| index)
                .filter(|&index| file.rules[index as usize].head.is_none());
            // The directives that are about this predicate alone, such as its `meta_predicate`.
            let lists = file.declarations.chunk_by(|a, b| a.clause == b.clause);
            let own = lists.filter(|list| list.iter().all(|named| named.indicator.key == predicate.key));
            let places = predicate.clauses.first().copied().into_iter().chain(own.map(|list| list[0].clause).rev());
            let above = places.chain(declared).map(|index| source.comments_above(index as usize));
            // A `%!` comment is about another predicate, unless its first line has this one's name. It can have that
            // and yet not be among `doc_headers`, as when it writes the predicate as an operator.
            let is_own = |comments: &Vec<Span>| {
                comments.first().is_some_and(|&first| {
                    !source.slice(first).starts_with("%!") || source.slice(first).contains(predicate.key.name.as_str())
                })
            };
            above.into_iter().find(is_own)?
        }
    };
    Some(to_markdown(&lines_of(file, &comments, predicate.key))).filter(|text| !text.is_empty())
}

/// The text of a module's `<module>` comment.
pub(super) fn module_comment(file: &File) -> Option<String> {
    let source = &file.source;
    let at = source.text().find("<module>")? as u32;
    let gap = source.gap_before(source.clauses.partition_point(|clause| clause.span().end <= at));
    let comment = source.comments(gap).find(|comment| comment.touches(at))?;
    let mut lines = lines_of(file, &[comment], Key::new(Atom::NIL, 0));
    *lines.first_mut()? = lines.first()?.trim_start().trim_start_matches("<module>");
    Some(to_markdown(&lines))
}

/// The lines of comments without their comment marks. PlDoc headers and `hornlens:` lines are left out, and a ruler
/// such as `-----` becomes an empty line.
fn lines_of<'a>(file: &'a File, comments: &[Span], key: Key) -> Vec<&'a str> {
    let is_header = |line: &str| {
        let start = (line.as_ptr() as usize - file.source.text().as_ptr() as usize) as u32;
        let span = Span { start, end: start + line.len() as u32 };
        line.starts_with("%!")
            || line.contains("hornlens:")
            || file.doc_headers(key).iter().any(|header| header.signature.overlaps(span))
    };
    let lines = comments
        .iter()
        .flat_map(|&comment| file.source.slice(comment).lines().flat_map(|line| line.split('\r')))
        .filter(|line| !is_header(line));
    let bare = |line: &'a str| {
        let line = line.trim_end().trim_end_matches("*/");
        let marked = line.trim_start();
        let text = if let Some(rest) = marked.strip_prefix("/*") {
            rest.trim_start_matches('*')
        } else if let Some(rest) = marked.strip_prefix('%') {
            rest.trim_start_matches('%')
        } else {
            line.strip_prefix(" *").unwrap_or(line)
        };
        let is_rule = text.trim().len() > 3 && text.trim().chars().all(|c| "-=*%#_ ".contains(c));
        if is_rule { "" } else { text }
    };
    lines.map(bare).collect()
}
