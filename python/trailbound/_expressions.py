"""Expressions over variables. Building one only records it; a model checks it when it is given.

An expression holds a tree of plain tuples, which python/native/expressions.cc reads.
"""

from __future__ import annotations

import numbers
from collections.abc import Iterable
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property
from typing import TYPE_CHECKING, Any, TypeAlias

from . import _core
from ._numbers import cost_text, listed, whole

# In the order of api/expressions/program.h.
(
    VARIABLE, SUM, DIFFERENCE, PRODUCT, QUOTIENT, REMAINDER, FLOOR_QUOTIENT, MODULO, POWER,
    ABSOLUTE, MINIMUM, MAXIMUM, ELEMENT, IF_ELSE, DISTINCT, MISS, EQUAL, NOT_EQUAL, LESS, AT_MOST,
    BETWEEN, IN, NOT, ALL, ANY, IMPLIES, ALL_DIFFERENT, CIRCUIT, SUBCIRCUIT, NO_OVERLAP, CUMULATIVE,
    ALL_DIFFERENT_EXCEPT, IS_ROW, ACCEPTS, WHICH_ROW, LOOKUP, FROM_END, DISTINCT_ROWS, ARRAY,
) = range(1, 40)  # fmt: skip

Tree: TypeAlias = Any

_new = object.__new__


@dataclass(frozen=True, eq=False)
class Constants:
    """An array in a tree. The library reads it once, and all its uses share that."""

    items: list[Tree]
    shape: tuple[int, ...]

    @cached_property
    def native(self) -> _core.Array:
        return _core.Array(tuple(self.items), self.shape)

    def __reduce__(self) -> tuple[Any, ...]:
        return Constants, (self.items, self.shape)


def is_condition(tree: Tree) -> bool:
    return isinstance(tree, tuple) and bool(EQUAL <= tree[0] <= ACCEPTS)


def tree_of(term: Any) -> Tree:
    if isinstance(term, Algebra):
        return term._tree
    if isinstance(term, int | str):
        return term
    if isinstance(term, float):
        return int(term) if term.is_integer() else float(term)
    try:
        return whole(term)
    except TypeError:
        if not isinstance(term, numbers.Real | Decimal):
            raise TypeError(f"{term!r} is neither a number nor an expression") from None
    return Decimal(cost_text(term, 0))


def expression(tree: Tree) -> Expr:
    made = _new(Expr)
    made._tree = tree
    return made


def _binary(op: int, *, reflected: bool = False) -> Any:
    """An operator. It is called once for each term of a model, so it calls little itself."""

    def apply(self: Algebra, other: Any) -> Any:
        if type(other) is not int:
            if isinstance(other, Algebra):
                other = other._tree
            elif getattr(other, "ndim", 0):
                return NotImplemented
            else:
                other = tree_of(other)
        made = _new(Expr)
        made._tree = (op, other, self._tree) if reflected else (op, self._tree, other)
        return made

    return apply


class Algebra:
    """The operators that variables and expressions share.

    `+ - * // % **`, `abs` and the comparisons are as for Python's integers. A condition is an
    expression whose values are 0 and 1; `& | ^ ~` are its and, or, exclusive or, and not.
    """

    __slots__ = ()

    if TYPE_CHECKING:

        @property
        def _tree(self) -> Tree: ...
        def __add__(self, other: Term | float) -> Expr: ...
        def __sub__(self, other: Term | float) -> Expr: ...
        def __mul__(self, other: Term | float) -> Expr: ...
        def __floordiv__(self, other: Term) -> Expr: ...
        def __mod__(self, other: Term) -> Expr: ...
        def __pow__(self, other: Term) -> Expr: ...
        def __and__(self, other: Term) -> Expr: ...
        def __or__(self, other: Term) -> Expr: ...
        def __xor__(self, other: Term) -> Expr: ...
        def __radd__(self, other: float) -> Expr: ...
        def __rsub__(self, other: float) -> Expr: ...
        def __rmul__(self, other: float) -> Expr: ...
        def __rfloordiv__(self, other: int) -> Expr: ...
        def __rmod__(self, other: int) -> Expr: ...
        def __rpow__(self, other: int) -> Expr: ...
        def __rand__(self, other: int) -> Expr: ...
        def __ror__(self, other: int) -> Expr: ...
        def __rxor__(self, other: int) -> Expr: ...
        def __lt__(self, other: Term) -> Expr: ...
        def __le__(self, other: Term) -> Expr: ...
        def __gt__(self, other: Term) -> Expr: ...
        def __ge__(self, other: Term) -> Expr: ...
        def __eq__(self, other: object) -> Expr: ...  # type: ignore[override]
        def __ne__(self, other: object) -> Expr: ...  # type: ignore[override]

    else:
        __add__, __radd__ = _binary(SUM), _binary(SUM, reflected=True)
        __sub__, __rsub__ = _binary(DIFFERENCE), _binary(DIFFERENCE, reflected=True)
        __mul__, __rmul__ = _binary(PRODUCT), _binary(PRODUCT, reflected=True)
        __floordiv__ = _binary(FLOOR_QUOTIENT)
        __rfloordiv__ = _binary(FLOOR_QUOTIENT, reflected=True)
        __mod__, __rmod__ = _binary(MODULO), _binary(MODULO, reflected=True)
        __pow__, __rpow__ = _binary(POWER), _binary(POWER, reflected=True)
        __and__, __rand__ = _binary(ALL), _binary(ALL, reflected=True)
        __or__, __ror__ = _binary(ANY), _binary(ANY, reflected=True)
        __lt__, __gt__ = _binary(LESS), _binary(LESS, reflected=True)
        __le__, __ge__ = _binary(AT_MOST), _binary(AT_MOST, reflected=True)
        __eq__, __ne__ = _binary(EQUAL), _binary(NOT_EQUAL)

        def __xor__(self, other):
            if getattr(other, "ndim", 0):
                return NotImplemented
            return expression((NOT_EQUAL, (NOT, self._tree), (NOT, tree_of(other))))

        __rxor__ = __xor__

    def __bool__(self) -> bool:
        raise TypeError(
            "a variable or an expression has no truth value before it is solved: write & | ~ for "
            "and, or, not; x.between(a, b) or (a < x) & (x < b) for a chain; x.isin(...) for in; "
            "tb.min_of, max_of, any_of, all_of, count or if_else for Python's own; tb.array(...) "
            "for np.array; and key=lambda x: x.index to sort variables"
        )

    def __truediv__(self, other: object) -> Expr:
        raise TypeError("expressions are over integers: use //, or multiply a cost by a decimal")

    def __neg__(self) -> Expr:
        return expression((PRODUCT, -1, self._tree))

    def __pos__(self) -> Expr:
        return expression(self._tree)

    def __abs__(self) -> Expr:
        return expression((ABSOLUTE, self._tree))

    def __invert__(self) -> Expr:
        return expression((NOT, self._tree))

    def implies(self, consequence: Term) -> Expr:
        """The condition that `consequence` holds wherever this one does."""
        return expression((IMPLIES, self._tree, tree_of(consequence)))

    def between(self, low: Term, high: Term) -> Expr:
        """The condition low <= self <= high."""
        return expression((BETWEEN, self._tree, tree_of(low), tree_of(high)))

    def isin(self, values: Iterable[Term]) -> Expr:
        """The condition that this is one of the values."""
        if isinstance(values, range) and values.step == 1:
            return self.between(values.start, values.stop - 1)
        return expression((IN, self._tree, *single_trees_of(values)))


