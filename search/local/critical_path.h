// Tabu search on the order of each machine's tasks, for the time of one node such as a makespan.
//
// Only a move within a block of a critical path can gain. The moves are those of Zhang, Li, Guan
// and Rao, rated by Balas and Vazacopoulos's estimate.
#ifndef TRAILBOUND_SEARCH_LOCAL_CRITICAL_PATH_H_
#define TRAILBOUND_SEARCH_LOCAL_CRITICAL_PATH_H_

#include <memory>

#include "model/structure/task_network.h"
#include "search/method.h"

namespace trailbound::internal {

// Null unless the network is regular, one node alone has a cost, and each task needs one machine.
// The network outlives it.
std::unique_ptr<Method> MakeCriticalPathSearch(const Context& context, const TaskNetwork& network);

}  // namespace trailbound::internal

#endif  // TRAILBOUND_SEARCH_LOCAL_CRITICAL_PATH_H_
