"""The web page in a real browser. SCREENSHOTS=DIR keeps pictures of it."""

import json
import os
import subprocess

import pytest
import spec
from browser import DESKTOP, PHONE, REBOUND, Page, open_chromium
from client import eventually
from selenium.webdriver.common.keys import Keys
from workloads import STAR, hard, matrix, path

KEY = "a-key-for-the-page-0123456789"
MARKUP = "<img src=x onerror=alert(1)>"
PLACES = ["Escherichia coli O157:H7 str. Sakai", "Zürich HB", "東京都 新宿区", "Щёлковская"]
LONG_NAMES = [f"{PLACES[i % len(PLACES)]} {i}" for i in range(60)]
LINES_OF_EACH_PIECE = """
return Object.fromEntries([...arguments[0].querySelectorAll('wbr')].map((mark) => {
  const range = new Range();
  range.selectNode(mark.previousSibling);
  return [range.toString(), range.getClientRects().length];
}));
"""


@pytest.fixture(scope="module")
def driver():
    with open_chromium() as chromium:
        yield chromium


@pytest.fixture
def page(driver, api):
    opened = Page(driver)
    opened.open(api.url)
    yield opened
    assert opened.complaints() == []


def run_shown_command(page, directory, **variables) -> dict:
    command = page.find("#curl").get_property("textContent")
    environment = {"PATH": os.environ["PATH"], **variables}
    done = subprocess.run(command, shell=True, cwd=directory, env=environment, capture_output=True)
    return json.loads(done.stdout)


def shown_job(page, api) -> dict:
    return api.job(page.driver.current_url.split("#job=")[1])


def test_the_menus_offer_every_format(page):
    formats = spec.SPEC["components"]["schemas"]["Format"]["enum"][1:]
    for menu in ("format", "host_format"):
        select = page.find(f"select[name={menu}]")
        eventually(lambda select=select: select.get_property("length") > 1)
        offered = [option.get_property("value") for option in select.get_property("options")]
        assert offered == ["", *formats]


@pytest.mark.parametrize(
    ("title", "vertices"),
    [
        ("The best tree for eight strains", 8),
        ("The strains as a dendrogram", 8),
        ("Tram stops on a line", 14),
        ("Colours on a cycle", 12),
        ("Strains in a tree", 8),
        ("A pipeline on a grid", 12),
    ],
)
def test_an_example_is_solved_and_its_curl_command_does_the_same(page, tmp_path, title, vertices):
    page.pick_example(title)
    page.solve()
    page.screenshot(title.split()[-1])
    assert len(page.all("#picture .vertex")) == vertices
    distortion = run_shown_command(page, tmp_path)["result"]["distortion"]
    assert page.text("#verdict") == f"Distortion {round(distortion, 3)}, proved optimal"


def test_nothing_comes_from_another_site(page, api):
    page.screenshot("empty")
    page.pick_example("70 sensors on a line")
    loaded = page.driver.execute_script("return performance.getEntriesByType('resource')")
    assert loaded and all(entry["name"].startswith(api.url) for entry in loaded)
    assert "default-src 'none'" in api.get("/").headers["Content-Security-Policy"]


def test_dropped_files_go_to_the_graph_and_the_host(page, tmp_path):
    graph, host = tmp_path / 'it\'s; a, "graph".csv', tmp_path / "tree.nwk"
    graph.write_text("from,to,weight\nx,y,3\ny,z,5\nx,z,4\n", encoding="utf-16")
    host.write_text("(x:1,y:2,z:3);")
    page.drop("h1", graph)
    page.find("[name=host][value=graph]").click()
    page.drop("#host-text", host)
    page.await_text("#host-name", "tree.nwk")
    page.solve()
    assert page.text("#verdict") == "Distortion 1, proved optimal"
    assert "invert" in page.text("#warnings")
    assert run_shown_command(page, tmp_path)["result"]["distortion"] == 1


