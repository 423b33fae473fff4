"""The self-test, on a bare client and the simulator's firmware options."""

import asyncio
from copy import deepcopy
from dataclasses import asdict
import json
import re

import pytest

from custom_components.video_wall.protocol import MODELS, Source, keys
from custom_components.video_wall.protocol.selftest import self_test
from custom_components.video_wall.protocol.selftest.plans import PLANS
from simulator import Faults, Link
from tests.rig import ROOT, is_read, until

PIP_ON = {"menu": 3}
COUNTERS = {"busy_until", "takes"}
YES, NO, OPEN = "confirmed", "refuted", "not testable"
ALL_WELL = {
    "lvp605": {"01": YES, "03": YES, "09": OPEN, "17 00": YES},
    "lvp_4_input": {"01": YES, "13": YES, "17 00": YES, "17 01": YES},
    "lvp919": dict.fromkeys(("01", "02", "13", "14", "15", "1E", "FE 09"), YES)
    | {"1A": OPEN},
}
PRESETS = {"lvp605": PIP_ON, "lvp_4_input": PIP_ON}


class Bench:
    def __init__(self, model, simulator, wall):
        self.model, self.simulator, self.wall = model, simulator, wall
        self.unit = simulator.bus.units[0]
        self.before = self.held()

    def held(self):
        return [
            {
                name: value
                for name, value in asdict(unit).items()
                if name not in COUNTERS
            }
            for unit in self.simulator.bus.units
        ]

    def commands(self):
        return [f for _, f in self.simulator.wire.requests if not is_read(f)]

    async def report(self, *, confirm=False):
        return await self_test(self.wall, self.model, self.wall.units, confirm=confirm)

    async def first(self, *, confirm=False):
        """Return the first unit's part of a report."""
        return next(iter((await self.report(confirm=confirm))["units"].values()))


@pytest.fixture
async def connect(simulate):
    walls = []

    async def start(model, **options):
        options.setdefault("preset", PRESETS.get(model))
        simulator = await simulate(model, **deepcopy(options))
        names = [] if model == "mcs" else map(str, options.get("units", [1]))
        wall = MODELS[model].create_wall(f"{simulator.url}?key=hunter2", names)
        walls.append(wall)
        wall.start()
        await asyncio.wait_for(wall.first_contact(), 60)
        await until(lambda: all(u.state.available for u in wall.units.values()), 60)
        return Bench(model, simulator, wall)

    yield start
    for wall in walls:
        await wall.stop()


def verdicts(unit):
    return {code: row["verdict"] for code, row in unit["inferred"].items()}


def protocol_rows(model):
    text = (ROOT / "docs/protocol.md").read_text()
    section = text.split(f"\n## {MODELS[model].name}\n")[1].split("\n## ")[0]
    return dict(re.findall(r"^\| `([0-9A-F ]+)` \|.*\|(.*)\|$", section, re.MULTILINE))


@pytest.mark.parametrize("model", MODELS)
def test_it_judges_exactly_the_inferred_rows(model):
    rows = protocol_rows(model)
    inferred = [code for code, basis in rows.items() if "inferred" in basis.lower()]
    assert sorted([*PLANS[model].checks, *PLANS[model].untestable]) == inferred


@pytest.mark.parametrize("model", MODELS)
async def test_without_confirm_it_reads_every_page_and_nothing_else(connect, model):
    bench = await connect(model)
    unit = await bench.first()

    assert not bench.commands()
    reads = ("02", "03", "04", "05", "06", "07") if model == "mcs" else ()
    listed = {code for code in protocol_rows(model) if " " in code or code in reads}
    assert {code[:5] for code in unit["pages"]} == listed
    assert all(page["outcome"] == "answered" for page in unit["pages"].values())
    by_reading = {"17 00", "17 01"} if model == "lvp_4_input" else set()
    assert {code for code, v in verdicts(unit).items() if v != OPEN} == by_reading


