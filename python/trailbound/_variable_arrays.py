"""The names and domains of an array of variables."""

import itertools
from typing import Any

import numpy as np

from . import _core
from ._labels import Labels, aligned, labels_of
from ._numbers import is_pandas, listed


def axes_of(shape: Any) -> tuple[tuple[int, ...], Labels]:
    """Of a size, a pandas Index, a tuple of those, or a pandas object to take the axes from."""
    axes = labels_of(shape) or (shape if np.iterable(shape) and not is_pandas(shape) else [shape])
    labels = tuple(axis if is_pandas(axis) else None for axis in axes)
    if not all(own is None or getattr(own, "is_unique", False) for own in labels):
        raise _core.Error("a label of an axis is there twice")
    if any(hasattr(own, "axes") for own in labels):
        raise TypeError("an axis is a size or a pandas Index; for a column, give pd.Index(column)")
    return tuple(len(axis) if is_pandas(axis) else axis for axis in axes), labels


def names_of(name: str, sizes: tuple[int, ...], labels: Labels) -> list[str]:
    axes = [range(size) if own is None else own for size, own in zip(sizes, labels, strict=True)]
    words = [list(map(str, axis)) for axis in axes]
    return [name and f"{name}[{','.join(at)}]" for at in itertools.product(*words)]


def _nested(values: Any) -> Any:
    """An array of domains, which has no axis if the values are one domain."""
    items = values if isinstance(values, range) else listed(values, _core.MAX_DOMAIN_SIZE)
    if not items:
        raise _core.Error("a variable needs at least one value")
    if hasattr(items[0], "__iter__") and not isinstance(items[0], str):
        return np.stack([_nested(item) for item in items])
    box = np.empty((), object)
    box[()] = items
    return box


def domains_of(values: Any, sizes: tuple[int, ...], labels: Labels) -> Any:
    """One for each variable, in order."""
    domains = _nested(values)
    if (own := labels_of(values)) and len(own) == domains.ndim:
        (_, domains), _ = aligned([np.broadcast_to(0, sizes), domains], [labels, own])
    try:
        return np.broadcast_to(domains, sizes).flat
    except ValueError:
        raise _core.Error(f"{domains.shape} domains do not fit {sizes} variables") from None