def test_a_dropped_topology_is_kept_and_the_tree_downloads_as_newick(page, api, tmp_path):
    (tmp_path / "shape.nwk").write_text("((a,c),(b,d));")
    page.paste("#graph-text", ",a,b,c,d\na,0,2,4,4\nb,2,0,4,4\nc,4,4,0,2\nd,4,4,2,0\n")
    assert not page.find("#topology").is_displayed()
    page.find("[name=host][value=dendrogram]").click()
    page.drop("#topology-text", tmp_path / "shape.nwk")
    page.await_text("#topology-name", "shape.nwk")
    page.solve()
    page.screenshot("topology")
    assert page.text("#verdict") == "Distortion 2, proved optimal"
    assert "no dendrogram of this shape does better" in page.text("#meaning")
    assert run_shown_command(page, tmp_path)["result"]["distortion"] == 2

    allowed = {"behavior": "allow", "downloadPath": str(tmp_path)}
    page.driver.execute_cdp_cmd("Browser.setDownloadBehavior", allowed)
    page.find("#download-newick").click()
    job = shown_job(page, api)
    saved, newick = tmp_path / f"lowdist-{job['id']}.nwk", job["result"]["tree"]["newick"]
    eventually(lambda: saved.exists() and saved.read_text() == newick + "\n")

    page.find("[name=host][value=line]").click()
    page.find("#solve").click()
    page.await_text("#caption", "on the line")
    assert not page.find("#download-newick").is_displayed()


def test_a_search_is_charted_survives_a_reload_and_is_stopped(page, api, tmp_path):
    (tmp_path / "hard.txt").write_text(hard())
    page.find("#graph-file").send_keys(str(tmp_path / "hard.txt"))
    page.paste("[name=time_limit]", "100")
    page.find("#solve").click()
    page.await_text("#meaning", "The best distortion is")
    drawn = eventually(lambda: page.find("#chart").get_property("innerHTML"))
    assert "polyline" in drawn
    eventually(lambda: page.find("#chart").get_property("innerHTML") != drawn)
    page.screenshot("searching")

    page.driver.refresh()
    page.await_text("#meaning", "The best distortion is")
    page.find("#stop").click()
    page.await_picture()
    page.screenshot("stopped")
    job = shown_job(page, api)
    assert job["status"] == "cancelled"
    assert page.text("#verdict") == f"Distortion {job['result']['distortion']}"
    assert "stopped early" in page.text("#meaning")
    assert not page.find("#stop").is_displayed()


def test_an_unproved_job_keeps_going_under_its_name(page, api, tmp_path):
    page.open(api.url, PHONE)
    page.paste("#graph-text", hard())
    page.find("#more summary").click()
    page.paste("[name=name]", MARKUP)
    page.paste("[name=work_limit]", "20000")
    page.solve()
    page.screenshot("keep-going")
    first = shown_job(page, api)
    assert first["name"] == page.text("#job-name") == MARKUP and page.all("img") == []
    assert MARKUP in page.driver.title and not page.find("#earlier").is_displayed()
    assert run_shown_command(page, tmp_path)["name"] == MARKUP
    assert page.cut_text() == []

    page.find("#more-time [value='600']").click()
    page.driver.execute_script(
        "arguments[0].click(); arguments[0].click()", page.find("#keep-going")
    )
    page.await_text("#verdict", "Searching")
    assert not page.find("#keep-going").is_displayed()
    page.await_text("#meaning", "The best distortion is")
    page.find("#stop").click()
    page.await_picture()
    second = shown_job(page, api)
    assert (second["continues"], second["options"]["time_limit"]) == (first["id"], "600")
    assert second["result"]["distortion"] <= first["result"]["distortion"]
    assert len(api.get("/v1/jobs", name=MARKUP).json["jobs"]) == 3, "two presses made one job"
    assert page.find("#keep-going").is_displayed()

    page.find("#earlier-job").click()
    page.await_text("#meaning", "The work limit was reached")


def test_keeping_going_is_offered_until_the_bounds_meet(page, start, tmp_path):
    idle = start("--workers", 0)
    job_id = idle.api.enqueue(STAR, host="cycle", proof=True)
    idle.api.post(f"/v1/jobs/{job_id}/cancel")
    page.open(f"{start().api.url}/#job={job_id}")
    page.await_text("#verdict", "Stopped")
    page.find("#keep-going").click()
    page.await_text("#verdict", "proved optimal")
    page.await_text("#proof", "no embedding beats")
    assert not page.find("#keep-going").is_displayed()
    again = run_shown_command(page, tmp_path)
    assert (again["continues"], again["result"]["outcome"]) == (job_id, "optimal")


def test_the_page_follows_a_job_through_a_restart(page, start):
    first = start("--workers", 0)
    page.open(f"{first.api.url}/#job={first.api.enqueue(STAR)}")
    page.await_text("#verdict", "Waiting for a worker")
    first.stop()
    page.await_text("#verdict", "Reconnecting")
    start("--listen", first.api.url.removeprefix("http://"))
    page.await_text("#verdict", "Distortion 3, proved optimal")


