//! What the three lints about unification share: from a finding to a diagnostic.

use super::checked::CheckedFile;
use super::lint::Diagnostic;
use crate::analysis::{FailureUse, Finding, Inside, Miss, Problem, TermRef};
use crate::program::{ClauseId, Goal};
use crate::syntax::{Placed, Span, Writer};
use crate::term::{Atom, Term};

/// A finding, with what is needed to put it in words.
pub(super) struct ReportedFinding<'a> {
    pub checked: CheckedFile<'a>,
    pub id: ClauseId,
    pub clause: &'a Placed,
    pub goal: &'a Goal,
    pub finding: &'a Finding,
    writer: Writer<'a>,
}

/// Terms in messages are cut after this many bytes, so that each fits on a line of a terminal.
const LONGEST_TERM: usize = 72;

/// The options of a plunit test, each by its name and with its arguments.
fn test_options(checked: CheckedFile<'_>, id: ClauseId) -> impl Iterator<Item = (&'static str, &[Term])> {
    let (terms, rule) = (&checked.program.clause(id).terms, checked.program.rule(id));
    let head = rule.head.filter(|_| rule.unit.is_some()).and_then(|head| terms.callable(head));
    let options = head.filter(|(name, _)| name.as_str() == "test").and_then(|(_, args)| args.get(1));
    let options = options.into_iter().flat_map(|&options| terms.items_and_whole(options));
    options.filter_map(|option| terms.callable(option)).map(|(name, args)| (name.as_str(), args))
}

/// Whether a test, or its unit, says that it works on cyclic terms.
fn allows_cycles(checked: CheckedFile, id: ClauseId) -> bool {
    let has = |clause: &Placed, name: &str| clause.terms.mentions(Atom::new(name));
    let above = checked.file.source.clauses[..id.index as usize]
        .iter()
        .rev()
        .take_while(|_| checked.program.rule(id).unit.is_some());
    let opening = above.filter(|clause| clause.directive().is_some()).find(|clause| has(clause, "begin_tests"));
    test_options(checked, id).any(|(name, _)| name == "sto") || opening.is_some_and(|opening| has(opening, "sto"))
}

/// For a test that is not meant to succeed, or a query with its expected answer: where its last goal starts.
pub(super) fn expected_failure(checked: CheckedFile, id: ClauseId) -> Option<u32> {
    let (program, clause) = (checked.program, checked.program.clause(id));
    let is_answered = checked.file.rules.get(id.index as usize + 1).is_some_and(|next| next.is_answer);
    let expects = |(name, args): (&str, &[Term])| match (name, args) {
        ("all" | "set", &[answers]) => {
            clause.terms.args(answers).last().is_some_and(|&list| clause.terms.args(list).is_empty())
        }
        _ => matches!(name, "fail" | "false" | "throws" | "error" | "exception" | "blocked" | "fixme"),
    };
    let last = || Some(clause.span_of(program.body(id)?.conjuncts().last()?.term).start);
    if is_answered { Some(0) } else { test_options(checked, id).any(expects).then(last)? }
}

/// Reports the findings of a clause that `describe` puts in words.
pub(super) fn report(
    checked: CheckedFile,
    id: ClauseId,
    out: &mut Vec<Diagnostic>,
    describe: impl Fn(&ReportedFinding) -> Option<Diagnostic>,
) {
    let (program, clause) = (checked.program, checked.program.clause(id));
    for finding in checked.analysis.findings(id).iter() {
        let goals = program.body(id).into_iter().flat_map(Goal::all);
        let Some(goal) = goals.filter(|goal| goal.term == finding.goal).last() else { continue };
        let all: Vec<Term> = finding.terms.iter().filter(|&term| finding.terms.as_var(term).is_none()).collect();
        let writer = Writer::new(checked.file.source.syntax_of(clause), &finding.terms)
            .named(&all)
            .spaced()
            .limited(LONGEST_TERM);
        let failure = ReportedFinding { checked, id, clause, goal, finding, writer };
        let diagnostic = describe(&failure);
        let is_cycle = matches!(finding.problem, Problem::Cycle { .. });
        let diagnostic = diagnostic.map(|diagnostic| failure.finish(diagnostic));
        out.extend(match expected_failure(checked, id) {
            _ if is_cycle && allows_cycles(checked, id) => None,
            Some(last) if is_cycle || failure.span().start >= last => None,
            // The test passes, but not by its last goal.
            Some(_) => diagnostic.map(Diagnostic::into_hint),
            // A test states that a goal fails with `\+`.
            None if program.rule(id).unit.is_some() && finding.failure_use == FailureUse::Negated => None,
            None => diagnostic,
        });
    }
}

