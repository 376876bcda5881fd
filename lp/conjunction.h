// The sum of some of a problem's functions, as one function on the union of their scopes.
#ifndef TRAILBOUND_LP_CONJUNCTION_H_
#define TRAILBOUND_LP_CONJUNCTION_H_

#include <vector>

#include "base/meter.h"
#include "lp/program.h"
#include "model/problem.h"

namespace trailbound::internal {

class Conjunction {
 public:
  // The problem and its functions outlive this.
  Conjunction(const Problem& problem, std::vector<const Function*> functions);

  const std::vector<VarId>& scope() const { return scope_; }
  Cost Evaluate(Tuple tuple) const;
  // Its variables are the positions of scope(). Each function must have a linear form. If the meter
  // stops, all are left out, which only lowers costs.
  LinearProgram Linearize(Meter& meter) const;

 private:
  const Problem* problem_;
  std::vector<const Function*> functions_;
  std::vector<VarId> scope_;
  std::vector<std::vector<int>> positions_;  // Of each function's variables in scope_.
};

}  // namespace trailbound::internal

#endif  // TRAILBOUND_LP_CONJUNCTION_H_
