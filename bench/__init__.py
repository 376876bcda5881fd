"""Benchmarks that drive trailbound through its command line: see `python3 -m bench --help`."""


class BenchError(Exception):
    """A fault in the user's request or set-up, shown as a message with no traceback."""
