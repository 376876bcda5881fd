// Depth-first branch and bound below one open node, for a limited time.
//
// What it leaves unexplored comes back as open nodes, so this is the step of depth-first search, of
// hybrid best-first search, of large neighbourhood search and of a parallel worker alike. It offers
// the incumbent each better solution, but never raises its bound: that is for the owner of the
// nodes.
#ifndef TRAILBOUND_SEARCH_TREE_TREE_SEARCH_H_
#define TRAILBOUND_SEARCH_TREE_TREE_SEARCH_H_

#include <cstdint>
#include <functional>
#include <vector>

#include "engine/network/network.h"
#include "search/run/incumbent.h"
#include "search/tree/brancher.h"
#include "search/tree/open_node.h"

namespace trailbound::internal {

struct Budget {
  int64_t backtracks = INT64_MAX;  // Since the node was started.
  int64_t work = INT64_MAX;        // In this call.
};

class TreeSearch {
 public:
  // `eliminate` allows Network::PropagateAndEliminate(). The arguments outlive this.
  TreeSearch(Network& network, Brancher& brancher, Incumbent& incumbent, bool eliminate);

  Incumbent& incumbent() const { return incumbent_; }
  Meter& meter() const { return meter_; }

  // While idle, the network is at the search's root: the level at which it was given.
  bool idle() const { return !active_; }
  // When idle: propagates under the incumbent's cost. Returns the bound; kForbidden on failure.
  Cost RootBound();

  // When idle: goes to `node`.
  void Start(const OpenNode& node);
  // Searches until the budget is spent or the meter stops, or it is idle because nothing is left.
  void Continue(Budget budget);
  // Appends nodes that cover all that is left, and goes idle.
  void Suspend(std::vector<OpenNode>& open);
  // The three in turn.
  void Explore(const OpenNode& node, Budget budget, std::vector<OpenNode>& open);

  // The least bound of all that is left; kForbidden when idle.
  Cost OpenBound() const;
  int64_t backtracks() const { return backtracks_; }
  // The work that Start() has spent on getting back to open nodes, in all.
  int64_t replay_work() const { return replay_work_; }

  // Hands every solution below the incumbent's cost to `visit`, and none to the incumbent. Returns
  // false if the meter stopped it.
  bool Enumerate(const std::function<void(const Assignment&)>& visit);

 private:
  struct Branch {
    Decision decision;  // As taken.
    Cost parent_bound;
    bool is_second;
  };

  void Propagate();
  void Take(const Branch& branch);
  void Backtrack();
  void ReportLeaf();
  void GoIdle();

  Network& network_;
  Brancher& brancher_;
  Incumbent& incumbent_;
  Meter& meter_;
  bool eliminate_;
  int root_level_;
  const std::function<void(const Assignment&)>* visit_ = nullptr;  // Set while enumerating.

  bool active_ = false;
  OpenNode start_;
  std::vector<Branch> path_;
  Cost bound_ = 0;  // Of the current node; kForbidden once it is closed.
  int64_t backtracks_ = 0;
  Cost root_cost_ = -1;  // The incumbent's cost when the root was last propagated.
  Cost root_bound_ = 0;
  int64_t replay_work_ = 0;
};

}  // namespace trailbound::internal

#endif  // TRAILBOUND_SEARCH_TREE_TREE_SEARCH_H_
