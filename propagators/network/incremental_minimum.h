// The least of a function's original cost plus its values' prices, kept in time that follows the
// prices that change.
//
// It holds the dual solution by node of the flow or the dynamic program, and works out a value's
// reduced cost when asked. Prices may go either way and values may come back, so none of it is on
// the trail. Any lower bound is a sound answer; once the meter has stopped, none is to be trusted.
#ifndef TRAILBOUND_PROPAGATORS_NETWORK_INCREMENTAL_MINIMUM_H_
#define TRAILBOUND_PROPAGATORS_NETWORK_INCREMENTAL_MINIMUM_H_

#include <vector>

#include "model/cost.h"

namespace trailbound::internal {

class IncrementalMinimum {
 public:
  virtual ~IncrementalMinimum() = default;

  // The position's prices may have changed. At first, this is called on all.
  virtual void Update(int position) = 0;
  // At most kForbidden.
  virtual Cost Minimum() = 0;

  // ---- After a Minimum() below kForbidden ----

  // Every tuple with this value, which is left, costs so much more than that.
  virtual Cost ReducedCost(int position, ValueIndex a) = 0;
  // Appends positions that have a reduced cost of `limit` or more. It may miss some.
  virtual void FindCostly(Cost limit, std::vector<int>& positions) = 0;
};

}  // namespace trailbound::internal

#endif  // TRAILBOUND_PROPAGATORS_NETWORK_INCREMENTAL_MINIMUM_H_
