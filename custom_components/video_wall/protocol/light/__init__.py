"""How bright a unit is: its chosen level, black-out, ceiling and trim, and fades.

As on a lighting desk, what the operator chose is kept apart from what goes out.

    call -> light -> job -> unit -> reading -> limits -> job, if it is too bright
              |                                  |
            asks  <------- a level that stands --+

`levels` has the rules as pure functions: start there. `light` turns a call into a
level, and notes it in `asks`, the list from which the chosen level comes. `limits`
holds every reading against the ceiling and against a dark unit. A `Screen` is a unit
with a light.

`fade` takes several units to a level together. `rounds` sends the steps, at the times
that `pace` works out, and `fader` is one unit's part in that.
"""
