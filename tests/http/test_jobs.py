"""The life of a job, on both stores."""

import gzip
from concurrent.futures import ThreadPoolExecutor

import pytest
from client import eventually
from workloads import STAR, hard, path

UNKNOWN = "a" * 26


def test_a_job_is_solved_shown_and_deleted(start, store):
    api = start("--store", store).api
    answer = api.submit(STAR, wait=60)
    job, address = answer.json, answer.headers["Location"]
    assert (answer.status, job["status"], job["result"]["distortion"]) == (200, "succeeded", 3)
    assert job["created_at"] <= job["started_at"] <= job["finished_at"]
    assert api.get(address).json == job
    assert api.get(f"{address}/result").json == job["result"]
    assert api.get(f"{address}/graph").json["edges"][0] == ["hub", "a", 1]
    assert api.post(f"{address}/cancel").json == job
    assert api.delete(address).status == 204
    assert api.get(address).problem == (404, "job_not_found")


def test_a_job_waits_for_a_worker(start, store):
    api = start("--store", store, "--workers", 0).api
    answer = api.submit(STAR, wait=0.1)
    job_id = answer.json["id"]
    assert (answer.status, answer.json["status"], answer.json["result"]) == (202, "queued", None)
    assert api.job(job_id, headers={"Prefer": "respond-async, wait=0.1"}) == answer.json
    assert api.get(f"/v1/jobs/{job_id}/result").problem == (409, "no_result")
    cancelled = api.post(f"/v1/jobs/{job_id}/cancel").json
    assert (cancelled["status"], cancelled["started_at"]) == ("cancelled", None)
    assert api.get(f"/v1/jobs/{job_id}/result").problem == (409, "no_result")


def test_cancel_keeps_the_best_result(start, store):
    api = start("--store", store).api
    job_id = api.enqueue(hard(), time_limit=600)
    running = api.await_result(job_id)
    assert (running["status"], running["result"]["stopped_by"]) == ("running", None)
    job = api.post(f"/v1/jobs/{job_id}/cancel").json
    assert (job["status"], job["result"]["stopped_by"]) == ("cancelled", "cancel")
    assert job["result"]["distortion"] <= running["result"]["distortion"]
    assert api.job(job_id) == job


def test_delete_frees_the_worker_and_tells_the_watchers(start, store):
    api = start("--store", store, "--workers", 1).api
    job_id = api.enqueue(hard(), time_limit=600)
    events = api.events(job_id)
    next(events)
    api.await_result(job_id)
    with ThreadPoolExecutor() as threads:
        waiting = threads.submit(api.get, f"/v1/jobs/{job_id}", wait=600)
        assert api.delete(f"/v1/jobs/{job_id}").status == 204
        assert waiting.result().problem == (404, "job_not_found")
    assert [*events][-1][1]["code"] == "job_not_found"
    assert api.solve(STAR)["distortion"] == 3


def test_events_show_closing_bounds_and_then_the_job(start, store):
    api = start("--store", store).api
    job_id = api.enqueue(hard(), time_limit=0.6)
    *progress, last = api.events(job_id)
    assert last == ("done", api.job(job_id))
    assert {name for name, _ in progress} == {"progress"}
    bounds = [
        (data["lower_bound"], data["distortion"]) for _, data in progress if data["distortion"]
    ]
    lower, upper = map(list, zip(*bounds, strict=True))
    assert lower == sorted(lower) and upper == sorted(upper, reverse=True)
    assert upper[-1] == last[1]["result"]["distortion"]
    assert [name for name, _ in api.events(job_id)] == ["progress", "done"]


def test_jobs_run_in_the_order_of_their_coming(start, store):
    api = start("--store", store, "--workers", 0).api
    ids = [api.enqueue(STAR) for _ in range(30)]
    worker = start("--store", store, "--workers", 1, command="worker")
    eventually(lambda: len(worker.log("job_finished")) == len(ids))
    assert [entry["job_id"] for entry in worker.log("job_started")] == ids


