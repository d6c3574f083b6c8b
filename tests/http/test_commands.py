"""lowdist solve and lowdist verify, and what all commands share."""

import gzip
import json
import re
import signal
import subprocess

import pytest
import spec
from workloads import STAR, hard


@pytest.fixture
def run(lowdist, tmp_path):
    (tmp_path / "star.txt").write_text(STAR)

    def call(*arguments, given=b"", status=0):
        done = subprocess.run([lowdist, *arguments], input=given, cwd=tmp_path, capture_output=True)
        assert done.returncode == status, done.stderr
        return done

    return call


def test_solve_prints_what_the_server_answers(run, api):
    printed = json.loads(run("solve", "star.txt", "--work-limit", "1000000", "--seed=3").stdout)
    spec.validate(printed, "Result")
    served = api.solve(STAR, work_limit=1000000, seed=3)
    assert printed | {"seconds": 0} == served | {"seconds": 0}
    assert (printed["outcome"], printed["distortion"]) == ("optimal", 3)


def test_solve_reads_standard_input_and_warns_on_standard_error(run):
    done = run("solve", "--invert", "-", given=gzip.compress(b"a b 4\nb c 2\nc c 1\n"))
    assert json.loads(done.stdout)["embedding"][-1]["position"] == 0.75
    assert b"[loops_dropped]" in done.stderr


def test_a_no_is_no_failure(run):
    done = run("solve", "star.txt", "--max-distortion", "5/2")
    assert json.loads(done.stdout)["outcome"] == "infeasible"


@pytest.mark.parametrize(
    ("name", "start"), [("a.json", "{"), ("a.CSV", "vertex,position"), ("a.b.svg", "<svg ")]
)
def test_the_extension_names_the_form(run, tmp_path, name, start):
    assert run("solve", "star.txt", "--output", name).stdout == b""
    assert (tmp_path / name).read_text().startswith(start)


def test_a_view_is_printed_or_written_as_the_server_draws_it(run, api, tmp_path):
    job = api.submit(STAR, wait=60, work_limit=100000).json
    served = api.get(f"/v1/jobs/{job['id']}/result", view="heatmap").body
    solve = ["solve", "star.txt", "--work-limit", "100000", "--view", "heatmap"]
    assert run(*solve).stdout == served
    run(*solve, "--output", "map.svg")
    assert (tmp_path / "map.svg").read_bytes() == served


@pytest.mark.parametrize(
    "host", [["--host", "cycle"], ["--host", "tree.nwk", "--host-scale", "free"]]
)
def test_verify_confirms_what_solve_wrote(run, tmp_path, host):
    (tmp_path / "tree.nwk").write_text("((a:0.2,b:0.3):0.1,(c:0.7,d:0.1):0.2);")
    solved = run("solve", "star.txt", *host).stdout
    measured = json.loads(run("verify", "star.txt", *host, "--embedding", "-", given=solved).stdout)
    spec.validate(measured, "Measurement")
    assert measured["distortion_exact"] == json.loads(solved)["distortion_exact"]


