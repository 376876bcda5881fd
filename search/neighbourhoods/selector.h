// Chooses the variables that a step of large neighbourhood search frees.
#ifndef TRAILBOUND_SEARCH_NEIGHBOURHOODS_SELECTOR_H_
#define TRAILBOUND_SEARCH_NEIGHBOURHOODS_SELECTOR_H_

#include <cstdint>
#include <vector>

#include "base/split_mix.h"
#include "model/structure/lists.h"
#include "model/structure/patterns.h"
#include "search/neighbourhoods/subproblem.h"

namespace trailbound::internal {

class Selector {
 public:
  enum class Kind {
    kLinked,     // Grows along random functions.
    kCluster,    // Grows by the variable that shares the most functions with those chosen.
    kCostliest,  // The same, from a function that costs much.
    kScopes,     // The whole scopes of a few functions.
    kValues,     // All the variables that have one of a few values, or times near one.
    kRows,       // A few sequences.
    kWindow,     // The same few stretches of positions in several sequences.
  };

  // The arguments outlive this.
  Selector(const Patterns& patterns, const SubproblemMaker& maker, uint64_t seed, Meter& meter);

  std::vector<Kind> kinds() const;
  // The variables that no others define.
  int num_choices() const { return static_cast<int>(choices_.size()); }
  const std::vector<VarId>& choices() const { return choices_; }
  // About `size` of those, and all that they define.
  std::vector<VarId> Select(Kind kind, int size, const Assignment& solution);

 private:
  bool IsFull() const { return chosen_.size() >= size_; }
  void Choose(VarId x);
  void ChooseSome(const std::vector<VarId>& variables);
  const Function* AnyFunctionOf(VarId x);
  VarId CostlyVariable(const Assignment& solution);
  void GrowAtRandom();
  void GrowCluster();
  void TakeScopes();
  void TakeValues(const Assignment& solution);
  void TakeNearest(VarId centre, const Assignment& solution);
  void TakeWindows();

  const Patterns& patterns_;
  const Problem& problem_;
  const SubproblemMaker& maker_;
  SplitMix random_;
  Meter& meter_;
  std::vector<VarId> choices_;
  std::vector<const Defined*> definitions_;  // For each variable, or null.
  Lists<VarId> defines_;
  std::vector<bool> is_chosen_;
  std::vector<VarId> chosen_;
  size_t size_ = 0;
};

}  // namespace trailbound::internal

#endif  // TRAILBOUND_SEARCH_NEIGHBOURHOODS_SELECTOR_H_
