"""proof=true and GET /proof, `lowdist solve --proof` and `lowdist check`."""

import json
import subprocess
from fractions import Fraction

import pytest
from workloads import STAR, hard, matrix

HOSTS = ["line", "cycle", "tree", "dendrogram"]
CITIES = matrix([f"city {i}" for i in range(9)])
RING = "a b\nb c\nc d\nd a\n"


@pytest.fixture
def run(lowdist, tmp_path):
    def call(*arguments, given="", status=0):
        done = subprocess.run(
            [lowdist, *arguments], input=given, cwd=tmp_path, capture_output=True, text=True
        )
        assert done.returncode == status, done.stderr
        return done

    return call


@pytest.fixture
def check(run, tmp_path):
    """What `lowdist check` prints for a graph and a proof that holds."""

    def call(graph: str, proof: bytes, *flags) -> dict:
        (tmp_path / "checked.proof").write_bytes(proof)
        return json.loads(run("check", "-", "checked.proof", *flags, given=graph).stdout)

    return call


def proof_of(api, job: dict) -> bytes:
    answer = api.get(f"/v1/jobs/{job['id']}/proof")
    assert (answer.status, answer.headers.get_content_type()) == (200, "text/plain")
    assert len(answer.body) == job["result"]["proof"]["bytes"]
    return answer.body


def refusal(api, job_id: str) -> str:
    answer = api.get(f"/v1/jobs/{job_id}/proof")
    assert answer.problem == (409, "no_proof")
    return answer.json["detail"]


def warnings_of(job: dict) -> dict[str, str]:
    return {warning["code"]: warning["detail"] for warning in job["warnings"]}


@pytest.mark.parametrize("host", HOSTS)
def test_the_optimum_and_a_no_have_proofs(api, check, host):
    for question, outcome in [({}, "optimal"), ({"max_distortion": 1.1}, "infeasible")]:
        job = api.submit(CITIES, host=host, proof=True, wait=30, **question).json
        bound = job["result"]["lower_bound_exact"]
        assert (job["result"]["outcome"], job["warnings"]) == (outcome, [])
        assert job["result"]["proof"]["lower_bound_exact"] == bound
        assert Fraction(bound) > Fraction(11, 10)
        assert check(CITIES, proof_of(api, job)) == {"host": host, "lower_bound_exact": bound}


@pytest.mark.parametrize("host", ["line", "tree"])
def test_a_bound_that_is_not_tight_has_one(api, check, host):
    job = api.submit(hard(), host=host, proof=True, work_limit=100000, wait=30).json
    bound = job["result"]["lower_bound_exact"]
    assert (job["result"]["outcome"], Fraction(bound) > 1) == ("feasible", True)
    assert check(hard(), proof_of(api, job))["lower_bound_exact"] == bound


@pytest.mark.parametrize("host", HOSTS)
def test_a_job_gets_its_proof_by_continuing(api, check, host):
    first = api.submit(CITIES, host=host, wait=30).json
    assert "proof" not in first["result"]
    assert "continue?proof=true" in refusal(api, first["id"])
    job = api.post(f"/v1/jobs/{first['id']}/continue", proof=True, wait=30).json
    bound = check(CITIES, proof_of(api, job))["lower_bound_exact"]
    assert Fraction(first["result"]["lower_bound_exact"]) <= Fraction(bound)
    assert bound == job["result"]["lower_bound_exact"]
    last = api.post(f"/v1/jobs/{job['id']}/continue", wait=30).json
    assert "proof" not in last["result"] and "proof" not in last["options"]
    refusal(api, last["id"])


def test_any_name_finds_its_way(api, check):
    names = ["two words", "50%", "%20", "line\nfeed", 'é "q"', "*", "end"]
    graph = {"edges": [[name, names[i - 1]] for i, name in enumerate(names)]}
    job = api.submit({"graph": graph, "proof": True}, wait=30).json
    assert check(json.dumps(graph), proof_of(api, job))["lower_bound_exact"] == "6"


@pytest.mark.parametrize(
    "question",
    [{"host": "x y\ny z\nz w\n"}, {"host": "tree", "topology": "((a,c),(b,d));"}],
    ids=["host graph", "topology"],
)
def test_one_given_shape_has_none_and_says_so(api, question):
    job = api.submit(form={"graph": RING + "a a\n", "proof": "true", **question}, wait=30).json
    assert job["result"]["proof"] is None
    assert job["warnings"][0]["code"] == "loops_dropped"
    assert "that one alone" in warnings_of(job)["no_proof"] == refusal(api, job["id"])
    listed = next(entry for entry in api.get("/v1/jobs").json["jobs"] if entry["id"] == job["id"])
    assert (listed["warnings"], listed["result"]["proof"]) == (job["warnings"], None)


def test_a_running_or_cancelled_job_has_none(api):
    job_id = api.enqueue(hard(), proof=True, time_limit=60)
    running = api.await_result(job_id)
    assert (running["result"]["proof"], running["warnings"]) == (None, [])
    assert "?wait=30" in refusal(api, job_id)
    job = api.post(f"/v1/jobs/{job_id}/cancel").json
    assert job["result"]["proof"] is None
    assert "stopped first" in warnings_of(job)["no_proof"] == refusal(api, job_id)


