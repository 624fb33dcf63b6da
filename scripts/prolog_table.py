"""What the `*_table.py` scripts share: reading a library, asking a system, and printing a table."""

import re
import subprocess
import tempfile
from dataclasses import dataclass, field
from pathlib import Path

Key = tuple[str, int]
Op = tuple[int, str, str]

ATOM = r"'(?:[^'\\]|\\.)*'|[^\W\d_A-Z]\w*|[-+*/\\^<>=~:.?@#&$]+|[!;]"
LEXEME = re.compile(r"""0'(?:\\.|''|.)|\w+(?!')|'(?:[^'\\\n]|\\.)*'|"(?:[^"\\]|\\.)*"|%[^\n]*|/\*.*?\*/""", re.S)


@dataclass
class Section:
    name: str
    module: str
    flags: str = "-"
    ops: set[Op] = field(default_factory=set)
    predicates: dict[Key, set[str]] = field(default_factory=dict)
    meta: dict[Key, str] = field(default_factory=dict)
    double_quotes: str | None = None

    def add(self, key: Key, flags: str = "") -> None:
        self.predicates.setdefault(key, set()).update(flags)

    def add_directives(self, indicators: str) -> None:
        for key in keys(indicators):
            self.predicates.setdefault(key, {"d"})


def keys(indicators: str) -> list[Key]:
    """Reads `name/1 other/2,3`."""
    pairs = (word.rsplit("/", 1) for word in indicators.split())
    return [(name, int(arity)) for name, arities in pairs for arity in arities.split(",")]


def unquote(atom: str) -> str:
    return re.sub(r"\\(.)", r"\1", atom[1:-1]) if atom.startswith("'") else atom


def quote(name: str) -> str:
    return "'" + re.sub(r"['\\]", r"\\\g<0>", name) + "'"


def head(key: Key) -> str:
    """The most general goal, as source text."""
    name, arity = key
    return quote(name) + (f"({','.join('_' * arity)})" if arity else "")


def meta_field(arguments: list[str]) -> str:
    specs = (argument.strip("() \t\n") for argument in arguments)
    return ",".join(spec if spec.isdigit() or spec in ("^", "//", ":") else "?" for spec in specs)


def source(path: Path) -> str:
    """The file's text without comments."""
    return LEXEME.sub(lambda token: " " if token[0][0] in "%/" else token[0], path.read_text(encoding="utf-8"))


def directives(text: str, name: str) -> list[str]:
    """What follows `:- name` in each such directive."""
    return re.findall(rf"^:-\s*{name}\b(.*?[\w)\]])\s*\.(?=\s|\Z)", text, re.S | re.M)


def meta_predicates(text: str) -> dict[Key, str]:
    found = {}
    for declaration in directives(text, "meta_predicate"):
        for name, inside in re.findall(rf"({ATOM})\)?\(((?:[^()]|\([^()]*\))*)\)", declaration):
            arguments = inside.split(",")
            found[unquote(name), len(arguments)] = meta_field(arguments)
    return found


def read_library(path: Path, name: str) -> Section:
    """A library as its module header and its meta_predicate directives describe it."""
    text = source(path)
    module, _, exports = next(iter(directives(text, "module")), "-").partition(",")
    section = Section(name, unquote(module.strip("( \t\n")), meta=meta_predicates(text))
    operator = re.compile(rf"\bop\(\s*(\d+)\s*,\s*(\w+)\s*,\s*\(?\s*({ATOM}|[^\s()]+)\s*\)?\s*\)")
    section.ops = {(int(priority), kind, unquote(atom)) for priority, kind, atom in operator.findall(exports)}
    for enclosed, bare, slashes, arity in re.findall(rf"(?:\(({ATOM})\)|({ATOM}))\s*(//?)\s*(\d+)", exports):
        is_nonterminal = slashes == "//"
        section.add((unquote(enclosed or bare), int(arity) + 2 * is_nonterminal), "n" * is_nonterminal)
    return section


