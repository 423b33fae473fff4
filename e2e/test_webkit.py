"""The card in WebKit, which every browser on an iPhone uses.

Playwright cannot drive the system's WebKit, so this uses Selenium. WebKitGTK has no
headless mode, so it draws on a virtual X display.
"""

import asyncio
from functools import partial
import os

import pytest
import pytest_asyncio
from selenium import webdriver
from selenium.common import StaleElementReferenceException
from selenium.webdriver.support.wait import WebDriverWait

from devtools.demo import value_in
from devtools.server import eventually
from devtools.simulated import ROOT, child

from .user import NO_CALL_IS_OPEN, dashboard_for_new_line

pytestmark = pytest.mark.asyncio(loop_scope="session")

# The card lies under a dozen shadow roots, which no selector crosses.
FIND = """
const [selector, text] = arguments;
const all = (root) => [...(root?.querySelectorAll("*") ?? [])]
    .flatMap((element) => [element, ...all(element.shadowRoot)]);
const card = all(document).find(({ localName }) => localName === "video-wall-card");
if (!card || document.getElementById("ha-launch-screen")) return null;
return [...card.shadowRoot.querySelectorAll(selector)]
    .find((element) => element.textContent.includes(text) && !element.disabled);
"""
POINT = """
const [element, across, down] = arguments;
const { x, y, width, height } = element.getBoundingClientRect();
return [x + across * width, y + down * height].map(Math.round);
"""


class WebKitUser:
    """Every method blocks, as Selenium does."""

    def __init__(self, driver):
        self.driver = driver
        self.wait = WebDriverWait(
            driver, 90, ignored_exceptions=[StaleElementReferenceException]
        )

    def find(self, selector, text=""):
        return self.wait.until(lambda d: d.execute_script(FIND, selector, text))

    def point(self, selector, text="", across=0.5, down=0.5):
        return self.driver.execute_script(
            POINT, self.find(selector, text), across, down
        )

    def press(self, start, *way):
        """Press at one point, move through any others, and release."""
        actions = webdriver.ActionChains(self.driver)
        pointer = actions.w3c_actions.pointer_action
        pointer.move_to_location(*start).pointer_down()
        for point in way:
            pointer.move_to_location(*point)
        pointer.pointer_up()
        actions.perform()

    def tap(self, *where):
        self.press(self.point(*where))

    def drag_pip_to_lower_right(self):
        self.find(".pip.movable:not(.lost)")
        way = [self.point(".picture", "", share, share) for share in (0.6, 0.97)]
        self.press(self.point(".pip"), *way)

    def save_look(self, name):
        self.tap("button", "Save this look")
        self.find("dialog[open] input").send_keys(name)
        self.tap("dialog button", "Save")
        self.find(".chips button", name)
        self.wait.until(lambda d: d.execute_script(f"return ({NO_CALL_IS_OPEN})()"))


@pytest_asyncio.fixture(loop_scope="session")
async def user(program, tmp_path):
    options = ("-displayfd", "1", "-nolisten", "tcp", "-screen", "0", "800x1200x24")
    async with child(program("Xvfb"), *options, stdout=asyncio.subprocess.PIPE) as xvfb:
        number = int(await xvfb.stdout.readline())
        environment = {
            "DISPLAY": f":{number}",
            "HOME": str(tmp_path),
            "LANG": "C.UTF-8",
        }
        service = webdriver.WebKitGTKService(
            program("WebKitWebDriver"), env=os.environ | environment
        )
        driver = await asyncio.to_thread(webdriver.WebKitGTK, service=service)
        try:
            await asyncio.to_thread(driver.set_window_size, 420, 1000)
            yield WebKitUser(driver)
        finally:
            await asyncio.to_thread(driver.quit)


async def test_a_tap_a_slider_a_drag_and_a_dialog(running, user):
    server, do = running[0], asyncio.to_thread
    async with dashboard_for_new_line(server, "lvp605") as (path, line, _):
        await do(user.driver.get, server.url + path)
        await do(user.tap, ".choices button", "HDMI")
        await eventually(partial(value_in, line, "source"), 0x08)

        await do(user.tap, ".slider:not(.disabled)", "Brightness", 0.25)
        await eventually(partial(value_in, line, "brightness"), 16)

        async def pip_window():
            return (await value_in(line, "pip_windows"))[0][1]

        await do(user.tap, ".toggles button", "PIP")
        await do(user.drag_pip_to_lower_right)
        # In the manual's order: x, width, y, height.
        await eventually(pip_window, [1344, 576, 756, 324])

        await do(user.save_look, "Sermon")
        screenshot = ROOT / "build/screenshots/webkit.png"
        screenshot.parent.mkdir(parents=True, exist_ok=True)
        assert await do(user.driver.save_screenshot, screenshot)
