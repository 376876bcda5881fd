"""The two programs as processes: kills, signals, checkpoints on disk, and MPI."""

import json
import os
import random
import signal
import subprocess
import time
from pathlib import Path

import pytest

BUILT = Path(__file__).parents[3] / "bazel-bin"
TRAILBOUND = [str(BUILT / "cli/trailbound")]
MPI_ENVIRONMENT = {"OMPI_ALLOW_RUN_AS_ROOT": "1", "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM": "1"}


def mpi(ranks):
    return ["mpirun", "--oversubscribe", "-n", str(ranks), str(BUILT / "mpi/trailbound-mpi")]


def start(program, *words):
    return subprocess.Popen(
        [*program, *map(str, words)],
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
        env=os.environ | MPI_ENVIRONMENT,
    )


def finish(process):
    try:
        out, err = process.communicate(timeout=120)
    finally:
        process.terminate()
    return process.returncode, out, err


def solve(program, *words):
    code, out, err = finish(start(program, "solve", "--json", "--quiet", *words))
    assert code == 0, err
    return json.loads(out)


def dense_network(path, size, seed=1):
    draw = random.Random(seed)
    pairs = [(x, y) for x in range(size) for y in range(x)]
    lines = [f"dense {size} 4 {len(pairs)} 1000000", "4 " * size]
    for x, y in pairs:
        lines.append(f"2 {x} {y} 0 16")
        lines += [f"{a} {b} {draw.randrange(10)}" for a in range(4) for b in range(4)]
    path.write_text("\n".join(lines) + "\n")
    return path


def wait_for_save(process, checkpoint):
    """Until the file is replaced, or the process ends."""

    def stamp():
        return checkpoint.stat().st_mtime_ns if checkpoint.exists() else None

    before = stamp()
    while stamp() == before and process.poll() is None:
        time.sleep(0.002)


def test_twenty_kills_lose_nothing_that_was_saved(tmp_path):
    model, checkpoint = dense_network(tmp_path / "a.wcsp", 23), tmp_path / "saved"
    optimum = solve(TRAILBOUND, model, "--threads", 2)["cost"]
    draw = random.Random(0)
    held = {"cost": None, "bound": 0}
    kills = 0
    while kills < 20:
        words = [model, "--checkpoint", checkpoint, "--threads", draw.randint(1, 4)]
        process = start(TRAILBOUND, "solve", *words)
        time.sleep(draw.uniform(0, 0.15))
        process.kill()
        kills += finish(process)[0] == -signal.SIGKILL

        # With no time to search, a run reports what it starts from.
        now = solve(TRAILBOUND, *words, "--time-limit", 0)
        assert held["bound"] <= now["bound"] <= optimum
        assert held["cost"] is None or optimum <= now["cost"] <= held["cost"]
        held = now
        if now["status"] == "optimal":  # A fast machine goes round again.
            checkpoint.unlink()
            held = {"cost": None, "bound": 0}
    end = solve(TRAILBOUND, model, "--checkpoint", checkpoint, "--threads", 2)
    assert (end["status"], end["cost"]) == ("optimal", optimum)


@pytest.mark.parametrize("number", [signal.SIGTERM, signal.SIGINT])
def test_a_signal_saves_all_that_is_known(tmp_path, number):
    model, checkpoint = dense_network(tmp_path / "a.wcsp", 40), tmp_path / "saved"
    words = [model, "--checkpoint", checkpoint]
    process = start(TRAILBOUND, "solve", "--json", "--threads", 2, *words)
    for _ in range(3):
        wait_for_save(process, checkpoint)
    process.send_signal(number)
    code, out, _ = finish(process)
    stopped, resumed = json.loads(out), solve(TRAILBOUND, *words, "--time-limit", 0)
    assert code == 0
    assert all(stopped[key] == resumed[key] for key in ("status", "cost", "bound", "solution"))


def test_a_file_that_is_no_checkpoint_is_refused_and_kept(tmp_path):
    model = dense_network(tmp_path / "a.wcsp", 5)
    text = model.read_text()
    (other := tmp_path / "b.wcsp").write_text(text)
    code, out, err = finish(start(TRAILBOUND, "solve", model, "--checkpoint", other))
    assert (code, out, other.read_text()) == (2, "", text)
    assert err.startswith(f"{other}: not a trailbound checkpoint")


def test_mpi_takes_over_from_threads_and_prints_one_answer(tmp_path):
    model, checkpoint = dense_network(tmp_path / "a.wcsp", 18), tmp_path / "saved"
    words = [model, "--checkpoint", checkpoint, "--threads", 2]
    assert solve(TRAILBOUND, *words, "--node-limit", 300)["status"] != "optimal"
    result = solve(mpi(3), *words, "--output", tmp_path / "a.sol")
    assert (result["status"], result["cost"]) == ("optimal", solve(TRAILBOUND, model)["cost"])
    assert (tmp_path / "a.sol").read_text().split() == list(map(str, result["solution"]))


def test_mpi_stops_at_the_time_limit(tmp_path):
    result = solve(mpi(2), dense_network(tmp_path / "a.wcsp", 40), "--time-limit", 0.1)
    assert result["status"] in ("feasible", "unknown")


def test_mpi_reports_bad_input_once(tmp_path):
    code, out, err = finish(start(mpi(2), "solve", tmp_path / "missing.wcsp"))
    assert (code, out, err.count("missing.wcsp")) == (2, "", 1)
