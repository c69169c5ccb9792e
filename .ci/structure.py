"""Checks the shape of the Rust sources, where no lint does. Run it from the project's root.

- No modules import each other, directly or in a longer circle. A folder counts as one module to its neighbours.
- Each module of src uses only those above it in the table of docs/architecture.md.
- No `filter`, `take_while` or `skip_while` ignores its item.
"""

import re
import sys
from collections.abc import Iterator
from graphlib import CycleError, TopologicalSorter
from itertools import pairwise
from pathlib import Path
from typing import NamedTuple

Module = tuple[str, ...]

COMMENT_OR_LITERAL = re.compile(r"""//[^\n]*|\br(#*)".*?"\1|"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])'""", re.DOTALL)
INLINE_TESTS = re.compile(r"^#\[cfg\(test\)\]\nmod \w+ \{$.*?^\}$", re.DOTALL | re.MULTILINE)
VISIBILITY = re.compile(r"\bpub\(in [\w:]+\)")
PATH_START = re.compile(r"(?<![\w:])\w+::|(?<=\buse )\w+")
PATH_TOKEN = re.compile(r"\s*(::|\w+|[{},*])")
IGNORED_ITEM = re.compile(r"\.(filter|take_while|skip_while)\(\s*(?:move )?\|&*_\w*\|")


class Import(NamedTuple):
    user: Module
    used: Module
    place: str


def blanked(pattern: re.Pattern[str], text: str) -> str:
    """The text without the matches, and with the same line numbers."""
    return pattern.sub(lambda found: "\n" * found[0].count("\n"), text)


def code_of(file: Path) -> str:
    return blanked(COMMENT_OR_LITERAL, file.read_text(encoding="utf-8"))


def place(file: Path, code: str, offset: int) -> str:
    line = code.count("\n", 0, offset) + 1
    return f"{file}:{line}"


def module_of(file: Path, root: Path) -> Module:
    parts = file.relative_to(root).with_suffix("").parts
    return parts[:-1] if parts[-1] in ("mod", "lib") else parts


def paths_at(code: str, offset: int) -> Iterator[Module]:
    """The paths that are spelled from here on: `a::{b, c::d}` has two."""
    groups: list[Module] = []
    path: Module = ()
    while token := PATH_TOKEN.match(code, offset):
        offset = token.end()
        if token[1] == "{":
            groups.append(path)
        elif token[1] == "}":
            yield path
            path = groups.pop()
        elif token[1] == ",":
            yield path
            path = groups[-1]
        elif token[1] != "::":
            path = (*path, token[1])
        if not groups and token[1] != "::" and not code.startswith("::", offset):
            break
    yield path


def resolve(path: Module, user: Module, modules: set[Module]) -> Module:
    """The innermost module that a path goes through. A path into another crate stays at its user."""
    module = user
    for name in path:
        if name == "crate":
            module = ()
        elif name == "super":
            module = module[:-1]
        elif (*module, name) in modules:
            module = (*module, name)
        elif name != "self":
            break
    return module


def imports(root: Path) -> Iterator[Import]:
    files = {module_of(file, root): file for file in sorted(root.rglob("*.rs"))}
    modules = set(files)
    for user, file in files.items():
        if "tests" in user:
            continue
        code = blanked(VISIBILITY, blanked(INLINE_TESTS, code_of(file)))
        for start in PATH_START.finditer(code):
            paths = list(paths_at(code, start.start()))
            for path in paths:
                # A closing brace or a trailing comma leaves a bare prefix behind.
                if any(len(other) > len(path) and other[: len(path)] == path for other in paths):
                    continue
                used = resolve(path, user, modules)
                if used != user:
                    yield Import(user, used, place(file, code, start.start()))


def as_neighbours(user: Module, used: Module) -> tuple[Module, Module]:
    """The two modules as the innermost folder that holds both sees them."""
    depth = 1
    while user[:depth] == used[:depth]:
        depth += 1
    return user[:depth], used[:depth]


def circles(root: Path) -> Iterator[str]:
    uses: dict[Module, dict[Module, str]] = {}
    for found in imports(root):
        user, used = as_neighbours(found.user, found.used)
        uses.setdefault(user, {}).setdefault(used, found.place)
    while True:
        try:
            TopologicalSorter(uses).prepare()
        except CycleError as error:
            links = list(pairwise(reversed(error.args[1])))
            lines = [f"\n  {uses[user][used]} uses {'::'.join(used) or 'the root'}" for user, used in links]
            yield "modules import each other:" + "".join(lines)
            # A child that reaches into its parent is the likeliest fault, and may close many circles.
            user, used = max(links, key=lambda link: len(link[0]) - len(link[1]))
            del uses[user][used]
        else:
            return


def layout() -> list[str]:
    page = Path("docs/architecture.md").read_text(encoding="utf-8")
    table = page.split("| `src` |")[1].split("\n\n")[0]
    return [name for row in table.splitlines()[2:] for name in re.findall(r"`(\w+)`", row.split("|")[1])]


def breaches_of_layout(root: Path) -> Iterator[str]:
    order = layout()
    for entry in sorted(root.iterdir()):
        if entry.stem not in (*order, "lib", "main"):
            yield f"{entry} is missing from the table in docs/architecture.md"
    for found in imports(root):
        if not found.user or not found.used:
            continue
        user = found.user[0]
        used = found.used[0]
        if user in order and used in order[order.index(user) + 1 :]:
            yield f"{found.place}: {user} uses {used}, which is below it in the layout"


def ignored_items(root: Path) -> Iterator[str]:
    for file in sorted(root.rglob("*.rs")):
        code = code_of(file)
        for found in IGNORED_ITEM.finditer(code):
            yield f"{place(file, code, found.start())}: this `{found[1]}` ignores its item; write an `if`"


def main() -> int:
    crates = [Path("src"), Path("reasoner/src")]
    faults = list(breaches_of_layout(Path("src")))
    for root in crates:
        faults.extend(circles(root))
    for root in [*crates, Path("tests")]:
        faults.extend(ignored_items(root))
    for fault in dict.fromkeys(faults):
        print(fault)
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main())
