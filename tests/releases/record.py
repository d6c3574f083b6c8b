"""Builds a release and records what it stores and answers, for tests/http/test_releases.py.

    make record-release COMMIT=f8dbb92

A recording is made once, when a version is released, and is never edited.
"""

import gzip
import json
import os
import re
import subprocess
import sys
import tempfile
from pathlib import Path

import yaml
from client import eventually
from database import sql
from postgres import Postgres, dump, psql
from process import Process
from replay import KEYS, compile_caller, names_of, run_command, send, views_of
from scenario import COMMANDS, ENDED, FILES, LONG, MISJUDGED, OUT_OF_MEMORY, REQUESTS, WAITING

HERE = Path(__file__).resolve().parent


class Recorder:
    """Fills one store, by the release's own processes."""

    def __init__(self, binary: Path, store: str, folder: Path):
        self.binary, self.store, self.folder = binary, store, folder
        self.jobs: dict[str, dict] = {}
        (folder / "keys").write_text("\n".join(KEYS))
        self.server = self.start("serve", "--workers", 0, "--api-keys-file", "keys")

    def start(self, command: str, *flags: object) -> Process:
        flags = ("--store", self.store, "--lease", "1h", *flags)
        return Process(self.binary, command, flags, self.folder)

    def submit(self, name: str, request: dict) -> str:
        key = KEYS[len(self.jobs) % len(KEYS)]
        request = request | {"headers": {"Idempotency-Key": name}}
        job_id = send(self.server.api.with_key(key), request).json["id"]
        self.jobs[name] = {"id": job_id, "key": key, "request": request}
        return job_id

    def call(self, name: str, method: str = "GET", suffix: str = "") -> dict:
        job = self.jobs[name]
        api = self.server.api.with_key(job["key"])
        return api.request(method, f"/v1/jobs/{job['id']}{suffix}").json

    def finish(self, requests: dict[str, dict], *flags: object) -> None:
        worker = self.start("worker", "--workers", 1, *flags)
        for name, request in requests.items():
            self.submit(name, request)
            assert self.call(name, suffix="?wait=60")["finished_at"], name
        worker.stop()

    def begin(self, name: str, request: dict) -> Process:
        self.submit(name, request)
        worker = self.start("worker", "--workers", 1)
        eventually(lambda: self.call(name)["result"])
        return worker

    def update(self, name: str, change: str) -> None:
        sql(self.store, f"UPDATE lowdist_jobs SET {change} WHERE id = '{self.jobs[name]['id']}'")

    def fill(self) -> None:
        self.finish(ENDED | MISJUDGED)
        self.finish({"out of memory": OUT_OF_MEMORY}, "--job-memory", "1K")
        self.submit("cancelled while queued", WAITING["queued line"])
        self.call("cancelled while queued", "POST", "/cancel")
        worker = self.begin("cancelled while running", LONG["line"])
        self.call("cancelled while running", "POST", "/cancel")
        worker.stop()
        for kind, request in LONG.items():
            self.begin(f"running {kind}", request).kill()
        self.begin("cancel requested", LONG["line"]).kill()
        self.begin("handed back", LONG["cycle"]).stop()
        for name, request in WAITING.items():
            self.submit(name, request)
        # No kill can be timed to fall just after a cancel, or between the last bounds and the end.
        self.update("cancel requested", "cancel_requested = 1")
        for name in MISJUDGED:
            self.update(name, "status = 1, finished_at = NULL")

    def close(self) -> dict:
        for job in self.jobs.values():
            job["views"] = views_of(self.server.api.with_key(job["key"]), job["id"])
        lists = {key: self.server.api.with_key(key).get("/v1/jobs?limit=100").json for key in KEYS}
        assert self.server.finish() == []
        sql(self.store, "UPDATE lowdist_jobs SET lease_until = 1 WHERE status = 1")
        return {"jobs": self.jobs, "lists": lists}


def write(path: Path, content: bytes | dict | list) -> None:
    if not isinstance(content, bytes):
        content = json.dumps(content, indent=1, ensure_ascii=False).encode() + b"\n"
    path.write_bytes(gzip.compress(content, mtime=0) if path.suffix == ".gz" else content)


def record_store(binary: Path, store: str, scratch: Path) -> dict:
    recorder = Recorder(binary, store, scratch)
    recorder.fill()
    return recorder.close()


def record_stores(binary: Path, scratch: Path, out: Path) -> None:
    file = scratch / "store.db"
    write(out / "sqlite.json.gz", record_store(binary, str(file), scratch))
    write(out / "sqlite.db.gz", file.read_bytes())
    with Postgres() as postgres:
        psql(postgres.url(), "CREATE DATABASE released")
        url = postgres.url("released")
        write(out / "postgresql.json.gz", record_store(binary, url, scratch))
        # Only the newest psql knows these two commands.
        write(out / "postgresql.sql.gz", re.sub(rb"(?m)^\\(un)?restrict .*\n", b"", dump(url)))


def record_calls(binary: Path, source: Path, scratch: Path, out: Path) -> None:
    server = Process(binary, "serve", ["--store", "calls.db"], scratch)
    requests, job_id = [], ""
    for request in REQUESTS:
        answer = send(server.api, request, job_id)
        job_id = answer.headers.get("Location", job_id).rpartition("/")[2]
        kind = answer.headers.get_content_type()
        body = answer.json if kind.endswith("json") else answer.text if "csv" in kind else None
        requests.append({"request": request, "status": answer.status, "type": kind, "body": body})
    names = names_of(binary, server.api, yaml.safe_load((source / "openapi.yaml").read_text()))
    assert server.finish() == []
    commands = [line | run_command(binary, line["words"], FILES, scratch) for line in COMMANDS]
    calls = {"names": sorted(names), "requests": requests, "files": FILES, "commands": commands}
    write(out / "calls.json", calls)


def main(commit: str) -> None:
    with tempfile.TemporaryDirectory() as folder:
        scratch, source = Path(folder), Path(folder) / "source"
        source.mkdir()
        archive = subprocess.check_output(["git", "archive", commit], cwd=HERE.parents[1])
        subprocess.run(["tar", "-x"], input=archive, cwd=source, check=True)
        plain = {name: value for name, value in os.environ.items() if not name.startswith("MAKE")}
        subprocess.run(["make", "-s", f"-j{os.cpu_count()}"], cwd=source, env=plain, check=True)
        binary = source / "build" / "lowdist"
        out = HERE / subprocess.check_output([binary, "version"], text=True).split()[1]
        caller = compile_caller(out / "caller.c", source / "core", binary.parent, scratch)
        subprocess.run(caller, check=True)
        record_stores(binary, scratch, out)
        record_calls(binary, source, scratch, out)


if __name__ == "__main__":
    main(sys.argv[1])
