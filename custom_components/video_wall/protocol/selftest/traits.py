"""Which reading of its manual a unit follows, judged from its frames.

Each function returns None for what the frames do not show.
"""

from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from functools import reduce
from itertools import pairwise, starmap
from operator import xor

from . import lvp919, menu_driven
from .probe import Exchange, spelt
from .trial import Status

type Traits = dict[str, object]

READS = (0x17, 0x97, 0xFE)
VERDICT = 0xFF


def _usual[T](seen: Iterable[T]) -> T | None:
    """Return the commonest, so that one damaged or late frame decides nothing."""
    return next((value for value, _ in Counter(seen).most_common(1)), None)


def _pairs(log: Sequence[Exchange], outcome: str) -> list[tuple[bytes, bytes]]:
    return [
        (e.sent, e.reply) for e in log if e.sent and e.reply and e.outcome == outcome
    ]


def _checksum(frames: Iterable[bytes]) -> str | None:
    return _usual(
        "model byte" if frame[-1] == frame[0] else "xor"
        for frame in frames
        if reduce(xor, frame[:-1]) != frame[0]  # Or else it is both.
    )


def _checksums(log: Sequence[Exchange]) -> Traits:
    answered = _pairs(log, "answered")
    return {
        "request_checksum": _checksum(sent for sent, _ in answered),
        "reply_checksum": _checksum(reply for _, reply in answered),
    }


def _after_reply(
    log: Sequence[Exchange], status: Status, counts: Callable[[int], bool]
) -> str | None:
    """Return what the status read that follows the reply to a command meets."""

    def met(read: Exchange) -> str:
        if read.error or not read.reply:
            return read.outcome
        return "idle" if status.is_idle(read.reply) else "busy"

    return _usual(
        met(read)
        for order, read in pairwise(log)
        if order.sent and order.reply and not order.error and counts(order.sent[2])
    )


def _picture(log: Sequence[Exchange]) -> bytes | None:
    return _usual(r for s, r in _pairs(log, "answered") if s[2] in READS and s[3] == 5)


def _menu_driven(log: Sequence[Exchange], scale: int | None) -> Traits:
    picture = _picture(log)
    label = picture and ("page" if picture[2] == 0x05 else spelt(picture[2:3]))
    commands = [e for e in log if e.sent and e.sent[2] not in READS]
    return _checksums(log) | {
        "read_label": label,
        "brightness_scale": scale,
        "answers_commands": any(e.reply for e in commands) if commands else None,
        "after_reply": _after_reply(
            log, menu_driven.STATUS, lambda command: command not in READS
        ),
    }


def of_lvp605(log: Sequence[Exchange]) -> Traits:
    """Only a brightness above 64 shows the scale."""
    picture = _picture(log)
    return _menu_driven(log, 100 if picture and picture[3] > 64 else None)


def of_four_input(log: Sequence[Exchange]) -> Traits:
    """Page 05 names the scale."""
    picture = _picture(log)
    return _menu_driven(log, {0: 64, 1: 100}.get(picture[8]) if picture else None)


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


def of_lvp919(log: Sequence[Exchange]) -> Traits:
    """Refusal and success each have several forms."""

    def forms(outcome: str) -> list[tuple[bytes, bytes]]:
        # For command 00, two of the forms look alike.
        return [pair for pair in _pairs(log, outcome) if pair[0][2]]

    commands = [pair for pair in forms("answered") if pair[0][2] not in READS]
    return _checksums(log) | {
        "refusal_form": _usual(starmap(_refusal_form, forms("refused"))),
        "success_form": _usual(starmap(_success_form, commands)),
        "after_reply": _after_reply(
            log, lvp919.STATUS, lambda command: command in (lvp919.SELECT, lvp919.TAKE)
        ),
    }


def of_display(log: Sequence[Exchange]) -> Traits:
    """Only a display that is off shows what standby does."""
    answered = _pairs(log, "answered")
    is_off = _usual(reply[5] for sent, reply in answered if sent[3] == 0x04) == 0
    others = (e.outcome for e in log if e.sent and e.sent[3] != 0x04)
    return {
        "footers": sorted({spelt(reply[12:]) for _, reply in answered if reply[12:]}),
        "reads_in_standby": _usual(others) if is_off else None,
    }
