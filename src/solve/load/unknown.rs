//! Why the solver does not follow a built-in.

use crate::program::Builtin;

pub(super) fn reason(builtin: &Builtin) -> String {
    let is_among = |names: &str| names.split(' ').any(|name| name == builtin.name);
    let why = match builtin.library {
        library
            if library.contains("clp")
                || library == "chr"
                || builtin.name.starts_with('#')
                || builtin.name.starts_with("fd_") =>
        {
            "is a constraint that the solver does not know"
        }
        _ if is_among("get_single_char") => "reads a key from the terminal",
        _ if is_among("time get_time statistics") => "depends on time",
        _ if is_among("open see tell consult shell exists_file process_create ensure_loaded use_module") => {
            "reaches outside the program"
        }
        _ if is_among("halt") => "ends Prolog",
        _ => return format!("the solver does not know {}", builtin.key.shown(builtin.is_nonterminal())),
    };
    format!("{} {why}", builtin.key)
}
