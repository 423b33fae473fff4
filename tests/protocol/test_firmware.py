"""Units that read the manuals in another way than the likeliest."""

import asyncio
from contextlib import suppress
import json

import pytest

from homeassistant.exceptions import HomeAssistantError
from homeassistant.helpers import issue_registry as ir
from simulator import MODELS, options_for
from tests.owner import add_line, is_read_in, outages, places, shown, timed
from tests.rig import CHAIN, DOMAIN, until

pytestmark = pytest.mark.usefixtures("wall")

SCREEN = "media_player.screen"
AT_WORK = ["deaf-after-ack", "refusing-after-ack", "late-ack"]
REGISTRATIONS = [
    "registers-once",
    "registers-once already-registered",
    "head-registers",
    "slow-registration",
]
HDMI = {"lvp605": 0x08, "lvp_4_input": 0x05}
# A source that is not on air at first, one for the front panel, and PIP when it is on.
ROUTINES = {
    "lvp605": (("HDMI", 0x08), ("Video 1", 0x00), ("menu", 3)),
    "lvp_4_input": (("HDMI", 0x05), ("Composite", 0x00), ("menu", 3)),
    "lvp919": (("VGA", 0x05), ("Video 1", 0x07), ("pip", 1)),
    "mcs": (("SDI", 0x15), ("TV", 0x17), ("pip", 0x11)),
}


def obeyed(rig):
    """Return the commands that units accepted since the last call, without bit 7."""
    frames = [frame for _, _, frame in rig.bus.obeyed]
    rig.bus.obeyed.clear()
    return [frame[3] if len(frame) == 14 else frame[2] & 0x7F for frame in frames]


@pytest.mark.parametrize(
    ("model", "option"),
    [(m, option) for m in MODELS if m in ROUTINES for option in options_for(m)],
)
async def test_every_option_can_be_added_and_operated(hass, simulate, model, option):
    (source, code), (other, other_code), (pip, on) = ROUTINES[model]
    rig = await add_line(hass, await simulate(model, firmware=[option], displays=2))
    history = rig.history()
    await rig.set("select.source", source)
    await rig.set("number.brightness", 10)
    await rig.set("switch.pip", True)
    await until(lambda: getattr(rig.unit, pip) == on, 5)
    assert (rig.unit.source, rig.unit.brightness) == (code, 10)
    rig.unit.source = other_code
    await until(lambda: rig.state("select.source") == other, 10)
    await asyncio.sleep(0.5)
    later_levels = {"levels-per-input": ["70"]}
    for name, states in (
        ("select.source", [source, other]),
        ("number.brightness", ["10", *later_levels.get(option, [])]),
        ("switch.pip", ["on"]),
    ):
        assert [s for entity, s in history if entity == rig.entity_id(name)] == states
    assert not outages(history)


@pytest.mark.parametrize(
    "options",
    ["deaf-after-power-on", "warm-up", "warm-up standby-silent", *AT_WORK],
)
@pytest.mark.parametrize("place", [1, CHAIN], ids=["display", "chain"])
async def test_power_on_then_source_and_volume(wall, options, place):
    rig = await wall("mcs", displays=2, firmware=options.split(), preset={"power": 0})
    history = rig.history()
    power, source = rig.history(SCREEN), rig.history("select.source")
    await rig.set(SCREEN, True, place)
    await rig.call(SCREEN, "select_source", place, source="SDI")
    await rig.call(SCREEN, "volume_set", place, volume_level=0.42)
    await asyncio.sleep(15)
    for unit in rig.units[: place or None]:
        assert (unit.power, unit.source, unit.volume) == (1, 0x15, 42)
    assert (power, source[source.index("SDI") :]) == (["on"], ["SDI"])
    assert not outages(history)


@pytest.mark.parametrize("option", AT_WORK)
async def test_display_at_work_after_any_command(wall, option):
    rig = await wall("mcs", displays=2, firmware=[option], preset={"pip_source": 0x15})
    history = rig.history()
    await rig.set("select.source", "VGA")
    await rig.set("button.auto_adjust")
    await rig.set("number.contrast", 9)
    await rig.set("switch.pip", True)
    await rig.set("button.pip_swap")
    await rig.set("button.identify")
    await rig.set("switch.power", False)
    await rig.set("switch.power", True)
    await rig.set("switch.mute", True)
    await asyncio.sleep(15)
    assert obeyed(rig) == [0x22, 0x28, 0x26, 0x50, 0x52, 0x17, 0x45, 0x45, 0x21]
    assert (rig.state("switch.power"), rig.state("switch.mute")) == ("on", "on")
    assert not outages(history)


