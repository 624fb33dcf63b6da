//! Each built-in, function and directive of `format/2` on a grid of arguments, against the real systems.

use proptest::prelude::RngExt;
use proptest::test_runner::TestRng;

use super::judge::{Real, Trial};
use super::libraries::IMPORTS;
use super::{effort, pick, seeded};
use crate::engine::{TABLE, library};

const STEPS: usize = 3000;

const PROGRAM: &str = "
:- dynamic(d/1).
d(1). d(2).
reset :- retractall(d(_)), assertz(d(1)), assertz(d(2)).
p. p(1). p(a). p(2).
p(1, a). p(2, b). p(a, a). p(1, c).
p(X, Y, Z) :- write(X-Y), compare(Z, X, Y).
p(A, B, C, f(A, B, C)).
p(A, B, C, D, f(A, B, C, D)).
p(_, _, _, _, _, _). p(_, _, _, _, _, _, _).
o(Order, X, Y) :- write(X-Y), compare(Order, X, Y).
g --> [a] ; [].
g(X) --> [X].
";

/// Separated by two spaces. `_` stands for a new variable with a name.
const SAMPLES: &str = r#"_  _  _  _  _  _  X  a  b  p  abc  ''  'A b'  '1'  '12'  ' '  []  0  1  2  3  -1  97  1.0  2.5  "abc"  "a"  ""  "12"  ","
    [a]  [a,b]  [b,a,b]  [1,2,3]  [3,1,2,1]  [_,_]  [a|_]  [a|b]  [97,98]  [49,50]  ['1']  [[a],[b,c]]  [b-1,a-2,b-0]  [1,1.0]  [X,a]
    f(a)  f(X,_)  1+2  a-1  p(_)  p(X,_)  d(_)  true  fail  (p(X),!)  123456789012345678901234567890"#;

/// Calls that random arguments would seldom hit. Their arguments are separated by two spaces.
const EXAMPLES: &str = include_str!("grid_examples.txt");

/// These read, wait, draw random numbers, run threads, write to standard error, or are not in SWI-Prolog. Other tests have them.
const LEFT_OUT: &str = "read read_term get_char peek_char get_code peek_code get get0 skip read_line_to_codes read_line_to_string \
    read_string current_input prompt1 sleep random random_between maybe random_member random_select random_permutation randseq randset \
    set_random concurrent_maplist debug nodebug time print_message if_ cond_t memberd_t tmember tmember_t tfilter tpartition";

const NUMBERS: &str = r#"0  1  2  3  -1  -2  7  -7  10  63  64  0.0  1.0  -1.0  0.5  2.5  -2.5  0.1  3.7  1.0e10  1.0e308  1.0e-300  a  _  f(1)  "a"  [97]
    9007199254740993  9223372036854775807  -9223372036854775808  1152921504606846975  100000000000000000000  -100000000000000000000  inf  pi  1/0"#;

fn cut(text: &str) -> Vec<&str> {
    text.split("  ").map(str::trim).filter(|part| !part.is_empty()).collect()
}

/// Gives each `_` a name, so that its value is compared.
fn named(goal: &str) -> String {
    let chars: Vec<char> = goal.chars().collect();
    let is_alone = |n: usize| {
        !chars[n - 1].is_alphanumeric() && !chars.get(n + 1).is_some_and(|c| c.is_alphanumeric() || *c == '\'')
    };
    chars
        .iter()
        .enumerate()
        .map(|(n, &c)| if c == '_' && n > 0 && is_alone(n) { format!("V{n}") } else { c.into() })
        .collect()
}

fn call(name: &str, args: &[&str]) -> String {
    let name = format!("'{}'", name.replace('\\', "\\\\"));
    let args: Vec<String> = args
        .iter()
        .map(|arg| if arg.starts_with(['@', '<', '#']) { format!("({arg})") } else { arg.to_string() })
        .collect();
    if args.is_empty() { name } else { named(&format!("{name}({})", args.join(","))) }
}

fn trial(real: Real) -> Trial {
    Trial::new(real, &format!("{}{PROGRAM}", if real == Real::Swi { IMPORTS } else { "" }))
}

/// GNU Prolog cannot read a large integer.
fn readable(real: Real, text: &str) -> Vec<&str> {
    let fits = |sample: &&str| sample.parse::<i128>().ok().is_none_or(|value| value.abs() < 1 << 60);
    cut(text).into_iter().filter(|sample| real == Real::Swi || fits(sample)).collect()
}

