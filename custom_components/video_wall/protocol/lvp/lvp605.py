"""The VDWALL LVP605."""

from collections.abc import Callable, Mapping
from functools import partial
from typing import Any, override

from .. import keys
from ..errors import InvalidRequestError, NotConfirmedError
from ..link.line import Line
from ..state import Key, State, Values
from ..unit.tables import Page, Setting, Tier, code_of, coded, codes, flag, options_of
from ..values import KeyMode, Menu, Module, Source, TextKey
from .frames import unpack_window
from .menu_driven import (
    COMMON_RESOLUTIONS,
    MENUS,
    PICTURE_FIELDS,
    PIP,
    MenuDriven,
    Overlay,
    only_if,
    status_fields,
    window_pages,
)

OVERLAY_SOURCES = {
    0x00: Source.VIDEO_1,
    0x01: Source.VIDEO_2,
    0x02: Source.VIDEO_3,
    0x04: Source.S_VIDEO,
    0x05: Source.VGA_1,
    0x06: Source.VGA_2,
    0x07: Source.DVI,
    0x08: Source.HDMI,
    0x09: Source.EXT,
}
SOURCES = OVERLAY_SOURCES | {0x0A: Source.YPBPR}
RESOLUTIONS = COMMON_RESOLUTIONS | codes(
    ("2560x816_60", "2304x1152_60", "1920x1200_60"), 0x10
)
KEY_MODES = codes(KeyMode)
TEXT = Overlay(keys.TEXT, keys.TEXT_SOURCE, Menu.TEXT_PREPARED, Menu.TEXT, 0x03)

_sub_source = coded(OVERLAY_SOURCES, 7, 4, 4)


def _text_key(reply: bytes) -> TextKey | None:
    if (mode := KEY_MODES.get(reply[3])) is None:
        return None
    return TextKey(mode, red=reply[4], green=reply[5], blue=reply[6])


STATUS = Page(
    0x00,
    status_fields(SOURCES, 4)
    | {
        keys.TEXT: TEXT.is_active,
        keys.MOSAIC: flag(6, 0),
        keys.PIP_SOURCE: only_if(
            lambda r: MENUS.get(r[4]) is not Menu.TEXT, _sub_source
        ),
        keys.TEXT_SOURCE: only_if(TEXT.is_active, _sub_source),
        keys.MODULE: coded(codes(Module), 11),
    },
    Tier.STATUS,
)
PICTURE = Page(
    0x05,
    {
        **PICTURE_FIELDS,
        keys.AUDIO[1]: coded(SOURCES, 7, 4, 4),
        keys.AUDIO[2]: coded(SOURCES, 7, 0, 4),
        **{key: flag(8, pair - 1) for pair, key in keys.HOT_SPARE.items()},
    },
    Tier.STATUS,
)


def _check_text_key(key: TextKey, _state: State) -> None:
    if not all(0 <= level <= 0xFF for level in (key.red, key.green, key.blue)):
        raise InvalidRequestError(
            "out_of_range", setting=keys.TEXT_KEY, low=0, high=0xFF
        )


class Lvp605(MenuDriven):
    """Ten inputs, with PIP, text overlay, mosaic, audio routes and hot spares."""

    first_pages = (PICTURE, STATUS)
    pages = (
        STATUS,
        PICTURE,
        *window_pages(RESOLUTIONS, 4),
        Page(
            0x04,
            {keys.SYNC_MOSAIC: flag(3, 1), keys.CROP_WINDOW: unpack_window},
            Tier.DETAIL,
        ),
        Page(0x06, {keys.TEXT_KEY: _text_key}, Tier.DETAIL),
    )
    sources = SOURCES
    overlay_sources = OVERLAY_SOURCES
    resolutions = RESOLUTIONS
    pip_modes = 4
    overlays = (PIP, TEXT)
    effects = {keys.MOSAIC: 0x06, **MenuDriven.effects}  # noqa: RUF012

    def __init__(self, line: Line, unit_id: int) -> None:
        """Declare the model's own settings."""
        super().__init__(line, unit_id)
        self._reports_text_source = True
        set_audio = partial(self._set_one_of, 0x14, keys.AUDIO, _audio_code)
        set_spare = partial(self._set_one_of, 0x15, keys.HOT_SPARE, int)
        self._declare(
            [
                self._level(keys.BRIGHTNESS, 0x10, 64),
                self._level(keys.CONTRAST, 0x11),
                self._choice(keys.SYNC_MOSAIC, 0x1A, codes((False, True))),
                self._window(keys.CROP_WINDOW, 0x16),
                Setting(keys.TEXT_KEY, self._set_text_key, check=_check_text_key),
                *(
                    Setting(key, partial(set_audio, key), options_of(SOURCES))
                    for key in keys.AUDIO.values()
                ),
                *(
                    Setting(key, partial(set_spare, key))
                    for key in keys.HOT_SPARE.values()
                ),
            ]
        )

    @override
    async def _feed(self, overlay: Overlay, source: Source) -> None:
        await super()._feed(overlay, source)
        if overlay is TEXT and self._reports_text_source:
            # It is only inferred that the status gives it in the PIP source's place.
            try:
                await self._await(STATUS, {keys.TEXT_SOURCE: source})
            except NotConfirmedError:
                self._reports_text_source = False

    @override
    async def _fetch(self, page: Page, *, background: bool = False) -> Values:
        values = dict(await super()._fetch(page, background=background))
        if not self._reports_text_source and keys.TEXT_SOURCE in values:
            values[keys.PIP_SOURCE] = values.pop(keys.TEXT_SOURCE)
        return values

    async def _set_text_key(self, key: TextKey) -> None:
        # Written red, blue, green, although it is read red, green, blue.
        parameters = bytes((code_of(KEY_MODES, key.mode), key.red, key.blue, key.green))
        await self._order(0x0F, parameters, {keys.TEXT_KEY: key})

    async def _set_one_of(
        self,
        command: int,
        group: Mapping[int, Key[Any]],
        encode: Callable[[Any], int],
        key: Key[Any],
        value: object,
    ) -> None:
        """Change one value of a group that the command sets as a whole."""
        await self._read(PICTURE)
        values = {member: self._confirmed[member] for member in group.values()}
        values[key] = value
        await self._order(command, bytes(map(encode, values.values())), values)


def _audio_code(source: Source | None) -> int:
    if source is None:
        raise InvalidRequestError("unlisted_code")
    return code_of(SOURCES, source)
