"""Callbacks, against receivers on loopback."""

import signal
import socket
import ssl
import subprocess

import pytest
from client import eventually
from database import sql
from receiver import Receiver, new_secret
from standardwebhooks import WebhookVerificationError
from workloads import STAR, hard


@pytest.fixture
def receiver(tmp_path):
    with Receiver(tmp_path) as listening:
        yield listening


def await_callback(api, job_id: str, **wanted) -> dict:
    return eventually(
        lambda: wanted.items() <= (now := api.job(job_id)["callback"]).items() and now
    )


def test_an_ended_job_is_posted_signed_and_without_its_layout(start, store, receiver):
    server = start("--store", store, "--workers", 0, *receiver.flags)
    api, url = server.api, f"{receiver.url}?token=t0ken"
    hosts = ["line", "cycle", "tree", "dendrogram"]
    added = [api.submit(STAR, host=host, name="é", callback_url=url).json for host in hosts]
    waiting = {"url": url, "status": "pending", "attempts": 0, "last_status": None}
    assert waiting.items() <= added[0]["callback"].items() and api.job(added[0]["id"]) == added[0]
    start("--store", store, command="worker")  # which itself knows of no callbacks
    posted = {job["id"]: job for job in receiver.await_jobs(len(hosts))}
    for job_id in [job["id"] for job in added]:
        await_callback(
            api, job_id, status="delivered", attempts=1, last_status=204, last_error=None
        )
        job = api.job(job_id)
        for name in ("embedding", "tree", "linkage"):
            job["result"].pop(name, None)
        assert posted[job_id] | {"callback": None} == job | {"callback": None}
    call = receiver.calls[0]
    assert (call.path, call.headers["Content-Type"]) == (
        "/hooks/done?token=t0ken",
        "application/json",
    )
    assert len({call.headers["webhook-id"] for call in receiver.calls}) == len(receiver.calls) == 4
    eventually(lambda: api.metric('callback_attempts_total{outcome="delivered"}') == 4)
    assert "t0ken" not in server.log_path.read_text()
    call.body = call.body.replace(b"succeeded", b"cancelled")
    with pytest.raises(WebhookVerificationError):
        receiver.job_of(call)


def test_cancelled_failed_and_continued_jobs_are_posted_too(start, store, receiver):
    flags = ["--store", store, "--lease", 0.2]
    api = start(*flags, "--workers", 0, "--max-attempts", 1, *receiver.flags).api
    cancelled, deleted = (api.enqueue(STAR, callback_url=receiver.url) for _ in "12")
    api.post(f"/v1/jobs/{cancelled}/cancel")
    api.delete(f"/v1/jobs/{deleted}")
    failed = api.enqueue(hard(), time_limit=600, callback_url=receiver.url)
    worker = start(*flags, command="worker")
    worker.await_log("job_started", job_id=failed)
    worker.kill()
    receiver.await_jobs(2)
    start(*flags, command="worker")
    sequel = api.post(f"/v1/jobs/{cancelled}/continue", callback_url=receiver.url).json["id"]
    statuses = {job["id"]: job["status"] for job in receiver.await_jobs(3)}
    assert statuses == {cancelled: "cancelled", failed: "failed", sequel: "succeeded"}


def test_it_is_tried_again_until_a_2xx_and_follows_no_redirect(start, receiver):
    api = start("--lease", 0.5, *receiver.flags).api
    receiver.answers = [500, 307]
    job_id = api.enqueue(STAR, callback_url=receiver.url)
    await_callback(api, job_id, status="pending", last_status=500)
    assert "redirect" in await_callback(api, job_id, last_status=307)["last_error"]
    await_callback(api, job_id, status="delivered", attempts=3, last_error=None)
    assert [job["id"] for job in receiver.await_jobs(3)] == [job_id] * 3
    assert len({(call.path, call.headers["webhook-id"]) for call in receiver.calls}) == 1
    assert len({call.headers["webhook-timestamp"] for call in receiver.calls}) == 3


