"""Finds out what is on a line where the chosen model does not answer.

Each family's frames begin with its own header: 05, 91, or 06 4D 43. No frame here
holds another family's, so each device takes its own reads and nothing else.
"""

import asyncio
from contextlib import suppress
from dataclasses import dataclass

from ..protocol import MODELS
from ..protocol.link.port import Port
from ..protocol.link.watchdog import WAKE_TIME
from ..protocol.lvp import frames as lvp_frames, lvp919_codes, menu_codes
from ..protocol.lvp.identify import REPLY_TIME
from ..protocol.mcs import frames as mcs_frames

UNIT_IDS = (1, 0)
"""Cascaded units garble each other's replies to ID 0, but one of them is usually 1."""
READS = {
    # Page 00, because the read of page 03 with ID 0 ends in 91.
    "lvp605": [
        lvp_frames.encode(
            menu_codes.MODEL, unit, menu_codes.READ | menu_codes.REPLY_WANTED
        )
        for unit in UNIT_IDS
    ],
    "lvp919": [
        lvp_frames.encode(lvp919_codes.MODEL, unit, lvp919_codes.READ, xor=xor)
        for unit in UNIT_IDS
        for xor in (True, False)
    ],
    # A display answers nothing until it is registered.
    "mcs": [mcs_frames.encode(mcs_frames.REGISTER, 0)],
}
"""By a model that stands for its family."""
GAP = 0.2
"""Seconds between two frames: room for a reply, and for a receiver to resynchronise."""
SLOW_LINK = 0.7
"""Seconds of the longest round trip."""


@dataclass(frozen=True)
class Finding:
    """What has answered."""

    model: str
    unit_id: int | None
    """None for a chain."""


async def async_find_other_family(url: str, chosen: str) -> Finding | None:
    """Send the reads of the families other than a model's, and say which answers."""
    reads = {
        model: frames
        for model, frames in READS.items()
        if MODELS[model].dialect is not MODELS[chosen].dialect
    }
    readers = {model: MODELS[model].dialect.reader() for model in reads}
    findings: list[Finding] = []
    answered = asyncio.Event()

    def receive(data: bytes) -> None:
        for model, reader in readers.items():
            for frame in reader.feed(data):
                if frame not in reads[model]:  # An echo proves nothing.
                    unit_id = frame[1] if MODELS[model].unit else None
                    findings.append(Finding(model, unit_id))
                    answered.set()

    async def ask(patience: float) -> None:
        for frame in (frame for frames in reads.values() for frame in frames):
            if not (findings or port.lost):
                port.write(frame)
                await asyncio.sleep(GAP)
        with suppress(TimeoutError):
            await asyncio.wait_for(answered.wait(), patience)

    port = Port(receive, answered.set)
    await port.open(url)
    try:
        await ask(WAKE_TIME)
        await ask(REPLY_TIME + SLOW_LINK)  # Some bridges are deaf at first.
    finally:
        await port.close()
    return next(iter(findings), None)
