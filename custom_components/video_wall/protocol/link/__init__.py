"""One port: opens it, paces frames and matches replies to them. It knows no model.

Start with `line.py`, which queues the messages of `message.py` and writes them to the
`port.py` that is open. The other modules do no I/O, and each answers one question from
the traffic. `timing.py` says how long a reply may take, `pause.py` whether the devices
need a rest between frames, and `overlap.py` whether several messages may be under way
at once; `tuning.py` holds those three. `echo.py` recognises our own frames, and
`watchdog.py` says when the line is down. `tcp.py`, `rfc2217.py` and `telnet.py` deal
with bridges.
"""
