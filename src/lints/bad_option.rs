//! `bad-option`

use super::checked::CheckedFile;
use super::evidence::claims::{self, Contradiction};
use super::lint::{Basis, Check, Diagnostic, Lint, Severity};
use super::quoting::quote;
use super::searched::SearchedGoal;
use super::{meant, spelling};
use crate::analysis::Type;
use crate::program::{
    Choice, ChoiceSet, ClauseId, DeclaredField, DeclaredType, Generator, Home, Indicator, Key, Layout, Other,
    PACK_FILE, declared_records,
};
use crate::syntax::{Edit, Form, System};
use crate::term::{Atom, Term, View, atoms};

pub(super) static LINT: Lint = Lint {
    code: "bad-option",
    basis: Basis::Likely,
    severity: Severity::Warning,
    marks_unneeded: false,
    checks: &[Check::Goal(check_call), Check::Goal(check_lookup), Check::File(check_declarations)],
    explanation: r"An option, a type or a flag has a name or a value that the predicate does not know.

Most predicates ignore an option that they do not know, so the default is used without a word.

```prolog
draw(Shape, Options) :- option(width(Width), Options, 1), print(Shape-Width).
show :- draw(box, [widht(3)]).
```

Correct the name.

```prolog
draw(Shape, Options) :- option(width(Width), Options, 1), print(Shape-Width).
show :- draw(box, [width(3)]).
```

The options of your own predicates come from `predicate_options/3`, and from the `option/2,3` goals of their clauses. Those of
SWI-Prolog's libraries come from their declarations. These are often incomplete, so only a near spelling counts there.

It also covers the types of `must_be/2` and `char_type/2`, flags, `aggregate_all/3`, `labeling/2`, `http_handler/3`, the fields of a
record, the options of plunit, the modes of a table, and the facts of `pack.pl`.
",
};

/// A clause in which choices are checked.
#[derive(Clone, Copy)]
struct Chooser<'a> {
    checked: CheckedFile<'a>,
    id: ClauseId,
}

/// How deep types and aggregations are followed, so that recursion over them is safe.
const DEEPEST: usize = 8;

fn check_call(site: &SearchedGoal, out: &mut Vec<Diagnostic>) {
    let terms = &site.clause.terms;
    let Some(call) = site.call.filter(|_| site.args.iter().any(|&arg| terms.as_var(arg).is_none())) else { return };
    let is_option_list = |&n: &usize| match terms.view(site.args[n]) {
        View::Compound(atoms::CONS, &[first, _]) => {
            matches!(terms.view(first), View::Compound(name, _) if name != atoms::CONS)
        }
        _ => false,
    };
    let lists = smallvec::SmallVec::<[usize; 2]>::from_iter((0..site.args.len()).filter(is_option_list));
    if !lists.is_empty() && call.target.predicate().is_some() {
        // The callee may pass the options on.
        site.checked.look_further();
    }
    let chooser = Chooser { checked: site.checked, id: site.id };
    for takes in site.checked.program.choices(site.id.file, call.target, &lists) {
        match (takes.layout, site.args.get(takes.argument..).unwrap_or_default()) {
            (Layout::WithValue, &[name, value]) => out
                .extend(terms.as_atom(name).and_then(|atom| chooser.choice(&takes.set, name, atom, &[value], DEEPEST))),
            // The type and the value of `must_be/2` are the wrong way round.
            (Layout::One, &[first, second]) if takes.set.noun == "type" && terms.as_var(first).is_some() => {
                out.extend(swapped(site, &takes.set, first, second))
            }
            (layout, &[argument, ..]) => chooser.argument(&takes.set, layout, argument, out),
            _ => {}
        }
    }
}

fn swapped(site: &SearchedGoal, types: &ChoiceSet, first: Term, second: Term) -> Option<Diagnostic> {
    let (name, args) = site.clause.terms.callable(second)?;
    types.get(Key::new(name, args.len()))?;
    let edits =
        [(first, second), (second, first)].map(|(to, from)| Edit::new(site.clause.outer_span(to), site.text(from)));
    let message = format!("the type comes first, and {} is a type.", site.quote(second));
    Some(LINT.at(site.span(first).to(site.span(second)), message).unsafe_fix("Swap them", edits.into()))
}

/// An option that a clause looks up, against those that its predicate declares.
fn check_lookup(site: &SearchedGoal, out: &mut Vec<Diagnostic>) {
    let (true, &[option, list, ..]) = (site.behaviour.reads_option, site.args) else { return };
    let (program, terms) = (site.checked.program, &site.clause.terms);
    let argument = program
        .head_args(site.id)
        .iter()
        .position(|&arg| terms.as_var(arg).is_some() && terms.as_var(arg) == terms.as_var(list));
    let (Some((owner, argument)), Some((name, values))) =
        (program.owner(site.id).zip(argument), terms.callable(option))
    else {
        return;
    };
    let choices = program
        .declared_options(owner, argument)
        .into_iter()
        .filter_map(|(id, item)| Choice::of(&program.clause(id).terms, item));
    let is_read = |choice: &Choice| program.clauses(owner).any(|id| program.clause(id).terms.mentions(choice.name));
    let unread = choices.filter(|choice| choice.name == name || !is_read(choice));
    let untyped = unread.map(|choice| Choice { values: vec![DeclaredType::Unknown; choice.values.len()], ..choice });
    let set = ChoiceSet {
        noun: format!("declared option of {}", program.predicate(owner).shown()),
        other: Other::MayExist,
        choices: untyped.collect(),
    };
    out.extend(Chooser { checked: site.checked, id: site.id }.choice(&set, option, name, values, DEEPEST));
}

