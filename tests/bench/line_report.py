"""The line benchmark's summary, table and plot."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from functools import partial
from importlib.metadata import version
from operator import attrgetter
from pathlib import Path

import matplotlib
from graphs import Graph
from line_orders import ORDERS
from line_solvers import EXACT_PEERS, SOLVERS, Run, Terms
from matplotlib.figure import Figure
from report import figure, geometric_mean, hardware, table
from sat import SOLVER_TITLE

TITLES = {
    "lowdist": "lowdist",
    "rcm": "RCM",
    "spectral": "Spectral",
    "scaling": "Scaling",
    "cp-sat": "CP-SAT",
    "cadical": "CaDiCaL",
}
COLOURS = {"lowdist": "#0072b2", "cp-sat": "#d55e00", "cadical": "#009e73"}
SMALL = 120
MEDIUM = range(200, 1301)
SHORTEST_TIME = 1e-5  # so that a ratio and a logarithmic axis can take every time


@dataclass
class Row:
    name: str
    graph: Graph
    runs: dict[str, Run] = field(default_factory=dict)  # a corpus's own bounds are "reference"
    best_peer: Fraction | None = None  # from the corpus

    def proved_by(self, solver: str) -> bool:
        return solver in self.runs and self.runs[solver].proved

    @property
    def best_order(self) -> Fraction | None:
        return min((self.runs[name].upper for name in ORDERS if name in self.runs), default=None)


def contradictions(rows: Sequence[Row]) -> list[str]:
    return [
        f"{row.name}: {a} has the lower bound {low.lower}, but {b} has an embedding of {high.upper}"
        for row in rows
        for a, low in row.runs.items()
        for b, high in row.runs.items()
        if low.lower and high.upper and low.lower > high.upper
    ]


def proved_count(rows: Sequence[Row], solver: str) -> str:
    ran = [row for row in rows if solver in row.runs]
    proved = sum(row.proved_by(solver) for row in ran)
    return "-" if not ran else str(proved) if len(ran) == len(rows) else f"{proved} of {len(ran)}"


def mean_gap(rows: Sequence[Row], solver: str) -> str:
    runs = [row.runs.get(solver, Run()) for row in rows]
    if not all(run.lower and run.upper for run in runs):
        return "-"
    return figure(geometric_mean(run.upper / run.lower for run in runs), 4)


def gain_over(peer: str, rows: Sequence[Row], solver: str) -> str:
    pairs = [(getattr(row, peer), row.runs.get(solver, Run()).upper) for row in rows]
    if not all(best and upper for best, upper in pairs):
        return "-"
    gains = [best / upper for best, upper in pairs]
    return f"{figure(geometric_mean(gains))}, at least {figure(min(gains))}"


def bounds_summary(rows: Sequence[Row]) -> str:
    small = [row for row in rows if row.graph.size <= SMALL]
    medium = [row for row in rows if row.graph.size in MEDIUM]
    largest = [row for row in rows if row.graph.size > MEDIUM[-1]]
    large = [row for row in rows if row.graph.size > SMALL]
    of_small = f"{len(small)} graphs of up to {SMALL} vertices"
    of_medium = f"{len(medium)} graphs of {MEDIUM[0]} to {MEDIUM[-1]:,} vertices"
    of_largest = f"{len(largest)} graphs above {MEDIUM[-1]:,} vertices"
    of_large = f"{len(large)} graphs above {SMALL} vertices"
    measures = [
        (f"Proved optimal, of {of_small}", proved_count, small),
        (f"Upper over lower bound, on {of_small}", mean_gap, small),
        (f"Upper over lower bound, on {of_medium}", mean_gap, medium),
        (f"Upper over lower bound, on {of_largest}", mean_gap, largest),
        (
            f"Distortion of the best SciPy order over ours, on {of_large}",
            partial(gain_over, "best_order"),
            large,
        ),
        (
            f"The corpus's `best_peer` over ours, on {of_large}",
            partial(gain_over, "best_peer"),
            large,
        ),
    ]
    lines = [[title, measure(group, "lowdist")] for title, measure, group in measures if group]
    return table(["", "lowdist"], [line for line in lines if line[1] != "-"])


def speedup(rows: Sequence[Row], peers: Sequence[str], clock: Callable[[Run], float]) -> str:
    ratios = [
        min(clock(row.runs[peer]) for peer in peers if row.proved_by(peer))
        / max(clock(row.runs["lowdist"]), SHORTEST_TIME)
        for row in rows
    ]
    return figure(geometric_mean(ratio for ratio in ratios if ratio > 0))


def speed_summary(rows: Sequence[Row]) -> str:
    if not any(peer in row.runs for row in rows for peer in EXACT_PEERS):
        return ""
    lines = []
    for peers in (EXACT_PEERS, *zip(EXACT_PEERS)):
        ran = [row for row in rows if any(peer in row.runs for peer in peers)]
        proved = [row for row in ran if any(map(row.proved_by, peers))]
        lines.append(
            [
                TITLES[peers[0]] if len(peers) == 1 else "The faster of the two",
                len(ran),
                len(proved),
                sum(row.proved_by("lowdist") for row in ran),
                sum(not row.proved_by("lowdist") for row in proved),
                speedup(proved, peers, attrgetter("seconds")),
                speedup(proved, peers, attrgetter("wall")),
            ]
        )
    header = ["Peer", "Graphs given", "Peer proves", "lowdist proves", "Only the peer proves"]
    return table([*header, "Peer's time over ours", "The same, wall clock"], lines)


def against_reference(rows: Sequence[Row]) -> str:
    pairs = {
        row.name: (row.runs["lowdist"], row.runs["reference"])
        for row in rows
        if {"lowdist", "reference"} <= row.runs.keys()
    }
    worse = [name for name, (a, b) in pairs.items() if a.lower < b.lower or a.upper > b.upper]
    if worse:
        return f"A bound is worse than the corpus's own on {', '.join(worse)}."
    return "No bound is worse than the corpus's own." if pairs else ""


def omissions(rows: Sequence[Row]) -> str:
    notes = []
    for solver in SOLVERS:
        ran = [row.graph.size for row in rows if solver in row.runs]
        missed = [row.graph.size for row in rows if solver not in row.runs]
        if missed and not ran:
            notes.append(f"{TITLES[solver]} was not run.")
        elif missed:
            notes.append(
                f"{TITLES[solver]} was not run on {len(missed)} of the graphs, "
                f"the smallest of which has {min(missed):,} vertices."
            )
    return " ".join(notes)


def summary(rows: Sequence[Row], terms: Terms) -> str:
    ours = [row for row in rows if "lowdist" in row.runs]
    parts = [
        f"{len(rows)} graphs, {terms.seconds:g} s a run on {hardware()}. OR-Tools "
        f"{version('ortools')}, {SOLVER_TITLE}, SciPy {version('scipy')}. {omissions(rows)}"
    ]
    if ours:
        parts += [bounds_summary(ours), speed_summary(ours)]
    return "\n\n".join(part.strip() for part in parts if part) + "\n"


def cell(run: Run | None) -> str:
    if run is None:
        return ""
    if run.upper is None:
        return "too large"
    if run.proved:
        return f"**{figure(run.upper, 4)}** in {figure(run.seconds, 2)} s"
    return " to ".join(figure(bound, 4) for bound in (run.lower, run.upper) if bound)


def full_table(rows: Sequence[Row]) -> str:
    solvers = ["lowdist", *EXACT_PEERS, *ORDERS]
    solvers = [solver for solver in solvers if any(solver in row.runs for row in rows)]
    return table(
        ["Graph", "Vertices", "Edges", *(TITLES[solver] for solver in solvers)],
        (
            [
                row.name + " (lengths)" * row.graph.weighted,
                f"{row.graph.size:,}",
                f"{len(row.graph.u):,}",
                *(cell(row.runs.get(solver)) for solver in solvers),
            ]
            for row in rows
        ),
    )


def plot(rows: Sequence[Row], terms: Terms, path: Path) -> None:
    """Solid lines cover the graphs that every exact solver was given, so that they compare."""
    solvers = [solver for solver in COLOURS if any(solver in row.runs for row in rows)]
    common = [row for row in rows if all(solver in row.runs for solver in solvers)]
    picture = Figure(figsize=(7.5, 4.2), layout="constrained")
    axes = picture.subplots()
    for solver in solvers:
        given = [row for row in rows if solver in row.runs]
        for group, style in [(common, "-")] + [(given, ":")] * (len(given) > len(common)):
            proofs = [row.runs[solver].seconds for row in group if row.proved_by(solver)]
            times = sorted(min(max(seconds, SHORTEST_TIME), terms.seconds) for seconds in proofs)
            axes.step(
                [SHORTEST_TIME, *times, terms.seconds],
                [*range(len(times) + 1), len(times)],
                style,
                where="post",
                color=COLOURS[solver],
                label=f"{TITLES[solver]}: {len(times)} of {len(group)}",
            )
    axes.set(xscale="log", xlim=(SHORTEST_TIME, terms.seconds), ylim=(0, None))
    axes.set(xlabel="Seconds of solving", ylabel="Graphs proved optimal")
    axes.xaxis.set_major_formatter(lambda seconds, _: figure(seconds))
    axes.yaxis.get_major_locator().set_params(integer=True)
    axes.grid(color="#e6e6e6")
    axes.spines[["top", "right"]].set_visible(False)
    if solvers:
        axes.legend(loc="upper left", frameon=False)
    with matplotlib.rc_context({"svg.fonttype": "none", "svg.hashsalt": "lowdist"}):
        picture.savefig(path, metadata={"Date": None, "Creator": None})
