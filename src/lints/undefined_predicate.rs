//! `undefined-predicate`

use rustc_hash::{FxHashMap, FxHashSet};

use super::cause::Cause;
use super::checked::{CheckedFile, MOST_ADVISED};
use super::gap::{self, Gap, GapCause, Loss};
use super::lint::{Applicability, Basis, Check, Diagnostic, Lint, Severity};
use super::searched::SearchedGoal;
use super::unseen::{self, NameVerdict};
use super::{grammar_mix_up, grouping, imports, meant, spelling};
use crate::program::{Call, Catalog, ClauseId, Extra, FileId, Goal, GoalKind, Key, Provider, Runs, Target, Use};
use crate::syntax::{Edit, Form, Names, System, Writer, quote_atom};
use crate::term::{Atom, Memo, Term, Terms, View, atoms, generalize};

pub(super) static LINT: Lint = Lint {
    code: "undefined-predicate",
    basis: Basis::Proved,
    severity: Severity::Warning,
    marks_unneeded: false,
    checks: &[Check::FileWithGaps(check), Check::Goal(check_caret)],
    explanation: r"A goal calls a predicate that is not defined, imported, built in or autoloaded.

The call raises an existence error when it is reached. The message names predicates of the same name
with other arities, a near spelling, or the file or library that has it.

```prolog
price(tea, 3).
dear(Item) :- price(Item).
```

Correct the call, import the predicate, or define it. The fix that creates it generalizes all its
calls into a head. An ordinary goal in a grammar rule is offered braces, and a nonterminal that is called
as a predicate is offered `phrase/2`. Goals that have become further arguments, as in `forall(A, B, C)`, are offered
brackets. The handler of `http_handler/3`, the goals in the options of plunit and the modes of a table count as calls.

```prolog
price(tea, 3).
dear(Item) :- price(Item, 3).
```

A name is reported once in a file, with its other calls as related information. In a system without an autoloader, so
are all missing imports of standard libraries together. If a file for Scryer or Trealla lacks several, that is a hint,
since your init file may import them.

Where the name could come from a [blind spot](projects.md#blind-spots), it is a warning only if the module has
that name at another arity, or a near spelling. Otherwise it is a hint. So is a name that a file of the project
[may supply](projects.md#how-a-program-is-started) when it is loaded by hand, a goal that a meta-predicate only stores,
and a name that is newer than the installed SWI-Prolog. Calls that `current_predicate/1` or a catch of `existence_error`
guards are left alone.
",
};

type UndefinedCall<'a> = (ClauseId, &'a Goal, &'a Call);

fn collect<'a>(checked: CheckedFile, id: ClauseId, goal: &'a Goal, out: &mut Vec<UndefinedCall<'a>>) {
    let GoalKind::Call(call) = &goal.kind else {
        return goal.children().for_each(|child| collect(checked, id, child, out));
    };
    if checked.program.blind_spots(id.file).may_expand_goal(call.key) {
        return;
    }
    let is_new = matches!(call.target, Target::Builtin(builtin) if builtin.is_new);
    if (call.target == Target::Undefined || is_new) && !is_guarded(checked, id, call.key) {
        out.push((id, goal, call));
    }
    for inner in call.inner.iter().filter(|inner| !matches!(inner.usage, Use::Stored | Use::Probe)) {
        collect(checked, id, &inner.goal, out);
    }
}

/// Whether the clause, or the condition of its branch, shows that it knows the predicate may be missing.
fn is_guarded(checked: CheckedFile, id: ClauseId, key: Key) -> bool {
    let terms = &checked.program.clause(id).terms;
    let mentions = |root: Term, name: Atom| {
        terms.subterms(&[root]).any(|term| terms.callable(term).is_some_and(|(own, _)| own == name))
    };
    let branch = checked.file.branch(checked.program.rule(id).branch);
    if branch.is_some_and(|branch| checked.file.source.clauses[branch.clause as usize].terms.mentions(key.name)) {
        return true;
    }
    let mut calls = checked.program.body(id).into_iter().flat_map(|body| body.calls());
    calls.any(|call| match (call.builtin(), terms.args(call.callee)) {
        (Some(("current_predicate" | "predicate_property", _)), _) => mentions(call.callee, key.name),
        (_, &[goal, catcher, _]) if call.behaviour().runs == Some(Runs::Catch) => {
            mentions(goal, key.name) && mentions(catcher, Atom::new("existence_error"))
        }
        _ => false,
    })
}

/// A hint for the first call of each name that the table has and the installed SWI-Prolog lacks.
fn newer(checked: CheckedFile, sites: &[UndefinedCall], out: &mut Vec<Diagnostic>) {
    let (program, mut seen) = (checked.program, FxHashSet::default());
    for &(id, _, call) in sites.iter().filter(|site| program.rule(site.0).branch == 0 && seen.insert(site.2.key)) {
        let Some(version) = checked.older_version() else { return };
        let is_there = program.installation().is_some_and(|installed| installed.autoloads(call.key));
        // The import of a new library has a hint of its own.
        let is_from_new_library = matches!(
            program.scope(checked.id).imports.get(&call.key),
            Some(Provider::Library(own)) if checked.file.catalog().library(own.library).is_some_and(|own| own.is_new)
        );
        if !is_there && !is_from_new_library && !program.is_installed_export(checked.id, call.key) {
            let message = format!("{} is in SWI-Prolog 10, but may be missing from the installed {version}", call.key);
            out.push(LINT.at(program.clause(id).name_span(call.callee), message).into_hint());
        }
    }
}

fn check<'a>(checked: CheckedFile<'a>, gaps: &mut Vec<Gap<'a>>, out: &mut Vec<Diagnostic>) {
    let (program, mut sites) = (checked.program, Vec::new());
    let is_loaded = |id: ClauseId| checked.file.holds(program.rule(id).branch) != Some(false);
    let rules =
        || checked.clauses().filter(|&id| program.rule(id).body.is_some() && is_loaded(id) && checked.is_whole(id));
    let may_format = checked.file.source.text().contains("~@");
    let in_formats = rules().filter(|_| may_format).map(|id| (id, program.goals_in_formats(id)));
    let registers = |&id: &ClauseId| program.rule(id).head.is_none() || program.rule(id).unit.is_some();
    let for_later = rules().filter(registers).map(|id| (id, program.goals_for_later(id)));
    let outside_bodies = Vec::from_iter(in_formats.chain(for_later));
    for id in rules().filter(|&id| checked.may_hold(id, |own| own.has_missing_callee)) {
        if let Some(body) = program.body(id) {
            collect(checked, id, body, &mut sites);
        }
    }
    for (id, goals) in outside_bodies.iter() {
        for goal in goals.iter() {
            collect(checked, *id, goal, &mut sites);
        }
    }
    let (mut sites, new): (Vec<UndefinedCall>, Vec<UndefinedCall>) =
        sites.into_iter().partition(|site| site.2.target == Target::Undefined);
    newer(checked, &new, out);
    // Where the system is not known, any name that some system has gets the benefit.
    sites.retain(|(_, _, call)| checked.file.system() != System::Iso || !Catalog::any_has(call.key));
    // The arity of a clause with a syntax error is only a guess.
    sites.retain(|(_, _, call)| !program.vocabulary(checked.id).broken.contains(&call.key.name));
    let mut groups: Vec<Vec<UndefinedCall>> = Vec::new();
    let mut places = FxHashMap::default();
    for site in sites {
        let place = *places.entry((site.2.key, site.2.module)).or_insert(groups.len());
        groups.resize_with(groups.len().max(place + 1), Vec::new);
        groups[place].push(site);
    }
    let (evidence, mut advised) = (unseen::Evidence::default(), 0);
    for group in &groups {
        let mut advice = None;
        for &site @ (id, _, call) in group {
            let verdict = match joined(checked, id, call) {
                Some(_) => NameVerdict::Undefined,
                None => unseen::verdict(checked, id, call, group.len(), &evidence),
            };
            let reason = match verdict {
                NameVerdict::Meant(reason) | NameVerdict::Doubtful(reason) => Some(reason),
                NameVerdict::Supplied(file) => Some(GapCause::Supplier(file)),
                _ => None,
            };
            if let Some(reason) = reason {
                let span = program.clause(id).name_span(call.callee);
                gaps.push(Gap { clause: id.index, span, reason, loss: Loss::Names });
            }
            if let NameVerdict::Supplied(file) = verdict {
                out.push(supplied(checked, site, file));
            } else if !matches!(verdict, NameVerdict::Defined | NameVerdict::Meant(_)) {
                let advice = advice.get_or_insert_with(|| match advised < MOST_ADVISED {
                    true => Advice::new(checked, group),
                    false => Advice::default(),
                });
                out.push(describe(checked, site, verdict, advice));
            }
        }
        advised += usize::from(advice.is_some());
    }
}

