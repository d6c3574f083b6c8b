"""Measures the HTTP service. docs/operations.md has the method."""

from __future__ import annotations

import http.client
import json
import re
import statistics
import tempfile
import time
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, closing, contextmanager
from dataclasses import dataclass
from pathlib import Path

import report
import service_load as load
from postgres import Postgres
from process import Process
from relay import Relay
from report import figure
from workloads import hard

ROUNDS, ROUND_SECONDS, WORKER_JOBS = 3, 2, 12
Row = tuple[str, str]  # what, and as measured


@dataclass
class Bench:
    lowdist: Path
    folder: Path
    cores: int

    @contextmanager
    def run(self, command: str, *flags: object) -> Iterator[Process]:
        process = Process(self.lowdist, command, flags, self.folder)
        try:
            yield process
        finally:
            process.stop()


def megabytes(process: Process, field: str) -> float:
    status = Path(f"/proc/{process.pid}/status").read_text()
    return int(re.findall(rf"{field}:\s*(\d+) kB", status)[0]) * 1024 / 1e6


def compare(what: str, ours: Callable[[], float], peer: Callable[[], float]) -> Row:
    """Medians of rounds that take turns."""
    rounds = [(ours(), peer()) for _ in range(ROUNDS)]
    our_rate, peer_rate = (statistics.median(rates) for rates in zip(*rounds, strict=True))
    ratio = our_rate / peer_rate
    measured = f"{figure(our_rate)} to {figure(peer_rate)} a second: {ratio:.2f}"
    return what, measured


def health(bench: Bench) -> Row:
    with bench.run("serve") as server, load.nginx(bench.folder) as peer:
        return compare(
            "`/healthz` to one nginx worker",
            lambda: load.request_rate(f"{server.api.url}/healthz", ROUND_SECONDS),
            lambda: load.request_rate(f"{peer}/healthz", ROUND_SECONDS),
        )


def tiny(bench: Bench) -> Row:
    with bench.run("serve") as server:
        return compare(
            "Tiny jobs, stored, solved and answered, to SQLite's single commits",
            lambda: load.tiny_job_rate(server.api.url, ROUND_SECONDS, bench.folder),
            lambda: load.single_commit_rate(ROUND_SECONDS, bench.folder),
        )


def postgres(bench: Bench) -> Row:
    with (
        Postgres(fsync=True, tcp=True) as database,
        bench.run("serve", "--store", database.new_store()) as server,
        bench.run("serve") as peer,
    ):
        return compare(
            "Tiny jobs on PostgreSQL to those on SQLite",
            lambda: load.tiny_job_rate(server.api.url, ROUND_SECONDS, bench.folder),
            lambda: load.tiny_job_rate(peer.api.url, ROUND_SECONDS, bench.folder),
        )


def delayed(bench: Bench) -> Row:
    with (
        Postgres(fsync=True) as database,
        Relay(database, delay=0.002) as line,
        bench.run("serve", "--store", line.url(database.new_store())) as server,
    ):
        rate = statistics.median(
            load.tiny_job_rate(server.api.url, ROUND_SECONDS, bench.folder) for _ in range(ROUNDS)
        )
        trips = line.turns / server.api.metric("jobs_submitted_total")
    what = "Tiny jobs on PostgreSQL with 2 ms more for each round trip"
    return what, f"{figure(rate)} a second, at {trips:.1f} round trips a job"


