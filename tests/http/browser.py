"""Debian's Chromium, without a window, and the web page as a user handles it."""

import base64
import os
import shutil
from pathlib import Path

from client import eventually
from selenium import webdriver
from selenium.webdriver.common.by import By
from selenium.webdriver.support.select import Select

REBOUND = "rebound.example"  # another site's name, pointed at the test's own server
DESKTOP = {"width": 1300, "height": 900, "mobile": False}
PHONE = {"width": 360, "height": 740, "mobile": True}

# Lists the text that a box cuts off, and the words that a line's end splits though they would fit.
FIND_CUT_TEXT = """
const faults = [];
const pen = new OffscreenCanvas(1, 1).getContext('2d');
const ARROW = 20;
for (const field of document.querySelectorAll('select, input[placeholder]')) {
  const style = getComputedStyle(field);
  pen.font = `${style.fontSize} ${style.fontFamily}`;
  const room = field.clientWidth - 2 * parseFloat(style.paddingLeft) - (field.options ? ARROW : 0);
  const texts = field.options ? [...field.options].map((one) => one.text) : [field.placeholder];
  faults.push(...texts.filter((text) => field.offsetWidth && pen.measureText(text).width > room));
}
for (const text of document.querySelectorAll('svg text')) {
  const own = text.getBoundingClientRect(), svg = text.ownerSVGElement.getBoundingClientRect();
  const frame = (text.closest('div, figure') || text.ownerSVGElement).getBoundingClientRect();
  if (own.left < Math.max(svg.left, frame.left) - 1 || own.top < svg.top - 1
      || own.right > Math.min(svg.right, frame.right) + 1 || own.bottom > svg.bottom + 1) {
    faults.push(text.textContent);
  }
}
const LONGEST_WORD = 24;
const walk = document.createTreeWalker(document.documentElement, NodeFilter.SHOW_TEXT);
for (let node; (node = walk.nextNode());) {
  for (const word of node.parentElement.closest('svg') ? [] : node.data.matchAll(/[\\w.]+/g)) {
    const range = new Range();
    range.setStart(node, word.index);
    range.setEnd(node, word.index + word[0].length);
    const lines = new Set([...range.getClientRects()].map((box) => box.top));
    if (lines.size > 1 && word[0].length <= LONGEST_WORD) faults.push(word[0]);
  }
}
return faults;
"""


def open_chromium() -> webdriver.Chrome:
    options = webdriver.ChromeOptions()
    options.binary_location = shutil.which("chromium")
    options.set_capability("goog:loggingPrefs", {"browser": "ALL"})
    options.add_argument("--headless")
    options.add_argument("--disable-dev-shm-usage")
    options.add_argument("--no-proxy-server")
    # No name but the test's own server resolves, so the browser calls nobody else.
    rules = f"MAP {REBOUND} 127.0.0.1, MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"
    options.add_argument(f"--host-resolver-rules={rules}")
    if os.geteuid() == 0:
        options.add_argument("--no-sandbox")  # Chromium's sandbox refuses to run as root
    # With the driver's path given, Selenium downloads nothing.
    return webdriver.Chrome(options, webdriver.ChromeService(shutil.which("chromedriver")))


class Page:
    def __init__(self, driver: webdriver.Chrome):
        self.driver = driver

    def open(self, url: str, screen: dict = DESKTOP, dark: bool = False) -> None:
        metrics = screen | {"deviceScaleFactor": 1}
        self.driver.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", metrics)
        scheme = {"name": "prefers-color-scheme", "value": "dark" if dark else "light"}
        self.driver.execute_cdp_cmd("Emulation.setEmulatedMedia", {"features": [scheme]})
        self.driver.get("about:blank")
        self.driver.get(url)

    def find(self, selector: str):
        return self.driver.find_element(By.CSS_SELECTOR, selector)

    def all(self, selector: str) -> list:
        return self.driver.find_elements(By.CSS_SELECTOR, selector)

    def text(self, selector: str) -> str:
        """What is visible of it."""
        return self.find(selector).text

    def await_text(self, selector: str, part: str) -> None:
        eventually(lambda: part in self.text(selector))

    def await_picture(self) -> None:
        eventually(lambda: self.find("#outcome").is_displayed() or self.text("#error"))
        assert self.text("#error") == ""

    def paste(self, selector: str, text: str) -> None:
        self.find(selector).click()
        self.driver.execute_cdp_cmd("Input.insertText", {"text": text})

    def drop(self, selector: str, path: Path) -> None:
        box = self.find(selector).rect
        place = {"x": box["x"] + box["width"] / 2, "y": box["y"] + box["height"] / 2}
        data = {"items": [], "files": [str(path)], "dragOperationsMask": 1}
        for step in ("dragEnter", "dragOver", "drop"):
            event = {"type": step, "data": data, **place}
            self.driver.execute_cdp_cmd("Input.dispatchDragEvent", event)

    def pick_example(self, title: str) -> None:
        Select(self.find("#example")).select_by_visible_text(title)
        eventually(lambda: self.find("#graph-text").get_property("value"))

    def solve(self) -> None:
        self.find("#solve").click()
        self.await_picture()

    def show_job(self, url: str, job_id: str, screen: dict = DESKTOP) -> None:
        self.open(f"{url}/#job={job_id}", screen)
        self.await_picture()

    def view(self) -> str:
        return self.find("[data-view][aria-pressed=true]").get_attribute("data-view")

    def switch_to(self, view: str) -> None:
        self.find(f"[data-view={view}]").click()
        eventually(lambda: self.view() == view)

    def cut_text(self) -> list[str]:
        return self.driver.execute_script(FIND_CUT_TEXT)

    def press(self, *keys: str) -> None:
        webdriver.ActionChains(self.driver).send_keys(*keys).perform()

    def focused(self) -> str:
        return self.driver.switch_to.active_element.get_attribute("id")

    def complaints(self) -> list[str]:
        """Scripts' errors and breaches of the CSP since the last call."""
        entries = self.driver.get_log("browser")
        return [
            e["message"] for e in entries if e["level"] == "SEVERE" and e["source"] != "network"
        ]

    def screenshot(self, name: str) -> None:
        """Saves the whole page in the folder $SCREENSHOTS, if that is set."""
        if folder := os.environ.get("SCREENSHOTS"):
            size = self.driver.execute_cdp_cmd("Page.getLayoutMetrics", {})["cssContentSize"]
            wanted = {"captureBeyondViewport": True, "clip": size | {"scale": 1}}
            shot = self.driver.execute_cdp_cmd("Page.captureScreenshot", wanted)
            Path(folder, f"{name}.png").write_bytes(base64.b64decode(shot["data"]))
