// Work on one problem that counts for another: its solutions and bounds are passed back as they
// come.
#ifndef TRAILBOUND_SEARCH_PRESOLVE_REFORMULATION_H_
#define TRAILBOUND_SEARCH_PRESOLVE_REFORMULATION_H_

#include <functional>
#include <optional>

#include "search/method.h"

namespace trailbound::internal {

class Reformulation {
 public:
  using Map = std::function<Assignment(const Assignment&)>;

  // If the outer problem's optimum is below its incumbent's cost, the inner one's is
  // scale * (that - shift).
  struct Relation {
    Cost scale = 1;
    Wide shift = 0;
    Map lift;     // From a solution to one of the outer problem that costs no more.
    Map project;  // The other way, as nearly as it can. It may be empty.
    // In the outer problem's terms, if the inner is not to know of a better solution yet.
    std::optional<Cost> upper_bound;
  };

  // `problem` outlives this. It starts with the outer best solution, if it still has that.
  // Once the meter has stopped, `problem` may be unfinished, and nothing is costed on it.
  Reformulation(const Context& outer, const Problem& problem, Relation relation);

  const Context& context() const { return context_; }

 private:
  Cost Inner(Cost outer) const;
  void PassBound(Cost bound);
  void Refresh();
  void TakeSolution();

  Incumbent& outer_;
  Relation relation_;
  Cost last_taken_ = kForbidden;  // The cost of the outer solution that was last projected.
  Incumbent incumbent_;
  Context context_;
};

}  // namespace trailbound::internal

#endif  // TRAILBOUND_SEARCH_PRESOLVE_REFORMULATION_H_
