// How the required conditions and the objective use each node.
//
// A lock, as in integer programming, is a reason not to move a node one way: here, a path from a
// required condition along which that move can break it.
#ifndef TRAILBOUND_MODEL_REWRITE_USAGE_H_
#define TRAILBOUND_MODEL_REWRITE_USAGE_H_

#include <cstdint>
#include <span>
#include <vector>

#include "model/rewrite/conditions.h"

namespace trailbound::internal::rewrite {

struct Use {
  // For a direction of -1 or 1.
  int locks(int direction) const { return direction < 0 ? down_locks : up_locks; }
  bool may_cost(int direction) const { return direction < 0 ? falling_may_cost : rising_may_cost; }
  bool is_in_objective() const { return falling_may_cost || rising_may_cost; }
  bool is_live() const { return paths > 0 || is_in_objective(); }

  int paths = 0;  // From required conditions. These three saturate.
  int down_locks = 0;
  int up_locks = 0;
  bool falling_may_cost = false;
  bool rising_may_cost = false;
  bool is_priced = false;      // It, or its negation, is a term of the objective.
  bool is_structural = false;  // A start, a successor, or counted among distinct values.
};

// By node.
std::vector<Use> FindUses(const Graph& graph, std::span<const Node> required,
                          std::span<const Term> objective);

}  // namespace trailbound::internal::rewrite

#endif  // TRAILBOUND_MODEL_REWRITE_USAGE_H_
