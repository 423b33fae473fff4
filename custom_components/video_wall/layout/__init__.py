"""The diagram of what a processor puts out: its windows, tiles and PIP.

Start with `boxes`, which turns a unit's state into labelled rectangles. `svg` draws
those for the image entity, and the card draws the same ones in the browser. Neither
module does any I/O.
"""
