"""Column generation with trailbound as the pricer. It needs highspy.

The master LP covers each day's demand with the fewest nurses' schedules. One engine holds the rules
of a schedule, and is solved again under each round's duals.
"""

import highspy
import numpy as np
import trailbound as tb
from numpy.typing import NDArray

OFF, DAY, NIGHT = range(3)
DEMAND = [(5, 2), (4, 2), (6, 3), (5, 2), (7, 3), (3, 4), (2, 3), (5, 2), (6, 1), (4, 2)]
TOLERANCE = 1e-4  # Above what rounding the duals to six decimals can add up to.


def schedule_rules() -> tb.Model:
    model = tb.Model(decimals=6, round=True)
    days = [model.add_variable(f"day {n}", [OFF, DAY, NIGHT]) for n in range(len(DEMAND))]
    for today, tomorrow in zip(days, days[1:], strict=False):
        model.add(tb.SparseTable([today, tomorrow], {(NIGHT, DAY): tb.FORBIDDEN}))
    model.add(tb.Among(days, [DAY, NIGHT], high=3, window=4))
    model.add(tb.Among(days, [NIGHT], high=2))
    return model


class Master:
    """A row for each day's day shift and night shift, and a column for each schedule."""

    def __init__(self) -> None:
        self.lp = highspy.Highs()
        self.lp.silent()
        for demand in np.ravel(DEMAND):
            self.lp.addRow(demand, highspy.kHighsInf, 0, [], [])

    def add(self, schedule: list[int]) -> None:
        rows = [2 * day + shift - DAY for day, shift in enumerate(schedule) if shift != OFF]
        self.lp.addCol(1, 0, highspy.kHighsInf, len(rows), rows, np.ones(len(rows)))

    def solve(self) -> float:
        self.lp.run()
        return float(self.lp.getObjectiveValue())

    def prices(self) -> NDArray[np.float64]:
        """A row for each day: working a shift gains its dual."""
        return np.pad(-np.reshape(self.lp.getSolution().row_dual, (-1, 2)), ((0, 0), (1, 0)))


def generate() -> tuple[float, int]:
    """The LP's optimum over all schedules, and how many it took."""
    model, master = schedule_rules(), Master()
    for day in range(len(DEMAND)):
        for shift in DAY, NIGHT:
            master.add([OFF] * day + [shift])
    engine = tb.Engine(model)
    while True:
        nurses = master.solve()
        with engine.pushed():
            engine.add_costs(model.variables, master.prices())
            column = engine.solve(upper_bound=-1 - TOLERANCE).solution
        if column is None:
            return nurses, master.lp.getNumCol()
        master.add(column.values)


if __name__ == "__main__":
    print("at least {:.3f} nurses, from {} schedules".format(*generate()))
