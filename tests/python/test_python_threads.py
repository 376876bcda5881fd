import os
import random
import signal
import subprocess
import sys
import threading
import traceback

import pytest
import trailbound as tb
from networks import SLOW, hard_network, network


def test_what_a_callback_raises_comes_back():
    model, xs = network(3, range(2))
    with pytest.raises(ZeroDivisionError):
        tb.solve(model, on_solution=lambda *_: 1 / 0)
    model.add(tb.Custom(xs, lambda values: {}[values]))
    for call in (tb.solve, tb.Engine, lambda model: model.evaluate([0, 0, 0])):
        with pytest.raises(KeyError):
            call(model)


def test_other_threads_run_during_a_solve_and_can_cancel_it():
    started, cancel = threading.Event(), threading.Event()
    threading.Thread(target=lambda: started.wait(60) and cancel.set()).start()
    result = tb.solve(hard_network(), on_solution=lambda *_: started.set(), cancel=cancel, **SLOW)
    assert result.status == "feasible" and result.seconds < 60


def test_ctrl_c_stops_a_solve_and_keeps_its_result():
    once = iter([signal.SIGINT])
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    with pytest.raises(tb.Interrupted) as stopped:
        tb.solve(hard_network(), on_solution=lambda *_: os.kill(os.getpid(), next(once, 0)), **SLOW)
    signal.signal(signal.SIGINT, before)
    assert stopped.value.result.status == "feasible" and stopped.value.result.seconds < 60


def test_an_exception_comes_back_from_any_thread():
    def fail(_):
        if threading.current_thread().name != "trailbound":
            raise ZeroDivisionError
        return 0

    model = hard_network()
    model.add(tb.Custom(model.variables[:7], fail))
    with pytest.raises(ZeroDivisionError) as raised:
        tb.solve(model, threads=2, time_limit=60)
    assert traceback.extract_tb(raised.tb)[-1].name == "fail"


@pytest.mark.parametrize(
    "call",
    [
        "tb.Model.parse('m 1 2 0 9 2', 'wcsp')",
        "model.evaluate([0] * 12)",
        "tb.solve(model, threads=2)",
    ],
)
def test_a_daemon_thread_does_not_abort_the_exit(call):
    program = f"""
import threading, time, trailbound as tb
model, began = tb.Model(), threading.Event()
xs = [model.add_variable("", range(4)) for _ in range(12)]
model.add(tb.Custom(xs, lambda _: time.sleep(0.0001) or 1))
def work():
    while True:
        began.set()
        {call}
threading.Thread(target=work, daemon=True).start()
began.wait()
time.sleep(0.1)"""
    environment = os.environ | {"PYTHONPATH": os.path.dirname(tb.__path__[0])}
    done = subprocess.run([sys.executable, "-c", program], env=environment, capture_output=True)
    assert (done.returncode, done.stderr) == (0, b"")


def job_shop(jobs, machines):
    dice, model = random.Random(1), tb.Model()
    tasks, ends = [[] for _ in range(machines)], []
    for _ in range(jobs):
        end = 0
        for machine in dice.sample(range(machines), machines):
            start, length = model.add_variable("", range(2000)), dice.randint(1, 50)
            model.require(start >= end)
            tasks[machine].append(tb.Task(start, length))
            end = start + length
        ends.append(end)
    for own in tasks:
        model.require(tb.no_overlap(own))
    model.minimize(tb.max_of(ends))
    return model


def test_threads_that_start_on_the_graph_agree_with_one():
    model = job_shop(6, 5)
    optimum = tb.solve(model).cost
    for seed in range(5):
        assert tb.solve(model, threads=3, seed=seed).cost == optimum
        assert tb.solve(model, threads=3, seed=seed, upper_bound=optimum).status == "infeasible"
    assert tb.solve(model, threads=3, time_limit=0).status == "unknown"
    assert optimum <= tb.solve(model, threads=2, search="local", work_limit=5e7).cost < 2 * optimum


def test_a_proof_on_expressions_goes_on_under_other_seeds_and_threads(tmp_path):
    model, notes = job_shop(10, 10), []
    whole = tb.solve(model)
    for run in range(16):
        result = tb.solve(
            model,
            checkpoint=tmp_path / "saved",
            work_limit=whole.work // 3,
            seed=run,
            threads=2 if run == 1 else 1,
            on_note=notes.append,
        )
        if result.status == "optimal":
            break
    assert (result.status, result.cost) == ("optimal", whole.cost) and run > 0
    assert not any("restarts" in note for note in notes)
