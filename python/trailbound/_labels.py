"""The pandas labels of an array's axes. pandas is used only once the caller has given some."""

import sys
from collections.abc import Sequence
from typing import Any, TypeAlias

import numpy as np

from ._numbers import is_pandas

Labels: TypeAlias = tuple[Any, ...]
"""For each axis, a pandas Index or None."""


def labels_of(given: Any) -> Labels | None:
    if is_pandas(given):
        return tuple(given.axes) if hasattr(given, "axes") else None
    return getattr(given, "_labels", None)


def in_order(values: Any, axis: int, own: Any, wanted: Any) -> Any:
    """The values along an axis with its `own` labels, in the order of the `wanted` ones."""
    if own is None or wanted is None or len(own) != len(wanted) or own.equals(wanted):
        return values
    if own.is_unique and wanted.is_unique and (places := own.get_indexer(wanted)).min() >= 0:
        return values.take(places, axis)
    if any(list(labels) == list(range(len(labels))) for labels in (own, wanted)):
        return values  # Those are the labels of what was given none.
    raise ValueError(f"the labels {list(own[:5])} do not match {list(wanted[:5])}")


def aligned(
    operands: Sequence[Any], labels: Sequence[Labels | None]
) -> tuple[list[Any], Labels | None]:
    """The operands, with each axis in the order of the first that labels it; and those labels."""
    if not any(labels):
        return list(operands), None
    common: list[Any] = [None] * max(operand.ndim for operand in operands)
    ordered = []
    for operand, own in zip(operands, labels, strict=True):
        for axis, index in enumerate(own or (), -operand.ndim):
            if common[axis] is None or len(common[axis]) == 1:
                common[axis] = index
            operand = in_order(operand, axis, index, common[axis])
        ordered.append(operand)
    return ordered, tuple(common)


def as_pandas(values: Any, labels: Labels) -> Any:
    """A DataFrame for two axes, and otherwise a Series."""
    pandas = sys.modules["pandas"]
    axes = [range(n) if own is None else own for own, n in zip(labels, values.shape, strict=True)]
    if values.ndim == 2:
        return pandas.DataFrame(values, *axes, dtype=values.dtype, copy=False)
    index = axes[0] if values.ndim == 1 else pandas.MultiIndex.from_product(axes)
    return pandas.Series(np.ravel(values), index, dtype=values.dtype, copy=False)
