//! The options that a predicate takes: those that it declares, and those that its clauses look up.
//!
//! ```prolog
//! :- predicate_options(draw/2, 2, [width(integer), pass_to(system:open/4, 4)]).
//! draw(Shape, Options) :- option(colour(Colour), Options, black), ...
//! ```

use std::sync::Arc;

use crate::program::base::Program;
use crate::program::bodies::goal::{Call, Goal};
use crate::program::catalog::choices::{self, Choice, ChoiceSet, Layout, Other, Takes};
use crate::program::catalog::declared_type::DeclaredType;
use crate::program::files::generated::{Generated, ParameterUse};
use crate::program::ids::{ClauseId, FileId, PredId};
use crate::program::indicator::Indicator;
use crate::program::modules::target::Target;
use crate::syntax::System;
use crate::term::{Term, View};

/// How many predicates are read for the options of one argument. A list is seldom handed on more than a few times.
const MOST_VISITED: usize = 16;
/// A predicate with more clauses is a table, and looks up no options.
const MOST_CLAUSES: usize = 32;

struct OptionSearch<'a> {
    program: &'a Program,
    choices: Vec<Choice>,
    /// The list goes somewhere that cannot be followed.
    may_have_more: bool,
    visited: Vec<(PredId, usize)>,
}

impl Program {
    /// The arguments of a call in `file` that take choices. Lists of options are sought only in the arguments that
    /// `may_be_options`.
    pub fn choices(&self, file: FileId, target: Target, may_be_options: &[usize]) -> Vec<Takes> {
        match target {
            _ if self.file(file).system() != System::Swi => Vec::new(),
            Target::Builtin(builtin) => choices::of_builtin(builtin, !may_be_options.is_empty()),
            Target::Defined { predicate, .. } => match self.predicate(predicate).only_generated() {
                Some(generated) => self.fields(predicate.file, generated),
                None => may_be_options.iter().filter_map(|&argument| self.options(predicate, argument)).collect(),
            },
            Target::Unknown | Target::Undefined => Vec::new(),
        }
    }

    fn options(&self, id: PredId, argument: usize) -> Option<Takes> {
        let mut search = OptionSearch { program: self, choices: Vec::new(), may_have_more: false, visited: Vec::new() };
        search.predicate(id, argument);
        let other = if search.may_have_more { Other::MayExist } else { Other::Ignored };
        let noun = (!search.choices.is_empty()).then(|| format!("option of {}", self.predicate(id).shown()))?;
        Some(Takes {
            argument,
            layout: Layout::List,
            set: Arc::new(ChoiceSet { noun, other, choices: search.choices }),
        })
    }

    /// The arguments in which a predicate of a record takes its fields.
    fn fields(&self, file: FileId, generated: &Generated) -> Vec<Takes> {
        let takes = |(argument, usage)| {
            let layout = match usage {
                ParameterUse::Fields => Layout::List,
                ParameterUse::Field | ParameterUse::FieldName => Layout::One,
                _ => return None,
            };
            let siblings = self.file(file).predicates.iter().filter_map(|own| own.generated.as_deref());
            let field = |own: &Generated| {
                let value = own
                    .parameters
                    .iter()
                    .find(|parameter| parameter.usage == ParameterUse::Claimed && Some(parameter.name) == own.field)?;
                let values = Vec::from_iter((usage != ParameterUse::FieldName).then(|| value.ty.clone()));
                (own.record == generated.record).then_some(Choice { name: value.name, values })
            };
            let (noun, choices) = (format!("field of {}", generated.record.name), siblings.filter_map(field).collect());
            Some(Takes { argument, layout, set: Arc::new(ChoiceSet { noun, other: Other::Fails, choices }) })
        };
        generated.parameters.iter().map(|parameter| parameter.usage).enumerate().filter_map(takes).collect()
    }

    /// The items in the `predicate_options` directives for one argument of a predicate.
    pub fn declared_options(&self, id: PredId, argument: usize) -> Vec<(ClauseId, Term)> {
        let mut items = Vec::new();
        for &(index, goal) in &self.file(id.file).option_declarations {
            let clause = ClauseId { file: id.file, index };
            let terms = &self.clause(clause).terms;
            if let &[named, place, list] = terms.args(goal)
                && Indicator::of(terms, named).is_some_and(|named| named.key == self.predicate(id).key)
                && terms.as_integer(place) == Some(argument as i64 + 1)
            {
                items.extend(terms.list_items(list).0.into_iter().map(|item| (clause, item)));
            }
        }
        items
    }
}

impl OptionSearch<'_> {
    fn add(&mut self, choice: Choice) {
        if self.choices.iter().all(|own| own.key() != choice.key()) {
            self.choices.push(choice);
        }
    }

    fn target(&mut self, target: Target, argument: usize) {
        match target {
            Target::Defined { predicate, alone: true } => self.predicate(predicate, argument),
            Target::Builtin(builtin) => {
                for takes in choices::of_builtin(builtin, true)
                    .into_iter()
                    .filter(|takes| takes.argument == argument && takes.layout == Layout::List)
                {
                    for choice in &takes.set.choices {
                        self.add(choice.clone());
                    }
                }
                self.may_have_more = true;
            }
            _ => self.may_have_more = true,
        }
    }

    fn predicate(&mut self, id: PredId, argument: usize) {
        let program = self.program;
        if self.visited.contains(&(id, argument)) {
            return;
        } else if self.visited.len() == MOST_VISITED || program.clauses(id).len() > MOST_CLAUSES {
            self.may_have_more = true;
            return;
        }
        self.visited.push((id, argument));
        self.may_have_more |= program.predicate(id).is_open();
        for (clause, item) in program.declared_options(id, argument) {
            let terms = &program.clause(clause).terms;
            match terms.view(item) {
                View::Compound(name, &[named, place]) if name.as_str() == "pass_to" => {
                    let named = Indicator::of(terms, named);
                    let target =
                        named.map_or(Target::Unknown, |named| program.resolve(id.file, None, named.module, named.key));
                    self.target(target, terms.as_integer(place).map_or(0, |place| (place as usize).saturating_sub(1)));
                }
                _ if let Some(choice) = Choice::of(terms, item) => self.add(choice),
                _ => {}
            }
        }
        for clause in program.clauses(id) {
            self.clause(clause, argument);
        }
    }

    fn clause(&mut self, id: ClauseId, argument: usize) {
        let (program, clause) = (self.program, self.program.clause(id));
        let terms = &clause.terms;
        let Some((&list, var)) =
            program.head_args(id).get(argument).and_then(|list| Some((list, terms.as_var(*list)?)))
        else {
            self.may_have_more = true;
            return;
        };
        let places = |call: &Call| {
            Vec::from_iter(
                (0..terms.args(call.callee).len()).filter(|&n| terms.as_var(terms.args(call.callee)[n]) == Some(var)),
            )
        };
        let mut followed = 1;
        for call in program.body(id).into_iter().flat_map(Goal::calls) {
            for n in places(call) {
                followed += 1;
                match terms.callable(terms.args(call.callee)[0]) {
                    Some((name, values)) if n == 1 && call.behaviour().reads_option => {
                        self.add(Choice { name, values: vec![DeclaredType::Unknown; values.len()] });
                        // `select_option/3` leaves the other options in a new list.
                        self.may_have_more |= call.key.name.as_str() != "option";
                    }
                    _ => self.target(call.target, n),
                }
            }
        }
        self.may_have_more |= terms.occurrences(list, &[clause.root]) > followed;
    }
}