/// `Variable^Goal` is a goal only as the whole argument of `bagof/3` and its kin, where the walker takes it off.
fn check_caret(site: &SearchedGoal, out: &mut Vec<Diagnostic>) {
    // `aggregate_all/3` takes it for some aggregations.
    let Some(call) =
        site.call.filter(|call| site.behaviour.runs.is_some() && call.key.name.as_str() != "aggregate_all")
    else {
        return;
    };
    let (program, terms) = (site.checked.program, &site.clause.terms);
    for goal in call.inner.iter().flat_map(|inner| inner.goal.conjuncts()).filter(|goal| goal.extra == Extra::None) {
        if let View::Compound(atoms::CARET, &[_, inner]) = terms.view(goal.term)
            && site.checked.file.system() == System::Swi
            && program.resolve(site.id.file, None, None, Key::new(atoms::CARET, 2)) == Target::Undefined
        {
            let mut rest = inner;
            while let View::Compound(atoms::CARET, &[_, inner]) = terms.view(rest) {
                rest = inner;
            }
            let prefix = crate::syntax::Span { end: site.clause.outer_span(rest).start, ..site.span(goal.term) };
            let message = "`^` is no goal, so this raises an existence error. It can only start the whole goal of bagof/3 or setof/3.";
            let diagnostic = LINT.at(prefix, message);
            out.push(match site.behaviour.runs {
                Some(Runs::Group) => diagnostic,
                _ => diagnostic
                    .unsafe_fix(format!("Remove it, as {} has no need of it", call.key), vec![Edit::new(prefix, "")]),
            });
        }
    }
}

