"""One display of an MCS chain."""

from collections.abc import Container
from dataclasses import dataclass, field
import string
from typing import override

from .bus import ANSWER_TIME, Unit, now

CONTROLLER_ERROR, UNSUPPORTED, CHECKSUM_ERROR, BAD_PARAMETER = 0x10, 0x12, 0x13, 0x14
VGA, PIP_OFF, SIDE_BY_SIDE = 0x10, 0x10, 0x13
INPUTS = range(0x10, 0x18)
POWER_COMMANDS = (0x04, 0x45)
MODULE_COMMANDS = (0x02, 0x15)
FRAME_TIME = 14 * 10 / 9600
WAIT_ACK = {0x01: 2.0, 0x22: 2.0, 0x28: 5.0, 0x45: 7.0}
NAME_CHARACTERS = (string.ascii_letters + string.digits + " ").encode()

# Main source down, PIP source across, from VGA to TV.
MATRIX = (
    "XOOOOOOO",
    "OXXOOOOX",
    "OXXOOOOX",
    "OOOXXOOO",
    "OOOXXOOO",
    "OOOOOXXO",
    "OOOOOXXO",
    "OXXOOOOX",
)
LEVELS: dict[int, tuple[str, Container[int]]] = {
    0x17: ("shown_for", range(5, 256)),
    0x20: ("volume", range(101)),
    0x21: ("mute", (0, 1)),
    0x23: ("osd_buttons", (0, 1)),
    0x24: ("ir_remote", (0, 1)),
    0x25: ("sound", (1, 2)),
    0x26: ("contrast", range(101)),
}


class NakError(Exception):
    """The display refuses. `violation` marks a frame that no client may send."""

    def __init__(self, code: int, violation: str = "") -> None:
        """Keep the code, and the complaint if there is one."""
        super().__init__(violation)
        self.code = code
        self.violation = violation


def wait_ack(command: int) -> float:
    """Return the seconds that the manual gives a command."""
    return WAIT_ACK.get(command, 0.2)


def last_moment(command: int) -> float:
    """Return the latest start of a reply that ends within the command's time."""
    return wait_ack(command) - FRAME_TIME


def operable(main: int, pip: int) -> bool:
    """Return whether the manual's matrix allows a pair."""
    return MATRIX[main - VGA][pip - VGA] == "O"


def single(values: bytes, allowed: Container[int]) -> int:
    """Return a command's only value."""
    if any(values[1:]) or values[0] not in allowed:
        raise NakError(BAD_PARAMETER, "the values are not as listed")
    return values[0]


