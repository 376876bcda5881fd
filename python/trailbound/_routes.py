"""Routes from a depot. api/expressions/routes.cc builds the same model."""

from typing import TYPE_CHECKING, Any

from ._aggregates import circuit, sum_of
from ._expressions import Expr
from ._lookup import element
from ._model import Model
from ._numbers import listed, whole
from ._solution import Assigned

if TYPE_CHECKING:
    from ._arrays import Array


class Routes:
    """Vehicles that leave place 0, the depot, and between them visit each other place once.

    They form one tour, on the places and then a copy of the depot for each vehicle after the first.
    Making one adds `next`, each node's successor, and its rule to the model.
    """

    def __init__(self, model: Model, places: int, vehicles: int, name: str = "next") -> None:
        if places < 1 or vehicles < 1:
            raise ValueError("routes need a depot and a vehicle")
        self._model, self._places = model, places
        self._place_of = [*range(places), *[0] * (vehicles - 1)]
        self.next = model.add_variables(name, len(self._place_of), range(len(self._place_of)))
        model.require(circuit(self.next), name)

    def _by_node(self, given: Any) -> list[Any]:
        """From one for each place, or one for all."""
        items = listed(given) if hasattr(given, "__iter__") else [given] * self._places
        if len(items) != self._places:
            raise ValueError(f"there are {len(items)} entries for {self._places} places")
        return [items[place] for place in self._place_of]

    def _legs(self, matrix: Any) -> list[Any]:
        """For each node, the entry for its place, or for the leg that leaves it."""
        legs = self._by_node(matrix)
        for node, row in enumerate(legs):
            if hasattr(row, "__iter__"):
                pairs = zip(self._place_of, self._by_node(row), strict=True)
                entries = [0 if to == self._place_of[node] else entry for to, entry in pairs]
                legs[node] = element(entries, self.next[node])
        return legs

    def length(self, distance: Any) -> Expr:
        """The sum of distance[a][b] over the legs. A vehicle that stays at the depot adds 0."""
        return sum_of(self._legs(distance))

    def add_quantity(self, name: str, change: Any, *, low: Any = 0, high: Any) -> "Array":
        """Adds a load or a time: a variable for its value on arrival at each node.

        A leg from a to b raises it by at least change[a], or change[a][b]. The limits are numbers,
        or lists by place. It leaves the depot at the lower limit there.
        """
        limits = zip(self._by_node(low), self._by_node(high), strict=True)
        domains = [range(whole(a), whole(b) + 1) for a, b in limits]
        rises = self._legs(change)
        arriving = self._model.add_variables(name, len(domains), domains)
        leaving = [arriving[i] if at else domains[0].start for i, at in enumerate(self._place_of)]
        steps = zip(self.next, leaving, rises, strict=True)
        self._model.require((arriving[to] >= value + rise for to, value, rise in steps), name)
        return arriving

    def visits(self, solution: Assigned) -> list[list[int]]:
        """For each vehicle, the places that it visits, in order."""
        routes: list[list[int]] = []
        node = 0
        for _ in self._place_of:
            if self._place_of[node]:
                routes[-1].append(node)
            else:
                routes.append([])
            node = solution[self.next[node]]
        return routes
