"""API keys and other sites' pages."""

import signal
import socket

import pytest
from database import sql
from workloads import STAR

FIRST, SECOND = "first-3f9c1d7e5b", "second-a81e44c0d2"
SITE = "https://maps.example"


@pytest.fixture
def keys(tmp_path):
    path = tmp_path / "keys"
    path.write_bytes(f"\ufeff{FIRST}\r\n\r\n# a comment\r\n  {SECOND}  ".encode())
    return path


def test_a_key_is_needed_for_all_but_health_and_documents(start, keys):
    api = start("--api-keys-file", keys).api
    wrong = ["", "Bearer", f"Bearer {FIRST[:-1]}", f"Bearer {FIRST}x", f"Basic {FIRST}", FIRST]
    for header in [*wrong, "Bearer # a comment"]:
        answer = api.submit(STAR, headers={"Authorization": header})
        assert answer.problem == (401, "unauthorized")
        assert answer.headers["WWW-Authenticate"].startswith("Bearer")
    assert api.post("/v1/verify", STAR).status == 401
    assert {api.get(path).status for path in ["/v1/jobs", "/v1/jobs/x", "/metrics"]} == {401}
    documents = ["/", "/docs", "/openapi.yaml", "/openapi.json"]
    assert {api.get(path).status for path in ["/healthz", "/readyz", *documents]} == {200}
    assert api.submit(STAR, headers={"Authorization": f"bearer  {SECOND}"}).status == 202


def test_a_job_belongs_to_its_key(start, store, keys):
    server = start(
        "--store", store, "--api-keys-file", keys, "--workers", 0, "--log-level", "debug"
    )
    first, second = server.api.with_key(FIRST), server.api.with_key(SECOND)
    same_key = {"Idempotency-Key": "1"}
    job_id, other_id = first.enqueue(STAR, headers=same_key), second.enqueue(STAR, headers=same_key)
    keyless = start("--store", store, "--workers", 0).api
    routes = [("GET", rest) for rest in ("", "?wait=9", "/result", "/graph", "/events")]
    for stranger, visible in [(second, [other_id]), (keyless, [])]:
        missing = stranger.get(f"/v1/jobs/{'a' * 26}").json
        for method, rest in [*routes, ("POST", "/cancel"), ("DELETE", "")]:
            assert stranger.request(method, f"/v1/jobs/{job_id}{rest}").json == missing
        for query in [{}, {"status": "queued"}]:
            assert [job["id"] for job in stranger.get("/v1/jobs", **query).json["jobs"]] == visible
    assert first.job(job_id)["status"] == "queued"

    server.api.get("/v1/jobs", key=FIRST)
    server.stop()
    kept = server.log_path.read_text() + "".join(sql(store, "SELECT * FROM lowdist_jobs"))
    assert job_id in kept and FIRST not in kept and FIRST.encode().hex() not in kept


def test_sighup_reads_the_keys_again(start, keys):
    server = start("--api-keys-file", keys)
    job_id = server.api.with_key(SECOND).enqueue(STAR)
    for content, event in [(SECOND, "keys_reloaded"), ("", "keys_not_reloaded")]:
        keys.write_text(content)
        server.signal(signal.SIGHUP)
        server.await_log(event)
        assert server.api.with_key(FIRST).get("/v1/jobs").status == 401
        assert server.api.with_key(SECOND).job(job_id)["id"] == job_id


@pytest.mark.parametrize("content", [None, "# none\n", f"{FIRST} of the lab\n"])
def test_a_bad_keys_file_never_means_no_keys(start, tmp_path, content):
    if content is not None:
        (tmp_path / "keys").write_text(content)
    server = start("--api-keys-file", "keys", wait=False)
    assert server.popen.wait(30) == 2
    assert "keys file" in server.log("cannot_start")[0]["detail"]
    assert FIRST not in server.log_path.read_text()


def test_listening_beyond_loopback_without_keys_is_warned_of(start, keys):
    assert start("--listen", "0.0.0.0:0").log("no_api_keys", level="warning")
    assert not start("--listen", "0.0.0.0:0", "--api-keys-file", keys).log("no_api_keys")
    assert not start("--listen", "localhost:0").log("no_api_keys")


