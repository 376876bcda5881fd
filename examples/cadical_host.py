"""CaDiCaL owns the search, and trailbound is its external propagator. It needs python-sat.

    python cadical_host.py FILE

There is a Boolean for each value of each variable. The engine holds all the costs and the upper
bound, removes values, and gives a reason whenever CaDiCaL asks for one.
"""

import itertools
import sys
from collections.abc import Sequence

import trailbound as tb
from pysat.engines import Propagator
from pysat.solvers import Cadical195


class Host(Propagator):  # type: ignore[misc]
    def __init__(self, model: tb.Model) -> None:
        super().__init__()
        self.model, self.engine = model, tb.Engine(model)
        self.pairs = [(x, value) for x in model.variables for value in model.values(x)]
        self.booleans = {(x.index, value): n for n, (x, value) in enumerate(self.pairs, 1)}
        self.best: float = tb.FORBIDDEN
        self.clause: list[int] = []  # One that waits to be added.

    def denial(self, reason: Sequence[tuple[tb.Var, str, int]]) -> list[int]:
        """The clause that one of these decisions is false."""
        signs = {"==": -1, "!=": 1}
        return [signs[relation] * self.booleans[x.index, value] for x, relation, value in reason]

    def on_new_level(self) -> None:
        self.engine.push()

    def on_backtrack(self, to: int) -> None:
        while self.engine.level > to:
            self.engine.pop()

    def on_assignment(self, lit: int, fixed: bool = False) -> None:
        if abs(lit) > len(self.pairs):
            return
        x, value = self.pairs[abs(lit) - 1]
        if lit > 0:
            self.engine.assign(x, value)
        elif value in self.engine.domain(x):
            self.engine.remove(x, value)

    def propagate(self) -> list[int]:
        if self.engine.propagate():
            return [-self.booleans[x.index, value] for x, value in self.engine.removed]
        # CaDiCaL takes an empty clause for none, so a Boolean that is never true stands in.
        self.clause = self.denial(self.engine.explain_failure()) or [len(self.pairs) + 1]
        return []

    def provide_reason(self, lit: int) -> list[int]:
        x, value = self.pairs[-lit - 1]
        return [lit, *self.denial(self.engine.explain((x, "!=", value)))]

    def decide(self) -> int:
        """Tries the supported value of a variable with the fewest left."""
        sizes = (self.engine.unary_costs() < tb.FORBIDDEN).sum(axis=1)
        if sizes.max() <= 1:
            return 0
        x = min(
            (x for x in self.model.variables if sizes[x.index] > 1), key=lambda x: sizes[x.index]
        )
        return self.booleans[x.index, self.engine.support(x)]

    def check_model(self, model: list[int]) -> bool:
        """Notes a better solution, and rejects every one, so that the search goes on."""
        taken = [lit for lit in model if lit > 0]
        cost = self.model.evaluate([self.pairs[lit - 1][1] for lit in taken]).total
        if cost < self.best:
            self.best = cost
            self.engine.set_upper_bound(cost)
        self.clause = [-lit for lit in taken]
        return False

    def add_clause(self) -> list[int]:
        clause, self.clause = self.clause, []
        return clause


def minimize(model: tb.Model) -> tuple[float, int]:
    """The least cost, and CaDiCaL's number of conflicts."""
    host = Host(model)
    with Cadical195() as solver:
        solver.add_clause([-(len(host.pairs) + 1)])
        for x in model.variables:
            booleans = [host.booleans[x.index, value] for value in model.values(x)]
            solver.add_clause([host.booleans[x.index, value] for value in host.engine.domain(x)])
            for first, second in itertools.combinations(booleans, 2):
                solver.add_clause([-first, -second])
        solver.connect_propagator(host)
        for boolean in range(1, len(host.pairs) + 2):
            solver.observe(boolean)
        solver.solve()
        return host.best, solver.accum_stats()["conflicts"]


if __name__ == "__main__":
    print("optimum {} after {} conflicts".format(*minimize(tb.Model.read(sys.argv[1]))))
