//! Seeded random operator tables and texts.

use hornlens::syntax::{Dialect, Specifier, Syntax};
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::{Config, RngAlgorithm, TestRng, TestRunner};

pub type Table = Vec<(u16, Specifier, &'static str)>;

/// A runner that tries the same `cases` each time. `HORNLENS_EFFORT` multiplies them.
pub fn runner(cases: u32) -> TestRunner {
    let effort: u32 = std::env::var("HORNLENS_EFFORT").map_or(1, |effort| effort.parse().unwrap());
    let config = Config { cases: cases * effort, failure_persistence: None, ..Config::default() };
    TestRunner::new_with_rng(config, TestRng::deterministic_rng(RngAlgorithm::XorShift))
}

/// Declarations whose priorities often meet those of each other and of the standard operators.
pub fn table() -> impl Strategy<Value = Table> {
    use Specifier::*;
    let priority = select(&[0, 1, 100, 200, 200, 201, 400, 500, 500, 699, 700, 700, 999, 1000, 1100, 1200][..]);
    let name = select(&["p", "q", "r", "p", "q", "-", "*", "=", "#", "\\+", "a b", ";", "!", "[]", "{}"][..]);
    let declaration =
        (priority, select(&[Fx, Fy, Xfx, Xfy, Yfx, Xf, Yf][..]), name).prop_map(|declared| match declared {
            // Brackets are supported as postfix operators only.
            (priority, specifier, name @ ("[]" | "{}")) if specifier != Xf => (priority, Yf, name),
            other => other,
        });
    prop::collection::vec(declaration, 0..8)
}

/// The syntax with `table`, which loses the declarations that the dialect refuses.
pub fn syntax_with(dialect: Dialect, table: &mut Table) -> Syntax {
    let mut syntax = Syntax::new(dialect);
    table.retain(|&(priority, specifier, name)| syntax.set_operator(priority, specifier, name));
    syntax
}
