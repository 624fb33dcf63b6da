//! Clocks, memory and the rows of the table. Times are in milliseconds, memory in megabytes.

use std::ops::RangeInclusive;
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::Instant;

use crate::support::{BINARY, Project};

pub struct Row {
    pub work: String,
    pub ours: String,
    pub compared: String,
    pub goal: String,
    pub is_met: bool,
}

fn shown(value: f64, unit: &str) -> String {
    format!("{value:.*} {unit}", if value < 1.0 { 2 } else { usize::from(value < 100.0) })
}

impl Row {
    pub fn under(work: &str, value: f64, limit: f64, unit: &str) -> Row {
        Row {
            work: work.into(),
            ours: shown(value, unit),
            compared: String::new(),
            goal: format!("under {limit} {unit}"),
            is_met: value < limit,
        }
    }

    pub fn faster(work: &str, ours: f64, (name, theirs): (&str, f64), factor: f64) -> Row {
        let compared = format!("{name}, {}: {:.1} times", shown(theirs, "ms"), theirs / ours);
        Row {
            work: work.into(),
            ours: shown(ours, "ms"),
            compared,
            goal: format!("{factor} times faster"),
            is_met: ours * factor <= theirs,
        }
    }

    pub fn grows(work: &str, large: f64, (name, small): (&str, f64), factor: f64, unit: &str) -> Row {
        let compared = format!("{name}, {}: {:.2} times", shown(small, unit), large / small);
        Row {
            work: work.into(),
            ours: shown(large, unit),
            compared,
            goal: format!("at most {factor} times"),
            is_met: large <= small * factor,
        }
    }
}

pub fn timed<T>(work: impl FnOnce() -> T) -> f64 {
    let start = Instant::now();
    let _result = work();
    start.elapsed().as_secs_f64() * 1000.0
}

pub fn median(rounds: usize, sample: impl FnMut(usize) -> f64) -> f64 {
    let mut samples: Vec<f64> = (0..rounds).map(sample).collect();
    samples.sort_by(f64::total_cmp);
    samples[rounds / 2]
}

/// The median of each of several times. They take turns, so that a slow spell of the machine meets them all.
pub fn medians<const N: usize>(rounds: usize, turn: impl FnMut() -> [f64; N]) -> [f64; N] {
    let turns: Vec<[f64; N]> = std::iter::repeat_with(turn).take(rounds).collect();
    std::array::from_fn(|n| median(rounds, |round| turns[round][n]))
}

#[derive(Clone, Copy)]
pub struct Run {
    pub time: f64,
    /// The peak.
    pub memory: f64,
}

/// Runs a command, which must end with status 0 or 1.
fn run(command: &mut Command) -> Run {
    run_with_status(command, 0..=1)
}

/// Runs a query that the solver must stop.
pub fn run_to_a_stop(command: &mut Command) -> Run {
    run_with_status(command, 2..=2)
}

#[allow(clippy::zombie_processes, reason = "wait4 reaps the child, and gives its memory too")]
fn run_with_status(command: &mut Command, expected: RangeInclusive<i32>) -> Run {
    // SAFETY: `rusage` is plain numbers.
    let (mut status, mut usage) = (0, unsafe { std::mem::zeroed::<libc::rusage>() });
    let time = timed(|| {
        let id = command.stdout(Stdio::null()).stderr(Stdio::null()).spawn().unwrap().id();
        // SAFETY: both pointers are to live locals.
        unsafe { libc::wait4(id as libc::pid_t, &mut status, 0, &mut usage) }
    });
    assert!(libc::WIFEXITED(status) && expected.contains(&libc::WEXITSTATUS(status)));
    Run { time, memory: usage.ru_maxrss as f64 / 1024.0 }
}

/// The medians of each command. They take turns, so that a slow spell of the machine meets them all.
pub fn by_turns<const N: usize>(rounds: usize, mut commands: [Command; N]) -> [Run; N] {
    let runs: Vec<[Run; N]> = (0..rounds).map(|_| commands.each_mut().map(run)).collect();
    std::array::from_fn(|n| Run {
        time: median(rounds, |round| runs[round][n].time),
        memory: median(rounds, |round| runs[round][n].memory),
    })
}

/// `hornlens`, with these arguments and then a path.
pub fn hornlens(arguments: &[&str], path: &Path) -> Command {
    let mut command = Command::new(BINARY);
    command.args(arguments).arg(path);
    command
}

/// A line of `/proc/PID/status`: `VmHWM` is the peak memory, `VmRSS` the present.
pub fn memory(process: &std::process::Child, field: &str) -> f64 {
    let status = std::fs::read_to_string(format!("/proc/{}/status", process.id())).unwrap();
    status.split_once(field).unwrap().1.split_whitespace().nth(1).unwrap().parse::<f64>().unwrap() / 1024.0
}

/// The median time of `goal` inside swipl, after `setup`. Starting swipl is not counted.
pub fn in_swipl(rounds: usize, setup: &str, goal: &str) -> f64 {
    let program = format!(
        "{setup}, get_time(T0), {goal}, get_time(T1), T is (T1 - T0) * 1000, format(user_output, '~n~f~n', [T]), flush_output(user_output)"
    );
    median(rounds, |_| {
        let output = Project::new(&[]).swipl(&["-q", "-g", &program, "-t", "halt"]);
        output.stdout.lines().last().and_then(|time| time.parse().ok()).unwrap_or_else(|| panic!("{}", output.stderr))
    })
}
