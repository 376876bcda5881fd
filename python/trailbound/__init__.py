"""Finds and proves the cheapest assignment of a weighted constraint network.

>>> import trailbound as tb
>>> model = tb.Model()
>>> xs = [model.add_variable(name, range(2)) for name in "abc"]
>>> model.add(tb.AllDifferent(xs, weight=5))
>>> tb.solve(model).cost
5
"""

from . import _core
from ._aggregates import (
    all_different,
    all_of,
    any_of,
    circuit,
    count,
    distinct,
    if_else,
    max_of,
    min_of,
    sum_of,
)
from ._core import Error
from ._engine import Engine
from ._expressions import Expr
from ._functions import (
    AllDifferent,
    Among,
    Cardinality,
    CostFunction,
    Count,
    Cumulative,
    Custom,
    DistinctValues,
    Extremum,
    Grammar,
    Linear,
    Regular,
    Same,
    SparseTable,
    Sum,
    Table,
    VariableCardinality,
)
from ._lookup import element
from ._model import Evaluation, FunctionInfo, Model
from ._numpy import array
from ._over_integers import (
    Activity,
    Arithmetic,
    Capacity,
    Circuit,
    Clause,
    Comparison,
    Element,
    NoOverlap,
    Operand,
)
from ._patterns import accepts, allowed, bin_packing, forbidden, inverse, loads, priced, runs
from ._propagator import Propagation, Propagator
from ._report import RuleReport, report_rules
from ._routes import Routes
from ._scheduling import Task, alternatives, cumulative, no_overlap
from ._several import Solutions, best_solutions, pareto_front, solutions
from ._solution import Solution, Violation
from ._solve import (
    Interrupted,
    MethodChoice,
    Node,
    Options,
    Parameter,
    Progress,
    Result,
    enumerate_solutions,
    explain_conflict,
    find_conflict,
    list_parameters,
    root_bound,
    solve,
)
from ._types import FORBIDDEN, Condition, Cost, ModelWarning, Value, Var

__version__: str = _core.version()

__all__ = [
    "FORBIDDEN",
    "Activity",
    "AllDifferent",
    "Among",
    "Arithmetic",
    "Capacity",
    "Cardinality",
    "Circuit",
    "Clause",
    "Comparison",
    "Condition",
    "Cost",
    "CostFunction",
    "Count",
    "Cumulative",
    "Custom",
    "DistinctValues",
    "Element",
    "Engine",
    "Error",
    "Evaluation",
    "Expr",
    "Extremum",
    "FunctionInfo",
    "Grammar",
    "Interrupted",
    "Linear",
    "MethodChoice",
    "Model",
    "ModelWarning",
    "NoOverlap",
    "Node",
    "Operand",
    "Options",
    "Parameter",
    "Progress",
    "Propagation",
    "Propagator",
    "Regular",
    "Result",
    "Routes",
    "RuleReport",
    "Same",
    "Solution",
    "Solutions",
    "SparseTable",
    "Sum",
    "Table",
    "Task",
    "Value",
    "Var",
    "VariableCardinality",
    "Violation",
    "accepts",
    "all_different",
    "all_of",
    "allowed",
    "alternatives",
    "any_of",
    "array",
    "best_solutions",
    "bin_packing",
    "circuit",
    "count",
    "cumulative",
    "distinct",
    "element",
    "enumerate_solutions",
    "explain_conflict",
    "find_conflict",
    "forbidden",
    "if_else",
    "inverse",
    "list_parameters",
    "loads",
    "max_of",
    "min_of",
    "no_overlap",
    "pareto_front",
    "priced",
    "report_rules",
    "root_bound",
    "runs",
    "solutions",
    "solve",
    "sum_of",
]
