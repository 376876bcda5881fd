"""Indexing an array by expressions, exactly as NumPy would by their values."""

from typing import Any

import numpy as np

from . import _expressions as ops
from ._expressions import Algebra, Expr, expression, tree_of
from ._lookup import entry_tree


def holds_objects(index: Any) -> bool:
    """Whether NumPy cannot take the index as it is."""
    if type(index) in (int, slice):
        return False
    is_listed = isinstance(index, list | tuple) or hasattr(index, "ndim")
    return isinstance(index, Algebra) or (is_listed and np.asarray(index).dtype == object)


def _index_tree(index: Any, size: int) -> ops.Tree:
    tree = tree_of(index)
    if isinstance(tree, bool) or ops.is_condition(tree):
        raise TypeError(
            "a condition cannot be a mask, since how many entries it picks is not known: write "
            "np.where(condition, a, 0), or a[1 * condition] to mean the index 0 or 1"
        )
    return ops.FROM_END, tree, size


def _entry(entries: Any, indices: Any) -> Expr:
    return expression(entry_tree(entries, list(map(_index_tree, indices, entries.shape))))


def _known(index: Any) -> Any:
    """As integers or a mask if it holds no expression, and otherwise as an array of objects."""
    if not holds_objects(index):
        return index
    objects = np.array(index, dtype=object)
    if any(isinstance(item, Algebra) for item in objects.flat):
        return objects
    return np.array(objects.tolist(), None if objects.size else int)


def _axes_taken(index: Any) -> int:
    if index is None or index is ...:
        return 0
    return np.ndim(index) if np.asarray(index).dtype == bool else 1


def indexed(source: Any, keys: tuple[Any, ...]) -> Any:
    """source[keys], for a plain array of objects."""
    if len(keys) == source.ndim and all(isinstance(k, Algebra) or type(k) is int for k in keys):
        indices = [k for k in keys if isinstance(k, Algebra)]
        fixed = tuple(slice(None) if isinstance(k, Algebra) else k for k in keys)
        return _entry(source[fixed], indices)

    # NumPy indexes by the places of the expressions, and so tells which meet in each cell.
    plain = list(map(_known, keys))
    spare = source.ndim - sum(map(_axes_taken, plain))
    if spare < 0:
        raise IndexError(f"too many indices for an array of {source.ndim} axes")
    shape, varying, axis = list(source.shape), {}, 0
    for place, index in enumerate(plain):
        if isinstance(index, np.ndarray) and index.dtype == object:
            varying[axis], shape[axis] = index.ravel(), index.size
            plain[place] = np.arange(index.size).reshape(index.shape)
        axis += spare if index is ... else _axes_taken(index)
    if not varying:
        return source[tuple(plain)]
    cells = [np.broadcast_to(grid, shape)[tuple(plain)] for grid in np.indices(shape, sparse=True)]
    result = np.empty(np.shape(cells[0]), object)
    for cell in np.ndindex(result.shape):
        at = [int(coordinate[cell]) for coordinate in cells]
        part = source[tuple(slice(None) if a in varying else i for a, i in enumerate(at))]
        result[cell] = _entry(part, [index[at[a]] for a, index in varying.items()])
    return result
