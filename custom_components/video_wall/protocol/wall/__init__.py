"""All the units on one line, and what is done to several of them together.

Start with `wall.py`, which opens the port, reopens it after an outage, and closes it
in an orderly way. `poller.py` decides which unit's page is read next while the wire is
free. `group.py` shows the units as one device, the "whole line". `looks.py` captures
and recalls what a preset stores, and `line_backup.py` does the same for backups.
"""
