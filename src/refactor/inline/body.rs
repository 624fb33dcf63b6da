//! The goals that take the place of a call, and their layout.

use super::super::layout::{LINE_WIDTH, width};
use super::super::run::Run;
use super::super::safety::cuts;
use super::super::site::Site;
use super::super::text::Text;
use super::binding::Binding;
use crate::program::{Goal, GoalKind};
use crate::syntax::chars::is_newline;
use crate::syntax::{Edit, Span};
use crate::term::atoms;

/// One or more goals, with what encloses them.
struct Piece {
    open: &'static str,
    text: String,
    close: &'static str,
    /// The column in which the text started.
    column: usize,
    /// The priority of the whole, with `open` and `close`.
    priority: u16,
}

pub(super) struct Body<'a> {
    run: &'a Run<'a>,
    pieces: Vec<Piece>,
    /// Whether it has a `=` goal.
    pub unifies: bool,
}

impl Piece {
    fn plain(text: String, priority: u16) -> Piece {
        Piece { open: "", text, close: "", column: 0, priority }
    }

    /// Some goals of the callee's body.
    fn of(callee: &Site, goals: &[Goal], edits: &[Edit], binding: &Binding) -> Result<Piece, String> {
        let [first, last] = [0, goals.len() - 1].map(|n| callee.clause.outer_span(goals[n].term));
        let span = match callee.body() {
            Some(body) if goals.len() > 1 && goals.len() == body.conjuncts().len() => callee.clause.span_of(body.term),
            _ => first.to(last),
        };
        if !callee.is_balanced(span) {
            return Err("the clause has a cut inside parentheses".into());
        }
        let priority = match goals {
            [goal] if callee.is_parenthesized(goal.term) => 0,
            [goal] => binding.priority(goal.term),
            _ => 1000,
        };
        let (open, close, priority) = if priority > 1000 { ("( ", " )", 0) } else { ("", "", priority) };
        Ok(Piece { open, text: callee.edited(span, edits), close, column: callee.column(span.start), priority })
    }

    /// Wraps the goals in `once/1`, which stands for the cut after them.
    fn once(self) -> Piece {
        let (open, close) =
            if self.priority == 1000 || !self.open.is_empty() { ("once((", "))") } else { ("once(", ")") };
        Piece { open, close, priority: 0, ..self }
    }
}

/// The `=` goals for what the head does at run time.
fn unifications(run: &Run, mut equations: Vec<[Text; 2]>) -> Vec<Piece> {
    // A head binds all its arguments before any delayed goal wakes. One unification of two lists does the same.
    if equations.len() > 1 && run.site.program.may_wake_goals(run.site.id.file) {
        let list = |side: usize| equations.iter().map(|sides| sides[side].argument()).collect::<Vec<_>>().join(", ");
        equations = vec![[0, 1].map(|side| Text::primary(format!("[{}]", list(side))))];
    }
    let goals = equations.iter().map(|[left, right]| format!("{} = {}", left.operand(699), right.operand(699)));
    if run.is_grammar() && !equations.is_empty() {
        return vec![Piece::plain(format!("{{ {} }}", goals.collect::<Vec<_>>().join(", ")), 0)];
    }
    goals.map(|goal| Piece::plain(goal, 700)).collect()
}

impl<'a> Body<'a> {
    pub fn new(run: &'a Run<'a>, callee: &Site, binding: &Binding) -> Result<Body<'a>, String> {
        let edits = binding.edits();
        let mut pieces = unifications(run, binding.sides(&edits));
        let unifies = !pieces.is_empty()
            || callee.body().into_iter().flat_map(Goal::calls).any(|call| call.key.name == atoms::EQUALS);
        let is_nothing = |goal: &&Goal| {
            callee.terms.as_atom(goal.term) == Some(if run.is_grammar() { atoms::NIL } else { atoms::TRUE })
        };
        let goals = match callee.body().filter(|body| !is_nothing(body)) {
            Some(body) if callee.is_prefixed(body.term) => std::slice::from_ref(body),
            body => body.map_or(&[][..], Goal::conjuncts),
        };
        // With one clause to choose from, a cut only keeps the goals before it to their first answer.
        let cut = goals.iter().position(|goal| matches!(goal.kind, GoalKind::Cut));
        let (before, after) = cut.map_or((&[][..], goals), |cut| (&goals[..cut], &goals[cut + 1..]));
        if before.iter().chain(after).any(cuts) || (run.is_grammar() && !before.is_empty()) {
            return Err("the clause has a cut, which would cut this clause too".into());
        }
        if !before.is_empty() {
            pieces.push(Piece::of(callee, before, &edits, binding)?.once());
        }
        if !after.is_empty() {
            pieces.push(Piece::of(callee, after, &edits, binding)?);
        }
        // Alone, `If -> Then` would take the next branch as its else, and `X^Goal` would be seen by bagof/3. A `true`
        // after the goal prevents both.
        let is_exposed = match after {
            [Goal { kind: GoalKind::If(..), .. }] => run.precedes_else(),
            [Goal { kind: GoalKind::Unknown | GoalKind::Lambda(_), .. }] => !run.surroundings()?.groupers.is_empty(),
            _ => false,
        };
        if is_exposed && pieces.len() == 1 {
            pieces.push(Piece::plain(if run.is_grammar() { "[]" } else { "true" }.into(), 0));
        }
        Ok(Body { run, pieces, unifies })
    }

    pub fn is_empty(&self) -> bool {
        self.pieces.is_empty()
    }

    pub fn priority(&self) -> u16 {
        if self.pieces.len() > 1 { 1000 } else { self.pieces.first().map_or(0, |piece| piece.priority) }
    }

    pub fn edit(&self) -> Edit {
        let (site, term) = (&self.run.site, self.run.goals[0].term);
        let span = site.clause.span_of(term);
        let priority = self.priority();
        let in_conjunction = self.run.conjunction().0.len() > 1 && site.max_priority(term).is_some();
        let room =
            if site.is_parenthesized(term) || in_conjunction { 1000 } else { site.max_priority(term).unwrap_or(999) };
        let (is_enclosed, start) = (priority > room, site.column(span.start));
        let column = start + if is_enclosed { "( ".len() } else { 0 };
        let enclosed = |piece: &Piece, text: String| format!("{}{text}{}", piece.open, piece.close);
        let flat: Option<Vec<String>> =
            self.pieces.iter().map(|piece| Some(enclosed(piece, site.on_one_line(&piece.text)?))).collect();
        // A goal that has its line to itself is replaced by goals that have theirs.
        let rest = site.source.slice(Span { start: span.end, end: site.source.line_at(span.end).end.max(span.end) });
        let has_own_line = site.before(span.start).chars().all(|c| " \t(;->*|{".contains(c))
            && rest.split('%').next().is_some_and(|rest| rest.chars().all(|c| " \t,.)}".contains(c)));
        let text = match flat.map(|pieces| pieces.join(", ")) {
            Some(line) if !has_own_line && column + width(&line) <= LINE_WIDTH => line,
            _ => {
                let moved =
                    |piece: &Piece| enclosed(piece, site.moved(&piece.text, piece.column, column + piece.open.len()));
                self.pieces.iter().map(moved).collect::<Vec<_>>().join(&format!(",{}", site.break_to(column)))
            }
        };
        let text = match text.contains(is_newline) {
            true if is_enclosed => format!("( {text}{})", site.break_to(start)),
            false if is_enclosed => format!("({text})"),
            _ => text,
        };
        site.replace_spaced(term, span, text)
    }
}
