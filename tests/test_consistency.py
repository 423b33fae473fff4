"""The translations, icons, actions and docs agree with the code."""

import ast
from collections import defaultdict
import json
from os.path import basename
import re
import tomllib

import pytest

from custom_components.video_wall.actions import note_reported, register
from custom_components.video_wall.protocol import MODELS, errors
from custom_components.video_wall.sources.labels import DEFAULT_LABELS
from homeassistant.helpers import entity_registry as er, selector
from homeassistant.util.yaml import load_yaml_dict
from simulator.firmware import FIRMWARE
from tests.commands import COMMANDS
from tests.readings import READINGS
from tests.rig import DOMAIN, ROOT

HOME = ROOT / "custom_components" / DOMAIN
ENGLISH = json.loads((HOME / "translations/en.json").read_bytes())
ICONS = json.loads((HOME / "icons.json").read_bytes())
ACTIONS = {name: action.schema for name, action in register.ACTIONS.items()}
ACTIONS |= {name: schema for name, (_, schema) in register.LINE_ACTIONS.items()}
ACTIONS |= {name: schema for name, (_, schema) in register.STORED_ACTIONS.items()}
ACTIONS["get_presets"] = {}
ACTIONS["note_reported"] = note_reported.SCHEMA
ACTIONS |= {name: schema for name, (_, schema) in register.VOICE_ACTIONS.items()}
# These only happen in the config flow.
FLOW_ERRORS = {"cannot_open", "port_in_use", "echo_only", "units_missing"}
FLOW_ERRORS |= {"proxy_not_ready", "telnet_mode"}


def leaves(tree, path=""):
    for key, value in tree.items():
        if isinstance(value, dict):
            yield from leaves(value, f"{path}{key}.")
        else:
            yield path + key, value


def blanks(text):
    return set(re.findall(r"{(\w+)}", text))


def rows(page, heading):
    """Return the cells of the table rows, under a heading, that start with code."""
    text = (ROOT / "docs" / page).read_text().split(f"\n## {heading}\n")[1]
    lines = text.split("\n## ")[0].splitlines()
    return [
        [cell.strip() for cell in ln.split("|")[1:-1]]
        for ln in lines
        if ln[:3] == "| `"
    ]


def quoted(cell):
    return re.findall(r"`([^`]+)`", cell)


def test_chinese_is_complete():
    chinese = dict(
        leaves(json.loads((HOME / "translations/zh-Hans.json").read_bytes()))
    )
    english = dict(leaves(ENGLISH))
    assert {k: blanks(v) for k, v in chinese.items()} == {
        k: blanks(v) for k, v in english.items()
    }
    # Only names and figures may be the same in both.
    same = {english[key] for key in english if english[key] == chinese[key]}
    names = {
        *DEFAULT_LABELS.values(),
        "VDWALL LVP605",
        "VDWALL LVP615",
        "VDWALL LVP919",
    }
    assert all(text in names or text.endswith(" Hz") for text in same)


def test_every_error_has_a_message_whose_blanks_are_filled():
    classes = {n: c for n, c in vars(errors).items() if hasattr(c, "reason")}
    raised = defaultdict(list)
    for path in HOME.rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text())):
            name = getattr(getattr(node, "func", None), "id", None)
            if name == "InvalidRequestError" and isinstance(node.args[0], ast.Constant):
                raised[node.args[0].value].append({k.arg for k in node.keywords})
            elif name in classes:
                raised[classes[name].reason].append({k.arg for k in node.keywords})
    reasons = {*raised, *(error.reason for error in classes.values())}
    reasons |= {"turn_off_pip_first", "turn_off_text_first"}
    assert ENGLISH["exceptions"].keys() == reasons - FLOW_ERRORS
    assert ENGLISH["config"]["error"].keys() > FLOW_ERRORS
    for reason in raised.keys() - FLOW_ERRORS:
        needed = blanks(ENGLISH["exceptions"][reason]["message"]) - {"device"}
        assert all(needed <= given for given in raised[reason]), reason


def test_actions():
    described = load_yaml_dict(HOME / "services.yaml")
    documented = {
        quoted(row[0])[0]: set(quoted(row[1]))
        for row in rows("reference.md", "Actions")
    }
    assert (
        described.keys()
        == documented.keys()
        == ICONS["services"].keys()
        == ACTIONS.keys()
    )
    for name, schema in ACTIONS.items():
        fields = described[name].get("fields", {})
        assert fields.keys() == set(map(str, schema)) == documented[name]
        assert fields.keys() == ENGLISH["services"][name].get("fields", {}).keys()
        for field in fields.values():
            (config,) = field["selector"].values()
            if key := (config or {}).get("translation_key"):
                assert list(ENGLISH["selector"][key]["options"]) == config["options"]


