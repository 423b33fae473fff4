"""Works out an LVP605's brightness scale from the levels that are stored for it.

An LVP605 cannot say whether its scale ends at 64 or at 100. The client assumes 64
until it reads a higher level, and Reconfigure makes it forget that. A stored level
above 64 was once read from the unit, so it is the same proof.
"""

from ..coordinator import LineHub
from ..protocol import keys

PERCENT_SCALE = 100


def infer_brightness_scales(hub: LineHub) -> None:
    """Widen the scale of each unit that a stored level would otherwise be cut on."""
    presets = hub.presets.in_use.values()
    for name, screen in hub.screens.items():
        looks = (preset["units"].get(name, {}) for preset in presets)
        levels = [look.get(keys.BRIGHTNESS.name) for look in looks]
        levels.append(screen.kept.get(keys.LIT_LEVEL))
        if max(level or 0 for level in levels) > screen.top:
            # A model that reports its scale, or is told it by the user, ignores this.
            screen.load_learnt({keys.BRIGHTNESS_TOP.name: PERCENT_SCALE})
