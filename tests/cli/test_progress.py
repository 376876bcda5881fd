"""What standard error shows during a search."""

import os
import pty
import subprocess


def test_a_terminal_gets_a_live_line_that_is_erased(program, slow):
    ours, theirs = pty.openpty()
    command = [program, "solve", "hard.wcsp", "--time-limit", "0.5", *slow]
    subprocess.run(command, stdout=subprocess.DEVNULL, stderr=theirs, env={"TERM": "xterm"})
    os.write(theirs, b".")
    shown = b""
    while not shown.endswith(b"\x1b[K.") and shown != b".":
        shown += os.read(ours, 4096)
    assert all(word in shown for word in [b"best", b"bound", b"gap", b"nodes"])
    assert b"\n" not in shown


def test_quiet_is_silent(run):
    assert run("solve", "pair.wcsp", "--quiet").stderr == ""
    assert run("solve", "pair.wcsp", "--verbose").stderr != ""


def test_verbose_says_what_rules_become(run):
    log = run("solve", "pair.wcsp", "--verbose").stderr
    assert "what has no name (2 stated) becomes 2 table of size 6\n" in log
