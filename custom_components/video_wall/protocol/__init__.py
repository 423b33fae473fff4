"""An async client for VDWALL LVP processors and MCS display chains.

It imports nothing from Home Assistant, and its public names are those below. Start with
`models.py`, which builds a `Wall`: a `Line` (one port) and the `Unit`s on it. `keys.py`
names all that a unit can report or be set to, and `typed_input.py` reads what people
type. `docs/contributing.md` shows how the packages are layered.

    wall = MODELS["lvp605"].create_wall("/dev/ttyUSB0", ["1"])
    wall.start()
    await wall.first_contact()
    await wall.units["1"].set(keys.SOURCE, Source.HDMI)
    await wall.stop()
"""

from . import backup, errors, keys
from .device import Device
from .errors import InvalidRequestError, NoReplyError, VideoWallError
from .light.fade import Fade, fade
from .light.screen import Screen
from .link.line import Line
from .mcs.all_displays import AllDisplays
from .mcs.display import Display
from .models import MODELS, Model
from .requests.request import Call
from .state import Key, State
from .unit import Unit
from .values import Action, KeyMode, Mosaic, Size, Source, TextKey, Window, WindowKind
from .wall import line_backup, looks
from .wall.group import Group
from .wall.wall import Wall

__all__ = [
    "MODELS",
    "Action",
    "AllDisplays",
    "Call",
    "Device",
    "Display",
    "Fade",
    "Group",
    "InvalidRequestError",
    "Key",
    "KeyMode",
    "Line",
    "Model",
    "Mosaic",
    "NoReplyError",
    "Screen",
    "Size",
    "Source",
    "State",
    "TextKey",
    "Unit",
    "VideoWallError",
    "Wall",
    "Window",
    "WindowKind",
    "backup",
    "errors",
    "fade",
    "keys",
    "line_backup",
    "looks",
]
