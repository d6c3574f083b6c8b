"""Names, metadata, the list's filters, waiting for a result, and continuing a job."""

import json
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction

import pytest
from client import eventually
from workloads import STAR, hard, matrix, path

NAME = ' run "7"\t<é>\n100% '
METADATA = '{"z":[1.10,1e400,12345678901234567890123],"a":{"NaN I":" \\" \\\\"},"é":null}'


def bounds(job: dict) -> tuple[Fraction, Fraction]:
    return Fraction(job["result"]["lower_bound_exact"]), Fraction(job["result"]["distortion_exact"])


def test_name_and_metadata_come_back_as_they_came(start, store):
    api = start("--store", store).api
    spaced = METADATA.replace(":[", " :\n [ ")
    request = (
        f'{{"graph": {{"edges": [[1, 2]]}}, "name": {json.dumps(NAME)}, "metadata": {spaced}}}'
    )
    answers = [
        api.submit(STAR, name=NAME, metadata=spaced),
        api.submit(form={"graph": STAR.encode(), "name": NAME, "metadata": spaced}),
        api.submit(request),
    ]
    for answer in answers:
        job_id = answer.json["id"]
        for shown in (answer, api.get(f"/v1/jobs/{job_id}", wait=60)):
            assert (shown.json["name"], shown.json["options"]) == (NAME, {})
            assert f'"metadata":{METADATA},' in shown.text
        assert [*api.events(job_id)][-1][1]["metadata"] == json.loads(METADATA)
    assert api.get("/v1/jobs", name=NAME).text.count(METADATA) == 3
    plain = api.submit(STAR).json
    assert (plain["name"], plain["metadata"], plain["continues"]) == (None, None, None)


def test_metadata_is_not_held_to_the_rules_for_a_graphs_json(api):
    metadata = r'{"\u0000":["\u0000"],"a":{"b":1,"b":2},"a":null}'
    first = api.submit(f'{{"metadata": {metadata}, "graph": {{"edges": [[1, 2]]}}}}', wait=60)
    sequel = api.post(f"/v1/jobs/{first.json['id']}/continue", f'{{"metadata": {metadata}}}')
    for answer in (first, sequel, api.submit(STAR, metadata=metadata)):
        assert f'"metadata":{metadata},' in answer.text
    request = {"metadata": {}, "graph": {"edges": [["\0", "b"]]}}
    by_name = {"a": {"a": 0}, "metadata": {"a": 1, "\0": 2}}
    assert api.submit(request).problem == api.submit(by_name).problem == (400, "invalid_json")


def test_name_and_metadata_have_their_stated_sizes(api):
    def sized(size: int) -> str:
        return json.dumps({"k": "x" * (size - 9)})

    assert api.submit(STAR, name="é" * 512, metadata=sized(16384)).status in (200, 202)
    assert "at most 1024" in api.submit(STAR, name="x" * 1025).json["detail"]
    assert "at most 16384" in api.submit(STAR, metadata=sized(16385)).json["detail"]


@pytest.mark.parametrize(
    "metadata", ["", "7", "[]", '"a"', "{", "{} {}", '{"a": NaN}', b'{"\xff":1}']
)
def test_metadata_must_be_a_json_object(api, metadata):
    assert api.submit(STAR, metadata=metadata).problem == (400, "invalid_option")


@pytest.mark.parametrize(
    "member", [{"name": 7}, {"name": {}}, {"metadata": "{}"}, {"metadata": []}]
)
def test_a_json_request_must_give_them_their_types(api, member):
    assert api.submit({"graph": {"text": STAR}} | member).problem == (400, "invalid_option")


def test_the_list_takes_a_name_and_several_statuses(start, store):
    api = start("--store", store, "--workers", 0).api
    done = [api.enqueue(STAR, name=name) for name in ("a", "b", "")]
    worker = start("--store", store, "--workers", 1, command="worker")
    running = api.enqueue(hard(), name="a", time_limit=600)
    worker.await_log("job_started", job_id=running)
    cancelled, queued, unnamed = (
        api.enqueue(STAR, name="a"),
        api.enqueue(STAR, name="A"),
        api.enqueue(STAR),
    )
    api.post(f"/v1/jobs/{cancelled}/cancel")

    def listed(address="/v1/jobs", **query):
        page = api.get(address, limit=2, **query).json
        rest = listed(address, **query | {"cursor": page["next"]}) if page["next"] else []
        return [job["id"] for job in page["jobs"]] + rest

    assert listed(name="a") == [cancelled, running, done[0]]
    assert (listed(name=""), listed(name="%"), listed(name="a' OR ''='")) == ([done[2]], [], [])
    assert listed(status="running,queued") == [unnamed, queued, running]
    assert listed(status="cancelled,failed,succeeded") == [cancelled, *done[::-1]]
    assert listed("/v1/jobs?status=cancelled&status=running") == [cancelled, running]
    assert listed(status="succeeded,running", name="a") == [running, done[0]]
    for query in [
        {"status": "queued,"},
        {"status": "queued,done"},
        {"name": b"\xff"},
        {"name": "\0"},
    ]:
        assert api.get("/v1/jobs", **query).problem == (400, "invalid_option")


