"""How the store is named, and databases that are slow, far, locked or read-only."""

import contextlib
import secrets
import sqlite3
import subprocess
import time
from concurrent.futures import ThreadPoolExecutor

import pytest
from client import eventually
from database import is_postgres, sql
from postgres import Postgres, psql, session
from relay import Relay
from workloads import IDLE, STAR


def test_libpqs_other_spelling_names_a_database(start, postgres, tmp_path):
    schema = postgres.new_store().rpartition("%3D")[2]
    settings = f" host = {postgres.folder} user=lowdist password='s3 cret' dbname=postgres"
    server = start("--store", f"{settings} options=-csearch_path={schema}")
    assert server.log("started")[0]["store"] == "postgresql"
    assert server.api.solve(STAR)["distortion"] == 3
    assert (
        list(tmp_path.iterdir()) == [server.log_path] and "cret" not in server.log_path.read_text()
    )


@pytest.mark.parametrize(
    "location",
    [
        "postgresql://lowdist:s3@cret@/postgres?host=FOLDER",
        "postgresql://lowdist:s3cret@@/postgres?host=FOLDER",
        "postgresql://lowdist:s3/cret@/postgres?host=FOLDER",
        "postgresql://lowdist:5432/cret@/postgres?host=FOLDER",
        "postgresql://lowdist:s3@c/ret@/postgres?host=FOLDER",
        "postgresql://lowdist:s3cret/postgres?host=FOLDER",
        "postgresql://lowdist@/postgres&password=s3cret?host=FOLDER",
        "postgresql://lowdist@/postgres?host=FOLDER&sslmode=s3cret",
        "postgresql://lowdist@/postgres?host=FOLDER&pasword=s3cret",
        "postgresql://lowdist:5432?password=s3@/cret?host=FOLDER",
        "postgresql:/lowdist:s3cret@/postgres",
        "postgres:s3cret",
        "postgresql+psycopg://lowdist:s3cret/postgres",
        " postgresql://lowdist:s3cret@/postgres",
        "lowdist:s3cret@database",
        "host=FOLDER password=s3 cret",
        "host=FOLDER user= password=s3cret",
        "host=FOLDER,password=s3cret",
        "host=FOLDER password='s3cret",
        "host=FOLDER user=lowdist dbname=postgresql://lowdist:s3cret@/postgres",
        "hots=database pasword=s3cret user=lowdist",
        "Server=database;Pwd=s3cret",
    ],
)
def test_a_malformed_location_stops_the_start_and_shows_no_password(
    start, postgres, tmp_path, location
):
    server = start("--store", location.replace("FOLDER", str(postgres.folder)), wait=False)
    assert server.popen.wait(30) == 1
    log = server.log_path.read_text()
    assert "cannot_start" in log and "s3" not in log and "cret" not in log
    assert list(tmp_path.iterdir()) == [server.log_path]


@pytest.mark.parametrize("name", ["env=prod.db", "my jobs.db", "jobs@2030.db", "./host=a.db"])
def test_an_odd_name_is_still_a_file(start, tmp_path, name):
    assert start("--store", name).api.solve(STAR)["distortion"] == 3
    assert (tmp_path / name).exists()


def assert_one_attempt(job_id: str, *processes) -> None:
    assert [entry for each in processes for entry in each.log("job_recovered")] == []
    started = [entry for each in processes for entry in each.log("job_started", job_id=job_id)]
    assert [entry["attempt"] for entry in started] == [1]


def test_leases_are_renewed_while_a_result_is_written(start, start_faulty, postgres):
    flags = ["--store", store := postgres.new_store(), "--lease", 1]
    server = start(*flags, "--workers", 0)
    slowly = "RETURNS trigger LANGUAGE plpgsql AS 'BEGIN PERFORM pg_sleep(2.5); RETURN NEW; END'"
    sql(store, f"CREATE FUNCTION slowly() {slowly}")
    when = "BEFORE INSERT ON lowdist_parts FOR EACH ROW WHEN (NEW.kind = 1)"
    sql(store, f"CREATE TRIGGER large {when} EXECUTE FUNCTION slowly()")
    worker = start_faulty(*flags, "--workers", 2, command="worker")
    neighbour = server.api.enqueue(STAR, seed=IDLE)
    written = server.api.submit(STAR, wait=30).json
    assert written["status"] == "succeeded"
    assert_one_attempt(neighbour, server, worker)
    assert_one_attempt(written["id"], server, worker)
    sql(store, "DROP TRIGGER large ON lowdist_parts")


@contextlib.contextmanager
def locked(store: str, tables: str):
    if is_postgres(store):
        with session(store, f"BEGIN; LOCK TABLE {tables}"):
            yield
    else:
        with contextlib.closing(sqlite3.connect(store, timeout=30, isolation_level=None)) as other:
            other.execute("BEGIN IMMEDIATE")
            yield


def test_no_lease_runs_out_while_the_database_stalls(start, start_faulty, store):
    servers = [start("--store", store, "--workers", 0, "--lease", 1) for _ in range(4)]
    worker = start_faulty("--store", store, "--workers", 1, "--lease", 1, command="worker")
    job_id = servers[0].api.enqueue(STAR, seed=IDLE)
    worker.await_log("job_started")
    with locked(store, "lowdist_jobs, lowdist_leases"):
        time.sleep(2)
    time.sleep(0.5)
    assert servers[0].api.post(f"/v1/jobs/{job_id}/cancel").json["status"] == "cancelled"
    assert_one_attempt(job_id, worker, *servers)


def test_a_standby_among_the_hosts_is_passed_over(start, postgres):
    with Postgres(standby_of=postgres) as standby:
        hosts = f"host={standby.folder},{postgres.folder}&port={standby.port},{postgres.port}"
        store = postgres.new_store().replace(postgres.address, hosts)
        assert psql(store, "SELECT pg_is_in_recovery()") == "t\n", "libpq's own choice"
        assert start("--store", store).api.solve(STAR)["distortion"] == 3


def test_a_statement_that_is_given_up_does_not_stay_behind(start, postgres):
    store = postgres.new_store() + f"&application_name=t{secrets.token_hex(4)}"
    api = start("--store", store).api
    job_id = api.submit(STAR, wait=60).json["id"]
    reading = "SELECT count(*) FROM pg_stat_activity WHERE state = 'active' AND query LIKE"
    reading += (
        " 'SELECT serial, id, status%' AND application_name = current_setting('application_name')"
    )
    with locked(store, "lowdist_parts"), ThreadPoolExecutor() as threads:
        waiting = threads.submit(api.get, f"/v1/jobs/{job_id}")
        eventually(lambda: sql(store, reading) == ["1"])
        assert waiting.result().problem == (503, "store_unavailable")
        assert sql(store, reading) == ["0"]
    assert api.job(job_id)["status"] == "succeeded"


def test_jobs_that_come_together_share_their_round_trips(start, postgres):
    with Relay(postgres, delay=0.01) as line:
        server = start("--store", line.url(postgres.new_store()), "--workers", 2)
        server.api.solve(STAR)
        before, count = line.turns, 300
        command = [
            "curl",
            "--no-progress-meter",
            "--noproxy",
            "*",
            "--parallel",
            "--parallel-immediate",
        ]
        command += ["--data-binary", STAR, *[f"{server.api.url}/v1/jobs?wait=100"] * count]
        assert subprocess.check_output(command, text=True).count('"optimal"') == count
        assert line.turns - before < 4 * count, "its statements, one at a time, would take ten"
        server.stop()
