"""What recording a release and replaying it have in common."""

import json
import re
import shutil
import subprocess
from pathlib import Path

from client import Answer, Client
from process import clean_environment

KEYS = ["key-of-the-first-caller", "key-of-the-second-caller"]
METHODS = {"get", "post", "delete"}
CODE_LISTS = ["ProblemCode", "WarningCode", "Format", "Status", "Outcome", "StopReason"]


def send(api: Client, request: dict, job_id: str = "") -> Answer:
    """A request has any of method, path (with {id}), query, headers, body, form and files."""
    files = {name: text.encode() for name, text in request.get("files", {}).items()}
    return api.request(
        request.get("method", "POST"),
        request.get("path", "/v1/jobs").format(id=job_id),
        request.get("body"),
        headers=request.get("headers"),
        form=(files | request.get("form", {})) or None,
        **request.get("query", {}),
    )


def views_of(api: Client, job_id: str) -> dict:
    """All that a caller can read of a job, but for its picture."""
    table = api.get(f"/v1/jobs/{job_id}/result", format="csv")
    return {
        "job": api.job(job_id),
        "graph": api.get(f"/v1/jobs/{job_id}/graph").json,
        "csv": table.text if table.status == 200 else None,
    }


def run_command(binary: Path | str, words: str, files: dict[str, str], folder: Path) -> dict:
    for name, text in files.items():
        (folder / name).write_text(text)
    done = subprocess.run(
        [binary, *words.split()],
        input=files["star.txt"],
        cwd=folder,
        env=clean_environment(),
        capture_output=True,
        text=True,
    )
    written = re.search(r"--output (\S+)", words)
    output = (folder / written[1]).read_text() if written else done.stdout
    if output.startswith("{"):
        return {"exit": done.returncode, "output": json.loads(output)}
    return {"exit": done.returncode, "output": output.partition("\n")[0]}


def names_of(binary: Path | str, api: Client, spec: dict) -> set[str]:
    """Routes, their parameters, codes, flags and metrics."""

    def name(parameter: dict) -> str:
        shared = spec["components"]["parameters"].get(parameter.get("$ref", "").split("/")[-1])
        return (shared or parameter)["name"]

    names = set()
    for path, route in spec["paths"].items():
        for method in METHODS & route.keys():
            parameters = route.get("parameters", []) + route[method].get("parameters", [])
            names |= {f"{method} {path}", *(f"{method} {path} {name(p)}" for p in parameters)}
    for schema in CODE_LISTS:
        names |= {f"{schema} {code}" for code in spec["components"]["schemas"][schema]["enum"]}
    for command in ["serve", "worker", "solve", "verify", "reduce", "health"]:
        text = subprocess.check_output([binary, command, "--help"], text=True)
        names |= {f"{command} {flag}" for flag in re.findall(r"(?m)^ +(--[a-z-]+)", text)}
    return names | set(re.findall(r"(?m)^# TYPE (.*)", api.get("/metrics").text))


def compile_caller(source: Path, header_folder: Path, library_folder: Path, scratch: Path) -> Path:
    """With nothing but lowdist.h and the library, as an installation has them."""
    shutil.copy(header_folder / "lowdist.h", scratch)
    program = scratch / "caller"
    flags = ["-std=c11", "-Wall", "-Werror", "-Wno-switch", f"-I{scratch}", f"-L{library_folder}"]
    libraries = ["-llowdist", "-pthread", "-lm"]
    subprocess.run(["cc", *flags, source, *libraries, "-o", program], check=True)
    return program
