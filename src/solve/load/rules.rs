//! Facts, rules, grammar rules and `=>` rules, from their text to code.

use super::code::{Code, Op};
use super::compiler::Compiler;
use super::links::{HomeId, Links};
use crate::program::{ClauseParts, FileId, Neck};
use crate::solve::store::{Cell, Heap, Tried, syms};
use crate::syntax::Placed;
use crate::term::Term;

/// With a file in `text`, its goals get their places.
pub(super) fn compile(
    heap: &mut Heap,
    links: &mut Links,
    home: HomeId,
    text: (Option<FileId>, &Placed),
    rule: ClauseParts,
) -> Tried<Code> {
    let roots: Vec<Term> = [rule.head, rule.body, rule.guard].into_iter().flatten().collect();
    let mut compiler = Compiler::of_text(heap, links, home, text, &roots)?;
    let head = compiler.part(0);
    let (body, guard) = (rule.body.map(|_| compiler.part(1)), rule.body.and(rule.guard).map(|_| compiler.part(2)));
    let Some(body) = body else { return Ok(compiler.finish(Some(head), Cell::Atom(syms::TRUE), Op::Proceed)) };
    if rule.neck == Neck::Grammar {
        return compiler.grammar_rule(head, guard, body);
    } else if rule.neck == Neck::Ssu {
        guard.map_or(Ok(()), |guard| compiler.body(guard))?;
        compiler.cut(head);
        compiler.code.is_plain = false;
    }
    compiler.body(body)?;
    Ok(compiler.finish(Some(head), body.cell, Op::Proceed))
}
