"""Prints the table of Trealla Prolog's built-ins and libraries:

    python3 scripts/trealla_table.py TPL SOURCES > src/program/catalog/data/trealla.tsv

SOURCES is the folder that holds `src` and `library`, of the same version as the executable TPL.
Trealla cannot list its built-ins, so their names come from there.
"""

import os
import re
import shutil
import sys
from pathlib import Path

from prolog_table import (
    ATOM, REPORT, Key, Section, head, hooks, meta_field, print_table, read_library, read_report, run, source, unquote,
)

DIRECTIVES = """
    attribute/1 autoload/1,2 create_prolog_flag/3 discontiguous/1 dynamic/1 elif/1 else/0 encoding/1 endif/0
    ensure_loaded/1 export/1 foreign_struct/2 help/2 if/1 include/1 info/1 initialization/1 meta_predicate/1
    module/1,2 multifile/1 pragma/2 public/1 reexport/1,2 use_foreign_module/2 use_module/1,2
"""
HOOKS = "atexit/0 goal_expansion/2 portray/1 term_expansion/2"
# What library(builtins) imports, and so every module sees.
PRELOADED = ["error", "gensym", "iso_ext", "lists"]
NO_MODULE = ["builtins", "iso_ext"]
# use_module/1,2 accepts these names and loads nothing.
IGNORED = ["between", "cont", "crypto", "dcgs", "ffi", "files", "loader", "process", "terms"]
# library(sqlite3) leaves the C functions that it binds out of its export list.
FLAGS = {"atts": "defines", "sqlite3": "partial", "tabling": "defines"}

C_ROW = re.compile(r'^\s*\{"((?:[^"\\]|\\.)+)",\s*(\d+),\s*\w+,\s*(?:"([^"]*)"|NULL),\s*\w+,\s*false\b', re.M)

PROBE = """
main :-
    report,
    forall(( candidate(Head), predicate_property(Head, meta_predicate(Meta)) ),
           ( Meta =.. Fields, row([meta|Fields]) )).
:- initialization(main).
"""


def c_builtins(folder: Path) -> Section:
    """The rows of the C tables that are not arithmetic functions."""
    found = Section("system", "system")
    for path in sorted(folder.glob("bif_*.c")):
        for name, arity, modes in C_ROW.findall(path.read_text(encoding="utf-8")):
            key = name.replace("\\\\", "\\"), int(arity)
            found.add(key)
            if ":callable" in modes and modes.count(",") + 1 == key[1]:
                extra = str(key[1] - 1) if name in ("call", "call_task") else "0"
                found.meta[key] = meta_field(modes.replace(":callable", extra).split(","))
    return found


def clause_heads(path: Path) -> dict[Key, set[str]]:
    """What a file defines, with flags. A name that ends in an underscore counts only if another file uses it."""
    others = "".join(source(other) for other in path.parent.glob("*.pl") if other != path)
    found: dict[Key, set[str]] = {}
    for name, inside, neck in re.findall(rf"^(?!:-)({ATOM})(\(.*?\))?\s*(:-|-->|\.\s)", source(path), re.M | re.S):
        inside, count = re.sub(r"""0'.|'[^']*'|"[^"]*\"""", "", inside[1:-1]), 1
        while count:
            inside, count = re.subn(r"[(\[{][^()\[\]{}]*[)\]}]", "_", inside)
        if not re.search(r"_\d*$", name) or re.search(rf"(?<=\s){re.escape(name)}\(", others):
            arity = inside.count(",") + bool(inside) + 2 * (neck == "-->")
            found[unquote(name), arity] = {"n"} if neck == "-->" else set()
    return found


def refuses(consult: list[str], key: Key) -> bool:
    return "permission error modifying" in run(consult, f"{head(key)} :- fail.\n")


def main(tpl: str, sources: Path) -> None:
    tpl = os.path.abspath(shutil.which(tpl) or tpl)
    consult = [tpl, "-f", "-q", "-g", "'$halt'"]
    libraries = {path.stem: read_library(path, path.stem) for path in (sources / "library").glob("*.pl")}
    user = hooks(HOOKS)
    for name in NO_MODULE:
        libraries[name].module = name
        libraries[name].predicates = clause_heads(sources / f"library/{name}.pl")
    parts = [c_builtins(sources / "src"), libraries.pop("builtins"), *(libraries[name] for name in PRELOADED)]
    candidates = "".join(f"candidate({head(key)}).\n" for part in parts for key in part.predicates)
    system = read_report(run(consult, REPORT + candidates + PROBE))
    for part in parts:
        system.meta = part.meta | system.meta
        for key in part.predicates.keys() - user.predicates.keys():
            system.add(key, "".join(part.predicates[key]) + "p" * refuses(consult, key))
    system.meta["offset", 2] = "?,0"  # Its row in C does not mark the goal.
    system.add_directives(DIRECTIVES)
    libraries["tabling"].add_directives("table/1")
    for name in IGNORED:
        libraries[name] = Section(name, name)
    for name, flags in FLAGS.items():
        libraries[name].flags = flags
    version = run([tpl, "--version"], "").split(", v")[1].split()[0]
    print_table(f"Trealla Prolog {version}", __file__, [system, user, *(libraries[name] for name in sorted(libraries))])


if __name__ == "__main__":
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    main(sys.argv[1], Path(sys.argv[2]))
