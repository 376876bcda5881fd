"""NumPy arrays of variables and expressions. Only what needs NumPy imports this module."""

import operator
from collections.abc import Callable
from typing import Any

import numpy as np

from ._aggregates import all_of, any_of, if_else, max_of, min_of, sum_of
from ._expressions import Algebra, Expr
from ._indexing import holds_objects, indexed
from ._labels import Labels, aligned, as_pandas, in_order, labels_of
from ._numbers import listed, refuse_masked


def _negated(condition: Any) -> Any:
    """Python's own ~False is -1."""
    return not condition if isinstance(condition, bool) else ~Expr(condition)


_COMPARISONS = {
    np.equal: operator.eq,
    np.not_equal: operator.ne,
    np.less: operator.lt,
    np.less_equal: operator.le,
    np.greater: operator.gt,
    np.greater_equal: operator.ge,
}
# NumPy's own loops over objects would ask for a truth value.
_OF_MANY = {
    np.add: sum_of,
    np.minimum: min_of,
    np.maximum: max_of,
    np.logical_and: all_of,
    np.logical_or: any_of,
}
_ELEMENTWISE: dict[Any, Callable[..., Any]] = {
    **_COMPARISONS,
    **{ufunc: function for ufunc, function in _OF_MANY.items() if ufunc is not np.add},
    np.logical_not: _negated,
    np.invert: _negated,
    np.logical_xor: lambda a, b: Expr(a) ^ b,
}


def _plain(given: Any) -> Any:
    """As an array of Python's objects, in which NumPy sees no expression and no Array."""
    if isinstance(given, Algebra):
        box = np.empty((), object)
        box[()] = given
        return box
    refuse_masked(given)
    # Left to itself, NumPy would turn the numbers in a list with names into text.
    entries = np.asarray(given, object if isinstance(given, list | tuple) else None)
    if entries.dtype.kind == "f" and entries.dtype.itemsize < 8:
        entries = entries.astype(str).astype(float)  # The 32-bit 0.1 means 0.1.
    return entries.astype(object, copy=False)


def _wrapped(result: Any, labels: Labels | None = None) -> Any:
    if not isinstance(result, np.ndarray):
        return result
    if not result.ndim:
        return result[()]
    made = result.view(Array)
    if labels and len(labels) == made.ndim:
        pairs = zip(labels, made.shape, strict=True)
        fitting = tuple(own if own is not None and len(own) == n else None for own, n in pairs)
        made._labels = fitting if any(own is not None for own in fitting) else None
    return made


def _each(function: Callable[..., Any], inputs: Any, **options: Any) -> Any:
    """Applies a ufunc entry by entry, matching labels."""
    operands, labels = aligned(list(map(_plain, inputs)), list(map(labels_of, inputs)))
    return _wrapped(function(*operands, **options), labels)


def _product(left: Any, right: Any, options: dict[str, Any]) -> Any:
    """left @ right, matching labels."""
    a, b = _plain(left), _plain(right)
    rows, columns = labels_of(left) or (None,) * a.ndim, labels_of(right) or (None,) * b.ndim
    if a.ndim and b.ndim:
        inner = max(b.ndim - 2, 0)
        b = in_order(b, inner, columns[inner], rows[-1])
    return _wrapped(np.matmul(a, b, **options), rows[:-1] + columns[1:] if b.ndim <= 2 else None)


def _reduce(function: Callable[..., Expr], given: Any, options: dict[str, Any]) -> Any:
    items, axis = _plain(given), options.get("axis", 0)
    axes = list(range(items.ndim)) if axis is None else np.atleast_1d(axis).tolist()
    moved = np.moveaxis(items, axes, range(items.ndim - len(axes), items.ndim))
    result = np.empty(moved.shape[: items.ndim - len(axes)], object)
    first = [] if options.get("initial") is None else [options["initial"]]
    for place in np.ndindex(result.shape):
        result[place] = function(first, moved[place])
    if options.get("keepdims"):
        return _wrapped(np.expand_dims(result, axes), labels_of(given))
    gone = {axis % items.ndim for axis in axes}
    return _wrapped(result, tuple(o for a, o in enumerate(labels_of(given) or ()) if a not in gone))


def apply_ufunc(ufunc: Any, method: str, inputs: tuple[Any, ...], options: dict[str, Any]) -> Any:
    if "out" in options:
        options["out"] = tuple(np.asarray(target) for target in options["out"])
    if method == "reduce" and ufunc in _OF_MANY:
        if "out" in options or options.get("where", True) is not True:
            raise TypeError("a reduction of expressions takes neither out nor where")
        return _reduce(_OF_MANY[ufunc], inputs[0], options)
    if ufunc is np.matmul:
        return _product(inputs[0], inputs[1], options)
    if ufunc in _ELEMENTWISE:
        options.pop("dtype", None)
        ufunc = np.frompyfunc(_ELEMENTWISE[ufunc], ufunc.nin, 1)
    if method == "__call__":
        return _each(ufunc, inputs, **options)
    return _wrapped(getattr(ufunc, method)(*map(_plain, inputs), **options))