def test_quick_jobs_do_not_stay_claimed_behind_a_slow_one(start, store):
    api = start("--store", store, "--workers", 0).api
    for _ in range(40):
        api.enqueue(STAR)
    slow, behind = api.enqueue(hard(), time_limit=600), api.enqueue(STAR)
    start("--store", store, "--workers", 1, command="worker")
    api.await_result(slow)
    eventually(lambda: api.job(behind)["started_at"] is None)
    assert api.job(behind)["status"] == "queued"


def test_the_list_pages_newest_first(start, store):
    api = start("--store", store, "--workers", 0).api
    ids = [api.enqueue(STAR) for _ in range(7)][::-1]
    for job_id in ids[1:3]:
        api.post(f"/v1/jobs/{job_id}/cancel")

    def pages(**query):
        page = api.get("/v1/jobs", **query).json
        rest = pages(**query | {"cursor": page["next"]}) if page["next"] else []
        return [[job["id"] for job in page["jobs"]], *rest]

    assert pages(limit=3) == [ids[:3], ids[3:6], ids[6:]]
    assert pages(limit=7) == [ids]
    assert pages(status="cancelled", limit=1) == [[ids[1]], [ids[2]]]
    assert pages(status="succeeded") == [[]]
    start("--store", store, command="worker")
    eventually(lambda: pages(status="succeeded") == [ids[:1] + ids[3:]])
    assert "embedding" not in api.get("/v1/jobs").json["jobs"][0]["result"]


def test_a_large_job_comes_back_whole(start, store):
    api = start("--store", store).api
    size = 150_000  # its task and result each take several parts
    job = api.submit(gzip.compress(path(size).encode()), wait=100, time_limit=60).json
    assert len({entry["vertex"] for entry in job["result"]["embedding"]}) == size
    assert len(api.get(f"/v1/jobs/{job['id']}/graph").json["edges"]) == size - 1
    assert [*api.events(job["id"])][-1] == ("done", job)
    eventually(lambda: api.metric("http_upload_bytes") == api.metric("http_reply_bytes") == 0)


def test_a_retry_with_its_key_makes_no_second_job(start, store):
    first, second = (start("--store", store, "--workers", 0, "--max-queued", 2).api for _ in "12")
    key = {"Idempotency-Key": "order 'x'; --"}
    with ThreadPoolExecutor(8) as threads:
        answers = list(threads.map(lambda api: api.submit(STAR, headers=key), [first, second] * 8))
    assert len({answer.json["id"] for answer in answers}) == 1
    assert sum("Idempotent-Replayed" not in answer.headers for answer in answers) == 1
    assert first.submit(STAR + "a b", headers=key).problem == (422, "idempotency_conflict")
    assert first.submit(STAR, headers=key, seed=1).problem == (422, "idempotency_conflict")

    # Another boundary, order and wait, and a queue that is full by now, make no difference.
    key = {"Idempotency-Key": "form"}
    job_id = first.enqueue(form={"graph": STAR.encode(), "seed": 1}, headers=key)
    assert (
        second.enqueue(form={"seed": 1, "wait": 0, "graph": STAR.encode()}, headers=key) == job_id
    )
    assert len(first.get("/v1/jobs").json["jobs"]) == 2


def test_finished_jobs_expire_and_others_stay(start, store):
    api = start("--store", store, "--workers", 0, "--retention", 0.2, "--lease", 1).api
    waiting, ended = api.enqueue(STAR), api.enqueue(STAR, headers={"Idempotency-Key": "k"})
    api.post(f"/v1/jobs/{ended}/cancel")
    eventually(lambda: api.get(f"/v1/jobs/{ended}").status == 404)
    assert api.job(waiting)["status"] == "queued"
    assert api.enqueue(STAR, headers={"Idempotency-Key": "k"}) != ended


@pytest.mark.parametrize("job_id", [UNKNOWN, "short", "%27%20OR%201=1", "%ff" * 26])
def test_an_unknown_job_is_not_found_on_any_route(api, job_id):
    routes = [("GET", ""), ("DELETE", ""), ("POST", "/cancel"), ("POST", "/continue")]
    for method, rest in routes + [("GET", rest) for rest in ("/result", "/graph", "/events")]:
        assert api.request(method, f"/v1/jobs/{job_id}{rest}").problem == (404, "job_not_found")