/// The choices that are no argument of a goal.
fn check_declarations(checked: CheckedFile, out: &mut Vec<Diagnostic>) {
    let (program, file) = (checked.program, checked.file);
    let is_pack =
        file.name() == PACK_FILE && file.module.is_none() && file.rules.iter().all(|rule| rule.body.is_none());
    let may_declare = |&id: &ClauseId| is_pack || program.rule(id).head.is_none() || program.rule(id).unit.is_some();
    for id in checked.clauses().filter(may_declare).filter(|&id| file.system() == System::Swi && checked.is_plain(id)) {
        let (chooser, rule, clause) = (Chooser { checked, id }, program.rule(id), program.clause(id));
        let Some(whole) = rule.head.or(clause.directive()).filter(|_| file.holds(rule.branch) == Some(true)) else {
            continue;
        };
        match (clause.terms.callable(whole).map_or("", |(name, _)| name.as_str()), clause.terms.args(whole), rule.head)
        {
            _ if is_pack => chooser.argument(ChoiceSet::named("pack"), Layout::One, whole, out),
            ("test", &[_, options], Some(_)) => {
                chooser.argument(ChoiceSet::named("test"), Layout::OneOrList, options, out)
            }
            ("table", &[tabled], None) => {
                for &mode in
                    Indicator::all(&clause.terms, tabled, true).iter().flat_map(|head| clause.terms.args(head.named))
                {
                    chooser.argument(ChoiceSet::named("table_mode"), Layout::One, mode, out);
                }
            }
            (directive, &[records], None) if Generator::named(directive).is_some() => {
                let fields = declared_records(&clause.terms, records)
                    .into_iter()
                    .flat_map(|(_, record)| clause.terms.args(record));
                for ty in fields.filter_map(|&field| DeclaredField::of(&clause.terms, field).ty) {
                    chooser.argument(ChoiceSet::named("type"), Layout::One, ty, out);
                }
            }
            _ => {}
        }
    }
}

