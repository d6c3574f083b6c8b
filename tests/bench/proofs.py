"""Solves with and without a proof, and checks it. docs/proofs.md has the method."""

from __future__ import annotations

import argparse
import json
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator, Sequence
from dataclasses import asdict, dataclass
from fnmatch import fnmatchcase
from fractions import Fraction
from pathlib import Path
from typing import Any

import report
from families import generate
from report import figure, geometric_mean
from saved import Saved, digest

PAGE = report.BENCHMARKS_PAGE.with_name("proofs.md")
HOSTS = {"line": "Line", "tree": "Tree", "dendrogram": "Dendrogram"}
THIN = "Thin graphs"
THIN_FAMILIES = ("grid4", "chords", "thin", "ladder", "knot")
GENERATED = {"points": (8, 12, 16, 24), "sparse": (16, 24, 32), "square": (16, 49), "tree": (40,)}
TIME_WITH_PROOF = 3  # times the limit without one


@dataclass(frozen=True)
class Case:
    name: str
    host: str
    group: str
    source: Path | tuple[str, int]  # a file, or a family and a size


@dataclass(frozen=True)
class Run:
    """Times are whole processes, but for those named `inner`. Only an optimum gets a proof."""

    optimal: bool
    plain: float
    plain_inner: float
    proving: float = 0
    proving_inner: float = 0
    checking: float = 0
    size: int = 0
    in_time: bool = False  # the optimum was proved and checked within the longer limit


def timed(*command: object) -> tuple[dict[str, Any], float]:
    began = time.perf_counter()
    done = subprocess.run(list(map(str, command)), capture_output=True, text=True, check=False)
    seconds = time.perf_counter() - began
    if done.returncode != 0:
        raise SystemExit(f"WRONG {' '.join(map(str, command))}: {done.stderr.splitlines()[-1:]}")
    return json.loads(done.stdout), seconds


def measure(lowdist: Path, graph: Path, host: str, limit: float, proof: Path) -> Run:
    solve = (lowdist, "solve", graph, "--format", "edge-list", "--host", host, "--time-limit")
    plain, plain_seconds = timed(*solve, limit)
    if plain["outcome"] != "optimal":
        return Run(False, plain_seconds, plain["seconds"])
    proved, proving = timed(*solve, TIME_WITH_PROOF * limit, "--proof", proof)
    times = plain_seconds, plain["seconds"], proving, proved["seconds"]
    if proved["proof"] is None:
        return Run(True, *times)
    verdict, checking = timed(lowdist, "check", graph, proof, "--format", "edge-list")
    bound = verdict["lower_bound_exact"]
    too_high = Fraction(bound) > Fraction(plain["distortion_exact"])
    if too_high or (verdict["host"], bound) != (host, proved["proof"]["lower_bound_exact"]):
        raise SystemExit(f"WRONG {graph}: the checker says {verdict}")
    whole = proved["outcome"] == "optimal" and bound == proved["lower_bound_exact"]
    in_time = whole and proving + checking <= TIME_WITH_PROOF * limit
    return Run(True, *times, checking, proof.stat().st_size, in_time)


def run_case(case: Case, options: argparse.Namespace) -> Run:
    content = digest(case.source) if isinstance(case.source, Path) else case.source
    setting = options.time_limit, report.hardware(), digest(options.lowdist)
    saved = Saved(options.out / "proof-runs", f"{case.name}.{case.host}", content, setting)
    if not options.fresh and (earlier := saved.load()):
        return Run(**earlier)
    with tempfile.TemporaryDirectory() as folder:
        graph = case.source if isinstance(case.source, Path) else Path(folder, "graph.txt")
        if not isinstance(case.source, Path):
            with graph.open("w") as out:
                generate(*case.source).write_edges(out)
        limit = options.time_limit * (2 if case.group == THIN else 1)
        run = measure(options.lowdist, graph, case.host, limit, Path(folder, "proof"))
    saved.store(asdict(run))
    return run


