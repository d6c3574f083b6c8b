"""Under load, processes are killed and frozen and the database restarts. Every acknowledged job
must still end, with exactly one result, and its callback must arrive.
`make test-chaos` is the long run."""

import contextlib
import http.client
import itertools
import os
import random
import signal
import threading
import time
from concurrent.futures import ThreadPoolExecutor

import pytest
from client import eventually
from database import freeze, is_postgres, sql
from receiver import Receiver
from workloads import STAR, hard

KILLS = int(os.environ.get("CHAOS_KILLS", "10"))
SEED = int(os.environ.get("CHAOS_SEED", "1"))
LEASE = 0.4
CLIENTS = 4
ENDED = ("succeeded", "cancelled", "failed")


def record_endings(store: str) -> None:
    """The database itself notes each write that leaves a job ended. There must be one a job."""
    sql(store, "CREATE TABLE endings (id TEXT)")
    note = "INSERT INTO endings VALUES (NEW.id);"
    action = f"BEGIN {note} END"
    if is_postgres(store):
        function = f"RETURNS trigger LANGUAGE plpgsql AS 'BEGIN {note} RETURN NULL; END'"
        sql(store, f"CREATE FUNCTION note() {function}")
        action = "EXECUTE FUNCTION note()"
    when = "AFTER UPDATE OF status, finished_at, result_size, digest, error ON lowdist_jobs"
    when += " FOR EACH ROW WHEN (NEW.status > 1 OR OLD.status > 1)"
    sql(store, f"CREATE TRIGGER ending {when} {action}")


class Cluster:
    def __init__(self, start, store: str, receiver: Receiver):
        self.start, self.store, self.receiver = start, store, receiver
        self.commands = ["serve", "serve", "worker", "worker"]
        self.processes = [self.launch(command) for command in self.commands]

    def launch(self, command: str):
        flags = ["--store", self.store, "--workers", 1, "--lease", LEASE]
        return self.start(
            *flags, *(self.receiver.flags if command == "serve" else []), command=command
        )

    def kill(self, *places: int) -> None:
        for place in places:
            self.processes[place].kill()
        for place in places:
            self.processes[place] = self.launch(self.commands[place])

    def freeze_a_busy_worker(self) -> None:
        """Thaws it only after one of its jobs has been taken from it."""

        def outlasted_a_lease() -> bool:
            worker = self.processes[-1]
            before = len(worker.log("attempt_discarded"))
            freeze(worker, self.store)
            time.sleep(3 * LEASE)
            worker.signal(signal.SIGCONT)
            time.sleep(LEASE)
            return len(worker.log("attempt_discarded")) > before

        eventually(outlasted_a_lease, seconds=120)

    def ask(self, chance: random.Random, method: str, path: str, body=None, **details) -> dict:
        """Tries the servers until one answers, as a careful client would."""

        def try_once():
            with contextlib.suppress(OSError, http.client.HTTPException):
                answer = chance.choice(self.processes[:2]).api.request(
                    method, path, body, **details
                )
                assert answer.status in (200, 202, 503), answer.text
                return answer.status != 503 and answer.json

        return eventually(try_once, seconds=120)


def use(cluster: Cluster, name: int, enough: threading.Event) -> dict[str, dict]:
    """Returns each acknowledged job as it was last seen."""
    chance = random.Random(SEED * 100 + name)
    seen = {}
    for number in itertools.count():
        if enough.is_set():
            return seen
        slow = chance.random() < 0.3
        job = cluster.ask(
            chance,
            "POST",
            "/v1/jobs",
            hard() if slow else STAR,
            headers={"Idempotency-Key": f"{name}-{number}"},
            time_limit=0.15 if slow else 60,
            callback_url=cluster.receiver.url,
            wait=chance.choice([0, 0, 0.3, 0.3]),
        )
        if chance.random() < 0.1:
            job = cluster.ask(chance, "POST", f"/v1/jobs/{job['id']}/cancel")
        assert job["id"] not in seen
        seen[job["id"]] = job


def wreak_havoc(cluster: Cluster, restart_database) -> None:
    chance = random.Random(SEED)
    rare = [cluster.freeze_a_busy_worker, restart_database] * (1 + KILLS // 50)
    events = [lambda: cluster.kill(chance.randrange(4))] * KILLS + rare
    chance.shuffle(events)
    for event in events:
        time.sleep(chance.uniform(0, 0.3))
        event()


@pytest.fixture
def receiver(tmp_path):
    with Receiver(tmp_path, pause=0.1) as listening:  # so that kills come in the midst of posts
        yield listening


def assert_all_called_back(receiver: Receiver, store: str, ended: dict[str, dict]) -> None:
    pending = "SELECT id FROM lowdist_jobs WHERE callback_due IS NOT NULL"
    eventually(lambda: sql(store, pending) == [], seconds=120)
    posted = receiver.await_jobs(len(ended))
    assert {job["id"] for job in posted} == ended.keys()
    for job in posted:
        whole = ended[job["id"]]
        assert (job["status"], job["finished_at"]) == (whole["status"], whole["finished_at"])


def test_no_job_or_callback_is_lost_and_no_job_ends_twice(start, store, receiver, request):
    cluster = Cluster(start, store, receiver)
    record_endings(store)

    def restart_database():
        if is_postgres(store):
            request.getfixturevalue("postgres").stop("immediate")
            request.getfixturevalue("postgres").start()
        else:  # SQLite lives in the processes
            cluster.kill(0, 1, 2, 3)

    enough = threading.Event()
    with ThreadPoolExecutor(CLIENTS) as threads:
        clients = [threads.submit(use, cluster, name, enough) for name in range(CLIENTS)]
        try:
            wreak_havoc(cluster, restart_database)
        finally:
            enough.set()
    seen = {job_id: job for client in clients for job_id, job in client.result().items()}

    chance = random.Random(SEED)
    ended = {}
    for job_id, earlier in seen.items():
        job = ended[job_id] = cluster.ask(chance, "GET", f"/v1/jobs/{job_id}", wait=100)
        assert job["status"] in ("succeeded", "cancelled")
        assert job == earlier | {"callback": job["callback"]} or earlier["status"] not in ENDED
        if job["status"] == "succeeded":
            assert len(job["result"]["embedding"]) == job["graph"]["vertices"]
    assert sorted(sql(store, "SELECT id FROM endings")) == sorted(seen)
    assert sorted(sql(store, "SELECT id FROM lowdist_jobs")) == sorted(seen)
    again = int(sql(store, "SELECT count(*) FROM lowdist_jobs WHERE attempt > 1")[0])
    assert again > 0
    assert_all_called_back(receiver, store, ended)
    print(f"\n{KILLS} kills: {len(seen)} jobs acknowledged, {again} claimed again, each ended once")
    print(f"{len(receiver.calls)} callbacks arrived, at least one for each")
