"""Other readings of the manuals, by name, as attributes of a bus or its units."""

from collections.abc import Iterable, Mapping
from copy import copy
from typing import NamedTuple

from .bus import Bus

MCS = ("mcs",)
LVP605 = ("lvp605",)
FOUR_INPUT = ("lvp_4_input",)
LVP919 = ("lvp919",)
MENU_DRIVEN = LVP605 + FOUR_INPUT
ANSWERING_LVP = MENU_DRIVEN + LVP919


class Option(NamedTuple):
    """One way in which a unit can differ from the likeliest reading."""

    models: tuple[str, ...]
    description: str
    values: Mapping[str, object]


def _option(models: tuple[str, ...], description: str, **values: object) -> Option:
    return Option(models, description, values)


# fmt: off
FIRMWARE = {
    "silent-at-work": _option(
        ANSWERING_LVP, "answers nothing, not even a read, while it is busy",
        at_work="silent"),
    "refusing-at-work": _option(
        ANSWERING_LVP, "refuses reads too while it is busy", at_work="refuse"),
    "refused-page": _option(
        ANSWERING_LVP, "refuses to read page 0C", refused_pages=[0x0C]),
    "ignored-page": _option(
        ANSWERING_LVP, "does not answer a read of page 0B", ignored_pages=[0x0B]),
    "model-byte-replies": _option(
        ANSWERING_LVP, "ends its replies in the model byte", model_checksum=True),
    "xor-only": _option(
        ANSWERING_LVP, "ignores a request that ends in the model byte", takes="xor"),

    "early-reply": _option(
        MENU_DRIVEN, "replies before it does the work", replies_when_done=False),
    "busy-after-switch": _option(
        MENU_DRIVEN, "is busy for 0.3 s after a change of source", switch_tail=0.3),
    "busy-after-all": _option(
        MENU_DRIVEN, "is busy for 0.3 s after every command", tail=0.3),
    "read-label-17": _option(
        MENU_DRIVEN, "puts 17 in B2 of a read reply", read_label=0x17),
    "read-label-page": _option(
        MENU_DRIVEN, "puts the page in B2 of a read reply", read_label=None),
    "read-label-00": _option(
        MENU_DRIVEN, "puts 00 in B2 of a read reply", read_label=0x00),
    "read-label-ff": _option(
        MENU_DRIVEN, "puts FF in B2 of a read reply", read_label=0xFF),
    "refused-page-05": _option(
        MENU_DRIVEN, "refuses to read page 05", refused_pages=[0x05]),
    "ignored-page-05": _option(
        MENU_DRIVEN, "does not answer a read of page 05", ignored_pages=[0x05]),
    "off-steps-back": _option(
        MENU_DRIVEN, 'takes "off" only back to the prepared state, and needs a second',
        off_steps_back=True),
    "ignores-off": _option(
        MENU_DRIVEN, 'acknowledges "off" but keeps PIP or text up', ignores_off=True),
    "own-text-source": _option(
        LVP605, "has a text source that its status does not show", text_source=0x05),
    "decimal-resolutions": _option(
        LVP605, "has resolution codes 0A to 0C in place of 10 to 12",
        decimal_resolutions=True),
    "brightness-100": _option(
        LVP605, "has a brightness scale of 100, and starts at 80",
        percent_scale=1, brightness=80),
    "brightness-64": _option(
        (*FOUR_INPUT, "lvp615"), "has a brightness scale of 64", percent_scale=0),
    "reads-only": _option(
        FOUR_INPUT, "obeys commands, but answers only reads", answers_commands=False),
    "slipped-resolutions": _option(
        FOUR_INPUT, "has for codes 0A to 0F the sizes that are printed a row higher",
        slipped_resolutions=True),
    "closes-after-command": _option(
        ("lvp615",), "closes the connection after each command", closes=True),

    "late-reply": _option(
        LVP919, "replies when the work is done", replies_when_done=True),
    "success-ff-command": _option(
        LVP919, "reports success as FF, the command, 00", success_form=1),
    "success-ff-00": _option(
        LVP919, "reports success as FF 00 00", success_form=2),
    "refusal-ff-code": _option(
        LVP919, "refuses with FF, the code, 00", refusal_form=1),
    "refusal-ff-00-code": _option(
        LVP919, "refuses with FF, 00, the code", refusal_form=2),
    "refusal-without-code": _option(
        LVP919, "refuses with the command, 00, eight FF", refusal_form=3),
    "refusal-ff-command-code": _option(
        LVP919, "refuses with FF, the command, the code", refusal_form=4),
    "model-byte-only": _option(
        LVP919, "ignores a request that does not end in 91", takes="model"),
    "refuses-xor": _option(
        LVP919, "refuses a request that does not end in 91, with code 06",
        takes="model", refuses_checksum=True),
    "select-on-air": _option(
        LVP919, "puts command 01 on air in take mode too", selects_on_air=True),
    "select-refused-in-take": _option(
        LVP919, "refuses command 01 in take mode", select_in_take_mode="refuse"),
    "select-ignored-in-take": _option(
        LVP919, "acknowledges command 01 to no effect in take mode",
        select_in_take_mode="ignore"),
    "select-refused-under-pip": _option(
        LVP919, "refuses command 01 while PIP is on", select_under_pip="refuse"),
    "select-ignored-under-pip": _option(
        LVP919, "acknowledges command 01 to no effect while PIP is on",
        select_under_pip="ignore"),
    "inferred-ignored": _option(
        LVP919, "acknowledges commands 02, 14 and 1E to no effect",
        ignored=[0x02, 0x14, 0x1E]),

    "deaf-after-power-on": _option(
        MCS, "ACKs power-on at once, then is deaf for 6.5 s", boot_time=6.5),
    "deaf-after-ack": _option(
        MCS, "ACKs each command at once, then is deaf for its Wait ACK time",
        wait_ack="deaf"),
    "refusing-after-ack": _option(
        MCS, "ACKs each command at once, then refuses for its Wait ACK time",
        wait_ack="refuse"),
    "late-ack": _option(
        MCS, "is deaf for each command's Wait ACK time, and ACKs at its end",
        wait_ack="late"),
    "slow-reads": _option(
        MCS, "answers each read at the end of its Wait ACK time", slow_reads=True),
    "warm-up": _option(
        MCS, 'reports "off" for 6.5 s after power-on', warm_up=6.5),
    "power-on-fails": _option(
        MCS, "ACKs power-on and stays off", ignores_power_on=True),
    "standby-silent": _option(
        MCS, "ignores all but power in standby", standby="ignore"),
    "standby-unsupported": _option(
        MCS, "calls all but power unsupported in standby", standby="unsupported"),
    "refused-name": _option(
        MCS, "refuses to read its name", refused_pages=[0x03]),
    "levels-per-input": _option(
        MCS, "keeps brightness and contrast for each input", levels_per_input=True),
    "backlight-64-steps": _option(
        MCS, "rounds its brightness to one of 64 steps", backlight_steps=64),
    "backlight-clamps": _option(
        MCS, "holds its brightness between 10 and 90", backlight_limits=(10, 90)),
    "ack-under-new-id": _option(
        MCS, "ACKs a change of ID under the new one", acks_new_id=True),
    "registers-once": _option(
        MCS, "answers a registration only while it is unregistered",
        registration="new"),
    "head-registers": _option(
        MCS, "only the first display answers a registration", registration="head"),
    "already-registered": _option(
        MCS, "has been registered by an earlier program", registered=True),
    "slow-registration": _option(
        MCS, "answers a registration at the end of its 2 s", slow_registration=True),
    "footer-00-00": _option(
        MCS, "ends its replies in 00 00", footer="00 00"),
    "footer-00": _option(
        MCS, "ends its replies in a single 00, as 13 bytes", footer="00"),
    "footer-as-printed": _option(
        MCS, "ends each reply in 00 or in 0D 0A, as its table does", footer="printed"),
    "serial-head": _option(
        MCS, "the chain is deaf until it has the answer", head="serial"),
    "half-duplex-head": _option(
        MCS, "the chain is deaf until it has sent the answer", head="half_duplex"),
}
# fmt: on


def options_for(model: str) -> list[str]:
    """Return the names that apply to a model."""
    return [name for name, option in FIRMWARE.items() if model in option.models]


def install(bus: Bus, names: Iterable[str]) -> None:
    """Give every unit these options. Where two disagree, the later one wins."""
    names, known = list(names), options_for(bus.model)
    if wrong := [name for name in names if name not in known]:
        raise ValueError(f"{bus.model} has no firmware option {', '.join(wrong)}")
    for name in names:
        for attribute, value in FIRMWARE[name].values.items():
            if hasattr(bus, attribute):
                setattr(bus, attribute, copy(value))
                continue
            bus.factory_values[attribute] = value
            for unit in bus.units:
                setattr(unit, attribute, copy(value))


def describe() -> str:
    """Return the table as text, grouped by the models."""
    groups: dict[tuple[str, ...], str] = {}
    for name, (models, description, _) in FIRMWARE.items():
        groups.setdefault(models, f"firmware options of {', '.join(models)}:\n")
        groups[models] += f"  {name:26}{description}\n"
    return "\n".join(groups.values())
