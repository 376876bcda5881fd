"""Tables, sequences and bins, as expressions. api/expressions/patterns.cc builds the same."""

from collections.abc import Hashable, Iterable, Mapping
from typing import TYPE_CHECKING, Any

from . import _expressions as ops
from ._aggregates import all_different, all_of
from ._expressions import Expr, Term, expression, tree_of, trees_of
from ._lookup import element, entry_tree, rows_tree
from ._numbers import listed, whole
from ._numpy import array, spread

if TYPE_CHECKING:
    from ._arrays import Array


def _terms(items: Any) -> list[Expr]:
    return list(map(expression, trees_of(items)))


def allowed(items: Iterable[Any], rows: Iterable[Any]) -> Expr:
    """Whether the items' values are one of the rows."""
    trees = trees_of(items)
    return expression((ops.IS_ROW, rows_tree(rows, len(trees)), *trees))


def forbidden(items: Iterable[Any], rows: Iterable[Any]) -> Expr:
    """Whether the items' values are none of the rows."""
    return ~allowed(items, rows)


def priced(items: Iterable[Any], prices: Mapping[Any, Any], otherwise: Any = None) -> Expr:
    """The price of the items' tuple of values, or else `otherwise`, or else undefined."""
    trees, pairs = trees_of(items), list(prices.items())
    row = ops.WHICH_ROW, rows_tree([values for values, _ in pairs], len(trees)), *trees
    costs = [price for _, price in pairs] + ([] if otherwise is None else [otherwise])
    return expression(entry_tree(costs, [row]))


def accepts(
    items: Iterable[Any],
    moves: Iterable[tuple[Hashable, int | str, Hashable]],
    start: Hashable,
    finals: Iterable[Hashable],
) -> Expr:
    """Whether the items' values, in order, can lead from the start to a final state.

    A move is (from, value, to). A state is anything hashable, and may have several for a value.
    """
    if isinstance(finals, str):
        raise TypeError(f"the finals are a list of states, such as [{finals!r}]")
    states = {start: 0}

    def number(state: Hashable) -> int:
        return states.setdefault(state, len(states))

    numbered = rows_tree([(number(a), value, number(b)) for a, value, b in listed(moves)], 3)
    ends = rows_tree(map(number, listed(finals)), 1)
    return expression((ops.ACCEPTS, numbered, ends, 0, *trees_of(items)))


def runs(conditions: Any, *, least: int = 1, most: int | None = None, before: int = 0) -> Expr:
    """Whether each run of conditions that hold is from `least` to `most` long.

    A run of length `before` is under way before the first place. The last run may be short, since
    it can go on. It is missed by the places that runs lack or have too many, earlier ones aside.
    """
    if getattr(conditions, "ndim", 1) > 1:
        raise ValueError("runs are along one row; give each row on its own")
    holds, least, before = _terms(conditions), whole(least), whole(before)
    most = max(least, before + len(holds)) if most is None else whole(most)
    if before < 0 or most < 0 or least > max(most, 1):
        raise ValueError("a run's limits must be in order, and no length may be negative")
    rules = []  # Each unit by which a run is wrong is one stretch that must not occur.
    for place, here in enumerate(holds):
        if most - before <= place:
            rules.append(~all_of(holds[max(place - most, 0) : place + 1]))
        for first in range(max(place - least + 1, 0), place + 1):  # Of a run that stops here.
            length = place - first + (0 if first else before)
            if 0 < length < least:
                border = [~here, ~holds[first - 1]] if first else [~here]
                rules += [~all_of(holds[first:place], border)] * (least - length)
    return all_of(rules)


def inverse(f: Iterable[Any], g: Iterable[Any]) -> Expr:
    """Whether f[i] == j just where g[j] == i, counting from 0. So both are permutations."""
    there, back = _terms(f), _terms(g)
    if len(there) != len(back):
        raise ValueError("a list and its inverse must be of one length")
    # One direction would do. The rest lets a change to either side propagate.
    return all_of(
        all_different(there),
        all_different(back),
        [(element(back, j) == i, element(there, back[i]) == i) for i, j in enumerate(there)],
    )


def _loads(choices: Any, sizes: Any, groups: Iterable[Term]) -> list[Expr]:
    chosen, amounts = trees_of(choices), trees_of(spread(sizes, like=choices))
    if len(chosen) != len(amounts):
        raise ValueError(f"there are {len(amounts)} sizes for {len(chosen)} items")
    pairs = list(zip(chosen, amounts, strict=True))
    return [
        expression((ops.SUM, *[(ops.PRODUCT, (ops.EQUAL, x, group), size) for x, size in pairs]))
        for group in map(tree_of, groups)
    ]


def loads(choices: Any, sizes: Any, groups: int | Iterable[Term]) -> "Array":
    """For each group, the total size of the items that choose it. A number n means range(n)."""
    each = groups if isinstance(groups, Iterable) else range(groups)
    return array(_loads(choices, sizes, listed(each)), labels=each)


def bin_packing(choices: Any, sizes: Any, capacities: Any) -> Expr:
    """Whether each item is in a bin, and no bin holds more than its capacity.

    The capacities are a list, or a dict by bin.
    """
    is_keyed = hasattr(capacities, "items")
    limits = dict(capacities.items() if is_keyed else enumerate(listed(capacities)))
    items = choices if hasattr(choices, "ndim") else _terms(choices)
    totals = _loads(items, sizes, limits)
    return all_of(
        [total <= limit for total, limit in zip(totals, limits.values(), strict=True)],
        [x.isin(list(limits) if is_keyed else range(len(limits))) for x in _terms(items)],
    )