@pytest.mark.parametrize("option", ["embedding", "order"])
@pytest.mark.parametrize("host", ["line", "cycle", "host.json"])
def test_verify_takes_back_the_csv_that_solve_wrote(run, api, tmp_path, host, option):
    names = ["=1+2", "-3", 'say "hi", twice', "a;@b", "two\nlines", "'quoted'", "Zoë", "vertex"]
    graph = {
        "nodes": [{"id": name, "label": f"+{name}"} for name in names],
        "links": [{"source": names[i // 2], "target": names[i]} for i in range(1, len(names))],
    }
    for name in ("graph.json", "host.json"):
        (tmp_path / name).write_text(json.dumps(graph))
    solve = ["solve", "graph.json", "--host", host, "--work-limit", "100000"]
    expected = json.loads(run(*solve).stdout)["distortion_exact"]
    run(*solve, "--output", "result.csv")
    files = {"graph": "graph.json", option: "result.csv"}
    if host == "host.json":
        files["host"] = host
    flags = [f"--{key}={name}" for key, name in files.items() if key != "graph"]
    assert json.loads(run("verify", "graph.json", *flags).stdout)["distortion_exact"] == expected
    form = {key: (tmp_path / name).read_bytes() for key, name in files.items()}
    assert api.post("/v1/verify", form=form).json["distortion_exact"] == expected


def test_verify_scores_an_order(run):
    measured = json.loads(run("verify", "star.txt", "--order", "-", given=b"hub\na\nb\nc\n").stdout)
    assert (measured["distortion"], measured["worst_pair"]) == (5, ["hub", "c"])


def test_an_interrupt_prints_the_best_so_far(lowdist, tmp_path):
    (tmp_path / "hard.txt").write_text(hard())
    command = [lowdist, "solve", tmp_path / "hard.txt", "--time-limit", "100"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as solving:
        assert b"lower bound" in solving.stderr.readline()
        solving.send_signal(signal.SIGINT)
        result = json.loads(solving.communicate()[0])
    assert (solving.returncode, result["stopped_by"], len(result["embedding"])) == (
        0,
        "cancel",
        200,
    )


@pytest.mark.parametrize(
    ("arguments", "status", "words"),
    [
        ("solve", 2, "FILE"),
        ("solve missing.txt", 2, "No such file"),
        ("solve .", 2, "Is a directory"),
        ("solve -", 2, "is empty"),
        ("solve star.txt star.txt", 2, "one FILE"),
        ("solve star.txt --timelimit 3", 2, "Did you mean --time-limit?"),
        ("solve star.txt --quick", 2, "no option '--quick'. --help lists them."),
        ("serve --port 80", 2, "no flag 'port'; --help lists them"),
        ("draw star.txt", 2, "no command 'draw'; use serve, "),
        ("solve star.txt --time-limit", 2, "needs a value"),
        ("solve star.txt --time-limit 0", 2, "above 0"),
        ("solve star.txt --host circle", 2, "line, cycle, tree, dendrogram or a file"),
        ("solve star.txt --output a.png", 2, ".json, .csv, .svg or .nwk"),
        ("solve star.txt --view heat", 2, "layout or heatmap, not 'heat'"),
        ("solve star.txt --view heatmap --output a.csv", 2, "csv is no picture"),
        ("solve star.txt --max-edges 2", 2, "[input_too_large"),
        ("solve star.txt --max-edges many", 2, "--max-edges takes a whole number"),
        ("solve star.txt --read-memory 10", 2, "[input_too_large"),
        ("verify star.txt --max-vertices=3", 2, "[input_too_large"),
        ("reduce star.txt --max-text 5", 2, "Raise --max-text"),
        ("reduce star.txt --distortion 2 --max-edges 9", 2, "raise --max-edges"),
        ("verify star.txt", 2, "an embedding or an order"),
        ("reduce star.txt", 2, "--distortion"),
        ("reduce star.txt --distortion 1.9", 2, "at least 2"),
        ("reduce star.txt --distortion 2.001", 2, "simpler fraction"),
    ],
)
def test_a_mistake_is_named(run, arguments, status, words):
    done = run(*arguments.split(), status=status)
    assert done.stdout == b"" and words in done.stderr.decode()


def test_a_limit_comes_from_its_variable_unless_the_flag_is_given(run, monkeypatch):
    monkeypatch.setenv("LOWDIST_MAX_EDGES", "2")
    assert b"[input_too_large" in run("solve", "star.txt", status=2).stderr
    assert json.loads(run("solve", "star.txt", "--max-edges", "3").stdout)["distortion"] == 3


@pytest.mark.parametrize("path", ["missing/a.csv", "star.txt/a.csv", "folder.csv"])
def test_an_output_that_cannot_be_written_is_found_before_solving(run, tmp_path, path):
    (tmp_path / "folder.csv").mkdir()
    said = run("solve", "star.txt", "--output", path, status=1).stderr.decode()
    assert re.fullmatch(rf"lowdist: Cannot write '{path}': [\w ]+\.\n", said)


def test_a_full_disk_is_a_plain_message(run, tmp_path):
    (tmp_path / "full.csv").symlink_to("/dev/full")
    said = run("solve", "star.txt", "--output", "full.csv", status=1).stderr
    assert said.endswith(b"Cannot write 'full.csv': No space left on device.\n")


def test_help_lists_every_option_of_the_api(run):
    listed = run("solve", "--help").stdout.decode()
    parameters = spec.SPEC["paths"]["/v1/jobs"]["post"]["parameters"]
    names = {parameter["$ref"].split("/")[-1] for parameter in parameters}
    flags = {word[2:].replace("-", "_") for word in listed.split() if word.startswith("--")}
    limits = {"max_text", "read_memory", "max_vertices", "max_edges"}
    assert limits <= flags
    names |= set(spec.SPEC["components"]["schemas"]["FormLayout"]["properties"])
    for_the_service = {"wait", "prefer", "idempotencyKey", "name", "metadata", "callback_url"}
    assert flags - limits - {"output", "view"} == names - for_the_service
