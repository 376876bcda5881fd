"""Solving a model. A solve lets other threads run, and stops on Ctrl-C."""

import threading
import warnings
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property, partial
from typing import Any, ClassVar, Literal, TypedDict, TypeVar, Unpack, cast

from . import _core, _display
from . import _expressions as ops
from ._model import Assignment, Model, Path, costs_by_name, encoded
from ._numbers import cost_text, listed
from ._solution import Assigned, Directory, Solution, Violation
from ._types import Condition, Cost, Value, Var, own_variable

T = TypeVar("T")
A = TypeVar("A", bound=Assigned)

_LOG_KEYWORDS = ("verbose", "msg", "tee", "log", "log_search_progress")  # Of other solvers.


@dataclass(frozen=True)
class Progress:
    """Where a solve stands. `cost` is the best solution's, and none is better than `bound`."""

    cost: float | None
    bound: float
    nodes: int
    backtracks: int
    seconds: float


@dataclass(frozen=True)
class MethodChoice:
    """Why a solve took a method, or left it out. The names are those of the statistics."""

    method: str
    is_taken: bool
    why: str


class _LazyCore:
    """Result.core. It is given as a list, or as a function that is called at the first read."""

    def __set__(self, result: object, core: Any) -> None:
        vars(result)["core"] = None if core is self else core

    def __get__(self, result: object, owner: type | None = None) -> list[int] | None:
        if result is None:
            return None
        if callable(core := vars(result)["core"]):
            core = vars(result)["core"] = core()
        return cast(list[int] | None, core)


@dataclass(frozen=True)
class Result(Progress):
    """The end of a solve. "feasible" and "unknown" mean stopped early, with a solution or not."""

    status: Literal["optimal", "infeasible", "feasible", "unknown"]
    solution: Solution | None
    # Counted steps, which do not depend on the machine.
    work: int = field(default=0, kw_only=True)
    # With no solution, the assignment that came closest, if the search kept one.
    least_violated: Violation | None = field(default=None, kw_only=True)
    # When solve() ends "infeasible": the places of assumptions that are enough for that.
    # They are found at the first read.
    core: _LazyCore = field(default=_LazyCore(), kw_only=True)
    # For research: [group][name][counter], where the group is "methods" or "propagators".
    statistics: dict[str, dict[str, dict[str, int]]] = field(
        default_factory=dict, kw_only=True, repr=False, compare=False
    )
    # How solve()'s cost and bound moved.
    history: list[Progress] = field(default_factory=list, kw_only=True, repr=False, compare=False)
    # In the order made. A method may be taken on one independent part and left out on another.
    choices: list[MethodChoice] = field(
        default_factory=list, kw_only=True, repr=False, compare=False
    )
    _model: ClassVar[_core.Model | None] = None  # As it was solved. Set on the instance.

    @cached_property
    def costs(self) -> dict[str, float]:
        """The solution's cost by the functions' names, as Model.costs gave it then."""
        if self.solution is None or self._model is None:
            return {}
        return costs_by_name(self._model, self.solution.values)

    def plot(self, axes: Any = None) -> Any:
        """Draws cost and bound over time with matplotlib, and returns the axes."""
        return _display.plot(self, axes)

    def _repr_html_(self) -> str:
        return _display.table(self)

    def __getstate__(self) -> dict[str, Any]:
        return vars(self) | {"core": self.core, "costs": self.costs, "_model": None}


@dataclass(frozen=True)
class Parameter:
    """A tuning constant, or a switch for one method, which is 0 or 1."""

    name: str
    default: float
    low: float
    high: float
    help: str


class Interrupted(KeyboardInterrupt):
    """Ctrl-C during a solve. `result` holds the best solution and bound so far."""

    def __init__(self, result: Result) -> None:
        super().__init__()
        self.result = result

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self.result,)


