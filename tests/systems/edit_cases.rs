//! The edits of `tests/edits` that must keep a program's meaning, judged by running it.

use crate::support::edits::{CASES, Outcome, project, take};

#[test]
fn each_program_prints_the_same_after_its_edit() {
    for &(program, suffix, needle, step, _) in CASES.iter().filter(|case| matches!(case.4, Outcome::Gives(_))) {
        let (project, names) = project(program);
        let run = || project.swipl(&["-g", "main", "-t", "halt", &format!("{program}.pl")]);
        let before = run();
        assert!(take(&project, &names, &format!("{program}{suffix}.pl"), needle, step).has_edit, "{program}");
        let after = run();
        assert!(before.status == 0 && !before.stdout.is_empty(), "{program}: {}", before.stderr);
        assert_eq!((after.status, after.stdout), (0, before.stdout), "{program}: {}", after.stderr);
    }
}
