// A first-order method that takes turns with the root's simplex, for as long as that has not
// finished. It gets most of the work while its bound rises fast, and little once that levels off.
#ifndef TRAILBOUND_SEARCH_BRANCH_AND_CUT_EARLY_BOUND_H_
#define TRAILBOUND_SEARCH_BRANCH_AND_CUT_EARLY_BOUND_H_

#include <cstdint>
#include <optional>

#include "engine/network/state.h"
#include "lp/certified_lp.h"
#include "lp/first_order.h"
#include "search/method.h"

namespace trailbound::internal {

class EarlyBound {
 public:
  // The arguments outlive this, and the program stays as it is.
  EarlyBound(const Context& context, const CertifiedLp& lp);

  bool IsDue(int64_t simplex_work) const;
  // Raises the incumbent's bound, and offers it the rounded values.
  void Run(const State& state, int64_t work);

 private:
  const Context& context_;
  const CertifiedLp& lp_;
  int64_t step_work_;
  std::optional<FirstOrder> method_;
  std::optional<Certificate> certificate_;
  int64_t work_ = 0;
  Cost bound_ = 0;
  double share_ = 4;         // For each unit of the simplex's work.
  int64_t judged_work_ = 0;  // When the share was last set.
  Cost judged_bound_ = 0;
};

}  // namespace trailbound::internal

#endif  // TRAILBOUND_SEARCH_BRANCH_AND_CUT_EARLY_BOUND_H_