class Node:
    """A node of the search, as a branching rule sees it. It is valid during that call only."""

    def __init__(self, native: _core.Node) -> None:
        self._native = native

    @property
    def bound(self) -> float:
        """No solution below this node is better."""
        return self._native.bound()

    def domain(self, x: Var) -> list[int]:
        """The values left, in the model's order."""
        return self._native.domain(x)

    def unary_cost(self, x: Var, value: Value) -> float:
        """Every solution below this node with that value is this much worse than the bound."""
        return self._native.unary_cost(x, value)


class Options(TypedDict, total=False):
    """The keywords of a solve. Each of the command line's solving flags is one.

    Callbacks run on a thread of the solve's own, one at a time. What one raises ends the solve, and
    is raised again from it.
    """

    time_limit: float | None  # Seconds.
    node_limit: float | None
    work_limit: float | None  # As in Result.work. On one thread, the run can be repeated exactly.
    gap: float | None  # Stop once cost and bound differ by this share of the cost.
    absolute_gap: Cost | None  # Or by this much.
    target: Cost | None  # Stop at a solution that is at least this good.
    stall_limit: float | None  # Stop once the best solution has stood for so many seconds.
    memory_limit: str | None  # Such as "4G".
    upper_bound: Cost | None  # Only strictly better solutions are sought.
    assumptions: Sequence[Condition | ops.Expr] | None  # Only solutions that meet these count.
    threads: int
    repeatable: bool  # Several threads give the same search every time, as one does.
    checkpoint: Path | None  # Resumed from if it exists, and kept up to date.
    seed: int
    search: Literal["auto", "hbfs", "dfs", "plain", "plain-dom", "lns", "local", "learning"]
    consistency: Literal["auto", "nc", "0ic", "strong-0ic", "gac", "fdgac", "edgac"]
    lp: Literal["auto", "off", "dual", "relaxed", "exact"]
    conjoin: Literal["auto", "none", "globals", "all", "blocks"]
    kernel: Literal["auto", "portable", "avx2", "avx512"]
    osac: bool
    dac_order: Sequence[Var] | None
    start: Assignment | None  # A first solution. If partial or forbidden, it is repaired.
    parameters: Mapping[str, float] | None  # For experiments: see list_parameters().
    cancel: threading.Event | None  # The solve returns soon after this is set.
    on_solution: Callable[[Solution, Progress], object] | None  # Each better solution.
    on_bound: Callable[[Progress], object] | None  # Each better bound.
    on_tick: Callable[[Progress], object] | None  # About ten times a second.
    on_note: Callable[[str], object] | None  # What "auto" chose, and why.
    # The value to try first, or None to let the search choose.
    branch: Callable[[Node], tuple[Var, Value] | None] | None
    # Is given the best solution, if any, and may return an assignment. It is asked at the start,
    # and about a hundred times a second.
    offer: Callable[[Solution | None], Assignment | None] | None
    # Names the variables that may change in the best solution. That part is then solved.
    neighbourhood: Callable[[Solution], Iterable[Var]] | None
    # Sees each better solution first, and rejects it by adding to the solve's copy of the model.
    check: Callable[[Solution, Model], object] | None


def placed(assigned: A, directory: Directory) -> A:
    object.__setattr__(assigned, "_directory", directory)
    return assigned


def _set_start(native: _core.Options, model: Model, start: Assignment) -> None:
    values = model._in_order(start)
    if None not in values or len(values) != model._native.num_variables():
        native.start([0 if value is None else value for value in values])
        return
    for index, value in enumerate(values):
        if value is not None:
            native.start_with(Var(index), value)


def _assumption(given: Any) -> Any:
    """Reads x == 3, ~b and the like as conditions."""
    if not isinstance(given, ops.Expr):
        return given
    match given._tree:
        case ops.NOT, (ops.VARIABLE, *x):
            return own_variable(*x), "==", 0
        case ops.EQUAL | ops.NOT_EQUAL as op, (ops.VARIABLE, *x), int() | str() as value:
            return own_variable(*x), "==" if op == ops.EQUAL else "!=", value
        case ops.AT_MOST | ops.LESS as op, (ops.VARIABLE, *x), int(value):
            return own_variable(*x), "<=", value - (op == ops.LESS)
        case ops.AT_MOST | ops.LESS as op, int(value), (ops.VARIABLE, *x):
            return own_variable(*x), ">=", value + (op == ops.LESS)
    raise _core.Error(f"an assumption compares one variable with a value, and {given} does not")


