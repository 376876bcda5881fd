// Optimal soft arc consistency (Cooper, de Givry and Schiex): the simultaneous cost moves between
// tables and unary costs that leave the largest constant. They are the duals of the tables' LP.
#ifndef TRAILBOUND_LP_OSAC_H_
#define TRAILBOUND_LP_OSAC_H_

#include <optional>

#include "base/meter.h"
#include "lp/simplex/simplex.h"
#include "model/problem.h"

namespace trailbound::internal {

struct Rescaled {
  // On the same variables. It forbids the same assignments, and the others cost `scale` times as
  // much. Its offset is scaled too. Its first function is the constant.
  Problem problem;
  Cost scale = 1;  // A power of ten, which leaves room for the fractions of the moves.

  // The constant, as a bound on the first problem's costs. kForbidden if it has no solution.
  Cost bound() const;
};

// Global functions and very large tables are scaled, and take no part in the moves. If the meter
// stops, the result is as equivalent, with a lower constant.
Rescaled Osac(const Problem& problem, Meter& meter, const SimplexFactory& factory = MakeSimplex);
// For a search, which has no use for the problem once the meter stops.
std::optional<Rescaled> OsacUnlessStopped(const Problem& problem, Meter& meter);

}  // namespace trailbound::internal

#endif  // TRAILBOUND_LP_OSAC_H_
