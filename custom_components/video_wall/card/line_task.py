"""The base of what the card has the server do on a line."""

from ..coordinator import VideoWallCoordinator


class LineTask:
    """Has what `translate_errors` needs to word an error."""

    def __init__(self, target: VideoWallCoordinator) -> None:
        """Aim at a unit or a whole line."""
        self.hass = target.hass
        self.hub = target.hub.line
        self.device_name = target.device_name
        self._target = target