def test_the_size_has_a_limit(start, check):
    api = start("--max-proof", "150").api
    job = api.submit(matrix(list("abcdefghijklmn")), host="tree", proof=True, wait=30).json
    result = job["result"]
    assert result["outcome"] == "optimal" and result["proof"]["bytes"] <= 150
    assert "--max-proof" in warnings_of(job)["partial_proof"]
    shown = check(matrix(list("abcdefghijklmn")), proof_of(api, job))["lower_bound_exact"]
    assert shown == result["proof"]["lower_bound_exact"]
    assert Fraction(shown) < Fraction(result["lower_bound_exact"])


def test_the_store_keeps_it_with_the_job(start, store, check, tmp_path):
    chain = "".join(f"{'v' * 200}{i} {'v' * 200}{i + 1}\n" for i in range(6000))
    (tmp_path / "keys").write_text("the-first-key-of-two\nthe-other-key-of-two\n")
    flags = ["--store", store, "--api-keys-file", tmp_path / "keys"]
    server = start(*flags)
    api = server.api.with_key("the-first-key-of-two")
    route = f"/v1/jobs/{api.enqueue(chain, host='dendrogram', proof=True)}"
    proof = api.get(f"{route}/proof", wait=30).body
    assert len(proof) > 2**20
    assert check(chain, proof) == {"host": "dendrogram", "lower_bound_exact": "6000"}
    assert server.finish() == []
    api = start(*flags).api.with_key("the-first-key-of-two")
    assert proof_of(api, api.get(route).json) == proof
    stranger = api.with_key("the-other-key-of-two")
    assert stranger.get(f"{route}/proof").problem == (404, "job_not_found")
    assert api.delete(route).status == 204
    assert api.get(f"{route}/proof").problem == (404, "job_not_found")


def test_solve_writes_what_the_server_does(run, api, tmp_path):
    done = run("solve", "-", "--proof", "p", "--work-limit", "1000000", given=CITIES)
    job = api.submit(CITIES, proof=True, work_limit=1000000, wait=30).json
    assert json.loads(done.stdout)["proof"] == job["result"]["proof"]
    assert (tmp_path / "p").read_bytes() == proof_of(api, job)


def test_solve_says_why_there_is_none(run, tmp_path):
    (tmp_path / "host").write_text(RING)
    done = run("solve", "-", "--host", "host", "--proof", "p", given=STAR)
    assert json.loads(done.stdout)["proof"] is None
    assert "[no_proof]" in done.stderr and not (tmp_path / "p").exists()
    assert "Cannot write" in run("solve", "-", "--proof", "no/p", given=STAR, status=1).stderr
    assert "path of a file" in run("solve", "-", "--proof", "true", given=STAR, status=2).stderr


def test_check_takes_every_distance_from_its_own_graph(run, tmp_path):
    (tmp_path / "graph").write_text("a b 1\nb c 1\nc d 1\nd a 3\n")
    run("solve", "graph", "--weights", "ignore", "--host", "tree", "--proof", "p")
    proof = (tmp_path / "p").read_text()
    done = run("check", "graph", "-", "--weights", "ignore", given=proof)
    assert json.loads(done.stdout) == {"host": "tree", "lower_bound_exact": "2"}
    done = run("check", "graph", "p", status=3)
    assert done.stdout == "" and "The proof fails at line " in done.stderr
    assert "no such vertex" in run("check", "-", "p", given=STAR, status=3).stderr


@pytest.mark.parametrize(
    ("damage", "fault"),
    [
        (lambda proof: "", "line 1"),
        (lambda proof: proof.removesuffix("end\n"), "cut short"),
        (lambda proof: proof.replace("bound 2", "bound 3"), "line 4 (chain)"),
        (lambda proof: proof.replace("dendrogram", "tree"), "no such rule"),
    ],
)
def test_check_names_the_step_that_fails(run, tmp_path, damage, fault):
    (tmp_path / "graph").write_text(RING)
    run("solve", "graph", "--host", "dendrogram", "--proof", "p")
    proof = damage((tmp_path / "p").read_text())
    assert fault in run("check", "graph", "-", given=proof, status=3).stderr


@pytest.mark.parametrize(
    ("arguments", "fault"),
    [
        (["graph"], "and then the PROOF"),
        (["graph", "graph", "graph"], "one FILE and one PROOF"),
        (["graph", "missing"], "Cannot read 'missing'"),
        (["graph", "."], "Cannot read '.'"),
        (["-", "-"], "Only one file"),
        (["graph", "graph", "--seed", "1"], "no option '--seed'"),
    ],
)
def test_check_tells_bad_usage_from_a_false_proof(run, tmp_path, arguments, fault):
    (tmp_path / "graph").write_text(RING)
    assert fault in run("check", *arguments, status=2).stderr
