"""openapi.yaml and the recipes say what the server does."""

import os
import re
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
    validate_document(spec.SPEC)
    version = subprocess.check_output([lowdist, "version"], text=True).split()[1]
    assert spec.SPEC["info"]["version"] == version


def test_it_lists_every_code():
    header = (ROOT / "api" / "base" / "problem.h").read_text()
    assert sorted(SCHEMAS["ProblemCode"]["enum"]) == sorted(re.findall(r'X\(\w+, "(\w+)",', header))
    assert sorted(SCHEMAS["WarningCode"]["enum"]) == sorted(
        re.findall(r'X\(\w+, "(\w+)"\)', header)
    )


@pytest.mark.parametrize("option", ["format", "header", "zeros"])
def test_it_lists_every_choice(api, option):
    detail = api.submit(STAR, **{option: "?"}).json["detail"]
    choices = re.split(", | or ", re.search("must be (.*), not", detail)[1])
    assert sorted(SCHEMAS[option.title()]["enum"]) == sorted(choices)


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


@pytest.mark.parametrize("recipe", RECIPE.findall(RECIPES), ids=lambda recipe: recipe[0])
def test_a_recipe_prints_what_it_says(api, start, tmp_path, recipe):
    _, language, code, expected = recipe
    url = start("--cors-origin", api.url).api.url if language == "js" else api.url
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
