"""A receiver of callbacks on loopback, which checks each with the standardwebhooks package."""

import base64
import contextlib
import secrets
import threading
import time
from dataclasses import dataclass
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

import spec
from client import eventually
from standardwebhooks import Webhook


def new_secret() -> str:
    return "whsec_" + base64.b64encode(secrets.token_bytes(32)).decode()


@dataclass
class Call:
    path: str
    headers: dict[str, str]
    body: bytes


class _Handler(BaseHTTPRequestHandler):
    protocol_version = "HTTP/1.1"

    def handle(self):
        with contextlib.suppress(ConnectionError):  # the sender may be killed
            super().handle()

    def do_POST(self):
        size = int(self.headers["Content-Length"])
        body = self.rfile.read(size)
        if len(body) < size:
            return
        self.server.calls.append(Call(self.path, dict(self.headers), body))
        time.sleep(self.server.pause)
        self.server.gate.wait()
        self.send_response(self.server.answers.pop(0) if self.server.answers else 204)
        self.send_header("Location", "/hooks/elsewhere")
        self.send_header("Content-Length", "0")
        self.end_headers()

    def log_message(self, *_):
        pass


class Receiver(ThreadingHTTPServer):
    """It answers with `answers` and then with 204, after `pause` and only while `gate` is set."""

    request_queue_size = 128
    block_on_close = False

    def __init__(self, folder: Path, pause: float = 0):
        super().__init__(("127.0.0.1", 0), _Handler)
        self.pause = pause
        self.calls: list[Call] = []
        self.answers: list[int] = []
        self.gate = threading.Event()
        self.gate.set()
        self.origin = f"http://127.0.0.1:{self.server_port}"
        self.url = f"{self.origin}/hooks/done"
        self.secret_file = folder / "callback-secret"
        if not self.secret_file.exists():
            self.secret_file.write_text(new_secret() + "\n")
        self.flags = ["--callback-allow", f"{self.origin}/hooks"]
        self.flags += ["--callback-secret-file", self.secret_file]

    def __enter__(self) -> "Receiver":
        threading.Thread(target=self.serve_forever, args=[0.02], daemon=True).start()
        return self

    def __exit__(self, *_) -> None:
        self.gate.set()
        self.shutdown()
        self.server_close()

    def job_of(self, call: Call) -> dict:
        job = Webhook(self.secret_file.read_text().strip()).verify(call.body, call.headers)
        spec.validate(job, "JobNotice")
        return job

    def await_jobs(self, count: int) -> list[dict]:
        eventually(lambda: len(self.calls) >= count)
        return [self.job_of(call) for call in list(self.calls)]
