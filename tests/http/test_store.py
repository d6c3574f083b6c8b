"""The store's versions, outages and disk."""

import contextlib
import os
import resource
import secrets
import shutil
import signal
import subprocess
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest
from client import eventually
from database import is_postgres, sql
from postgres import psql
from workloads import STAR, hard


def refusal(start, store: str) -> str:
    server = start("--store", store, wait=False)
    assert server.popen.wait(30) == 1
    return server.log("cannot_start")[0]["detail"]


def await_readiness(api, status: int):
    return eventually(lambda: (answer := api.get("/readyz")).status == status and answer)


def test_processes_that_start_at_once_migrate_safely(start, store):
    servers = [start("--store", store, "--workers", 1, wait=False) for _ in range(6)]
    for server in servers:
        server.await_start()
        assert server.api.solve(STAR)["distortion"] == 3
    assert [entry for server in servers for entry in server.log(level="error")] == []


def test_a_store_from_a_newer_version_is_refused_untouched(start, store):
    server = start("--store", store, "--workers", 0)
    server.api.enqueue(STAR)
    server.stop()
    if is_postgres(store):
        sql(store, "UPDATE lowdist_schema SET version = 99")
        content = lambda: sql(store, "SELECT j.xmin, * FROM lowdist_jobs j, lowdist_schema")  # noqa: E731
    else:
        sql(store, "PRAGMA user_version = 99")
        content = Path(store).read_bytes
    before = content()
    assert "version 99, from a newer lowdist" in refusal(start, store)
    assert content() == before


def test_a_file_that_is_no_store_is_refused_untouched(start, tmp_path):
    notes, other = tmp_path / "notes.txt", tmp_path / "other.db"
    notes.write_text("not a database\n" * 20)
    sql(str(other), "CREATE TABLE recipes (name)")
    for file, cause in [(notes, "not a database"), (other, "some other program")]:
        before = file.read_bytes()
        assert cause in refusal(start, str(file))
        assert file.read_bytes() == before
    assert "No such file" in refusal(start, "missing/jobs.db")
    assert "path of a file" in refusal(start, ":memory:")


def test_a_backup_of_a_running_server_can_be_served(start, tmp_path):
    live, backup = str(tmp_path / "live.db"), str(tmp_path / "backup.db")
    job = start("--store", live).api.submit(STAR, wait=60).json
    sql(live, f"VACUUM INTO '{backup}'")
    assert start("--store", backup).api.job(job["id"]) == job
    assert sql(backup, "PRAGMA journal_mode") == ["wal"]


def test_a_wrong_url_is_refused_without_its_password(start, postgres):
    url = postgres.url("missing").replace("@", ":s3cret@")
    for wrong, cause in [(url, "does not exist"), (url.replace("@", "%zz@"), "malformed")]:
        detail = refusal(start, wrong)
        assert cause in detail and "s3cret" not in detail


def test_a_database_restart_is_ridden_out(start, postgres):
    store = postgres.new_store()
    server = start("--store", store)
    api = server.api
    job_id = api.enqueue(hard(), time_limit=1.5)
    api.await_result(job_id)
    events = api.events(job_id)
    next(events)
    with ThreadPoolExecutor() as threads:
        waiting = threads.submit(api.submit, hard(), time_limit=1, wait=100)
        eventually(lambda: len(api.get("/v1/jobs").json["jobs"]) == 2)
        postgres.stop("immediate")
        assert await_readiness(api, 503).json["code"] == "store_unavailable"
        assert api.submit(STAR).problem == api.get("/v1/jobs").problem == (503, "store_unavailable")
        assert (api.get("/healthz").status, api.metric("store_up")) == (200, 0)
        newcomer = start("--store", store).api
        assert newcomer.get("/readyz").status == 503
        eventually(lambda: api.metric("jobs_running") == 0)  # the results now wait in memory
        postgres.start()
        assert waiting.result().json["status"] == "succeeded"
    assert [*events][-1][1]["status"] == "succeeded"
    assert server.await_log("job_finished", job_id=job_id)["attempt"] == 1
    for each in (api, newcomer):
        await_readiness(each, 200)
        assert each.solve(STAR)["distortion"] == 3


