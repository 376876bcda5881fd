"""Solves an .lp file with HiGHS on one thread."""

import sys

import highspy

from bench.workers import Job


def read(file: str) -> highspy.Highs:
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    highs.setOptionValue("threads", 1)
    if highs.readModel(file) == highspy.HighsStatus.kError:
        sys.exit(f"HiGHS cannot read {file}")
    return highs


def main() -> None:
    job = Job(grace=0.5)
    highs = read(job.file)
    # By default it stops within 0.01% of the bound, which is no proof.
    highs.setOptionValue("mip_rel_gap", 0.0)
    highs.setOptionValue("time_limit", job.remaining())
    highs.run()
    statuses = {
        highspy.HighsModelStatus.kOptimal: "optimal",
        highspy.HighsModelStatus.kInfeasible: "infeasible",
        highspy.HighsModelStatus.kTimeLimit: "timeout",
    }
    if highs.getModelStatus() not in statuses:
        sys.exit(f"HiGHS ended with {highs.getModelStatus()}")
    info = highs.getInfo()
    found = info.primal_solution_status == highspy.kSolutionStatusFeasible
    cost = info.objective_function_value if found else None
    bound = info.mip_dual_bound if found else None
    job.answer(statuses[highs.getModelStatus()], cost, bound, info.mip_node_count)


if __name__ == "__main__":
    main()
