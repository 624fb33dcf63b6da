"""Prints the table of GNU Prolog's built-ins, as the given gprolog reports them:

    python3 scripts/gnu_table.py GPROLOG > src/program/catalog/data/gnu.tsv
"""

import os
import shutil
import sys

from prolog_table import REPORT, Key, head, hooks, print_table, read_report, run

DIRECTIVES = """
    built_in/0,1 built_in_fd/0,1 compiler_mode/1 discontiguous/1 dynamic/1 elif/1 else/0 encoding/1 endif/0
    ensure_linked/1 ensure_loaded/1 foreign/1,2 if/1 include/1 initialization/1 meta_predicate/1 module/2
    multifile/1 public/1 use_module/2
"""

PROBE = """
main :-
    report,
    forall(predicate_property(Head, built_in), (functor(Head, Name, Arity), row([pred, Name, Arity]))),
    forall(predicate_property(_, meta_predicate(Meta)), (Meta =.. Fields, row([meta|Fields]))).
:- initialization(main).
"""


def refuses(consult: list[str], key: Key) -> bool:
    output = run(consult, f"{head(key)} :- fail.\n")
    return "error: redefining" in output or "cannot be redefined" in output


def main(gprolog: str) -> None:
    gprolog = os.path.abspath(shutil.which(gprolog) or gprolog)
    # consult/1 starts the compiler, pl2wam, which must be of the same version.
    os.environ["PATH"] = os.path.dirname(gprolog) + os.pathsep + os.environ["PATH"]
    consult = [gprolog, "--consult-file"]
    output = run(consult, REPORT + PROBE)
    system = read_report(output)
    for key in system.predicates:
        system.add(key, "p" * refuses(consult, key))
    # Its first argument is only a name, which gets all the other arguments.
    system.meta["call_with_args", 1] = "0"
    system.add(("fd_tell", 1))  # The compiler inlines it.
    system.add_directives(DIRECTIVES)
    print_table(output.split(" (")[0], __file__, [system, hooks("portray/1 term_expansion/2")])


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    main(sys.argv[1])