@pytest.mark.usefixtures("all_entities")
async def test_entities(hass, wall):
    models, options = defaultdict(set), defaultdict(set)
    for model in MODELS:
        rig = await wall(model, displays=1, units=[1, 2])
        for entity_id in rig.entity_ids():
            entry = er.async_get(hass).async_get(entity_id)
            name = f"{entry.domain}.{entry.translation_key}"
            models[name].add(model)
            options[name] |= set((entry.capabilities or {}).get("options", ()))

    table = rows("reference.md", "Entities")
    assert {
        name: set(quoted(row[1]) or MODELS) for row in table for name in quoted(row[0])
    } == models
    del models["media_player.screen"]  # It has its device's name, and a standard icon.
    by_device_class = {"binary_sensor.busy", "button.identify", "number.power_on_gap"}
    for source, without in ((ENGLISH, set()), (ICONS, by_device_class)):
        assert {
            f"{p}.{key}" for p, keys in source["entity"].items() for key in keys
        } == models.keys() - without
    for name in models.keys() - {"binary_sensor.busy"}:
        platform, key = name.split(".")
        keys = {
            o for o in options[name] - {*DEFAULT_LABELS.values()} if not o.isdigit()
        }
        assert ENGLISH["entity"][platform][key].get("state", {}).keys() == keys
    assert ENGLISH["selector"]["model"]["options"].keys() == MODELS.keys()


@pytest.mark.parametrize("model", MODELS)
def test_each_protocol_row_has_a_test_with_literal_bytes(model):
    def code(frame):
        data = bytes.fromhex(frame)
        if model == "mcs":
            return f"{data[3]:02X}"
        command = data[2] if model == "lvp919" else data[2] & 0x7F
        is_read = command == (0xFE if model == "lvp919" else 0x17)
        return f"{command:02X} {data[3]:02X}" if is_read else f"{command:02X}"

    frames = [
        frame for case in COMMANDS if case.model == model for frame in case.frames
    ]
    frames += [request for request, _, _ in READINGS.get(model, ())]
    table = rows("protocol.md", MODELS[model].name)
    assert [quoted(row[0])[0] for row in table] == sorted(set(map(code, frames)))
    assert all(row[3].startswith(("Documented", "Inferred")) for row in table)


def test_versions_agree():
    manifest = json.loads((HOME / "manifest.json").read_bytes())
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
    assert (manifest["version"], manifest["requirements"]) == (
        project["version"],
        project["dependencies"],
    )


def test_quality_scale_gives_a_reason_for_all_that_is_not_done():
    for rule in load_yaml_dict(HOME / "quality_scale.yaml")["rules"].values():
        assert rule == "done" or rule["comment"]


@pytest.mark.parametrize(
    ("folder", "forbidden"),
    [(HOME / "protocol", "homeassistant"), (ROOT / "simulator", "custom_components")],
)
def test_layers_stay_apart(folder, forbidden):
    assert not [path for path in folder.rglob("*.py") if forbidden in path.read_text()]


def test_no_message_depends_on_the_documentation_link():
    assert not [
        text for _, text in leaves(ENGLISH) if re.search("https?:|documentation", text)
    ]


@pytest.mark.parametrize(
    ("action", "model"), [("set_window", "lvp605"), ("set_display_id", "mcs")]
)
async def test_actions_offer_the_players_that_take_them(wall, action, model):
    offered = load_yaml_dict(HOME / "services.yaml")[action]["target"]["entity"]
    for each in ("lvp605", "mcs"):
        kind = (await wall(each)).attributes("media_player.screen")["device_class"]
        assert (kind == offered["device_class"]) == (each == model)


def test_every_firmware_option_is_documented():
    text = (ROOT / "docs/protocol.md").read_text().split("\n## Other readings\n")[1]
    assert set(quoted(text.split("\n## ")[0])) >= FIRMWARE.keys()


def test_only_a_pasted_backup_is_asked_for_as_yaml():
    described = load_yaml_dict(HOME / "services.yaml")
    bare = {
        (action, name)
        for action, description in described.items()
        for name, field in description.get("fields", {}).items()
        if selector.validate_selector(field["selector"]).get("object", {}).keys()
        == {"multiple"}
    }
    assert bare == {("apply_settings", "settings")}
    fields = described["name_inputs"]["fields"]
    options = fields["source"]["selector"]["select"]["options"]
    boxes = fields["names"]["selector"]["object"]["fields"]
    assert {option["value"]: option["label"] for option in options} == DEFAULT_LABELS
    assert {key: box["label"] for key, box in boxes.items()} == DEFAULT_LABELS


@pytest.mark.parametrize("page", ["README.md", *ROOT.glob("docs/*.md")], ids=basename)
def test_links_lead_somewhere(page):
    page = ROOT / page
    for path, anchor in re.findall(
        r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text()
    ):
        target = page.parent / path if path else page
        assert target.exists(), path
        if anchor:
            headings = re.findall(r"(?m)^#+ (.*)", target.read_text().lower())
            assert anchor in [
                re.sub(r"[^\w -]", "", h).replace(" ", "-") for h in headings
            ]
