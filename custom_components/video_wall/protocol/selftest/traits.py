"""Which reading of its manual a unit follows, judged from its recorded frames.

A trait is None where the frames do not show it.
"""

from collections import Counter
from collections.abc import Container, Iterable, Sequence
from dataclasses import asdict
from functools import reduce
from itertools import pairwise, starmap
from operator import xor

from .. import keys
from ..lvp import four_input, lvp605, lvp919_codes, menu_codes
from ..lvp.frames import unpack_window
from ..lvp.lvp919_codes import VERDICT
from ..lvp.lvp919_switching import SELECT, TAKE
from ..mcs import display_codes
from ..unit.channel import FramePair
from ..unit.pages import Page

type Log = Sequence[FramePair]
type Traits = dict[str, object]

READS = (menu_codes.READ | menu_codes.REPLY_WANTED, lvp919_codes.READ)


def _usual[T](seen: Iterable[T]) -> T | None:
    """Return the commonest, so that one damaged or late frame decides nothing."""
    return next((value for value, _ in Counter(seen).most_common(1)), None)


def _outcome(pair: FramePair) -> str:
    return "refused" if pair.refused else "answered" if pair.reply else "silent"


def _frames(log: Log, outcome: str = "answered") -> list[tuple[bytes, bytes]]:
    return [(p.sent, p.reply) for p in log if p.reply and _outcome(p) == outcome]


def _checksum(frames: Iterable[bytes]) -> str | None:
    return _usual(
        "model byte" if frame[-1] == frame[0] else "xor"
        for frame in frames
        if reduce(xor, frame[:-1]) != frame[0]  # Or else it is both.
    )


def _of_any_lvp(log: Log, status: Page, slow_commands: Container[int]) -> Traits:
    def found(read: FramePair) -> str:
        if read.refused or not read.reply:
            return _outcome(read)
        return "busy" if status.decode(read.reply, {})[keys.BUSY] else "idle"

    return {
        "request_checksum": _checksum(sent for sent, _ in _frames(log)),
        "reply_checksum": _checksum(reply for _, reply in _frames(log)),
        "after_reply": _usual(
            found(read)
            for command, read in pairwise(log)
            if _outcome(command) == "answered" and command.sent[2] in slow_commands
        ),
    }


def _page(log: Log, code: int) -> bytes | None:
    return _usual(r for s, r in _frames(log) if s[2] in READS and s[3] == code)


def _of_menu_driven(log: Log, status: Page, picture: Page) -> Traits:
    commands = [pair for pair in log if pair.sent[2] not in READS]
    levels, output = _page(log, picture.code), _page(log, 0x03)
    window = output and unpack_window(output)
    label = (levels or output or b"")[2:3].hex().upper()
    return _of_any_lvp(log, status, {pair.sent[2] for pair in commands}) | {
        "read_label": "page" if label in ("05", "03") else label or None,
        "brightness_scale": levels
        and picture.decode(levels, {}).get(keys.BRIGHTNESS_TOP),
        "answers_commands": any(pair.reply for pair in commands) if commands else None,
        "resolution_code": output and f"{output[3]:02X}",
        "output_window": asdict(window) if window else None,
    }


def of_lvp605(log: Log) -> Traits:
    """Return the traits of an LVP605."""
    return _of_menu_driven(log, lvp605.STATUS, lvp605.PICTURE)


def of_four_input(log: Log) -> Traits:
    """Return the traits of a four-input LVP."""
    return _of_menu_driven(log, four_input.STATUS, four_input.PICTURE)


def _refusal_form(sent: bytes, reply: bytes) -> str:
    if reply[2] != VERDICT:
        return "command, code" if reply[3] else "command, 00"
    if not reply[4]:
        return "FF, code"
    return "FF, command, code" if reply[3] == sent[2] else "FF, 00, code"


def _success_form(sent: bytes, reply: bytes) -> str:
    if reply[2] != VERDICT:
        return "copy"
    return "FF, command" if reply[3] == sent[2] else "FF, 00"


def of_lvp919(log: Log) -> Traits:
    """Return the traits of an LVP919, whose refusal and success have several forms."""
    telling = [pair for pair in log if pair.sent[2]]  # For command 00, two look alike.
    commands = [pair for pair in telling if pair.sent[2] not in READS]
    return _of_any_lvp(log, lvp919_codes.STATUS, (SELECT.code, TAKE.code)) | {
        "refusal_form": _usual(starmap(_refusal_form, _frames(telling, "refused"))),
        "success_form": _usual(starmap(_success_form, _frames(commands))),
    }


def of_display(log: Log) -> Traits:
    """Return the traits of a display. Only one that is off shows what standby does."""
    power = display_codes.POWER.code
    is_off = _usual(reply[5] for sent, reply in _frames(log) if sent[3] == power) == 0
    others = (_outcome(pair) for pair in log if pair.sent[3] != power)
    footers = {reply[12:].hex(" ").upper() for _, reply in _frames(log)}
    return {
        "footers": sorted(footers - {""}),
        "reads_in_standby": _usual(others) if is_off else None,
    }
