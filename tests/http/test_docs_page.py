"""/docs in a real browser. SCREENSHOTS=DIR keeps pictures of it."""

import json
import re

import pytest
from browser import DESKTOP, PHONE, Page, open_chromium
from spec import SPEC

OPEN_ALL = "document.querySelectorAll('details').forEach((each) => { each.open = true; })"
BROKEN_LINKS = """
return [...document.querySelectorAll('a[href^="#"]')].map((link) => link.hash.slice(1))
  .filter((id) => document.querySelectorAll(`[id="${id}"]`).length !== 1);
"""
# The least contrast of any text with what lies behind it, as WCAG 2 reckons it.
LEAST_CONTRAST = """
const light = (colour) => colour.match(/[\\d.]+/g).slice(0, 3).map((part) => part / 255)
  .map((part) => (part <= 0.04045 ? part / 12.92 : ((part + 0.055) / 1.055) ** 2.4))
  .reduce((sum, part, i) => sum + part * [0.2126, 0.7152, 0.0722][i], 0.05);
const behind = (element) => {
  const colour = getComputedStyle(element).backgroundColor;
  return colour === 'rgba(0, 0, 0, 0)' ? behind(element.parentElement) : colour;
};
return Math.min(...[...document.body.querySelectorAll('*')].map((element) => {
  const ratio = light(getComputedStyle(element).color) / light(behind(element));
  return Math.max(ratio, 1 / ratio);
}));
"""


@pytest.fixture(scope="module")
def page():
    with open_chromium() as driver:
        yield Page(driver)


def plain(text: str) -> str:
    return " ".join(re.sub(r"`|\*\*|^- ", "", text, flags=re.MULTILINE).split())


def resolved(node: dict) -> dict:
    if "$ref" not in node:
        return node
    kind, name = node["$ref"].split("/")[2:]
    return SPEC["components"][kind][name]


def test_it_tells_all_of_the_specification(page, api):
    page.open(f"{api.url}/docs")
    page.driver.execute_script(OPEN_ALL)
    for path, entry in (SPEC["paths"] | SPEC.get("webhooks", {})).items():
        for method in entry.keys() - {"parameters"}:
            operation = entry[method]
            shown = plain(page.find(f"#{operation['operationId']}").get_property("innerText"))
            wanted = [f"{method.upper()} {path}", operation["summary"]]
            wanted.append(operation.get("description", ""))
            wanted += [resolved(each)["name"] for each in operation.get("parameters", [])]
            wanted += [resolved(each)["description"] for each in operation["responses"].values()]
            assert [text for text in wanted if plain(text) not in shown] == []

    names = {name.get_property("textContent") for name in page.all("dt code, .type code")}
    for schema in SPEC["components"]["schemas"].values():
        for part in [schema, *schema.get("allOf", [])]:
            assert {*part.get("properties", []), *part.get("enum", [])} <= names
    example = page.find("#getJob pre").get_property("textContent")
    assert json.loads(example) == SPEC["components"]["examples"]["OptimalJob"]["value"]
    assert page.driver.execute_script(BROKEN_LINKS) == []


def test_it_is_reached_from_the_page_and_loads_nothing_from_elsewhere(page, api):
    page.open(api.url)
    page.find("footer a").click()
    assert page.driver.title == "lowdist API"
    loaded = page.driver.execute_script("return performance.getEntriesByType('resource')")
    assert {(each["name"].startswith(api.url), each["responseStatus"]) for each in loaded} == {
        (True, 200)
    }
    assert "default-src 'none'" in api.get("/docs").headers["Content-Security-Policy"]
    assert page.complaints() == []


@pytest.mark.parametrize(("screen", "dark"), [(DESKTOP, False), (PHONE, True)])
def test_it_fits_the_screen_and_is_legible(page, api, screen, dark):
    page.open(f"{api.url}/docs", screen, dark)
    page.screenshot(f"docs-{screen['width']}")
    page.driver.execute_script(OPEN_ALL)
    assert page.find("html").get_property("scrollWidth") <= screen["width"]
    assert page.cut_text() == []
    assert page.driver.execute_script(LEAST_CONTRAST) >= 4.5
    red = re.search(r"\d+", page.find("body").value_of_css_property("background-color"))[0]
    assert (int(red) < 128) == dark
