// The scheduling problem in a model: start times under required resources, precedences and
// separations. Durations, demands, lags and presence may be any expressions of other variables.
#ifndef TRAILBOUND_MODEL_STRUCTURE_SHOP_H_
#define TRAILBOUND_MODEL_STRUCTURE_SHOP_H_

#include <optional>
#include <span>
#include <vector>

#include "model/expressions/expressions.h"
#include "model/structure/routes.h"
#include "model/structure/shapes.h"

namespace trailbound::internal::expr {

// A task is the index of its start. No node here but a start depends on a start.
struct Shop {
  static constexpr int kOrigin = -1;  // In place of a task: the time 0.

  // start[after] >= start[before] + lag, where before < after.
  struct Precedence {
    int before = 0;
    int after = 0;
    LinearSum lag;
    std::vector<Node> unless;  // It is waived where one of these holds.
  };
  // start[second] >= start[first] + gap, or start[first] >= start[second] + reverse_gap.
  struct Separation {
    int first = 0;
    int second = 0;
    int64_t gap = 0;
    int64_t reverse_gap = 0;
    std::vector<Node> unless;
  };
  // It begins at start[task] + offset.
  struct Use {
    int task = 0;
    int64_t offset = 0;
    Node duration = {};
    Node demand = {};
    Node present = {};
  };
  struct Resource {
    int64_t capacity = 1;
    bool is_unary = false;   // No two of its uses fit at once.
    bool is_strict = false;  // Not even a use of no length starts inside another.
    std::vector<Use> uses;
  };
  // start[task] + lag.
  struct Finish {
    int task = 0;
    LinearSum lag;
  };

  int size() const { return static_cast<int>(starts.size()); }

  std::vector<Node> starts;  // Variables.
  std::vector<Precedence> precedences;
  std::vector<Separation> separations;
  std::vector<Resource> resources;
  // The required conditions that say no more than the above.
  std::vector<Node> described;
  // If the objective is a makespan: `weight` times the latest of these, plus a constant.
  std::vector<Finish> finishes;
  int64_t weight = 0;
};

// Empty if nothing is scheduled, or if the tasks are so short that their starts are mere labels.
// What the routes' quantities hold is no start.
std::optional<Shop> FindShop(const Expressions& expressions, std::span<const Node> required,
                             std::span<const Routes> routes);

}  // namespace trailbound::internal::expr

#endif  // TRAILBOUND_MODEL_STRUCTURE_SHOP_H_
