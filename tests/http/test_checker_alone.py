"""The checker's folder builds with nothing beside it, and reads a plain edge list."""

import json
import shutil
import subprocess
from pathlib import Path

import pytest

RING = "# a ring\na b\nb c\r\n\nc\td\nd a"
FOLD = "origin a\nsides a c left b from b right d from d left c from c right a\nend\n"


@pytest.fixture(scope="module")
def checker(tmp_path_factory):
    folder = tmp_path_factory.mktemp("alone") / "check"
    shutil.copytree(Path(__file__).parents[2] / "core/proof/check", folder)
    subprocess.run(["cc", "-std=c11", "-o", "check", *folder.glob("*.c")], cwd=folder, check=True)

    def run(graph, host="line", bound="3"):
        (folder / "graph").write_text(graph)
        (folder / "proof").write_text(f"lowdist-proof 1\nhost {host}\nbound {bound}\n{FOLD}")
        command = [folder / "check", "graph", "proof"]
        return subprocess.run(command, cwd=folder, capture_output=True, text=True, check=False)

    return run


@pytest.mark.parametrize(
    ("graph", "bound"),
    [(RING, "3"), (RING, "5/2"), ("a b .25\nb c 0.250\nc x 0\nx d 0.25\nd a 0.25\n", "3")],
)
def test_a_true_proof_is_accepted(checker, graph, bound):
    done = checker(graph, bound=bound)
    assert done.returncode == 0
    assert json.loads(done.stdout) == {"host": "line", "lower_bound_exact": bound}


@pytest.mark.parametrize(
    ("graph", "host", "bound"),
    [(RING, "line", "4"), (RING, "cycle", "3"), (RING + " 3", "line", "3")],
)
def test_a_false_proof_names_its_step(checker, graph, host, bound):
    done = checker(graph, host, bound)
    assert (done.returncode, done.stdout) == (3, "")
    assert done.stderr.startswith("line 5 (sides)")


@pytest.mark.parametrize("tail", [" -1", " 1e3", " 1 1", " 0.0000000001", "\nlone", "\0"])
def test_a_graph_that_is_not_plain_is_refused(checker, tail):
    done = checker(RING + tail)
    assert (done.returncode, done.stdout) == (2, "")
