"""Everything that the integration keeps across restarts, in `.storage`.

Start with `checked_store`, the one way to load, check and save a file. `schema` has
the pieces with which each kind of file describes its format. A line has four files,
which `line` opens together: `assumed_values`, `kept_values`, `learnt_values` and
`presets`. Two more are shared by all lines: `places` and `blueprint_digests`.

The formats are released, so a field may be added but never renamed or removed.
"""