/// Random calls, and then each argument of some that succeed replaced by each sample.
fn built_ins(real: Real) -> (Trial, Vec<String>) {
    let natives = TABLE.iter().map(|&(name, arity, _)| (name, arity)).filter(|(name, _)| !name.starts_with('$'));
    let mut all: Vec<(&str, u32)> = natives.chain(library::public()).collect();
    let is_reified = |name, arity| matches!((name, arity), ("=" | "dif" | "," | ";", 3));
    all.retain(|&(name, arity)| !LEFT_OUT.split(' ').any(|own| own == name) && !is_reified(name, arity));
    all.sort();
    let (mut trial, mut rng, samples, mut unanswered) = (trial(real), seeded(1), readable(real, SAMPLES), Vec::new());
    for (name, arity) in all {
        let examples = EXAMPLES.lines().filter_map(|line| Some(cut(line.strip_prefix(name)?.strip_prefix(' ')?)));
        let mut seeds: Vec<Vec<&str>> = examples
            .filter(|args| args.len() == arity as usize && (real == Real::Swi || !args.concat().contains('`')))
            .collect();
        let (most, before) = (seeds.len() + 4 * effort(), trial.asked.len());
        // What these do outlasts a goal.
        let is_lasting = matches!(name, "nb_setval" | "b_setval" | "flag" | "gensym" | "retractall" | "retract")
            || name.starts_with("assert") && name != "assertion";
        let once = |args: &[&str]| match call(name, args) {
            goal if is_lasting && (name.starts_with("assert") || name.starts_with("retract")) => args[0]
                .trim_start_matches('(')
                .starts_with(['d', 'p', '_'])
                .then(|| goal + ", findall(D-B, clause(d(D), B), L)"),
            _ if is_lasting => None,
            goal => Some(goal),
        };
        for _ in 0..samples.len().pow(arity.min(2)).min(400 * effort()) {
            let args: Vec<&str> = (0..arity).map(|_| pick(&mut rng, &samples)).collect();
            if !trial.ask(once(&args), STEPS).is_empty() && seeds.len() < most {
                seeds.push(args);
            }
        }
        for seed in seeds {
            let changed = (0..seed.len()).flat_map(|n| samples[5..].iter().map(move |sample| (n, *sample)));
            trial.ask(
                changed
                    .filter_map(|(n, sample)| once(&[&seed[..n], &[sample], &seed[n + 1..]].concat()))
                    .chain(once(&seed)),
                STEPS,
            );
        }
        let has_result = trial.asked[before..].iter().any(|(_, found)| {
            !found.answers.is_empty() || name.ends_with("error") || ["throw", "fail", "false"].contains(&name)
        });
        unanswered.extend((!has_result).then(|| format!("{name}/{arity}")));
    }
    (trial, unanswered)
}

fn arithmetic(real: Real) -> Trial {
    let (mut trial, numbers) = (trial(real), readable(real, NUMBERS));
    let unary = "+ - abs sign \\ float truncate round ceiling ceil floor integer float_integer_part float_fractional_part sqrt sin cos tan asin acos atan sinh cosh tanh exp log log10 msb foo";
    let binary = "+ - * / // mod rem div min max ** ^ >> << /\\ \\/ xor atan2 atan gcd lcm getbit copysign foo";
    let pairs = || numbers.iter().flat_map(|&a| numbers.iter().map(move |&b| [a, b]));
    let unary = unary.split(' ').flat_map(|name| numbers.iter().map(move |&x| call(name, &[x])));
    let binary = binary.split(' ').flat_map(|name| pairs().map(move |args| call(name, &args)));
    trial.ask(
        unary.chain(binary).chain(["e", "epsilon", "[]", "\"\""].map(String::from)).map(|term| format!("X is {term}")),
        STEPS,
    );
    trial.ask(
        ["<", "=:=", ">=", "=\\=", "@<"].iter().flat_map(|name| pairs().map(move |args| call(name, &args))),
        STEPS,
    );
    trial
}