async def test_power_on_without_effect(wall):
    rig = await wall("mcs", firmware=["power-on-fails"], preset={"power": 0})
    async with asyncio.timeout(10):
        with suppress(HomeAssistantError):
            await rig.set("switch.power", True)
        await until(lambda: rig.state("switch.power") == "off", 10)
    history = rig.history()
    await asyncio.sleep(10)
    assert (rig.state(SCREEN), history) == ("off", [])


@pytest.mark.parametrize("options", REGISTRATIONS)
async def test_every_display_is_found(hass, simulate, options):
    simulator = await simulate("mcs", firmware=options.split())
    simulator.bus.power_cut([40, 2, 64, 13], forget=False)
    rig = await add_line(hass, simulator)
    ids = [rig.state("sensor.display_id", place) for place in places(rig)]
    assert ids == ["40", "2", "64", "13"]

    await rig.reload()
    await until(lambda: all(is_read_in(rig, place) for place in places(rig)), 30)
    history = rig.history()
    await rig.set("button.rescan", None, CHAIN)
    await asyncio.sleep(5)
    assert rig.state("sensor.displays_answering", CHAIN) == "4"
    assert not outages(history)


@pytest.mark.parametrize("options", REGISTRATIONS)
async def test_displays_are_found_again_under_new_ids(hass, simulate, options):
    simulator = await simulate("mcs", displays=3, firmware=options.split())
    rig = await add_line(hass, simulator)
    rig.bus.power_cut([2, 50, 1])
    await until(
        lambda: (
            [rig.state("sensor.display_id", p) for p in (1, 2, 3)] == ["2", "50", "1"]
        ),
        120,
    )
    await rig.set("number.contrast", 9, 2)
    assert [unit.contrast for unit in rig.units] == [50, 9, 50]


@pytest.mark.parametrize("options", ["", "registers-once", "head-registers"])
async def test_display_plugged_in_later_appears(hass, simulate, options):
    simulator = await simulate("mcs", displays=2, firmware=options.split())
    rig = await add_line(hass, simulator)
    await asyncio.sleep(70)
    history = rig.history(SCREEN)
    rig.bus.add_display(57)
    await until(lambda: shown(rig, SCREEN, 3) == "on", 120)
    assert not history


async def test_new_id_acknowledged_under_the_new_id(wall):
    rig = await wall("mcs", displays=2, firmware=["ack-under-new-id"])
    history = rig.history()
    await rig.action("set_display_id", display_id=10)
    await rig.set("switch.mute", True)
    assert (rig.unit.unit_id, obeyed(rig)) == (10, [0x15, 0x21])
    assert [state for _, state in history] == ["10", "on"]


@pytest.mark.parametrize("model", HDMI)
@pytest.mark.parametrize(
    "options",
    [
        "busy-after-switch",
        "busy-after-all",
        "busy-after-all silent-at-work",
        "early-reply",
        "early-reply silent-at-work",
        "early-reply refusing-at-work",
    ],
)
async def test_pip_returns_after_a_switch(wall, model, options):
    rig = await wall(model, firmware=options.split(), preset={"menu": 3, "fade": 3})
    history, pip, sub_source = (
        rig.history(),
        rig.history("switch.pip"),
        rig.unit.sub_source,
    )
    await rig.set("select.source", "HDMI")
    unit = rig.unit
    assert (unit.source, unit.menu, unit.sub_source) == (HDMI[model], 3, sub_source)
    await asyncio.sleep(5)
    assert not pip
    assert not outages(history)


@pytest.mark.parametrize(("menu", "name"), [(3, "pip"), (5, "text")])
async def test_sequence_that_cannot_be_finished_says_what_was_left(wall, menu, name):
    rig = await wall("lvp605", preset={"menu": menu, "fade": 1})
    call = asyncio.create_task(rig.set("select.source", "HDMI"))
    await until(lambda: rig.unit.source == 0x08, 3)
    rig.unit.refuse += [0] * 999
    with pytest.raises(HomeAssistantError, match=f"(?i){name}"):
        await call
    await until(lambda: rig.state(f"switch.{name}") == "off", 3)
    assert rig.state("select.source") == "HDMI"


@pytest.mark.parametrize(
    ("model", "menu"), [("lvp605", 3), ("lvp605", 5), ("lvp_4_input", 3)]
)
async def test_source_on_air_is_chosen_again_under_an_overlay(wall, model, menu):
    rig = await wall(model, preset={"menu": menu}, settle=3.5)
    await rig.set("select.source", "DVI")
    assert not rig.commands()

    rig.unit.source = HDMI[model]  # Not noticed yet, so only a fresh read shows it.
    await rig.set("select.source", "DVI")
    assert (rig.unit.source != HDMI[model], rig.unit.menu) == (True, menu)


