//! Actions all over SWI-Prolog's library add no syntax error, singleton or undefined predicate.

use serde_json::Value;

use super::{Applied, Tally, applied, difference, starts};
use crate::support::client::Client;
use crate::support::{prolog_files, swi_library};

const CODES: [&str; 4] = ["syntax", "singleton", "undefined-predicate", "discontiguous"];

/// Per file: how many places are asked for actions, and how many actions of a kind are applied.
const PLACES: usize = 40;
const APPLIED: usize = 3;

fn counts(diagnostics: &[Value]) -> [usize; 4] {
    CODES.map(|code| diagnostics.iter().filter(|diagnostic| diagnostic["code"] == code).count())
}

/// The actions at evenly spread starts of lines, for a cursor and for a selection into the next line.
fn sample(client: &mut Client, uri: &str, text: &str) -> Vec<Applied> {
    let mut lines = starts(text);
    lines.retain(|&at| text[..at].trim_end_matches([' ', '\t', '(', ';', '-', '>']).ends_with('\n'));
    let mut found: Vec<Applied> = Vec::new();
    for (n, pair) in lines.windows(2).step_by(lines.len() / PLACES + 1).enumerate() {
        let end = if n % 4 == 0 { text.ceil_char_boundary(pair[1] + 1) } else { pair[0] };
        for action in applied(client, uri, text, pair[0]..end) {
            let like = found.iter().filter(|other| other.kind == action.kind);
            if like.clone().count() < APPLIED && like.clone().all(|other| other.text != action.text) {
                found.push(action);
            }
        }
    }
    found
}

#[test]
fn actions_add_no_faults() {
    let mut client = Client::start(None);
    let (mut tally, mut faults) = (Tally::default(), Vec::new());
    for path in prolog_files(&swi_library()) {
        // The few files in other encodings are left out.
        let Ok(text) = std::fs::read_to_string(&path) else { continue };
        let uri = url::Url::from_file_path(&path).unwrap().to_string();
        client.open(&uri, &text);
        let before = counts(&client.diagnostics(&uri, 1));
        for (version, action) in (2..).zip(sample(&mut client, &uri, &text)) {
            tally.add(&action);
            client.change(&uri, version, Value::Null, &action.text);
            let after = counts(&client.diagnostics(&uri, version));
            let report = format!("{}: {}\n{}", path.display(), action.title, difference(&text, &action.text));
            println!("{report}");
            if before.iter().zip(after).any(|(&before, after)| after > before) {
                faults.push(format!("{CODES:?}: {before:?} became {after:?} in {report}"));
            }
        }
        client.close(&uri);
        client.forget();
    }
    assert!(faults.is_empty(), "{} faults:\n{}", faults.len(), faults.join("\n"));
    tally.assert_at_least(50, 1000);
}
