"""Jobs and requests that crash their process, which faults.c brings about."""

import itertools
import os
import signal
from pathlib import Path

import pytest
from client import eventually
from workloads import STAR, hard

SEGFAULT, ABORT, OVERFLOW_STACK, SEGFAULT_ON_HELPER, LOG_CORES = 9001, 9002, 9003, 9004, 9100


@pytest.mark.parametrize("fault", [SEGFAULT, ABORT, OVERFLOW_STACK, SEGFAULT_ON_HELPER])
def test_three_crashes_fail_a_job_and_the_server_goes_on(start, start_faulty, fault):
    job_id = start("--workers", 0).api.enqueue(STAR, seed=fault)
    server = start_faulty(wait=False)
    server.await_log("job_failed", job_id=job_id)
    server.await_start()
    job = server.api.job(job_id)
    assert (job["status"], job["error"]["code"]) == ("failed", "job_crashed")
    assert len(server.log("crashed", job_id=job_id)) == 3
    assert server.api.solve(STAR)["distortion"] == 3


def test_a_neighbours_crashes_do_not_count(start, start_faulty, store):
    api = start("--store", store, "--workers", 0, "--lease", 0.3).api
    worker = start_faulty("--store", store, "--workers", 2, "--lease", 0.3, command="worker")
    neighbour = api.enqueue(hard(), time_limit=600)

    def neighbour_runs():
        events = [(entry["event"], entry.get("job_id")) for entry in reversed(worker.log())]
        since_crash = itertools.takewhile(lambda event: event[0] != "crashed", events)
        return ("job_started", neighbour) in since_crash

    for _ in range(4):
        eventually(neighbour_runs)
        assert api.submit(STAR, seed=SEGFAULT, wait=60).json["error"]["code"] == "job_crashed"
    assert api.post(f"/v1/jobs/{neighbour}/cancel").json["status"] == "cancelled"


def test_kills_from_outside_do_not_count(start, store):
    api = start("--store", store, "--workers", 0, "--lease", 0.2).api
    job_id = api.enqueue(hard(), time_limit=600)
    for number in [signal.SIGKILL, signal.SIGSEGV, signal.SIGABRT, signal.SIGBUS] * 2:
        worker = start("--store", store, "--workers", 1, "--lease", 0.2, command="worker")
        worker.await_log("job_started", job_id=job_id)
        # kill() prefers the thread that it names.
        threads = Path(f"/proc/{worker.pid}/task").iterdir()
        os.kill(next(int(t.name) for t in threads if "solver" in (t / "comm").read_text()), number)
        assert worker.popen.wait(30) == -number
    start("--store", store, "--max-time", 0.05, command="worker")
    assert api.job(job_id, wait=60)["status"] == "succeeded"


def test_a_request_that_crashes_a_reader_does_not_end_the_service(start_faulty):
    server = start_faulty()
    with pytest.raises(ConnectionError):
        server.api.submit("segfault", headers={"X-Request-Id": "culprit"})
    assert server.api.solve(STAR)["distortion"] == 3
    server.await_log("crashed", request_id="culprit", signal="SEGV")


def test_a_lone_job_has_every_core_and_gives_one_back(start_faulty):
    server = start_faulty("--workers", 2)
    if start_faulty().log("started")[0]["workers"] < 2:
        pytest.skip("needs two cores")

    def await_cores(*history):
        eventually(lambda: [e["cores"] for e in server.log("cores", seed=LOG_CORES)] == [*history])

    server.api.enqueue(STAR, seed=LOG_CORES)
    await_cores(2)
    second = server.api.enqueue(STAR, seed=LOG_CORES + 1)
    await_cores(2, 1)
    server.await_log("cores", seed=LOG_CORES + 1, cores=1)
    server.api.delete(f"/v1/jobs/{second}")
    await_cores(2, 1, 2)
