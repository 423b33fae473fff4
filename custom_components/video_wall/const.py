"""Constants of the Video Wall integration."""

import logging
from typing import Final

DOMAIN: Final = "video_wall"
LOGGER = logging.getLogger(__package__)

CONF_UNIT_IDS: Final = "unit_ids"
CONF_NAMES: Final = "names"
CONF_HIDDEN: Final = "hidden"

DEFAULT_PORT: Final = 7
