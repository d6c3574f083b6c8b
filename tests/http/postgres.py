"""A real PostgreSQL server in a temporary folder, reached by a Unix socket."""

import contextlib
import itertools
import os
import shutil
import socket
import subprocess
import tempfile
from pathlib import Path


def _programs() -> Path:
    debian = sorted(Path("/usr/lib/postgresql").glob("*/bin/initdb"))
    initdb = debian[-1] if debian else shutil.which("initdb")
    assert initdb, "PostgreSQL is missing: run deploy/packages.sh test"
    return Path(initdb).parent


def psql(url: str, statement: str) -> str:
    return subprocess.check_output([_programs() / "psql", "-XAtq", "-c", statement, url], text=True)


@contextlib.contextmanager
def session(url: str, statements: str):
    """Runs statements, and keeps their session open."""
    command = [_programs() / "psql", "-XAtq", url]
    with subprocess.Popen(
        command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True
    ) as link:
        print(f"{statements}; SELECT 'done';", file=link.stdin, flush=True)
        assert link.stdout.readline() == "done\n"
        yield


def dump(url: str) -> bytes:
    return subprocess.check_output([_programs() / "pg_dump", "--no-owner", "--no-privileges", url])


def restore(url: str, script: bytes) -> None:
    command = [_programs() / "psql", "-Xq", "-v", "ON_ERROR_STOP=1", url]
    subprocess.run(command, input=script, stdout=subprocess.DEVNULL, check=True)


class Postgres:
    def __init__(self, fsync: bool = False, tcp: bool = False, standby_of=None):
        """Only a power cut, and a benchmark, can tell whether it flushes. With `tcp` its URLs name
        a port of loopback."""
        self.fsync, self.tcp, self.primary, self.port = fsync, tcp, standby_of, 5432
        if tcp:
            with socket.create_server(("127.0.0.1", 0)) as free:
                self.port = free.getsockname()[1]

    def __enter__(self) -> "Postgres":
        self.folder = Path(tempfile.mkdtemp(prefix="lowdist-pg-"))
        self.data = self.folder / "data"
        self.user = "postgres" if os.geteuid() == 0 else None  # it refuses to run as root
        self.running = False
        self._numbers = itertools.count()
        if self.user:
            shutil.chown(self.folder, self.user)
        self.socket = f"{self.folder}/.s.PGSQL.{self.port}"
        self.address = f"host={'127.0.0.1' if self.tcp else self.folder}&port={self.port}"
        if self.primary:
            copy = ["--no-sync", "--checkpoint=fast", "--write-recovery-conf", "-D", self.data]
            self._run("pg_basebackup", *copy, "-d", self.primary.url())
        else:
            self._run(
                "initdb", "--no-sync", "-A", "trust", "-U", "lowdist", "--locale=C", self.data
            )
        self.start()
        return self

    def __exit__(self, *_) -> None:
        self.stop("immediate")
        shutil.rmtree(self.folder)

    def _run(self, program: str, *arguments) -> None:
        done = subprocess.run(
            [_programs() / program, *arguments],
            user=self.user,
            cwd=self.folder,
            capture_output=True,
            text=True,
        )
        assert done.returncode == 0, done.stderr

    def start(self) -> None:
        if not self.running:
            options = (
                f"-c unix_socket_directories={self.folder} -p {self.port} -c fsync={self.fsync}"
            )
            options += f" -c listen_addresses={'127.0.0.1' if self.tcp else ''}"
            self._run("pg_ctl", "start", "-D", self.data, "-l", self.folder / "log", "-o", options)
        self.running = True

    def stop(self, mode: str = "fast") -> None:
        """The mode `immediate` is as good as a crash."""
        if self.running:
            self._run("pg_ctl", "stop", "-D", self.data, "-m", mode)
        self.running = False

    def url(self, database: str = "postgres") -> str:
        return f"postgresql://lowdist@/{database}?{self.address}"

    def new_store(self) -> str:
        """A schema of its own, which is far quicker to make than a database."""
        name = f"jobs{next(self._numbers)}"
        psql(self.url(), f"CREATE SCHEMA {name}")
        return f"{self.url()}&options=-csearch_path%3D{name}"