def _set_host_parts(native: _core.Options, model: Model, keywords: dict[str, Any]) -> None:
    def solution(values: list[int], cost: float) -> Solution:
        return placed(Solution(values, cost), model._directory())

    def offered(*best: Any) -> Iterable[Value | None] | None:
        given = offer(solution(*best) if best else None)
        return None if given is None else model._complete(given)

    if offer := keywords.pop("offer", None):
        native.offer(offered)
    if choose := keywords.pop("neighbourhood", None):
        native.neighbourhood(lambda values, cost: choose(solution(values, cost)))
    if check := keywords.pop("check", None):
        native.check(lambda values, cost, own: check(solution(values, cost), Model._wrap(own, [])))


def native_options(model: Model, options: Options) -> _core.Options:
    native = _core.Options()
    if not options:
        return native
    keywords: dict[str, Any] = {key: value for key, value in options.items() if value is not None}
    cancel = keywords.pop("cancel", None)

    def then_check_cancel(callback: Callable[..., object]) -> Callable[..., None]:
        def call(*arguments: object) -> None:
            callback(*arguments)
            if cancel is not None and cancel.is_set():
                stop.set()

        return call

    stop = native.stop()
    if solved := keywords.pop("on_solution", None):
        tell = then_check_cancel(solved)
        known = model._directory()
        native.on_solution(
            lambda values, cost, now: tell(placed(Solution(values, cost), known), Progress(*now))
        )
    if bounded := keywords.pop("on_bound", None):
        native.on_bound(then_check_cancel(lambda now: bounded(Progress(*now))))
    if ticked := keywords.pop("on_tick", None):
        native.on_tick(lambda now: ticked(Progress(*now)))
    if noted := keywords.pop("on_note", None):
        native.on_note(noted)
    if branch := keywords.pop("branch", None):
        native.branch(lambda node: branch(Node(node)))
    _set_host_parts(native, model, keywords)
    for key, value in keywords.items():
        if key == "start":
            _set_start(native, model, value)
        elif key == "upper_bound":
            native.upper_bound(value, model.decimals)
        elif key in _LOG_KEYWORDS:
            raise _core.Error(
                f"there is no option {key!r}, since the library never prints: pass on_note=print "
                "for what it chooses, or on_solution and on_bound for its progress"
            )
        elif key == "target":
            native.set(key, cost_text(value, model.decimals))
        elif key == "assumptions":
            native.assume([_assumption(given) for given in listed(value)])
        elif key == "dac_order":
            native.dac_order(value)
        elif key == "checkpoint":
            native.set(key, encoded(value))
        elif key == "parameters":
            for name, setting in value.items():
                text = setting if isinstance(setting, str) else repr(float(setting))
                native.set("set", f"{name}={text.removesuffix('.0')}")
        elif key in ("node_limit", "work_limit") and not isinstance(value, str):
            native.set(key.replace("_", "-"), str(min(value, 2**63 - 1)))
        else:
            native.set(key.replace("_", "-"), str(value))
    return native


def run(
    call: Callable[[_core.Model, _core.Options], T], model: Model, options: Options
) -> tuple[T, _core.Model, bool]:
    """The call's answer, the copy of the model that it was made on, and whether Ctrl-C came."""
    native, snapshot = native_options(model, options), model._native.copy()
    work = partial(call, snapshot, native)
    if call is _core.solve:
        answer, stopped = await_solve(work, native, model, options)
    else:
        answer, stopped = wait_for(work, native.stop(), options.get("cancel"))
    return answer, snapshot, stopped