impl ReportedFinding<'_> {
    pub fn span(&self) -> Span {
        self.clause.span_of(self.goal.term)
    }

    /// A term of the finding.
    pub fn show(&self, term: Term) -> String {
        self.writer.write_operand(term, 999)
    }

    /// A term of some clause, on one line.
    pub fn quote(&self, place: TermRef) -> String {
        let program = self.checked.program;
        let written = |id: ClauseId| {
            let clause = program.clause(id);
            Writer::new(program.file(id.file).source.syntax_of(clause), &clause.terms)
                .spaced()
                .limited(LONGEST_TERM)
                .write(place.term)
        };
        place.clause(program).map(written).unwrap_or_default()
    }

    /// A goal of a called predicate, as it is called.
    pub fn called(&self, Inside { terms, called, .. }: &Inside) -> String {
        let writer = Writer::new(self.checked.file.source.syntax_of(self.clause), terms);
        writer.named(&[*called]).spaced().limited(LONGEST_TERM).write(*called)
    }

    /// The argument at fault in a miss.
    pub fn argument(&self, miss: Miss) -> String {
        let rule = miss.head.clause(self.checked.program).map(|id| self.checked.program.rule(id));
        rule.map(|rule| rule.argument_name(miss.predicate, miss.argument)).unwrap_or_default()
    }

    /// What the goal does instead of succeeding, as far as that is certain.
    pub fn outcome(&self) -> &'static str {
        let program = self.checked.program;
        let callee = self.finding.miss.and_then(|miss| program.owner(miss.head.clause(program)?));
        match self.finding.miss {
            _ if !self.finding.is_immediate() => "cannot succeed",
            Some(miss) if miss.is_single_sided => "raises an existence error",
            _ if callee.is_some_and(|callee| program.predicate(callee).flags.det) => "raises a determinism error",
            _ => "always fails",
        }
    }

    /// The predicate that a miss is in, as `name/2` or `name//0`.
    pub fn predicate(&self, miss: Miss) -> String {
        let program = self.checked.program;
        miss.predicate.shown(miss.head.clause(program).is_some_and(|id| program.rule(id).neck.is_grammar()))
    }

    /// The earlier bindings that lead to the problem, as a phrase to append.
    pub fn given(&self) -> String {
        let bindings = self
            .finding
            .bindings
            .iter()
            .take(3)
            .map(|&(_, var, value)| format!("`{} = {}`", self.show(var), self.show(value)));
        let bindings: Vec<String> = bindings.collect();
        if bindings.is_empty() { String::new() } else { format!(", given {}", bindings.join(" and ")) }
    }

    fn finish(&self, mut diagnostic: Diagnostic) -> Diagnostic {
        let (finding, program) = (self.finding, self.checked.program);
        for &(goal, var, value) in &finding.bindings {
            let message = format!("this makes `{}` equal to `{}`", self.show(var), self.show(value));
            diagnostic = diagnostic.related(self.id.file, self.clause.span_of(goal), message);
        }
        if let Some((file, span)) = finding.inside.as_ref().and_then(|inside| inside.place.locate(program)) {
            diagnostic = diagnostic.related(file, span, "the call leads to this goal");
        }
        if let Some((miss, (file, span))) = finding.miss.and_then(|miss| Some((miss, miss.head.locate(program)?))) {
            let message = match finding.problem {
                Problem::Cycle { .. } => "the cycle closes through this clause",
                _ if miss.in_answer => "this head matches, but the clause's answers do not",
                _ => "the nearest head",
            };
            diagnostic = diagnostic.related(file, span, message);
        }
        let is_cycle = matches!(finding.problem, Problem::Cycle { .. });
        match finding.failure_use {
            FailureUse::Plain => diagnostic,
            FailureUse::Delegated if is_cycle => diagnostic,
            FailureUse::Negated | FailureUse::Delegated | FailureUse::Setting => diagnostic.into_hint(),
        }
    }
}
