"""The files in deploy/ pass their tools' checks, and the program accepts the flags in them."""

import os
import re
import shutil
import subprocess
from pathlib import Path

import kubernetes_validate
import pytest
import yaml

DEPLOY = Path(__file__).resolve().parents[2] / "deploy"
LOWDIST = os.environ["LOWDIST"]


def check_settings(arguments: list[str], variables) -> None:
    usage = subprocess.check_output([LOWDIST, *arguments, "--help"], text=True)
    for name in variables:
        flag = name.lower().replace("lowdist_", "--").replace("_", "-")
        assert not name.startswith("LOWDIST_") or f"  {flag} " in usage


@pytest.mark.parametrize("name", ["single.yaml", "postgres.yaml"])
def test_compose(name):
    command = ["docker-compose", "-f", DEPLOY / "compose" / name, "config"]
    resolved = subprocess.check_output(command, env=os.environ | {"POSTGRES_PASSWORD": "unused"})
    ours = [each for each in yaml.safe_load(resolved)["services"].values() if "build" in each]
    assert ours
    for service in ours:
        assert (Path(service["build"]["context"]) / "Dockerfile").exists()
        check_settings(service.get("command", ["serve"]), service.get("environment", {}))


@pytest.mark.parametrize("name", ["api.yaml", "worker.yaml"])
def test_kubernetes(name):
    deployment, *others = yaml.safe_load_all((DEPLOY / "kubernetes" / name).read_text())
    for resource in [deployment, *others]:
        kubernetes_validate.validate(
            resource, kubernetes_validate.utils.latest_version(), strict=True
        )
    (container,) = deployment["spec"]["template"]["spec"]["containers"]
    check_settings(container["args"], [variable["name"] for variable in container["env"]])


def test_systemd(tmp_path):
    unit = Path(shutil.copy(DEPLOY / "systemd" / "lowdist.service", tmp_path))
    unit.write_text(unit.read_text().replace("ExecStart=lowdist", f"ExecStart={LOWDIST}"))
    complaints = subprocess.run(["systemd-analyze", "verify", unit], capture_output=True, text=True)
    assert (complaints.returncode, complaints.stderr) == (0, "")
    # Exposure runs from 0 to 100, and an unhardened unit has 96.
    subprocess.run(
        ["systemd-analyze", "security", "--offline=true", "--threshold=15", unit], check=True
    )


def test_the_package_depends_on_what_its_unit_runs():
    unit = (DEPLOY / "systemd" / "lowdist.service").read_text()
    programs = set(re.findall(r"^Exec\w+=(\S+)", unit, re.MULTILINE)) - {"lowdist"}
    depends = re.search("^Depends: (.*)", (DEPLOY / "debian" / "control").read_text(), re.MULTILINE)
    assert programs
    for program in programs:
        owner = subprocess.check_output(["dpkg", "--search", f"*/bin/{program}"], text=True)
        assert owner.partition(":")[0] in depends[1].split(", ")
