// The branching rules that need no LP.
#ifndef TRAILBOUND_SEARCH_TREE_BRANCHERS_H_
#define TRAILBOUND_SEARCH_TREE_BRANCHERS_H_

#include "search/run/incumbent.h"
#include "search/tree/brancher.h"

namespace trailbound::internal {

// The papers' rule: the first variable, or the first of smallest domain, at its first cheapest
// value.
class PlainBrancher final : public Brancher {
 public:
  explicit PlainBrancher(bool smallest_domain) : smallest_domain_(smallest_domain) {}
  Decision Choose(Network& network) override;

 private:
  bool smallest_domain_;
};

// The variable that last failed, or else the least domain size over weighted degree. After the
// first failure its value in the best solution comes first; otherwise its support. Large domains
// are halved.
class ConflictBrancher final : public Brancher {
 public:
  explicit ConflictBrancher(const Incumbent& incumbent) : incumbent_(incumbent) {}
  Decision Choose(Network& network) override;
  void Observe(const Decision& decision, Cost before, Cost after) override;

 private:
  VarId ChooseVariable(const Network& network) const;
  ValueIndex ChooseValue(const Network& network, VarId x);

  const Incumbent& incumbent_;
  Assignment guide_;
  Cost guide_cost_ = -1;
  VarId last_conflict_ = -1;
  bool has_failed_ = false;
};

}  // namespace trailbound::internal

#endif  // TRAILBOUND_SEARCH_TREE_BRANCHERS_H_