def test_a_shared_address_shows_the_job_and_downloads_it(page, api, tmp_path):
    job_id = api.submit(STAR, wait=60, max_distortion=2).json["id"]
    page.open(f"{api.url}/#job={job_id}")
    page.await_picture()
    assert page.text("#verdict") == "Distortion 2 is impossible"
    assert "hub, a, b, c" in page.text("#obstruction")
    allowed = {"behavior": "allow", "downloadPath": str(tmp_path)}
    page.driver.execute_cdp_cmd("Browser.setDownloadBehavior", allowed)
    for form in ("json", "csv", "svg"):
        page.find(f"[data-download={form}]").click()
        saved = tmp_path / f"lowdist-{job_id}.{form}"
        expected = api.get(f"/v1/jobs/{job_id}/result", format=form).body
        eventually(
            lambda saved=saved, wanted=expected: saved.exists() and saved.read_bytes() == wanted
        )


def test_a_proof_is_asked_for_downloaded_and_checked(page, api, lowdist, tmp_path):
    page.paste("#graph-text", STAR)
    page.solve()
    assert not page.find("#download-proof").is_displayed() and page.text("#proof") == ""
    page.find("[name=proof]").click()
    page.find("#solve").click()
    page.await_text("#proof", "no embedding beats 3.")
    page.screenshot("proof")

    allowed = {"behavior": "allow", "downloadPath": str(tmp_path)}
    page.driver.execute_cdp_cmd("Browser.setDownloadBehavior", allowed)
    page.find("#download-proof").click()
    job = shown_job(page, api)
    saved = tmp_path / f"lowdist-{job['id']}.proof"
    eventually(lambda: saved.exists() and saved.stat().st_size == job["result"]["proof"]["bytes"])
    (tmp_path / "star.txt").write_text(STAR)
    verdict = subprocess.check_output([lowdist, "check", tmp_path / "star.txt", saved])
    assert json.loads(verdict) == {"host": "line", "lower_bound_exact": "3"}


def test_a_host_that_cannot_do_is_explained(page):
    page.pick_example("A pipeline on a grid")
    page.paste("[name=host_scale]", "0.1")
    page.solve()
    assert page.text("#verdict") == "No embedding exists"
    assert "host_scale=free" in page.text("#meaning")
    assert not page.find("#picture").is_displayed()


def test_the_picture_is_explored(page):
    page.pick_example("Tram stops on a line")
    page.solve()
    page.find("#find").send_keys("harb")
    assert page.text("#readout").startswith("Harbour at ")
    assert [mark.text for mark in page.all(".vertex.chosen-mark")] in (
        ["Harbour", "Market"],
        ["Market", "Harbour"],
    )
    page.find("#show-worst").click()
    assert page.all(".edge.chosen-mark") == page.all(".edge.worst")
    page.find("#show-obstruction").click()
    page.screenshot("obstruction")
    assert page.all(".vertex.chosen-mark") == page.all(".vertex.obstruction")
    page.find(".vertex text").click()
    assert page.text("#readout").startswith(page.text(".vertex text") + " at ")
    width = page.find("#picture svg").rect["width"]
    page.find("#zoom-in").click()
    assert page.find("#picture svg").rect["width"] > width


def test_the_keyboard_is_enough(page):
    def tab_to(target):
        for _ in range(30):
            page.press(Keys.TAB)
            if page.focused() == target:
                return
        pytest.fail(f"Tab never reaches #{target}")

    tab_to("graph-text")
    page.press(STAR)
    tab_to("solve")
    page.press(Keys.ENTER)
    page.await_picture()
    assert page.focused() == "verdict"
    tab_to("show-worst")
    page.press(Keys.SPACE)
    assert "stretch 3" in page.text("#readout")
    tab_to("copy-curl")
    page.press(Keys.ENTER)
    page.await_text("#copied", "Copied")


def test_it_fits_a_phone(page, api):
    page.open(api.url, PHONE)
    page.pick_example("Strains in a tree")
    page.solve()
    page.screenshot("phone")
    assert page.find("html").get_property("scrollWidth") == PHONE["width"]