impl Chooser<'_> {
    fn argument(self, set: &ChoiceSet, layout: Layout, argument: Term, out: &mut Vec<Diagnostic>) {
        let terms = &self.checked.program.clause(self.id).terms;
        let is_list = matches!(terms.view(argument), View::Atom(atoms::NIL) | View::Compound(atoms::CONS, _));
        let is_chosen =
            |term| terms.callable(term).is_some_and(|(name, args)| set.get(Key::new(name, args.len())).is_some());
        let items = match layout {
            Layout::List => terms.list_items(argument).0,
            Layout::OneOrList if is_list => terms.list_items(argument).0,
            Layout::Nested if !is_chosen(argument) && terms.args(argument).iter().any(|&inner| is_chosen(inner)) => {
                terms.args(argument).to_vec()
            }
            _ => vec![argument],
        };
        out.extend(items.into_iter().filter_map(|item| self.item(set, item, DEEPEST)));
    }

    fn item(self, set: &ChoiceSet, item: Term, depth: usize) -> Option<Diagnostic> {
        let terms = &self.checked.program.clause(self.id).terms;
        match terms.callable(item)? {
            // A call on a dict gives a value, and a prefix names a module.
            (atoms::DOT | atoms::COLON, _) => None,
            (atoms::EQUALS, &[name, value]) if set.get(Key::new(atoms::EQUALS, 2)).is_none() => {
                self.choice(set, name, terms.as_atom(name)?, &[value], depth)
            }
            (name, values) => self.choice(set, item, name, values, depth),
        }
    }

    /// `term` bears the name.
    fn choice(self, set: &ChoiceSet, term: Term, name: Atom, values: &[Term], depth: usize) -> Option<Diagnostic> {
        let Some(choice) = set.get(Key::new(name, values.len())) else {
            return self.unknown(set, term, Key::new(name, values.len()));
        };
        choice.values.iter().zip(values).find_map(|(ty, &value)| match ty {
            DeclaredType::Named(name) if name.as_str() == "type" => self.item(set, value, depth.checked_sub(1)?),
            _ => self.value(set, name, ty, value),
        })
    }

    fn value(self, set: &ChoiceSet, name: Atom, ty: &DeclaredType, value: Term) -> Option<Diagnostic> {
        let clause = self.checked.program.clause(self.id);
        let (part, wanted, Contradiction::Strong) = claims::misfit(&clause.terms, value, Type::declared(ty))? else {
            return None;
        };
        // A compound may be a form that the declaration leaves out, such as `stream(S)` for a file.
        if !clause.terms.args(part).is_empty() || clause.form(part) == Form::Implied {
            return None;
        }
        let mut diagnostic = LINT.at(
            clause.span_of(part),
            format!("`{name}` takes {}, and {} is not.", wanted.phrase(), quote(self.checked, self.id, part)),
        );
        if let Some(near) =
            clause.terms.as_atom(part).and_then(|own| spelling::nearest(own.as_str(), wanted.atoms().map(Atom::as_str)))
        {
            diagnostic = meant::respelt(diagnostic, clause.span_of(part), near);
        } else if meant::requoted(clause.terms.view(part)).is_some_and(|other| wanted.admits(other)) {
            diagnostic.fixes.extend(meant::other_quotes(self.checked, clause, part));
        } else if set.other == Other::MayExist
            && clause.terms.as_atom(part).is_some()
            && !wanted.is_list()
            && wanted.atoms().all(|own| own != atoms::TRUE)
        {
            // Libraries take more atoms than they declare, such as `infinite` for a number.
            return None;
        }
        Some(diagnostic)
    }

    /// Whether the program itself may add the name to the set: as a type, a record or a flag.
    fn may_be_own(self, set: &ChoiceSet, key: Key) -> bool {
        self.checked.look_further();
        let (program, has_type) = (self.checked.program, Key::new(Atom::new("has_type"), 2));
        let adds_type = |file: &crate::program::File| {
            let hook = file
                .find(Home::Module(Atom::new("error")), has_type)
                .into_iter()
                .flat_map(|at| &file.predicates[at as usize].clauses);
            let mut types =
                hook.filter_map(|&at| Some((&file.source.clauses[at as usize].terms, file.rules[at as usize].head?)));
            types.any(|(terms, head)| terms.callable(terms.args(head)[0]).is_none_or(|(name, _)| name == key.name))
                || file
                    .predicates
                    .iter()
                    .any(|own| own.generated.as_ref().is_some_and(|generated| generated.record.name == key.name))
        };
        let creates_flag = |file: &crate::program::File| {
            file.source.text().contains("create_prolog_flag")
                && file
                    .source
                    .clauses
                    .iter()
                    .any(|own| own.terms.mentions(key.name) && own.terms.mentions(Atom::new("create_prolog_flag")))
        };
        match set.noun.as_str() {
            "type" => program.files().any(|(_, file)| adds_type(file)),
            "flag" => program.files().any(|(_, file)| creates_flag(file)),
            _ => {
                set.other == Other::MayExist && ChoiceSet::is_standard_option(key) && !set.noun.starts_with("declared")
            }
        }
    }

    fn unknown(self, set: &ChoiceSet, term: Term, key: Key) -> Option<Diagnostic> {
        let (clause, name) = (self.checked.program.clause(self.id), key.name.as_str());
        let alike = || set.choices.iter().filter(|own| own.key().arity == key.arity).map(|own| own.name.as_str());
        let is_shortened = |own: &&str| name.len() > 2 && set.other == Other::Raises && own.starts_with(name);
        let near = spelling::nearest(name, alike()).or_else(|| alike().find(is_shortened));
        let namesake = set.choices.iter().find(|own| own.name == key.name);
        // `option/2` takes a bare name for one whose value is `true`.
        let is_switch = key.arity == 0 && namesake.is_some() && matches!(set.other, Other::Ignored | Other::MayExist);
        let has_evidence = near.is_some() || namesake.is_some();
        if is_switch || (set.other == Other::MayExist && !has_evidence) || self.may_be_own(set, key) {
            return None;
        }
        let outcome = match set.other {
            Other::Raises => ", so this raises an error",
            Other::Fails => ", so this fails",
            Other::Ignored => ", so it is ignored",
            Other::Misleads | Other::MayExist => "",
        };
        let shown = |choice: &Choice| match &choice.values[..] {
            [] => format!("`{}`", choice.name),
            values => format!("`{}({})`", choice.name, vec!["_"; values.len()].join(",")),
        };
        let advice = match (near, namesake) {
            (Some(near), _) => format!(" Did you mean `{near}`?"),
            (None, Some(namesake)) => format!(" There is {}.", shown(namesake)),
            // A longer list would bury the message.
            _ if set.choices.len() <= 12 => {
                format!(" There are {}.", Vec::from_iter(set.choices.iter().map(shown)).join(", "))
            }
            _ => String::new(),
        };
        let subject = if namesake.is_some() { quote(self.checked, self.id, term) } else { format!("`{name}`") };
        let diagnostic = LINT.at(clause.name_span(term), format!("{subject} is no {}{outcome}.{advice}", set.noun));
        // A file that is not found may add types.
        let may_be_added =
            self.checked.program.blind_spots(self.id.file).spots().iter().any(|spot| spot.may_define_any());
        let diagnostic = diagnostic
            .warning_if(has_evidence || (set.other != Other::Ignored && !(set.noun == "type" && may_be_added)));
        Some(match near.filter(|_| clause.form(term) == Form::Plain) {
            Some(near) => meant::respelt(diagnostic, clause.name_span(term), near),
            None => diagnostic,
        })
    }
}
