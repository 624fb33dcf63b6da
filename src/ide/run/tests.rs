use super::{CommandLine, RunAction, command_line, units};
use crate::fixture::Fixture;

fn line(dialect: &str, text: &str, action: RunAction) -> Result<CommandLine, String> {
    let fixture = Fixture::new(&format!("{text}\n%- hornlens.toml\ndialect = \"{dialect}\"\n"));
    command_line(fixture.program(), fixture.id, action)
}

#[test]
fn a_goal_is_typed_on_one_line_and_in_the_module() {
    for (dialect, program, options) in
        [("scryer", "scryer-prolog", 0), ("trealla", "tpl", 0), ("sicstus", "sicstus", 1)]
    {
        let plain = line(dialect, "p.", RunAction::Query("?- p('a.  %'), % why\n\tX = + .")).unwrap();
        assert_eq!((plain.program, plain.input.as_deref()), (program, Some("p('a.  %'), X = + .\n")));
        assert!(plain.args[options].ends_with("main.pl"));
        let in_module = line(dialect, ":- module(m, []).", RunAction::Query("p ; q")).unwrap();
        assert_eq!(in_module.input.unwrap(), "'m':(p ; q).\n");
        assert_eq!(line(dialect, "p.", RunAction::Load).unwrap().input, None);
    }
}

#[test]
fn the_installed_swipl_is_offered_for_no_other_system() {
    let installed =
        |dialect| line(dialect, "p.", RunAction::Load).unwrap().with_installed(Some("/a/swipl".as_ref())).installed;
    assert_eq!(installed("swi").as_deref(), Some("/a/swipl"));
    assert_eq!(installed("gnu"), None);
}

#[test]
fn a_refusal_names_its_cause() {
    assert_eq!(line("swi", "p.", RunAction::Query("?- % p")).unwrap_err(), "The query has no goal.");
    assert!(line("swi", "p.", RunAction::Query("p. q.")).unwrap_err().contains("one query at a time"));
    assert!(line("gnu", "p.", RunAction::Test { unit: None, test: None }).unwrap_err().contains("read as GNU Prolog"));
}

#[test]
fn units_hold_their_tests() {
    let fixture = Fixture::new(
        "test(outside).\n:- begin_tests(a, []).\ntest('it''s') :- p.\nhelper.\n:- begin_tests(b).\n\
         test(\"text\", fail) :- p.\n:- end_tests(b).\ntest(0x10) :- p.\n:- end_tests(a).\n\
         test(after).\n:- begin_tests(open).\ntest(f(x)) :- p.\n",
    );
    let line = |offset| fixture.file().source.position(offset).0;
    let shown = |unit: units::TestUnit| {
        let tests: Vec<_> = unit.tests.iter().map(|(name, span)| format!("{name}@{}", line(span.start))).collect();
        format!("{} {}-{}: {}", unit.name.as_str(), line(unit.span.start), line(unit.span.end), tests.join(" "))
    };
    let found: Vec<_> = units::all(fixture.file()).into_iter().map(shown).collect();
    assert_eq!(found, ["a 2-9: it's@3 16@8", "b 5-7: text@6", "open 11-12: f(x)@12"]);
}
