"""Builds the text of a .wcsp file, one cost function at a time."""

from collections.abc import Iterable, Mapping, Sequence

TOP = 1_000_000


def counted(items: Iterable[int | Sequence[int]]) -> list[int]:
    """The format's list: a count, then the items, each a number or a row of numbers."""
    rows = [[item] if isinstance(item, int) else item for item in items]
    return [len(rows), *(number for row in rows for number in row)]


def _line(*tokens: int | str) -> str:
    return " ".join(map(str, tokens))


class Network:
    """A network whose variables all have the same number of values."""

    def __init__(self, variables: int, values: int, top: int = TOP) -> None:
        self.variables = variables
        self.values = values
        self.top = top
        self._functions: list[str] = []

    def table(
        self, scope: Sequence[int], default: int, costs: Mapping[tuple[int, ...], int]
    ) -> None:
        head = _line(len(scope), *scope, default, len(costs))
        rows = (_line(*values, cost) for values, cost in costs.items())
        self._functions.append("\n".join([head, *rows]))

    def unary(self, variable: int, costs: Iterable[int]) -> None:
        self.table([variable], 0, {(value,): cost for value, cost in enumerate(costs)})

    def keyword(self, scope: Sequence[int], name: str, *parameters: int | str) -> None:
        self._functions.append(_line(len(scope), *scope, -1, name, *parameters))

    def text(self, name: str) -> str:
        header = _line(name, self.variables, self.values, len(self._functions), self.top)
        domains = _line(*[self.values] * self.variables)
        return "\n".join([header, domains, *self._functions, ""])
