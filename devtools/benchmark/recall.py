"""How soon a preset is on air, if only its source differs."""

import asyncio
import random
from statistics import median
from time import monotonic

from .bench import Bench, Figures
from .subject import INPUTS, Subject

RECALLS = 5


async def _time_recalls(subject: Subject) -> tuple[float, float]:
    """Return the median times until the first unit has the source, and the last."""
    await subject.start()
    await subject.known("contrast", 60)
    await asyncio.sleep(10)  # Let the first reading of the other pages end.
    codes = list(INPUTS[subject.model])
    for code in codes:
        await subject.set("source", (), code)
        await subject.save_look(code)
    dice, firsts, lasts = random.Random(0), [], []
    for turn in range(RECALLS):
        await asyncio.sleep(dice.uniform(3, 4))
        start = monotonic()
        await subject.recall_look(code := codes[turn % 2])
        switched = await subject.obeyed("source", code, since=start)
        firsts.append(min(switched) - start)
        lasts.append(max(switched) - start)
    return median(firsts), median(lasts)


async def recall_chain(bench: Bench) -> Figures:
    """Recall presets on 64 displays."""
    async with bench.fresh() as subject:
        first, last = await _time_recalls(subject)
    return {"recall_chain": last, "recall_first": first}


async def recall_slow(bench: Bench) -> Figures:
    """Recall presets on 16 displays, behind a round trip of 350 ms."""
    async with bench.fresh("mcs", "--round-trip", "350", units=16) as subject:
        return {"recall_slow": (await _time_recalls(subject))[1]}


async def recall_cascade(bench: Bench) -> Figures:
    """Recall presets on four LVP605s."""
    async with bench.fresh("lvp605", units=4) as subject:
        return {"recall_cascade": (await _time_recalls(subject))[1]}