fn random_term(rng: &mut TestRng, depth: usize) -> String {
    let leaves = cut(
        r#"a  b  'A'  []  {}  0  1  -1  2.5  -2.5  "s"  X  (-)  (*)  (mod)  (\+)  (:-)  (',')  ('|')  (;)  !  'a b'  '\n'  'it''s'  '\\'  ''  (!!)  1.0e100  1.0e-7  '$VAR'(1)  (foo)  (#)"#,
    );
    let names = cut(
        r#"-  -  +  *  ^  **  =  :-  ,  ;  ->  |  mod  is  \+  \  :  f  {}  -->  ?-  dynamic  @<  foo  bar  baz  #  A"#,
    );
    match rng.random_range(0..if depth == 0 { 1 } else { 8 }) {
        0 | 1 => pick(rng, &leaves).replace("(!!)", "'.'"),
        2 => format!(
            "[{}|{}]",
            random_term(rng, depth - 1),
            if rng.random_bool(0.7) { "[]".into() } else { random_term(rng, depth - 1) }
        ),
        kind => {
            let args: Vec<String> = (0..if kind < 5 { 1 } else { 2 }).map(|_| random_term(rng, depth - 1)).collect();
            format!("'{}'({})", pick(rng, &names).replace('\\', "\\\\"), args.join(","))
        }
    }
}

fn writing(real: Real) -> Trial {
    let program =
        format!(":- op(200, xfy, foo).\n:- op(300, fy, bar).\n:- op(100, yf, baz).\n:- op(700, xfx, #).\n{PROGRAM}");
    let (mut trial, mut rng) = (Trial::new(real, &program), seeded(2));
    let term = |n: usize| {
        format!("T = {}, write(T), nl, ( ground(T) -> write_canonical(T) ; true )", random_term(&mut rng, 1 + n % 3))
    };
    trial.ask((0..6000 * effort()).map(term), STEPS);
    let directives = cut(
        "~w  ~q  ~p  ~a  ~s  ~d  ~D  ~2d  ~0f  ~2f  ~f  ~e  ~3e  ~c  ~3c  ~*c  ~8r  ~16R  ~i  ~n  ~2n  ~N  ~~  ~t  ~`-t  ~|  ~8|  ~+  ~4+  ~20|  x  abc  \\n",
    );
    let samples =
        [&readable(real, SAMPLES)[5..], &["1234567", "-1234567", "0.125", "-0.004", "1.0e20", "2.675"]].concat();
    trial.ask(
        directives.iter().flat_map(|own| {
            samples
                .iter()
                .flat_map(move |arg| [format!("format(\"{own}\", [{arg}])"), format!("format('{own}', {arg})")])
        }),
        STEPS,
    );
    for _ in 0..4000 * effort() {
        let parts: Vec<&str> = (0..rng.random_range(1..9))
            .map(|_| if rng.random_bool(0.2) { "~w" } else { pick(&mut rng, &directives[19..]) })
            .collect();
        let args: Vec<&str> =
            parts.iter().filter(|&&part| part == "~w").map(|_| pick(&mut rng, &["a", "hello", "123456789"])).collect();
        trial.ask(
            [format!(
                "write({}), format(\"{}\", [{}])",
                pick(&mut rng, &["''", "abc"]),
                parts.concat(),
                args.join(",")
            )],
            STEPS,
        );
    }
    trial
}

