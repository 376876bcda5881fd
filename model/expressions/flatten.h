// A problem with its expressions turned into functions, for the methods that take only those.
#ifndef TRAILBOUND_MODEL_EXPRESSIONS_FLATTEN_H_
#define TRAILBOUND_MODEL_EXPRESSIONS_FLATTEN_H_

#include <functional>
#include <vector>

#include "absl/status/statusor.h"
#include "base/meter.h"
#include "model/expressions/graph.h"
#include "model/expressions/lowering.h"
#include "model/problem.h"

namespace trailbound::internal::expr {

// The helper variables, which come after the problem's own.
struct HelperDefinitions {
  // Appends their values to those of the problem's own variables.
  void Complete(Assignment& assignment) const;

  Graph graph;
  std::vector<Helper> helpers;
};

// Its solutions are one to one with the stated problem's, and have the same cost in the user's
// units.
struct Flattened {
  Problem problem;
  Wide shift = 0;  // A total here is the stated problem's less this.
  HelperDefinitions definitions;
};

// `stated` has expressions. It is cancelled if the meter stops.
absl::StatusOr<Flattened> Flatten(const Problem& stated, Meter& meter);
// `poll` is called now and then, and may throw to end the work.
absl::StatusOr<Flattened> Flatten(const Problem& stated, std::function<void()> poll = {});

}  // namespace trailbound::internal::expr

#endif  // TRAILBOUND_MODEL_EXPRESSIONS_FLATTEN_H_
