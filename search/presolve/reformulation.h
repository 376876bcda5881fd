// Work on one problem that counts for another: its solutions and bounds are passed back as they
// come.
#ifndef TRAILBOUND_SEARCH_PRESOLVE_REFORMULATION_H_
#define TRAILBOUND_SEARCH_PRESOLVE_REFORMULATION_H_

#include <functional>

#include "search/method.h"

namespace trailbound::internal {

class Reformulation {
 public:
  using Lift = std::function<Assignment(const Assignment&)>;

  // If the outer problem's optimum is below its incumbent's cost, `problem`'s is `scale` times
  // that. `lift` maps a solution to one of the outer problem that costs no more. `problem` outlives
  // this.
  Reformulation(const Context& outer, const Problem& problem, Cost scale, Lift lift);

  const Context& context() const { return context_; }

 private:
  void PassBound(Cost bound);

  Incumbent& outer_;
  Cost scale_;
  Lift lift_;
  Incumbent incumbent_;
  Context context_;
};

}  // namespace trailbound::internal

#endif  // TRAILBOUND_SEARCH_PRESOLVE_REFORMULATION_H_
