"""Each limit refuses clearly, and the server goes on."""

import contextlib
import gzip
import itertools
import select
import socket
from concurrent.futures import ThreadPoolExecutor

from client import Answer, eventually
from workloads import STAR, hard, path


def padded(size: int) -> bytes:
    return STAR.encode().ljust(size, b"\n")


def test_the_body_is_limited_however_it_comes(start):
    api = start("--max-body", "1M").api
    assert api.submit(padded(2**20)).status == 202
    refusals = [api.submit(padded(size)) for size in (2**20 + 1, 30 << 20)]
    refusals.append(api.submit(itertools.repeat(padded(2**16), 200)))
    for headers in [[], ["Expect: 100-continue"]]:
        with api.send_head(f"Content-Length: {10**15}", *headers) as link:
            refusals.append(Answer.receive(link))
    assert {answer.problem for answer in refusals} == {(413, "body_too_large")}
    assert "--max-body" in refusals[0].json["detail"]
    eventually(lambda: api.metric("http_upload_bytes") == 0)


def test_the_body_is_limited_after_gzip_too(start):
    api = start("--max-body", "1M").api
    assert api.submit(gzip.compress(padded(2**20 - 10))).status == 202
    assert api.submit(gzip.compress(padded(2**20 + 10))).problem == (413, "input_too_large")
    roomy = start("--max-body", "1M", "--max-text", "2M").api
    assert roomy.submit(gzip.compress(padded(2**20 + 10))).status == 202


def test_uploads_share_their_memory(start):
    api = start("--upload-memory", 1_000_000).api
    with api.send_head("Content-Length: 700000") as first:
        assert api.submit(padded(600_000)).status == 202, "a promise alone blocks nobody"
        first.sendall(padded(600_000))
        eventually(lambda: api.metric("http_upload_bytes") == 600_000)
        for body in [padded(600_000), iter([padded(600_000)])]:
            refused = api.submit(body)
            assert (refused.problem, refused.headers["Retry-After"]) == ((503, "server_busy"), "1")
        assert api.solve(STAR)["distortion"] == 3
        first.sendall(b"\n" * 100_000)
        assert Answer.receive(first).status == 202
    assert api.submit(padded(600_000)).status == 202
    assert api.submit(padded(1_000_001)).problem == (413, "body_too_large")


def test_vertices_and_edges_are_limited(start):
    api = start("--max-vertices", 10, "--max-edges", 12).api
    assert api.submit(path(10)).status == 202
    for body in [path(11), hard(10)]:
        assert api.submit(body).problem == (413, "input_too_large")
    assert api.post("/v1/verify", form={"graph": path(11).encode(), "order": "v0"}).status == 413


def test_a_jobs_time_is_limited(start):
    api = start("--max-time", 0.2).api
    job = api.submit(hard(), time_limit=600, wait=100).json
    assert job["result"]["stopped_by"] == "time_limit"
    assert [warning["code"] for warning in job["warnings"]] == ["time_limit_lowered"]
    assert api.solve(hard(), work_limit=10**12)["stopped_by"] == "time_limit"


def test_a_job_beyond_its_memory_ends_with_a_reason(start):
    api = start("--job-memory", "2M").api
    job = api.submit(path(200_000), wait=100).json
    reason = job["error"]["code"] if job["status"] == "failed" else job["result"]["stopped_by"]
    assert reason in ("out_of_memory", "memory_limit")
    assert api.solve(STAR)["distortion"] == 3


def test_the_queue_is_limited(start, store):
    api = start("--store", store, "--workers", 0, "--max-queued", 5).api
    with ThreadPoolExecutor(12) as threads:
        answers = sorted(threads.map(api.submit, [STAR] * 24), key=lambda answer: answer.status)
    assert [answer.status for answer in answers] == [202] * 5 + [429] * 19
    assert (answers[-1].json["code"], answers[-1].headers["Retry-After"]) == ("queue_full", "1")
    eventually(lambda: api.metric("jobs_queued") == 5)
    with api.send_head("Content-Length: 100000000") as link:
        assert Answer.receive(link).status == 429, "a large upload is refused before it is sent"
    api.post(answers[0].headers["Location"] + "/cancel")
    assert api.submit(STAR).status == 202


def test_connections_are_limited_and_idle_ones_give_way(start):
    api = start("--max-connections", 3).api
    with contextlib.ExitStack() as stack:
        for _ in range(3):
            busy = stack.enter_context(api.send_head("Content-Length: 9", "Expect: 100-continue"))
            assert busy.recv(100).startswith(b"HTTP/1.1 100")
        assert api.submit(STAR).problem == (503, "server_busy")
    eventually(lambda: api.metric("http_connections") == 1)
    with contextlib.ExitStack() as stack:
        for _ in range(3):
            stack.enter_context(api.connect())
        eventually(lambda: api.get("/healthz").status == 200, seconds=20)


def trickle(link: socket.socket) -> None:
    """Sends a byte now and then, until the server has something to say."""
    eventually(lambda: select.select([link], [], [], 0)[0] or not link.send(b"a"), seconds=20)


def test_slow_senders_are_dropped_but_not_patient_waiters(start):
    api = start("--client-timeout", 0.5, "--workers", 0).api
    waiter = api.send("GET", f"/v1/jobs/{api.enqueue(STAR)}", wait=1.5)
    with api.connect() as silent, api.connect() as slow_head:
        slow_head.sendall(b"GET /healthz HTTP/1.1\r\nX-Slow: ")
        trickle(slow_head)
        assert silent.recv(1) == b""
    with api.send_head("Content-Length: 100000") as slow_body:
        trickle(slow_body)
        assert Answer.receive(slow_body).problem == (408, "request_timeout")
    with contextlib.closing(waiter):
        assert waiter.getresponse().status == 200


def test_slow_readers_are_dropped_and_hold_limited_memory(start):
    api = start("--client-timeout", 2, "--reply-memory", "1M", "--workers", 0).api
    graph = f"/v1/jobs/{api.enqueue(path(200_000))}/graph"
    for _ in range(20):
        api.enqueue(STAR, metadata=f'{{"note": "{"x" * 16000}"}}')
    with api.send_head(line=f"GET {graph}"):
        eventually(lambda: api.metric("http_reply_bytes") > 0)
        assert api.get(graph).problem == api.get("/v1/jobs").problem == (503, "server_busy")
        assert api.get("/v1/jobs", limit=2).status == 200
        eventually(lambda: api.metric("http_slow_clients_total") == 1)
        assert api.get(graph).status == api.get("/v1/jobs").status == 200
