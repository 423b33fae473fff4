"""What a first owner does and sees: adding a line, and timing a call."""

import asyncio

from homeassistant.data_entry_flow import FlowResultType
from tests.rig import DOMAIN, Rig, until


async def go_through_the_flow(hass, simulator):
    """Give each step the right answer. Return the entry's result or the first error."""
    flows = hass.config_entries.flow
    answers = {
        "device": simulator.url,
        "model": simulator.bus.model,
        "unit_ids": ", ".join(str(unit.unit_id) for unit in simulator.bus.units),
    }
    result = await flows.async_init(DOMAIN, context={"source": "user"})
    result = await flows.async_configure(result["flow_id"], {"next_step_id": "serial"})
    for _ in range(9):
        fields = None
        if result["type"] is FlowResultType.SHOW_PROGRESS:
            await hass.async_block_till_done()
        elif result["type"] is FlowResultType.FORM and not result["errors"]:
            asked = result["data_schema"].schema if result["data_schema"] else ()
            fields = {name: answers[name] for name in answers if name in asked}
        else:
            break
        result = await flows.async_configure(result["flow_id"], fields)
    return result


async def add_line(hass, simulator, within=60):
    """Add a line as a user does, and wait until every unit shows its source."""
    result = await go_through_the_flow(hass, simulator)
    assert result["type"] is FlowResultType.CREATE_ENTRY, result.get("errors")
    rig = Rig(hass, simulator, result["result"])
    await until(lambda: all(is_read_in(rig, place) for place in places(rig)), within)
    return rig


def places(rig):
    return range(1, len(rig.units) + 1)


def shown(rig, name, place=1):
    """Return an entity's state, or None while there is no such entity."""
    state = rig.hass.states.get(rig.entity_id(name, place) or "none.none")
    return state and state.state


def lacks_page_05(rig):
    """Return whether the units will not say their brightness, contrast and colour."""
    unit = rig.unit
    return rig.bus.model != "mcs" and 5 in unit.refused_pages + unit.ignored_pages


def is_read_in(rig, place):
    """Return whether a unit is there, and shows what can be read of it."""
    blank = {None, "unavailable"} | (
        {"unknown"} if rig.bus.model != "lvp615" else set()
    )
    names = ["select.source"]
    if rig.bus.model != "lvp919" and not lacks_page_05(rig):
        names.append("number.brightness")
    return all(shown(rig, name, place) not in blank for name in names)


def outages(history):
    """Return the entities that went unavailable in a history of everyone."""
    return sorted({entity for entity, state in history if state == "unavailable"})


async def timed(call):
    """Return how long a call takes on the jumping clock."""
    loop = asyncio.get_running_loop()
    start = loop.time()
    await call
    return loop.time() - start
