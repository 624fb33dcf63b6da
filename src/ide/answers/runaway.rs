//! Why a query does not end, in words.

use super::remark::{Remark, goal, remark};
use crate::ide::unification::{Phrase, words};
use crate::solve::{GrowingTable, Recursion, Runaway, Stop};
use crate::syntax::Syntax;

pub(super) fn runaway(syntax: &Syntax, runaway: &Runaway) -> Remark {
    match runaway {
        Runaway::Repeats(call) => {
            remark(vec![goal(syntax, call), words(" calls itself again with the same arguments")], call.place)
        }
        Runaway::Generates(call) => {
            remark(vec![goal(syntax, call), words(" keeps giving answers that fail later")], call.place)
        }
        Runaway::Grows(GrowingTable { is_of_answers, samples, argument, place }) => {
            let what = if *is_of_answers { "answer" } else { "call" };
            let start = match argument {
                Some(number) => format!("argument {number} keeps growing in the {what}s of a table: "),
                None => format!("a table keeps getting new {what}s: "),
            };
            let samples = samples.iter().flat_map(|sample| [Phrase::Code(sample.clone()), words(", ")]);
            remark([words(start)].into_iter().chain(samples).chain([words("…")]).collect(), *place)
        }
        Runaway::Deepens(Recursion { calls, passes_base_case, .. }) => {
            let start =
                if *passes_base_case { "the recursion runs past its base case: " } else { "the recursion goes on: " };
            let (mut phrases, mut next) = (vec![words(start)], 0);
            for (number, call) in calls {
                phrases.extend((std::mem::replace(&mut next, number + 1) < *number).then(|| words("…, ")));
                phrases.extend([goal(syntax, call), words(", ")]);
            }
            phrases.push(words("…"));
            remark(phrases, calls[0].1.place)
        }
    }
}

/// The cause comes first, and then what has made Hornlens stop.
pub(super) fn loop_remarks(syntax: &Syntax, own: &Runaway, stop: &Stop) -> Vec<Remark> {
    let mut cause = runaway(syntax, own);
    if let Phrase::Words(start) = &mut cause.phrases[0] {
        *start = start[..1].to_uppercase() + &start[1..];
    }
    let end = match own {
        Runaway::Repeats(_) => "Hornlens stopped, because it does not seem to end".into(),
        Runaway::Deepens(Recursion { depth, .. }) => {
            format!("Hornlens stopped when it was at least {depth} calls deep, because {}", stop.reason)
        }
        _ => format!("Hornlens stopped, because {}", stop.reason),
    };
    vec![cause, remark(vec![words(end)], stop.cause)]
}
