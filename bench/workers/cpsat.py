"""Solves a model in protobuf text with CP-SAT on one thread."""

import sys
from pathlib import Path

from ortools.sat.python import cp_model

from bench.workers import Job


def main() -> None:
    # Given a time limit, CP-SAT may give up well before it. So the job's timer stops it.
    job = Job(grace=0)
    model = cp_model.CpModel()
    if not model.proto.parse_text_format(Path(job.file).read_text()):
        sys.exit(f"CP-SAT cannot read {job.file}")
    solver = cp_model.CpSolver()
    solver.parameters.num_workers = 1
    status = solver.solve(model)
    if status == cp_model.MODEL_INVALID:
        sys.exit(f"CP-SAT refuses the model: {model.validate().splitlines()[0]}")
    if status in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        name = "optimal" if status == cp_model.OPTIMAL else "timeout"
        job.answer(name, solver.objective_value, solver.best_objective_bound, solver.num_branches)
    else:
        name = "infeasible" if status == cp_model.INFEASIBLE else "timeout"
        job.answer(name, None, None, solver.num_branches)


if __name__ == "__main__":
    main()
