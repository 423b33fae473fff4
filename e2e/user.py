"""What a user does in Chromium. Screenshots go to build/screenshots."""

import asyncio
from contextlib import asynccontextmanager, suppress
from functools import partial
from itertools import pairwise
import json
import re
from urllib.parse import urlsplit

from playwright.async_api import expect

from devtools import config
from devtools.server import eventually
from devtools.simulated import ROOT, simulated

DESKTOP = {"viewport": {"width": 1500, "height": 900}}
PHONE = {
    "viewport": {"width": 360, "height": 780},
    "has_touch": True,
    "is_mobile": True,
}
RAW_KEY = re.compile(r"component\.\w+\.|\bui\.\w+\.|\b[a-z]+_[a-z0-9_]+\b|[{}]")
VISIBLE_TEXT = """() => {
    const texts = [];
    const walk = (node) => {
        if (node.nodeType === Node.TEXT_NODE) {
            const range = document.createRange();
            range.selectNode(node);
            if (range.getClientRects().length) texts.push(node.data.trim());
        }
        [...(node.shadowRoot?.childNodes ?? []), ...node.childNodes].forEach(walk);
    };
    walk(document.body);
    return texts.filter(Boolean);
}"""
NO_CALL_IS_OPEN = """() => {
    const { commands } = document.querySelector("home-assistant").hass.connection;
    return [...commands.values()].every((command) => "subscribe" in command);
}"""


class Visitor:
    def __init__(self, browser, server):
        self._browser = browser
        self._server = server
        self._contexts = []
        self._faults = []

    async def open(self, path, device=DESKTOP, *, server=None, token=None, **options):
        """Open a page. The demo logs its owner in by itself, unless given a token."""
        server = server or self._server
        context = await self._browser.new_context(
            base_url=server.url,
            # Its first start reloads the page, at a moment of its own choosing.
            service_workers="block",
            **{"locale": "en-GB", **device, **options},
        )
        self._contexts.append(context)
        context.set_default_timeout(60_000)
        if token:
            login = {"hassUrl": server.url, "access_token": token, "expires": 2**50}
            await context.add_init_script(
                f"localStorage.hassTokens = {json.dumps(json.dumps(login))}"
            )
        page = await context.new_page()
        page.on("pageerror", self._note_error)
        page.on("request", self._note_request)
        await page.goto(path)
        return page

    def _note_error(self, error):
        if "/video_wall/" in (error.stack or ""):
            self._faults.append(error.stack)

    def _note_request(self, request):
        on_dashboard = "/config/" not in request.frame.url
        if on_dashboard and urlsplit(request.url).hostname not in (None, config.HOST):
            self._faults.append(request.url)

    async def leave(self):
        for context in self._contexts:
            # Chromium can fail to say that it has closed a page that was navigating.
            with suppress(TimeoutError):
                await asyncio.wait_for(context.close(), 20)
        assert not self._faults


class Card:
    """A card on a page, and the simulated line behind it."""

    def __init__(self, page, line, entities=None):
        self.page = page
        self.line = line
        self.entities = entities
        self.root = page.locator("video-wall-card")
        self.status = self.root.locator(".header").get_by_role("status")
        self.problem = self.root.locator(".header + ha-alert")
        self.dialog = self.root.get_by_role("dialog")
        self.pip = self.root.get_by_role("application", name="PIP window")

    def button(self, name):
        return self.root.get_by_role("button", name=name, exact=True)

    def display(self, number):
        return self.root.get_by_role(
            "button", name=re.compile(rf"[Dd]isplay {number},")
        )

    def slider(self, name):
        return self.root.locator(".slider", has_text=name)

    async def shows_pressed(self, name, pressed="true"):
        await expect(self.button(name)).to_have_attribute("aria-pressed", pressed)

    async def choose(self, item):
        await self.button("More").click()
        await self.root.get_by_role("menuitem", name=item).click()

    async def save_look(self, name):
        await self.button("Save this look").click()
        await self.dialog.get_by_role("textbox", name="Name").fill(name)
        await self.button("Save").click()
        await expect(self.dialog).to_have_count(0)

    async def values(self, attribute):
        return [unit[attribute] for unit in await self.line.ask("state")]

    async def line_has(self, attribute, *codes):
        await eventually(partial(self.values, attribute), [*codes])

    async def writes(self):
        """Return the commands that the units have obeyed since the last time."""
        await self.page.wait_for_timeout(700)
        await self.page.wait_for_function(NO_CALL_IS_OPEN)
        return await self.line.ask("obeyed")

    async def reconnect(self):
        """Drop the browser's connection, and wait for the card that is built anew."""
        old = await self.root.element_handle()
        await self.page.evaluate(
            "document.querySelector('home-assistant').hass.connection.socket.close()"
        )
        await self.page.wait_for_function("(card) => !card.isConnected", arg=old)
        await self.status.wait_for(state="attached")

    async def touch(self, *way, hold=0, rest=300):
        """Draw a finger along some points. It holds on at the first, rests at the last.

        A finger that is lifted in motion flings, which eats the next tap.
        """
        session = await self.page.context.new_cdp_session(self.page)

        async def send(kind, *points):
            touches = [{"x": x, "y": y} for x, y in points]
            await session.send(
                "Input.dispatchTouchEvent", {"type": kind, "touchPoints": touches}
            )

        await send("touchStart", way[0])
        await asyncio.sleep(hold / 1000)
        for start, end in pairwise(way):
            for point in steps(start, end):
                await send("touchMove", point)
        await asyncio.sleep(rest / 1000)
        await send("touchEnd")

    async def drag(self, start, end, *, release=True):
        """Drag between two points, with a finger where the device has a touchscreen."""
        if await self.page.evaluate("navigator.maxTouchPoints"):
            await self.touch(start, end, hold=800)
            return
        await self.page.mouse.move(*start)
        await self.page.mouse.down()
        for point in steps(start, end):
            await self.page.mouse.move(*point)
        if release:
            await self.page.mouse.up()