/// For a goal such as `read-line(Line)`, the predicate that it would call with `_` for the dash.
fn joined(checked: CheckedFile, id: ClauseId, call: &Call) -> Option<Key> {
    let terms = &checked.program.clause(id).terms;
    let View::Compound(atoms::MINUS, &[first, rest]) = terms.view(call.callee) else { return None };
    let (name, args) = terms.callable(rest)?;
    let key =
        Key::new(Atom::new(&format!("{}_{name}", terms.as_atom(first)?)), args.len() + call.key.arity as usize - 2);
    let target = checked.program.resolve(id.file, checked.program.rule(id).unit, call.module, key);
    matches!(target, Target::Defined { .. } | Target::Builtin(_)).then_some(key)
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
    fn new(checked: CheckedFile, group: &[UndefinedCall]) -> Advice {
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
            None => program.file(id).defines(key),
        };
        let mut files: Vec<_> =
            program.files().filter(|&(id, file)| id != checked.id && file.library.is_none() && offers(id)).collect();
        files.sort_by_key(|(_, file)| (file.module.is_none(), &file.path));
        let files =
            files.into_iter().map(|(id, file)| (imports::relative_spec(&checked.file.path, &file.path), Some(id)));
        let mut libraries: Vec<&str> = catalog
            .providers(key)
            // XPCE's folders hold the insides of its tools, such as the debugger's own tests.
            .filter(|builtin| !(builtin.is_of_xpce() && builtin.library.contains('/')))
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
fn creation(checked: CheckedFile, caller: ClauseId, is_grammar: bool, group: &[UndefinedCall]) -> Option<Edit> {
    let (program, source, mut terms) = (checked.program, &checked.file.source, Terms::new());
    let mut head = |&(id, _, call): &UndefinedCall| {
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

fn supplied(checked: CheckedFile, (id, goal, call): UndefinedCall, supplier: FileId) -> Diagnostic {
    let (indicator, name) = (call.key.shown(goal.extra == Extra::Lists), checked.program.file(supplier).name());
    let message = format!("{indicator} is not defined here; {name} has it, and is taken to be loaded first");
    let hint = LINT.at(checked.program.clause(id).name_span(call.callee), message);
    grouping::assuming(checked, hint, &indicator, supplier, id.index)
}

fn describe(
    checked: CheckedFile,
    (id, goal, call): UndefinedCall,
    verdict: NameVerdict,
    advice: &Advice,
) -> Diagnostic {
    let (program, clause) = (checked.program, checked.program.clause(id));
    let (indicator, span) = (call.key.shown(goal.extra == Extra::Lists), clause.name_span(call.callee));
    let prefix = call.module.map_or(String::new(), |module| format!("{}:", quote_atom(module)));
    let hint = |text: String| LINT.at(span, format!("{prefix}{indicator} is not defined {text}")).into_hint();
    let mut diagnostic = match verdict {
        NameVerdict::Private(home) => {
            let name = program.file(home).name();
            let message =
                format!("{name} defines {indicator} but does not export it, so this call raises an existence error");
            let diagnostic = LINT.at(span, message).caused_by(Cause::Predicate(None, call.key));
            return diagnostic.export_remedy(program, home, &indicator);
        }
        NameVerdict::InLoader(loader) => hint(format!(
            "here, though it may be if {} loads this file by a computed name",
            program.file(loader).name()
        )),
        NameVerdict::Uncalled => hint("in sight, though this argument is not seen to be called".into()),
        NameVerdict::Doubtful(GapCause::Spot(spot)) => {
            hint(format!("in sight, though {} may define it", gap::name(checked, spot)))
        }
        NameVerdict::Doubtful(_) => hint("in sight, though it may be where this branch is loaded".into()),
        _ => LINT.at(span, format!("{prefix}{indicator} is not defined, so this call raises an existence error")),
    };
    // The calls of one name may differ in how they are written, and each keeps its own message and fixes.
    let library = checked.file.catalog().providers(call.key).next().filter(|_| checked.file.system() != System::Swi);
    diagnostic.cause = Some(library.map_or(Cause::Predicate(call.module, call.key), |own| Cause::Library(own.library)));
    if !advice.arities.is_empty() {
        diagnostic.message += &format!("; there is {}", advice.arities.join(", "));
    }
    if let Some(meant) = joined(checked, id, call) {
        diagnostic.message += &format!(" (did you mean `{}`?)", meant.name);
        return diagnostic.unsafe_fix("Change `-` to `_`", vec![Edit::new(span, "_")]);
    }
    if let Some((meant, fixes)) = meant::brackets(checked, id, goal, call) {
        diagnostic.message += &format!("; {meant} takes several goals only in brackets");
        diagnostic.fixes.extend(fixes);
        return diagnostic;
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
        // A plain file may be another program, and of several sources any may be meant.
        let is_sure = advice.sources.len() == 1 && file.is_none_or(|file| program.file(file).module.is_some());
        let bulk = if is_sure { Applicability::OnRequest } else { Applicability::Never };
        diagnostic = diagnostic.unsafe_fix(format!("Import {indicator} from {spec}"), vec![edit]).in_bulk(bulk);
    }
    if let Some(near) =
        advice.near.filter(|_| clause.form(call.callee) == Form::Plain && library.is_none()).map(quote_atom)
    {
        diagnostic.message += &format!(" (did you mean `{near}`?)");
        diagnostic = diagnostic.unsafe_fix(format!("Change to `{near}`"), vec![Edit::new(span, near)]);
    }
    match advice.creation.as_ref().filter(|_| goal.extra != Extra::Lists || clause.form(call.callee) == Form::Plain) {
        Some(edit) => {
            diagnostic.unsafe_fix(format!("Create {indicator}"), vec![edit.clone()]).in_bulk(Applicability::Never)
        }
        None => diagnostic,
    }
}
