//! Records, persistent facts and settings, as hover and navigation see them.

use super::markdown::{block, code, escape};
use crate::program::{ClauseId, Generated, Occurrence, OccurrenceRole, PredId, Program, Setting};
use crate::syntax::chars;
use crate::term::{Literal, Term, View};

/// The predicates that are named after the record, the field or the fact at `term` of a directive.
pub(super) fn family(program: &Program, id: ClauseId, term: Term) -> impl Iterator<Item = PredId> {
    let clause = program.clause(id);
    let is_member = move |own: &crate::program::Predicate| {
        let is_inside = |(at, name)| at == id.index && clause.span_of(term).covers(clause.span_of(name));
        own.generated.is_some() && own.declared_at.is_some_and(is_inside)
    };
    let predicates = (0..).zip(&program.file(id.file).predicates);
    predicates.filter(move |(_, own)| is_member(own)).map(move |(index, _)| PredId { file: id.file, index })
}

/// A generated predicate as its declaration names it.
pub(super) fn occurrence(program: &Program, id: PredId) -> Occurrence {
    let predicate = program.predicate(id);
    let (_, term) = predicate.declared_at.expect("a generated predicate has a declaration");
    let (role, target) = (OccurrenceRole::Import, program.target_of(id));
    Occurrence { term, key: predicate.key, module: None, role, target, is_guess: false }
}

/// The arguments of a generated predicate, as in a PlDoc header.
pub(super) fn parameters(generated: &Generated) -> Vec<String> {
    let mut names = crate::syntax::Names::default();
    let parameter = |own: &crate::program::Parameter| {
        let mut letters = own.name.as_str().chars();
        let name: String = letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect();
        let name = names.like(if chars::is_variable(&name) { &name } else { "Value" });
        if own.ty == crate::program::DeclaredType::Unknown { name.to_string() } else { format!("{name}:{}", own.ty) }
    };
    generated.parameters.iter().map(parameter).collect()
}

pub(super) fn about_family(program: &Program, id: ClauseId, term: Term) -> String {
    format!(
        "It gives {}.",
        Vec::from_iter(family(program, id, term).map(|own| code(&program.predicate(own).shown()))).join(", ")
    )
}

pub(super) fn about_setting(program: &Program, setting: Setting) -> Option<String> {
    let declaration = program.declared_settings().find(|own| own.is_same(&setting))?;
    let (clause, source) = (program.clause(declaration.clause), &program.file(declaration.clause.file).source);
    let &[_, ty, default, comment] = clause.terms.args(declaration.goal) else { return None };
    let [ty, default] = [ty, default].map(|term| source.slice(clause.span_of(term)));
    let comment = match clause.terms.view(comment) {
        View::Atom(text) | View::Literal(Literal::String(text)) => escape(text.as_str()),
        _ => String::new(),
    };
    let title = format!("Setting {}", code(&format!("{}:{}", setting.module, setting.name)));
    Some(format!("{title}\n\n{}\n\n{comment}", block(&format!("{ty} = {default}"))).trim_end().into())
}