def workers(bench: Bench) -> Row:
    graph = hard()

    def solve(server: Process) -> str:
        """Without the tests' check against the spec, which would be most of the time."""
        with closing(
            server.api.send("POST", "/v1/jobs", graph, work_limit=200_000, wait=100)
        ) as link:
            return json.load(link.getresponse())["result"]["stopped_by"]

    def job_rate(server: Process, store: str, count: int) -> float:
        with ExitStack() as stack:
            for _ in range(count):
                stack.enter_context(bench.run("worker", "--store", store, "--workers", 1))
            start = time.monotonic()
            with ThreadPoolExecutor(WORKER_JOBS) as threads:
                stops = set(threads.map(solve, [server] * WORKER_JOBS))
            assert stops == {"work_limit"}
            return WORKER_JOBS / (time.monotonic() - start)

    with Postgres(fsync=True) as database:
        store = database.new_store()
        with bench.run("serve", "--store", store, "--workers", 0) as server:
            return compare(
                "Jobs of two one-thread worker processes to those of one, on PostgreSQL",
                lambda: job_rate(server, store, 2),
                lambda: job_rate(server, store, 1),
            )


def latency(bench: Bench) -> Row:
    file = bench.folder / "large.txt"
    load.write_grid(file, 1000, 1_000_000, 25)
    assert file.stat().st_size >= 100e6
    times = []
    with bench.run("serve") as server:
        busy = [server.api.enqueue(hard(), time_limit=600) for _ in range(bench.cores)]
        server.api.await_result(busy[-1])
        with closing(http.client.HTTPConnection(server.api.url.removeprefix("http://"))) as link:
            for _ in range(ROUNDS):
                uploading = load.upload(server.api.url, file, "")
                while uploading.poll() is None:
                    start = time.monotonic()
                    link.request("GET", f"/v1/jobs/{busy[0]}")
                    body = link.getresponse().read()
                    times.append(1000 * (time.monotonic() - start))
                    assert json.loads(body)["status"] == "running"
                    time.sleep(0.005)
                assert uploading.returncode == 0
    slow = statistics.quantiles(times, n=100)[-1]
    what = "99 in 100 status requests, with every worker busy and 100 MB being read"
    measured = f"{slow:.1f} ms (the slowest of {len(times):,}: {max(times):.1f} ms)"
    return what, measured


def memory(bench: Bench) -> Row:
    sizes = []
    with bench.run("serve") as server:
        while server.api.metric("jobs_submitted_total") < 100_000:
            load.tiny_job_rate(server.api.url, 1, bench.folder)
            sizes.append(megabytes(server, "VmRSS"))
    third = len(sizes) // 3
    first, middle, last = map(
        statistics.median, (sizes[:third], sizes[third:-third], sizes[-third:])
    )
    what = "Resident memory in each third of 100,000 jobs (medians)"
    return what, f"{first:.1f}, {middle:.1f} and {last:.1f} MB"


def million(bench: Bench) -> Row:
    peaks = []
    for width in (4, 1000):
        file = bench.folder / f"grid{width}.txt"
        load.write_grid(file, width, 1_000_000, 1)
        with bench.run("serve", "--store", f"grid{width}.db") as server:
            assert load.upload(server.api.url, file, "wait=600").wait() == 0
            peaks.append(megabytes(server, "VmHWM"))
        assert len(json.loads(Path(f"{file}.answer").read_bytes())["result"]["embedding"]) == 10**6
    what = "Peak memory for a million vertices: a grid 4 wide, and one 1,000 wide"
    return what, f"{peaks[0]:.0f} and {peaks[1]:.0f} MB"


def main() -> None:
    every = (health, tiny, postgres, delayed, workers, latency, memory, million)
    parts = {part.__name__: part for part in every}
    parser = report.common_options(__doc__)
    parser.add_argument("--only", nargs="+", choices=parts, default=list(parts))
    options = parser.parse_args()
    report.use_cores(options.cores)
    rows = []
    for name in options.only:
        with tempfile.TemporaryDirectory(dir=options.out) as folder:
            bench = Bench(options.lowdist.resolve(), Path(folder).resolve(), options.cores)
            rows.append(parts[name](bench))
    text = report.table([f"On {report.hardware()}", "Measured"], rows)
    print(text)
    (options.out / "service.md").write_text(text)
    if options.docs:
        report.replace_section(report.BENCHMARKS_PAGE.with_name("operations.md"), "service", text)


if __name__ == "__main__":
    main()