def test_a_long_name_breaks_at_its_punctuation_on_a_phone(page, api):
    name = "GCF_000005845.2_genomic_Escherichia_coli_substrain_MG1655_complete"
    job_id = api.submit(STAR.replace("hub", name) + f"\n{name} {'w' * 90}", wait=60).json["id"]
    page.show_job(api.url, job_id, PHONE)
    page.driver.execute_script("arguments[0].open = true", page.find("#order"))
    page.screenshot("long-words")
    assert name in page.text("#obstruction")
    assert page.find("html").get_property("scrollWidth") == PHONE["width"]
    for place in ("#obstruction", "#order-list"):
        pieces = page.driver.execute_script(LINES_OF_EACH_PIECE, page.find(place))
        assert pieces["Escherichia_"] == pieces["substrain_"] == pieces["MG1655_"] == 1


@pytest.mark.parametrize("screen", [DESKTOP, PHONE], ids=["desktop", "phone"])
def test_no_label_of_the_form_is_cut(page, api, screen):
    page.open(api.url, screen)
    page.find("#more summary").click()
    for host in ("tree", "graph"):
        page.find(f"[name=host][value={host}]").click()
        assert page.cut_text() == []
    page.screenshot(f"form-{screen['width']}")


@pytest.mark.parametrize(
    ("graph", "host", "first_view"),
    [
        (matrix(list("abcdef")), "cycle", "heatmap"),
        (matrix(LONG_NAMES), "line", "heatmap"),
        (matrix(LONG_NAMES[:20]), "tree", "heatmap"),
        (matrix(LONG_NAMES), "dendrogram", "heatmap"),
        (hard(30), "line", "layout"),
        (hard(1500), "line", "layout"),
    ],
    ids=["small", "long-names", "tree", "dendrogram", "sparse", "large"],
)
def test_no_view_cuts_a_label_or_a_word(page, api, request, graph, host, first_view):
    job_id = api.submit(graph, host=host, work_limit=100000, wait=60).json["id"]
    page.show_job(api.url, job_id, PHONE)
    assert page.view() == first_view
    for view in ("heatmap", "layout"):
        page.switch_to(view)
        page.screenshot(f"{request.node.callspec.id}-{view}")
        assert page.cut_text() == []
        assert page.find("html").get_property("scrollWidth") == PHONE["width"]
    for view in ("heatmap", "layout"):
        page.open(f"{api.url}/v1/jobs/{job_id}/result?view={view}")
        assert page.cut_text() == []


def test_the_heat_map_is_read_and_downloaded(page, api, tmp_path):
    job_id = api.submit("a b 2\nb c 3.5\na c 4\n", wait=60).json["id"]
    page.show_job(api.url, job_id)
    assert page.view() == "heatmap" and "Distance" in page.text("#legend")
    cells = {cell.get_property("textContent"): cell for cell in page.all(".cells rect")}
    cells["b to c: 3.5"].click()
    assert page.text("#readout") == "b to c: 3.5."
    page.find("#show-worst").click()
    assert "stretch" in page.text("#readout") and len(page.all(".column.chosen-mark")) == 2

    allowed = {"behavior": "allow", "downloadPath": str(tmp_path)}
    page.driver.execute_cdp_cmd("Browser.setDownloadBehavior", allowed)
    page.find("[data-download=svg]").click()
    saved = tmp_path / f"lowdist-{job_id}.svg"
    expected = api.get(f"/v1/jobs/{job_id}/result", view="heatmap").body
    eventually(lambda: saved.exists() and saved.read_bytes() == expected)
    page.switch_to("layout")
    assert page.all(".cells") == [] and "Stretch" in page.text("#legend")


def test_polish_is_offered_and_the_mean_stretch_is_shown(page, tmp_path):
    page.paste("#graph-text", STAR)
    page.paste("[name=max_distortion]", "4")
    page.find("#more summary").click()
    page.find("[name=polish] [value=slack]").click()
    page.solve()
    job = run_shown_command(page, tmp_path)
    assert job["options"]["polish"] == "slack"
    mean = round(job["result"]["mean_stretch"], 3)
    assert page.text("#mean") == f"The mean stretch of an edge is {mean}."


def test_the_obstruction_is_told_by_its_labels(page, api):
    labels = ["Zürich", "Bern", "Baden", "Baden"]
    nodes = [{"id": f"n{i}", "label": label} for i, label in enumerate(labels)]
    links = [{"source": "n0", "target": f"n{i}"} for i in (1, 2, 3)]
    graph = json.dumps({"nodes": nodes, "links": links}).encode()
    page.show_job(api.url, api.submit(form={"graph": graph}, wait=60).json["id"])
    assert page.text("#obstruction").endswith("Zürich, Bern, Baden (n2), Baden (n3).")
    page.find("#order-title").click()
    page.find("#order-find").send_keys("zur")
    assert page.text("#order-list").startswith("Zürich (n0) at ")

    too_short = {"graph": graph, "host": b"a b 0.1\nb c 0.1\nc d 0.1\n"}
    page.show_job(api.url, api.submit(form=too_short, wait=60).json["id"])
    assert page.text("#verdict") == "No embedding exists"
    assert "Baden" in page.text("#obstruction")


