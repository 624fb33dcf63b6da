"""Prints the table of Scryer Prolog's built-ins and libraries:

    python3 scripts/scryer_table.py PACKAGE SOURCES > src/program/catalog/data/scryer.tsv

PACKAGE is the folder of the npm package `scryer`, which gives the operators and what may not be redefined.
SOURCES is Scryer's `src` folder, which gives the exports, since the package lacks some libraries.
"""

import json
import re
import subprocess
import sys
from pathlib import Path

from prolog_table import head, hooks, keys, print_table, read_library, read_report

# What the machine itself provides, and no module header lists. call/N goes on to arity 65.
INSTRUCTIONS = r"""
    </2 =</2 =:=/2 =\=/2 >/2 >=/2 ==/2 \==/2 @</2 @=</2 @>/2 @>=/2 :/2 acyclic_term/1 arg/3 atom/1 atomic/1
    call/10,11,12 compare/3 compound/1 copy_term/2 float/1 functor/3 ground/1 integer/1 is/2 keysort/2 nonvar/1
    number/1 rational/1 sort/2 var/1
"""
DIRECTIVES = """
    discontiguous/1 dynamic/1 initialization/1 meta_predicate/1 module/2 multifile/1 non_counted_backtracking/1
"""
# The top level loads these libraries, and their goal expansion serves all modules.
EXPANDED = {"dcgs": "phrase/2,3", "format": "format/2,3"}
DEFINES = ["atts", "tabling", "tabling/wrapper"]


def main(package: Path, sources: Path) -> None:
    names = {path.relative_to(sources / "lib").with_suffix("").as_posix(): path for path in sources.glob("lib/**/*.pl")}
    libraries = {name: read_library(path, name) for name, path in sorted(names.items())}
    parts = [libraries.pop("ops_and_meta_predicates"), libraries["builtins"], read_library(sources / "loader.pl", "-")]
    builtins = sorted({*keys(INSTRUCTIONS), *(key for part in parts for key in part.predicates)})
    probe = ["node", str(Path(__file__).with_name("scryer_probe.mjs")), str(package)]
    # A head `_:_` would be read as a head in some module.
    heads = "\n".join(head(key) for key in builtins if key != (":", 2))
    output = subprocess.run(probe, input=heads, stdout=subprocess.PIPE, text=True, timeout=300, check=True).stdout
    system = read_report(output)
    system.meta = {key: meta for part in parts for key, meta in part.meta.items()}
    for key in builtins:
        system.add(key, "p" * (f"refused\t{head(key)}\n" in output))
    system.add_directives(DIRECTIVES)
    libraries["atts"].add_directives("attribute/1")
    libraries["tabling"].add_directives("table/1")
    for name, indicators in EXPANDED.items():
        for key in keys(indicators):
            libraries[name].add(key, "a")
    for name in DEFINES:
        libraries[name].flags = "defines"
    version = re.findall(r'^version = "(.*)"', (sources.parent / "Cargo.toml").read_text(encoding="utf-8"), re.M)[0]
    packaged = json.loads((package / "package.json").read_text(encoding="utf-8"))["version"]
    sections = [system, hooks("goal_expansion/2 term_expansion/2"), *libraries.values()]
    print_table(f"Scryer Prolog {version} and the npm package scryer {packaged}", __file__, sections)


if __name__ == "__main__":
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    main(Path(sys.argv[1]), Path(sys.argv[2]))