def all_cases(options: argparse.Namespace) -> Iterator[Case]:
    sources: dict[str, Path | tuple[str, int]]
    if options.corpus:
        folders = ("", "graphs", "matrices")
        sources = {p.stem: p for f in folders for p in sorted((options.corpus / f).glob("*.txt"))}
    else:
        sources = {f"{f}_{n}": (f, n) for f, sizes in GENERATED.items() for n in sizes}
    for host, group in HOSTS.items():
        yield from (Case(name, host, group, source) for name, source in sources.items())
    for family in THIN_FAMILIES if options.thin_size > 0 else ():
        yield Case(f"{family}_{options.thin_size}", "line", THIN, (family, options.thin_size))


def column(runs: Sequence[Run]) -> list[object]:
    optimal = [run for run in runs if run.optimal]
    proved = [run for run in optimal if run.size > 0]
    sizes = [run.size / 1000 for run in proved] or [0]
    return [
        len(runs),
        len(optimal),
        sum(run.in_time for run in optimal),
        figure(geometric_mean(run.proving / run.plain for run in optimal)),
        figure(geometric_mean(run.proving_inner / run.plain_inner for run in optimal)),
        figure(geometric_mean(run.checking / run.proving for run in proved), 2),
        figure(statistics.median(sizes), 2),
        figure(max(sizes), 2),
    ]


def summary(runs: dict[Case, Run], options: argparse.Namespace) -> str:
    rows = [
        "Inputs",
        "Optimal without a proof",
        "Of those, proved and checked in time",
        "Solving with a proof over without",
        "The same, inside the solver",
        "Checking over solving with a proof",
        "Median size, kB",
        "Largest size, kB",
    ]
    groups = list(dict.fromkeys(case.group for case in runs))
    columns = [column([r for c, r in runs.items() if c.group == group]) for group in groups]
    setting = f"On {report.hardware()}, with a limit of {figure(options.time_limit)} s."
    if THIN in groups:
        setting += f" Thin graphs have {options.thin_size:,} vertices."
    return f"{setting}\n\n" + report.table(["", *groups], zip(rows, *columns, strict=True))


def full_table(runs: dict[Case, Run]) -> str:
    header = ["Input", "Host", "Without, s", "With, s", "Checking, s", "Bytes", "In time"]
    rows = [
        [
            case.name,
            case.host,
            *map(figure, (run.plain, run.proving, run.checking)),
            f"{run.size:,}",
            "yes" if run.in_time else "NO",
        ]
        for case, run in runs.items()
        if run.optimal
    ]
    return report.table(header, rows)


def parse_options() -> argparse.Namespace:
    parser = report.common_options(__doc__, PAGE)
    add = parser.add_argument
    add("--corpus", type=Path, help="a folder of edge lists; by default, generated families")
    add("--time-limit", type=float, default=10.0, metavar="S", help="without a proof; 10")
    add("--graphs", default="*", help="patterns for names, as in 'dwt_*,karate'")
    add("--thin-size", type=int, default=1_000_000, metavar="N", help="0 leaves thin graphs out")
    return parser.parse_args()


def main() -> None:
    options = parse_options()
    report.use_cores(options.cores)
    began = time.monotonic()
    runs = {}
    for case in all_cases(options):
        is_chosen = any(fnmatchcase(case.name, pattern) for pattern in options.graphs.split(","))
        if is_chosen and time.monotonic() - began < options.stop_after:
            run = runs[case] = run_case(case, options)
            outcome = f"{run.size:,} bytes" if run.optimal else "not optimal"
            print(f"{case.name:28}{case.host:6}{outcome}", file=sys.stderr)
    if not runs:
        raise SystemExit("no input passes --graphs")
    figures, table = summary(runs, options), full_table(runs)
    (options.out / "proofs.md").write_text(f"{figures}\n{table}")
    print(f"\n{table}\n{figures}\nWritten to {options.out}/proofs.md")
    if options.docs:
        report.replace_section(PAGE, "proof figures", figures)


if __name__ == "__main__":
    main()
