"""How bright a unit is: its chosen level, black-out, ceiling and trim, and fades.

As on a lighting desk, what the operator chose is kept apart from what goes out.
Start with `levels`, which has those rules, and the one function that works out the
level to send. `light` is the part of a unit that applies them, and a `Screen` is a unit
with that part. `ceiling` dims a unit whose maximum brightness has been lowered, and
`input_level` one that a change of source has made too bright.

`fade` takes several units to a level together, at the pace that `pace` works out, and
`fader` is one unit's part in that. `Fade.play` has what a reload does to a fade.
"""