@pytest.mark.parametrize("pip", [False, True])
async def test_lvp919_gets_a_backup_that_it_holds(wall, pip):
    rig = await wall("lvp919", preset={"pip": 1})
    window = {"window": "pip_sub", "x": 0, "y": 0, "width": 640, "height": 360}
    for mode in (1, 2):
        await rig.action("set_window", pip_mode=mode, **window)
    await rig.set("number.brightness", 12)
    await rig.set("switch.pip", pip)
    backup = await rig.action("get_settings")
    rig.commands()
    await rig.action("apply_settings", settings=backup)
    # What cannot be read may be sent again, where that shows nothing.
    assert set(rig.codes()) <= {"08", "0E"}


async def test_lvp605_with_a_brightness_scale_of_100(wall):
    rig = await wall("lvp605", firmware=["brightness-100"])
    assert rig.state("number.brightness") == "80"
    assert rig.attributes("number.brightness")["max"] == 100
    for level in (10, 100):
        await rig.set("number.brightness", level)
        await asyncio.sleep(3)
        assert rig.unit.brightness == level


@pytest.mark.usefixtures("all_entities")
@pytest.mark.parametrize(
    ("firmware", "code"), [([], 0x11), (["decimal-resolutions"], 0x0B)]
)
async def test_lvp605_resolution_codes(wall, firmware, code):
    rig = await wall("lvp605", firmware=firmware)
    history = rig.history("select.resolution")
    await rig.set("select.resolution", "2304x1152_60")
    await asyncio.sleep(15)
    assert (rig.unit.resolution, history) == (code, ["2304x1152_60"])


@pytest.mark.usefixtures("all_entities")
async def test_lvp605_decimal_resolution_code_is_read(wall):
    rig = await wall(
        "lvp605", firmware=["decimal-resolutions"], preset={"resolution": 0x0C}
    )
    assert rig.state("select.resolution") == "1920x1200_60"


async def test_crop_is_in_the_pixels_of_the_input(wall):
    rig = await wall("lvp605", preset={"resolution": 0x00})
    crop = {"x": 960, "y": 540, "width": 960, "height": 540}
    await rig.action("set_window", window="crop", **crop)
    assert rig.unit.crop == [960, 960, 540, 540]
    assert (await rig.action("get_settings"))["settings"]["crop_window"] == crop


@pytest.mark.parametrize(
    ("model", "option"),
    [
        ("lvp605", "refused-page"),
        ("lvp605", "ignored-page"),
        ("lvp_4_input", "refused-page"),
        ("lvp919", "refused-page"),
        ("lvp919", "ignored-page"),
        ("mcs", "refused-name"),
    ],
)
async def test_backup_without_one_page(wall, model, option):
    shape = {
        "displays": 1,
        "preset": {"name": list(b"Bar   ")} if model == "mcs" else {},
    }
    whole = (await (await wall(model, **shape)).action("get_settings"))["settings"]
    rig = await wall(model, firmware=[option], **shape)
    history = rig.history()

    backup = await rig.action("get_settings")

    rest = backup["settings"]
    missing = whole.keys() - rest.keys()
    assert rest.items() <= whole.items()
    assert 0 < len(missing) <= (16 if model == "lvp919" else 1)
    assert all(f'"{name}"' in json.dumps(backup) for name in missing)
    rig.unit.source = ROUTINES[model][0][1]
    await rig.action("apply_settings", settings=backup)
    assert rig.unit.source != ROUTINES[model][0][1]
    assert not outages(history)


@pytest.mark.parametrize("model", [*ROUTINES, "lvp615"])
async def test_backup_undoes_a_change_just_made_at_the_panel(wall, model):
    rig = await wall(model)
    await rig.set("number.brightness", 12)
    await asyncio.sleep(0.05)
    rig.unit.brightness = 50
    backup = {"version": 1, "model": model, "settings": {"brightness": 12}}
    await rig.action("apply_settings", settings=backup)
    await asyncio.sleep(5)
    assert (rig.unit.brightness, rig.state("number.brightness")) == (12, "12")


async def test_unit_that_answers_only_reads_is_learnt(wall):
    rig = await wall("lvp_4_input", firmware=["reads-only"])
    for source in ("HDMI", "DVI", "HDMI"):
        await rig.set("select.source", source)
    for source, code in (("VGA", 3), ("DVI", 4), ("HDMI", 5)):
        assert await timed(rig.set("select.source", source)) < 1
        assert rig.unit.source == code
    assert obeyed(rig) == [0x00] * 6


