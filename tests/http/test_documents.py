"""openapi.yaml and the recipes say what the server does."""

import os
import re
import socket
import subprocess
import sys
from pathlib import Path

import pytest
import spec
from browser import Page, open_chromium
from openapi_spec_validator import validate as validate_document
from workloads import STAR

ROOT = Path(__file__).resolve().parents[2]
SCHEMAS = spec.SPEC["components"]["schemas"]
RECIPES = (ROOT / "docs" / "recipes.md").read_text()
RECIPE = re.compile(r"### ([^\n]+)\n\n```(\w+)\n(.*?)```\n\n```text\n(.*?)```", re.DOTALL)
RUN_IN_PAGE = """
const lines = [];
const console = { log: (...words) => lines.push(words.join(' ') + '\\n') };
return (async () => { %s; return lines.join(''); })();
"""


def request_examples():
    for route in ("/v1/jobs", "/v1/verify"):
        content = spec.SPEC["paths"][route]["post"]["requestBody"]["content"]["application/json"]
        for name, example in content["examples"].items():
            yield pytest.param(route, content["schema"], example["value"], id=f"{route} {name}")


def test_the_served_specification_is_valid(api, lowdist):
    assert api.get("/openapi.yaml").text == (ROOT / "openapi.yaml").read_text()
    as_text = api.get("/openapi.yaml", headers={"Accept": "text/plain"})
    assert as_text.headers.get_content_type() == "text/plain"
    assert api.get("/openapi.yaml").headers.get_content_type() == "application/yaml"
    assert api.get("/openapi.json").json == spec.SPEC
    validate_document(spec.SPEC)
    version = subprocess.check_output([lowdist, "version"], text=True).split()[1]
    assert spec.SPEC["info"]["version"] == version


def test_it_lists_every_code():
    header = (ROOT / "api" / "base" / "problem.h").read_text()
    assert sorted(SCHEMAS["ProblemCode"]["enum"]) == sorted(re.findall(r'X\(\w+, "(\w+)",', header))
    assert sorted(SCHEMAS["WarningCode"]["enum"]) == sorted(
        re.findall(r'X\(\w+, "(\w+)"\)', header)
    )


def choices_in(refusal) -> list[str]:
    return sorted(re.split(", | or ", re.search("must be (.*), not", refusal.json["detail"])[1]))


@pytest.mark.parametrize("option", ["format", "header", "zeros", "similarity", "negative"])
def test_it_lists_every_choice(api, option):
    assert sorted(SCHEMAS[option.title()]["enum"]) == choices_in(api.submit(STAR, **{option: "?"}))


def test_it_lists_every_form_of_a_result(api):
    route = f"/v1/jobs/{api.submit(STAR, wait=30).json['id']}/result"
    forms = choices_in(api.get(route, format="?"))
    assert sorted(SCHEMAS["ResultFormat"]["enum"]) == forms
    table = (ROOT / "docs" / "api.md").read_text().partition("### Forms")[2].partition("###")[0]
    assert sorted(re.findall(r"^\| `(\w+)`", table, re.MULTILINE)[1:]) == forms


def test_every_format_has_a_sample_and_a_row_in_the_manual():
    formats = sorted(set(SCHEMAS["Format"]["enum"]) - {"auto"})
    assert sorted(path.stem for path in Path(__file__).with_name("samples").iterdir()) == formats
    manual = (ROOT / "docs" / "formats.md").read_text().partition("## Options")[0]
    assert sorted(re.findall(r"^\| \[`([\w-]+)`\]\(", manual, re.MULTILINE)) == formats


def anchors_of(page: Path) -> set[str]:
    headings = re.findall(r"^#+ (.*)", page.read_text(), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings}


@pytest.mark.parametrize(
    "page", [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))], ids=lambda page: page.name
)
def test_links_and_paths_lead_somewhere(page):
    text = page.read_text()
    for file, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", text):
        target = page.parent / file if file else page
        assert target.exists() and (not anchor or anchor in anchors_of(target)), (file, anchor)
    for path in re.findall(r"`((?:core|api|server|tests|tools|deploy)/[a-z0-9_./]*)`", text):
        assert (ROOT / path).exists(), path


@pytest.mark.parametrize(("route", "schema", "example"), list(request_examples()))
def test_its_requests_work(api, route, schema, example):
    spec.validate(example, schema)
    answer = api.post(route, example)
    assert answer.status in (200, 202), answer.text


@pytest.mark.parametrize("name", spec.SPEC["components"]["examples"])
def test_its_jobs_are_jobs(name):
    spec.validate(spec.SPEC["components"]["examples"][name]["value"], "Job")


def test_no_recipe_is_overlooked():
    assert 4 * len(RECIPE.findall(RECIPES)) == RECIPES.count("```") > 0


def run_in_browser(code: str, origin: str) -> str:
    with open_chromium() as driver:
        Page(driver).open(f"{origin}/healthz")
        return driver.execute_script(RUN_IN_PAGE % code)


def serve_the_pipeline(start, folder: Path, port: int):
    """By the commands that the recipe gives."""
    introduction = RECIPES.partition("## A whole pipeline")[2].partition("###")[0]
    _, make_secret, serve = re.findall("`(.*?)`", introduction)
    subprocess.run(["bash", "-c", make_secret], cwd=folder, check=True)
    return start(*serve.replace("9000", str(port)).split()[2:])


@pytest.mark.parametrize("recipe", RECIPE.findall(RECIPES), ids=lambda recipe: recipe[0])
def test_a_recipe_prints_what_it_says(api, start, tmp_path, recipe):
    _, language, code, expected = recipe
    url = start("--cors-origin", api.url).api.url if language == "js" else api.url
    if is_pipeline := "callback_url" in code:
        with socket.create_server(("127.0.0.1", 0)) as free:
            port = free.getsockname()[1]
        server = serve_the_pipeline(start, tmp_path, port)
        url, code = server.api.url, code.replace("9000", str(port))
    code = code.replace("localhost:8080", url.removeprefix("http://"))
    if language == "js":
        assert run_in_browser(code, api.url) == expected
        return
    (tmp_path / "examples").symlink_to(ROOT / "examples")
    command = ["bash", "-eo", "pipefail"] if language == "sh" else [sys.executable]
    environment = {"PATH": os.environ["PATH"]}
    printed = subprocess.check_output(
        [*command, "-c", code], cwd=tmp_path, env=environment, text=True
    )
    assert printed == expected
    if is_pipeline:
        assert any(job["continues"] for job in server.api.get("/v1/jobs").json["jobs"])
