"""Defaults in a container. The program is shown a folder in place of /proc and /sys."""

import json
import os
import subprocess
from pathlib import Path

import pytest
import yaml
from workloads import STAR, path

DEPLOY = Path(__file__).resolve().parents[2] / "deploy"
M, G = 1 << 20, 1 << 30
NONE_IN_V1 = 9223372036854771712
V2 = "30 20 0:26 / /sys/fs/cgroup rw,nosuid shared:4 - cgroup2 cgroup2 rw,nsdelegate\n"


def v1(top: str) -> str:
    return "".join(
        f"31 20 0:27 {top} /sys/fs/cgroup/{name} ro - cgroup cgroup rw,{name}\n"
        for name in ("cpuset", "cpu,cpuacct", "memory")
    )


# The mounts, the process's groups and the files under /sys/fs/cgroup. Each sets 1G and one core.
LAYOUTS = {
    "v2 container": (V2, "0::/", {"memory.max": G, "cpu.max": "50000 100000"}),
    "v2 without /proc": ("", "", {"memory.max": G, "cpu.max": "100000 100000"}),
    "v2 unit": (
        V2,
        "0::/a.slice/b.service",
        {
            "a.slice/b.service/memory.high": G,
            "a.slice/b.service/memory.max": 2 * G,
            "a.slice/b.service/cpu.max": "100000 100000",
            "a.slice/other.service/memory.max": M,
        },
    ),
    "v2 ancestors": (
        V2,
        "0::/a/b/c",
        {
            "a/memory.max": G,
            "a/b/memory.max": 4 * G,
            "a/b/cpu.max": "100000 100000",
            "a/b/c/memory.max": "max",
            "a/b/c/cpu.max": "max 100000",
        },
    ),
    "v1 ancestors": (
        v1("/"),
        "5:cpuset:/other\n4:memory:/a/b\n3:cpu,cpuacct:/c/d\n0::/",
        {
            "memory/a/memory.limit_in_bytes": G,
            "memory/a/b/memory.limit_in_bytes": NONE_IN_V1,
            "memory/other/memory.limit_in_bytes": M,
            "cpu,cpuacct/c/cpu.cfs_quota_us": 20000,
            "cpu,cpuacct/c/cpu.cfs_period_us": 20000,
            "cpu,cpuacct/c/d/cpu.cfs_quota_us": -1,
            "cpu,cpuacct/c/d/cpu.cfs_period_us": 100000,
        },
    ),
    "v1 container in a pod": (
        v1(r"/pod\134x2d1/box"),
        "4:memory:/pod\\x2d1/box\n3:cpu,cpuacct:/pod\\x2d1/box/inner",
        {
            "memory/memory.limit_in_bytes": NONE_IN_V1,
            "memory/memory.stat": f"cache 4096\nhierarchical_memory_limit {G}\ntotal_rss 1",
            "cpu,cpuacct/inner/cpu.cfs_quota_us": 100000,
            "cpu,cpuacct/inner/cpu.cfs_period_us": 100000,
        },
    ),
}


@pytest.fixture
def faulty(lowdist):
    return Path(lowdist).parent / "tests" / "lowdist-faulty"


def lay_out(root: Path, mounts: str, groups: str, files: dict) -> dict[str, str]:
    """Returns the variable that shows the folder to the program."""
    contents = {f"sys/fs/cgroup/{name}": value for name, value in files.items()}
    for name, value in (
        contents | {"proc/self/mountinfo": mounts, "proc/self/cgroup": groups}
    ).items():
        (root / name).parent.mkdir(parents=True, exist_ok=True)
        (root / name).write_text(f"{value}\n")
    return {"FAULTY_ROOT": str(root)}


@pytest.fixture
def start_in(start, faulty, tmp_path):
    def run(memory, *flags, command="serve"):
        variables = lay_out(tmp_path / "root", V2, "0::/", {"memory.max": memory})
        return start(*flags, command=command, binary=faulty, env=variables)

    return run


def most_taken(server) -> int:
    """The sum of the limits in force, as docs/operations.md adds them."""
    limits = server.await_log("limits")
    jobs = server.log("started")[0]["workers"] * limits["job_memory"]
    if "max_body" not in limits:
        return jobs
    assert limits["max_body"] <= limits["upload_memory"]
    reading = 4 * (limits["max_text"] + limits["read_memory"])
    held = limits["upload_memory"] + limits["reply_memory"] + limits["max_connections"] * 104 * 1024
    return jobs + reading + held


