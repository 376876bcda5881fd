// Depth-first branch and bound below one open node, for a limited time.
//
// What it leaves unexplored comes back as open nodes. It offers the incumbent each better solution,
// but never raises its bound: that is for the owner of the nodes.
#ifndef TRAILBOUND_SEARCH_TREE_DIVER_H_
#define TRAILBOUND_SEARCH_TREE_DIVER_H_

#include <cstdint>
#include <vector>

#include "base/meter.h"
#include "search/run/incumbent.h"
#include "search/tree/open_node.h"

namespace trailbound::internal {

struct Budget {
  int64_t backtracks = INT64_MAX;  // Since the node was started.
  int64_t work = INT64_MAX;        // In this call.
};

class Diver {
 public:
  virtual Incumbent& incumbent() const = 0;
  virtual Meter& meter() const = 0;

  virtual bool idle() const = 0;
  // When idle: goes to `node`.
  virtual void Start(const OpenNode& node) = 0;
  // Searches until the budget is spent or the meter stops, or it is idle because nothing is left.
  virtual void Continue(Budget budget) = 0;
  // Appends nodes that cover all that is left, and goes idle.
  virtual void Suspend(std::vector<OpenNode>& open) = 0;

  // The least bound of all that is left; kForbidden when idle.
  virtual Cost OpenBound() const = 0;
  virtual int64_t backtracks() const = 0;
  // The work that it has spent on getting back to open nodes, in all.
  virtual int64_t replay_work() const = 0;

 protected:
  ~Diver() = default;
};

}  // namespace trailbound::internal

#endif  // TRAILBOUND_SEARCH_TREE_DIVER_H_
