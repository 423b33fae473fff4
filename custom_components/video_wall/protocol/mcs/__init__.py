"""An MCS chain of up to 64 displays.

A display is known by its fixed address, but frames reach it by an ID that the chain
deals out and can change after a power cut. Most of this package keeps the two matched.
Start with `chain.py`. It finds displays through `discovery.py`, at the times that
`search.py` gives, and notes their IDs in `id_table.py`. `channel.py` talks to one
display, and decides when its ID must be checked first. The bytes are in `frames.py`,
what can be read is in `display_codes.py`, and what can be set in `display_steps.py`.

After a power cut the displays answer nothing until they are registered again. The
missed replies make a search due, and that sends the "register" frame. Each display
answers with its address, under the ID that it has now, and `Chain.assign` pairs the
two. The client never gives a display its old ID back: it follows the new one.
"""
