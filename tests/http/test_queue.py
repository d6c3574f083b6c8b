"""Who is served next, and what a job's lost attempts cost it."""

import signal
from concurrent.futures import ThreadPoolExecutor

import pytest
from client import eventually
from database import sql
from workloads import IDLE, STAR, hard


@pytest.fixture
def serve_keys(start, store, tmp_path):
    """Starts a server without workers, and gives a client for each of three keys."""
    (tmp_path / "keys").write_text("ann\nbob\ncy\n")

    def serve(*flags):
        api = start("--store", store, "--workers", 0, "--api-keys-file", "keys", *flags).api
        return [api.with_key(key) for key in ("ann", "bob", "cy")]

    return serve


def starts_of(worker, count: int) -> list[str]:
    eventually(lambda: len(worker.log("job_started")) >= count)
    return [entry["job_id"] for entry in worker.log("job_started")]


def test_one_keys_many_jobs_do_not_hold_up_anothers(start, store, serve_keys):
    ann, bob, cy = serve_keys()
    many = [ann.enqueue(STAR) for _ in range(60)]
    few = [bob.enqueue(STAR), cy.enqueue(STAR)]
    started = starts_of(start("--store", store, "--workers", 1, command="worker"), 62)
    assert started == [many[0], *few, *many[1:]]


def test_the_key_that_has_had_least_goes_first_in_any_process(start, store, serve_keys):
    ann, bob, cy = serve_keys()
    worker = start("--store", store, "--workers", 1, command="worker")
    ann.solve(hard(), time_limit=1)
    bob.solve(STAR)
    worker.stop()
    queued = [
        [key.enqueue(STAR) for _ in range(count)] for key, count in [(ann, 2), (bob, 3), (cy, 1)]
    ]
    started = starts_of(start("--store", store, "--workers", 1, command="worker"), 6)
    assert started == queued[2] + queued[1] + queued[0]


def test_running_jobs_count_and_free_workers_are_all_used(start_faulty, store, serve_keys):
    ann, bob, _ = serve_keys()
    many = [ann.enqueue(STAR, seed=IDLE) for _ in range(5)]
    starts_of(start_faulty("--store", store, "--workers", 1, command="worker"), 1)
    one = bob.enqueue(STAR, seed=IDLE)
    assert starts_of(start_faulty("--store", store, "--workers", 1, command="worker"), 1) == [one]
    other = bob.enqueue(STAR, seed=IDLE)
    started = starts_of(start_faulty("--store", store, "--workers", 4, command="worker"), 4)
    assert sorted(started) == sorted([other, *many[1:4]])


def test_each_keys_part_of_the_queue_is_limited(serve_keys):
    ann, bob, _ = serve_keys("--max-queued-per-key", 3)
    key = {"Idempotency-Key": "first"}
    first = ann.enqueue(STAR, headers=key)
    with ThreadPoolExecutor(8) as threads:
        answers = sorted(threads.map(ann.submit, [STAR] * 16), key=lambda answer: answer.status)
    assert [answer.status for answer in answers] == [202] * 2 + [429] * 14
    refusal = answers[-1]
    assert refusal.json["code"] == "queue_full" and "Retry-After" in refusal.headers
    assert "--max-queued-per-key" in refusal.json["detail"]
    assert (bob.submit(STAR).status, ann.enqueue(STAR, headers=key)) == (202, first)
    ann.post(f"/v1/jobs/{first}/cancel")
    assert ann.submit(STAR).status == 202


def test_a_long_queue_is_counted_in_full(start, tmp_path):
    store = str(tmp_path / "jobs.db")
    api = start("--store", store, "--workers", 0, "--lease", 0.5).api
    numbers = "WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < 100007)"
    insert = "INSERT INTO lowdist_jobs (id, owner, status, created_at, task_size)"
    sql(store, f"{numbers} {insert} SELECT i, '', 0, 1, 1 FROM n")
    eventually(lambda: api.metric("jobs_queued") == 100_007)


def test_a_process_of_the_release_sees_no_lease_run_out(start_faulty, store):
    """One may still run during an upgrade. It takes back whatever this query of its own finds."""
    api = start_faulty("--store", store, "--lease", 0.2).api
    api.enqueue(STAR, seed=IDLE)
    eventually(lambda: sql(store, "SELECT job FROM lowdist_leases WHERE spent_us > 400000"))
    now = "(SELECT max(lease_until) - 200 FROM lowdist_leases)"
    assert sql(store, f"SELECT id FROM lowdist_jobs WHERE status = 1 AND lease_until < {now}") == []


def end_worker(start, store, job_id: str, number: int, *flags):
    worker = start("--store", store, "--workers", 1, "--lease", 0.2, *flags, command="worker")
    worker.await_log("job_started", job_id=job_id)
    worker.signal(number)
    worker.popen.wait(30)


@pytest.mark.parametrize("told", ["server", "worker"])
def test_a_job_fails_when_it_has_lost_too_many_workers(start, store, told):
    flags = {"server": [], "worker": []} | {told: ["--max-attempts", 2]}
    server = start("--store", store, "--workers", 0, "--lease", 0.2, *flags["server"])
    job_id = server.api.enqueue(hard(), time_limit=600)
    for number in [signal.SIGTERM, signal.SIGKILL, signal.SIGTERM, signal.SIGTERM, signal.SIGKILL]:
        end_worker(start, store, job_id, number, *flags["worker"])
    job = server.api.job(job_id, wait=60)
    assert (job["status"], job["error"]["code"]) == ("failed", "too_many_attempts")
    assert job["result"]["embedding"], "it keeps what it had found"
    server.await_log("job_failed", job_id=job_id, code="too_many_attempts")
    assert server.api.metric('jobs_finished_total{status="failed"}') == 1


@pytest.mark.parametrize("number", [signal.SIGKILL, signal.SIGTERM])
def test_the_time_already_spent_counts_against_the_limit(start, store, number):
    api = start("--store", store, "--workers", 0, "--lease", 0.5).api
    job_id = api.enqueue(hard(), time_limit=600)
    worker = start("--store", store, "--workers", 1, "--lease", 0.5, command="worker")
    eventually(lambda: sql(store, "SELECT job FROM lowdist_leases WHERE spent_us > 300000"))
    worker.signal(number)
    worker.popen.wait(30)
    eventually(lambda: api.job(job_id)["status"] == "queued")
    assert int(sql(store, "SELECT spent_us FROM lowdist_jobs")[0]) > 300_000
    sql(store, "UPDATE lowdist_jobs SET spent_us = 599500000")  # as if it had run that long
    start("--store", store, "--lease", 0.5, command="worker")
    result = api.job(job_id, wait=60)["result"]
    assert result["stopped_by"] == "time_limit" and result["seconds"] > 599.5
    eventually(lambda: sql(store, "SELECT job FROM lowdist_leases") == [])