async def test_report_has_the_frames(connect):
    bench = await connect("lvp605")
    unit = await bench.first(confirm=True)

    assert unit["pages"]["17 00"]["sent"] == "05 01 97 00 00 00 00 00 00 00 00 00 93"
    leave = "05 01 81 00 00 00 00 00 00 00 00 00 85"
    assert {"sent": leave, "reply": leave} in unit["inferred"]["01"]["frames"]


@pytest.mark.parametrize("model", MODELS)
async def test_report_is_json_and_has_no_secrets(connect, model):
    bench = await connect(model)
    report = await bench.report(confirm=True)
    bench.simulator.unplug()
    text = json.dumps([report, await bench.report(confirm=True)])

    assert json.loads(text)[0] == report
    port = str(bench.simulator.port)
    for secret in ("hunter2", "127.0.0.1", port, "192.0.2", "C0 00 02", "FE 03 FF"):
        assert secret not in text


@pytest.mark.parametrize("model", ALL_WELL)
@pytest.mark.parametrize(
    "line",
    [
        {},
        {"units": [1, 7]},
        {"link": Link(round_trip=0.7)},
        {"link": Link(round_trip=0.01, jitter=0.6)},
        {"faults": Faults(echo=True)},
        {"faults": Faults(0.1)},
        {"faults": Faults(1 / 3, echo=True, seed=1)},
        {"firmware": ["refusing-at-work"]},
    ],
    ids=["direct", "two", "slow", "wifi", "echo", "noisy", "worst", "refusing"],
)
async def test_confirms_and_restores(connect, model, line):
    bench = await connect(model, **line)
    report = await bench.report(confirm=True)

    for unit in report["units"].values():
        assert verdicts(unit) == ALL_WELL[model]
        assert (unit["restored"], unit["left_changed"]) == (True, [])
    assert bench.held() == bench.before
    forbidden = {
        "lvp605": {0x89, 0x90},
        "lvp_4_input": {0x89, 0x91},
        "lvp919": {0x08, 0x0B, 0x1A, 0xFC},
    }
    assert forbidden[model].isdisjoint(frame[2] for frame in bench.commands())


@pytest.mark.parametrize(
    ("model", "firmware", "preset", "differences"),
    [
        ("lvp605", "ignores-off", PIP_ON, {"01": NO, "03": OPEN, "17 00": OPEN}),
        ("lvp605", "ignores-off", {}, {"01": OPEN, "03": OPEN, "17 00": OPEN}),
        (
            "lvp605",
            "busy-after-all",
            {"menu": 5},
            {"01": OPEN, "03": OPEN, "17 00": OPEN},
        ),
        ("lvp605", "off-steps-back", PIP_ON, {}),
        ("lvp605", "ignored-page-05", PIP_ON, {}),
        ("lvp_4_input", "refused-page-05", PIP_ON, {"13": OPEN}),
        ("lvp919", "select-refused-in-take", {"take_mode": 1}, {"01": NO}),
        ("lvp919", "select-ignored-in-take", {}, {"01": NO}),
        ("lvp919", "select-ignored-under-pip", {"pip": 1}, {"01": NO, "02": OPEN}),
        ("lvp_4_input", "ignores-off", PIP_ON, {"01": NO}),
        ("lvp_4_input", "reads-only", PIP_ON, {}),
        ("lvp_4_input", "refused-page", {"menu": 3, "definition": 7}, {"13": OPEN}),
        ("lvp919", "select-on-air", {}, {"01": NO}),
        ("lvp919", "select-on-air", {"take_mode": 1, "preview": 4}, {"01": NO}),
        ("lvp919", "inferred-ignored", {}, {"02": NO, "14": NO, "1E": NO}),
        ("lvp919", "late-reply", {"ignored": [0x01]}, {"01": NO, "02": OPEN}),
        ("lvp919", "late-reply", {"ignored": [0x13, 0x15]}, {"13": NO, "15": NO}),
        ("lvp919", "late-reply", {"source": 0, "module": 0}, {"01": OPEN, "02": OPEN}),
        ("lvp919", "late-reply", {"layout": 9}, {"14": OPEN, "15": OPEN}),
    ],
)
async def test_verdicts_tell_units_apart(connect, model, firmware, preset, differences):
    bench = await connect(model, firmware=[firmware], preset=preset)
    unit = await bench.first(confirm=True)

    assert verdicts(unit) == ALL_WELL[model] | differences
    assert all(unit["inferred"][code]["note"] for code in differences)
    assert unit["restored"]
    assert bench.held() == bench.before