def test_a_large_obstruction_is_told_by_its_core(page, api):
    job = api.submit("".join(f"hub leaf{i}\n" for i in range(20)), wait=60).json
    core = job["result"]["obstruction"]["core"]["vertices"]
    page.show_job(api.url, job["id"])
    assert page.text("#obstruction").endswith(f"The core is: {', '.join(core)}.")
    page.find("#show-obstruction").click()
    chosen = [name.get_property("textContent") for name in page.all(".vertex.chosen-mark text")]
    assert sorted(chosen) == sorted(core)


def test_a_large_order_is_listed_and_searched(page, api):
    job = api.submit(path(1500), wait=60).json
    order = [entry["vertex"] for entry in job["result"]["embedding"]]
    page.show_job(api.url, job["id"])
    assert page.text("#order-count") == "The first 200 of 1,500 vertices."
    page.find("#order-more").click()
    listed = page.find("#order-list").get_property("innerText").split()[::3]
    assert listed == order[:400]
    page.find("#order-find").send_keys("V14")
    assert page.text("#order-count") == "111 matches."
    first, rank = page.find("#order-list li"), order.index("v14")
    assert (first.text, first.get_property("value")) == (f"v14 at {rank}", rank + 1)
    page.find("#order-find").send_keys("x")
    assert page.text("#order-count") == "0 matches."


def test_errors_are_shown_in_words(page, api):
    page.find("#solve").click()
    page.await_text("#error", "There is no graph yet")
    page.paste("#graph-text", "a b 1\nb c -2\n")
    page.find("#solve").click()
    page.await_text("#error", "weights=ignore")
    assert "line 2" in page.text("#error").lower() and page.focused() == "error"
    page.screenshot("error")
    page.open(f"{api.url}/#job=gone")
    page.await_text("#error", api.get("/v1/jobs/gone").json["detail"])


def test_names_stay_text(page, tmp_path):
    edges = [[MARKUP, name, 1] for name in ("$(touch x)", "'; touch x; '", "</svg>")]
    page.paste("#graph-text", json.dumps({"edges": edges}))
    page.solve()
    assert MARKUP in page.text("#obstruction") and MARKUP in page.text("#picture")
    assert page.all("img") == []
    assert run_shown_command(page, tmp_path)["graph"]["vertices"] == 4
    assert list(tmp_path.iterdir()) == []


def test_the_key_is_asked_for_once_and_never_shown(page, start, tmp_path):
    (tmp_path / "keys").write_text(KEY + "\n")
    page.open(start("--api-keys-file", "keys").api.url)
    page.paste("#graph-text", STAR)
    page.find("#solve").click()
    page.await_text("#key-note", "Ask whoever")
    page.screenshot("key")
    page.press("wrong", Keys.ENTER)
    page.await_text("#key-note", "did not accept")
    page.press(KEY, Keys.ENTER)
    page.await_picture()
    page.driver.refresh()
    page.await_picture()
    assert KEY not in page.driver.page_source + page.driver.current_url
    assert run_shown_command(page, tmp_path, LOWDIST_API_KEY=KEY)["result"]["distortion"] == 3


def test_a_rebound_page_cannot_pass_for_a_program(api):
    script = """
    const [headers, done] = arguments;
    fetch('/v1/jobs', {headers, referrerPolicy: 'no-referrer'}).then((reply) => done(reply.status));
    """
    disguises = [{}, {"Accept-Language": ""}, {"Accept-Language": "*", "Sec-Fetch-Mode": "cors"}]
    with open_chromium() as chromium:
        chromium.execute_cdp_cmd("Page.setBypassCSP", {"enabled": True})
        chromium.execute_cdp_cmd("Network.setUserAgentOverride", {"userAgent": "curl/8"})
        for name, status in [("127.0.0.1", 200), (REBOUND, 403)]:
            chromium.get(api.url.replace("127.0.0.1", name) + "/healthz")
            for headers in disguises:
                assert chromium.execute_async_script(script, headers) == status, headers
