"""Checks what no compiler does: which way includes run, who names a kind of host, and nested ?:.

Run it from the project's top folder.
"""

import re
import sys
from collections.abc import Iterator
from pathlib import Path

# What each part may include beside itself, directly or by way of the parts that it names. A file
# belongs to the longest entry that starts its path, and a layer's entry holds only its top files.
MAY_INCLUDE = {
    "core/lowdist.h": [],
    "core/base/": ["core/lowdist.h"],
    "core/measure/": ["core/base/"],
    "core/portfolio/": ["core/base/"],
    "core/proof/check/": [],
    "core/proof/": ["core/portfolio/"],
    "core/line/": ["core/proof/"],
    "core/host/": ["core/portfolio/"],
    "core/tree/": ["core/proof/"],
    "core/obstruction/": ["core/portfolio/"],
    "core/check.c": ["core/", "core/proof/check/"],
    "core/": ["core/measure/", "core/obstruction/", "core/line/", "core/host/", "core/tree/"],
    "api/base/": ["core/lowdist.h"],
    "api/formats/text/": ["api/base/"],
    "api/formats/builder/": ["api/formats/text/"],
    "api/formats/": ["api/formats/builder/"],
    "api/job/": ["api/base/"],
    "api/request/": ["api/formats/", "api/job/"],
    "api/output/": ["api/job/"],
    "api/hosts/": ["api/output/"],
    "api/": ["api/request/", "api/output/"],
    "server/base/": ["api/"],
    "server/callbacks/destinations.h": ["server/base/"],
    "server/config.h": ["server/callbacks/destinations.h"],
    "server/store/": ["server/base/"],
    "server/http/": ["server/base/"],
    "server/loop/": ["server/store/"],
    "server/pool/": ["server/store/"],
    "server/callbacks/": ["server/callbacks/destinations.h", "server/loop/"],
    "server/service.h": ["server/config.h", "server/http/", "server/callbacks/", "server/pool/"],
    "server/routes/": ["server/service.h"],
    "server/cli/": ["server/config.h", "server/http/"],
    "server/": ["server/routes/", "server/cli/"],
}
LAYERS = ("core/", "api/", "server/")

# Beside the tables, only the line's solver and its measuring tell the line from the cycle, and one
# heuristic each for host graphs and for trees asks that solver for a layout.
MAY_NAME_A_KIND = (
    "core/lowdist.h",
    "core/kinds.c",
    "api/hosts/",
    "core/line/components.c",
    "core/line/pack.c",
    "core/measure/line.c",
    "core/host/heuristic/track.c",
    "core/tree/sparse/line.c",
)

COMMENT_OR_LITERAL = re.compile(r"""/\*.*?\*/|"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'""", re.DOTALL)
INCLUDE = re.compile(r'^\s*#\s*include\s*(?:"([^"]+)"|<((?:core|api|server)/[^>]+)>)', re.MULTILINE)

Fault = tuple[int, str]  # an offset in the text, and what is wrong there


def part_of(path: str) -> str | None:
    part = max((part for part in MAY_INCLUDE if path.startswith(part)), key=len, default=None)
    is_unlisted_folder = part in LAYERS and path.count("/") > 1
    return None if is_unlisted_folder or ".." in path else part


def reach(part: str) -> set[str]:
    return {part}.union(*(reach(lower) for lower in MAY_INCLUDE[part]))


def wrong_includes(path: str, text: str) -> Iterator[Fault]:
    part = part_of(path)
    if part is None:
        yield 0, "its folder is missing from MAY_INCLUDE in tests/lint/structure.py"
        return
    for include in INCLUDE.finditer(text):
        header = include[1] or include[2]
        # The checker builds alone, so it names its headers without their folder.
        if part == "core/proof/check/" and "/" not in header:
            continue
        if part_of(header) not in reach(part):
            yield include.end(), f"{part} may not include {header}"


def wrong_names(path: str, code: str) -> Iterator[Fault]:
    if not path.startswith(MAY_NAME_A_KIND):
        for name in re.finditer(r"\bLOWDIST_(LINE|CYCLE|GRAPH)\b", code):
            yield name.start(), f"ask the table of hosts instead of naming {name[0]}"
    if re.match(r"core/(?!measure/)\w+/", path):
        for name in re.finditer(r"\blowdist_measure\b", code):
            yield name.start(), "a solver must not use the code that checks it"


def nested_conditionals(code: str) -> Iterator[Fault]:
    # For each open bracket, whether a conditional expression is under way in it.
    under_way = [False]
    for token in re.finditer(r"[?,;()\[\]{}]|^#", code, re.MULTILINE):
        if token[0] == "?":
            if any(under_way):
                yield token.start(), "a ?: inside another: use an if, or name a value"
            under_way[-1] = True
        elif token[0] in "([{":
            under_way.append(False)
        elif token[0] in ")]}" and len(under_way) > 1:
            under_way.pop()
        else:
            under_way[-1] = False


def faults(path: str, text: str) -> list[str]:
    code = COMMENT_OR_LITERAL.sub(lambda found: " " * len(found[0]), text)
    found = list(nested_conditionals(code))
    if path.startswith(LAYERS):
        found += [*wrong_includes(path, text), *wrong_names(path, code)]
    return [f"{path}:{text.count(chr(10), 0, at) + 1}: {what}" for at, what in sorted(found)]


def main(paths: list[str]) -> int:
    found = [fault for path in paths for fault in faults(path, Path(path).read_text())]
    for fault in found:
        print(fault, file=sys.stderr)
    return 1 if found else 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
