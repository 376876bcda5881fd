"""Indexing by a variable. A list of numbers is read once, however often it is indexed."""

import threading
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from typing import Any

from . import _expressions as ops
from ._expressions import Constants, Expr, Term, Tree, expression, tree_of
from ._numbers import is_pandas, listed

# What was indexed lately, by its address: a copy to tell whether it has changed, and its entries.
_recent: dict[tuple[int, ...], tuple[Any, Any]] = {}
_recent_lock = threading.Lock()
_MOST_RECENT = 16


def _read(entries: Any, depth: int) -> Any:
    """Constants, if they are a full array of numbers. Otherwise the trees, or the rows as read."""
    items = listed(entries.tolist() if getattr(entries, "dtype", None) == "O" else entries)
    if depth == 1:
        trees = items if set(map(type, items)) == {int} else list(map(tree_of, items))
        if not trees or any(issubclass(kind, tuple | str) for kind in set(map(type, trees))):
            return trees
        return Constants(trees, (len(trees),))
    rows = [_read(row, depth - 1) for row in items]
    if not rows or not all(isinstance(r, Constants) and r.shape == rows[0].shape for r in rows):
        return rows
    return Constants([item for row in rows for item in row.items], (len(rows), *rows[0].shape))


def _copy(entries: Any, depth: int) -> Any:
    """Of nested lists and tuples. Anything else gives what equals nothing."""
    if type(entries) not in (list, tuple):
        return object()
    return type(entries)(entries if depth == 1 else (_copy(row, depth - 1) for row in entries))


def _read_once(entries: Any, depth: int) -> Any:
    """Lists and arrays can change, so each use compares them with a copy, which is quick."""
    is_array = hasattr(entries, "__array_interface__") and not hasattr(entries, "mask")
    state = (entries.shape, entries.dtype, entries.tobytes()) if is_array else entries
    place = (
        (entries.__array_interface__["data"][0], *entries.strides) if is_array else (id(entries),)
    )
    key = *place, depth
    with _recent_lock:
        known = _recent.pop(key, None)
    is_same = False
    with suppress(TypeError, ValueError):  # A number has become an expression, or a row an array.
        is_same = known is not None and type(known[0]) is type(state) and known[0] == state
    if known is None or not is_same:
        read = _read(entries, depth)
        if is_array:  # Its bytes may be addresses, which stay valid while the copy is held.
            known = state, (read, entries.copy())
        elif isinstance(read, Constants):
            known = _copy(entries, depth), (read, None)
        else:
            return read
    with _recent_lock:
        _recent[key] = known
        if len(_recent) > _MOST_RECENT:
            del _recent[next(iter(_recent))]
    return known[1][0]


def _picked(read: Any, indices: Sequence[Tree]) -> Tree:
    if isinstance(read, Constants):
        return ops.LOOKUP, (ops.ARRAY, read), *indices
    rows = read if len(indices) == 1 else [_picked(row, indices[1:]) for row in read]
    return ops.ELEMENT, indices[0], *rows


def entry_tree(entries: Any, indices: Sequence[Tree]) -> Tree:
    return _picked(_read_once(entries, len(indices)), indices)


def rows_tree(rows: Iterable[Any], width: int) -> Tree:
    """An array of rows of values. A row of one value need not be a tuple."""
    items: list[Tree] = []
    for row in listed(rows):
        is_bare = isinstance(row, str) or not hasattr(row, "__iter__")
        values = [tree_of(value) for value in ([row] if is_bare else listed(row))]
        if len(values) != width or not all(isinstance(value, int | str) for value in values):
            raise ValueError(f"the row {row!r} must be {width} integers or names")
        items += values
    return ops.ARRAY, Constants(items, (len(items) // max(width, 1), width))


def _place_among(labels: Iterable[Any], index: Tree) -> Tree:
    values = listed(labels)
    if values == list(range(len(values))):
        return index
    if len(set(values)) < len(values):
        raise ValueError("a label is there twice, so a variable cannot pick by label")
    items = rows_tree(values, 1)[1].items
    return ops.WHICH_ROW, (ops.ARRAY, Constants(items, (len(items),))), index


def element(entries: Iterable[Any], index: Term, *more: Term) -> Expr:
    """entries[index], or entries[index][...] with more indices.

    A list counts from 0, and a dict or a pandas object goes by label. Where there is no such entry
    the value is undefined: a negative index is not read from the end.
    """
    indices = [tree_of(given) for given in (index, *more)]
    source: Any = entries
    if isinstance(source, Mapping):
        values = [element(row, *more) if more else row for row in source.values()]
        return expression(entry_tree(values, [_place_among(source.keys(), indices[0])]))
    if is_pandas(source):
        if source.ndim != len(indices):
            raise IndexError(f"{len(indices)} indices are given for {source.ndim} axes")
        indices = list(map(_place_among, source.axes, indices))
        source = source.to_numpy()
    return expression(entry_tree(source, indices))
