use super::DOCUMENT;
use super::{absent, gives};

#[test]
fn the_header_stands_above_the_first_clause_and_its_comment() {
    let clauses = "total([], 0).\ntotal([N|Ns], Sum) :- total(Ns, Rest), Sum is Rest + N.\n";
    let (header, marked) =
        ("%!  total(+List:list(number), -Sum:number) is det.\n", clauses.replace("\ntotal", "\n$0total"));
    gives(DOCUMENT, &marked, &format!("{header}{clauses}"));
    gives(DOCUMENT, &format!("% Adds up.\n{marked}"), &format!("{header}%\n% Adds up.\n{clauses}"));
    gives(DOCUMENT, &marked.replace('\n', "\r\n"), &format!("{header}{clauses}").replace('\n', "\r\n"));
    absent(DOCUMENT, &format!("{header}{marked}"));
}

#[test]
fn a_dict_is_written_as_a_type_that_pldoc_reads() {
    let clause = "origin(Point) :- Point = _{x:0}.";
    gives(DOCUMENT, &format!("$0{clause}"), &format!("%!  origin(-Point:dict) is det.\n{clause}"));
}

#[test]
fn it_claims_only_what_is_proved() {
    gives(
        DOCUMENT,
        "$0in(X, [X|_]).\nin(X, [_|T]) :- in(X, T).",
        "%!  in(?X, ?Arg2:[_|_]).\nin(X, [X|_]).\nin(X, [_|T]) :- in(X, T).",
    );
    absent(DOCUMENT, ":- dynamic p/1.\n$0p(1).");
    absent(DOCUMENT, "p(X) :- $0p(X).");
}
