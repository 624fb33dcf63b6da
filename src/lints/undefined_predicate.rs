//! `undefined-predicate`

use rustc_hash::FxHashMap;

use super::{Checked, Diagnostic, Lint, MOST_ADVISED, Severity, grammar_mix_up, imports, spelling};
use crate::program::{Call, Catalog, ClauseId, Extra, FileId, Goal, Home, Key, Kind, Target, Use};
use crate::syntax::{Dialect, Edit, Form, Names, Writer, quote_atom};
use crate::term::{Atom, Memo, Term, Terms, atoms, generalize};

pub(super) static LINT: Lint = Lint {
    code: "undefined-predicate",
    severity: Severity::Warning,
    marks_unneeded: false,
    explanation: r"A goal calls a predicate that is not defined, imported, built in or autoloaded.

The call raises an existence error when it is reached. The message names predicates of the same name
with other arities, a near spelling, or the file or library that has it.

```prolog
price(tea, 3).
dear(Item) :- price(Item).
```

Correct the call, import the predicate, or define it. The fix that creates it generalizes all its
calls into a head. An ordinary goal in a grammar rule is offered braces, and a nonterminal that is called
as a predicate is offered `phrase/2`.

```prolog
price(tea, 3).
dear(Item) :- price(Item, 3).
```

Nothing is reported where predicates may come from out of sight: an import that was not found,
foreign code, term expansion, or `assert/1` of a clause that is built at run time. Calls under
`:- if`, and calls that `current_predicate/1` or a catch of `existence_error` guards, are left alone.
",
};

type Site<'a> = (ClauseId, &'a Goal, &'a Call);

fn collect<'a>(checked: Checked, id: ClauseId, goal: &'a Goal, out: &mut Vec<Site<'a>>) {
    let Kind::Call(call) = &goal.kind else {
        return goal.children().for_each(|child| collect(checked, id, child, out));
    };
    if checked.program.expansion(id.file).may_expand_goal(call.key) {
        return;
    }
    if call.target == Target::Undefined && !is_guarded(checked, id, call.key) {
        out.push((id, goal, call));
    }
    call.inner
        .iter()
        .filter(|inner| !matches!(inner.usage, Use::Stored | Use::Probe))
        .for_each(|inner| collect(checked, id, &inner.goal, out));
}

/// Whether the clause shows that it knows the predicate may be missing.
fn is_guarded(checked: Checked, id: ClauseId, key: Key) -> bool {
    let terms = &checked.program.clause(id).terms;
    let mentions = |root: Term, name: Atom| {
        terms.subterms(&[root]).any(|term| terms.callable(term).is_some_and(|(own, _)| own == name))
    };
    let mut calls = checked.program.body(id).into_iter().flat_map(|body| body.calls());
    calls.any(|call| match (call.builtin(), terms.args(call.callee)) {
        (Some(("current_predicate" | "predicate_property", _)), _) => mentions(call.callee, key.name),
        (Some(("catch", 3)), &[goal, catcher, _]) => {
            mentions(goal, key.name) && mentions(catcher, Atom::new("existence_error"))
        }
        _ => false,
    })
}

pub(super) fn check(checked: Checked, out: &mut Vec<Diagnostic>) {
    let (program, expansion) = (checked.program, checked.program.expansion(checked.id));
    if expansion.defines_unseen || expansion.has_notation {
        return;
    }
    let mut sites = Vec::new();
    for id in checked.clauses().filter(|&id| program.rule(id).branch == 0) {
        program
            .body(id)
            .filter(|_| checked.is_plain(id))
            .into_iter()
            .for_each(|body| collect(checked, id, body, &mut sites));
    }
    if sites.is_empty() {
        return;
    }
    // The ISO table cannot be complete for four systems, so any known name gets the benefit.
    let is_known =
        |key| [Dialect::Iso, Dialect::Swi].iter().any(|&dialect| Catalog::of(dialect).providers(key).next().is_some());
    sites.retain(|(_, _, call)| checked.file.dialect() != Dialect::Iso || !is_known(call.key));
    // The arity of a clause with a syntax error is only a guess.
    sites.retain(|(_, _, call)| !program.vocabulary(checked.id).broken.contains(&call.key.name));
    let mut groups: Vec<Vec<Site>> = Vec::new();
    let mut places = FxHashMap::default();
    for site in sites {
        let place = *places.entry((site.2.key, site.2.module)).or_insert(groups.len());
        groups.resize_with(groups.len().max(place + 1), Vec::new);
        groups[place].push(site);
    }
    for (count, group) in groups.iter().enumerate() {
        let advice = if count < MOST_ADVISED { Advice::new(checked, group) } else { Advice::default() };
        out.extend(group.iter().map(|&site| describe(checked, site, &advice)));
    }
}

#[derive(Default)]
struct Advice {
    arities: Vec<String>,
    near: Option<Atom>,
    /// Where it can be had from: the name for `use_module/1`, and the file if it is in the workspace.
    sources: Vec<(String, Option<FileId>)>,
    creation: Option<Edit>,
}

