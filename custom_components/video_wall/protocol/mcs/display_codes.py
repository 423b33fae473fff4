"""A display's codes, and the pages that hold them."""

from .. import keys
from ..unit.pages import ABSENT, ON_OFF, Needs, Page, Tier, bits, coded, codes
from ..values import PipPosition, PipSize, SoundSource, Source

SOURCES = codes(
    (
        Source.VGA,
        Source.S_VIDEO,
        Source.COMPOSITE,
        Source.DVI,
        Source.HDMI,
        Source.SDI,
        Source.YPBPR,
        Source.TV,
    ),
    0x10,
)
PIP_OFF = 0x10
PIP_SIZES = codes(PipSize, 0x11)
PIP_POSITIONS = codes(PipPosition, 0x10)
SOUND_SOURCES = codes(SoundSource, 0x01)

# The manual's matrix forbids exactly the pairs within one of these groups.
_SHARED_DECODERS = (
    {Source.VGA},
    {Source.S_VIDEO, Source.COMPOSITE, Source.TV},
    {Source.DVI, Source.HDMI},
    {Source.SDI, Source.YPBPR},
)


def clash(main: Source | None, pip: Source | None) -> bool:
    """Return whether two sources cannot be on screen together."""
    return any(main in group and pip in group for group in _SHARED_DECODERS)


def _name(reply: bytes) -> str:
    text = bytes(char for char in reply[5:11] if 0x20 <= char < 0x7F)
    return text.decode().strip()


AWAKE: Needs = {keys.AWAKE: [True]}
_FOLLOWS = frozenset({keys.POWER, keys.AWAKE})

POWER = Page(
    0x04, dict.fromkeys((keys.POWER, keys.AWAKE), coded(ON_OFF, 5)), Tier.STATUS
)
STATUS = Page(
    0x05,
    {
        keys.VOLUME: bits(5),
        keys.MUTE: coded(ON_OFF, 6),
        keys.SOURCE: coded(SOURCES, 7),
        keys.OSD_BUTTONS: coded(ON_OFF, 8),
        keys.IR_REMOTE: coded(ON_OFF, 9),
        keys.SOUND_SOURCE: coded(SOUND_SOURCES, 10),
    },
    Tier.STATUS,
    follows=_FOLLOWS,
    needs=AWAKE,
)
SCREEN = Page(
    0x06,
    {keys.CONTRAST: bits(5), keys.BRIGHTNESS: bits(6)},
    Tier.DETAIL,
    # Many monitors keep their picture levels for each input.
    follows=_FOLLOWS | {keys.SOURCE},
    needs=AWAKE,
)
PIP = Page(
    0x07,
    {
        keys.PIP: coded({PIP_OFF: False} | dict.fromkeys(PIP_SIZES, True), 5),
        keys.PIP_SIZE: lambda reply: (
            ABSENT if reply[5] == PIP_OFF else PIP_SIZES.get(reply[5])
        ),
        keys.PIP_SOURCE: coded(SOURCES, 6),
        keys.PIP_POSITION: coded(PIP_POSITIONS, 7),
    },
    Tier.DETAIL,
    follows=_FOLLOWS,
    needs=AWAKE,
)
NAME = Page(0x03, {keys.NAME: _name}, Tier.DETAIL, follows=_FOLLOWS, needs=AWAKE)
