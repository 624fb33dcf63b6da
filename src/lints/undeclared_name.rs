//! `undeclared-name`

use super::lint::{Basis, Check, Diagnostic, Lint, Severity};
use super::meant;
use super::searched::SearchedGoal;
use super::spelling;
use crate::program::{Key, Setting, is_standard_message};
use crate::syntax::{Edit, System};
use crate::term::{Term, Terms, View, atoms};

pub(super) static LINT: Lint = Lint {
    code: "undeclared-name",
    basis: Basis::Likely,
    severity: Severity::Warning,
    marks_unneeded: false,
    checks: &[Check::Goal(check_message), Check::Goal(check_setting)],
    explanation: r#"A message is printed that nothing defines, or a setting is used that nothing declares.

SWI-Prolog prints "Unknown message" for the one, and raises an existence error for the other.

```prolog
:- multifile prolog:message//1.
prolog:message(started(Port)) --> ['Listening on ~w'-[Port]].
announce(Port) :- print_message(informational, startet(Port)).
```

Correct the name, or add the rule.

```prolog
:- multifile prolog:message//1.
prolog:message(started(Port)) --> ['Listening on ~w'-[Port]].
announce(Port) :- print_message(informational, started(Port)).
```

Plain text is offered `format/2`. A message that is like none of the project's is a hint, since a pack or a newer release may have it.
"#,
};

fn key_of(terms: &Terms, term: Term) -> Option<Key> {
    terms.callable(term).filter(|&(name, _)| name != atoms::DOT).map(|(name, args)| Key::new(name, args.len()))
}

fn check_message(site: &SearchedGoal, out: &mut Vec<Diagnostic>) {
    let (Some(("print_message", 2)), &[kind, message]) = (site.call.and_then(|call| call.builtin()), site.args) else {
        return;
    };
    let (program, terms) = (site.checked.program, &site.clause.terms);
    if site.checked.file.system() != System::Swi || terms.as_atom(kind).is_none_or(|kind| kind.as_str() == "silent") {
        return;
    }
    let is_text = matches!(terms.view(message), View::Literal(_))
        || terms.as_atom(message).is_some_and(|text| text.as_str().contains(' '));
    if is_text {
        let edit = Edit::new(site.span(message), format!("format(\"~w\", [{}])", site.text(message)));
        let diagnostic = LINT.at(
            site.span(message),
            "this prints \"Unknown message\" before the text, since a message is a term with a rule.",
        );
        return out.push(diagnostic.unsafe_fix("Print it with `format`", vec![edit]));
    }
    let Some(key) = key_of(terms, message)
        .filter(|&key| key.name != atoms::COLON && key.parts() != ("error", 2) && !is_standard_message(key))
    else {
        return;
    };
    site.checked.look_further();
    let rules = program.message_rules();
    let patterns = || {
        let ids = rules.get(&key).into_iter().flatten();
        ids.map(|&id| (id, &program.clause(id).terms, program.head_args(id)[0]))
    };
    // Messages are often wrapped in the name of their program, as in `shop(sold_out(Item))`.
    let inner = |terms: &Terms, term| if let &[only] = terms.args(term) { key_of(terms, only) } else { None };
    let wrapped = inner(terms, message);
    let defines = |(_, own, pattern): (_, &Terms, Term)| inner(own, pattern).zip(wrapped).is_none_or(|(a, b)| a == b);
    if patterns().any(defines) {
        return;
    }
    let siblings = Vec::from_iter(patterns().filter_map(|(_, own, pattern)| inner(own, pattern)));
    let (term, key, mut known) = match wrapped.filter(|_| !siblings.is_empty()) {
        Some(wrapped) => (terms.args(message)[0], wrapped, siblings),
        None => (message, key, rules.keys().copied().collect()),
    };
    known.sort_by_key(|own| own.parts());
    let near = spelling::nearest(
        key.name.as_str(),
        known.iter().filter(|own| own.arity == key.arity).map(|own| own.name.as_str()),
    );
    let namesake = known.iter().find(|own| own.name == key.name).map(|own| format!(" There is one for {own}."));
    let has_evidence = near.is_some() || namesake.is_some() || term != message;
    if has_evidence || !program.blind_spots(site.id.file).spots().iter().any(|spot| spot.may_define_any()) {
        let text = format!(
            "no rule of prolog:message//1 has {key}, so this prints \"Unknown message\".{}",
            namesake.unwrap_or_default()
        );
        out.push(with_suggestion(
            site,
            LINT.at(site.clause.name_span(term), text).warning_if(has_evidence),
            term,
            near,
        ));
    }
}

fn with_suggestion(site: &SearchedGoal, mut diagnostic: Diagnostic, term: Term, near: Option<&str>) -> Diagnostic {
    let Some(near) = near else { return diagnostic };
    diagnostic.message += &format!(" Did you mean `{near}`?");
    meant::respelt(diagnostic, site.clause.name_span(term), near)
}

fn check_setting(site: &SearchedGoal, out: &mut Vec<Diagnostic>) {
    let program = site.checked.program;
    // The other predicates only ask whether there is such a setting.
    let needs_it = |call: &&crate::program::Call| {
        site.behaviour.names_setting && matches!(call.key.parts(), ("setting" | "set_setting", 2))
    };
    let Some(used) = site.call.filter(needs_it).and_then(|call| program.setting_of(site.id, call)) else { return };
    if program.declared_settings().any(|own| own.is_same(&used)) {
        return;
    }
    let beside: Vec<Setting> = program.declared_settings().filter(|own| own.module == used.module).collect();
    let elsewhere = program.declared_settings().find(|own| own.name == used.name);
    let near = spelling::nearest(used.name.as_str(), beside.iter().map(|own| own.name.as_str()));
    // A library may declare settings for its own module, or for `http`.
    let is_own_module = site.checked.file.module == Some(used.module) && site.args[0] == used.term;
    if near.is_none() && !is_own_module {
        return;
    }
    let advice = elsewhere.map_or(String::new(), |own| format!(" There is `{}:{}`.", own.module, own.name));
    let message = format!(
        "module `{}` declares no setting `{}`, so this raises an existence error.{advice}",
        used.module, used.name
    );
    out.push(with_suggestion(site, LINT.at(site.span(used.term), message), used.term, near));
}