def assert_fits(server, memory: int) -> None:
    assert most_taken(server) <= memory * 7 / 8 - 32 * M
    server.stop()
    assert not server.log("memory_overcommitted")


@pytest.mark.parametrize("layout", LAYOUTS)
def test_the_tightest_limit_is_found(start, faulty, tmp_path, layout):
    server = start(binary=faulty, env=lay_out(tmp_path / "root", *LAYOUTS[layout]))
    assert server.await_log("limits")["container_memory"] == G
    assert server.log("started")[0]["workers"] == 1


@pytest.mark.parametrize("memory", ["max", 1000 * G])
def test_with_room_enough_the_defaults_are_the_usual_ones(start_in, memory):
    server = start_in(memory)
    usual = {"job_memory": G, "read_memory": G, "upload_memory": G, "max_connections": 4096}
    usual |= dict.fromkeys(["max_body", "max_text", "reply_memory"], 512 * M)
    assert usual.items() <= server.await_log("limits").items()
    assert server.log("started")[0]["workers"] == len(os.sched_getaffinity(0))


@pytest.mark.parametrize("memory", [128 * M, G, 6 * G])
@pytest.mark.parametrize(
    "words", ["serve", "serve --workers 0", "worker --workers 8", "serve --max-body 4M"]
)
def test_the_defaults_add_up_to_what_the_container_has(start_in, memory, words):
    command, *flags = words.split()
    server = start_in(memory, *flags, command=command)
    assert most_taken(server) > memory / 2, "they use it too"
    assert_fits(server, memory)


def test_a_small_container_refuses_what_it_cannot_hold_and_solves_the_rest(start_in):
    server = start_in(128 * M)
    assert server.log("started")[0]["workers"] == 1
    assert server.api.submit(STAR.ljust(20 * M, "\n")).problem == (413, "body_too_large")
    assert server.api.solve(path(1000))["distortion"] == 1


def test_a_flag_stands_and_the_others_make_room_or_warn(start_in):
    server = start_in(2 * G, "--job-memory", "1G")
    assert server.await_log("limits")["job_memory"] == G
    assert_fits(server, 2 * G)
    server = start_in(2 * G, "--job-memory", "1G", "--workers", 2)
    assert "--job-memory" in server.await_log("memory_overcommitted", level="warning")["detail"]
    assert server.api.solve(STAR)["distortion"] == 3


def test_the_command_heeds_the_container_too(faulty, tmp_path):
    variables = lay_out(tmp_path / "root", V2, "0::/", {"memory.max": 4 * M})

    def solve(*flags):
        command = [faulty, "solve", "-", *flags]
        return subprocess.run(
            command, input=path(100_000), env=variables, capture_output=True, text=True
        )

    assert "input_too_large" in solve().stderr
    roomy = solve("--max-text", "1G", "--read-memory", "1G")
    assert (
        "out_of_memory" in roomy.stderr or json.loads(roomy.stdout)["stopped_by"] == "memory_limit"
    )


def deployed():
    """The arguments and the gibibytes of each of our containers."""
    for name in ("api", "worker"):
        deployment = next(yaml.safe_load_all((DEPLOY / "kubernetes" / f"{name}.yaml").read_text()))
        (container,) = deployment["spec"]["template"]["spec"]["containers"]
        yield container["args"], int(container["resources"]["limits"]["memory"].removesuffix("Gi"))
    for file in sorted((DEPLOY / "compose").glob("*.yaml")):
        for service in yaml.safe_load(file.read_text())["services"].values():
            if "build" in service:
                yield service.get("command", ["serve"]), int(service["mem_limit"].removesuffix("g"))


@pytest.mark.parametrize(("arguments", "gibibytes"), list(deployed()))
def test_our_own_files_add_up(start_in, tmp_path, arguments, gibibytes):
    (tmp_path / "keys").write_text("a-key\n")
    command, *flags = [word.replace("/keys/api-keys", "keys") for word in arguments]
    assert_fits(start_in(gibibytes * G, *flags, command=command), gibibytes * G)
