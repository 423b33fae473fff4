"""Loading, checking and saving, on real files."""

import json
from pathlib import Path

import pytest

from custom_components.video_wall.stores import schema
from custom_components.video_wall.stores.checked_store import CheckedStore
from homeassistant.components.repairs import repairs_flow_manager
from homeassistant.helpers import issue_registry as ir
from homeassistant.setup import async_setup_component
from tests.rig import DOMAIN

KEY = "video_wall.test"
CHECK = schema.each(schema.whole_number(0, 9))


@pytest.fixture
def hass_storage():
    """Do not replace the disk."""


@pytest.fixture
def path(hass):
    path = Path(hass.config.path(".storage", KEY))
    path.parent.mkdir(exist_ok=True)
    return path


async def load(hass, path, content=None):
    if content is not None:
        await hass.async_add_executor_job(path.write_text, json.dumps(content))
    store = CheckedStore(hass, KEY, "Stage")
    await store.async_load(CHECK)
    await store.async_flush()
    await hass.async_block_till_done()
    return store


def read(path):
    return json.loads(path.read_text())


def copies(path):
    return [read(copy)["data"] for copy in path.parent.glob(f"{KEY}.damaged.*")]


def issues(hass):
    return [i for i in ir.async_get(hass).issues.values() if i.domain == DOMAIN]


async def test_a_sound_file_is_not_rewritten(hass, path):
    content = {"version": 1, "data": {"a": 1, "b": "2"}}
    assert (await load(hass, path, content)).data == {"a": 1, "b": 2}
    assert (read(path), copies(path), issues(hass)) == (content, [], [])


async def test_damage_is_set_aside_and_reported_once(hass, path):
    data = {"a": 1, "b": "many", "`c`\n": 10}
    await load(hass, path, {"version": 1, "data": data})
    assert (await load(hass, path)).data == read(path)["data"] == {"a": 1}
    assert copies(path) == [data]
    (issue,) = issues(hass)
    blanks = issue.translation_placeholders
    assert (blanks["owner"], blanks["lost"]) == ("Stage", "- `b`\n- `'c' `")
    assert read(Path(hass.config.path(blanks["copy"])))["data"] == data
    assert issue.is_persistent


async def test_the_repair_can_be_confirmed(hass, path, enable_custom_integrations):
    await load(hass, path, {"version": 1, "data": {"a": None}})
    for domain in ("repairs", DOMAIN):
        assert await async_setup_component(hass, domain, {})
    flows, (issue,) = repairs_flow_manager(hass), issues(hass)
    form = await flows.async_init(DOMAIN, data={"issue_id": issue.issue_id})
    assert (form["step_id"], form["description_placeholders"]["lost"]) == (
        "confirm",
        "- `a`",
    )
    await flows.async_configure(form["flow_id"], {})
    assert not issues(hass)


async def test_a_long_list_of_losses_is_cut_short(hass, path):
    await load(hass, path, {"version": 1, "data": dict.fromkeys(map(str, range(25)))})
    lines = issues(hass)[0].translation_placeholders["lost"].splitlines()
    assert lines[19:] == ["- `19`", "- \N{HORIZONTAL ELLIPSIS} (+5)"]


@pytest.mark.parametrize(
    "heading",
    [{}, {"version": "1"}, {"version": None}, {"version": 0}, {"version": []}],
)
async def test_a_bad_version_costs_no_data(hass, path, heading):
    store = await load(hass, path, heading | {"data": {"a": 1}})
    assert store.data == read(path)["data"] == {"a": 1}
    assert read(path)["version"] == 1
    assert issues(hass)[0].translation_placeholders["lost"] == "- `version`"


@pytest.mark.parametrize("content", [{"version": 1}, ["a"], "text", 7])
async def test_a_file_without_data_is_set_aside_whole(hass, path, content):
    assert (await load(hass, path, content)).data == {}
    assert copies(path) == [content]
    assert issues(hass)[0].translation_placeholders["lost"] == f"- `{KEY}`"


async def test_half_a_file_is_left_to_home_assistant(hass, path):
    path.write_text('{"version": 1, "da')
    assert (await load(hass, path)).data == {}
    assert len(list(path.parent.glob(f"{KEY}.corrupt.*"))) == 1
    (issue,) = ir.async_get(hass).issues.values()
    assert issue.translation_key == "storage_corruption"


@pytest.mark.parametrize(
    ("heading", "used"),
    [
        ({"version": 2}, {}),
        ({"version": "2"}, {}),
        ({"version": 1, "minor_version": 2}, {"a": 1}),
    ],
)
async def test_a_newer_file_is_never_written(hass, path, heading, used):
    content = heading | {"data": {"a": 1, "b": "new"}}
    store = await load(hass, path, content)
    assert store.data == used
    await store.async_save({"a": 2})
    store.async_save_soon({"a": 3})
    await store.async_flush()
    assert (store.data, read(path), copies(path)) == ({"a": 3}, content, [])
    assert [issue.translation_key for issue in issues(hass)] == ["newer_store"]

    path.unlink()
    await load(hass, path)
    assert not issues(hass)


async def test_a_file_that_cannot_be_opened_is_left_alone(hass, path):
    path.mkdir()
    await (await load(hass, path)).async_save({"a": 1})
    assert path.is_dir()
    assert [issue.translation_key for issue in issues(hass)] == ["unreadable_store"]


async def test_removal_takes_the_repairs_and_leaves_the_copy(hass, path):
    await load(hass, path, {"version": 1, "data": {"a": None}})
    await CheckedStore(hass, KEY).async_remove()
    assert (path.exists(), issues(hass), copies(path)) == (False, [], [{"a": None}])
