"""Solves one case under a limit on work, and prints an Outcome's fields as JSON.

It takes FILE STATEMENT WORK SWITCHES SITE. With no statement, the file is a model's.
"""

import json
import math
import sys
from pathlib import Path

from bench.problems import STATEMENTS, Case


def main() -> None:
    file, statement, work, switches, site = sys.argv[1:]
    sys.path.insert(0, site)
    import trailbound as tb

    if statement:
        case = Case(Path(file))
        model, _ = getattr(case.module, STATEMENTS[statement])(tb, case.read())
    else:
        model = tb.Model.read(file)
    settings = (switch.partition("=") for switch in switches.split(",") if switch)
    parameters = {name: float(value or 0) for name, _, value in settings}
    result = tb.solve(model, work_limit=int(work), parameters=parameters)
    cost, bound = (
        x if x is not None and math.isfinite(x) else None for x in (result.cost, result.bound)
    )
    proved = result.status in ("optimal", "infeasible")
    fields = {"proved": proved, "cost": cost, "bound": bound, "work": result.work}
    print(json.dumps(fields | {"maximizes": bool(model.maximize)}, default=float))


if __name__ == "__main__":
    main()
