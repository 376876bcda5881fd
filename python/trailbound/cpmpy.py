"""trailbound as a solver for CPMpy, which only this module needs.

Importing it registers the solver's name:

>>> import trailbound.cpmpy
>>> cpmpy_model.solve(solver="trailbound", time_limit=10, threads=2)
True
"""

import functools
import operator
import time
from collections.abc import Callable
from typing import Any, Self

from cpmpy.exceptions import NotSupportedError
from cpmpy.expressions.core import BoolVal, Expression
from cpmpy.expressions.utils import flatlist, is_any_list
from cpmpy.expressions.variables import NegBoolView, _NumVarImpl
from cpmpy.solvers.solver_interface import ExitStatus, SolverInterface, SolverStatus
from cpmpy.solvers.utils import SolverLookup
from cpmpy.transformations.decompose_global import decompose_in_tree, decompose_objective
from cpmpy.transformations.get_variables import get_variables
from cpmpy.transformations.normalize import toplevel_list
from cpmpy.transformations.safening import no_partial_functions, safen_objective

import trailbound as tb

from . import _expressions as ops


def _sharing(*arguments: Any, has_capacity: bool, is_optional: bool) -> tb.Expr:
    """CPMpy's arguments are starts, durations, [ends], [demands, capacity], [presences]."""
    starts, durations, *rest = arguments
    ones = [1] * len(starts)
    presences = rest.pop() if is_optional else ones
    capacity, demands = (rest.pop(), rest.pop()) if has_capacity else (None, ones)
    parts = zip(starts, durations, demands, presences, strict=True)
    tasks = [tb.Task(s, d, demand=h, present=p) for s, d, h, p in parts]
    ends = zip(tasks, rest[0], strict=True) if rest else ()
    return tb.all_of(
        tb.no_overlap(tasks) if capacity is None else tb.cumulative(tasks, capacity),
        [tb.Expr(task.present).implies(task.end == end) for task, end in ends],
    )


def _element(entries: Any, *indices: Any) -> tb.Expr:
    """In CPMpy an undefined entry counts even if it is not picked, as it does when times 0."""
    compound = [
        tree
        for tree in ops.trees_of(entries)
        if isinstance(tree, tuple) and tree[0] != ops.VARIABLE
    ]
    entry = tb.element(entries, *indices)
    return entry + 0 * ops.expression((ops.SUM, *compound)) if compound else entry


def _on_terms(op: Callable[..., Any]) -> Callable[..., Any]:
    return lambda first, *rest: op(tb.Expr(first), *rest)


_OPERATORS: dict[str, Callable[..., Any]] = {
    "==": _on_terms(operator.eq),
    "!=": _on_terms(operator.ne),
    "<": _on_terms(operator.lt),
    "<=": _on_terms(operator.le),
    ">": _on_terms(operator.gt),
    ">=": _on_terms(operator.ge),
    "-": _on_terms(operator.neg),
    "sub": _on_terms(operator.sub),
    "not": _on_terms(operator.invert),
    "->": _on_terms(tb.Expr.implies),
    "and": tb.all_of,
    "or": tb.any_of,
    "sum": tb.sum_of,
    "wsum": lambda weights, terms: tb.sum_of(map(operator.mul, weights, terms)),
}
# These are taken whole wherever they stand. CPMpy decomposes the others.
_GLOBALS: dict[str, Callable[..., Any]] = {
    "abs": _on_terms(abs),
    "mul": _on_terms(operator.mul),
    "pow": _on_terms(operator.pow),
    "div": lambda *both: ops.expression((ops.QUOTIENT, *ops.trees_of(both))),
    "mod": lambda *both: ops.expression((ops.REMAINDER, *ops.trees_of(both))),
    "min": tb.min_of,
    "max": tb.max_of,
    "element": _element,
    "nd_element": _element,
    "count": tb.count,
    "among": tb.count,
    "nvalue": tb.distinct,
    "indomain": _on_terms(tb.Expr.isin),
    "ite": lambda c, a, b: tb.all_of(tb.Expr(c).implies(a), tb.any_of(c, b)),
    "alldifferent": tb.all_different,
    "alldifferent_except_0": lambda items, free: tb.all_different(items, ignore=free),
    "alldifferent_except_n": lambda items, free: tb.all_different(items, ignore=free),
    "inverse": tb.inverse,
    "table": tb.allowed,
    "negative_table": tb.forbidden,
    "regular": tb.accepts,
    "circuit": lambda *successors: tb.circuit(successors),
    "no_overlap": functools.partial(_sharing, has_capacity=False, is_optional=False),
    "no_overlap_optional": functools.partial(_sharing, has_capacity=False, is_optional=True),
    "cumulative": functools.partial(_sharing, has_capacity=True, is_optional=False),
    "cumulative_optional": functools.partial(_sharing, has_capacity=True, is_optional=True),
}
_WITH_PLAIN_DATA = ("table", "negative_table", "regular")  # After their first argument.
_STATUSES = {
    "optimal": ExitStatus.OPTIMAL,
    "feasible": ExitStatus.FEASIBLE,
    "infeasible": ExitStatus.UNSATISFIABLE,
    "unknown": ExitStatus.UNKNOWN,
}


