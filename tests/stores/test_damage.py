"""No stored value, however wrong, leaves a line dead or costs more than itself."""

import asyncio
from copy import deepcopy

import pytest

from custom_components.video_wall.blueprints.install import async_install_blueprints
from custom_components.video_wall.stores.places import Places
from homeassistant.helpers import issue_registry as ir
from tests.rig import CHAIN
from tests.setup.test_config_flow import answer, choose
from tests.stores import test_samples as samples
from tests.stores.test_places_sample import PLACES_1

ASSUMED, KEPT, LEARNT, PRESETS = (
    f"video_wall.entry{suffix}" for suffix in ("", ".kept", ".learnt", ".presets")
)
MISSING = object()
WRONG = (MISSING, None, "text", "", -1, 0, 1e30, 1.5, True, [1], {"a": 1})


def paths(data, above=()):
    for name, value in data.items():
        yield (*above, name)
        if isinstance(value, dict):
            yield from paths(value, (*above, name))


def spoilt(sample, path, wrong):
    content = holder = deepcopy(sample)
    for name in path[:-1]:
        holder = holder[name]
    if wrong is MISSING:
        del holder[path[-1]]
    else:
        holder[path[-1]] = wrong
    return content


def variations(sample, per_field=None):
    """Yield a sample with each field wrong, in every way or in a few by turns."""
    turn = 0
    for path in [("data",), *paths(sample["data"], ("data",))]:
        for _ in range(per_field or len(WRONG)):
            wrong, turn = WRONG[turn % len(WRONG)], turn + 1
            if path != ("data",) or wrong is not MISSING:
                yield path, spoilt(sample, path, wrong)


def losses(hass):
    return [
        line.strip("- `")
        for issue in ir.async_get(hass).issues.values()
        if issue.translation_key == "damaged_store"
        for line in issue.translation_placeholders["lost"].splitlines()
    ]


def stored(data):
    return {"version": 1, "data": data}


@pytest.mark.parametrize(
    ("model", "units", "key", "sample"),
    [
        ("lvp919", [3], ASSUMED, samples.STORE_1),
        ("lvp605", [1], KEPT, samples.KEPT_1),
        ("lvp605", [1], KEPT, samples.KEPT_LEVELS_1),
        ("lvp615", [1], KEPT, samples.KEPT_LVP615_1),
        ("mcs", [1], KEPT, samples.KEPT_CHAIN_1),
        ("lvp919", [1], LEARNT, samples.LEARNT_1),
        ("lvp605", [1, 2], PRESETS, samples.PRESETS_1),
    ],
    ids=["assumed", "kept", "levels", "scale", "gap", "learnt", "presets"],
)
async def test_a_line_works_whatever_field_is_wrong(
    hass, hass_storage, wall, request, model, units, key, sample
):
    """`--seeds 11` tries every wrong value in every field."""
    rig = await wall(model, units=units, displays=1, settle=6)
    per_field = request.config.getoption("seeds")
    for turn, (path, content) in enumerate(variations(sample, per_field)):
        await hass.config_entries.async_unload(rig.entry.entry_id)
        hass_storage[key] = content
        assert await hass.config_entries.async_setup(rig.entry.entry_id), path
        await rig.set("number.brightness", level := 1 + turn % 2)
        assert rig.unit.brightness == level, path


async def test_places_whatever_field_is_wrong(hass, hass_storage):
    for path, content in variations(PLACES_1):
        hass_storage["video_wall.places"] = content
        await (places := Places(hass)).async_load()
        for chain in ("entry", "other"):
            found = places.get(chain)
            if path[1:2] not in ((), (chain,)):
                assert found == PLACES_1["data"][chain]
            for place in found["places"].values() if found else ():
                assert place["column"] in range(found["columns"]), path
                assert place["row"] in range(64), path


async def test_blueprints_whatever_field_is_wrong(hass, hass_storage):
    for path, content in variations(samples.BLUEPRINTS_1):
        hass_storage["video_wall.blueprints"] = content
        await async_install_blueprints(hass)
        digests = hass_storage["video_wall.blueprints"]["data"]
        assert len(digests["follow_light.yaml"]) == 64, path