@dataclass
class Display(Unit):
    """A panel, and the module that links it to the chain."""

    TRAITS = (
        "address",
        "unit_id",
        "dead",
        "registered",
        "power_time",
        "warm_up",
        "standby",
        "unsupported",
        "missing_inputs",
        "refuse",
        "refused_pages",
        "wait_ack",
        "boot_time",
        "slow_reads",
        "ignores_power_on",
        "acks_new_id",
        "backlight_steps",
        "backlight_limits",
        "levels_per_input",
    )

    address: int
    unit_id: int
    power: int = 1
    source: int = 0x14
    volume: int = 30
    mute: int = 0
    osd_buttons: int = 1
    ir_remote: int = 1
    sound: int = 1
    contrast: int = 50
    brightness: int = 70
    pip: int = PIP_OFF
    pip_source: int = VGA
    pip_position: int = 0x11
    name: list[int] = field(default_factory=lambda: [0xFF] * 6)
    shown_for: int = 0
    swaps: int = 0
    adjustments: int = 0

    dead: bool = False
    registered: bool = False
    power_time: float = ANSWER_TIME
    """Seconds before a power command is answered."""
    warm_up: float = 0.0
    """Seconds after that for which a display that was switched on reports "off"."""
    awake_at: float = 0.0
    standby: str = "refuse"
    """What it does with other commands in standby: refuse, unsupported or ignore."""
    unsupported: list[int] = field(default_factory=list)
    """Commands that this model lacks."""
    missing_inputs: list[int] = field(default_factory=list)
    refuse: list[int] = field(default_factory=list)
    """Refuse the next commands that are not reads, with these codes."""
    refused_pages: list[int] = field(default_factory=list)
    busy_until: float = 0.0
    wait_ack: str = "idle"
    """How it spends a command's Wait ACK time. After an ACK at once it is `idle` or
    `deaf`, or will `refuse`; `late` is deaf, and ACKs at the end."""
    boot_time: float = 0.0
    """Seconds for which it is at work after power-on, at least."""
    slow_reads: bool = False
    ignores_power_on: bool = False
    acks_new_id: bool = False
    backlight_steps: int = 101
    backlight_limits: tuple[int, int] = (0, 100)
    """It holds the nearest step to a brightness that is sent, within these limits."""
    levels_per_input: bool = False
    other_levels: dict[int, tuple[int, int]] = field(default_factory=dict)
    """With that option, the brightness and contrast with which each input was left."""

    @override
    def __setattr__(self, name: str, value: object) -> None:
        """Let the levels follow a change of source, at the front panel too."""
        switches = name == "source" and self.levels_per_input
        if switches:
            self.other_levels[self.source] = self.brightness, self.contrast
        super().__setattr__(name, value)
        if switches:
            factory = Display.brightness, Display.contrast
            self.brightness, self.contrast = self.other_levels.pop(self.source, factory)

    @property
    def deaf(self) -> bool:
        """Whether it takes no notice of any frame."""
        return self.dead or (now() < self.busy_until and self.wait_ack != "refuse")

    @property
    def awake(self) -> bool:
        """Whether the panel is on and has warmed up."""
        return bool(self.power) and now() >= self.awake_at

    def handle(self, command: int, values: bytes) -> tuple[float, list[int]] | None:
        """Return when to answer and with what, or None to stay silent."""
        if now() < self.busy_until and command != 0x02:
            raise NakError(CONTROLLER_ERROR)
        if not self.awake and command not in POWER_COMMANDS:
            if self.standby == "ignore":
                return None
            if command not in MODULE_COMMANDS:
                raise NakError(
                    CONTROLLER_ERROR if self.standby == "refuse" else UNSUPPORTED
                )
        if command in self.unsupported:
            raise NakError(UNSUPPORTED)
        if command <= 0x07:
            single(values, (0,))
            if command in self.refused_pages:
                raise NakError(CONTROLLER_ERROR)
            delay = last_moment(command) if self.slow_reads else ANSWER_TIME
            return delay, self._read(command)
        if self.refuse:
            raise NakError(self.refuse.pop(0))
        return self._work(command, self._write(command, values)), list(values)

    def _work(self, command: int, usual_delay: float) -> float:
        """Spend the command's time as the firmware does, and return when to ACK."""
        if self.wait_ack == "idle":
            return usual_delay
        late = self.wait_ack == "late"
        seconds = last_moment(command) if late else wait_ack(command)
        self.busy_until = max(self.busy_until, now() + seconds)
        return seconds if late else ANSWER_TIME

    def _read(self, command: int) -> list[int]:
        locks = [self.osd_buttons, self.ir_remote]
        return {
            0x02: list(self.address.to_bytes(4)),
            0x03: self.name,
            0x04: [int(self.awake)],
            0x05: [self.volume, self.mute, self.source, *locks, self.sound],
            0x06: [self.contrast, self.brightness],
            0x07: [self.pip, self.pip_source, self.pip_position],
        }.get(command, [])

    def _write(self, command: int, values: bytes) -> float:
        match command:
            case 0x15:
                self.unit_id = single(values, range(1, 65))
            case 0x16:
                if not set(values) <= set(NAME_CHARACTERS):
                    raise NakError(BAD_PARAMETER, "the name has other characters")
                self.name = list(values)
            case 0x22:
                source = self._input(values)
                if self.pip != PIP_OFF and not operable(source, self.pip_source):
                    raise NakError(BAD_PARAMETER)
                self.source = source
            case 0x27:
                self.brightness = self._backlight(single(values, range(101)))
            case 0x28:
                single(values, (0,))
                if self.source != VGA:
                    raise NakError(BAD_PARAMETER)
                self.adjustments += 1
                return 2.0
            case 0x45:
                self._switch(single(values, (0, 1)))
                return self.power_time
            case 0x50 | 0x51 | 0x52 | 0x53:
                self._write_pip(command, values)
            case _ if command in LEVELS:
                setattr(self, LEVELS[command][0], single(values, LEVELS[command][1]))
            case _:
                raise NakError(UNSUPPORTED, "no such command")
        return ANSWER_TIME

    def _backlight(self, level: int) -> int:
        step, (low, high) = 100 / (self.backlight_steps - 1), self.backlight_limits
        return min(max(round(round(level / step) * step), low), high)

    def _switch(self, power: int) -> None:
        if power and not self.power:
            if self.ignores_power_on:
                return
            self.awake_at = now() + self.power_time + self.warm_up
            self.busy_until = now() + self.boot_time
        self.power = power

    def _input(self, values: bytes) -> int:
        if (source := single(values, INPUTS)) in self.missing_inputs:
            raise NakError(UNSUPPORTED)
        return source

    def _write_pip(self, command: int, values: bytes) -> None:
        if command == 0x50:
            self.pip = single(values, range(0x10, 0x14))
            if self.pip != PIP_OFF and not operable(self.source, self.pip_source):
                self.pip_source = next(s for s in INPUTS if operable(self.source, s))
        elif self.pip == PIP_OFF or (command == 0x53 and self.pip == SIDE_BY_SIDE):
            raise NakError(BAD_PARAMETER)
        elif command == 0x51:
            if not operable(self.source, source := self._input(values)):
                raise NakError(BAD_PARAMETER)
            self.pip_source = source
        elif command == 0x52:
            single(values, (0,))
            self.source, self.pip_source = self.pip_source, self.source
            self.swaps += 1
        else:
            self.pip_position = single(values, range(0x10, 0x14))
