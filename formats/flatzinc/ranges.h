// Ranges for the variables that a FlatZinc file leaves without bounds.
#ifndef TRAILBOUND_FORMATS_FLATZINC_RANGES_H_
#define TRAILBOUND_FORMATS_FLATZINC_RANGES_H_

#include <optional>
#include <vector>

#include "formats/flatzinc/definitions.h"

namespace trailbound::internal::flatzinc {

// How far beyond what is known of a variable its values are sought.
inline constexpr int64_t kChosenReach = INT32_MAX;

struct Ranges {
  std::vector<Interval> of;  // By variable. An end for which nothing was found stays open.
  // If they hold only the solutions whose minimised objective is at most this.
  std::optional<int64_t> most;
};

// From the linear constraints, the minima and the maxima; and if that leaves a variable with no
// definition open, from a generous limit on the objective.
Ranges FindRanges(const Document& document, const std::vector<Statement>& statements,
                  const Definitions& definitions, Scanner& in);

}  // namespace trailbound::internal::flatzinc

#endif  // TRAILBOUND_FORMATS_FLATZINC_RANGES_H_
