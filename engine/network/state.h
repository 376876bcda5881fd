// What a propagator or a brancher sees of a network: domains, unary costs and the meter.
//
// Each way to narrow a domain restores node consistency, and returns false on failure.
#ifndef TRAILBOUND_ENGINE_NETWORK_STATE_H_
#define TRAILBOUND_ENGINE_NETWORK_STATE_H_

#include <span>

#include "base/meter.h"
#include "engine/network/costs/unary_costs.h"

namespace trailbound::internal {

class State : public UnaryCosts {
 public:
  State(std::span<const int> sizes, Cost top, std::span<const VarId> dac_order, Meter& meter)
      : UnaryCosts(sizes, top, dac_order), meter_(meter) {}

  Meter& meter() const { return meter_; }

  [[nodiscard]] bool Assign(VarId x, ValueIndex a) {
    if (!domain(x).Contains(a)) return false;
    const int old_size = domain(x).size();
    if (old_size == 1) return true;
    mutable_domain(x).KeepOnly(trail(), a);
    return AfterRemoval(x, old_size);
  }

  [[nodiscard]] bool Remove(VarId x, ValueIndex a) {
    if (!domain(x).Contains(a)) return true;
    mutable_domain(x).Remove(trail(), a);
    return AfterRemoval(x, domain(x).size() + 1);
  }

  template <typename Predicate>
  [[nodiscard]] bool RemoveIf(VarId x, Predicate unwanted) {
    SparseSet& values = mutable_domain(x);
    const int old_size = values.size();
    for (int i = old_size; i-- > 0;) {
      if (unwanted(values[i])) values.Remove(trail(), values[i]);
    }
    return values.size() == old_size || AfterRemoval(x, old_size);
  }

 private:
  Meter& meter_;
};

}  // namespace trailbound::internal

#endif  // TRAILBOUND_ENGINE_NETWORK_STATE_H_
