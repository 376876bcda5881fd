// How a stored solution gives the variables of a FlatZinc model.
//
// A bare list has an index for each decision: each variable with no definition that is no slack.
// Whatever follows those is passed over, as version 0.2 wrote its helper variables there. The other
// variables then take their best values.
#ifndef TRAILBOUND_FORMATS_FLATZINC_SOLUTIONS_H_
#define TRAILBOUND_FORMATS_FLATZINC_SOLUTIONS_H_

#include <map>
#include <string>
#include <vector>

#include "model/expressions/graph.h"
#include "model/problem.h"

namespace trailbound::internal::flatzinc {

struct SolutionLayout {
  // A bare list counts a variable with no lower bound from this far below 0, or its upper bound.
  static constexpr int64_t kListedReach = INT32_MAX;

  struct Limit {
    std::vector<expr::Term> terms;
    Wide constant = 0;
  };
  // A variable that is best at the largest of its limits, or else at the smallest.
  struct Follower {
    expr::Node variable = {};
    std::vector<Limit> limits;
    bool takes_largest = true;
  };

  // The index of the value that a bare list means.
  ValueIndex IndexOfListed(VarId x, ValueIndex listed) const;
  // Gives a value to each follower that has -1. All other variables have one.
  void Complete(const Problem& problem, Assignment& assignment) const;
  // What a bare list stands for. It is empty if the list does not fit.
  Assignment FromList(const Problem& problem, const Assignment& listed) const;
  // A bare list if that says it all, and else pairs.
  std::string ToText(const Problem& problem, Tuple assignment) const;

  int num_decisions = 0;
  std::map<VarId, int64_t> shifts;  // From a list's index to the problem's.
  std::vector<Follower> followers;  // The variables that the reader put after those.
  bool has_slacks = false;
};

}  // namespace trailbound::internal::flatzinc

#endif  // TRAILBOUND_FORMATS_FLATZINC_SOLUTIONS_H_
