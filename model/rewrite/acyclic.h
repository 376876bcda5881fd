// Chooses among definitions so that no variable depends on itself.
#ifndef TRAILBOUND_MODEL_REWRITE_ACYCLIC_H_
#define TRAILBOUND_MODEL_REWRITE_ACYCLIC_H_

#include <vector>

#include "model/rewrite/draft.h"

namespace trailbound::internal::rewrite {

// A variable, and the nodes from which it would be computed.
struct Dependency {
  Node variable = {};
  absl::InlinedVector<Node, 3> inputs;
};

// The places of those that can all be kept, ascending. No variable has two.
std::vector<int> KeepAcyclic(const Draft& draft, const std::vector<Dependency>& dependencies);

}  // namespace trailbound::internal::rewrite

#endif  // TRAILBOUND_MODEL_REWRITE_ACYCLIC_H_