impl Advice {
    fn new(checked: Checked, group: &[Site]) -> Advice {
        let (program, (id, goal, call)) = (checked.program, group[0]);
        let (key, own, catalog) = (call.key, &program.vocabulary(checked.id).keys, checked.file.catalog());
        let standard = catalog.at_hand();
        let mut arities: Vec<(Key, bool)> = own
            .iter()
            .chain(standard)
            .copied()
            .filter(|(other, _)| other.name == key.name && other.arity != key.arity)
            .collect();
        arities.sort_by_key(|(other, _)| other.arity);
        arities.dedup_by_key(|(other, _)| other.arity);
        let near = |keys: &[(Key, bool)]| {
            spelling::nearest(
                key.name.as_str(),
                keys.iter().filter(|(other, _)| other.arity == key.arity).map(|(other, _)| other.name.as_str()),
            )
        };
        let offers = |id: FileId| match program.file(id).module {
            Some(_) => program.file(id).is_exported(key),
            None => program
                .file(id)
                .find(Home::File, key)
                .is_some_and(|index| program.file(id).predicates[index as usize].exists()),
        };
        let mut files: Vec<_> =
            program.files().filter(|&(id, file)| id != checked.id && file.library.is_none() && offers(id)).collect();
        files.sort_by_key(|(_, file)| (file.module.is_none(), &file.path));
        let files =
            files.into_iter().map(|(id, file)| (imports::relative_spec(&checked.file.path, &file.path), Some(id)));
        let mut libraries: Vec<&str> = catalog
            .providers(key)
            .map(|builtin| builtin.library)
            .filter(|name| !name.starts_with("dialect/"))
            .collect();
        libraries.sort_by_key(|name| name.len());
        Advice {
            arities: arities.into_iter().map(|(other, nonterminal)| other.shown(nonterminal)).collect(),
            near: near(own).or_else(|| near(standard)).map(Atom::new),
            sources: files
                .chain(libraries.into_iter().map(|name| (format!("library({name})"), None)))
                .filter(|_| call.module.is_none())
                .take(3)
                .collect(),
            creation: (call.module.is_none())
                .then(|| creation(checked, id, goal.extra == Extra::Lists, group))
                .flatten(),
        }
    }
}

/// A first clause for the predicate, after the one that calls it.
fn creation(checked: Checked, caller: ClauseId, is_grammar: bool, group: &[Site]) -> Option<Edit> {
    let (program, source, mut terms) = (checked.program, &checked.file.source, Terms::new());
    let mut head = |&(id, _, call): &Site| {
        let (own, mut memo) = (&program.clause(id).terms, Memo::default());
        let mut args: Vec<Term> =
            own.args(call.callee).iter().map(|&arg| terms.copy_from(own, arg, &mut memo)).collect();
        args.resize_with(call.key.arity as usize - if is_grammar { 2 } else { 0 }, || terms.fresh(atoms::UNDERSCORE));
        if args.is_empty() { terms.atom(call.key.name) } else { terms.compound(call.key.name, &args) }
    };
    let heads: Vec<Term> = group.iter().take(100).map(&mut head).collect();
    let general = generalize(&mut terms, &heads)?;
    Names::label(&mut terms, &general);
    Names::mark_singletons(&mut terms, general.general);
    let last = program.owner(caller).and_then(|owner| program.clauses(owner).last()).unwrap_or(caller);
    let head = Writer::new(source.syntax_of(program.clause(last)), &terms).spaced().write_operand(general.general, 999);
    let clause = if is_grammar { format!("{head} --> [].") } else { format!("{head}.") };
    Some(match program.owner(caller) {
        Some(_) => source.lines_after(program.clause(last).span(), &format!("\n{clause}")),
        None => source.lines_before(source.start_with_comments(caller.index as usize), &format!("{clause}\n")),
    })
}

fn describe(checked: Checked, (id, goal, call): Site, advice: &Advice) -> Diagnostic {
    let (program, clause) = (checked.program, checked.program.clause(id));
    let (indicator, span) = (call.key.shown(goal.extra == Extra::Lists), clause.name_span(call.callee));
    let prefix = call.module.map_or(String::new(), |module| format!("{}:", quote_atom(module)));
    let mut diagnostic =
        LINT.at(span, format!("{prefix}{indicator} is not defined, so this call raises an existence error"));
    if !advice.arities.is_empty() {
        diagnostic.message += &format!("; there is {}", advice.arities.join(", "));
    }
    if let Some((cause, fix)) = grammar_mix_up::find(checked, id, goal, call) {
        diagnostic.message += &format!("; {cause}");
        diagnostic.fixes.push(fix);
    }
    // Only a library is named: which other files are at hand depends on what was opened or checked.
    if let Some((library, _)) = advice.sources.iter().find(|(_, file)| file.is_none()) {
        diagnostic.message += &format!("; {library} has it");
    }
    for (spec, file) in &advice.sources {
        let edit = match file.filter(|&file| program.file(file).module.is_none()) {
            Some(_) => imports::directive(checked.file, &format!(":- ensure_loaded({spec})."), id.index),
            None => imports::add(checked.file, spec, Some(&indicator), id.index),
        };
        diagnostic = diagnostic.unsafe_fix(format!("Import {indicator} from {spec}"), vec![edit]);
    }
    if let Some(near) = advice.near.filter(|_| clause.form(call.callee) == Form::Plain).map(quote_atom) {
        diagnostic.message += &format!(" (did you mean `{near}`?)");
        diagnostic = diagnostic.unsafe_fix(format!("Change to `{near}`"), vec![Edit::new(span, near)]);
    }
    match advice.creation.as_ref().filter(|_| goal.extra != Extra::Lists || clause.form(call.callee) == Form::Plain) {
        Some(edit) => diagnostic.unsafe_fix(format!("Create {indicator}"), vec![edit.clone()]),
        None => diagnostic,
    }
}
