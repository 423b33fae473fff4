"""One processor or display, of any model: its presence, its values and its work.

Nothing here knows a frame's bytes or a particular setting. A model describes itself in
a `Profile` of pages and settings (`profile.py`, `pages.py`), and speaks through a
subclass of `Channel`. Start with `unit.py`, which is what callers see. All that is
known of the unit is in `tracker.py`, which does no I/O. `reader.py` reads pages into
it, `writer.py` takes jobs from its queue, and `sender.py` delivers their commands.
"""

from .unit import Unit

__all__ = ["Unit"]