async def test_a_second_off_is_noted(connect):
    bench = await connect("lvp_4_input", firmware=["off-steps-back"])
    assert "second" in (await bench.first(confirm=True))["inferred"]["01"]["note"]


async def test_resolution_code_is_reported_with_the_output_window(connect):
    preset = {"resolution": 0x0A, "output": [0, 2560, 0, 816]}
    traits = (await (await connect("lvp_4_input", preset=preset)).first())["traits"]
    assert traits["resolution_code"] == "0A"
    assert traits["output_window"] == {"x": 0, "y": 0, "width": 2560, "height": 816}


async def test_text_source_that_the_status_hides(connect):
    bench = await connect("lvp605", firmware=["own-text-source"])
    unit = await bench.first(confirm=True)

    assert verdicts(unit) == ALL_WELL["lvp605"] | {"17 00": NO}
    assert (unit["restored"], unit["left_changed"]) == (False, ["text_source"])
    assert (bench.unit.menu, bench.unit.sub_source) == (3, 0x05)


async def test_another_models_status_is_refuted(connect):
    bench = await connect("lvp_4_input", preset={"source": 0x08})
    assert verdicts(await bench.first())["17 00"] == NO


async def test_an_inferred_page_that_is_refused_is_refuted(connect):
    bench = await connect("lvp_4_input", preset={"refused_pages": [0x01]})
    assert verdicts(await bench.first())["17 01"] == NO


async def test_a_text_source_used_earlier_is_no_obstacle(connect):
    bench = await connect("lvp605", preset={"menu": 5, "sub_source": 0x08})
    bench.unit.menu, bench.unit.sub_source = 3, 0x05
    await asyncio.sleep(5)
    unit = await bench.first(confirm=True)

    assert (verdicts(unit), unit["restored"]) == (ALL_WELL["lvp605"], True)
    assert (bench.unit.menu, bench.unit.sub_source) == (3, 0x05)


@pytest.mark.parametrize(
    ("model", "key", "rows"),
    [
        ("lvp605", keys.TEXT_SOURCE, ("03", "17 00")),
        ("lvp919", keys.PREVIEW_SOURCE, ("01", "02")),
    ],
)
async def test_a_held_value_stays_held(connect, model, key, rows):
    bench = await connect(model)
    client = bench.wall.units["1"]
    await client.set(key, Source.EXT)
    unit = await bench.first(confirm=True)

    assert verdicts(unit) == ALL_WELL[model] | dict.fromkeys(rows, OPEN)
    assert (client.state[key], bench.held()) == (Source.EXT, bench.before)


@pytest.mark.parametrize(
    ("code", "verdict"), [(0x05, NO), (0x08, OPEN)], ids=["unknown", "collision"]
)
async def test_only_a_lasting_refusal_refutes(connect, code, verdict):
    bench = await connect("lvp919", preset={"pip": 1, "refuse": [code] * 99})
    assert verdicts(await bench.first(confirm=True))["01"] == verdict


async def test_a_take_that_gets_no_answer_is_not_repeated(connect):
    bench = await connect("lvp919", faults=Faults(script={0x02: ["lost"]}))
    unit = await bench.first(confirm=True)

    assert verdicts(unit) == ALL_WELL["lvp919"] | {"02": OPEN}
    assert (bench.unit.takes, bench.held()) == (0, bench.before)


async def test_windows_that_could_not_be_restored_are_left_alone(connect):
    empty = [[[0] * 4] * 4] * 4
    bench = await connect("lvp919", preset={"crops": empty, "outputs": empty})
    unit = await bench.first(confirm=True)

    assert verdicts(unit) == ALL_WELL["lvp919"] | {"13": OPEN, "FE 09": OPEN}
    assert {0x12, 0x13}.isdisjoint(frame[2] for frame in bench.commands())