def await_solve(
    call: Callable[[], T], native: _core.Options, model: Model, options: Options
) -> tuple[T, bool]:
    """As wait_for. A solve that runs none of the user's code is spared the start of a thread."""
    cancel = options.get("cancel")
    if cancel is not None or model._customs or any(map(callable, options.values())):
        return wait_for(call, native.stop(), cancel)
    native.watch_signals()
    answer = call()
    try:
        native.raise_signal()
    except KeyboardInterrupt:
        return answer, True
    return answer, False


def wait_for(
    call: Callable[[], T], stop: _core.Stop, cancel: threading.Event | None
) -> tuple[T, bool]:
    """Makes the call on another thread, because only the main one is told of Ctrl-C.

    Also returns whether that came. It leaves `stop` set.
    """
    done = threading.Event()
    results: list[T] = []
    errors: list[BaseException] = []

    def work() -> None:
        try:
            results.append(call())
        except BaseException as error:
            errors.append(error)
        done.set()

    def finished() -> bool:
        if cancel is not None and cancel.is_set():
            stop.set()
        return done.wait(0.02)

    if cancel is not None and cancel.is_set():
        stop.set()
    worker = threading.Thread(target=work, name="trailbound")
    interrupted = False
    try:
        worker.start()
        while not finished():
            pass
    except KeyboardInterrupt:
        interrupted = True
    finally:
        stop.set()
        if worker.ident is not None:
            worker.join()
    if interrupted and not results:
        raise KeyboardInterrupt
    if errors:
        raise errors.pop()
    return results[0], interrupted


def result_of(
    end: tuple[Any, ...], known: Directory, solved: _core.Model, has_core: bool
) -> Result:
    now, status, values, work, closest, core, statistics, causes, history, choices = end
    cost, bound, nodes, backtracks, seconds = now
    solution = None if values is None else placed(Solution(values, cost), known)
    result = Result(
        cost,
        bound,
        nodes,
        backtracks,
        seconds,
        status,
        solution,
        work=work,
        least_violated=closest and placed(Violation(*closest), known),
        core=core if status == "infeasible" and has_core else None,
        statistics=statistics,
        history=[Progress(*then) for then in history],
        choices=[MethodChoice(*choice) for choice in choices],
    )
    object.__setattr__(result, "_model", solved)
    for cause in causes:
        warnings.warn(cause, RuntimeWarning, stacklevel=4)
    return result


def _search(
    call: Callable[[_core.Model, _core.Options], tuple[Any, ...]], model: Model, options: Options
) -> Result:
    end, solved, stopped = run(call, model, options)
    result = result_of(end, model._directory(), solved, has_core=call is _core.solve)
    if stopped:
        raise Interrupted(result)
    return result


def solve(model: Model, **options: Unpack[Options]) -> Result:
    """Finds and proves the optimum, or as much as the limits allow."""
    return _search(_core.solve, model, options)


def enumerate_solutions(model: Model, **options: Unpack[Options]) -> Result:
    """Hands `on_solution` every solution better than `upper_bound`, once each."""
    return _search(_core.enumerate, model, options)


def root_bound(model: Model, **options: Unpack[Options]) -> Result:
    """Propagates at the root and stops, for the bound."""
    return _search(_core.root_bound, model, options)


def find_conflict(model: Model, **options: Unpack[Options]) -> list[int]:
    """The numbers of functions that admit no solution together, but do without any one of them.

    Raises Error if there is a solution, and TimeoutError if it is stopped early.
    """
    conflict, _, stopped = run(_core.find_conflict, model, options)
    if stopped:
        raise KeyboardInterrupt
    return conflict


def explain_conflict(model: Model, **options: Unpack[Options]) -> list[str]:
    """As find_conflict, by name. A function that has none goes by its number."""
    names = _core.named_functions(model._native)
    return [names.get(f, f"function {f}") for f in find_conflict(model, **options)]


def list_parameters() -> list[Parameter]:
    """What the `parameters` option can change. Any release may rename or drop them."""
    return [Parameter(*row) for row in _core.parameters()]
