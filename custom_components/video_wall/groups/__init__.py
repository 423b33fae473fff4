"""A group: a config entry with no port, and devices of any lines as its members.

It has the entities and presets of a whole line. `members.py` finds its units in the
registry, `hub.py` follows their lines and passes each command on to them, and
`device.py` shows the units as one.
"""
