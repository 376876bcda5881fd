// A network bounded by its whole LP, with the brancher and the tree search that go with it.
//
// Cuts and root fixings keep every solution below the incumbent's cost, so it can explore any open
// node of its problem.
#ifndef TRAILBOUND_SEARCH_BRANCH_AND_CUT_LP_SEARCHER_H_
#define TRAILBOUND_SEARCH_BRANCH_AND_CUT_LP_SEARCHER_H_

#include <memory>
#include <optional>
#include <vector>

#include "lp/cuts/cliques.h"
#include "lp/cuts/rounding.h"
#include "lp/network_lp.h"
#include "search/branch_and_cut/early_bound.h"
#include "search/branch_and_cut/formulation.h"
#include "search/branch_and_cut/reliability_brancher.h"
#include "search/method.h"
#include "search/tree/assemble.h"
#include "search/tree/tree_search.h"

namespace trailbound::internal {

class LpSearcher {
 public:
  // The plan serves the functions that have no linear form.
  LpSearcher(const Context& context, const Plan& plan);

  // Solves the root's LP, dives for solutions and adds cuts, for about `work`. It raises the
  // incumbent's bound as it goes. True once that is done, and search() may be used.
  bool PrepareRoot(int64_t work = INT64_MAX);

  TreeSearch& search() { return search_; }

  // Optional, while the search is idle: spends a share of all the work done in the tree on more
  // cuts, root fixing and a search near the incumbent. Open nodes stay valid. Returns true if the
  // root has changed so much that a new tree should beat them.
  bool Maintain(int64_t tree_work);

 private:
  enum class Stage { kFirstSolve, kCompleting, kCutting, kReady };

  bool PropagateRoot();
  bool SolveFirst(int64_t work);
  void DiveFromRoot();
  double Gap() const;
  std::vector<Cut> FindStructuralCuts();
  bool CompleteOnce();
  double CutOnce();
  bool IsWorthShrinking();
  int CountFreeColumns();
  void Shrink(std::vector<Cut> cuts);
  void SearchNearIncumbent(int64_t work);

  Context context_;
  Formulation formulation_;  // Its program has moved into the network.
  std::unique_ptr<Network> network_;
  NetworkLp& relaxation_;
  ReliabilityBrancher brancher_;
  TreeSearch search_;
  std::optional<EarlyBound> early_bound_;   // Until the first solve ends.
  std::optional<ConflictGraph> conflicts_;  // From the first round of cuts.

  Stage stage_ = Stage::kFirstSolve;
  double first_objective_ = 0;  // Before any cut.
  double root_objective_ = 0;
  double tree_gap_ = 0;  // When the tree was started.
  int columns_ = 0;      // The free ones, when the program was last shrunk.
  int idle_rounds_ = 0;
  int strong_rounds_ = 0;
  int weak_rounds_ = 0;  // In a row.
  int64_t root_work_ = 0;
  int64_t cut_work_ = 0;
  int64_t neighbourhood_work_ = 0;
  Cost shrunk_cost_ = kForbidden;  // The incumbent's, when each of these was last tried.
  Cost searched_cost_ = kForbidden;
};

}  // namespace trailbound::internal

#endif  // TRAILBOUND_SEARCH_BRANCH_AND_CUT_LP_SEARCHER_H_
