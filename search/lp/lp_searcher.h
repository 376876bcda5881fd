// A network bounded by its whole LP, with the brancher and the tree search that go with it.
//
// Cuts and root fixings keep every solution below the incumbent's cost, so it can explore any open
// node of its problem.
#ifndef TRAILBOUND_SEARCH_LP_LP_SEARCHER_H_
#define TRAILBOUND_SEARCH_LP_LP_SEARCHER_H_

#include <memory>

#include "lp/network_lp.h"
#include "search/assemble.h"
#include "search/lp/reliability_brancher.h"
#include "search/method.h"
#include "search/tree_search.h"

namespace trailbound::internal {

class LpSearcher {
 public:
  LpSearcher(const Task& task, const Plan& plan);

  // Solves the root's LP, dives for solutions and adds cuts, for about `work`. It raises the
  // incumbent's bound as it goes. True once that is done, and search() may be used.
  bool PrepareRoot(int64_t work = INT64_MAX);

  TreeSearch& search() { return search_; }

  // While the search is idle: if better solutions have fixed much of the program, shrinks it and
  // returns true. PrepareRoot() then has more to do. Open nodes stay valid.
  bool Restart();
  // While the search is idle: looks for a better solution near the LP's and the incumbent's.
  void Improve(int64_t work);

 private:
  enum class Stage { kFirstSolve, kCutting, kReady };

  bool PropagateRoot();
  bool CutOnce();
  int CountFreeColumns();

  Task task_;
  Problem outside_;  // What the network propagates besides the LP.
  std::unique_ptr<Network> network_;
  NetworkLp& relaxation_;
  ReliabilityBrancher brancher_;
  TreeSearch search_;

  Stage stage_ = Stage::kFirstSolve;
  int rounds_ = 0;
  int weak_rounds_ = 0;
  double first_objective_ = 0;
  Cost checked_cost_ = kForbidden;  // The incumbent's, when Restart() last looked.
  int free_columns_ = 0;            // When the root was last ready.
};

}  // namespace trailbound::internal

#endif  // TRAILBOUND_SEARCH_LP_LP_SEARCHER_H_