def run(command: list[str], program: str) -> str:
    """Everything that `command FILE` prints, where FILE holds the program."""
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "probe.pl").write_text(program, encoding="utf-8")
        done = subprocess.run(
            [*command, "probe.pl"], cwd=folder, input="", text=True, timeout=60, check=False,
            stdout=subprocess.PIPE, stderr=subprocess.STDOUT,
        )
    return done.stdout


# Defines `report/0` and `row/1`, whose output `read_report` understands.
REPORT = """
row(Fields) :- nl, forall(member(Field, Fields), (write(Field), put_char('\\t'))), nl.
report :-
    forall(current_op(Priority, Type, Name), row([op, Priority, Type, Name])),
    current_prolog_flag(double_quotes, Value), row([double_quotes, Value]).
"""


def read_report(output: str) -> Section:
    """The `system` section, from rows `op`, `double_quotes`, `pred NAME ARITY` and `meta NAME SPEC...`."""
    system = Section("system", "system")
    for line in output.splitlines():
        match line.removesuffix("\t").split("\t"):
            case ["op", priority, kind, name] if not name.startswith("$"):
                system.ops.add((int(priority), kind, name))
            case ["double_quotes", value]:
                system.double_quotes = value
            case ["pred", name, arity]:
                system.add((name, int(arity)))
            case ["meta", name, *specs]:
                system.meta[name, len(specs)] = meta_field(specs)
    return system


def hooks(indicators: str) -> Section:
    return Section("user", "user", predicates={key: {"o"} for key in keys(indicators)})


def swi_builtins() -> dict[Key, list[str]]:
    """The rows of the first section of swi.tsv."""
    table = (Path(__file__).parent.parent / "src/program/catalog/data/swi.tsv").read_text(encoding="utf-8")
    rows = (line.split("\t") for line in table.split("\nlibrary\t")[1].splitlines()[1:])
    return {(row[1], int(row[2])): row for row in rows if row[0] == "pred"}


def refined(name: str, meta: str) -> str:
    """Systems without the specifiers `//` and `^` declare a grammar body as 2 and `V^Goal` as 0."""
    if name.startswith("phrase") and meta.startswith("2"):
        return "//" + meta[1:]
    if name in ("include", "exclude") and meta == "2,?,?":
        return "1,?,?"  # Trealla declares one argument more than it passes.
    return meta.replace("0", "^") if name == "aggregate" else meta


def print_row(*fields: object) -> None:
    print(*fields, sep="\t")


def print_table(system: str, script: str, sections: list[Section]) -> None:
    print(f"# {system}, as printed by scripts/{Path(script).name}. Do not edit.")
    print("# The format is that of swi.tsv, and also:")
    print("# flag NAME VALUE: a Prolog flag at the start of a file")
    print("# pred flag d: a directive that is no predicate")
    swi = swi_builtins()
    for section in sections:
        print_row("library", section.name, section.module, "-", section.flags)
        if section.double_quotes:
            print_row("flag", "double_quotes", section.double_quotes)
        for op in sorted(section.ops, key=lambda op: op[::-1]):
            print_row("op", *op)
        for key, flags in sorted(section.predicates.items()):
            meta = refined(key[0], section.meta.get(key, "-"))
            if section.name in ("system", "builtins") and key in swi:
                flags = flags | ({"i"} & set(swi[key][3]))
                # SWI-Prolog tells a clause from a goal, and declares the control constructs.
                meta = swi[key][4] if "i" in flags or set(swi[key][4]) & set(":^/") else meta
            # `$Goal` and `$-Goal` of library(debug) are public; other such names are internal.
            if not key[0].startswith("$") or key[0] in ("$", "$-"):
                letters = "".join(flag for flag in "adniop" if flag in flags)
                print_row("pred", *key, letters or "-", meta, "-", "-")
