//! The layout of arguments, lists, dicts, braces and parentheses.

use super::gap::{Indent, Space};
use super::plan::{Job, Padding, Planner, TermRole};
use crate::syntax::Form;
use crate::syntax::lexer::Kind;
use crate::term::{Atom, Term, View, atoms};

impl Planner<'_> {
    /// Sets the gaps just inside two brackets. If the line ends after the opening one, their contents are indented one
    /// level deeper than that line.
    pub(super) fn enclose(&mut self, job: Job, open: usize, close: usize) {
        let after = self.tokens.before(open + 1);
        let has_comment_first = after.strip_prefix(' ').unwrap_or(after).starts_with('%');
        let (inside, closer) = match self.tokens.starts_line(open + 1) && !has_comment_first {
            true => (Indent::FromLead(open, self.style.indent), Indent::FromLead(open, 0)),
            false => (Indent::From(open, 2), Indent::From(open, 0)),
        };
        self.set(open + 1, job.space(Space::AtMostOne), inside);
        self.set(close, job.space(Space::AtMostOne), closer);
    }

    /// A compound term that is not written with an operator.
    pub(super) fn bracketed(&mut self, job: Job, name: Atom, arguments: &[Term], (first, close): (usize, usize)) {
        let name_span = self.clause.name_span(job.term);
        match (self.clause.form(job.term), name, arguments) {
            (_, _, []) | (Form::Brackets, atoms::DICT, [_]) => {}
            (Form::Brackets, atoms::CURLY, &[inner]) => {
                self.enclose(job, first, close);
                let inner = job.part(inner, TermRole::Data);
                if self.is_control(inner.term) && !self.has_parentheses(inner.term) {
                    self.control(self.refined(inner), Some((first, close)));
                } else {
                    self.jobs.push(inner);
                }
            }
            (Form::Brackets, atoms::DICT, [_, entries @ ..]) => {
                let open = self.tokens.at(name_span.start);
                self.enclose(job, open, close);
                for entry in entries.chunks(2) {
                    let (key, value) = (self.ends(entry[0]).0, self.ends(entry[1]).0);
                    for token in [value - 1, value] {
                        self.set(token, job.space(Space::AtMostOne), Indent::From(key, self.style.indent));
                    }
                    self.item(job.part(entry[1], TermRole::Data), open, key, job.space(Space::AtMostOne));
                }
            }
            (Form::Brackets, ..) => {
                let items = self.written_items(job.term);
                self.enclose(job, first, close);
                self.items(job, &items, first, job.space(Space::AtMostOne));
            }
            // In HiLog, the first argument is written in the place of the name.
            (_, _, [_, written @ ..]) if name_span.is_empty() => {
                self.arguments(job, written, first, self.tokens.at(name_span.end), close)
            }
            _ => self.arguments(job, arguments, first, self.tokens.at(name_span.end), close),
        }
    }

    /// The items of a list, and what follows its bar.
    fn written_items(&self, mut list: Term) -> Vec<Term> {
        let mut items = Vec::new();
        while let View::Compound(_, &[item, rest]) = self.clause.terms.view(list) {
            items.push(item);
            if self.clause.form(rest) != Form::Implied {
                items.push(rest);
                break;
            }
            list = rest;
        }
        items
    }

    fn arguments(&mut self, job: Job, arguments: &[Term], name: usize, open: usize, close: usize) {
        let (columns, step) = (&self.tokens.columns, self.style.indent);
        let (inside, closer) = match self.tokens.starts_line(open + 1) {
            // A name in the middle of a line may have its arguments under itself.
            true if columns[open + 1] == columns[name] + step => (Indent::From(name, step), Indent::From(name, 0)),
            true => (Indent::FromLead(open, step), Indent::FromLead(open, 0)),
            false => (Indent::From(open, 1), Indent::From(open, 0)),
        };
        let space = if job.padding == Padding::Removed { Space::NONE } else { Space::Keep };
        self.set(open + 1, space, inside);
        self.set(close, space, closer);
        self.items(job, arguments, open, job.separation());
        // An export list is written either under the module's name or two levels deep.
        if let (&[_, exports], "module") = (arguments, self.tokens.text(name))
            && self.clause.directive() == Some(job.term)
            && let start = self.ends(exports).0
            && columns[start] != columns[open + 1]
            && !self.tokens.starts_line(open + 1)
        {
            self.gaps[start].indent = Indent::Column(2 * step);
        }
    }

    /// The arguments or list items after the bracket at `open`. A matrix keeps its columns.
    fn items(&mut self, job: Job, items: &[Term], open: usize, space: Space) {
        let is_matrix = job.padding > Padding::Removed && self.is_matrix(items);
        let (job, space) =
            if is_matrix { (Job { padding: Padding::Frozen, ..job }, Space::Keep) } else { (job, space) };
        for &item in items {
            let start = self.ends(item).0;
            self.item(job.part(item, TermRole::Data), open, start, space);
            if is_matrix && start > open + 1 {
                self.gaps[start].indent = self.beside_first(open + 1, start);
            }
        }
    }

    /// Aligns the item that starts at `start` with the first, and its separator with the bracket.
    fn item(&mut self, item: Job, open: usize, start: usize, space: Space) {
        self.jobs.push(item);
        if start == open + 1 {
            return;
        }
        let is_comma = self.tokens.code[start - 1].kind == Kind::Comma;
        let under = match self.gaps[open + 1].indent {
            Indent::From(anchor, _) if anchor == open => Indent::From(open, 0),
            hanging => hanging,
        };
        self.set(start - 1, item.space(if is_comma { Space::NONE } else { Space::AtMostOne }), under);
        self.set(start, space, Indent::From(open + 1, 0));
    }
}
