// The diver that propagates a network at each node.
//
// It is the step of depth-first search, of hybrid best-first search, of large neighbourhood search
// and of a parallel worker alike.
#ifndef TRAILBOUND_SEARCH_TREE_TREE_SEARCH_H_
#define TRAILBOUND_SEARCH_TREE_TREE_SEARCH_H_

#include <cstdint>
#include <functional>
#include <vector>

#include "engine/network/network.h"
#include "search/run/incumbent.h"
#include "search/tree/brancher.h"
#include "search/tree/diver.h"

namespace trailbound::internal {

class TreeSearch final : public Diver {
 public:
  // `eliminate` allows Network::PropagateAndEliminate(). The arguments outlive this.
  TreeSearch(Network& network, Brancher& brancher, Incumbent& incumbent, bool eliminate);

  Incumbent& incumbent() const override { return incumbent_; }
  Meter& meter() const override { return meter_; }

  // While idle, the network is at the search's root: the level at which it was given.
  bool idle() const override { return !active_; }
  // When idle: propagates under the incumbent's cost. Returns the bound; kForbidden on failure.
  Cost RootBound();

  void Start(const OpenNode& node) override;
  void Continue(Budget budget) override;
  void Suspend(std::vector<OpenNode>& open) override;
  // The three in turn.
  void Explore(const OpenNode& node, Budget budget, std::vector<OpenNode>& open);

  Cost OpenBound() const override;
  int64_t backtracks() const override { return backtracks_; }
  int64_t replay_work() const override { return replay_work_; }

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