class _ByLabel:
    def __init__(self, frame: Any) -> None:
        self._frame = frame

    def __getitem__(self, key: Any) -> Any:
        found = self._frame.loc[key]
        return array(found) if labels_of(found) else found


class Array(np.ndarray[Any, Any]):
    """A NumPy array of variables, expressions or numbers, on which operators give expressions.

    That includes comparisons, `@`, `sum`, `min`, `max`, `any`, `all` and `np.where`. A variable or
    an expression may stand as an index, and then means what its value would.

    One that is made from pandas objects has their labels. Operators match entries by them, `loc`
    picks by them, and a solution gives its values with them.
    """

    _labels: Labels | None = None  # Set on the instance. A view starts with none.
    # So that pandas leaves an operator to us.
    __array_priority__ = __pandas_priority__ = 5000  # type: ignore[assignment,unused-ignore]

    def __array_ufunc__(self, ufunc: Any, method: str, *inputs: Any, **options: Any) -> Any:
        return apply_ufunc(ufunc, method, inputs, options)

    def __array_function__(self, function: Any, types: Any, args: Any, kwargs: Any) -> Any:
        if function is np.where and len(args) == 3:
            return _each(np.frompyfunc(if_else, 3, 1), args)
        if function is np.isin and len(args) == 2 and not kwargs:
            return self.isin(args[1]) if args[0] is self else array(args[0]).isin(args[1])
        result = super().__array_function__(function, types, args, kwargs)
        if isinstance(result, np.ndarray) and result.dtype == object:
            return _wrapped(result)
        return result

    def __getitem__(self, key: Any) -> Any:
        keys = key if isinstance(key, tuple) else (key,)
        if any(map(holds_objects, keys)):
            return _wrapped(indexed(np.asarray(self), keys))
        found = super().__getitem__(key)
        if self._labels is None or not all(type(k) in (int, slice) for k in keys):
            return found
        # Only a whole axis keeps its labels, so that a[1:] - a[:-1] goes by place.
        pairs = zip(self._labels, keys + (slice(None),) * self.ndim, strict=False)
        kept = [own if k == slice(None) else None for own, k in pairs if type(k) is slice]
        return _wrapped(found, tuple(kept))

    # Older versions of NumPy answer these two without a ufunc when they meet a string.
    def __eq__(self, other: Any) -> Any:
        return apply_ufunc(np.equal, "__call__", (self, other), {})

    def __ne__(self, other: Any) -> Any:
        return apply_ufunc(np.not_equal, "__call__", (self, other), {})

    def copy(self, order: Any = "C") -> Any:
        """A copy, with the labels."""
        return _wrapped(super().copy(order), self._labels)

    @property
    def T(self) -> Any:
        """The transpose."""
        return _wrapped(self.transpose(), self._labels and self._labels[::-1])

    @property
    def loc(self) -> _ByLabel:
        """Picks entries by label, as in pandas."""
        if self._labels is None:
            raise AttributeError("this array has no labels")
        return _ByLabel(as_pandas(np.asarray(self), self._labels))

    def implies(self, consequence: Any) -> Any:
        """For each entry, the condition that its consequence holds wherever it does."""
        return self._each(Algebra.implies, consequence)

    def between(self, low: Any, high: Any) -> Any:
        """For each entry, the condition low <= entry <= high."""
        return self._each(Algebra.between, low, high)

    def isin(self, values: Any) -> Any:
        """For each entry, the condition that it is one of the values."""
        wanted = values if isinstance(values, range) else listed(values)
        return self._each(lambda entry: entry.isin(wanted))

    def _each(self, method: Callable[..., Expr], *others: Any) -> Any:
        each = np.frompyfunc(lambda a, *rest: method(Expr(a), *rest), 1 + len(others), 1)
        return _each(each, (self, *others))


def array(items: Any, labels: Labels | None = None) -> Array:
    entries = _plain(items).copy()
    # NumPy's own scalars wrap round, and add truth values as "or".
    if any(issubclass(kind, np.integer | np.bool_) for kind in set(map(type, entries.flat))):
        for place, item in np.ndenumerate(entries):
            entries[place] = item.item() if isinstance(item, np.integer | np.bool_) else item
    made: Array = (
        _wrapped(entries, labels or labels_of(items)) if entries.ndim else entries.view(Array)
    )
    return made


def spread(numbers: Any, like: Any) -> Any:
    (_, matched), _ = aligned(
        [_plain(like), _plain(numbers)], [labels_of(like), labels_of(numbers)]
    )
    if matched.ndim == 1 and matched.size == like.size:
        return matched
    return np.broadcast_to(matched, like.shape)


def with_labels(values: Any, like: Any) -> Any:
    """A solution's values of the array or pandas object `like`."""
    numbers, labels = np.array(values, "int64").reshape(like.shape), labels_of(like)
    return as_pandas(numbers, labels) if labels else numbers
