"""Flags, logs and metrics."""

import fcntl
import json
import os
import re
import subprocess
from pathlib import Path

import pytest
from client import Client, eventually
from process import clean_environment
from workloads import STAR


@pytest.fixture
def run(lowdist, tmp_path):
    def run_command(*arguments, **variables):
        return subprocess.run(
            [lowdist, *arguments],
            env=clean_environment() | variables,
            cwd=tmp_path,
            capture_output=True,
            text=True,
            timeout=60,
        )

    return run_command


def test_help_and_version(run):
    assert re.fullmatch(r"lowdist \d+\.\d+\.\d+\n", run("--version").stdout)
    assert "worker" in run("--help").stdout
    assert run("help", "worker").stdout == run("worker", "--help").stdout != ""
    assert run().returncode == 2


def test_the_manual_has_every_flag(run):
    manual = (Path(__file__).resolve().parents[2] / "docs" / "operations.md").read_text()
    flags = re.findall(r"^  (--[a-z-]+)", run("serve", "--help").stdout, re.MULTILINE)
    assert sorted(flags) == sorted(re.findall(r"^\| `(--[a-z-]+)`", manual, re.MULTILINE))


@pytest.mark.parametrize(
    ("arguments", "hint"),
    [
        ("serv", "did you mean serve?"),
        ("serve --max-bdy 1", "did you mean --max-body?"),
        ("serve --workers", "needs a value"),
        ("serve --store --workers 1", "needs a value"),
        ("serve --workers -1", "from 0 to 4096"),
        ("serve --workers 1.5", "whole number"),
        ("serve --max-body 1X", "bytes"),
        ("serve --max-body 99999999999999999999999", "bytes"),
        ("serve --retention soon", "30d"),
        ("serve --listen 8080", "HOST:PORT"),
        ("serve --listen 127.0.0.1:65536", "HOST:PORT"),
        ("serve --cors-origin example.org", "https://"),
        ("serve --allow-host example.org:80", "without a port"),
        ("serve jobs.db", "no flag"),
        ("worker --max-body 1", "lowdist serve"),
    ],
)
def test_bad_usage_is_explained(run, arguments, hint):
    done = run(*arguments.split())
    assert done.returncode == 2 and hint in done.stderr


def test_a_flag_overrules_its_variable(start, run):
    variables = {"LOWDIST_WORKERS": "3", "LOWDIST_MAX_BODY": "10", "LOWDIST_STORE": ""}
    server = start("--workers=1", env=variables)
    assert server.log("started")[0]["workers"] == 1
    assert server.api.submit(STAR).status == 413
    assert "LOWDIST_LEASE takes" in run("worker", LOWDIST_LEASE="0").stderr


def test_a_port_in_use_is_reported(start, run):
    done = run("serve", "--listen", start().api.url.removeprefix("http://"))
    assert done.returncode == 1 and "Address already in use" in done.stderr


def test_a_worker_can_serve_health_alone(start, run):
    worker = start("--listen", "127.0.0.1:0", command="worker")
    address = worker.api.url.removeprefix("http://")
    assert worker.api.get("/readyz").status == 200 and worker.api.metric("workers") >= 1
    assert worker.api.submit(STAR).problem == (404, "not_found")
    assert run("health", LOWDIST_LISTEN=address).returncode == 0
    worker.stop()
    assert run("health", "--listen", address).returncode == 1


def test_the_log_ties_a_request_to_its_job(start):
    server = start()
    answer = server.api.submit(STAR, wait=60, headers={"X-Request-Id": "trace-7"})
    assert answer.headers["X-Request-Id"] == "trace-7"
    job_id = answer.json["id"]
    server.await_log("request", request_id="trace-7", job_id=job_id, method="POST", status=200)
    server.await_log("job_finished", job_id=job_id, status="succeeded")
    odd = server.api.get("/%0a%22%5c%ff" + "x" * 9000, headers={"X-Request-Id": 'a" b'})
    entry = server.await_log("request", request_id=odd.headers["X-Request-Id"], code="not_found")
    assert entry["path"].startswith('/\n"\\\xff') and entry["request_id"].isalnum()


@pytest.mark.parametrize("reader_is", ["stalled", "gone"])
def test_a_log_that_nobody_reads_stops_nothing(lowdist, tmp_path, reader_is):
    reader, writer = os.pipe()
    fcntl.fcntl(writer, fcntl.F_SETPIPE_SZ, 4096)
    command = [lowdist, "serve", "--listen", "127.0.0.1:0"]
    with (
        subprocess.Popen(command, stderr=writer, cwd=tmp_path, env=clean_environment()) as server,
        open(reader) as log,
    ):
        os.close(writer)
        try:
            api = Client(json.loads(log.readline())["url"])
            if reader_is == "gone":
                log.close()
            for _ in range(3 if reader_is == "gone" else 1100):
                api.request("HEAD", "/" + "x" * 1000)
            eventually(lambda: api.metric("log_lines_dropped_total") >= 3)
        finally:
            server.terminate()
        assert server.wait(30) == 0


def test_metrics_count_and_promtool_accepts_them(start):
    api = start("--workers", 2).api
    api.solve(STAR)
    api.submit("")
    eventually(lambda: api.metric('jobs_finished_total{status="succeeded"}') == 1)
    assert api.metric("jobs_submitted_total") == api.metric("solve_seconds_count") == 1
    assert api.metric('http_requests_total{route="submit",status="400"}') == 1
    assert api.metric('http_request_seconds_bucket{route="submit",le="+Inf"}') == 2
    subprocess.run(["promtool", "check", "metrics"], input=api.get("/metrics").body, check=True)
