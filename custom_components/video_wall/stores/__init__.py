"""Everything that the integration keeps across restarts, in `.storage`.

Start with `checked_store`, the one way to load, check and save a file. `schema` has
the pieces with which each kind of file describes its format. `line` opens those of a
line together: `assumed_values`, `kept_values`, `learnt_values`, `remembered` and
`presets`. Two more are shared by all lines: `places` and `blueprint_digests`. `spare`
gives a spare unit what is stored for the one that it replaces.

The formats are released, so a field may be added but never renamed or removed.
"""
