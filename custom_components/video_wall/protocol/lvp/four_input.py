"""The VDWALL processor with CVBS, VGA, DVI and HDMI, whose model number is lost."""

from collections.abc import Sequence
from typing import Any, override

from .. import keys
from ..link.line import Line
from ..state import Key
from ..unit.tables import Page, Tier, coded, codes
from ..values import Source
from .menu_driven import (
    COMMON_RESOLUTIONS,
    PICTURE_FIELDS,
    MenuDriven,
    status_fields,
    window_pages,
)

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

STATUS = Page(
    0x00,
    status_fields(SOURCES, 3) | {keys.PIP_SOURCE: coded(SOURCES, 7, 4, 4)},
    Tier.STATUS,
)
PICTURE = Page(
    0x05,
    {
        **PICTURE_FIELDS,
        keys.BRIGHTNESS_TOP: coded({0: 64, 1: 100}, 8),
    },
    Tier.STATUS,
)


class FourInput(MenuDriven):
    """Four inputs and three PIP modes."""

    first_pages = (PICTURE, STATUS)
    pages = (STATUS, PICTURE, *window_pages(RESOLUTIONS, 3))
    sources = overlay_sources = SOURCES
    resolutions = RESOLUTIONS
    pip_modes = 3
    resolution_pause = 10.0

    def __init__(self, line: Line, unit_id: int) -> None:
        """Declare brightness, which has the LVP605's contrast command."""
        super().__init__(line, unit_id)
        self._declare([self._level(keys.BRIGHTNESS, 0x11)])
        self._top = 100

    @override
    def options(self, key: Key[Any]) -> Sequence[Any]:
        if key is keys.BRIGHTNESS:
            self._top = self._confirmed.get(keys.BRIGHTNESS_TOP) or self._top
            return range(self._top + 1)
        return super().options(key)
