// Completes a partial start, by propagation and a short search.
#ifndef TRAILBOUND_SEARCH_COMPLETION_H_
#define TRAILBOUND_SEARCH_COMPLETION_H_

#include <optional>

#include "search/method.h"

namespace trailbound::internal {

// A solution that agrees with `start` wherever that has a value, if one is soon found. The problem
// may have expressions, and need not be normal.
std::optional<Assignment> CompleteStart(const Context& context, const Assignment& start);

}  // namespace trailbound::internal

#endif  // TRAILBOUND_SEARCH_COMPLETION_H_