@pytest.mark.usefixtures("all_entities")
async def test_kept_values(hass, hass_storage, wall):
    hass_storage[KEPT] = stored(
        {
            "1": {"max_brightness": "50", "lit_level": "high", "future": [1]},
            "2": {"max_brightness": 0},
        }
    )
    rig = await wall("lvp605", units=[1, 2])
    assert [rig.state("number.max_brightness", n) for n in (1, 2)] == ["50", "100"]
    assert losses(hass) == ["1 / lit_level", "2 / max_brightness"]
    await rig.set("number.max_brightness", 60)
    await rig.reload()
    kept = hass_storage[KEPT]["data"]["1"]
    assert (kept["max_brightness"], kept["future"]) == (60, [1])


@pytest.mark.usefixtures("all_entities")
async def test_kept_values_of_a_display_that_is_found_later(
    hass, hass_storage, simulate, wall
):
    simulator = await simulate("mcs", displays=1)
    name = f"{simulator.bus.units[0].address:08x}"
    hass_storage[KEPT] = stored(data := {name: {"max_brightness": "low"}})
    rig = await wall("mcs", simulator=simulator, settle=6)
    assert rig.state("number.max_brightness") == "100"
    assert losses(hass) == [f"{name} / max_brightness"]
    assert [c["data"] for k, c in hass_storage.items() if ".damaged." in k] == [data]


async def test_assumed_values(hass, hass_storage, wall):
    values = {"brightness": "39", "contrast": 999, "future": 1}
    hass_storage[ASSUMED] = stored({"units": {"1": values}})
    rig = await wall("lvp919")
    assert rig.state("number.brightness") == "39"
    assert losses(hass) == ["model", "units / 1 / contrast"]
    await rig.set("number.brightness", 12)
    await rig.reload()
    assert hass_storage[ASSUMED]["data"] == {
        "model": "lvp919",
        "units": {"1": {"brightness": 12, "future": 1}},
    }


async def test_presets(hass, hass_storage, wall):
    look = {"1": {"brightness": 12, "source": "betamax"}}
    heading = {"model": "lvp605", "device": "1"}
    hass_storage[PRESETS] = stored(
        {
            "a": heading | {"name": "Sermon", "units": look, "future": 1},
            "b": {"units": {"1": {"brightness": 5}}},
            "c": heading | {"name": "Song"},
        }
    )
    rig = await wall("lvp605")
    assert losses(hass) == [
        "Sermon / units / 1 / source",
        "b / name",
        "b / model",
        "b / device",
        "Song",
    ]
    for preset, level in (("a", 12), ("b", 5)):
        await rig.call(f"scene.preset_{preset}", "turn_on", CHAIN)
        assert rig.unit.brightness == level
    await rig.action("save_preset", name="Sermon")
    assert hass_storage[PRESETS]["data"]["a"]["future"] == 1


@pytest.mark.usefixtures("all_entities")
async def test_a_line_works_beside_files_of_a_newer_release(hass, hass_storage, wall):
    newer = {
        key: {"version": 2, "minor_version": 1, "data": {"new": key}}
        for key in (ASSUMED, KEPT, LEARNT, PRESETS)
    }
    hass_storage.update(deepcopy(newer))
    rig = await wall("lvp919")
    await rig.set("number.brightness", 12)
    await rig.set("number.max_brightness", 50)
    await rig.action("save_preset", name="Sermon")
    await asyncio.sleep(65)
    await answer(hass, await choose(hass, rig.simulator.url, "lvp919", rig.entry))
    await hass.async_block_till_done()
    assert rig.unit.brightness == 12
    assert {key: hass_storage[key] for key in newer} == newer
    issues = ir.async_get(hass).issues
    assert [issue.translation_key for issue in issues.values()] == ["newer_store"] * 4
    await hass.config_entries.async_remove(rig.entry.entry_id)
    assert not issues


@pytest.mark.parametrize("model", ["lvp605", "lvp_4_input", "lvp919", "lvp615", "mcs"])
async def test_nothing_that_was_really_stored_counts_as_damage(hass, wall, model):
    rig = await wall(model, displays=1, settle=6)
    (unit,) = rig.entry.runtime_data.wall.units.values()
    for key in unit.settings:
        if not unit.reads(key) and (options := unit.options(key)):
            await unit.set(key, options[-1])
    await rig.set("number.brightness", 12)
    await rig.action("save_preset", name="Sermon")
    before = dict(unit.assumed), dict(unit.kept)
    await rig.reload()
    (unit,) = rig.entry.runtime_data.wall.units.values()
    assert (unit.assumed, unit.kept, losses(hass)) == (*before, [])
