"""The VDWALL processor with CVBS, VGA, DVI and HDMI, whose model number is lost."""

from .. import keys
from ..state import Key
from ..unit.pages import Page, Tier, coded, codes
from ..values import Menu, Source
from .menu_codes import COMMON_RESOLUTIONS, PICTURE_FIELDS, status_fields, window_pages
from .menu_steps import EFFECTS, RESOLUTION_TIME, MenuDriven
from .overlay import Overlay
from .settings import scaled_brightness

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
)
PIP = Overlay(keys.PIP, keys.PIP_SOURCE, Menu.PIP_PREPARED, Menu.PIP, 0x01, SOURCES)

PROFILE = MenuDriven(
    sources=SOURCES,
    resolutions=RESOLUTIONS,
    modes=MODES,
    overlays=[PIP],
    effects=EFFECTS,
    resolution_pause=RESOLUTION_TIME,
    silent=SILENT,
).profile(
    pages=(STATUS, PICTURE, *window_pages(RESOLUTIONS, MODES)),
    # Brightness has the command that is contrast on the LVP605.
    own=[scaled_brightness(0x11, 100)],
    traits=[keys.BRIGHTNESS_TOP, SILENT],
)
