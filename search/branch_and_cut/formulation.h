// How branch and cut states a problem: what goes into its LP, and what is propagated beside it.
#ifndef TRAILBOUND_SEARCH_BRANCH_AND_CUT_FORMULATION_H_
#define TRAILBOUND_SEARCH_BRANCH_AND_CUT_FORMULATION_H_

#include "base/meter.h"
#include "lp/program.h"
#include "model/problem.h"

namespace trailbound::internal {

struct Formulation {
  LinearProgram program;
  Problem propagated;    // The functions that the program lacks.
  Cost granularity = 1;  // Every total is a multiple of this, unless it is 0.
};

// If the meter stops, functions may be missing from both.
Formulation Formulate(const Problem& problem, Meter& meter);

}  // namespace trailbound::internal

#endif  // TRAILBOUND_SEARCH_BRANCH_AND_CUT_FORMULATION_H_