Term: TypeAlias = Algebra | int | str
"""An expression, a variable, an integer, or the name of a value."""


class Expr(Algebra):
    """An integer that depends on variables. It is immutable, and has no truth value."""

    __slots__ = ("_tree",)
    _tree: Tree
    __hash__ = object.__hash__

    def __init__(self, term: Term = 0) -> None:
        self._tree = tree_of(term)

    def __repr__(self) -> str:
        return f"<Expr {_text(self._tree, depth=4)}>"


class SelfComparison(Expr):
    """A variable compared with itself. That alone has a truth value, so that it can be a key."""

    __slots__ = ()

    def __bool__(self) -> bool:
        return self._tree[0] in (EQUAL, AT_MOST)


def trees_of(items: Any) -> list[Tree]:
    """Of one term, or of all the terms in a list, an array, a generator, or any nesting of them."""
    if isinstance(items, Algebra | int | str) or not hasattr(items, "__iter__"):
        return [tree_of(items)]
    if hasattr(items, "ravel"):
        items = items.ravel()
    trees = []
    for item in listed(items):
        if isinstance(item, Algebra):
            trees.append(item._tree)
        elif isinstance(item, int):
            trees.append(item)
        else:
            trees += trees_of(item)
    return trees


def single_trees_of(items: Any) -> list[Tree]:
    """The same, where a tuple among the items might be meant as one value."""
    if isinstance(items, Algebra | int | str) or not hasattr(items, "__iter__"):
        return [tree_of(items)]
    trees = []
    for item in listed(items):
        if isinstance(item, int):
            trees.append(item)
        elif isinstance(item, Algebra):
            trees.append(item._tree)
        elif isinstance(item, tuple):
            raise TypeError(f"single values are needed, not {item!r}; for tuples, see tb.allowed")
        else:
            trees += single_trees_of(item)
    return trees


_INFIX = {SUM: "+", DIFFERENCE: "-", PRODUCT: "*", FLOOR_QUOTIENT: "//", MODULO: "%", POWER: "**"}
_INFIX |= {EQUAL: "==", NOT_EQUAL: "!=", LESS: "<", AT_MOST: "<=", ALL: "&", ANY: "|"}
_CALLS = {QUOTIENT: "quotient", REMAINDER: "remainder", ABSOLUTE: "abs", MINIMUM: "min_of"}
_CALLS |= {MAXIMUM: "max_of", ELEMENT: "element", IF_ELSE: "if_else", DISTINCT: "distinct"}
_CALLS |= {BETWEEN: "between", IN: "isin", NOT: "~", IMPLIES: "implies", CUMULATIVE: "cumulative"}
_CALLS |= {ALL_DIFFERENT: "all_different", CIRCUIT: "circuit", SUBCIRCUIT: "circuit"}
_CALLS |= {NO_OVERLAP: "no_overlap", ALL_DIFFERENT_EXCEPT: "all_different", IS_ROW: "allowed"}
_CALLS |= {ACCEPTS: "accepts", WHICH_ROW: "row", LOOKUP: "element", DISTINCT_ROWS: "distinct"}


def _text(tree: Tree, depth: int) -> str:
    if not isinstance(tree, tuple):
        return repr(tree)
    if tree[0] == VARIABLE:
        return str(tree[3] or f"Var({tree[1]})")
    if tree[0] == ARRAY:
        return f"<{' by '.join(map(str, tree[1].shape))} constants>"
    if tree[0] == FROM_END:
        return _text(tree[1], depth)
    if depth == 0:
        return "..."
    parts = [_text(part, depth - 1) for part in tree[1:6]] + ["..."] * (len(tree) > 6)
    if tree[0] in _INFIX:
        return f"({f' {_INFIX[tree[0]]} '.join(parts)})"
    return f"{_CALLS[tree[0]]}({', '.join(parts)})"
