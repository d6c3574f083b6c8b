"""The inputs on which version 0.1.0 gave a false proof, a false reason, or crashed."""

import json
from fractions import Fraction
from pathlib import Path

import pytest

FAULTS = Path(__file__).resolve().parents[1] / "soundness" / "faults"
CASES = [json.loads(line) for line in (FAULTS / "cases.jsonl").read_text().splitlines()]
CYCLE_CASES = [case for case in CASES if case["host"] == "cycle"]


def form_of(case: dict) -> dict:
    host = "cycle" if case["host"] == "cycle" else (FAULTS / case["host"]).read_bytes()
    return {"graph": (FAULTS / case["file"]).read_bytes(), "host": host}


@pytest.mark.parametrize("limit", [{}, {"work_limit": 10**9}], ids=["threads", "one thread"])
@pytest.mark.parametrize("case", CASES, ids=lambda case: case["file"])
def test_the_optimum_is_reached_and_nothing_below_it(api, case, limit):
    form, optimum = form_of(case), Fraction(case["optimum"])
    best = api.solve(form=form, **limit)
    assert (best["outcome"], best["distortion_exact"]) == ("optimal", case["optimum"])
    within = api.solve(form=form, max_distortion=optimum, **limit)
    assert within["outcome"] in ("feasible", "optimal")
    assert within["distortion_exact"] == case["optimum"]
    below = api.solve(form=form, max_distortion=optimum - Fraction(1, 10**6), **limit)
    assert below["outcome"] == "infeasible"


@pytest.mark.parametrize("case", CYCLE_CASES, ids=lambda case: case["file"])
def test_a_ring_as_host_gets_no_false_bound(api, case):
    """The ring's nodes are the places of a best layout, so it has the cycle's optimum."""
    form = form_of(case)
    best = api.solve(form=form)
    places = [entry["position"] for entry in best["embedding"]] + [best["circumference"]]
    count = len(places) - 1
    ring = "".join(f"n{i} n{(i + 1) % count} {places[i + 1] - places[i]}\n" for i in range(count))
    for seed in range(3):
        result = api.solve(form=form | {"host": ring.encode()}, seed=seed, work_limit=10**9)
        assert (result["outcome"], result["lower_bound_exact"]) == ("optimal", case["optimum"])


def warning_codes(answer: dict) -> list[str]:
    return [warning["code"] for warning in answer["warnings"]]


def test_components_on_the_cycle_get_a_warning_and_the_lines_reason(api):
    graph = (FAULTS / "ring10_plus_lone.col").read_text()
    job = api.submit(graph, host="cycle", wait=60).json
    assert (job["result"]["outcome"], job["result"]["distortion"]) == ("optimal", 9)
    assert warning_codes(job) == ["several_components"]
    assert "2 components" in job["warnings"][0]["detail"]
    reason = job["result"]["obstruction"]["reason"]
    assert "a line (" in reason and "components" in reason and "a cycle" not in reason
    measured = api.post("/v1/verify", {"graph": {"text": graph}, "embedding": job}).json
    assert (measured["distortion"], warning_codes(measured)) == (9, ["several_components"])

    assert warning_codes(api.submit(graph).json) == []
    alone = api.submit(graph.replace("p edge 11", "p edge 10"), host="cycle", wait=60).json
    assert (alone["result"]["distortion"], warning_codes(alone)) == (1, [])
