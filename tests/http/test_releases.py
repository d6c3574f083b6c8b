"""The two promises: what a release stored opens whole, and what was written for it still works.

Each folder of tests/releases is a recording of one release, made by record.py there.
"""

import csv
import gzip
import json
import secrets
import subprocess
from fractions import Fraction
from pathlib import Path

import pytest
import spec
from postgres import psql, restore
from replay import KEYS, compile_caller, names_of, run_command, send, views_of

ROOT = Path(__file__).resolve().parents[2]
RELEASES = sorted(path.parent for path in (ROOT / "tests" / "releases").glob("*/calls.json"))
PROSE = {"reason", "detail", "title"}
# What differs from run to run, or between equally good answers.
CHANCE = {"id", "created_at", "started_at", "finished_at", "seconds", "next", "version"}
CHANCE |= {"embedding", "worst_pair", "most_contracted_pair", "obstruction", "circumference"}
CHANCE |= {"host_scale", "host_scale_exact"}
# Of unfinished jobs. 0.1.0 had stored false bounds for the first three.
TRUE_OPTIMA = {
    "false optimal": "43/10",
    "false optimal, work limit": "365/93",
    "false infeasible": "43/10",
    "queued cycle": "43/10",
    "queued host": "5",
    "queued line": "5",
}


@pytest.fixture(params=RELEASES, ids=lambda path: path.name)
def release(request) -> Path:
    return request.param


@pytest.fixture
def calls(release) -> dict:
    return json.loads((release / "calls.json").read_text())


def assert_kept(old, new, free=frozenset(), exact=True, where=""):
    """`new` may have more fields and warnings. Under the `free` names only the shape counts."""
    if isinstance(old, dict):
        for name, value in old.items():
            assert isinstance(new, dict) and name in new, f"{where}.{name} is gone"
            member = new[name]
            if name == "warnings":
                member = [w for w in member if w["code"] in {each["code"] for each in value}]
            assert_kept(value, member, free, exact and name not in free, f"{where}.{name}")
    elif isinstance(old, list):
        assert isinstance(new, list) and (len(old) == len(new) or not exact), where
        for index, (before, now) in enumerate(zip(old, new, strict=False)):
            assert_kept(before, now, free, exact, f"{where}[{index}]")
    elif exact:
        assert old == new, where
    else:
        assert old is None or new is not None, where
        assert old is None or isinstance(old, str) == isinstance(new, str), where


def rows(table: str | None) -> list[dict]:
    return list(csv.DictReader((table or "").splitlines()))


@pytest.fixture(params=["sqlite", "postgresql"])
def open_store(request, release, start, tmp_path):
    """Serves a copy of the release's store. Gives the client, and what the release answered."""

    def unpacked(name):
        return gzip.decompress((release / f"{name}.gz").read_bytes())

    if request.param == "sqlite":
        store = tmp_path / "released.db"
        store.write_bytes(unpacked("sqlite.db"))
    else:
        postgres, database = request.getfixturevalue("postgres"), f"released{secrets.token_hex(4)}"
        psql(postgres.url(), f"CREATE DATABASE {database}")
        store = postgres.url(database)
        restore(store, unpacked("postgresql.sql"))
    (tmp_path / "keys").write_text("\n".join(KEYS))

    def serve(*flags):
        server = start("--store", store, "--api-keys-file", "keys", "--retention", "36500d", *flags)
        return server.api, json.loads(unpacked(f"{request.param}.json"))

    return serve


def changing_fields(job: dict) -> set[str]:
    """A running job's lease has lapsed, so it is handed back at some moment."""
    lapsed = job["status"] == "running"
    return PROSE | ({"status", "stopped_by", "finished_at"} if lapsed else set())


def test_every_stored_job_opens_whole(open_store):
    api, recorded = open_store("--workers", 0)
    statuses = {job["views"]["job"]["status"] for job in recorded["jobs"].values()}
    assert statuses == {"queued", "running", "succeeded", "cancelled", "failed"}
    for name, job in recorded["jobs"].items():
        owner, old = api.with_key(job["key"]), job["views"]
        new = views_of(owner, job["id"])
        assert_kept(old["job"], new["job"], changing_fields(old["job"]), where=name)
        assert_kept(old["graph"], new["graph"], where=name)
        assert_kept(rows(old["csv"]), rows(new["csv"]), where=name)
        picture = owner.get(f"/v1/jobs/{job['id']}/result", format="svg")
        assert picture.status == (409 if old["csv"] is None else 200), name
        assert send(owner, job["request"]).json["id"] == job["id"], "its Idempotency-Key holds"
        stranger = api.with_key(next(key for key in KEYS if key != job["key"]))
        assert stranger.get(f"/v1/jobs/{job['id']}").status == 404
    for key, old in recorded["lists"].items():
        listed = api.with_key(key).get("/v1/jobs", limit=100).json["jobs"]
        for before, now in zip(old["jobs"], listed, strict=True):
            assert_kept(before, now, changing_fields(before))


