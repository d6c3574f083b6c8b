"""Request heads, written by hand, against RFC 9110 and 9112."""

import email.utils
import json
import signal

import pytest
from client import Answer
from workloads import STAR

SIZE = len(STAR)
CHUNKS = f"{SIZE:x}\r\n{STAR}\r\n0\r\n\r\n"
MOST_HEAD = 32 << 10


def head(line: str, *fields: str, host: str | None = "test", version: str = "1.1") -> str:
    hosts = [] if host is None else [f"Host: {host}"]
    return "\r\n".join([f"{line} HTTP/{version}", *hosts, *fields, "", ""])


def post(*fields: str, **details) -> str:
    return head("POST /v1/jobs", *fields, **details)


def ask(api, request: str, method: str = "POST", path: str = "/v1/jobs") -> Answer:
    with api.connect() as link:
        link.sendall(request.encode())
        return Answer.receive(link, method, path)


def all_that_comes(api, request: str) -> tuple[str, str]:
    """The first answer's head, and all after it until the server closes."""
    with api.connect() as link, link.makefile("rb") as stream:
        link.sendall(request.encode())
        first, _, rest = stream.read().decode().partition("\r\n\r\n")
    return first, rest


@pytest.fixture(scope="module")
def job_path(api):
    return api.submit(STAR, wait=60).headers["Location"]


def test_no_answer_to_head_has_a_body(api, job_path, start):
    idle = start("--workers", 0).api
    queued = idle.submit(STAR).headers["Location"]
    for server, path in [(api, job_path), (idle, queued)]:
        first, rest = all_that_comes(server, head(f"HEAD {path}/events"))
        assert " 200 " in first and "text/event-stream" in first and rest == ""
        assert "Content-Length" not in first
    for path in ["/", "/nothing", job_path]:
        assert all_that_comes(api, head(f"HEAD {path}", "Connection: close"))[1] == ""
    first, rest = all_that_comes(api, head("HEAD /nothing", "Content-Length: 1"))
    assert " 404 " in first and rest == ""


def test_the_lines_of_a_list_are_one_list(api, job_path):
    preferences = ["Prefer: respond-async", "prefer: wait=60", "Prefer: wait=0"]
    assert ask(api, post(*preferences, f"Content-Length: {SIZE}") + STAR).status == 200

    path = f"{job_path}/result"
    answer = ask(api, head(f"GET {path}", "Accept: text/html", "Accept: text/csv"), "GET", path)
    assert answer.headers.get_content_type() == "text/csv"

    codings = ["Content-Encoding: gzip", "Content-Encoding: br"]
    answer = ask(api, post(*codings, f"Content-Length: {SIZE}") + STAR)
    assert (answer.status, answer.headers["Accept-Encoding"]) == (415, "gzip")


def test_space_after_a_value_and_a_repeated_length_mean_nothing(api):
    length = f"Content-Length: {SIZE}"
    first = ask(api, post(length, length, "Idempotency-Key: spaced \t", host="localhost ") + STAR)
    assert api.enqueue(STAR, headers={"Idempotency-Key": "spaced"}) == first.json["id"]


