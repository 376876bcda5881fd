"""Programs that run in the peers' virtual environment, one process a job.

A solver's worker takes FILE LIMIT, and starts its clock once its imports are done.
"""

import json
import math
import signal
import sys
import time


class Job:
    """The worker's arguments and clock. The process ends `grace` seconds after the limit."""

    def __init__(self, grace: float) -> None:
        self.file = sys.argv[1]
        self._limit = float(sys.argv[2])
        signal.setitimer(signal.ITIMER_REAL, self._limit + grace)
        self._start = time.perf_counter()

    def elapsed(self) -> float:
        return time.perf_counter() - self._start

    def remaining(self) -> float:
        return max(0.0, self._limit - self.elapsed())

    def answer(self, status: str, cost: float | None, bound: float | None, nodes: int) -> None:
        run = {"status": status, "seconds": self.elapsed(), "nodes": nodes}
        for key, value in ("cost", cost), ("bound", bound):
            if value is not None and math.isfinite(value):
                run[key] = value
        print(json.dumps(run))
