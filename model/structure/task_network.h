// The scheduling problem inside a model: start times under hard resources and precedences.
#ifndef TRAILBOUND_MODEL_STRUCTURE_TASK_NETWORK_H_
#define TRAILBOUND_MODEL_STRUCTURE_TASK_NETWORK_H_

#include <cstdint>
#include <optional>
#include <vector>

#include "base/meter.h"
#include "model/problem.h"
#include "model/structure/linear_system.h"

namespace trailbound::internal {

struct TaskNetwork {
  struct Arc {
    int node = 0;
    int64_t lag = 0;  // The later node's time is at least the earlier one's plus this.
  };
  struct Need {
    int resource = 0;
    int64_t duration = 0;
    int64_t demand = 0;
  };
  // A variable whose values are consecutive times.
  struct Node {
    VarId x = 0;
    int64_t origin = 0;  // The time of its first value.
    int64_t release = 0;
    int64_t deadline = 0;  // The latest start.
    bool has_cost = false;
    std::vector<Arc> before;
    std::vector<Arc> after;
    std::vector<Need> needs;
  };
  struct Capacity {
    int64_t limit = 0;
    bool is_unary = true;  // No two of its tasks fit at once.
  };

  std::vector<Node> nodes;  // Every arc leads to a later one.
  std::vector<Capacity> resources;
  // Every function is here, and no cost falls with time: the earliest starts are the best for
  // their order.
  bool is_regular = true;
};

// Empty if the problem has no hard resource.
std::optional<TaskNetwork> FindTaskNetwork(const Problem& problem, const LinearSystem& linear,
                                           Meter& meter);

}  // namespace trailbound::internal

#endif  // TRAILBOUND_MODEL_STRUCTURE_TASK_NETWORK_H_
