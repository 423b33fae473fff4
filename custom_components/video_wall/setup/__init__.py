"""Adding and changing a line: the parts behind `config_flow.py`, and its devices.

Start with `connection_test`, which tries a line before it is stored. If nothing
answers, `other_family` looks for what is there, and `port_errors` names the cause where
the port itself fails. `addresses` reads a typed host or port, and `ports` chooses the
name to store for it. `reconfigure` and `options_flow` change a line that exists. Two
modules run whenever a line loads: `devices` fills the device registry, and
`brightness_scale` restores an LVP605's scale.
"""
