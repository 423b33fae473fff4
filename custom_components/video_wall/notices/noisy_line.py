"""Raises a repair while a line keeps losing or damaging replies."""

from datetime import datetime, timedelta

from homeassistant.core import HomeAssistant, callback
from homeassistant.helpers import issue_registry as ir
from homeassistant.helpers.event import async_track_time_interval

from ..const import DOMAIN
from ..coordinator import LineEntry

INTERVAL = timedelta(minutes=1)
FEWEST_REPLIES = 10
"""A minute with fewer says nothing about the cable."""
BAD_SHARE, BAD_MINUTES = 0.10, 5
"""The repair appears once this share is lost for so many minutes in a row."""
GOOD_SHARE, GOOD_MINUTES = 0.03, 2
"""It goes once no more than this share is lost for so many minutes in a row."""


@callback
def async_watch_noise(hass: HomeAssistant, entry: LineEntry) -> None:
    """Judge a line once a minute, until its entry is unloaded."""
    stats = entry.runtime_data.wall.line.stats
    issue_id = f"noisy_line_{entry.entry_id}"
    spoiled = replies = bad = good = 0

    @callback
    def clear() -> None:
        ir.async_delete_issue(hass, DOMAIN, issue_id)

    @callback
    def judge(_now: datetime) -> None:
        nonlocal spoiled, replies, bad, good
        lost, answered = stats.spoiled - spoiled, stats.frames["reply"] - replies
        spoiled, replies = stats.spoiled, stats.frames["reply"]
        if answered < FEWEST_REPLIES:
            return
        share = lost / (lost + answered)
        bad = bad + 1 if share >= BAD_SHARE else 0
        good = good + 1 if share <= GOOD_SHARE else 0
        if good >= GOOD_MINUTES:
            clear()
        elif bad == BAD_MINUTES:
            ir.async_create_issue(
                hass,
                DOMAIN,
                issue_id,
                is_fixable=False,
                severity=ir.IssueSeverity.WARNING,
                translation_key="noisy_line",
                translation_placeholders={
                    "line": entry.title,
                    "percent": f"{100 * share:.0f}",
                },
            )

    entry.async_on_unload(clear)
    entry.async_on_unload(
        async_track_time_interval(hass, judge, INTERVAL, cancel_on_shutdown=True)
    )
