"""Runs by their command line, saved as they come, so that a long series can be resumed."""

import json
import threading
from collections.abc import Callable
from dataclasses import asdict
from pathlib import Path

from bench import BenchError, results
from bench.results import Run


class Ledger:
    def __init__(self, source: Path | None, destination: Path | None) -> None:
        self._runs: dict[str, Run] = {}
        self._destination = destination
        self._lock = threading.Lock()
        if source:
            try:
                self._runs = {
                    key: Run(**run) for key, run in json.loads(source.read_text()).items()
                }
            except (ValueError, TypeError, AttributeError) as error:
                raise BenchError(f"{source}: not the saved runs of experiments: {error}") from error

    def run(self, command: str, measure: Callable[[], Run]) -> Run:
        """The command's known run, or else a new one. A run that failed is tried again."""
        run = self._runs.get(command)
        if run is None or run.status == "error":
            run = measure()
        with self._lock:
            self._runs[command] = run
            if self._destination:
                results.write_json(self._destination, {k: asdict(r) for k, r in self._runs.items()})
        return run