async def test_crops_under_other_addresses_are_refuted_and_restored(connect):
    bench = await connect("lvp919")
    page = bench.unit._page
    bench.unit._page = lambda number, at: page(
        number, at % 4 * 4 + at // 4 if number == 0x09 else at
    )
    unit = await bench.first(confirm=True)

    assert verdicts(unit) == ALL_WELL["lvp919"] | {"FE 09": NO}
    assert bench.held() == bench.before


@pytest.mark.parametrize(
    ("model", "firmware", "confirm", "differences"),
    [
        ("lvp605", "read-label-17", False, {"read_label": "17"}),
        ("lvp605", "read-label-00", False, {"read_label": "00"}),
        ("lvp605", "read-label-page", False, {"read_label": "page"}),
        ("lvp605", "model-byte-replies", False, {"reply_checksum": "model byte"}),
        ("lvp605", "brightness-100", False, {"brightness_scale": 100}),
        ("lvp605", "busy-after-all", True, {"after_reply": "busy"}),
        ("lvp_4_input", "brightness-64", False, {"brightness_scale": 64}),
        (
            "lvp_4_input",
            "reads-only",
            True,
            {"answers_commands": False, "after_reply": None},
        ),
        ("lvp919", "model-byte-replies", False, {"reply_checksum": "model byte"}),
        ("lvp919", "late-reply", True, {"after_reply": "idle"}),
        ("lvp919", "refusing-at-work", True, {"after_reply": "refused"}),
        ("lvp919", "silent-at-work", True, {"after_reply": "silent"}),
        ("lvp919", "success-ff-00", True, {"success_form": "FF, 00"}),
        ("lvp919", "success-ff-command", True, {"success_form": "FF, command"}),
        ("lvp919", "refusal-without-code", True, {"refusal_form": "command, 00"}),
        ("lvp919", "model-byte-only", False, {"request_checksum": "model byte"}),
        ("lvp919", "refuses-xor", False, {"request_checksum": "model byte"}),
        ("mcs", "footer-00-00", False, {"footers": ["00 00"]}),
        ("mcs", "footer-as-printed", False, {"footers": ["00", "0D 0A"]}),
        ("lvp919", "refusal-ff-code", True, {"refusal_form": "FF, code"}),
        ("lvp919", "refusal-ff-00-code", True, {"refusal_form": "FF, 00, code"}),
        (
            "lvp919",
            "refusal-ff-command-code",
            True,
            {"refusal_form": "FF, command, code"},
        ),
    ],
)
async def test_traits_tell_units_apart(connect, model, firmware, confirm, differences):
    usual = await (await connect(model)).first(confirm=confirm)
    other = await (await connect(model, firmware=[firmware])).first(confirm=confirm)

    changed = {k: v for k, v in other["traits"].items() if v != usual["traits"][k]}
    assert changed == differences


@pytest.mark.parametrize(
    ("model", "firmware", "code", "outcome"),
    [
        ("lvp605", "refused-page", "17 0C", "refused"),
        ("lvp605", "ignored-page", "17 0B", "silent"),
        ("lvp919", "refused-page", "FE 0C", "refused"),
        ("lvp919", "ignored-page", "FE 0B", "silent"),
        ("mcs", "refused-name", "03", "refused"),
    ],
)
async def test_a_page_that_fails_is_named(connect, model, firmware, code, outcome):
    bench = await connect(model, firmware=[firmware])
    seen = set()
    client = next(iter(bench.wall.units.values()))
    client.subscribe(lambda: seen.add(client.state.available))
    pages = (await bench.first())["pages"]

    failed = [(c[:5], p) for c, p in pages.items() if p["outcome"] != "answered"]
    assert {(c, p["outcome"], bool(p["reply"])) for c, p in failed} == {
        (code, outcome, outcome == "refused")
    }
    assert False not in seen


@pytest.mark.parametrize(
    ("firmware", "outcome"), [([], "refused"), (["standby-silent"], "silent")]
)
async def test_a_chain_with_a_display_in_standby(connect, firmware, outcome):
    bench = await connect("mcs", displays=10, firmware=firmware)
    bench.simulator.bus.units[1].power = 0
    await asyncio.sleep(10)
    report = await bench.report(confirm=True)

    traits = [unit["traits"] for unit in report["units"].values()]
    assert [t["reads_in_standby"] for t in traits] == [None, outcome, *[None] * 8]
    assert all(t["footers"] == ["0D 0A"] for t in traits)
    assert not bench.commands()


