"""The VDWALL processor with CVBS, VGA, DVI and HDMI, whose model number is lost."""

from contextlib import suppress

from .. import keys
from ..errors import InvalidRequestError
from ..state import Key, State
from ..unit.pages import Page, Tier, coded, codes
from ..values import Menu, Size, Source, Window
from .menu_codes import COMMON_RESOLUTIONS, PICTURE_FIELDS, status_fields, window_pages
from .menu_steps import EFFECTS, RESOLUTION_TIME, MenuDriven
from .overlay import Overlay
from .settings import check_on_canvas, scaled_brightness

SOURCES = {
    0x00: Source.COMPOSITE,
    0x03: Source.VGA,
    0x04: Source.DVI,
    0x05: Source.HDMI,
}
RESOLUTIONS = COMMON_RESOLUTIONS | codes(
    (
        "2304x1152_60",
        "1920x1200_60",
        "1200x1600_60",
        "1080x1920_60",
        "1536x1536_60",
        "1536x1536_60",
        "2560x816_60",
    ),
    0x0A,
)
IF_SLIPPED = {
    "2304x1152_60": Size(2560, 816),
    "1920x1200_60": Size(2304, 1152),
    "1200x1600_60": Size(1920, 1200),
    "1080x1920_60": Size(1200, 1600),
    "1536x1536_60": Size(1080, 1920),
}
"""The manual's table may have slipped by a row from code 0A on. For each resolution as
it is printed, this is the size that the output would then really have."""
SILENT = Key("answers_only_reads", bool)
"""Learnt of a unit that answers no commands. Its manual says so, probably by a slip."""
MODES = range(1, 4)

STATUS = Page(
    0x00,
    status_fields(SOURCES, MODES) | {keys.PIP_SOURCE: coded(SOURCES, 7, 4, 4)},
    Tier.STATUS,
)
PICTURE = Page(
    0x05,
    {**PICTURE_FIELDS, keys.BRIGHTNESS_TOP: coded({0: 64, 1: 100}, 8)},
    Tier.STATUS,
    follows=frozenset({keys.SOURCE}),
)
PIP = Overlay(keys.PIP, keys.PIP_SOURCE, Menu.PIP_PREPARED, Menu.PIP, 0x01, SOURCES)


def _check_window(window: Window, state: State) -> None:
    """Refuse a window only if it leaves the output in both readings of the table."""
    if other := IF_SLIPPED.get(state[keys.RESOLUTION] or ""):
        with suppress(InvalidRequestError):
            window.check_within(other)
            return
    check_on_canvas(window, state)


PROFILE = MenuDriven(
    sources=SOURCES,
    resolutions=RESOLUTIONS,
    modes=MODES,
    overlays=[PIP],
    effects=EFFECTS,
    check_window=_check_window,
    resolution_pause=RESOLUTION_TIME,
    silent=SILENT,
).profile(
    pages=(STATUS, PICTURE, *window_pages(RESOLUTIONS, MODES)),
    # Brightness has the command that is contrast on the LVP605.
    own=[scaled_brightness(0x11, 100)],
    traits=[keys.BRIGHTNESS_TOP, SILENT],
)