def test_unfinished_jobs_end_and_no_false_bound_survives(open_store):
    api, recorded = open_store("--max-time", 1, "--workers", 2)
    for name, job in recorded["jobs"].items():
        old = job["views"]["job"]
        if old["finished_at"] is not None:
            continue
        new = api.with_key(job["key"]).job(job["id"], wait=100)
        assert new["status"] == ("cancelled" if name == "cancel requested" else "succeeded"), name
        assert new["created_at"] == old["created_at"]
        before, now = old["result"], new["result"]
        if before and before["distortion_exact"]:
            assert Fraction(now["distortion_exact"]) <= Fraction(before["distortion_exact"]), name
        if name in TRUE_OPTIMA:
            assert now["outcome"] in ("optimal", "feasible"), name
            assert now["distortion_exact"] == TRUE_OPTIMA[name], name
            assert Fraction(now["lower_bound_exact"]) <= Fraction(TRUE_OPTIMA[name]), name
        if name == "running line":
            assert Fraction(now["lower_bound_exact"]) >= Fraction(before["lower_bound_exact"])
    assert TRUE_OPTIMA.keys() <= recorded["jobs"].keys()


def test_its_ended_jobs_can_be_continued_but_not_from_a_false_bound(open_store):
    api, recorded = open_store("--max-time", 1, "--workers", 2)
    for name, job in recorded["jobs"].items():
        old, owner = job["views"]["job"], api.with_key(job["key"])
        if old["finished_at"] is None:
            continue
        address = f"/v1/jobs/{job['id']}/continue"
        new = owner.post(address, work_limit=1, name=name, wait=100).json
        assert (new["status"], new["continues"]) == ("succeeded", job["id"]), name
        assert (new["graph"], new.get("host")) == (old["graph"], old.get("host")), name
        assert [entry["id"] for entry in owner.get("/v1/jobs", name=name).json["jobs"]] == [
            new["id"]
        ]
        before, now = old["result"] or {}, new["result"]
        if before.get("distortion_exact"):
            assert Fraction(now["distortion_exact"]) <= Fraction(before["distortion_exact"]), name
        if before and "host" not in old and old["options"].get("host") != "cycle":
            assert Fraction(now["lower_bound_exact"]) >= Fraction(before["lower_bound_exact"]), name
        if name == "cycle, false proof":
            assert now["lower_bound"] < before["lower_bound"]
            best = owner.post(f"/v1/jobs/{new['id']}/continue", wait=100).json["result"]
            assert best["lower_bound"] <= best["distortion"] < before["lower_bound"]
        stranger = api.with_key(next(key for key in KEYS if key != job["key"]))
        assert stranger.post(address).problem == (404, "job_not_found")


def test_the_upgrade_note_lists_the_jobs_to_solve_again(open_store):
    api, recorded = open_store("--workers", 0)
    note = (ROOT / "docs" / "operations.md").read_text().partition("### Upgrading")[2]
    script = note.split("```")[1].removeprefix("sh").replace("limit=100", "limit=7")
    script = script.replace("localhost:8080", api.url)
    listed = set()
    for key in KEYS:
        keyed = script.replace("curl ", f"curl -H 'Authorization: Bearer {key}' ")
        listed |= set(subprocess.check_output(["bash", "-c", keyed], text=True).split())
    names = {name for name, job in recorded["jobs"].items() if job["id"] in listed}
    assert {"cycle", "cycle, false proof", "host, crash", "tree, free scale"} <= names
    assert not names & {"line", "cycle, components", "queued cycle", "queued host"}


def test_its_requests_get_the_same_answers(calls, start):
    api, job_id = start().api, ""
    for number, call in enumerate(calls["requests"]):
        answer = send(api, call["request"], job_id)
        job_id = answer.headers.get("Location", job_id).rpartition("/")[2]
        where = f"request {number}"
        kind = answer.headers.get_content_type()
        assert (answer.status, kind) == (call["status"], call["type"]), where
        if kind.endswith("json"):
            free = PROSE | CHANCE | set(call["request"].get("free", []))
            assert_kept(call["body"], answer.json, free, where=where)
        elif kind == "text/csv":
            assert_kept(rows(call["body"]), rows(answer.text), exact=False, where=where)


def test_its_commands_give_the_same_output(calls, lowdist, tmp_path):
    for command in calls["commands"]:
        done = run_command(lowdist, command["words"], calls["files"], tmp_path)
        free = PROSE | CHANCE | set(command.get("free", []))
        old = {"exit": command["exit"], "output": command["output"]}
        assert_kept(old, done, free, where=command["words"])


def test_none_of_its_names_is_gone(calls, lowdist, api):
    assert set(calls["names"]) - names_of(lowdist, api, spec.SPEC) == set()


def test_a_caller_of_its_header_builds_and_runs(release, lowdist, tmp_path):
    caller = compile_caller(release / "caller.c", ROOT / "core", Path(lowdist).parent, tmp_path)
    subprocess.run(caller, check=True)


@pytest.mark.parametrize(
    "new",
    [{"a": 1}, {"a": 2, "b": [1]}, {"a": 1, "b": []}, {"a": 1, "b": ["1"]}, {"a": 1, "b": None}],
)
def test_the_comparison_sees_a_loss(new):
    assert_kept({"a": 1, "b": [1]}, {"a": 1, "b": [1], "added": 0})
    with pytest.raises(AssertionError):
        assert_kept({"a": 1, "b": [1]}, new)