AMBIGUOUS = {
    "two lengths": (post(f"Content-Length: {SIZE}", "Content-Length: 5") + STAR, 400),
    "no body or some": (post("Content-Length: 0", f"Content-Length: {SIZE}") + STAR, 400),
    "length and chunks": (post("Content-Length: 4", "Transfer-Encoding: chunked") + CHUNKS, 400),
    "chunks in 1.0": (post("Transfer-Encoding: chunked", version="1.0") + CHUNKS, 400),
    "no end": (post("Transfer-Encoding: identity") + STAR, 400),
    "chunks not last": (post("Transfer-Encoding: chunked", "Transfer-Encoding: gzip"), 400),
    "padded coding": (post("Transfer-Encoding: chunked ") + CHUNKS, 400),
    "unknown coding": (post("Transfer-Encoding: gzip, chunked") + CHUNKS, 501),
    "space before colon": (head("GET /healthz", f"Content-Length : {SIZE}") + STAR, 400),
    "folded": (head("GET /healthz", "Prefer: a,", " b", "Accept: */*"), 400),
    "folded name": (post(f"Content-: {SIZE}", " Length") + STAR, 400),
    "carriage return": (head("GET /healthz", "A: b\rContent-Length: 5"), 400),
    "no host": (head("GET /healthz", host=None), 400),
    "two hosts": (head("GET /healthz", "Host: test"), 400),
    "bad host": (head("GET /healthz", host="a b/c"), 400),
    "user in target": (head("GET http://user@localhost/healthz"), 400),
    "two keys": (head("GET /v1/jobs", "Authorization: Bearer a", "Authorization: Bearer b"), 400),
    "two retries": (post("Idempotency-Key: a", "Idempotency-Key: b"), 400),
}


@pytest.mark.parametrize("name", AMBIGUOUS)
def test_a_head_with_two_readings_is_refused_and_ends_the_connection(api, name):
    request, status = AMBIGUOUS[name]
    first, rest = all_that_comes(api, request + head("GET /healthz"))
    assert first.startswith(f"HTTP/1.1 {status} ")
    problem = json.loads(rest)  # a second answer would not parse
    assert problem["code"] == {400: "invalid_request", 501: "not_implemented"}[status]
    assert email.utils.parsedate(first.partition("Date: ")[2].partition("\r")[0])


def test_a_target_may_be_a_whole_url(api):
    browser = "Accept-Language: en"
    for target, path in [
        (f"{api.url}/v1/jobs?limit=1", "/v1/jobs"),
        ("HTTPS://localhost/healthz", "/healthz"),
        ("http://localhost?_=1", "/"),
    ]:
        assert (
            ask(api, head(f"GET {target}", browser, host="other.example"), "GET", path).status
            == 200
        )
    foreign = ask(api, head("GET http://other.example/v1/jobs", browser, host="localhost"), "GET")
    assert foreign.problem == (403, "forbidden_origin")
    assert ask(api, head("OPTIONS *"), "OPTIONS", "*").status == 204


def test_an_escape_does_not_end_a_path_or_a_segment(api):
    for path in ["/healthz%00x", "/v1%2Fjobs", "/v1%2fjobs"]:
        assert api.get(path).problem == (404, "not_found")
    assert ask(api, head("GET /%68ealthz?_=%2F%00"), "GET", "/healthz").status == 200


@pytest.mark.parametrize("filling", ["x", "a=b; "])
def test_a_head_may_have_32_kb_whatever_it_holds(api, filling):
    body = STAR.ljust(100_000, "\n")

    def of_size(size: int) -> str:
        fields = [f"Content-Length: {len(body)}", *(f"X-{i}: y" for i in range(50))]
        room = size - len(post(*fields, "Cookie: "))
        return post(*fields, "Cookie: " + (filling * room)[:room]) + body

    with api.connect() as link:
        for size in (17_000, MOST_HEAD, MOST_HEAD):
            link.sendall(of_size(size).encode())
            assert Answer.receive(link).status == 202
    assert ask(api, of_size(MOST_HEAD + 1)).problem == (431, "head_too_large")
    assert api.get("/healthz", _="x" * MOST_HEAD).problem == (414, "target_too_long")


def test_all_who_wait_to_be_accepted_are_answered_at_a_stop(start):
    server = start("--workers", 0)
    server.signal(signal.SIGSTOP)
    links = [server.api.send_head(line="GET /healthz") for _ in range(400)]
    server.signal(signal.SIGTERM)
    server.signal(signal.SIGCONT)
    for link in links:
        with link:
            assert link.recv(100).startswith(b"HTTP/1.1 200")
    assert server.popen.wait(30) == 0