async def test_unit_that_answers_only_reads_still_shows_a_refusal(wall):
    rig = await wall("lvp_4_input", firmware=["reads-only"])
    for level in (1, 2, 3):
        await rig.set("number.brightness", level)
    rig.unit.refuse += [0] * 999
    with pytest.raises(HomeAssistantError):
        await rig.set("number.brightness", 4)
    assert rig.state("number.brightness") == "3"


@pytest.mark.parametrize(
    ("model", "options"),
    [
        ("lvp_4_input", "reads-only"),
        ("lvp_4_input", "reads-only silent-at-work"),
        ("lvp605", "early-reply silent-at-work"),
        ("lvp919", "late-reply silent-at-work"),
    ],
)
async def test_auto_adjust_runs_once(wall, model, options):
    vga = 0x03 if model == "lvp_4_input" else 0x05
    rig = await wall(model, firmware=options.split(), preset={"source": vga})
    history = rig.history()
    await rig.set("button.auto_adjust")
    await rig.set("number.brightness", 9)
    await asyncio.sleep(5)
    assert (rig.unit.adjustments, rig.unit.brightness) == (1, 9)
    assert not outages(history)


@pytest.mark.parametrize(
    ("model", "code"), [("lvp605", 0x88), ("lvp919", 0x19), ("mcs", 0x28)]
)
async def test_auto_adjust_is_not_repeated_for_a_lost_reply(wall, model, code):
    rig = await wall(model, preset={"source": 0x10 if model == "mcs" else 0x05})
    rig.faults.script[code] = ["dropped"]
    with suppress(HomeAssistantError):
        await rig.set("button.auto_adjust")
    await asyncio.sleep(10)
    assert rig.unit.adjustments == 1


@pytest.mark.usefixtures("all_entities")
@pytest.mark.parametrize(
    "options",
    ["early-reply", "silent-at-work", "early-reply refusing-at-work", "reads-only"],
)
async def test_ten_seconds_of_work_on_a_resolution_are_no_outage(wall, options):
    rig = await wall("lvp_4_input", firmware=options.split())
    history = rig.history()
    await rig.set("select.resolution", "2048x1152_60")
    await rig.set("number.brightness", 9)
    await asyncio.sleep(12)
    assert (rig.unit.resolution, obeyed(rig)) == (0x09, [0x09, 0x11])
    assert not outages(history)


REFUSALS = [name for name in options_for("lvp919") if name.startswith("refusal-")]


@pytest.mark.parametrize("option", REFUSALS)
async def test_lvp919_refusal_is_a_failure(wall, option):
    rig = await wall("lvp919", firmware=[option])
    await rig.set("number.brightness", 20)
    rig.unit.refuse += [0x0C] * 999
    with pytest.raises(HomeAssistantError):
        await rig.set("number.brightness", 39)
    assert (rig.unit.brightness, rig.state("number.brightness")) == (20, "20")


@pytest.mark.parametrize("option", ["success-ff-command", "success-ff-00"])
async def test_lvp919_success_is_not_sent_again(wall, option):
    rig = await wall("lvp919", firmware=[option])
    # 08 to 0B are error codes too.
    for name in ("brightness", "contrast", "color", "output_brightness"):
        await rig.set(f"number.{name}", 9)
        assert rig.state(f"number.{name}") == "9"
    assert rig.codes() == ["08", "09", "0A", "0B"]


@pytest.mark.parametrize("option", ["model-byte-only", "refuses-xor"])
async def test_lvp919_that_takes_only_91_after_a_restart(wall, option):
    rig = await wall("lvp919", firmware=[option], settle=10)
    await rig.reload()
    await until(lambda: is_read_in(rig, 1), 10)
    await rig.set("number.brightness", 39)
    assert rig.commands() == ["91 01 08 27 00 00 00 00 00 00 00 00 91"]


def repairs(hass):
    return [key for key in ir.async_get(hass).issues if key[0] == DOMAIN]


async def test_lvp919_preview_that_goes_on_air_is_put_back(hass, wall):
    rig = await wall("lvp919", firmware=["select-on-air"], preset={"take_mode": 1})
    with pytest.raises(HomeAssistantError):
        await rig.set("select.preview_source", "VGA")
    assert rig.unit.source == 4
    await asyncio.sleep(3)
    assert (rig.state("select.source"), len(repairs(hass))) == ("HDMI 1", 1)

    rig.commands()
    with pytest.raises(HomeAssistantError):
        await rig.set("select.preview_source", "Video 1")
    assert not rig.commands()
    await rig.set("select.source", "VGA")
    assert rig.unit.source == 5


