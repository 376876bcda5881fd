"""The ways into _arrays.py, which is imported only on first use, since NumPy is optional."""

from typing import TYPE_CHECKING, Any

from ._expressions import Algebra
from ._numbers import is_pandas

if TYPE_CHECKING:
    from ._arrays import Array


def array(items: Any, *, labels: Any = None) -> "Array":
    """A NumPy array of variables, expressions or numbers, on which operators give expressions.

    It keeps a pandas object's labels, or takes a pandas Index as `labels`.
    """
    from . import _arrays

    return _arrays.array(items, (labels,) if is_pandas(labels) else None)


def spread(numbers: Any, like: Any) -> Any:
    """One number for each entry of `like`, if that is an array: matched by label, and broadcast."""
    if not getattr(like, "ndim", 0):
        return numbers
    from . import _arrays

    return _arrays.spread(numbers, like)


def _apply_ufunc(_: Algebra, ufunc: Any, method: str, *inputs: Any, **options: Any) -> Any:
    from . import _arrays

    return _arrays.apply_ufunc(ufunc, method, inputs, options)


# An expression that meets a NumPy array gives an Array, which is built on expressions.
Algebra.__array_ufunc__ = _apply_ufunc  # type: ignore[attr-defined]
