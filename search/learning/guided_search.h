// Search with clause learning, in the order that the model's author gives. Learned clauses cut off
// no solution that is still wanted, so a static order finds what depth-first search would.
#ifndef TRAILBOUND_SEARCH_LEARNING_GUIDED_SEARCH_H_
#define TRAILBOUND_SEARCH_LEARNING_GUIDED_SEARCH_H_

#include <cstdint>
#include <functional>
#include <span>

#include "model/guidance.h"
#include "search/method.h"

namespace trailbound::internal {

// Offers ever cheaper solutions, until the incumbent is closed or `work` is spent.
void OptimizeAsGuided(const Context& context, const Guidance& guidance, int64_t work);

// Calls `found` with one solution for each tuple of `variables` that has any, while it returns
// true. Returns whether the list is whole.
bool ListAsGuided(const Context& context, const Guidance& guidance,
                  std::span<const VarId> variables,
                  const std::function<bool(const Assignment&)>& found);

}  // namespace trailbound::internal

#endif  // TRAILBOUND_SEARCH_LEARNING_GUIDED_SEARCH_H_