def steps(start, end):
    return [
        [one + (other - one) * step / 4 for one, other in zip(start, end, strict=True)]
        for step in range(1, 5)
    ]


async def spot(locator, across=0.5, down=0.5):
    """Return a point of an element, once that has come to rest on the screen."""
    await expect(locator.page.locator(".shield")).to_have_count(0)
    await locator.scroll_into_view_if_needed()
    box = await locator.bounding_box()
    return box["x"] + across * box["width"], box["y"] + down * box["height"]


@asynccontextmanager
async def dashboard_for_new_line(server, model, *flags, units=1, **options):
    """Add a line of some units, and a dashboard that holds just its card.

    Yield the dashboard's path, the simulated line and its entity IDs.
    """
    ids = [str(number) for number in range(1, units + 1)]
    shape = ("--displays", str(units)) if model == "mcs" else ("--units", *ids)
    async with simulated(model, *shape, *flags) as line:
        entry_id = await server.add_line(line.url, model, ",".join(ids))
        path = f"line-{entry_id.lower()}"
        dashboard = await server.command(
            "lovelace/dashboards/create",
            url_path=path,
            title="Test",
            show_in_sidebar=False,
        )
        try:
            entities = await server.entities(entry_id)
            screen = entities.get("screen") or entities["1_screen"]
            card = {"type": "custom:video-wall-card", "entity": screen, "name": "Wall"}
            views = [{"type": "panel", "cards": [card | options]}]
            await server.command(
                "lovelace/config/save", url_path=path, config={"views": views}
            )
            yield f"/{path}", line, entities
            assert not await line.ask("violations")
        finally:
            if await server.entities(entry_id):  # A test may have deleted it.
                await server.rest(
                    f"config/config_entries/entry/{entry_id}", method="DELETE"
                )
            await server.command(
                "lovelace/dashboards/delete", dashboard_id=dashboard["id"]
            )


@asynccontextmanager
async def card_for_new_line(
    server, visit, *arguments, device=DESKTOP, token=None, locale="en-GB", **options
):
    """Add a line, and open its card in Chromium."""
    adding = dashboard_for_new_line(server, *arguments, **options)
    async with adding as (path, line, entities):
        page = await visit(path, device, token=token or server.token, locale=locale)
        await page.get_by_role("heading", name="Wall", exact=True).wait_for()
        await page.locator("#ha-launch-screen").wait_for(state="detached")
        yield Card(page, line, entities)
        # An action that is still under way would fail when its line is removed.
        await page.wait_for_function(NO_CALL_IS_OPEN)


async def look(page, name):
    """Take a screenshot, and check that no text is left untranslated."""
    await page.wait_for_timeout(1000)
    await page.screenshot(path=ROOT / f"build/screenshots/{name}.png")
    texts = await page.evaluate(VISIBLE_TEXT)
    assert len(texts) > 10
    assert not [text for text in texts if RAW_KEY.search(text)]
