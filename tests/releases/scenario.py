"""What record.py asks of a release. A recording holds its own copy, so this may grow."""

from pathlib import Path

from workloads import STAR, hard, path

ROOT = Path(__file__).resolve().parents[2]
FAULTS = ROOT / "tests" / "soundness" / "faults"
SAMPLES = sorted((ROOT / "tests" / "http" / "samples").iterdir())


def example(name: str) -> str:
    return (ROOT / "examples" / name).read_text()


def job(graph: str, host: str = "line", **options: object) -> dict:
    if host in ("line", "cycle"):
        return {"body": graph, "query": {"host": host, **options}}
    return {"files": {"graph": graph, "host": host}, "form": options}


def ring(size: int) -> str:
    return "".join(f"n{i} n{(i + 1) % size}\n" for i in range(size))


def fault(name: str) -> str:
    return (FAULTS / f"{name}.col").read_text()


TRAM, STRAINS = example("tram.csv"), example("strains.csv")
NAMES = 'from,to,weight\n"Zürich, HB",=1+1,0.25\n=1+1,007,1.5\n007,<b>東京</b>,0\n'
# A task above a megabyte is stored in several parts.
LONG_NAMES = "".join(f"{'x' * 900}{i} {'x' * 900}{i + 1}\n" for i in range(1300))

ENDED = {
    "line": job(TRAM),
    "line, feasible": job(TRAM, max_distortion=50),
    "line, infeasible": job(TRAM, max_distortion="5/2"),
    "line, time limit": job(hard(60), time_limit=0.05, seed=3),
    "line, unknown": job(hard(60), max_distortion=22, work_limit=1),
    "line, awkward names": job(NAMES, time_limit=5000),
    "line, several parts": job(LONG_NAMES),
    "cycle": job(example("colours.csv"), "cycle"),
    "cycle, components": job(fault("ring10_plus_lone"), "cycle"),
    "cycle, false proof": job(fault("false_optimal_1"), "cycle", work_limit=10**9),
    "tree, free scale": job(STRAINS, example("strains.nwk"), host_scale="free"),
    "grid, given scale": job(example("pipeline.dot"), example("grid.txt"), host_scale="3/2"),
    "host, too few nodes": job(STAR, path(3)),
    "host, too short": job(path(4), STAR),
    "host, no room": job(STAR, path(4)),
    "host, crash": job(fault("crash_1"), fault("crash_1.host"), work_limit=10**9),
} | {sample.name: job(sample.read_text()) for sample in SAMPLES}
OUT_OF_MEMORY = job(hard(60))
# Left as running, with the bounds that the release ended on.
MISJUDGED = {
    "false optimal": job(fault("false_optimal_2"), "cycle"),
    "false optimal, work limit": job(fault("false_optimal_1"), "cycle", work_limit=10**9),
    "false infeasible": job(fault("false_infeasible_1"), "cycle", max_distortion="43/10"),
}
LONG = {
    "line": job(hard(), time_limit=600),
    "cycle": job(hard(), "cycle", time_limit=600),
    "host": job(hard(), ring(300), host_scale="free", time_limit=600),
}
WAITING = {
    "queued line": job(TRAM),
    "queued cycle": job(fault("false_optimal_2"), "cycle", seed=1),
    "queued host": job(fault("crash_2"), fault("crash_2.host")),
}

# Where several answers are right, `free` names further fields whose values may change.
BOUNDS = ["distortion", "distortion_exact", "lower_bound", "lower_bound_exact"]
DECIDED = [*BOUNDS, "outcome", "stopped_by"]
WAIT = {"wait": 60}
TRIANGLE = {"edges": [["a", "b"], ["b", "c", 2.5], ["c", "a"]]}
MATRIX = {"matrix": [[0, 2, 3], [2, 0, 4], [3, 4, 0]], "vertices": ["p", "q", "r"]}
TABLE = "x,y,km,trips\na,b,1,4\nb,c,2,2\nc,a,2,1\n"
PLACES = [{"vertex": v, "position": p} for v, p in zip("abc", [0, 1, 3], strict=True)]


def get(route: str, headers: dict | None = None, **query: object) -> dict:
    return {"method": "GET", "path": route, "query": query, "headers": headers}


def solved(request: dict, free: list[str] | None = None) -> dict:
    return request | {"query": request.get("query", {}) | WAIT, "free": free or []}


def verify(**body: object) -> dict:
    return {"path": "/v1/verify", "body": body}


REQUESTS = [
    *(solved(job(sample.read_text())) for sample in SAMPLES),
    solved(job(TRAM, max_distortion=50), DECIDED),
    solved(job(TRAM, max_distortion="5/2"), BOUNDS),
    solved(job(hard(60), work_limit=50, seed=7), BOUNDS),
    solved(job(STAR, time_limit=5000)),
    solved(job(TABLE, format="edge-list", header="yes", weights="trips", invert=True)),
    solved(job("0 0 1\n0 0 1\n1 1 0\n", format="matrix", zeros="distance")),
    solved({"body": {"graph": TRIANGLE, "host": "cycle"}}),
    solved({"body": {"graph": MATRIX, "host": {"text": path(9)}, "host_scale": 2}}),
    solved(ENDED["tree, free scale"]),
    solved(job(STAR, TABLE + "a,d,1,1\n", host_format="edge-list", host_weights="km")),
    solved(ENDED["host, too few nodes"]),
    solved(ENDED["host, too short"]),
    {"body": STAR, "headers": {"Prefer": "wait=60", "Idempotency-Key": "once"}},
    {"body": STAR, "headers": {"Idempotency-Key": "once"}},
    {"body": TRAM, "headers": {"Idempotency-Key": "once"}},
    get("/v1/jobs/{id}", wait=1),
    get("/v1/jobs/{id}/result"),
    get("/v1/jobs/{id}/result", format="csv"),
    get("/v1/jobs/{id}/result", {"Accept": "image/svg+xml"}),
    get("/v1/jobs/{id}/graph"),
    get("/v1/jobs/{id}/events"),
    get("/v1/jobs", status="succeeded", limit=1),
    {"path": "/v1/jobs/{id}/cancel"},
    {"method": "DELETE", "path": "/v1/jobs/{id}"},
    get("/v1/jobs/{id}"),
    verify(graph=TRIANGLE, order=["b", "a", "c"]),
    verify(graph=TRIANGLE, embedding=PLACES),
    verify(graph=TRIANGLE, embedding=PLACES, host="cycle", circumference=4),
    verify(graph={"text": STRAINS}, host={"text": example("strains.nwk")}, host_scale="free"),
    job(STAR, timelimit=1),
    job(STAR, max_distortion=0.5),
    job("a b 1\nb c -1\n"),
    job(""),
    *(get(route) for route in ["/healthz", "/readyz", "/metrics", "/openapi.yaml", "/"]),
]

FILES = {"star.txt": STAR, "path.txt": path(9), "order.txt": "a\nhub\nb\nc\n", "table.csv": TABLE}
COMMANDS = [
    {"words": "solve star.txt --time-limit 5 --seed 1"},
    {"words": "solve - --host cycle --work-limit 100000 --format edge-list"},
    {"words": "solve star.txt --max-distortion 2", "free": BOUNDS},
    {"words": "solve table.csv --header yes --weights trips --invert --output best.json"},
    {"words": "verify table.csv --weights trips --invert --embedding best.json"},
    {"words": "solve star.txt --host path.txt --host-scale 3/2 --output best.csv"},
    {"words": "verify star.txt --order order.txt"},
    {"words": "reduce star.txt --distortion 2/1"},
    {"words": "solve missing.txt"},
]
