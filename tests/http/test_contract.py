"""The server against tools that know nothing but openapi.yaml."""

import os
import subprocess
import sys
from pathlib import Path

TOOLS = Path(sys.executable).parent
EXAMPLES = os.environ.get("SCHEMATHESIS_EXAMPLES", "10")


def test_schemathesis_finds_no_fault(start, tmp_path):
    server = start("--max-time", 0.05)
    # A graph can fit its schema and still be wrong, as a ragged matrix is.
    command = [TOOLS / "schemathesis", "run", f"{server.api.url}/openapi.yaml", "--checks", "all"]
    command += ["--exclude-checks", "positive_data_acceptance", "--max-examples", EXAMPLES]
    command += ["--seed", "1", "--generation-database", "none", "--suppress-health-check", "all"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout
    assert server.log("job_finished") and not server.log(level="error")
    print(len(server.log("request")), "requests")


def test_a_client_is_generated_without_a_warning_and_does_the_jobs(start, tmp_path):
    (tmp_path / "keys").write_text("a-key\n")
    url = start("--api-keys-file", "keys").api.url
    (tmp_path / "settings.yaml").write_text("post_hooks: []")
    command = [TOOLS / "openapi-python-client", "generate", "--url", f"{url}/openapi.json"]
    command += ["--meta", "none", "--config", "settings.yaml", "--output-path", "generated"]
    subprocess.run([*command, "--fail-on-warning"], cwd=tmp_path, check=True)
    command = [sys.executable, Path(__file__).with_name("generated_client.py"), url, "a-key"]
    printed = subprocess.check_output(command, env={"PYTHONPATH": str(tmp_path)}, text=True)
    assert printed == "optimal 3 4\n" * 3