def test_it_is_given_up_after_a_day_and_holds_its_job_until_then(start, store, receiver):
    server = start("--store", store, "--lease", 0.5, *receiver.flags)
    receiver.answers = [503] * 100
    old, young = (server.api.enqueue(STAR, callback_url=receiver.url) for _ in "12")
    await_callback(server.api, old, last_status=503)
    sql(store, f"UPDATE lowdist_jobs SET finished_at = finished_at - 86400000 WHERE id = '{old}'")
    await_callback(server.api, old, status="failed", last_status=503)
    server.await_log("callback_given_up", job_id=old)
    api = start("--store", store, "--lease", 0.5, "--retention", "1ms").api
    eventually(lambda: api.get(f"/v1/jobs/{old}").status == 404)
    assert api.job(young)["callback"]["status"] == "pending"
    receiver.answers = []
    eventually(lambda: api.get(f"/v1/jobs/{young}").status == 404)


@pytest.mark.parametrize("number", [signal.SIGKILL, signal.SIGTERM])
def test_it_outlives_its_server(start, store, receiver, number):
    flags = ["--store", store, "--lease", 0.5, *receiver.flags]
    server = start(*flags)
    receiver.gate.clear()
    job_id = server.api.enqueue(STAR, callback_url=receiver.url)
    receiver.await_jobs(1)
    server.signal(number)
    assert server.popen.wait(30) == (0 if number == signal.SIGTERM else -number)
    receiver.gate.set()
    await_callback(start(*flags).api, job_id, status="delivered", attempts=2)
    assert [job["id"] for job in receiver.await_jobs(2)] == [job_id] * 2


def test_a_slow_receiver_holds_nothing_else_up(start, store, receiver, tmp_path):
    with Receiver(tmp_path) as slow:
        slow.gate.clear()
        api = start("--store", store, *receiver.flags, *slow.flags).api
        held = [api.enqueue(STAR, callback_url=slow.url) for _ in range(50)]
        slow.await_jobs(32)
        await_callback(api, api.enqueue(STAR, callback_url=receiver.url), status="delivered")
        assert len(slow.calls) == 32
        assert api.metric('callback_attempts_total{outcome="failed"}') == 0
        slow.gate.set()
        assert sorted(job["id"] for job in slow.await_jobs(50)) == sorted(held)


def test_several_servers_post_each_job_once(start, store, receiver):
    servers = [start("--store", store, *receiver.flags).api for _ in range(3)]
    ids = [servers[n % 3].enqueue(STAR, callback_url=receiver.url) for n in range(30)]
    for job_id in ids:
        await_callback(servers[0], job_id, status="delivered", attempts=1)
    assert sorted(job["id"] for job in receiver.await_jobs(30)) == sorted(ids)


def test_a_receiver_that_is_down_is_named_as_the_cause(start, tmp_path):
    with Receiver(tmp_path) as gone:
        api = start(*gone.flags).api
        gone.shutdown()
        gone.socket.shutdown(socket.SHUT_RDWR)  # it refuses connections, but keeps the port
        job_id = api.enqueue(STAR, callback_url=gone.url)
        assert "connect" in eventually(lambda: api.job(job_id)["callback"]["last_error"])


def test_a_certificate_that_nobody_vouches_for_gets_nothing(start, tmp_path):
    command = "openssl req -x509 -newkey ed25519 -nodes -subj /CN=127.0.0.1 -keyout key -out cert"
    subprocess.run(command.split(), cwd=tmp_path, check=True, capture_output=True)
    tls = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    tls.load_cert_chain(tmp_path / "cert", tmp_path / "key")
    unknown = Receiver(tmp_path)
    unknown.socket = tls.wrap_socket(unknown.socket, server_side=True)
    with unknown:
        url = unknown.url.replace("http:", "https:")
        api = start("--callback-allow", url, *unknown.flags[2:]).api
        job_id = api.enqueue(STAR, callback_url=url)
        assert "certificate" in eventually(lambda: api.job(job_id)["callback"]["last_error"])
        assert unknown.calls == []