def test_a_silent_database_is_not_ready(start, postgres):
    store = postgres.new_store()
    server = start("--store", store)
    server.api.solve(STAR)
    query = "SELECT pid FROM pg_stat_activity WHERE application_name = 'lowdist'"
    with contextlib.ExitStack() as thaw:
        for backend in map(int, sql(store, query)):
            os.kill(backend, signal.SIGSTOP)
            thaw.callback(os.kill, backend, signal.SIGCONT)
        await_readiness(server.api, 503)
    await_readiness(server.api, 200)


@pytest.fixture
def small_disk(postgres):
    """A file system of 16 MB, where PostgreSQL's user can reach it."""
    folder = postgres.folder / f"disk{time.monotonic_ns()}"
    folder.mkdir()
    mount = ["mount", "-t", "tmpfs", "-o", "size=16m,mode=700", "tmpfs", folder]
    if subprocess.run(mount, capture_output=True).returncode != 0:
        pytest.skip("mounting needs privileges")
    shutil.chown(folder, postgres.user)
    yield folder
    subprocess.run(["umount", "--lazy", folder], check=True)


def fill(api) -> list[str]:
    accepted = []
    while len(accepted) < 1000:
        answer = api.submit("".join(f"hub {secrets.token_hex(100)}\n" for _ in range(500)))
        if answer.status != 202:
            break
        accepted.append(answer.json["id"])
    assert answer.problem == (503, "store_full") and "Retry-After" in answer.headers
    assert api.get("/readyz").problem == (503, "store_full")
    assert len(api.get(f"/v1/jobs/{accepted[-1]}/graph").json["edges"]) == 500
    return accepted


def fill_and_recover(start, store: str, api, make_room) -> None:
    accepted = fill(api)
    make_room()
    accepted.append(eventually(lambda: api.submit(STAR).json.get("id")))
    start("--store", store, "--max-time", "1ms", command="worker")
    assert api.job(accepted[-1], wait=60)["status"] == "succeeded"
    eventually(lambda: sql(store, "SELECT count(*) FROM lowdist_jobs WHERE status <> 2") == ["0"])
    assert sorted(sql(store, "SELECT id FROM lowdist_jobs")) == sorted(accepted)
    assert is_postgres(store) or sql(store, "PRAGMA integrity_check") == ["ok"]


@pytest.mark.parametrize("kind", ["sqlite", "postgresql"])
def test_a_full_disk_refuses_jobs_and_damages_nothing(small_disk, start, postgres, kind):
    store = str(small_disk / "jobs.db")
    if kind == "postgresql":
        psql(postgres.url(), f"CREATE TABLESPACE small LOCATION '{small_disk}'")
        store = postgres.new_store() + "%20-cdefault_tablespace%3Dsmall"
    api = start("--store", store, "--workers", 0).api
    grow = ["mount", "-o", "remount,size=64m", small_disk]
    fill_and_recover(start, store, api, lambda: subprocess.run(grow, check=True))
    if kind == "postgresql":
        sql(
            store,
            "DROP TABLE lowdist_parts, lowdist_jobs, lowdist_leases, lowdist_usage, lowdist_schema",
        )
        psql(postgres.url(), "DROP TABLESPACE small")


def test_deleting_jobs_frees_a_full_disk(small_disk, start):
    api = start("--store", small_disk / "jobs.db", "--workers", 0, "--lease", 0.5).api
    accepted = fill(api)
    assert {api.delete(f"/v1/jobs/{job_id}").status for job_id in accepted} == {204}
    assert api.submit(STAR).status == 202


def test_a_write_that_fails_halfway_damages_nothing(start, tmp_path):
    store = str(tmp_path / "jobs.db")
    server = start("--store", store, "--workers", 0)

    def limit_files(size):
        resource.prlimit(server.pid, resource.RLIMIT_FSIZE, (size, resource.RLIM_INFINITY))

    limit_files(2_000_000)
    fill_and_recover(start, store, server.api, lambda: limit_files(resource.RLIM_INFINITY))