async def test_lvp919_source_in_take_mode_is_not_taken_off_air_again(wall):
    rig = await wall("lvp919", firmware=["select-on-air"], preset={"take_mode": 1})
    await rig.set("select.source", "VGA")
    assert (rig.unit.source, rig.unit.takes) == (5, 0)


@pytest.mark.usefixtures("all_entities")
@pytest.mark.parametrize("name", ["button.take", "switch.dvi_hot_plug"])
async def test_inferred_command_without_effect_is_an_error(wall, name):
    rig = await wall("lvp919", firmware=["inferred-ignored"], preset={"take_mode": 1})
    with pytest.raises(HomeAssistantError):
        await rig.set(name, True)
    assert rig.state("select.source") == "HDMI 1"
    assert rig.state("switch.dvi_hot_plug") != "on"


@pytest.mark.parametrize("registration", ["registers-once", "head-registers"])
async def test_display_that_hides_its_address_in_standby(hass, simulate, registration):
    firmware = [registration, "standby-silent"]
    rig = await add_line(hass, await simulate("mcs", displays=3, firmware=firmware))
    rig.units[1].power = 0
    await until(lambda: rig.state("switch.power", 2) == "off", 15)
    await rig.set("switch.power", True, 2)
    assert [unit.power for unit in rig.units] == [1, 1, 1]

    await rig.set(SCREEN, False, CHAIN)
    await asyncio.sleep(10)
    with pytest.raises(HomeAssistantError):
        await rig.set("switch.power", True, 2)  # It cannot be told from the third.
    await rig.set(SCREEN, True, CHAIN)
    assert [unit.power for unit in rig.units] == [1, 1, 1]


@pytest.mark.parametrize("firmware", [[], ["busy-after-all"]])
async def test_unit_is_only_asked_whether_it_is_busy_if_it_ever_is(wall, firmware):
    rig = await wall("lvp605", firmware=firmware, settle=3.5)
    rig.commands()
    for level in range(10):
        await rig.set("number.contrast", level)
    frames = "".join("c" if f[2] == 0x91 else "s"[f[3] :] for _, f in rig.wire.requests)
    assert frames.count("c") == 10
    assert frames.count("cs") >= 9 if firmware else frames.count("cs") <= 2


@pytest.mark.parametrize("head", ["serial-head", "half-duplex-head"])
@pytest.mark.parametrize("count", [3, 5, 9])
async def test_all_are_found_behind_a_slow_head(hass, simulate, head, count):
    firmware = [head, "slow-reads", "head-registers"]
    rig = await add_line(
        hass, await simulate("mcs", displays=count, firmware=firmware), 120
    )
    assert [shown(rig, SCREEN, place) for place in places(rig)] == ["on"] * count


@pytest.mark.parametrize("displays", [1, 4, 16])
async def test_a_display_that_its_remote_turns_on_is_no_outage(wall, displays):
    rig = await wall(
        "mcs",
        displays=displays,
        firmware=["deaf-after-power-on"],
        preset={"power": 0},
        settle=40,
    )
    history = rig.history(SCREEN)
    rig.unit._switch(1)
    await asyncio.sleep(40)
    assert history == ["on"]


async def test_a_checksum_that_is_refused_without_a_code(hass, simulate):
    firmware = ["refuses-xor", "refusal-without-code"]
    rig = await add_line(hass, await simulate("lvp919", firmware=firmware))
    await rig.set("number.brightness", 39)
    assert rig.commands() == ["91 01 08 27 00 00 00 00 00 00 00 00 91"]


async def test_a_newcomer_is_found_behind_a_half_duplex_head(hass, simulate):
    firmware = ["half-duplex-head", "head-registers"]
    rig = await add_line(hass, await simulate("mcs", displays=5, firmware=firmware))
    await asyncio.sleep(40)
    rig.bus.add_display(63)
    await until(lambda: shown(rig, SCREEN, 6) == "on", 120)
    assert rig.state("sensor.display_id", 6) == "63"


async def test_a_lost_check_in_standby_is_made_good_by_the_search(wall):
    firmware, preset = ["head-registers"], {"power": 0}
    rig = await wall("mcs", displays=3, firmware=firmware, preset=preset, settle=60)
    rig.faults.script[0x02] = ["lost"]
    await rig.set("switch.power", True, 2)
    assert [unit.power for unit in rig.units] == [0, 1, 0]
