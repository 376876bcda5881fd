// The kinds of move on free variables. A maker returns null where its move does not apply.
#ifndef TRAILBOUND_SEARCH_GRAPH_MOVES_MOVES_H_
#define TRAILBOUND_SEARCH_GRAPH_MOVES_MOVES_H_

#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "model/structure/lists.h"
#include "model/structure/rows.h"
#include "search/graph/moves/pair_scores.h"
#include "search/graph/walk/repairer.h"
#include "search/graph/walk/walk.h"

namespace trailbound::internal::graph {

// What the moves share. It outlives them.
class Toolkit {
 public:
  // The arguments outlive this. The walk has its keepers.
  Toolkit(Walk& own_walk, const expr::Graph& graph, const expr::Rows& own_rows);

  // Another variable that a sum or a global counts together with this one; or itself.
  VarId DrawPartner(VarId x);
  // Stages the exchange of two variables' numbers, and with `whole` of their companions' too.
  bool Exchange(VarId x, VarId y, bool whole);

  Walk& walk;
  const expr::Rows& rows;
  std::vector<VarId> free;
  std::vector<int64_t> radices;  // See Repairer.
  Repairer repairer;
  std::unique_ptr<PairScores> scores;  // Null unless many costs are on pairs.
  // For each constraint, the weight that makes a typical violation count 1.
  std::vector<double> unit_weights;
  std::vector<std::vector<VarId>> groups;
  std::vector<VarId> grouped;
  // The inputs of each required all-different.
  std::vector<std::span<const Input>> permutations;

 private:
  void FindGroups();

  Lists<int> groups_of_;
};

// Gives one variable another value.
std::unique_ptr<Move> MakeChangeMove(Toolkit& toolkit);
// Exchanges the values of two variables that are counted together.
std::unique_ptr<Move> MakeSwapMove(Toolkit& toolkit);
// Where values are places in an order, moves one variable and shifts those between.
std::unique_ptr<Move> MakeInsertionMove(Toolkit& toolkit);

// Takes the best of several repairs of a broken constraint.
std::unique_ptr<Move> MakeRepairMove(Toolkit& toolkit);
// Makes a change, repairs what that broke with other variables, and so on, and judges the chain as
// one. The first kind only makes the repairs that leave no choice, or that exchange two values:
// Kempe chains and a tournament's partial swaps. The second also takes the best of a few, as in an
// ejection chain.
std::unique_ptr<Move> MakeChainMove(Toolkit& toolkit, int longest);
std::unique_ptr<Move> MakeEjectionMove(Toolkit& toolkit);
// A chain of the first kind that starts by exchanging values between two all-differents, along a
// cycle that keeps both true: two rows of a Latin square, or two teams' games.
std::unique_ptr<Move> MakeCycleMove(Toolkit& toolkit, int longest);

// Where many costs are on pairs: a Kempe chain and a swap that are priced on those alone first.
std::unique_ptr<Move> MakeKempeMove(Toolkit& toolkit, int longest);
std::unique_ptr<Move> MakeScreenedSwapMove(Toolkit& toolkit);

// Sets, reverses, shifts or swaps stretches of a row.
std::unique_ptr<Move> MakeStretchMove(Toolkit& toolkit);
// Swaps a stretch between two rows.
std::unique_ptr<Move> MakeCrossMove(Toolkit& toolkit);

}  // namespace trailbound::internal::graph

#endif  // TRAILBOUND_SEARCH_GRAPH_MOVES_MOVES_H_
