"""Constants of the Video Wall integration."""

import logging
from typing import Final

DOMAIN: Final = "video_wall"
LOGGER = logging.getLogger(__package__)

CONF_UNIT_IDS: Final = "unit_ids"
CONF_INSISTED: Final = "insisted"
"""Set if the user kept a model although a unit looked like another."""
CONF_LINE: Final = "line"
"""The number in the device names of a model's second line, and of later ones."""
CONF_USB_SOCKET: Final = "usb_socket"
"""For a port stored under a by-id name: the by-path name that it last had."""
CONF_MEMBERS: Final = "members"
"""The IDs of a group's devices. An entry with this has no port."""
CONF_SPARES: Final = "spares"
"""The last replacement of units by spares. See `setup/spares.py`."""
CONF_NAMES: Final = "names"
CONF_UNIT_NAMES: Final = "unit_names"
"""Each unit's own names for its inputs, under its ID or address."""
CONF_HIDDEN: Final = "hidden"
CONF_ADMIN_EDITS: Final = "admin_edits"
"""Set if only administrators may change presets."""

DEFAULT_PORT: Final = 7
