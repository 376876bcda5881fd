// Works down from a cell that should change to variables that can change it. This is how a move
// repairs a broken constraint or lowers a cost, whatever expression it is.
//
// Within one chain of repairs each variable is set at most once, so the chain ends and never takes
// back its own start.
#ifndef TRAILBOUND_SEARCH_GRAPH_WALK_REPAIRER_H_
#define TRAILBOUND_SEARCH_GRAPH_WALK_REPAIRER_H_

#include <optional>
#include <span>
#include <vector>

#include "search/graph/walk/walk.h"

namespace trailbound::internal::graph {

class Repairer {
 public:
  struct Change {
    VarId x;
    int64_t number;
  };
  // How little choice a repair had.
  enum class Need { kForced, kExchange, kChosen };

  // The walk outlives this. `radices` has, for each variable whose number is read as a quotient and
  // a remainder, the divisor; or else 0.
  Repairer(Walk& walk, std::span<const int64_t> radices);

  void BeginChain() {
    ++chain_;
    vacated_.clear();
  }
  // How many variables it has changed.
  size_t length() const { return vacated_.size(); }
  // Stages a change as part of the chain. False if it cannot be made.
  bool Make(VarId x, int64_t number);

  // Each finds changes that go some way, and makes none. False if it finds none.
  bool Suggest(const Wish& wish);
  bool SuggestFor(int constraint);
  const std::vector<Change>& changes() const { return changes_; }
  Need need() const { return need_; }
  // Whether they change what an element picks, and not what it is compared with.
  bool goes_through_element() const { return goes_through_element_; }
  void MakeSuggested();

  // Any other number of the variable: near the present one if they are many, and often with the
  // same quotient or remainder.
  int64_t DrawOther(VarId x);

 private:
  void Begin();
  bool CanMove(CellId cell, int depth = 0) const;
  bool Pursue(const Wish& wish);
  bool PursueVariable(const Wish& wish);
  bool PursueSum(const Wish& wish);
  bool SolveDigits(const Wish& wish);
  bool PursueTerm(const Input& term, int64_t least, int64_t most);
  bool PursueImage(const Input& term, int64_t low, int64_t high);
  bool PursueTest(const Wish& wish);
  bool PursueElement(const Wish& wish);
  bool PursueOperation(const Wish& wish);
  bool PursuePair(const Constraint& pair);
  template <typename Allows>
  bool PursueAny(CellId cell, Allows allows);
  bool Admits(CellId cell, int64_t number) const {
    return cell >= wiring_.num_variables() || wiring_.domains[cell].Contains(number);
  }
  int64_t ShareOf(const Input& term) const {
    return term.image != nullptr ? term.image->At(state_.value(term.cell))
                                 : state_.value(term.cell);
  }
  void Choose() { need_ = Need::kChosen; }

  Walk& walk_;
  Invariants& state_;
  const Wiring& wiring_;
  SplitMix& random_;
  std::span<const int64_t> radices_;
  std::vector<int64_t> set_in_;  // The chain, for each variable.
  int64_t chain_ = 0;
  std::vector<int64_t> vacated_;  // The numbers that the chain's variables gave up.

  std::vector<Change> changes_;
  Need need_ = Need::kForced;
  bool goes_through_element_ = false;
  int steps_left_ = 0;
};

}  // namespace trailbound::internal::graph

#endif  // TRAILBOUND_SEARCH_GRAPH_WALK_REPAIRER_H_
