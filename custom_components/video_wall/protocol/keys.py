"""Every setting and reading of every model. Modes and ports count from 1.

The names appear in backups, so they never change.
"""

from itertools import product

from .state import Key
from .values import (
    Definition,
    Language,
    Menu,
    Module,
    Mosaic,
    PipPosition,
    PipSize,
    Size,
    SoundSource,
    Source,
    SwitchMode,
    TextKey,
    Transition,
    Window,
)

FOUR = range(1, 5)

SOURCE = Key("source", Source)
PIP = Key("pip", bool)
PIP_SOURCE = Key("pip_source", Source)
BRIGHTNESS = Key("brightness", int)
CONTRAST = Key("contrast", int)

# Processors
COLOR = Key("color", int)
BRIGHTNESS_TOP = Key("brightness_top", int)
DEFINITION = Key("definition", Definition)
TRANSITION = Key("transition", Transition)
RESOLUTION = Key("resolution", str)
FREEZE = Key("freeze", bool)
BYPASS = Key("bypass", bool)
BUSY = Key("busy", bool)
MENU = Key("menu_state", Menu)
MODULE = Key("module", Module)
MAIN_SIGNAL = Key("main_signal", int)
SUB_SIGNAL = Key("sub_signal", int)
PIP_MODE = Key("pip_mode", int)
PIP_MAIN = {mode: Key(f"pip_main_{mode}", Window) for mode in FOUR}
PIP_SUB = {mode: Key(f"pip_sub_{mode}", Window) for mode in FOUR}
OUTPUT_WINDOW = Key("output_window", Window)

# LVP605
CROP_WINDOW = Key("crop_window", Window)
MOSAIC = Key("mosaic", bool)
SYNC_MOSAIC = Key("sync_mosaic", bool)
TEXT = Key("text", bool)
TEXT_SOURCE = Key("text_source", Source)
TEXT_KEY = Key("text_key", TextKey)
AUDIO = {route: Key(f"audio_{route}", Source) for route in (1, 2)}
HOT_SPARE = {pair: Key(f"hot_spare_{pair}", bool) for pair in FOUR}

# LVP919
SWITCH_MODE = Key("switch_mode", SwitchMode)
PREVIEW_SOURCE = Key("preview_source", Source)
DISPLAY_MODE = Key("display_mode", int)
OUTPUT_PORT = Key("output_port", int)
OUTPUT_BRIGHTNESS = Key("output_brightness", int)
DVI_HOT_PLUG = Key("dvi_hot_plug", bool)
LANGUAGE = Key("language", Language)
AUDIO_CODE = {route: Key(f"audio_{route}", int) for route in (1, 2, 3)}
IP_ADDRESS = Key("ip_address", str)
SUBNET_MASK = Key("subnet_mask", str)
GATEWAY = Key("gateway", str)
MOSAIC_LAYOUT = Key("mosaic_layout", str)
MOSAIC_GRID = {mode: Key(f"mode_{mode}_mosaic", Mosaic) for mode in FOUR}
WALL_SIZE = {mode: Key(f"mode_{mode}_wall", Size) for mode in FOUR}
PORT_TILE, PORT_CROP, PORT_OUTPUT = (
    {
        (mode, port): Key(f"mode_{mode}_port_{port}_{name}", Window)
        for mode, port in product(FOUR, FOUR)
    }
    for name in ("tile", "crop", "output")
)

# Displays
POWER = Key("power", bool)
AWAKE = Key("awake", bool)
"""Whether the display has itself said that it is on. It has not while it boots."""
VOLUME = Key("volume", int)
MUTE = Key("mute", bool)
PIP_SIZE = Key("pip_size", PipSize)
PIP_POSITION = Key("pip_position", PipPosition)
SOUND_SOURCE = Key("sound_source", SoundSource)
OSD_BUTTONS = Key("osd_buttons", bool)
IR_REMOTE = Key("ir_remote", bool)
NAME = Key("name", str)
DISPLAY_ID = Key("display_id", int)

# A whole line
ANSWERING = Key("displays_answering", int)
BRIGHTEST = Key("brightest", int)
"""The highest level that any unit is at or fading to, on the line's scale."""
DARKEST = Key("darkest", int)

# What the client keeps, and no device holds
MAX_BRIGHTNESS = Key("max_brightness", int)
BLACK_OUT = Key("black_out", bool)
LIT_LEVEL = Key("lit_level", int)
"""The chosen level: the brightness that a dark unit comes back to."""
LINE_SHARE = Key("line_share", float)
"""The share of full brightness that the whole line was given, if that chose it."""
LOWEST_SENT, HIGHEST_SENT = Key("lowest_sent", int), Key("highest_sent", int)
"""A brightness between these is no news after a restart: it was sent or accepted."""
CEILING_OWED = Key("ceiling_owed", bool)
"""Whether the unit has yet to be seen under its ceiling."""
TRIM_OWED = Key("trim_owed", bool)
"""Whether its trim was lowered while it was away, and it has yet to be dimmed."""
DARK_OWED = Key("dark_owed", bool)
"""Whether a dark unit has yet to be seen dark, after standby or a change of input."""
BRIGHTNESS_TRIM = Key("brightness_trim", int)
TARGET_BRIGHTNESS = Key("target_brightness", int)
"""Where a fade is heading. Without a fade, the brightness."""
FADING = Key("fading", bool)
DARK = Key("dark", bool)
"""Whether a unit is at 0, is fading there, or was there when it was last seen."""
REPLACED_ID = Key("replaced_id", int)
"""For a spare processor, the unit ID whose place in a cascade it has taken."""
SETUP_DIFFERS = Key("setup_differs", bool)
"""Whether the unit has been found with another set-up than the remembered one."""
POWER_ON_GAP = Key("power_on_gap", float)

# What is learnt of a firmware
HIDES_TEXT_SOURCE = Key("hides_text_source", bool)
