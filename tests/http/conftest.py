"""Fixtures that run the real binary, named by $LOWDIST.

api      a Client of a shared server. Every answer is checked against openapi.yaml.
         api.solve(body, **options) is the result, api.submit(...) the Answer, api.url the address.
start    start(*flags, ...) gives a Process of the test's own; its .api is its Client.
store    a fresh store's location. A test that takes it runs on SQLite and on PostgreSQL.
lowdist  the binary's path.
"""

import functools
import os
from pathlib import Path

import pytest
from postgres import Postgres
from process import Process

ROOT = Path(__file__).resolve().parents[2]


@pytest.fixture(scope="session")
def lowdist() -> str:
    return os.environ.get("LOWDIST", str(ROOT / "build" / "lowdist"))


@pytest.fixture(scope="session")
def api(lowdist, tmp_path_factory):
    server = Process(lowdist, "serve", [], tmp_path_factory.mktemp("shared"))
    yield server.api
    assert server.finish() == [], "the shared server must stop cleanly"


@pytest.fixture
def start(lowdist, tmp_path):
    """Starts `serve` on a free port in tmp_path. Keywords: command, binary, and as Process."""
    processes = []

    def run(*flags, command="serve", binary=lowdist, **settings) -> Process:
        processes.append(Process(binary, command, flags, tmp_path, **settings))
        return processes[-1]

    yield run
    assert [fault for process in processes for fault in process.finish()] == []


@pytest.fixture
def start_faulty(start, lowdist):
    """The same with the program that has faults.c in it."""
    return functools.partial(start, binary=Path(lowdist).parent / "tests" / "lowdist-faulty")


@pytest.fixture(scope="session")
def postgres_server():
    with Postgres() as server:
        yield server


@pytest.fixture
def postgres(postgres_server):
    """The shared PostgreSQL server, which the test may stop."""
    yield postgres_server
    postgres_server.start()


@pytest.fixture(params=["sqlite", "postgresql"])
def store(request, tmp_path) -> str:
    if request.param == "sqlite":
        return str(tmp_path / "jobs.db")
    return request.getfixturevalue("postgres").new_store()