fn texts(real: Real) -> Trial {
    let (mut trial, mut rng) = (trial(real), seeded(3));
    let types = cut(
        "alnum  alpha  csym  csymf  ascii  white  space  cntrl  digit  graph  punct  upper  lower  end_of_line  newline  period  quote  digit(W)  digit(5)  xdigit(W)  upper(L)  lower(U)  to_lower(U)  to_upper(L)  upper(a)  upper(97)  lower('A')  to_lower(a)  to_lower('A')  to_upper(a)  to_upper('A')  to_lower(65)",
    );
    let codes = || {
        (1..0x180)
            .chain(0x390..0x460)
            .map(|code: u32| code.to_string())
            .chain(["C", "a", "'A'", "\"a\""].map(String::from))
    };
    for name in ["char_type", "code_type"] {
        trial.ask(types.iter().flat_map(|kind| codes().map(move |code| format!("{name}({code}, {kind})"))), STEPS);
        trial.ask(types.iter().map(|kind| format!("findall(C, {name}(C, {kind}), L)")), 10 * STEPS);
    }
    trial.ask(codes().map(|code| format!("atom_codes(A, [{code}]), upcase_atom(A, U), string_lower(A, L)")), STEPS);
    trial.ask((1..128).map(|code| format!("atom_codes(A, [{code}]), atom_codes(B, [97, {code}])")), STEPS);
    for _ in 0..2500 * effort() {
        let mut text =
            |parts: &[&str], most| (0..rng.random_range(0..most)).map(|_| pick(&mut rng, parts)).collect::<String>();
        let number = text(&["1", "0", "23", "-", "+", ".", "e", "E", " ", "a", "x", "_", ","], 5);
        let (whole, separators, padding) =
            (text(&["a", ",", " ", "/"], 7), text(&[",", " "], 3), text(&[",", " ", "/"], 3));
        let keys: Vec<String> = (0..12).map(|_| text(&["a", "b", "c"], 4)).map(|key| format!("'{key}'")).collect();
        let goals = [
            format!("atom_number('{number}', N)"),
            format!("number_codes(N, \"{number}\")"),
            format!("number_string(N, \"{number}\")"),
            format!("name(N, `{number}`)"),
            format!("phrase(number(N), `{number}`, R)"),
            format!("phrase(integer(N), `{number}`, R)"),
            format!("split_string(\"{whole}\", \"{separators}\", \"{padding}\", L)"),
            format!("atomic_list_concat(L, '{separators}', '{whole}')"),
            format!("normalize_space(string(S), \"{whole}\")"),
            format!(
                "foldl([K,A,B]>>put_assoc(K,A,1,B), [{}], t, T), assoc_to_list(T, L), list_to_assoc(L, U)",
                keys.join(",")
            ),
        ];
        trial.ask(goals, STEPS);
    }
    trial.ask(
        [
            "nb_setval(k, f(1)), nb_getval(k, X), b_getval(k, Y)",
            "flag(f, A, A + 2), flag(f, B, b), flag(f, C, 0)",
            "gensym(g, A), gensym(g, B)",
            "'#>'(_V, 0), fd_var(_V)",
            "put_attr(_V, m, 1), attvar(_V), get_attr(_V, m, X), del_attr(_V, m), \\+ attvar(_V)",
        ]
        .map(String::from),
        STEPS,
    );
    trial
}

#[test]
#[ignore = "needs SWI-Prolog"]
fn each_built_in_does_what_that_of_swipl_does() {
    let (trial, unanswered) = built_ins(Real::Swi);
    trial.assert_agreement("built-ins, swipl", 80_000);
    // `texts` and `library_goals.txt` have these.
    assert_eq!(
        Vec::from_iter(unanswered.iter().filter(|name| !name.contains("nb_set/") && !name.starts_with("nb_set_"))),
        [
            "attvar/1",
            "b_getval/2",
            "b_setval/2",
            "cyclic_term/1",
            "fd_var/1",
            "flag/3",
            "gensym/2",
            "get_attr/3",
            "nb_getval/2",
            "nb_setval/2"
        ]
    );
}

#[test]
#[ignore = "needs GNU Prolog"]
fn each_built_in_does_what_that_of_gprolog_does() {
    built_ins(Real::Gnu).0.assert_agreement("built-ins, gprolog", 20_000);
}

#[test]
#[ignore = "needs SWI-Prolog"]
fn arithmetic_is_that_of_swipl() {
    arithmetic(Real::Swi).assert_agreement("arithmetic, swipl", 20_000);
}

#[test]
#[ignore = "needs GNU Prolog"]
fn arithmetic_is_that_of_gprolog() {
    arithmetic(Real::Gnu).assert_agreement("arithmetic, gprolog", 10_000);
}

#[test]
#[ignore = "needs SWI-Prolog"]
fn terms_are_written_as_by_swipl() {
    writing(Real::Swi).assert_agreement("writing, swipl", 8000);
}

#[test]
#[ignore = "needs GNU Prolog"]
fn terms_are_written_as_by_gprolog() {
    writing(Real::Gnu).assert_agreement("writing, gprolog", 4000);
}

#[test]
#[ignore = "needs SWI-Prolog"]
fn text_is_read_and_classed_as_by_swipl() {
    texts(Real::Swi).assert_agreement("text, swipl", 40_000);
}

#[test]
#[ignore = "needs GNU Prolog"]
fn text_is_read_as_by_gprolog() {
    texts(Real::Gnu).assert_agreement("text, gprolog", 300);
}
