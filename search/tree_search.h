// Depth-first branch and bound below one open node, for a limited time.
//
// What it leaves unexplored comes back as open nodes, so this is the step of depth-first search, of
// hybrid best-first search, of large neighbourhood search and of a parallel worker alike.
#ifndef TRAILBOUND_SEARCH_TREE_SEARCH_H_
#define TRAILBOUND_SEARCH_TREE_SEARCH_H_

#include <cstdint>
#include <functional>
#include <vector>

#include "engine/network.h"
#include "search/brancher.h"
#include "search/incumbent.h"

namespace trailbound::internal {

// A part of the search space. It means the same in any network of the same problem.
struct OpenNode {
  std::vector<Decision> decisions;
  Cost bound = 0;
};

struct Budget {
  int64_t backtracks = INT64_MAX;
  int64_t work = INT64_MAX;
};

class TreeSearch {
 public:
  // `eliminate` allows Network::PropagateAndEliminate(). The arguments outlive this.
  TreeSearch(Network& network, Brancher& brancher, Incumbent& incumbent, bool eliminate);

  // Offers the incumbent each better solution under `node`. When the budget is spent or the meter
  // stops, appends to `open` nodes that cover all that is left. The network starts at the root, and
  // ends there. This never raises the incumbent's bound, which only the owner of all nodes knows.
  void Explore(const OpenNode& node, Budget budget, std::vector<OpenNode>& open);

  // Hands every solution below the network's upper bound to `visit`, and never lowers that bound.
  // Returns false if the meter stopped it.
  bool Enumerate(const std::function<void(const Assignment&)>& visit);

  // Propagates at the root under the incumbent's cost. Returns the bound; kForbidden on failure.
  Cost RootBound();

  // The work that Explore() has spent on getting back to open nodes.
  int64_t replay_work() const { return replay_work_; }

 private:
  struct Branch {
    Decision decision;
    Cost parent_bound;
    bool is_second;
  };

  bool Propagate();
  bool Take(const Decision& decision, bool is_second);
  bool Backtrack();
  void Descend(Budget budget, const OpenNode& node, std::vector<OpenNode>& open);
  void Suspend(const OpenNode& node, bool alive, std::vector<OpenNode>& open) const;
  void ReportLeaf();

  Network& network_;
  Brancher& brancher_;
  Incumbent& incumbent_;
  Meter& meter_;
  bool eliminate_;
  const std::function<void(const Assignment&)>* visit_ = nullptr;  // Set while enumerating.
  std::vector<Branch> path_;
  Cost bound_ = 0;       // Of the current node.
  Cost root_cost_ = -1;  // The incumbent's cost when the root was last propagated.
  Cost root_bound_ = 0;
  int64_t replay_work_ = 0;
};

}  // namespace trailbound::internal

#endif  // TRAILBOUND_SEARCH_TREE_SEARCH_H_
