// Simulated annealing over the moves that a model's structure suggests, with weights on the hard
// constraints that rise while they stay broken. It cools on counted work, in runs that grow.
#ifndef TRAILBOUND_SEARCH_LOCAL_ANNEALING_H_
#define TRAILBOUND_SEARCH_LOCAL_ANNEALING_H_

#include <memory>
#include <optional>

#include "model/structure/patterns.h"
#include "model/structure/task_network.h"
#include "search/method.h"

namespace trailbound::internal {

// It first repairs and improves the incumbent's solution or hint.
// The arguments outlive it. `network` may be null.
std::unique_ptr<Method> MakeAnnealing(const Context& context, const Patterns& patterns,
                                      const TaskNetwork* network);

}  // namespace trailbound::internal

#endif  // TRAILBOUND_SEARCH_LOCAL_ANNEALING_H_
