// Which of a problem's functions each of the stepwise engine's two kernels takes.
//
// The cost network lists values and gives unary costs. The learning solver's intervals take wide
// variables and rules over integers. No cost is negative, so each part gives a bound on the whole.
#ifndef TRAILBOUND_API_STEPWISE_DIVISION_H_
#define TRAILBOUND_API_STEPWISE_DIVISION_H_

#include <optional>
#include <vector>

#include "model/problem.h"
#include "search/run/options.h"

namespace trailbound::api {

struct Division {
  Division(const internal::Problem& problem, const internal::Options& options);

  // Each has the problem's variables. In the first, one that is not listed has a single value.
  internal::Problem network;
  std::optional<internal::Problem> intervals;
  std::vector<bool> is_listed;
};

}  // namespace trailbound::api

#endif  // TRAILBOUND_API_STEPWISE_DIVISION_H_
