"""Shows how the reports of two builds of Hornlens differ over a folder of checkouts:

    python3 scripts/compare_reports.py OLD NEW FOLDER [--hints]

Each folder in FOLDER is checked as a project. A line with `-` is a report that only OLD gives, and one with `+` a report
that only NEW gives. Reports count as the same if they have the same place, severity and code. The exit status is 1 if
any differ.
"""

import argparse
import json
import subprocess
import sys
from collections import Counter
from dataclasses import dataclass, field
from pathlib import Path


@dataclass(frozen=True, order=True)
class Report:
    file: str
    line: int
    column: int
    severity: str
    code: str
    message: str = field(compare=False)

    def __str__(self) -> str:
        return f"{self.file}:{self.line}:{self.column}: {self.severity}: {self.message} [{self.code}]"


def reports(binary: Path, project: Path, with_hints: bool) -> set[Report]:
    command = [str(binary.resolve()), "check", "--format", "json"]
    run = subprocess.run(command, cwd=project, capture_output=True, encoding="utf-8", check=False)
    if run.returncode not in (0, 1):
        print(f"{binary} ended with {run.returncode} in {project}: {run.stderr.strip()}", file=sys.stderr)
    if not run.stdout:
        sys.exit(2)
    return {
        Report(found["file"], found["line"], found["column"], found["severity"], found["code"], found["message"])
        for found in json.loads(run.stdout)
        if with_hints or found["severity"] != "hint"
    }


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("old", type=Path)
    parser.add_argument("new", type=Path)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--hints", action="store_true", help="compare the hints too")
    options = parser.parse_args()
    changes: Counter[tuple[str, str]] = Counter()
    for project in sorted(path for path in options.folder.iterdir() if path.is_dir()):
        old, new = (reports(binary, project, options.hints) for binary in (options.old, options.new))
        if old != new:
            print(f"{project.name}: {len(old)} reports become {len(new)}")
        for report in sorted(old ^ new):
            sign = "-" if report in old else "+"
            changes[report.code, sign] += 1
            print(f"  {sign} {report}")
    for code in sorted({code for code, _ in changes}):
        print(f"{code}: {changes[code, '-']} gone, {changes[code, '+']} new")
    return 1 if changes else 0


if __name__ == "__main__":
    sys.exit(main())