@pytest.mark.parametrize(
    ("headers", "status"),
    [
        ({"Origin": SITE}, 403),
        ({"Origin": "null"}, 403),
        ({"Origin": "http://localhost:1", "Host": "localhost:2"}, 403),
        ({"Origin": "http://localhost:2", "Host": "localhost:2"}, 200),
        ({"Origin": SITE, "Sec-Fetch-Site": "same-origin"}, 200),  # a proxy has changed Host
        ({"Sec-Fetch-Site": "cross-site", "Sec-Fetch-Dest": "image"}, 403),
        ({"Sec-Fetch-Site": "cross-site", "Sec-Fetch-Dest": "document"}, 200),
        ({"Origin": "http://maps.example", "Host": "maps.example"}, 403),  # a name for 127.0.0.1
    ],
)
def test_only_the_servers_own_page_may_call(api, headers, status):
    answer = api.get("/v1/jobs", headers=headers)
    assert (answer.status, answer.headers["Access-Control-Allow-Origin"]) == (status, None)


def statuses(api, hosts: list[str], **headers) -> set[int]:
    return {api.get("/v1/jobs", headers={"Host": host, **headers}).status for host in hosts}


@pytest.mark.parametrize("listen", ["127.0.0.1:0", "0.0.0.0:0"])
def test_without_keys_only_names_that_no_stranger_can_hold_are_served(start, listen):
    api = start("--listen", listen, env={"LOCALDOMAIN": "lab.example org"}).api
    local = ["localhost:8080", "LOCALHOST.", "a.localhost", "10.1.2.3:80", "[::1]:80", "[::1]"]
    local += ["lowdist:8080", "my_api", "lowdist.default", "lowdist.maps.svc", "jobs.lab.example"]
    local += ["lowdist.maps.svc.cluster.local.:80", "host.docker.internal", socket.gethostname()]
    public = ["maps.example", "maps.example.:8080", "127.0.0.1.maps.example", "maps.org"]
    public += ["localhost.maps.example", "maps.notlocal", "collab.example", "lowdist.svc.example"]
    disguised = [{"User-Agent": "curl/8", "Accept-Language": language} for language in ["*", ""]]
    for browser in [*disguised, {"User-Agent": "Mozilla/5.0"}, {"Referer": SITE}]:
        assert statuses(api, local, **browser) == {200}
        assert statuses(api, public, **browser) == {403}
    node = {"Accept-Language": "*", "Sec-Fetch-Mode": "cors"}
    for program in [{}, {"User-Agent": "curl/8"}, node]:
        assert statuses(api, local + public, **program) == {200}
    refusal = api.submit(STAR, headers={"Host": "maps.example", "Sec-Fetch-Site": "same-origin"})
    assert refusal.problem == (403, "forbidden_origin") and "--allow-host" in refusal.text


def test_a_public_name_is_served_if_it_is_allowed_or_there_are_keys(start, keys):
    browser = {"Accept-Language": "en"}
    api = start("--allow-host", "jobs.example,*.lab.example", "--cors-origin", SITE).api
    assert statuses(api, ["JOBS.example:443", "a.b.lab.example", "maps.example"], **browser) == {
        200
    }
    assert statuses(api, ["a.jobs.example", "lab.example", "collab.example"], **browser) == {403}
    assert statuses(start(env={"LOWDIST_ALLOW_HOST": "*"}).api, ["any.example"], **browser) == {200}
    assert statuses(
        start("--api-keys-file", keys).api.with_key(FIRST), ["any.example"], **browser
    ) == {200}


def test_an_allowed_origin_can_call_and_read_errors(start, keys):
    origins = f"https://other.example,{SITE}/"
    api = start(
        "--api-keys-file", keys, "--max-body", 100, env={"LOWDIST_CORS_ORIGIN": origins}
    ).api
    asking = {"Origin": SITE, "Access-Control-Request-Method": "POST"}
    preflight = api.request("OPTIONS", "/v1/jobs", headers=asking)
    assert "POST" in preflight.headers["Access-Control-Allow-Methods"]
    assert "Authorization" in preflight.headers["Access-Control-Allow-Headers"]
    page = {"Origin": SITE}
    caller = api.with_key(FIRST)
    answers = [preflight, api.submit(STAR, headers=page)]
    answers += [caller.submit(body, headers=page) for body in (STAR, STAR * 9)]
    assert [answer.status for answer in answers] == [204, 401, 202, 413]
    assert {answer.headers["Access-Control-Allow-Origin"] for answer in answers} == {SITE}
    assert "Location" in answers[2].headers["Access-Control-Expose-Headers"]
    for origin in [SITE + ".evil.example", SITE.replace("https", "http")]:
        assert caller.submit(STAR, headers={"Origin": origin}).problem == (403, "forbidden_origin")
    assert len(caller.get("/v1/jobs").json["jobs"]) == 1