def test_only_addresses_under_a_prefix_are_accepted(start, receiver, tmp_path):
    api = start("--workers", 0, *receiver.flags).api
    origin, place = receiver.origin, receiver.origin.removeprefix("http://")
    for url in [
        f"{origin}/hooks",
        f"HTTP://{place}/hooks/a/../b?c=../d",
        f"{origin}/hooks/a%20b#c",
    ]:
        assert api.submit(STAR, callback_url=url).status == 202, url
    with Receiver(tmp_path) as other:
        outside = [other.url, f"https://{place}/hooks/a", origin, f"{origin}/hooks-admin"]
        outside += [f"{origin}/hooks/../admin", f"{origin}?/hooks/", f"{origin}/Hooks/a"]
        outside += [
            receiver.url.replace("127.0.0.1", "localhost"),
            f"{other.origin}#@{place}/hooks",
        ]
        for url in outside:
            assert api.submit(STAR, callback_url=url).problem == (400, "callback_not_allowed"), url
        malformed = [
            "",
            "/hooks",
            f"{place}/hooks",
            f"ftp://{place}/hooks",
            f"{receiver.url}\r\nA: b",
        ]
        malformed += [f"{origin}/hooks/{up}/admin" for up in ("%2e%2E", "..;", "a%2f..", "%252e.")]
        malformed += [other.url.replace("//", f"//{place}@"), f"{origin}/hooks\\..\\admin"]
        for url in [*malformed, f"{receiver.url}/{'x' * 2048}", f"{receiver.url}\0"]:
            assert api.submit(STAR, callback_url=url).problem == (400, "invalid_option"), url
    assert len(api.get("/v1/jobs").json["jobs"]) == 3


def test_there_are_none_until_the_operator_allows_them(api, receiver):
    refusal = api.submit(STAR, callback_url=receiver.url)
    assert refusal.problem == (400, "callback_not_allowed")
    assert "--callback-allow" in refusal.json["detail"]
    assert api.submit(STAR).json["callback"] is None


def test_an_address_that_is_no_longer_allowed_gets_nothing(start, receiver):
    server = start("--workers", 0, *receiver.flags)
    job_id = server.api.enqueue(STAR, callback_url=receiver.url)
    server.stop()
    api = start("--callback-allow", f"{receiver.origin}/other", *receiver.flags[2:]).api
    assert "Nothing was sent" in eventually(lambda: api.job(job_id)["callback"]["last_error"])
    assert receiver.calls == []


def test_a_proxy_in_the_environment_is_not_used(start, receiver, tmp_path):
    with Receiver(tmp_path) as proxy:
        api = start(*receiver.flags, env={"http_proxy": proxy.origin, "no_proxy": ""}).api
        await_callback(api, api.enqueue(STAR, callback_url=receiver.url), status="delivered")
        assert (len(receiver.calls), proxy.calls) == (1, [])


def test_sighup_reads_the_secret_again(start, receiver):
    server = start(*receiver.flags)
    receiver.secret_file.write_text("broken")
    server.signal(signal.SIGHUP)
    server.await_log("secret_not_reloaded")
    receiver.secret_file.write_text(new_secret().rstrip("="))
    server.signal(signal.SIGHUP)
    server.await_log("secret_reloaded")
    job_id = server.api.enqueue(STAR, callback_url=receiver.url)
    assert receiver.await_jobs(1)[0]["id"] == job_id


def test_wrong_settings_stop_the_start_and_show_no_secret(lowdist, receiver, tmp_path):
    allow, secret = receiver.flags[:2], new_secret()
    files = {
        "bare": secret[6:],
        "short": "whsec_c2hvcnQ=",
        "two": f"{secret}\n{secret}",
        "empty": "",
    }
    cases = [(allow, "needs --callback-secret-file")]
    cases += [([*allow, "--callback-secret-file", secret], "cannot read")]
    for name, content in files.items():
        (tmp_path / name).write_text(content)
        cases += [([*allow, "--callback-secret-file", name], "must hold whsec_")]
    for prefix in [
        "127.0.0.1",
        "*",
        f"{receiver.url}?a",
        receiver.url.replace("//", "//me:s3cret@"),
    ]:
        cases += [(["--callback-allow", prefix, *receiver.flags[2:]], "takes prefixes")]
    for flags, cause in cases:
        command = [lowdist, "serve", "--listen", "127.0.0.1:0", *flags]
        done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, timeout=30)
        assert done.returncode == 2 and cause in done.stderr, flags
        assert secret[6:20] not in done.stderr and "s3cret" not in done.stderr
