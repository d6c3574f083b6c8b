"""A slow line to the test's PostgreSQL server, on a port of loopback."""

import contextlib
import queue
import socket
import threading
import time


class Relay:
    """What a client sends arrives `delay` seconds later, so each round trip takes that much longer.
    `turns` counts the round trips: how often a client spoke after an answer."""

    def __init__(self, postgres, delay: float):
        self.postgres, self.delay, self.turns = postgres, delay, 0
        self.listener = socket.create_server(("127.0.0.1", 0))

    def __enter__(self) -> "Relay":
        self._spawn(self._accept)
        return self

    def __exit__(self, *_) -> None:
        self.listener.shutdown(socket.SHUT_RDWR)
        self.listener.close()

    def url(self, store: str) -> str:
        own = f"host=127.0.0.1&port={self.listener.getsockname()[1]}"
        return store.replace(self.postgres.address, own)

    @staticmethod
    def _spawn(work, *arguments) -> None:
        def run():
            with contextlib.suppress(OSError):  # either side may leave
                work(*arguments)

        threading.Thread(target=run, daemon=True).start()

    def _accept(self) -> None:
        while True:
            self._spawn(self._serve, self.listener.accept()[0])

    def _serve(self, client: socket.socket) -> None:
        client.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        on_the_way, answered = queue.SimpleQueue(), threading.Event()
        with client, socket.socket(socket.AF_UNIX) as server:
            server.connect(self.postgres.socket)
            self._spawn(self._listen, client, on_the_way, answered)
            self._spawn(self._pass_on, on_the_way, server)
            try:
                while data := server.recv(1 << 16):
                    answered.set()
                    client.sendall(data)
            finally:
                client.shutdown(socket.SHUT_RDWR)

    def _listen(self, client: socket.socket, on_the_way, answered) -> None:
        try:
            while data := client.recv(1 << 16):
                self.turns += answered.is_set()
                answered.clear()
                on_the_way.put((time.monotonic() + self.delay, data))
        finally:
            on_the_way.put(None)

    def _pass_on(self, on_the_way, server: socket.socket) -> None:
        for due, data in iter(on_the_way.get, None):
            time.sleep(max(due - time.monotonic(), 0))
            server.sendall(data)
        server.shutdown(socket.SHUT_RDWR)
