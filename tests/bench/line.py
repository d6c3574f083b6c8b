"""Runs lowdist and its peers on embedding into the line. docs/benchmarks.md has the method."""

from __future__ import annotations

import argparse
import csv
import sys
import time
from collections.abc import Iterator, Sequence
from dataclasses import asdict
from fnmatch import fnmatchcase
from fractions import Fraction
from pathlib import Path

import line_report
import report
from check import WrongAnswer
from families import generate
from graphs import Graph
from line_report import Row
from line_solvers import EXACT_PEERS, SOLVERS, Instance, Run, Terms, run
from saved import Saved, digest

HERE = Path(__file__).resolve().parent
PEER_SOURCES = ["../requirements-bench.txt", "metric.py", "sat.py", "limited.py"]
PEER_SOURCES += ["line_cpsat.py", "line_sat.py", "line_orders.py", "line_solvers.py"]
GENERATED = {
    "grid4": (24, 80, 1000),
    "chords": (30, 100, 1000),
    "thin": (20, 50, 500),
    "ladder": (20, 40),
    "knot": (30, 100, 1000),
    "square": (16, 25, 49, 400),
    "tree": (20, 40, 80, 500),
    "sparse": (16, 24, 32, 64, 300),
    "points": (8, 12, 16, 24),
}


def corpus_rows(corpus: Path) -> list[Row]:
    folder = corpus / "graphs" if (corpus / "graphs").is_dir() else corpus
    rows = {path.stem: Row(path.stem, Graph.read(path)) for path in folder.glob("*.txt")}
    if not rows:
        raise SystemExit(f"{folder} has no edge lists named *.txt")
    if (corpus / "reference.tsv").exists():
        with (corpus / "reference.tsv").open(newline="") as file:
            for entry in csv.DictReader(file, delimiter="\t"):
                if row := rows.get(entry["name"]):
                    row.runs["reference"] = Run(Fraction(entry["lower"]), Fraction(entry["upper"]))
                    row.best_peer = Fraction(entry["best_peer"]) if entry.get("best_peer") else None
    return list(rows.values())


def chosen_rows(options: argparse.Namespace) -> list[Row]:
    if options.corpus:
        rows = corpus_rows(options.corpus)
    else:
        rows = [Row(f"{f}_{n}", generate(f, n)) for f, sizes in GENERATED.items() for n in sizes]
    rows = [
        row
        for row in rows
        if row.graph.size <= options.max_vertices
        and any(fnmatchcase(row.name, pattern) for pattern in options.graphs.split(","))
    ]
    if not rows:
        raise SystemExit("no graph passes --graphs and --max-vertices")
    return sorted(rows, key=lambda row: (row.graph.size, row.name))


class SavedRuns:
    """A new build of lowdist leaves the peers' runs good."""

    def __init__(self, folder: Path, terms: Terms) -> None:
        self._folder = folder
        self._setting = terms.seconds, report.hardware()
        self._peers = digest(*(HERE / name for name in PEER_SOURCES))
        self._lowdist = digest(terms.lowdist)

    def _file(self, solver: str, row: Row) -> Saved:
        program = self._lowdist if solver == "lowdist" else self._peers
        return Saved(self._folder, f"{row.name}.{solver}", row.graph.digest, self._setting, program)

    def load(self, solver: str, row: Row) -> None:
        if saved := self._file(solver, row).load():
            bounds = {key: saved[key] and Fraction(saved[key]) for key in ("lower", "upper")}
            row.runs[solver] = Run(**saved | bounds)

    def save(self, solver: str, row: Row) -> None:
        self._file(solver, row).store(asdict(row.runs[solver]))


def missing_runs(rows: Sequence[Row], options: argparse.Namespace) -> Iterator[tuple[Row, str]]:
    """The exact peers go last and from the smallest graph up, so a cut loses the least."""
    for exact in (False, True):
        for row in rows:
            for solver in options.solvers:
                skipped = exact and row.graph.size > options.peer_max_vertices
                if (solver in EXACT_PEERS) == exact and solver not in row.runs and not skipped:
                    yield row, solver


def run_missing(rows: Sequence[Row], terms: Terms, options: argparse.Namespace) -> list[str]:
    """Returns the answers that failed the check."""
    saved = SavedRuns(options.out / "line-runs", terms)
    for row in () if options.fresh else rows:
        for solver in SOLVERS:
            saved.load(solver, row)
    faults = []
    began = time.monotonic()
    instance = None
    try:
        for row, solver in missing_runs(rows, options):
            if time.monotonic() - began >= options.stop_after:
                break
            if instance is None or instance.graph is not row.graph:
                instance = Instance(row.graph)
            try:
                row.runs[solver] = run(solver, instance, terms)
            except WrongAnswer as error:
                faults.append(f"{row.name}: {solver}: {error}")
                continue
            saved.save(solver, row)
            outcome = line_report.cell(row.runs[solver]).replace("**", "")
            print(f"{row.name:24}{solver:10}{outcome}", file=sys.stderr)
    except KeyboardInterrupt:
        print("Interrupted: the same command goes on from here.", file=sys.stderr)
    return faults


def parse_options() -> argparse.Namespace:
    parser = report.common_options(__doc__)
    add = parser.add_argument
    every = {"type": int, "default": sys.maxsize, "metavar": "N"}
    add("--corpus", type=Path, help="a folder of edge lists; by default, generated families")
    add("--time-limit", type=float, default=10.0, metavar="S", help="for each run; 10")
    add("--solvers", default=",".join(SOLVERS), help="some of %(default)s")
    add("--graphs", default="*", help="patterns for names, as in 'dwt_*,karate'")
    add("--max-vertices", **every, help="leave larger graphs out")
    add("--peer-max-vertices", **every, help="do not run CP-SAT and CaDiCaL on larger graphs")
    options = parser.parse_args()
    options.solvers = options.solvers.split(",")
    if not set(options.solvers) <= set(SOLVERS):
        parser.error(f"--solvers takes some of {','.join(SOLVERS)}")
    if options.time_limit <= 0:
        parser.error("--time-limit must be positive")
    return options


def main() -> None:
    options = parse_options()
    report.use_cores(options.cores)
    terms = Terms(options.time_limit, options.cores, options.lowdist.resolve())
    rows = chosen_rows(options)
    faults = run_missing(rows, terms, options) + line_report.contradictions(rows)
    summary, table = line_report.summary(rows, terms), line_report.full_table(rows)
    (options.out / "line.md").write_text(f"{summary}\n![](line.svg)\n\n{table}")
    line_report.plot(rows, terms, options.out / "line.svg")
    print(f"\n{table}\n{summary}\n{line_report.against_reference(rows)}")
    print(f"Written to {options.out}/line.md and line.svg")
    if faults:
        raise SystemExit("\n".join(f"WRONG {fault}" for fault in faults))
    if options.docs:
        report.replace_section(report.BENCHMARKS_PAGE, "line summary", summary)
        report.replace_section(report.BENCHMARKS_PAGE, "line table", table)
        line_report.plot(rows, terms, report.BENCHMARKS_PAGE.with_name("proved.svg"))


if __name__ == "__main__":
    main()
