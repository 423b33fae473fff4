"""The part of the test that only reads: it times the link, and asks for every page."""

from collections.abc import Iterable, Sequence
from contextlib import suppress
import statistics
from typing import Any

from .. import Unit, keys
from ..errors import RefusedError, VideoWallError
from ..unit.channel import FramePair
from ..unit.pages import Page

TIMED_READS = 20


def in_hex(pair: FramePair) -> dict[str, str | None]:
    """Return a request and its reply as the manuals print them."""
    reply = pair.reply.hex(" ").upper() if pair.reply else None
    return {"sent": pair.sent.hex(" ").upper(), "reply": reply}


async def time_link(units: Iterable[Unit]) -> dict[str, Any]:
    """Time a row of status reads, from the first unit that answers them."""
    log: list[FramePair] = []
    for unit in units:
        with unit.recording(log := []), suppress(VideoWallError):
            while len(log) < TIMED_READS:
                await unit.read_reply(unit.first_pages[-1].code)
        if any(pair.reply for pair in log):
            break
    del log[TIMED_READS:]
    times = [1000 * pair.seconds for pair in log if pair.reply]
    spread = None
    if times:
        spread = {
            "fastest": round(min(times)),
            "median": round(statistics.median(times)),
            "slowest": round(max(times)),
        }
    return {"reads": len(log), "lost": len(log) - len(times), "round_trip_ms": spread}


async def read_pages(
    unit: Unit, pages: Sequence[Page], log: list[FramePair]
) -> dict[Page, dict[str, str | None]]:
    """Return the outcome of each page with its frames, and add all frames to a log."""
    if unit.state[keys.POWER] is False:
        # One page besides power shows whether a display answers in standby.
        pages = pages[:2]
    return {page: await _read_page(unit, page, log) for page in pages}


async def _read_page(
    unit: Unit, page: Page, log: list[FramePair]
) -> dict[str, str | None]:
    start, outcome = len(log), "answered"
    try:
        with unit.recording(log):
            await unit.read_reply(page.code, page.argument)
    except VideoWallError as err:
        outcome = "refused" if isinstance(err, RefusedError) else "silent"
    asked = (page.code, page.argument)
    own = [
        pair
        for pair in log[start:]
        if isinstance(pair.subject, Page)
        and (pair.subject.code, pair.subject.argument) == asked
    ]
    if not own:
        return {"outcome": outcome, "sent": None, "reply": None}
    if unit.line.dialect.is_private(own[-1].sent):
        return {"outcome": outcome, "sent": "withheld", "reply": "withheld"}
    return {"outcome": outcome, **in_hex(own[-1])}