def test_the_result_can_be_waited_for(start):
    api = start("--workers", 0).api
    quick, slow = (f"/v1/jobs/{api.enqueue(graph, time_limit=600)}" for graph in (STAR, hard()))
    assert api.get(f"{quick}/result", wait=0.05).problem == (409, "no_result")
    with ThreadPoolExecutor() as threads:
        as_csv = threads.submit(api.get, f"{quick}/result", format="csv", wait=600)
        to_the_end = threads.submit(api.get, f"{slow}/result", headers={"Prefer": "wait=600"})
        start(command="worker")
        assert as_csv.result().text.startswith("vertex,position")
        so_far = eventually(
            lambda: (got := api.get(f"{slow}/result", wait=0.1)).status == 200 and got
        )
        assert so_far.json["stopped_by"] is None
        assert api.post(f"{slow}/cancel").json["result"] == to_the_end.result().json


def test_a_continued_job_starts_from_the_old_bounds(start, store):
    api = start("--store", store, "--max-time", 30).api
    options = {"name": "first", "metadata": "{}", "weights": "ignore", "max_distortion": 99}
    first = api.submit(hard() + "v0 v0", wait=60, time_limit=99, seed=5, **options).json
    answer = api.post(
        f"/v1/jobs/{first['id']}/continue", {"time_limit": 1e-6, "name": "b"}, wait=60
    )
    second = answer.json
    assert (answer.status, answer.headers["Location"]) == (200, f"/v1/jobs/{second['id']}")
    assert (second["continues"], second["name"], second["metadata"]) == (first["id"], "b", None)
    assert second["options"] == {"weights": "ignore", "max_distortion": "99", "time_limit": "1e-06"}
    assert [w["code"] for w in first["warnings"]] == ["loops_dropped", "time_limit_lowered"]
    assert (second["graph"], second["warnings"]) == (first["graph"], first["warnings"][:1])
    assert bounds(first)[0] <= bounds(second)[0] and bounds(second)[1] <= bounds(first)[1]
    assert second["result"]["stopped_by"] == "max_distortion"
    assert api.job(first["id"]) == first
    graph = api.get(f"/v1/jobs/{first['id']}/graph").json
    api.delete(f"/v1/jobs/{first['id']}")
    assert api.get(f"/v1/jobs/{second['id']}/graph").json == graph


@pytest.mark.parametrize(
    "host", ["line", "cycle", "tree", "dendrogram", path(60).encode()], ids=len
)
@pytest.mark.parametrize("limit", [{"time_limit": 1e-6}, {"work_limit": 1}], ids=["time", "work"])
def test_no_limit_is_too_low_to_keep_the_bounds(api, host, limit):
    form = {"graph": matrix([f"p{n}" for n in range(40)]).encode(), "host": host}
    form |= {"host_scale": "free"} if isinstance(host, bytes) else {}
    first = api.submit(form=form, work_limit=30_000, wait=60).json
    second = api.post(f"/v1/jobs/{first['id']}/continue", form=limit, wait=60).json
    assert 1 < bounds(first)[0] <= bounds(second)[0] and bounds(second)[1] <= bounds(first)[1]


def test_a_continued_job_repeats_exactly_even_if_it_is_interrupted(start, store):
    api = start("--store", store, "--workers", 0).api
    worker = start("--store", store, "--workers", 1, command="worker")
    address = f"/v1/jobs/{api.submit(hard(), work_limit=1, wait=60).json['id']}/continue"
    whole = api.post(address, work_limit=400_000, wait=100).json
    added = api.post(address, work_limit=400_000).json
    eventually(lambda: bounds(api.job(added["id"])) != bounds(added))
    worker.stop()
    start("--store", store, command="worker")
    again = api.job(added["id"], wait=100)
    assert again["result"] | {"seconds": 0} == whole["result"] | {"seconds": 0}


def test_only_an_ended_job_can_be_continued_and_only_as_it_is(start):
    api = start("--workers", 0, "--max-queued", 2).api
    first, other = (f"/v1/jobs/{api.enqueue(STAR)}" for _ in "12")
    assert api.post(f"{first}/continue").problem == (409, "job_not_ended")
    api.post(f"{first}/cancel"), api.post(f"{other}/cancel")
    for details in [{"host": "cycle"}, {"body": {"graph": {"text": STAR}}}, {"timelimit": 1}]:
        assert api.post(f"{first}/continue", **details).problem == (400, "unknown_option")
    assert api.post(f"{first}/continue", STAR).problem == (400, "invalid_request")
    assert api.post(f"{first}/continue", time_limit=0).problem == (400, "invalid_option")
    key = {"headers": {"Idempotency-Key": "again"}}
    answer = api.post(f"{first}/continue", **key)
    assert (answer.status, answer.json["result"]) == (202, None)
    assert api.post(f"{first}/continue", **key).json == answer.json
    assert api.post(f"{other}/continue", **key).problem == (422, "idempotency_conflict")
    assert [api.post(f"{first}/continue").status for _ in "12"] == [202, 429]


def test_a_large_job_can_be_continued(api):
    first = api.submit(path(40_000), wait=100).json
    second = api.post(f"/v1/jobs/{first['id']}/continue", wait=100).json
    assert second["result"]["embedding"] == first["result"]["embedding"]
