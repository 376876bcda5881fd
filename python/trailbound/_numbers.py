"""Reads other people's numbers and containers exactly, or refuses them.

The native module handles plain ints, floats and lists itself, and calls these for all else.
"""

import itertools
import math
import sys
from collections.abc import Iterable, Mapping, Sized
from decimal import Decimal
from fractions import Fraction
from typing import Any, TypeVar

from . import _core
from ._core import Error

T = TypeVar("T")


def refuse_masked(given: object) -> None:
    masked_arrays = sys.modules.get("numpy.ma")
    if masked_arrays and masked_arrays.is_masked(given):
        raise Error("an entry is masked; say what it stands for, as with .filled(FORBIDDEN)")


def is_pandas(given: object) -> bool:
    """Whether it is a Series, a DataFrame or an Index."""
    pandas = sys.modules.get("pandas")
    return bool(pandas and isinstance(given, pandas.Series | pandas.DataFrame | pandas.Index))


def whole(number: Any) -> int:
    """The number, which must be a whole one."""
    refuse_masked(number)
    try:
        if int(number) == number:
            return int(number)
    except (TypeError, ValueError, ArithmeticError):
        pass
    if hasattr(type(number), "__index__") and not hasattr(number, "dtype"):
        return int(number)
    raise TypeError(f"{number!r} is not an integer")


def cost_text(number: Any, decimals: int) -> str:
    """The digits of a cost."""
    refuse_masked(number)
    if getattr(number, "ndim", None) == 0:
        number = number[()]
    if not hasattr(number, "as_integer_ratio"):
        return str(int(number)) if int(number) == number else f"{float(number):.15g}"
    try:
        exact = Fraction(*number.as_integer_ratio())
    except (OverflowError, ValueError):
        return str(float(number))
    if (exact * 10**decimals).denominator != 1:
        if isinstance(number, float):
            return f"{number:.15g}"
        if hasattr(number, "dtype"):
            return str(number)  # The 32-bit 0.1 means 0.1, and not 0.100000001490116.
    if isinstance(number, Decimal):
        return str(number)
    # One more digit marks a fraction that goes on.
    digits, rest = divmod(abs(exact) * 10**18, 1)
    return f"{'-' if exact < 0 else ''}{digits}{int(rest > 0)}e-19"


def listed(items: Iterable[T], limit: int = _core.MAX_EXPANSION) -> list[T]:
    """The items of a list or the like. A long range or an endless generator is never listed."""
    if type(items) in (list, tuple) and len(plain := list(items)) <= limit:
        return plain
    if isinstance(items, Mapping):
        raise TypeError("a list is needed, and a dict would be read as its keys")
    refuse_masked(items)
    some: Any = items
    if hasattr(some, "columns") and hasattr(some, "to_numpy"):  # Its rows, and not those labels.
        some = some.to_numpy()
    if isinstance(some, range):
        some = some[: limit + 1]
    elif not isinstance(some, Sized):
        some = list(itertools.islice(some, limit + 1))
    if len(some) > limit:
        raise Error(f"there are more values than the limit of {limit}")
    is_integer_array = getattr(getattr(some, "dtype", None), "kind", None) in ("i", "u")
    return list(some.tolist() if is_integer_array else some)


def table(costs: Any, sizes: list[int], decimals: int) -> Any:
    """A table's costs, with an array turned into nested lists."""
    if isinstance(costs, Mapping):
        raise TypeError("a Table takes lists or an array; for a dict, use SparseTable")
    if not hasattr(costs, "__array__"):
        return costs
    refuse_masked(costs)
    array = costs.__array__()
    if array.ndim != 1 and list(array.shape) != sizes:
        raise Error(f"an axis of the table does not match: {array.shape} for {tuple(sizes)} values")
    if array.size != math.prod(sizes):
        raise Error(f"the table has {array.size} costs for {math.prod(sizes)} tuples")
    if array.size > _core.MAX_TABLE_SIZE:
        raise Error(f"the table has more costs than the limit of {_core.MAX_TABLE_SIZE}")
    if array.dtype.kind == "f" and array.dtype.itemsize < 8:
        # As in cost_text. A binary fraction has as many decimals as it has binary places.
        narrow, array = array, array.astype("float64")
        inexact = (array * 2**decimals).round() != array * 2**decimals
        array[inexact] = narrow[inexact].astype("str").astype("float64")
    return array.tolist()