class CPM_trailbound(SolverInterface):  # type: ignore[misc,unused-ignore]
    """A CPMpy solver. Constraints may be added, and the objective replaced, between solves.

    The keywords of `solve` and `solveAll` that are not CPMpy's are those of `trailbound.solve`.
    """

    supported_global_constraints = supported_reified_global_constraints = frozenset(_GLOBALS)

    @staticmethod
    def supported() -> bool:
        return True

    @classmethod
    def version(cls) -> str:
        return tb.__version__

    def __init__(self, cpm_model: Any = None, subsolver: None = None) -> None:
        self._model = tb.Model()
        self._objective: Any = None
        self._hint: dict[tb.Var, int] = {}
        self._core: list[Any] | None = None
        super().__init__("trailbound", cpm_model, subsolver)

    @property
    def native_model(self) -> tb.Model:
        """The model that is solved. It minimises, so an objective to maximise is negated there."""
        return self._model

    def solver_var(self, cpm_var: Any) -> Any:
        """The Var for a CPMpy variable; an Expr for a negated one."""
        if isinstance(cpm_var, NegBoolView):
            return ~self.solver_var(cpm_var._bv)
        if not isinstance(cpm_var, _NumVarImpl):
            return int(cpm_var)
        if cpm_var.name not in self._varmap:
            values = range(cpm_var.lb, cpm_var.ub + 1)
            self._varmap[cpm_var.name] = self._model.add_variable(cpm_var.name, values)
        return self._varmap[cpm_var.name]

    def _term(self, given: Any) -> Any:
        if is_any_list(given):
            return [self._term(item) for item in given]
        if isinstance(given, BoolVal):
            return int(given.value())
        if isinstance(given, _NumVarImpl):
            return self.solver_var(given)
        if not isinstance(given, Expression):
            return ops.tree_of(given)
        make = _OPERATORS.get(given.name) or _GLOBALS.get(given.name)
        if make is None:
            raise NotSupportedError(f"trailbound does not take {given}")
        if given.name in _WITH_PLAIN_DATA:
            return make(self._term(given.args[0]), *given.args[1:])
        return make(*map(self._term, given.args))

    def transform(self, cpm_expr: Any) -> Any:
        """The constraints, with no global left that we lack. Nothing is flattened."""
        return decompose_in_tree(
            no_partial_functions(toplevel_list(cpm_expr)),
            supported=self.supported_global_constraints,
            supported_reified=self.supported_reified_global_constraints,
            csemap=self._csemap,
        )

    def add(self, cpm_expr: Any) -> Self:
        """Adds a constraint, or a list of them."""
        get_variables(cpm_expr, collect=self.user_vars)
        self._post(cpm_expr)
        return self

    __add__ = add

    def _post(self, constraints: Any) -> None:
        for constraint in toplevel_list(self.transform(constraints)):
            self._model.require(self._term(constraint))

    def objective(self, expr: Any, minimize: bool) -> None:
        """Sets the objective, in place of any before it."""
        if not isinstance(expr, Expression) and not hasattr(expr, "__index__"):
            raise NotSupportedError("trailbound takes an objective over integers")
        term = expr
        if isinstance(expr, Expression):
            get_variables(expr, collect=self.user_vars)
            term, safening = safen_objective(expr)
            whole = self.supported_reified_global_constraints
            term, definitions = decompose_objective(term, whole, whole, csemap=self._csemap)
            self._post(safening + definitions)
        term = self._term(term)
        if self._objective is not None:
            self._model.remove("objective")
            self._objective = None
        self._model.minimize(term, 1 if minimize else -1, "objective")
        self._objective = term

    def has_objective(self) -> bool:
        return self._objective is not None

    def solution_hint(self, cpm_vars: Any, vals: Any) -> None:
        """Values to start from, in place of any before. The search completes and repairs them."""
        self._hint = {}
        for x, value in zip(flatlist(cpm_vars), flatlist(vals), strict=True):
            if isinstance(x, NegBoolView):
                x, value = x._bv, value if value is None else not value
            if value is not None and x.lb <= value <= x.ub:
                self._hint[self.solver_var(x)] = int(value)

    def _start(self, time_limit: float | None, assumptions: Any) -> list[Any]:
        if time_limit is not None and time_limit <= 0:
            raise ValueError("Time limit must be positive")
        given: list[Any] = [] if assumptions is None else flatlist(list(assumptions))
        get_variables(given, collect=self.user_vars)
        self.solver_vars(sorted(self.user_vars, key=str))
        self.cpm_status = SolverStatus(self.name)
        self._core = None
        self._show(None)
        return given

    def _show(self, solution: tb.Solution | None) -> None:
        for x in self.user_vars:
            if solution is None:
                x._value = None
            else:
                value = solution[self._varmap[x.name]]
                x._value = bool(value) if x.is_bool() else value
        has_value = solution is not None and self._objective is not None
        self.objective_value_ = (
            solution[tb.Expr(self._objective)] if solution and has_value else None
        )

    def _finish(self, status: Any, seconds: float) -> None:
        self.cpm_status.exitstatus = status
        self.cpm_status.runtime = self.cpm_status.solve_time = seconds

    def solve(
        self,
        time_limit: float | None = None,
        assumptions: Any = None,
        display: Any = None,
        **options: Any,
    ) -> bool:
        """Whether there is a solution, in which the `assumptions`, Boolean variables, are true.

        `display` is shown at each better solution, as in `solveAll`.
        """
        given = self._start(time_limit, assumptions)

        def show(solution: tb.Solution, _: tb.Progress) -> None:
            self._show(solution)
            self.print_display(display)

        if display is not None:
            options["on_solution"] = show
        options.setdefault("start", self._hint or None)
        literals = [self.solver_var(literal) for literal in given]
        result = tb.solve(self._model, time_limit=time_limit, assumptions=literals, **options)
        is_satisfied = result.status == "optimal" and not self.has_objective()
        self._finish(_STATUSES["feasible" if is_satisfied else result.status], result.seconds)
        self._show(result.solution)
        if result.core is not None:
            self._core = [given[place] for place in result.core]
        return result.solution is not None

    def get_core(self) -> list[Any]:
        """After a solve that proved there is no solution: assumptions that are enough for that."""
        if self._core is None:
            raise tb.Error("there is a core only after a solve that proved there is no solution")
        return list(self._core)

    def solveAll(
        self,
        display: Any = None,
        time_limit: float | None = None,
        solution_limit: int | None = None,
        call_from_model: bool = False,
        assumptions: Any = None,
        **options: Any,
    ) -> int:
        """Counts the solutions, and shows `display` at each. With an objective, the optimal ones.

        The solver is left as it was.
        """
        started = time.monotonic()
        given = self._start(time_limit, assumptions)
        model, is_proved = self._model, True
        if self.has_objective():
            if not self.solve(time_limit, given, **options):
                return 0
            is_proved = self.cpm_status.exitstatus == ExitStatus.OPTIMAL
            model = model.copy()
            model.require(tb.Expr(self._objective) == self.objective_value_)
            if time_limit is not None:
                time_limit = max(0, time_limit - (time.monotonic() - started))
        literals = [self.solver_var(literal) for literal in given]
        over = [self._varmap[x.name] for x in self.user_vars]
        found = tb.solutions(model, over, time_limit=time_limit, assumptions=literals, **options)
        count = 0
        while count != solution_limit and (solution := next(found, None)):
            count += 1
            self._show(solution)
            self.print_display(display)
        if found.complete and is_proved and count != solution_limit:
            status = "optimal" if count else "infeasible"
        else:
            status = "feasible" if count else "unknown"
        self._finish(_STATUSES[status], time.monotonic() - started)
        return count


def _register() -> None:
    """CPMpy has no registry, but finds every solver in this one list."""
    others = [entry for entry in SolverLookup.base_solvers() if entry[0] != "trailbound"]
    lookup: Any = SolverLookup
    lookup.base_solvers = classmethod(lambda _: [*others, ("trailbound", CPM_trailbound)])


_register()
