//! A template of `format/2,3` against its values.

use super::ModeWalker;
use super::arithmetic::DEEPEST;
use crate::analysis::modes::fault::{FaultKind, Handling};
use crate::analysis::modes::profile::{ACTS, TemplateValues};
use crate::analysis::modes::state::ALWAYS;
use crate::analysis::modes::types::{Type, kind};
use crate::program::{Template, TemplateFlaw};
use crate::syntax::{Form, System};
use crate::term::{Term, View, atoms};

impl ModeWalker<'_, '_> {
    /// `print_message/2` prints `format(Template, TemplateValues)` as it is.
    pub(super) fn message(&mut self, message: Term) {
        if let View::Compound(name, &[template, values]) = self.state.view(message)
            && name.as_str() == "format"
        {
            self.format(&[template, values], 0, TemplateValues::Argument(1));
        }
    }

    /// Reports `format("~w~w", A, B)`, whose template stands in place of a stream.
    pub(super) fn output(&mut self, output: Term) {
        let template = self.written(output).and_then(|text| Template::of(&self.program.clause(self.id).terms, text));
        if template.is_some_and(|template| !template.takes.is_empty()) {
            self.report(FaultKind::Template(TemplateFlaw::AsOutput));
        }
    }

    /// The template may never be printed, as by `debug/3`, so nothing is learnt from it.
    pub(super) fn format(&mut self, args: &[Term], template: usize, values: TemplateValues) {
        let (clause, system) = (self.program.clause(self.id), self.program.system(self.id.file));
        let text = self.written(self.state.deref(args[template]));
        let Some(template) = text.and_then(|text| Template::of(&clause.terms, text)) else {
            (self.hands_on_template, self.side_effects) = (true, self.side_effects | ACTS);
            return;
        };
        self.side_effects |= if template.takes.contains(&'@') { ACTS } else { 0 };
        let (items, count) = match values {
            TemplateValues::Count(count) => (Default::default(), Some(count)),
            TemplateValues::Argument(n) => {
                let (mut items, tail) = self.state.items(args[n]);
                // Whether quoted text is one value or a list of them depends on the system and its flags.
                let is_text =
                    self.written(self.state.deref(args[n])).is_some_and(|list| clause.form(list) == Form::Plain);
                let is_list = self.state.view(tail) == View::Atom(atoms::NIL) && (items.is_empty() || !is_text);
                let is_single = items.is_empty() && system == System::Swi && !self.state.type_of(tail).has(kind::LIST);
                if is_single {
                    items.push(tail);
                }
                let count = (is_list || is_single).then_some(items.len());
                (items, count)
            }
        };
        if let Some(flaw) = template.flaw(system, count) {
            return self.report(FaultKind::Template(flaw));
        }
        let is_checked = system == System::Swi && count.is_some() && !self.program.has_functions(self.id.file);
        let mut number_for_atom = None;
        for (&directive, &term) in template.takes.iter().zip(&items).take_while(|_| is_checked) {
            if let Err(found) = self.printable(directive, term) {
                let term = self.written(term);
                match found.filter(|found| directive == 'a' && found.has(kind::NUMBER)) {
                    Some(found) => number_for_atom = number_for_atom.or(term.filter(|_| found.is_only(kind::NUMBER))),
                    None => return self.report(FaultKind::Value { directive, term, found }),
                }
            }
        }
        if let Some(term) = number_for_atom {
            self.report(FaultKind::NumberForAtom(term));
        }
    }

    /// `Err(None)` if the value is unbound.
    fn printable(&mut self, directive: char, term: Term) -> Result<(), Option<Type>> {
        let accepted = match directive {
            'd' | 'D' | 'r' | 'R' | 'I' => kind::INTEGER | kind::FRACTION,
            'e' | 'E' | 'f' | 'F' | 'g' | 'G' | 'h' | 'H' => kind::NUMBER,
            'c' | '*' => kind::INTEGER,
            'a' => (kind::ATOMIC | kind::ITEMS) & !kind::NUMBER,
            's' => kind::ATOMIC | kind::ITEMS,
            _ => return Ok(()),
        };
        let mut found = self.state.type_of(term);
        if self.state.unbound_if(term) == ALWAYS {
            return Err(None);
        } else if !matches!(directive, 'a' | 's' | 'c' | '*') {
            let (mut value, inputs) = (None, self.inputs);
            self.aside(self.context.under(Handling::Expected).detached(), |this| {
                value = this.evaluate(term, DEEPEST);
                true
            });
            (self.inputs, found) = (inputs, value.map_or(found, Type::of));
        }
        if found.has(accepted) || self.culprit(term, found).is_none() { Ok(()) } else { Err(Some(found)) }
    }
}
