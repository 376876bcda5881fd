// A host's changes to the stepwise engine, and the way that a reason names them.
#ifndef TRAILBOUND_API_STEPWISE_STEP_H_
#define TRAILBOUND_API_STEPWISE_STEP_H_

#include <algorithm>
#include <memory>
#include <variant>
#include <vector>

#include "model/assumption.h"
#include "model/table.h"
#include "trailbound/variable.h"

namespace trailbound::api {

using Indices = std::vector<internal::ValueIndex>;  // In ascending order, with no repeats.
using IndexPair = std::pair<internal::VarId, internal::ValueIndex>;
using Ends = std::pair<internal::ValueIndex, internal::ValueIndex>;

struct Step {
  struct Decision {
    Condition stated;
    internal::Assumption assumption;
  };
  // Each value costs its entry plus the shift.
  struct Costs {
    std::shared_ptr<const internal::Table> table;
    internal::Cost shift = 0;  // Never positive.
    internal::Cost most = 0;   // Of the entries that do not forbid.
  };

  internal::VarId x = 0;
  std::variant<Decision, Indices, Costs> change;  // The indices are the values kept.

  const Costs* costs() const { return std::get_if<Costs>(&change); }
  bool Allows(internal::ValueIndex a) const {
    if (const auto* decision = std::get_if<Decision>(&change))
      return decision->assumption.Allows(a);
    const auto* kept = std::get_if<Indices>(&change);
    return kept == nullptr || std::ranges::binary_search(*kept, a);
  }
};

// That the step at some place in the log takes out the values from one index to another.
struct Exclusion {
  int step = 0;
  Ends values;
};

// What a deduction rests on: all of the first `num_whole` steps, and those parts of others.
struct Grounds {
  int num_whole = 0;
  std::vector<Exclusion> parts;
};

}  // namespace trailbound::api

#endif  // TRAILBOUND_API_STEPWISE_STEP_H_
