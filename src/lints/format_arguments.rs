//! `format-arguments`

use super::checked::CheckedFile;
use super::faults::{self, ReportedFault};
use super::lint::{Basis, Check, Diagnostic, Lint, Severity};
use super::searched::Searched;
use crate::analysis::FaultKind;
use crate::program::{Behaviour, ClauseId, Goal, GoalKind, Home, HookScope, Predicate, Template, TemplateFlaw, Trust};
use crate::syntax::{Form, System};
use crate::term::{Term, View, atoms};

pub(super) static LINT: Lint = Lint {
    code: "format-arguments",
    basis: Basis::Proved,
    severity: Severity::Warning,
    marks_unneeded: false,
    checks: &[Check::Proof(check), Check::File(check_messages), Check::Searched(check_unproved)],
    explanation: r#"A template for `format/2` and its values disagree, so printing it raises an error.

There are too few values or too many, a directive does not exist, or a value does not suit its directive.

```prolog
show(Name, _Age) :- format("~w is ~d years old~n", [Name]).
```

Give each directive its value. A tilde that is to be printed is written `~~`.

```prolog
show(Name, Age) :- format("~w is ~d years old~n", [Name, Age]).
```

This covers `format/1,2,3`, `debug/3`, `ansi_format/3`, `format_//2`, the lines of `prolog:message//1` and its kin, and
the program's own predicates that only hand a template on. Directives and the types of values are checked for
SWI-Prolog alone, and values that are left over only where the system refuses them. Where a
[blind spot](projects.md#blind-spots) may change the goal or its predicate, a wrong count gets a hint. So does a
number for `~a`, which SWI-Prolog 9 prints, unless version 10 is installed.
"#,
};

fn reason(checked: CheckedFile, flaw: TemplateFlaw) -> Option<String> {
    let count = |count| if count == 1 { "1 value".into() } else { format!("{count} values") };
    let adds_directives = || checked.program.files().any(|(_, file)| file.features.adds_directives);
    Some(match flaw {
        TemplateFlaw::Count { takes, given } => format!("Its template takes {}, and is given {given}", count(takes)),
        TemplateFlaw::Unknown(_) if adds_directives() => return None,
        TemplateFlaw::Unknown(letter) => {
            format!("There is no directive `~{}`; a tilde is written `~~`", letter.escape_debug())
        }
        TemplateFlaw::AsOutput => "The first of three arguments is a stream; put the values in one list".into(),
        TemplateFlaw::Unfinished => "Its template ends inside a directive; a tilde is written `~~`".into(),
    })
}

fn check(checked: CheckedFile, id: ClauseId, out: &mut Vec<Diagnostic>) {
    faults::report(checked, id, out, describe);
}

fn describe(faulty: &ReportedFault) -> Option<Diagnostic> {
    let reason = match &faulty.fault.wrong {
        FaultKind::Template(flaw) => reason(faulty.checked, *flaw)?,
        FaultKind::Value { directive, term, found } => {
            let wanted = match directive {
                'a' | 's' => "text",
                'e'..='h' | 'E'..='H' => "a number",
                _ => "an integer",
            };
            let (name, found) = (faulty.quote((*term)?), found.map_or("unbound".into(), |found| found.kind_phrase()));
            format!("`~{directive}` takes {wanted}, and {name} is {found}")
        }
        FaultKind::NumberForAtom(term) => {
            let message = format!(
                "from SWI-Prolog 10 on, this goal raises an error when it prints. `~a` takes text, and {} is a number; \
                 use `~w`.",
                faulty.quote(*term)
            );
            let version = faulty.checked.program.installation().and_then(|installed| installed.version());
            return Some(LINT.at(faulty.span(), message).warning_if(version.is_some_and(|[major, ..]| major >= 10)));
        }
        _ => return None,
    };
    let prints_at_once = matches!(faulty.goal.as_call()?.builtin(), Some(("format", _)));
    let when = if prints_at_once { "" } else { " when it prints" };
    Some(LINT.at(faulty.span(), format!("this goal raises an error{when}. {reason}.")))
}

/// The calls that a blind spot may change, as they are written.
fn check_unproved(checked: CheckedFile, searched: &Searched, out: &mut Vec<Diagnostic>) {
    let (program, blind_spots) = (checked.program, checked.program.blind_spots(checked.id));
    if blind_spots.spots().is_empty() {
        return;
    }
    for id in searched.clauses.iter().copied().filter(|&id| checked.is_plain(id)) {
        let (clause, calls) = (program.clause(id), program.body(id).into_iter().flat_map(Goal::calls));
        out.extend(calls.filter_map(|call| {
            let args = clause.terms.args(call.callee);
            let has_template = |&arg: &Term| clause.terms.args(arg).is_empty() && clause.terms.as_var(arg).is_none();
            let is_proved = || {
                let is_open = call.target.predicate().is_some() && program.closed(call.target).is_none();
                !(is_open || blind_spots.may_expand_goal(call.key) || program.trust(id) != Trust::Full)
            };
            let is_printing = args
                .iter()
                .any(|arg| has_template(arg) && checked.file.source.slice(clause.span_of(*arg)).contains('~'));
            if !is_printing || is_proved() {
                return None;
            }
            checked.look_further();
            let (template, values) = checked.analysis.template_and_values(id.file, call)?;
            let (&template, &values) = args.get(template).zip(args.get(values))?;
            let (template, given) = written(checked, id, template, values)?;
            let reason = reason(checked, template.flaw(checked.file.system(), Some(given))?)?;
            let message = format!("this goal raises an error, unless code out of sight changes it. {reason}.");
            Some(LINT.at(clause.span_of(call.callee), message).into_hint())
        }));
    }
}

fn is_message_hook(predicate: &Predicate) -> bool {
    let is_in_prolog = matches!(predicate.home, Home::Module(module) if module.as_str() == "prolog");
    is_in_prolog && Behaviour::of(predicate.key).hook == Some(HookScope::Messages)
}

/// The template of a message line and its values: `Template-Values`, or `ansi(Style, Template, Values)`.
fn line(checked: CheckedFile, id: ClauseId, item: Term) -> Option<(Template, usize)> {
    let clause = checked.program.clause(id);
    let (template, values) = match clause.terms.view(item) {
        View::Compound(atoms::MINUS, &[template, values]) => (template, values),
        View::Compound(name, &[_, template, values]) if name.as_str() == "ansi" => (template, values),
        _ => return None,
    };
    written(checked, id, template, values)
}

/// A template and the number of its values, if both are written out.
fn written(checked: CheckedFile, id: ClauseId, template: Term, values: Term) -> Option<(Template, usize)> {
    let clause = checked.program.clause(id);
    let (items, tail) = clause.terms.list_items(values);
    let is_list =
        clause.terms.as_atom(tail) == Some(atoms::NIL) && (items.is_empty() || clause.form(values) != Form::Plain);
    Some((Template::of(&clause.terms, template).filter(|_| is_list)?, items.len()))
}

/// The lines of the message hooks, and of the nonterminals of the file that they lead to.
fn check_messages(checked: CheckedFile, out: &mut Vec<Diagnostic>) {
    let (program, is_swi) = (checked.program, checked.file.system() == System::Swi);
    let mut open: Vec<_> =
        checked.predicates().filter(|&id| is_swi && is_message_hook(program.predicate(id))).collect();
    let mut seen: rustc_hash::FxHashSet<_> = open.iter().copied().collect();
    while let Some(predicate) = open.pop() {
        for id in program.clauses(predicate).filter(|&id| program.rule(id).neck.is_grammar() && checked.is_plain(id)) {
            let (clause, mut goals) = (program.clause(id), Vec::from_iter(program.body(id)));
            while let Some(goal) = goals.pop() {
                match &goal.kind {
                    GoalKind::And(_) | GoalKind::Or(_) | GoalKind::If(..) => goals.extend(goal.children()),
                    GoalKind::Call(call) => open.extend(
                        call.target.predicate().filter(|&callee| callee.file == id.file && seen.insert(callee)),
                    ),
                    GoalKind::Terminals => {
                        out.extend(clause.terms.list_items(goal.term).0.into_iter().filter_map(|item| {
                            let (template, given) = line(checked, id, item)?;
                            let reason = reason(checked, template.flaw(System::Swi, Some(given))?)?;
                            Some(LINT.at(
                                clause.span_of(item),
                                format!("this line raises an error when it is printed. {reason}."),
                            ))
                        }))
                    }
                    _ => {}
                }
            }
        }
    }
}