@pytest.mark.parametrize("model", ALL_WELL)
@pytest.mark.parametrize(
    "line",
    [{"link": Link(round_trip=0.7)}, {"faults": Faults(0.2, ["late", "doubled"])}],
)
async def test_a_late_reply_is_not_reported_as_another_page(connect, model, line):
    direct = await (await connect(model)).first()
    late = await (await connect(model, **line)).first()
    assert late == direct | {"inferred": late["inferred"]}
    assert verdicts(late) == verdicts(direct)


async def test_link_figures(connect):
    clean = (await (await connect("lvp605")).report())["link"]
    assert (clean["reads"], clean["lost"], clean["echoes"]) == (20, 0, False)
    assert clean["round_trip_ms"]["median"] == 32  # Two frames, and 5 ms to answer.

    bench = await connect("lvp605", link=Link(round_trip=0.7), faults=Faults(echo=True))
    bench.simulator.wire.faults.script[0x97] = ["intact"] * 5 + ["dropped"] * 3
    poor = (await bench.report())["link"]
    assert (poor["lost"], poor["frames"]["timeouts"], poor["echoes"]) == (3, 3, True)
    assert poor["round_trip_ms"]["median"] == 732


async def test_a_dead_unit_does_not_stop_the_others(connect):
    bench = await connect("lvp605", units=[1, 2])
    bench.unit.dead = True
    report = await bench.report(confirm=True)

    assert set(verdicts(report["units"]["1"]).values()) == {OPEN}
    assert verdicts(report["units"]["2"]) == ALL_WELL["lvp605"]
    assert report["link"]["lost"] == 0


@pytest.mark.parametrize("mishap", ["cancel", "outage"])
@pytest.mark.parametrize(
    ("model", "sent"),
    [
        *(("lvp605", n) for n in (1, 2, 5, 6, 12)),
        *(("lvp_4_input", n) for n in (1, 6)),
        *(("lvp919", n) for n in range(2, 25, 2)),
    ],
)
async def test_restores_after_a_mishap(connect, model, sent, mishap):
    bench = await connect(model)
    test = asyncio.create_task(bench.first(confirm=True))
    await until(lambda: len(bench.simulator.bus.obeyed) >= sent, 120)

    if mishap == "cancel":
        for _ in range(2):
            test.cancel()
            await asyncio.sleep(0.1)
        with pytest.raises(asyncio.CancelledError):
            await test
    else:
        bench.simulator.wire.cut = True
        await asyncio.sleep(45)
        bench.simulator.wire.cut = False
        unit = await test
        assert unit["restored"]
        assert NO not in verdicts(unit).values()
    assert bench.held() == bench.before


async def test_says_so_when_it_cannot_restore(connect, caplog):
    bench = await connect("lvp605")
    test = asyncio.create_task(bench.first(confirm=True))
    await until(lambda: bench.unit.menu == 0, 60)
    bench.simulator.unplug()
    unit = await test

    assert (unit["restored"], unit["left_changed"]) == (False, None)
    assert "may not be as it was" in caplog.text


async def test_a_side_effect_is_put_back_but_a_dimmed_wall_stays_dim(connect):
    bench = await connect("lvp_4_input")
    test = asyncio.create_task(bench.first(confirm=True))
    await until(lambda: bench.unit.definition == 1, 60)
    bench.unit.color = 9
    await bench.wall.units["1"].set(keys.BRIGHTNESS, 0)

    assert (await test)["restored"]
    assert (bench.unit.color, bench.unit.brightness) == (50, 0)


async def test_two_at_once_take_turns(connect):
    bench = await connect("lvp919")
    both = await asyncio.gather(*(bench.first(confirm=True) for _ in range(2)))

    assert list(map(verdicts, both)) == [ALL_WELL["lvp919"]] * 2
    assert bench.held() == bench.before
