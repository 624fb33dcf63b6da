"""Prints what a newer table of SWI-Prolog has beyond an older one:

    swipl scripts/swi_table.pl > newer.tsv    # with the newer swipl
    python3 scripts/swi_difference.py src/program/catalog/data/swi.tsv newer.tsv > src/program/catalog/data/swi10.tsv
"""

import sys
from dataclasses import dataclass, field
from pathlib import Path

Row = list[str]


@dataclass
class Section:
    head: Row
    rows: list[Row] = field(default_factory=list)

    def specs(self) -> set[str]:
        return set(self.head[1].split(","))


def read(path: str) -> tuple[str, list[Section]]:
    """The system and version that a table describes, and its sections."""
    lines = Path(path).read_text(encoding="utf-8").splitlines()
    sections: list[Section] = []
    for row in (line.split("\t") for line in lines):
        if row[0] == "library":
            sections.append(Section(row))
        elif row[0] in ("op", "pred"):
            sections[-1].rows.append(row)
    return lines[0].removeprefix("# ").split(",")[0], sections


def facts(row: Row) -> set[tuple[str, ...]]:
    """What makes a row news: that the operator or predicate exists, or that it is autoloaded."""
    if row[0] == "op":
        return {tuple(row)}
    key = tuple(row[:3])
    return {key, (*key, "autoloaded")} if "a" in row[3] else {key}


def main(older_path: str, newer_path: str) -> None:
    (older_name, older), (newer_name, newer) = read(older_path), read(newer_path)
    print(f"# What {newer_name} has beyond {older_name}, as printed by scripts/swi_difference.py. Do not edit.")
    print("# The format is that of swi.tsv. A library that is there too has only its new rows here.")
    for section in newer:
        same = [old for old in older if old.specs() & section.specs()]
        known = {fact for old in same for row in old.rows for fact in facts(row)}
        rows = [row for row in section.rows if facts(row) - known]
        if rows or section is newer[0] or section.specs().difference(*(old.specs() for old in same)):
            for row in [section.head, *rows]:
                print("\t".join(row))


if __name__ == "__main__":
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    main(*sys.argv[1:])
