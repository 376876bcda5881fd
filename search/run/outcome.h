// What a solve tells its caller, as it goes and at the end. Costs are the problem's internal ones.
#ifndef TRAILBOUND_SEARCH_RUN_OUTCOME_H_
#define TRAILBOUND_SEARCH_RUN_OUTCOME_H_

#include <cstdint>
#include <functional>
#include <optional>
#include <string>

#include "base/statistics.h"
#include "model/cost.h"

namespace trailbound::internal {

struct Context;

struct Progress {
  Cost bound = 0;          // No solution is cheaper.
  Cost cost = kForbidden;  // Of the best solution so far.
  int64_t nodes = 0;
  int64_t backtracks = 0;
  double seconds = 0;
  int64_t work = 0;  // In the Meter's units.
};

struct Outcome : Progress {
  std::optional<Assignment> solution;
  // With no solution: the assignment that came nearest to one, if local search ran.
  std::optional<Assignment> least_violated;
  // The search ended by itself: the solution is optimal, or none is below the upper bound.
  bool proved = false;
  bool out_of_memory = false;  // A method was left out, or the search ended, for want of memory.
  Statistics statistics;       // Summed over this process's threads.
};

// Any of these may be empty. No two calls overlap.
struct Observer {
  std::function<void(const Assignment&, const Progress&)> on_solution;
  std::function<void(const Progress&)> on_bound;
  std::function<void(const Progress&)> on_tick;     // About ten times a second.
  std::function<void(const std::string&)> on_note;  // What `auto` chose, and why.
  // On the first thread, whenever the limits are checked. It may offer the incumbent a solution and
  // charge work on the side, and so is the one that may overlap the others.
  std::function<void(const Context&, const Progress&)> on_poll;
};

}  // namespace trailbound::internal

#endif  // TRAILBOUND_SEARCH_RUN_OUTCOME_H_
