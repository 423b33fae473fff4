"""An event loop clock that jumps ahead whenever there is nothing to do.

Bytes still cross real sockets and ptys, and the client keeps its real timeouts. But
an outage of a minute takes milliseconds, and no test depends on the machine's speed.
"""

import sys


class Clock:
    def __init__(self, loop):
        self.now = float(int(loop.time()) + 1)
        # Only Linux delivers on a loopback socket before send() returns.
        self.grace = 0.0 if sys.platform == "linux" else 0.001
        self._loop = loop
        self._jobs = 0
        self._time = loop.time
        self._select = loop._selector.select
        self._run_in_executor = loop.run_in_executor
        loop.time = lambda: self.now
        loop._selector.select = self._select_or_jump
        loop.run_in_executor = self._count_job

    def uninstall(self):
        self._loop.time = self._time
        self._loop._selector.select = self._select
        self._loop.run_in_executor = self._run_in_executor

    def _count_job(self, *args):
        def done(_future):
            self._jobs -= 1

        self._jobs += 1
        future = self._run_in_executor(*args)
        future.add_done_callback(done)
        return future

    def _select_or_jump(self, timeout):
        self.now += 1e-6
        if timeout == 0:
            return self._select(0)
        if self._jobs or timeout is None:
            return self._select(0.05)
        if not (events := self._select(self.grace)):
            self.now += timeout
        return events
